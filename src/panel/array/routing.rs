//! A routed panel: channels beside the boards, and tabs with mouse bites across them.

use super::layout::Layout;
use super::milling::{Milled, TOLERANCE, mill};
use super::settings::{Separation, Settings};
use super::tabs::obstacles::Obstacles;
use super::tabs::{KeptTab, LEEWAY, Planner, Tab, support};
use super::{Sources, Substrate, refusal, scoring};
use crate::diagnostics::{Diagnostic, Result, Severity, Warnings, counted};
use crate::geometry::{Area, Bounds, Mm, Nm, Operation, Path, Point, Region, Ring, UM};

/// Waste narrower than twice this would snap, and is routed away.
const HALF_WEB: Nm = 750 * UM;

/// Which tabs may be needed to make the panel one piece. Any may stiffen it.
#[derive(Clone, Copy, PartialEq)]
pub enum Ties {
    Ordinary,
    /// Also long, very narrow and very close ones.
    Any,
}

/// With scores one way, the channels run the other way only.
pub fn substrate(
    sources: &Sources<'_>,
    layout: &Layout,
    settings: &Settings,
    scores: Vec<Path>,
    ties: Ties,
    warnings: &mut Warnings,
) -> Result<Substrate> {
    let waste = waste(layout, settings);
    let obstacles: Vec<Obstacles> =
        sources.boards.iter().zip(sources.overhangs).map(|(design, parts)| Obstacles::new(design, parts)).collect();
    let spacing = layout.spacing.x.max(layout.spacing.y);
    let mut planner = Planner::new(layout, &waste, &obstacles, settings, spacing);
    place_tabs(&mut planner, sources, layout, ties)?;

    let tabs: Vec<&Tab> = planner.bearing().collect();
    // Scores hold waste too.
    let stays = |piece: usize| settings.separation.is_scored() || planner.stays(piece);
    let staying = waste.iter().zip(planner.boards().count()..).filter(|(_, piece)| stays(*piece));
    let others = staying.map(|(region, _)| region.clone()).chain(tabs.iter().map(|tab| tab.outline()));
    let hinged = support::judge(&planner, layout)?;
    let long_spans = support::long_spans(&planner);
    let Milled { profile, router_paths } = mill(layout, others.collect(), settings);
    let mut substrate = Substrate {
        profile,
        router_paths,
        scores,
        bites: tabs.iter().flat_map(|tab| bites(tab, &planner, settings)).collect(),
        tabs: tabs.iter().map(|tab| KeptTab::new(tab, planner.asked)).collect(),
        tab_outlines: tabs.iter().map(|tab| tab.outline()).collect(),
        dents: Vec::new(),
        may_flex: long_spans.is_some(),
    };
    if settings.separation.is_scored() {
        scoring::finish(&mut substrate, sources, layout, warnings)?;
    }
    hinged.into_iter().chain(long_spans).chain(doubts(&planner)).for_each(|diagnostic| warnings.push(diagnostic));
    Ok(substrate)
}

/// The sheet outside the channels and cut-outs, rails included.
fn waste(layout: &Layout, settings: &Settings) -> Vec<Region> {
    if settings.separation == Separation::Tabs {
        let boards = Area::of(layout.cells.iter().flat_map(|cell| &cell.outlines));
        return sturdy_rest(layout, &boards.offset(settings.gap.0, TOLERANCE)).into_regions();
    }
    let rest = sturdy_rest(layout, &scoring::boxes(layout, settings));
    rest.minus(scoring::reliefs(layout, settings).rings()).into_regions()
}

fn sturdy_rest(layout: &Layout, taken: &Area) -> Area {
    let ring = |bounds: &Bounds| Ring::from(bounds.corners());
    let cut_outs = Area::of(&layout.cut_outs);
    let outside = Area::boolean([ring(&layout.sheet)], Operation::Difference, taken.rings().chain(cut_outs.rings()));
    let sturdy = outside.offset(-HALF_WEB, TOLERANCE).offset(HALF_WEB, TOLERANCE).within([ring(&layout.sheet)]);
    Area::boolean(sturdy.into_rings().chain(layout.rails.iter().map(ring)), Operation::Difference, cut_outs.rings())
}

fn place_tabs(planner: &mut Planner<'_>, sources: &Sources<'_>, layout: &Layout, ties: Ties) -> Result<()> {
    let mut boards: Vec<usize> = planner.boards().collect();
    if planner.settings.tabs.is_empty() {
        for tab in sources.kept.iter().flat_map(|record| &record.tabs) {
            planner.keep(tab);
        }
    } else {
        place_named_tabs(planner, sources, layout)?;
        let design = |piece: usize| planner.pieces[piece].cell.map(|cell| layout.cells[cell].repeat.board);
        boards.retain(|&piece| design(piece) != Some(sources.main));
    }
    if support::rails_hold_strips(planner.settings) {
        if support::strips_sag(layout, planner.settings) {
            planner.spread(&boards);
        }
        return Ok(());
    }
    planner.spread(&boards);
    support::squeeze(planner, &boards);
    if ties == Ties::Ordinary {
        support::refuse_loose_pieces(planner)?;
    }
    support::stiffen(planner, &boards);
    Ok(())
}

fn place_named_tabs(planner: &mut Planner<'_>, sources: &Sources<'_>, layout: &Layout) -> Result<()> {
    let (main, settings) = (&sources.boards[sources.main.index()].board, planner.settings);
    let reach = support::long_reach(planner);
    for point in settings.tabs.iter().map(|[x, y]| Point::new(x.0, y.0)) {
        if main.profile.iter().all(|region| region.outer().distance(point) > LEEWAY as f64) {
            let Bounds { min, max } = main.bounds();
            return Err(refusal(format_args!("the tab at {point} is not on the board's edge"))
                .help(format_args!("the board reaches from {min} to {max}, with Y up")));
        }
        for (number, cell) in layout.cells.iter().enumerate().filter(|(_, cell)| cell.repeat.board == sources.main) {
            planner.put(number, cell.repeat.at.apply(point), reach);
        }
    }
    Ok(())
}

/// Tabs that are not as the settings ask, and named ones that lie badly.
fn doubts(planner: &Planner<'_>) -> Vec<Diagnostic> {
    let (asked, mut doubts) = (planner.asked, Vec::new());
    let mut report = |severity: Severity, is_meant: &dyn Fn(&Tab) -> bool, words: &str| {
        let tabs: Vec<&Tab> = planner.bearing().filter(|tab| is_meant(tab)).collect();
        if let Some(first) = tabs.first() {
            let message = format!("{} {words}", counted(tabs.len(), "tab"));
            let places = tabs.iter().map(|tab| tab.root());
            doubts.push(Diagnostic::new(severity, "panel", message).in_places(places).located(first.root()));
        }
    };
    let half_clearance = asked.clearance.0 / 2;
    let is_close = |tab: &Tab| tab.size.clearance.0 < half_clearance;
    let is_reduced = |tab: &Tab| tab.size.width != asked.width || tab.size.clearance != asked.clearance;
    let close = format!("within {} mm of parts, pads, tracks or holes", Mm(half_clearance));
    report(Severity::Warning, &is_close, &close);
    report(Severity::Note, &|tab| is_reduced(tab) && !is_close(tab), "narrower or nearer to parts than asked");
    if !planner.settings.tabs.is_empty() {
        let forbidden = "under a part, or at a castellation, finger or plated edge";
        report(Severity::Warning, &|tab| planner.is_forbidden(tab), forbidden);
        let joined = "joined to a shoulder of the board, for lack of room for the cutter";
        report(Severity::Warning, &|tab| planner.joins_shoulder(tab), joined);
    }
    doubts
}

/// A row of holes along each board edge that a tab meets, just outside it unless inset.
fn bites(tab: &Tab, planner: &Planner<'_>, settings: &Settings) -> Vec<Point> {
    let (diameter, pitch) = (settings.bite_diameter.0, settings.bite_pitch.0 as f64);
    let mut holes = Vec::new();
    for end in (0..2).filter(|&end| diameter > 0 && planner.pieces[tab.pieces[end]].cell.is_some()) {
        let edges: Vec<_> = Path::polyline(tab.rays.iter().map(|ray| ray[end]).collect()).edges().collect();
        let length: f64 = edges.iter().map(|edge| edge.length()).sum();
        let spaces = ((length - diameter as f64) / pitch).floor().max(0.0);
        let mut next = (length - spaces * pitch) / 2.0;
        let (first, outwards) = (holes.len(), tab.rays[0][1 - end] - tab.rays[0][end]);
        for edge in edges {
            let normal = (edge.end() - edge.start()).left();
            let offset = (diameter / 2 - settings.bite_inset.0) as f64 * normal.dot(outwards).signum();
            while next <= edge.length() && holes.len() - first <= spaces as usize {
                holes.push(edge.point_at(next / edge.length()) + normal.resized(offset));
                next += pitch;
            }
            next -= edge.length();
        }
    }
    holes
}
