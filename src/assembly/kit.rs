//! All that assembly needs to know of one board, and a batch of such boards as they lie in a panel.

use super::fiducials::fiducials;
use super::leads::leads;
use super::placement::footprints;
use super::supplier::takes_no_part;
use super::{Corrections, Fiducial, Lead, Pickup, Placement};
use crate::board::{Board, Component, Presence};
use crate::diagnostics::{Diagnostic, Warnings, some_of};
use crate::geometry::{Bounds, Figure, Nm, Point, Transform, UM};

const MAX_MISFIT: Nm = 100 * UM;

#[derive(Clone)]
pub struct Kit<'a> {
    pub board: &'a Board,
    /// Every component, fitted or not, in the order of their references.
    pub footprints: Vec<Placement<'a>>,
    pub fiducials: Vec<Fiducial>,
    leads: Vec<Vec<Lead<'a>>>,
}

impl<'a> Kit<'a> {
    pub fn new(board: &'a Board, pickup: Pickup, corrections: &Corrections, warnings: &mut Warnings) -> Self {
        let mut footprints = footprints(board);
        for part in &mut footprints {
            match corrections.pickup(part) {
                Some(chosen) => part.pickup = chosen.of(part.package),
                None if pickup != Pickup::Center => {
                    let stated = if part.package.is_pickup_customary { None } else { part.package.pickup };
                    part.pickup = stated.unwrap_or(pickup.of(part.package));
                }
                None => continue,
            }
            part.is_pickup_chosen = true;
        }
        let kit = Self { board, fiducials: fiducials(board, &footprints), footprints, leads: leads(board) };
        kit.warn_of_doubts(warnings);
        kit
    }

    fn warn_of_doubts(&self, warnings: &mut Warnings) {
        let placed: Vec<&Placement<'a>> = self.placed().collect();
        // Nobody goes by the name of a mounting hole, but a tester does by that of a test pad.
        let is_anonymous = |part: &Component| takes_no_part(part) && part.when_fitted != Presence::TestPoint;
        let parts: Vec<_> =
            placed.iter().filter(|part| !self.is_picture(part) && !is_anonymous(part.component)).collect();
        for same in parts.chunk_by(|a, b| a.reference == b.reference).filter(|same| same.len() > 1) {
            let (name, places) = (&same[0].reference, some_of(same.iter().map(|part| self.board.shown(part.anchor()))));
            let message = format!("{} parts are called \"{name}\"; all are placed: {places}", same.len());
            warnings.push(Diagnostic::warning("duplicate-reference", message).of_parts([name]));
        }
        let misfits: Vec<_> = placed.iter().filter(|part| self.misfits(part)).map(|part| &part.reference).collect();
        if !misfits.is_empty() {
            let message = "the design's own placement does not put pin 1 on pad 1; check the position and angle of";
            warnings.push(
                Diagnostic::warning("pin-one", format_args!("{message} {}", some_of(&misfits))).of_parts(misfits),
            );
        }
    }

    /// A logo or the like: nothing to solder and nothing to buy, in a design that shows its pads.
    fn is_picture(&self, part: &Placement<'_>) -> bool {
        let has_pins = !self.leads(part).is_empty() || !part.package.pins.is_empty();
        !has_pins && part.component.part.mpn.is_empty() && !self.board.pads.is_empty()
    }

    /// What the placement file lists.
    pub fn placed(&self) -> impl Iterator<Item = &Placement<'a>> {
        self.footprints.iter().filter(|part| part.component.fitted && part.component.in_placement)
    }

    /// In the board's own coordinates.
    pub fn leads(&self, part: &Placement<'_>) -> &[Lead<'a>] {
        &self.leads[part.id.index()]
    }

    /// The land of the package's pin 1, in the package's frame.
    pub fn key_land(&self, part: &Placement<'a>) -> Option<&'a Figure> {
        let key = Lead::key(self.leads(part))?;
        let (lands, pad) = (part.package.pins.iter().filter(|pin| pin.name == key.pin), self.key_pad(part)?);
        lands.map(|pin| &pin.land).max_by(|a, b| a.depth(pad).total_cmp(&b.depth(pad)))
    }

    /// The package, placed as the design says, does not put pin 1 on its pad.
    pub fn misfits(&self, part: &Placement<'a>) -> bool {
        let is_off = |(land, pad): (&Figure, Point)| !land.bounds().grown(MAX_MISFIT).contains(pad);
        self.key_land(part).zip(self.key_pad(part)).is_some_and(is_off)
    }

    /// The board's pad 1, in the package's frame.
    fn key_pad(&self, part: &Placement<'_>) -> Option<Point> {
        Lead::key(self.leads(part)).map(|key| part.component.at.inverse().apply(key.at))
    }
}

/// One copy of a board, where it lies in the batch.
#[derive(Clone, Debug)]
pub struct Circuit {
    pub kit: usize,
    pub at: Transform,
    /// Makes the kit's names unique in the batch.
    pub prefix: String,
}

impl Circuit {
    pub fn name(&self, name: &str) -> String {
        format!("{}{name}", self.prefix)
    }

    pub fn place<'a>(&self, part: &Placement<'a>) -> Placement<'a> {
        part.moved(&self.at, self.name(&part.reference))
    }

    pub fn fiducials(&self, kit: &Kit<'_>) -> impl Iterator<Item = Fiducial> {
        let name = |mark: &Fiducial| if mark.reference.is_empty() { String::new() } else { self.name(&mark.reference) };
        kit.fiducials.iter().map(move |mark| mark.moved(&self.at, name(mark)))
    }
}

/// What goes through the line in one piece.
#[derive(Clone, Copy)]
pub struct Batch<'a> {
    pub kits: &'a [Kit<'a>],
    pub copies: &'a [Circuit],
    pub bounds: Bounds,
}

impl<'a> Batch<'a> {
    pub fn boards(self) -> impl Iterator<Item = (&'a Circuit, &'a Kit<'a>)> {
        self.copies.iter().map(move |copy| (copy, &self.kits[copy.kit]))
    }

    pub fn designs(self) -> Vec<&'a Board> {
        self.kits.iter().map(|kit| kit.board).collect()
    }

    /// Every fitted part, in the batch's coordinates.
    pub fn placed(self) -> impl Iterator<Item = Placement<'a>> {
        self.boards().flat_map(|(copy, kit)| kit.placed().map(|part| copy.place(part)))
    }
}
