//! The net of each pad and each conductor.
//!
//! A pad that the netlist lists has the netlist's net, whatever its copper joins, so that the check finds shorts and
//! opens. Everything else has the net of its conductor.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;

use super::spots::Spots;
use super::tracing::{Thing, Traced};
use crate::board::builder::ties::is_tie_reference;
use crate::board::{Board, Function, Net, NetId, NetTie};
use crate::cam::fileset::FileSet;
use crate::cam::netlist::{self, Netlist, Terminal};
use crate::cam::{Object, Usage};
use crate::diagnostics::{Diagnostic, Warnings};
use crate::geometry::{Bounds, Index, Point, Sheet};

/// The spot and the conductor of a terminal.
type Place = (Option<usize>, Option<usize>);
/// The terminals on one conductor, by their net.
type Votes<'a> = BTreeMap<usize, Vec<&'a Terminal>>;

pub struct Nets {
    pub of_spot: Vec<Option<NetId>>,
    of_conductor: Vec<Option<NetId>>,
}

impl Nets {
    pub fn of(&self, traced: &Traced, thing: Thing) -> Option<NetId> {
        self.of_conductor[traced.conductor(thing)?]
    }
}

/// Also gives each spot the pin that the netlist names.
pub fn name(
    board: &mut Board,
    (set, netlist): (&FileSet, &Netlist),
    traced: &Traced,
    spots: &mut Spots,
    warnings: &mut Warnings,
) -> Nets {
    let conductor_of = |spots: &Spots, spot: usize| spots.list[spot].things().find_map(|thing| traced.conductor(thing));
    let places = places(set, netlist, traced, spots, warnings);
    let names = full_names(set, netlist, traced);
    let ids: Vec<Option<NetId>> =
        netlist.nets.iter().zip(names).map(|(net, name)| (!net.unused).then(|| board.nets.add(Net { name }))).collect();
    board.nets_are_traced = board.nets.values().all(|net| Net::is_traced(&net.name));
    if board.nets_are_traced {
        let message = "nets were not compared: neither an IPC-D-356 netlist nor X2 attributes give those of the design";
        warnings.add("nets-not-checked", message);
    }

    let mut listed: Vec<Option<usize>> = vec![None; spots.list.len()];
    let mut votes: Vec<Votes<'_>> = vec![BTreeMap::new(); traced.count()];
    for (terminal, &(spot, conductor)) in netlist.terminals.iter().zip(&places) {
        if let Some(spot) = spot {
            match listed[spot].filter(|&net| !netlist.nets[net].unused) {
                None => listed[spot] = Some(terminal.net),
                // A pad has one net, so the check of the written files would not see this.
                Some(net) if net != terminal.net && !netlist.nets[terminal.net].unused && !is_in_tie(terminal) => {
                    let names = [net, terminal.net].map(|net| &netlist.nets[net].name);
                    let message = format!("{} is shorted to {}, with which it shares a pad", names[0], names[1]);
                    warnings.push(Diagnostic::error("short", message).of_nets(names).located(terminal.at));
                }
                Some(_) => {}
            }
            if !terminal.part.is_empty() {
                spots.list[spot].pin.get_or_insert_with(|| (terminal.part.clone(), terminal.pin.clone()));
            }
        }
        if let Some(conductor) = conductor {
            votes[conductor].entry(terminal.net).or_default().push(terminal);
        }
    }
    judge_padless(netlist, &places, &votes, warnings);
    let most = |votes: &Votes<'_>| {
        let named = votes.iter().filter_map(|(&net, terminals)| Some((terminals.len(), ids[net]?)));
        named.max_by_key(|&(count, id)| (count, std::cmp::Reverse(id.index()))).map(|(_, id)| id)
    };
    let mut of_conductor: Vec<Option<NetId>> = votes.iter().map(most).collect();
    board.net_ties = ties(set, netlist, (&votes, &ids), warnings);

    // The others are numbered by the place of their first pad, which no order of files or objects changes.
    let mut pads: BTreeMap<usize, (Point, usize)> = BTreeMap::new();
    for spot in 0..spots.list.len() {
        if let Some(conductor) = conductor_of(spots, spot).filter(|&conductor| votes[conductor].is_empty()) {
            let (first, count) = pads.entry(conductor).or_insert((spots.list[spot].at, 0));
            (*first, *count) = (spots.list[spot].at.min(*first), *count + 1);
        }
    }
    let mut unnamed: Vec<(Point, usize)> = pads
        .into_iter()
        .filter(|(_, (_, count))| *count > 1)
        .map(|(conductor, (first, _))| (first, conductor))
        .collect();
    unnamed.sort_unstable();
    let numbers = (1..).map(|number| format!("{}{number}", Net::TRACED)).filter(|name| netlist.number(name).is_none());
    for ((_, conductor), name) in unnamed.into_iter().zip(numbers) {
        of_conductor[conductor] = Some(board.nets.add(Net { name }));
    }
    let net = |spot: usize| listed[spot].map_or_else(|| of_conductor[conductor_of(spots, spot)?], |net| ids[net]);
    let of_spot = (0..spots.list.len()).map(net).collect();
    // Nothing says whose the tracks of a short are, and a guess would put the finding at the wrong place.
    let tied: BTreeSet<NetId> = board.net_ties.iter().flat_map(|tie| tie.nets.iter().copied()).collect();
    for (net, votes) in of_conductor.iter_mut().zip(&votes) {
        let named: Vec<NetId> = votes.keys().filter_map(|&net| ids[net]).collect();
        if named.len() > 1 && !named.iter().all(|net| tied.contains(net)) {
            *net = None;
        }
    }
    Nets { of_spot, of_conductor }
}

/// A point of the netlist that stands on a track or a pour becomes no pad, so the check of the written files would not
/// compare it.
fn judge_padless(netlist: &Netlist, places: &[Place], votes: &[Votes<'_>], warnings: &mut Warnings) {
    let mut counts = vec![0; netlist.nets.len()];
    netlist.terminals.iter().for_each(|terminal| counts[terminal.net] += 1);
    for (terminal, place) in netlist.terminals.iter().zip(places) {
        let (net, &(None, Some(conductor))) = (&netlist.nets[terminal.net], place) else { continue };
        if net.unused || is_in_tie(terminal) {
            continue;
        }
        let (title, votes) = (terminal.title(), &votes[conductor]);
        let other = votes.keys().find(|&&other| other != terminal.net && !netlist.nets[other].unused);
        let is_alone = votes[&terminal.net].len() == 1;
        let finding = match other {
            Some(&other) if is_alone => {
                let other = &netlist.nets[other].name;
                Diagnostic::error("short", format_args!("{title} of {} stands on {other}", net.name))
                    .of_nets([&net.name, other])
            }
            None if is_alone && counts[terminal.net] > 1 => {
                Diagnostic::error("open", format_args!("{} is open: nothing reaches {title}", net.name))
                    .of_nets([&net.name])
            }
            _ => continue,
        };
        warnings.push(finding.located(terminal.at));
    }
}

fn is_in_tie(terminal: &Terminal) -> bool {
    is_tie_reference(&terminal.part) == Some(true)
}

/// A terminal that stands on no copper is an error, as in the check.
fn places(set: &FileSet, netlist: &Netlist, traced: &Traced, spots: &Spots, warnings: &mut Warnings) -> Vec<Place> {
    let added: Vec<usize> = (0..spots.list.len()).filter(|&spot| spots.list[spot].drill.is_none()).collect();
    let figure = |spot: usize| {
        spots.list[spot].objects.first().map(|&(plot, number)| (plot, &set.plots[plot].objects[number].figure))
    };
    let index = Index::new(added.iter().filter_map(|&spot| Some((figure(spot)?.1.bounds(), spot))));
    let place = |(terminal, thing): (&Terminal, &Option<Thing>)| {
        let Some(thing) = *thing else {
            let net = &netlist.nets[terminal.net];
            if !net.unused {
                let message = format!("{} of {} has no copper", terminal.title(), net.name);
                let finding = Diagnostic::error("open", message).of_nets([&net.name]);
                warnings.push(finding.on_layer(Function::Copper(terminal.layer.unwrap_or(1))).located(terminal.at));
            }
            return (None, None);
        };
        // The copper that it was found on may be the track or the pour under its pad.
        let covers = |&spot: &usize| {
            figure(spot).is_some_and(|(plot, own)| {
                matches!(thing, Thing::Object(on, _) if on == plot) && own.depth(terminal.at) > 0.0
            })
        };
        let over = || index.sorted_in(Bounds::at(terminal.at)).into_iter().find(covers);
        (spots.owner(thing).or_else(over), traced.conductor(thing))
    };
    netlist.terminals.iter().zip(&traced.terminals).map(place).collect()
}

/// IPC-D-356 cuts names short and writes them in capitals. Where all attributes of a net's pads agree, theirs is taken.
fn full_names(set: &FileSet, netlist: &Netlist, traced: &Traced) -> Vec<String> {
    let mut stated: Vec<BTreeSet<&str>> = vec![BTreeSet::new(); netlist.nets.len()];
    for (terminal, thing) in netlist.terminals.iter().zip(&traced.terminals) {
        if let Some(Thing::Object(plot, number)) = *thing {
            stated[terminal.net].extend(set.plots[plot].objects[number].label.net_name());
        }
    }
    let mut uses: HashMap<&str, usize> = HashMap::default();
    stated.iter().flatten().for_each(|name| *uses.entry(name).or_default() += 1);
    let name = |(net, stated): (&netlist::Net, &BTreeSet<&str>)| match stated.first() {
        Some(&name) if stated.len() == 1 && uses[name] == 1 && netlist.number(name).is_none() => name.to_owned(),
        _ => net.name.clone(),
    };
    netlist.nets.iter().zip(&stated).map(name).collect()
}

/// Nets that one conductor joins are tied if a part with a tie's reference has pins on both. So they are, as in the
/// check, by a part of unknown kind with copper of its own, or whose two pads touch.
fn ties(
    set: &FileSet,
    netlist: &Netlist,
    (votes, ids): (&[Votes<'_>], &[Option<NetId>]),
    warnings: &mut Warnings,
) -> Vec<NetTie> {
    let objects = set.plots.iter().flat_map(|plot| &plot.objects).filter(|object| object.label.usage == Usage::Etched);
    let etched: BTreeSet<&str> = objects.filter_map(|object| Some(&*object.label.pin.as_ref()?.0)).collect();
    let (pin_counts, mut ties) = (netlist.pin_counts(), Vec::new());
    for votes in votes.iter().filter(|votes| votes.len() > 1) {
        let mut parts: BTreeMap<&str, Vec<&Terminal>> = BTreeMap::new();
        for &terminal in votes.values().flatten().filter(|terminal| !terminal.part.is_empty()) {
            parts.entry(&terminal.part).or_default().push(terminal);
        }
        for (part, pins) in parts {
            let nets: BTreeSet<NetId> = pins.iter().filter_map(|pin| ids[pin.net]).collect();
            let is_built_as_tie = || etched.contains(part) || (pin_counts[part] == 2 && pads_touch(set, &pins));
            if nets.len() < 2 || !is_tie_reference(part).unwrap_or_else(is_built_as_tie) {
                continue;
            }
            if is_tie_reference(part).is_none() {
                let message = format!("{part} joins two nets, and is taken for a net tie");
                warnings.push(Diagnostic::warning("net-tie", message).of_parts([part]).located(pins[0].at));
            }
            ties.push(NetTie { nets: nets.into_iter().collect(), at: pins[0].at });
        }
    }
    ties
}

fn pads_touch(set: &FileSet, pins: &[&Terminal]) -> bool {
    let pad = |pin: &Terminal| {
        let plot = set.plots.iter().find(|plot| plot.function.copper_number() == pin.layer)?;
        let covers = |object: &&Object| {
            object.is_pad() && object.figure.bounds().contains(pin.at) && object.figure.depth(pin.at) > 0.0
        };
        plot.objects.iter().filter(covers).min_by_key(|object| object.middle().distance(pin.at) as i64)
    };
    let ends = pins.first().and_then(|pin| pad(pin)).zip(pins.last().and_then(|pin| pad(pin)));
    ends.is_some_and(|(one, other)| Sheet::new([&one.figure]).meets(&other.figure))
}
