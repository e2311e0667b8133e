//! The pole that is marked on a two-pin part: the band of a diode, the plus of a capacitor or a battery.

use super::{Device, DeviceKind, Lead, Placement};

/// What schematics call the pins of a diode.
pub const CATHODES: [&str; 4] = ["K", "C", "cathode", "-"];
pub const ANODES: [&str; 3] = ["A", "anode", "+"];
/// How the names of KiCad's footprints begin that have the cathode on pad 1.
pub const KICAD_DIODES: [&str; 2] = ["D_", "LED_"];
const POSITIVES: [&str; 2] = ["+", "POS"];
const NEGATIVES: [&str; 2] = ["-", "NEG"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pole {
    Cathode,
    Positive,
}

impl Pole {
    /// With the lead that has it. `None` unless the pins' names, or the footprint's library, tell which that is.
    pub fn of<'l, 'a>(part: &Placement<'_>, leads: &'l [Lead<'a>]) -> Option<(Self, &'l Lead<'a>)> {
        let pins: Vec<&Lead<'a>> = leads.chunk_by(|a, b| a.pin == b.pin).map(|same| &same[0]).collect();
        let [one, other] = pins[..] else { return None };
        let (pole, own, opposite, footprints) = match Device::of(part.component, part.package).kind {
            DeviceKind::Diode(_) => (Self::Cathode, &CATHODES[..], &ANODES[..], &KICAD_DIODES[..]),
            _ => (Self::Positive, &POSITIVES[..], &NEGATIVES[..], &["CP_"][..]),
        };
        let is = |lead: &Lead<'_>, names: &[&str]| names.iter().any(|name| lead.name.eq_ignore_ascii_case(name));
        for (lead, rest) in [(one, other), (other, one)] {
            if is(lead, own) && is(rest, opposite) {
                return Some((pole, lead));
            }
        }
        // KiCad's library has both on pad 1. Names of another kind, as a two-way suppressor has, speak against it.
        let is_kicads = part.package.has_kicad_angle && footprints.iter().any(|own| part.package.name.starts_with(own));
        if is_kicads && [one.name, other.name] == ["1", "2"] { Some((pole, one)) } else { None }
    }
}
