//! The graphics state: turns moves, draws and flashes into objects.

use super::aperture::{Aperture, swept};
use super::frame::Frame;
use super::{Allowance, Drawn, contour, undefined};
use crate::cam::attributes::Attributes;
use crate::diagnostics::{Error, Result};
use crate::geometry::{
    Angle, Arc, Bounds, Edge, Figure, Fit, MAX_COORDINATE, Path, Point, Polarity, Region, Transform, UM, round,
};

/// An object counts as so many vertices more than it has.
const OBJECT_WEIGHT: u64 = 10;
/// The deepest that blocks may nest.
const MAX_NESTING: usize = 32;
/// Draws that follow on each other make one stroke, up to this many points.
const STROKE_POINTS: usize = 32;

#[derive(Clone, Copy, Default)]
pub enum Curve {
    #[default]
    Line,
    Arc {
        clockwise: bool,
    },
}

#[derive(Default)]
pub struct Plotter {
    pub curve: Curve,
    pub single_quadrant: bool,
    pub polarity: Polarity,
    pub mirror: [bool; 2],
    pub rotation: Angle,
    pub scale: Option<f64>,
    aperture: Option<Aperture>,
    at: Point,
    /// The last object is a stroke that ends here, and may go on.
    pen_down: bool,
    contour: Option<Path>,
    objects: Vec<Drawn>,
    /// The aperture code and first object of each open block.
    blocks: Vec<(u32, usize)>,
    /// The counts, step and first object of the open repeat.
    repeat: Option<([u32; 2], Point, usize)>,
    pub allowance: Allowance,
}

impl Plotter {
    pub fn lift(&mut self) {
        self.pen_down = false;
    }

    pub fn select(&mut self, aperture: Aperture) {
        self.aperture = Some(aperture);
        self.lift();
    }

    pub fn begin_region(&mut self) {
        self.contour = Some(Path::new(self.at));
        self.lift();
    }

    pub fn end_region(&mut self, attributes: &Attributes) {
        let Some(contour) = self.contour.take().filter(|contour| !contour.is_point()) else { return };
        let (polarity, label) = (self.polarity, attributes.label(attributes.usage()));
        let drawn = |region| Drawn { figure: Figure::Fill(region), polarity, label: label.clone() };
        self.objects.extend(contour::regions(contour).into_iter().map(drawn));
    }

    pub fn move_to(&mut self, to: Point, attributes: &Attributes) {
        self.at = to;
        self.lift();
        if self.contour.is_some() {
            self.end_region(attributes);
            self.begin_region();
        }
    }

    pub fn draw(&mut self, to: Point, offset: Point, frame: &Frame, attributes: &Attributes) -> Result<()> {
        let from = std::mem::replace(&mut self.at, to);
        let edge = match self.curve {
            Curve::Arc { .. } if offset == Point::ORIGIN || (self.single_quadrant && from == to) => {
                Edge::Line(from, to)
            }
            Curve::Arc { .. } if !frame.keeps_circles() => {
                return Err(Error::new("the file has arcs, and %SF scales its axes unequally").help("export it at 1:1"));
            }
            Curve::Arc { clockwise } => self.arc(from, to, offset, clockwise != frame.mirrors()),
            Curve::Line => Edge::Line(from, to),
        };
        match (&mut self.contour, self.objects.last_mut()) {
            (Some(contour), _) => contour.push(edge),
            (None, Some(Drawn { figure: Figure::Stroke { path, .. }, .. }))
                if self.pen_down && path.points().len() < STROKE_POINTS =>
            {
                path.push(edge);
            }
            _ => return self.stroke(edge, attributes),
        }
        Ok(())
    }

    fn arc(&self, start: Point, end: Point, offset: Point, clockwise: bool) -> Edge {
        let arc = |(x, y)| Arc { start, end, center: start + Point::new(x * offset.x, y * offset.y), clockwise };
        if !self.single_quadrant {
            return Edge::Arc(evened(arc((1, 1))));
        }
        // The offsets have no signs: the centre is the one that fits both ends and gives a short arc.
        let misfit = |arc: &Arc| round((arc.radius() - end.distance(arc.center)).abs());
        let short = [(1, 1), (-1, 1), (1, -1), (-1, -1)].map(arc).into_iter().filter(|arc| arc.sweep() < 3.0);
        short.min_by_key(misfit).map_or(Edge::Line(start, end), |arc| Edge::Arc(evened(arc)))
    }

    fn stroke(&mut self, edge: Edge, attributes: &Attributes) -> Result<()> {
        if let Some(Aperture::Undefined(code)) = self.aperture {
            return Err(undefined(code));
        }
        let Some(Aperture::Shapes { pieces, pen, usage }) = &self.aperture else {
            return Err(Error::new("a line is drawn with a block, or before any aperture is selected"));
        };
        let (polarity, label, scale) = (self.polarity, attributes.label(*usage), self.scale.unwrap_or(1.0));
        if let Some(width) = pen {
            let figure = Figure::Stroke { path: edge.into(), width: round(*width as f64 * scale) };
            self.scale.map_or(Ok(()), |_| within_reach(figure.bounds()))?;
            self.objects.push(Drawn { figure, polarity, label });
            self.pen_down = true;
            return Ok(());
        }
        let regions = pieces.iter().flat_map(|shape| shape.scaled(scale).regions(&self.placement(Point::ORIGIN)));
        let regions: Vec<Region> = regions.collect();
        regions.iter().try_for_each(|region| within_reach(region.bounds()))?;
        let outline: Vec<Point> = regions.iter().flat_map(|region| region.outer().ring(Fit::FINE)).collect();
        let stops = if edge.length() == 0.0 { vec![edge.end(); 2] } else { Path::from(edge).vertices(Fit::FINE) };
        self.spend(stops.len() as u64 * (outline.len() as u64 + OBJECT_WEIGHT))?;
        for ends in stops.windows(2).filter(|_| !outline.is_empty()) {
            let figure = Figure::Fill(swept(&outline, ends[0], ends[1]));
            self.objects.push(Drawn { figure, polarity, label: label.clone() });
        }
        Ok(())
    }

    fn placement(&self, at: Point) -> Transform {
        let [x, y] = self.mirror;
        Transform::new(at, if y { self.rotation + Angle::HALF } else { self.rotation }, x != y)
    }

    pub fn flash(&mut self, to: Point, attributes: &Attributes) -> Result<()> {
        self.at = to;
        self.lift();
        let (at, scale, polarity) = (self.placement(to), self.scale, self.polarity);
        match self.aperture.clone() {
            None => return Err(Error::new("a flash comes before any aperture is selected")),
            Some(Aperture::Undefined(code)) => return Err(undefined(code)),
            Some(Aperture::Shapes { pieces, usage, .. }) => {
                for (number, shape) in pieces.iter().enumerate() {
                    let shape = scale.map_or_else(|| shape.clone(), |scale| shape.scaled(scale).into());
                    let figure = Figure::Flash { shape, at };
                    scale.map_or(Ok(()), |_| within_reach(figure.bounds()))?;
                    // A plain flash is no more than its line in the file.
                    self.spend(figure.vertex_count() as u64 + if number > 0 { OBJECT_WEIGHT } else { 0 })?;
                    self.objects.push(Drawn { figure, polarity, label: attributes.label(usage) });
                }
            }
            Some(Aperture::Block(objects)) => {
                self.spend(weight(&objects))?;
                for object in objects.iter() {
                    let figure = match scale {
                        Some(scale) => object.figure.scaled(scale).transformed(&at),
                        None => object.figure.transformed(&at),
                    };
                    within_reach(figure.bounds())?;
                    let polarity =
                        if polarity == Polarity::Clear { object.polarity.inverted() } else { object.polarity };
                    self.objects.push(Drawn { figure, polarity, label: object.label.clone() });
                }
            }
        }
        Ok(())
    }

    pub fn open_block(&mut self, code: u32) -> Result<()> {
        self.blocks.push((code, self.objects.len()));
        if self.blocks.len() > MAX_NESTING {
            return Err(Error::new(format_args!("blocks nest more than {MAX_NESTING} deep")));
        }
        Ok(())
    }

    pub fn close_block(&mut self) -> Result<(u32, Vec<Drawn>)> {
        let (code, first) = self.blocks.pop().ok_or_else(|| Error::new("%AB closes a block, but none is open"))?;
        if self.repeat.is_some_and(|(_, _, start)| start > first) {
            self.repeat([1, 1], Point::ORIGIN)?;
        }
        Ok((code, self.objects.split_off(first)))
    }

    /// Closes the open repeat, and opens another.
    pub fn repeat(&mut self, counts: [u32; 2], step: Point) -> Result<()> {
        let closed = self.repeat.replace((counts, step, self.objects.len()));
        let Some(([columns, rows], step, first)) = closed.filter(|closed| closed.2 < self.objects.len()) else {
            return Ok(());
        };
        // Copies on top of each other add nothing.
        let (columns, rows) = (if step.x == 0 { 1 } else { columns }, if step.y == 0 { 1 } else { rows });
        let (last, copies) = (self.objects.len(), u64::from(columns) * u64::from(rows));
        self.spend(weight(&self.objects[first..]).saturating_mul(copies - 1))?;
        for copy in 1..copies as i64 {
            let by = Transform::moving(Point::new(copy / i64::from(rows) * step.x, copy % i64::from(rows) * step.y));
            for number in first..last {
                let Drawn { figure, polarity, label } = &self.objects[number];
                let figure = figure.transformed(&by);
                within_reach(figure.bounds())?;
                self.objects.push(Drawn { figure, polarity: *polarity, label: label.copy(copy as u32) });
            }
        }
        self.repeat = self.repeat.map(|(counts, step, _)| (counts, step, self.objects.len()));
        Ok(())
    }

    pub fn spend(&mut self, weight: u64) -> Result<()> {
        self.allowance.spend(weight)
    }

    pub fn finish(mut self, placement: &Transform) -> Result<Vec<Drawn>> {
        self.repeat([1, 1], Point::ORIGIN)?;
        if let Some((code, _)) = self.blocks.last() {
            return Err(Error::new(format_args!("block D{code} is never closed")));
        }
        if *placement != Transform::IDENTITY {
            self.objects.iter_mut().for_each(|object| object.figure = object.figure.transformed(placement));
        }
        Ok(self.objects)
    }
}

/// A coarse number format leaves an arc's ends at different radii. The centre goes to where it suits both.
fn evened(arc: Arc) -> Arc {
    let along = arc.end - arc.start;
    if (arc.end.distance(arc.center) - arc.radius()).abs() <= UM as f64 || arc.sweep() > 4.0 {
        return arc;
    }
    let skew = (arc.center - arc.start).dot(along) / along.dot(along) - 0.5;
    Arc { center: arc.center - along.scaled(skew), ..arc }
}

fn weight(objects: &[Drawn]) -> u64 {
    objects.iter().map(|object| object.figure.vertex_count() as u64 + OBJECT_WEIGHT).sum()
}

fn within_reach(bounds: Bounds) -> Result<()> {
    if bounds.is_empty() || Bounds::at(Point::ORIGIN).grown(2 * MAX_COORDINATE).encloses(bounds) {
        return Ok(());
    }
    Err(Error::new(format_args!("a block, repeat or scaled aperture reaches {}, far beyond any board", bounds.max)))
}
