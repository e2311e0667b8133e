//! From a design file to the finished panel that every output is made from.

use std::path::Path;

use super::{Context, Output, companions, date, schematic, size, stages, whereabouts};
use crate::assembly::name_fields;
use crate::board::{Board, Design, Notation, SourceFile, Table, builder};
use crate::diagnostics::{Result, Waiver, waive};
use crate::formats;
use crate::geometry::Transform;
use crate::panel::{Export, Finished, Panel, Title, array};
use crate::text::file_stem;

pub struct Job {
    pub title: Title,
    /// What the names of its files begin with.
    pub stem: String,
    /// The name of the input's format, only to be shown.
    pub format: &'static str,
    pub notation: Notation,
    /// The parts may have fields that the design file lacks.
    pub has_schematic: bool,
    pub panel: Panel,
    /// What was chosen for the panel that the settings ask for.
    pub layout: Option<array::Record>,
}

impl Job {
    /// The design as it is to be made: in its panel, at the chosen origin.
    pub fn load(context: &Context, output: &mut Output) -> Result<Self> {
        let mut job = Self::load_as_drawn(context, output)?;
        let (main, said) = (job.panel.root_id(), output.warnings.list().len());
        if let Some(settings) = &context.settings.panel {
            job = stages::panel::run(job, settings, context, output)?;
            size::verify(&job.panel, context.sources.design_bytes()).map_err(|error| error.in_file(&context.config))?;
        }
        stages::panel::move_to_first_copy(&mut output.warnings.list_mut()[..said], main, &job.panel);
        let shift = Transform::moving(context.settings.origin.shift(&job.panel));
        job.panel.shift(&shift)?;
        output.warnings.list_mut().iter_mut().for_each(|warning| warning.transform(&shift));
        output.findings.extend(stages::copper::findings(&job.panel));
        output.findings.extend(stages::panel::findings(&job.panel, context));
        Ok(job)
    }

    /// The design alone, in its own coordinates.
    pub fn load_as_drawn(context: &Context, output: &mut Output) -> Result<Self> {
        let settings = &context.settings;
        output.warnings.append(context.warnings.clone());
        if context.was_searched {
            output.summary.push(("file", context.place.display().to_string()));
        }
        let options = schematic::read_options(context);
        let read = || formats::read_design(context.design(), &options, &context.sources, &mut output.warnings);
        let (mut design, format) = context.timings.of("read", read)?;
        let files = &design.boards[design.root].files;
        if !files.is_empty() {
            output.summary.push(("files", SourceFile::table(files)));
        }
        name_fields(design.boards.values_mut().into_slice(), &settings.assembly.fields);
        let has_schematic = schematic::compare(&mut design, context, &mut output.warnings);
        let design = companions::apply(design, context, output)?;
        let title = title(&design, &context.input, context)?;
        let (root, notation) = (design.root, design.notation);
        let panel = Panel::new(finish(design, context, output)?, root, Default::default())
            .map_err(|error| error.in_file(&context.input))?;
        size::verify(&panel, context.sources.design_bytes()).map_err(|error| error.in_file(&context.input))?;
        whereabouts::name(&panel, output.warnings.list_mut());
        let stem = match &settings.file_name {
            Some(pattern) => pattern.stem(&title, settings.assembly.variant.as_deref(), &mut output.warnings),
            None => file_stem(&title.name),
        };
        Ok(Self { stem, title, format, notation, has_schematic, panel, layout: None })
    }

    /// A board that fabgen has designed for the one of another job.
    pub fn of_board(board: Board, parent: &Self, context: &Context, output: &mut Output) -> Result<Self> {
        let (stem, mut boards) = (format!("{}-{}", parent.stem, board.name), Table::default());
        let title = Title { name: format!("{} {}", parent.title.name, board.name), ..parent.title.clone() };
        let (root, notation) = (boards.add(board), Notation::new("fabgen"));
        let design = Design { name: title.name.clone(), revision: None, date: None, notation, boards, root };
        let design = builder::build(design, &mut output.warnings)?;
        let panel = Panel::new(finish(design, context, output)?, root, Default::default())?;
        Ok(Self { stem, title, format: "fabgen", notation, has_schematic: false, panel, layout: None })
    }

    /// The settings' waivers, in the coordinates and layer names of the written files.
    pub fn waivers(&self, context: &Context) -> Vec<Waiver> {
        context.settings.waiver.iter().map(|waiver| whereabouts::for_files(waiver, &self.panel)).collect()
    }

    /// Makes findings of the stages' errors, applies the waivers, and words each place for the designer.
    pub fn settle(&self, context: &Context, output: &mut Output) {
        let waivers = self.waivers(context);
        output.findings.extend(output.warnings.take_errors());
        output.warnings.waive(&waivers);
        waive(&waivers, &mut output.findings);
        whereabouts::name(&self.panel, output.warnings.list_mut().iter_mut().chain(&mut output.findings));
    }

    /// The plots show the variant, so they fit no other.
    pub fn artwork_follows_variant(&self) -> bool {
        self.panel.designs().any(|(_, design)| design.board.artwork_follows_variant)
    }

    pub fn export(&self) -> Export<'_> {
        Export { title: &self.title, panel: &self.panel }
    }
}

/// Each board is populated, flattened and poured once, however often it is placed.
fn finish(design: Design, context: &Context, output: &mut Output) -> Result<Vec<Finished>> {
    let mut boards = design.boards.into_values();
    stages::assembly::populate(&mut boards, context, output)?;
    boards.into_iter().map(|board| stages::copper::finish(board, context, output)).collect()
}

pub(super) fn title(design: &Design, input: &Path, context: &Context) -> Result<Title> {
    let settings = &context.settings;
    let from_file = || input.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let own = Some(design.name.clone()).filter(|name| !name.trim().is_empty());
    Ok(Title {
        name: settings.name.clone().or(own).unwrap_or_else(from_file),
        revision: settings.revision.clone().or(design.revision.clone()),
        date: date::from_environment()?.or_else(|| date::normalised(design.date.as_deref()?)),
    })
}
