//! `fabgen convert`, IDF, GenCAD and the IPC-2581 writer.

mod convert;
mod gencad;
mod idf;
mod ipc2581;
mod mechanical;

use std::collections::BTreeMap;

use crate::harness::{Sandbox, example};

type Row = BTreeMap<String, String>;

fn with_examples(names: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    names.iter().for_each(|name| sandbox.write(name, example(name)));
    sandbox
}

/// An example with one passage changed.
#[track_caller]
fn changed(name: &str, from: &str, to: &str) -> String {
    let text = example(name);
    assert!(text.contains(from), "{name} has no {from:?}");
    text.replacen(from, to, 1)
}

fn line_of(text: &str, passage: &str) -> usize {
    text[..text.find(passage).unwrap()].matches('\n').count() + 1
}

fn placements(sandbox: &Sandbox, design: &str) -> Vec<Row> {
    sandbox.run(&format!("build {design} -o placed --only assembly")).exits(0);
    sandbox.rows("placed/assembly/placement.csv")
}

/// X, Y and the angle from 0 to 360.
#[track_caller]
fn pose(rows: &[Row], reference: &str) -> [f64; 3] {
    let row = rows.iter().find(|row| row["ref"] == reference).unwrap();
    let [x, y, angle] = ["x_mm", "y_mm", "rotation_deg"].map(|column| row[column].parse::<f64>().unwrap());
    [x, y, angle.rem_euclid(360.0)]
}

/// The same text as other systems and editors save it.
fn other_forms(text: &str) -> [Vec<u8>; 5] {
    let utf16 = [0xFEFF].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let [crlf, cr, tabs] =
        [("\n", "\r\n"), ("\n", "\r"), ("\n", " \t\n\n")].map(|(from, to)| text.replace(from, to).into());
    [crlf, cr, tabs, format!("\u{FEFF}{text}").into(), utf16]
}
