//! The `assembly/` folder.

mod line;
mod machines;
mod purchase;
mod shown;
mod stencil;

use super::expected;
use crate::assembly::{
    Batch, Circuit, Corrections, Kit, Loading, Placement, Selector, Slot, apply_variant, land_patterns,
};
use crate::board::{Board, BoardId, Side};
use crate::diagnostics::{Result, Warnings, counted, some_of};
use crate::job::{Context, Job, Output};
use crate::outputs::gerber::component_layer;
use crate::outputs::machine::{lists, tables};
use crate::report::Assembly;

/// Applies the variant to every board of a design, before they are flattened.
pub fn populate(boards: &mut [Board], context: &Context, output: &mut Output) -> Result<()> {
    let Some(name) = &context.settings.assembly.variant else { return Ok(()) };
    apply_variant(boards, name, &context.settings.variants, &mut output.warnings)?;
    let unfitted = boards.iter().flat_map(|board| board.components.values()).filter(|part| !part.fitted).count();
    output.summary.push(("variant", format!("{name}: {} not fitted", counted(unfitted, "part"))));
    Ok(())
}

pub fn run(job: &Job, context: &Context, output: &mut Output) -> Result<()> {
    let (settings, warnings) = (&context.settings.assembly, &mut output.warnings);
    let machines = machines::load(context, warnings)?;
    let (corrections, feeders) = user_tables(context, warnings)?;
    let ids: Vec<BoardId> = job.panel.designs().map(|(id, _)| id).collect();
    let mut kits = Vec::new();
    for (id, design) in job.panel.designs() {
        let said = warnings.list().len();
        kits.push(Kit::new(&design.board, settings.pickup, &corrections, warnings));
        warnings.list_mut()[said..].iter_mut().for_each(|warning| warning.copies = job.panel.copies_of(id));
    }
    let copies = job.panel.instances().map(|copy| Circuit {
        kit: ids.partition_point(|&id| id < copy.id),
        at: copy.at,
        prefix: copy.name(""),
    });
    let batch = Batch { kits: &kits, copies: &copies.collect::<Vec<Circuit>>(), bounds: job.panel.bounds() };
    let patterns: Vec<_> = job.panel.designs().map(|(_, design)| land_patterns(&design.board, &design.flat)).collect();
    let cuts = stencil::write(job, batch, &patterns, context, output)?;
    if kits.iter().all(|kit| kit.footprints.iter().all(|part| !part.component.in_placement && !part.component.in_bom)) {
        output.warnings.note("no-components", "the design has no components, so there is no placement and no BOM");
        return Ok(());
    }
    write_lists(batch, feeders.as_deref(), output);
    purchase::write(&heading(job, context), batch, context, output)?;
    if batch.placed().next().is_none() {
        output.warnings.note("no-placement", "the design places no fitted part, so there are no files for machines");
        return Ok(());
    }
    for side in Side::BOTH.into_iter().filter(|&side| batch.placed().any(|part| part.side == side)) {
        output.add(format!("assembly/{}-components-{side}.gbr", job.stem), component_layer(job.export(), batch, side));
    }
    line::write(job, &heading(job, context), batch, &patterns, &cuts, output);
    machines::warn_of_idle_corrections(&corrections, &machines, batch, &mut output.warnings);
    let tables = (&corrections, feeders.as_deref());
    machines.iter().try_for_each(|machine| machines::write(machine, batch, tables, job, context, output))
}

fn user_tables(context: &Context, warnings: &mut Warnings) -> Result<(Corrections, Option<Vec<Slot>>)> {
    let settings = &context.settings.assembly;
    let corrections = match &settings.corrections {
        Some(path) => tables::corrections(&context.table(path)?, &context.path(path), warnings)?,
        None => Corrections::default(),
    };
    let feeders =
        settings.feeders.iter().map(|path| tables::feeders(&context.table(path)?, &context.path(path), warnings));
    Ok((corrections, feeders.last().transpose()?))
}

fn heading(job: &Job, context: &Context) -> String {
    let variant = context.settings.assembly.variant.as_ref().map_or(String::new(), |name| format!(", variant {name}"));
    super::drawings::heading(&job.title) + &variant
}

fn write_lists(batch: Batch<'_>, feeders: Option<&[Slot]>, output: &mut Output) {
    let (placement, bom) = (lists::placement(batch), lists::bom(&batch.bom(|part| part.component.fitted)));
    let bottom = batch.placed().filter(|part| part.side == Side::Bottom).count();
    let (placed, lines) = (counted(placement.rows.len(), "placement"), counted(bom.rows.len(), "BOM line"));
    output.summary.push(("assembly", format!("{placed} ({bottom} on the bottom), {lines}")));
    output.add("assembly/placement.csv", placement.csv());
    output.add("assembly/bom.csv", bom.csv());
    output.listings.extend(expected::lists::of_batch(batch));
    output.extras.assemblies.push(Assembly::new(batch));
    let others = [
        ("insertion", lists::insertion(batch)),
        ("inspection", lists::inspection(batch)),
        ("wires", lists::wire_list(batch)),
    ];
    for (name, list) in others.iter().filter(|(_, list)| !list.rows.is_empty()) {
        output.add(format!("assembly/{name}.csv"), list.csv());
    }
    if let Some(slots) = feeders {
        if let Some(idle) = Selector::idle(slots.iter().map(|slot| &slot.selector), &batch.designs()) {
            output.warnings.add("unused-feeder", format_args!("no part of this design has the feeders' {idle}"));
        }
        let parts: Vec<Placement<'_>> = batch.placed().filter(Placement::comes_from_feeder).collect();
        write_feeders("assembly", &Loading::listed(&parts, slots), "the feeder table has no row", output);
    }
}

/// `lack` says why a part has no feeder.
fn write_feeders(folder: &str, loading: &Loading<'_>, lack: &str, output: &mut Output) {
    output.add(format!("{folder}/feeders.csv"), lists::feeders(loading).csv());
    let missing = loading.reels().into_iter().filter(|(_, need)| need.feeder.is_none());
    let names = some_of(missing.map(|(reel, need)| format!("{reel} ({})", need.references[0])));
    if !names.is_empty() {
        output.warnings.add("no-feeder", format_args!("{lack} for {names}; see the end of feeders.csv"));
    }
    for pair in loading.reels().windows(2) {
        let [(one, need), (other, next)] = [pair[0], pair[1]];
        let [number, next] = [need, next].map(|own| own.feeder.as_ref().map(|feeder| feeder.number));
        if let Some(number) =
            number.filter(|_| number == next && (one.value, one.package) != (other.value, other.package))
        {
            output
                .warnings
                .add("shared-feeder", format_args!("feeder {number} would have to hold both {one} and {other}"));
        }
    }
}
