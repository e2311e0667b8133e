//! V-scores that the designer drew among other things: with the outline, or labelled on a layer for comments.

use crate::board::layer_name::labels_a_score;
use crate::board::scores::{DASH_GAP, Laminate, RIM, ROUNDING, is_square, lies_on};
use crate::board::{Board, Drawing, Function, HAIRLINE, Label, Layer, Process, Side};
use crate::diagnostics::{Diagnostic, Warnings, counted};
use crate::geometry::{Body, Bounds, Edge, Figure, MM, Nm, Sheet, UM};

/// A line of the outline's layer may stop so far short of the edge.
const SHORTFALL: Nm = 500 * UM;
/// A line that stays this close to the edge repeats the outline, a little off.
const NARROWEST_STRIP: Nm = MM;
/// How far a label may stand from its line.
const LABEL_REACH: Nm = 10 * MM;

pub fn draw(board: &mut Board, lines: &[Edge]) {
    for &line in lines {
        let figure = Figure::Stroke { path: line.into(), width: HAIRLINE };
        board.process_layer("v-scores", Process::VCut, None).draw(Drawing::new(figure));
    }
}

/// Of the lines that are `drawn` with the outline and close nothing. One that is drawn twice may be a seam.
pub fn among_strays(board: &Board, strays: Vec<Edge>, drawn: &[Edge]) -> Vec<Edge> {
    if strays.is_empty() {
        return strays;
    }
    let lines = Laminate::new(&board.profile, RIM).crossing_lines(well_inside(board, strays), SHORTFALL);
    let is_doubled = |line: &Edge| {
        let pieces = drawn.iter().filter(|edge| lies_on(&[*line], edge));
        pieces.map(Edge::length).sum::<f64>() > 1.5 * line.length()
    };
    let (doubled, mut lines): (Vec<Edge>, Vec<Edge>) = lines.into_iter().partition(is_doubled);
    lines.extend(clear_of_copper(board, doubled));
    lines
}

/// Of the edges that outlines share. One board may be drawn in pieces too: then a track or pad crosses the seam, or
/// the board's edge runs on from it.
pub fn among_seams(board: &Board, seams: Vec<Edge>) -> Vec<Edge> {
    if seams.is_empty() {
        return seams;
    }
    clear_of_copper(board, Laminate::new(&board.profile, 0).crossing_lines(well_inside(board, seams), SHORTFALL))
}

fn clear_of_copper(board: &Board, mut lines: Vec<Edge>) -> Vec<Edge> {
    if lines.is_empty() {
        return lines;
    }
    let drawings = board.layers.values().filter(|layer| layer.function.is_copper()).flat_map(Layer::drawings);
    let tracks = drawings.map(|own| &own.figure).filter(|own| matches!(own, Figure::Stroke { .. }));
    let pads = surface_pads(board);
    let copper = Sheet::new(tracks.chain(&pads));
    let bare = |line: Edge| Body::new(&Figure::Stroke { path: line.into(), width: 0 });
    lines.retain(|&line| copper.near(&bare(line), ROUNDING, |_| true).is_empty());
    lines
}

/// Those with a hole are left out: two modules may share a row of castellations.
fn surface_pads(board: &Board) -> Vec<Figure> {
    let mut lands = Vec::new();
    for layer in Side::BOTH.into_iter().filter_map(|side| board.layer(&board.surface(side))) {
        let pads = board.pads.values().filter(|pad| pad.hole.is_none());
        lands.extend(pads.filter_map(|pad| board.land(pad, layer)));
    }
    lands
}

fn well_inside(board: &Board, mut edges: Vec<Edge>) -> Vec<Edge> {
    let inner = Laminate::new(&board.profile, NARROWEST_STRIP);
    edges.retain(|edge| is_square(edge) && inner.meets(*edge));
    edges
}

pub fn labels(layer: &Layer) -> impl Iterator<Item = &Label> {
    layer.labels.iter().filter(|label| labels_a_score(&label.text))
}

pub fn labels_scores(layer: &Layer) -> bool {
    labels(layer).next().is_some()
}

/// A line across the board, on a layer that is not made.
struct Candidate<'a> {
    line: Edge,
    layer: &'a str,
    is_labelled: bool,
}

/// Each label makes a score of the nearest line that crosses the board. It looks on its own layer first, then among
/// the lines that are scores already, and last on the other layers for comments.
pub fn take_labelled(board: &mut Board, warnings: &mut Warnings) {
    let is_free = |layer: &&Layer| {
        matches!(layer.function, Function::Document | Function::Assembly(_))
            && !layer.is_overruled
            && board.profile_layer.as_ref() != Some(&layer.name)
    };
    let free: Vec<&Layer> = board.layers.values().filter(is_free).collect();
    if !free.iter().any(|layer| labels_scores(layer)) {
        return;
    }
    let laminate = Laminate::new(&board.profile, RIM);
    let mut candidates = Vec::new();
    for layer in &free {
        let lines = laminate.crossing_lines(layer.lines(), DASH_GAP);
        candidates.extend(lines.into_iter().map(|line| Candidate { line, layer: &layer.name, is_labelled: false }));
    }
    let is_scoring = |layer: &&Layer| matches!(layer.function, Function::Process { process: Process::VCut, .. });
    let known: Vec<Edge> = board.layers.values().filter(is_scoring).flat_map(Layer::lines).collect();
    for layer in &free {
        let mut idle = Vec::new();
        for label in labels(layer) {
            let is_at_a_score = || known.iter().any(|line| distance(label.bounds, line) <= LABEL_REACH);
            if !(mark_nearest(candidates.iter_mut().filter(|own| own.layer == layer.name), label)
                || is_at_a_score()
                || mark_nearest(candidates.iter_mut(), label))
            {
                idle.push(label);
            }
        }
        if let Some(first) = idle.first() {
            let message = format!("the label \"{}\" is at no line that crosses the whole board", first.text);
            let warning = Diagnostic::warning("scores", format_args!("{message}, so nothing is scored there"));
            let places = idle.iter().map(|label| label.bounds.center());
            warnings.push(warning.in_places(places).on_layer(&layer.name).located(first.bounds.center()));
        }
    }
    let mut scores: Vec<Edge> = Vec::new();
    for own in candidates.chunk_by(|a, b| a.layer == b.layer) {
        report_unlabelled(own, warnings);
        scores.extend(own.iter().filter(|own| own.is_labelled).map(|own| own.line));
    }
    draw(board, &scores);
}

/// Returns whether one was within the label's reach.
fn mark_nearest<'a, 'b: 'a>(candidates: impl Iterator<Item = &'a mut Candidate<'b>>, label: &Label) -> bool {
    match candidates.min_by_key(|own| own.line.distance(label.bounds.center()) as Nm) {
        Some(nearest) if distance(label.bounds, &nearest.line) <= LABEL_REACH => {
            nearest.is_labelled = true;
            true
        }
        _ => false,
    }
}

/// Of one layer. A designer may label one of several like lines and mean them all, and either guess spoils the lot.
fn report_unlabelled(candidates: &[Candidate<'_>], warnings: &mut Warnings) {
    let (scores, others): (Vec<&Candidate<'_>>, Vec<&Candidate<'_>>) =
        candidates.iter().partition(|own| own.is_labelled);
    let (Some(score), Some(first)) = (scores.first(), others.first()) else { return };
    let run = |own: &Candidate<'_>| own.line.end() - own.line.start();
    let twin = others.iter().find(|other| scores.iter().any(|score| run(score).distance(run(other)) <= RIM as f64));
    let message = format!("not scored, for want of a label: {} across the board", counted(others.len(), "line"));
    let finding = if twin.is_some() {
        let setting = format!("put \"{}\" = \"v-cut\" under [input.layers] to score all", score.layer);
        Diagnostic::error("scores", format_args!("{message}; label each, or {setting}"))
    } else {
        Diagnostic::warning("scores", message)
    };
    let finding = finding.in_places(others.iter().map(|other| other.line.point_at(0.5)));
    warnings.push(finding.on_layer(score.layer).located(twin.unwrap_or(first).line.point_at(0.5)));
}

/// From the nearest corner, so that a long label counts by the end that points at its line.
fn distance(label: Bounds, line: &Edge) -> Nm {
    let points = label.corners().into_iter().chain([label.center()]);
    points.map(|point| line.distance(point) as Nm).min().unwrap_or(Nm::MAX)
}
