//! Pads, SMDs, vias and holes with the lands that the design rules give them.

use std::ops::RangeInclusive;

use super::Version;
use super::layers::{self, BOTTOM, CREAM, Layers, Number, STOP, TOP};
use super::rules::{DesignRules, Form};
use super::values::{Rotation, position, size, size_or, yes};
use crate::board::{HoleKind, Land, PadRole, Padstack, Side, Span};
use crate::diagnostics::Result;
use crate::formats::common::xml::Element;
use crate::geometry::{Nm, Point, Polarity, Shape, Transform, round};

const FORMS: [(&str, Form); 5] = [
    ("round", Form::Round),
    ("square", Form::Square),
    ("octagon", Form::Octagon),
    ("long", Form::Long),
    ("offset", Form::Offset),
];
/// From this version on, the corners of an opening run parallel to the pad's. Before, they keep its roundness.
const PARALLEL_CORNERS: Version = Version(9, 0);

/// A pad, SMD, via or hole, before it is placed.
pub struct Site {
    pub name: String,
    /// In its package, or on the board.
    pub at: Transform,
    pub role: PadRole,
    pub stack: Padstack,
    pub drill: Option<(Nm, HoleKind)>,
    pub span: Option<Span>,
    /// `None` if pours join it solidly.
    pub spoke_width: Option<Nm>,
}

impl Site {
    fn new(node: Element, role: PadRole) -> Result<Self> {
        Ok(Self {
            name: node.get("name").unwrap_or_default().to_owned(),
            at: Transform::new(position(node)?, Rotation::of(node)?.angle, false),
            role,
            stack: Padstack::default(),
            drill: None,
            span: None,
            spoke_width: None,
        })
    }
}

/// Makes the lands of a part on one side of the board.
pub struct Lands<'a> {
    pub rules: &'a DesignRules<'a>,
    pub layers: &'a Layers,
    pub version: Version,
    pub side: Side,
}

impl Lands<'_> {
    /// `None` if the element is nothing of the kind.
    pub fn read(&self, node: Element) -> Result<Option<Site>> {
        match node.name() {
            "pad" => self.pad(node).map(Some),
            "smd" => self.smd(node).map(Some),
            "hole" => self.hole(node).map(Some),
            _ => Ok(None),
        }
    }

    fn pad(&self, node: Element) -> Result<Site> {
        let (drill, stated, own) = (size(node, "drill")?, size_or(node, "diameter", 0)?, node.choice("shape", &FORMS)?);
        let mut site = Site::new(node, PadRole::ThroughHole)?;
        let [top, inner, bottom] = self.rules.pad_rings.map(|ring| ring.diameter(drill, stated));
        let first = if yes(node, "first", false)? { self.rules.first_form } else { None };
        let forms = self.rules.forms.map(|ruled| match own {
            Form::Long | Form::Offset => own,
            _ => first.or(ruled).unwrap_or(own),
        });
        let outer = [(forms[0], top), (forms[1], bottom)];
        self.add_drilled(&mut site, TOP..=BOTTOM, (outer, inner), yes(node, "stop", true)?);
        site.drill = Some((drill, HoleKind::Plated));
        site.spoke_width = yes(node, "thermals", true)?.then_some(drill / 2);
        Ok(site)
    }

    pub fn via(&self, node: Element) -> Result<Site> {
        let (drill, stated) = (size(node, "drill")?, size_or(node, "diameter", 0)?);
        let (form, extent) = (node.choice("shape", &FORMS[..3])?, extent(node)?);
        let reached: Vec<u16> = extent.clone().filter_map(|number| self.layers.copper_number(number)).collect();
        let [from, .., to] = reached[..] else {
            let error = node
                .error(format_args!("has extent=\"{}\", which joins no two layers of the board", node.word("extent")));
            return Err(error.help("mend the via, or the layer set-up in the design rules"));
        };
        let is_through = reached.len() == self.layers.stack.len();
        let is_blind = extent.contains(&TOP) != extent.contains(&BOTTOM);
        let is_micro = is_blind && reached.len() == 2 && drill < self.rules.least_drill;
        let rings = if is_micro { self.rules.micro_via_rings } else { self.rules.via_rings };
        let [outer, inner] = rings.map(|ring| ring.diameter(drill, stated));
        let is_open = drill > self.rules.via_stop_limit || yes(node, "alwaysstop", false)?;
        let mut site = Site::new(node, PadRole::Via)?;
        self.add_drilled(&mut site, extent, ([(form, outer); 2], inner), is_open);
        site.drill = Some((drill, HoleKind::Via));
        site.span = (!is_through).then_some(Span { from, to });
        site.spoke_width = Some(drill / 2);
        Ok(site)
    }

    /// `outer` is the form and diameter on the top and on the bottom. Inner lands are round.
    fn add_drilled(
        &self,
        site: &mut Site,
        extent: RangeInclusive<Number>,
        (outer, inner): ([(Form, Nm); 2], Nm),
        is_open: bool,
    ) {
        for &number in self.layers.stack.iter().filter(|number| extent.contains(number)) {
            let (side, (form, diameter)) = match number {
                TOP => (Side::Top, outer[0]),
                BOTTOM => (Side::Bottom, outer[1]),
                _ => {
                    self.add(site, number, Shape::circle(inner), 0);
                    continue;
                }
            };
            let (shape, shift) = self.formed(form, diameter, 0);
            self.add(site, number, shape, shift);
            if is_open {
                let (opening, _) = self.formed(form, diameter, self.rules.mask.of(diameter));
                self.add(site, layers::on(STOP, side), opening, shift);
            }
        }
    }

    /// The shape, grown by a margin, and how far its middle lies from the hole.
    fn formed(&self, form: Form, diameter: Nm, margin: Nm) -> (Shape, Nm) {
        let width = diameter + 2 * margin;
        let extra = |elongation: f64| round(diameter as f64 * elongation);
        match form {
            Form::Round => (Shape::circle(width), 0),
            Form::Square => (Shape::rectangle(width, width), 0),
            Form::Octagon => (Shape::octagon(width), 0),
            Form::Long => (Shape::obround(width + extra(self.rules.long_elongation), width), 0),
            Form::Offset => {
                let extra = extra(self.rules.offset_elongation);
                (Shape::obround(width + extra, width), extra / 2)
            }
        }
    }

    fn smd(&self, node: Element) -> Result<Site> {
        let side = match layers::placed(layers::number_of(node)?, self.side) {
            TOP => Side::Top,
            BOTTOM => Side::Bottom,
            _ => return Err(node.error("is on neither the top nor the bottom layer")),
        };
        let (width, height) = (size(node, "dx")?, size(node, "dy")?);
        let (short, roundness) = (width.min(height), node.number("roundness")?.unwrap_or(0.0).clamp(0.0, 100.0));
        let radius_of = |short: Nm| round(short as f64 * roundness / 200.0).max(self.rules.corner.of(short / 2));
        let grown = |margin: Nm| {
            let radius = match radius_of(short).min(short / 2) {
                ..=0 => 0,
                radius if self.version >= PARALLEL_CORNERS => (radius + margin).max(0),
                _ => radius_of(short + 2 * margin).max(0),
            };
            Shape::rounded(width + 2 * margin, height + 2 * margin, radius)
        };
        let mut site = Site::new(node, PadRole::Surface)?;
        self.add(&mut site, layers::surface(side), grown(0), 0);
        if yes(node, "stop", true)? {
            self.add(&mut site, layers::on(STOP, side), grown(self.rules.mask.of(short)), 0);
        }
        if yes(node, "cream", true)? {
            self.add(&mut site, layers::on(CREAM, side), grown(-self.rules.paste.of(short)), 0);
        }
        site.spoke_width = yes(node, "thermals", true)?.then_some(short / 2);
        Ok(site)
    }

    fn hole(&self, node: Element) -> Result<Site> {
        let (drill, mut site) = (size(node, "drill")?, Site::new(node, PadRole::Washer)?);
        for side in Side::BOTH {
            self.add(&mut site, layers::on(STOP, side), Shape::circle(drill + 2 * self.rules.mask.of(drill)), 0);
        }
        site.drill = Some((drill, HoleKind::Unplated));
        Ok(site)
    }

    fn add(&self, site: &mut Site, number: Number, shape: Shape, shift: Nm) {
        if !shape.is_empty() {
            let (layer, at) = (self.layers.id(number), Transform::moving(Point::new(shift, 0)));
            site.stack.lands.push(Land { layer, shape: shape.into(), at, polarity: Polarity::Dark });
        }
    }
}

fn extent(via: Element) -> Result<RangeInclusive<Number>> {
    let text = via.require("extent")?;
    let layer = |word: &str| word.trim().parse().ok().filter(|number| layers::COPPER.contains(number));
    match text.split_once('-').and_then(|(one, other)| layer(one).zip(layer(other))) {
        Some((one, other)) => Ok(Number::min(one, other)..=one.max(other)),
        None => Err(via
            .error(format_args!("has extent=\"{text}\", which is no range of the layers 1 to 16"))
            .help(super::marks::EXPORT)),
    }
}
