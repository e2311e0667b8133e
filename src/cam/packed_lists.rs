//! Placement lists and bills of materials that are packed apart from the Gerber files.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::names::names_bom;
use super::{File, Format, format_of, is_named_as_table, placement};
use crate::source::{Input, decode};
use crate::text::table::{Column, Sheets, Table};

const MAX_ROWS: usize = 200_000;
/// Which parts, and what they are.
const BOM_COLUMNS: [Column; 2] = [
    Column::optional(&[
        "designator",
        "designators",
        "reference designator",
        "ref des",
        "references",
        "reference",
        "refs",
        "ref",
        "parts",
        "part",
        "位号",
    ]),
    Column::optional(&["quantity", "qty", "value", "comment", "mpn", "manufacturer part number", "lcsc", "数量"]),
];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Placement,
    Bom,
}

struct List {
    input: Input,
    kind: Kind,
    bytes: Vec<u8>,
}

/// The members of an archive that is no part of the set.
pub struct Aside {
    pub inputs: Vec<Input>,
    /// It has Gerber and drill files, so its lists may be those of another revision.
    pub is_other_set: bool,
}

#[derive(Default)]
pub struct Choice {
    pub taken: Vec<Input>,
    pub passed_over: Vec<PathBuf>,
}

/// An archive's lists join the set's `own` files if nothing else has a list of their kinds.
pub fn choose(own: &[Input], archives: &[Aside]) -> Choice {
    let mut choice = Choice::default();
    if archives.is_empty() {
        return choice;
    }
    let own: Vec<List> = own.iter().filter_map(List::of).collect();
    let (mut offers, mut of_other_sets): (Vec<Vec<List>>, Vec<List>) = Default::default();
    for archive in archives {
        // An archive often stays beside what was unpacked from it.
        let is_new = |list: &List| own.iter().chain(offers.iter().flatten()).all(|known| known.bytes != list.bytes);
        let lists: Vec<List> = archive.inputs.iter().filter_map(List::of).filter(is_new).collect();
        if archive.is_other_set { of_other_sets.extend(lists) } else { offers.push(lists) }
    }
    let has = |lists: &[List], kind: Kind| lists.iter().any(|list| list.kind == kind);
    let holders = |kind: Kind| offers.iter().chain([&own]).filter(|lists| has(lists, kind)).count();
    let mut present: BTreeSet<Kind> = own.iter().map(|list| list.kind).collect();
    for lists in &offers {
        if lists.iter().all(|list| holders(list.kind) == 1) {
            present.extend(lists.iter().map(|list| list.kind));
            choice.taken.extend(lists.iter().map(|list| list.input.clone()));
        } else {
            choice.passed_over.extend(lists.iter().map(List::path));
        }
    }
    choice.passed_over.extend(of_other_sets.iter().filter(|list| !present.contains(&list.kind)).map(List::path));
    choice
}

impl List {
    fn of(input: &Input) -> Option<Self> {
        let head = input.head().ok()?;
        if !is_named_as_table(input, &head) || format_of(input, &head) != Format::Other {
            return None;
        }
        let bytes = input.bytes().ok()?;
        let file =
            File { path: input.path().to_string_lossy().replace('\\', "/").into(), bytes: bytes.as_slice().into() };
        let kind = match placement::read(&file, false) {
            // The set's reader tells what is wrong with a damaged list.
            Ok(Some(_)) | Err(_) => Kind::Placement,
            Ok(None) if is_bom(&file) => Kind::Bom,
            Ok(None) => return None,
        };
        Some(Self { input: input.clone(), kind, bytes })
    }

    fn path(&self) -> PathBuf {
        self.input.path().to_owned()
    }
}

/// A first look only: the set's reader decides which table is its BOM.
fn is_bom(file: &File<'_>) -> bool {
    let tables = || Sheets::of_bytes(&file.bytes, decode)?.tables(Path::new(&*file.path), &BOM_COLUMNS, MAX_ROWS);
    let has_columns = |table: &Table| BOM_COLUMNS.iter().all(|column| table.index_of(column.name()).is_some());
    names_bom(file.name()) || tables().is_ok_and(|tables| tables.iter().any(has_columns))
}
