use super::writer::{BOTTOM, PcbDoc, Record, TOP, pad, rectangle};
use super::{Read, edges, mm, read, read_project, try_files, two_layers};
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

#[test]
fn an_alternate_has_none_of_the_base_parts_numbers() {
    let project = "[ProjectVariant1]\nDescription=A\nVariation1=Designator=R2|Kind=2|AlternatePart=47k\n\
        ParamVariation1=ParameterName=Tolerance|VariantValue=1%\nParamDesignator1=R2\n";
    let read = read_project(&resistors(), project);
    let (_, part) = read.board.variants[0].changes.iter().next().unwrap();
    assert_eq!(part.as_ref().map(|part| (part.value.as_str(), part.mpn.as_str())), Some(("47k", "")));
}

#[test]
fn a_variation_of_no_part_is_reported() {
    let read = read_project(&resistors(), "[ProjectVariant1]\nDescription=A\nVariation1=Designator=R7|Kind=1\n");
    assert!(read.said(Severity::Warning, "variant").contains("that the board does not have: R7"));
}

#[test]
fn the_named_project_is_read_and_else_the_boards_namesake() {
    let board = two_layers().bytes();
    let project = |path: &str, revision: &str| {
        format!("[Document1]\nDocumentPath={path}\n[Parameter1]\nName=Revision\nValue={revision}\n").into_bytes()
    };
    let (first, namesake) = (project("b.PcbDoc", "A"), project("b.PcbDoc", "B"));
    let (sibling, foreign) = (project("..\\pcb\\b.PcbDoc", "C"), project("gone.PcbDoc", "D"));
    let named = |index: usize| {
        let mut files: [(&str, &[u8]); 5] = [
            ("pcb/b.PcbDoc", &board),
            ("pcb/a.PrjPcb", &first),
            ("pcb/b.PrjPcb", &namesake),
            ("prj/c.PrjPcb", &sibling),
            ("pcb/d.PrjPcb", &foreign),
        ];
        files.swap(0, index);
        try_files(&files, "")
    };
    assert_eq!([0, 1, 2, 3].map(|index| named(index).unwrap().design.revision.unwrap()), ["B", "A", "B", "C"]);
    let said = |index| named(index).unwrap().said(Severity::Warning, "several-projects");
    assert!(said(0).contains("b.PrjPcb is taken, and not a.PrjPcb"));
    assert_eq!(said(1), "");
    assert!(named(4).err().unwrap().to_string().contains("which the project does not list"));
}

#[test]
fn parts_without_any_pad_or_artwork_are_no_board() {
    let said = |board: &PcbDoc| read(board).said(Severity::Error, "no-pads");
    assert!(said(&two_layers().component("H1", "Screw", (5.0, 5.0), "")).contains("1 part,"));
    assert_eq!(said(&resistors()) + &said(&two_layers()), "");
}
