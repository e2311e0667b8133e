//! The `.PrjPcb` that a board belongs to, and its output jobs. Both are INI files.

use std::collections::BTreeMap;
use std::path::Path;

use super::EXTENSIONS;
use super::file::properties::Properties;
use crate::diagnostics::{Error, Result, Warnings, some_of};
use crate::source::{Input, path_from};
use crate::text::records::lines;
use crate::text::table::key;
use crate::text::{is_same_name, name_key};

/// The parameters that name a revision, the best first.
const REVISIONS: [&str; 4] = ["pcbrevision", "boardrevision", "revision", "projectrevision"];

#[derive(Default)]
pub struct Project {
    /// Empty if the board has no project.
    pub file_name: String,
    pub parameters: Parameters,
    pub variants: Vec<Section>,
    /// Whether Gerber files are to have the unused inner lands, and the file that says so.
    pub keeps_unused_lands: Option<(bool, String)>,
}

/// Names and values, in their order. Names are compared without case.
#[derive(Clone, Default)]
pub struct Parameters {
    list: Vec<(String, String)>,
    places: BTreeMap<String, usize>,
}

impl Parameters {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.places.get(&name_key(name)).map(|&place| self.list[place].1.as_str())
    }

    pub fn set(&mut self, name: &str, value: &str) {
        let place = *self.places.entry(name_key(name)).or_insert(self.list.len());
        if place == self.list.len() {
            self.list.push((name.to_owned(), String::new()));
        }
        // Altium shows a star for a parameter that has no value.
        self.list[place].1 = if value == "*" { String::new() } else { value.to_owned() };
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.list.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }
}

pub struct Section {
    name: String,
    /// By the key in small letters.
    values: BTreeMap<String, String>,
}

impl Section {
    /// Empty if it is absent.
    pub fn text(&self, key: &str) -> &str {
        self.values.get(&key.to_ascii_lowercase()).map_or("", String::as_str)
    }

    /// The values of `Variation1`, `Variation2` and so on, each with its number.
    pub fn list<'a>(&'a self, prefix: &'a str) -> impl Iterator<Item = (usize, Properties)> + 'a {
        let texts = (1..).map(move |number| (number, self.text(&format!("{prefix}{number}"))));
        texts
            .take_while(|(_, text)| !text.is_empty())
            .map(|(number, text)| (number, Properties::parse(text.as_bytes())))
    }

    /// Whether a variant has all the entries that it counts, each to its end.
    fn is_whole(&self, is_last: bool) -> bool {
        let is_complete =
            |prefix: &str| self.text(&format!("{prefix}Count")).parse().unwrap_or(0) <= self.list(prefix).count();
        let has_begun =
            ["VariationCount", "Variation1", "ParamVariation1"].iter().any(|key| !self.text(key).is_empty());
        (has_begun || !is_last)
            && is_complete("Variation")
            && is_complete("ParamVariation")
            && self.list("Variation").all(|(_, variation)| !variation.text("KIND").is_empty())
            && self
                .list("ParamVariation")
                .all(|(number, _)| self.values.contains_key(&format!("paramdesignator{number}")))
    }

    /// As `[Document3]` is a `Document`.
    fn is(&self, kind: &str) -> bool {
        self.name.trim_end_matches(|letter: char| letter.is_ascii_digit()).eq_ignore_ascii_case(kind)
    }
}

fn sections(file: &Input) -> Result<Vec<Section>> {
    let mut sections: Vec<Section> = Vec::new();
    for (_, line) in lines(&file.side_text()?) {
        let line = line.trim();
        if let Some(name) = line.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
            sections.push(Section { name: name.to_owned(), values: BTreeMap::new() });
        } else if let (Some(section), Some((key, value))) = (sections.last_mut(), line.split_once('=')) {
            section.values.insert(key.trim().to_ascii_lowercase(), value.trim().to_owned());
        }
    }
    Ok(sections)
}

fn documents(sections: &[Section]) -> impl Iterator<Item = &str> {
    sections.iter().filter(|section| section.is("Document")).map(|section| section.text("DocumentPath"))
}

fn last_part(stated: &str) -> &str {
    stated.rsplit(['\\', '/']).next().unwrap_or(stated)
}

fn has_extension(stated: &str, extensions: &[&str]) -> bool {
    stated.rsplit_once('.').is_some_and(|(_, own)| extensions.contains(&own.to_ascii_lowercase().as_str()))
}

pub fn name_of(file: &Input) -> String {
    file.path().file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// The file that another names by a Windows path: where that leads, or else beside it in any letter case.
pub fn named_file(naming: &Input, stated: &str) -> Result<Option<Input>> {
    let (sources, folder) = (naming.sources(), naming.path().parent().unwrap_or(Path::new("")));
    let is_relative = !stated.starts_with(['\\', '/']) && !stated.contains(':');
    if is_relative && let Ok(Some(file)) = sources.file(&path_from(folder, Path::new(&stated.replace('\\', "/")))) {
        return Ok(Some(file));
    }
    Ok(sources.beside(naming.path())?.into_iter().find(|file| is_same_name(&name_of(file), last_part(stated))))
}

/// The board of a project, if it has just one.
pub fn board_of(project: &Input) -> Result<Option<Input>> {
    let sections = sections(project)?;
    match documents(&sections).filter(|stated| has_extension(stated, EXTENSIONS)).collect::<Vec<_>>()[..] {
        [only] => named_file(project, only),
        _ => Ok(None),
    }
}

impl Project {
    /// The project that the user named, wherever it lies.
    pub fn named(path: &Path, board: &Input) -> Result<Self> {
        let file = board.sources().file(path)?.ok_or_else(|| Error::new("the project is gone").in_file(path))?;
        let (sections, name) = (sections(&file)?, name_of(board));
        if !documents(&sections).any(|stated| is_same_name(last_part(stated), &name)) {
            let cause = format!("the only board here is {name}, which the project does not list");
            return Err(Error::new(cause).in_file(path).help("name the board, or the project that it belongs to"));
        }
        Self::read(&file, sections)
    }

    /// A project that lists the board: beside it, or else in the folder above. One of the board's name comes first.
    pub fn of(board: &Input, warnings: &mut Warnings) -> Result<Self> {
        let (sources, name) = (board.sources(), name_of(board));
        let folder = board.path().parent().unwrap_or(Path::new(""));
        let in_folder_above =
            if folder.file_name().is_some() { folder.to_owned() } else { folder.join("..").join(&name) };
        let is_top_of_archive = folder.is_file();
        let places = [(board.path(), false), (&*in_folder_above, true)];
        for (place, is_above) in places.into_iter().take(if is_top_of_archive { 1 } else { 2 }) {
            let files = sources.beside(place).unwrap_or_default();
            let mut listing = Vec::new();
            for file in files.iter().filter(|file| file.extension() == "prjpcb") {
                let sections = sections(file)?;
                let is_board =
                    |stated: &str| is_same_name(last_part(stated), &name) && (!is_above || stated.contains('\\'));
                if documents(&sections).any(is_board) {
                    listing.push((file, sections));
                }
            }
            if listing.is_empty() {
                continue;
            }
            let stem = |file: &Input| name_key(&file.path().file_stem().unwrap_or_default().to_string_lossy());
            let namesake = listing.iter().position(|(file, _)| stem(file) == stem(board));
            let (file, sections) = listing.remove(namesake.unwrap_or(0));
            if !listing.is_empty() {
                let (taken, others) = (name_of(file), some_of(listing.iter().map(|(other, _)| name_of(other))));
                let message = format!(
                    "several projects list {name}: {taken} is taken, and not {others}; to choose, name the project"
                );
                warnings.add("several-projects", message);
            }
            return Self::read(file, sections);
        }
        let message = format!("no .PrjPcb that lists {name} lies beside or above it, so it has no variants");
        warnings.note("no-project", message);
        Ok(Self::default())
    }

    fn read(file: &Input, sections: Vec<Section>) -> Result<Self> {
        file.sources().note(file.path());
        // Parts whose variation is lost would be fitted.
        for (section, number) in sections.iter().zip(1..) {
            if section.is("ProjectVariant") && !section.is_whole(number == sections.len()) {
                let name = section.text("Description");
                let cause =
                    format!("the project is cut short or damaged: variant \"{name:.60}\" lacks some of its variations");
                return Err(Error::new(cause)
                    .in_file(file.path())
                    .help("copy the file again, or save the project in Altium"));
            }
        }
        let mut project = Self { file_name: name_of(file), ..Self::default() };
        for section in sections.iter().filter(|section| section.is("Parameter")) {
            project.parameters.set(section.text("Name"), section.text("Value"));
        }
        // An output job is what a release is made with. The project's own settings are those of the File menu.
        for stated in documents(&sections).filter(|stated| has_extension(stated, &["outjob"])) {
            if project.keeps_unused_lands.is_none()
                && let Some(job) = named_file(file, stated)?
            {
                job.sources().note(job.path());
                project.keeps_unused_lands =
                    keeps_unused_lands(&self::sections(&job)?).map(|keeps| (keeps, name_of(&job)));
            }
        }
        if project.keeps_unused_lands.is_none() {
            project.keeps_unused_lands = keeps_unused_lands(&sections).map(|keeps| (keeps, name_of(file)));
        }
        project.variants = sections.into_iter().filter(|section| section.is("ProjectVariant")).collect();
        Ok(project)
    }

    pub fn revision(&self) -> Option<String> {
        let named = |wanted| self.parameters.iter().find(|(name, value)| key(name) == wanted && !value.is_empty());
        REVISIONS.into_iter().find_map(named).map(|(_, value)| value.to_owned())
    }
}

/// What the first Gerber output says.
fn keeps_unused_lands(sections: &[Section]) -> Option<bool> {
    const SWITCH: &str = "INCLUDEUNCONNECTEDMIDLAYERPADS";
    let outputs = sections.iter().flat_map(|section| section.values.values()).filter(|text| text.contains("=Gerber"));
    let mut outputs = outputs.map(|text| Properties::parse(text.as_bytes()));
    outputs
        .find(|output| output.text("RECORD").starts_with("Gerber") && output.has(SWITCH))
        .map(|output| output.flag(SWITCH))
}
