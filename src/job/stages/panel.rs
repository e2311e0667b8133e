//! Puts the design, and any others that `[panel]` lists, into a production panel.

use std::collections::BTreeMap;
use std::path::Path;

use crate::board::{Board, BoardId};
use crate::diagnostics::{Diagnostic, Error, Result};
use crate::geometry::Transform;
use crate::job::preset::Preset;
use crate::job::{Context, Job, Output};
use crate::package::previous::Previous;
use crate::panel::array::{self, Settings, Sources};
use crate::panel::collisions::collisions;
use crate::panel::overhangs::{Overhang, overhangs};
use crate::panel::{Finished, Panel, Title};

pub fn run(job: Job, settings: &Settings, context: &Context, output: &mut Output) -> Result<Job> {
    let main = job.panel.root_id();
    let mut boards = job.panel.into_boards();
    let mut others: BTreeMap<&Path, BoardId> = BTreeMap::new();
    let mut said_of_others = Vec::new();
    for path in settings.board.iter().filter_map(|entry| entry.design.as_deref()) {
        if !others.contains_key(path) {
            let said = output.warnings.list().len();
            others.insert(path, add_design(path, &mut boards, context, output)?);
            said_of_others.push((others[path], said..output.warnings.list().len()));
        }
    }
    let listed: Vec<BoardId> =
        settings.board.iter().map(|entry| entry.design.as_deref().map_or(main, |path| others[path])).collect();
    let kept = context.previous.as_ref().map(Previous::panel).transpose()?.flatten();
    let text = filled_in(&settings.text, &job.title)?;
    if settings.text.contains("{revision}") && job.title.revision.as_deref().unwrap_or_default().trim().is_empty() {
        let message = "the panel's text asks for the revision, but the design states none; set revision in fabgen.toml";
        output.warnings.add("no-revision", message);
    }
    let overhangs: Vec<Vec<Overhang>> = boards.iter().map(|own| needing_room(&own.board, context)).collect();
    let no_fab = Preset::default();
    let fab = context.fab.as_ref().unwrap_or(&no_fab);
    let sources = Sources {
        boards: &boards,
        overhangs: &overhangs,
        main,
        listed: &listed,
        text: &text,
        kept: kept.as_ref(),
        fab: &fab.panel,
        fab_title: &fab.title,
    };
    let array = context.timings.of("panel", || array::lay_out(&sources, settings, &mut output.warnings));
    let array = array.map_err(|error| error.in_file(&context.config))?;
    array.trims.iter().for_each(|trim| trim.apply(&mut boards, &mut output.warnings));
    output.summary.push(("panel", array.summary));
    let frame = BoardId::new(boards.len());
    boards.push(array.frame);
    let panel = Panel::new(boards, frame, Transform::IDENTITY)?;
    for (design, said) in said_of_others {
        move_to_first_copy(&mut output.warnings.list_mut()[said], design, &panel);
    }
    Ok(Job { panel, layout: Some(array.record), ..job })
}

/// What was said of a design is marked on its first copy, and holds for all.
pub fn move_to_first_copy(said: &mut [Diagnostic], design: BoardId, panel: &Panel) {
    let Some(copy) = panel.instances().find(|copy| copy.id == design) else { return };
    let copies = panel.copies_of(design);
    for diagnostic in said {
        diagnostic.transform(&copy.at);
        diagnostic.copies = copies;
    }
}

/// The faults of a panel, whether `[panel]` or the input made it.
pub fn findings(panel: &Panel, context: &Context) -> Vec<Diagnostic> {
    let mut findings = collisions(panel);
    if let Some(fab) = &context.fab {
        findings.extend(fab.panel.breaches(panel, &fab.title));
    }
    findings
}

/// Where there are variants, any part may be fitted, and all of them share one panel.
fn needing_room(board: &Board, context: &Context) -> Vec<Overhang> {
    let has_variants = !board.variants.is_empty() || !context.settings.variants.is_empty();
    overhangs(board).into_iter().filter(|part| part.is_fitted || has_variants).collect()
}

fn add_design(path: &Path, boards: &mut Vec<Finished>, context: &Context, output: &mut Output) -> Result<BoardId> {
    let panel = Job::load_as_drawn(&context.for_design(path)?, output)?.panel;
    let root = panel.root_id();
    boards.push(panel.into_boards().swap_remove(root.index()));
    Ok(BoardId::new(boards.len() - 1))
}

fn filled_in(text: &str, title: &Title) -> Result<String> {
    let variables = [("{name}", title.name.as_str()), ("{revision}", title.revision.as_deref().unwrap_or_default())];
    if variables.iter().fold(text.to_owned(), |text, (variable, _)| text.replace(variable, "")).contains('{') {
        return Err(Error::new(format_args!("[panel]: the text \"{text}\" has an unknown variable"))
            .help("use {name} and {revision}"));
    }
    Ok(variables.iter().fold(text.to_owned(), |text, (variable, value)| text.replace(variable, value)))
}
