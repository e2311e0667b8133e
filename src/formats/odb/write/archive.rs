//! The job as a `.tgz` with one root folder.

use std::collections::BTreeSet;
use std::io;

use flate2::Compression;
use flate2::write::GzEncoder;
use tar::{Builder, EntryType, Header};

use crate::diagnostics::{Error, Result};
use crate::formats::odb::MATRIX_SIGNATURE;
use crate::source::Head;

/// Higher levels take several times as long, for a tenth less.
const LEVEL: u32 = 2;

pub fn pack(root: &str, files: &[(String, String)]) -> Result<Vec<u8>> {
    let packed = || -> io::Result<Vec<u8>> {
        let (mut tar, mut folders) =
            (Builder::new(GzEncoder::new(Vec::new(), Compression::new(LEVEL))), BTreeSet::new());
        for (path, text) in files {
            let path = format!("{root}/{path}");
            for (end, _) in path.match_indices('/') {
                if folders.insert(path[..end].to_owned()) {
                    tar.append_data(&mut header(EntryType::Directory, 0o755, 0), &path[..=end], io::empty())?;
                }
            }
            tar.append_data(&mut header(EntryType::Regular, 0o644, text.len()), &path, text.as_bytes())?;
        }
        tar.into_inner()?.finish()
    };
    packed().map_err(|error| Error::new(format_args!("cannot pack the job: {error}")))
}

/// Without an owner or a date, so that the same design gives the same bytes.
fn header(kind: EntryType, mode: u32, size: usize) -> Header {
    let mut header = Header::new_ustar();
    header.set_entry_type(kind);
    header.set_mode(mode);
    header.set_size(size as u64);
    header.set_uid(0);
    header.set_gid(0);
    header.set_mtime(0);
    header
}

/// The matrix is the first file in it.
pub fn is_our_archive(head: &Head) -> bool {
    head.is_archive() && head.text.contains("/matrix/matrix\0") && head.text.contains(MATRIX_SIGNATURE)
}
