//! Parts that are off the board, or too near where it is cut.

use foldhash::HashSet;
use rayon::prelude::*;

use super::copy::BoardCopy;
use super::part::Part;
use super::subject::Subject;
use super::tally::{Case, tally};
use crate::board::soldering::Land;
use crate::board::{Function, PadProperty, Process, Usage};
use crate::diagnostics::{Diagnostic, Severity, counted};
use crate::geometry::{Body, Figure, Gap, Index, MM, Mm, Nm, Region, Sheet, UM};

/// A routed edge is good to 0.2 mm, and a placement to 0.1 mm.
const EDGE_ROOM: Nm = 300 * UM;
/// The blade needs room, and breaking a score bends the board enough to crack a ceramic chip.
const SCORE_ROOM: Nm = MM;

/// A design's own outline, also where a panel holds it by tabs or scores.
pub struct Outline(Sheet);

impl Outline {
    pub fn new(copy: BoardCopy<'_>) -> Self {
        let regions = copy.board.profile.iter().map(|region| Figure::Fill(region.transformed(&copy.at)));
        Self(Sheet::new(&regions.collect::<Vec<Figure>>()))
    }

    /// From a figure to the edge, if that is within reach.
    pub fn gap(&self, figure: &Figure, reach: Nm) -> Option<Gap> {
        least(self.0.near(&Body::new(figure), reach as f64, |_| true))
    }

    fn misses(&self, body: &Body) -> bool {
        self.0.around(body, 0.0, |_| true).is_empty()
    }

    fn misses_land(&self, land: &Land<'_>) -> bool {
        self.misses(&Body::point(land.middle)) && self.misses(&Body::new(&land.figure))
    }
}

fn least(gaps: impl IntoIterator<Item = (usize, Gap)>) -> Option<Gap> {
    gaps.into_iter().map(|(_, gap)| gap).min_by(|a, b| a.distance.total_cmp(&b.distance))
}

enum Standing<'a> {
    Clear,
    Off(Diagnostic),
    /// Hardware that is only there for the lists, or the outer pieces of a castellation.
    Meant(Case<'a>),
    /// What is off the board is no joint, or the design does not show it.
    Doubtful(Case<'a>),
    NearScore(Gap),
    NearEdge(Gap),
}

pub fn off_or_near(subject: &Subject<'_>) -> Vec<Diagnostic> {
    if subject.copy.board.profile.is_empty() {
        return Vec::new();
    }
    let (outline, scores) = (Outline::new(subject.copy), scores(subject));
    let shows_pads = subject.parts.iter().any(|part| !part.lands.is_empty());
    let standing = |part| off(part, &outline, shows_pads).unwrap_or_else(|| near(part, &outline, &scores));
    let standings: Vec<Standing<'_>> = subject.parts.par_iter().map(standing).collect();

    let (mut findings, mut meant, mut doubtful) = (Vec::new(), Vec::new(), Vec::new());
    let (mut by_score, mut by_edge) = (Vec::new(), Vec::new());
    for (part, standing) in subject.parts.iter().zip(standings) {
        match standing {
            Standing::Clear => {}
            Standing::Off(finding) => findings.push(finding),
            Standing::Meant(case) => meant.push(case),
            Standing::Doubtful(case) => doubtful.push(case),
            Standing::NearScore(gap) => by_score.push((part, gap)),
            Standing::NearEdge(gap) => by_edge.push((part, gap)),
        }
    }
    let cause = |count| format!("{} wholly or partly off the board", counted(count, "part"));
    findings.extend(tally(Severity::Warning, "part-off-board", doubtful, cause));
    let cause = |count| format!("{} taken to be off the board on purpose", counted(count, "part"));
    findings.extend(tally(Severity::Note, "part-off-board", meant, cause));
    for (mut near, room, cut) in [(by_score, SCORE_ROOM, "a V-score"), (by_edge, EDGE_ROOM, "the board's edge")] {
        near.sort_by(|a, b| a.1.distance.total_cmp(&b.1.distance));
        let cases = near.iter().map(|(part, gap)| Case::of_part(part, gap.at)).collect();
        let cause = |count| format!("{} within {} mm of {cut}", counted(count, "part"), Mm(room));
        findings.extend(tally(Severity::Warning, "part-near-edge", cases, cause));
    }
    findings
}

/// `shows_pads` is false for a mechanical model, where only the body tells where a part is.
fn off<'a>(part: &Part<'a>, outline: &Outline, shows_pads: bool) -> Option<Standing<'a>> {
    let (name, nature) = (part.name(), part.nature);
    let (lost, kept): (Vec<&Land<'_>>, Vec<&Land<'_>>) = part.lands.iter().partition(|land| outline.misses_land(land));
    let pegs: Vec<&Figure> = part.pegs.iter().filter(|peg| outline.misses(&Body::new(peg))).collect();
    let count = lost.len() + pegs.len();
    let error = |message: String, at| {
        let finding = Diagnostic::error("part-off-board", message).of_parts([name]);
        let places = lost.iter().map(|land| land.middle).chain(pegs.iter().map(|peg| peg.bounds().center()));
        Some(Standing::Off(finding.in_places(places).counting(count.max(1)).located(at)))
    };
    let anchor = part.at.offset;
    if part.lands.is_empty() && part.pegs.is_empty() {
        let is_off = outline.misses(&Body::point(anchor)) && bodies(part).all(|body| outline.misses(&Body::new(&body)));
        return match is_off {
            false => None,
            true if shows_pads || nature.is_hardware => Some(Standing::Meant(Case::of_part(part, anchor))),
            true => Some(Standing::Doubtful(Case::of_part(part, anchor))),
        };
    }
    let case = match (lost.first(), pegs.first()) {
        (Some(land), _) => Case::of_pad(part, land),
        (None, Some(peg)) => Case { words: format!("a hole of {name}"), ..Case::of_part(part, peg.inner_point()) },
        // The machine goes by the part's own place, which a file may state apart from its pads.
        (None, None) if is_placed_off(part, outline) => {
            return error(format!("{name} is placed off the board, away from its pads"), anchor);
        }
        (None, None) => return None,
    };
    if kept.is_empty() && pegs.len() == part.pegs.len() {
        return match nature.is_hardware {
            true => Some(Standing::Meant(Case::of_part(part, case.at))),
            false => error(format!("{name} is off the board: it has no pad or hole inside the outline"), case.at),
        };
    }
    let served: HashSet<&str> = kept.iter().map(|land| land.pin).collect();
    let is_edge_pad = |land: &&Land<'_>| nature.is_pattern || land.property == Some(PadProperty::Castellated);
    if !lost.is_empty() && lost.iter().all(|land| is_edge_pad(land) && served.contains(land.pin)) {
        return Some(Standing::Meant(case));
    }
    let may_overhang = nature.is_connector || nature.is_module || !nature.is_soldered();
    if may_overhang && lost.iter().all(|land| land.net.is_none() && is_mechanical(land)) {
        return Some(Standing::Doubtful(case));
    }
    let others = if count > 1 { format!(", with {} more of its pads and holes", count - 1) } else { String::new() };
    error(format!("{} lies wholly off the board{others}", case.words), case.at)
}

fn is_placed_off(part: &Part<'_>, outline: &Outline) -> bool {
    let mut pins = part.package.pins.iter().map(|pin| Body::new(&pin.land.transformed(&part.at)));
    !part.package.pins.is_empty()
        && outline.misses(&Body::point(part.at.offset))
        && pins.all(|pin| outline.misses(&pin))
}

fn is_mechanical(land: &Land<'_>) -> bool {
    let letters = land.pin.trim_end_matches(|c: char| c.is_ascii_digit()).to_ascii_uppercase();
    land.pin.is_empty()
        || land.property == Some(PadProperty::Mechanical)
        || matches!(&*letters, "MP" | "MH" | "MECH" | "SH" | "SHIELD")
}

fn bodies<'p>(part: &'p Part<'_>) -> impl Iterator<Item = Figure> + 'p {
    part.outline.iter().map(|ring| Figure::Fill(Region::polygon(ring.clone())))
}

fn near<'a>(part: &Part<'a>, outline: &Outline, scores: &Sheet) -> Standing<'a> {
    let nature = part.nature;
    // Connectors are often named by their maker's number alone.
    let has_many_leads = !nature.is_standard && part.lands.iter().filter(|land| land.is_lead()).count() > 3;
    let belongs_there = nature.is_connector || nature.is_control || nature.is_cover || has_many_leads;
    if belongs_there || !nature.is_soldered() || part.lands.is_empty() {
        return Standing::Clear;
    }
    // A lead reaches little beyond its hole, but a chip's ends stand on its lands.
    let lands = part.surface_lands().map(|land| Body::new(&land.figure));
    let shapes: Vec<Body> = bodies(part).map(|body| Body::new(&body)).chain(lands).collect();
    let gap =
        |sheet: &Sheet, room: Nm| least(shapes.iter().flat_map(|own| sheet.near(own, (room - UM) as f64, |_| true)));
    match (gap(scores, SCORE_ROOM), gap(&outline.0, EDGE_ROOM)) {
        (Some(gap), _) => Standing::NearScore(gap),
        (None, Some(gap)) => Standing::NearEdge(gap),
        (None, None) => Standing::Clear,
    }
}

/// The scores beside any copy of the design, as they would lie beside the one that is judged.
fn scores(subject: &Subject<'_>) -> Sheet {
    let mut all = Vec::new();
    for copy in subject.copies {
        let layers = copy.board.layers.values();
        for layer in layers.filter(|layer| matches!(layer.function, Function::Process { process: Process::VCut, .. })) {
            for drawing in layer.drawings().filter(|drawing| drawing.usage != Usage::Text) {
                if let Figure::Stroke { path, .. } = &drawing.figure {
                    all.push(Figure::Stroke { path: path.transformed(&copy.at), width: 0 });
                }
            }
        }
    }
    let (index, reach) = (Index::of(all.iter().map(Figure::bounds)), subject.copy.board.bounds().grown(SCORE_ROOM));
    let mut beside = Vec::new();
    for copy in subject.copies.iter().filter(|copy| copy.id == subject.copy.id) {
        let to_judged = copy.at.inverse().then(&subject.copy.at);
        beside.extend(index.sorted_in(copy.at.around(reach)).into_iter().map(|own| all[own].transformed(&to_judged)));
    }
    Sheet::new(&beside)
}
