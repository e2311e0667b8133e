//! The design rules that decide mask, paste and planes.

mod pours;
mod query;
mod terms;

use std::cell::Cell;

use self::terms::{MAX_MEMBERS, NET_CLASS, Vocabulary};
use super::file::Document;
use super::file::properties::Properties;
use super::layers::Layers;
use crate::board::conditions::Judge;
use crate::board::things::Thing;
use crate::board::{Board, Condition, LayerId, NetClass, NetId, Party};
use crate::diagnostics::{Diagnostic, Result, Warnings};
use crate::geometry::{MIL, Nm};
use crate::text::name_key;

const MAX_RULES: usize = 5_000;

pub struct Rules<'a> {
    pub mask: Ruleset<'a, Mask>,
    pub paste: Ruleset<'a, Paste>,
    pub plane_clearance: Ruleset<'a, Nm>,
    /// For pads, and for vias.
    pub plane_joint: Ruleset<'a, [Joint; 2]>,
    /// The last percentage by which a rule has sized some paste.
    paste_percent: Cell<Option<f64>>,
}

/// Each pair is for the top and the bottom.
#[derive(Clone, Copy, PartialEq)]
pub struct Mask {
    pub expansion: [Nm; 2],
    pub is_from_hole: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Paste {
    pub expansion: Nm,
    /// Stands in place of the expansion.
    percent: Option<f64>,
    pub is_on_surface_pads: bool,
    pub is_on_through_pads: [bool; 2],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    None,
    Relief,
    Direct,
}

/// How a plane meets a hole of its own net.
#[derive(Clone, Copy, PartialEq)]
pub struct Joint {
    pub style: Style,
    /// From the hole to the air gap.
    pub expansion: Nm,
    pub air_gap: Nm,
    pub spoke_width: Nm,
    pub spokes: usize,
}

/// The enabled rules of one kind, the highest priority first.
pub struct Ruleset<'a, T> {
    rules: Vec<Rule<'a, T>>,
    /// What Altium does where none applies.
    default: T,
}

struct Rule<'a, T> {
    stated: &'a Properties,
    scope: Condition,
    value: T,
    /// Its scope is not understood, and that left something open.
    is_doubted: Cell<bool>,
}

impl<'a> Rules<'a> {
    /// Also gives the board its net classes, and the rules by which its polygons are tested and poured.
    pub fn read(document: &'a Document, layers: &Layers, board: &mut Board) -> Result<Self> {
        if let Some(rule) = document.rules.get(MAX_RULES) {
            return Err(rule.error(format_args!("it is beyond the limit of {MAX_RULES} rules")));
        }
        let members_left = &Cell::new(MAX_MEMBERS);
        let words = Vocabulary { document, layers, board, party: Party::A, members_left };
        let usual =
            Joint { style: Style::Relief, expansion: 20 * MIL, air_gap: 10 * MIL, spoke_width: 10 * MIL, spokes: 4 };
        let plain_paste =
            Paste { expansion: 0, percent: None, is_on_surface_pads: true, is_on_through_pads: [false; 2] };
        let plain_mask = Mask { expansion: [4 * MIL; 2], is_from_hole: false };
        let joints = |rule: &Properties| Ok([joint(rule, "PAD.")?, joint(rule, "VIA.")?]);
        let rules = Self {
            mask: Ruleset::read(document, "SolderMaskExpansion", &words, plain_mask, mask)?,
            paste: Ruleset::read(document, "PasteMaskExpansion", &words, plain_paste, paste)?,
            plane_clearance: Ruleset::read(document, "PlaneClearance", &words, 20 * MIL, |rule| {
                rule.length("CLEARANCE")
            })?,
            plane_joint: Ruleset::read(document, "PlaneConnect", &words, [usual; 2], joints)?,
            paste_percent: Cell::new(None),
        };
        board.rules = pours::rules(&words)?;
        add_net_classes(document, board);
        Ok(rules)
    }

    /// For paste that the rules size. No file of Altium's has shown what a percentage is taken of, so one is reported.
    pub fn check_paste_percent(&self, judge: &Judge, thing: &Thing, layer: LayerId) {
        if let Some(percent) = self.paste.decide(judge, thing, layer, |rule| rule.percent) {
            self.paste_percent.set(Some(percent));
        }
    }

    pub fn report(&self, warnings: &mut Warnings) {
        if let Some(percent) = self.paste_percent.get()
            && let Some(rule) = self.paste.rules.iter().find(|rule| rule.value.percent == Some(percent))
        {
            let name = rule.stated.text("NAME");
            let message = format!(
                "rule \"{name}\" sizes the paste by {percent} %, which is not applied; give it an expansion as a length"
            );
            warnings.push(Diagnostic::error("unknown-rule", message));
        }
        self.mask.report("the solder mask", warnings);
        self.paste.report("the paste", warnings);
        self.plane_clearance.report("the clearances of a plane", warnings);
        self.plane_joint.report("how a plane is joined", warnings);
    }
}

fn enabled<'a>(document: &'a Document, kind: &str) -> Vec<&'a Properties> {
    let mut rules: Vec<&Properties> =
        document.rules.iter().filter(|rule| rule.is("RULEKIND", kind) && !rule.is("ENABLED", "FALSE")).collect();
    rules.sort_by_key(|rule| rule.index("PRIORITY"));
    rules
}

/// Of the rule's first thing, or of its second.
fn scope(rule: &Properties, vocabulary: &Vocabulary) -> Condition {
    match rule.text(if vocabulary.party == Party::A { "SCOPE1EXPRESSION" } else { "SCOPE2EXPRESSION" }) {
        "" => Condition::All(Vec::new()),
        text => query::parse(text, vocabulary),
    }
}

impl<'a, T> Ruleset<'a, T> {
    fn read(
        document: &'a Document,
        kind: &str,
        vocabulary: &Vocabulary,
        default: T,
        value: impl Fn(&Properties) -> Result<T>,
    ) -> Result<Self> {
        let rule = |stated| {
            Ok(Rule { stated, scope: scope(stated, vocabulary), value: value(stated)?, is_doubted: Cell::new(false) })
        };
        Ok(Self { rules: enabled(document, kind).into_iter().map(rule).collect::<Result<_>>()?, default })
    }

    /// One `aspect` of the first rule that applies. A rule that may apply matters only if it differs in that.
    pub fn decide<U: PartialEq>(&self, judge: &Judge, thing: &Thing, layer: LayerId, aspect: impl Fn(&T) -> U) -> U {
        let (mut decided, mut doubtful) = (&self.default, Vec::new());
        for rule in &self.rules {
            match judge.holds_for(&rule.scope, thing, layer) {
                Some(true) => {
                    decided = &rule.value;
                    break;
                }
                Some(false) => {}
                None => doubtful.push(rule),
            }
        }
        let decided = aspect(decided);
        for rule in doubtful.into_iter().filter(|rule| aspect(&rule.value) != decided) {
            rule.is_doubted.set(true);
        }
        decided
    }

    fn report(&self, decides: &str, warnings: &mut Warnings) {
        for rule in self.rules.iter().filter(|rule| rule.is_doubted.get()) {
            let (name, scope) = (rule.stated.text("NAME"), rule.stated.text("SCOPE1EXPRESSION"));
            let message = format!("rule \"{name}\" decides {decides}, and its scope is not understood: {scope:.200}");
            warnings.push(Diagnostic::error("unknown-rule", message));
        }
    }
}

fn mask(rule: &Properties) -> Result<Mask> {
    let bottom = if rule.flag("USESEPARATEEXPANSIONS") { "EXPANSIONBOTTOM" } else { "EXPANSION" };
    let expansion = [rule.length("EXPANSION")?, rule.length(bottom)?];
    Ok(Mask { expansion, is_from_hole: rule.flag("SOLDERMASKFROMHOLE") })
}

fn paste(rule: &Properties) -> Result<Paste> {
    let percent = rule.number("PERCENT")?;
    Ok(Paste {
        expansion: rule.length("EXPANSION")?,
        percent: (percent != 0.0 && !rule.is("USEPERCENT", "FALSE")).then_some(percent),
        is_on_surface_pads: !rule.is("USEPASTE", "FALSE"),
        is_on_through_pads: ["THPADUSETOPPASTE", "THPADUSEBOTTOMPASTE"].map(|key| rule.flag(key)),
    })
}

/// A rule has its keys once, or once for each kind of thing behind a `prefix`.
fn key_for(rule: &Properties, prefix: &str, name: &str) -> String {
    Some(format!("{prefix}{name}")).filter(|key| rule.has(key)).unwrap_or_else(|| name.to_owned())
}

fn style(rule: &Properties, key: &str) -> Result<Style> {
    match rule.text(key).to_ascii_lowercase().as_str() {
        "relief" | "" => Ok(Style::Relief),
        "direct" => Ok(Style::Direct),
        "noconnect" | "none" => Ok(Style::None),
        other => Err(rule.error(format_args!("rule \"{}\" has the unknown style {other:.40}", rule.text("NAME")))),
    }
}

fn joint(rule: &Properties, prefix: &str) -> Result<Joint> {
    let key = |name| key_for(rule, prefix, name);
    Ok(Joint {
        style: style(rule, &key("PLANECONNECTSTYLE"))?,
        expansion: rule.length(&key("RELIEFEXPANSION"))?,
        air_gap: rule.length(&key("RELIEFAIRGAP"))?,
        spoke_width: rule.length(&key("RELIEFCONDUCTORWIDTH"))?,
        spokes: rule.index(&key("RELIEFENTRIES")).unwrap_or(4),
    })
}

fn add_net_classes(document: &Document, board: &mut Board) {
    let class = |name: &str| NetClass { name: name.to_owned(), clearance: None, pair_gap: None };
    let nets: foldhash::HashMap<String, NetId> = board.nets.iter().map(|(id, net)| (name_key(&net.name), id)).collect();
    let rules = &mut board.rules;
    rules.classes.push(class("All Nets"));
    for stated in document.classes.iter().filter(|class| class.is("KIND", NET_CLASS) && !class.flag("SUPERCLASS")) {
        for net in stated.list("M").filter_map(|name| nets.get(&name_key(name))) {
            rules.net_classes.entry(*net).or_default().push(rules.classes.len());
        }
        rules.classes.push(class(stated.text("NAME")));
    }
}
