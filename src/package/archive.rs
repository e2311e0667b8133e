//! The upload zip: flat, and the same bytes on every machine.

use std::io::{Cursor, Read, Write};

use rayon::prelude::*;
use zip::result::ZipResult;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, System, ZipArchive, ZipWriter};

use super::File;
use crate::diagnostics::{Diagnostic, Error, Result, some_of};

/// Higher levels take several times as long, for a tenth less.
const LEVEL: i64 = 2;

pub fn upload_name(stem: &str, is_rejected: bool) -> String {
    format!("{stem}-fab{}.zip", if is_rejected { "-REJECTED" } else { "" })
}

pub fn odb_name(stem: &str, is_rejected: bool) -> String {
    format!("{stem}-odb{}.tgz", if is_rejected { "-REJECTED" } else { "" })
}

/// Unpacks a zip, which must hold these files and no other.
pub fn verify(zip: &[u8], files: &[&File]) -> Option<Diagnostic> {
    let fault = |cause: String| Some(Diagnostic::error("wrong-zip", format_args!("the upload zip {cause}")));
    let Ok(archive) = ZipArchive::new(Cursor::new(zip)) else { return fault("cannot be unpacked".to_owned()) };
    let is_packed = |file: &File| {
        let (mut archive, mut bytes) = (archive.clone(), Vec::with_capacity(file.bytes.len()));
        let member = archive.by_name(file.path.trim_start_matches("fab/"));
        member.is_ok_and(|mut member| member.read_to_end(&mut bytes).is_ok()) && bytes == file.bytes
    };
    let lost: Vec<&String> =
        files.par_iter().with_max_len(1).filter(|file| !is_packed(file)).map(|file| &file.path).collect();
    if !lost.is_empty() {
        fault(format!("does not hold {}", some_of(lost)))
    } else if archive.len() != files.len() {
        fault("holds more than the fab files".to_owned())
    } else {
        None
    }
}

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_zip_must_hold_the_files_and_no_other() {
        let file = |name: &str, text: &str| File { path: format!("fab/{name}"), bytes: text.into() };
        let (plot, drill, other_drill) = (file("b.gbr", "M02*"), file("b.drl", "T1C1.0"), file("b.drl", "T1C0.5"));
        let fault = |zip: &[u8]| verify(zip, &[&plot, &drill]).map_or(String::new(), |found| found.message);
        let whole = zip(&[&drill, &plot]).unwrap();
        assert_eq!(fault(&whole), "");
        assert_eq!(fault(&whole[..whole.len() / 2]), "the upload zip cannot be unpacked");
        assert_eq!(fault(&zip(&[&plot]).unwrap()), "the upload zip does not hold fab/b.drl");
        assert_eq!(fault(&zip(&[&plot, &other_drill]).unwrap()), "the upload zip does not hold fab/b.drl");
        assert!(fault(&zip(&[&plot, &drill, &file("old.gbr", "")]).unwrap()).contains("holds more"));
    }
}
