//! The nets of `eda/data`, each with the features of its pins, vias, tracks and planes.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::Range;

use super::matrix::Matrix;
use super::parts::Parts;
use crate::board::{Board, HoleId, HoleKind, NetId, PadId, PadRole, Side};
use crate::formats::odb::{NO_NET, SIGNATURE};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Whose {
    Pad(PadId),
    /// A plated hole without a land.
    Hole(NetId, HoleId),
    Tracks(NetId),
    /// By the row of its layer and the number of its feature.
    Plane(NetId, usize, usize),
}

/// The `FID` lines of each subnet.
#[derive(Default)]
pub struct Links(BTreeMap<Whose, String>);

impl Links {
    /// `kind` is `C` for copper, `H` for a hole, and `L` for the rest. `row` is the layer's place in the matrix.
    pub fn add(&mut self, whose: Whose, kind: char, row: usize, features: Range<usize>) {
        let lines = self.0.entry(whose).or_default();
        for feature in features {
            let _ = writeln!(lines, "FID {kind} {row} {feature}");
        }
    }
}

/// The format's number of a net. 0 collects whatever has none.
pub fn net_number(net: Option<NetId>) -> usize {
    net.map_or(0, |net| net.index() + 1)
}

/// The text of `eda/data`. Tells each toeprint the number of its subnet.
pub fn text(board: &Board, matrix: &Matrix, names: &[String], mut links: Links, parts: &mut Parts) -> String {
    let mut nets: Vec<Vec<String>> = vec![Vec::new(); names.len() + 1];
    for side in Side::BOTH {
        for (component, placed) in parts.placed[side as usize].iter_mut().enumerate() {
            for (number, toeprint) in placed.toeprints.iter_mut().enumerate() {
                let subnets = &mut nets[net_number(toeprint.net)];
                let features = toeprint.pad.and_then(|pad| links.0.remove(&Whose::Pad(pad))).unwrap_or_default();
                toeprint.subnet = subnets.len();
                subnets.push(format!(
                    "SNT TOP {} {component} {number}\n{features}",
                    if side == Side::Top { 'T' } else { 'B' }
                ));
            }
        }
    }
    for (whose, features) in links.0 {
        let (net, kind) = match whose {
            Whose::Pad(pad) if board.pads[pad].role == PadRole::Via => (board.pads[pad].net, "VIA"),
            // An opening without copper goes with the pad under it.
            Whose::Pad(_) if !features.contains(['C', 'H']) => continue,
            Whose::Pad(pad) => (board.pads[pad].net, "TRC"),
            Whose::Hole(net, hole) => (Some(net), if board.holes[hole].kind == HoleKind::Via { "VIA" } else { "TRC" }),
            Whose::Tracks(net) => (Some(net), "TRC"),
            Whose::Plane(net, ..) => (Some(net), "PLN S C 0"),
        };
        nets[net_number(net)].push(format!("SNT {kind}\n{features}"));
    }
    let layers: Vec<&str> = matrix.rows.iter().map(|row| row.name.as_str()).collect();
    let mut text = format!("HDR {SIGNATURE}{}\nUNITS=MM\nLYR {}\n", env!("CARGO_PKG_VERSION"), layers.join(" "));
    for (name, subnets) in [NO_NET].into_iter().chain(names.iter().map(String::as_str)).zip(nets) {
        let _ = write!(text, "NET {name}\n{}", subnets.concat());
    }
    text + &parts.packages
}
