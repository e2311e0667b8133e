//! What KiCad's plug-ins keep in a part's fields for an assembler: corrections, and whether to leave the part out.

use super::{Pickup, Placement};
use crate::board::{Mount, Part, Side};
use crate::geometry::{Angle, Length, Nm, Point, parse_decimal};
use crate::text::table::key;

/// Fabrication Toolkit's names, without case and punctuation: today's, then those that it had until 2024.
const ROTATION: [&str; 3] = ["ftrotationoffset", "rotationoffset", "rotoffset"];
const FORMER_ROTATION: [&str; 2] = ["jlcpcbrotationoffset", "jlcrotoffset"];
const POSITION: [&str; 5] = ["ftpositionoffset", "positionoffset", "posoffset", "jlcpcbpositionoffset", "jlcposoffset"];
const ORIGIN: [&str; 3] = ["ftorigin", "origin", "jlcpcborigin"];
const LAYER: [&str; 4] = ["ftlayeroverride", "layeroverride", "jlcpcblayeroverride", "jlclayeroverride"];

/// The fields that are meant for one machine.
#[derive(Clone, Copy)]
pub struct PluginFields<'a> {
    /// Those of Fabrication Toolkit, which serves JLCPCB alone.
    pub toolkit: bool,
    /// KiKit's fields begin with the machine's name, as `PCBWAY_CORRECTION` does.
    pub prefix: Option<&'a str>,
    /// The machine's file counts the angles on the bottom as seen from the top.
    pub counts_from_top: bool,
}

impl PluginFields<'_> {
    /// The name of the field that keeps the part from this machine. As in KiKit, any text does so, even "no".
    pub fn ignoring(self, part: &Part) -> Option<&str> {
        let wanted = self.key("ignore")?;
        part.fields.keys().map(String::as_str).find(|name| key(name) == wanted)
    }

    fn key(self, ending: &str) -> Option<String> {
        self.prefix.map(|prefix| key(prefix) + ending)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plugin {
    Toolkit,
    /// KiBot reads these names too, and on the bottom it turns the other way, as the Toolkit once did.
    FormerToolkit,
    KiKit,
}

/// What a part's fields say.
#[derive(Default)]
pub struct Stored<'a> {
    /// Counter-clockwise, as seen from above the part.
    pub turn: Option<(Angle, Plugin)>,
    /// From `point`, in the package's frame.
    pub offset: Point,
    pub point: Option<Pickup>,
    /// Where the part is mounted, if that is not the side of its footprint.
    pub side: Option<Side>,
    /// The fields that say so, as the design spells them.
    pub names: Vec<&'a str>,
}

#[derive(Clone, Copy)]
struct Field<'a> {
    name: &'a str,
    text: &'a str,
}

impl<'a> Stored<'a> {
    /// The error names a field that cannot be read.
    pub fn read(part: &Placement<'a>, meant: PluginFields<'_>) -> Result<Self, String> {
        let fields = part.component.part.fields.iter();
        let fields: Vec<(String, Field<'a>)> = fields.map(|(name, text)| (key(name), Field { name, text })).collect();
        let find = |names: &[&str]| names.iter().find_map(|name| Some(fields.iter().find(|own| own.0 == *name)?.1));
        let mut stored = Self::default();
        // Each of these overrules the ones before it.
        if let Some(field) = meant.key("correction").and_then(|name| find(&[&name])) {
            stored.take_kikit(field, part.side, meant.counts_from_top)?;
        }
        if !meant.toolkit {
            return Ok(stored);
        }
        for (names, plugin) in [(&FORMER_ROTATION[..], Plugin::FormerToolkit), (&ROTATION, Plugin::Toolkit)] {
            let Some(field) = find(names) else { continue };
            stored.turn = Some((degrees(field.text).ok_or_else(|| field.is_not("an angle"))?, plugin));
            stored.names.push(field.name);
        }
        if let Some(field) = find(&POSITION) {
            stored.take_position(field, part.mount())?;
        }
        if let Some(field) = find(&ORIGIN) {
            stored.take_origin(field);
        }
        if let Some(field) = find(&LAYER) {
            stored.take_layer(field, part.side);
        }
        Ok(stored)
    }

    /// `X;Y;rotation`, from the anchor. KiKit has Y down, and does not mirror it with a part on the bottom.
    /// It adds the rotation to the angle in the file, from whichever side that is counted.
    fn take_kikit(&mut self, field: Field<'a>, side: Side, counts_from_top: bool) -> Result<(), String> {
        let read = || {
            let [x, y, turn] = field.cells(';')?;
            Some((Point::new(length(x)?, length(y)?), degrees(turn)?))
        };
        let (Point { x, y }, turn) = read().ok_or_else(|| field.is_not("X;Y;rotation"))?;
        let turn = if side == Side::Bottom && counts_from_top { -turn } else { turn };
        self.turn = Some((turn, Plugin::KiKit));
        self.shift(Point::new(x, if side == Side::Top { -y } else { y }), Pickup::Anchor);
        self.names.push(field.name);
        Ok(())
    }

    /// `X,Y` with Y up: from the anchor of a surface-mounted part, and from the middle of any other's pads.
    fn take_position(&mut self, field: Field<'a>, mount: Mount) -> Result<(), String> {
        let offset = field.cells(',').and_then(|[x, y]| Some(Point::new(length(x)?, length(y)?)));
        let from = if mount == Mount::Surface { Pickup::Anchor } else { Pickup::Pads };
        self.shift(offset.ok_or_else(|| field.is_not("X,Y"))?, from);
        self.names.push(field.name);
        Ok(())
    }

    /// Zeros only fill their places in the field; they choose no point.
    fn shift(&mut self, offset: Point, from: Pickup) {
        if offset != Point::ORIGIN {
            (self.offset, self.point) = (offset, Some(from));
        }
    }

    /// Any other text is no fault: a field called `Origin` may name a country.
    fn take_origin(&mut self, field: Field<'a>) {
        self.point = match key(field.text).as_str() {
            "anchor" => Some(Pickup::Anchor),
            "center" | "centre" => Some(Pickup::Pads),
            _ => return,
        };
        self.names.push(field.name);
    }

    fn take_layer(&mut self, field: Field<'a>, own: Side) {
        let other_side = if own == Side::Top { 'b' } else { 't' };
        if key(field.text).starts_with(other_side) {
            self.side = Some(own.opposite());
            self.names.push(field.name);
        }
    }
}

impl<'a> Field<'a> {
    fn cells<const N: usize>(self, separator: char) -> Option<[&'a str; N]> {
        self.text.split(separator).collect::<Vec<_>>().try_into().ok()
    }

    fn is_not(self, form: &str) -> String {
        format!("\"{}\" in the field \"{}\" is not {form}", self.text, self.name)
    }
}

fn degrees(text: &str) -> Option<Angle> {
    let number = text.trim().trim_end_matches('°').trim_end_matches("deg").replace('−', "-");
    parse_decimal(&number).map(Angle::from_degrees)
}

fn length(millimetres: &str) -> Option<Nm> {
    let text = format!("{}mm", millimetres.trim().trim_end_matches("mm").replace('−', "-"));
    text.parse().ok().map(|Length(length)| length)
}
