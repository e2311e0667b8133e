//! A Gerber file on its way through the intake.

use std::fmt;
use std::sync::OnceLock;

use crate::board::{Function, Side};
use crate::cam::File;
use crate::cam::gerber::Image;
use crate::cam::marks::Marks;
use crate::cam::names::{Role, UNRANKED};
use crate::geometry::Transform;

pub struct Layer<'a> {
    pub file: &'a File<'a>,
    /// A drawing, as long as nothing tells.
    pub role: Role,
    pub told: Told,
    pub image: Image,
    /// For the table of files.
    pub remarks: Vec<String>,
    /// Its role is a guess.
    pub in_doubt: bool,
    marks: OnceLock<Marks>,
}

/// What tells a file's role, the best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Told {
    Settings,
    Attributes,
    JobFile,
    Header,
    Name,
    Companion,
    /// The name that the file gives its own image.
    Title,
    Content,
    Nothing,
}

impl fmt::Display for Told {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Settings => "by [input.files]",
            Self::Attributes => "by its attributes",
            Self::JobFile => "by the job file",
            Self::Header => "by its header",
            Self::Name => "by its name",
            Self::Companion => "by a list of the files",
            Self::Title => "by its title",
            Self::Content => "by its content",
            Self::Nothing => "nothing tells what it is",
        })
    }
}

impl<'a> Layer<'a> {
    pub fn new(file: &'a File<'a>, role: Role, told: Told, image: Image) -> Self {
        Self { file, role, told, image, remarks: Vec::new(), in_doubt: false, marks: OnceLock::new() }
    }

    pub fn name(&self) -> &'a str {
        self.file.name()
    }

    pub fn marks(&self) -> &Marks {
        self.marks.get_or_init(|| Marks::of_image(&self.image))
    }

    pub fn is_copper(&self) -> bool {
        matches!(self.role, Role::Copper { .. } | Role::Plot(Function::Copper(_)))
    }

    /// Once the copper has been put in order.
    pub fn copper_number(&self) -> Option<u16> {
        if let Role::Plot(function) = &self.role { function.copper_number() } else { None }
    }

    pub fn transform(&mut self, by: &Transform) {
        self.image.objects.iter_mut().for_each(|object| object.figure = object.figure.transformed(by));
        self.marks = OnceLock::new();
    }
}

/// The copper on a side, before the layers have been numbered.
pub fn outer_copper(layers: &[Layer<'_>], side: Side) -> Option<usize> {
    let places = layers.iter().enumerate().filter_map(|(number, layer)| match layer.role {
        Role::Copper { rank, side, .. } if rank != UNRANKED => {
            Some((side == Some(Side::Bottom), side != Some(Side::Top), rank, number))
        }
        _ => None,
    });
    if side == Side::Top { places.min() } else { places.max() }.map(|place| place.3)
}
