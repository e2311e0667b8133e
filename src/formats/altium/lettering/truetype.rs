//! The TrueType fonts that a board embeds. They serve only that board.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Read;

use flate2::read::ZlibDecoder;
use ttf_parser::{Face, OutlineBuilder, PlatformId};

use crate::board::builder::limits::{Budget, Excess};
use crate::diagnostics::{Error, Result};
use crate::formats::altium::file::texts::{EmbeddedFont, FontName};
use crate::geometry::{Area, Figure, MM, Nm, Path, Point, Region, Ring, Transform, round};

/// Of all the fonts that a board's texts use.
const MAX_FONT_BYTES: u64 = 256 << 20;
/// Glyphs are kept at this height of text.
const MASTER: Nm = 10 * MM;
/// How far a chord may stray from its curve, at that height.
const TOLERANCE: f64 = 5_000.0;
const MAX_GLYPH_VERTICES: usize = 100_000;
/// The shear of an italic that is made from an upright font.
const SLANT: f64 = 0.2;

pub struct Fonts<'a> {
    embedded: &'a [EmbeddedFont],
    unpacked: BTreeMap<(usize, bool), OutlineFont>,
    bytes_left: u64,
}

pub struct OutlineFont {
    file: Vec<u8>,
    is_slanted: bool,
    /// At the master height: its shapes and its advance, or `None` if the font lacks it.
    glyphs: BTreeMap<char, Option<(Vec<Region>, f64)>>,
}

impl<'a> Fonts<'a> {
    pub fn new(embedded: &'a [EmbeddedFont]) -> Self {
        Self { embedded, unpacked: BTreeMap::new(), bytes_left: MAX_FONT_BYTES }
    }

    /// The nearest style of the family.
    pub fn find(&mut self, name: &FontName) -> Result<Option<&mut OutlineFont>> {
        let family = self.embedded.iter().enumerate().filter(|(_, font)| font.name.family == name.family);
        let distance = |own: &FontName| (own.is_bold != name.is_bold, own.is_italic != name.is_italic);
        let Some((index, font)) = family.min_by_key(|(_, font)| distance(&font.name)) else { return Ok(None) };
        let is_slanted = name.is_italic && !font.name.is_italic;
        if !self.unpacked.contains_key(&(index, is_slanted)) {
            let damaged = |cause: &str| Error::new(format_args!("table EmbeddedFonts6, record {}: {cause}", index + 1));
            let mut file = Vec::new();
            let mut packed = ZlibDecoder::new(&font.packed[..]).take(self.bytes_left);
            packed.read_to_end(&mut file).map_err(|error| damaged(&error.to_string()))?;
            self.bytes_left = packed.limit();
            if self.bytes_left == 0 {
                return Err(damaged(&format!("the fonts unpack to more than {} MiB", MAX_FONT_BYTES >> 20)));
            }
            self.unpacked.insert((index, is_slanted), OutlineFont { file, is_slanted, glyphs: BTreeMap::new() });
        }
        Ok(self.unpacked.get_mut(&(index, is_slanted)).filter(|font| Face::parse(&font.file, 0).is_ok()))
    }
}

impl OutlineFont {
    /// Its ink begins at the origin, which is on the baseline. Altium does not kern.
    pub fn line(
        &mut self,
        line: &str,
        height: Nm,
        missing: &mut BTreeSet<char>,
        budget: &Budget,
    ) -> Result<Vec<Figure>, Excess> {
        let Ok(face) = Face::parse(&self.file, 0) else { return Ok(Vec::new()) };
        let (mut figures, mut advanced, scale) = (Vec::new(), 0.0, height as f64 / MASTER as f64);
        for character in line.chars() {
            for own in [character, '?'] {
                let known = self.glyphs.entry(own).or_insert_with(|| glyph(&face, own, self.is_slanted));
                let Some((regions, advance)) = known else {
                    missing.insert(character);
                    continue;
                };
                let (at, first) = (Transform::moving(Point::new(round(advanced * scale), 0)), figures.len());
                figures.extend(regions.iter().map(|region| Figure::Fill(region.scaled(scale).transformed(&at))));
                budget.charge(&figures[first..])?;
                advanced += *advance;
                break;
            }
        }
        let left =
            if line.starts_with(' ') { 0 } else { figures.iter().map(|own| own.bounds().min.x).min().unwrap_or(0) };
        Ok(figures.iter().map(|figure| figure.transformed(&Transform::moving(Point::new(-left, 0)))).collect())
    }
}

fn glyph(face: &Face, character: char, is_slanted: bool) -> Option<(Vec<Region>, f64)> {
    /// Where a font of symbols may have the characters of Latin-1.
    const SYMBOLS: u32 = 0xF000;
    let as_symbol = || {
        let table = face.tables().cmap?.subtables.into_iter().find(|table| table.platform_id == PlatformId::Windows)?;
        [0, SYMBOLS].into_iter().find_map(|start| table.glyph_index(start + character as u32))
    };
    let id = face.glyph_index(character).or_else(as_symbol)?;
    // A text's height is that of the Windows character cell.
    let cell = match face.tables().os2 {
        Some(metrics) => f64::from(metrics.windows_ascender()) - f64::from(metrics.windows_descender()),
        None => f64::from(face.ascender()) - f64::from(face.descender()),
    };
    let scale = MASTER as f64 / cell.max(f64::from(face.units_per_em()) / 4.0);
    let mut pen = Contours { rings: Vec::new(), scale, slant: if is_slanted { SLANT } else { 0.0 }, vertices: 0 };
    face.outline_glyph(id, &mut pen);
    // TrueType's outer contours run clockwise, and PostScript's the other way.
    if pen.rings.iter().map(|ring| Path::polygon(ring.clone()).signed_area()).sum::<f64>() < 0.0 {
        pen.rings.iter_mut().for_each(|ring| ring.reverse());
    }
    Some((Area::union_of(pen.rings).into_regions(), f64::from(face.glyph_hor_advance(id).unwrap_or(0)) * scale))
}

struct Contours {
    rings: Vec<Ring>,
    scale: f64,
    slant: f64,
    vertices: usize,
}

impl Contours {
    fn point(&self, x: f32, y: f32) -> Point {
        let [x, y] = [x, y].map(|own| f64::from(own).clamp(i16::MIN.into(), i16::MAX.into()) * self.scale);
        Point::rounded(x + self.slant * y, y)
    }

    /// A Bézier curve from the last point.
    fn curve(&mut self, controls: &[Point]) {
        const MOST_CHORDS: f64 = 32.0;
        let Some(ring) = self.rings.last_mut().filter(|_| self.vertices < MAX_GLYPH_VERTICES) else { return };
        let points: Vec<Point> = ring.last().into_iter().chain(controls).copied().collect();
        let bend = points.windows(3).map(|own| own[1].distance(own[0].midpoint(own[2]))).fold(0.0, f64::max);
        let chords = (bend / TOLERANCE).sqrt().ceil().clamp(1.0, MOST_CHORDS) as usize;
        for step in 1..=chords {
            let (share, mut level) = (step as f64 / chords as f64, points.clone());
            while level.len() > 1 {
                level = level.windows(2).map(|ends| ends[0] + (ends[1] - ends[0]).scaled(share)).collect();
            }
            ring.extend(level);
        }
        self.vertices += chords;
    }
}

impl OutlineBuilder for Contours {
    fn move_to(&mut self, x: f32, y: f32) {
        if self.vertices < MAX_GLYPH_VERTICES {
            self.rings.push(vec![self.point(x, y)]);
            self.vertices += 1;
        }
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.curve(&[self.point(x, y)]);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.curve(&[self.point(x1, y1), self.point(x, y)]);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.curve(&[self.point(x1, y1), self.point(x2, y2), self.point(x, y)]);
    }

    fn close(&mut self) {}
}
