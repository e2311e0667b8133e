//! What the attributes of a feature say of it.

use super::syntax::Attributes;
use crate::board::builder::is_fiducial_name;
use crate::board::{FiducialScope, HoleKind, PadRole};
use crate::formats::common::extras::role_of;
use crate::formats::odb::ROLE_PREFIX;

#[derive(Clone, Copy, Default)]
pub struct Marks {
    pub hole: Option<HoleKind>,
    pub role: Option<PadRole>,
    /// It is called a pad, whatever subnet it is in.
    pub is_land: bool,
    pub is_test_point: bool,
    pub is_lettering: bool,
    pub is_thieving: bool,
    pub is_press_fit: bool,
    /// Its padstack has the name of a fiducial, which is all that Allegro tells.
    pub is_named_fiducial: bool,
    /// The router runs beside this line and not on it, so the line is the edge.
    pub is_compensated: bool,
}

impl Marks {
    pub fn of<'a>(table: &Attributes<'a>, list: &'a str) -> Self {
        let mut marks = Self::default();
        for (name, value) in table.of(list) {
            marks.is_land |= matches!(name, ".pad_usage" | ".smd");
            match (name, value) {
                (".drill", "0") | (".rout_plated", _) => marks.hole = Some(HoleKind::Plated),
                (".drill", "1") => marks.hole = Some(HoleKind::Unplated),
                (".drill", "2") => marks.hole = Some(HoleKind::Via),
                (".pad_usage", "1") => marks.role = Some(PadRole::Via),
                (".pad_usage", "2") => marks.role = Some(PadRole::Fiducial(FiducialScope::Global)),
                (".pad_usage", "3") => marks.role = Some(PadRole::Fiducial(FiducialScope::Local)),
                (".test_point", _) => marks.is_test_point = true,
                (".nomenclature" | ".string", _) => marks.is_lettering = true,
                (".plated_type", "1") => marks.is_press_fit = true,
                (".comp", "1" | "2") => marks.is_compensated = true,
                (".geometry", _) => marks.take_geometry(table.text(value)),
                _ => {}
            }
        }
        marks
    }

    /// The name of a padstack. Those that fabgen writes give the roles for which the format has no word.
    fn take_geometry(&mut self, name: &str) {
        match name.strip_prefix(ROLE_PREFIX).and_then(role_of) {
            Some(role) => (self.role, self.is_thieving) = (Some(role), role == PadRole::Thieving),
            None => self.is_named_fiducial = name.contains(['f', 'F']) && is_fiducial_name(name),
        }
    }
}
