use super::writer::{BOTTOM, PcbDoc, Record, TOP, pad, rectangle};
use super::{Read, edges, mm, read, read_project, two_layers};
use crate::board::{Component, ComponentId, Side};
use crate::diagnostics::Severity;
use crate::geometry::{Angle, UM};

/// Pin 1, of GND, is at the origin of the footprint, and pin 2, of VCC, at `second`.
fn chip(board: PcbDoc, reference: &str, at: (f64, f64), second: (f64, f64), more: &str) -> PcbDoc {
    let index = board.0.get("Components6").map_or(0, |(count, _)| *count) as u8;
    let land =
        |at, net| pad(if more.contains("BOTTOM") { BOTTOM } else { TOP }, at, (1.0, 1.0), 1).component(index).net(net);
    board.component(reference, "=Resistance", at, more).pad("1", land(at, 0)).pad("2", land(second, 1))
}

fn resistors() -> PcbDoc {
    let board = chip(chip(two_layers(), "R1", (5.0, 5.0), (7.0, 5.0), ""), "R2", (5.0, 9.0), (7.0, 9.0), "");
    let blocks = [
        "|PRIMITIVEID=ID1|VARIANTGUID=|COUNT=2",
        "|NAME=Resistance|VALUE=10k",
        "|NAME=Manufacturer Part Number 1|VALUE=RC10K",
    ];
    blocks.into_iter().fold(board, |board, block| board.with("PrimitiveParameters", block))
}

fn component(read: &Read, index: usize) -> &Component {
    &read.board.components[ComponentId::new(index)]
}

#[test]
fn copies_of_a_footprint_share_a_package_on_either_side_and_keep_altiums_angle() {
    // On the bottom, (2, 1) has its Y negated and is then turned by a quarter.
    let board = chip(two_layers(), "R1", (5.0, 5.0), (7.0, 6.0), "");
    let read = read(&chip(board, "R2_A", (20.0, 20.0), (21.0, 22.0), "|LAYER=BOTTOM|ROTATION=90"));
    let (top, bottom) = (component(&read, 0), component(&read, 1));
    assert_eq!((top.package, bottom.side, bottom.reference.as_str()), (bottom.package, Side::Bottom, "R2_A"));
    assert_eq!(Component::placement_angle(&bottom.at), Angle::QUARTER);
    assert_eq!(read.board.packages[top.package].pickup, Some(mm(1.0, 0.5)));
}

#[test]
fn a_part_has_its_parameters_and_the_outline_and_height_of_its_bodies() {
    let body = |board: PcbDoc, properties, right| {
        board.outlined(
            "ComponentBodies6",
            Record::on(57, 18).component(1),
            properties,
            &[&rectangle(4.0, 8.0, right, 10.0)],
        )
    };
    let board = body(resistors(), "|OVERALLHEIGHT=0.6mm|BODYPROJECTION=0", 8.0);
    let read = read(&body(board, "|OVERALLHEIGHT=9mm|BODYPROJECTION=1", 20.0));
    let part = component(&read, 1);
    assert_eq!((part.part.value.as_str(), part.part.mpn.as_str(), part.height), ("10k", "RC10K", Some(600 * UM)));
    assert_eq!(edges(read.board.packages[part.package].bounds()), [-1.0, -1.0, 3.0, 1.0]);
}

#[test]
fn the_type_of_a_component_ties_nets_or_keeps_it_off_the_lists() {
    let board = chip(resistors(), "X1", (20.0, 5.0), (22.0, 5.0), "|COMPONENTKIND=3");
    let read = read(&chip(board, "X2", (20.0, 9.0), (22.0, 9.0), "|COMPONENTKIND=0|COMPONENTKINDVERSION2=5"));
    assert_eq!(
        read.board.net_ties.iter().map(|tie| (tie.nets.len(), tie.at)).collect::<Vec<_>>(),
        [(2, mm(21.0, 5.0))]
    );
    assert_eq!([0, 3].map(|index| component(&read, index).is_listed()), [true, false]);
}

#[test]
fn a_name_in_the_authors_code_page_gives_way_to_its_twin() {
    let net = [b"|NAME=\xB5\xA1|%UTF8%NAME=", "전원".as_bytes(), b"\0"].concat();
    let read = read(&two_layers().raw("Nets6", &super::writer::block(&net)));
    assert_eq!(read.board.nets.values().last().unwrap().name, "전원");
}

#[test]
fn a_variant_leaves_parts_off_changes_them_or_fits_another_footprint() {
    let board = chip(resistors(), "R2", (5.0, 12.0), (8.0, 12.0), "|SOURCEUNIQUEID=\\SYMBOL1@Big");
    let project = "[Parameter1]\nName=Revision\nValue=C\n\
        [ProjectVariant1]\nDescription=Lite\nVariation1=Designator=R9|UniqueId=\\SYMBOL0|Kind=1\n\
        ParamVariation1=ParameterName=Resistance|VariantValue=22k\nParamDesignator1=R2\n\
        [ProjectVariant2]\nDescription=Big\nVariation1=Designator=R2|UniqueId=\\SYMBOL1|Kind=2\n\
        [ProjectVariant3]\nDescription=Other\nVariation1=Designator=R2|Kind=2|AlternatePart=47k\n";
    let read = read_project(&board, project);
    let changes = |variant: usize| -> Vec<_> {
        let changes = read.board.variants[variant].changes.iter();
        changes
            .map(|(id, part)| (id.index(), part.as_ref().map(|part| format!("{} {}", part.value, part.mpn))))
            .collect()
    };
    assert_eq!(changes(0), [(0, None), (1, Some("22k RC10K".to_owned()))]);
    assert_eq!(
        changes(1).iter().map(|(index, part)| (*index, part.is_some())).collect::<Vec<_>>(),
        [(1, false), (2, true)]
    );
    assert_eq!(changes(2), [(1, Some("47k ".to_owned()))]);
    assert!(read.said(Severity::Warning, "variant").contains("the variant Other"));
    assert_eq!([0, 1, 2].map(|index| component(&read, index).fitted), [true, true, false]);
    assert_eq!(read.design.revision.as_deref(), Some("C"));
}
