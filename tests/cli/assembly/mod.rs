//! The assembly folder, from small KiCad boards whose right answers are arithmetic.

pub mod board;
mod bom;
mod checks;
mod drawings;
mod field_names;
mod fitting;
mod kikit;
mod line;
mod lists;
mod machines;
mod rotation;
mod stencil;
mod tables;
mod uploads;
mod variants;

use std::collections::BTreeMap;

use crate::harness::{Run, Sandbox};

type Row = BTreeMap<String, String>;
pub type Xy = (f64, f64);

fn build(sandbox: &Sandbox, settings: &str, flags: &str) -> Run {
    sandbox.write("fabgen.toml", settings);
    sandbox.run(&format!("build b.kicad_pcb -o out --only fab,assembly --no-check --verbose {flags}"))
}

pub fn column(rows: &[Row], name: &str) -> Vec<String> {
    rows.iter().map(|row| row[name].clone()).collect()
}

#[track_caller]
fn row<'a>(rows: &'a [Row], key: &str, name: &str) -> &'a Row {
    rows.iter().find(|row| row[key] == name).unwrap_or_else(|| panic!("no {name} in {rows:?}"))
}

pub fn numbers<const N: usize>(row: &Row, names: [&str; N]) -> [f64; N] {
    names.map(|name| row[name].trim_end_matches("mm").parse().unwrap())
}

pub fn turned((x, y): Xy, degrees: f64) -> Xy {
    let (sin, cos) = degrees.to_radians().sin_cos();
    (x * cos - y * sin, x * sin + y * cos)
}

fn is_near(a: Xy, b: Xy) -> bool {
    (a.0 - b.0).hypot(a.1 - b.1) < 0.012
}

/// One flash of a Gerber file, with its aperture and its object attributes.
#[derive(Clone, Debug)]
pub struct Flash {
    pub at: Xy,
    pub aperture: String,
    pub attributes: Row,
}

pub fn flashes(gerber: &str) -> Vec<Flash> {
    let (mut apertures, mut attributes, mut flashes) = (Row::new(), Row::new(), Vec::new());
    let mut aperture = String::new();
    for line in gerber.lines().map(|line| line.trim_matches(['%', '*'])) {
        if let Some(definition) = line.strip_prefix("AD") {
            let (code, template) = definition.split_at(1 + definition[1..].find(char::is_alphabetic).unwrap());
            apertures.insert(code.to_owned(), template.to_owned());
        } else if let Some((name, value)) = line.strip_prefix("TO.").and_then(|rest| rest.split_once(',')) {
            attributes.insert(name.to_owned(), value.to_owned());
        } else if line == "TD" {
            attributes.clear();
        } else if let Some(template) = apertures.get(line) {
            aperture.clone_from(template);
        } else if let Some((x, y)) = line.strip_suffix("D03").and_then(|xy| xy[1..].split_once('Y')) {
            let at = (x.parse::<f64>().unwrap() / 1e6, y.parse::<f64>().unwrap() / 1e6);
            flashes.push(Flash { at, aperture: aperture.clone(), attributes: attributes.clone() });
        }
    }
    flashes
}

/// The file in a folder that has this `.FileFunction`.
#[track_caller]
fn layer(sandbox: &Sandbox, folder: &str, function: &str) -> String {
    let mut texts = sandbox.files(folder).into_values().map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    texts.find(|text| text.contains(&format!("%TF.FileFunction,{function}"))).unwrap_or_else(|| panic!("no {function}"))
}
