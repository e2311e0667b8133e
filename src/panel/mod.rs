//! What the factory makes: finished boards, each placed one or more times. A single board is a panel of one.

pub mod array;
pub mod collisions;
mod demands;
mod drills;
mod export;
pub mod fab_rules;
pub mod overhangs;
mod scores;
mod symbols;

use std::collections::BTreeSet;

pub use demands::Demands;
pub use drills::{DrillFile, Tool, drill_files};
pub use export::{Export, Title};
pub use scores::Scores;
pub use symbols::drill_symbol;

use crate::board::builder::limits::MAX_COPIES;
use crate::board::{Board, BoardId, Function, Hole, HoleKind, NetId, Side, Span, Spec};
use crate::diagnostics::{Error, Result};
use crate::flat::{Feature, Flat, MAX_OVERLAPS};
use crate::geometry::{Bounds, Figure, MAX_COORDINATE, MM, Operation, Region, Transform, combine};

/// The most features and holes in a panel, over all its copies.
pub const MAX_FEATURES: usize = 50_000_000;
const MAX_VERTICES: usize = 100_000_000;

/// A board whose copper is final.
pub struct Finished {
    pub board: Board,
    pub flat: Flat,
}

pub struct Panel {
    boards: Vec<Finished>,
    /// The first is the outermost: the frame, or the single board.
    places: Vec<Place>,
}

struct Place {
    board: BoardId,
    at: Transform,
    prefix: String,
}

/// One copy of a board where it lies in the panel.
#[derive(Clone, Copy)]
pub struct Instance<'a> {
    pub id: BoardId,
    pub board: &'a Board,
    pub flat: &'a Flat,
    /// Mirrored if the copy is turned over.
    pub at: Transform,
    prefix: &'a str,
}

impl Panel {
    /// Follows the repeats from `root`, which is placed by `origin`. `boards` is in the design's order.
    pub fn new(boards: Vec<Finished>, root: BoardId, origin: Transform) -> Result<Self> {
        let (mut places, mut waiting) = (Vec::new(), vec![(root, origin)]);
        while let Some((board, at)) = waiting.pop() {
            let repeats = boards[board.index()].board.repeats.iter().rev();
            waiting.extend(repeats.map(|repeat| (repeat.board, repeat.at.then(&at))));
            places.push(Place { board, at, prefix: String::new() });
            if places.len() + waiting.len() > MAX_COPIES + 1 {
                return Err(Error::new(format_args!("the panel holds more than {MAX_COPIES} boards"))
                    .help("check the repeat counts, also those of nested arrays"));
            }
        }
        let mut panel = Self { boards, places };
        panel.name_copies();
        panel.check_limits()?;
        Ok(panel)
    }

    /// `B1_`, `B2_`, ...: no such prefix begins another, so names of different copies cannot collide.
    fn name_copies(&mut self) {
        let has_names = |place: &Place| {
            let board = &self.boards[place.board.index()].board;
            !board.nets.is_empty() || !board.components.is_empty()
        };
        if self.places.iter().filter(|place| has_names(place)).count() > 1 {
            let first = usize::from(!has_names(&self.places[0]));
            for (place, number) in self.places.iter_mut().filter(|place| has_names(place)).zip(first..) {
                place.prefix = format!("B{number}_");
            }
        }
    }

    fn check_limits(&self) -> Result<()> {
        let size = |copy: Instance<'_>| {
            copy.board.holes.len() + copy.flat.layers.iter().map(|layer| layer.features.len()).sum::<usize>()
        };
        if self.instances().map(size).sum::<usize>() > MAX_FEATURES {
            return Err(
                Error::new(format_args!("the panel has more than {MAX_FEATURES} features")).help("use fewer copies")
            );
        }
        let vertices = |Finished { flat, .. }: &Finished| {
            flat.layers.iter().flat_map(|layer| &layer.features).map(|feature| feature.figure.vertex_count()).sum()
        };
        if self.sum_over_copies(vertices) > MAX_VERTICES {
            return Err(
                Error::new(format_args!("the panel has more than {MAX_VERTICES} vertices")).help("use fewer copies")
            );
        }
        if self.sum_over_copies(|design| design.flat.overlaps) > MAX_OVERLAPS {
            let cause = format!("the piles of features in the panel are beyond the limit of {MAX_OVERLAPS} overlaps");
            return Err(Error::new(cause).help("delete the features that lie on each other, or use fewer copies"));
        }
        let bounds = self.bounds();
        if !bounds.is_empty() && !Bounds::at(Default::default()).grown(MAX_COORDINATE).encloses(bounds) {
            let limit = MAX_COORDINATE / MM;
            return Err(Error::new(format_args!("the design reaches {}, beyond ±{limit} mm", bounds.max))
                .help("check its units and repeat distances"));
        }
        if self.is_array() && self.is_a_pile() {
            return Err(
                Error::new("the boards of the panel lie on top of each other").help("check the repeat distances")
            );
        }
        Ok(())
    }

    /// Measures each design once, and counts it for each of its copies.
    pub fn sum_over_copies(&self, measure: impl Fn(&Finished) -> usize) -> usize {
        let sizes: Vec<usize> = self.boards.iter().map(measure).collect();
        self.places.iter().map(|place| sizes[place.board.index()]).sum()
    }

    /// Checking a pile would take the square of its height.
    fn is_a_pile(&self) -> bool {
        const HEIGHT: f64 = 10.0;
        let area = |bounds: Bounds| bounds.width() as f64 * bounds.height() as f64;
        let measured = |Finished { board, .. }: &Finished| match &board.profile[..] {
            [] => (board.bounds(), area(board.bounds())),
            profile => (board.bounds(), profile.iter().map(Region::area).sum()),
        };
        let sizes: Vec<(Bounds, f64)> = self.boards.iter().map(measured).collect();
        let (mut all, mut covered) = (Bounds::EMPTY, 0.0);
        for copy in self.instances().filter(|copy| copy.board.repeats.is_empty() && sizes[copy.id.index()].1 > 0.0) {
            let (bounds, own) = sizes[copy.id.index()];
            all = all.union(copy.at.around(bounds));
            covered += own;
        }
        covered > HEIGHT * area(all)
    }

    /// Moves everything, as the `origin` setting asks.
    pub fn shift(&mut self, by: &Transform) -> Result<()> {
        if *by == Transform::IDENTITY {
            return Ok(());
        }
        self.places.iter_mut().for_each(|place| place.at = place.at.then(by));
        self.check_limits()
    }

    pub fn instances(&self) -> impl Iterator<Item = Instance<'_>> {
        self.places.iter().map(|place| {
            let Finished { board, flat } = &self.boards[place.board.index()];
            Instance { id: place.board, board, flat, at: place.at, prefix: &place.prefix }
        })
    }

    /// Each board that occurs in the panel, once.
    pub fn designs(&self) -> impl Iterator<Item = (BoardId, &Finished)> {
        let used: BTreeSet<BoardId> = self.places.iter().map(|place| place.board).collect();
        used.into_iter().map(|id| (id, &self.boards[id.index()]))
    }

    /// Every board of the design, by id; also those that the panel does not hold.
    pub fn boards(&self) -> &[Finished] {
        &self.boards
    }

    pub fn boards_mut(&mut self) -> &mut [Finished] {
        &mut self.boards
    }

    pub fn into_boards(self) -> Vec<Finished> {
        self.boards
    }

    pub fn root_id(&self) -> BoardId {
        self.places[0].board
    }

    /// The outermost board, whose stack-up all copies share.
    pub fn root(&self) -> &Board {
        &self.boards[self.places[0].board.index()].board
    }

    /// The board that states the stack-up: a frame often leaves that to the boards in it.
    pub fn stacked(&self) -> &Board {
        let mut boards = self.instances().map(|copy| copy.board);
        boards.find(|board| !board.stackup.strata.is_empty()).unwrap_or(self.root())
    }

    /// The requirements of all its designs, each once.
    pub fn specs(&self) -> Vec<&Spec> {
        let mut seen = foldhash::HashSet::default();
        let all = self.designs().flat_map(|(_, finished)| &finished.board.specs);
        all.filter(|spec| seen.insert((&spec.name, &spec.requirements, &spec.applies_to))).collect()
    }

    pub fn copies_of(&self, board: BoardId) -> usize {
        self.places.iter().filter(|place| place.board == board).count()
    }

    /// The copies that hold no others.
    pub fn board_count(&self) -> usize {
        self.instances().filter(|copy| copy.board.repeats.is_empty()).count()
    }

    /// What is routed: the outermost profile, less the cut-outs of the boards in it. Their edges are not cut, or they
    /// would fall out.
    pub fn outline(&self) -> Vec<Region> {
        let outermost: Vec<Region> = self.instances().take(1).flat_map(|copy| copy.profile()).collect();
        let inner: Vec<Region> = self.instances().skip(1).flat_map(|copy| copy.profile()).collect();
        let cut_outs = inner.iter().flat_map(Region::holes).map(|hole| Figure::Fill(Region::solid(hole.clone())));
        match cut_outs.collect::<Vec<Figure>>() {
            _ if outermost.is_empty() => inner,
            cut_outs if cut_outs.is_empty() => outermost,
            cut_outs => {
                combine(&outermost.into_iter().map(Figure::Fill).collect::<Vec<_>>(), Operation::Difference, &cut_outs)
            }
        }
    }

    pub fn drill_files(&self) -> Vec<DrillFile> {
        drill_files(self.holes(), Span::through(self.copper_count()))
    }

    pub fn is_array(&self) -> bool {
        self.places.len() > 1
    }

    pub fn copper_count(&self) -> u16 {
        self.designs().map(|(_, finished)| finished.board.copper_count()).max().unwrap_or(0)
    }

    pub fn bounds(&self) -> Bounds {
        let boxes: Vec<Bounds> = self.boards.iter().map(|finished| finished.board.bounds()).collect();
        let placed = |copy: Instance<'_>| match boxes[copy.id.index()] {
            bounds if bounds.is_empty() => bounds,
            bounds if copy.board.profile.is_empty() => {
                Bounds::around(bounds.corners().map(|point| copy.at.apply(point)))
            }
            _ => copy.profile().map(|region| region.bounds()).collect(),
        };
        self.instances().map(placed).collect()
    }

    /// The photoplots that the panel needs. A design that lacks all its artwork needs none; otherwise every copper
    /// layer and declared mask is plotted even if empty, since a missing file would mean something else.
    pub fn plots(&self) -> Vec<Function> {
        let (mut plots, mut has_artwork) = (BTreeSet::new(), false);
        for copy in self.instances() {
            for layer in &copy.flat.layers {
                has_artwork |= !layer.features.is_empty();
                let essential = matches!(layer.function, Function::Copper(_) | Function::Mask(_));
                plots.extend((essential || !layer.features.is_empty()).then(|| copy.function(&layer.function)));
            }
        }
        let is_whole = self.has_copper() || self.is_plate();
        plots.into_iter().filter(|plot| is_whole || (has_artwork && !plot.is_copper())).collect()
    }

    /// Its boards need no copper.
    pub fn is_plate(&self) -> bool {
        let mut boards = self.designs().map(|(_, finished)| &finished.board).filter(|board| board.repeats.is_empty());
        boards.all(Board::is_plate)
    }

    pub fn has_copper(&self) -> bool {
        let mut layers = self.designs().flat_map(|(_, finished)| &finished.flat.layers);
        layers.any(|layer| layer.function.is_copper() && !layer.features.is_empty())
    }

    /// Every hole, in panel coordinates and with its span spelled out. Net ids are those of each copy's board.
    pub fn holes(&self) -> impl Iterator<Item = Hole> + '_ {
        let copper_count = self.copper_count();
        self.instances().flat_map(move |copy| copy.board.holes.values().map(move |hole| copy.hole(hole, copper_count)))
    }
}

impl<'a> Instance<'a> {
    pub fn is_flipped(&self) -> bool {
        self.at.is_mirrored()
    }

    /// The copy under the board's own names.
    pub fn unnamed(self) -> Self {
        Self { prefix: "", ..self }
    }

    /// A net name or reference, made unique in the panel.
    pub fn name(&self, name: &str) -> String {
        format!("{}{name}", self.prefix)
    }

    pub fn net_name(&self, net: Option<NetId>) -> Option<String> {
        self.board.net_name(net).map(|name| self.name(name))
    }

    /// From the board's side to the panel's, and back.
    pub fn side(&self, side: Side) -> Side {
        side.flipped_if(self.is_flipped())
    }

    /// From the board's layer to the panel's, and back.
    pub fn function(&self, function: &Function) -> Function {
        if self.is_flipped() { function.flipped(self.board.copper_count()) } else { function.clone() }
    }

    /// What this copy puts on one of the panel's plots, in the board's own coordinates.
    pub fn features(&self, plot: &Function) -> impl Iterator<Item = &'a Feature> + use<'a> {
        self.flat.features(&self.function(plot))
    }

    pub fn profile(&self) -> impl Iterator<Item = Region> + use<'a> {
        let at = self.at;
        self.board.profile.iter().map(move |region| region.transformed(&at))
    }

    pub fn hole(&self, hole: &Hole, copper_count: u16) -> Hole {
        let through = Span::through(copper_count);
        let Span { from, to } = hole.span.unwrap_or(through);
        let opposite = |layer: u16| (through.to + 1).saturating_sub(layer);
        let span = match (self.is_flipped(), hole.kind) {
            (false, _) => Span { from, to },
            (true, HoleKind::BackDrill) => Span { from: opposite(from), to: opposite(to) },
            (true, _) => Span::between(opposite(from), opposite(to)),
        };
        let treatment = if self.is_flipped() { hole.treatment.flipped() } else { hole.treatment };
        Hole { path: hole.path.transformed(&self.at), span: Some(span), treatment, ..*hole }
    }
}
