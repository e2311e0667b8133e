//! The board while it is read, and how shapes and pads get onto it.

use foldhash::HashMap;

use super::font::Font;
use super::footprint::{Footprint, side_of};
use super::lands::{Lands, Site};
use super::layers::{self, COPPER, DIMENSION, Layers, MILLING, Number, RESTRICT, SHAPING};
use super::marks::{EXPORT, Mark};
use super::rules::DesignRules;
use super::text::Remarks;
use super::values::{Attributes, listed};
use super::variants::Variants;
use super::{Version, joints, milling, signals, stackup};
use crate::board::builder::limits::Budget;
use crate::board::{
    Board, ComponentId, Connection, Drawing, Hole, Keepout, KeepoutKind, NetId, Pad, PadId, PadRules, Padstack,
    PadstackId, Side, Usage,
};
use crate::diagnostics::{Diagnostic, Error, Result, Warnings};
use crate::formats::common::body::paths;
use crate::formats::common::draft::Draft;
use crate::formats::common::xml::Element;
use crate::formats::options::ReadOptions;
use crate::geometry::{Figure, Path, Transform};

pub struct Reader<'a> {
    pub draft: Draft,
    pub layers: Layers,
    pub rules: DesignRules<'a>,
    pub font: Font,
    /// The board's own.
    pub attributes: Attributes<'a>,
    pub variants: Variants<'a>,
    pub remarks: Remarks,
    pub budget: Budget,
    pub warnings: &'a mut Warnings,
    pub version: Version,
    padstacks: HashMap<Padstack, PadstackId>,
}

/// Where a footprint goes, and whose it is.
#[derive(Clone, Copy)]
pub struct Placing {
    pub at: Transform,
    pub owner: Option<ComponentId>,
}

impl Placing {
    pub const ON_BOARD: Self = Self { at: Transform::IDENTITY, owner: None };
}

impl<'a> Reader<'a> {
    pub fn new(
        name: &str,
        (drawing, node): (Element<'a>, Element<'a>),
        version: Version,
        options: &ReadOptions,
        warnings: &'a mut Warnings,
    ) -> Result<Self> {
        let mut draft = Draft::default();
        draft.board.name = name.to_owned();
        let rules = DesignRules::read(node, &mut draft.board.rules, warnings)?;
        let layers = Layers::read(drawing, rules.params.node("layerSetup"), options, &mut draft.board)?;
        stackup::read(&rules.params, &layers, &mut draft.board, warnings)?;
        Ok(Self {
            layers,
            rules,
            font: Font::of(drawing, version),
            attributes: Attributes::of(listed(node, "attributes", "attribute")),
            variants: Variants::read(node, options.variant.as_deref(), &mut draft.board, warnings)?,
            remarks: Remarks::default(),
            budget: Budget::default(),
            warnings,
            version,
            padstacks: HashMap::default(),
            draft,
        })
    }

    pub fn read(mut self, node: Element<'a>) -> Result<Board> {
        let mut contacts = signals::nets(node, &mut self.draft.board)?;
        for plain in node.all("plain") {
            let footprint = Footprint::read(plain, &self.lands(Side::Top), &self.budget)?;
            self.place(&footprint, Placing::ON_BOARD, &vec![None; footprint.sites.len()], plain)?;
            footprint.texts.iter().try_for_each(|&text| self.free_text(text))?;
        }
        self.elements(node, &mut contacts)?;
        contacts.require_all_met()?;
        self.signals(node)?;
        joints::add_ties(&mut self.draft.board);
        let board = &self.draft.board;
        let is_drawn = |number: &Number| !board.layers[self.layers.id(*number)].items.is_empty();
        if board.pads.is_empty()
            && board.zones.is_empty()
            && !self.layers.stack.iter().chain(&[DIMENSION, MILLING]).any(is_drawn)
        {
            return Err(Error::new("the file holds no board: it has no outline, pad, hole or track")
                .help("it may be a template or a new project; name the .brd of a finished layout"));
        }
        milling::settle(&mut self.draft, &self.layers, self.warnings);
        self.layers.report(&self.draft.board, self.warnings);
        self.remarks.report(self.warnings);
        self.variants.report(self.warnings);
        Ok(self.draft.finish(self.warnings))
    }

    pub fn lands(&self, side: Side) -> Lands<'_> {
        Lands { rules: &self.rules, layers: &self.layers, version: self.version, side }
    }

    /// Places all but the texts. `nets` are by site, as are the pads that it returns. `node` is what asks for it.
    pub fn place(
        &mut self,
        footprint: &Footprint,
        placing: Placing,
        nets: &[Option<NetId>],
        node: Element,
    ) -> Result<Vec<PadId>> {
        let figures = footprint.marks.iter().flat_map(|(mark, _)| &mark.figures);
        let others =
            footprint.sites.len() * self.layers.stack.len() + footprint.texts.len() + footprint.generated.len();
        let spent = self.budget.charge(figures).and_then(|()| self.budget.reserve(others + footprint.marks.len(), 0));
        spent.map_err(|excess| node.error(excess))?;
        for (mark, site) in &footprint.marks {
            self.add_mark(mark, placing, site.and_then(|site| nets[site]));
        }
        footprint.generated.iter().try_for_each(|&shape| self.leave_out(shape, placing))?;
        Ok(footprint.sites.iter().zip(nets).map(|(site, &net)| self.add_site(site, placing, net)).collect())
    }

    pub fn add_mark(&mut self, mark: &Mark, placing: Placing, net: Option<NetId>) {
        let number = layers::placed(mark.layer, side_of(&placing.at));
        let figures = mark.figures.iter().map(|figure| figure.transformed(&placing.at));
        if !mark.is_cutout {
            figures.for_each(|figure| self.draw(number, Drawing { net, owner: placing.owner, ..Drawing::new(figure) }));
        } else if COPPER.contains(&number) {
            let outline = figures.flat_map(|figure| figure.regions()).collect();
            let (layers, bans) = (vec![self.layers.id(number)], vec![KeepoutKind::Pours]);
            self.draft.board.keepouts.push(Keepout { name: String::new(), outline, layers, bans });
        } else if self.draft.board.layers[self.layers.id(number)].function.is_fabricated() {
            self.warnings.add(
                "unknown-item",
                format_args!("a cut-out polygon on layer {number} cuts nothing, and is not drawn"),
            );
        }
    }

    pub fn draw(&mut self, number: Number, drawing: Drawing) {
        if self.layers.is_every_copper(number, &self.draft.board) {
            for copper in self.layers.stack.clone() {
                self.draw(copper, drawing.clone());
            }
            return;
        }
        if !self.layers.takes(number, &self.draft.board) {
            return;
        }
        let rules = &mut self.draft.board.rules;
        if number == DIMENSION {
            rules.margins.extend(margins(&drawing));
        }
        for side in Side::BOTH.into_iter().filter(|&side| number == layers::on(RESTRICT, side)) {
            rules.restricts.push((self.layers.id(layers::surface(side)), drawing.figure.clone()));
        }
        self.draft.board.layers[self.layers.id(number)].draw(drawing);
    }

    pub fn add_site(&mut self, site: &Site, placing: Placing, net: Option<NetId>) -> PadId {
        let board = &mut self.draft.board;
        let at = site.at.then(&placing.at);
        if !self.padstacks.contains_key(&site.stack) {
            self.padstacks.insert(site.stack.clone(), board.padstacks.add(site.stack.clone()));
        }
        let mut pad = Pad {
            net,
            component: placing.owner,
            pin: site.name.clone(),
            ..Pad::new(self.padstacks[&site.stack], at, site.role)
        };
        match site.drill {
            Some((0, _)) => {
                self.warnings.push(Diagnostic::error("zero-drill", "a drill has the size zero").located(at.offset))
            }
            Some((drill, kind)) => {
                pad.hole =
                    Some(board.holes.add(Hole { span: site.span, ..Hole::new(Path::new(at.offset), drill, kind) }))
            }
            None => {}
        }
        let id = self.draft.add_pad(pad);
        if net.is_some() {
            let connection = site.spoke_width.is_none().then_some(Connection::Solid);
            self.draft
                .board
                .rules
                .pads
                .insert(id, PadRules { connection, spoke_width: site.spoke_width, ..PadRules::default() });
        }
        id
    }

    /// A dimension, a frame or a shape that is not known.
    fn leave_out(&mut self, shape: Element, placing: Placing) -> Result<()> {
        let number = layers::placed(layers::number_of(shape)?, side_of(&placing.at));
        let layer = &self.draft.board.layers[self.layers.id(number)];
        let is_known = matches!(shape.name(), "dimension" | "frame");
        let shapes_the_board = SHAPING.contains(&number);
        let what = format!("on layer {number} {}", layer.name);
        let is_made = layer.function.is_fabricated();
        if !is_made && !shapes_the_board {
            self.layers.takes(number, &self.draft.board);
        } else if !is_known {
            return Err(shape.error(format_args!("{what} is no shape that fabgen knows")).help(EXPORT));
        } else if is_made {
            // It is a drawing aid on the wrong layer, and no conductor.
            self.warnings.add("unknown-item", format_args!("a {} {what} is not drawn", shape.name()));
        } else {
            self.warnings.note("not-plotted", format_args!("a {} {what} is no part of the board", shape.name()));
        }
        Ok(())
    }
}

/// What pours keep the edge's clearance from. A disc or a rectangle may be the whole board, so only its border counts.
fn margins(drawing: &Drawing) -> Vec<Figure> {
    match &drawing.figure {
        stroke @ Figure::Stroke { .. } => vec![stroke.clone()],
        figure if drawing.usage == Usage::Text => vec![figure.clone()],
        figure => paths(figure).into_iter().map(|path| Figure::Stroke { path, width: 0 }).collect(),
    }
}
