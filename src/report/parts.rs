//! The parts as the page draws them: each design once, and where its copies lie.

use foldhash::{HashMap, HashSet};
use serde::Serialize;

use super::scene::{Frame, Xy, frame, xy};
use super::sheet::micrometres;
use crate::assembly::{Batch, Kind, Kit, Lead, Placement, Polarity, Pole};
use crate::board::{PackageId, Side};
use crate::geometry::{Fit, Nm, Transform, UM};

/// Fine enough for a part that fills the screen.
const SKETCH: Fit = Fit::On(10 * UM);
/// Of the dot on pin 1: at most this, and this where the pad is not known.
const DOT: Nm = 800 * UM;

#[derive(Default, Serialize)]
pub struct Parts {
    /// Empty for the base design.
    pub variant: String,
    shapes: Vec<Shape>,
    lines: Vec<Line>,
    /// By kit.
    designs: Vec<Vec<Part>>,
    copies: Vec<Copy>,
    #[serde(skip)]
    shape_numbers: HashMap<(usize, PackageId), usize>,
    /// Each with its design.
    #[serde(skip)]
    references: HashSet<(usize, String)>,
}

/// In the package's frame.
#[derive(Serialize)]
struct Shape {
    body: Frame,
    sketch: Vec<Vec<Xy>>,
}

#[derive(Serialize)]
struct Line {
    value: String,
    package: String,
    /// Its parts are bought and fitted.
    bought: bool,
}

/// Points are in the board's own coordinates.
#[derive(Serialize)]
struct Part {
    reference: String,
    line: usize,
    /// `None` for a piece that is bought and has no place.
    shape: Option<usize>,
    at: Position,
    side: Side,
    fitted: bool,
    /// Only on a part that has a direction.
    #[serde(skip_serializing_if = "Option::is_none")]
    dot: Option<Dot>,
}

/// Shows which way round a part goes.
#[derive(Serialize)]
struct Dot {
    at: Xy,
    diameter: Nm,
    /// Empty on pin 1.
    sign: &'static str,
}

#[derive(Serialize)]
struct Copy {
    design: usize,
    at: Position,
    prefix: String,
}

/// The shift, the turn in degrees, and whether X is mirrored first.
#[derive(Serialize)]
struct Position(Xy, f64, bool);

impl From<&Transform> for Position {
    fn from(at: &Transform) -> Self {
        Self(xy(at.offset), at.angle().degrees(), at.is_mirrored())
    }
}

impl Parts {
    /// As yet without a part.
    pub fn new(batch: Batch<'_>) -> Self {
        let copies =
            batch.copies.iter().map(|copy| Copy { design: copy.kit, at: (&copy.at).into(), prefix: copy.name("") });
        Self { designs: batch.kits.iter().map(|_| Vec::new()).collect(), copies: copies.collect(), ..Self::default() }
    }

    /// Takes like parts of one design, and returns the number of their line.
    pub fn add_line<'a>(&mut self, design: usize, kit: &Kit<'a>, parts: &[&Placement<'a>]) -> usize {
        let (line, first) = (self.lines.len(), parts[0]);
        let (value, package) = (first.component.part.value.clone(), first.package.name.clone());
        self.lines.push(Line {
            value,
            package,
            bought: first.component.fitted && first.is_bought() && first.kind != Kind::Fiducial,
        });
        for part in parts {
            let shape = self.shape(design, part);
            self.references.insert((design, part.reference.clone()));
            self.designs[design].push(Part {
                reference: part.reference.clone(),
                line,
                shape,
                at: (&part.at).into(),
                side: part.side,
                fitted: part.component.fitted,
                dot: dot(kit, part),
            });
        }
        line
    }

    /// With or without the prefix of its copy.
    pub fn has(&self, reference: &str) -> bool {
        let is_in = |copy: &Copy, name: &str| self.references.contains(&(copy.design, name.to_owned()));
        self.copies.iter().any(|copy| {
            is_in(copy, reference) || reference.strip_prefix(&copy.prefix).is_some_and(|name| is_in(copy, name))
        })
    }

    fn shape(&mut self, design: usize, part: &Placement<'_>) -> Option<usize> {
        if !part.is_part() && part.package.part_bounds().is_empty() {
            return None;
        }
        let number = *self.shape_numbers.entry((design, part.component.package)).or_insert(self.shapes.len());
        if number == self.shapes.len() {
            let sketch = part.package.sketch().map(|path| path.vertices(SKETCH).into_iter().map(xy).collect());
            self.shapes.push(Shape { body: frame(part.body())?, sketch: sketch.collect() });
        }
        Some(number)
    }
}

/// A known pole takes the place of pin 1, which is a diode's cathode in one library and its anode in the next.
fn dot<'a>(kit: &Kit<'a>, part: &Placement<'a>) -> Option<Dot> {
    let leads = kit.leads(part);
    let (at, sign) = match (Pole::of(part, leads), Polarity::of(part, leads)) {
        (Some((Pole::Cathode, lead)), _) => (lead.at, "K"),
        (Some((Pole::Positive, lead)), _) => (lead.at, "+"),
        (None, Polarity::None) => return None,
        (None, Polarity::Unknown) => (part.center(), "?"),
        (None, _) => (Lead::key(leads)?.at, ""),
    };
    // No wider than the pad, or it would cover pin 2 as well.
    let pad = kit.key_land(part).map(|land| land.bounds());
    let diameter = pad.map_or(DOT, |pad| pad.width().min(pad.height()).clamp(0, DOT));
    Some(Dot { at: xy(at), diameter: micrometres(diameter), sign })
}
