//! Places pads and vias, and drills their holes.

use foldhash::HashMap;

use super::file::fields::length;
use super::file::layer::LayerKey;
use super::file::pads::{Drill, Form, Outline, PadRecord};
use super::file::properties::Properties;
use super::reader::Reader;
use super::stackup::Substacks;
use crate::board::things::{Kind, Thing};
use crate::board::{Board, Demand, Drawing, Hole, HoleId, HoleKind, LayerId, Pad, PadId, PadRole, PadstackId, Span};
use crate::geometry::{Corner, Figure, MM, Nm, Path, Point, Shape, Solid, Transform};

/// Up to this width a rectangular hole is made in one pass of a tool. A wider one has room for corners.
const WIDEST_SLOT: Nm = 2 * MM;

/// A pad whose padstack is yet to be settled.
pub struct Site<'a> {
    pub id: PadId,
    pub record: &'a PadRecord,
    /// The copper layers that it has a land on.
    pub copper: Vec<LayerKey>,
    /// Those that it would have one on, if something were connected there.
    pub unused: Vec<LayerKey>,
    /// What a custom pad has besides its standard shape, in board coordinates.
    pub extras: Vec<(LayerId, Figure)>,
    /// The layers on which those replace the standard shape.
    pub replaced: Vec<LayerKey>,
}

impl Site<'_> {
    /// In board coordinates. It may be empty.
    pub fn land(&self, layer: LayerKey) -> Figure {
        let form = self.record.form(layer);
        Figure::flash(shape(form, 0), Transform::moving(form.offset).then(&self.record.at))
    }

    /// As the rules see it, with one of its lands.
    pub fn thing<'a>(&self, land: &'a Figure, board: &Board) -> Thing<'a> {
        let pad = &board.pads[self.id];
        let plain = Thing::new(Kind::Land, Solid::line(vec![pad.at.offset], 0));
        Thing { net: pad.net, owner: pad.component, pad: Some(self.id), hole: pad.hole, figure: Some(land), ..plain }
    }
}

/// Altium grows a shape by its sizes, so a sharp corner stays sharp.
pub fn shape(form: Form, margin: Nm) -> Shape {
    let (width, height) = (form.size.x + 2 * margin, form.size.y + 2 * margin);
    if width <= 0 || height <= 0 {
        return Shape::circle(0);
    }
    match form.outline {
        Outline::Round | Outline::Unknown(_) => Shape::obround(width, height),
        Outline::Rectangle => Shape::rectangle(width, height),
        Outline::Rounded(percent) => {
            Shape::rounded(width, height, form.size.x.min(form.size.y) * Nm::from(percent) / 200 + margin)
        }
        // Its Gerber files have a regular octagon wherever the sides allow one.
        Outline::Octagon if width == height => Shape::octagon(width),
        Outline::Octagon => Shape::cornered(width, height, [Corner::Chamfer(width.min(height) / 4); 4]),
    }
}

impl Drill {
    /// The hole with a margin, in the pad's frame.
    pub fn grown(self, margin: Nm) -> (Shape, Transform) {
        (
            shape(Form { size: self.size, outline: self.outline, offset: Point::ORIGIN }, margin),
            Transform::turning(self.angle),
        )
    }
}

/// Two pads may share a hole.
type Drilled = HashMap<(Figure, HoleKind, Option<Span>), Option<HoleId>>;

impl<'a> Reader<'a> {
    /// One entry for each record, in their order. A pad that lies on no copper layer is only a drawing, and has none.
    pub fn add_pads(&mut self, substacks: &Substacks) -> Vec<Option<Site<'a>>> {
        let (document, mut drilled, mut sites) = (self.document, Drilled::default(), Vec::new());
        for record in &document.pads {
            let (layer, span) = (record.common.layer, self.span(record));
            let hole = record.drill.and_then(|drill| self.drill(record, drill, span, &mut drilled));
            let absent = substacks.absent_at(record.at.offset);
            let reaches = |key: &LayerKey| match layer {
                LayerKey::MULTI => {
                    let is_spanned = span.zip(self.layers.number(*key)).is_none_or(|(span, own)| span.includes(own));
                    key.is_signal() && is_spanned && !absent.contains(key) && !record.is_removed_from(*key)
                }
                _ => *key == layer && key.is_signal(),
            };
            let copper: Vec<LayerKey> = self.layers.stack.iter().copied().filter(reaches).collect();
            for key in copper.iter().chain([&layer]) {
                if let Outline::Unknown(code) = record.form(*key).outline {
                    self.not_understood(format_args!("pad {} has the shape {code}", record.name), record.at.offset);
                }
            }
            let id = PadId::new(self.draft.board.pads.len());
            let site = Site { id, record, copper, unused: Vec::new(), extras: Vec::new(), replaced: Vec::new() };
            if let Some(drawn_on) = self.layers.id(layer).filter(|_| site.copper.is_empty()) {
                let drawing = Drawing { owner: record.common.component, ..Drawing::new(site.land(layer)) };
                self.draft.board.layers[drawn_on].draw(drawing);
            }
            if site.copper.is_empty() && record.drill.is_none() {
                sites.push(None);
                continue;
            }
            self.draft.board.pads.add(Pad {
                net: record.common.net,
                component: record.common.component,
                pin: record.name.clone(),
                hole,
                test_point: record.is_test_point,
                ..Pad::new(PadstackId::new(0), record.at, role(record))
            });
            sites.push(Some(site));
        }
        sites
    }

    /// `None` goes through.
    fn span(&mut self, record: &PadRecord) -> Option<Span> {
        let [Some(one), Some(other)] = record.via?.map(|key| self.layers.number(key)) else {
            self.not_understood("a via ends on a layer that is not in the stack", record.at.offset);
            return None;
        };
        Some(Span::between(one, other)).filter(|&span| span != Span::through(self.layers.stack.len() as u16))
    }

    fn drill(
        &mut self,
        record: &PadRecord,
        mut drill: Drill,
        span: Option<Span>,
        drilled: &mut Drilled,
    ) -> Option<HoleId> {
        if let Outline::Unknown(code) = drill.outline {
            self.not_understood(format_args!("pad {} has a hole of the shape {code}", record.name), record.at.offset);
        }
        let kind = match role(record) {
            PadRole::Via => HoleKind::Via,
            PadRole::Washer => HoleKind::Unplated,
            _ => HoleKind::Plated,
        };
        if drill.outline == Outline::Rectangle && drill.is_plated {
            if drill.size.x != drill.size.y && drill.size.x.min(drill.size.y) <= WIDEST_SLOT {
                // Altium's own drill file has it as a slot of the same width and overall length.
                drill.outline = Outline::Round;
            } else if span.is_none() {
                self.draft.board.demands.insert(Demand::PlatedSlots);
            }
        }
        let (shape, turn) = drill.grown(0);
        let at = if shape.diameter().is_some() { Transform::moving(record.at.offset) } else { turn.then(&record.at) };
        let opening = Figure::flash(shape, at);
        let like = Hole { span, tolerance: drill.tolerance, ..Hole::new(Path::new(at.offset), 0, kind) };
        *drilled.entry((opening.clone(), kind, span)).or_insert_with(|| self.draft.pierce(&opening, &like))
    }

    /// A custom pad's shape is a region that names the pad. Those of a later kind may be only described.
    pub fn check_custom_pads(&mut self, sites: &mut [Option<Site>]) {
        let document = self.document;
        for stated in &document.custom_shapes {
            if let Some(site) = site_of(stated, sites).filter(|site| site.extras.is_empty()) {
                self.not_understood(format_args!("pad {} has a custom shape", site.record.name), site.record.at.offset);
            }
        }
        for stated in &document.custom_openings {
            let Some(site) = site_of(stated, sites) else { continue };
            for entry in
                (0..).map(|index| format!("SPM{index}.")).take_while(|entry| stated.has(&format!("{entry}LAYER")))
            {
                let text = |name: &str| stated.text(&format!("{entry}{name}"));
                let Some((key, layer)) =
                    LayerKey::of_word(text("LAYER")).and_then(|key| Some((key, self.layers.id(key)?)))
                else {
                    continue;
                };
                site.replaced.push(key);
                if site.extras.iter().any(|(own, _)| *own == layer) {
                    continue;
                }
                match plain_form(text("SHAPE"), [text("XSIZE"), text("YSIZE")]) {
                    Some(form) => site.extras.push((layer, Figure::flash(shape(form, 0), site.record.at))),
                    None => {
                        let what =
                            format!("pad {} has an opening of the shape {:.40}", site.record.name, text("SHAPE"));
                        self.not_understood(what, site.record.at.offset);
                    }
                }
            }
        }
    }
}

fn site_of<'s, 'a>(stated: &Properties, sites: &'s mut [Option<Site<'a>>]) -> Option<&'s mut Site<'a>> {
    sites.get_mut(stated.index("PRIMITIVEINDEX")?)?.as_mut()
}

/// Its sizes are bare numbers of units.
fn plain_form(word: &str, size: [&str; 2]) -> Option<Form> {
    let outline = match word {
        "ROUND" => Outline::Round,
        "RECTANGLE" => Outline::Rectangle,
        "OCTAGONAL" => Outline::Octagon,
        _ => return None,
    };
    let [x, y] = size.map(|units| units.parse::<i32>().ok().map(|units| length(units.into())));
    Some(Form { size: Point::new(x?, y?), outline, offset: Point::ORIGIN })
}

fn role(record: &PadRecord) -> PadRole {
    match record.drill {
        _ if record.via.is_some() => PadRole::Via,
        Some(drill) if drill.is_plated => PadRole::ThroughHole,
        Some(_) => PadRole::Washer,
        None => PadRole::Surface,
    }
}
