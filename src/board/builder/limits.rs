//! The limits that hold for a design of any format. They lie above any real board; `docs/limits.md` states them.

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::board::{Board, Design, Item, MAX_SPRING_OZ, Pad, Padstack};
use crate::diagnostics::{Error, Result};
use crate::geometry::{Bounds, Figure, MAX_COORDINATE, MM, Point, Transform};

/// Boards, panels and coupons that differ from each other.
pub const MAX_BOARDS: usize = 256;
/// The most boards that a panel may hold, nested ones included.
pub const MAX_COPIES: usize = 10_000;
pub const MAX_LAYERS: usize = 1_000;
/// Keeps layer numbers to two digits in every output.
pub const MAX_COPPER_LAYERS: usize = 99;
pub const MAX_DASHES: usize = 100_000;
pub const MAX_HATCH_LINES: usize = 2_000;
const MAX_VERTICES: usize = 40_000_000;
/// A figure takes the memory of about ten vertices.
const FIGURE: usize = 10;
/// The bytes by which texts may be longer than usual, counted each time that they are used.
pub const MAX_LONG_TEXT: usize = 16 << 20;
/// Of all the fields of one part.
const USUAL_PART_TEXT: usize = 10_000;
/// Of a reference, a value, or the name of a package or a net.
const USUAL_NAME: usize = 200;

/// The limit that something passes, worded to follow that thing's name.
#[derive(Clone, Copy, Debug)]
pub enum Excess {
    Boards,
    Layers,
    Dashes,
    HatchLines,
    Vertices,
    Text,
}

impl fmt::Display for Excess {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Boards => write!(f, "is beyond the limit of {MAX_BOARDS} different boards"),
            Self::Layers => write!(f, "is beyond the limit of {MAX_LAYERS} layers"),
            Self::Dashes => write!(f, "would have more than {MAX_DASHES} dashes, the limit"),
            Self::HatchLines => write!(f, "is hatched with more than {MAX_HATCH_LINES} lines one way, the limit"),
            Self::Vertices => write!(f, "takes the design beyond the limit of {MAX_VERTICES} vertices"),
            Self::Text => write!(f, "is beyond the limit of {} MiB of long names and fields", MAX_LONG_TEXT >> 20),
        }
    }
}

/// Counts what references, text, dashes and hatches expand to, so that a small file cannot fill the memory.
#[derive(Default)]
pub struct Budget {
    vertices: AtomicUsize,
    long_text: AtomicUsize,
}

impl Budget {
    /// Counts one reference and its figures.
    pub fn charge<'a>(&self, figures: impl IntoIterator<Item = &'a Figure>) -> Result<(), Excess> {
        self.spend(figures.into_iter().fold(FIGURE, |sum, figure| sum + FIGURE + figure.vertex_count()))
    }

    /// Counts figures that are yet to be made.
    pub fn reserve(&self, figures: usize, vertices_each: usize) -> Result<(), Excess> {
        self.spend(figures.saturating_mul(FIGURE + vertices_each))
    }

    /// Counts the texts of one part, which may be copies of texts that many parts share.
    pub fn charge_part(&self, bytes: usize) -> Result<(), Excess> {
        let long = bytes.saturating_sub(USUAL_PART_TEXT).min(MAX_LONG_TEXT + 1);
        let before = self.long_text.fetch_add(long, Ordering::Relaxed);
        if before.saturating_add(long) > MAX_LONG_TEXT { Err(Excess::Text) } else { Ok(()) }
    }

    fn spend(&self, vertices: usize) -> Result<(), Excess> {
        let before = self.vertices.fetch_add(vertices.min(MAX_VERTICES + 1), Ordering::Relaxed);
        if before.saturating_add(vertices) > MAX_VERTICES { Err(Excess::Vertices) } else { Ok(()) }
    }
}

/// Holds a design that has been read against the limits that the later stages rely on.
pub(super) fn verify(design: &Design) -> Result<()> {
    let budget = Budget::default();
    for board in design.boards.values() {
        if usize::from(board.copper_count()) > MAX_COPPER_LAYERS {
            return Err(Error::new(format_args!("the design has more than {MAX_COPPER_LAYERS} copper layers")));
        }
        verify_pads(board, &budget)?;
        if long_names(board) > MAX_LONG_TEXT {
            return Err(Error::new(format_args!("the design {}", Excess::Text))
                .help("shorten references, values and net names"));
        }
        for layer in board.layers.values().filter(|layer| layer.function.is_fabricated()) {
            for item in &layer.items {
                let Item::Drawing(drawing) = item else { continue };
                in_range(drawing.figure.bounds(), format_args!("a drawing on {}", layer.name))?;
            }
        }
        board.holes.values().try_for_each(|hole| in_range(hole.path.bounds().grown(hole.diameter / 2), "a hole"))?;
        board.profile.iter().try_for_each(|region| in_range(region.bounds(), "the outline"))?;
        board.zones.values().try_for_each(|zone| in_range(zone.bounds(), "a zone"))?;
        board.components.values().try_for_each(|part| in_range(Bounds::at(part.at.offset), &part.reference))?;
        for probe in &board.test.probes {
            if probe.force_oz.is_some_and(|force| !(0.0..=MAX_SPRING_OZ).contains(&force)) {
                return Err(Error::new(format_args!(
                    "the force of the probe at {} is not between 0 and {MAX_SPRING_OZ} oz",
                    probe.at
                )));
            }
        }
    }
    Ok(())
}

/// The bytes beyond the usual in the names that the files repeat for each pad, track and part.
pub fn long_names(board: &Board) -> usize {
    let long = |name: &str| name.len().saturating_sub(USUAL_NAME);
    let of_net = |net| board.net_name(net).map_or(0, long);
    let of_pad =
        |pad: &Pad| of_net(pad.net) + pad.component.map_or(0, |owner| long(&board.components[owner].reference));
    let parts = board.components.values().map(|part| long(&part.part.value) + long(&board.packages[part.package].name));
    let drawings = board.layers.values().flat_map(|layer| layer.drawings()).map(|drawing| of_net(drawing.net));
    board.pads.values().map(of_pad).chain(parts).chain(drawings).sum()
}

/// Pads share their shapes only until copper is joined or measured.
fn verify_pads(board: &Board, budget: &Budget) -> Result<()> {
    let measured = |stack: &Padstack| {
        let lands = || stack.lands.iter().map(|land| land.placed(&Transform::IDENTITY));
        (lands().map(|land| land.bounds()).collect(), lands().map(|land| land.vertex_count()).sum())
    };
    let stacks: Vec<(Bounds, usize)> = board.padstacks.values().map(measured).collect();
    for pad in board.pads.values() {
        let (bounds, vertices) = stacks[pad.stack.index()];
        in_range(if bounds.is_empty() { Bounds::at(pad.at.offset) } else { pad.at.around(bounds) }, "a pad")?;
        budget.spend(vertices).map_err(|excess| Error::new(format_args!("the pad at {} {excess}", pad.at.offset)))?;
    }
    Ok(())
}

fn in_range(bounds: Bounds, what: impl fmt::Display) -> Result<()> {
    let range = Bounds::at(Point::ORIGIN).grown(MAX_COORDINATE);
    if bounds.is_empty() || range.encloses(bounds) {
        return Ok(());
    }
    let (far, limit) = (if range.contains(bounds.max) { bounds.min } else { bounds.max }, MAX_COORDINATE / MM);
    Err(Error::new(format_args!("{what} reaches {far}, beyond the limit of ±{limit} mm"))
        .help("check the design's units, and look for something left far from the board"))
}
