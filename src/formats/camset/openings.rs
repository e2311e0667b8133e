//! The pads of one side, by what its mask leaves open. Tools flash a pad, or fill it, or paint it with strokes.

use rayon::prelude::*;

use super::spots::Spots;
use super::tracing::{Thing, Traced};
use crate::board::{Function, HoleKind, Side};
use crate::cam::fileset::FileSet;
use crate::cam::netlist::point_on;
use crate::cam::openings::Openings;
use crate::cam::{Label, Object, Usage};
use crate::geometry::{Area, Body, Bounds, Figure, Fit, Index, MM, Nm, Ring, Sheet, UM, clipped, grouped};

/// How far the mask may cover the rim of a pad.
const OVERLAP: Nm = 160 * UM;
/// How far an opening may clear its only pad.
const CLEARANCE: Nm = 300 * UM;
/// A track that ends in a pad has no more points there.
const STUB_POINTS: usize = 4;
/// A larger opening over a pour is bare copper, and no pad.
const LARGEST_PAD: Nm = 20 * MM;

/// `copper` is the side's plot.
pub fn add_surface_pads(set: &mut FileSet, (side, copper): (Side, usize), traced: &mut Traced, spots: &mut Spots) {
    let (mask, paste) = rayon::join(
        || Openings::of(&set.plots, &Function::Mask(side)),
        || Openings::of(&set.plots, &Function::Paste(side)),
    );
    let flashed = add_flashed(set, copper, mask.as_ref(), traced, spots);
    if let Some(mask) = &mask {
        add_painted(set, copper, (mask, &flashed), traced, spots);
        add_mask_defined(set, copper, (mask, paste.as_ref()), traced, spots);
    }
    for openings in [mask, paste].iter().flatten() {
        give_openings(set, copper, openings, spots);
    }
}

fn lands(set: &FileSet, copper: usize, spots: &Spots) -> Index {
    let objects = set.plots[copper].objects.iter().enumerate();
    let owned = objects.filter(|&(number, _)| spots.owner(Thing::Object(copper, number)).is_some());
    Index::new(owned.map(|(number, object)| (object.figure.bounds(), number)))
}

/// Flashes that lie over each other are one pad, as the circles and rectangles of a rounded one are. Returns an index
/// of all lands so far.
fn add_flashed(set: &FileSet, copper: usize, mask: Option<&Openings>, traced: &Traced, spots: &mut Spots) -> Index {
    let objects = &set.plots[copper].objects;
    let is_exposed = |object: &Object| {
        let is_named = object.label.pin.as_ref().is_some_and(|(_, pin)| !pin.is_empty());
        is_named || mask.is_none_or(|mask| mask.at(object.middle()).is_some() || has_opening_in(object, set, mask))
    };
    let is_free = |number: &usize| spots.owner(Thing::Object(copper, *number)).is_none();
    let is_pad = |number: &usize| {
        let object = &objects[*number];
        is_flash_or_pad(object) && is_exposed(object) && !traced.is_cut_away(copper, *number, &object.figure)
    };
    let pads: Vec<usize> = (0..objects.len()).filter(is_free).filter(is_pad).collect();
    let index = Index::of(pads.iter().map(|&number| objects[number].figure.bounds()));
    let mut joins = Vec::new();
    for (own, &number) in pads.iter().enumerate() {
        let (object, middle) = (&objects[number], objects[number].middle());
        let covers = |other: &Object| other.label.pin == object.label.pin && other.figure.depth(middle) > -(UM as f64);
        joins.extend(
            index.find(Bounds::at(middle)).filter(|&other| covers(&objects[pads[other]])).map(|other| (own, other)),
        );
    }
    let (groups, count) = grouped(pads.len(), joins);
    add_groups(set, copper, members(&pads, &groups, count), spots);
    lands(set, copper, spots)
}

/// Old tools call a pour `CopperBalancing`, and then let pads inherit that.
fn is_flash_or_pad(object: &Object) -> bool {
    object.is_pad() || (matches!(object.figure, Figure::Flash { .. }) && object.label.usage != Usage::Etched)
}

/// Windows may miss the middle of their pad.
fn has_opening_in(pad: &Object, set: &FileSet, mask: &Openings) -> bool {
    let near = mask.sheet.around(&Body::new(&pad.figure), 0.0, |_| true);
    near.iter().any(|&(number, _)| pad.figure.depth(set.plots[mask.plot].objects[number].middle()) > 0.0)
}

fn members(numbers: &[usize], groups: &[usize], count: usize) -> Vec<Vec<usize>> {
    let mut members = vec![Vec::new(); count];
    numbers.iter().zip(groups).for_each(|(&number, &group)| members[group].push(number));
    members
}

fn add_groups(set: &FileSet, copper: usize, groups: Vec<Vec<usize>>, spots: &mut Spots) {
    let objects = &set.plots[copper].objects;
    for group in groups {
        let at = match group[..] {
            [only] => objects[only].middle(),
            _ => group.iter().map(|&number| objects[number].figure.bounds()).collect::<Bounds>().center(),
        };
        let spot = spots.add(at, None);
        group.into_iter().for_each(|number| spots.give(spot, copper, number));
    }
}

/// Fills and strokes that lie within an opening are a pad, or belong to the one land that they enlarge.
fn add_painted(set: &FileSet, copper: usize, (mask, lands): (&Openings, &Index), traced: &Traced, spots: &mut Spots) {
    let objects = &set.plots[copper].objects;
    let windows = Index::of(mask.bounds.iter().map(|bounds| bounds.grown(OVERLAP)));
    let opening_of = |(number, object): (usize, &Object)| {
        // Where attributes are written, they say what a pad is.
        let is_track = object.label.usage != Usage::Unstated && object.label.net.is_some();
        let bounds = object.figure.bounds();
        let holds = |&opening: &usize| mask.bounds[opening].grown(OVERLAP).encloses(bounds);
        let may_be_inside = !is_track
            && spots.owner(Thing::Object(copper, number)).is_none()
            && windows.find(Bounds::at(bounds.center())).any(|opening| holds(&opening))
            && !traced.is_cut_away(copper, number, &object.figure);
        Some((may_be_inside.then(|| mask.at(point_on(&object.figure)))?.filter(holds)?, number))
    };
    let found: Vec<(usize, usize)> = objects.par_iter().enumerate().filter_map(opening_of).collect();
    let mut inside: Vec<Vec<usize>> = vec![Vec::new(); mask.bounds.len()];
    found.into_iter().for_each(|(opening, number)| inside[opening].push(number));
    for (opening, numbers) in inside.iter().enumerate().filter(|(_, numbers)| !numbers.is_empty()) {
        let sheet = Sheet::new(numbers.iter().map(|&number| &objects[number].figure));
        let (groups, count) =
            grouped(numbers.len(), sheet.contacts(0.0).into_iter().map(|(one, other, _)| (one, other)));
        for mut group in members(numbers, &groups, count) {
            // Strokes around a fill are its border, and the others are tracks that end in it.
            if group.iter().any(|&number| matches!(objects[number].figure, Figure::Fill(_))) {
                group.retain(|&number| !is_stub(&objects[number].figure));
            }
            let bounds: Bounds = group.iter().map(|&number| objects[number].figure.bounds()).collect();
            let fills_opening = bounds.grown(CLEARANCE).encloses(mask.bounds[opening]);
            let touches = |&land: &usize| {
                let met = sheet
                    .around(&Body::new(&objects[land].figure), 0.0, |own| group.binary_search(&numbers[own]).is_ok());
                !met.is_empty()
            };
            let touched: Vec<usize> = lands.sorted_in(bounds).into_iter().filter(touches).collect();
            let is_via = |&land: &usize| objects[land].figure.is_round() && is_drilled_small(set, copper, land, spots);
            let (vias, pins): (Vec<usize>, Vec<usize>) = touched.into_iter().partition(is_via);
            let outgrows = |land: &usize| !objects[*land].figure.bounds().grown(OVERLAP).encloses(bounds);
            match pins[..] {
                [] if (fills_opening || is_solid(objects, &group)) && vias.iter().all(outgrows) => {
                    match bare_lead(set, (copper, &group), traced, spots) {
                        Some(spot) => group.into_iter().for_each(|number| spots.give(spot, copper, number)),
                        None => add_groups(set, copper, vec![group], spots),
                    }
                }
                [land] if fills_opening && outgrows(&land) => {
                    let spot = spots.owner(Thing::Object(copper, land)).unwrap_or_default();
                    group.into_iter().for_each(|number| spots.give(spot, copper, number));
                }
                _ => {}
            }
        }
    }
}

fn is_stub(figure: &Figure) -> bool {
    matches!(figure, Figure::Stroke { path, .. } if path.points().len() <= STUB_POINTS && path.start() != path.end())
}

/// The spot of a lead's hole that lies off the middle of these objects, and has no land on their layer yet.
fn bare_lead(set: &FileSet, (copper, group): (usize, &[usize]), traced: &Traced, spots: &Spots) -> Option<usize> {
    let is_lead = |drill: usize| set.drills[drill].hole.kind == HoleKind::Plated;
    let figures = group.iter().map(|&number| &set.plots[copper].objects[number].figure);
    let drills = figures.flat_map(|figure| traced.artwork.holes.around(&Body::new(figure), 0.0, is_lead));
    let mut leads = drills.filter_map(|(drill, _)| spots.owner(Thing::Drill(drill)));
    leads.find(|&spot| spots.list[spot].objects.iter().all(|&(plot, _)| plot != copper))
}

fn is_drilled_small(set: &FileSet, copper: usize, land: usize, spots: &Spots) -> bool {
    let drill = spots.owner(Thing::Object(copper, land)).and_then(|spot| spots.list[spot].drill);
    drill.is_some_and(|drill| set.drills[drill].hole.kind == HoleKind::Via)
}

/// In an opening that several pads share, a pad is told from a stretch of track by being a fill, or stout.
fn is_solid(objects: &[Object], group: &[usize]) -> bool {
    let is_stout = |number: &usize| match &objects[*number].figure {
        Figure::Stroke { path, width } => {
            path.points().len() <= 2 && *width >= 200 * UM && path.start().distance(path.end()) <= (10 * width) as f64
        }
        _ => true,
    };
    group.iter().any(is_stout) || group.len() > 4
}

/// An opening over a pour, with paste in it or a point of the netlist.
fn add_mask_defined(
    set: &mut FileSet,
    copper: usize,
    (mask, paste): (&Openings, Option<&Openings>),
    traced: &mut Traced,
    spots: &mut Spots,
) {
    let lands = lands(set, copper, spots);
    let land_in = |(opening, bounds): (usize, &Bounds)| {
        let figures: Vec<&Figure> =
            mask.members[opening].iter().map(|&own| &set.plots[mask.plot].objects[own].figure).collect();
        let middle = point_on(figures[0]);
        let is_plain = matches!(figures[..], [Figure::Flash { .. }]);
        let is_taken = |land: usize| {
            let land = &set.plots[copper].objects[land];
            let is_small = 2 * land.figure.bounds().width() < bounds.width() && land.figure.is_round();
            !is_small && (land.figure.depth(middle) > 0.0 || mask.at(land.middle()) == Some(opening))
        };
        if bounds.width().max(bounds.height()) > LARGEST_PAD
            || !(is_plain || paste.is_some_and(|paste| paste.at(middle).is_some()))
            || lands.find(*bounds).any(is_taken)
            || !traced
                .artwork
                .holes
                .around(&Body::point(middle), 0.0, |own| set.drills[own].hole.diameter > bounds.width() / 2)
                .is_empty()
        {
            return None;
        }
        let (_, under, _) = traced.artwork.at(copper, middle, 0).next()?;
        let near = traced.artwork.at(copper, bounds.center(), bounds.width().max(bounds.height()));
        let own = near.filter(|(_, object, _)| object.conductor == under.conductor);
        let rings: Vec<Ring> = own
            .flat_map(|(_, object, _)| object.figure.rings(0, Fit::FINE))
            .filter_map(|ring| clipped(&ring, bounds.grown(UM)))
            .collect();
        let open = Area::union_of(figures.iter().flat_map(|figure| figure.rings(0, Fit::FINE)));
        let bare = open.within(&rings);
        // Less is a track that passes under an opening.
        let is_land = bare.area() > 0.5 * open.area() && matches!(bare.polygons(), [only] if only.rings().len() == 1);
        is_land.then(|| {
            let is_whole = is_plain && bare.area() > 0.999 * open.area();
            let figure = if is_whole { figures[0].clone() } else { Figure::Fill(bare.into_regions().swap_remove(0)) };
            (figure, under.conductor)
        })
    };
    let added: Vec<_> = mask.bounds.par_iter().enumerate().filter_map(land_in).collect();
    for (figure, conductor) in added {
        let objects = &mut set.plots[copper].objects;
        objects.push(Object::new(figure, Label { usage: Usage::Pad, ..Label::default() }));
        traced.add(copper, conductor.map(|conductor| conductor as usize));
        let spot = spots.add(objects[objects.len() - 1].middle(), None);
        spots.give(spot, copper, objects.len() - 1);
    }
}

/// An opening of the mask or the paste is a land of the pad that it lies on, unless it serves several.
fn give_openings(set: &FileSet, copper: usize, openings: &Openings, spots: &mut Spots) {
    let (lands, objects) = (lands(set, copper, spots), &set.plots[copper].objects);
    let is_paste = matches!(set.plots[openings.plot].function, Function::Paste(_));
    let owner_of = |figure: &Figure, spots: &Spots| {
        let (middle, bounds) = (point_on(figure), figure.bounds());
        let under =
            lands.sorted_in(Bounds::at(middle)).into_iter().filter(|&land| objects[land].figure.depth(middle) > 0.0);
        // Paste is for the part, and not for a via in its pad.
        let misfit = |&land: &usize| {
            let own = objects[land].figure.bounds();
            (
                is_paste && is_drilled_small(set, copper, land, spots),
                (own.width() - bounds.width()).abs() + (own.height() - bounds.height()).abs(),
            )
        };
        spots.owner(Thing::Object(copper, under.min_by_key(misfit)?))
    };
    for members in &openings.members {
        let figure = |number: &usize| &set.plots[openings.plot].objects[*number].figure;
        let owners: Vec<Option<usize>> = members.iter().map(|number| owner_of(figure(number), spots)).collect();
        // The strokes that paint an opening's rim may miss the pad.
        let only =
            owners.iter().flatten().next().copied().filter(|first| owners.iter().flatten().all(|own| own == first));
        for (number, owner) in members.iter().zip(owners) {
            let Some(spot) = owner.or(only) else { continue };
            let own: Bounds = spots.list[spot]
                .objects
                .iter()
                .filter(|own| own.0 == copper)
                .map(|own| objects[own.1].figure.bounds())
                .collect();
            if own.grown(MM).encloses(figure(number).bounds()) {
                spots.give(spot, openings.plot, *number);
            }
        }
    }
}
