//! What a job that fabgen wrote keeps in its `user` folder: the facts for which ODB++ has no field, and the names
//! that it could not spell. Other programs pass it over.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::board::{Board, Function, Package};
use crate::diagnostics::{Error, Result};
use crate::formats::common::extras::{Annotated, Extras, function_of, restore_strata};
use crate::geometry::{Bounds, Path, Point};

pub const PATH: &str = "user/fabgen.json";

/// The design's spelling of each name that is written otherwise.
type Originals = BTreeMap<String, String>;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Record {
    pub name: Option<String>,
    pub revision: Option<String>,
    pub date: Option<String>,
    /// The function of each layer whose type does not tell it.
    pub layers: BTreeMap<String, String>,
    pub steps: BTreeMap<String, StepRecord>,
    /// Of values, and the names of fields.
    pub texts: Originals,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct StepRecord {
    pub name: String,
    /// Of the board and its stack-up.
    pub extras: Extras,
    pub nets: Originals,
    pub references: Originals,
    /// In the order of `eda/data`.
    pub packages: Vec<PackageRecord>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct PackageRecord {
    name: String,
    library: String,
    keywords: String,
    pins: Originals,
    extras: Extras,
    /// Two corners of the box around its drawing, from which its middle is found. In nanometres.
    drawing: Option<[i32; 4]>,
    has_kicad_angle: bool,
    has_lcsc_angle: bool,
    is_unnamed: bool,
}

impl Record {
    pub fn parse(text: &str) -> Result<Self> {
        serde_json::from_str(text)
            .map_err(|error| Error::new(&error).at_line(error.line()).help("convert the design again"))
    }

    pub fn text(&self) -> Result<String> {
        serde_json::to_string(self).map_err(Error::new)
    }

    pub fn function(&self, layer: &str) -> Option<Function> {
        function_of(self.layers.get(layer)?)
    }

    pub fn restore(&self, board: &mut Board) {
        let Some(step) = self.steps.get(&board.name) else { return };
        board.nets.values_mut().for_each(|net| respell(&step.nets, &mut net.name));
        board.packages.values_mut().zip(&step.packages).for_each(|(package, record)| record.restore(package));
        for pad in board.pads.values_mut() {
            if let Some(package) =
                pad.component.and_then(|owner| step.packages.get(board.components[owner].package.index()))
            {
                respell(&package.pins, &mut pad.pin);
            }
        }
        for component in board.components.values_mut() {
            let part = &mut component.part;
            respell(&step.references, &mut component.reference);
            for text in [&mut part.value, &mut part.description, &mut part.manufacturer, &mut part.mpn] {
                respell(&self.texts, text);
            }
            for (mut name, mut text) in std::mem::take(&mut part.fields) {
                respell(&self.texts, &mut name);
                respell(&self.texts, &mut text);
                part.fields.insert(name, text);
            }
        }
        board.name.clone_from(&step.name);
        board.stackup.strata.clear();
        restore_strata(board, pairs(&step.extras).collect());
        board.restore_all(pairs(&step.extras));
    }
}

impl PackageRecord {
    pub fn of(package: &Package, pickup: Option<Point>, pins: Originals) -> Self {
        let mut extras = Package { pickup, ..Package::default() }.extras();
        extras.extend(package.body.is_empty().then(|| ("body".to_owned(), "none".to_owned())));
        Self {
            name: package.name.clone(),
            library: package.library.clone(),
            keywords: package.keywords.clone(),
            pins,
            extras,
            drawing: package
                .drawn_bounds()
                .map(|Bounds { min, max }| [min.x, min.y, max.x, max.y].map(|own| own as i32)),
            has_kicad_angle: package.has_kicad_angle,
            has_lcsc_angle: package.has_lcsc_angle,
            is_unnamed: package.is_unnamed,
        }
    }

    fn restore(&self, package: &mut Package) {
        package.name.clone_from(&self.name);
        package.library.clone_from(&self.library);
        package.keywords.clone_from(&self.keywords);
        package.pins.iter_mut().for_each(|pin| respell(&self.pins, &mut pin.name));
        package.restore_all(pairs(&self.extras));
        if let Some([left, bottom, right, top]) = self.drawing.map(|own| own.map(i64::from)) {
            let corners = Bounds::around([Point::new(left, bottom), Point::new(right, top)]).corners();
            package.drawing = vec![Path::polygon(corners.into())];
        }
        (package.has_kicad_angle, package.has_lcsc_angle) = (self.has_kicad_angle, self.has_lcsc_angle);
        package.is_unnamed = self.is_unnamed;
    }
}

fn respell(originals: &Originals, text: &mut String) {
    if let Some(original) = originals.get(text) {
        text.clone_from(original);
    }
}

fn pairs(extras: &Extras) -> impl Iterator<Item = (&str, &str)> {
    extras.iter().map(|(name, text)| (name.as_str(), text.as_str()))
}
