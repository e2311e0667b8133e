use std::io::Read;

use super::board::{Part, sandbox};
use super::build;

/// The drawing commands of each page.
fn pages(pdf: &[u8]) -> Vec<String> {
    let starts = (0..pdf.len()).filter(|&at| pdf[at..].starts_with(b"\nstream\n"));
    let inflate = |start: usize| {
        let mut bytes = Vec::new();
        flate2::read::ZlibDecoder::new(&pdf[start + 8..]).read_to_end(&mut bytes).ok()?;
        Some(String::from_utf8_lossy(&bytes).into_owned())
    };
    starts.filter_map(inflate).collect()
}

/// X of the start of a text.
fn place(page: &str, text: &str) -> f64 {
    let before = &page[..page.find(&format!("({text}) Tj")).unwrap_or_else(|| panic!("no {text}"))];
    before.rsplit_once(" Tm").unwrap().0.rsplit(' ').nth(1).unwrap().parse().unwrap()
}

#[test]
fn each_side_is_drawn_as_seen_from_that_side_with_unfitted_parts_crossed_out() {
    const RED: &str = "0.78431374 0.11764706 0.11764706 RG";
    let part = |name: &str, x: f64, bottom: bool| Part::chip(name, "1k", (x, 20.0)).turned(0.0, bottom);
    let parts = [
        part("R1", 20.0, false),
        part("R2", 60.0, false),
        part("R3", 20.0, true),
        part("R4", 60.0, true).marked("smd dnp"),
    ];
    let sandbox = sandbox(&parts);
    build(&sandbox, "", "").exits(0);
    let pages = pages(&sandbox.files("out/assembly")["b-assembly.pdf"]);
    assert!(place(&pages[0], "R1") < place(&pages[0], "R2") && !pages[0].contains("(R3)"));
    assert!(place(&pages[1], "R3") > place(&pages[1], "R4"));
    assert_eq!([0, 1].map(|page| pages[page].contains(RED)), [false, true]);
    assert!(pages[2].contains("(R1 R2 R3)") && pages[2].contains("(Not fitted)"));
}

#[test]
fn the_fabrication_drawing_states_size_thickness_and_holes() {
    let sandbox = sandbox(&[Part::leaded("J1", "1x3", (20.0, 20.0), &[(0.0, 0.0), (2.54, 0.0), (5.08, 0.0)])]);
    build(&sandbox, "", "").exits(0);
    let page = &pages(&sandbox.files("out/fab")["b-drawing.pdf"])[0];
    for text in ["(60.00)", "(40.00)", "(1.600", "(1.000)", "(plated)", "(3)"] {
        assert!(page.contains(text), "{text}");
    }
}
