//! What a footprint's name and a part's designator say of its pads and its body.

use std::sync::LazyLock;

use regex_lite::Regex;

use crate::geometry::{MM, Nm, Point, round};

/// The letters of designators.
const ONE_PAD_CLASSES: [&str; 8] = ["TP", "FID", "FD", "FM", "MH", "MTG", "MARK", "HOLE"];
const TWO_PAD_CLASSES: [&str; 10] = ["R", "C", "L", "F", "FB", "D", "LED", "CR", "DS", "Z"];
/// Names that hold no count, in capitals and without punctuation. The longer of two that begin alike comes first.
const FIXED_COUNTS: [(&str, usize); 15] = [
    ("SOT223", 4),
    ("SOT143", 4),
    ("SOT323", 3),
    ("SOT523", 3),
    ("SOT353", 5),
    ("SOT553", 5),
    ("SOT363", 6),
    ("SOT563", 6),
    ("SOT25", 5),
    ("SOT26", 6),
    ("SOT23", 3),
    ("TO92", 3),
    ("TO220", 3),
    ("SOD", 2),
    ("DO214", 2),
];
/// The code in inches, and the body's length and width in micrometres.
const CHIPS: [(&str, Nm, Nm); 10] = [
    ("01005", 400, 200),
    ("0201", 600, 300),
    ("0402", 1_000, 500),
    ("0603", 1_600, 800),
    ("0805", 2_000, 1_250),
    ("1206", 3_200, 1_600),
    ("1210", 3_200, 2_500),
    ("1812", 4_500, 3_200),
    ("2010", 5_000, 2_500),
    ("2512", 6_300, 3_200),
];

macro_rules! pattern {
    ($text:literal) => {{
        static PATTERN: LazyLock<Regex> = LazyLock::new(|| Regex::new($text).expect("the pattern is sound"));
        &*PATTERN
    }};
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Count {
    #[default]
    Unknown,
    /// But for an exposed pad.
    Exactly(usize),
    /// A connector may have lugs besides, and a diode may be a double one.
    AtLeast(usize),
}

impl Count {
    pub fn least(self) -> Option<usize> {
        match self {
            Self::Unknown => None,
            Self::Exactly(count) | Self::AtLeast(count) => Some(count),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Footprint {
    pub count: Count,
    /// The fewest pins that a part of its class has.
    pub fewest: usize,
    /// It is an array, or else has no pads but a pair.
    pub is_passive: bool,
    /// Rows, and pins in each.
    pub grid: Option<(usize, usize)>,
    /// Pitches and spans that the name gives.
    pub spacings: Vec<Nm>,
    /// Length and width, in either order.
    pub body: Option<Point>,
}

impl Footprint {
    /// `class` is the letters of the designator, in capitals.
    pub fn named(name: &str, class: &str) -> Self {
        let name: String = name.chars().take(200).collect::<String>().to_ascii_uppercase();
        let length = |text: &str| text.parse().ok().map(|mm: f64| round(mm.min(1e3) * MM as f64));
        let spacings = pattern!(r"[-_][PW](\d+\.\d+)").captures_iter(&name).filter_map(|found| length(&found[1]));
        let sizes = pattern!(r"_(\d+(?:\.\d+)?)X(\d+(?:\.\d+)?)MM|_L(\d+\.\d+)-W(\d+\.\d+)").captures(&name);
        let sizes: Vec<Nm> = sizes
            .iter()
            .flat_map(|found| found.iter().skip(1).flatten())
            .filter_map(|own| length(own.as_str()))
            .collect();
        let is_chip = TWO_PAD_CLASSES.contains(&class) || pattern!(r"^(R|C|L|LED)[-_]?\d{4}($|\D)").is_match(&name);
        let chip = if is_chip { chip(&name) } else { None };
        let body = if let [x, y] = sizes[..] { Some(Point::new(x, y)) } else { chip };
        let (count, grid) = count(&name, class, chip.is_some());
        let fewest = match class {
            "U" | "IC" | "Q" | "POT" | "RN" => 3,
            "X" | "Y" | "XT" | "XTAL" | "S" | "SW" | "K" | "BT" | "BZ" | "JP" => 2,
            _ => 1,
        };
        let is_passive = matches!(class, "R" | "C" | "FB");
        Self { count, fewest, is_passive, grid, spacings: spacings.collect(), body }
    }
}

fn chip(name: &str) -> Option<Point> {
    if pattern!(r"ARRAY|RGB|\dX0\d0\d").is_match(name) {
        return None;
    }
    let mut numbers = name.split(|letter: char| !letter.is_ascii_digit());
    numbers
        .find_map(|number| CHIPS.iter().find(|chip| chip.0 == number))
        .map(|chip| Point::new(chip.1 * 1_000, chip.2 * 1_000))
}

fn count(name: &str, class: &str, is_chip: bool) -> (Count, Option<(usize, usize)>) {
    let number =
        |pattern: &Regex| pattern.captures(name)?.iter().skip(1).flatten().next()?.as_str().parse::<usize>().ok();
    if pattern!(r"FIDUC|MOUNTING.?HOLE($|[^S])|TEST.?P(OINT|AD)|^1.?PIN").is_match(name) {
        return (Count::AtLeast(1), None);
    }
    if let Some(pins) = number(pattern!(r"DI[PL][-_ ]?(\d{1,2})(?:$|[^\d.])")) {
        return (Count::Exactly(pins), Some((2, pins / 2)));
    }
    let counted = [
        // IPC-7351.
        pattern!(r"\dP\d+X[\dX]+-(\d+)[NLM]?(?:$|[-_])|BGA(\d+)[CN]\d"),
        pattern!(r"(?:SOT|SC|TO)-?\d{2,3}-(\d)(?:$|[^\d.])"),
        pattern!(r"(?:QFN|QFP|DFN|SON|SOIC|SOP|SO|SIP|BGA|LGA|PLCC|PGA|CSP)[-_ ]?N?(\d{1,3})(?:$|[^\d.PX])"),
        pattern!(r"[-_](\d{1,2})PIN"),
    ];
    let plain: String = name.chars().filter(char::is_ascii_alphanumeric).collect();
    let fixed = || FIXED_COUNTS.iter().find(|(family, _)| plain.contains(family)).map(|&(_, count)| count);
    if let Some(pins) = counted.into_iter().find_map(number).filter(|&pins| pins > 1).or_else(fixed) {
        // A power package has a tab besides.
        let has_tab = pattern!(r"(^|[^A-Z])TO-?\d|SOT-?(223|89)|PAK").is_match(name);
        return (if has_tab { Count::AtLeast(pins) } else { Count::Exactly(pins) }, None);
    }
    if let Some(found) = pattern!(r"(?:^|[^\d.])(\d{1,2})[X*](\d{1,2})(?:$|[^\d.M])").captures(name)
        && let (Ok(one), Ok(other)) = (found[1].parse::<usize>(), found[2].parse::<usize>())
        && (1..=3).contains(&one.min(other))
        && !TWO_PAD_CLASSES.contains(&class)
    {
        return (Count::AtLeast(one * other), Some((one.min(other), one.max(other))));
    }
    let count = match class {
        _ if is_chip => Count::Exactly(2),
        _ if pattern!(r"ARRAY|RGB|MATRIX").is_match(name) => Count::Unknown,
        _ if TWO_PAD_CLASSES.contains(&class) => Count::AtLeast(2),
        _ if ONE_PAD_CLASSES.contains(&class) => Count::AtLeast(1),
        _ => Count::Unknown,
    };
    (count, None)
}
