//! Turns the breaches of one measure into one finding for each cause.

use std::collections::{BTreeMap, BTreeSet};

use super::Measured;
use super::rule::Scale;
use super::sample::Party;
use super::standard::{Basis, Breach, Standard};
use crate::diagnostics::{self, Diagnostic, Severity};
use crate::geometry::{MM, Nm, UM, round};

/// Breaches between the same conductors are one place in each square of this size.
const NEIGHBOURHOOD: Nm = MM;
/// More causes of one sort than this have a common one: a setting of the whole design.
const FEW_ERRORS: usize = 4;
const FEW_WARNINGS: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sort {
    /// A track's width, or the size of a hole or via.
    Size,
    Pour,
    Footprint,
    /// Tracks and vias of some nets, or parts that stand too close.
    Layout,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Cause<'a> {
    /// In micrometres: the value, and the hole's diameter.
    Size(Nm, Nm),
    Named(Vec<&'a str>),
}

struct Place<'a> {
    breach: Breach<'a>,
    nets: BTreeSet<&'a str>,
    parts: BTreeSet<&'a str>,
}

pub fn findings<'a>(standard: &Standard<'a>, mut breaches: Vec<Breach<'a>>) -> Measured {
    breaches.sort_by(|a, b| a.severity.cmp(&b.severity).then(a.sample.value.total_cmp(&b.sample.value)));
    let mut seen = BTreeSet::new();
    breaches.retain(|Breach { sample, basis, .. }| {
        let conductors: BTreeSet<u32> = sample.parties().filter_map(Party::conductor).collect();
        let option = if let Basis::Option(name) = *basis { Some(name) } else { None };
        seen.insert((option, sample.at.x / NEIGHBOURHOOD, sample.at.y / NEIGHBOURHOOD, sample.layer, conductors))
    });
    let places: Vec<Place<'a>> = breaches.into_iter().map(|breach| Place::new(standard, breach)).collect();

    let mut options: BTreeMap<&str, Vec<&Place<'a>>> = BTreeMap::new();
    let mut classes: BTreeMap<_, BTreeMap<Cause<'a>, Vec<&Place<'a>>>> = BTreeMap::new();
    for place in &places {
        if let Basis::Option(name) = place.breach.basis {
            options.entry(name).or_default().push(place);
        } else {
            let (sort, cause) = place.cause(standard);
            let class = (place.breach.severity, sort, place.waivers(standard));
            classes.entry(class).or_default().entry(cause).or_default().push(place);
        }
    }
    let of_class =
        |((severity, sort, _), causes): (_, BTreeMap<_, _>)| merged(causes.into_values().collect(), severity, sort);
    let mut causes: Vec<Vec<&Place<'a>>> = classes.into_iter().flat_map(of_class).collect();
    causes.sort_by(|a, b| a[0].breach.sample.value.total_cmp(&b[0].breach.sample.value));
    let mut measured = Measured::default();
    measured.findings.extend(causes.iter().map(|places| finding(standard, places)));
    for (name, places) in options {
        measured.options.push((name.to_owned(), statement(standard, &places)));
        measured.findings.push(finding(standard, &places));
    }
    measured
}

/// Joins parts that have one footprint. Of many causes, joins those that measure alike; and all, if they stay many.
fn merged<'p, 'a>(mut causes: Vec<Vec<&'p Place<'a>>>, severity: Severity, sort: Sort) -> Vec<Vec<&'p Place<'a>>> {
    let few = match (severity, sort) {
        (Severity::Error, _) => FEW_ERRORS,
        (_, Sort::Layout) => 1,
        _ => FEW_WARNINGS,
    };
    if sort == Sort::Footprint || causes.len() > few {
        let mut alike: BTreeMap<_, Vec<&Place<'a>>> = BTreeMap::new();
        for places in causes {
            let sample = &places[0].breach.sample;
            let girth = |party: Party<'_>| micrometres(party.bounds().width() + party.bounds().height());
            let girths: BTreeSet<Nm> = sample.parties().map(girth).collect();
            alike.entry((micrometres(round(sample.value)), girths)).or_default().extend(places);
        }
        causes = alike.into_values().collect();
    }
    if causes.len() > few {
        causes = vec![causes.concat()];
    }
    for places in &mut causes {
        places.sort_by(|a, b| a.breach.sample.value.total_cmp(&b.breach.sample.value));
    }
    causes
}

/// By names without the `B1_` that a panel gives to each copy of a board.
fn named<'a>(names: impl IntoIterator<Item = &'a str>) -> Cause<'a> {
    let own = |name: &'a str| match name.strip_prefix('B').and_then(|rest| rest.split_once('_')) {
        Some((copy, own)) if copy.parse::<u32>().is_ok() => own,
        _ => name,
    };
    Cause::Named(names.into_iter().map(own).collect())
}

fn micrometres(length: Nm) -> Nm {
    (length + UM / 2) / UM
}

impl<'a> Place<'a> {
    fn new(standard: &Standard<'a>, breach: Breach<'a>) -> Self {
        let (sample, subject) = (&breach.sample, standard.subject);
        let nets = sample.parties().filter_map(|party| party.net(subject)).collect();
        let parts = sample.parties().filter_map(|party| Some(party.pin(subject, sample.layer)?.0)).collect();
        Self { breach, nets, parts }
    }

    fn cause(&self, standard: &Standard<'a>) -> (Sort, Cause<'a>) {
        let (sample, subject) = (&self.breach.sample, standard.subject);
        let size = |diameter: Nm| (Sort::Size, Cause::Size(micrometres(round(sample.value)), micrometres(diameter)));
        // No file tells whose an unplated hole is; as a rule it is that of the pad beside it.
        let is_of_a_part = |party: Party<'a>| party.is_unplated() || party.pin(subject, sample.layer).is_some();
        if let Some(pour) = sample.parties().find(|party| party.is_pour()) {
            return (Sort::Pour, named(pour.net(subject)));
        }
        match sample.parties {
            _ if self.parts.len() == 1 && sample.parties().all(is_of_a_part) => {
                (Sort::Footprint, named(self.parts.iter().copied()))
            }
            [Some(Party::Hole(drill)), None] => size(drill.hole.diameter),
            _ if standard.rule.name == "track" => size(0),
            _ => (Sort::Layout, named(self.nets.iter().chain(&self.parts).copied())),
        }
    }

    fn shown(&self, standard: &Standard<'_>) -> diagnostics::Place {
        let sample = &self.breach.sample;
        let place = match standard.rule.scale {
            Scale::Absence => sample.at.into(),
            _ => diagnostics::Place::named(sample.at, standard.rule.quantity(sample.value)),
        };
        place.on_layer(sample.layer)
    }

    /// What each waiver of single places makes of this one. A finding has only places that agree in this, so that a
    /// waiver covers it exactly if it covers each of them.
    fn waivers(&self, standard: &Standard<'a>) -> Vec<[bool; 3]> {
        let mut alone = None;
        let waivers = standard.subject.waivers.iter().filter(|waiver| waiver.is_of_places(&standard.rule.kind()));
        let judged = waivers.map(|waiver| {
            let lacks_nets = !waiver.nets.is_empty() && self.nets.is_empty();
            let lacks_parts = !waiver.parts.is_empty() && self.parts.is_empty();
            [waiver.covers(alone.get_or_insert_with(|| finding(standard, &[self]))), lacks_nets, lacks_parts]
        });
        judged.collect()
    }
}

/// `places` has the worst first.
fn finding(standard: &Standard<'_>, places: &[&Place<'_>]) -> Diagnostic {
    let (Breach { sample, severity, basis, .. }, statement) = (places[0].breach, statement(standard, places));
    let finding = match basis {
        Basis::Option(name) => {
            Diagnostic::note("dearer-option", format_args!("the fab charges more for {name}: {statement}"))
        }
        _ => Diagnostic::new(severity, &standard.rule.kind(), statement),
    };
    let nets: BTreeSet<&str> = places.iter().flat_map(|place| &place.nets).copied().collect();
    let parts: BTreeSet<&str> = places.iter().flat_map(|place| &place.parts).copied().collect();
    let mut finding = finding.of_nets(nets).of_parts(parts).in_places(places.iter().map(|own| own.shown(standard)));
    if standard.rule.scale == Scale::Length {
        finding = finding.measuring(round(sample.value));
    }
    Diagnostic { layer: sample.layer.map(ToString::to_string), ..finding }.located(sample.at)
}

fn statement(standard: &Standard<'_>, places: &[&Place<'_>]) -> String {
    let (Breach { sample, severity, basis, limit }, rule) = (places[0].breach, standard.rule);
    let things: Vec<String> = sample.parties().map(|party| party.describe(standard.subject, sample.layer)).collect();
    let more = if places.len() > 1 { format!("; the worst of {} places", places.len()) } else { String::new() };
    if rule.scale == Scale::Absence {
        let verdict = match basis {
            Basis::Advised => ", which the fab advises against",
            Basis::Option(_) => "",
            _ => ", which the fab does not make",
        };
        return format!("{} is {}{verdict}{}", things.concat(), rule.title, more.replace("the worst", "one"));
    }
    let (value, limit) = (rule.quantity(sample.value), rule.quantity(limit));
    let side = if rule.scale == Scale::Inverse { "over" } else { "under" };
    let limit = match basis {
        Basis::Ringless => {
            let more = more.replace("the worst", "one");
            return format!("{} has no annular ring: its pad is no wider than its hole{more}", things.concat());
        }
        Basis::Limit => format!("the limit of {limit}"),
        Basis::AnyFab => format!("the {limit} that any fab can make"),
        Basis::Design if severity == Severity::Error => format!("half of the design's rule of {limit}"),
        Basis::Design => format!("the design's rule of {limit}"),
        Basis::Advised => format!("the {limit} that the fab advises"),
        Basis::Option(_) => limit.to_string(),
    };
    let things = match &things[..] {
        [one] => format!(" for {one}"),
        [one, other] => format!(" between {one} and {other}"),
        _ => String::new(),
    };
    format!("{} is {value}{things}, {side} {limit}{more}", rule.title)
}
