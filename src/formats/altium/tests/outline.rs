use std::f64::consts::PI;

use super::writer::{BOTTOM, PcbDoc, Record, TOP, corners, lead, place, rectangle, track};
use super::{Read, assert_area, edges, mm, read, read_with, try_files, two_layers};
use crate::board::Function::Copper;
use crate::diagnostics::Severity;
use crate::geometry::{Figure, UM};

const KEEP_OUT: u8 = 56;

fn shaped(stack: &[u8], outline: &[(f64, f64)]) -> PcbDoc {
    PcbDoc::new(stack, &corners(outline))
}

fn profile(read: &Read) -> Vec<Figure> {
    read.board.profile.iter().cloned().map(Figure::Fill).collect()
}

#[test]
fn an_arc_of_the_shape_may_be_run_either_way_and_regions_are_cut_out() {
    // The arc is a bite out of the right side, and the outline reaches its end before its start.
    let bite = format!("|KIND2=1|CX2={}|CY2={}|R2=5mm|SA2= 9.0E+0001|EA2=270", place(40.0), place(15.0));
    let points = [(0.0, 0.0), (40.0, 0.0), (40.0, 10.0), (40.0, 20.0), (40.0, 30.0), (0.0, 30.0)];
    let board = PcbDoc::new(&[TOP, BOTTOM], &(bite + &corners(&points)));
    let window = rectangle(5.0, 5.0, 7.0, 10.0);
    let read = read(&board.outlined("Regions6", Record::on(74, 18), "|KIND=0|ISBOARDCUTOUT=TRUE", &[&window]));
    assert_area(&profile(&read), 1200.0 - 12.5 * PI - 10.0);
}

#[test]
fn a_shape_that_was_never_set_gives_way_to_the_drawn_outline() {
    let board = shaped(&[TOP, BOTTOM], &rectangle(0.0, 0.0, 152.4, 101.6)).pad("1", lead((15.0, 15.0)));
    let read = read(&board.lines(KEEP_OUT, &rectangle(10.0, 10.0, 30.0, 20.0)));
    assert_area(&profile(&read), 200.0);
    assert!(read.said(Severity::Warning, "profile").contains("taken from Keep-Out Layer"));
}

#[test]
fn a_drawn_outline_that_says_more_than_the_shape_is_named_and_can_be_chosen() {
    let said = |board: &PcbDoc| read(board).said(Severity::Warning, "profile");
    let same = two_layers().lines(KEEP_OUT, &rectangle(0.0, 0.0, 40.0, 30.0));
    assert_eq!(said(&same), "");
    assert_eq!(said(&two_layers().lines(KEEP_OUT, &rectangle(0.5, 0.5, 39.5, 29.5))), "");
    let chamfered = [(0.0, 0.0), (40.0, 0.0), (40.0, 27.0), (37.0, 30.0), (0.0, 30.0)];
    assert!(said(&two_layers().lines(KEEP_OUT, &chamfered)).contains("another outline"));
    let slotted = same.lines(KEEP_OUT, &rectangle(5.0, 5.0, 15.0, 7.0));
    assert!(said(&slotted).contains("1 loop where the board has no cut-out"));
    assert_area(&profile(&read(&slotted)), 1200.0);
    assert_area(&profile(&read_with(&slotted, "outline = 'Keep-Out Layer'")), 1180.0);
    assert!(try_files(&[("b.PcbDoc", &slotted.bytes())], "outline = 'Edge'").is_err());
}

/// Two columns of a board of 10 by 5 mm whose corner is at (1, 1). The stored box begins at `corner`.
fn panel(child_stack: &[u8], corner: f64, more: &str) -> crate::diagnostics::Result<Read> {
    let stored = [("X1", corner), ("Y1", corner), ("X2", corner + 22.0), ("Y2", corner + 5.0), ("X", 6.0), ("Y", 6.0)];
    let stored: String = stored.iter().map(|(key, at)| format!("|{key}={}", place(*at))).collect();
    let array = format!("{more}|DOCUMENTPATH=C:\\Work\\Unit.PcbDoc|COLCOUNT=2|ROWCOUNT=1|COLSPACING=12mm{stored}");
    let panel = PcbDoc::new(&[TOP, 39, BOTTOM], "").with("EmbeddedBoards6", &array);
    let unit = shaped(child_stack, &rectangle(1.0, 1.0, 11.0, 6.0));
    try_files(&[("panel.PcbDoc", &panel.bytes()), ("unit.PcbDoc", &unit.bytes())], "")
}

#[test]
fn an_array_is_laid_out_in_its_stored_box_and_turned_about_its_location() {
    let boxes = |read: &Read| -> Vec<[f64; 4]> {
        read.board.repeats.iter().map(|copy| edges(copy.at.around(read.design.boards[copy.board].bounds()))).collect()
    };
    let plain = panel(&[TOP, 39, BOTTOM], 6.0, "").unwrap();
    assert_eq!(boxes(&plain), [[6.0, 6.0, 16.0, 11.0], [18.0, 6.0, 28.0, 11.0]]);
    assert_area(&plain.drawn(Copper(2)), 100.0);
    assert_eq!(plain.said(Severity::Warning, "panel"), "");
    assert_eq!(boxes(&panel(&[TOP, 39, BOTTOM], 7.0, "").unwrap())[0], [7.0, 7.0, 17.0, 12.0]);
    assert_eq!(boxes(&panel(&[TOP, 39, BOTTOM], 6.0, "|ROTATION=90").unwrap())[1], [1.0, 18.0, 6.0, 28.0]);
    let flipped = panel(&[TOP, 39, BOTTOM], 6.0, "|MIRROR=TRUE").unwrap();
    assert_eq!(flipped.board.repeats[0].at.apply(mm(1.0, 1.0)), mm(28.0, 6.0));
    assert!(panel(&[TOP, 39, BOTTOM], 9.0, "").unwrap().said(Severity::Warning, "panel").contains("not of the size"));
}

#[test]
fn a_panel_needs_its_boards_with_its_own_stack_and_within_the_limits() {
    let refusal = |stack: &[u8], more| panel(stack, 6.0, more).err().unwrap().to_string();
    assert!(refusal(&[TOP, BOTTOM], "").contains("the panel has 3 copper layers, and its board unit has 2"));
    assert!(refusal(&[TOP, BOTTOM], "|DOCUMENTPATH=gone.PcbDoc").contains("gone.PcbDoc, which is not there"));
    assert!(refusal(&[TOP, BOTTOM], "|DOCUMENTPATH=panel.PcbDoc").contains("embeds itself"));
    assert!(refusal(&[TOP, 39, BOTTOM], "|ROWCOUNT=99999").contains("more than 10000 boards"));
}

#[test]
fn a_panel_must_hold_its_boards_and_should_part_them() {
    let unit = shaped(&[TOP, BOTTOM], &rectangle(0.0, 0.0, 10.0, 5.0)).bytes();
    let said = |left: f64, severity, settings| {
        let array = format!("|DOCUMENTPATH=unit.PcbDoc|COLCOUNT=2|COLSPACING=10mm|X={}|Y={}", place(left), place(5.0));
        let panel = two_layers().with("EmbeddedBoards6", &array).track(track(57, (30.0, 0.0), (30.0, 30.0), 0.2));
        let read = try_files(&[("panel.PcbDoc", &panel.bytes()), ("unit.PcbDoc", &unit)], settings).unwrap();
        read.said(severity, "panel-outline")
    };
    assert_eq!(said(20.0, Severity::Error, ""), "");
    assert!(said(20.5, Severity::Error, "").contains("cuts into 1 board;"));
    assert!(said(20.0, Severity::Warning, "").contains("[input.layers]"));
    assert_eq!(said(20.0, Severity::Warning, "layers = { 'Mechanical 1' = 'v-cut' }"), "");
}

#[test]
fn the_stack_of_a_new_board_states_no_thickness() {
    let with_core = |core: &str| {
        read(&PcbDoc::new(
            &[TOP, BOTTOM],
            &format!("|LAYER1COPTHICK=1.4mil|LAYER32COPTHICK=1.4mil|LAYER1DIELHEIGHT={core}"),
        ))
    };
    let (new, thin) = (with_core("12.6mil"), with_core("0.3mm"));
    assert_eq!(new.board.stackup.thickness, None);
    assert!(new.said(Severity::Note, "default-rules").contains("those of a new board"));
    assert_eq!(thin.board.stackup.thickness.map(|own| own / UM), Some(371));
}
