//! Small files that would be costly: hatches, knock-outs, piles and shared texts.

use super::{ipc2581, joined, kicad, refuses, refuses_design, step};
use crate::harness::{Sandbox, operations};

const HATCHES: &str = "takes the hatched zones beyond the limit of 10000000 vertices";
const OVERLAPS: &str = "beyond the limit of 1000000 overlaps";
const LONG_TEXT: &str = "beyond the limit of 16 MiB of long names and fields";
const PANEL: &str = "[panel]\ncolumns = 10\nrows = 10\nseparation = \"v-score\"";
const BARE: &str = "build a.kicad_pcb -o out --only fab --no-check";

/// From the board's corner. Its windows are `gap` wide, and its lines as well.
fn hatched_zone(layers: &str, (width, height): (f64, f64), gap: f64, more: &str) -> String {
    format!(
        "(zone (layers {layers}) (min_thickness 0.002)
         (fill (mode hatch) (hatch_thickness {gap}) (hatch_gap {gap}) {more})
         (polygon (pts (xy 0 0) (xy {width} 0) (xy {width} {height}) (xy 0 {height}))))"
    )
}

fn in_panel(design: String) -> Sandbox {
    let sandbox = Sandbox::with("a.kicad_pcb", design);
    sandbox.write("fabgen.toml", PANEL);
    sandbox
}

/// Of a plot that has only regions, in square millimetres.
fn area(plot: &str) -> f64 {
    let doubled = |side: &[(i64, i64, String)]| {
        let ((x1, y1, _), (x2, y2, code)) = (&side[0], &side[1]);
        if code.starts_with("D01") { x1 * y2 - x2 * y1 } else { 0 }
    };
    operations(plot).windows(2).map(doubled).sum::<i64>().abs() as f64 / 2e12
}

fn top_copper(items: &str) -> String {
    let sandbox = Sandbox::with("a.kicad_pcb", kicad(items));
    sandbox.run(BARE).exits(0);
    sandbox.read("out/fab/a-copper-1.gbr")
}

#[test]
fn hatches_count_for_all_zones_and_layers() {
    // A million windows of seven vertices each.
    let zone = |layers| hatched_zone(layers, (50.0, 50.0), 0.025, "");
    refuses_design(kicad(&zone("F.Cu B.Cu")), HATCHES);
    refuses_design(kicad(&zone("F.Cu").repeat(2)), HATCHES);
}

#[test]
fn a_rounded_window_counts_for_its_corners() {
    // 700,000 windows, which would pass if they were square.
    let zone = hatched_zone("F.Cu", (250.0, 250.0), 0.15, "(hatch_smoothing_level 3) (hatch_smoothing_value 1)");
    refuses_design(kicad(&zone).replace("(end 50 50)", "(end 250 250)"), HATCHES);
}

#[test]
fn a_narrow_zone_under_a_slanted_hatch_gets_only_its_own_windows() {
    // The grid's own box around this zone would hold 8 million.
    let zone = hatched_zone("F.Cu", (400.0, 0.4), 0.05, "(hatch_orientation 45) (hatch_min_hole_area 0)");
    let board = kicad(&zone).replace("(start 0 0) (end 50 50)", "(start -5 -5) (end 405 5)");
    let sandbox = Sandbox::with("a.kicad_pcb", board);
    sandbox.run(BARE).exits(0);
    // Within a rim of 0.05 mm lie windows of 0.052 mm, at a pitch of 0.1 mm.
    let expected = 400.0 * 0.4 - 400.0 * 0.3 * 0.52 * 0.52;
    assert!((area(&sandbox.read("out/fab/a-copper-1.gbr")) / expected - 1.0).abs() < 0.02);
}

#[test]
fn a_small_board_cannot_grow_without_end_in_a_panel() {
    let sandbox = in_panel(kicad(&hatched_zone("F.Cu", (50.0, 50.0), 0.18, "")));
    refuses(&sandbox, "build a.kicad_pcb", "bytes of input");
}

fn knock_out(text: &str, spacing: f64) -> String {
    format!(
        "(gr_text \"{text}\" (at 25 25) (layer F.Cu knockout)
         (effects (font (size 1 1) (thickness 0.1) (line_spacing {spacing}))))"
    )
}

#[test]
fn a_knocked_out_text_that_is_written_over_itself_is_cut_as_if_once() {
    let once = area(&top_copper(&knock_out("B8@", 0.0)));
    let piled = area(&top_copper(&knock_out(&"B8@\\n".repeat(200), 0.0)));
    assert!((piled / once - 1.0).abs() < 0.01, "{piled} and {once}");
}

#[test]
fn knocked_out_text_counts_for_what_it_becomes() {
    let text =
        knock_out(&"@\\n".repeat(30_000), 0.0).replace("(size 1 1) (thickness 0.1)", "(size 200 200) (thickness 50)");
    refuses_design(kicad(&text), "a knocked-out text takes the design beyond the limit of 40000000 vertices");
}

/// Each a little beside the one before.
fn vias(count: usize) -> String {
    joined(count, |n| format!("(via (at 25.{n:05} 25) (size 0.8) (drill 0.4) (layers F.Cu B.Cu))"))
}

#[test]
fn piles_are_refused_before_zones_are_poured_around_them() {
    let zone = "(zone (layer F.Cu) (polygon (pts (xy 0 0) (xy 50 0) (xy 50 50) (xy 0 50))))";
    refuses_design(kicad(&(vias(5_000) + zone)), OVERLAPS);
    refuses_design(kicad(&zone.repeat(300)), "zones on F.Cu lie in a pile");
    let star =
        joined(5_000, |n| format!("(segment (start 25 25) (end 45 {}) (width 0.2) (layer F.Cu))", n as f64 / 1e2));
    refuses_design(kicad(&star), "features on F.Cu lie in a pile at (25.000, 25.000)");
    let part = "(footprint X (layer F.Cu) (at 9 9) (fp_rect (start 0 0) (end 2 2) (width 0.1) (layer F.CrtYd)))";
    let board = kicad(&part.repeat(2_000)).replace("(2 B.Cu signal)", "(2 B.Cu signal) (31 F.CrtYd user)");
    refuses_design(board, "parts lie in a pile");
}

/// The area of a pour of the net `A` around these items.
fn poured_around(items: &str) -> f64 {
    let zone = "(net 1 A) (zone (net 1) (layer F.Cu) (polygon (pts (xy 0 0) (xy 50 0) (xy 50 50) (xy 0 50))))";
    let plot = top_copper(&format!("{zone} {items}"));
    plot.split("G36*").skip(1).filter_map(|rest| rest.split("G37*").next()).map(area).sum()
}

#[test]
fn a_pile_below_the_limit_is_poured_around_as_one_of_its_things_is() {
    let pad = "(footprint X (layer F.Cu) (at 25 25) (pad 1 smd rect (at 0 0) (size 2 2) (layers F.Cu) (net 1 A)))";
    // A nanometre apart, so that they are not joined end to end.
    let track = |n: usize| format!("(segment (start 10.{n:06} 10) (end 40.{n:06} 20) (width 1) (layer F.Cu))");
    for (one, pile) in [(pad.to_owned(), pad.repeat(100)), (track(0), joined(250, track))] {
        let (one, pile) = (poured_around(&one), poured_around(&pile));
        assert!((one - pile).abs() < 0.01 && one < poured_around("") - 1.0, "{one} and {pile}");
    }
}

#[test]
fn a_pile_counts_for_each_copy_in_a_panel() {
    Sandbox::with("a.kicad_pcb", kicad(&vias(200))).run(BARE).exits(0);
    refuses(&in_panel(kicad(&vias(200))), "build a.kicad_pcb", OVERLAPS);
}

#[test]
fn a_long_text_counts_for_each_part_that_shares_it() {
    let long = "x".repeat(90_000);
    let part = "(footprint X (layer F.Cu) (at 9 9) (property Description \"${L}\"))";
    refuses_design(kicad(&format!("(property L {long}) {}", part.repeat(300))), LONG_TEXT);
    let references = joined(20_000, |n| format!(r#"<RefDes name="R{n}"/>"#));
    let bom = format!(
        r#"<Bom><BomItem OEMDesignNumberRef="{long}" category="ELECTRICAL">{references}</BomItem></Bom><Ecad>"#
    );
    refuses_design(ipc2581("", &step("")).replace("<Ecad>", &bom), LONG_TEXT);
}

#[test]
fn a_long_name_counts_for_each_pad_and_each_copy() {
    let part = |pads: usize| {
        let pads =
            joined(pads, |n| format!("(pad {n} smd rect (at {} 0) (size 0.05 1) (layers F.Cu))", n as f64 / 10.0));
        kicad(&format!("(footprint X (layer F.Cu) (at 9 9) (property Reference {}) {pads})", "U".repeat(90_000)))
    };
    refuses_design(part(300), LONG_TEXT);
    refuses(&in_panel(part(3)), "build a.kicad_pcb", LONG_TEXT);
}
