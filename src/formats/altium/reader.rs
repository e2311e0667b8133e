//! Makes one board of its tables.

use std::path::Path;

use super::file::Document;
use super::file::layer::LayerKey;
use super::layers::{self, Layers};
use super::project::Project;
use super::rules::Rules;
use super::stackup;
use crate::board::builder::limits::Budget;
use crate::board::{Board, Net};
use crate::diagnostics::{Diagnostic, Error, Result, Warnings, counted};
use crate::formats::common::draft::Draft;
use crate::formats::options::ReadOptions;
use crate::geometry::{Figure, Point};

pub struct Reader<'a> {
    pub document: &'a Document,
    pub project: &'a Project,
    pub options: &'a ReadOptions,
    pub path: &'a Path,
    pub budget: &'a Budget,
    pub layers: Layers,
    pub draft: Draft,
    pub warnings: &'a mut Warnings,
}

impl Reader<'_> {
    /// `layers` must be those of the `draft`.
    pub fn board(mut self) -> Result<Board> {
        let (document, board) = (self.document, &mut self.draft.board);
        board.name = self.path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        board.nets = document.nets.iter().map(|net| Net { name: net.text("NAME").to_owned() }).collect();
        let substacks = stackup::read(document, &self.layers, board, self.warnings)?;
        let rules = Rules::read(document, &self.layers, board)?;
        let parameters = self.add_components()?;
        let mut sites = self.add_pads(&substacks);
        self.add_polygons()?;
        self.add_artwork(&rules, &mut sites)?;
        self.check_custom_pads(&mut sites);
        let mut sites: Vec<_> = sites.into_iter().flatten().collect();
        self.add_lettering(&parameters)?;
        self.draw_planes(&rules, &sites)?;
        self.drop_unused_lands(&mut sites);
        self.add_lands(&rules, &sites);
        self.add_packages()?;
        self.state_outline()?;
        rules.report(self.warnings);
        self.report_unread();
        self.report_bare_assembly();
        let board = self.draft.finish(self.warnings);
        layers::list_unplotted(&board, self.options, self.warnings);
        Ok(board)
    }

    pub fn charge<'f>(&self, what: &str, figures: impl IntoIterator<Item = &'f Figure>) -> Result<()> {
        self.budget.charge(figures).map_err(|excess| Error::new(format_args!("{what} {excess}")))
    }

    /// Something that could change copper, mask or holes.
    pub fn not_understood(&mut self, what: impl std::fmt::Display, place: Point) {
        let message = format!("{what}, which fabgen cannot make");
        self.warnings.push(Diagnostic::error("unknown-shape", message).located(place));
    }

    /// Such a document shows how finished boards and hardware go together. It would pass for a blank plate.
    fn report_bare_assembly(&mut self) {
        let board = &self.draft.board;
        let parts = board.components.values().filter(|component| component.is_listed()).count();
        let has_artwork = board.layers.values().any(|layer| layer.function.is_fabricated() && !layer.items.is_empty());
        if parts > 0
            && board.pads.is_empty()
            && board.zones.is_empty()
            && !has_artwork
            && self.document.embedded_boards.is_empty()
        {
            let parts = counted(parts, "part");
            let message = format!(
                "the board has {parts}, and no pad, hole or artwork: it seems to be the drawing of an assembly"
            );
            self.warnings.push(Diagnostic::error("no-pads", message));
        }
    }

    /// Features whose records are not known.
    fn report_unread(&mut self) {
        let document = self.document;
        let has_table = |name: &str| document.filled_tables.iter().any(|table| table.starts_with(name));
        let pairs = (0..).map(|index| format!("LAYERPAIR{index}"));
        let mut pairs = pairs.take_while(|pair| document.board.has(&format!("{pair}LOW")));
        let is_back_drilled = pairs.any(|pair| document.board.flag(&format!("{pair}BACKDRILL")));
        let has_planes = self.layers.stack.iter().any(|key| key.is_plane());
        for (is_there, what) in [
            (is_back_drilled, "back-drills"),
            (has_table("CounterHole"), "countersinks or counterbores"),
            (has_planes && has_table("CustomRelief"), "thermal reliefs of a custom shape"),
        ] {
            if is_there {
                let message = format!("the board has {what}, which fabgen cannot read from a .PcbDoc");
                self.warnings.push(Diagnostic::error("unknown-shape", message));
            }
        }
        if has_table("ViaStructures") {
            self.warnings
                .add("not-carried", "the vias' IPC-4761 types are not read; tell the fab of filling or capping");
        }
        let keys = document.dimensions.iter().filter_map(|own| LayerKey::of_word(own.text("LAYER")));
        for layer in keys.filter_map(|key| self.layers.id(key)).map(|id| &self.draft.board.layers[id]) {
            if layer.function.is_fabricated() {
                self.warnings.add("not-carried", format_args!("the dimensions on {} are not drawn", layer.name));
            }
        }
    }
}
