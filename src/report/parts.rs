//! The parts as the page draws them: each design once, and where its copies lie.

use foldhash::HashMap;
use serde::Serialize;

use super::scene::{Frame, Xy, frame, xy};
use super::sheet::micrometres;
use crate::assembly::{Batch, Kit, Lead, Placement, Polarity, Pole};
use crate::board::{PackageId, Side};
use crate::geometry::{Bounds, Fit, MM, Nm, Transform, UM};

/// Fine enough for a part that fills the screen.
const SKETCH: Fit = Fit::On(10 * UM);
/// Of the dot on pin 1: at most this, and this where the pad is not known.
const DOT: Nm = 800 * UM;

#[derive(Default, Serialize)]
pub struct Parts {
    /// Empty unless the page has several.
    pub variant: String,
    shapes: Vec<Shape>,
    lines: Vec<Line>,
    /// By kit.
    designs: Vec<Vec<Part>>,
    copies: Vec<Copy>,
    #[serde(skip)]
    shape_numbers: HashMap<(usize, PackageId), usize>,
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
    /// With the diameter of its dot. Only on a part that has a direction.
    #[serde(skip_serializing_if = "Option::is_none")]
    pin: Option<(Xy, Nm)>,
    /// With its sign.
    #[serde(skip_serializing_if = "Option::is_none")]
    pole: Option<(Xy, &'static str)>,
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
        self.lines.push(Line { value, package, bought: first.component.fitted && first.component.in_bom });
        for part in parts {
            let leads = kit.leads(part);
            let pole = Pole::of(part, leads).map(|(pole, lead)| (xy(lead.at), sign(pole)));
            let key = Lead::key(leads).filter(|_| pole.is_some() || Polarity::of(part, leads) != Polarity::None);
            let shape = self.shape(design, part);
            self.designs[design].push(Part {
                reference: part.reference.clone(),
                line,
                shape,
                at: (&part.at).into(),
                side: part.side,
                fitted: part.component.fitted,
                pin: key.map(|key| (xy(key.at), micrometres(dot(kit, part)))),
                pole,
            });
        }
        line
    }

    pub fn has(&self, reference: &str) -> bool {
        let is_called = |part: &Part, copy: &Copy| {
            reference == part.reference || reference.strip_prefix(&copy.prefix) == Some(&part.reference)
        };
        self.copies.iter().any(|copy| self.designs[copy.design].iter().any(|part| is_called(part, copy)))
    }

    fn shape(&mut self, design: usize, part: &Placement<'_>) -> Option<usize> {
        let mut body = part.package.part_bounds();
        if body.is_empty() {
            if !part.is_part() {
                return None;
            }
            body = Bounds::at(part.pickup).grown(MM / 2);
        }
        let number = *self.shape_numbers.entry((design, part.component.package)).or_insert(self.shapes.len());
        if number == self.shapes.len() {
            let sketch = part.package.sketch().map(|path| path.vertices(SKETCH).into_iter().map(xy).collect());
            self.shapes.push(Shape { body: frame(body)?, sketch: sketch.collect() });
        }
        Some(number)
    }
}

fn sign(pole: Pole) -> &'static str {
    match pole {
        Pole::Cathode => "K",
        Pole::Positive => "+",
    }
}

/// No wider than the pad, or it would cover pin 2 as well.
fn dot<'a>(kit: &Kit<'a>, part: &Placement<'a>) -> Nm {
    kit.key_land(part).map(|land| land.bounds()).map_or(DOT, |land| land.width().min(land.height()).clamp(0, DOT))
}
