//! Nets that are in pieces: in the design, in the files, or once the board is drilled and routed.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

use super::{Comparison, Intent, Verdict};
use crate::board::builder::ties::class_of;
use crate::cam::artwork::{Node, removes};
use crate::cam::netlist::Terminal;
use crate::diagnostics::{Diagnostic, Place, counted};
use crate::geometry::{Body, Figure, MM, Mm, Point, UM, grouped, round};

/// The widest break that is looked for between two pieces of a net.
const WIDEST_BREAK: f64 = (2 * MM) as f64;
/// Copper that an unplated hole has cut ends this near to its wall.
const BORE_REACH: f64 = (5 * UM) as f64;
/// Of a net in many pieces, so many are reported.
const PIECES_PER_NET: usize = 10;
/// The letters of a connector's reference, and of the pins that its metal shell joins.
const CONNECTOR_CLASSES: [&str; 6] = ["J", "P", "X", "CN", "CON", "USB"];
const SHELL_PINS: [&str; 5] = ["S", "SH", "SHELL", "SHIELD", "SHLD"];

/// A net's conductors, each with its first terminal.
type Pieces = BTreeMap<usize, usize>;
/// Terminals that count as joined, though no copper joins them.
type Links = Vec<Vec<usize>>;

pub struct Opens<'a> {
    files: &'a Comparison<'a>,
    intent: &'a Intent,
    classes: &'a [usize],
    verdict: &'a mut Verdict,
    /// For each conductor, the unplated holes at which it ends, with the layer.
    bores: OnceCell<BTreeMap<usize, Vec<(usize, usize)>>>,
}

impl<'a> Opens<'a> {
    pub fn judge(files: &'a Comparison<'a>, intent: &'a Intent, classes: &'a [usize], verdict: &'a mut Verdict) {
        let mut opens = Self { files, intent, classes, verdict, bores: OnceCell::new() };
        let mut broken: BTreeMap<usize, Pieces> = BTreeMap::new();
        for (net, pieces) in files.pieces.iter().enumerate().filter(|(net, _)| !files.netlist.nets[*net].unused) {
            broken.entry(classes[net]).or_default().extend(pieces);
        }
        broken.retain(|_, pieces| pieces.len() > 1);
        let mut apart = opens.by_class(intent.apart.clone());
        let mut joined = opens.by_class(intent.joined.clone().unwrap_or_else(|| opens.joined_in_parts(&broken)));
        for (class, pieces) in &broken {
            opens.net(pieces, &apart.remove(class).unwrap_or_default(), &joined.remove(class).unwrap_or_default());
        }
        opens.missing_pads();
    }

    fn terminal(&self, number: usize) -> &'a Terminal {
        &self.files.netlist.terminals[number]
    }

    fn by_class(&self, links: Links) -> BTreeMap<usize, Links> {
        let mut by_class: BTreeMap<usize, Links> = BTreeMap::new();
        for link in links.into_iter().filter(|link| !link.is_empty()) {
            by_class.entry(self.classes[self.terminal(link[0]).net]).or_default().push(link);
        }
        by_class
    }

    /// The pads of one pin, of a jumper group or of a connector's shell, where those lie on several conductors.
    fn joined_in_parts(&self, broken: &BTreeMap<usize, Pieces>) -> Links {
        let is_among = |known: &[&str], name: &str| known.iter().any(|own| own.eq_ignore_ascii_case(class_of(name)));
        let (mut pins, mut footprints) = (BTreeMap::<_, Vec<usize>>::new(), BTreeMap::<_, BTreeSet<_>>::new());
        for (number, terminal) in self.files.netlist.terminals.iter().enumerate() {
            let class = self.classes[terminal.net];
            if !terminal.part.is_empty() && broken.contains_key(&class) {
                let is_shell = is_among(&CONNECTOR_CLASSES, &terminal.part) && is_among(&SHELL_PINS, &terminal.pin);
                let pin = terminal.jumper.ok_or(if is_shell { SHELL_PINS[0] } else { &*terminal.pin });
                pins.entry((class, terminal.footprint(), pin)).or_default().push(number);
                footprints.entry(self.files.conductor(number)).or_default().insert(terminal.footprint());
            }
        }
        let mut links: Links = pins.into_values().collect();
        // A part that is not fitted carries nothing from one of its pads to another.
        for pads in links.iter_mut().filter(|pads| self.terminal(pads[0]).unfitted) {
            let leads_on = |&pad: &usize| footprints[&self.files.conductor(pad)].len() > 1;
            let first = pads.iter().copied().find(leads_on);
            pads.retain(|pad| !leads_on(pad) || Some(*pad) == first);
        }
        self.part_unplated_faces(&mut links);
        links.retain(|pads| pads.iter().any(|&pad| self.files.conductor(pad) != self.files.conductor(pads[0])));
        links
    }

    /// An unplated pad carries nothing from one face to the other, nor to a lead from under the part's body.
    /// A land that leads to no other pin does no harm.
    fn part_unplated_faces(&self, links: &mut Links) {
        let mut pins: BTreeMap<Option<usize>, BTreeSet<usize>> = BTreeMap::new();
        for (number, link) in links.iter().enumerate() {
            for &pad in link {
                pins.entry(self.files.conductor(pad)).or_default().insert(number);
            }
        }
        let is_unplated = |pad: usize| {
            let (terminal, land) =
                (self.terminal(pad), self.files.nodes[pad].and_then(|own| self.files.artwork.object(own)));
            terminal.bored || land.is_some_and(|land| self.is_bored(terminal, land.middle()))
        };
        for pads in links.iter_mut().filter(|pads| pads.len() > 1) {
            let leads_on = |&pad: &usize| {
                let conductor = self.files.conductor(pad);
                conductor.is_some() && pins[&conductor].len() > 1 && is_unplated(pad)
            };
            let first = pads.iter().copied().filter(leads_on).find(|&pad| !self.terminal(pad).under_body);
            // Pads without a number are not known to be one pin.
            let is_joined = |pad: usize, first: usize| {
                let own = self.terminal(pad);
                pad == first || (own.layer == self.terminal(first).layer && !own.pin.is_empty())
            };
            pads.retain(|pad| !leads_on(pad) || first.is_some_and(|first| is_joined(*pad, first)));
        }
    }

    /// Whether an unplated hole lies at a point of the terminal's layer.
    fn is_bored(&self, terminal: &Terminal, at: Point) -> bool {
        let artwork = self.files.artwork;
        let is_unplated = |drill: usize| removes(&artwork.drills[drill].hole, terminal.layer.unwrap_or(1));
        !artwork.holes.around(&Body::point(at), 0.0, is_unplated).is_empty()
    }

    fn net(&mut self, pieces: &Pieces, apart: &Links, joined: &Links) {
        let files = self.files;
        let conductors = |link: &Vec<usize>| link.iter().filter_map(|&pad| files.conductor(pad)).collect();
        self.verdict.joined.extend(joined.iter().map(conductors));

        // First what has come apart on the way from the design, then what the design itself leaves apart.
        let groups = self.groups(pieces, if self.intent.guessed { joined } else { apart });
        let (loose, open): (Vec<_>, Vec<_>) =
            groups[1..].iter().partition(|own| self.is_loose(pieces, &groups[0], own));
        for (number, other) in open.iter().enumerate().take(PIECES_PER_NET) {
            let rest = if number + 1 == PIECES_PER_NET { open.len() - number } else { 1 };
            let mut finding = self.open(pieces, &groups[0], other, None);
            if rest > 1 {
                finding = finding.in_places(open[number..].iter().map(|piece| self.place(pieces, piece)));
            }
            self.verdict.findings.push(finding);
            self.verdict.broken.extend(pieces.keys());
        }
        let designed: Pieces = groups[0].iter().map(|conductor| (*conductor, pieces[conductor])).collect();
        let designed = self.groups(&designed, joined);
        let (unrouted, vias): (Vec<_>, Vec<_>) = designed[1..].iter().partition(|own| self.has_pin(pieces, own));
        if let Some(other) = unrouted.first() {
            let finding = self.open(pieces, &designed[0], other, Some(unrouted.len() + 1));
            let finding = finding.in_places(unrouted.iter().map(|piece| self.place(pieces, piece)));
            self.verdict.findings.push(finding);
        } else if let Some(pads) = joined.first().filter(|_| open.is_empty()) {
            let (net, title) = (files.name(self.terminal(pads[0]).net), self.terminal(pads[0]).title());
            let message = format!("{net} is in pieces that only the part joins, at {title}");
            let places = joined.iter().map(|pads| files.place_of(pads[0]));
            let finding = Diagnostic::warning("joined-in-part", message).of_nets([net]).in_places(places);
            self.verdict.findings.push(files.at_terminal(finding, pads[0]));
        }
        if let Some(via) = loose.iter().chain(&vias).next().map(|group| pieces[&group[0]]) {
            let (net, count) = (files.name(self.terminal(via).net), loose.len() + vias.len());
            let message = format!("{net} has {} that no pin reaches", counted(count, "via"));
            let places = loose.iter().chain(&vias).map(|piece| self.place(pieces, piece));
            let finding = Diagnostic::warning("loose-via", message).of_nets([net]).in_places(places);
            self.verdict.findings.push(files.at_terminal(finding, via));
        }
    }

    /// The conductors of a net, grouped by the links; each group ascends, and the largest with a pin comes first.
    fn groups(&self, pieces: &Pieces, links: &Links) -> Vec<Vec<usize>> {
        let conductors: Vec<usize> = pieces.keys().copied().collect();
        let joins = links.iter().flat_map(|link| {
            let ends = link.iter().filter_map(|&end| conductors.binary_search(&self.files.conductor(end)?).ok());
            ends.clone().zip(ends.skip(1))
        });
        let (numbers, count) = grouped(conductors.len(), joins);
        let mut groups = vec![Vec::new(); count];
        conductors.into_iter().zip(numbers).for_each(|(conductor, number)| groups[number].push(conductor));
        let size = |group: &Vec<usize>| group.iter().map(|&own| self.files.artwork.members[own].len()).sum::<usize>();
        groups.sort_by_cached_key(|group| (!self.has_pin(pieces, group), std::cmp::Reverse(size(group))));
        groups
    }

    fn has_pin(&self, pieces: &Pieces, group: &[usize]) -> bool {
        group.iter().any(|conductor| !self.terminal(pieces[conductor]).via)
    }

    /// Or its first via, if it has no pin.
    fn first_pin(&self, pieces: &Pieces, group: &[usize]) -> usize {
        let terminals = group.iter().map(|conductor| pieces[conductor]);
        terminals.min_by_key(|&own| self.terminal(own).via).unwrap_or_default()
    }

    fn place(&self, pieces: &Pieces, group: &[usize]) -> Place {
        self.files.place_of(self.first_pin(pieces, group))
    }

    fn nodes<'g>(&'g self, group: &'g [usize]) -> impl Iterator<Item = Node> + 'g {
        group.iter().flat_map(|&conductor| &self.files.artwork.members[conductor]).copied()
    }

    /// Designs often leave a stitching via where the pour does not reach, or where the edge cuts a corner off it.
    fn is_loose(&self, pieces: &Pieces, main: &[usize], other: &[usize]) -> bool {
        let objects = || self.nodes(other).filter_map(|node| self.files.artwork.object(node));
        let has_track = || objects().any(|object| matches!(object.figure, Figure::Stroke { .. }));
        let is_cut = || self.files.remains.is_some_and(|remains| remains.cut_between(main, other).is_some());
        !self.has_pin(pieces, other) && ((self.intent.guessed && !has_track()) || is_cut())
    }

    /// `designed` is the number of pieces, if the design has the net so.
    fn open(&self, pieces: &Pieces, main: &[usize], other: &[usize], designed: Option<usize>) -> Diagnostic {
        let first_pin = |group: &[usize]| self.first_pin(pieces, group);
        let [near, far] = [other, main].map(|group| self.terminal(first_pin(group)));
        let net = self.files.name(near.net);
        let cut = self.files.remains.and_then(|remains| remains.cut_between(main, other));
        let bore = self.bore_between(main, other);
        let (kind, cause) = match designed {
            None if cut.is_some() => ("cut-by-edge", format!("the board's edge cuts {net}")),
            _ if bore.is_some() => ("open", format!("an unplated hole cuts {net}")),
            Some(count) => ("unrouted", format!("the design leaves {net} in {count} pieces")),
            None => ("open", format!("{net} is open")),
        };
        let unplated = if near.bored { ", whose hole is not plated," } else { "" };
        let message = format!("{cause}: {}{unplated} does not reach {}", near.title(), told_from(near, far));
        let finding = Diagnostic::error(kind, message).of_nets(BTreeSet::from([net, self.files.name(far.net)]));
        match cut.or(bore).or_else(|| self.narrowest_break(main, other)).or_else(|| self.loose_end(other)) {
            Some((layer, at)) => {
                let part = std::iter::once(&near.part).filter(|part| !part.is_empty());
                finding.of_parts(part).on_layer(&self.files.artwork.plots[layer].function).located(at)
            }
            None => self.files.at_terminal(finding, first_pin(other)),
        }
    }

    fn narrowest_break(&self, main: &[usize], other: &[usize]) -> Option<(usize, Point)> {
        let artwork = self.files.artwork;
        let breaks = self.nodes(other).filter_map(|node| artwork.place(node)).flat_map(|(layer, number)| {
            let is_main = |own: usize| main.binary_search(&artwork.conductor(artwork.node(layer, own))).is_ok();
            let sheet = &artwork.sheets[layer];
            sheet.near(sheet.body(number), WIDEST_BREAK, is_main).into_iter().map(move |(_, gap)| (layer, gap))
        });
        breaks.min_by(|a, b| a.1.distance.total_cmp(&b.1.distance)).map(|(layer, gap)| (layer, gap.at))
    }

    /// The end of a track that meets neither copper nor a hole.
    fn loose_end(&self, group: &[usize]) -> Option<(usize, Point)> {
        let artwork = self.files.artwork;
        self.nodes(group).filter_map(|node| artwork.place(node)).find_map(|(layer, number)| {
            let Figure::Stroke { path, width } = &artwork.plots[layer].objects[number].figure else { return None };
            let is_loose = |&end: &Point| {
                artwork.at(layer, end, width / 2).all(|(other, ..)| other == number)
                    && artwork.holes.around(&Body::point(end), 0.0, |_| true).is_empty()
            };
            [path.start(), path.end()].into_iter().find(is_loose).map(|end| (layer, end))
        })
    }

    /// An unplated hole at which both groups end.
    fn bore_between(&self, main: &[usize], other: &[usize]) -> Option<(usize, Point)> {
        let artwork = self.files.artwork;
        let bores = self.bores.get_or_init(|| {
            let mut bores: BTreeMap<usize, Vec<(usize, usize)>> = BTreeMap::new();
            for (layer, sheet) in artwork.sheets.iter().enumerate() {
                let drills = artwork.drills.iter().enumerate();
                for (drill, _) in drills.filter(|(_, drill)| removes(&drill.hole, artwork.number(layer))) {
                    for (object, _) in sheet.near(artwork.holes.body(drill), BORE_REACH, |_| true) {
                        bores.entry(artwork.conductor(artwork.node(layer, object))).or_default().push((drill, layer));
                    }
                }
            }
            bores
        });
        let [ours, theirs] = [other, main]
            .map(|group| group.iter().filter_map(|conductor| bores.get(conductor)).flatten().collect::<BTreeSet<_>>());
        ours.intersection(&theirs).next().map(|&&(drill, layer)| (layer, artwork.drills[drill].hole.center()))
    }

    fn missing_pads(&mut self) {
        for number in self.files.bare() {
            let terminal = self.terminal(number);
            let net = &self.files.netlist.nets[terminal.net];
            let is_drilled_away = self.is_bored(terminal, terminal.at);
            let cuts_net = is_drilled_away && !terminal.bored && !net.unused && !terminal.via;
            let is_meant = self.intent.bare.contains(&number) || (self.intent.guessed && (net.unused || terminal.via));
            if cuts_net || !is_meant {
                let cause = if is_drilled_away { "is drilled away by an unplated hole" } else { "has no copper" };
                let finding =
                    Diagnostic::error("open", format_args!("{} is open: {} {cause}", net.name, terminal.title()));
                self.verdict.findings.push(self.files.at_terminal(finding.of_nets([&net.name]), number));
            }
        }
    }
}

/// Pads may share their number, and parts their reference.
fn told_from(near: &Terminal, far: &Terminal) -> String {
    let (title, distance) = (far.title(), near.at.distance(far.at));
    if title != near.title() {
        return title;
    }
    let other = if near.footprint() != far.footprint() && !far.via {
        format!("that of another part named {}", far.part)
    } else if distance < BORE_REACH && near.layer != far.layer {
        return "its own copper on another layer".to_owned();
    } else {
        format!("another {}", title.strip_prefix("a ").unwrap_or(&title))
    };
    format!("{other}, {:.1} mm away", Mm(round(distance)))
}
