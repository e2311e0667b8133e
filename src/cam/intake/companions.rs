//! What the reports and notes beside the fab files say of them.

use crate::cam::File;
use crate::cam::names::extension;
use crate::cam::numbers::Digits;

/// A longer text is no list of files.
const MAX_BYTES: usize = 256 << 10;
const EXTENSIONS: [&str; 7] = ["txt", "md", "info", "rep", "extrep", "ldp", "log"];

#[derive(Default)]
pub struct Companions {
    /// Of all notes, in small letters.
    lines: Vec<String>,
    /// Altium's drill files, each with the extensions of the layers that it goes through.
    drill_layers: Vec<(String, Vec<String>)>,
    /// The extensions of Altium's report, from the top of the stack.
    extensions: Vec<String>,
    /// From Allegro's `nc_param.txt`.
    pub drill_digits: Option<Digits>,
}

pub fn is_companion(name: &str) -> bool {
    EXTENSIONS.contains(&&*extension(name)) || name.eq_ignore_ascii_case("readme")
}

impl Companions {
    pub fn read(files: &[&File<'_>]) -> Self {
        let mut companions = Self::default();
        for file in files.iter().filter(|file| is_companion(file.name()) && file.bytes.len() <= MAX_BYTES) {
            let text = file.text().to_lowercase();
            let lines = text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
            match &*extension(file.name()) {
                "ldp" => companions.drill_layers.extend(lines.filter_map(layer_pair)),
                "extrep" => {
                    let listed = lines.filter_map(|line| line.strip_prefix('.')?.split_whitespace().next());
                    companions.extensions.extend(listed.map(str::to_owned));
                }
                _ if text.contains("decimal-places") => companions.drill_digits = allegro_digits(&text),
                _ => companions.lines.extend(lines.map(str::to_owned)),
            }
        }
        companions
    }

    /// What is left of each line that names this file and no other. `all` are the names of the set's Gerber files.
    pub fn descriptions(&self, name: &str, all: &[&str]) -> Vec<String> {
        let mention = |name: &str| {
            // A report may spell the stem otherwise, so an extension that only this file has stands for it.
            let (own, lower) = (extension(name), name.to_lowercase());
            let is_alone = all.iter().filter(|other| extension(other) == own).count() == 1;
            if is_alone && !own.is_empty() { format!(".{own}") } else { lower }
        };
        let own = mention(name);
        let lines: Vec<&String> = self.lines.iter().filter(|line| mentions(line, &own)).collect();
        if lines.is_empty() {
            return Vec::new();
        }
        let others: Vec<String> = all.iter().filter(|other| **other != name).map(|other| mention(other)).collect();
        let alone = lines.into_iter().filter(|line| !others.iter().any(|other| mentions(line, other)));
        let rest = |line: &String| {
            let line = line.replace(&name.to_lowercase(), " ");
            line.split_whitespace().filter(|word| !word.contains(&own)).collect::<Vec<_>>().join(" ")
        };
        alone.map(rest).collect()
    }

    /// A file's place in Altium's lists of the stack. Older reports list the planes after the bottom, and do not count.
    pub fn place_in_stack(&self, name: &str) -> Option<usize> {
        let own = extension(name);
        let mut lists = self.drill_layers.iter().map(|(_, layers)| layers).chain([&self.extensions]);
        lists.find_map(|list| {
            let place = |wanted: &str| list.iter().position(|listed| listed == wanted);
            let (top, bottom) = (place("gtl")?, place("gbl")?);
            place(&own).filter(|place| (top..=bottom).contains(place)).map(|place| place - top)
        })
    }

    /// How many copper layers the longest of Altium's drill pairs goes through.
    pub fn copper_count(&self) -> usize {
        self.drill_layers.iter().map(|(_, layers)| layers.len()).max().unwrap_or(0)
    }

    /// The extensions of the first and the last layer of a drill file.
    pub fn drill_ends(&self, name: &str) -> Option<[&str; 2]> {
        let (_, layers) = self.drill_layers.iter().find(|(file, _)| file.eq_ignore_ascii_case(name))?;
        Some([layers.first()?, layers.last()?])
    }
}

fn mentions(line: &str, name: &str) -> bool {
    let is_apart = |next: Option<char>| next.is_none_or(|letter| !letter.is_alphanumeric());
    line.match_indices(name).any(|(start, _)| {
        is_apart(line[start + name.len()..].chars().next())
            && (name.starts_with('.') || is_apart(line[..start].chars().next_back()))
    })
}

/// `layerssetname=top_bot|drillfile=a.txt|drilllayers=gtl,g1,gbl`
fn layer_pair(line: &str) -> Option<(String, Vec<String>)> {
    let field = |name: &str| line.split('|').find_map(|field| field.strip_prefix(name));
    Some((field("drillfile=")?.to_owned(), field("drilllayers=")?.split(',').map(str::to_owned).collect()))
}

fn allegro_digits(text: &str) -> Option<Digits> {
    let value = |name: &str| text.lines().find_map(|line| line.trim().strip_prefix(name)).map(str::trim);
    let places = |name: &str| value(name)?.parse().ok().filter(|places| *places <= 9);
    let from_left = value("suppress-trail-zeroes") == Some("yes");
    Some(Digits { whole: places("integer-places")?, decimals: places("decimal-places")?, from_left })
}
