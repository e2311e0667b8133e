//! Finds the design that a path means: a file, a project file, a folder or an archive.

use std::path::{Path, PathBuf};

use super::camset::Listing;
use super::registry::{READERS, Rank, Reader, reader_for};
use super::{altium, odb, unread};
use crate::diagnostics::{Error, Result, some_of};
use crate::source::{Input, MAX_NESTING, Sources, packages};

/// In IPC-2581, the name of the program that wrote it follows dictionaries of any length.
const SIGNED_WITHIN_BYTES: u64 = 8 << 20;

pub struct Found {
    pub input: Input,
    pub(super) reader: &'static Reader,
    /// `fabgen convert` wrote it.
    pub is_copy: bool,
    /// The Altium project that was named in its place. Others may list the same board.
    pub project: Option<PathBuf>,
}

/// The design that a path means.
pub enum Meant {
    File(Found),
    Set(Listing),
}

impl Meant {
    /// The design's file, or the one that stands for a set.
    pub fn file(&self) -> &Path {
        match self {
            Self::File(found) => found.input.path(),
            Self::Set(listing) => listing.main.path(),
        }
    }

    /// The design's file, or the folder or archive of a set or a job.
    pub fn place(&self) -> &Path {
        match self {
            Self::File(found) => found.place(),
            Self::Set(listing) => &listing.root,
        }
    }

    /// The Altium project that was named.
    pub fn project(&self) -> Option<&Path> {
        if let Self::File(found) = self { found.project.as_deref() } else { None }
    }

    /// The folder or archive of a set.
    pub fn set_root(&self) -> Option<&Path> {
        if let Self::Set(listing) = self { Some(&listing.root) } else { None }
    }
}

/// What a search saw.
#[derive(Default)]
pub struct Search {
    /// Those that no other outranks.
    pub designs: Vec<Found>,
    seen: Vec<Input>,
    /// Why a file that might have held a design could not be looked into.
    damage: Option<Error>,
}

/// The one design that `path` is or holds.
pub fn find(path: &Path, sources: &Sources) -> Result<Meant> {
    let Search { mut designs, mut seen, damage } = search(path, sources)?;
    seen.sort_by_key(|file| file.path().components().count());
    // Fab files hold all of a board's artwork, which the lesser formats do not.
    if damage.is_none()
        && designs.iter().all(|found| found.is_copy || found.reader.rank > Rank::Job)
        && let Some(listing) = Listing::of(&meant_by(path, sources)?, sources)?
        && (designs.is_empty() || !listing.is_package)
    {
        return require_current(listing, &seen).map(Meant::Set);
    }
    require_no_better(&designs, &seen)?;
    if designs.len() > 1 {
        let paths = designs.iter().map(Found::place);
        let names = some_of(paths.map(|design| design.strip_prefix(path).unwrap_or(design).display()));
        return Err(Error::new(format_args!("there are several designs here: {names}"))
            .in_file(path)
            .help(format_args!("name one, such as {}", designs[0].place().display())));
    }
    let locked =
        |folder: &PathBuf| Error::new("the folder cannot be read, and there is no design elsewhere").in_file(folder);
    let damage = damage.or_else(|| sources.unreadable_folders().first().map(locked));
    let mut found = designs.pop().ok_or_else(|| unread::refusal(path, &seen, damage))?;
    if sources.file(path)?.is_some_and(|named| named.extension() == "prjpcb") {
        found.project = Some(path.to_owned());
    }
    Ok(Meant::File(found))
}

/// Fab files further down in a CAD tool's project may be older than its board, so they must be named.
fn require_current(listing: Listing, seen: &[Input]) -> Result<Listing> {
    let is_above = |board: &&Input| {
        let folder = board.path().parent().unwrap_or(Path::new(""));
        listing.artwork_folder != folder && listing.artwork_folder.starts_with(folder) && unread::is_board(board)
    };
    match seen.iter().find(is_above) {
        Some(board) => Err(unread::preferred(board, &listing.artwork_folder)),
        None => Ok(listing),
    }
}

/// A CAD tool's own board that we do not read yields only to one that we do, or to an export of itself.
/// `seen` has the uppermost files first.
fn require_no_better(designs: &[Found], seen: &[Input]) -> Result<()> {
    let Some(first) = designs.first().filter(|first| first.reader.rank != Rank::Native) else { return Ok(()) };
    let boards: Vec<&Input> = seen.iter().filter(|file| unread::is_board(file)).collect();
    let Some(top) = boards.first() else { return Ok(()) };
    let mut uppermost = boards.iter().filter(|board| board.path().iter().count() == top.path().iter().count());
    if uppermost.any(|board| designs.iter().any(|found| found.is_export_of(board.path()))) {
        return Ok(());
    }
    Err(unread::preferred(top, first.place()))
}

pub fn search(path: &Path, sources: &Sources) -> Result<Search> {
    let (path, mut search) = (&meant_by(path, sources)?, Search::default());
    if let Some(input) = sources.file(path)? {
        search.seen.push(input.clone());
        let head = input.head()?;
        if !head.is_archive() {
            search.designs.extend(reader_for(&head).map(|reader| Found {
                input,
                reader,
                is_copy: false,
                project: None,
            }));
            return Ok(search);
        }
    }
    search.look(sources.below(path)?, MAX_NESTING)?;
    Ok(search)
}

/// A project's own files stand for its board.
fn meant_by(path: &Path, sources: &Sources) -> Result<PathBuf> {
    let Some(file) = sources.file(path)? else { return Ok(path.to_owned()) };
    let board = path.with_extension("kicad_pcb");
    match &*file.extension() {
        "kicad_pro" | "kicad_sch" | "pro" if sources.file(&board)?.is_some() => Ok(board),
        "kicad_pro" | "kicad_sch" => {
            let name = board.file_name().unwrap_or_default().display();
            let error = Error::new(format_args!("this project has no board: there is no {name} beside it"));
            Err(error.in_file(path).help("name the .kicad_pcb"))
        }
        "sch" if sources.file(&path.with_extension("brd"))?.is_some() => Ok(path.with_extension("brd")),
        "prjpcb" => {
            Ok(altium::board_of(&file)?.map_or_else(|| path.with_file_name("."), |board| board.path().to_owned()))
        }
        _ => Ok(path.to_owned()),
    }
}

impl Search {
    /// Looks at files with customary extensions, then at the others, then into archives, and stops at a design with
    /// all of a board in it. So a project's libraries and models are listed, but not opened.
    fn look(&mut self, mut files: Vec<Input>, nesting: usize) -> Result<()> {
        let packages = packages(&files);
        files.retain(|file| !file.is_named_as_backup());
        self.seen.extend_from_slice(&files);
        let files = files.into_iter().filter(|file| !packages.iter().any(|package| package.holds(file.path())));
        let (archives, files): (Vec<_>, Vec<_>) = files.partition(Input::is_named_as_archive);
        let (customary, others): (Vec<_>, Vec<_>) = files.into_iter().partition(|file| {
            let extension = file.extension();
            READERS.iter().any(|reader| reader.extensions.contains(&&*extension))
        });
        self.offer(designs_among(customary)?);
        if self.is_settled() {
            return Ok(());
        }
        let further = designs_among(others).and_then(|designs| {
            self.offer(designs);
            if self.is_settled() || archives.is_empty() || nesting == 1 {
                return Ok(());
            }
            let inside = archives.iter().map(|archive| archive.sources().below(archive.path()));
            self.look(inside.collect::<Result<Vec<_>>>()?.concat(), nesting - 1)
        });
        // A damaged file nearby does not stand in the way of a design that has been found.
        self.damage = further.err().or(self.damage.take());
        Ok(())
    }

    fn is_settled(&self) -> bool {
        self.designs.iter().any(|found| !found.is_copy && found.reader.rank <= Rank::Job)
    }

    /// Designs that are found later count only if one of them ranks higher.
    fn offer(&mut self, designs: Vec<Found>) {
        let Some(best) = designs.iter().map(Found::rank).min() else { return };
        if self.designs.iter().all(|known| best < known.rank()) {
            let (first, rest): (Vec<_>, Vec<_>) = designs.into_iter().partition(|found| found.rank() == best);
            let rivals: Vec<_> = rest.into_iter().filter(|found| !found.yields_to(&first[0])).collect();
            self.designs = first.into_iter().chain(rivals).collect();
        }
    }
}

fn designs_among(files: Vec<Input>) -> Result<Vec<Found>> {
    let mut designs = Vec::new();
    for input in files {
        let head = input.head()?;
        if let Some(reader) = reader_for(&head).filter(|reader| !(reader.is_companion)(&head)) {
            designs.push(Found { is_copy: is_signed(&input, reader)?, input, reader, project: None });
        }
    }
    Ok(designs)
}

fn is_signed(input: &Input, reader: &Reader) -> Result<bool> {
    let Some(signature) = reader.signature else { return Ok(false) };
    Ok(memchr::memmem::find(&input.first_bytes(SIGNED_WITHIN_BYTES)?, signature.as_bytes()).is_some())
}

/// Whether `fabgen convert` wrote this file.
pub fn is_copy(path: &Path) -> bool {
    let file = Sources::default().file(path).ok().flatten();
    let is_job = file.as_ref().is_some_and(|file| file.head().is_ok_and(|head| odb::is_our_archive(&head)));
    is_job || designs_among(file.into_iter().collect()).is_ok_and(|designs| designs.iter().any(|found| found.is_copy))
}

impl Found {
    /// The design's file, or the folder of a job.
    pub fn place(&self) -> &Path {
        if self.reader.rank == Rank::Job { odb::root_of(self.input.path()) } else { self.input.path() }
    }

    /// It lies beside or above the board, or has the board's name in its own or in its header.
    fn is_export_of(&self, board: &Path) -> bool {
        let stem = |path: &Path| path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        let (own, name) = (stem(self.place()), stem(board));
        let is_in_header = || {
            let header = self.input.head().map(|head| head.text.to_lowercase()).unwrap_or_default();
            header.contains(&format!("\"{name}\"")) || header.contains(&format!("\"{name}."))
        };
        let is_near = self.place().parent().is_some_and(|folder| board.starts_with(folder));
        self.reader.rank != Rank::Mechanical && (is_near || own.starts_with(&name) || is_in_header())
    }

    fn rank(&self) -> (bool, Rank) {
        (self.is_copy, self.reader.rank)
    }

    /// An export of another name in another branch of the folder may well be another board.
    fn yields_to(&self, higher: &Self) -> bool {
        let (own, other) = (self.place(), higher.place());
        (self.is_copy && !higher.is_copy)
            || self.reader.rank == Rank::Mechanical
            || other.parent().is_some_and(|folder| own.starts_with(folder))
            || own.file_stem() == other.file_stem()
    }
}
