//! A machine's program as `report.html` shows it: each part where the machine's numbers put it.

use crate::assembly::Doubt;
use crate::geometry::{Bounds, Mm, Nm, Point, UM};
use crate::outputs::machine::{Program, Step};
use crate::report::{Extras, Mark, Overlay, Row, Tab, Table, Target, Tone};

/// Half the width of a diamond that lies on no pad.
const DIAMOND: Nm = 300 * UM;

pub fn add(program: &Program<'_>, extras: &mut Extras) {
    let (guessed, placed) = (guess_marks(program), placement_marks(program));
    if let Some(assembly) = extras.assemblies.first_mut() {
        assembly.show(&guessed);
    }
    extras.tabs.push(Tab::from(guesses(program)).showing(&guessed));
    extras.tabs.push(Tab::from(corrections(program)).showing(&placed));
    extras.overlays.extend([guessed, placed]);
}

fn placement_marks(program: &Program<'_>) -> Overlay {
    let mark = |step: &Step<'_>| {
        let tone = if step.kit.misfits(&step.part) {
            Tone::Bad
        } else if step.correction.moves() {
            Tone::Doubtful
        } else {
            Tone::Plain
        };
        let pin = step.kit.key_land(&step.part).map(|land| land.bounds()).filter(|land| !land.is_empty());
        landed(program, step, pin.map(diamond), tone)
    };
    let key =
        [(Tone::Plain, "as designed; ◇ pin 1"), (Tone::Doubtful, "corrected"), (Tone::Bad, "pin 1 misses its pad")];
    let fitted = program.steps.iter().filter(|step| step.part.component.fitted);
    Overlay::new(&format!("Placement for {}", program.machine.name), &key, fitted.map(mark))
}

/// Where pin 1 will land is known only for a family; which edge of the assembler's part is up, for every part.
fn guess_marks(program: &Program<'_>) -> Overlay {
    let mark = |(step, _)| {
        let pin = program.supplied_pin_one(step).map(|pin| diamond(Bounds::at(pin).grown(DIAMOND)));
        landed(program, step, pin.into_iter().chain([upper_edge(step)]), Tone::Doubtful)
    };
    let name = &program.machine.name;
    let key = format!("guessed angle of {name}'s part: △ its upper edge, ◇ its pin 1");
    Overlay::new(&format!("Guessed angles for {name}"), &[(Tone::Doubtful, &key)], program.guesses().map(mark))
}

/// A triangle on the edge that is up while the assembler's part lies at zero degrees.
fn upper_edge(step: &Step<'_>) -> [Point; 4] {
    let supplied = step.supplied();
    let body = supplied.inverse().around(step.part.body());
    let (middle, size) = (Point::new(body.center().x, body.max.y), DIAMOND.min(body.width() / 3));
    [(-size, 0), (0, 3 * size / 2), (size, 0), (0, 0)].map(|(x, y)| supplied.apply(middle + Point::new(x, y)))
}

/// The body's box, and `signs` that are in the package's frame.
fn landed(program: &Program<'_>, step: &Step<'_>, signs: impl IntoIterator<Item = [Point; 4]>, tone: Tone) -> Mark {
    let (part, at) = (&step.part, program.landing(step));
    let boxes = [part.body().corners()].into_iter().chain(signs).map(|corners| corners.map(|corner| at.apply(corner)));
    let label = format!("{} {}°", part.reference, angle(program, step));
    Mark::boxes(&boxes.collect::<Vec<_>>(), tone).labelled(label).on_side(part.side)
}

fn diamond(within: Bounds) -> [Point; 4] {
    let corners = within.corners();
    [0, 1, 2, 3].map(|index| corners[index].midpoint(corners[(index + 1) % 4]))
}

fn angle(program: &Program<'_>, step: &Step<'_>) -> String {
    (libm::round(program.state(step).angle * 100.0) / 100.0).to_string()
}

fn guesses(program: &Program<'_>) -> Table {
    let row = |(step, doubt): (&Step<'_>, Doubt)| {
        let (part, angle) = (&step.part, angle(program, step));
        let (value, package) = (part.component.part.value.clone(), part.package.name.clone());
        Row::new([part.reference.clone(), angle, doubt.to_string(), package, value, part.side.to_string()])
            .leading_to(Target::part(part))
    };
    let headings = ["Reference", "Angle", "Why it is a guess", "Package", "Value", "Side"];
    Table::new(&format!("Guessed angles for {}", program.machine.name), &headings, program.guesses().map(row))
}

fn corrections(program: &Program<'_>) -> Table {
    let row = |Step { part, correction, .. }: &Step<'_>| {
        let shift = |by: Nm| if by == 0 { String::new() } else { Mm(by).to_string() };
        let (turn, x, y) = (correction.turn.to_string(), shift(correction.offset.x), shift(correction.offset.y));
        let (rule, source) = (correction.rule.clone(), correction.source.clone());
        Row::new([part.reference.clone(), turn, x, y, rule, part.package.name.clone(), source])
            .leading_to(Target::part(part))
    };
    let headings = ["Reference", "Turned by", "X shift mm", "Y shift mm", "Rule", "Package", "Source"];
    Table::new(&format!("Corrections for {}", program.machine.name), &headings, program.corrected().map(row))
}
