//! What the placement lists and the bills of materials must hold. The conventions are worked out afresh here.

use crate::assembly::{Batch, BottomAngle, BottomX, Kind, Origin, Placement, Reel, SUPPLIERS, supplier_number};
use crate::board::Side;
use crate::cam::lists::Column;
use crate::check::{Listed, Listing};
use crate::geometry::{Angle, INCH, MIL, MM, Point, to_mm};
use crate::outputs::machine::{Program, Step, Unit};

/// Our own lists are exact.
const EXACT: f64 = 2e-6;
/// Machines take two decimals at least.
const TWO_DECIMALS: f64 = 0.0051;

/// `placement.csv` and `bom.csv`.
pub fn of_batch(batch: Batch<'_>) -> [Listing; 2] {
    let mut parts = Vec::new();
    for (copy, kit) in batch.boards() {
        for own in kit.footprints.iter().filter(|own| own.component.fitted && own.component.in_placement) {
            let (at, side) = (own.component.at.then(&copy.at), own.component.side.flipped_if(copy.at.is_mirrored()));
            let center = at.apply(own.pickup);
            let half_turn = if at.is_mirrored() { 180.0 } else { 0.0 };
            let mut part = listed(copy.name(&own.component.reference), own, true);
            part.texts.push((Column::Side, side.to_string()));
            part.numbers = vec![
                (Column::X, to_mm(at.offset.x)),
                (Column::Y, to_mm(at.offset.y)),
                (Column::Angle, at.angle().degrees() + half_turn),
                (Column::CenterX, to_mm(center.x)),
                (Column::CenterY, to_mm(center.y)),
            ];
            parts.push(part);
        }
    }
    let placement = Listing { paths: vec!["assembly/placement.csv".to_owned()], is_bom: false, rounding: EXACT, parts };
    [placement, bom(vec!["assembly/bom.csv".to_owned()], batch, |own| own.component.fitted)]
}

/// Those files of a built-in machine that are tables, or OpenPnP's.
pub fn of_program(program: &Program<'_>, paths: impl Iterator<Item = String>) -> Vec<Listing> {
    let (xml, others): (Vec<String>, Vec<String>) = paths.partition(|path| path.ends_with(".xml"));
    if !xml.is_empty() {
        return of_openpnp(program, xml).into_iter().collect();
    }
    let tables = others.into_iter().filter(|path| [".csv", ".XYRS", ".dpv"].iter().any(|end| path.ends_with(end)));
    let (bills, paths): (Vec<String>, Vec<String>) = tables.partition(|path| path.ends_with("bom.csv"));
    let (machine, mut listings) = (program.machine, Vec::new());
    if !paths.is_empty() {
        let parts = program.steps.iter().map(|step| placed(program, step)).collect();
        listings.push(Listing { paths, is_bom: false, rounding: TWO_DECIMALS, parts });
    }
    if !bills.is_empty() {
        // The other bills hold every part that is meant for the machine, and flag those that are not fitted.
        let is_listed =
            |own: &Placement<'_>| machine.buys(own) && (own.component.fitted || !machine.definition.bom_of_placed);
        let mut bill = bom(bills, program.batch, is_listed);
        if let Some(supplier) = SUPPLIERS.iter().find(|own| machine.definition.supplier.as_deref() == Some(own.key)) {
            bill.parts.iter_mut().for_each(|part| name_the_maker(part, Column::Order(supplier.key)));
        }
        listings.push(bill);
    }
    listings
}

/// Without its own number, an assembler chooses a part by the comment.
fn name_the_maker(part: &mut Listed, own_number: Column) {
    let text = |column: Column| part.texts.iter().find(|own| own.0 == column).map_or("", |own| &own.1);
    let (comment, mpn) = (text(Column::Comment), text(Column::Mpn));
    if text(own_number).is_empty() && !comment.contains(mpn) {
        set_comment(part, format!("{comment} {mpn}"));
    }
}

fn set_comment(part: &mut Listed, comment: String) {
    if let Some(own) = part.texts.iter_mut().find(|own| own.0 == Column::Comment) {
        own.1 = comment;
    }
}

/// A panel's boards can be put together only by OpenPnP's own rules for the bottom, which the settings may overrule.
fn of_openpnp(program: &Program<'_>, paths: Vec<String>) -> Option<Listing> {
    let convention = program.machine.definition.convention;
    let is_own = convention.bottom_x == Some(BottomX::Kept) && convention.bottom_angle == Some(BottomAngle::FromBelow);
    if program.batch.copies.len() > 1 && !is_own {
        return None;
    }
    let part = |step: &Step<'_>| {
        let reel = Reel::of(step.own);
        let mut part = placed(program, step);
        if program.batch.copies.len() > 1 {
            part.reference.clone_from(&step.own.reference);
        }
        set_comment(&mut part, format!("{} {}", reel.value, reel.number));
        part
    };
    Some(Listing { paths, is_bom: false, rounding: TWO_DECIMALS, parts: program.steps.iter().map(part).collect() })
}

/// Of the parts that are bought and `wanted`.
fn bom(paths: Vec<String>, batch: Batch<'_>, wanted: impl Fn(&Placement<'_>) -> bool) -> Listing {
    let mut parts = Vec::new();
    for (copy, kit) in batch.boards() {
        for own in kit.footprints.iter().filter(|own| own.component.in_bom && own.kind != Kind::Fiducial && wanted(own))
        {
            let reference = if own.reference.is_empty() { String::new() } else { copy.name(&own.reference) };
            let (mut listed, part) = (listed(reference, own, own.component.fitted), &own.component.part);
            listed
                .texts
                .extend([(Column::Manufacturer, part.manufacturer.clone()), (Column::Number, part.number.clone())]);
            for supplier in &SUPPLIERS {
                let number = supplier_number(part, supplier).unwrap_or_default();
                listed.texts.push((Column::Order(supplier.key), number.to_owned()));
            }
            parts.push(listed);
        }
    }
    Listing { paths, is_bom: true, rounding: EXACT, parts }
}

/// With the texts that every list may have.
fn listed(reference: String, own: &Placement<'_>, is_fitted: bool) -> Listed {
    let part = &own.component.part;
    let comment = [&part.value, &part.mpn].into_iter().find(|text| !text.is_empty()).unwrap_or(&part.number);
    let texts = [
        (Column::Value, &*part.value),
        (Column::Comment, comment),
        (Column::Package, &own.package.name),
        (Column::Mpn, &part.mpn),
        (Column::Fitted, if is_fitted { "yes" } else { "no" }),
    ];
    Listed { reference, texts: texts.map(|(column, text)| (column, text.to_owned())).into(), numbers: Vec::new() }
}

fn placed(program: &Program<'_>, Step { part, point, correction, feeder, .. }: &Step<'_>) -> Listed {
    let (machine, bounds) = (&program.machine.definition, program.batch.bounds);
    let (convention, is_bottom) = (machine.convention, part.side == Side::Bottom);
    let [origin, far] = if bounds.is_empty() { [Point::ORIGIN; 2] } else { [bounds.min, bounds.max] };
    let on_board = part.at.apply(*point + correction.offset);
    let Point { x, y } = if convention.origin == Some(Origin::LowerLeft) { on_board - origin } else { on_board };
    let x = match convention.bottom_x.unwrap_or_default() {
        BottomX::Negated if is_bottom => -x,
        BottomX::FromRight if is_bottom => far.x - on_board.x,
        _ => x,
    };
    // Seen from the top, a correction turns a part on the bottom clockwise.
    let turn = if part.at.is_mirrored() { -correction.turn } else { correction.turn };
    let mirrored_in_x = (part.at.angle() + turn).degrees();
    let mut angle = match convention.bottom_angle.unwrap_or_default() {
        BottomAngle::MirroredY if is_bottom => mirrored_in_x - 180.0,
        BottomAngle::FromBelow if is_bottom => -mirrored_in_x,
        _ => mirrored_in_x,
    };
    let has_feeders = convention.feeder_slots.is_some();
    angle += match feeder {
        Some(feeder) if has_feeders && feeder.tray => feeder.turn.map_or(0.0, Angle::degrees),
        Some(feeder) if has_feeders => {
            let bank = machine.second_bank.filter(|bank| bank.first <= feeder.number && feeder.number <= bank.last);
            machine.tape_angle + feeder.turn.map_or(bank.map_or(0.0, |bank| bank.turn), Angle::degrees)
        }
        _ => machine.tape_angle,
    };
    let unit = match machine.unit {
        Unit::Mm => MM,
        Unit::Mil => MIL,
        Unit::Inch => INCH,
    } as f64;
    let mut listed = listed(part.reference.clone(), part, part.component.fitted && (feeder.is_some() || !has_feeders));
    listed.texts.push((Column::Side, part.side.to_string()));
    listed.numbers = vec![(Column::X, x as f64 / unit), (Column::Y, y as f64 / unit), (Column::Angle, angle)];
    listed
}
