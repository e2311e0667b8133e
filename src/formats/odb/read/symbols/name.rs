//! The name of a standard symbol, such as `rect100x50xr8x13`.

use crate::geometry::{Corner, MAX_COORDINATE, Nm, parse_decimal, round};

/// The most spokes, rings, rows or columns.
const MAX_COUNT: f64 = 100.0;

pub struct Name<'a> {
    pub family: &'a str,
    numbers: Vec<f64>,
    /// The parameters from the first one that begins with a letter.
    pub options: Vec<&'a str>,
    /// In nanometres.
    unit: f64,
}

impl<'a> Name<'a> {
    pub fn parse(name: &'a str, unit: f64) -> Option<Self> {
        let (family, rest) = name.split_at(name.find(|own: char| !own.is_ascii_alphabetic() && own != '_')?);
        let number = |text: &str| parse_decimal(text).filter(|number| (number * unit).abs() <= MAX_COORDINATE as f64);
        let numbers: Vec<f64> = rest.split('x').map_while(number).collect();
        Some(Self { family, options: rest.split('x').skip(numbers.len()).collect(), numbers, unit })
    }

    pub fn number_count(&self) -> usize {
        self.numbers.len()
    }

    pub fn number(&self, index: usize) -> Option<f64> {
        self.numbers.get(index).copied()
    }

    /// The first ones, none of which may be negative.
    pub fn sizes<const N: usize>(&self) -> Option<[Nm; N]> {
        (0..N).map(|index| self.size(index)).collect::<Option<Vec<Nm>>>()?.try_into().ok()
    }

    pub fn size(&self, index: usize) -> Option<Nm> {
        self.length(index).filter(|&size| size >= 0)
    }

    pub fn length(&self, index: usize) -> Option<Nm> {
        Some(round(self.number(index)? * self.unit))
    }

    pub fn count(&self, index: usize) -> Option<Nm> {
        self.number(index).filter(|count| count.fract() == 0.0 && (0.0..=MAX_COUNT).contains(count)).map(round)
    }

    /// The size in an option such as `r8`.
    pub fn sized(&self, option: &str, prefix: &str) -> Option<Nm> {
        let size = parse_decimal(option.strip_prefix(prefix)?)? * self.unit;
        (0.0..=MAX_COORDINATE as f64).contains(&size).then(|| round(size))
    }

    /// From the options `xr8x13` or `xc8x13`; counter-clockwise from the upper right, as the format numbers them.
    pub fn corners(&self) -> Option<[Corner; 4]> {
        let (treatment, listed) = match self.options[..] {
            [] => return Some([Corner::Square; 4]),
            [treatment] => (treatment, "1234"),
            [treatment, listed] if listed.bytes().all(|corner| (b'1'..=b'4').contains(&corner)) => (treatment, listed),
            _ => return None,
        };
        let corner =
            self.sized(treatment, "r").map(Corner::Round).or(self.sized(treatment, "c").map(Corner::Chamfer))?;
        Some(['1', '2', '3', '4'].map(|own| if listed.contains(own) { corner } else { Corner::Square }))
    }
}
