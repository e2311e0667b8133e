//! The program that wrote the file. Each bends the standard in its own ways.

use super::sections::Sections;
use crate::formats::common::xml::Element;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exporter {
    /// With its major version, if the file states one.
    KiCad(Option<u32>),
    Allegro,
    Fabgen,
    Other,
}

impl Exporter {
    pub(super) fn of(sections: &Sections) -> Self {
        let named = |program: &str| {
            let mut history = sections.all("HistoryRecord").flat_map(Element::descendants);
            history.find(|element| element.name() == "SoftwarePackage" && element.is("name", program))
        };
        match named("KiCad") {
            Some(kicad) => Self::KiCad(kicad.get("revision").and_then(|text| text.split('.').next()?.parse().ok())),
            None if named("Allegro").is_some() => Self::Allegro,
            None if named("fabgen").is_some() => Self::Fabgen,
            None => Self::Other,
        }
    }

    pub fn is_kicad(self) -> bool {
        matches!(self, Self::KiCad(_))
    }
}
