//! A `features` file: the artwork of a layer, a symbol or a profile.

use foldhash::HashMap;

use super::contour;
use super::marks::Marks;
use super::symbols::{Library, Symbol};
use super::syntax::{self, Attributes, CUT_SHORT};
use super::text::{Text, Variables};
use crate::board::HoleKind;
use crate::diagnostics::{Error, Result, Warnings};
use crate::formats::common::extras::value_of;
use crate::formats::common::pen::{self, End};
use crate::formats::odb::orientation;
use crate::geometry::{Angle, Figure, INCH, MM, Nm, Path, Point, Polarity, Shape, Transform};
use crate::text::records::Record;

/// One figure of a record. A text, or a surface of several islands, has several.
pub struct Feature {
    /// The record's place in its file, from 0, by which `eda/data` knows it.
    pub number: usize,
    pub line: usize,
    pub figure: Figure,
    pub polarity: Polarity,
    /// Where it stands, if it is a pad.
    pub pad: Option<Point>,
    /// On a drill layer, the number of its tool; 0 if none is named.
    pub tool: u32,
    pub marks: Marks,
}

#[derive(Default)]
pub struct Features {
    pub list: Vec<Feature>,
    /// Of the records, some of which may draw nothing.
    pub count: usize,
    pub warnings: Warnings,
}

/// What the features of one file are read with.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub library: &'a Library<'a>,
    pub variables: Variables<'a>,
    /// The user symbols that are being read, the outermost first.
    pub within: &'a [&'a str],
}

/// The `$` table. A symbol is looked up when it is first used.
type SymbolTable<'a> = HashMap<usize, (&'a str, Option<Symbol>)>;

struct File<'a> {
    reader: Reader<'a>,
    unit: f64,
    symbols: SymbolTable<'a>,
    attributes: Attributes<'a>,
    features: Features,
}

impl Reader<'_> {
    /// `None` if the job has no such file.
    pub fn read(self, path: &str) -> Result<Option<Features>> {
        self.library.files.read(path, |text, unit| self.parse(text, unit))
    }

    fn parse(self, text: &str, unit: f64) -> Result<Features> {
        let (symbols, attributes, features) = Default::default();
        let mut file = File { reader: self, unit, symbols, attributes, features };
        let (mut lines, mut stated) = (syntax::lines(text), None);
        while let Some(line) = lines.next() {
            if line.1.starts_with('$') {
                let (number, name) = syntax::table_entry(line)?;
                file.symbols.insert(number, (name, None));
            } else if line.1.starts_with(['F', 'f']) && Record::plain(line).is(0, "F") {
                stated = Some((syntax::count(&Record::plain(line), 1, "the number of features")?, line.0));
            } else if !file.attributes.take(line)? && !syntax::is_heading(line.1) {
                file.feature(line, &mut lines).map_err(|error| error.at_line(line.0))?;
            }
        }
        match (stated, file.features.count) {
            (Some((stated, line)), count) if count < stated => {
                let error = Error::new(format_args!("the file announces {stated} features, and has {count}"));
                Err(error.at_line(line).help(CUT_SHORT))
            }
            _ => Ok(file.features),
        }
    }
}

impl<'a> File<'a> {
    fn feature(&mut self, line: (usize, &'a str), lines: &mut impl Iterator<Item = (usize, &'a str)>) -> Result<()> {
        let (record, mut attributes) = syntax::split(line);
        let (unit, mut pad) = (self.unit, None);
        // The figures, and the field that has the polarity.
        let (figures, field) = match record.get(0).unwrap_or_default() {
            "L" | "l" => (self.stroke(&record, Path::line(record.point(1, unit)?, record.point(3, unit)?), 5)?, 6),
            "A" | "a" => {
                let mut path = Path::new(record.point(1, unit)?);
                path.arc_to(record.point(3, unit)?, record.point(5, unit)?, contour::is_clockwise(&record, 10)?);
                (self.stroke(&record, path, 7)?, 8)
            }
            "P" | "p" => {
                pad = Some(record.point(1, unit)?);
                self.pad(&record)?
            }
            "S" | "s" => (contour::read(lines, (line.0, "SE"), unit)?.into_iter().map(Figure::Fill).collect(), 1),
            "T" | "t" => {
                let text = Text::read(line, unit)?;
                attributes = text.attributes;
                (self.reader.library.fonts.draw(&text, self.reader, &mut self.features.warnings)?, 4)
            }
            "B" | "b" => {
                let error = Error::new("this is a barcode, which fabgen does not draw from ODB++");
                return Err(error.help("break it into lines in the CAM tool, or delete it"));
            }
            word => {
                let word: String = word.chars().take(20).collect();
                return Err(Error::new(format_args!("\"{word}\" is no record of a features file")).help(CUT_SHORT));
            }
        };
        let polarity = record.choice(field, "the polarity", &[("P", Polarity::Dark), ("N", Polarity::Clear)])?;
        let tool = record.get(field + 1).and_then(|code| code.parse().ok()).unwrap_or(0);
        self.reader
            .library
            .budget
            .charge(&figures)
            .map_err(|excess| Error::new(format_args!("this feature {excess}")))?;
        let mut marks = Marks::of(&self.attributes, attributes);
        if pad.is_some() && marks.hole.is_none() {
            let entry = record.get(3).and_then(|number| self.symbols.get(&number.parse().ok()?));
            marks.hole = entry.and_then(|(name, _)| plating_of(name));
        }
        marks.is_lettering |= record.is(0, "T");
        let number = self.features.count;
        let feature = |figure| Feature { number, line: line.0, figure, polarity, pad, tool, marks };
        self.features.list.extend(figures.into_iter().map(feature));
        self.features.count += 1;
        Ok(())
    }

    /// Also returns its entry in the table.
    fn symbol(&mut self, record: &Record<'_>, field: usize) -> Result<(&Symbol, &'a str)> {
        let number = syntax::count(record, field, "the symbol's number")?;
        let Some((entry, symbol)) = self.symbols.get_mut(&number) else {
            return Err(Error::new(format_args!("the file has no symbol ${number}")).help(CUT_SHORT));
        };
        let (name, unit) = name_and_unit(entry, self.unit);
        let symbol = match symbol {
            Some(symbol) => symbol,
            None => symbol.insert(self.reader.library.symbol(name, unit, self.reader)?),
        };
        Ok((symbol, entry))
    }

    fn stroke(&mut self, record: &Record<'_>, path: Path, field: usize) -> Result<Vec<Figure>> {
        let (symbol, name) = self.symbol(record, field)?;
        let Some((shape, at)) = symbol else { return Ok(Vec::new()) };
        match (shape.diameter(), &**shape) {
            (Some(width), _) if at.offset == Point::ORIGIN => Ok(vec![Figure::Stroke { path, width }]),
            _ if path.is_point() => {
                Ok(vec![Figure::Flash { shape: shape.clone(), at: at.then(&Transform::moving(path.start())) }])
            }
            (_, &Shape::Rounded { width, height, radius: 0 }) if width == height && at.offset == Point::ORIGIN => {
                Ok(pen::stroke(path, width, End::Square))
            }
            _ => Err(Error::new(format_args!(
                "a line is drawn with the symbol {name}, which is neither round nor square"
            ))
            .help("turn it into a surface in the CAM tool")),
        }
    }

    fn pad(&mut self, record: &Record<'_>) -> Result<(Vec<Figure>, usize)> {
        let (unit, is_resized) = (self.unit, record.is(3, "-1"));
        let polarity_field = if is_resized { 6 } else { 4 };
        let (place, _) = orientation(record, polarity_field + 2, record.point(1, unit)?)?;
        let (symbol, entry) = self.symbol(record, if is_resized { 4 } else { 3 })?;
        let Some((shape, at)) = symbol else { return Ok((Vec::new(), polarity_field)) };
        let shape = match is_resized {
            true => resized(shape, record.length(5, "the resize amount", name_and_unit(entry, unit).1)?).into(),
            false => shape.clone(),
        };
        Ok((vec![Figure::Flash { shape, at: at.then(&place) }], polarity_field))
    }
}

/// Of an entry like `r10 I`. Sizes are in thousandths of the unit that it names, or else of the file's.
fn name_and_unit(entry: &str, file_unit: f64) -> (&str, f64) {
    let (name, unit) = match entry.rsplit_once([' ', '\t']) {
        Some((name, "I" | "i")) => (name.trim(), INCH as f64),
        Some((name, "M" | "m")) => (name.trim(), MM as f64),
        _ => (entry, file_unit),
    };
    (name, unit / 1_000.0)
}

/// What a symbol such as `hole800xnx0x0` says.
fn plating_of(name: &str) -> Option<HoleKind> {
    let kinds = [("p", HoleKind::Plated), ("n", HoleKind::Unplated), ("v", HoleKind::Via)];
    value_of(&kinds, name.strip_prefix("hole")?.split('x').nth(1)?)
}

/// Wider and higher by `amount`. A rectangle keeps its sharp corners.
fn resized(shape: &Shape, amount: Nm) -> Shape {
    match *shape {
        Shape::Rounded { width, height, radius: 0 } => Shape::rectangle(width + amount, height + amount),
        _ => shape.grown(amount / 2),
    }
}

/// Also returns the field that follows.
pub fn orientation(record: &Record<'_>, field: usize, at: Point) -> Result<(Transform, usize)> {
    match syntax::count(record, field, "the orientation")? {
        code @ 0..8 => Ok((orientation::placed(at, Angle::from_degrees(90.0 * code as f64), code >= 4), field + 1)),
        code @ (8 | 9) => Ok((orientation::placed(at, record.angle(field + 1)?, code == 9), field + 2)),
        code => Err(record.error(format_args!("the orientation is {code}")).help("expected 0 to 9")),
    }
}
