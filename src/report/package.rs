//! The page of a package: its verdict, and the board as the written files draw it.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::face::face;
use super::page::Page;
use super::parts::Parts;
use super::scene::{Layer, Part, Scene, View, frame};
use super::sheet::Sheet;
use super::tables::{self, DrillTool};
use super::{Extras, Overlay, Row, Tab, Table, Tone, findings};
use crate::board::{Side, Span};
use crate::cam::Plot;
use crate::check::Outcome;
use crate::diagnostics::{Diagnostic, Result, Severity, counted};
use crate::geometry::Figure;
use crate::panel::Panel;

const TOP: &str = "Top";
const BOTTOM: &str = "Bottom";
const LAYERS: &str = "Layers";

/// All that the page shows.
pub struct Report<'a> {
    pub name: &'a str,
    pub revision: Option<&'a str>,
    pub variant: Option<&'a str>,
    /// For what no fab file holds: the stack-up and its colours.
    pub panel: &'a Panel,
    /// The written files, as they were read back.
    pub files: &'a Outcome,
    /// What stands in for the files in the picture, if the build has written no artwork.
    pub design: Option<&'a Outcome>,
    /// False if the files were only read.
    pub checked: bool,
    pub findings: &'a [Diagnostic],
    pub warnings: &'a [Diagnostic],
    /// A topic and one line for each stage.
    pub summary: &'a [(&'static str, String)],
}

impl Report<'_> {
    pub fn render(&self, extras: Extras) -> Result<String> {
        let drawn = self.drawn();
        let mut sheets: Vec<Sheet> = drawn.plots.par_iter().map(plot_sheet).collect();
        let copper_count = self.panel.copper_count();
        let plots = drawn.plots.iter().enumerate();
        let plots = plots.map(|(sheet, plot)| Layer::plot(&plot.function, copper_count, vec![Part::of(sheet)]));
        let (holes, tools) = self.holes(&mut sheets);
        let stackup = &self.panel.root().stackup;
        let side = |name, side: Side| View { name, face: Some(face(stackup, side)), key: &[] };
        let bounds = Some(drawn.bounds()).filter(|bounds| !bounds.is_empty()).unwrap_or_else(|| self.panel.bounds());
        let marks = [findings::overlay("Findings", self.findings), findings::overlay("Warnings", self.warnings)];
        let (mut parts, assembly_tabs): (Vec<Parts>, Vec<_>) =
            extras.assemblies.into_iter().map(|assembly| (assembly.parts, assembly.tabs)).unzip();
        if let Some((own, variant)) = parts.first_mut().zip(self.variant) {
            variant.clone_into(&mut own.variant);
        }
        let scene = Scene {
            frame: frame(bounds).unwrap_or_default(),
            views: vec![side(TOP, Side::Top), side(BOTTOM, Side::Bottom), View::of_layers(LAYERS)],
            layers: [self.outline(&mut sheets), holes].into_iter().chain(plots).collect(),
            overlays: marks.iter().chain(&extras.overlays).filter(|overlay| !overlay.marks.is_empty()).collect(),
            assemblies: parts.iter().collect(),
            identity: [self.name, self.revision.unwrap_or_default()].join("|"),
            conductors: drawn.conductors.iter().map(|conductor| &conductor.nets[..]).collect(),
        };
        let mut tabs = self.message_tabs(parts.first(), &marks, &extras.order);
        for (number, own) in assembly_tabs.into_iter().enumerate() {
            tabs.extend(own.into_iter().map(|tab| Tab { assembly: Some(number), ..tab }));
        }
        tabs.extend(self.board_tabs(&tools).into_iter().chain(extras.tabs));
        let (tone, headline, detail) = self.verdict();
        Page { title: self.name.to_owned(), subtitle: self.subtitle(), tone, headline, detail, tabs }
            .render(&scene, &sheets)
    }

    fn drawn(&self) -> &Outcome {
        self.design.unwrap_or(self.files)
    }

    fn subtitle(&self) -> String {
        let mut words = Vec::new();
        words.extend(self.revision.map(|revision| format!("revision {revision}")));
        words.extend(self.variant.map(|variant| format!("variant {variant}")));
        if self.design.is_some() {
            words.push("drawn from the design".to_owned());
        }
        words.push(format!("fabgen {}", env!("CARGO_PKG_VERSION")));
        words.join(" · ")
    }

    fn verdict(&self) -> (Tone, String, String) {
        let count = |severity: Severity| self.findings.iter().filter(|found| found.severity == severity).count();
        let (errors, doubts) = (count(Severity::Error), count(Severity::Warning));
        let doubts =
            if doubts > 0 { format!(", with {} to look at", counted(doubts, "finding")) } else { String::new() };
        if errors > 0 {
            let advice = "Do not send this package to a fab. Choose a finding to see its place.";
            return (Tone::Bad, format!("Rejected: {}", counted(errors, "error")), advice.to_owned());
        }
        let (true, Some(netlist)) = (self.checked, &self.files.netlist) else {
            let detail = "Nothing has proven that these files are the design.";
            return (Tone::Doubtful, "Not checked".to_owned(), detail.to_owned());
        };
        let detail = if self.files.nets_are_traced {
            "The written files were read back. Their nets were not compared, as there is no netlist.".to_owned()
        } else {
            let nets = counted(self.files.nets.len(), "net");
            format!("The written files were read back, and {nets} compared with {netlist}.")
        };
        (Tone::Good, format!("Passed{doubts}"), detail)
    }

    fn message_tabs(&self, parts: Option<&Parts>, marks: &[Overlay; 2], order: &[(&str, String)]) -> Vec<Tab> {
        let findings = match self.findings {
            [] if self.checked => Table::new("Findings", &[""], [Row::new(["None.".to_owned()])]),
            findings => findings::table("Findings", findings, parts),
        };
        let (quote, tightest) = (tables::quote(self.files, order), tables::tightest(self.files));
        let summary = Tab::new("Summary", [findings, quote, tightest, tables::summary(self.summary)]);
        vec![
            summary.showing(&marks[0]),
            Tab::from(findings::table("Warnings", self.warnings, parts)).showing(&marks[1]),
        ]
    }

    fn board_tabs(&self, tools: &[DrillTool]) -> [Tab; 3] {
        let nets = Tab { count: Some(self.files.nets.len()), ..Tab::new("Nets", tables::nets(self.files)) };
        let stackup = Tab::new("Stack-up", [tables::strata(self.panel.root()), tables::requirements(self.panel)]);
        [nets, stackup, tables::drills(tools).into()]
    }

    fn outline(&self, sheets: &mut Vec<Sheet>) -> Layer {
        let regions = self.drawn().profile.clone();
        sheets.push(Sheet::of(&regions.into_iter().map(Figure::Fill).collect::<Vec<_>>()));
        Layer::outline(vec![Part::of(sheets.len() - 1)])
    }

    /// Each tool has a sheet of its own, so that its row in the drill table can light it up.
    fn holes(&self, sheets: &mut Vec<Sheet>) -> (Layer, Vec<DrillTool>) {
        let through = Span::through(self.panel.copper_count());
        let mut tools = BTreeMap::new();
        for drill in &self.drawn().drills {
            let (span, diameter) = (drill.hole.span.unwrap_or(through), drill.hole.diameter);
            let tool = tools.entry((drill.file.clone(), span, diameter, drill.hole.kind)).or_insert_with(|| {
                sheets.push(Sheet::default());
                let (file, kind, sheet) = (drill.file.to_string(), drill.hole.kind, sheets.len() - 1);
                DrillTool { file, diameter, kind, span, holes: 0, slots: 0, sheet }
            });
            *if drill.hole.is_slot() { &mut tool.slots } else { &mut tool.holes } += 1;
            sheets[tool.sheet].add(&drill.hole.figure(), drill.conductor);
        }
        let part = |tool: &DrillTool| {
            let open = [(TOP, tool.span.includes(1)), (BOTTOM, tool.span.includes(through.to)), (LAYERS, true)];
            Part {
                views: open.iter().filter(|(_, open)| *open).map(|&(view, _)| view).collect(),
                ..Part::of(tool.sheet)
            }
        };
        (Layer::holes(tools.values().map(part).collect()), tools.into_values().collect())
    }
}

fn plot_sheet(plot: &Plot) -> Sheet {
    let mut sheet = Sheet::default();
    plot.objects.iter().for_each(|object| sheet.add(&object.figure, object.conductor));
    sheet
}
