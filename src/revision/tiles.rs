//! The boolean difference of two plots, worked out only where their edges differ.
//!
//! The plane is halved again and again. A tile in which both designs have the same edges is dropped unseen, so a
//! pour of a million vertices that changed in one corner costs one small boolean.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::sync::OnceLock;

use foldhash::quality::FixedState;

use crate::geometry::{
    Area, Bounds, Figure, Fit, Index, Nm, Operation, Point, Polygon, Ring, Shape, UM, clipped, sides,
};

/// A difference thinner than this is rounding.
const THINNEST: Nm = 3 * UM;
/// The same along a pour or a polygon, whose curves a CAD tool replaces by chords up to 5 µm off, to either side.
const THINNEST_AT_CHORDS: Nm = 12 * UM;
/// Square nanometres; no process images a speck of 20 by 20 µm.
const SPECK: f64 = (20 * UM * 20 * UM) as f64;
/// A tile is not halved once it has so few vertices, or is this small.
const TILE_VERTICES: usize = 3_000;
const TILE_SIZE: Nm = 500 * UM;
/// A fill with more is a pour, even if it has no holes.
const POUR_VERTICES: usize = 100;

/// What the old figures cover and the new do not, and the reverse. Both designs also have the `common` figures.
pub fn difference(old: &[Cow<'_, Figure>], new: &[Cow<'_, Figure>], common: &[Cow<'_, Figure>]) -> [Area; 2] {
    let window: Bounds = old.iter().chain(new).map(|figure| figure.bounds()).collect();
    if window.is_empty() {
        return Default::default();
    }
    let window = window.grown(UM);
    let tile = Tile { window, old: Artwork::of(old), new: Artwork::of(new) };
    let (figures, index) = (common, OnceLock::new());
    let common = Common { figures, index, rings: figures.iter().map(|_| OnceLock::new()).collect() };
    tile.difference(&Pours { common: &common, window, parent: None, rings: OnceLock::new() }).map(Area::from_iter)
}

/// The part of a difference that lies within the rings, without the slivers that their rounding leaves.
pub fn inside(difference: &Area, rings: &[Ring]) -> Area {
    if difference.is_empty() {
        return Area::default();
    }
    let counts = |piece: &Polygon| piece.area() >= SPECK && mean_thickness(piece) >= THINNEST;
    difference.within(rings).into_polygons().into_iter().filter(counts).collect()
}

fn mean_thickness(piece: &Polygon) -> Nm {
    let perimeter: f64 = piece.rings().iter().flat_map(|ring| sides(ring)).map(|(a, b)| a.distance(b)).sum();
    (2.0 * piece.area() / perimeter) as Nm
}

/// Indexed and flattened only as far as a difference needs them.
struct Common<'a> {
    figures: &'a [Cow<'a, Figure>],
    index: OnceLock<Index>,
    rings: Vec<OnceLock<Vec<Ring>>>,
}

impl Common<'_> {
    /// Either the pours, or all other figures.
    fn within(&self, window: Bounds, pours: bool) -> Vec<Ring> {
        let index = self.index.get_or_init(|| Index::of(self.figures.iter().map(|figure| figure.bounds())));
        let rings = |figure: usize| self.rings[figure].get_or_init(|| self.figures[figure].rings(0, Fit::FINE));
        let is_wanted = |&figure: &usize| is_pour(&self.figures[figure]) == pours;
        within(index.sorted_in(window).into_iter().filter(is_wanted).flat_map(rings), window)
    }
}

fn is_pour(figure: &Figure) -> bool {
    matches!(figure, Figure::Fill(region) if !region.holes().is_empty() || region.outer().points().len() > POUR_VERTICES)
}

/// The common pours in one tile. They are cut from those of the tile around it, so that no tile reads a whole plane.
struct Pours<'a> {
    common: &'a Common<'a>,
    window: Bounds,
    parent: Option<&'a Pours<'a>>,
    rings: OnceLock<Vec<Ring>>,
}

impl Pours<'_> {
    fn rings(&self) -> &[Ring] {
        self.rings.get_or_init(|| match self.parent {
            Some(parent) => within(parent.rings(), self.window.grown(UM)),
            None => self.common.within(self.window.grown(UM), true),
        })
    }

    /// With all other common figures.
    fn and_others(&self, window: Bounds) -> Vec<Ring> {
        let mut rings = within(self.rings(), window);
        rings.extend(self.common.within(window, false));
        rings
    }
}

struct Artwork {
    /// Tracks and standard pads, which every format holds exactly.
    exact: Vec<Ring>,
    chorded: Vec<Ring>,
}

impl Artwork {
    fn of(figures: &[Cow<'_, Figure>]) -> Self {
        let mut artwork = Self { exact: Vec::new(), chorded: Vec::new() };
        for figure in figures {
            let is_exact = match &**figure {
                Figure::Flash { shape, .. } => matches!(**shape, Shape::Rounded { .. }),
                other => matches!(other, Figure::Stroke { .. }),
            };
            if is_exact { &mut artwork.exact } else { &mut artwork.chorded }.extend(figure.rings(0, Fit::FINE));
        }
        artwork
    }

    fn rings(&self) -> impl Iterator<Item = &Ring> {
        self.exact.iter().chain(&self.chorded)
    }

    fn within(&self, window: Bounds) -> Self {
        Self { exact: within(&self.exact, window), chorded: within(&self.chorded, window) }
    }

    /// Equal for rings that wind around the same ground as often, in whatever order and from whichever vertex.
    fn fingerprint(&self) -> u64 {
        self.rings().flat_map(|ring| sides(ring)).map(|(from, to)| edge_print(from, to)).fold(0, u64::wrapping_add)
    }
}

/// An edge and its reverse add up to nothing, and the pieces of a level or upright edge add up to the whole: cut-ins
/// and the seams that clipping leaves do not count.
fn edge_print(from: Point, to: Point) -> u64 {
    let hash = |a: Point, b: Point| FixedState::default().hash_one((a, b));
    match (from.x == to.x, from.y == to.y) {
        (true, _) => hash(to, Point::new(0, 1)).wrapping_sub(hash(from, Point::new(0, 1))),
        (_, true) => hash(to, Point::new(1, 0)).wrapping_sub(hash(from, Point::new(1, 0))),
        _ if from < to => hash(from, to),
        _ => hash(to, from).wrapping_neg(),
    }
}

struct Tile {
    window: Bounds,
    old: Artwork,
    new: Artwork,
}

impl Tile {
    fn difference(self, pours: &Pours<'_>) -> [Vec<Polygon>; 2] {
        if self.old.fingerprint() == self.new.fingerprint() {
            return Default::default();
        }
        let vertices: usize = self.old.rings().chain(self.new.rings()).map(Vec::len).sum();
        if vertices <= TILE_VERTICES || self.window.width().max(self.window.height()) <= TILE_SIZE {
            return [self.surplus(&self.old, &self.new, pours), self.surplus(&self.new, &self.old, pours)];
        }
        let [one, other] = self.halves();
        let solve = |half: Self| {
            let own = Pours { common: pours.common, window: half.window, parent: Some(pours), rings: OnceLock::new() };
            half.difference(&own)
        };
        let ([mut removed, mut added], [more_removed, more_added]) = rayon::join(|| solve(one), || solve(other));
        removed.extend(more_removed);
        added.extend(more_added);
        [removed, added]
    }

    fn halves(self) -> [Self; 2] {
        let (mut one, mut other, middle) = (self.window, self.window, self.window.center());
        if self.window.width() > self.window.height() {
            (one.max.x, other.min.x) = (middle.x, middle.x);
        } else {
            (one.max.y, other.min.y) = (middle.y, middle.y);
        }
        [one, other].map(|window| Self { window, old: self.old.within(window), new: self.new.within(window) })
    }

    /// What only `one` covers.
    fn surplus(&self, one: &Artwork, other: &Artwork, pours: &Pours<'_>) -> Vec<Polygon> {
        let beyond = Area::boolean(one.rings(), Operation::Difference, other.rings());
        let beyond: Area = beyond.into_polygons().into_iter().filter(|piece| piece.area() >= SPECK).collect();
        if beyond.is_empty() {
            return Vec::new();
        }
        let pieces = beyond.minus(pours.and_others(beyond.bounds().grown(UM))).into_polygons();
        pieces.into_iter().filter(|piece| piece.area() >= SPECK).flat_map(|piece| self.real_part(piece)).collect()
    }

    /// A piece without what rounding or chords account for.
    fn real_part(&self, piece: Polygon) -> Vec<Polygon> {
        let mean_thickness = mean_thickness(&piece);
        if mean_thickness >= THINNEST_AT_CHORDS || mean_thickness >= THINNEST && !self.lies_at_chords(&piece) {
            return vec![piece];
        }
        let radius = THINNEST_AT_CHORDS / 2;
        let thick = Area::from_iter([piece]).offset(-radius, UM).offset(radius, UM);
        thick.into_polygons().into_iter().filter(|piece| piece.area() >= SPECK).collect()
    }

    fn lies_at_chords(&self, piece: &Polygon) -> bool {
        let inside = piece.interior_point();
        let mut chords = self.old.chorded.iter().chain(&self.new.chorded).flat_map(|ring| sides(ring));
        chords.any(|(a, b)| inside.distance(inside.nearest_on(a, b)) <= THINNEST_AT_CHORDS as f64)
    }
}

fn within<'a>(rings: impl IntoIterator<Item = &'a Ring>, window: Bounds) -> Vec<Ring> {
    rings.into_iter().filter_map(|ring| clipped(ring, window)).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::geometry::{MM, Path, Region};

    fn track(from: (Nm, Nm), to: (Nm, Nm), width: Nm) -> Cow<'static, Figure> {
        Cow::Owned(Figure::Stroke { path: Path::line(Point::new(from.0, from.1), Point::new(to.0, to.1)), width })
    }

    fn square(size: Nm) -> Cow<'static, Figure> {
        Cow::Owned(Figure::Fill(Region::polygon(Bounds::at(Point::ORIGIN).grown(size / 2).corners())))
    }

    fn areas(old: &[Cow<'_, Figure>], new: &[Cow<'_, Figure>], common: &[Cow<'_, Figure>]) -> [f64; 2] {
        difference(old, new, common).map(|area| area.area() / 1e12)
    }

    #[test]
    fn a_track_that_was_split_or_reversed_is_the_same_track() {
        let halves = [track((3 * MM, MM), (0, 0), MM / 5), track((3 * MM, MM), (9 * MM, 3 * MM), MM / 5)];
        assert_eq!(areas(&[track((0, 0), (9 * MM, 3 * MM), MM / 5)], &halves, &[]), [0.0, 0.0]);
    }

    #[test]
    fn a_track_that_moves_inside_a_plane_changes_nothing() {
        let (old, new) = (track((0, 0), (MM, 0), MM / 5), track((0, 0), (0, MM), MM / 5));
        assert_eq!(areas(&[old], &[new], &[square(10 * MM)]), [0.0, 0.0]);
    }

    #[test]
    fn tracks_in_many_tiles_count_only_in_the_void_of_a_plane() {
        let void = Path::polygon(Bounds::at(Point::ORIGIN).grown(5 * MM).corners().into());
        let rim = Path::polygon(Bounds::at(Point::ORIGIN).grown(50 * MM).corners().into());
        let plane = Cow::Owned(Figure::Fill(Region::new(rim, vec![void])));
        let row = |row: Nm| track((-40 * MM, row * MM / 5 + MM / 10), (40 * MM, row * MM / 5 + MM / 10), MM / 10);
        let [removed, added] = areas(&[], &(-200..200).map(row).collect::<Vec<_>>(), &[plane]);
        // Fifty tracks of 0.1 mm cross the void, which is 10 mm wide.
        assert!(removed == 0.0 && (added - 50.0).abs() < 0.001, "{removed} {added}");
    }

    #[test]
    fn ten_micrometres_count_on_a_track_but_not_on_a_pour() {
        let [removed, added] =
            areas(&[track((0, 0), (10 * MM, 0), 110 * UM)], &[track((0, 0), (10 * MM, 0), 120 * UM)], &[]);
        assert!(removed == 0.0 && (added - 0.1).abs() < 0.003, "{removed} {added}");
        assert_eq!(areas(&[square(10 * MM)], &[square(10 * MM + 10 * UM)], &[]), [0.0, 0.0]);
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 12, rng_seed: RngSeed::Fixed(7), ..ProptestConfig::default() })]

        #[test]
        fn tiles_add_up_to_the_whole_boolean(ends in prop::collection::vec([0..20 * MM, 0..20 * MM, -MM..MM, -MM..MM], 300)) {
            let tracks: Vec<_> = ends.iter().map(|&[x, y, dx, dy]| track((x, y), (x + dx, y + dy), MM / 2)).collect();
            let (old, new, common) = (&tracks[..200], &tracks[10..250], &tracks[250..]);
            let rings = |figures: &[Cow<'_, Figure>]| -> Vec<Ring> {
                figures.iter().chain(common).flat_map(|figure| figure.rings(0, Fit::FINE)).collect()
            };
            let whole = |one, other| Area::boolean(rings(one), Operation::Difference, rings(other)).area() / 1e12;
            let [removed, added] = areas(old, new, common);
            prop_assert!((removed - whole(old, new)).abs() < 0.02 && (added - whole(new, old)).abs() < 0.02);
        }
    }
}
