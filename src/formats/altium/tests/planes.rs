use std::f64::consts::PI;

use super::writer::{BOTTOM, PcbDoc, Record, TOP, corners, lead, rectangle, via};
use super::{assert_area, edges, mm, read};
use crate::board::Function::Copper;
use crate::diagnostics::Severity;
use crate::geometry::{Figure, UM};

const RELIEF: &str = "|PLANECONNECTSTYLE=Relief|RELIEFEXPANSION=0.5mm|RELIEFAIRGAP=0.5mm|RELIEFCONDUCTORWIDTH=0.2mm";

/// A plane of GND, with an island of VCC right of x = 20.
fn split_plane() -> PcbDoc {
    let area = |net: u8, outline: &[(f64, f64)]| {
        format!("|LAYER=PLANE1|POLYGONTYPE=Split Plane|NET={net}{}", corners(outline))
    };
    PcbDoc::new(&[TOP, 39, BOTTOM], "")
        .with("Polygons6", &area(0, &rectangle(0.0, 0.0, 40.0, 30.0)))
        .with("Polygons6", &area(1, &rectangle(20.0, 5.0, 35.0, 25.0)))
        .rule("PlaneClearance", 9, "All", "|CLEARANCE=0.4mm")
        .rule("PlaneConnect", 9, "All", &format!("{RELIEF}|VIA.PLANECONNECTSTYLE=Direct"))
}

fn voids(board: &PcbDoc) -> Vec<Figure> {
    read(board).drawn(Copper(2))
}

#[test]
fn a_hole_is_cleared_unless_it_lies_in_an_area_of_its_net() {
    let through = |x, net| via((x, 10.0), [TOP, BOTTOM]).net(net);
    let board = split_plane().via(through(10.0, 0)).via(through(12.0, 1)).via(through(25.0, 0)).via(through(27.0, 1));
    let cleared: Vec<_> = voids(&board).iter().map(|void| edges(void.bounds())).collect();
    assert_eq!(cleared, [[11.45, 9.45, 12.55, 10.55], [24.45, 9.45, 25.55, 10.55]]);
    assert!(read(&board).board.layers.values().any(|layer| layer.function == Copper(2) && layer.negative));
}

#[test]
fn a_relief_is_a_ring_around_the_hole_with_diagonal_spokes() {
    let relief = &voids(&split_plane().pad("1", lead((10.0, 10.0)).net(0)))[0];
    // A spoke of 0.2 mm takes all but exactly 0.2 by 0.5 mm of the ring.
    assert_area([relief], PI * (1.5 * 1.5 - 1.0) - 4.0 * 0.1);
    assert!(relief.depth(mm(11.25, 10.0)) > 0.0 && relief.depth(mm(10.88, 10.88)) < 0.0);
}

#[test]
fn the_spokes_of_a_slot_start_from_its_ends() {
    let slot = Record(vec![0; 651]).bytes(262, &[2]).lengths(263, &[5.0]);
    let relief = &voids(&split_plane().layered_pad("1", lead((10.0, 10.0)).net(0), slot))[0];
    assert_area([relief], PI * (1.5 * 1.5 - 1.0) + 2.0 * 4.0 * 0.5 - 4.0 * 0.1);
    assert!(relief.depth(mm(12.88, 10.88)) < 0.0 && relief.depth(mm(11.25, 11.25)) > 0.0);
}

#[test]
fn what_is_set_for_one_pad_comes_before_the_rule() {
    let direct = lead((10.0, 10.0)).net(0).bytes(67, &[2]).bytes(96, &[2]);
    assert!(voids(&split_plane().pad("1", direct)).is_empty());
}

#[test]
fn the_first_rule_by_priority_whose_scope_holds_decides() {
    let holds = |scope: &str| {
        let board =
            split_plane().component("J1", "", (10.0, 10.0), "").pad("7", lead((10.0, 10.0)).net(1).component(0));
        let board = board.with("Classes6", "|NAME=Power|KIND=0|M0=VCC").with("Classes6", "|NAME=Pins|KIND=3|M0=J1-7");
        let read = read(&board.rule("PlaneClearance", 1, scope, "|CLEARANCE=1mm"));
        let is_known = read.said(Severity::Error, "unknown-rule").is_empty();
        is_known.then(|| read.drawn(Copper(2))[0].bounds().width() == 3_000 * UM)
    };
    for scope in [
        "InNet('vcc')",
        "InNetClass('Power') And Not IsVia",
        "IsVia Or InPadClass('Pins')",
        "(HasFootprint('Ch*') && InComponent('J1'))",
        "IsThruPin and (HoleSize >= 1) and (AsMils(HoleSize) < 40)",
        "OnLayer('Internal Plane 1')",
        "IsPad Or Mystery",
        "IsVia and IsVia or IsPad",
    ] {
        assert_eq!(holds(scope), Some(true), "{scope}");
    }
    for scope in ["InNet('GND')", "IsVia And Mystery", "PadIsPlated = 'False'", "IsPad or IsPad && IsVia", "OnTop"] {
        assert_eq!(holds(scope), Some(false), "{scope}");
    }
    for scope in ["Mystery", "IsPad And (", "HoleSize + 1 > 3", &"(".repeat(10_000)] {
        assert_eq!(holds(scope), None, "{scope:.20}");
    }
}
