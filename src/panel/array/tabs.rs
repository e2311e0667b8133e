//! Where tabs go: straight across the routed channel, from a board to whatever lies opposite.

use serde::{Deserialize, Serialize};

use super::layout::Layout;
use super::obstacles::Obstacles;
use super::settings::Settings;
use crate::geometry::{Bounds, Fit, Index, MM, Nm, Point, Region, Ring, UM};

/// Between the rays that feel a tab's ground, and between the places that are tried.
const STEP: Nm = 250 * UM;
/// How much further than across the channel a tab may reach.
const OVERREACH: Nm = 4 * MM;
const NARROW_TAB: Nm = 3 * MM;
const LEAST_CLEARANCE: Nm = 250 * UM;

/// The way that a tab leaves its board.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Heading {
    Down,
    Up,
    Left,
    Right,
}

impl Heading {
    const ALL: [Self; 4] = [Self::Down, Self::Up, Self::Left, Self::Right];

    /// A point as (place along the edge, distance outwards), and back again.
    pub fn local(self, Point { x, y }: Point) -> Point {
        match self {
            Self::Up => Point::new(x, y),
            Self::Down => Point::new(x, -y),
            Self::Right => Point::new(y, x),
            Self::Left => Point::new(-y, -x),
        }
    }

    fn local_box(self, bounds: Bounds) -> Bounds {
        Bounds::around([self.local(bounds.min), self.local(bounds.max)])
    }
}

/// One solid piece of the sheet: a board, a rail or the waste between boards.
pub struct Piece {
    pub bounds: Bounds,
    /// The board's place in the layout, if it is one.
    pub cell: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Tab {
    pub heading: Heading,
    /// The piece that it leaves, and the one that it lands on.
    pub pieces: [usize; 2],
    /// Each ray's two ends, from one side of the tab to the other.
    pub rays: Vec<[Point; 2]>,
    /// Narrower or nearer to something than the settings ask.
    pub is_tight: bool,
}

impl Tab {
    pub fn root(&self) -> Point {
        self.rays[self.rays.len() / 2][0]
    }
}

pub struct Planner<'a> {
    pub pieces: Vec<Piece>,
    pub tabs: Vec<Tab>,
    /// Per piece, the numbers of the tabs that hold it.
    pub holding: Vec<Vec<usize>>,
    edges: Vec<(Point, Point, usize)>,
    index: Index,
    layout: &'a Layout,
    /// Per board of the design.
    obstacles: &'a [Obstacles],
    settings: &'a Settings,
    reach: Nm,
}

impl<'a> Planner<'a> {
    /// The pieces are the layout's outlines in order, then the waste.
    pub fn new(
        layout: &'a Layout,
        waste: &[Region],
        obstacles: &'a [Obstacles],
        settings: &'a Settings,
        spacing: Nm,
    ) -> Self {
        let boards = layout
            .cells
            .iter()
            .enumerate()
            .flat_map(|(cell, own)| own.outlines.iter().map(move |outline| (outline, Some(cell))));
        let (mut pieces, mut edges) = (Vec::new(), Vec::new());
        for (region, cell) in boards.chain(waste.iter().map(|region| (region, None))) {
            let sides = |ring: Ring| (0..ring.len()).map(move |index| (ring[index], ring[(index + 1) % ring.len()]));
            edges.extend(region.rings(Fit::FINE).flat_map(sides).map(|(from, to)| (from, to, pieces.len())));
            pieces.push(Piece { bounds: region.bounds(), cell });
        }
        let index = Index::of(edges.iter().map(|&(from, to, _)| Bounds::around([from, to])));
        let holding = vec![Vec::new(); pieces.len()];
        Self {
            pieces,
            tabs: Vec::new(),
            holding,
            edges,
            index,
            layout,
            obstacles,
            settings,
            reach: spacing + OVERREACH,
        }
    }

    pub fn boards(&self) -> impl Iterator<Item = usize> + use<> {
        0..self.pieces.partition_point(|piece| piece.cell.is_some())
    }

    /// Gives each stretch of each edge of the chosen cells a tab, as near to its middle as there is room.
    pub fn spread(&mut self, is_chosen: impl Fn(usize) -> bool) {
        for piece in self.boards().filter(|&piece| self.pieces[piece].cell.is_some_and(&is_chosen)).collect::<Vec<_>>()
        {
            for heading in Heading::ALL {
                let edge = heading.local_box(self.pieces[piece].bounds);
                let count = (edge.width() - 1) / self.settings.tab_pitch.0 + 1;
                for stretch in 0..count {
                    let [from, to] = [stretch, stretch + 1].map(|share| edge.min.x + edge.width() * share / count);
                    self.fill(piece, heading, from, to, self.settings.tab_width.0, self.settings.tab_clearance.0);
                }
            }
        }
    }

    /// Gives edges that have no tab a narrower one, nearer to the parts, on boards that fewer than three hold.
    pub fn squeeze(&mut self) {
        let (width, clearance) = (self.settings.tab_width.0.min(NARROW_TAB), self.settings.tab_clearance.0);
        for clearance in [clearance, clearance / 2, clearance.min(LEAST_CLEARANCE)] {
            for piece in self.boards().filter(|&piece| self.holding[piece].len() < 3).collect::<Vec<_>>() {
                for heading in Heading::ALL {
                    let edge = heading.local_box(self.pieces[piece].bounds);
                    self.fill(piece, heading, edge.min.x, edge.max.x, width, clearance);
                }
            }
        }
    }

    /// A tab of an earlier panel, if its place is still free.
    pub fn keep(&mut self, root: Point, heading: Heading) {
        let (width, clearance) = (self.settings.tab_width.0, self.settings.tab_clearance.0);
        let near = self.index.sorted_in(Bounds::at(root).grown(STEP)).into_iter().map(|edge| self.edges[edge].2);
        let mut boards = near.filter(|&piece| self.pieces[piece].cell.is_some());
        let tab = boards.find_map(|piece| self.feel(piece, heading, heading.local(root).x, width));
        tab.filter(|tab| self.is_clear(tab, clearance)).into_iter().for_each(|tab| self.add(tab));
    }

    /// A tab where the user wants it, unless nothing lies opposite.
    pub fn put(&mut self, cell: usize, at: Point) {
        let first_of = |cell: usize| self.pieces.partition_point(|piece| piece.cell.is_some_and(|own| own < cell));
        let ways = (first_of(cell)..first_of(cell + 1)).flat_map(|piece| Heading::ALL.map(|heading| (piece, heading)));
        let tabs = ways
            .filter_map(|(piece, heading)| self.feel(piece, heading, heading.local(at).x, self.settings.tab_width.0));
        let nearest = tabs
            .filter(|tab| tab.root().distance(at) <= (2 * MM) as f64)
            .min_by_key(|tab| tab.root().distance(at) as Nm);
        if let Some(tab) = nearest {
            let along = tab.heading.local(tab.root()).x;
            let half = self.settings.tab_width.0 + self.settings.cutter.0;
            if !self.has_tab(tab.pieces[0], tab.heading, along - half, along + half) {
                self.add(Tab { is_tight: !self.is_clear(&tab, self.settings.tab_clearance.0), ..tab });
            }
        }
    }

    fn fill(&mut self, piece: usize, heading: Heading, from: Nm, to: Nm, width: Nm, clearance: Nm) {
        if self.has_tab(piece, heading, from, to) {
            return;
        }
        let steps = (0..=(to - from - width).div_euclid(2 * STEP)).flat_map(|step| [step, -step]).skip(1);
        // The cutter must pass between two tabs.
        let apart = width + 2 * self.settings.cutter.0;
        let places = steps
            .map(|step| from.midpoint(to) + step * STEP)
            .filter(|at| !self.has_tab(piece, heading, at - apart, at + apart));
        let found = places
            .filter_map(|along| self.feel(piece, heading, along, width))
            .find(|tab| self.is_clear(tab, clearance));
        let is_tight = clearance < self.settings.tab_clearance.0 || width < self.settings.tab_width.0;
        found.into_iter().for_each(|tab| self.add(Tab { is_tight, ..tab }));
    }

    /// Whether a tab leaves or meets one edge of a piece between two places along it.
    fn has_tab(&self, piece: usize, heading: Heading, from: Nm, to: Nm) -> bool {
        self.holding[piece].iter().map(|&tab| &self.tabs[tab]).any(|tab| {
            let [own, other] = tab.rays[tab.rays.len() / 2].map(|end| heading.local(end));
            let outwards = if tab.pieces[0] == piece { other.y - own.y } else { own.y - other.y };
            outwards > 0 && own.x == other.x && (from..=to).contains(&own.x)
        })
    }

    fn add(&mut self, tab: Tab) {
        tab.pieces.iter().for_each(|&piece| self.holding[piece].push(self.tabs.len()));
        self.tabs.push(tab);
    }

    /// The tab at one place, if the edge there is even and one piece lies opposite all of it.
    fn feel(&self, piece: usize, heading: Heading, along: Nm, width: Nm) -> Option<Tab> {
        let count = 2 * (width / (2 * STEP)).max(1);
        let (mut rays, mut opposite): (Vec<[Point; 2]>, _) = (Vec::new(), None);
        for ray in 0..=count {
            let (ends, other) = self.cast(piece, heading, along - width / 2 + width * ray / count)?;
            let is_even =
                |last: &[Point; 2]| (0..2).all(|end| last[end].distance(ends[end]) <= (2 * width / count) as f64);
            if *opposite.get_or_insert(other) != other || !rays.last().is_none_or(is_even) {
                return None;
            }
            rays.push(ends);
        }
        Some(Tab { heading, pieces: [piece, opposite?], rays, is_tight: false })
    }

    /// Where a ray outwards leaves a piece for good, and where it meets the next.
    fn cast(&self, piece: usize, heading: Heading, along: Nm) -> Option<([Point; 2], usize)> {
        let edge = heading.local_box(self.pieces[piece].bounds);
        let ray =
            Bounds::around([edge.min.y, edge.max.y + self.reach].map(|out| heading.local(Point::new(along, out))));
        let crossing = |number: usize| {
            let (from, to, owner) = self.edges[number];
            let (from, to) = (heading.local(from), heading.local(to));
            let share = (along - from.x) as f64 / (to.x - from.x) as f64;
            ((from.x <= along) != (to.x <= along)).then(|| ((from + (to - from).scaled(share)).y, owner))
        };
        let crossings: Vec<(Nm, usize)> = self.index.find(ray).filter_map(crossing).collect();
        let (leaves, _) = *crossings.iter().filter(|(_, owner)| *owner == piece).max()?;
        let (meets, other) = *crossings.iter().filter(|(out, _)| *out > leaves).min()?;
        (meets - leaves <= self.reach)
            .then(|| ([leaves, meets].map(|out| heading.local(Point::new(along, out))), other))
    }

    fn is_clear(&self, tab: &Tab, clearance: Nm) -> bool {
        (0..2).all(|end| {
            let Some(cell) = self.pieces[tab.pieces[end]].cell else { return true };
            let repeat = self.layout.cells[cell].repeat;
            let (back, obstacles) = (repeat.at.inverse(), &self.obstacles[repeat.board.index()]);
            tab.rays
                .iter()
                .all(|ray| obstacles.are_clear_of(back.apply(ray[end]), clearance + self.settings.bite_inset.0))
        })
    }
}
