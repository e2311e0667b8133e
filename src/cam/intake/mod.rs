//! Reads all files of a set, and works out what each one is and where it lies. `check` and `build` share it.

pub(super) mod align;
pub(super) mod companions;
mod contradictions;
mod layer;
mod lists;
mod margins;
mod net_points;
mod order;
mod outline;
mod pad_uses;
mod planes;
mod plots;
mod roles;
mod signs;
mod slots;
mod strays;
mod untold;

use rayon::prelude::*;

use self::companions::Companions;
pub(super) use self::layer::{Layer, Told, outer_copper};
pub use self::plots::darkened;
use super::fileset::FileSet;
use super::map::{FileMap, FileUse};
use super::names::Role;
use super::{File, Format, drills, job};
use crate::board::SourceFile;
use crate::diagnostics::Result;

/// What becomes of the files.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// They are fabgen's own, so they are taken as they are written and nothing in them is put right.
    Proof,
    /// They go to a fab as they are.
    Check,
    /// New files are made from them.
    Design,
}

/// What every step of the intake may ask.
pub(super) struct Intake<'a> {
    pub map: &'a FileMap,
    pub purpose: Purpose,
    pub companions: Companions,
}

impl FileSet {
    /// For fabgen's own files.
    pub fn as_written(files: &[File<'_>]) -> Result<Self> {
        Self::read(files, &FileMap::default(), Purpose::Proof)
    }

    /// Of a whole package, the artwork is that in `fab/`.
    pub fn read(files: &[File<'_>], map: &FileMap, purpose: Purpose) -> Result<Self> {
        let is_in_fab = |file: &&File<'_>| file.path.starts_with("fab/");
        let is_design = purpose == Purpose::Design;
        let is_own = |file: &File<'_>| purpose == Purpose::Proof || file.is_written_by_fabgen();
        let is_package = files.iter().filter(is_in_fab).any(is_own);
        let mut set = Self::default();
        let used = set.used(files.iter().filter(|file| !is_package || is_in_fab(file)), map);
        let formats: Vec<(&File<'_>, Format)> = used.into_par_iter().map(|file| (file, format(file, map))).collect();
        let of = |format: Format| -> Vec<&File<'_>> {
            formats.iter().filter(|entry| entry.1 == format).map(|entry| entry.0).collect()
        };
        let (gerbers, mut excellons) = (of(Format::Gerber), of(Format::Excellon));
        let allowance = roles::allowance(&gerbers, purpose);
        let purpose =
            if gerbers.iter().all(|file| is_own(file)) && !gerbers.is_empty() { Purpose::Proof } else { purpose };
        let intake = &Intake { map, purpose, companions: Companions::read(&of(Format::Other)) };

        if let Some(file) = of(Format::Job).first() {
            set.job = file.read(job::read)?;
        }
        lists::read_netlist(&mut set, &formats, map)?;
        // A design's lists are read with its parts, in whatever unit they have.
        if !is_design {
            lists::read_tables(&mut set, files, is_package)?;
        }
        let mut layers = roles::read_layers(&mut set, &gerbers, allowance, intake)?;
        if purpose != Purpose::Proof {
            strays::report_unreadable(&mut set, &of(Format::Other), !excellons.is_empty(), intake);
            strays::drop_older_drills(&mut set, &mut excellons);
        }
        let drawn_drills = layers.extract_if(.., |layer| matches!(layer.role, Role::Drill { .. })).collect();
        let mut drills = drills::read(&mut set, &excellons, drawn_drills, &layers, intake)?;
        let holes = drills::plated_sample(&drills);
        align::place_layers(&mut set, &mut layers, &holes, intake);
        untold::tell(&mut set, &mut layers, &holes, intake);
        order::number_copper(&mut set, &mut layers, &drills, intake);
        planes::settle(&mut set, &mut layers, &holes, intake);
        if purpose != Purpose::Proof {
            contradictions::find(&mut set, &layers, &holes);
        }
        outline::find(&mut set, &mut layers, &mut drills, intake);
        drills::settle_spans(&mut set, &mut drills, &layers, intake);
        plots::take(&mut set, layers);
        drills::gather(&mut set, drills, intake);
        if purpose != Purpose::Proof {
            plots::refuse_heaped_openings(&set)?;
            align::place_netlist(&mut set, intake);
            net_points::correct(&mut set);
            pad_uses::correct(&mut set);
            slots::take_from_outline(&mut set);
            margins::clear(&mut set);
        }
        SourceFile::sort(&mut set.files);
        Ok(set)
    }

    /// Without those that the user leaves out, and without copies, as in a folder that was unpacked twice.
    fn used<'a, 'b>(&mut self, files: impl Iterator<Item = &'a File<'b>>, map: &FileMap) -> Vec<&'a File<'b>> {
        let mut used: Vec<&File<'_>> = Vec::new();
        for file in files {
            let is_original = |other: &&&File<'_>| other.name() == file.name() && other.bytes == file.bytes;
            if map.use_of(&file.path) == Some(FileUse::Ignore) {
                self.list(file, FileUse::Ignore, Told::Settings);
            } else if let Some(original) = used.iter().find(is_original) {
                self.list(file, FileUse::Ignore, format_args!("a copy of {}", original.path));
            } else {
                used.push(file);
            }
        }
        used
    }
}

/// A file that the user calls a layer or a netlist is read as one, so that its reader says what is wrong with it.
fn format(file: &File<'_>, map: &FileMap) -> Format {
    match (file.format(), map.use_of(&file.path)) {
        (_, Some(FileUse::Placement | FileUse::Bom)) => Format::Other,
        (_, Some(FileUse::Netlist)) => Format::Netlist,
        (Format::Other, Some(FileUse::Drill { .. })) => Format::Excellon,
        (Format::Other, Some(_)) => Format::Gerber,
        (format, _) => format,
    }
}
