//! Finds files by their paths, and remembers those that a job has read or looked for, for its manifest.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use walkdir::WalkDir;

use super::archive::{Archive, is_zip};
use super::input::Content;
use super::passed_over::{is_clutter_file, is_clutter_folder};
use super::paths::{appended, member_name};
use super::{Input, MAX_ENTRIES, allowance, on_disk, too_many};
use crate::diagnostics::{Error, Result};

/// How many levels of a folder or archive a search sees.
const MAX_DEPTH: usize = 8;

/// A file's size and the time of its last change, if it exists.
type Stamp = Option<(u64, Option<SystemTime>)>;

/// Clones share one list.
#[derive(Clone, Default)]
pub struct Sources(Arc<Mutex<Shared>>);

#[derive(Default)]
struct Shared {
    /// Files on disk: an archive stands for its members.
    noted: BTreeMap<PathBuf, Stamp>,
    archives: BTreeMap<PathBuf, (Arc<Archive>, Stamp)>,
    /// Of the open archives: their size on disk, and that of their members, nested ones included.
    packed: u64,
    unpacked: u64,
    unreadable_folders: BTreeSet<PathBuf>,
    /// The sizes of the files that were read as designs, or as parts of one.
    design_files: BTreeMap<PathBuf, u64>,
    /// A file that is only in memory.
    held: Option<(PathBuf, Content)>,
}

enum Place {
    Disk,
    Member(Content),
    /// A name in an archive that is no member's, though it may be a folder's.
    Inside(Arc<Archive>, String),
}

impl Sources {
    /// In which a file of this name has these bytes, whatever is on disk.
    pub fn holding(name: &Path, bytes: &[u8]) -> Self {
        let held = Some((name.to_owned(), Content::Held(bytes.into())));
        Self(Arc::new(Mutex::new(Shared { held, packed: bytes.len() as u64, ..Shared::default() })))
    }

    pub fn note(&self, path: &Path) {
        let (path, mut shared) = (on_disk(path), self.locked());
        let first_read = shared.archives.get(path).map_or_else(|| stamp(path), |(_, then)| *then);
        shared.noted.entry(path.to_owned()).or_insert(first_read);
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        self.locked().noted.keys().cloned().collect()
    }

    /// A file that is no longer as it was when it was first read.
    pub fn changed(&self) -> Option<PathBuf> {
        self.locked().noted.iter().find(|(path, then)| stamp(path) != **then).map(|(path, _)| path.clone())
    }

    /// A file that the user named, which is noted. It may be a pipe.
    pub fn open(&self, path: &Path) -> Result<Input> {
        self.note(path);
        match self.place(path)? {
            Place::Disk => Ok(self.input(path, Content::Disk)),
            Place::Member(content) => Ok(self.input(path, content)),
            Place::Inside(..) => Err(not_inside(path)),
        }
    }

    pub fn text(&self, path: &Path) -> Result<String> {
        self.open(path)?.side_text()
    }

    /// A missing file is noted too: a package is stale once it appears.
    pub fn optional_text(&self, path: &Path) -> Result<Option<String>> {
        self.note(path);
        if path.exists() && !path.is_file() {
            // Nobody named it, so a pipe or a device here is not waited for.
            return Err(Error::new("this is no ordinary file").in_file(path).help("move it away"));
        }
        self.file(path)?.map(|file| file.side_text()).transpose()
    }

    /// The ordinary file at this path, if there is one. It is not noted.
    pub fn file(&self, path: &Path) -> Result<Option<Input>> {
        Ok(match self.place(path)? {
            Place::Disk if path.is_file() => Some(self.input(path, Content::Disk)),
            Place::Member(content) => Some(self.input(path, content)),
            _ => None,
        })
    }

    /// The files in a folder or archive and below, but for hidden ones and backups. They are not noted, nor read.
    pub fn below(&self, path: &Path) -> Result<Vec<Input>> {
        self.list(path, MAX_DEPTH)
    }

    /// The files in the same folder as this one.
    pub fn beside(&self, path: &Path) -> Result<Vec<Input>> {
        let mut files = self.list(path.parent().unwrap_or(path), 1)?;
        files.retain(|file| !file.is_named_as_backup());
        Ok(files)
    }

    /// Those that a search has had to pass over, such as `lost+found`.
    pub fn unreadable_folders(&self) -> Vec<PathBuf> {
        self.locked().unreadable_folders.iter().cloned().collect()
    }

    /// The size of the designs that have been read. A file counts once, however often it was read.
    pub fn design_bytes(&self) -> u64 {
        self.locked().design_files.values().sum()
    }

    pub(super) fn count_design_file(&self, path: &Path, size: u64) {
        self.locked().design_files.insert(path.to_owned(), size);
    }

    /// What the members of the open archives may unpack to.
    pub(super) fn allowance(&self) -> u64 {
        allowance(self.locked().packed)
    }

    fn list(&self, path: &Path, depth: usize) -> Result<Vec<Input>> {
        let (archive, folder) = match self.place(path)? {
            Place::Disk if !path.is_file() => return self.walk(path, depth),
            Place::Disk => (self.archive(&self.input(path, Content::Disk))?, String::new()),
            Place::Member(content) => (self.archive(&self.input(path, content))?, String::new()),
            Place::Inside(archive, name) => (archive, format!("{name}/")),
        };
        let inside = archive.members.iter().filter_map(|(name, content)| Some((name.strip_prefix(&folder)?, content)));
        let mut inside = inside.peekable();
        if inside.peek().is_none() && !folder.is_empty() {
            return Err(not_inside(path));
        }
        let is_seen = |name: &str| {
            let (folders, file) = name.rsplit_once('/').unwrap_or(("", name));
            name.split('/').count() <= depth && !folders.split('/').any(is_clutter_folder) && !is_clutter_file(file)
        };
        let seen = inside.filter(|(name, _)| is_seen(name));
        Ok(seen.map(|(name, content)| self.input(&appended(path, name), content.clone())).collect())
    }

    fn walk(&self, folder: &Path, depth: usize) -> Result<Vec<Input>> {
        let top = if folder == Path::new("") { Path::new(".") } else { folder };
        top.read_dir().map_err(|error| Error::io("read the file", folder, &error))?;
        let walk = WalkDir::new(top).min_depth(1).max_depth(depth).follow_links(true).sort_by_file_name();
        let seen = walk.into_iter().filter_entry(|entry| {
            let name = entry.file_name().to_string_lossy();
            if entry.file_type().is_dir() { !is_clutter_folder(&name) } else { !is_clutter_file(&name) }
        });
        let mut files = Vec::new();
        for (count, entry) in seen.enumerate() {
            match entry {
                _ if count == MAX_ENTRIES => {
                    let error = Error::io("read the folder", folder, &too_many());
                    return Err(error.help("name the design, or a folder nearer to it"));
                }
                Ok(entry) if entry.file_type().is_file() => {
                    let name = entry.path().strip_prefix(top).unwrap_or(entry.path());
                    files.push(self.input(&folder.join(name), Content::Disk));
                }
                Ok(_) => {}
                // A link that leads nowhere or in a circle hides no file.
                Err(error) => match (error.io_error(), error.path()) {
                    (Some(_), Some(path)) if path.exists() && depth > 1 => {
                        self.locked().unreadable_folders.insert(path.to_owned());
                    }
                    _ => {}
                },
            }
        }
        Ok(files)
    }

    fn place(&self, path: &Path) -> Result<Place> {
        let held = self.locked().held.clone().filter(|(name, _)| path.starts_with(name));
        let (outermost, content) = held.unwrap_or_else(|| (on_disk(path).to_owned(), Content::Disk));
        if outermost == path {
            return Ok(if matches!(content, Content::Disk) { Place::Disk } else { Place::Member(content) });
        }
        let Some(mut name) = path.strip_prefix(&outermost).ok().and_then(member_name) else {
            return Err(not_inside(path));
        };
        let mut holder = self.input(&outermost, content);
        loop {
            let archive = self.archive(&holder)?;
            if let Some(content) = archive.member(&name) {
                return Ok(Place::Member(content.clone()));
            }
            let inner = name.match_indices('/').find_map(|(end, _)| Some((end, archive.member(&name[..end])?.clone())));
            let Some((end, content)) = inner else { return Ok(Place::Inside(archive, name)) };
            holder = self.input(&appended(holder.path(), &name[..end]), content);
            name.drain(..=end);
        }
    }

    fn archive(&self, file: &Input) -> Result<Arc<Archive>> {
        if let Some((archive, _)) = self.locked().archives.get(file.path()) {
            return Ok(archive.clone());
        }
        let (stamp, head) = (stamp(file.path()), file.head()?);
        if !head.is_archive() {
            return Err(Error::new("this is no folder, zip, tar or tgz").in_file(file.path()));
        }
        self.locked().packed += stamp.map_or(0, |(size, _)| size);
        let room = self.allowance();
        let room = room.saturating_sub(self.locked().unpacked);
        let archive = match is_zip(&head.bytes) {
            true => Archive::of_zip(file.bytes()?.into(), room),
            false => file.read(|bytes| Ok(Archive::of_tar(bytes, room)))?,
        };
        let archive = Arc::new(archive.map_err(|error| {
            Error::io("unpack the archive", file.path(), &error).help("get it again, or unpack it yourself")
        })?);
        let mut shared = self.locked();
        shared.unpacked += archive.size;
        shared.archives.insert(file.path().to_owned(), (archive.clone(), stamp));
        Ok(archive)
    }

    fn input(&self, path: &Path, content: Content) -> Input {
        Input::new(path.to_owned(), content, self)
    }

    fn locked(&self) -> MutexGuard<'_, Shared> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn not_inside(path: &Path) -> Error {
    Error::new("the archive holds no such file")
        .in_file(path)
        .help("what an archive's settings name must be in the archive too; pack it in, or unpack the archive")
}

fn stamp(path: &Path) -> Stamp {
    path.metadata().ok().map(|metadata| (metadata.len(), metadata.modified().ok()))
}
