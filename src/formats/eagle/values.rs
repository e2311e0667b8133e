//! Lengths, turns, curves and named attributes as Eagle spells them.

use crate::diagnostics::Result;
use crate::formats::common::xml::Element;
use crate::geometry::{Angle, Length, MAX_COORDINATE, MIL, MM, Nm, Path, Point, Transform, parse_decimal, round};

/// Eagle plots texts and pours with no thinner one.
pub const THINNEST_PEN: Nm = MIL;
/// A flatter arc has its centre beyond any coordinate, and lies on its chord.
const LONGEST_RADIUS: f64 = MAX_COORDINATE as f64;

/// The children of a list such as `<signals>`, which may be missing.
pub fn listed<'a>(parent: Element<'a>, list: &'a str, item: &'a str) -> impl Iterator<Item = Element<'a>> {
    parent.all(list).flat_map(move |list| list.all(item))
}

pub fn yes(node: Element, name: &str, default: bool) -> Result<bool> {
    if node.get(name).is_none() { Ok(default) } else { node.choice(name, &[("yes", true), ("no", false)]) }
}

/// In millimetres, unless it names a unit.
pub fn parse_length(text: &str) -> Option<Nm> {
    let Some(number) = parse_decimal(text) else {
        return text.trim().replace("mic", "um").parse::<Length>().ok().map(|length| length.0);
    };
    Some(number * MM as f64).filter(|length| length.abs() <= MAX_COORDINATE as f64).map(round)
}

pub fn length(node: Element, name: &str) -> Result<Nm> {
    let text = node.require(name)?;
    parse_length(text).ok_or_else(|| {
        node.error(format_args!("has {name}=\"{text}\", which is no length within ±{} mm", MAX_COORDINATE / MM))
    })
}

/// A length that cannot be negative.
pub fn size(node: Element, name: &str) -> Result<Nm> {
    match length(node, name)? {
        ..0 => Err(node.error(format_args!("has a negative {name}"))),
        size => Ok(size),
    }
}

pub fn size_or(node: Element, name: &str, default: Nm) -> Result<Nm> {
    if node.get(name).is_none() { Ok(default) } else { size(node, name) }
}

pub fn point(node: Element, [x, y]: [&str; 2]) -> Result<Point> {
    Ok(Point::new(length(node, x)?, length(node, y)?))
}

pub fn position(node: Element) -> Result<Point> {
    point(node, ["x", "y"])
}

/// A `rot` attribute: `SMR90`.
#[derive(Clone, Copy, Default)]
pub struct Rotation {
    pub angle: Angle,
    pub is_mirrored: bool,
    /// A text that may stand on its head.
    pub spins: bool,
}

impl Rotation {
    pub fn of(node: Element) -> Result<Self> {
        let Some(text) = node.get("rot") else { return Ok(Self::default()) };
        let word = node.word("rot");
        let parts = word.split_once('R').filter(|(flags, _)| flags.chars().all(|flag| "SM".contains(flag)));
        let Some((flags, degrees)) = parts.and_then(|(flags, angle)| Some((flags, parse_decimal(angle)?))) else {
            return Err(node.error(format_args!("has rot=\"{text}\"")).help("expected the form R90, MR90 or SR90"));
        };
        Ok(Self { angle: Angle::from_degrees(degrees), is_mirrored: flags.contains('M'), spins: flags.contains('S') })
    }

    pub fn at(self, place: Point) -> Transform {
        Transform::turn_then_mirror(place, self.angle, self.is_mirrored)
    }
}

/// Appends an edge whose sweep is the `curve` of a wire or a vertex.
pub fn extend(path: &mut Path, to: Point, curved: Element) -> Result<()> {
    let degrees = curved.number("curve")?.unwrap_or(0.0);
    if degrees.abs() >= 360.0 {
        return Err(curved.error(format_args!("has curve=\"{degrees}\"; an arc is less than a full turn")));
    }
    let (from, chord) = (path.end(), to - path.end());
    let rise = chord.length() / 2.0 / libm::tan(degrees.to_radians() / 2.0);
    if from != to && rise.abs() <= LONGEST_RADIUS {
        path.arc_to(to, from.midpoint(to) + chord.left().resized(rise), degrees < 0.0);
    } else if from == to || degrees.abs() < 180.0 {
        path.line_to(to);
    } else {
        return Err(curved.error("has a curve that reaches far beyond any board"));
    }
    Ok(())
}

/// The `<attribute>`s of the board or of one element. Their names have no case.
#[derive(Clone, Default)]
pub struct Attributes<'a>(pub Vec<(&'a str, &'a str)>);

impl<'a> Attributes<'a> {
    pub fn of(nodes: impl Iterator<Item = Element<'a>>) -> Self {
        let mut list: Vec<_> =
            nodes.filter_map(|node| Some((node.get("name")?, node.get("value").unwrap_or_default()))).collect();
        list.sort_by_cached_key(|(name, _)| name.to_ascii_uppercase());
        Self(list)
    }

    /// Empty if the attribute is there without a value.
    pub fn get(&self, name: &str) -> Option<&'a str> {
        let place = self.0.binary_search_by_key(&name.to_ascii_uppercase(), |(own, _)| own.to_ascii_uppercase());
        place.ok().map(|place| self.0[place].1)
    }

    pub fn value(&self, name: &str) -> Option<&'a str> {
        self.get(name).map(str::trim).filter(|value| !value.is_empty())
    }
}
