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
        let mut found = Vec::new();
        self.visit(window, &mut |number| found.push(number));
        found.sort_unstable();
        found
    }

    /// The wanted numbers in any of the windows, each once.
    pub fn sorted_in_any(
        &self,
        windows: impl IntoIterator<Item = Bounds>,
        wanted: impl Fn(usize) -> bool,
    ) -> Vec<usize> {
        let mut found = Vec::new();
        for window in windows {
            self.visit(window, &mut |number| {
                if wanted(number) {
                    found.push(number);
                }
            });
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    /// Visits what [`Index::find`] gives, in another order.
    fn visit(&self, window: Bounds, visit: &mut impl FnMut(usize)) {
        if !window.is_empty() && !self.numbers.is_empty() {
            self.descend(self.tree.all_boxes().len() - 1, self.tree.level_bounds().len() - 1, window, visit);
        }
    }

    /// From the node that begins at `first`. Checks spend much of their time here, so unlike the tree's own search
    /// this allocates nothing, and tests a node's boxes without a branch that the processor could mispredict.
    fn descend(&self, first: usize, level: usize, window: Bounds, visit: &mut impl FnMut(usize)) {
        let (Bounds { min, max }, end) = (window, (first + NODE_SIZE).min(self.tree.level_bounds()[level]));
        let mut met = 0_u32;
        for (place, own) in self.tree.all_boxes()[first..end].iter().enumerate() {
            let touches = (own.min_x <= max.x) & (own.min_y <= max.y) & (own.max_x >= min.x) & (own.max_y >= min.y);
            met |= u32::from(touches) << place;
        }
        while met != 0 {
            let entry = self.tree.all_box_indices()[first + met.trailing_zeros() as usize];
            met &= met - 1;
            match level {
                0 => visit(self.numbers[entry]),
                _ => self.descend(entry, level - 1, window, visit),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Point;

    #[test]
    fn a_search_gives_the_boxes_that_touch_at_any_depth_of_the_tree() {
        let square = |number: Nm| Bounds::at(Point::new(number * 37 % 101, number * 53 % 97)).grown(number % 7);
        for count in [0, 1, 8, 9, 64, 65, 600] {
            let index = Index::of((0..count).map(square));
            for window in (0..200).map(square).chain([Bounds::EMPTY]) {
                let mut found: Vec<usize> = index.find(window).collect();
                found.sort_unstable();
                assert_eq!(index.sorted_in(window), found);
            }
        }
    }
}
