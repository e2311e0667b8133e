//! Components and their packages.

use std::collections::BTreeMap;

use super::{ComponentId, Link, PackageId, Part, Side};
use crate::diagnostics::GUESSED_PIN;
use crate::geometry::{Angle, Bounds, Figure, Nm, Path, Point, Region, Transform, UM};

/// The widest margin that libraries leave between a part and its courtyard.
const COURTYARD_MARGIN: Nm = 500 * UM;

/// A footprint as its library draws it, seen from the top.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Package {
    pub name: String,
    /// Empty if the design does not say.
    pub library: String,
    /// The words by which its library finds it.
    pub keywords: String,
    /// The room that the part takes up; empty if the design does not say.
    pub body: Vec<Region>,
    /// The lines of the part itself, as an assembly drawing shows them; may be empty.
    pub drawing: Vec<Path>,
    pub pins: Vec<Pin>,
    pub pickup: Option<Point>,
    /// The designer did not choose that point: it is where the CAD tool's position files have every part.
    pub is_pickup_customary: bool,
    pub height: Option<Nm>,
    /// It comes from a KiCad board. Where its pads do not tell which way it faces, KiCad's library is the best guess.
    pub has_kicad_angle: bool,
    /// It is known from a list whose angles were already corrected for LCSC's parts.
    pub has_lcsc_angle: bool,
    /// No file names it, so its name is made up.
    pub is_unnamed: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Pin {
    pub name: String,
    pub land: Figure,
    pub through_hole: bool,
}

impl Package {
    /// The box around the body or, without one, around the lands.
    pub fn bounds(&self) -> Bounds {
        if self.body.is_empty() { self.land_bounds() } else { self.body.iter().map(Region::bounds).collect() }
    }

    /// The box around the drawing, unless that is only a mark, such as a dot at pin 1 or the area of an antenna.
    pub fn drawn_bounds(&self) -> Option<Bounds> {
        Some(self.drawing.iter().map(Path::bounds).collect()).filter(|&bounds| self.could_be_body(bounds))
    }

    /// The lines that show the part: its drawing, with the body if the drawing is only a mark.
    pub fn sketch(&self) -> impl Iterator<Item = &Path> {
        let bodies = if self.drawn_bounds().is_none() { &self.body[..] } else { &[] };
        self.drawing.iter().chain(bodies.iter().map(Region::outer))
    }

    /// The box around the part itself, as far as the design shows it. Empty if it shows nothing.
    pub fn part_bounds(&self) -> Bounds {
        self.drawn_bounds().unwrap_or_else(|| self.bounds())
    }

    /// A body reaches its lands, and is at least a third as long and as wide as they are.
    pub fn could_be_body(&self, outline: Bounds) -> bool {
        let lands = self.land_bounds();
        let is_large = || 3 * outline.width() >= lands.width() && 3 * outline.height() >= lands.height();
        !outline.is_empty() && (lands.is_empty() || (outline.overlaps(lands) && is_large()))
    }

    /// A body that clears all lands may be a courtyard, and then the part ends this far inside it.
    pub fn courtyard_margin(&self) -> Nm {
        let (outline, lands) = (self.bounds(), self.land_bounds());
        if lands.is_empty() {
            return COURTYARD_MARGIN / 2;
        }
        let (low, high) = (lands.min - outline.min, outline.max - lands.max);
        low.x.min(low.y).min(high.x).min(high.y).clamp(0, COURTYARD_MARGIN)
    }

    /// Nothing has shown which pad is pin 1.
    pub fn is_pin_one_guessed(&self) -> bool {
        self.pins.iter().any(|pin| pin.name.strip_prefix(GUESSED_PIN) == Some("1"))
    }

    pub fn land_bounds(&self) -> Bounds {
        self.pins.iter().map(|pin| pin.land.bounds()).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mount {
    Surface,
    ThroughHole,
    Other,
}

/// What stands on a footprint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    Part,
    /// A test pad, loop or post: it is there to be probed.
    TestPoint,
    /// Nothing but copper and holes.
    Absent,
}

/// What the file itself says of a component; `None` where it is silent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stated {
    pub mount: Option<Mount>,
    pub in_bom: Option<bool>,
    pub in_placement: Option<bool>,
    /// The file has a BOM, and that has no line for it.
    pub lacks_bom_line: bool,
    /// It is fitted although its value or a field says otherwise, as in the copy of a variant.
    pub overrules_marks: bool,
}

impl Stated {
    pub fn listed(in_bom: bool, in_placement: bool) -> Self {
        Self { in_bom: Some(in_bom), in_placement: Some(in_placement), ..Self::default() }
    }
}

#[derive(Clone, Debug)]
pub struct Component {
    /// A label: it may be empty, or shared with another component.
    pub reference: String,
    pub package: PackageId,
    /// From the package to the board; mirrored on the bottom.
    pub at: Transform,
    pub side: Side,
    pub part: Part,
    pub link: Link,
    /// Overrides the package's height.
    pub height: Option<Nm>,
    /// False for do-not-populate: a reader states the file's flag, and the builder adds what is said in words.
    pub fitted: bool,
    /// A reader fills this. The builder decides the fields below from it and from the footprint.
    pub stated: Stated,
    pub mount: Mount,
    pub when_fitted: Presence,
    pub is_fiducial: bool,
    /// By its names and pads it is a hole, a logo, a test pad or the like, whatever lists the file has it in.
    pub is_bare: bool,
    pub is_pasted: bool,
    pub in_bom: bool,
    /// False for logos, mounting holes, bare test pads and the like.
    pub in_placement: bool,
}

impl Component {
    pub fn new(reference: &str, package: PackageId, at: Transform, side: Side) -> Self {
        Self {
            reference: reference.to_owned(),
            package,
            at,
            side,
            part: Part::default(),
            link: Link::default(),
            height: None,
            fitted: true,
            stated: Stated::default(),
            mount: Mount::Other,
            when_fitted: Presence::Part,
            is_fiducial: false,
            is_bare: false,
            is_pasted: false,
            in_bom: true,
            in_placement: true,
        }
    }

    /// In the BOM, or in the placement.
    pub fn is_listed(&self) -> bool {
        self.in_bom || self.in_placement
    }

    pub fn presence(&self) -> Presence {
        match self.when_fitted {
            Presence::Part if !self.fitted => Presence::Absent,
            presence => presence,
        }
    }

    /// The letters before the number, in capitals: `TP` for `tp12`.
    pub fn class(&self) -> String {
        self.reference.chars().take_while(char::is_ascii_alphabetic).map(|c| c.to_ascii_uppercase()).collect()
    }

    /// The angle of a placement as KiCad's position file gives it: on the bottom, Y is negated before the turn.
    pub fn placement_angle(at: &Transform) -> Angle {
        if at.is_mirrored() { at.angle() + Angle::HALF } else { at.angle() }
    }
}

/// One way to populate the board.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Variant {
    pub name: String,
    /// Components that differ from the base design: the part to fit, or none.
    pub changes: BTreeMap<ComponentId, Option<Part>>,
}
