//! The layers Dimension and Milling.

use super::*;
use crate::board::{Demand, Function, Process};

const LONG_PAD: &str = "<pad name='1' x='0' y='0' drill='0.6' diameter='1.2' shape='long'/>";

fn wire(layer: u8, width: f64, [x1, y1, x2, y2]: [f64; 4]) -> String {
    format!("<wire x1='{x1}' y1='{y1}' x2='{x2}' y2='{y2}' width='{width}' layer='{layer}'/>")
}

fn frame(layer: u8, [left, bottom, right, top]: [f64; 4]) -> String {
    let sides = [
        [left, bottom, right, bottom],
        [right, bottom, right, top],
        [right, top, left, top],
        [left, top, left, bottom],
    ];
    sides.map(|side| wire(layer, 0.0, side)).concat()
}

impl Read {
    fn cutouts(&self) -> Vec<(f64, f64)> {
        let holes = self.board.profile.iter().flat_map(|region| region.holes());
        holes.map(|hole| (mm(hole.bounds().width()), mm(hole.bounds().height()))).collect()
    }

    fn has_plot(&self, wanted: Process) -> bool {
        self.board
            .layers
            .values()
            .any(|layer| matches!(layer.function, Function::Process { process, .. } if process == wanted))
    }
}

#[test]
fn a_package_may_hold_the_outline() {
    let read = File { outline: "", package: &frame(20, [0.0, 0.0, 30.0, 20.0]), ..BARE }.read();
    assert_eq!(read.board.bounds(), Bounds::around([at(0.0, 0.0), at(30.0, 20.0)]));
}

#[test]
fn a_wide_wire_or_a_loop_in_a_pad_is_a_plated_slot() {
    for slot in
        [wire(46, 0.6, [-0.5, 0.0, 0.5, 0.0]), frame(46, [-0.8, -0.3, 0.8, 0.3]), frame(20, [-0.8, -0.3, 0.8, 0.3])]
    {
        let read = File { package: &format!("{LONG_PAD}{slot}"), ..BARE }.read();
        assert_eq!(read.cutouts(), [(1.6, 0.6)]);
        assert!(read.has_plot(Process::PlatedRout) && read.board.demands.contains(&Demand::PlatedSlots));
        assert!(read.board.holes.values().all(|hole| !hole.treatment.castellated));
    }
}

#[test]
fn the_wall_of_a_plated_slot_is_copper_on_inner_layers_too() {
    let package = &format!("{LONG_PAD}{}", wire(46, 0.6, [-0.5, 0.0, 0.5, 0.0]));
    let read = File { package, rules: "layerSetup=(1+2*15+16);rlMinPadInner=0.2mm", ..BARE }.read();
    assert_eq!(read.size("Route2"), (1.6, 1.0));
}

#[test]
fn a_slot_through_a_plated_hole_is_plated_however_small_the_land() {
    let package = &format!("<pad name='1' x='0' y='0' drill='0.6'/>{}", wire(46, 0.6, [-2.0, 0.0, 2.0, 0.0]));
    assert!(File { package, ..BARE }.read().has_plot(Process::PlatedRout));
}

#[test]
fn labels_reach_the_fab_and_a_pocket_is_not_cut_through() {
    for (label, cutouts) in [("PLATED", 1), ("Pocket, 0.5 mm", 0)] {
        let plain =
            &(frame(46, [20.0, 20.0, 23.0, 22.0]) + &format!("<text x='20' y='23' size='1' layer='46'>{label}</text>"));
        let read = File { plain, ..BARE }.read();
        assert!(read.cutouts().len() == cutouts && read.has_plot(Process::Rout) && read.says("milling", label));
    }
}

#[test]
fn the_outline_may_be_on_the_milling_layer_with_its_holes_on_the_other() {
    let hole = "<polygon width='0' layer='20' pour='cutout'><vertex x='5' y='5'/><vertex x='8' y='5'/><vertex x='5' y='7'/></polygon>";
    let read = File { outline: &frame(46, [-9.0, -9.0, 9.0, 9.0]), plain: hole, package: LONG_PAD, ..BARE }.read();
    assert_eq!((read.board.bounds().max, read.cutouts()), (at(9.0, 9.0), vec![(3.0, 2.0)]));
}

#[test]
fn elsewhere_it_is_a_bare_cutout() {
    let read =
        File { plain: &(wire(46, 1.0, [5.0, 5.0, 9.0, 5.0]) + &frame(46, [20.0, 20.0, 23.0, 22.0])), ..BARE }.read();
    assert!(read.cutouts().len() == 2 && read.cutouts().contains(&(5.0, 1.0)) && read.cutouts().contains(&(3.0, 2.0)));
    assert!(!read.has_plot(Process::PlatedRout) && !read.has_plot(Process::Rout));
}

#[test]
fn a_loop_around_pads_or_the_board_cuts_nothing_out() {
    for plain in [frame(46, [-5.0, -5.0, 5.0, 5.0]), frame(46, [-49.9, -49.9, 49.9, 49.9])] {
        let read = File { plain: &plain, package: LONG_PAD, ..BARE }.read();
        assert!(read.cutouts().is_empty() && read.has_plot(Process::Rout) && read.says("milling", "neither"));
    }
}

#[test]
fn a_labelled_line_across_the_board_is_a_score() {
    let plain = &(wire(46, 0.5, [10.0, -52.0, 10.0, 52.0]) + "<text x='10' y='53' size='2' layer='46'>V-Score</text>");
    let read = File { plain, ..BARE }.read();
    assert!(read.board.profile.len() == 1 && read.has_plot(Process::VCut) && !read.has_plot(Process::Rout));
}

#[test]
fn glue_and_values_are_not_plotted_and_a_note_says_so() {
    let read =
        File { plain: &(wire(35, 1.0, [0.0, 0.0, 1.0, 0.0]) + &wire(27, 1.0, [0.0, 0.0, 1.0, 0.0])), ..BARE }.read();
    assert!(!read.has_plot(Process::Glue) && read.says("not-plotted", "27 tValues, 35 tGlue"));
}

#[test]
fn a_score_may_be_drawn_in_pieces_between_routed_gaps_of_2_mm() {
    let pieces = wire(48, 0.1, [10.0, -52.0, 10.0, 0.0]) + &wire(48, 0.1, [10.0, 2.000_002, 10.0, 52.0]);
    let plain = &(pieces + "<text x='10' y='53' size='2' layer='48'>V-CUT</text>");
    assert!(File { plain, ..BARE }.read().has_plot(Process::VCut));
}
