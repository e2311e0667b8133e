//! Symbols: the standard ones, which a name describes, and the job's own.

mod name;
mod standard;
mod stencil;
#[cfg(test)]
mod tests;
mod thermal;

use std::sync::{Mutex, MutexGuard, PoisonError};

use foldhash::HashMap;

use self::name::Name;
use super::features::{Feature, Reader};
use super::files::{Files, folder_name};
use super::kicad;
use super::text::{Fonts, Variables};
use crate::board::builder::limits::Budget;
use crate::diagnostics::{Error, Result};
use crate::formats::common::picture::as_shape;
use crate::geometry::{
    Angle, Bounds, Figure, MAX_COORDINATE, Point, Shape, SharedShape, Transform, paint, parse_decimal,
};

/// How many user symbols may lie one inside another.
const MAX_NESTING: usize = 32;
/// Uniting the features of a symbol takes many times the memory of their vertices.
const UNION_COST: usize = 30;

/// A shape, and where it lies from the pad's point. `None` draws nothing.
pub type Symbol = Option<(SharedShape, Transform)>;

/// What all features files of a job share.
pub struct Library<'a> {
    pub files: &'a Files,
    pub fonts: Fonts,
    pub budget: Budget,
    /// By name and, for a standard symbol, the unit of its sizes.
    symbols: Mutex<HashMap<(String, u64), Symbol>>,
}

impl<'a> Library<'a> {
    pub fn new(files: &'a Files) -> Self {
        Self { files, fonts: Fonts::default(), budget: Budget::default(), symbols: Mutex::default() }
    }

    pub fn reader(&'a self, step: &'a str, layer: &'a str) -> Reader<'a> {
        Reader { library: self, variables: Variables { step, layer }, within: &[] }
    }

    /// The job's own comes first, since its name may look like a standard one.
    pub fn symbol(&self, name: &str, unit: f64, user: Reader<'_>) -> Result<Symbol> {
        let name = folder_name(name)?;
        let path = format!("symbols/{name}/features");
        let is_own = self.files.has(&path);
        let key = (name, if is_own { 0 } else { unit.to_bits() });
        if let Some(symbol) = self.known().get(&key) {
            return Ok(symbol.clone());
        }
        let symbol = if is_own {
            self.user_symbol(&key.0, &path, user)?
        } else {
            let meant = kicad::symbol(self.files, &key.0);
            standard_symbol(meant.as_ref().unwrap_or(&key.0), unit)?
        };
        // Layers are read side by side, and all must get the same shape.
        Ok(self.known().entry(key).or_insert(symbol).clone())
    }

    fn known(&self) -> MutexGuard<'_, HashMap<(String, u64), Symbol>> {
        self.symbols.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn user_symbol(&self, name: &str, path: &str, user: Reader<'_>) -> Result<Symbol> {
        let within = [user.within, &[name]].concat();
        if let Some(first) = user.within.iter().position(|outer| *outer == name) {
            let error = Error::new(format_args!("the symbols make a cycle: {}", within[first..].join(" holds ")));
            return Err(error.help("a symbol cannot contain itself"));
        }
        if within.len() > MAX_NESTING {
            return Err(Error::new(format_args!("symbols lie more than {MAX_NESTING} deep in each other, the limit")));
        }
        let reader = Reader { library: self, variables: Variables::default(), within: &within };
        let features = reader.read(path)?.unwrap_or_default().list;
        if features.len() > 1 {
            let vertices = features.iter().map(|feature| feature.figure.vertex_count()).sum();
            self.budget
                .reserve(vertices, UNION_COST)
                .map_err(|excess| Error::new(format_args!("the symbol {name} {excess}")))?;
        }
        let figures = painted(features);
        if !figures.iter().all(|figure| Bounds::at(Point::ORIGIN).grown(MAX_COORDINATE).encloses(figure.bounds())) {
            return Err(Error::new(format_args!("the symbol {name} is larger than any board")).help("check its units"));
        }
        Ok(as_shape(&figures))
    }
}

/// What is negative in a symbol erases the symbol alone.
fn painted(features: Vec<Feature>) -> Vec<Figure> {
    let remains = paint(&features.iter().map(|feature| (&feature.figure, feature.polarity)).collect::<Vec<_>>());
    let mut figures = Vec::new();
    for (feature, remains) in features.into_iter().zip(remains) {
        match (remains, feature.figure) {
            (Some(regions), _) => figures.extend(regions.into_iter().map(Figure::Fill)),
            (None, Figure::Fill(region)) => figures.extend(region.cut().into_iter().map(Figure::Fill)),
            (None, figure) => figures.push(figure),
        }
    }
    figures
}

/// Before version 7, a pad at an odd angle had a symbol of its own, such as `oval100x50_30`.
fn standard_symbol(name: &str, unit: f64) -> Result<Symbol> {
    if name.strip_prefix("null").is_some_and(|number| number.bytes().all(|digit| digit.is_ascii_digit())) {
        return Ok(None);
    }
    let turned = || {
        let (plain, angle) = name.rsplit_once('_')?;
        Some((shape(plain, unit)?, -Angle::from_degrees(parse_decimal(angle)?)))
    };
    match shape(name, unit).map(|shape| (shape, Angle::ZERO)).or_else(turned) {
        Some((shape, angle)) => Ok(Some((shape.into(), Transform::turning(angle)))),
        None => {
            Err(Error::new(format_args!("the symbol {name} is no valid standard symbol, and the job does not have it"))
                .help(format_args!("its file would be symbols/{name}/features; export the job again")))
        }
    }
}

fn shape(name: &str, unit: f64) -> Option<Shape> {
    let name = Name::parse(name, unit)?;
    standard::shape(&name).or_else(|| thermal::shape(&name)).or_else(|| stencil::shape(&name))
}
