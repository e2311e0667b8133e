//! The one kind of message.

use std::fmt::{self, Display};

use super::{Severity, catalogue};
use crate::geometry::{Nm, Point, Transform};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    /// One of the catalogue's.
    pub kind: String,
    pub severity: Severity,
    pub message: String,
    /// The file's name without its folder, which is this machine's.
    pub file: Option<String>,
    pub line: Option<usize>,
    pub place: Option<Point>,
    pub layer: Option<String>,
    pub parts: Vec<String>,
    pub nets: Vec<String>,
    pub whereabouts: Whereabouts,
    /// How many places it stands for. `place` is the worst of them.
    pub count: usize,
    /// Those places, where they are known.
    pub places: Vec<Place>,
    /// What is found once in a design is there in each of its copies in a panel. A waiver's count leaves them out.
    pub copies: usize,
    /// The width or gap that is too small, at its worst place.
    pub measured: Option<Nm>,
    /// The reason of the waiver that covers it.
    pub waived: Option<String>,
}

/// One of the places that a message stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    pub at: Point,
    /// If it may be another than the message's.
    pub layer: Option<String>,
    /// What tells it from the others, such as a pad's name or a width.
    pub label: String,
}

impl From<Point> for Place {
    fn from(at: Point) -> Self {
        Self { at, layer: None, label: String::new() }
    }
}

impl Place {
    pub fn named(at: Point, label: impl Display) -> Self {
        Self { label: label.to_string(), ..at.into() }
    }

    pub fn on_layer(self, layer: Option<impl Display>) -> Self {
        Self { layer: layer.map(|layer| layer.to_string()), ..self }
    }
}

/// How a message ends with its place.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Whereabouts {
    Untold,
    /// By the coordinates and layers of the written files.
    InFiles,
    /// In these words, as the designer knows it.
    InDesign(String),
}

impl Diagnostic {
    pub fn new(severity: Severity, kind: &str, message: impl Display) -> Self {
        debug_assert!(
            catalogue::find(kind).is_some_and(|known| known.severity.contains(&severity)),
            "templates/kinds.toml has no {severity} \"{kind}\""
        );
        Self::bare(severity, kind.to_owned(), message)
    }

    /// One of this kind and severity that sums up many.
    pub fn standing_for(self, message: impl Display) -> Self {
        Self::bare(self.severity, self.kind, message)
    }

    fn bare(severity: Severity, kind: String, message: impl Display) -> Self {
        Self {
            kind,
            severity,
            message: message.to_string(),
            file: None,
            line: None,
            place: None,
            layer: None,
            parts: Vec::new(),
            nets: Vec::new(),
            whereabouts: Whereabouts::Untold,
            count: 1,
            places: Vec::new(),
            copies: 1,
            measured: None,
            waived: None,
        }
    }

    pub fn error(kind: &str, message: impl Display) -> Self {
        Self::new(Severity::Error, kind, message)
    }

    pub fn warning(kind: &str, message: impl Display) -> Self {
        Self::new(Severity::Warning, kind, message)
    }

    pub fn note(kind: &str, message: impl Display) -> Self {
        Self::new(Severity::Note, kind, message)
    }

    pub fn counting(self, count: usize) -> Self {
        Self { count, ..self }
    }

    /// Counts the places, and keeps them for the report to step through.
    pub fn in_places(self, places: impl IntoIterator<Item: Into<Place>>) -> Self {
        let places: Vec<Place> = places.into_iter().map(Into::into).collect();
        Self { count: places.len(), places, ..self }
    }

    /// Keeps places for the report without counting them, as for a message that counts pins or nothing.
    pub fn also_at(self, places: impl IntoIterator<Item: Into<Place>>) -> Self {
        Self { places: places.into_iter().map(Into::into).collect(), ..self }
    }

    /// Each with its layer. The one that the message names comes first.
    pub fn all_places(&self) -> Vec<Place> {
        let mut places = self.places.clone();
        if let Some(at) = self.place {
            match places.iter().position(|place| place.at == at) {
                Some(named) => places[..=named].rotate_right(1),
                // It is a closer look at the first of them.
                None if !places.is_empty() => places[0] = at.into(),
                None => places.push(at.into()),
            }
        }
        for place in places.iter_mut().filter(|place| place.layer.is_none()) {
            place.layer.clone_from(&self.layer);
        }
        places
    }

    /// Follows its board to where that is laid.
    pub fn transform(&mut self, by: &Transform) {
        for at in self.place.iter_mut().chain(self.places.iter_mut().map(|place| &mut place.at)) {
            *at = by.apply(*at);
        }
    }

    pub fn measuring(self, length: Nm) -> Self {
        Self { measured: Some(length), ..self }
    }

    pub fn in_file(self, name: impl Display) -> Self {
        Self { file: Some(name.to_string()), ..self }
    }

    pub fn at_line(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }

    pub fn of_parts(self, parts: impl IntoIterator<Item: Display>) -> Self {
        Self { parts: parts.into_iter().map(|part| part.to_string()).collect(), ..self }
    }

    pub fn of_nets(self, nets: impl IntoIterator<Item: Display>) -> Self {
        Self { nets: nets.into_iter().map(|net| net.to_string()).collect(), ..self }
    }

    pub fn on_layer(self, layer: impl Display) -> Self {
        Self { layer: Some(layer.to_string()), ..self }
    }

    /// For a message that words its place itself.
    pub fn at(self, place: Point) -> Self {
        Self { place: Some(place), ..self }
    }

    /// Sets the place, and ends the message with it and with the layer.
    pub fn located(self, place: Point) -> Self {
        Self { whereabouts: Whereabouts::InFiles, ..self.at(place) }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// The whole message, with its line, its place and its waiver.
impl Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(f, "{file}:{line}: ")?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (_, None) => {}
        }
        f.write_str(&self.message)?;
        match (&self.whereabouts, self.place, &self.layer) {
            (Whereabouts::InDesign(words), ..) => write!(f, ", {words}")?,
            (Whereabouts::InFiles, Some(place), Some(layer)) => write!(f, ", at {place} on {layer}")?,
            (Whereabouts::InFiles, Some(place), None) => write!(f, ", at {place}")?,
            _ => {}
        }
        match &self.waived {
            Some(reason) => write!(f, " (waived: {reason})"),
            None => Ok(()),
        }
    }
}
