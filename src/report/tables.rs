//! The tables of a package's page.

use foldhash::HashMap;

use super::{Row, Table, Target};
use crate::board::{Board, HoleKind, Span, Stratum, StratumKind};
use crate::cam::netlist::ComparedNet;
use crate::check::{Outcome, Tightest};
use crate::diagnostics::{Place, some_of};
use crate::geometry::{Mm, Nm};
use crate::panel::Panel;
use crate::text::natural_key;

pub struct DrillTool {
    pub file: String,
    pub diameter: Nm,
    pub kind: HoleKind,
    pub span: Span,
    pub holes: usize,
    pub slots: usize,
    pub sheet: usize,
}

/// `order` has what only the design says. It follows the figures of the files, and what costs more comes last.
pub fn quote(files: &Outcome, order: &[(&str, String)]) -> Table {
    let mut rows: Vec<Row> = named(&files.quote).collect();
    let after_size = rows.len().min(1);
    let (of_panel, others): (Vec<Row>, Vec<Row>) = named(order).partition(|row| row.cells[0].ends_with("panel"));
    rows.splice(after_size..after_size, of_panel);
    rows.extend(others);
    for row in rows.iter_mut().filter(|row| row.cells[0].to_lowercase().contains("dearer")) {
        row.style = "doubtful";
    }
    rows.sort_by_key(|row| row.style);
    Table::plain("For the fab's quote form", rows)
}

pub fn summary(lines: &[(&str, String)]) -> Table {
    Table::plain("In this package", named(lines))
}

fn named(values: &[(impl ToString, String)]) -> impl Iterator<Item = Row> {
    values.iter().map(|(name, value)| Row::new([name.to_string(), value.clone()]))
}

pub fn tightest(files: &Outcome) -> Table {
    let row = |Tightest { title, value, limit, breached, layer, at, .. }: &Tightest| Row {
        cells: vec![(*title).to_owned(), value.to_string(), stated(*limit), stated(layer.as_ref())],
        style: limit.map_or("", |_| if *breached { "bad" } else { "good" }),
        target: Target::through([Place::named(*at, value).on_layer(layer.as_ref())]),
    };
    Table::new("Tightest values", &["Measure", "Value", "Limit", "Layer"], files.tightest.iter().map(row))
}

/// The nets as the copper has them. Those that join nothing are many and dull, so they have a table of their own.
pub fn nets(files: &Outcome) -> [Table; 2] {
    let mut holes = vec![0_usize; files.conductors.len()];
    files.drills.iter().filter_map(|drill| drill.conductor).for_each(|conductor| holes[conductor as usize] += 1);
    let mut tallies: HashMap<&String, (usize, usize)> = HashMap::default();
    for (conductor, holes) in files.conductors.iter().zip(holes) {
        for net in &conductor.nets {
            let tally = tallies.entry(net).or_default();
            *tally = (tally.0 + 1, tally.1 + holes);
        }
    }
    let mut nets: Vec<&ComparedNet> = files.nets.iter().collect();
    nets.sort_by_cached_key(|net| natural_key(&net.name));
    let row = |ComparedNet { name, .. }: &ComparedNet| {
        let (pieces, holes) = tallies.get(name).copied().unwrap_or_default();
        Row::new([name.clone(), pieces.to_string(), holes.to_string()]).leading_to(Target::default().lighting(name))
    };
    [("Nets", false), ("Nets of one pin", true)].map(|(title, lone)| {
        let rows = nets.iter().copied().filter(|net| net.joins_nothing == lone).map(row);
        Table::new(title, &["Net", "Pieces of copper", "Plated holes"], rows)
    })
}

pub fn drills(tools: &[DrillTool]) -> Table {
    let row = |tool: &DrillTool| {
        let kind = match tool.kind {
            HoleKind::Via => "via",
            HoleKind::Plated => "plated",
            HoleKind::Unplated => "unplated",
            HoleKind::BackDrill => "back-drill",
        };
        let (diameter, layers) = (format!("{:.3}", Mm(tool.diameter)), format!("{}–{}", tool.span.from, tool.span.to));
        let cells =
            [diameter, kind.to_owned(), layers, tool.holes.to_string(), tool.slots.to_string(), tool.file.clone()];
        Row { target: Target { sheet: Some(tool.sheet), ..Target::default() }, ..Row::new(cells) }
    };
    Table::new("Drills", &["⌀ mm", "Kind", "Layers", "Holes", "Slots", "File"], tools.iter().map(row))
}

/// A design that states no stack-up still has its copper layers.
pub fn strata(board: &Board) -> Table {
    let copper = board.layers.iter().filter(|(_, layer)| layer.function.is_copper());
    let mut bare: Vec<_> = copper.collect();
    bare.sort_by_key(|(_, layer)| &layer.function);
    let bare =
        bare.iter().map(|(id, layer)| Stratum { layer: Some(*id), ..Stratum::new(&layer.name, StratumKind::Copper) });
    let strata = if board.stackup.strata.is_empty() { bare.collect() } else { board.stackup.strata.clone() };
    let row = |stratum: &Stratum| {
        let material =
            [&stratum.material, &stratum.color].into_iter().flatten().cloned().collect::<Vec<_>>().join(", ");
        let thickness = stated(stratum.thickness.filter(|&thickness| thickness > 0).map(|nm| format!("{:.3}", Mm(nm))));
        let (constant, loss) = (stated(stratum.dielectric_constant), stated(stratum.loss_tangent));
        let function = stratum.layer.map(|layer| &board.layers[layer].function);
        Row {
            cells: vec![stratum.name.clone(), material, thickness, constant, loss],
            style: match stratum.kind {
                StratumKind::Copper => "copper",
                StratumKind::Dielectric => "dielectric",
                StratumKind::Mask => "mask",
                _ => "",
            },
            target: Target {
                layers: function.filter(|own| own.is_fabricated()).iter().map(ToString::to_string).collect(),
                ..Target::default()
            },
        }
    };
    Table::new("Stack-up, from the top", &["Layer", "Material", "mm", "εr", "tan δ"], strata.iter().map(row))
}

pub fn requirements(panel: &Panel) -> Table {
    let board = panel.root();
    let thickness = board.stackup.thickness.map(|thickness| match board.stackup.tolerance {
        Some((plus, minus)) => format!("{} mm +{} −{}", Mm(thickness), Mm(plus), Mm(minus)),
        None => format!("{} mm", Mm(thickness)),
    });
    let whole = [("thickness", thickness), ("finish", board.stackup.finish.clone())];
    let whole = whole.into_iter().filter_map(|(name, value)| Some(Row::new([name.to_owned(), value?])));
    let specs = panel.requirements().into_iter().map(|spec| {
        let scope =
            if spec.applies_to.is_empty() { String::new() } else { format!(" ({})", some_of(&spec.applies_to)) };
        Row::new([spec.name.clone(), format!("{}{scope}", spec.requirements.join("; "))])
    });
    Table::plain("Requirements", whole.chain(specs))
}

fn stated(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}
