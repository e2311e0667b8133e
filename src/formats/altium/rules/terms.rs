//! What the words of a query mean, as conditions of the board model.

use std::cell::Cell;

use crate::board::{Board, Comparison, Condition, Operand, Party, Property, Quality};
use crate::formats::altium::file::Document;
use crate::formats::altium::file::layer::LayerKey;
use crate::formats::altium::layers::Layers;
use crate::geometry::{MIL, MM, Nm, parse_decimal};
use crate::text::is_same_name;

/// The kinds of class.
pub const NET_CLASS: &str = "0";
const COMPONENT_CLASS: &str = "1";
const PAD_CLASS: &str = "3";
const POLYGON_CLASS: &str = "7";
/// How many members of classes all scopes of a board may name. Beyond that, a class is not understood.
pub const MAX_MEMBERS: usize = 1_000_000;

pub struct Call<'a> {
    /// In small letters.
    pub word: String,
    pub arguments: Vec<&'a str>,
}

#[derive(Clone, Copy)]
pub struct Vocabulary<'a> {
    pub document: &'a Document,
    pub layers: &'a Layers,
    pub board: &'a Board,
    /// Which of a rule's two things the query is about.
    pub party: Party,
    pub members_left: &'a Cell<usize>,
}

pub fn equals(party: Party, property: Property, text: &str) -> Condition {
    Condition::Compare(Operand::Of(party, property), Comparison::Equal, Operand::Text(text.to_owned()))
}

impl Vocabulary<'_> {
    pub fn test(&self, call: &Call) -> Condition {
        use Condition::{All, Any, Is, Not, Unknown};
        let kind = |kind: &str| self.equals(Property::Kind, kind);
        let any = |each: &dyn Fn(&str) -> Condition| Any(call.arguments.iter().map(|name| each(name)).collect());
        let footprint = |name: &str| Is(self.party, Quality::InComponent(format!("*:{name}")));
        let component = |name: &str| self.equals(Property::ParentReference, name);
        let polygon = |name: &str| self.equals(Property::Name, name);
        let has_net = || self.measures(Property::Net, Comparison::Greater, 0.0);
        let is_drilled = || self.measures(Property::HoleSize, Comparison::Greater, 0.0);
        match (call.word.as_str(), &call.arguments[..]) {
            ("all" | "true", []) => All(Vec::new()),
            ("false", []) => Any(Vec::new()),
            ("ispad", []) => kind("pad"),
            ("isvia", []) => kind("via"),
            ("istrack", []) => kind("track"),
            ("ispolygon" | "ispoly" | "inpolygon" | "inpoly", []) => kind("zone"),
            // The model does not tell these apart.
            ("isarc" | "isfill" | "isregion" | "istext", []) => {
                All(vec![Not(Any(["pad", "via", "zone"].map(kind).into()).into()), Unknown])
            }
            ("issmtpin", []) => self.equals(Property::PadKind, "smd"),
            ("isthrupin" | "ispadholevalid", []) => All(vec![kind("pad"), is_drilled()]),
            ("padisplated", []) => All(vec![kind("pad"), Is(self.party, Quality::Plated)]),
            ("isthruvia", []) => self.equals(Property::ViaKind, "through"),
            ("onmultilayer", []) => is_drilled(),
            ("inanynet", []) => has_net(),
            ("inanycomponent", []) => component("*"),
            ("innet", _) => any(&|name| self.equals(Property::NetName, name)),
            ("incomponent", _) => any(&component),
            ("hasfootprint", _) => any(&footprint),
            ("haspad", _) => any(&|name| self.pad(name)),
            ("hasfootprintpad", [name, pin]) => All(vec![footprint(name), self.equals(Property::PadNumber, pin)]),
            ("innamedpolygon" | "isnamedpolygon", _) => any(&polygon),
            ("innetclass", _) => {
                any(&|name| self.class(NET_CLASS, name, has_net(), &|net| self.equals(Property::NetName, net)))
            }
            ("incomponentclass", _) => any(&|name| self.class(COMPONENT_CLASS, name, component("*"), &component)),
            ("inpadclass", _) => any(&|name| self.class(PAD_CLASS, name, kind("pad"), &|pad| self.pad(pad))),
            ("inpolygonclass", _) => any(&|name| self.class(POLYGON_CLASS, name, kind("zone"), &polygon)),
            ("onlayer" | "existsonlayer", _) => any(&|name| match self.layers.named(name, self.board) {
                Some((_, layer)) => Condition::Layer(vec![layer]),
                None if is_same_name(&name.replace('-', ""), "multilayer") => is_drilled(),
                None => Any(Vec::new()),
            }),
            ("ontop" | "ontoplayer", []) => self.on(|key| key == LayerKey::TOP),
            ("onbottom" | "onbottomlayer", []) => self.on(|key| key == LayerKey::BOTTOM),
            ("onoutside", []) => self.on(|key| LayerKey::SURFACES.contains(&key)),
            ("onmid", []) => self.on(LayerKey::is_mid),
            ("onsignal", []) => self.on(LayerKey::is_signal),
            ("onplane", []) => self.on(LayerKey::is_plane),
            _ => Unknown,
        }
    }

    pub fn comparison(&self, call: &Call, comparison: Comparison, value: &str) -> Condition {
        // A bare number is in the unit that the board is shown in.
        let shown = if self.document.board.is("DISPLAYUNIT", "0") { MM } else { MIL };
        let (word, unit) = match (call.word.as_str(), &call.arguments[..]) {
            ("asmm", [inner]) => (inner.to_ascii_lowercase(), MM),
            ("asmils", [inner]) => (inner.to_ascii_lowercase(), MIL),
            (word, _) => (word.to_owned(), shown),
        };
        if let Some(condition) = self.size(&word, comparison, value, unit) {
            return condition;
        }
        let equal = match (word.as_str(), value.to_ascii_lowercase().as_str()) {
            (_, "true") => self.test(call),
            (_, "false") => Condition::Not(self.test(call).into()),
            ("net", _) => self.equals(Property::NetName, value),
            ("component", _) => self.equals(Property::ParentReference, value),
            ("objectkind", kind @ ("pad" | "via" | "track")) => self.equals(Property::Kind, kind),
            _ => Condition::Unknown,
        };
        match comparison {
            Comparison::Equal => equal,
            Comparison::Unequal => Condition::Not(equal.into()),
            _ => Condition::Unknown,
        }
    }

    fn size(&self, word: &str, comparison: Comparison, value: &str, unit: Nm) -> Option<Condition> {
        let (property, kinds): (Property, &[&str]) = match word {
            "holesize" | "holediameter" => (Property::HoleSize, &["pad", "via"]),
            "padxsize_alllayers" => (Property::SizeX, &["pad"]),
            "padysize_alllayers" => (Property::SizeY, &["pad"]),
            "viadiameter" => (Property::Width, &["via"]),
            "width" => (Property::Width, &["track"]),
            _ => return None,
        };
        let kinds = Condition::Any(kinds.iter().map(|kind| self.equals(Property::Kind, kind)).collect());
        Some(Condition::All(vec![kinds, self.measures(property, comparison, parse_decimal(value)? * unit as f64)]))
    }

    fn equals(&self, property: Property, text: &str) -> Condition {
        equals(self.party, property, text)
    }

    fn measures(&self, property: Property, comparison: Comparison, number: f64) -> Condition {
        Condition::Compare(Operand::Of(self.party, property), comparison, Operand::Number(number))
    }

    fn on(&self, wanted: impl Fn(LayerKey) -> bool) -> Condition {
        Condition::Layer(self.layers.copper().filter(|&(key, _)| wanted(key)).map(|(_, id)| id).collect())
    }

    /// As in `U1-3`, or `Free-3` for a pad of no component. Either name may have a hyphen of its own.
    fn pad(&self, name: &str) -> Condition {
        const MAX_HYPHENS: usize = 8;
        let reading = |(at, _)| {
            let owner = match &name[..at] {
                "Free" => Condition::Not(self.equals(Property::ParentReference, "*").into()),
                reference => self.equals(Property::ParentReference, reference),
            };
            let pin = self.equals(Property::PadNumber, &name[at + 1..]);
            Condition::All(vec![self.equals(Property::Kind, "pad"), owner, pin])
        };
        Condition::Any(name.match_indices('-').take(MAX_HYPHENS).map(reading).collect())
    }

    /// `everyone` is what a class holds that Altium keeps of all things of its kind.
    fn class(&self, kind: &str, name: &str, everyone: Condition, member: &dyn Fn(&str) -> Condition) -> Condition {
        let mut classes = self.document.classes.iter();
        let Some(class) = classes.find(|class| class.is("KIND", kind) && is_same_name(class.text("NAME"), name)) else {
            return if name.contains(['*', '?']) { Condition::Unknown } else { Condition::Any(Vec::new()) };
        };
        if class.flag("SUPERCLASS") {
            return everyone;
        }
        let left = self.members_left.get();
        let members: Vec<Condition> = class.list("M").take(left).map(member).collect();
        self.members_left.set(left - members.len());
        if members.len() == left { Condition::Unknown } else { Condition::Any(members) }
    }
}
