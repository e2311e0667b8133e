//! The files of a job, by their paths in it.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use chrono::NaiveDateTime;
use foldhash::HashMap;

use super::syntax::{self, Block};
use crate::diagnostics::{Error, Result};
use crate::geometry::INCH;
use crate::source::{Input, MAX_INPUT_BYTES, is_clutter_folder, on_disk};

pub struct Files {
    pub root: PathBuf,
    matrix: Input,
    /// In small letters, with `/` between the parts, and without the ending of a packed file.
    by_path: HashMap<String, Input>,
    /// `misc/info`; empty in a job without one.
    pub info: Block,
    /// Of a file that does not state its own, in nanometres.
    pub unit: f64,
    bytes_read: AtomicU64,
}

impl Files {
    pub fn around(matrix: &Input) -> Result<Self> {
        let root = root_of(matrix.path()).to_owned();
        let mut by_path = HashMap::default();
        for file in matrix.sources().below(&root)? {
            let parts = file.path().strip_prefix(&root).unwrap_or(file.path()).iter();
            let path = parts.map(|part| part.to_string_lossy().to_lowercase()).collect::<Vec<_>>().join("/");
            match path.strip_suffix(".z").or(path.strip_suffix(".gz")) {
                // Whoever has unpacked a file in place may have edited it since.
                Some(plain) => drop(by_path.entry(plain.to_owned()).or_insert(file)),
                None => drop(by_path.insert(path, file)),
            }
        }
        if !by_path.keys().any(|path| path.starts_with("steps/")) {
            let error = Error::new("this is the matrix of an ODB++ job, but the job's folder \"steps\" is missing");
            return Err(error.help("name the whole job: the folder that holds matrix and steps, or its archive"));
        }
        let (matrix, info, unit) = (matrix.clone(), Block::default(), INCH as f64);
        let mut files = Self { root, matrix, by_path, info, unit, bytes_read: AtomicU64::new(0) };
        (files.info, files.unit) = files.block("misc/info")?;
        Ok(files)
    }

    /// Hands a file's text and unit to `parse`. `None` if there is no such file.
    pub fn read<T>(&self, path: &str, parse: impl FnOnce(&str, f64) -> Result<T>) -> Result<Option<T>> {
        let Some(file) = self.file(path)? else { return Ok(None) };
        let parsed = || {
            self.require_inside(&file)?;
            file.sources().note(file.path());
            let text = file.whole_text()?;
            if self.bytes_read.fetch_add(text.len() as u64, Ordering::Relaxed) > MAX_INPUT_BYTES {
                return Err(Error::new("the job's files hold more than 2 GiB, which is the limit"));
            }
            parse(&text, syntax::unit(&text)?.unwrap_or(self.unit))
        };
        parsed().map(Some).map_err(|error| error.in_file(file.path()))
    }

    /// A file of `KEY=value` lines, with its unit. A missing one is empty.
    pub fn block(&self, path: &str) -> Result<(Block, f64)> {
        let read = self.read(path, |text, unit| Ok((Block::parse(text)?, unit)))?;
        Ok(read.unwrap_or((Block::default(), self.unit)))
    }

    pub fn has(&self, path: &str) -> bool {
        matches!(self.file(path), Ok(Some(_)))
    }

    pub fn is_missing_or_blank(&self, path: &str) -> bool {
        self.file(path).ok().flatten().is_none_or(|file| file.first_bytes(1).is_ok_and(|bytes| bytes.is_empty()))
    }

    /// Without reading all of it, nor judging it.
    pub fn has_features(&self, path: &str) -> bool {
        let Some(head) = self.file(path).ok().flatten().and_then(|file| file.head().ok()) else { return false };
        let is_feature = |line: &str| ["L ", "A ", "P ", "S ", "T ", "B "].iter().any(|start| line.starts_with(start));
        !head.is_whole() || head.text.lines().any(is_feature)
    }

    /// Where a file lies or would lie, for a message.
    pub fn path(&self, path: &str) -> PathBuf {
        self.by_path.get(path).map_or_else(|| self.root.join(path), |file| file.path().to_owned())
    }

    /// The names of the folders in `folder` that hold a file of this name, in order.
    pub fn folders_with(&self, folder: &str, file: &str) -> Vec<&str> {
        let inside =
            self.by_path.keys().filter_map(|path| path.strip_prefix(folder)?.strip_prefix('/')?.split_once('/'));
        let mut names: Vec<&str> = inside.filter(|(_, rest)| *rest == file).map(|(name, _)| name).collect();
        names.sort_unstable();
        names
    }

    /// Whether the program that wrote the job, or the one that it was exported from, has this in its name.
    pub fn is_from(&self, tool: &str) -> bool {
        ["ODB_SOURCE", "SAVE_APP"].iter().any(|key| self.info.text(key).to_lowercase().contains(tool))
    }

    pub fn saved(&self) -> Option<NaiveDateTime> {
        NaiveDateTime::parse_from_str(self.info.text("SAVE_DATE"), "%Y%m%d.%H%M%S").ok()
    }

    fn file(&self, path: &str) -> Result<Option<Input>> {
        // A listing passes over backups, but here `backup` is a name like any other.
        let is_unlisted = path.split('/').any(is_clutter_folder) && !path.split('/').any(|part| part.starts_with('.'));
        match self.by_path.get(path) {
            None if is_unlisted => match self.matrix.sources().file(&self.root.join(path))? {
                None => self.matrix.sources().file(&self.root.join(format!("{path}.Z"))),
                file => Ok(file),
            },
            file => Ok(file.cloned()),
        }
    }

    /// Unpacking an archive may have made links.
    fn require_inside(&self, file: &Input) -> Result<()> {
        if on_disk(file.path()) != file.path() {
            return Ok(());
        }
        match (file.path().canonicalize(), self.root.join(".").canonicalize()) {
            (Ok(path), Ok(root)) if !path.starts_with(&root) => {
                Err(Error::new("this is a link that leads out of the job").help("put the file itself in its place"))
            }
            _ => Ok(()),
        }
    }
}

/// The folder of the job whose matrix this is.
pub fn root_of(matrix: &Path) -> &Path {
    matrix.ancestors().nth(2).unwrap_or(Path::new(".."))
}

/// The name of a step, layer, symbol or font as its folder has it.
pub fn folder_name(name: &str) -> Result<String> {
    if name.is_empty() || name.starts_with('.') || name.contains(['/', '\\']) {
        let error = Error::new(format_args!("\"{name}\" cannot name a folder of the job"));
        return Err(error.help("a name has letters, digits and - _ . +, and does not begin with a dot"));
    }
    Ok(name.to_lowercase())
}
