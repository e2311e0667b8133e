use std::io::Write;

use super::writer::{PcbDoc, Record, TOP, block, text, wide};
use super::{assert_area, edges, read, read_project, refusal, two_layers};
use crate::board::Function::{Copper, Legend};
use crate::board::Side::Top;
use crate::diagnostics::Severity;
use crate::geometry::Figure;

const OVERLAY: u8 = 33;
const AT: (f64, f64) = (10.0, 10.0);

fn legend(record: Record, string: &str) -> [f64; 4] {
    read(&two_layers().text(record, string)).drawn_edges(Legend(Top))
}

/// Its cell is 1,000 units high. Its `A` is a square of 500 that begins at x = 100, and advances by 800.
fn square_font() -> Vec<u8> {
    let words = |length: usize, set: &[(usize, &[u16])]| {
        let mut words = vec![0_u16; length];
        set.iter().for_each(|(at, own)| words[*at..at + own.len()].copy_from_slice(own));
        words.into_iter().flat_map(u16::to_be_bytes).collect::<Vec<u8>>()
    };
    let back = 500_u16.wrapping_neg();
    let tables: [(&[u8], Vec<u8>); 8] = [
        (b"OS/2", words(39, &[(37, &[800, 200])])),
        (b"cmap", words(12, &[(0, &[0, 1, 3, 1, 0, 12, 6, 12, 0, 65, 1, 1])])),
        (b"glyf", words(17, &[(0, &[1, 100, 0, 600, 500, 3, 0, 0x0101, 0x0101, 100, 0, 500, 0, 0, 500, 0, back])])),
        (b"head", words(27, &[(0, &[1]), (9, &[2048])])),
        (b"hhea", words(18, &[(0, &[1]), (17, &[2])])),
        (b"hmtx", words(4, &[(2, &[800, 100])])),
        (b"loca", words(3, &[(2, &[17])])),
        (b"maxp", words(3, &[(1, &[0x5000, 2])])),
    ];
    let (mut font, mut offset) = (words(6, &[(0, &[1, 0, 8])]), 12 + 16 * tables.len());
    for (tag, table) in &tables {
        font.extend([tag, &[0; 4][..], &(offset as u32).to_be_bytes(), &(table.len() as u32).to_be_bytes()].concat());
        offset += table.len();
    }
    font.extend(tables.into_iter().flat_map(|(_, table)| table));
    font
}

fn with_font(packed: &[u8]) -> PcbDoc {
    let names = ["Square", "Square", "Regular"].map(|name| block(&wide(name))).concat();
    two_layers().raw("EmbeddedFonts6", &[names, vec![0, 0, 1], block(packed)].concat())
}

fn with_square_font() -> PcbDoc {
    let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::default());
    packer.write_all(&square_font()).unwrap();
    with_font(&packer.finish().unwrap())
}

/// 10 mm high.
fn true_type(layer: u8) -> Record {
    text(layer, AT).lengths(21, &[10.0]).bytes(43, &[1]).bytes(46, &wide("Square"))
}

#[test]
fn default_letters_stand_in_altiums_cells_and_turn_about_the_location() {
    // Each H is 4 mm wide and advances by 6, and an I is 2 wide and advances by 5. The pen adds 0.5 all round.
    assert_eq!(legend(text(OVERLAY, AT), "HIH"), [9.5, 9.5, 25.5, 16.5]);
    assert_eq!(legend(text(OVERLAY, AT).bytes(35, &[1]).angle(27, 90.0), "HH"), [3.5, -0.5, 10.5, 10.5]);
    assert!(read(&two_layers().text(text(TOP, AT), "H")).said(Severity::Note, "font").contains("on Top Layer"));
}

#[test]
fn a_frame_justifies_and_breaks_its_lines() {
    let frame = |place| text(OVERLAY, AT).lengths(124, &[20.0, 30.0]).bytes(132, &[place]).bytes(230, &[1]);
    assert_eq!(legend(frame(3), "H"), [10.5, 10.5, 15.5, 17.5]);
    assert_eq!(legend(frame(7), "H"), [24.5, 32.5, 29.5, 39.5]);
    // Lines are 1.2 times a letter and two pens apart.
    assert_eq!(legend(frame(3), "HHH HHH"), [10.5, 10.5, 27.5, 17.5 + 9.6]);
}

#[test]
fn truetype_letters_come_from_the_embedded_font_and_begin_at_the_location() {
    let read = read(&with_square_font().text(true_type(TOP), "AA"));
    assert_eq!(read.drawn_edges(Copper(1)), [10.0, 10.0, 23.0, 15.0]);
    assert_area(&read.drawn(Copper(1)), 50.0);
    assert_eq!(read.said(Severity::Note, "font") + &read.said(Severity::Warning, "font"), "");
    assert!(refusal(&with_font(b"no zlib").text(true_type(TOP), "A")).contains("EmbeddedFonts6, record 1"));
}

#[test]
fn inverted_letters_are_gaps_in_a_patch() {
    let read = read(&with_square_font().text(true_type(OVERLAY).bytes(110, &[1]).lengths(111, &[1.0]), "A"));
    assert_eq!(read.drawn_edges(Legend(Top)), [9.0, 9.0, 16.0, 16.0]);
    assert_area(&read.drawn(Legend(Top)), 49.0 - 25.0);
}

#[test]
fn a_stand_in_stays_in_the_stored_box_and_is_a_warning_only_beyond_the_legend() {
    let boxed = |layer| read(&two_layers().text(true_type(layer).lengths(124, &[8.0, 6.4]), "WWWW"));
    let [left, bottom, right, top] = boxed(TOP).drawn_edges(Copper(1));
    assert!(left >= 10.0 && bottom >= 10.0 && right <= 18.0 && top <= 16.4, "{left} {bottom} {right} {top}");
    assert!(boxed(TOP).said(Severity::Warning, "font").contains("does not embed square"));
    assert!(boxed(OVERLAY).said(Severity::Note, "font").contains("does not embed square"));
}

#[test]
fn designators_show_if_switched_on_and_special_strings_take_their_values() {
    let labels = |read: &super::Read| -> Vec<String> {
        read.board.layers.values().flat_map(|layer| &layer.labels).map(|label| label.text.clone()).collect()
    };
    let part = |more| two_layers().component("HH", "10k", AT, more);
    assert!(read(&part("")).drawn(Legend(Top)).is_empty());
    assert_eq!(read(&part("|NAMEON=TRUE")).drawn_edges(Legend(Top)), [9.5, 9.5, 20.5, 16.5]);
    let strings = [".Designator", "'.Comment' on '.Layer_Name'", ".rev", ".5mm"];
    let board = strings.into_iter().fold(part(""), |board, string| board.text(text(57, AT).component(0), string));
    let board = board.raw("WideStrings6", &[vec![7, 0, 0, 0], block(&wide("10 kΩ"))].concat());
    let board = board.text(text(57, AT).bytes(115, &[7, 0, 0, 0]), "10 k?");
    let read = read_project(&board, "[Parameter1]\nName=Rev\nValue=B\n");
    assert_eq!(labels(&read), ["HH", "10k on Mechanical 1", "B", ".5mm", "10 kΩ"]);
}

#[test]
fn a_plotted_parameter_is_an_error_without_the_project() {
    let board = two_layers().text(text(OVERLAY, AT), ".Revision");
    assert!(read(&board).said(Severity::Error, "text-variable").contains(".Revision"));
    assert!(read_project(&board, "").said(Severity::Warning, "text-variable").contains("plotted as written"));
}

#[test]
fn a_barcode_fills_its_box_within_the_margins() {
    let code = text(OVERLAY, AT).bytes(43, &[2]).lengths(137, &[20.0, 5.0, 1.0, 0.5]).bytes(157, &[1, 1]);
    let bars = read(&two_layers().text(code, "A")).drawn(Legend(Top));
    assert_eq!(edges(bars.iter().map(Figure::bounds).collect()), [11.0, 10.5, 29.0, 14.5]);
    // Code 128 has three bars each for the start, the letter and the check, and four for the stop.
    assert_eq!(bars.len(), 13);
}

#[test]
fn altiums_own_strings_are_left_blank() {
    let read = read(&two_layers().text(text(OVERLAY, AT), ".Application_BuildNumber"));
    assert!(read.drawn(Legend(Top)).is_empty());
    assert_eq!(read.said(Severity::Error, "text-variable"), "");
    assert!(read.said(Severity::Warning, "text-variable").contains("left blank"));
}
