//! The layers that all steps share, with the stack-up in their attributes.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::features::micrometres;
use super::spelling::{FolderNames, word};
use crate::board::{Board, BoardId, Function, Hole, HoleKind, Process, Side, Span, Stratum, StratumKind};
use crate::formats::common::extras::function_word;
use crate::formats::odb::MATRIX_SIGNATURE;
use crate::geometry::Mm;
use crate::panel::Panel;

pub struct Matrix {
    pub rows: Vec<Row>,
    pub copper_count: u16,
}

pub struct Row {
    pub name: String,
    pub holds: Content,
    stratum: Option<Stratum>,
}

#[derive(Clone, PartialEq)]
pub enum Content {
    Parts(Side),
    Plot(Function),
    Dielectric,
    Holes(Drilling),
}

/// The holes of one drill layer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Drilling {
    is_back_drill: bool,
    /// `None` goes through the whole board.
    span: Option<Span>,
}

impl Drilling {
    pub fn of(hole: &Hole, copper_count: u16) -> Self {
        let span = hole.span.filter(|&span| span != Span::through(copper_count));
        Self { is_back_drill: hole.kind == HoleKind::BackDrill, span }
    }

    fn name(self) -> String {
        let span = self.span.map(|span| format!("-{}-{}", span.from, span.to)).unwrap_or_default();
        format!("{}{span}", if self.is_back_drill { "backdrill" } else { "drill" })
    }
}

impl Matrix {
    pub fn of(panel: &Panel) -> Self {
        let (count, stacked) = (panel.copper_count(), panel.stacked());
        // A copy that is turned over needs both its own layers and those that they become.
        let mut plots: BTreeSet<Function> = panel.plots().into_iter().collect();
        let drawn = panel.designs().flat_map(|(_, own)| &own.flat.layers).filter(|layer| !layer.features.is_empty());
        plots.extend(drawn.map(|layer| layer.function.clone()));
        let own_holes =
            panel.designs().flat_map(|(_, own)| own.board.holes.values()).map(|hole| Drilling::of(hole, count));
        let drillings: BTreeSet<Drilling> =
            own_holes.chain(panel.holes().map(|hole| Drilling::of(&hole, count))).collect();

        let (mut rows, mut names) = (Vec::new(), FolderNames::default());
        let mut add = |name: &str, holds: Content, stratum: Option<&Stratum>| {
            rows.push(Row { name: names.unique(name), holds, stratum: stratum.cloned() });
        };
        let strata = &stacked.stackup.strata;
        let place_of = |function: &Function| {
            strata
                .iter()
                .position(|stratum| stratum.layer.is_some_and(|layer| stacked.layers[layer].function == *function))
        };
        let coats = |side: Side| [Function::Paste(side), Function::Legend(side), Function::Mask(side)];
        let top = coats(Side::Top).into_iter().chain((1..=count).map(Function::Copper));
        add("comp_+_top", Content::Parts(Side::Top), None);
        for function in
            top.chain(coats(Side::Bottom).into_iter().rev()).filter(|own| own.is_copper() || plots.contains(own))
        {
            let place = place_of(&function);
            add(&function.to_string(), Content::Plot(function.clone()), place.map(|place| &strata[place]));
            if function.copper_number().is_some_and(|number| number < count) {
                let below = place.map_or(&[][..], |place| &strata[place + 1..]).iter();
                let between = below.take_while(|stratum| stratum.kind != StratumKind::Copper);
                for stratum in between.filter(|stratum| stratum.kind == StratumKind::Dielectric) {
                    add("dielectric", Content::Dielectric, Some(stratum));
                }
            }
        }
        add("comp_+_bot", Content::Parts(Side::Bottom), None);
        drillings.into_iter().for_each(|drilling| add(&drilling.name(), Content::Holes(drilling), None));
        for function in plots.into_iter().filter(|function| matches!(function, Function::Process { .. })) {
            add(&function.to_string(), Content::Plot(function), None);
        }
        Self { rows, copper_count: count }
    }

    pub fn text(&self, steps: &[(BoardId, String)]) -> String {
        let mut text = format!("{MATRIX_SIGNATURE}{}\n", env!("CARGO_PKG_VERSION"));
        for ((_, name), column) in steps.iter().zip(1..) {
            let _ = writeln!(text, "STEP {{\n    COL={column}\n    NAME={}\n}}\n", name.to_uppercase());
        }
        for (row, number) in self.rows.iter().zip(1..) {
            let ([kind, subtype], [start, end]) = (row.types(), self.ends(row));
            let _ = writeln!(
                text,
                "LAYER {{\n    ROW={number}\n    CONTEXT=BOARD\n    TYPE={kind}\n    NAME={}",
                row.name.to_uppercase()
            );
            let _ = writeln!(text, "    OLD_NAME=\n    POLARITY=POSITIVE\n    START_NAME={start}\n    END_NAME={end}");
            let material = row
                .stratum
                .as_ref()
                .filter(|_| row.holds == Content::Dielectric)
                .and_then(|own| own.material.as_deref());
            for (key, value) in
                [("ADD_TYPE", subtype.to_owned()), ("DIELECTRIC_NAME", word(material.unwrap_or_default()))]
            {
                if !value.is_empty() {
                    let _ = writeln!(text, "    {key}={value}");
                }
            }
            text.push_str("}\n\n");
        }
        text
    }

    /// The upper and the lower layer of a drill layer.
    fn ends(&self, row: &Row) -> [String; 2] {
        let Content::Holes(Drilling { span, .. }) = row.holds else { return Default::default() };
        let Span { from, to } = span.unwrap_or(Span { from: 1, to: self.copper_count });
        let name = |number: u16| Function::Copper(number.clamp(1, self.copper_count)).to_string().to_uppercase();
        if self.copper_count == 0 { Default::default() } else { [from.min(to), from.max(to)].map(name) }
    }

    /// Of the layers whose type does not tell it.
    pub fn functions(&self) -> BTreeMap<String, String> {
        let processes = self.rows.iter().filter_map(|row| match &row.holds {
            Content::Plot(function @ Function::Process { .. }) => Some((row.name.clone(), function_word(function))),
            _ => None,
        });
        processes.collect()
    }
}

impl Row {
    /// `TYPE` and `ADD_TYPE`. A score or a cavity is no `ROUT`, which a fab would cut right through.
    fn types(&self) -> [&'static str; 2] {
        match &self.holds {
            Content::Parts(_) => ["COMPONENT", ""],
            Content::Dielectric => ["DIELECTRIC", ""],
            Content::Holes(drilling) => ["DRILL", if drilling.is_back_drill { "BACKDRILL" } else { "" }],
            Content::Plot(Function::Copper(_)) => ["SIGNAL", ""],
            Content::Plot(Function::Mask(_)) => ["SOLDER_MASK", ""],
            Content::Plot(Function::Paste(_)) => ["SOLDER_PASTE", ""],
            Content::Plot(Function::Legend(_)) => ["SILK_SCREEN", ""],
            Content::Plot(Function::Process { process: Process::Stiffener, .. }) => ["MASK", "STIFFENER"],
            Content::Plot(_) => ["DOCUMENT", ""],
        }
    }

    pub fn attributes(&self) -> String {
        let mut text = "UNITS=MM\n".to_owned();
        if matches!(self.holds, Content::Holes(Drilling { is_back_drill: true, .. })) {
            text.push_str(".backdrill_penetrate_stop_layer = yes\n");
        }
        let Some(stratum) = &self.stratum else { return text };
        let thickness = stratum.thickness.map(|thickness| match stratum.kind {
            StratumKind::Copper => (".copper_weight", micrometres(thickness)),
            _ => (".layer_dielectric", Mm(thickness).to_string()),
        });
        let numbers = [(".dielectric_constant", stratum.dielectric_constant), (".loss_tangent", stratum.loss_tangent)];
        for (name, value) in
            thickness.into_iter().chain(numbers.into_iter().filter_map(|(name, own)| Some((name, own?.to_string()))))
        {
            let _ = writeln!(text, "{name} = {value}");
        }
        text
    }
}

/// Of the job, and of a step.
pub fn board_attributes(board: &Board) -> String {
    let thickness = board.stackup.thickness.map(|thickness| format!(".board_thickness = {}\n", Mm(thickness)));
    format!("UNITS=MM\n{}", thickness.unwrap_or_default())
}
