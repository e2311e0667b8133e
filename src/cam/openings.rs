//! The openings of a mask or a paste. Each is the objects that touch each other, since some tools paint them.

use super::Plot;
use crate::board::Function;
use crate::geometry::{Body, Bounds, Point, Sheet, grouped};

pub struct Openings {
    /// Its place among the set's plots.
    pub plot: usize,
    pub sheet: Sheet,
    pub of_object: Vec<usize>,
    pub members: Vec<Vec<usize>>,
    pub bounds: Vec<Bounds>,
}

impl Openings {
    pub fn of(plots: &[Plot], function: &Function) -> Option<Self> {
        let plot = plots.iter().position(|plot| plot.function == *function)?;
        let objects = &plots[plot].objects;
        let sheet = Sheet::new(objects.iter().map(|object| &object.figure));
        let (of_object, count) =
            grouped(objects.len(), sheet.contacts(0.0).into_iter().map(|(one, other, _)| (one, other)));
        let (mut members, mut bounds) = (vec![Vec::new(); count], vec![Bounds::EMPTY; count]);
        for (number, &opening) in of_object.iter().enumerate() {
            members[opening].push(number);
            bounds[opening] = bounds[opening].union(objects[number].figure.bounds());
        }
        Some(Self { plot, sheet, of_object, members, bounds })
    }

    pub fn at(&self, point: Point) -> Option<usize> {
        self.sheet.around(&Body::point(point), 0.0, |_| true).first().map(|&(number, _)| self.of_object[number])
    }
}
