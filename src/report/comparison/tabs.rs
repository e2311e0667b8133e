//! The tables of a comparison. Each row leads to its own side and layer.

use foldhash::HashMap;

use super::{Comparison, bodies};
use crate::board::{Function, Side};
use crate::diagnostics::Place;
use crate::geometry::Bounds;
use crate::report::{Overlay, Row, Tab, Table, Target, scene};
use crate::revision::plotted::Fault;
use crate::revision::{ComponentChange, HoleChange, LayerChange, NetChange, Pieces, Rework, Tool, Verdict};

impl Comparison<'_> {
    pub(super) fn tabs(&self, boxes: &Overlay, bodies: &Overlay) -> Vec<Tab> {
        let (listing, changes) = (self.listing, &self.listing.changes);
        let faults = Table::new("Errors", &["Kind", "Message"], changes.faults.iter().map(|fault| self.fault(fault)));
        let omitted = changes.not_compared.iter().map(|subject| Row::new([subject.clone()]));
        let verdict = Tab::new("Verdict", [faults, self.verdicts(), Table::new("Not compared", &[""], omitted)]);
        let allowances = changes.allowances().into_iter().map(|(name, what)| Row::new([name, what]));
        let components = changes.components.iter().map(|part| self.component(part));
        let stock = [("To buy", &listing.stock.to_buy), ("Left over", &listing.stock.left_over)];
        let stackup = changes.stackup.iter().map(|fact| Row::new([fact.name.clone(), fact.to_string()]));
        let artwork = changes.layers.iter().flat_map(artwork);
        vec![
            verdict.showing(boxes),
            Table::new("Allowances", &["Of", "Allowance"], allowances).into(),
            Tab::from(Table::new("Components", &["Reference", "Change"], components)).showing(bodies),
            Tab::new("Parts to buy", stock.map(|(title, list)| self.stock(title, list))).showing(bodies),
            Table::new("Nets", &["Net", "Change"], changes.nets.iter().map(|net| self.net(net))).into(),
            Table::new("Holes", &["At", "Change"], changes.holes.iter().map(|hole| self.hole(hole))).into(),
            Table::new("Stack-up", &["What", "Change"], stackup).into(),
            Tab::from(Table::new("Artwork", &["Layer", "Change"], artwork)).showing(boxes),
            Table::new("Fixture", &["Rework"], listing.rework.iter().map(|rework| self.rework(rework))).into(),
        ]
    }

    fn surface(&self, side: Side) -> String {
        scene::surface(side, self.panels[1].copper_count()).to_string()
    }

    fn on_surface(&self, side: Side, bounds: Bounds) -> Target {
        Target { side: Some(side), ..on(self.surface(side), bounds) }
    }

    fn verdicts(&self) -> Table {
        let (word, reason) = self.listing.bare_boards();
        let style = if self.listing.reorder.is_some() { "bad" } else { "good" };
        let boards = Row { style, ..Row::new([word, "bare boards", reason].map(str::to_owned)) };
        let tools = self.listing.verdicts.iter().map(|verdict| self.verdict(verdict));
        Table::new("Boards and tools", &["Verdict", "What", "Reason"], [boards].into_iter().chain(tools))
    }

    fn verdict(&self, verdict: &Verdict) -> Row {
        let (word, style) = if verdict.remake { ("remake", "bad") } else { ("keep", "good") };
        let name = verdict.part.as_ref().map(|part| match verdict.tool {
            Tool::Stencil => format!("paste-{part}"),
            _ => part.clone(),
        });
        let layer = self.listing.changes.layers.iter().find(|layer| name == Some(layer.plot.to_string()));
        let changed = |layer: &LayerChange<'_>| layer.places.iter().map(|place| place.bounds).collect();
        let target = layer.filter(|_| verdict.remake).map(|layer| on(layer.plot.to_string(), changed(layer)));
        let cells = vec![word.to_owned(), verdict.name(), verdict.reason.clone()];
        Row { cells, style, target: target.unwrap_or_default() }
    }

    fn fault(&self, fault: &Fault) -> Row {
        let layers = match &fault.layer {
            Some(layer) => vec![layer.to_string()],
            None => Side::BOTH.map(|side| self.surface(side)).into(),
        };
        let target = Target { layers, ..Target::around(fault.bounds) };
        Row { cells: vec![fault.gist().to_owned(), fault.to_string()], style: "bad", target }
    }

    /// A part that changed sides shows both its outlines at once.
    fn component(&self, part: &ComponentChange) -> Row {
        let marks = bodies(part).into_iter().map(|(mark, _)| mark).collect();
        let target = Target { marks, ..self.on_surface(part.side, part.bounds) };
        Row::new([part.reference.clone(), part.to_string()]).leading_to(target)
    }

    fn stock(&self, title: &str, list: &[Pieces]) -> Table {
        let parts: HashMap<_, _> = self.listing.changes.components.iter().map(|own| (&own.reference, own)).collect();
        let place = |name: &String| {
            let part = parts[name];
            Place::named(part.bounds.center(), name).on_layer(Some(self.surface(part.side)))
        };
        let row = |Pieces { quantity, article, references }: &Pieces| {
            let (value, package, number) = (article.value.clone(), article.package.clone(), article.number.clone());
            Row::new([quantity.to_string(), value, package, number, references.join(", ")])
                .leading_to(Target::through(references.iter().map(place)))
        };
        Table::new(title, &["Qty", "Value", "Package", "Part number", "References"], list.iter().map(row))
    }

    fn net(&self, net: &NetChange) -> Row {
        let places = net
            .pins
            .iter()
            .map(|pin| Place::named(pin.at, &pin.label).on_layer(Some(self.surface(pin.side.unwrap_or(Side::Top)))));
        Row::new([net.name().to_owned(), net.to_string()]).leading_to(Target::through(places))
    }

    /// On the first layer that it goes through.
    fn hole(&self, change: &HoleChange) -> Row {
        let hole = change.hole();
        let layer = Function::Copper(hole.span.map_or(1, |span| span.from)).to_string();
        Row::new([hole.center().to_string(), change.to_string()]).leading_to(on(layer, change.bounds()))
    }

    fn rework(&self, Rework { what, place }: &Rework) -> Row {
        let target = place.map(|(side, at)| self.on_surface(side, Bounds::at(at)));
        Row::new([what.clone()]).leading_to(target.unwrap_or_default())
    }
}

fn on(layer: String, bounds: Bounds) -> Target {
    Target { layers: vec![layer], ..Target::around(bounds) }
}

fn artwork<'a>(layer: &'a LayerChange<'_>) -> impl Iterator<Item = Row> + 'a {
    let plot = &layer.plot;
    layer.places.iter().map(move |place| {
        let what = format!("{place} at {}", place.bounds.center());
        Row::new([plot.to_string(), what]).leading_to(on(plot.to_string(), place.bounds))
    })
}
