//! The `fab/` folder: photoplots, drills, the netlist and the notes.

mod names;
mod order;

use rayon::prelude::*;

use self::names::Names;
use super::drawings;
use crate::board::{Function, OutlineFault, Side, Span};
use crate::diagnostics::{Result, Warnings, counted, some_of};
use crate::geometry::{Edge, Figure, Region};
use crate::job::dialect::{Content, Slot};
use crate::job::{Context, Job, Output};
use crate::outputs::gerber::Plotter;
use crate::outputs::{excellon, gerber, ipc356, notes};
use crate::panel::{Demands, DrillFile, Panel, Scores, array};
use crate::text::template::Template;

const PROFILE: &str = "Profile,NP";

/// One file, named and described before it is written, so that the job file and the notes can list it.
struct Entry<'a> {
    name: String,
    content: Content,
    /// In words.
    holds: String,
    /// The order note points to it.
    is_special: bool,
    /// The value of `.FileFunction`, for the files that the job file lists.
    function: Option<String>,
    write: Box<dyn Fn() -> Vec<u8> + Send + Sync + 'a>,
}

/// Returns the paths that belong in the upload zip: none if no board can be made from them.
pub fn run(job: &Job, context: &Context, output: &mut Output) -> Result<Vec<String>> {
    let (panel, dialect) = (&job.panel, &context.settings.output);
    let plotter = Plotter {
        export: job.export(),
        attributes: dialect.attributes.unwrap_or_default(),
        step_repeat: dialect.step_repeat.unwrap_or(false),
    };
    output.findings.extend(outline_fault(panel).map(OutlineFault::finding));
    let (outline, drill_files) = (panel.outline(), panel.drill_files());
    let (demands, scores) = (Demands::of(panel), Scores::of(panel));
    output.findings.extend(order::findings(&demands, &scores, context));
    let mut names = Names::new(&job.stem, dialect, Span::through(panel.copper_count()));
    let drills: Vec<(String, &DrillFile)> = drill_files.iter().map(|file| (names.drill(file), file)).collect();
    let mut entries = plots(plotter, &outline, dialect.outline_scores(&scores), &mut names);
    entries.extend(
        panel.treatment_plots().into_iter().map(|(function, spots)| treatment(plotter, function, spots, &mut names)),
    );
    let plot_count = entries.len();
    entries.extend(drills.iter().map(|(name, file)| drill(name, file, context, panel)));
    entries.extend(drill_maps(plotter, &outline, &drill_files, &mut names));

    let mut drawing = Output::default();
    let (written, (netlist, drawn)) = rayon::join(
        || entries.par_iter().with_max_len(1).map(|entry| (entry.write)()).collect::<Vec<Vec<u8>>>(),
        || rayon::join(|| ipc356::write(job.export()), || drawings::fabrication(job, context, &mut drawing)),
    );
    drawn?;
    let mut files: Vec<(String, Content, Vec<u8>)> =
        entries.iter().zip(written).map(|(entry, bytes)| (entry.name.clone(), entry.content, bytes)).collect();
    let netlist = netlist.map(|text| (names.other(Some(Slot::Netlist), ".d356"), Content::Netlist, text.into_bytes()));
    let mut listed: Vec<(&str, &str)> = entries.iter().map(|entry| (&*entry.name, &*entry.holds)).collect();
    listed.extend(netlist.as_ref().map(|(name, ..)| (name.as_str(), "IPC-D-356A netlist, in inches")));
    let notes = notes::fab_notes(&notes_template(context)?, job.export(), &listed, &drills)?;
    files.extend(netlist);
    files.push((names.other(None, "-notes.txt"), Content::Notes, notes.into()));
    if !drills.is_empty() {
        files.push((names.other(None, "-tool-table.txt"), Content::Notes, notes::tool_table(&drills)?.into()));
    }
    let functions = entries.iter().filter_map(|entry| Some((entry.name.as_str(), entry.function.as_deref()?)));
    files.push((
        names.other(None, ".gbrjob"),
        Content::Job,
        gerber::job_file(job.export(), &demands, functions).into(),
    ));

    let left_out = files.iter().filter(|(_, content, _)| is_made(*content) && !dialect.zips(*content));
    if let names @ [_, ..] = &left_out.map(|(name, ..)| name).collect::<Vec<_>>()[..] {
        output.warnings.add("zip", format_args!("the zip leaves out {}; ask the fab how to send them", some_of(names)));
    }
    let mut upload: Vec<String> =
        drawing.files.iter().map(|file| file.path.clone()).filter(|_| dialect.zips(Content::Drawing)).collect();
    let can_be_made = can_be_made(panel, &outline, context.check, &mut output.warnings);
    if can_be_made && order::needs_note(panel, &demands, dialect) {
        let special = entries.iter().filter(|entry| entry.is_special && dialect.zips(entry.content));
        let special: Vec<(&str, &str)> = special.map(|entry| (&*entry.name, &*entry.holds)).collect();
        let path = format!("fab/{}", names.other(None, "-order-note.txt"));
        output.add(&path, notes::order_note(job.export(), &demands, &special)?);
        upload.push(path);
    }
    for (name, content, bytes) in files {
        upload.extend(dialect.zips(content).then(|| format!("fab/{name}")));
        output.add(format!("fab/{name}"), bytes);
    }
    output.append(drawing);
    let holes: usize = drill_files.iter().map(DrillFile::hole_count).sum();
    let (photoplots, drill_files) = (counted(plot_count, "photoplot"), counted(drills.len(), "drill file"));
    output.summary.push(("fab", format!("{photoplots}, {} in {drill_files}", counted(holes, "hole"))));
    if !can_be_made {
        return Ok(Vec::new());
    }
    order::summarise(panel, &demands, output);
    Ok(upload)
}

pub fn outline_fault(panel: &Panel) -> Option<OutlineFault> {
    panel.instances().find_map(|copy| Some(copy.board.outline_fault?.transformed(&copy.at)))
}

/// The board would differ without it.
fn is_made(content: Content) -> bool {
    matches!(content, Content::Artwork | Content::Process | Content::Drills)
}

fn notes_template(context: &Context) -> Result<Template> {
    Ok(match &context.settings.output.notes_template {
        Some(path) => Template::new(context.path(path), &context.text(path)?),
        None => Template::new("fab-notes.txt.j2", notes::NOTES_TEMPLATE),
    })
}

fn plots<'a>(plotter: Plotter<'a>, outline: &'a [Region], scores: &'a [Edge], names: &mut Names<'_>) -> Vec<Entry<'a>> {
    let panel = plotter.export.panel;
    let plot = |function: Function| Entry {
        name: names.plot(&function),
        content: match function {
            Function::Paste(_) => Content::Paste,
            Function::Process { ref name, .. } if name == array::ROUTER_PATHS => Content::Drawing,
            Function::Process { .. } => Content::Process,
            _ => Content::Artwork,
        },
        holds: function.to_string(),
        is_special: matches!(function, Function::Process { .. }),
        function: Some(gerber::file_function(&function, panel.copper_count())),
        write: Box::new(move || plotter.layer(&function)),
    };
    let mut entries: Vec<Entry<'a>> = panel.plots().into_iter().map(plot).collect();
    entries.extend((!outline.is_empty()).then(|| Entry {
        name: names.other(Some(Slot::Profile), "-profile.gbr"),
        content: Content::Artwork,
        holds: format!("the routed outline, with cut-outs{}", if scores.is_empty() { "" } else { " and V-scores" }),
        is_special: !scores.is_empty(),
        function: Some(PROFILE.to_owned()),
        write: Box::new(move || plotter.outlines(PROFILE, outline, scores)),
    }));
    let boards: Vec<Region> = panel.instances().skip(1).flat_map(|copy| copy.profile()).collect();
    entries.extend((!boards.is_empty()).then(|| Entry {
        name: names.other(None, "-array.gbr"),
        content: Content::Drawing,
        holds: "the edges of the boards in the panel".to_owned(),
        is_special: false,
        function: Some("ArrayDrawing".to_owned()),
        write: Box::new(move || plotter.outlines("ArrayDrawing", &boards, &[])),
    }));
    entries
}

fn treatment<'a>(plotter: Plotter<'a>, function: Function, spots: Vec<Figure>, names: &mut Names<'_>) -> Entry<'a> {
    Entry {
        name: names.plot(&function),
        content: Content::Process,
        holds: "a spot on each such hole".to_owned(),
        is_special: true,
        function: Some(gerber::file_function(&function, plotter.export.panel.copper_count())),
        write: Box::new(move || plotter.figures(&function, &spots)),
    }
}

fn drill<'a>(name: &str, file: &'a DrillFile, context: &Context, panel: &Panel) -> Entry<'a> {
    let function = excellon::file_function(file, Span::through(panel.copper_count()));
    let slots = context.settings.output.slots.unwrap_or_default();
    let kind = [("back-drills", file.back_drill), ("plated holes", file.plated)].into_iter().find(|kind| kind.1);
    Entry {
        name: name.to_owned(),
        content: Content::Drills,
        holds: format!(
            "{}, layers {} to {}",
            kind.map_or("unplated holes", |kind| kind.0),
            file.span.from,
            file.span.to
        ),
        is_special: file.span != Span::through(panel.copper_count()),
        function: Some(function.clone()),
        write: Box::new(move || excellon::write(&file.tools, &function, &[], slots).into_bytes()),
    }
}

fn drill_maps<'a>(
    plotter: Plotter<'a>,
    outline: &'a [Region],
    files: &'a [DrillFile],
    names: &mut Names<'_>,
) -> Vec<Entry<'a>> {
    let map = |files: &'a [DrillFile]| Entry {
        name: names.drill_map(files[0].span),
        content: Content::DrillMap,
        holds: format!("drill map, layers {} to {}", files[0].span.from, files[0].span.to),
        is_special: false,
        function: None,
        write: Box::new(move || gerber::drill_map(&plotter, outline, files)),
    };
    files.chunk_by(|a, b| a.span == b.span).map(map).collect()
}

/// Says what the design lacks, unless the check will reject it for that.
fn can_be_made(panel: &Panel, outline: &[Region], is_checked: bool, warnings: &mut Warnings) -> bool {
    let is_partial = panel.designs().any(|(_, finished)| finished.board.partial_artwork);
    let is_whole = panel.has_copper() || panel.is_plate();
    if is_checked && is_whole && !is_partial {
        return true;
    }
    if outline.is_empty() {
        warnings.add("no-profile", "the design has no outline, so there is no profile to route");
    }
    if !is_whole {
        warnings.add("no-copper", "the design has no copper artwork, so there are no copper plots and no upload zip");
        return false;
    }
    if is_partial {
        warnings.add("no-copper", "this format does not hold all of a board's artwork, so there is no upload zip");
        return false;
    }
    let plots = panel.plots();
    for side in Side::BOTH.into_iter().filter(|&side| !plots.contains(&Function::Mask(side))) {
        warnings.add("no-mask", format_args!("the design has no solder mask on the {side}"));
    }
    true
}
