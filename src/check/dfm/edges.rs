//! The board's edge, and the copper that is meant to reach it.

use std::collections::BTreeSet;

use crate::board::{Function, Process};
use crate::cam::artwork::Artwork;
use crate::cam::profile::Profile;
use crate::cam::{Object, Usage};
use crate::check::surface::Surface;
use crate::geometry::{Arc, Body, Bounds, Edge, Figure, Gap, Index, MM, Nm, Path, Point, Region, Sheet, UM};

/// The edge is measured in stretches of this length, so that each tight place is found.
const STRETCH: f64 = (2 * MM) as f64;
/// Copper of a castellation's own net may come to the edge this far around its pad.
const APRON: Nm = 500 * UM;

pub struct Edges {
    pub stretches: Vec<Body>,
    board: Sheet,
    /// The plated holes that the edge cuts.
    castellations: BTreeSet<usize>,
    /// Where a conductor is meant to reach the edge.
    allowed: Vec<(Bounds, Option<u32>)>,
    allowed_index: Index,
    pub is_plated: bool,
}

impl Edges {
    pub fn new(artwork: &Artwork, profile: &Profile, surfaces: &[Surface<'_>; 2], stated_plated: bool) -> Self {
        let routed = profile.regions.iter().flat_map(Region::paths).flat_map(Path::edges);
        let stretches: Vec<Body> = routed.chain(profile.scores.iter().copied()).flat_map(stretches).collect();
        let is_plated = |number: usize| artwork.drills[number].hole.kind.is_plated();
        let cut = stretches.iter().flat_map(|stretch| artwork.holes.near(stretch, 0.0, is_plated));
        let castellations: BTreeSet<usize> = cut.map(|(number, _)| number).collect();

        let mut allowed = Vec::new();
        for drill in castellations.iter().map(|&number| &artwork.drills[number]) {
            let under = (0..artwork.sheets.len()).flat_map(|layer| artwork.at(layer, drill.hole.center(), 0));
            let pads = under.filter(|(_, object, _)| object.is_pad()).map(|(_, pad, _)| pad.figure.bounds());
            allowed.push((pads.fold(drill.hole.figure().bounds(), Bounds::union).grown(APRON), drill.conductor));
        }
        let before = allowed.len();
        allowed.extend(plating(artwork, &stretches, surfaces, stated_plated));
        Self {
            is_plated: stated_plated || allowed.len() > before,
            board: Sheet::new(&profile.regions.iter().cloned().map(Figure::Fill).collect::<Vec<_>>()),
            allowed_index: Index::of(allowed.iter().map(|(bounds, _)| *bounds)),
            stretches,
            castellations,
            allowed,
        }
    }

    pub fn is_castellation(&self, drill: usize) -> bool {
        self.castellations.contains(&drill)
    }

    pub fn castellation_count(&self) -> usize {
        self.castellations.len()
    }

    pub fn is_meant(&self, object: &Object, at: Point) -> bool {
        let mut places = self.allowed_index.find(Bounds::at(at)).map(|place| self.allowed[place].1);
        matches!(object.label.usage, Usage::Castellated | Usage::Finger)
            || places.any(|conductor| conductor.is_none() || conductor == object.conductor)
    }

    /// A title block or a coupon beside the board is routed away.
    pub fn is_on_board(&self, gap: &Gap) -> bool {
        gap.distance <= 0.0 || !self.board.around(&Body::point(gap.at), 1.0, |_| true).is_empty()
    }
}

fn stretches(edge: Edge) -> impl Iterator<Item = Body> {
    let count = (edge.length() / STRETCH).ceil().max(1.0);
    (0..count as u32).map(move |step| {
        let [start, end] = [step, step + 1].map(|step| edge.point_at(f64::from(step) / count));
        let part = match edge {
            Edge::Arc(arc) if start != end || arc.start == arc.end => Edge::Arc(Arc { start, end, ..arc }),
            _ => Edge::Line(start, end),
        };
        Body::new(&Figure::Stroke { path: part.into(), width: 0 })
    })
}

/// Edge plating: drawn on a layer of its own, or exposed copper that runs over the edge on both faces.
fn plating(
    artwork: &Artwork,
    stretches: &[Body],
    surfaces: &[Surface<'_>; 2],
    stated: bool,
) -> Vec<(Bounds, Option<u32>)> {
    let is_plating = |function: &Function| {
        matches!(function, Function::Process { process: Process::EdgePlating | Process::PlatedRout, .. })
    };
    let drawn = artwork.plots.iter().filter(|plot| is_plating(&plot.function)).flat_map(|plot| &plot.objects);
    let mut places: Vec<_> = drawn.map(|object| (object.figure.bounds().grown(APRON), None)).collect();
    let Some(top) = artwork.layer(1) else { return places };
    for (_, gap) in stretches.iter().flat_map(|stretch| artwork.sheets[top].around(stretch, 0.0, |_| true)) {
        let is_wrapped = |surface: &Surface<'_>| surface.copper_at(gap.at).is_some() && surface.is_open(gap.at);
        if stated || surfaces.iter().all(is_wrapped) {
            let conductors = surfaces.iter().filter_map(|surface| surface.copper_at(gap.at));
            places.extend(conductors.map(|own| (Bounds::at(gap.at).grown(STRETCH as Nm + APRON), Some(own as u32))));
        }
    }
    places
}
