//! One step: a board, a coupon or a panel's own features.

use rayon::prelude::*;

use super::artwork::{self, Plot};
use super::eda::Eda;
use super::features::{Feature, Features};
use super::files::Files;
use super::holes::{Drilled, is_drilled};
use super::kicad;
use super::matrix::{Kind, Matrix, Row};
use super::netlist;
use super::owners::Owners;
use super::pads::Pads;
use super::symbols::Library;
use crate::board::{Board, Drawing, Function, HoleKind, Item, Layer, LayerId};
use crate::diagnostics::{Result, Warnings, some_of};
use crate::formats::common::draft::Draft;
use crate::formats::odb::SIGNATURE;
use crate::formats::options::LayerUse;
use crate::geometry::{Figure, Point, Region};

/// What all steps share.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub files: &'a Files,
    pub matrix: &'a Matrix,
    pub library: &'a Library<'a>,
}

/// A step being read. Each of its parts has its methods in a file of its own.
pub struct Step<'a> {
    pub job: Job<'a>,
    pub name: &'a str,
    pub draft: Draft,
    pub warnings: &'a mut Warnings,
    /// The router's path along its edge, where that leaves tabs in a panel.
    pub channels: Vec<Figure>,
    /// Places that are on the product: its pins, and the middles of the boards in it.
    pub landmarks: Vec<Point>,
    /// The tool that `eda/data` names, in small letters.
    source: String,
}

impl<'a> Step<'a> {
    /// `held` has the outlines of the steps that are repeated in this one, where they lie. Also returns its channels.
    pub fn read(
        job: Job<'a>,
        name: &'a str,
        held: Option<&[Region]>,
        warnings: &'a mut Warnings,
    ) -> Result<(Board, Vec<Figure>)> {
        let (draft, channels, landmarks, source) = Default::default();
        let mut step = Self { job, name, draft, warnings, channels, landmarks, source };
        let read_eda = || job.files.read(&format!("steps/{name}/eda/data"), Eda::parse);
        let (eda, layers) = rayon::join(read_eda, || step.read_layers());
        let (mut layers, eda) = (layers?, eda?.unwrap_or_default());
        step.source.clone_from(&eda.source);
        step.warn_of_layers(&mut layers, held.is_some());
        let owners = step.owners(eda, &layers)?;
        step.landmarks = owners.pins.iter().map(|pin| pin.at).collect();
        step.landmarks.extend(held.into_iter().flatten().map(|region| Figure::Fill(region.clone()).inner_point()));
        step.take_outline(&mut layers)?;
        let ids = step.add_layers(&layers);
        step.stackup(&ids)?;
        step.add_features(layers, &ids, &owners, held.is_some())?;
        let board = &mut step.draft.board;
        job.files
            .read(&format!("steps/{name}/netlists/cadnet/netlist"), |text, unit| netlist::parse(text, unit, board))?;
        netlist::apply(board, step.warnings);
        step.draft.board.shows_y_down = step.is_from("kicad");
        let mut board = std::mem::take(&mut step.draft).finish(step.warnings);
        step.settle_negatives(&mut board, &ids, held);
        step.flex(&mut board, &ids)?;
        Ok((Board { name: name.to_owned(), ..board }, step.channels))
    }

    pub fn folder(&self, row: &Row) -> String {
        format!("steps/{}/layers/{}", self.name, row.name)
    }

    pub fn is_from(&self, tool: &str) -> bool {
        self.source.contains(tool) || self.job.files.is_from(tool)
    }

    /// For each row, its features; `None` if they are of no use. Drawings are large, and stay unread.
    fn read_layers(&self) -> Result<Vec<Option<Features>>> {
        let read = |row: &Row| match row.kind {
            Kind::Dielectric | Kind::Parts(_) => Ok(None),
            Kind::Document if row.is_overruled || Function::named(&row.name).is_none() => Ok(None),
            _ => {
                let features =
                    self.job.library.reader(self.name, &row.name).read(&format!("{}/features", self.folder(row)))?;
                Ok(Some(features.unwrap_or_default()))
            }
        };
        // Of several faults, always the same one is told.
        self.job.matrix.rows.par_iter().with_max_len(1).map(read).collect::<Vec<_>>().into_iter().collect()
    }

    fn warn_of_layers(&mut self, layers: &mut [Option<Features>], is_panel: bool) {
        let (files, mut unplotted) = (self.job.files, Vec::new());
        for (row, features) in self.job.matrix.rows.iter().zip(layers) {
            let (name, path) = (&row.name, format!("{}/features", self.folder(row)));
            match features {
                Some(features) => self.warnings.append(std::mem::take(&mut features.warnings)),
                None if row.is_overruled || !files.has_features(&path) => {}
                None if row.is_set_aside() => {
                    self.warnings.add(
                        "layer",
                        format_args!("{name} is left out, since the matrix has it as MISC, and not as BOARD"),
                    );
                }
                None => unplotted.push(name),
            }
            let is_essential = matches!(row.kind, Kind::Plot(Function::Copper(_) | Function::Mask(_)) | Kind::Drill);
            if is_essential && !is_panel && files.is_missing_or_blank(&path) {
                self.warnings.add("layer", format_args!("{path} is missing or blank, so the layer is empty"));
            }
        }
        if !unplotted.is_empty() {
            let names = some_of(unplotted);
            let message = format!(
                "documentation layers are not plotted: {names}; [input.layers] in fabgen.toml can give them a use"
            );
            self.warnings.note("not-plotted", message);
        }
    }

    /// Returns the board's layer for each row that is plotted, or may be by its name.
    fn add_layers(&mut self, layers: &[Option<Features>]) -> Vec<Option<LayerId>> {
        let add = |(row, features): (&Row, &Option<Features>)| {
            let function = match &row.kind {
                Kind::Plot(function) => function.clone(),
                Kind::Document if features.is_some() => Function::Document,
                _ => return None,
            };
            let layer =
                Layer { negative: row.is_negative, is_overruled: row.is_overruled, ..Layer::new(&row.name, function) };
            Some(self.draft.board.layers.add(layer))
        };
        self.job.matrix.rows.iter().zip(layers).map(add).collect()
    }

    fn add_features(
        &mut self,
        layers: Vec<Option<Features>>,
        ids: &[Option<LayerId>],
        owners: &Owners,
        is_panel: bool,
    ) -> Result<()> {
        let (mut plots, mut holes, mut drilled) = (Vec::new(), Vec::new(), Drilled::default());
        for (number, (row, features)) in self.job.matrix.rows.iter().zip(layers).enumerate() {
            let Some(Features { list: mut features, .. }) = features else { continue };
            if matches!(row.kind, Kind::Plot(Function::Mask(_))) {
                kicad::drop_second_outlines(self.job.files, &mut features);
            }
            if let Some(layer) = ids[number] {
                plots.push(Plot { row: number, layer, features });
                continue;
            }
            self.refuse_negatives(row, &features)?;
            if let Some(depth) = self.depth(row)? {
                self.cavities(row, features, depth);
                continue;
            }
            let (own, routed): (Vec<Feature>, Vec<Feature>) =
                features.into_iter().partition(|own| row.kind != Kind::Rout || is_drilled(own));
            let first_new = self.draft.board.holes.len();
            for (id, feature) in self.drill(row, &own, &mut drilled)? {
                let (hole, owner) = (&mut self.draft.board.holes[id], owners.of(number, feature.number));
                if let Some(owner) = owner.map(|owner| &owners.all[owner]).filter(|_| hole.kind.is_plated()) {
                    hole.net = owner.net;
                    hole.kind = if owner.is_via { HoleKind::Via } else { hole.kind };
                }
                if id.index() >= first_new && hole.kind != HoleKind::BackDrill {
                    holes.push((id, owner, feature.marks));
                }
            }
            if !routed.is_empty() {
                self.rout(row, routed)?;
            }
        }
        // What fabgen wrote is final, and a panel's own marks are better seen to be astray than lost.
        if !self.draft.outline.areas.is_empty() && !is_panel && !self.is_from(SIGNATURE) {
            self.clear_margins(&mut plots, owners);
        }
        let board = &mut self.draft.board;
        let mut gathered = Pads::gather(board, owners, &artwork::pieces(board, &plots, owners), &holes);
        gathered.add_to(board);
        plots.into_iter().for_each(|plot| artwork::draw(board, plot, owners, &gathered));
        Ok(())
    }

    /// Later stages fill a negative copper layer that has gaps in it, right across the profile.
    fn settle_negatives(&mut self, board: &mut Board, ids: &[Option<LayerId>], held: Option<&[Region]>) {
        let filled = |regions: &[Region]| {
            regions.iter().map(|own| Item::Drawing(Drawing::new(Figure::Fill(own.clone())))).collect::<Vec<_>>()
        };
        for (row, id) in self.job.matrix.rows.iter().zip(ids) {
            let Some(layer) = id.map(|id| &mut board.layers[id]).filter(|layer| layer.negative) else { continue };
            match held {
                // The boards in a panel bring their own planes, and a bare frame gets none.
                Some(_) if layer.items.is_empty() => {}
                Some(held) => layer.items.extend(filled(held)),
                None if layer.items.is_empty()
                    && layer.function.is_copper()
                    && self.job.files.has(&format!("{}/features", self.folder(row))) =>
                {
                    (layer.items, layer.negative) = (filled(&board.profile), false);
                }
                None => {}
            }
            if layer.negative && !layer.function.is_copper() {
                invert(layer, filled(&board.profile));
                let advice = LayerUse::advice(&row.name, "ignore");
                self.warnings.add(
                    "layer",
                    format_args!("{} is negative, so all that it does not draw is plotted; {advice}", row.name),
                );
            }
        }
    }
}

fn invert(layer: &mut Layer, ground: Vec<Item>) {
    layer.negative = false;
    for item in &mut layer.items {
        if let Item::Drawing(drawing) = item {
            drawing.polarity = drawing.polarity.inverted();
        }
    }
    if !layer.items.is_empty() {
        layer.items.splice(..0, ground);
    }
}
