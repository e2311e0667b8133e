//! One folder for each machine.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::{expected, shown, write_feeders};
use crate::assembly::{
    Batch, Circuit, Corrections, Kind, Kit, Origin, Selector, Slot, Stock, ToolkitTable, takes_no_part,
};
use crate::diagnostics::{Diagnostic, Error, Result, Warnings, counted, some_of};
use crate::geometry::Angle;
use crate::job::{Context, Job, Output};
use crate::outputs::machine::{Inputs, Machine, Program, lists, tables};
use crate::text::natural_key;
use crate::text::table::{Sheets, key};

/// Names for the component layers, which every package has.
const ALWAYS_WRITTEN: [&str; 2] = ["gerberx3", "x3"];
const OWN_FILES: [&str; 6] =
    ["readme.txt", "feeders.csv", "corrections.csv", "unnumbered.csv", "guessed.csv", "renamed.csv"];
/// Fabrication Toolkit saves this beside the board.
const TOOLKIT_OPTIONS: &str = "fabrication-toolkit-options.json";

pub fn load(context: &Context, warnings: &mut Warnings) -> Result<Vec<Machine>> {
    let settings = &context.settings.assembly;
    let (mut machines, mut asked) = (Vec::<Machine>::new(), BTreeSet::new());
    for name in settings.machines.iter().filter(|name| !ALWAYS_WRITTEN.contains(&&*key(name))) {
        let is_path = Path::new(name).extension().is_some();
        if !asked.insert(if is_path { name.clone() } else { key(name) }) {
            continue;
        }
        let mut machine = read(name, context, warnings)?;
        if machines.iter().any(|other| other.name == machine.name) {
            let cause = format!("two machines would write to assembly/{}", machine.name);
            return Err(Error::new(cause).help(format_args!("rename {name}")));
        }
        if !settings.builtin_corrections {
            machine.stock = Stock::default();
        }
        machines.push(machine);
    }
    for (name, convention) in &settings.conventions {
        match machines.iter_mut().find(|machine| key(&machine.name) == key(name)) {
            Some(machine) => machine.overrule(*convention),
            None if Machine::built_in(name).is_ok() => {}
            None => warnings.add(
                "unused-setting",
                format_args!("[assembly.conventions] names \"{name}\", which is no machine of this build"),
            ),
        }
    }
    Ok(machines)
}

fn read(name: &str, context: &Context, warnings: &mut Warnings) -> Result<Machine> {
    let (path, text) = match Path::new(name).extension() {
        Some(_) => (context.path(name), context.text(name)?),
        None => Machine::built_in(name).map(|(name, text)| (format!("{name}.toml").into(), text.to_owned()))?,
    };
    if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")) {
        Machine::parse(&text, &path, warnings)
    } else {
        Ok(Machine::bare(&text, &path))
    }
}

pub fn write(
    machine: &Machine,
    batch: Batch<'_>,
    (corrections, feeders): (&Corrections, Option<&[Slot]>),
    job: &Job,
    context: &Context,
    output: &mut Output,
) -> Result<()> {
    let folder = format!("assembly/{}", machine.name);
    let previous = previous_feeders(context, &folder)?;
    let inputs = Inputs { corrections, toolkit_table: toolkit_table(machine, context)?, feeders, previous: &previous };
    let renamed = renamed(machine, batch);
    let batch = renamed.as_ref().map_or(batch, |(kits, copies)| Batch { kits, copies, ..batch });
    let program = Program::new(machine, batch, inputs);
    let mut names: BTreeSet<String> = OWN_FILES.map(str::to_owned).into();
    let files = program.files(&job.stem, context.settings.assembly.ascii)?;
    // What a user's own template means by its columns is unknown.
    let is_built_in = |asked: &String| Machine::built_in(asked).is_ok_and(|(name, _)| name == machine.name);
    if context.settings.assembly.machines.iter().any(is_built_in) {
        let paths = files.iter().map(|(name, _)| format!("{folder}/{name}"));
        output.listings.extend(expected::lists::of_program(&program, paths));
    }
    for (name, text) in files {
        if !names.insert(name.to_lowercase()) {
            let help = "give each file a name of its own, with {side} or {name} in it where there are several";
            return Err(Error::new(format_args!("{folder}/{name} would be written twice")).help(help));
        }
        output.add(format!("{folder}/{name}"), text);
    }
    let about = [&machine.definition.description, &machine.definition.checked, &program.frame.words()];
    let about: Vec<&str> = about.into_iter().map(String::as_str).filter(|text| !text.is_empty()).collect();
    output.add(format!("{folder}/README.txt"), about.join("\n\n"));
    if let (Some(loading), Some(count)) = (&program.loading, machine.definition.convention.feeder_slots) {
        let full = format!("{}: all {count} feeders are taken, and placing is switched off", machine.name);
        write_feeders(&folder, loading, if feeders.is_some() { "the feeder table has no row" } else { &full }, output);
    }
    write_notices(&program, &folder, context, output);
    tell_ignored(&program, &mut output.warnings);
    warn_of_leftovers(&program, &mut output.warnings);
    write_doubts(&program, &folder, context, output);
    report_faulty_fields(&program, &mut output.warnings);
    warn_of_unturned_bank(&program, &mut output.warnings);
    shown::add(&program, &mut output.extras);
    Ok(())
}

/// The batch's kits and copies with the designators that the machine needs, if it has such needs.
fn renamed<'a>(machine: &Machine, batch: Batch<'a>) -> Option<(Vec<Kit<'a>>, Vec<Circuit>)> {
    let designators = machine.definition.designators?;
    let kits = batch.kits.iter().map(|kit| designators.given(kit, |part| machine.takes(part)));
    let copies = batch.copies.iter().map(|copy| Circuit { prefix: designators.spell(&copy.prefix), ..*copy });
    Some((kits.collect(), copies.collect()))
}

fn toolkit_table(machine: &Machine, context: &Context) -> Result<ToolkitTable> {
    if !machine.definition.plugin_fields {
        return Ok(ToolkitTable::Unknown);
    }
    let text = context.sources.optional_text(&context.input.with_file_name(TOOLKIT_OPTIONS))?;
    let options: serde_json::Value = text.and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default();
    Ok(match options["AUTO TRANSLATE"].as_bool() {
        Some(true) => ToolkitTable::Added,
        Some(false) => ToolkitTable::Off,
        None => ToolkitTable::Unknown,
    })
}

fn previous_feeders(context: &Context, folder: &str) -> Result<Vec<Slot>> {
    let Some(previous) = &context.previous else { return Ok(Vec::new()) };
    let path = context.path_in_package(&format!("{folder}/feeders.csv"));
    let Some(text) = previous.text(&path)? else { return Ok(Vec::new()) };
    let mut slots = tables::feeders(&Sheets::of_text(&text), &previous.folder.join(path), &mut Warnings::default())?;
    // Older packages list a zero for every feeder that was given no rotation.
    for slot in slots.iter_mut().filter(|slot| slot.feeder.turn == Some(Angle::ZERO)) {
        slot.feeder.turn = None;
    }
    Ok(slots)
}

/// The corrections that were applied, and the parts that the assembler could not order.
fn write_notices(program: &Program<'_>, folder: &str, context: &Context, output: &mut Output) {
    let (name, corrected) = (&program.machine.name, lists::corrections(program));
    let placed = program.steps.iter().filter(|step| step.part.component.fitted).count();
    let placed = counted(placed, "part");
    output.summary.push(("machine", format!("{name}: {placed}, {} corrected", corrected.rows.len())));
    if !corrected.rows.is_empty() {
        output.add(format!("{folder}/corrections.csv"), corrected.csv());
    }
    let Some(supplier) = &program.machine.definition.supplier else { return };
    let unnumbered = lists::unnumbered(&program.bom(true), supplier);
    if !unnumbered.rows.is_empty() {
        let mut parts: Vec<&str> = unnumbered.rows.iter().flat_map(|row| row[0].split(',')).collect();
        parts.sort_by_cached_key(|part| natural_key(part));
        let (supplier, names) = (supplier.to_uppercase(), some_of(&parts));
        let shown = context.path_in_package(folder);
        let message = format!("{name}: no {supplier} number for {names}; see {shown}/unnumbered.csv");
        output.warnings.push(Diagnostic::warning("no-supplier-number", message).of_parts(parts));
        output.add(format!("{folder}/unnumbered.csv"), unnumbered.csv());
    }
}

/// What to look at in the assembler's preview.
fn write_doubts(program: &Program<'_>, folder: &str, context: &Context, output: &mut Output) {
    let (name, guessed, renamed) = (&program.machine.name, lists::guessed(program), lists::renamed(program));
    let shown = context.path_in_package(folder);
    if !guessed.rows.is_empty() {
        let parts = guessed.rows.iter().map(|row| &row[0]);
        let names = some_of(parts.clone());
        let message = format!("{name}: the angle of {names} is a guess; compare the preview with {shown}/guessed.csv");
        output.warnings.push(Diagnostic::warning("guessed-angle", message).counting(parts.len()).of_parts(parts));
        output.add(format!("{folder}/guessed.csv"), guessed.csv());
    }
    if !renamed.rows.is_empty() {
        let names = some_of(renamed.rows.iter().map(|row| format!("\"{}\" as {}", row[1], row[0])));
        output.warnings.note("renamed-designator", format_args!("{name} gets {names}; see {shown}/renamed.csv"));
        output.add(format!("{folder}/renamed.csv"), renamed.csv());
    }
}

fn report_faulty_fields(program: &Program<'_>, warnings: &mut Warnings) {
    let mut faults: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for step in program.steps.iter().filter(|step| step.part.component.fitted) {
        if let Some(fault) = &step.correction.fault {
            faults.entry(fault).or_default().insert(&step.part.component.reference);
        }
    }
    for (fault, parts) in faults {
        let message = format!("{}: {fault}; mend it, or give the part a row in the corrections", some_of(&parts));
        warnings.push(Diagnostic::error("correction-field", message).counting(parts.len()).of_parts(parts));
    }
}

/// A zero in the table is kept, but it may only be what a list of feeders was filled with.
fn warn_of_unturned_bank(program: &Program<'_>, warnings: &mut Warnings) {
    let Some(bank) = program.machine.definition.second_bank else { return };
    let feeders = program.steps.iter().filter_map(|step| step.feeder.as_ref());
    let unturned = feeders.filter(|feeder| bank.feeds(feeder) && feeder.turn == Some(Angle::ZERO));
    let numbers = some_of(unturned.map(|feeder| feeder.number).collect::<BTreeSet<u32>>());
    if !numbers.is_empty() {
        let (name, turn) = (&program.machine.name, bank.turn);
        let cause = format!("{name}: the table's rotation 0 takes the second bank's {turn} degrees off feeders");
        warnings.add("feeder-bank", format_args!("{cause} {numbers}; leave the cell empty to have them"));
    }
}

fn tell_ignored(program: &Program<'_>, warnings: &mut Warnings) {
    let mut by_field: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for part in program.batch.kits.iter().flat_map(|kit| &kit.footprints).filter(|part| part.component.fitted) {
        if let Some(field) = program.machine.ignoring_field(part) {
            by_field.entry(field).or_default().push(&part.reference);
        }
    }
    for (field, parts) in by_field {
        let (name, names) = (&program.machine.name, some_of(&parts));
        let message = format!("{name} neither places nor buys the parts with the field \"{field}\": {names}");
        warnings.push(Diagnostic::note("not-placed", message).counting(parts.len()).of_parts(parts));
    }
}

/// Parts that are in no list of this machine's, and places that it may not reach.
fn warn_of_leftovers(program: &Program<'_>, warnings: &mut Warnings) {
    let (machine, name) = (program.machine, &program.machine.name);
    let left = program.batch.kits.iter().flat_map(|kit| kit.placed()).filter(|part| !machine.takes(part));
    let left =
        left.filter(|part| matches!(part.kind, Kind::Surface | Kind::Other) && machine.ignoring_field(part).is_none());
    let (bare, left): (Vec<_>, Vec<_>) = left.partition(|part| takes_no_part(part.component));
    let [bare, left] = [bare, left].map(|parts| some_of(parts.iter().map(|part| &part.reference)));
    if !bare.is_empty() {
        warnings
            .note("not-placed", format_args!("{name} leaves out holes and bare pads without a part number: {bare}"));
    }
    if !left.is_empty() {
        warnings.add(
            "not-placed",
            format_args!("{name} leaves out what is not in the BOM or not marked as surface-mounted: {left}"),
        );
    }
    let outside = program.steps.iter().filter(|step| {
        let stated = program.state(step);
        machine.definition.convention.origin == Some(Origin::LowerLeft) && stated.y.min(stated.x) < 0.0
    });
    let outside = some_of(outside.map(|step| &step.part.reference));
    if !outside.is_empty() {
        warnings.add("negative-position", format_args!("{name}: the position is negative for {outside}"));
    }
}

pub fn warn_of_idle_corrections(
    corrections: &Corrections,
    machines: &[Machine],
    batch: Batch<'_>,
    warnings: &mut Warnings,
) {
    if let Some(idle) = Selector::idle(corrections.0.iter().map(|row| &row.selector), &batch.designs()) {
        warnings.add("unused-correction", format_args!("no part of this design has the corrections' {idle}"));
    }
    let is_unknown =
        |name: &&String| Machine::built_in(name).is_err() && machines.iter().all(|own| key(&own.name) != key(name));
    for name in corrections.0.iter().map(|row| &row.machine).filter(|name| !name.is_empty()).filter(is_unknown) {
        warnings.add("unused-correction", format_args!("the corrections name \"{name}\", which is no machine"));
    }
    if machines.is_empty() && corrections.0.iter().any(|row| row.moves()) {
        warnings.add("unused-correction", "corrections turn and move parts in machine files only; add --machine");
    }
}
