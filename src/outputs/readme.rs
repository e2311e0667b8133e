//! A package's README: which file goes to whom.

use crate::text::{fits_wildcards, printable};

/// By which a later build knows the file for its own.
pub const SIGNATURE: &str = "Made by fabgen.";

const FAB: &str = "TO THE BOARD FAB";
const FAB_ON_REQUEST: &str = "FOR THE BOARD FAB, IF IT ASKS";
const STENCIL: &str = "TO THE STENCIL MAKER";
const ASSEMBLER: &str = "TO THE ASSEMBLER";
const BUYER: &str = "TO WHOEVER BUYS THE PARTS";
const FIXTURE: &str = "TO THE FIXTURE MAKER";
const TESTER: &str = "TO THE TEST ENGINEER";
const OWNER: &str = "FOR YOU";
const UPLOAD_BOM: &str = "upload this as the BOM";
const UPLOAD_PLACEMENT: &str = "upload this as the placement";
const RECIPIENTS: [&str; 8] = [FAB, STENCIL, ASSEMBLER, BUYER, FIXTURE, TESTER, FAB_ON_REQUEST, OWNER];

/// The pattern of a path, who gets that file, and what it is. The first that fits counts.
const FILES: &[(&str, &str, &str)] = &[
    ("*-fab-REJECTED.zip", OWNER, "only to be inspected; do not upload it"),
    ("*-fab.zip", FAB, "upload this one file"),
    ("*-odb-REJECTED.tgz", OWNER, "only to be inspected; do not send it"),
    ("*-odb.tgz", ASSEMBLER, "the whole design as an ODB++ job"),
    ("fab/*-order-note.txt", OWNER, "what to choose on the order form"),
    ("fab/*-notes.txt", FAB_ON_REQUEST, "size, stack-up, requirements, and what each plot and drill file holds"),
    ("fab/*-drawing.pdf", FAB_ON_REQUEST, "dimensions, holes and stack-up"),
    ("fab/*-tool-table.txt", FAB_ON_REQUEST, "the drills"),
    ("fab/*.gbrjob", FAB_ON_REQUEST, "the Gerber job file"),
    ("fab/*.d356", FAB_ON_REQUEST, "the netlist for the bare-board test"),
    ("fab/*", FAB_ON_REQUEST, ""),
    ("assembly/*/README.txt", ASSEMBLER, "how to use the files of this folder"),
    ("assembly/*/*-cpl.csv", ASSEMBLER, UPLOAD_PLACEMENT),
    ("assembly/*/*_positions.csv", ASSEMBLER, UPLOAD_PLACEMENT),
    ("assembly/*/*bom.csv", ASSEMBLER, UPLOAD_BOM),
    ("assembly/*/*feeders.csv", ASSEMBLER, "what to load into the machine"),
    ("assembly/*/*guessed.csv", OWNER, "the angles to check in the assembler's preview"),
    ("assembly/*/*corrections.csv", OWNER, "the parts that were turned or moved, and why"),
    ("assembly/*/*renamed.csv", OWNER, "the designators that were changed"),
    ("assembly/*/*unnumbered.csv", OWNER, "the parts that lack the supplier's number"),
    ("assembly/carts/*", BUYER, "for this distributor's cart"),
    ("assembly/*/*", ASSEMBLER, "for the placement machine"),
    ("assembly/*bom.xlsx", BUYER, "the parts to order, with spares"),
    ("assembly/*-stencil-*-half-etch.gbr", STENCIL, "fiducials, to be etched half way"),
    ("assembly/*-stencil-*-step-*mm.gbr", STENCIL, "where the foil is stepped to this thickness; not to be cut"),
    ("assembly/*-stencil-*.gbr", STENCIL, "the openings"),
    ("assembly/*stencil.csv", STENCIL, "openings that are too small for the foil"),
    ("assembly/*stencil-changes.csv", OWNER, "where the stencil differs from the design's paste"),
    ("assembly/*quote.txt", ASSEMBLER, "parts, joints and process steps, for a quote"),
    ("assembly/*first-article.csv", ASSEMBLER, "what to verify on the first board"),
    ("assembly/*bom.csv", ASSEMBLER, "the parts to buy"),
    ("assembly/*placement.csv", ASSEMBLER, "where each part goes"),
    ("assembly/*insertion.csv", ASSEMBLER, "the through-hole parts"),
    ("assembly/*inspection.csv", ASSEMBLER, "for optical inspection"),
    ("assembly/*wires.csv", ASSEMBLER, "a wire-wrap list"),
    ("assembly/*-assembly.pdf", ASSEMBLER, "the assembly drawing"),
    ("assembly/*-components-*.gbr", ASSEMBLER, "the parts as a Gerber X3 layer"),
    ("assembly/*", ASSEMBLER, ""),
    ("test/*bare-board-*.csv", FAB_ON_REQUEST, "for the bare-board test"),
    ("test/jig/*assembly.pdf", OWNER, "how to put the jig together"),
    ("test/jig/*-board-fab.zip", OWNER, "order this board for the jig"),
    ("test/jig/*.stl", OWNER, "print this for the jig"),
    ("test/jig/*parts.csv", OWNER, "what to buy for the jig"),
    ("test/jig/*pin-map.csv", TESTER, "the net of each header pin"),
    ("test/jig/*", OWNER, ""),
    ("test/*program.csv", TESTER, "the steps of the test, with their limits"),
    ("test/*program.txt", TESTER, "the same to read, and the parts that are not tested"),
    ("test/*test-points.csv", OWNER, "the test points that would gain most"),
    ("test/*section.pdf", FIXTURE, "the heights of the closed fixture"),
    ("test/*coverage.csv", TESTER, "what can be tested"),
    ("test/*unprobed.csv", TESTER, "the nets that no probe reaches"),
    ("test/*flying-probe.csv", TESTER, "the points for a flying-probe tester"),
    ("test/*.cad", TESTER, "the board and its probes, as GenCAD"),
    ("test/fixture.json", OWNER, "keep it: --previous fits the next revision to this fixture"),
    ("test/*fixture-notes.txt", FIXTURE, "read this first"),
    ("test/*probes.csv", FIXTURE, "each probe, its place and its net"),
    ("test/*purchase-list.csv", FIXTURE, "the parts to buy"),
    ("test/*probe-map.pdf", FIXTURE, "the probes on the board"),
    ("test/*wiring-report.txt", FIXTURE, "how the probes are wired"),
    ("test/*insertion-report.txt", FIXTURE, "which probe goes into which socket"),
    ("test/*.drl", FIXTURE, "a plate's holes"),
    ("test/*.dxf", FIXTURE, "a plate's outline and holes"),
    ("test/*", FIXTURE, ""),
    ("preview/*-layers.pdf", OWNER, "every layer, to be read without a Gerber viewer"),
    ("preview/*.png", OWNER, "how this side will look"),
    ("report.html", OWNER, "what the check found, and the board in a browser"),
    ("check.json", OWNER, "for `fabgen check`"),
    ("manifest.json", OWNER, "for `fabgen status`"),
];

pub struct Readme<'a> {
    pub heading: String,
    /// What must be known before anything is sent, a paragraph each.
    pub cautions: Vec<String>,
    /// Nothing is to be sent.
    pub is_rejected: bool,
    pub paths: Vec<&'a str>,
}

impl Readme<'_> {
    pub fn text(mut self) -> String {
        self.paths.sort_unstable();
        let mut lines = vec![self.heading.clone(), SIGNATURE.to_owned()];
        for caution in &self.cautions {
            lines.extend([String::new(), caution.clone()]);
        }
        let described: Vec<_> = self.paths.iter().map(|path| (path, describe(path))).collect();
        for recipient in RECIPIENTS {
            let own: Vec<_> = described.iter().filter(|(_, (to, _))| *to == recipient).collect();
            let Some(width) = own.iter().map(|(path, _)| path.len()).max() else { continue };
            let condition = if self.is_rejected && recipient != OWNER { " (NOT UNTIL A BUILD PASSES)" } else { "" };
            lines.extend([String::new(), format!("{recipient}{condition}")]);
            lines.extend(own.iter().map(|(path, (_, what))| format!("  {path:width$}  {what}")));
        }
        lines.iter().map(|line| format!("{}\n", printable(line).trim_end())).collect()
    }
}

/// The files that an assembler's order form takes, each with what it is there. Those of further variants are left out.
pub fn assemblers_uploads<'a>(paths: impl Iterator<Item = &'a str>) -> Vec<(&'a str, &'static str)> {
    let upload = |path: &'a str| match describe(path).1 {
        UPLOAD_BOM => Some((path, "BOM")),
        UPLOAD_PLACEMENT => Some((path, "placement")),
        _ => None,
    };
    let mut uploads: Vec<_> = paths.filter(|path| !path.starts_with("assembly/variants/")).filter_map(upload).collect();
    uploads.sort_unstable();
    uploads
}

/// Who gets it, and what it is.
fn describe(path: &str) -> (&'static str, &'static str) {
    // A variant's folder holds what `assembly/` does.
    if let Some((_, file)) = path.strip_prefix("assembly/variants/").and_then(|rest| rest.split_once('/')) {
        return describe(&format!("assembly/{file}"));
    }
    let known = FILES.iter().find(|(pattern, ..)| fits_wildcards(pattern, path));
    known.map_or((OWNER, ""), |&(_, recipient, what)| (recipient, what))
}
