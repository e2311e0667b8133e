//! A spatial index of numbered boxes.

use static_aabb2d_index::{StaticAABB2DIndex, StaticAABB2DIndexBuilder};

use super::{Bounds, Nm};

/// Most windows are small, and meet few of a node's boxes.
const NODE_SIZE: usize = 8;

pub struct Index {
    tree: StaticAABB2DIndex<Nm>,
    /// In the order of entry.
    numbers: Vec<usize>,
}

impl Index {
    pub fn new(boxes: impl IntoIterator<Item = (Bounds, usize)>) -> Self {
        let (boxes, numbers): (Vec<Bounds>, Vec<usize>) =
            boxes.into_iter().filter(|(bounds, _)| !bounds.is_empty()).unzip();
        let mut builder = StaticAABB2DIndexBuilder::new_with_node_size(boxes.len(), NODE_SIZE);
        for Bounds { min, max } in boxes {
            builder.add(min.x, min.y, max.x, max.y);
        }
        Self { tree: builder.build().expect("as many boxes as announced"), numbers }
    }

    /// Numbers the boxes by their order.
    pub fn of(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        Self::new(boxes.into_iter().zip(0..))
    }

    /// The numbers of the boxes that touch `window`, in no stated order.
    pub fn find(&self, window: Bounds) -> impl Iterator<Item = usize> + '_ {
        let Bounds { min, max } = window;
        let found = (!window.is_empty()).then(|| self.tree.query_iter(min.x, min.y, max.x, max.y));
        found.into_iter().flatten().map(|entry| self.numbers[entry])
    }

    pub fn sorted_in(&self, window: Bounds) -> Vec<usize> {
        let mut found: Vec<usize> = self.find(window).collect();
        found.sort_unstable();
        found
    }

    /// The wanted numbers in any of the windows, each once.
    pub fn sorted_in_any(
        &self,
        windows: impl IntoIterator<Item = Bounds>,
        wanted: impl Fn(usize) -> bool,
    ) -> Vec<usize> {
        let all = windows.into_iter().flat_map(|window| self.find(window));
        let mut found: Vec<usize> = all.filter(|&number| wanted(number)).collect();
        found.sort_unstable();
        found.dedup();
        found
    }
}
