//! Text and fields: in the stroke font or from cached outlines, plain or knocked out of a patch.

use std::borrow::Cow;

use super::context::Context;
use super::expansion::{Expansion, MAX_TEXT, Scope, TODAY};
use super::fields::{Fields, written};
use super::hatching::Stop;
use super::items::Reader;
use super::knockout::knocked_out;
use super::lettering::Style;
use super::names::shown;
use super::sexpr::Node;
use super::shapes;
use crate::board::{Function, Knockout, Label, LayerId, Lettering, Usage};
use crate::diagnostics::{Diagnostic, Result, some_of};
use crate::geometry::{Angle, Bounds, Figure, Nm, Path, Region, Transform, round};

/// A text that is ready to be drawn.
pub struct Text<'a> {
    pub item: Node<'a>,
    pub written: &'a str,
    pub style: &'a Style,
    pub layer: LayerId,
    pub at: Transform,
    /// The width to break lines at.
    pub column: Option<Nm>,
}

impl<'a> Reader<'a> {
    /// `index` is that of the atom that holds the text.
    pub fn text(&mut self, item: Node, index: usize) -> Result<()> {
        let hides = |atom: Node| !atom.is_quoted() && atom.name() == "hide";
        let hidden = item.children().skip(index + 1).any(|child| hides(child) && child.word(0) != "no")
            || item.find("effects").is_some_and(|effects| effects.flag("hide"));
        if hidden {
            return Ok(());
        }
        let Some(&layer) = self.layers_of(item)?.first() else { return Ok(()) };
        let (place, style) = (item.need("at")?, Style::new(item)?);
        // As with pads, the place is given in the footprint, but the angle on the board.
        let local = place.placing()?;
        let upright = item.name() != "gr_text" && !place.flag("unlocked") && !item.flag("unlocked");
        let is_upside_down = local.angle() > Angle::QUARTER && local.angle() <= -Angle::QUARTER;
        let angle = if upright && is_upside_down { local.angle() + Angle::HALF } else { local.angle() };
        let offset = if item.name() == "gr_text" { local.offset } else { self.at.apply(local.offset) };
        let at = Transform::new(offset, angle, style.mirrored);
        let written = written(item, index);
        let written = match (item.name(), &*written) {
            ("fp_text", "%R") => "${REFERENCE}",
            ("fp_text", "%V") => "${VALUE}",
            (_, written) => self.varied_field(item, layer).unwrap_or(written),
        };
        let letters = self.letters(&Text { item, written, style: &style, layer, at, column: None })?;
        let is_label = match self.context.layers.function(layer) {
            Function::Document => true,
            Function::Assembly(_) => item.name() == "gr_text",
            _ => false,
        };
        if is_label && !letters.is_empty() {
            let bounds = letters.iter().map(Figure::bounds).collect();
            self.batch.labels.push((layer, Label { text: written.to_owned(), bounds }));
        }
        if item.name() != "fp_text" {
            self.stop_hatches(item, layer, || Stop::Text(Lettering::around(layer, angle, &letters)));
        }
        if item.find("layer").is_some_and(|list| list.flag("knockout")) && !letters.is_empty() {
            let upright = at.inverse();
            let bounds: Bounds = letters.iter().map(|figure| figure.transformed(&upright).bounds()).collect();
            let patch = bounds.grown((style.pen / 2).max(round(style.height / 9.0)));
            let patch = self.knock_out(item, &Path::polygon(patch.corners().to_vec()).transformed(&at), &letters)?;
            self.let_pours_in(layer, &patch, letters);
            self.write(layer, patch);
        } else {
            self.keep_pours_away(layer, angle, &letters, 0);
            self.write(layer, letters);
        }
        Ok(())
    }

    /// The text of a field that some variant changes, in the variant that is built.
    fn varied_field(&mut self, item: Node, layer: LayerId) -> Option<&'a str> {
        let (_, fields) = self.footprint?;
        if item.name() != "property" || !fields.varies(&item.text(0)) {
            return None;
        }
        self.batch.follows_variant |= self.context.layers.is_made(layer);
        Some(fields.get(&item.text(0)))
    }

    /// From the box around the figures, if they are copper.
    pub fn keep_pours_away(&mut self, layer: LayerId, angle: Angle, figures: &[Figure], least_gap: Nm) {
        if self.context.layers.function(layer).is_copper() && !figures.is_empty() {
            self.batch.lettering.push(Lettering { least_gap, ..Lettering::around(layer, angle, figures) });
        }
    }

    pub fn knock_out(&self, item: Node, patch: &Path, letters: &[Figure]) -> Result<Vec<Figure>> {
        knocked_out(patch, letters, &self.context.budget).map_err(|excess| {
            item.error(format_args!("a knocked-out text {excess}")).help("shorten it, or draw it as plain text")
        })
    }

    /// Into the patch, but not into the letters.
    pub fn let_pours_in(&mut self, layer: LayerId, patch: &[Figure], letters: Vec<Figure>) {
        self.batch.knockouts.push(Knockout { layer, letters, patch: patch.iter().map(Figure::bounds).collect() });
    }

    pub fn write(&mut self, layer: LayerId, figures: Vec<Figure>) {
        figures.into_iter().for_each(|figure| self.draw(layer, figure, None, Usage::Text));
    }

    /// A text as KiCad shows it.
    pub fn expanded(&mut self, text: &Text) -> Result<Expansion> {
        let (context, fields) = (self.context, self.footprint.map(|(_, fields)| fields));
        let expansion = expand(context, fields, text.written, Some(text.layer));
        if expansion.text.len() > MAX_TEXT {
            return Err(text.item.error(format_args!("a text is longer than {MAX_TEXT} bytes, which is the limit")));
        }
        let varies = |name: &String| context.variables.varies(name) || fields.is_some_and(|own| own.varies(name));
        self.batch.follows_variant |= context.layers.is_made(text.layer) && expansion.used.iter().any(varies);
        Ok(expansion)
    }

    /// The figures of a text, on the board.
    pub fn letters(&mut self, text: &Text) -> Result<Vec<Figure>> {
        let expansion = self.expanded(text)?;
        let shown = &expansion.text;
        // What fabgen cannot expand, KiCad may have: then its cache is the best there is.
        let letters = |text: &str| text.split_whitespace().collect::<String>();
        let cache = text.item.find("render_cache");
        let cache = cache.filter(|cache| !expansion.is_whole() || letters(&cache.text(0)) == letters(shown));
        self.check_expansion(text, &expansion, cache.map_or(shown, |cache| cache.word(0)));
        if let Some(cache) = cache {
            return cache.all("polygon").filter_map(|polygon| glyph(polygon).transpose()).collect();
        }
        let face = text.item.find("effects").and_then(|effects| effects.find("font")?.word_of("face"));
        if let Some(face) = face.filter(|face| !matches!(*face, "" | "KiCad Font") && !shown.trim().is_empty()) {
            let cause = format!("the file has no outlines of \"{shown:.40}\" in {face}, so the stroke font is used");
            self.report(text, Diagnostic::warning("font", cause));
        }
        self.strokes(text, shown)
    }

    /// In the stroke font.
    pub fn strokes(&mut self, text: &Text, shown: &str) -> Result<Vec<Figure>> {
        let lines = text.column.map_or(Cow::Borrowed(shown), |column| text.style.wrapped(shown, column).into());
        let (paths, missing) = text.style.lay_out(&lines);
        if !missing.is_empty() {
            let cause = format!("the stroke font lacks {}; each is drawn as a question mark", some_of(missing));
            self.report(text, Diagnostic::warning("missing-glyph", cause));
        }
        let stroke = |path: &Path| Figure::Stroke { path: path.transformed(&text.at), width: text.style.pen };
        let figures: Vec<Figure> = paths.iter().map(stroke).collect();
        self.context.budget.charge(&figures).map_err(|excess| text.item.error(format_args!("a text {excess}")))?;
        Ok(figures)
    }

    pub fn check_expansion(&mut self, text: &Text, expansion: &Expansion, drawn: &str) {
        for name in expansion.unknown.iter().filter(|name| drawn.contains(name.as_str())) {
            let message = format!("the variable ${{{name}}} has no value, and would be on the board as written");
            self.report(text, Diagnostic::error("text-variable", message));
        }
        // An unknown variable is cause enough for an expression to fail.
        if expansion.unknown.is_empty() && drawn.contains("@{") {
            for (source, cause) in &expansion.unevaluated {
                let message = format!("the expression @{{{source:.60}}} would be on the board as written: {cause}");
                self.report(text, Diagnostic::error("text-variable", message));
            }
        }
        if expansion.is_whole() && expansion.used.iter().any(|name| name == TODAY) {
            self.report(text, Diagnostic::warning("text-variable", "today's date is drawn as the title block's date"));
        }
    }

    /// Text that is not plotted troubles nobody.
    pub fn report(&mut self, text: &Text, diagnostic: Diagnostic) {
        let layers = &self.context.layers;
        if layers.is_made(text.layer) {
            self.batch.warnings.push(diagnostic.on_layer(&layers.blank[text.layer].function).located(text.at.offset));
        }
    }
}

/// A text or field as KiCad shows it, in a footprint of these fields and on this layer.
pub fn expand(context: &Context, fields: Option<&Fields>, written: &str, layer: Option<LayerId>) -> Expansion {
    let value_of = |name: &str| match layer {
        Some(layer) if name == "LAYER" => Some(context.layers.shown_name(layer).to_owned()),
        _ => fields.and_then(|fields| fields.variable(name)).or_else(|| context.variables.get(name)),
    };
    let mut expansion = Expansion::of(written, Scope { value_of: &value_of, evaluates: context.is_kicad_10() });
    if let Cow::Owned(text) = shown(&expansion.text, context.version) {
        expansion.text = text;
    }
    expansion
}

/// One cached outline with its holes. Caches are in the board's coordinates, also in a footprint.
fn glyph(polygon: Node) -> Result<Option<Figure>> {
    let mut paths = polygon.all("pts").map(shapes::outline);
    let Some(outer) = paths.next().transpose()? else { return Ok(None) };
    let region = Region::new(outer, paths.collect::<Result<_>>()?);
    Ok((region.area() > 0.0).then_some(Figure::Fill(region)))
}
