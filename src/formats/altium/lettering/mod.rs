//! Texts: what they say, and where their letters go.

mod barcode;
mod layout;
mod special;
mod strokes;
mod truetype;

use std::collections::BTreeSet;

use self::layout::Font;
use self::special::{Expanded, Strings};
use self::truetype::Fonts;
use super::file::texts::{Text, Typeface};
use super::project::Parameters;
use super::reader::Reader;
use crate::board::{Drawing, Function, Label, Layer, LayerId, Usage};
use crate::diagnostics::{Diagnostic, Error, Result, Severity, some_of};
use crate::formats::common::lettering::MAX_CHARACTERS;
use crate::geometry::Figure;

/// What the plotted texts have lacked.
#[derive(Default)]
struct Lacks {
    /// The layers with lettering in our stroke font.
    stroked: BTreeSet<String>,
    /// TrueType fonts that the board does not embed, and whether any of them is on more than a legend.
    fonts: BTreeSet<String>,
    is_beyond_legend: bool,
    characters: BTreeSet<char>,
}

impl Reader<'_> {
    /// `parameters` are those of each component.
    pub fn add_lettering(&mut self, parameters: &[Parameters]) -> Result<()> {
        let (document, mut lacks) = (self.document, Lacks::default());
        let mut fonts = Fonts::new(&document.fonts);
        for text in document.texts.iter().filter(|text| is_shown(text, self)).collect::<Vec<_>>() {
            for id in self.layers.reached_from(text.common.layer) {
                let layer = &self.draft.board.layers[id];
                let strings = Strings { reader: self, parameters, text, layer };
                let (expanded, is_plotted) = (strings.expanded(), is_plotted(layer));
                if expanded.text.chars().count() > MAX_CHARACTERS {
                    let place = text.at.offset;
                    return Err(Error::new(format_args!(
                        "the text at {place} has more than {MAX_CHARACTERS} characters"
                    )));
                }
                let mut unheeded = Lacks::default();
                let figures =
                    self.figures(text, &expanded, id, &mut fonts, if is_plotted { &mut lacks } else { &mut unheeded })?;
                if is_plotted {
                    self.draft.board.artwork_follows_variant |= expanded.follows_variant;
                    expanded.report(text, self.project, self.warnings);
                }
                let layer = &mut self.draft.board.layers[id];
                if !layer.function.is_fabricated() && !figures.is_empty() {
                    layer
                        .labels
                        .push(Label { text: expanded.text, bounds: figures.iter().map(Figure::bounds).collect() });
                }
                for figure in figures {
                    layer.draw(Drawing { owner: text.common.component, usage: Usage::Text, ..Drawing::new(figure) });
                }
            }
        }
        self.report_lacks(lacks);
        Ok(())
    }

    /// In board coordinates.
    fn figures(
        &mut self,
        text: &Text,
        expanded: &Expanded,
        layer: LayerId,
        fonts: &mut Fonts,
        lacks: &mut Lacks,
    ) -> Result<Vec<Figure>> {
        const VERTICES_EACH: usize = 40;
        let too_many = |excess| Error::new(format_args!("the text at {} {excess}", text.at.offset));
        self.budget.reserve(expanded.text.len(), VERTICES_EACH).map_err(too_many)?;
        let layer = &self.draft.board.layers[layer];
        let mut font = match &text.typeface {
            _ if expanded.text.trim().is_empty() => return Ok(Vec::new()),
            Typeface::Barcode(code) => {
                let (figures, finding) = barcode::draw(code, &expanded.text);
                if is_plotted(layer) {
                    self.warnings.push(finding.on_layer(&layer.function).located(text.at.offset));
                }
                return Ok(figures.iter().map(|figure| figure.transformed(&text.at)).collect());
            }
            Typeface::Gridded => Font::Gridded,
            Typeface::Proportional => Font::Proportional,
            Typeface::TrueType(name) => fonts.find(name)?.map_or(Font::StandIn, Font::Outline),
        };
        match (&font, &text.typeface) {
            (Font::StandIn, Typeface::TrueType(name)) => {
                lacks.fonts.insert(name.family.clone());
                lacks.is_beyond_legend |= !matches!(layer.function, Function::Legend(_));
            }
            (Font::Outline(_), _) => {}
            _ => drop(lacks.stroked.insert(layer.name.clone())),
        }
        let figures =
            layout::lay_out(text, &expanded.text, &mut font, &mut lacks.characters, self.budget).map_err(too_many)?;
        Ok(figures.iter().map(|figure| figure.transformed(&text.at)).collect())
    }

    fn report_lacks(&mut self, lacks: Lacks) {
        if !lacks.stroked.is_empty() {
            let layers = some_of(lacks.stroked);
            self.warnings.note(
                "font",
                format_args!("stroke lettering on {layers} is in fabgen's font, in the room of Altium's"),
            );
        }
        if !lacks.fonts.is_empty() {
            let severity = if lacks.is_beyond_legend { Severity::Warning } else { Severity::Note };
            let message =
                format!("the board does not embed {}, so fabgen's stroke font stands in", some_of(lacks.fonts));
            self.warnings.push(Diagnostic::new(severity, "font", message));
        }
        if !lacks.characters.is_empty() {
            let characters = some_of(lacks.characters);
            self.warnings
                .add("missing-glyph", format_args!("the font lacks {characters}; each is drawn as a question mark"));
        }
    }
}

fn is_shown(text: &Text, reader: &Reader) -> bool {
    let Some(owner) = text.common.component.map(|id| &reader.document.components[id.index()]) else { return true };
    let is_hidden = |is_that: bool, switch: &str| is_that && owner.is(switch, "FALSE");
    !is_hidden(text.is_designator, "NAMEON") && !is_hidden(text.is_comment, "COMMENTON")
}

/// The builder plots a document whose name tells a process.
fn is_plotted(layer: &Layer) -> bool {
    layer.function.is_fabricated() || (layer.function == Function::Document && Function::named(&layer.name).is_some())
}
