//! The two syntaxes of a job: `KEY=value` in blocks, and records with numbered attributes.

use crate::diagnostics::{Error, Result};
use crate::geometry::{INCH, MM, parse_decimal};
use crate::text::records::{self, Record};

/// A file of `KEY=value` lines, or one of its blocks `NAME { … }`.
#[derive(Default)]
pub struct Block {
    name: String,
    pub line: usize,
    /// Key, value and line.
    pairs: Vec<(String, String, usize)>,
    blocks: Vec<Block>,
}

impl Block {
    pub fn parse(text: &str) -> Result<Self> {
        let (mut file, mut open, mut last_word) = (Self::default(), None::<Self>, "");
        for (line, text) in lines(text) {
            if let Some((key, value)) = text.split_once('=') {
                let pair = (key.trim().to_ascii_uppercase(), value.trim().to_owned(), line);
                open.as_mut().unwrap_or(&mut file).pairs.push(pair);
            } else if let Some(name) = text.strip_suffix('{') {
                if let Some(open) = &open {
                    return Err(open.unclosed());
                }
                let name = if name.trim().is_empty() { last_word } else { name.trim() };
                open = Some(Self { name: name.to_ascii_uppercase(), line, ..Self::default() });
            } else if text == "}" {
                file.blocks.push(open.take().ok_or_else(|| Error::new("this } closes nothing").at_line(line))?);
            } else {
                last_word = text;
            }
        }
        open.map_or(Ok(file), |open| Err(open.unclosed()))
    }

    fn unclosed(&self) -> Error {
        Error::new(format_args!("the block {} has no closing }}", self.name)).at_line(self.line).help(CUT_SHORT)
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.blocks.iter().filter(move |block| block.name == name)
    }

    /// Empty if it is not given.
    pub fn text(&self, key: &str) -> &str {
        self.pair(key).map_or("", |(_, value, _)| value)
    }

    pub fn is(&self, key: &str, word: &str) -> bool {
        self.text(key).eq_ignore_ascii_case(word)
    }

    /// The value as a record of one field; `None` if it is not given.
    pub fn value(&self, key: &str) -> Option<Record<'_>> {
        let (_, value, line) = self.pair(key).filter(|(_, value, _)| !value.is_empty())?;
        Some(Record::plain((*line, value)))
    }

    pub fn require(&self, key: &str) -> Result<Record<'_>> {
        self.value(key).ok_or_else(|| Error::new(format_args!("this {} has no {key}", self.name)).at_line(self.line))
    }

    /// For attributes, in which 0 stands for "not given".
    pub fn positive(&self, key: &str) -> Option<f64> {
        parse_decimal(self.text(key)).filter(|&number| number > 0.0)
    }

    fn pair(&self, key: &str) -> Option<&(String, String, usize)> {
        self.pairs.iter().find(|(own, ..)| own.eq_ignore_ascii_case(key))
    }
}

pub const CUT_SHORT: &str = "the file is cut short or damaged; export the job again";

/// Without blank lines and comments.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    records::lines(text).filter(|(_, line)| !line.starts_with('#'))
}

/// In nanometres, if the file states it.
pub fn unit(text: &str) -> Result<Option<f64>> {
    let starts_line =
        |at: &usize| text[..*at].trim_end_matches([' ', '\t']).bytes().last().is_none_or(|last| last < b' ');
    for at in memchr::memchr2_iter(b'U', b'u', text.as_bytes()).filter(starts_line) {
        let line = text[at..].split(['\r', '\n']).next().unwrap_or_default().to_ascii_uppercase();
        let name = match line.split_once('=') {
            Some((key, name)) if key.trim() == "UNITS" => name,
            _ if line.starts_with("U ") => &line[2..],
            _ => continue,
        };
        return match name.trim() {
            "" => Ok(None),
            "MM" => Ok(Some(MM as f64)),
            "INCH" => Ok(Some(INCH as f64)),
            other => Err(Error::new(format_args!("the unit is \"{other}\""))
                .at_line(text[..at].matches('\n').count() + 1)
                .help("expected MM or INCH")),
        };
    }
    Ok(None)
}

/// A line that says something of its file as a whole, which is read apart or of no use.
pub fn is_heading(line: &str) -> bool {
    let key = line.split(['=', ' ', '\t']).next().unwrap_or_default();
    ["UNITS", "U", "ID"].iter().any(|known| key.eq_ignore_ascii_case(known))
}

/// The fields of a record, and what follows its `;`.
pub fn split((line, text): (usize, &str)) -> (Record<'_>, &str) {
    let (fields, attributes) = text.split_once(';').unwrap_or((text, ""));
    (Record::plain((line, fields)), attributes)
}

/// What stands before the first `'`, between that and the last, and after it.
pub fn quoted(text: &str) -> Option<[&str; 3]> {
    let (before, rest) = text.split_once('\'')?;
    let (inside, after) = rest.rsplit_once('\'')?;
    Some([before, inside, after])
}

/// A value may have line breaks in it.
pub fn whole_property<'a>(start: &str, lines: &mut impl Iterator<Item = (usize, &'a str)>) -> Option<String> {
    let (mut whole, mut is_open) = (start.to_owned(), start.matches('\'').count() == 1);
    while is_open {
        let (_, more) = lines.next().filter(|(_, more)| {
            !["PRP ", "TOP ", "CMP ", "PIN ", "PKG ", "NET "].iter().any(|word| more.starts_with(word))
        })?;
        whole.extend([" ", more]);
        is_open = !more.ends_with('\'');
    }
    Some(whole)
}

/// A field that counts things.
pub fn count(record: &Record<'_>, index: usize, what: &str) -> Result<usize> {
    let text = record.text(index, what)?;
    text.parse().map_err(|_| record.error(format_args!("{what} is \"{text}\", which is no whole number from 0 up")))
}

/// The number and the text of a table's line, such as `$3 r100`.
pub fn table_entry((line, text): (usize, &str)) -> Result<(usize, &str)> {
    let (number, entry) = text[1..].split_once([' ', '\t']).unwrap_or((&text[1..], ""));
    let error = |_| Error::new(format_args!("no number follows the {}", &text[..1])).at_line(line);
    Ok((number.parse().map_err(error)?, entry.trim()))
}

/// A file's `@` and `&` tables.
#[derive(Default)]
pub struct Attributes<'a> {
    names: foldhash::HashMap<usize, &'a str>,
    texts: foldhash::HashMap<usize, &'a str>,
}

impl<'a> Attributes<'a> {
    /// Whether the line belongs to one of the tables.
    pub fn take(&mut self, line: (usize, &'a str)) -> Result<bool> {
        let table = match line.1.as_bytes().first() {
            Some(b'@') => &mut self.names,
            Some(b'&') => &mut self.texts,
            _ => return Ok(false),
        };
        table.extend([table_entry(line)?]);
        Ok(true)
    }

    /// The name and value of each in a list like `0,3=2;ID=7`. A flag's value is empty.
    pub fn of(&self, list: &'a str) -> impl Iterator<Item = (&'a str, &'a str)> {
        list.split(';').next().unwrap_or_default().split(',').filter_map(|entry| {
            let (number, value) = entry.split_once('=').unwrap_or((entry, ""));
            Some((*self.names.get(&number.trim().parse().ok()?)?, value.trim()))
        })
    }

    /// The value of an attribute that is a text.
    pub fn text(&self, value: &str) -> &'a str {
        value.parse().ok().and_then(|number| self.texts.get(&number)).copied().unwrap_or_default()
    }
}
