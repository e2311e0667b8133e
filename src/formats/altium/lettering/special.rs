//! Special strings: `.Designator` by itself, or `'.Designator'` within other text.

use crate::board::Layer;
use crate::diagnostics::{Diagnostic, Severity, Warnings};
use crate::formats::altium::components::resolved;
use crate::formats::altium::file::texts::Text;
use crate::formats::altium::project::{Parameters, Project};
use crate::formats::altium::reader::Reader;
use crate::formats::common::lettering::MAX_CHARACTERS;

/// Special strings whose values only a running Altium has, and no project.
const ALTIUMS_OWN: &str = "application_buildnumber arc_count component_count computername currentdate currenttime \
    fill_count hole_count legend modifieddate modifiedtime net_count net_names_on_layer pad_count plot_file_name \
    poly_count print_scale printout_name slothole_count squarehole_count string_count total_thickness track_count \
    via_count";

fn is_altiums_own(word: &str) -> bool {
    word.starts_with("versioncontrol_") || ALTIUMS_OWN.split(' ').any(|own| own == word)
}

pub struct Strings<'a> {
    pub reader: &'a Reader<'a>,
    /// Of each component.
    pub parameters: &'a [Parameters],
    pub text: &'a Text,
    pub layer: &'a Layer,
}

#[derive(Default)]
pub struct Expanded {
    pub text: String,
    pub follows_variant: bool,
    /// The first special string that has no value.
    unknown: Option<String>,
    /// The first of Altium's own that is left out.
    blank: Option<String>,
    shows_time: bool,
}

impl Strings<'_> {
    pub fn expanded(&self) -> Expanded {
        let (written, mut expanded) = (self.text.string.as_str(), Expanded::default());
        let written = match self.own_parameters().filter(|_| self.text.is_comment) {
            // A variant may have another.
            Some(_) => ".Comment",
            None => written,
        };
        let whole = written.strip_prefix('.').and_then(|name| self.value(name, &mut expanded));
        if let Some(value) = whole {
            return Expanded { text: value, ..expanded };
        }
        let mut rest = written;
        while let Some((before, after)) = rest.split_once("'.")
            && let Some((name, after)) = after.split_once('\'')
            && expanded.text.len() <= 4 * MAX_CHARACTERS
        {
            let value = self.value(name, &mut expanded).unwrap_or_else(|| format!("'.{name}'"));
            expanded.text.extend([before, &value]);
            rest = after;
        }
        expanded.text.push_str(rest);
        expanded
    }

    fn own_parameters(&self) -> Option<&Parameters> {
        self.text.common.component.map(|owner| &self.parameters[owner.index()])
    }

    fn value(&self, name: &str, expanded: &mut Expanded) -> Option<String> {
        let Reader { document, project, options, path, draft, .. } = self.reader;
        let owner = self.text.common.component;
        let file_name = || path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let word = name.to_ascii_lowercase();
        Some(match (word.as_str(), owner) {
            ("designator", Some(owner)) => draft.board.components[owner].reference.clone(),
            ("pattern", Some(owner)) => document.components[owner.index()].text("PATTERN").to_owned(),
            ("layer_name", _) => self.layer.name.clone(),
            ("pcb_file_name" | "pcb_file_name_no_path", _) => file_name(),
            ("projectname", _) if project.parameters.get(name).is_none() => project.file_name.clone(),
            ("variantname", _) => {
                expanded.follows_variant = true;
                options.variant.clone().unwrap_or_else(|| "[No Variations]".to_owned())
            }
            ("print_date" | "print_time", _) => {
                expanded.shows_time = true;
                document.board.text(if word == "print_date" { "DATE" } else { "TIME" }).to_owned()
            }
            _ => {
                if let Some((own, value)) = self.own_parameters().and_then(|own| Some((own, own.get(name)?))) {
                    let mut changes = draft.board.variants.iter().filter_map(|variant| variant.changes.get(&owner?));
                    expanded.follows_variant |= changes.any(Option::is_some);
                    return Some(resolved(value, own).to_owned());
                }
                let value = project.parameters.get(name).map(str::to_owned);
                if value.is_none() && is_altiums_own(&word) {
                    expanded.blank.get_or_insert_with(|| name.to_owned());
                    return Some(String::new());
                }
                // `.5mm` and `...` are plain text.
                if value.is_none() && name.starts_with(char::is_alphabetic) {
                    expanded.unknown.get_or_insert_with(|| name.to_owned());
                }
                value?
            }
        })
    }
}

impl Expanded {
    /// For a text that is plotted.
    pub fn report(&self, text: &Text, project: &Project, warnings: &mut Warnings) {
        let mut say = |severity, message: String| {
            warnings.push(Diagnostic::new(severity, "text-variable", message).located(text.at.offset));
        };
        match &self.unknown {
            Some(name) if project.file_name.is_empty() => {
                say(
                    Severity::Error,
                    format!(".{name:.60} has no value without the board's .PrjPcb, and would be plotted as written"),
                );
            }
            Some(name) => say(
                Severity::Warning,
                format!(".{name:.60} has no value in the board or its project, and is plotted as written"),
            ),
            None => {}
        }
        if let Some(name) = &self.blank {
            say(Severity::Warning, format!(".{name:.60} has a value only within Altium, and is left blank"));
        }
        if self.shows_time {
            say(
                Severity::Warning,
                "a text shows the time of printing; that of the board's last save is plotted".to_owned(),
            );
        }
    }
}
