//! The files that a job has read or looked for, so that its manifest can name them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::read_text;
use crate::diagnostics::Result;

/// Clones share one list.
#[derive(Clone, Debug, Default)]
pub struct Sources(Arc<Mutex<BTreeSet<PathBuf>>>);

impl Sources {
    pub fn note(&self, path: &Path) {
        self.locked().insert(path.to_owned());
    }

    pub fn text(&self, path: &Path) -> Result<String> {
        self.note(path);
        read_text(path)
    }

    /// A missing file is noted too: a package is stale once it appears.
    pub fn optional_text(&self, path: &Path) -> Result<Option<String>> {
        self.note(path);
        path.exists().then(|| read_text(path)).transpose()
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        self.locked().iter().cloned().collect()
    }

    fn locked(&self) -> MutexGuard<'_, BTreeSet<PathBuf>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
