//! The files of a folder, an archive or a package that make up a set.

use std::path::{Path, PathBuf};

use crate::cam::gathering::Gathered;
use crate::cam::map::FileMap;
use crate::cam::{self, File, Format};
use crate::diagnostics::Result;
use crate::source::{Input, MAX_NESTING, Sources, packages, shared_folder};

pub struct Listing {
    /// The folder or archive that was named.
    pub root: PathBuf,
    /// The first Gerber file, which stands for the set where one file must.
    pub main: Input,
    /// The innermost folder that holds all Gerber and drill files.
    pub artwork_folder: PathBuf,
    /// It is what fabgen has made of some design.
    pub is_package: bool,
    inputs: Vec<Input>,
    /// Archives beside the files that could not be opened.
    pub(super) unreadable: Vec<PathBuf>,
    /// Lists of parts in other archives, which may or may not belong to the set.
    pub(super) passed_over: Vec<PathBuf>,
}

impl Listing {
    /// `None` if there is no Gerber file. A package counts only where it is named itself, and not from above.
    pub fn of(path: &Path, sources: &Sources) -> Result<Option<Self>> {
        if sources.file(path)?.is_some_and(|file| file.head().is_ok_and(|head| !head.is_archive())) {
            return Ok(None);
        }
        let all = sources.below(path)?;
        let (top, packages) = (shared_folder(path, &all), packages(&all));
        let is_ours = |file: &Input| {
            packages
                .iter()
                .any(|package| package.holds(file.path()) || file.path() == package.folder.join("manifest.json"))
        };
        let others: Vec<Input> = all.iter().filter(|file| !is_ours(file)).cloned().collect();
        if let Some(listing) = Self::among(path, others, MAX_NESTING)? {
            return Ok(Some(listing));
        }
        if !packages.iter().any(|package| package.folder == top) {
            return Ok(None);
        }
        let is_read = |file: &Input| {
            let name = file.path().file_name().unwrap_or_default().to_string_lossy();
            let is_list =
                ["placement.csv", "bom.csv"].iter().any(|end| name == *end || name.ends_with(&format!("-{end}")));
            let folder = file.path().parent();
            folder == Some(&top.join("fab")) || (is_list && folder == Some(&top.join("assembly")))
        };
        let listing = Self::among(path, all.into_iter().filter(is_read).collect(), 1)?;
        Ok(listing.map(|listing| Self { is_package: true, ..listing }))
    }

    fn among(root: &Path, inputs: Vec<Input>, nesting: usize) -> Result<Option<Self>> {
        let Gathered { inputs, artwork, unreadable, passed_over, .. } =
            Gathered::among(inputs, nesting).map_err(|error| error.in_file(root))?;
        let Some((_, main)) = artwork.iter().find(|(format, _)| *format == Format::Gerber).cloned() else {
            return Ok(None);
        };
        let artwork: Vec<Input> = artwork.into_iter().map(|(_, input)| input).collect();
        let artwork_folder = shared_folder(root, &artwork);
        Ok(Some(Self {
            root: root.to_owned(),
            main,
            artwork_folder,
            is_package: false,
            inputs,
            unreadable,
            passed_over,
        }))
    }

    /// They are noted for the manifest.
    pub(super) fn load(&self, map: &FileMap) -> Result<Vec<File<'static>>> {
        let folder = shared_folder(&self.root, &self.inputs);
        let files = cam::load(&folder, &self.inputs, map)?;
        files.iter().for_each(|file| self.main.sources().note(&folder.join(&*file.path)));
        Ok(files)
    }

    pub(super) fn name(&self) -> String {
        let root = if self.root.file_name().is_some() {
            self.root.clone()
        } else {
            self.root.canonicalize().unwrap_or_default()
        };
        let name = if root.is_dir() { root.file_name() } else { root.file_stem() };
        name.unwrap_or_default().to_string_lossy().into_owned()
    }
}
