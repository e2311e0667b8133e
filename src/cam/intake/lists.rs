//! The netlist and the tables of a set.

use std::path::Path;

use super::Told;
use crate::cam::fileset::FileSet;
use crate::cam::map::{FileMap, FileUse};
use crate::cam::{File, Format, digest, ipc356, tables};
use crate::diagnostics::{Diagnostic, Result, Warnings};

/// A netlist that is not used must not pass for a set that has none.
pub fn read_netlist(set: &mut FileSet, files: &[(&File<'_>, Format)], map: &FileMap) -> Result<()> {
    for &(file, format) in files {
        let name = file.name();
        if format != Format::Netlist && !(format == Format::Other && ipc356::is_named_as_netlist(name)) {
            continue;
        }
        let (netlist, to_ignore) = (file.read(ipc356::read)?, FileMap::advice(name, "\"ignore\""));
        let is_empty = netlist.terminals.is_empty() && netlist.holes.is_empty();
        if is_empty && format == Format::Other && !file.text().trim().is_empty() {
            let message = format!("{name} is named as a netlist, but is no IPC-D-356; export it again, or {to_ignore}");
            set.findings.push(Diagnostic::error("unused-file", message).in_file(name));
            set.list_in_doubt(file, FileUse::Ignore, "no IPC-D-356");
        } else if is_empty {
            let message = format!("{name} lists no pad and no hole, so the copper is not compared with it");
            set.findings.push(Diagnostic::warning("empty-netlist", message).in_file(name));
            set.list(file, FileUse::Ignore, "an empty netlist");
        } else if let Some((used, used_digest)) = set.netlist.as_ref().map(|own| (own.1.clone(), own.2.clone())) {
            if used_digest == digest(file) {
                set.list(file, FileUse::Ignore, format_args!("a copy of {used}"));
                continue;
            }
            let message = format!("{used} and {name} are both netlists; remove one, or {to_ignore}");
            set.findings.push(Diagnostic::error("duplicate-layer", message).in_file(name));
            set.list_in_doubt(file, FileUse::Ignore, "a second netlist");
        } else {
            set.note_reading(name, ipc356::has_end_mark(&file.text()), &[]);
            let told = if map.use_of(&file.path).is_some() { Told::Settings } else { Told::Content };
            set.list(file, FileUse::Netlist, told);
            set.netlist = Some((netlist, name.to_owned(), digest(file)));
        }
    }
    Ok(())
}

pub fn read_tables(set: &mut FileSet, files: &[File<'_>], is_package: bool) -> Result<()> {
    let mut warnings = Warnings::default();
    for file in files.iter().filter(|file| file.path.to_lowercase().ends_with(".csv")) {
        let mut read = |columns| tables::read(&file.text(), Path::new(&*file.path), columns, &mut warnings);
        let holds_positions = || tables::holds_positions(&file.text());
        if file.is_list("test/probes.csv") || (file.name() == "probes.csv" && holds_positions()) {
            set.probes.extend(read(&tables::PROBES)?);
        } else if file.is_list("assembly/placement.csv") {
            set.placements.push((file.name().to_owned(), read(&tables::PLACEMENT)?));
        } else if !is_package && !file.path.contains("test/") && holds_positions() {
            set.placements.push((file.name().to_owned(), read(&tables::POSITIONS)?));
        }
    }
    // A board may well have no fitted parts or no probes, but then it has neither of these files.
    let has =
        |start: &str, part: &str| files.iter().any(|file| file.path.starts_with(start) && file.path.contains(part));
    if set.placements.iter().all(|(_, rows)| rows.is_empty()) && has("assembly/", "-components-") {
        let message = "the package has component layers, but assembly/placement.csv lists no part";
        set.findings.push(Diagnostic::warning("placement", message));
    }
    if set.probes.is_empty() && has("test/", "probe-plate") {
        let message = "the fixture has a probe plate, but test/probes.csv lists no probe";
        set.findings.push(Diagnostic::warning("probe", message));
    }
    // The other columns of these tables are for other readers.
    set.findings.extend(warnings.list().iter().filter(|warning| warning.kind == "unread-row").cloned());
    Ok(())
}
