//! Recognises the repeated boards of a panel, so that parts, nets and probes are counted for one board.

mod extract;
mod pieces;

use std::collections::{BTreeMap, BTreeSet};

use self::extract::{Share, extract};
use crate::board::{
    Board, BoardId, Component, Drawing, Hole, Item, Pad, PadRole, PanelReferences, Repeat, copy_prefix,
};
use crate::geometry::{Angle, Bounds, Figure, Index, Locator, Nm, Path, Point, Polygon, Region, Transform, UM};

/// Each copy of a flattened panel is rounded in its own way.
const SAME: Nm = 6 * UM;
/// With fewer pads, equal pieces are rails or coupons.
const FEWEST_PADS: usize = 4;

/// Equal pieces of a panel.
pub struct Copies {
    outlines: Vec<Polygon>,
    /// From the first to each.
    places: Vec<Transform>,
    locator: Locator,
}

impl Copies {
    /// Of the pieces that the panel breaks into, the most that have the same pads.
    pub fn find(board: &Board) -> Option<Self> {
        let pieces = pieces::of(board);
        let locator = Locator::of_rings(pieces.iter().map(|piece| &piece.rings()[0]).enumerate());
        let mut pads: Vec<Vec<&Pad>> = vec![Vec::new(); pieces.len()];
        for pad in board.pads.values() {
            if let Some(piece) = locator.piece_at(pad.at.offset) {
                pads[piece].push(pad);
            }
        }
        let mut alike: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (piece, own) in pads.iter().enumerate().filter(|(_, own)| own.len() >= FEWEST_PADS) {
            alike.entry(own.len()).or_default().push(piece);
        }
        let (_, mut group) =
            alike.into_iter().filter(|(_, group)| group.len() > 1).max_by_key(|(count, group)| count * group.len())?;
        // From the upper left, in rows.
        group.sort_by_key(|&piece| {
            (-pieces[piece].bounds().center().y / (5_000 * UM), pieces[piece].bounds().center().x)
        });
        let placed = group
            .iter()
            .filter_map(|&piece| Some((pieces[piece].clone(), place(board, &pads[group[0]], &pads[piece])?)));
        let (outlines, places): (Vec<Polygon>, Vec<Transform>) = placed.unzip();
        let locator = Locator::of_rings(outlines.iter().map(|piece| &piece.rings()[0]).enumerate());
        let copies = Self { outlines, places, locator };
        (copies.places.len() > 1 && !copies.are_wired_together(board)).then_some(copies)
    }

    /// Then they are the channels of one board, which may be broken off.
    fn are_wired_together(&self, board: &Board) -> bool {
        let mut homes = vec![None; board.nets.len()];
        board.pads.values().any(|pad| match (pad.net, self.copy_at(pad.at.offset)) {
            (Some(net), Some(copy)) => *homes[net.index()].get_or_insert(copy) != copy && is_one_conductor(board, pad),
            _ => false,
        })
    }

    fn copy_at(&self, point: Point) -> Option<usize> {
        self.locator.piece_at(point)
    }

    /// How many copies hold parts.
    pub fn with_parts(&self, board: &Board) -> usize {
        let pins = board.pads.values().filter(|pad| pad.component.is_some());
        pins.filter_map(|pad| self.copy_at(pad.at.offset)).collect::<BTreeSet<_>>().len()
    }

    /// The copy of which the files say most: a netlist or a placement may be for one board only.
    pub fn best_known(&self, board: &Board, is_named: impl Fn(usize) -> bool) -> usize {
        let mut known = vec![0usize; self.places.len()];
        for (number, pad) in board.pads.values().enumerate() {
            if let Some(copy) = self.copy_at(pad.at.offset) {
                known[copy] += usize::from(pad.component.is_some()) + usize::from(is_named(number));
            }
        }
        (0..known.len()).rev().max_by_key(|&copy| known[copy]).unwrap_or(0)
    }

    /// The frame, which must be the design's first board, and its second as copy `first` has it, with the numbers that its pads have in the panel. Whatever is
    /// not alike in all copies stays on the frame, so the artwork is unchanged.
    pub fn split(&self, panel: &Board, first: usize) -> (Board, Board, Vec<usize>) {
        let back = self.places[first].inverse();
        let places: Vec<Transform> = self.places.iter().map(|place| back.then(place)).collect();
        let sorter = Sorter { copies: self, first, places: &places };
        let pads: Vec<Mark> = panel.pads.values().map(|pad| Mark::of_pad(panel, pad)).collect();
        let holes: Vec<Mark> = panel.holes.values().map(Mark::of_hole).collect();
        let home = |part: &Component| match self.copy_at(part.at.offset) {
            Some(copy) if copy == first => Home::Board,
            Some(_) => Home::Repeated,
            None => Home::Frame,
        };
        let parts = panel.components.values().map(home).collect();
        let mut share = Share { pads: sorter.sort(&pads), holes: sorter.sort(&holes), parts, drawings: Vec::new() };
        for layer in panel.layers.values() {
            let marks = layer
                .items
                .iter()
                .filter_map(|item| if let Item::Drawing(own) = item { Some(Mark::of_drawing(own)) } else { None });
            share.drawings.push(sorter.sort(&marks.collect::<Vec<_>>()));
        }
        let ((mut frame, _), (mut board, numbers)) =
            (extract(panel, &share, Home::Frame), extract(panel, &share, Home::Board));
        frame.repeats = places.into_iter().map(|at| Repeat { board: BoardId::new(1), at }).collect();
        board.profile = vec![Region::solid(Region::from(self.outlines[first].clone()).outer().clone())];
        board.files.clear();
        frame.own_bom = None;
        drop_prefix(&mut board, panel);
        (frame, board, numbers)
    }
}

/// Each copy will be given a prefix of its own.
fn drop_prefix(board: &mut Board, panel: &Board) {
    let references = board.components.values().map(|part| &part.reference);
    let prefixes: BTreeSet<&str> =
        references.chain(board.nets.values().map(|net| &net.name)).map(|name| copy_prefix(name)).collect();
    let [prefix] = prefixes.into_iter().filter(|prefix| !prefix.is_empty()).collect::<Vec<_>>()[..] else { return };
    let prefix = prefix.to_owned();
    let references = board.components.values_mut().map(|part| &mut part.reference);
    for name in references.chain(board.nets.values_mut().map(|net| &mut net.name)) {
        name.drain(..copy_prefix(name).len());
    }
    if let Some(bom) = &mut board.own_bom {
        bom.panel = Some(PanelReferences {
            all: panel.components.values().map(|part| part.reference.clone()).collect(),
            prefix,
        });
    }
}

/// A netlist may give the nets of all copies the same names, but numbered nets are what the copper joins.
fn is_one_conductor(board: &Board, pad: &Pad) -> bool {
    board.nets_are_traced || board.net_name(pad.net).is_some_and(crate::board::Net::is_traced)
}

/// The quarter turn and the shift that carry one piece's pads onto the other's.
fn place(board: &Board, from: &[&Pad], to: &[&Pad]) -> Option<Transform> {
    let marks = |pads: &[&Pad]| pads.iter().map(|pad| Mark::of_pad(board, pad)).collect::<Vec<_>>();
    let (from, to) = (marks(from), marks(to));
    let middle = |marks: &[Mark]| Bounds::around(marks.iter().map(|mark| mark.at)).center();
    let index = Index::of(to.iter().map(|mark| Bounds::at(mark.at)));
    let turns = [Angle::ZERO, Angle::HALF, Angle::QUARTER, -Angle::QUARTER].into_iter();
    let mut places =
        turns.map(|angle| Transform::new(middle(&to) - Transform::turning(angle).apply(middle(&from)), angle, false));
    places.find(|place| from.iter().all(|mark| mark.twin(place, &to, &index, |_| true).is_some()))
}

/// Where a thing of the panel goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Home {
    Frame,
    Board,
    /// It is a copy of a thing of the board.
    Repeated,
}

/// Enough of a thing to know its copies by.
struct Mark {
    at: Point,
    bounds: Bounds,
    /// What no turn or shift changes.
    traits: [Nm; 3],
}

impl Mark {
    fn of_pad(board: &Board, pad: &Pad) -> Self {
        let lands = &board.padstacks[pad.stack].lands;
        let bounds: Bounds =
            lands.iter().map(|land| land.placed(&pad.at).bounds()).chain([Bounds::at(pad.at.offset)]).collect();
        let layers: usize = lands.iter().map(|land| (land.layer.index() + 1).pow(2)).sum();
        let hole = pad.hole.map_or(0, |hole| board.holes[hole].diameter);
        Self {
            at: pad.at.offset,
            bounds,
            traits: [hole, layers as Nm * 2 * SAME, Nm::from(pad.role == PadRole::Washer) * 2 * SAME],
        }
    }

    fn of_hole(hole: &Hole) -> Self {
        let span = hole.span.map_or(0, |span| Nm::from(span.from) * 256 + Nm::from(span.to));
        let traits = [hole.diameter, span * 2 * SAME, Nm::from(hole.kind.is_plated()) * 2 * SAME];
        Self { at: hole.center(), bounds: hole.path.bounds(), traits }
    }

    /// A pour that is cut in one copy has other vertices, and so another length of its edge.
    fn of_drawing(drawing: &Drawing) -> Self {
        let (bounds, count) = (drawing.figure.bounds(), drawing.figure.vertex_count() as Nm * 2 * SAME);
        let length = |paths: &mut dyn Iterator<Item = &Path>| {
            let (edges, total) = paths
                .flat_map(|path| path.edges())
                .fold((1, 0.0), |(count, sum), edge| (count + 1, sum + edge.length()));
            (total / f64::from(edges).sqrt()) as Nm
        };
        let traits = match &drawing.figure {
            Figure::Stroke { path, width } => [*width, count, length(&mut [path].into_iter())],
            Figure::Fill(region) => [-2 * SAME, count, length(&mut region.paths())],
            Figure::Flash { .. } => [-4 * SAME, count, 0],
        };
        // The two diagonals of a box have the same bounds, and differ in where they start.
        let at = if let Figure::Stroke { path, .. } = &drawing.figure { path.start() } else { bounds.center() };
        Self { at, bounds, traits }
    }

    fn twin(&self, place: &Transform, all: &[Self], index: &Index, is_free: impl Fn(usize) -> bool) -> Option<usize> {
        let bounds = place.around(self.bounds);
        let is_twin = |other: &Self| {
            self.traits.iter().zip(other.traits).all(|(own, other)| (own - other).abs() <= SAME)
                && bounds.grown(SAME).encloses(other.bounds)
                && other.bounds.grown(SAME).encloses(bounds)
        };
        index
            .find(Bounds::at(place.apply(self.at)).grown(SAME))
            .filter(|&other| is_free(other) && is_twin(&all[other]))
            .min()
    }
}

struct Sorter<'a> {
    copies: &'a Copies,
    first: usize,
    /// From that copy to each.
    places: &'a [Transform],
}

impl Sorter<'_> {
    fn sort(&self, marks: &[Mark]) -> Vec<Home> {
        let index = Index::of(marks.iter().map(|mark| Bounds::at(mark.at)));
        let mut homes = vec![Home::Frame; marks.len()];
        for (number, mark) in marks.iter().enumerate() {
            let is_inside =
                [mark.at, mark.bounds.center()].into_iter().any(|point| self.copies.copy_at(point) == Some(self.first));
            if homes[number] != Home::Frame || !is_inside {
                continue;
            }
            let others = self.places.iter().enumerate().filter(|(copy, _)| *copy != self.first);
            let is_free = |other: usize| other != number && homes[other] == Home::Frame;
            let twins: Option<Vec<usize>> = others.map(|(_, place)| mark.twin(place, marks, &index, is_free)).collect();
            if let Some(twins) = twins {
                twins.into_iter().for_each(|twin| homes[twin] = Home::Repeated);
                homes[number] = Home::Board;
            }
        }
        homes
    }
}
