//! Finds a set's bill of materials among its tables.

use std::cmp::Reverse;
use std::path::Path;

use crate::board::{Board, BomFile};
use crate::cam::names::names_bom;
use crate::cam::{File, Format};
use crate::diagnostics::{Diagnostic, Warnings};
use crate::formats::bom::parts_listed;
use crate::source::decode;
use crate::text::table::Sheets;

/// `tables` come with whether the user calls them a BOM. The one that lists most of the board's parts is taken.
pub fn choose(board: &mut Board, tables: &[(&File<'_>, bool)], warnings: &mut Warnings) -> Vec<(String, String)> {
    let references: Vec<&str> = board.components.values().map(|component| component.reference.as_str()).collect();
    let mut found = Vec::new();
    for &(file, is_named) in tables.iter().filter(|(file, _)| file.format() == Format::Other) {
        let is_expected = is_named || names_bom(file.name());
        let listed = Sheets::of_bytes(&file.bytes, decode)
            .ok()
            .and_then(|sheets| parts_listed(&sheets, Path::new(&*file.path), &references));
        if is_named || listed.is_some_and(|count| count > 0 || is_expected) {
            found.push((Reverse((is_named, listed, is_expected)), file));
        } else if is_expected && file.path.rsplit('.').next().is_some_and(|end| !matches!(end, "pdf" | "html" | "json"))
        {
            let message = "this seems to be a BOM, but no column of designators is found in it, so it is not used";
            warnings.push(Diagnostic::warning("bom", message).in_file(file.name()));
        }
    }
    found.sort_by_key(|(rank, _)| *rank);
    let mut uses = Vec::new();
    for (place, (Reverse((_, listed, _)), file)) in found.iter().enumerate() {
        let how = if references.is_empty() {
            let message =
                "neither a placement list nor a netlist says where the parts of this BOM are, so it is not used";
            warnings.push(Diagnostic::warning("bom", message).in_file(file.name()));
            "a BOM without a placement"
        } else if place == 0 {
            board.own_bom =
                Some(BomFile { path: file.path.to_string(), bytes: file.bytes.to_vec(), ..BomFile::default() });
            "bom"
        } else {
            let message = format!("the set has several BOMs, and {} is used; --bom chooses another", found[0].1.name());
            let is_same = *listed == found[0].0.0.1;
            let told = if is_same { Diagnostic::note("bom", message) } else { Diagnostic::warning("bom", message) };
            warnings.push(told.in_file(file.name()));
            "another BOM"
        };
        uses.push((file.path.to_string(), how.to_owned()));
    }
    uses
}
