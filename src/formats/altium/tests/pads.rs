use std::f64::consts::{PI, SQRT_2};

use super::writer::{BOTTOM, MULTI, PcbDoc, Record, TOP, lead, pad, rectangle, track, via};
use super::{assert_area, edges, mm, read, read_with, try_files, two_layers};
use crate::board::Function::{Copper, Mask, Paste};
use crate::board::Side::{Bottom, Top};
use crate::board::{Demand, HoleKind, PadRole, Span};
use crate::diagnostics::Severity;
use crate::geometry::UM;

const AT: (f64, f64) = (10.0, 10.0);

fn by_layer() -> Record {
    Record(vec![0; 651])
}

/// The second mid layer lies above the first.
fn four_layers() -> PcbDoc {
    PcbDoc::new(&[TOP, 3, 2, BOTTOM], "")
}

#[test]
fn a_surface_pad_has_its_mask_and_paste_on_its_own_side() {
    let read = read(&two_layers().pad("1", pad(BOTTOM, AT, (2.0, 1.0), 2).angle(52, 90.0).lengths(86, &[-0.05])));
    assert_eq!(read.land_edges(0, Copper(2)), Some([9.5, 9.0, 10.5, 11.0]));
    assert_area(&read.land(0, Mask(Bottom)), 2.2 * 1.2);
    assert_area(&read.land(0, Paste(Bottom)), 1.9 * 0.9);
    assert!([Copper(1), Mask(Top), Paste(Top)].into_iter().all(|layer| read.land(0, layer).is_none()));
}

#[test]
fn rounded_corners_grow_with_the_mask_and_octagons_are_regular_where_they_can_be() {
    let rounded = by_layer().bytes(532, &[9]).bytes(564, &[50]);
    let board = two_layers().layered_pad("1", pad(TOP, AT, (4.0, 2.0), 1), rounded);
    let read = read(&board.pad("2", pad(TOP, AT, (2.0, 2.0), 3)).pad("3", pad(TOP, AT, (4.0, 2.0), 3)));
    assert_area(&read.land(0, Copper(1)), 8.0 - (4.0 - PI) * 0.5 * 0.5);
    assert_area(&read.land(0, Mask(Top)), 4.2 * 2.2 - (4.0 - PI) * 0.6 * 0.6);
    assert_area(&read.land(1, Copper(1)), 8.0 * (SQRT_2 - 1.0));
    assert_area(&read.land(2, Copper(1)), 8.0 - 2.0 * 0.5 * 0.5);
}

#[test]
fn a_stack_gives_each_layer_its_own_size_and_offset() {
    let sized = |mode| lead(AT).lengths(21, &[2.0, 2.0, 3.0, 3.0, 4.0, 4.0]).bytes(62, &[mode]);
    let second_mid = by_layer().lengths(0, &[5.0]).lengths(116, &[5.0]).bytes(232, &[2]).lengths(403, &[0.5]);
    let board = four_layers().pad("1", sized(0)).layered_pad("2", sized(1), second_mid.clone());
    let read = read_with(&board.layered_pad("3", sized(2), second_mid), "unused_lands = 'keep'");
    let widths = |pad| [1, 2, 3, 4].map(|layer| read.land(pad, Copper(layer)).unwrap().bounds().width() / UM);
    assert_eq!([0, 1, 2].map(widths), [[2000; 4], [2000, 3000, 3000, 4000], [2000, 5000, 3000, 4000]]);
    assert_eq!(read.land_edges(2, Copper(1)), Some([9.0, 9.5, 11.0, 11.5]));
    assert_eq!(read.board.holes.values().map(|hole| hole.center()).collect::<Vec<_>>(), [mm(10.0, 10.0)]);
    assert!(read.land(0, Paste(Top)).is_none());
}

#[test]
fn a_slot_turns_with_its_pad_and_may_be_shorter_than_it_is_wide() {
    let slot = |length, turn| by_layer().bytes(262, &[2]).lengths(263, &[length]).angle(267, turn);
    let board = two_layers().layered_pad("1", lead(AT).angle(52, 45.0), slot(3.0, 45.0));
    let read = read(&board.layered_pad("2", lead((20.0, 10.0)).lengths(162, &[0.1, 0.05]), slot(0.6, 0.0)));
    let holes: Vec<_> = read.board.holes.values().map(|hole| (edges(hole.path.bounds()), hole.diameter / UM)).collect();
    assert_eq!(holes, [([10.0, 9.0, 10.0, 11.0], 1000), ([20.0, 9.8, 20.0, 10.2], 600)]);
    assert_eq!(read.board.holes.values().last().unwrap().tolerance, Some((100 * UM, 50 * UM)));
}

#[test]
fn a_narrow_plated_rectangle_is_a_slot_and_a_square_is_a_cut_out() {
    let holed =
        |length| read(&two_layers().layered_pad("1", lead(AT), by_layer().bytes(262, &[1]).lengths(263, &[length])));
    let (oblong, square) = (holed(2.0).board, holed(1.0).board);
    let holes: Vec<_> = oblong.holes.values().map(|hole| (edges(hole.path.bounds()), hole.diameter / UM)).collect();
    assert_eq!(holes, [([9.5, 10.0, 10.5, 10.0], 1000)]);
    assert!(oblong.profile[0].holes().is_empty() && oblong.demands.is_empty());
    assert!(square.holes.is_empty() && square.demands.contains(&Demand::PlatedSlots));
    assert_eq!(edges(square.profile[0].holes()[0].bounds()), [9.5, 9.5, 10.5, 10.5]);
}

#[test]
fn a_percentage_is_an_error_where_it_sizes_paste() {
    let said = |record: Record, values| {
        let board = two_layers().pad("1", record).rule("PasteMaskExpansion", 1, "All", values);
        read(&board).said(Severity::Error, "unknown-rule")
    };
    let surface = || pad(TOP, AT, (2.0, 1.0), 2);
    assert!(said(surface(), "|PERCENT=-10").contains("sizes the paste by -10 %"));
    assert_eq!(said(surface(), "|PERCENT=0"), "");
    assert_eq!(said(surface(), "|PERCENT=-10|USEPERCENT=FALSE"), "");
    assert_eq!(said(surface().bytes(101, &[2]), "|PERCENT=-10"), "");
    assert_eq!(said(lead(AT), "|PERCENT=-10"), "");
}

#[test]
fn a_pad_of_negative_size_is_a_bare_hole() {
    let read = read(&two_layers().pad("MH", pad(MULTI, AT, (-1.0, -1.0), 1).lengths(45, &[1.1]).bytes(60, &[0])));
    assert!(read.land(0, Copper(1)).is_none() && read.land(0, Mask(Top)).is_none());
    assert_eq!(read.board.holes.values().map(|hole| hole.kind).collect::<Vec<_>>(), [HoleKind::Unplated]);
    assert_eq!(read.board.pads.values().next().unwrap().role, PadRole::Washer);
}

#[test]
fn a_via_spans_layers_in_the_order_of_the_stack_and_is_tented_by_side() {
    let board = four_layers().via(via(AT, [TOP, 3])).via(via((20.0, 10.0), [TOP, BOTTOM]).flags(0x20 | 0x100));
    let read = read_with(&board, "unused_lands = 'keep'");
    let spans: Vec<_> = read.board.holes.values().map(|hole| hole.span).collect();
    assert_eq!(spans, [Some(Span { from: 1, to: 2 }), None]);
    assert_eq!([1, 2, 3, 4].map(|layer| read.land(0, Copper(layer)).is_some()), [true, true, false, false]);
    let openings = |pad| [Top, Bottom].map(|side| read.land(pad, Mask(side)).map(|land| land.bounds().width() / UM));
    assert_eq!([0, 1].map(openings), [[Some(800), None], [None, Some(800)]]);
    assert_eq!(read.board.pads.values().map(|pad| pad.test_point).collect::<Vec<_>>(), [false, true]);
}

#[test]
fn inner_lands_that_nothing_touches_go_as_the_output_job_or_the_settings_say() {
    let board = four_layers().pad("1", lead(AT)).track(track(3, (10.7, 10.0), (20.0, 10.0), 0.2));
    let lands = |read: &super::Read| [1, 2, 3, 4].map(|layer| read.land(0, Copper(layer)).is_some());
    let plain = read(&board);
    assert_eq!(lands(&plain), [true, true, false, true]);
    assert!(plain.said(Severity::Note, "unused-lands").contains("left out (1 land), as Altium does by default"));
    let output = |switch| {
        format!("[OutputGroup1]\nConfiguration1_Item1=IncludeUnconnectedMidLayerPads={switch}|Record=GerberView\n")
    };
    let project =
        format!("[Document1]\nDocumentPath=pcb\\b.PcbDoc\n[Document2]\nDocumentPath=j.OutJob\n{}", output("False"));
    let (bytes, job) = (board.bytes(), output("True"));
    let files = [("pcb/b.PcbDoc", &bytes[..]), ("p.PrjPcb", project.as_bytes()), ("j.OutJob", job.as_bytes())];
    let released = try_files(&files, "").unwrap();
    assert_eq!(lands(&released), [true; 4]);
    assert!(released.said(Severity::Note, "unused-lands").contains("as j.OutJob says"));
    assert_eq!(lands(&try_files(&files, "unused_lands = 'drop'").unwrap()), [true, true, false, true]);
}

#[test]
fn a_rule_may_measure_the_mask_from_the_hole() {
    let scope = "isPad AND(PadIsPlated = 'False') AND IsPadHoleValid AND (PadXSize_AllLayers = 0)";
    let board = two_layers().rule("SolderMaskExpansion", 1, scope, "|EXPANSION=0.1mm|SOLDERMASKFROMHOLE=TRUE");
    let read =
        read(&board.pad("", pad(MULTI, AT, (0.0, 0.0), 1).lengths(45, &[3.0]).bytes(60, &[0])).pad("1", lead(AT)));
    assert_eq!([0, 1].map(|pad| read.land(pad, Mask(Bottom)).unwrap().bounds().width() / UM), [3200, 1800]);
}

#[test]
fn a_scope_that_is_not_understood_is_an_error_only_where_it_decides() {
    let with = |record: Record, values| {
        let board = two_layers().rule("SolderMaskExpansion", 1, "IsPad and WithinRoom('RF')", values);
        read(&board.pad("1", record)).said(Severity::Error, "unknown-rule")
    };
    assert_eq!(with(lead(AT), "|EXPANSION=1mm"), "");
    assert!(with(lead(AT), "|SOLDERMASKFROMHOLE=TRUE").contains("\"SolderMaskExpansion_1\" decides the solder mask"));
    assert!(with(lead(AT).bytes(102, &[0]), "|EXPANSION=1mm").contains("WithinRoom('RF')"));
}

#[test]
fn a_custom_pad_takes_in_its_region_and_that_regions_opening() {
    let board = two_layers().pad("1", pad(TOP, AT, (0.1, 0.1), 1)).with("CustomShapes", "|PRIMITIVEINDEX=0");
    assert!(read(&board).said(Severity::Error, "unknown-shape").contains("pad 1 has a custom shape"));
    let opening =
        "|PRIMITIVEINDEX=0|PRIMITIVEOBJECTID=Region|SOLDERMASKEXPANSIONMODE=Manual|SOLDERMASKEXPANSION_MANUAL=0.1mm";
    let board = board.outlined("Regions6", Record::on(TOP, 18), "|PADINDEX=1", &[&rectangle(9.0, 9.0, 12.0, 11.0)]);
    let read = read(&board.with("ExtendedPrimitiveInformation", opening));
    assert_eq!(read.land_edges(0, Copper(1)), Some([9.0, 9.0, 12.0, 11.0]));
    assert_eq!(read.land_edges(0, Mask(Top)), Some([8.9, 8.9, 12.1, 11.1]));
    assert!(read.drawn(Copper(1)).is_empty() && read.said(Severity::Error, "unknown-shape").is_empty());
}

#[test]
fn forms_that_are_not_known_are_errors() {
    let said = |board: PcbDoc| read(&board).said(Severity::Error, "unknown-shape");
    assert!(said(two_layers().pad("A3", pad(TOP, AT, (1.0, 1.0), 7))).contains("pad A3 has the shape 7"));
    assert!(said(two_layers().via(via(AT, [TOP, 5]))).contains("not in the stack"));
    assert!(said(PcbDoc::new(&[TOP, BOTTOM], "|LAYERPAIR0LOW=TOP|LAYERPAIR0BACKDRILL=TRUE")).contains("back-drills"));
}

#[test]
fn a_flexible_area_has_no_lands_on_the_layers_that_it_lacks() {
    let level =
        |index: u8, id: u32, more: &str| format!("|V9_STACK_LAYER{index}_LAYERID={id}|V9_STACK_LAYER{index}_{more}");
    let stack = [
        "|V9_SUBSTACK0_ID={R}|V9_SUBSTACK0_NAME=Rigid|V9_SUBSTACK1_ID={F}|V9_SUBSTACK1_NAME=Flex".to_owned(),
        level(0, 0x0100_0001, "COPTHICK=0.035mm|V9_STACK_LAYER0_{F}CONTEXT=1"),
        level(1, 0x0104_0001, "DIELHEIGHT=1mm|V9_STACK_LAYER1_{F}CONTEXT=1"),
        level(2, 0x0104_0002, "DIELHEIGHT=0.05mm|V9_STACK_LAYER2_{R}CONTEXT=1"),
        level(3, 0x0100_FFFF, "COPTHICK=0.035mm"),
    ];
    let area = |board: PcbDoc, id: &str, left: f64| {
        let outline = rectangle(left, 0.0, left + 20.0, 30.0);
        board.outlined("BoardRegions", Record::on(56, 18), &format!("|LAYERSTACKID={id}"), &[&outline])
    };
    let board = area(area(PcbDoc::new(&[TOP, BOTTOM], &stack.concat()), "{R}", 0.0), "{F}", 20.0);
    let read = read(&board.via(via(AT, [TOP, BOTTOM])).via(via((30.0, 10.0), [TOP, BOTTOM])));
    assert_eq!([0, 1].map(|pad| read.land(pad, Copper(1)).is_some()), [true, false]);
    assert_eq!(read.board.stackup.thickness, Some(1_070 * UM));
}
