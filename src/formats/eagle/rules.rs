//! The `<designrules>`, which give every land its size.

use std::collections::BTreeMap;

use super::values::{listed, parse_length};
use crate::board::{Measure, Rules, Spacing};
use crate::diagnostics::{Result, Warnings, some_of};
use crate::formats::common::xml::Element;
use crate::geometry::{MIL, Nm, parse_decimal, round};

/// No rule's ratio is larger, be it a share or a percentage.
const LARGEST_NUMBER: f64 = 1_000.0;

/// A share of some size, between two limits.
#[derive(Clone, Copy)]
pub struct Share {
    ratio: f64,
    least: Nm,
    most: Nm,
}

impl Share {
    pub fn of(self, size: Nm) -> Nm {
        round(size as f64 * self.ratio).min(self.most).max(self.least)
    }
}

/// The copper around a hole on one kind of layer.
#[derive(Clone, Copy)]
pub struct Ring {
    width: Share,
    /// The diameter that the pad or via states counts, if it is the larger.
    takes_diameter: bool,
}

impl Ring {
    pub fn diameter(self, drill: Nm, stated: Nm) -> Nm {
        (drill + 2 * self.width.of(drill)).max(if self.takes_diameter { stated } else { 0 })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Square,
    Round,
    Octagon,
    Long,
    Offset,
}

pub struct DesignRules<'a> {
    pub params: Params<'a>,
    /// Top, inner and bottom.
    pub pad_rings: [Ring; 3],
    /// Outer and inner.
    pub via_rings: [Ring; 2],
    pub micro_via_rings: [Ring; 2],
    /// A blind via of one layer with a smaller drill is a micro via.
    pub least_drill: Nm,
    /// What replaces a pad's own form on the top and on the bottom.
    pub forms: [Option<Form>; 2],
    pub first_form: Option<Form>,
    /// By how much of its width such a pad is longer.
    pub long_elongation: f64,
    pub offset_elongation: f64,
    pub mask: Share,
    pub paste: Share,
    /// The radius of an SMD's corners, from half its short side.
    pub corner: Share,
    /// Vias with a larger drill are open in the mask.
    pub via_stop_limit: Nm,
    pub thermal_gap: Nm,
    pub relieves_vias: bool,
}

impl<'a> DesignRules<'a> {
    /// Also states those that pours and checks go by. A rule that is missing has the value of Eagle's `default.dru`.
    pub fn read(board: Element<'a>, stated: &mut Rules, warnings: &mut Warnings) -> Result<Self> {
        let nodes = listed(board, "designrules", "param").filter_map(|node| Some((node.get("name")?, node)));
        let mut params = Params { nodes: nodes.collect(), missing: Vec::new() };
        state(&mut params, stated)?;
        let diameters = params.number("useDiameter", 13.0)? as u32;
        let mut ring = |name: &str, least: Nm, bit: u32| -> Result<Ring> {
            let width =
                params.share(["rv", "rlMin", "rlMax"].map(|start| format!("{start}{name}")), 0.25, [least, 20])?;
            Ok(Ring { width, takes_diameter: diameters & (1 << bit) != 0 })
        };
        let rules = Self {
            pad_rings: [ring("PadTop", 10, 0)?, ring("PadInner", 10, 1)?, ring("PadBottom", 10, 2)?],
            via_rings: [ring("ViaOuter", 8, 3)?, ring("ViaInner", 8, 4)?],
            micro_via_rings: [ring("MicroViaOuter", 4, 3)?, ring("MicroViaInner", 4, 4)?],
            least_drill: params.length("msDrill", 24)?,
            forms: [params.form("psTop")?, params.form("psBottom")?],
            first_form: params.form("psFirst")?,
            long_elongation: params.number("psElongationLong", 100.0)?.max(0.0) / 100.0,
            offset_elongation: params.number("psElongationOffset", 100.0)?.max(0.0) / 100.0,
            mask: params.share(["mvStopFrame", "mlMinStopFrame", "mlMaxStopFrame"].map(String::from), 1.0, [4, 4])?,
            paste: params.share(
                ["mvCreamFrame", "mlMinCreamFrame", "mlMaxCreamFrame"].map(String::from),
                0.0,
                [0, 0],
            )?,
            corner: params.share(["srRoundness", "srMinRoundness", "srMaxRoundness"].map(String::from), 0.0, [0, 0])?,
            via_stop_limit: params.length("mlViaStopLimit", 0)?,
            thermal_gap: params.length("slThermalIsolate", 10)?.max(0),
            relieves_vias: params.number("slThermalsForVias", 0.0)? != 0.0,
            params,
        };
        if !rules.params.missing.is_empty() {
            let names = some_of(&rules.params.missing);
            warnings.add(
                "default-rules",
                format_args!("the board lacks design rules, which get Eagle's defaults: {names}"),
            );
        }
        Ok(rules)
    }
}

fn state(params: &mut Params, rules: &mut Rules) -> Result<()> {
    let mut gap = |name: &str, mils: Nm| params.length(name, mils).map(|gap| gap.max(0));
    rules.spacing = Spacing { track: gap("mdWireWire", 8)?, pad: gap("mdWirePad", 8)?, via: gap("mdWireVia", 8)? };
    rules.edge_clearance = gap("mdCopperDimension", 40)?;
    rules.hole_clearance = rules.edge_clearance;
    rules.assumed = false;
    // Eagle asks for no number of spokes.
    rules.min_spokes = 1;
    let Spacing { track, pad, via } = rules.spacing;
    let space = track.min(pad).min(via).min(gap("mdPadPad", 8)?).min(gap("mdPadVia", 8)?).min(gap("mdViaVia", 8)?);
    rules.checks.least.insert(Measure::Space, space);
    Ok(())
}

pub struct Params<'a> {
    nodes: BTreeMap<&'a str, Element<'a>>,
    missing: Vec<String>,
}

impl<'a> Params<'a> {
    pub fn node(&self, name: &str) -> Option<Element<'a>> {
        self.nodes.get(name).copied()
    }

    fn parsed<T>(&mut self, name: &str, default: T, what: &str, parse: fn(&str) -> Option<T>) -> Result<T> {
        let Some(node) = self.node(name) else {
            self.missing.push(name.to_owned());
            return Ok(default);
        };
        let text = node.require("value")?;
        parse(text).ok_or_else(|| node.error(format_args!("gives the rule {name} as \"{text}\", which is no {what}")))
    }

    fn length(&mut self, name: &str, default_mils: Nm) -> Result<Nm> {
        self.parsed(name, default_mils * MIL, "length", parse_length)
    }

    fn number(&mut self, name: &str, default: f64) -> Result<f64> {
        self.parsed(name, default, "number up to 1000", |text| {
            parse_decimal(text).filter(|own| own.abs() <= LARGEST_NUMBER)
        })
    }

    fn share(&mut self, [ratio, least, most]: [String; 3], default: f64, mils: [Nm; 2]) -> Result<Share> {
        Ok(Share {
            ratio: self.number(&ratio, default)?,
            least: self.length(&least, mils[0])?,
            most: self.length(&most, mils[1])?,
        })
    }

    fn form(&mut self, name: &str) -> Result<Option<Form>> {
        self.parsed(name, None, "shape of a pad", |text| match text.trim() {
            "-1" => Some(None),
            "0" => Some(Some(Form::Square)),
            "1" => Some(Some(Form::Round)),
            "2" => Some(Some(Form::Octagon)),
            _ => None,
        })
    }
}
