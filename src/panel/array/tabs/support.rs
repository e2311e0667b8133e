//! Whether the boards hang stiffly, and the further tabs that make them.

use super::obstacles::SMALL_CLEARANCE;
use super::{Heading, Hold, Planner, Size};
use crate::diagnostics::{Diagnostic, Result, counted};
use crate::geometry::{Bounds, Length, MM, Mm, Nm, Point, UM, grouped};
use crate::panel::array::layout::Layout;
use crate::panel::array::refusal;
use crate::panel::array::settings::{Rails, Separation, Settings};

const NARROW_TAB: Nm = 3 * MM;
const NARROWEST_TAB: Nm = 2 * MM;
/// For a board that nothing else holds, as one with vias all along its edge. The bites stay outside it even so.
const LAST_CLEARANCES: [Nm; 2] = [125 * UM, 50 * UM];
/// How much further than across two channels a tab may reach, where a board needs it.
const LONG_OVERREACH: Nm = 8 * MM;
/// The longest unsupported spans, as shares of `tab_pitch`. Tabs in the middle of their stretches leave 1 and 0.5.
const BETWEEN_TABS: f64 = 1.5;
const BEYOND_LAST_TAB: f64 = 0.75;
/// A board can turn about the only tab of a side.
const BESIDE_ONLY_TAB: f64 = 0.5;
const SCORED_STRIP: f64 = 3.0;

/// A stretch of a board's side that is too long to go without a tab.
struct Span {
    side: Heading,
    length: Nm,
    middle: Point,
    /// Where along the side a tab would do some good.
    useful: [Nm; 2],
}

/// Gives sides that have no tab a narrower one, nearer to the parts, on boards that fewer than three hold.
pub fn squeeze(planner: &mut Planner<'_>, boards: &[usize]) {
    let asked = planner.asked;
    for clearance in clearances(asked) {
        let size = Size { width: Length(asked.width.0.min(NARROW_TAB)), clearance, ..asked };
        let needy: Vec<usize> = boards.iter().copied().filter(|&piece| planner.tab_count(piece) < 3).collect();
        for piece in needy {
            for heading in planner.headings() {
                let edge = heading.local_box(planner.pieces[piece].bounds);
                planner.fill(piece, heading, [edge.min.x, edge.max.x], size);
            }
        }
    }
}

/// Adds tabs in the long spans of boards that are not yet stiff. They get longer and narrower before they get closer.
pub fn stiffen(planner: &mut Planner<'_>, boards: &[usize]) {
    let asked = planner.asked;
    for clearance in clearances(asked) {
        stiffen_at(planner, boards, clearance);
    }
    // Without rails, the outer boards have nothing opposite however close their tabs are.
    if planner.settings.rails() == Rails::None {
        return;
    }
    let hinged: Vec<usize> = boards.iter().copied().filter(|&piece| !is_held(planner, piece)).collect();
    for clearance in LAST_CLEARANCES {
        stiffen_at(planner, &hinged, Length(asked.clearance.0.min(clearance)));
    }
}

fn stiffen_at(planner: &mut Planner<'_>, boards: &[usize], clearance: Length) {
    let (asked, far) = (planner.asked, long_reach(planner));
    let shapes = [(asked.width.0, asked.reach), (NARROW_TAB, asked.reach), (NARROW_TAB, far), (NARROWEST_TAB, far)];
    for (width, reach) in shapes {
        let size = Size { width: Length(asked.width.0.min(width)), clearance, reach };
        for &piece in boards {
            while stiffen_once(planner, piece, size) {}
        }
    }
}

/// Tells whether a tab was added.
fn stiffen_once(planner: &mut Planner<'_>, piece: usize, size: Size) -> bool {
    let ways = spans_each_way(planner, piece);
    if ways.iter().any(Vec::is_empty) {
        return false;
    }
    for span in ways.into_iter().flatten() {
        if planner.place(piece, span.side, span.useful, size) {
            return true;
        }
    }
    false
}

fn clearances(asked: Size) -> [Length; 3] {
    let clearance = asked.clearance.0;
    [clearance, clearance / 2, clearance.min(SMALL_CLEARANCE)].map(Length)
}

/// Enough for a channel that is too narrow for a web, and for a board that falls short of its bounding box.
pub fn long_reach(planner: &Planner<'_>) -> Length {
    Length(planner.asked.reach.0.max(2 * planner.settings.gap.0 + LONG_OVERREACH))
}

/// With scores one way the boards form strips, which need no tabs if both their ends are scored to rails.
pub fn rails_hold_strips(settings: &Settings) -> bool {
    let [beside, above] = settings.rails().axes();
    match settings.separation {
        Separation::HorizontalScores => above,
        Separation::VerticalScores => beside,
        Separation::Tabs | Separation::VScore => false,
    }
}

pub fn strips_sag(layout: &Layout, settings: &Settings) -> bool {
    let boards: Bounds = layout.cells.iter().map(|cell| cell.bounds).collect();
    let length = if settings.separation == Separation::HorizontalScores { boards.height() } else { boards.width() };
    length as f64 > SCORED_STRIP * settings.tab_pitch.0 as f64
}

/// The long spans of each pair of opposite sides, the pair that faces the rails first. One pair without any will do.
fn spans_each_way(planner: &Planner<'_>, piece: usize) -> Vec<Vec<Span>> {
    let (holds, bounds) = (planner.holds(piece), planner.pieces[piece].bounds);
    let of_side = |&side: &Heading| spans(bounds, side, &holds, planner.settings.tab_pitch.0);
    let mut ways: Vec<Vec<Span>> =
        planner.headings().chunks(2).map(|pair| pair.iter().flat_map(of_side).collect()).collect();
    if planner.settings.rails() == Rails::Vertical {
        ways.reverse();
    }
    ways
}

/// A tab on a neighbouring side supports that end of this one.
fn spans(board: Bounds, side: Heading, holds: &[Hold], pitch: Nm) -> Vec<Span> {
    let edge = side.local_box(board);
    let span = |from: Nm, to: Nm, useful: [Nm; 2]| {
        let middle = side.local(Point::new(from.midpoint(to), edge.max.y));
        Span { side, length: to - from, middle, useful }
    };
    let (start, end) = (edge.min.x, edge.max.x);
    if holds.iter().all(|hold| hold.side != side) {
        return vec![span(start, end, [start, end])];
    }
    let supporting = holds.iter().filter(|hold| hold.side != side.opposite());
    let mut places: Vec<Nm> = supporting.map(|hold| side.local(hold.at).x).collect();
    places.sort_unstable();
    let (first, last) = (places[0], places[places.len() - 1]);
    let exceeds = |length: Nm, share: f64| length as f64 > share * pitch as f64;
    let free_end = if places.len() == 1 { BESIDE_ONLY_TAB } else { BEYOND_LAST_TAB };
    // A tab within the quarter next to another would hardly shorten the span.
    let mut spans = Vec::new();
    if exceeds(first - start, free_end) {
        spans.push(span(start, first, [start, first - (first - start) / 4]));
    }
    if exceeds(end - last, free_end) {
        spans.push(span(last, end, [last + (end - last) / 4, end]));
    }
    for pair in places.windows(2).filter(|pair| exceeds(pair[1] - pair[0], BETWEEN_TABS)) {
        let quarter = (pair[1] - pair[0]) / 4;
        spans.push(span(pair[0], pair[1], [pair[0] + quarter, pair[1] - quarter]));
    }
    spans
}

/// Refuses a panel that would fall apart or whose boards would fold away. Where the user has chosen so, it warns.
pub fn judge(planner: &Planner<'_>, layout: &Layout) -> Result<Option<Diagnostic>> {
    let settings = planner.settings;
    if needs_no_tabs(planner) {
        return Ok(None);
    }
    refuse_loose_pieces(planner)?;
    let hinged: Vec<usize> = planner.boards().filter(|&piece| !is_held(planner, piece)).collect();
    let Some(&first) = hinged.first() else { return Ok(None) };
    // Without rails the outer boards cannot be held so, and named tabs are the user's choice.
    if !layout.rails.is_empty() && settings.tabs.is_empty() {
        let board = name(planner, first);
        return Err(refusal(format_args!("{board} would fold away: it has no room for tabs on opposite sides")));
    }
    let message = format!("{} without tabs on opposite sides", counted(hinged.len(), "board"));
    let place = |piece: usize| planner.pieces[piece].bounds.center();
    Ok(Some(Diagnostic::warning("panel", message).in_places(hinged.into_iter().map(place)).located(place(first))))
}

/// A warning if boards that are held have spans which are too long.
pub fn long_spans(planner: &Planner<'_>) -> Option<Diagnostic> {
    if needs_no_tabs(planner) {
        return None;
    }
    let held = planner.boards().filter(|&piece| is_held(planner, piece));
    let sagging: Vec<Span> = held.filter_map(|piece| longest_span(planner, piece)).collect();
    let worst = sagging.iter().max_by_key(|span| span.length)?;
    let (boards, length) = (counted(sagging.len(), "board"), Mm(worst.length));
    let message = format!("{boards} may flex, with up to {length:.0} mm of an edge unsupported");
    Some(Diagnostic::warning("panel", message).in_places(sagging.iter().map(|span| span.middle)).located(worst.middle))
}

fn needs_no_tabs(planner: &Planner<'_>) -> bool {
    rails_hold_strips(planner.settings) || planner.pieces.len() == 1
}

fn is_held(planner: &Planner<'_>, piece: usize) -> bool {
    let holds = planner.holds(piece);
    holds.iter().any(|one| holds.iter().any(|other| other.side == one.side.opposite()))
}

/// Of the pair of sides that holds the board best. None if it is stiff.
fn longest_span(planner: &Planner<'_>, piece: usize) -> Option<Span> {
    let holds = planner.holds(piece);
    let has_tabs = |span: &Span| holds.iter().any(|hold| hold.side == span.side);
    let ways = spans_each_way(planner, piece).into_iter().filter(|spans| spans.iter().all(has_tabs));
    let longest = ways.map(|spans| spans.into_iter().max_by_key(|span| span.length));
    longest.min_by_key(|span| span.as_ref().map(|span| span.length))?
}

/// Scores tie pieces too, so a panel that has any is judged by its profile.
pub fn refuse_loose_pieces(planner: &Planner<'_>) -> Result<()> {
    if planner.settings.separation.is_scored() {
        return Ok(());
    }
    let count = planner.pieces.len();
    let (groups, _) = grouped(count, planner.bearing().map(|tab| (tab.pieces[0], tab.pieces[1])));
    let staying = || (0..count).filter(|&piece| planner.stays(piece));
    let Some(apart) = staying().find(|&piece| groups[piece] != groups[0]) else { return Ok(()) };
    let loose = staying().find(|&piece| planner.holds(piece).is_empty()).unwrap_or(apart);
    Err(refusal(format_args!("the panel would fall apart: no tab ties {} to the rest", name(planner, loose))))
}

fn name(planner: &Planner<'_>, piece: usize) -> String {
    planner.pieces[piece].cell.map_or("a rail".to_owned(), |cell| format!("board {}", cell + 1))
}
