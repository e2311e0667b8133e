//! Says what an input is, where it holds no design that fabgen reads.

use std::path::Path;

use super::registry::READERS;
use crate::cam;
use crate::diagnostics::Error;
use crate::source::{Head, Input, packages};

const EXPORT: &str = "export the board as IPC-2581 or ODB++, and name that file";
const EXPORT_OR_PLOT: &str = "export the board as ODB++, or as Gerber and drill files, and name that export";
const IMPORT: &str = "import the board into KiCad, and name its .kicad_pcb";
const PLOT: &str = "export Gerber and drill files, and name their folder";
const SAVE_BINARY: &str = "open it in Altium Designer 6 or later, and save it as a PCB Binary File";
const UNPACK: &str = "unpack it, or pack it as a zip, tar or tgz";
/// Those of CAD tools' own boards. Beside a design, a search opens no other file to find one.
const BOARD_EXTENSIONS: &str = "asc brd cmpcbdoc cpa cspcbdoc dip dipx epro eprj fbrd fzz lay6 mcm pcb pcbdoc pdsprj";

/// Whether it is a CAD tool's own board that fabgen does not read.
pub(super) fn is_board(file: &Input) -> bool {
    let extension = file.extension();
    BOARD_EXTENSIONS.split(' ').any(|known| known == extension) && described(file).is_some()
}

/// Names such a board, where the only design that fabgen reads seems to be something else.
pub(super) fn preferred(board: &Input, other: &Path) -> Error {
    let (what, help) = described(board).unwrap_or(("a board", EXPORT));
    not_read(board, (what, &format!("{help}; if you mean {}, name it", other.display())))
}

fn described(file: &Input) -> Option<(&'static str, &'static str)> {
    known(file, &file.head().ok()?)
}

fn not_read(file: &Input, (what, help): (&str, &str)) -> Error {
    Error::new(format_args!("this is {what}, which fabgen does not read")).in_file(file.path()).help(help)
}

/// What the file is, and what to do about it.
fn known(file: &Input, head: &Head) -> Option<(&'static str, &'static str)> {
    let starts = |text: &str| head.text.trim_start().starts_with(text);
    Some(match (&*file.extension(), &head.bytes[..]) {
        // The header's version number: 0x13 is release 16, and 0x14 is 17.
        ("brd" | "mcm", [_, _, 0x12..=0x15, 0, ..]) => ("an Allegro or OrCAD board", EXPORT),
        ("brd", [0x10, 0 | 0x80, ..]) => {
            ("a board of Eagle 5 or older", "open it in Eagle 6 or later, or in Fusion, and save it as XML")
        }
        _ if starts("|RECORD=Board|") => ("an Altium board in ASCII", SAVE_BINARY),
        ("pcb", _) if head.text.contains("PCB 3.0 Binary File") || head.text.contains("PCB 4.0 Binary File") => {
            ("a Protel board, older than Altium Designer 6", SAVE_BINARY)
        }
        ("cspcbdoc", _) => ("a CircuitStudio board", EXPORT_OR_PLOT),
        ("cmpcbdoc", _) => ("a CircuitMaker board", EXPORT_OR_PLOT),
        ("pcb", [0, 0xFF, _, 0x20, ..]) => ("a PADS board", EXPORT),
        _ if starts("!PADS-POWERPCB") => ("a PADS board", EXPORT),
        _ if starts("\u{7}DTBOARD") || head.text.contains("Type=\"DipTrace-PCB\"") => ("a DipTrace board", EXPORT),
        _ if starts("(CADSTARPCB") => ("a CADSTAR board", IMPORT),
        ("pcb", _) if starts("ACCEL_ASCII") => ("a P-CAD board", IMPORT),
        _ if starts("PCBNEW-BOARD") => ("a board of KiCad's first format", "save it again from KiCad, as .kicad_pcb"),
        ("epro" | "eprj", _) => ("an EasyEDA project", IMPORT),
        ("fzz", _) => ("a Fritzing sketch", PLOT),
        ("pdsprj", _) => ("a Proteus project", PLOT),
        ("lay6", _) => ("a Sprint-Layout board", PLOT),
        _ => return None,
    })
}

fn packing(head: &Head) -> Option<(&'static str, &'static str)> {
    match head.bytes[..] {
        [b'7', b'z', 0xBC, 0xAF, ..] => Some(("a 7z archive", UNPACK)),
        [b'R', b'a', b'r', b'!', ..] => Some(("a RAR archive", UNPACK)),
        [0xFD, b'7', b'z', b'X', b'Z', ..] => Some(("packed with xz", UNPACK)),
        _ => None,
    }
}

/// `files` are all that was looked at, of what `named` is or holds. `damage` kept the search from others.
pub(super) fn refusal(named: &Path, files: &[Input], damage: Option<Error>) -> Error {
    let (mut fab_file, mut packed, mut is_empty) = (None, None, false);
    for (file, head) in files.iter().filter_map(|file| Some((file, file.head().ok()?))) {
        if let Some(design) = known(file, &head) {
            return not_read(file, design);
        }
        packed = packed.or_else(|| packing(&head).map(|packing| not_read(file, packing)));
        if cam::is_fab_file(file, &head) {
            fab_file.get_or_insert(file.path());
        }
        is_empty = head.text.trim().is_empty();
    }
    if let Some(damage) = damage {
        return damage;
    }
    let is_one_file = matches!(files, [only] if only.path() == named);
    let names: Vec<&str> = READERS.iter().map(|reader| reader.name).collect();
    let reads = format!("fabgen reads {}", names.join(", "));
    let error =
        match (fab_file, packed) {
            _ if !packages(files).is_empty() => Error::new("there is a fabgen package here, and no design")
                .help("name the design, or the package itself"),
            (Some(_), _) if is_one_file => {
                Error::new("this is a fab file, and no design").help("name the folder or zip of the whole set")
            }
            (Some(_), _) => Error::new("there are fab files here, but no Gerber files")
                .help("name the folder or zip of the whole set"),
            (None, Some(packed)) => packed,
            _ if is_one_file && is_empty => Error::new("the file is empty").help(reads),
            _ if is_one_file => Error::new("this is not a circuit-board design that fabgen reads").help(reads),
            _ => Error::new("there is no circuit-board design here, and there are no fab files")
                .help(format_args!("name a design or its folder; {reads}, and passes over backups and hidden files")),
        };
    error.in_file(named)
}
