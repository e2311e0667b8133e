//! One machine's work on one batch: which parts, in what order, at which points and from which feeders.

use std::rc::Rc;

use super::definition::{Definition, Order};
use super::{Frame, Machine, Stated};
use crate::assembly::{
    Applied, Batch, BomLine, Circuit, Corrections, Corrector, Doubt, Feeder, Kit, Loading, Pickup, Placement, Polarity,
    Slot, ToolkitTable, placing_order,
};
use crate::geometry::{Angle, Nm, Point, Transform};
use crate::text::table;

/// What the user brings to every machine.
#[derive(Clone, Copy)]
pub struct Inputs<'a> {
    pub corrections: &'a Corrections,
    pub toolkit_table: ToolkitTable,
    pub feeders: Option<&'a [Slot]>,
    /// This machine's feeders in an earlier package.
    pub previous: &'a [Slot],
}

/// One part of a program.
#[derive(Clone)]
pub struct Step<'a> {
    pub part: Placement<'a>,
    /// The same on its own board.
    pub own: &'a Placement<'a>,
    pub kit: &'a Kit<'a>,
    /// The package's point that the machine is given, before the correction.
    pub point: Point,
    pub correction: Rc<Applied>,
    pub feeder: Option<Feeder>,
}

impl Step<'_> {
    /// From the supplier's part, about the point that the machine is given, to the package.
    pub fn supplied(&self) -> Transform {
        self.correction.frame(self.point)
    }

    pub fn height(&self) -> Option<Nm> {
        self.feeder.as_ref().and_then(|feeder| feeder.height).or(self.part.height())
    }

    fn in_copy(&self, copy: &Circuit) -> Self {
        Self { part: copy.place(&self.part), ..self.clone() }
    }
}

pub struct Program<'a> {
    pub machine: &'a Machine,
    pub batch: Batch<'a>,
    pub frame: Frame<'a>,
    pub steps: Vec<Step<'a>>,
    /// For a machine whose files name feeders, or when the user's table does.
    pub loading: Option<Loading<'a>>,
    inputs: Inputs<'a>,
}

impl<'a> Program<'a> {
    pub fn new(machine: &'a Machine, batch: Batch<'a>, inputs: Inputs<'a>) -> Self {
        let mut steps = steps(machine, batch, inputs);
        let parts: Vec<Placement<'a>> = steps.iter().map(|step| step.part.clone()).collect();
        let loading = match (inputs.feeders, machine.definition.convention.feeder_slots) {
            (Some(slots), _) => Some(Loading::listed(&parts, slots)),
            (None, count) => count.map(|count| Loading::assigned(&parts, count, inputs.previous)),
        };
        for step in &mut steps {
            step.feeder = loading.as_ref().and_then(|loading| loading.feeder(&step.part)).cloned();
        }
        if machine.definition.order == Order::Travel {
            let mut waiting: Vec<Option<Step<'a>>> = steps.into_iter().map(Some).collect();
            steps = placing_order(&parts).into_iter().filter_map(|index| waiting[index].take()).collect();
        }
        Self { machine, batch, frame: Frame::new(&machine.definition, batch.bounds), steps, loading, inputs }
    }

    /// The lines of the parts that are fitted, or of those that are not.
    pub fn bom(&self, fitted: bool) -> Vec<BomLine<'a>> {
        self.batch.bom(|part| part.component.fitted == fitted && self.machine.buys(part))
    }

    pub fn state(&self, step: &Step<'_>) -> Stated {
        self.frame.state(&step.supplied().then(&step.part.at), step.part.side, self.feeding(step))
    }

    /// Where the package lands when the machine does what its file states.
    pub fn landing(&self, step: &Step<'_>) -> Transform {
        step.supplied().inverse().then(&self.frame.read(self.state(step), self.feeding(step)))
    }

    pub fn corrected(&self) -> impl Iterator<Item = &Step<'a>> {
        self.steps.iter().filter(|step| step.correction.moves())
    }

    /// The polarised parts whose angle is a guess, for a machine that knows families of packages.
    pub fn guesses(&self) -> impl Iterator<Item = (&Step<'a>, Doubt)> {
        self.steps.iter().filter_map(|step| {
            let (doubt, part) = (step.correction.doubt?, &step.part);
            let is_polar = || Polarity::of(part, step.kit.leads(part)) != Polarity::None;
            (part.component.fitted && !self.machine.stock.families.is_empty() && is_polar()).then_some((step, doubt))
        })
    }

    /// Where pin 1 of the assembler's part comes to lie, in the package's frame, if its family is known.
    pub fn supplied_pin_one(&self, step: &Step<'_>) -> Option<Point> {
        let (package, supplied) = (step.part.package, step.supplied());
        let lands = Some(package.land_bounds()).filter(|lands| !lands.is_empty())?;
        Some(supplied.apply(self.machine.stock.pin_one(package)?.on(supplied.inverse().around(lands))))
    }

    /// How a feeder lies matters only to a machine that has feeders, never to an assembler.
    fn feeding(&self, step: &Step<'_>) -> Angle {
        let machine = &self.machine.definition;
        let tape = Angle::from_degrees(machine.tape_angle);
        let (Some(feeder), Some(_)) = (&step.feeder, machine.convention.feeder_slots) else { return tape };
        let bank = machine.second_bank.filter(|bank| bank.feeds(feeder)).map(|bank| Angle::from_degrees(bank.turn));
        let turn = feeder.turn.or(bank).unwrap_or_default();
        if feeder.tray { turn } else { tape + turn }
    }

    /// The program of one board of the batch, with the feeders of the whole.
    pub(super) fn alone<'b>(&'b self, batch: Batch<'b>) -> Program<'b> {
        let mut program = Program::new(self.machine, batch, self.inputs);
        program.loading.clone_from(&self.loading);
        for step in &mut program.steps {
            step.feeder = self.loading.as_ref().and_then(|loading| loading.feeder(&step.part)).cloned();
        }
        program
    }
}

/// Corrections are looked up once for each design, however many copies it has.
fn steps<'a>(machine: &'a Machine, batch: Batch<'a>, inputs: Inputs<'_>) -> Vec<Step<'a>> {
    let corrector = Corrector {
        machine: &table::key(&machine.name),
        users: inputs.corrections,
        stock: &machine.stock,
        fields: machine.plugin_fields(),
        toolkit_table: inputs.toolkit_table,
    };
    let of_kit = |kit: &'a Kit<'a>| -> Vec<Step<'a>> {
        let parts: Vec<&Placement<'a>> = kit.footprints.iter().filter(|part| machine.takes(part)).collect();
        let corrected = corrector.corrections(&parts).into_iter().zip(parts);
        corrected.map(|(correction, own)| step(&machine.definition, kit, own, correction)).collect()
    };
    let kits: Vec<Vec<Step<'a>>> = batch.kits.iter().map(of_kit).collect();
    batch.copies.iter().flat_map(|copy| kits[copy.kit].iter().map(|step| step.in_copy(copy))).collect()
}

fn step<'a>(machine: &Definition, kit: &'a Kit<'a>, own: &'a Placement<'a>, correction: Applied) -> Step<'a> {
    let (point, mut part) = (point(machine, own, &correction), own.clone());
    if correction.changes_side {
        // The package's Y is mirrored about the point, so the part keeps its place and KiCad's angle.
        part.at = Transform::new(Point::new(0, 2 * point.y), Angle::HALF, true).then(&own.at);
        part.side = own.side.opposite();
    }
    Step { part, own, kit, point, correction: Rc::new(correction), feeder: None }
}

fn point(machine: &Definition, part: &Placement<'_>, correction: &Applied) -> Point {
    if let Some(point) = correction.point {
        return point.of(part.package);
    }
    // A table's offsets count from the pickup point, unless the convention names another.
    let is_left_open = !part.is_pickup_chosen && correction.offset == Point::ORIGIN && !part.package.pins.is_empty();
    let default = if is_left_open { machine.default_point } else { None };
    match machine.convention.point.or(default).unwrap_or_default() {
        Pickup::Center => part.pickup,
        other => other.of(part.package),
    }
}
