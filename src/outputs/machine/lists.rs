//! The lists of the assembly folder, in millimetres and in the coordinates of the Gerber files.

use super::{Program, Step};
use crate::assembly::{
    Batch, BomLine, Insertion, Kind, Lead, Loading, Polarity, SUPPLIERS, alternatives, supplier_number, tolerance,
    wires,
};
use crate::board::{Mount, Side};
use crate::geometry::{Angle, Mm, Nm, Point, UM};
use crate::text::table;

pub struct List {
    pub columns: Vec<&'static str>,
    pub rows: Vec<Vec<String>>,
}

impl List {
    fn new(header: &'static str, rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        Self { columns: header.split(',').collect(), rows: rows.into_iter().collect() }
    }

    pub fn csv(&self) -> String {
        table::write(&self.columns, &self.rows)
    }
}

macro_rules! cells {
    ($($cell:expr),* $(,)?) => { vec![$($cell.to_string()),*] };
}

pub fn mount_name(mount: Mount) -> &'static str {
    match mount {
        Mount::Surface => "smd",
        Mount::ThroughHole => "tht",
        Mount::Other => "other",
    }
}

/// To the micrometre.
fn mm(length: Nm) -> String {
    format!("{:.3}", Mm(length))
}

fn blank_or<T: ToString>(value: Option<T>) -> String {
    value.map_or(String::new(), |value| value.to_string())
}

fn joined(references: &[String]) -> String {
    references.iter().filter(|name| !name.is_empty()).map(String::as_str).collect::<Vec<_>>().join(",")
}

pub fn placement(batch: Batch<'_>) -> List {
    let rows = batch.placed().map(|part| {
        let (anchor, center, angle) = (part.anchor(), part.center(), part.angle().signed_degrees());
        let (value, mount) = (&part.component.part.value, mount_name(part.mount()));
        let ([x, y], [center_x, center_y]) = ([anchor.x, anchor.y].map(Mm), [center.x, center.y].map(Mm));
        cells![part.reference, value, part.package.name, x, y, angle, part.side, center_x, center_y, mount]
    });
    List::new("ref,value,package,x_mm,y_mm,rotation_deg,side,center_x_mm,center_y_mm,mount", rows)
}

pub fn bom(lines: &[BomLine<'_>]) -> List {
    let rows = lines.iter().map(|BomLine { part, package, mount, references, .. }| {
        let (names, count, mount) = (joined(references), references.len(), mount_name(*mount));
        let mut row = cells![names, count, part.value, package, part.manufacturer, part.mpn];
        row.extend(cells![part.number, part.description, mount]);
        row.extend(SUPPLIERS.iter().map(|supplier| blank_or(supplier_number(part, supplier))));
        row.extend([blank_or(tolerance(part)), alternatives(part).join("; ")]);
        row
    });
    let mut list = List::new("refs,quantity,value,package,manufacturer,mpn,part_number,description,mount", rows);
    list.columns.extend(SUPPLIERS.iter().map(|supplier| supplier.key));
    list.columns.extend(["tolerance", "alternatives"]);
    list
}

/// Parts to order that lack a supplier's number.
pub fn unnumbered(lines: &[BomLine<'_>], supplier: &str) -> List {
    let lacks = |line: &&BomLine<'_>| {
        SUPPLIERS.iter().any(|known| known.key == supplier && supplier_number(line.part, known).is_none())
    };
    let row = |line: &BomLine<'_>| cells![joined(&line.references), line.part.value, line.package, line.part.mpn];
    List::new("refs,value,package,mpn", lines.iter().filter(lacks).map(row))
}

/// Through-hole parts, the lowest first.
pub fn insertion(batch: Batch<'_>) -> List {
    let mut rows = Vec::new();
    for (copy, kit) in batch.boards() {
        for part in kit.placed().filter(|part| matches!(part.kind, Kind::ThroughHole | Kind::Other)) {
            let Some(way) = Insertion::of(part, kit.leads(part), &copy.at) else { continue };
            let (side, height) = (copy.place(part).side, part.height());
            let mut row = cells![copy.name(&part.reference), part.component.part.value, part.package.name, side];
            row.extend(cells![mm(way.first.x), mm(way.first.y), way.leads, mm(way.span), mm(way.pitch)]);
            row.extend(cells![way.direction.signed_degrees(), blank_or(way.drill.map(mm)), blank_or(height.map(mm))]);
            rows.push(((side, height.unwrap_or(Nm::MAX)), row));
        }
    }
    rows.sort_by_key(|(level, _)| *level);
    let header =
        "ref,value,package,side,pin1_x_mm,pin1_y_mm,leads,lead_span_mm,pitch_mm,direction_deg,hole_mm,height_mm";
    List::new(header, rows.into_iter().map(|(_, row)| row))
}

/// Every part that is bought, with the way round that it must sit; and those that must be absent.
pub fn inspection(batch: Batch<'_>) -> List {
    let mut rows = Vec::new();
    for (copy, kit) in batch.boards() {
        for own in kit.footprints.iter().filter(|part| part.component.in_placement && part.kind != Kind::Fiducial) {
            let (part, leads) = (copy.place(own), kit.leads(own));
            let (center, fitted) = (part.center(), if part.component.fitted { "yes" } else { "no" });
            let mut row = cells![part.reference, part.component.part.value, part.package.name, part.side, fitted];
            row.extend(cells![mm(center.x), mm(center.y), part.angle().signed_degrees(), Polarity::of(own, leads)]);
            row.extend(Lead::key(leads).map_or(vec![String::new(); 5], |key| {
                let (at, net) = (copy.at.apply(key.at), kit.board.net_name(key.net).map(|net| copy.name(net)));
                cells![key.pin, mm(at.x), mm(at.y), bearing(at - center, part.side), blank_or(net)]
            }));
            rows.push(row);
        }
    }
    let header = "ref,value,package,side,fitted,x_mm,y_mm,rotation_deg,polarity,pin,pin_x_mm,pin_y_mm,pin_lies,pin_net";
    List::new(header, rows)
}

/// Where a pin lies from the middle of its part, for someone who looks at that side.
pub fn bearing(offset: Point, side: Side) -> String {
    let least = (offset.x.abs().max(offset.y.abs()) / 5).max(50 * UM);
    let word = |along: Nm, words: [&'static str; 2]| (along.abs() > least).then_some(words[usize::from(along > 0)]);
    let x = if side == Side::Bottom { -offset.x } else { offset.x };
    match (word(offset.y, ["lower", "upper"]), word(x, ["left", "right"])) {
        (Some(row), Some(column)) => format!("{row} {column}"),
        (row, column) => row.or(column).unwrap_or("middle").to_owned(),
    }
}

pub fn wire_list(batch: Batch<'_>) -> List {
    let (kits, mut rows): (Vec<_>, _) = (batch.kits.iter().map(wires).collect(), Vec::new());
    for (copy, kit) in batch.boards() {
        rows.extend(kits[copy.kit].iter().map(|wire| {
            let [from, to] = [wire.from, wire.to].map(|post| format!("{}.{}", copy.name(post.reference), post.pin));
            cells![from, to, mm(wire.length), copy.name(&kit.board.nets[wire.net].name), wire.level]
        }));
    }
    List::new("from,to,length_mm,net,level", rows)
}

/// In the form that `tables::feeders` reads. A reel without a feeder is missing.
pub fn feeders(loading: &Loading<'_>) -> List {
    let rows = loading.reels().into_iter().map(|(reel, need)| {
        let feeder = need.feeder.clone().unwrap_or_default();
        let mut row =
            cells![blank_or(need.feeder.as_ref().map(|own| own.number)), reel.value, reel.package, reel.number];
        row.extend([blank_or(feeder.head), blank_or(feeder.pitch.map(mm)), blank_or(feeder.height.map(mm))]);
        row.extend(cells![blank_or(feeder.turn.map(Angle::signed_degrees)), if feeder.tray { "tray" } else { "tape" }]);
        row.extend(cells![need.references.len(), joined(&need.references)]);
        row
    });
    List::new("feeder,value,package,part,head,pitch_mm,height_mm,rotation_deg,type,quantity,references", rows)
}

pub fn corrections(program: &Program<'_>) -> List {
    let row = |Step { part, correction: own, .. }: &Step<'_>| {
        cells![part.reference, part.package.name, own.turn, Mm(own.offset.x), Mm(own.offset.y), own.rule, own.source]
    };
    let rows = program.corrected().map(row);
    List::new("ref,package,rotation_deg,x_mm,y_mm,rule,table", rows)
}

pub fn guessed(program: &Program<'_>) -> List {
    let rows = program.guesses().map(|(step, doubt)| {
        let (part, angle) = (&step.part, format!("{:.2}", program.state(step).angle));
        cells![part.reference, part.component.part.value, part.package.name, part.side, angle, doubt]
    });
    List::new("ref,value,package,side,rotation_deg,reason", rows)
}

/// The parts that have another designator in a machine's files.
pub fn renamed(program: &Program<'_>) -> List {
    let row = |Step { part, .. }: &Step<'_>| {
        cells![part.reference, part.component.reference, part.side, mm(part.center().x), mm(part.center().y)]
    };
    let rows = program.steps.iter().filter(|step| step.own.reference != step.own.component.reference).map(row);
    List::new("ref,in_design,side,x_mm,y_mm", rows)
}
