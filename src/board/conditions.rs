//! Judges the conditions of custom rules.

use super::things::{Kind, Thing, courtyards, rings_of};
use super::{
    Board, Comparison, ComponentId, Condition, Function, LayerId, NetId, Operand, Party, Property, Quality, Side, Zone,
};
use crate::geometry::{Area, Bounds, Figure, Index, Nm, Ring, Solid, UM};
use crate::text::fits_wildcards_in_any_case as fits;

/// One of the two things that a condition asks about.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Zone(&'a Zone),
    Thing(&'a Thing<'a>),
    Footprint(ComponentId),
    /// The second of a condition that is asked about one thing.
    Nothing,
}

impl Subject<'_> {
    pub fn net(self) -> Option<NetId> {
        match self {
            Self::Zone(zone) => zone.net,
            Self::Thing(thing) => thing.net,
            Self::Footprint(_) | Self::Nothing => None,
        }
    }

    fn owner(self) -> Option<ComponentId> {
        match self {
            Self::Zone(zone) => zone.owner,
            Self::Thing(thing) => thing.owner,
            Self::Footprint(component) => Some(component),
            Self::Nothing => None,
        }
    }
}

struct NamedArea<'a> {
    name: &'a str,
    layers: &'a [LayerId],
    rings: Vec<Ring>,
    solid: Solid,
}

pub struct Judge<'a> {
    board: &'a Board,
    areas: Vec<NamedArea<'a>>,
    courtyards: Vec<(Side, ComponentId, Solid)>,
    courtyard_index: Index,
}

enum Value<'a> {
    Number(f64),
    /// A net may be in several classes; it equals each of them.
    Texts(Vec<&'a str>),
}

impl<'a> Judge<'a> {
    /// For the rules that the board holds.
    pub fn new(board: &'a Board) -> Self {
        Self::prepared(board, !board.rules.custom.is_empty() || !board.rules.checks.custom.is_empty())
    }

    /// Areas and courtyards are gathered only if something will be `asked`.
    pub fn prepared(board: &'a Board, asked: bool) -> Self {
        let keepouts = board.keepouts.iter().map(|area| (&area.name, &area.layers, &area.outline));
        let zones =
            board.zones.values().filter(|zone| !zone.teardrop).map(|zone| (&zone.name, &zone.layers, &zone.outline));
        let named = keepouts.chain(zones).filter(|(name, ..)| asked && !name.is_empty());
        let areas = named.map(|(name, layers, outline)| {
            let rings = rings_of(outline);
            NamedArea { name, layers, solid: Solid::filled(rings.clone(), 0), rings }
        });
        let on = |side| courtyards(board, side).map(move |(id, solid)| (side, id, solid));
        let courtyards: Vec<_> = Side::BOTH.into_iter().filter(|_| asked).flat_map(on).collect();
        let courtyard_index = Index::of(courtyards.iter().map(|(.., solid)| solid.bounds()));
        Self { board, areas: areas.collect(), courtyards, courtyard_index }
    }

    /// `None` if the answer hangs on something unknown.
    pub fn holds(&self, condition: &Condition, one: Subject, other: Subject, layer: LayerId) -> Option<bool> {
        decided([[one, other], [other, one]].into_iter().map(|pair| self.test(condition, pair, layer)), true)
    }

    /// For the opening of one thing on a mask or paste layer.
    pub fn holds_for(&self, condition: &Condition, thing: &Thing, layer: LayerId) -> Option<bool> {
        self.test(condition, [Subject::Thing(thing), Subject::Nothing], layer)
    }

    fn test(&self, condition: &Condition, pair: [Subject; 2], layer: LayerId) -> Option<bool> {
        let subject = |party: &Party| pair[*party as usize];
        match condition {
            Condition::All(parts) => decided(parts.iter().map(|part| self.test(part, pair, layer)), false),
            Condition::Any(parts) => decided(parts.iter().map(|part| self.test(part, pair, layer)), true),
            Condition::Not(inner) => self.test(inner, pair, layer).map(|holds| !holds),
            Condition::Layer(layers) => Some(layers.contains(&layer)),
            Condition::Is(party, quality) => Some(self.has(subject(party), quality, layer)),
            Condition::Compare(left, comparison, right) => {
                let [left, right] = [left, right].map(|operand| match operand {
                    Operand::Text(text) => Some(Value::Texts(vec![text])),
                    Operand::Number(number) => Some(Value::Number(*number)),
                    Operand::Of(party, property) => self.value(subject(party), *property),
                });
                // What a thing does not have is neither equal nor unequal to anything.
                Some(left.zip(right).is_some_and(|(left, right)| compare(&left, *comparison, &right)))
            }
            Condition::Unknown => None,
        }
    }

    fn value<'v>(&'v self, subject: Subject<'v>, property: Property) -> Option<Value<'v>> {
        let board = self.board;
        let reference = || subject.owner().map(|owner| board.components[owner].reference.as_str());
        let text = match (property, subject) {
            (_, Subject::Nothing) => return None,
            (Property::Kind, _) => self.kind(subject),
            (Property::Reference, Subject::Footprint(_)) | (Property::ParentReference, _) => reference()?,
            (_, Subject::Footprint(_)) => return None,
            (Property::Net, _) => {
                return Some(Value::Number(subject.net().map_or(0.0, |net| net.index() as f64 + 1.0)));
            }
            (Property::NetName, _) => board.net_name(subject.net()).unwrap_or_default(),
            (Property::NetClass, _) => {
                return Some(Value::Texts(board.rules.classes_of(subject.net()).map(|class| &*class.name).collect()));
            }
            (Property::Name, Subject::Zone(zone)) => &zone.name,
            (Property::Priority, Subject::Zone(zone)) => return Some(Value::Number(zone.priority.into())),
            (_, Subject::Zone(_)) => return None,
            (Property::PadNumber, Subject::Thing(thing)) => &board.pads[thing.pad?].pin,
            (Property::PadKind, Subject::Thing(thing)) if self.kind(subject) == "pad" => match thing.hole {
                None => "smd",
                Some(_) if thing.is_plated(board) => "through-hole",
                Some(_) => "npth, mechanical",
            },
            (Property::ViaKind, Subject::Thing(thing)) if thing.is_via(board) => {
                if self.is_blind(thing) {
                    "blind/buried"
                } else {
                    "through"
                }
            }
            (_, Subject::Thing(thing)) => return Some(Value::Number(self.size(thing, property)? as f64)),
        };
        Some(Value::Texts(vec![text]))
    }

    fn kind(&self, subject: Subject) -> &'static str {
        match subject {
            Subject::Nothing => "",
            Subject::Zone(_) => "zone",
            Subject::Footprint(_) => "footprint",
            Subject::Thing(thing) if thing.is_via(self.board) => "via",
            Subject::Thing(thing) => match thing.kind {
                Kind::Land | Kind::Hole(_) | Kind::Recess => "pad",
                Kind::Track => "track",
                Kind::Graphic | Kind::Edge | Kind::Restrict => "graphic",
                Kind::Lettering(_) | Kind::Letter | Kind::Patch => "text",
                Kind::Courtyard => "footprint",
            },
        }
    }

    fn size(&self, thing: &Thing, property: Property) -> Option<Nm> {
        match (property, thing.figure) {
            (Property::HoleSize, _) => Some(self.board.holes[thing.hole?].diameter),
            (Property::Width, Some(Figure::Stroke { width, .. })) => Some(*width),
            (Property::Width, Some(Figure::Flash { shape, .. })) if thing.is_via(self.board) => shape.diameter(),
            (Property::SizeX, Some(Figure::Flash { shape, .. })) => Some(shape.bounds().width()),
            (Property::SizeY, Some(Figure::Flash { shape, .. })) => Some(shape.bounds().height()),
            _ => None,
        }
    }

    pub fn is_blind(&self, thing: &Thing) -> bool {
        let hole = thing.hole.map(|hole| &self.board.holes[hole]);
        hole.is_some_and(|hole| !hole.reaches(1) || !hole.reaches(self.board.copper_count()))
    }

    fn has(&self, subject: Subject, quality: &Quality, layer: LayerId) -> bool {
        let board = self.board;
        let thing = if let Subject::Thing(thing) = subject { Some(thing) } else { None };
        let areas = |name| self.areas.iter().filter(move |area| area.layers.contains(&layer) && fits(name, area.name));
        match quality {
            _ if matches!(subject, Subject::Nothing) => false,
            Quality::LiesOn(layers) => layers.contains(&self.under(layer)),
            Quality::Plated => thing.is_some_and(|thing| thing.is_plated(board)),
            Quality::BlindOrBuried => thing.is_some_and(|thing| thing.is_via(board) && self.is_blind(thing)),
            Quality::Edge => thing.is_some_and(|thing| thing.kind == Kind::Edge),
            Quality::OnLayer(layers) => layers.iter().any(|&other| self.is_on(subject, other, layer)),
            Quality::InClass(name) => board.rules.classes_of(subject.net()).any(|class| fits(name, &class.name)),
            Quality::InDiffPair(name) => board.net_name(subject.net()).is_some_and(|net| self.is_paired(net, name)),
            Quality::InComponent(name) => subject.owner().is_some_and(|owner| self.is_called(owner, name)),
            // A zone is tested by its fill, which it does not have while it is poured.
            Quality::TouchesArea(_) if matches!(subject, Subject::Zone(_)) => false,
            Quality::TouchesArea(name) => {
                self.with_solid(subject, |solid| areas(name).any(|area| area.solid.is_near(solid, 1)))
            }
            Quality::InsideArea(name) => {
                self.with_solid(subject, |solid| areas(name).any(|area| encloses(area, solid)))
            }
            Quality::TouchesCourtyard(name, side) => self.with_solid(subject, |solid| {
                self.courtyard_index.find(solid.bounds()).map(|place| &self.courtyards[place]).any(|(own, id, yard)| {
                    side.is_none_or(|side| side == *own) && self.is_called(*id, name) && yard.is_near(solid, 1)
                })
            }),
        }
    }

    fn with_solid(&self, subject: Subject, test: impl Fn(&Solid) -> bool) -> bool {
        match subject {
            Subject::Zone(zone) => test(&Solid::filled(rings_of(&zone.outline), 0)),
            Subject::Thing(thing) => test(&thing.solid),
            Subject::Footprint(component) => self.courtyards.iter().any(|(_, id, yard)| *id == component && test(yard)),
            Subject::Nothing => false,
        }
    }

    fn is_on(&self, subject: Subject, layer: LayerId, poured: LayerId) -> bool {
        let board = self.board;
        match subject {
            Subject::Zone(zone) => zone.layers.contains(&layer),
            Subject::Thing(Thing { kind: Kind::Edge, .. }) => false,
            Subject::Thing(Thing { pad: Some(pad), hole, .. }) => {
                let number = board.layers[layer].function.copper_number();
                hole.zip(number).is_some_and(|(hole, number)| board.holes[hole].reaches(number))
                    || board.padstacks[board.pads[*pad].stack].land(layer).is_some()
            }
            _ => layer == poured || layer == self.under(poured),
        }
    }

    /// The copper under mask or paste; any other layer itself.
    fn under(&self, layer: LayerId) -> LayerId {
        match self.board.layers[layer].function {
            Function::Mask(side) | Function::Paste(side) => {
                self.board.layer(&self.board.surface(side)).unwrap_or(layer)
            }
            _ => layer,
        }
    }

    /// By its reference or, with a colon, by its library name.
    fn is_called(&self, id: ComponentId, pattern: &str) -> bool {
        let component = &self.board.components[id];
        match pattern.split_once(':') {
            Some((_, name)) => {
                self.board.packages[component.package].name.rsplit(':').next().is_some_and(|own| fits(name, own))
            }
            None => fits(pattern, &component.reference),
        }
    }

    /// The nets of a pair differ in a last `P` and `N`, or `+` and `-`.
    fn is_paired(&self, net: &str, pattern: &str) -> bool {
        let mut ends = [('P', 'N'), ('N', 'P'), ('+', '-'), ('-', '+')].into_iter();
        let Some((base, mate)) = ends.find_map(|(own, mate)| Some((net.strip_suffix(own)?, mate))) else {
            return false;
        };
        (fits(pattern, base) || fits(pattern, base.trim_end_matches('_')))
            && self.board.nets.values().any(|other| other.name.strip_suffix(mate) == Some(base))
    }
}

fn encloses(area: &NamedArea, solid: &Solid) -> bool {
    let window: Bounds = solid.bounds().grown(UM);
    area.solid.bounds().grown(UM).encloses(solid.bounds())
        && Area::carve(solid.swollen(-UM, UM, window), area.rings.clone()).is_empty()
}

/// `decisive` if one of the answers is; else unknown if one is; else the opposite.
fn decided(answers: impl Iterator<Item = Option<bool>>, decisive: bool) -> Option<bool> {
    let mut known = true;
    for answer in answers {
        if answer == Some(decisive) {
            return answer;
        }
        known &= answer.is_some();
    }
    known.then_some(!decisive)
}

fn compare(left: &Value, comparison: Comparison, right: &Value) -> bool {
    match (left, right) {
        (Value::Number(left), Value::Number(right)) => {
            let order = left.round().total_cmp(&right.round());
            match comparison {
                Comparison::Equal => order.is_eq(),
                Comparison::Unequal => order.is_ne(),
                Comparison::Less => order.is_lt(),
                Comparison::AtMost => order.is_le(),
                Comparison::Greater => order.is_gt(),
                Comparison::AtLeast => order.is_ge(),
            }
        }
        (Value::Texts(left), Value::Texts(right)) => {
            let equal = left.iter().any(|text| right.iter().any(|pattern| fits(pattern, text)));
            comparison == if equal { Comparison::Equal } else { Comparison::Unequal }
        }
        _ => comparison == Comparison::Unequal,
    }
}
