//! Artwork packed small for the page; `templates/report/sheet.js` reads it.
//!
//! A sheet is a deflated run of orders. Numbers are variable-length, lengths are micrometres, and each point is
//! given from the one before it.

use std::io::{self, Write};

use base64::Engine;
use flate2::Compression;
use flate2::write::ZlibEncoder;
use foldhash::HashMap;

use crate::geometry::{Arc, Edge, Figure, Nm, Path, Point, Region, Shape, Transform, UM};

enum Order {
    Conductor,
    Width,
    Stroke,
    Fill,
    Shape,
    Flash,
}

#[derive(Default)]
pub struct Sheet {
    bytes: Vec<u8>,
    cursor: Point,
    width: Nm,
    conductor: Option<u32>,
    /// Numbered in the order of their first use, each as it is turned.
    shapes: HashMap<(std::sync::Arc<Shape>, Transform), usize>,
}

pub fn micrometres(length: Nm) -> Nm {
    (length + UM / 2).div_euclid(UM)
}

impl Sheet {
    pub fn of<'a>(figures: impl IntoIterator<Item = &'a Figure>) -> Self {
        let mut sheet = Self::default();
        figures.into_iter().for_each(|figure| sheet.add(figure, None));
        sheet
    }

    pub fn add(&mut self, figure: &Figure, conductor: Option<u32>) {
        if std::mem::replace(&mut self.conductor, conductor) != conductor {
            self.order(Order::Conductor, conductor.map_or(0, |number| number as usize + 1));
        }
        match figure {
            Figure::Flash { shape, at } => self.flash(shape, at),
            Figure::Stroke { path, width } => {
                let width = micrometres(*width).max(1);
                if std::mem::replace(&mut self.width, width) != width {
                    self.order(Order::Width, width as usize);
                }
                self.number(Order::Stroke as u64);
                self.path(path);
            }
            Figure::Fill(region) => self.regions(Order::Fill, std::slice::from_ref(region)),
        }
    }

    /// As text that needs no escaping.
    pub fn pack(&self) -> io::Result<String> {
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(2));
        encoder.write_all(&self.bytes)?;
        Ok(base64::engine::general_purpose::STANDARD.encode(encoder.finish()?))
    }

    fn flash(&mut self, shape: &std::sync::Arc<Shape>, at: &Transform) {
        let (mut turn, next) = (*at, self.shapes.len());
        turn.offset = Point::ORIGIN;
        let number = *self.shapes.entry((shape.clone(), turn)).or_insert(next);
        if number == next {
            self.regions(Order::Shape, &shape.regions(&turn));
        }
        self.order(Order::Flash, number);
        self.move_to(at.offset);
    }

    fn regions(&mut self, order: Order, regions: &[Region]) {
        self.order(order, regions.iter().flat_map(Region::paths).count());
        regions.iter().flat_map(Region::paths).for_each(|path| self.path(path));
    }

    fn path(&mut self, path: &Path) {
        if !path.has_arcs() {
            self.number(2 * (path.points().len() as u64 - 1));
            return path.points().iter().for_each(|&point| self.move_to(point));
        }
        let mut edges = Vec::new();
        for edge in path.edges() {
            match edge {
                Edge::Arc(arc) if bulges(&arc) => edges.extend(arc.halves().map(Edge::Arc)),
                _ => edges.push(Edge::Line(edge.start(), edge.end())),
            }
        }
        self.number(2 * edges.len() as u64 + 1);
        self.move_to(path.start());
        for edge in edges {
            let start = self.cursor;
            self.number(if let Edge::Arc(arc) = edge { 1 + u64::from(arc.clockwise) } else { 0 });
            self.move_to(edge.end());
            if let Edge::Arc(arc) = edge {
                self.step(rounded(arc.center) - start);
            }
        }
    }

    fn move_to(&mut self, point: Point) {
        let from = std::mem::replace(&mut self.cursor, rounded(point));
        self.step(self.cursor - from);
    }

    fn step(&mut self, by: Point) {
        [by.x, by.y].into_iter().for_each(|length| self.number(((length << 1) ^ (length >> 63)) as u64));
    }

    fn order(&mut self, order: Order, argument: usize) {
        self.number(order as u64);
        self.number(argument as u64);
    }

    fn number(&mut self, mut value: u64) {
        while value >= 0x80 {
            self.bytes.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.bytes.push(value as u8);
    }
}

fn rounded(point: Point) -> Point {
    Point::new(micrometres(point.x), micrometres(point.y))
}

/// A flatter arc is a line at this resolution; rounding its ends could make it a full circle.
fn bulges(arc: &Arc) -> bool {
    arc.radius() * (1.0 - libm::cos(arc.sweep() / 2.0)) > UM as f64
}
