//! The upload zip: flat, and the same bytes on every machine.

use std::io::{Cursor, Write};

use rayon::prelude::*;
use zip::result::ZipResult;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, System, ZipArchive, ZipWriter};

use super::File;
use crate::diagnostics::{Error, Result};

/// Higher levels take several times as long, for a tenth less.
const LEVEL: i64 = 2;

/// Each file is packed on its own, so that all cores share the work.
pub fn zip(files: &[&File]) -> Result<Vec<u8>> {
    let pack = || {
        let members: Vec<_> = files.par_iter().with_max_len(1).map(|file| alone(file)).collect::<ZipResult<_>>()?;
        let mut all = ZipWriter::new(Cursor::new(Vec::new()));
        members.into_iter().try_for_each(|member| all.merge_archive(member))?;
        all.finish()
    };
    pack().map(Cursor::into_inner).map_err(|error| Error::new(format_args!("cannot make the zip: {error}")))
}

fn alone(file: &File) -> ZipResult<ZipArchive<Cursor<Vec<u8>>>> {
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Deflated)
        .compression_level(Some(LEVEL))
        .last_modified_time(DateTime::default())
        .system(System::Unix)
        .unix_permissions(0o644);
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    writer.start_file(file.path.rsplit('/').next().unwrap_or_default(), options)?;
    writer.write_all(&file.bytes)?;
    writer.finish_into_readable()
}
