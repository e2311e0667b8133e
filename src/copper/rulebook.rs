//! Settles how a zone treats each thing: an override beats a custom rule, which beats classes and the zone's own style.

use std::sync::atomic::{AtomicBool, Ordering};

use foldhash::HashSet;

use crate::board::conditions::{Judge, Subject};
use crate::board::things::{Kind, Thing};
use crate::board::{
    Board, ComponentId, Connection, Constraint, Gap, HatchLayout, HoleKind, LayerId, NetId, PadRules, PourStyle,
    Spacing, Zone,
};
use crate::geometry::Nm;

pub struct Rulebook<'a> {
    pub board: &'a Board,
    judge: Judge<'a>,
    /// For no net, then by net.
    class_clearances: Vec<Nm>,
    hole_clearance: Nm,
    edge_clearance: Nm,
    /// Footprints whose copper ties this net to another.
    ties: HashSet<(ComponentId, NetId)>,
    /// No rule of the board reaches further. Each zone adds its own.
    reach: Nm,
    /// By custom rule: it was asked, and its condition could not tell.
    undecided: Vec<AtomicBool>,
}

pub enum Treatment {
    /// The pour runs over it.
    Flood,
    Clear(Nm),
    Thermal(Thermal),
}

#[derive(Clone, Copy)]
pub struct Thermal {
    pub gap: Nm,
    pub spoke_width: Nm,
    pub min_spokes: usize,
}

impl<'a> Rulebook<'a> {
    pub fn new(board: &'a Board) -> Self {
        let rules = &board.rules;
        let custom =
            rules.custom.iter().map(|rule| if let Constraint::Gap(_, gap) = rule.constraint { gap } else { 0 });
        let pads = rules.pads.values().flat_map(|pad| [pad.clearance, pad.thermal_gap]);
        let classes = rules.classes.iter().map(|class| class.clearance);
        let zones = board.zones.values().map(|zone| zone.style.clearance);
        let texts = rules.lettering.iter().map(|text| text.least_gap);
        let Spacing { track, pad, via } = rules.spacing;
        let limits = [rules.min_clearance, rules.hole_clearance, rules.edge_clearance, track, pad, via];
        let nets = std::iter::once(None).chain(board.nets.ids().map(Some));
        Self {
            board,
            judge: Judge::new(board),
            class_clearances: nets.map(|net| rules.class_clearance(net)).collect(),
            hole_clearance: rules.hole_clearance,
            edge_clearance: rules.edge_clearance,
            ties: ties(board),
            undecided: rules.custom.iter().map(|_| AtomicBool::new(false)).collect(),
            reach: pads
                .chain(classes)
                .flatten()
                .chain(custom)
                .chain(rules.between_classes.values().copied())
                .chain(zones)
                .chain(texts)
                .chain(limits)
                .max()
                .unwrap_or(0),
        }
    }

    /// Without the defaults that stand in for rules that the design does not state.
    pub fn stated(board: &'a Board) -> Self {
        let mut book = Self::new(board);
        if board.rules.assumed {
            (book.hole_clearance, book.edge_clearance) = (0, 0);
        }
        if board.rules.classes_assumed {
            book.class_clearances.fill(0);
        }
        book
    }

    /// The names of the rules that may or may not have applied to something so far.
    pub fn undecided(&self) -> impl Iterator<Item = &str> {
        let rules = self.board.rules.custom.iter().zip(&self.undecided);
        rules.filter(|(_, undecided)| undecided.load(Ordering::Relaxed)).map(|(rule, _)| rule.name.as_str())
    }

    pub fn on<'r>(&'r self, zone: &'r Zone, layer: LayerId) -> ZoneRules<'r> {
        ZoneRules { book: self, zone, layer }
    }
}

pub fn ties(board: &Board) -> HashSet<(ComponentId, NetId)> {
    if board.net_ties.is_empty() {
        return HashSet::default();
    }
    let pins: HashSet<(ComponentId, NetId)> =
        board.pads.values().filter_map(|pad| pad.component.zip(pad.net)).collect();
    let is_tied = |&(component, net): &(ComponentId, NetId)| {
        let mut ties = board.net_ties.iter().filter(|tie| tie.nets.contains(&net));
        ties.any(|tie| tie.nets.iter().all(|&other| pins.contains(&(component, other))))
    };
    pins.iter().copied().filter(is_tied).collect()
}

/// The rules of one zone on one layer.
#[derive(Clone, Copy)]
pub struct ZoneRules<'a> {
    book: &'a Rulebook<'a>,
    pub zone: &'a Zone,
    pub layer: LayerId,
}

impl ZoneRules<'_> {
    /// Nothing further than this from the outline bears on the fill.
    pub fn reach(&self) -> Nm {
        self.book.reach.max(self.zone.style.thermal_gap)
    }

    pub fn treatment(&self, thing: &Thing) -> Treatment {
        let (board, subject) = (self.book.board, Subject::Thing(thing));
        let has_its_net =
            thing.net == self.zone.net && (thing.net.is_some() || (self.zone.teardrop && thing.conducts(board)));
        let is_own = has_its_net && !thing.is_isolated;
        // A pen keeps clear of a jumper's bridge, so that it can be cut.
        let is_tie = thing.pad.is_none() && self.zone.style.pen.is_none() && self.is_in_own_tie(thing);
        let physical = self.custom_gap(Gap::Physical, subject, None);
        let gap = match thing.kind {
            Kind::Letter => Some(0),
            Kind::Patch => None,
            Kind::Lettering(text) if board.rules.lettering[text].least_gap > 0 => {
                physical.or(Some(board.rules.lettering[text].least_gap)).max(Some(self.clearance(subject)))
            }
            Kind::Recess => self.hole_gap(thing, physical, None),
            Kind::Courtyard => physical,
            Kind::Restrict => Some(self.zone.style.clearance),
            Kind::Edge => {
                physical.max(self.custom_gap(Gap::Edge, subject, Some(self.widened(self.book.edge_clearance))))
            }
            Kind::Hole(ring) if !is_own => self.hole_gap(thing, physical, ring),
            _ if is_tie => None,
            _ if !is_own => physical.max(Some(self.clearance(subject))),
            Kind::Land | Kind::Hole(None) if !thing.is_via(board) && !self.zone.teardrop => return self.joint(thing),
            Kind::Land if self.relieves_via(thing) => return self.via_joint(thing),
            Kind::Hole(_) if thing.is_via(board) => physical.max(self.custom_gap(Gap::PhysicalHole, subject, None)),
            Kind::Hole(_) => None,
            _ => physical,
        };
        gap.filter(|&gap| gap >= 0).map_or(Treatment::Flood, Treatment::Clear)
    }

    /// Whether it belongs to a footprint that ties the zone's net to another.
    pub fn is_in_own_tie(&self, thing: &Thing) -> bool {
        thing.owner.zip(self.zone.net).is_some_and(|key| self.book.ties.contains(&key))
    }

    /// To the fill of a zone of another net. `None` if a rule lets them overlap.
    pub fn gap_to(&self, other: &Zone) -> Option<Nm> {
        let subject = Subject::Zone(other);
        let gap = Some(self.clearance(subject)).filter(|&gap| gap >= 0)?;
        self.custom_gap(Gap::Physical, subject, None).max(Some(gap))
    }

    /// A rule for edges or holes, to which a pen adds the zone's own clearance.
    fn widened(&self, rule: Nm) -> Nm {
        if self.zone.style.pen.is_some() { rule.max(self.zone.style.clearance) } else { rule }
    }

    fn overrides(&self, subject: Subject) -> Option<&PadRules> {
        let Subject::Thing(thing) = subject else { return None };
        self.book.board.rules.pads.get(&thing.pad?)
    }

    fn clearance(&self, subject: Subject) -> Nm {
        let rules = &self.book.board.rules;
        if let Some(own) = self.overrides(subject).and_then(|pad| pad.clearance) {
            return own.max(rules.min_clearance);
        }
        let class = |net: Option<NetId>| self.book.class_clearances[net.map_or(0, |net| net.index() + 1)];
        let classes = |net: Option<NetId>| {
            rules.clearance_between(self.zone.net, net).unwrap_or_else(|| class(self.zone.net).max(class(net)))
        };
        let theirs = match subject {
            Subject::Zone(other) => classes(other.net).max(other.style.clearance).max(rules.spacing.track),
            Subject::Thing(thing) if thing.is_via(self.book.board) => classes(thing.net).max(rules.spacing.via),
            Subject::Thing(thing) if thing.pad.is_some() => classes(thing.net).max(rules.spacing.pad),
            Subject::Thing(thing) if thing.net.is_some() => classes(thing.net).max(rules.spacing.track),
            _ => class(self.zone.net).max(rules.spacing.track),
        };
        let usual = theirs.max(self.zone.style.clearance).max(rules.min_clearance);
        self.custom_gap(Gap::Copper, subject, Some(usual)).unwrap_or(usual)
    }

    /// `None` also where the gap around the land is wide enough for the hole too.
    fn hole_gap(&self, thing: &Thing, physical: Option<Nm>, ring: Option<Nm>) -> Option<Nm> {
        let (board, subject) = (self.book.board, Subject::Thing(thing));
        let drilled = match self.overrides(subject).and_then(|pad| pad.clearance) {
            Some(own) => Some(own.max(self.book.hole_clearance)),
            None if self.zone.style.pen.is_some() && thing.is_plated(board) => None,
            None if self.zone.style.pen.is_some() => Some(self.widened(self.book.hole_clearance)),
            None => self.custom_gap(Gap::Hole, subject, Some(self.book.hole_clearance)),
        };
        let copper = self.clearance(subject);
        let by_kind = match thing.hole.map(|hole| &board.holes[hole]) {
            Some(hole) if hole.kind != HoleKind::Unplated => Some(copper),
            Some(hole) if hole.is_slot() && board.rules.slots_are_edges => {
                self.custom_gap(Gap::Edge, subject, Some(self.book.edge_clearance))
            }
            _ => None,
        };
        let gap = drilled.max(physical).max(by_kind).max(self.custom_gap(Gap::PhysicalHole, subject, None));
        gap.filter(|&gap| ring.is_none_or(|ring| copper < 0 || gap > ring + copper))
    }

    fn relieves_via(&self, thing: &Thing) -> bool {
        let PourStyle { hatch, pen, .. } = self.zone.style;
        thing.is_via(self.book.board)
            && (hatch.is_some_and(|hatch| hatch.layout == HatchLayout::FromOrigin)
                || pen.is_some_and(|pen| pen.relieves_vias))
    }

    /// A via needs no number of spokes, and is never cut off.
    fn via_joint(&self, via: &Thing) -> Treatment {
        match self.joint(via) {
            Treatment::Thermal(rule) if rule.gap > 0 => Treatment::Thermal(Thermal { min_spokes: 0, ..rule }),
            _ => Treatment::Flood,
        }
    }

    /// With a pad of the zone's own net.
    fn joint(&self, thing: &Thing) -> Treatment {
        let (board, style, subject) = (self.book.board, &self.zone.style, Subject::Thing(thing));
        let own = self.overrides(subject);
        // A rule for the pad comes before one for its footprint.
        let subjects = || std::iter::once(subject).chain(thing.owner.map(Subject::Footprint));
        let custom = || subjects().flat_map(|subject| self.custom(subject));
        let connection = own
            .and_then(|own| own.connection)
            .or_else(|| custom().find_map(|rule| if let Constraint::Connection(way) = rule { Some(way) } else { None }))
            .or(own.and_then(|own| own.inherited_connection))
            .unwrap_or(style.connection);
        match connection {
            Connection::Solid => Treatment::Flood,
            Connection::ThroughHoleThermal if !thing.is_plated(board) || thing.is_via(board) => Treatment::Flood,
            Connection::None => {
                Treatment::Clear(self.custom_gap(Gap::Physical, subject, None).unwrap_or(0).max(style.clearance))
            }
            Connection::Thermal | Connection::ThroughHoleThermal => Treatment::Thermal(Thermal {
                gap: own
                    .and_then(|own| own.thermal_gap)
                    .or_else(|| subjects().find_map(|subject| self.custom_gap(Gap::Thermal, subject, None)))
                    .unwrap_or(style.thermal_gap)
                    .max(0),
                spoke_width: own
                    .and_then(|own| own.spoke_width)
                    .or_else(|| {
                        custom()
                            .find_map(|rule| if let Constraint::SpokeWidth(width) = rule { Some(width) } else { None })
                    })
                    .unwrap_or(style.spoke_width)
                    .max(style.min_width),
                min_spokes: custom()
                    .find_map(|rule| if let Constraint::MinSpokes(count) = rule { Some(count) } else { None })
                    .unwrap_or(self.book.board.rules.min_spokes),
            }),
        }
    }

    /// The constraints of the custom rules on this layer that `wanted` picks, the last rule first, and whether each holds.
    fn tried(
        &self,
        subject: Subject,
        wanted: impl Fn(Constraint) -> bool,
    ) -> impl Iterator<Item = (Constraint, Option<bool>)> {
        let rules =
            self.book.board.rules.custom.iter().enumerate().rev().filter(move |(_, rule)| wanted(rule.constraint));
        let here = rules.filter(|(_, rule)| rule.layers.as_ref().is_none_or(|layers| layers.contains(&self.layer)));
        here.map(move |(number, rule)| {
            let holds = self.book.judge.holds(&rule.condition, Subject::Zone(self.zone), subject, self.layer);
            if holds.is_none() {
                self.book.undecided[number].store(true, Ordering::Relaxed);
            }
            (rule.constraint, holds)
        })
    }

    /// The constraints other than gaps that surely apply.
    fn custom(&self, subject: Subject) -> impl Iterator<Item = Constraint> {
        let tried = self.tried(subject, |constraint| !matches!(constraint, Constraint::Gap(..)));
        tried.filter(|(_, holds)| *holds == Some(true)).map(|(constraint, _)| constraint)
    }

    /// The gap of the last rule that applies, or else the usual one. A rule that may apply can only widen it.
    fn custom_gap(&self, kind: Gap, subject: Subject, usual: Option<Nm>) -> Option<Nm> {
        let mut doubtful = None;
        for tried in self.tried(subject, |constraint| matches!(constraint, Constraint::Gap(own, _) if own == kind)) {
            match tried {
                (Constraint::Gap(_, gap), Some(true)) => return doubtful.max(Some(gap)),
                (Constraint::Gap(_, gap), None) => doubtful = doubtful.max(Some(gap)),
                _ => {}
            }
        }
        doubtful.max(usual)
    }
}
