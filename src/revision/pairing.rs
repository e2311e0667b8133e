//! Which thing of the old design is which thing of the new.

use super::TOLERANCE;
use crate::geometry::{Bounds, Index, Point};

/// A one-to-one matching between two numbered lists, built up rule by rule.
pub struct Pairs {
    forward: Vec<Option<usize>>,
    backward: Vec<Option<usize>>,
}

impl Pairs {
    pub fn new(old_count: usize, new_count: usize) -> Self {
        Self { forward: vec![None; old_count], backward: vec![None; new_count] }
    }

    /// Does nothing if either is taken.
    pub fn join(&mut self, old: usize, new: usize) {
        if self.forward[old].is_none() && self.backward[new].is_none() {
            (self.forward[old], self.backward[new]) = (Some(new), Some(old));
        }
    }

    /// Joins what lies at the same place and is `alike`.
    pub fn join_in_place(&mut self, old: &[Point], new: &Places, alike: impl Fn(usize, usize) -> bool) {
        for before in self.removed() {
            let fits = |&after: &usize| self.backward[after].is_none() && alike(before, after);
            if let Some(after) = new.at(old[before]).filter(fits).min() {
                self.join(before, after);
            }
        }
    }

    pub fn successor(&self, old: usize) -> Option<usize> {
        self.forward[old]
    }

    pub fn kept(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.forward.iter().enumerate().filter_map(|(old, new)| Some((old, (*new)?)))
    }

    pub fn removed(&self) -> Vec<usize> {
        free(&self.forward)
    }

    pub fn added(&self) -> Vec<usize> {
        free(&self.backward)
    }
}

fn free(partners: &[Option<usize>]) -> Vec<usize> {
    (0..partners.len()).filter(|&index| partners[index].is_none()).collect()
}

/// Numbered points, found again within the tolerance.
pub struct Places(Index);

impl Places {
    pub fn new(points: impl IntoIterator<Item = Point>) -> Self {
        Self(Index::of(points.into_iter().map(Bounds::at)))
    }

    pub fn at(&self, point: Point) -> impl Iterator<Item = usize> + '_ {
        self.0.find(Bounds::at(point).grown(TOLERANCE))
    }
}

pub fn coincide(one: Point, other: Point) -> bool {
    Bounds::at(one).grown(TOLERANCE).contains(other)
}
