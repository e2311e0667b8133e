use std::f64::consts::PI;

use super::*;

const FONT: &str = "(effects (font (size 2.1 2.1) (thickness 0.2)))";

fn text(content: &str) -> String {
    format!(r#"(gr_text "{content}" (at 0 0) (layer F.SilkS) {FONT})"#)
}

fn edges(corners: &[(f64, f64)]) -> String {
    let line = |ends: &[(f64, f64)]| {
        let [(x, y), (u, v)] = [ends[0], ends[1]];
        format!("(gr_line (start {x} {y}) (end {u} {v}) (width 0.1) (layer Edge.Cuts))")
    };
    corners.windows(2).map(line).collect()
}

#[test]
fn y_is_flipped_once_and_arcs_with_it() {
    let old = read(KICAD_5, "(gr_arc (start 0 10) (end 5 10) (angle 90) (width 0.2) (layer F.Cu))");
    let new = read(KICAD_9, "(arc (start 5 10) (mid 3 14) (end 0 15) (width 0.2) (layer F.Cu))");
    assert!(new.covers("F.Cu", 4.0, 13.0) && !new.covers("F.Cu", 4.0, 7.0));
    assert_eq!(old.figures("F.Cu"), new.figures("F.Cu"));
}

#[test]
fn a_bezier_curve_passes_through_its_middle() {
    let read = read(KICAD_9, "(gr_curve (pts (xy 0 0) (xy 0 8) (xy 8 8) (xy 8 0)) (width 0.004) (layer F.Cu))");
    assert!(read.covers("F.Cu", 4.0, 6.0) && read.covers("F.Cu", 1.25, 4.5));
}

#[test]
fn a_dashed_line_has_dashes_of_twelve_widths_and_gaps_of_three() {
    let read = read(KICAD_9, "(gr_line (start 0 0) (end 9 0) (stroke (width 0.1) (type dash)) (layer F.SilkS))");
    assert_eq!([1.14, 1.16, 1.44, 1.46].map(|x| read.covers("F.SilkS", x, 0.0)), [true, false, false, true]);
}

#[test]
fn a_hatched_shape_is_lined_and_not_filled() {
    let read = read(KICAD_10, "(gr_rect (start 0 0) (end 9 9) (stroke (width 0.1)) (fill hatch) (layer F.SilkS))");
    assert!(read.covers("F.SilkS", 4.5, 4.5) && !read.covers("F.SilkS", 4.5, 5.0));
}

#[test]
fn a_track_may_open_the_mask_above_it() {
    let track = "(segment (start 0 0) (end 4 0) (width 1) (layers F.Cu F.Mask) (solder_mask_margin 0.1))";
    assert_eq!(["F.Cu", "F.Mask"].map(|layer| read(KICAD_9, track).size(layer)), [(5.0, 1.0), (5.2, 1.2)]);
}

#[test]
fn an_outline_keeps_its_arcs_and_cut_outs() {
    let rounded = "(gr_rect (start 0 0) (end 20 10) (radius 2) (width 0.1) (fill no) (layer Edge.Cuts))";
    let hole = footprint("(fp_circle (center 5 5) (end 6 5) (width 0.1) (fill no) (layer Edge.Cuts))");
    let profile = try_read(KICAD_10, &format!("{rounded} {hole} {hole}")).unwrap().board.profile;
    assert_eq!((profile.len(), profile[0].holes().len(), profile[0].outer().edges().count()), (1, 1, 8));
    assert!((profile[0].area() / 1e12 - (200.0 - 16.0 + 4.0 * PI - PI)).abs() < 1e-6);
}

#[test]
fn a_small_gap_in_the_outline_is_bridged_with_a_warning() {
    let read = try_read(KICAD_9, &edges(&[(0.0, 0.0), (9.0, 0.0), (9.0, 9.0), (0.0, 9.0), (0.0, 0.05)])).unwrap();
    assert_eq!(read.board.profile[0].area(), 81e12);
    assert!(read.warned("outline-gap", "0.050 mm"));
}

#[test]
fn a_line_that_overlaps_the_outline_does_not_break_it() {
    let square = edges(&[(0.0, 0.0), (9.0, 0.0), (9.0, 9.0), (0.0, 9.0), (0.0, 0.0)]);
    let read = try_read(KICAD_9, &(edges(&[(4.0, 0.0), (9.0, 0.0)]) + &square)).unwrap();
    assert_eq!((read.board.profile[0].area(), read.warnings.list().len()), (81e12, 0));
}

#[test]
fn the_cut_out_of_an_open_outline_does_not_pass_for_the_board() {
    let open = edges(&[(0.0, 0.0), (9.0, 0.0), (9.0, 9.0), (0.0, 9.0), (0.0, 3.0)]);
    let cut_out = "(gr_circle (center 5 5) (end 6 5) (width 0.1) (layer Edge.Cuts))";
    let read = try_read(KICAD_9, &format!("{open} {cut_out}")).unwrap();
    assert!(read.board.profile.is_empty() && read.warned("profile", "the outline is open"));
}

#[test]
fn a_capital_is_as_high_as_the_font_size() {
    assert_eq!(read(KICAD_9, &text("H")).size("F.SilkS").1, 2.3);
}

#[test]
fn variables_are_expanded_and_unknown_ones_reported() {
    let header = r#"(title_block (rev "${STAGE}2")) (property "STAGE" "B") (property "LOOP" "${LOOP}\n${LOOP}")"#;
    let drawn = |content| read(KICAD_9, &format!("{header} {}", text(content)));
    assert_eq!(drawn("v${REVISION}").figures("F.SilkS"), drawn("vB2").figures("F.SilkS"));
    assert!(drawn("${NOPE}").warned("text-variable", "${NOPE}") && drawn("${LOOP}").warned("text-variable", "${LOOP}"));
}

#[test]
fn a_text_may_show_another_footprints_field() {
    let part = footprint(r#"(uuid "a-1") (property "Reference" "R1") (property "Value" "4k7")"#);
    let drawn = |content| read(KICAD_9, &format!("{} {part}", text(content))).figures("F.SilkS");
    assert_eq!(drawn("${a-1:REFERENCE} ${R1:VALUE}"), drawn("R1 4k7"));
}

#[test]
fn a_glyph_is_drawn_or_reported() {
    assert!(read(KICAD_9, &text("10 kΩ")).warnings.list().is_empty());
    assert!(read(KICAD_9, &text("電")).warned("missing-glyph", "電"));
}

#[test]
fn knocked_out_letters_are_gaps_in_a_patch() {
    let read = read(KICAD_9, &text("I").replace("F.SilkS", "F.SilkS knockout"));
    assert!(!read.covers("F.SilkS", 0.0, 0.0) && read.covers("F.SilkS", 0.2, 0.0));
}

#[test]
fn cached_outlines_are_drawn_unless_the_text_has_changed() {
    let cached = |content: &str| {
        let cache = r#"(render_cache "A" 0 (polygon (pts (xy 5 5) (xy 8 5) (xy 8 9) (xy 5 9))))"#;
        read(
            KICAD_9,
            &format!(r#"(gr_text "{content}" (at 0 0) (layer F.SilkS) (effects (font (face "Sans"))) {cache})"#),
        )
    };
    assert_eq!(cached("A").size("F.SilkS"), (3.0, 4.0));
    assert!(!cached("B").covers("F.SilkS", 6.0, 6.0) && cached("B").warned("font", "Sans"));
}

#[test]
fn a_text_box_breaks_its_lines_to_fit() {
    let item = format!(r#"(gr_text_box "HH HH HH" (start 0 0) (end 9 20) (layer F.SilkS) {FONT} (border no))"#);
    let (width, height) = read(KICAD_9, &item).size("F.SilkS");
    assert!(width < 9.0 && height > 3.0 * 2.1, "{width} by {height}");
}

#[test]
fn footprint_text_is_hidden_or_kept_upright_as_asked() {
    let label = |rest: &str| {
        read(KICAD_5, &footprint(&format!("(fp_text reference R1 {rest} (layer F.SilkS) {FONT})"))).figures("F.SilkS")
    };
    assert_eq!(label("(at 0 0 180)"), label("(at 0 0)"));
    assert_ne!(label("(at 0 0 180 unlocked)"), label("(at 0 0)"));
    assert!(label("(at 0 0) hide").is_empty());
}

#[test]
fn no_damage_to_a_board_makes_the_reader_panic() {
    let whole = include_str!("../../../../examples/regulator.kicad_pcb");
    let items = &whole[whole.find("\t(setup").unwrap()..whole.rfind(')').unwrap()];
    let words: Vec<&str> = items.split(' ').collect();
    let damage = ["", "-0", "2000", "-2000", "1e300", "nan", "\"", "(", ")", "()", "0.000001", "é"];
    let readable = (0..words.len()).step_by(7).zip(damage.iter().cycle()).filter(|&(index, word)| {
        let closers = ")".repeat(words[index].matches(')').count());
        let damaged = [&words[..index].join(" "), *word, &closers, &words[index + 1..].join(" ")].join(" ");
        try_read(KICAD_9, &damaged).is_ok()
    });
    assert!(readable.count() > 10);
}
