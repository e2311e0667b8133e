//! The formats that are read, and how each is known.

use super::options::ReadOptions;
use super::{altium, eagle, gencad, gencam, idf, iges, ipc2581, kicad, odb};
use crate::board::Design;
use crate::diagnostics::{Result, Warnings};
use crate::source::{Head, Input};

/// A format that holds a design. One that is a folder is known by its main file, from which it finds the others.
pub struct Reader {
    pub name: &'static str,
    pub rank: Rank,
    /// A search looks at such files first.
    pub extensions: &'static [&'static str],
    pub recognises: fn(&Head) -> bool,
    /// A file of this format that only goes with a design.
    pub is_companion: fn(&Head) -> bool,
    /// What marks the files of our own writer.
    pub signature: Option<&'static str>,
    pub read: fn(&Input, &ReadOptions, &mut Warnings) -> Result<Design>,
}

/// Of several designs in a folder, the first in this order is meant.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// A CAD tool's own board.
    Native,
    /// An export with all of the board in it.
    Export,
    /// The same as a folder of many files.
    Job,
    /// One that lacks some of the artwork.
    Partial,
    /// Mostly a model for mechanical CAD.
    Mechanical,
}

pub const READERS: &[Reader] = &[
    Reader {
        name: "IPC-2581",
        rank: Rank::Export,
        extensions: &["xml", "cvg"],
        recognises: |head| ipc2581::is_ipc2581(&head.text),
        is_companion: |_| false,
        signature: Some("software=\"fabgen\""),
        read: ipc2581::read,
    },
    Reader {
        name: "KiCad",
        rank: Rank::Native,
        extensions: &["kicad_pcb"],
        recognises: |head| kicad::is_kicad(&head.text),
        is_companion: |_| false,
        signature: None,
        read: kicad::read,
    },
    Reader {
        name: altium::NAME,
        rank: Rank::Native,
        extensions: altium::EXTENSIONS,
        recognises: altium::is_board,
        is_companion: |_| false,
        signature: None,
        read: altium::read,
    },
    Reader {
        name: eagle::NAME,
        rank: Rank::Native,
        extensions: &["brd", "fbrd"],
        recognises: |head| eagle::is_eagle(&head.text),
        is_companion: |head| eagle::is_no_board(&head.text),
        signature: None,
        read: eagle::read,
    },
    Reader {
        name: odb::NAME,
        rank: Rank::Job,
        extensions: &["matrix"],
        recognises: odb::is_matrix,
        is_companion: |_| false,
        signature: Some(odb::MATRIX_SIGNATURE),
        read: odb::read,
    },
    Reader {
        name: "GenCAD",
        rank: Rank::Partial,
        extensions: &["cad", "gcd"],
        recognises: |head| gencad::is_gencad(&head.text),
        is_companion: |_| false,
        signature: Some("USER \"fabgen "),
        read: gencad::read,
    },
    Reader {
        name: "GenCAM",
        rank: Rank::Export,
        extensions: &["gcm"],
        recognises: |head| gencam::is_gencam(&head.text),
        is_companion: |head| head.text.contains("$CHANGES") && !head.text.contains("$PRIMITIVES"),
        signature: Some("GENERATEDBY: \"fabgen\""),
        read: gencam::read,
    },
    Reader {
        name: "IDF",
        rank: Rank::Mechanical,
        extensions: &["emn", "bdf", "brd", "idb", "idf"],
        recognises: |head| idf::is_idf(&head.text),
        is_companion: |head| idf::is_library(&head.text),
        signature: Some("_FILE 3.0 \"fabgen "),
        read: idf::read,
    },
    Reader {
        name: "IGES",
        rank: Rank::Mechanical,
        extensions: &["igs", "iges"],
        recognises: |head| iges::is_iges(&head.text),
        is_companion: |_| false,
        signature: Some("6Hfabgen,"),
        read: iges::read,
    },
];

pub fn reader_for(head: &Head) -> Option<&'static Reader> {
    READERS.iter().find(|reader| (reader.recognises)(head))
}

/// The format of the design that begins so.
pub fn name_of(head: &Head) -> Option<&'static str> {
    reader_for(head).filter(|reader| !(reader.is_companion)(head)).map(|reader| reader.name)
}
