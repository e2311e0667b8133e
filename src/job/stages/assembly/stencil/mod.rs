//! The stencil's files.

mod changes;
mod first_copy;
mod release;
mod steps;

use self::changes::Mark;
use self::first_copy::FirstCopy;
use crate::assembly::{Batch, Cut, Fiducial, Foil, Placement, Stencil, StencilFiducials, lacks_paste};
use crate::board::soldering::LandPattern;
use crate::board::{FiducialScope, Function, HoleKind, Side};
use crate::diagnostics::{Result, Warnings, counted};
use crate::geometry::{Figure, MM, Mm, Nm, Point, Shape, Transform};
use crate::job::{Context, Job, Output};
use crate::outputs::gerber::{Attributes, Header, Writer, file_function};

/// Smaller holes in a frame are mouse bites.
const LEAST_TOOLING_HOLE: Nm = MM;

/// `patterns` and the result are by design.
pub fn write(
    job: &Job,
    batch: Batch<'_>,
    patterns: &[Vec<LandPattern<'_>>],
    context: &Context,
    output: &mut Output,
) -> Result<Vec<[Cut; 2]>> {
    let (settings, foil) = (&context.settings.stencil, Foil::new(&context.settings.stencil)?);
    if let Some(selector) = foil.idle_rules(&batch.designs()) {
        output.warnings.add("unused-setting", format_args!("[[stencil.rules]]: no part has {selector}"));
    }
    let mut cuts = Vec::new();
    for (((_, design), kit), patterns) in job.panel.designs().zip(batch.kits).zip(patterns) {
        let sides = foil.cut(&design.board, &design.flat, patterns, &mut output.warnings);
        if lacks_paste(&design.flat) && kit.placed().any(Placement::comes_from_feeder) {
            warn_of_no_paste(&sides, &mut output.warnings);
        }
        cuts.push(sides);
    }
    let mut marks = Vec::new();
    for side in Side::BOTH {
        marks.extend(write_side(job, batch, &cuts, side, settings, output));
    }
    let designs = FirstCopy::all(batch, &cuts);
    changes::tell(&designs, &mut output.warnings);
    let changes = changes::write(&designs, &marks, settings.thickness.0, output);
    let thickest = release::check(&designs, settings, output);
    if designs.iter().any(|own| !own.cut.openings.is_empty() || !own.cut.changes.is_empty()) {
        let count = counted(designs.iter().map(|own| own.copies * own.cut.openings.len()).sum(), "opening");
        let foil = thickest.map_or(String::new(), |foil| format!(", for a foil of up to {:.3} mm", Mm(foil)));
        output.summary.push(("stencil", format!("{count}{foil}; {changes}")));
    }
    Ok(cuts)
}

fn warn_of_no_paste(sides: &[Cut; 2], warnings: &mut Warnings) {
    let outcome = match sides.iter().map(|cut| cut.openings.len()).sum() {
        0 => "there is no stencil".to_owned(),
        count => {
            format!("the stencil gets {} from their pads; see assembly/stencil-changes.csv", counted(count, "opening"))
        }
    };
    warnings.add("no-paste", format_args!("the design has surface-mounted parts but no paste, so {outcome}"));
}

/// Returns what is cut besides the openings for paste.
fn write_side(
    job: &Job,
    batch: Batch<'_>,
    cuts: &[[Cut; 2]],
    side: Side,
    stencil: &Stencil,
    output: &mut Output,
) -> Vec<Mark> {
    let openings = batch.copies.iter().flat_map(|copy| {
        let own = &cuts[copy.kit][side.flipped_if(copy.at.is_mirrored()) as usize];
        own.openings.iter().map(|opening| opening.figure.transformed(&copy.at))
    });
    let (mut openings, mut marks): (Vec<Figure>, _) = (openings.collect(), Vec::new());
    if openings.is_empty() {
        return marks;
    }
    let (name, fiducials) = (format!("assembly/{}-stencil-{side}", job.stem), fiducials(batch, side));
    match stencil.fiducials {
        StencilFiducials::None => {}
        _ if fiducials.is_empty() => {
            output.warnings.note("no-fiducials", format_args!("the {side} has no fiducials for the stencil"))
        }
        StencilFiducials::Cut => {
            marks.extend(fiducials.into_iter().map(|figure| Mark { name: "fiducial", side, figure }))
        }
        StencilFiducials::HalfEtched => {
            plot(job, format!("{name}-half-etch.gbr"), "Other,HalfEtchedFiducials", fiducials, output)
        }
    }
    if stencil.tooling_holes {
        marks.extend(tooling_holes(batch).map(|figure| Mark { name: "tooling hole", side, figure }));
    }
    for (foil, areas) in steps::areas(batch, cuts, side, stencil.thickness.0, &mut output.warnings) {
        let way = if foil > stencil.thickness.0 { "up" } else { "down" };
        let path = format!("{name}-step-{way}-to-{}mm.gbr", Mm(foil));
        plot(job, path, &format!("Other,StencilStep{}mm", Mm(foil)), areas, output);
    }
    openings.extend(marks.iter().map(|mark| mark.figure.clone()));
    plot(job, format!("{name}.gbr"), &file_function(&Function::Paste(side), 0), openings, output);
    marks
}

fn plot(job: &Job, path: String, function: &str, figures: Vec<Figure>, output: &mut Output) {
    let mut writer = Writer::new(Header { export: job.export(), function, attributes: Attributes::X2 });
    figures.iter().for_each(|figure| writer.draw(figure, ""));
    output.add(&path, writer.finish());
    output.stencils.push((path, figures));
}

/// A printer aligns by the panel's fiducials or, without those, by the boards'.
fn fiducials(batch: Batch<'_>, side: Side) -> Vec<Figure> {
    let all: Vec<Fiducial> =
        batch.boards().flat_map(|(copy, kit)| copy.fiducials(kit)).filter(|mark| mark.side == side).collect();
    let mut scopes = [FiducialScope::Panel, FiducialScope::Global, FiducialScope::Local].into_iter();
    let widest = scopes.find(|&scope| all.iter().any(|mark| mark.scope == scope));
    all.iter().filter(|mark| Some(mark.scope) == widest).map(|mark| dot(mark.at, mark.diameter)).collect()
}

fn tooling_holes(batch: Batch<'_>) -> impl Iterator<Item = Figure> {
    batch.boards().filter(|(_, kit)| !kit.board.repeats.is_empty()).flat_map(|(copy, kit)| {
        let holes = kit.board.holes.values().filter(|hole| hole.kind == HoleKind::Unplated && !hole.is_slot());
        holes
            .filter(|hole| hole.diameter >= LEAST_TOOLING_HOLE)
            .map(|hole| dot(copy.at.apply(hole.center()), hole.diameter))
    })
}

fn dot(at: Point, diameter: Nm) -> Figure {
    Figure::flash(Shape::circle(diameter), Transform::moving(at))
}
