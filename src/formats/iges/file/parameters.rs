//! The free format of the Global and Parameter sections: numbers, and strings that state their length.

use super::records::Line;
use crate::diagnostics::{Error, Result};
use crate::formats::iges::strings;

#[derive(Clone, Debug, PartialEq)]
pub enum Parameter {
    Default,
    Number(f64),
    Text(Box<str>),
}

impl Parameter {
    pub fn number(&self) -> Option<f64> {
        if let Self::Number(number) = *self { Some(number) } else { None }
    }

    pub fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }
}

/// What ends a parameter, and what ends a record.
#[derive(Clone, Copy)]
pub struct Delimiters([char; 2]);

/// The first two global parameters are the delimiters themselves.
pub fn globals(lines: &[Line<'_>]) -> Result<(Delimiters, Vec<Parameter>)> {
    let stated = |text: &str| {
        text.trim_start().strip_prefix(['1']).and_then(|rest| rest.strip_prefix(['H', 'h'])?.chars().next())
    };
    let text = lines[0].data.trim_start();
    let parameter = stated(text).unwrap_or(',');
    let second = text.get(if stated(text).is_some() { 4 } else { 1 }..).unwrap_or_default();
    let delimiters = Delimiters([parameter, stated(second).unwrap_or(';')]);
    Ok((delimiters, entity(lines, delimiters)?))
}

/// The parameters up to the record delimiter.
pub fn entity(lines: &[Line<'_>], delimiters: Delimiters) -> Result<Vec<Parameter>> {
    let joined: String;
    let text = match lines {
        [only] => only.data,
        _ => {
            joined = lines.iter().map(|line| line.data).collect();
            &joined
        }
    };
    let line_at = |rest: &str| {
        let mut ends = lines.iter().scan(0, |end, line| {
            *end += line.data.len();
            Some(*end)
        });
        ends.position(|end| end > text.len() - rest.len()).unwrap_or(lines.len() - 1)
    };
    let (mut rest, mut parameters) = (text, Vec::new());
    loop {
        rest = rest.trim_start();
        let (parameter, after) =
            parameter(rest, delimiters).map_err(|error| error.at_line(lines[line_at(rest)].number))?;
        parameters.push(parameter);
        match after.strip_prefix(delimiters.0[0]) {
            Some(after) => rest = after,
            None => return Ok(parameters),
        }
    }
}

/// One parameter, and the text from its delimiter on.
fn parameter(text: &str, Delimiters(delimiters): Delimiters) -> Result<(Parameter, &str)> {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    if let (Ok(count), Some(rest)) = (text[..digits].parse::<usize>(), text[digits..].strip_prefix(['H', 'h'])) {
        // Outside ASCII, some writers count characters and others bytes.
        let ends = [rest.char_indices().nth(count).map(|(end, _)| end), Some(count)];
        let splits = ends.into_iter().flatten().filter_map(|end| rest.split_at_checked(end));
        let mut fitting = splits
            .map(|(string, after)| (string, after.trim_start()))
            .filter(|(_, after)| after.starts_with(delimiters));
        return fitting
            .next()
            .map(|(string, after)| (Parameter::Text(strings::decode(string).into()), after))
            .ok_or_else(|| {
                let shown: String = rest.chars().take_while(|own| !delimiters.contains(own)).take(60).collect();
                Error::new(format_args!("the string \"{}\" is not {count} characters long", shown.trim_end()))
                    .help("the number before the H must count the characters after it")
            });
    }
    let unended = || Error::new(format_args!("the parameters do not end in \"{}\"", delimiters[1]));
    let (word, after) = text.split_at(text.find(delimiters).ok_or_else(unended)?);
    if word.is_empty() {
        return Ok((Parameter::Default, after));
    }
    let number = word.trim_end().parse().or_else(|_| word.trim_end().replace(['D', 'd'], "E").parse());
    number.ok().filter(|number: &f64| number.is_finite()).map(|number| (Parameter::Number(number), after)).ok_or_else(
        || {
            let shown: String = word.trim_end().chars().take(40).collect();
            Error::new(format_args!("\"{shown}\" is neither a number nor a string such as 3Htop"))
        },
    )
}
