//! Fab files as they read back. The readers share no code with the writers whose output they judge.

pub mod artwork;
mod attributes;
pub mod content;
mod drills;
pub mod excellon;
pub mod fileset;
pub mod gathering;
pub mod gerber;
mod intake;
pub mod ipc356;
pub mod job;
pub mod lists;
pub mod map;
pub mod marks;
pub mod material;
pub mod missing_holes;
pub mod names;
pub mod netlist;
mod numbers;
pub mod openings;
pub mod openpnp;
mod overlap;
mod packed_lists;
pub mod placement;
mod plot;
pub mod profile;
pub mod tables;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::path::Path;

use sha2::{Digest, Sha256};

pub use drills::FINEST_DRILL;
pub use intake::{Purpose, darkened};
pub use plot::{Drill, Label, Name, Object, Plot, Usage};

use crate::diagnostics::{Error, Result};
use crate::geometry::{Nm, UM};
use crate::source::{self, Head, Input, MAX_INPUT_BYTES};
use crate::text::table::is_workbook;

/// A wider line along the edge is meant to leave copper on the board, as for a plated edge.
pub const WIDEST_OUTLINE: Nm = 510 * UM;
/// How far a point of a netlist or table may be off: such files count in tenths of a mil.
pub const ROUNDING: Nm = 8 * UM;
/// A land or an antipad lies this near to the middle of its hole.
pub const CONCENTRIC: f64 = (60 * UM) as f64;
/// The most fab files and tables in one set.
const MAX_FILES: usize = 5_000;
/// Attributes and headers lie within so many bytes.
const HEAD_BYTES: usize = 4_096;
/// Of placement lists and bills of materials, besides those of notes.
const TABLE_EXTENSIONS: [&str; 17] = [
    "csv", "tsv", "json", "xlsx", "xlsm", "xls", "ods", "pos", "xy", "xys", "mnt", "mnb", "bom", "cpl", "pnp", "rpt",
    "asc",
];

/// Libraries, models and documents, of which a project may hold thousands.
const NEVER_FAB_FILES: [&str; 10] =
    ["kicad_mod", "kicad_sym", "step", "stp", "wrl", "pdf", "png", "jpg", "svg", "html"];

/// One file of a set, by its path in the folder or zip, with `/` between the parts.
#[derive(Clone, Debug)]
pub struct File<'a> {
    pub path: Cow<'a, str>,
    pub bytes: Cow<'a, [u8]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Gerber,
    Excellon,
    Netlist,
    Job,
    Other,
}

impl File<'_> {
    pub fn name(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or_default()
    }

    /// Whether this is the package's list of that usual path, whatever a setting has put before its name.
    pub fn is_list(&self, usual: &str) -> bool {
        let (folder, name) = usual.split_once('/').unwrap_or_default();
        let start = self.name().strip_suffix(name);
        self.path.rsplit_once('/').is_some_and(|(own, _)| own == folder)
            && start.is_some_and(|start| start.is_empty() || start.ends_with('-'))
    }

    pub fn text(&self) -> Cow<'_, str> {
        source::decode(&self.bytes)
    }

    /// Good for finding keywords.
    pub fn head(&self) -> Cow<'_, str> {
        encoding_rs::UTF_8.decode(&self.bytes[..self.bytes.len().min(HEAD_BYTES)]).0
    }

    pub fn is_written_by_fabgen(&self) -> bool {
        self.head().contains("GenerationSoftware,fabgen,")
    }

    /// Runs a reader on the text, and names this file in its errors.
    pub fn read<T>(&self, reader: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        reader(&self.text()).map_err(|error| error.in_file(Path::new(&*self.path)))
    }

    /// By content: extensions such as `.txt` and `.ger` say little.
    pub fn format(&self) -> Format {
        // To guess an encoding for a workbook's bytes would take longer than to read it.
        let text = if is_workbook(&self.bytes) { Cow::default() } else { self.text() };
        let lines = || text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
        let starts_gerber = |line: &str| {
            let line = line.trim_start_matches('*');
            let named = ["%FS", "%MO", "%TF", "%IN", "%AD", "%AM", "%IP", "%OF", "%LN"];
            // RS-274-D has nothing but codes and coordinates. Its reader says what is lacking.
            let is_coded = line.starts_with('G') || (line.starts_with(['D', 'X']) && line.contains("D0"));
            named.iter().any(|start| line.starts_with(start)) || (is_coded && line.ends_with(['*', '%']))
        };
        // A damaged job file is an error, and not just some other file.
        if self.path.to_ascii_lowercase().ends_with(".gbrjob") && !lines().take(8).any(starts_gerber) {
            Format::Job
        } else if text.trim_start().starts_with('{') {
            if job::is_job(&text) { Format::Job } else { Format::Other }
        } else if lines().take(8).any(starts_gerber) && text.contains('*') {
            Format::Gerber
        } else if excellon::is_drill_file(lines()) {
            Format::Excellon
        } else if ipc356::is_netlist(lines()) {
            Format::Netlist
        } else {
            Format::Other
        }
    }
}

/// By its name alone.
pub fn may_be_fab_file(file: &Input) -> bool {
    !NEVER_FAB_FILES.contains(&&*file.extension())
}

pub fn is_fab_file(file: &Input, head: &Head) -> bool {
    format_of(file, head) != Format::Other
}

pub fn format_of(file: &Input, head: &Head) -> Format {
    // An archive that is not compressed shows its first member.
    if head.is_archive() {
        return Format::Other;
    }
    File { path: file.path().to_string_lossy(), bytes: head.text.as_bytes().into() }.format()
}

/// It may be a list or a note.
fn is_named_as_table(file: &Input, head: &Head) -> bool {
    let name = file.path().file_name().unwrap_or_default().to_string_lossy();
    TABLE_EXTENSIONS.contains(&&*file.extension())
        || intake::companions::is_companion(&name)
        || (names::is_named_as_list(&name) && !head.is_archive())
}

/// Reads the fab files and tables among these, and names them from `folder`.
pub fn load(folder: &Path, inputs: &[Input], map: &map::FileMap) -> Result<Vec<File<'static>>> {
    let path_of =
        |input: &Input| input.path().strip_prefix(folder).unwrap_or(input.path()).to_string_lossy().replace('\\', "/");
    map.check_names(&inputs.iter().map(path_of).collect::<Vec<_>>()).map_err(|error| error.in_file(folder))?;
    let (mut files, mut size) = (Vec::new(), 0);
    for input in inputs {
        let (head, path) = (input.head()?, path_of(input));
        let is_named = is_named_as_table(input, &head)
            || ipc356::is_named_as_netlist(&path)
            || names::is_named_as_gerber(&path)
            || names::is_named_as_drills(&path)
            || map.use_of(&path).is_some();
        // An empty file may be what a failed export has left.
        if is_named || head.text.trim().is_empty() || is_fab_file(input, &head) {
            let bytes = input.bytes()?;
            size += bytes.len() as u64;
            files.push(File { path: path.into(), bytes: bytes.into() });
        }
        if size > MAX_INPUT_BYTES || files.len() > MAX_FILES {
            let error = Error::new(format_args!("the set is beyond the limits: {MAX_FILES} files and 2 GiB"));
            return Err(error.in_file(folder).help("name a folder that holds one board's fab files"));
        }
    }
    files.sort_by(|a, b| a.path.cmp(&b.path));
    Ok(files)
}

/// Of the text, whatever its line ends.
pub fn digest(file: &File<'_>) -> String {
    let hasher = file.text().lines().fold(Sha256::new(), |hasher, line| hasher.chain_update(line).chain_update("\n"));
    hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}
