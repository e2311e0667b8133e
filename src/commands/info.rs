//! A design in figures.

use std::path::Path;

use serde::Serialize;

use crate::board::{Board, HoleKind, SourceFile};
use crate::diagnostics::{Diagnostic, Result, Warning};
use crate::geometry::to_mm;
use crate::job::{Context, Job, Options, Output};

/// What a design file holds. The counts of a panel are over all its boards.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Info {
    /// The design's name.
    pub name: String,
    /// Its revision label.
    pub revision: Option<String>,
    /// The file's format, such as `IPC-2581`.
    pub format: String,
    /// One, unless the file is a panel.
    pub boards: usize,
    /// The number of copper layers.
    pub copper_layers: u16,
    /// All footprints, fitted or not.
    pub components: usize,
    /// The number of nets.
    pub nets: usize,
    /// Holes and slots of every kind, vias included.
    pub holes: usize,
    /// The holes that are vias.
    pub vias: usize,
    /// Of the box around the outline.
    pub width_mm: f64,
    /// Of the box around the outline.
    pub height_mm: f64,
    /// Of the finished board, if the design states it.
    pub thickness_mm: Option<f64>,
    /// The assembly variants that the design defines.
    pub variants: Vec<String>,
    /// Each layer's name in the design, and what it is taken for.
    pub layers: Vec<(String, String)>,
    /// What was made of each file, if the design is a set of fab files.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub files: Vec<SourceFile>,
    /// What was assumed, changed or left out in reading.
    pub warnings: Vec<Warning>,
    #[serde(skip)]
    pub(crate) diagnostics: Vec<Diagnostic>,
}

/// Reads a design of any format, or the one in a project, folder or archive, and writes nothing.
pub fn info(input: impl AsRef<Path>, options: &Options) -> Result<Info> {
    let context = Context::new(input.as_ref(), &Options { no_check: true, ..options.clone() })?;
    let mut output = Output::default();
    let job = Job::load_as_drawn(&context, &mut output)?;
    output.warnings.waive(&job.waivers(&context));
    let diagnostics = output.warnings.list().to_vec();
    Ok(Info { warnings: diagnostics.iter().map(Warning::of).collect(), diagnostics, ..Info::of(&job) })
}

impl Info {
    pub(crate) fn table_of_files(&self) -> String {
        SourceFile::table(&self.files)
    }

    pub(super) fn of(job: &Job) -> Self {
        let (panel, bounds, board) = (&job.panel, job.panel.bounds(), job.panel.stacked());
        let total = |count: fn(&Board) -> usize| panel.instances().map(|copy| count(copy.board)).sum();
        let variants = panel.designs().flat_map(|(_, finished)| &finished.board.variants);
        Self {
            name: job.title.name.clone(),
            revision: job.title.revision.clone(),
            format: job.format.to_owned(),
            boards: panel.board_count(),
            copper_layers: panel.copper_count(),
            components: total(|board| board.components.len()),
            nets: total(|board| board.nets.len()),
            holes: total(|board| board.holes.len()),
            vias: total(|board| board.holes.values().filter(|hole| hole.kind == HoleKind::Via).count()),
            width_mm: to_mm(bounds.width()),
            height_mm: to_mm(bounds.height()),
            thickness_mm: board.stackup.thickness.map(to_mm),
            variants: variants.map(|variant| variant.name.clone()).collect(),
            layers: board.layers.values().map(|layer| (layer.name.clone(), layer.function.to_string())).collect(),
            files: panel.designs().flat_map(|(_, finished)| finished.board.files.clone()).collect(),
            warnings: Vec::new(),
            diagnostics: Vec::new(),
        }
    }
}
