//! Which way a footprint faces, by its pads, and which way an assembler's part faces at zero degrees.
//!
//! A heading is the direction from pin 1 to pin 2, seen from above the part.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use regex_lite::Regex;
use serde::Deserialize;

use crate::board::{GUESSED_PIN, Package};
use crate::geometry::{Angle, Bounds, Nm, Point, Transform, UM};
use crate::text::Pattern;

/// Lands this near one line stand in one row.
pub(super) const SAME_ROW: Nm = 50 * UM;
const QUARTER_TURNS: [f64; 4] = [0.0, 90.0, 180.0, 270.0];

/// Where pin 1 lies: in a corner, from which the pins count counter-clockwise, or at one end of a single row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum PinOne {
    UpperLeft,
    LowerLeft,
    LowerRight,
    UpperRight,
    Left,
    Bottom,
    Right,
    Top,
}

impl PinOne {
    fn heading(self) -> Angle {
        match self {
            Self::LowerLeft | Self::Left => Angle::ZERO,
            Self::LowerRight | Self::Bottom => Angle::QUARTER,
            Self::UpperRight | Self::Right => Angle::HALF,
            Self::UpperLeft | Self::Top => -Angle::QUARTER,
        }
    }

    /// That corner, or the middle of that edge.
    pub fn on(self, bounds: Bounds) -> Point {
        let (Bounds { min, max }, middle) = (bounds, bounds.center());
        match self {
            Self::UpperLeft => Point::new(min.x, max.y),
            Self::LowerLeft => min,
            Self::LowerRight => Point::new(max.x, min.y),
            Self::UpperRight => max,
            Self::Left => Point::new(min.x, middle.y),
            Self::Bottom => Point::new(middle.x, min.y),
            Self::Right => Point::new(max.x, middle.y),
            Self::Top => Point::new(middle.x, max.y),
        }
    }

    fn is_corner(self) -> bool {
        matches!(self, Self::UpperLeft | Self::LowerLeft | Self::LowerRight | Self::UpperRight)
    }

    /// Turns a part that lies so onto the footprint. `None` if the pads have another pattern.
    pub fn turn_onto(self, package: &Package) -> Option<Angle> {
        let heading = if self.is_corner() {
            heading_by_lone_lead(package).or_else(|| heading_from_corner(package))
        } else {
            heading_of_row(package)
        };
        Some(heading? - self.heading())
    }

    /// Turns a part that lies so onto its footprint in KiCad's library, which follows level A of IPC-7351.
    pub fn turn_onto_kicads(self) -> Angle {
        let kicads = if self.is_corner() { Self::UpperLeft } else { Self::Left };
        kicads.heading() - self.heading()
    }
}

/// Packages that an assembler holds the same way round.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Family {
    pub name: String,
    /// At zero degrees.
    pub pin_one: PinOne,
    /// Where Fabrication Toolkit's table has it, if that is elsewhere.
    pub toolkit_pin_one: Option<PinOne>,
    /// Its names in KiCad's library.
    pub packages: Vec<Pattern>,
    /// Its names in other libraries.
    #[serde(default)]
    pub aliases: Vec<Pattern>,
    /// The parts of this family lie in several ways.
    #[serde(default)]
    pub varies: bool,
}

impl Family {
    /// What Fabrication Toolkit adds to a part's field.
    pub fn toolkit_turn(&self) -> Angle {
        self.toolkit_pin_one.unwrap_or(self.pin_one).turn_onto_kicads()
    }

    pub fn has_kicad_name(&self, package: &Package) -> bool {
        self.packages.iter().any(|pattern| pattern.matches(footprint_name(package)))
    }

    pub fn has(&self, package: &Package) -> bool {
        self.has_kicad_name(package) || self.aliases.iter().any(|pattern| pattern.matches(footprint_name(package)))
    }
}

/// Without its library.
fn footprint_name(package: &Package) -> &str {
    package.name.rsplit(':').next().unwrap_or_default()
}

/// LCSC's names give the body's length or diameter and further sizes: `SOT-23-3_L2.9-W1.3-P1.90-LS2.4-BR`.
pub fn is_from_lcsc(package: &Package) -> bool {
    static SIZES: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"(?i)[-_](L|BD)\d+(\.\d+)?-(W|L|P|D)\d").expect("the pattern is sound"));
    SIZES.is_match(&package.name) || package.library.to_ascii_lowercase().contains("easyeda")
}

/// The corner that one of LCSC's names states.
pub fn lcsc_pin_one(package: &Package) -> Option<PinOne> {
    package.name.split(['-', '_']).find_map(|word| match word {
        "TL" => Some(PinOne::UpperLeft),
        "BL" => Some(PinOne::LowerLeft),
        "BR" => Some(PinOne::LowerRight),
        "TR" => Some(PinOne::UpperRight),
        _ => None,
    })
}

/// A SOT has one lead, or its tab, opposite a row of two or three. It fits one way only, whatever the pads are called.
fn heading_by_lone_lead(package: &Package) -> Option<Angle> {
    let mut leads: BTreeMap<&str, Bounds> = BTreeMap::new();
    for pin in package.pins.iter().filter(|pin| !pin.name.is_empty()) {
        let lands = leads.entry(&pin.name).or_insert(Bounds::EMPTY);
        *lands = lands.union(pin.land.bounds());
    }
    if !(3..=4).contains(&leads.len()) {
        return None;
    }
    QUARTER_TURNS.map(Angle::from_degrees).into_iter().find(|&heading| {
        let upright = Transform::turning(-heading);
        let mut middles: Vec<Point> = leads.values().map(|lands| upright.apply(lands.center())).collect();
        middles.sort_by_key(|middle| std::cmp::Reverse(middle.y));
        let (lone, row) = (middles[0], Bounds::around(middles[1..].iter().copied()));
        let is_between = row.min.x + SAME_ROW < lone.x && lone.x < row.max.x - SAME_ROW;
        row.height() <= SAME_ROW && lone.y > row.max.y + SAME_ROW && is_between
    })
}

fn heading_from_corner(package: &Package) -> Option<Angle> {
    let pins = numbered_pins(package)?;
    let heading = nearest_axis(pins[1] - pins[0])?;
    let first = Transform::turning(-heading).apply(pins[0] - package.land_bounds().center());
    // Along a row that runs to the right, counting counter-clockwise begins at the lower left.
    if first.x < -SAME_ROW && first.y < -SAME_ROW { Some(heading) } else { None }
}

fn heading_of_row(package: &Package) -> Option<Angle> {
    let pins = numbered_pins(package)?;
    let heading = nearest_axis(pins[1] - pins[0])?;
    let row = Bounds::around(pins.iter().map(|&pin| Transform::turning(-heading).apply(pin)));
    if row.height() <= SAME_ROW { Some(heading) } else { None }
}

/// The middles of pin 1 and of at least one more, in their order. Of a pin's lands, the one nearest to pin 1 counts.
fn numbered_pins(package: &Package) -> Option<Vec<Point>> {
    let lands = package.pins.iter().filter_map(|pin| Some((pin_number(&pin.name)?, pin.land.bounds().center())));
    let (_, first) = lands.clone().find(|&(number, _)| number == 1)?;
    let mut lands: Vec<(u32, Point)> = lands.filter(|&(number, _)| number > 0).collect();
    lands.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.distance(first).total_cmp(&b.1.distance(first))));
    lands.dedup_by_key(|land| land.0);
    if lands.len() < 2 {
        return None;
    }
    Some(lands.into_iter().map(|(_, middle)| middle).collect())
}

/// A capacitor's plus is its pin 1. Eagle's own name for a pad is `P$1`.
fn pin_number(name: &str) -> Option<u32> {
    // From a pin 1 that is known, guessed pins count as every family does. A guessed pin 1 is no evidence.
    if let Some(guess) = name.strip_prefix(GUESSED_PIN) {
        return guess.parse().ok().filter(|&number| number > 1);
    }
    match name.to_ascii_uppercase().as_str() {
        "+" | "P" | "POS" | "A" => Some(1),
        "-" | "N" | "NEG" | "C" | "K" => Some(2),
        name => name.trim_start_matches(['P', '$']).parse().ok(),
    }
}

/// `None` for a step that is nearer to a diagonal.
fn nearest_axis(step: Point) -> Option<Angle> {
    QUARTER_TURNS.map(Angle::from_degrees).into_iter().find(|&axis| {
        let along = Transform::turning(-axis).apply(step);
        along.x > along.y.abs() + SAME_ROW
    })
}
