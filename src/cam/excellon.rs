//! Reads drill and rout files: XNC, and Excellon as CAD tools really write it.

use foldhash::HashMap;

use super::attributes::{self, Attributes};
use super::names::Role;
use super::numbers::{Digits, excerpt, length, number, words};
use super::{Label, Usage};
use crate::diagnostics::{Error, Result};
use crate::geometry::{INCH, MIL, MM, Nm, Path, Point};

/// The most holes, and corners of routs, that repeats may add to a set.
pub const MAX_REPEATED: usize = 2_000_000;

pub struct Drilling {
    pub hits: Vec<Hit>,
    pub role: Option<Role>,
    /// The number format that was assumed, if the file needs one and does not state it.
    pub assumed: Option<Digits>,
    /// It gives the number of digits, though not which zeros are left out.
    pub states_places: bool,
    pub complete: bool,
    /// Commands that would change the holes, and were passed over.
    pub unknown: Vec<String>,
}

#[derive(Clone)]
pub struct Hit {
    pub path: Path,
    pub diameter: Nm,
    pub plated: Option<bool>,
    pub label: Label,
    /// The tool and the line, if the file gives no diameter.
    pub sizeless_tool: Option<(u32, usize)>,
}

#[derive(Clone, Copy, Default)]
struct Tool {
    /// As written; its unit may be stated later.
    size: f64,
    unit: Option<Nm>,
    plated: Option<bool>,
    usage: Usage,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Mode {
    #[default]
    Drill,
    Move,
    Line,
    Arc {
        clockwise: bool,
    },
}

#[derive(Default)]
struct Reader {
    attributes: Attributes,
    tools: HashMap<u32, Tool>,
    tool: Option<u32>,
    /// Altium's `;TYPE=`, for the tools that follow.
    plated: Option<bool>,
    /// Fritzing's first plated tool.
    first_plated: Option<u32>,
    line: usize,
    unit: Option<Nm>,
    places: Option<(u8, u8)>,
    from_left: Option<bool>,
    guess: Option<Digits>,
    assumed: Option<Digits>,
    incremental: bool,
    in_header: bool,
    origin: Point,
    at: Point,
    mode: Mode,
    /// The rout since the tool went down.
    rout: Option<Path>,
    /// The first hit of the pattern that `M25` began, and the end that `M01` gave it.
    pattern: (usize, Option<usize>),
    pattern_offset: Point,
    repeated: usize,
    hits: Vec<Hit>,
    complete: bool,
    unknown: Vec<String>,
}

pub fn is_drill_file<'a>(lines: impl Iterator<Item = &'a str>) -> bool {
    let is_code =
        |line: &str| words(line).all(|(letter, digits)| b"TCFSXYGM".contains(&letter) && digits.parse::<f64>().is_ok());
    let head: Vec<&str> = lines.filter(|line| !line.starts_with([';', '%'])).take(8).collect();
    head.iter().any(|line| line.eq_ignore_ascii_case("M48"))
        || (head.iter().any(|line| line.starts_with(['T', 'X'])) && head.iter().all(|line| is_code(line)))
}

/// `guess` is the number format to assume where the file states none; without it, the most common one is.
pub fn read(text: &str, guess: Option<Digits>) -> Result<Drilling> {
    let mut reader = Reader { guess, ..Reader::default() };
    let separator = if text.contains('\n') { '\n' } else { '\r' };
    for (line, number) in text.split(separator).zip(1..) {
        let (code, comment) = line.split_once(';').unwrap_or((line, ""));
        reader.line = number;
        reader.comment(comment.trim());
        let code: String = code.chars().filter(|&c| c > ' ').map(|c| c.to_ascii_uppercase()).collect();
        reader.line(&code).map_err(|error| error.at_line(number))?;
    }
    reader.lift()?;
    let Reader { hits, assumed, complete, unknown, attributes, places, .. } = reader;
    let (role, states_places) = (attributes::role(&attributes.function), places.is_some());
    Ok(Drilling { hits, role, assumed, states_places, complete, unknown })
}

impl Reader {
    fn comment(&mut self, text: &str) {
        self.attributes.apply_comment(text);
        let labelled = |label: &str| Some(text.strip_prefix(label)?.trim_start().strip_prefix(':')?.trim_start());
        let format = text.strip_prefix("FILE_FORMAT=").or_else(|| text.strip_prefix("FORMAT={")).or(labelled("Format"));
        if let Some(&[whole @ b'1'..=b'9', b':' | b'.', decimals @ b'0'..=b'9', ..]) = format.map(str::as_bytes) {
            self.places = Some((whole - b'0', decimals - b'0'));
        } else if let Some(kind) = text.strip_prefix("TYPE=") {
            self.plated = Some(kind == "PLATED");
        } else if let Some(contents) = labelled("Contents").filter(|contents| contents.contains("Plated")) {
            self.plated = Some(!contents.contains("Non"));
        } else if let Some(tool) = text.strip_prefix("THROUGH (PLATED) HOLES START AT T") {
            self.first_plated = tool.parse().ok();
        } else if let Some((_, rest)) = text.split_once("Holesize") {
            self.allegro_tool(&rest.split_whitespace().collect::<Vec<_>>());
        }
    }

    /// `1. = 8.000000 Tolerance = +0.000000/-0.000000 PLATED MILS Quantity = 873`
    fn allegro_tool(&mut self, fields: &[&str]) {
        let [code, "=", size, ..] = fields else { return };
        let (Ok(code), Ok(size)) = (number(code), number(size)) else { return };
        let metric = fields.contains(&"MM");
        let unit = if metric {
            MM
        } else if fields.contains(&"MILS") {
            MIL
        } else {
            INCH
        };
        self.unit.get_or_insert(if metric { MM } else { INCH });
        let tool = self.tools.entry(code as u32).or_insert(Tool { size, unit: Some(unit), ..Tool::default() });
        tool.plated = Some(!fields.contains(&"NON_PLATED"));
    }

    fn line(&mut self, code: &str) -> Result<()> {
        let mut fields = code.split(',');
        match fields.next().unwrap_or_default() {
            "" | "M47" | "M97" | "M98" => {}
            "M48" => self.in_header = true,
            "%" | "M95" => self.in_header = false,
            unit @ ("METRIC" | "INCH" | "M71" | "M72") => {
                self.unit = Some(if matches!(unit, "METRIC" | "M71") { MM } else { INCH });
                for field in fields {
                    match field.split_once('.').map(|(whole, decimals)| (whole.len(), decimals.len())) {
                        Some((whole @ ..=9, decimals @ ..=9)) => self.places = Some((whole as u8, decimals as u8)),
                        _ => self.from_left = Some(field == "LZ"),
                    }
                }
            }
            "ICI" => self.incremental = fields.next() != Some("OFF"),
            "FMAT" | "VER" | "DETECT" | "ATC" | "TCST" | "SBK" | "BLKD" | "OSTOP" | "RSB" | "R" => {}
            _ if code.starts_with('T') && code[1..].starts_with(|c: char| c.is_ascii_digit()) => self.tool(code)?,
            "G91" => self.incremental = true,
            _ if self.in_header && !code.starts_with(['X', 'Y']) => {}
            _ => match code.split_once("G85") {
                Some((start, end)) => {
                    let start = self.target(start)?;
                    self.at = start;
                    self.at = self.target(end)?;
                    self.hit(Path::line(start, self.at))?;
                }
                None => self.body(code)?,
            },
        }
        Ok(())
    }

    fn tool(&mut self, text: &str) -> Result<()> {
        let code = field(text, b'T').map_or(Ok(0.0), number)? as u32;
        self.lift()?;
        if let Some(size) = field(text, b'C') {
            let stated =
                [("Plated", true), ("NonPlated", false)].into_iter().find(|s| self.attributes.has_aperture(s.0));
            let plated = stated.map(|stated| stated.1).or(self.plated).or(self.tools.get(&code).and_then(|t| t.plated));
            let plated = plated.or(self.first_plated.map(|first| code >= first));
            let unit = self.unit.filter(|_| !self.in_header);
            self.tools.insert(code, Tool { size: number(size)?, unit, plated, usage: self.attributes.usage() });
        }
        if !self.in_header {
            (self.tool, self.mode) = (Some(code), Mode::Drill);
        }
        match text.find(['X', 'Y']) {
            Some(start) => self.body(&text[start..]),
            None => Ok(()),
        }
    }

    fn body(&mut self, text: &str) -> Result<()> {
        let mut repeats = 0;
        for (letter, digits) in words(text) {
            let value = number(digits).map_err(|_| not_excellon(text))?;
            match (letter, value as u32) {
                (b'G', 0) => self.change_mode(Mode::Move)?,
                (b'G', 1) => self.mode = Mode::Line,
                (b'G', code @ (2 | 3)) => self.mode = Mode::Arc { clockwise: code == 2 },
                (b'G', 5 | 81) => self.change_mode(Mode::Drill)?,
                (b'G', code @ (90 | 91)) => self.incremental = code == 91,
                (b'G', 92 | 93) => return self.offset(text).map(|origin| self.origin = origin),
                (b'M', 15) => self.rout = Some(Path::new(self.at)),
                (b'M', 16 | 17) => self.lift()?,
                (b'M', 25) => (self.pattern, self.pattern_offset) = ((self.hits.len(), None), Point::ORIGIN),
                (b'M', 1) => self.pattern.1 = Some(self.hits.len()),
                (b'M', 2) if text.contains(['X', 'Y']) => return self.repeat_pattern(text, repeats.max(1)),
                (b'M', 30) => self.complete = true,
                // Allegro stops for each change of tool, and names none.
                (b'M', 0) => (self.tool, self.complete) = (Some(self.tool.unwrap_or(1).saturating_add(1)), true),
                (b'R', count) => repeats = count as usize,
                (b'G', 4 | 40) | (b'M', 2 | 6 | 8 | 9) | (b'X' | b'Y' | b'A' | b'I' | b'J' | b'F' | b'S' | b'Z', _) => {
                }
                (b'G' | b'M' | b'P', _) => self.unknown.push(excerpt(text)),
                _ => return Err(not_excellon(text)),
            }
        }
        if repeats > 0 {
            let step = self.offset(text)?;
            self.make_room(repeats)?;
            return (0..repeats).try_for_each(|_| {
                self.at = self.at + step;
                self.hit(Path::new(self.at))
            });
        }
        if text.contains(['X', 'Y']) && !text.contains("M30") { self.go(text) } else { Ok(()) }
    }

    fn change_mode(&mut self, mode: Mode) -> Result<()> {
        self.mode = mode;
        self.lift()
    }

    fn go(&mut self, text: &str) -> Result<()> {
        let (from, to) = (self.at, self.target(text)?);
        self.at = to;
        match self.mode {
            Mode::Drill => self.hit(Path::new(to))?,
            Mode::Move => {}
            Mode::Line => self.rout.iter_mut().for_each(|rout| rout.line_to(to)),
            Mode::Arc { clockwise } => {
                let center = match self.coordinate(text, b'A')? {
                    Some(radius) => center_of(from, to, radius, clockwise),
                    None => from + self.pair(text, *b"IJ")?,
                };
                self.rout.iter_mut().for_each(|rout| rout.arc_to(to, center, clockwise));
            }
        }
        Ok(())
    }

    fn repeat_pattern(&mut self, text: &str, count: usize) -> Result<()> {
        let (step, (first, end)) = (self.offset(text)?, self.pattern);
        let end = *self.pattern.1.insert(end.unwrap_or(self.hits.len()));
        let size = self.hits[first..end].iter().map(|hit| hit.path.points().len()).sum::<usize>();
        self.make_room(count.saturating_mul(size))?;
        for _ in (0..count).take_while(|_| first < end) {
            self.pattern_offset = self.pattern_offset + step;
            let by = crate::geometry::Transform::moving(self.pattern_offset);
            for number in first..end {
                self.push(Hit { path: self.hits[number].path.transformed(&by), ..self.hits[number].clone() })?;
            }
        }
        Ok(())
    }

    fn lift(&mut self) -> Result<()> {
        self.rout.take().map_or(Ok(()), |rout| self.hit(rout))
    }

    fn hit(&mut self, path: Path) -> Result<()> {
        let code = self.tool.unwrap_or(1);
        let sizeless_tool = if self.tools.contains_key(&code) { None } else { Some((code, self.line)) };
        let tool = self.tools.get(&code).copied().unwrap_or_default();
        let diameter = length(tool.size.abs(), tool.unit.or(self.unit).unwrap_or(INCH))?;
        self.push(Hit { path, diameter, plated: tool.plated, label: self.attributes.label(tool.usage), sizeless_tool })
    }

    fn make_room(&mut self, holes: usize) -> Result<()> {
        self.repeated = self.repeated.saturating_add(holes);
        if self.repeated > MAX_REPEATED {
            let cause = format!("repeats add more than {MAX_REPEATED} holes, the limit");
            return Err(Error::new(cause).help("check the file's R codes"));
        }
        Ok(())
    }

    fn push(&mut self, hit: Hit) -> Result<()> {
        length(hit.path.end().x.abs().max(hit.path.end().y.abs()) as f64, 1)?;
        self.hits.push(hit);
        Ok(())
    }

    fn coordinate(&mut self, text: &str, axis: u8) -> Result<Option<Nm>> {
        let Some(digits) = field(text, axis) else { return Ok(None) };
        let unit = self.unit.unwrap_or(INCH);
        let (whole, decimals) = self.places.unwrap_or(if unit == MM { (3, 3) } else { (2, 4) });
        let mut format = Digits { whole, decimals, from_left: self.from_left.unwrap_or(false) };
        if format.from_left && self.places.is_none() {
            // Digits that count from the left may go on for as long as they like.
            format.decimals = 9 - whole;
        }
        if (self.places.is_none() || self.from_left.is_none()) && !digits.contains('.') && digits != "0" {
            format = *self.assumed.insert(self.guess.unwrap_or(format));
        }
        format.length(digits, unit).map(Some)
    }

    fn pair(&mut self, text: &str, [x, y]: [u8; 2]) -> Result<Point> {
        Ok(Point::new(self.coordinate(text, x)?.unwrap_or(0), self.coordinate(text, y)?.unwrap_or(0)))
    }

    fn offset(&mut self, text: &str) -> Result<Point> {
        self.pair(text, *b"XY")
    }

    fn target(&mut self, text: &str) -> Result<Point> {
        let base = if self.incremental { self.at } else { self.origin };
        let (x, y) = (self.coordinate(text, b'X')?, self.coordinate(text, b'Y')?);
        Ok(Point::new(x.map_or(self.at.x, |x| base.x + x), y.map_or(self.at.y, |y| base.y + y)))
    }
}

fn field(text: &str, letter: u8) -> Option<&str> {
    words(text).find(|word| word.0 == letter).map(|word| word.1)
}

/// An arc given by its radius turns by half a circle at most.
fn center_of(from: Point, to: Point, radius: Nm, clockwise: bool) -> Point {
    let half = from.distance(to) / 2.0;
    let rise = (radius as f64 * radius as f64 - half * half).max(0.0).sqrt();
    from.midpoint(to) + (to - from).left().resized(if clockwise { -rise } else { rise })
}

fn not_excellon(text: &str) -> Error {
    Error::new(format_args!("\"{}\" is no Excellon command", excerpt(text)))
        .help("the file is damaged; export it again")
}
