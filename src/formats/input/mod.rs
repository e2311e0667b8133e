//! Opens an input as people really save it: plain, gzipped or zipped, in any common text encoding.

mod decoder;
mod settings;
mod sources;

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

pub use decoder::Decoder;
pub use settings::parse_toml;
pub use sources::Sources;

use crate::diagnostics::{Error, Result, some_of};

/// The most that an input may hold once unpacked.
pub const MAX_INPUT_BYTES: u64 = 2 << 30;
/// The best real designs pack about 60 to 1; this is near the most that deflate can do.
const MAX_PACKING_RATIO: u64 = 500;
/// Enough of a file to tell its format.
const HEAD_BYTES: u64 = 16 << 10;

pub struct Input {
    path: PathBuf,
    packing: Packing,
    size: u64,
    sources: Sources,
}

enum Packing {
    Plain,
    Gzip,
    /// A stretch of the archive, deflated or stored.
    Member {
        start: u64,
        size: u64,
        deflated: bool,
        crc: u32,
    },
}

impl Input {
    /// From a zip, takes the one member whose beginning satisfies `is_design`.
    pub fn open(path: &Path, sources: &Sources, is_design: impl Fn(&str) -> bool) -> Result<Self> {
        let failed = |error: io::Error| Error::io("read the file", path, &error);
        let metadata = std::fs::metadata(path).map_err(failed)?;
        if !metadata.is_file() {
            return Err(Error::new("this is not a file").in_file(path).help("name the design file itself"));
        }
        let mut magic = Vec::new();
        File::open(path).and_then(|file| file.take(4).read_to_end(&mut magic)).map_err(failed)?;
        let packing = match magic[..] {
            [0x1f, 0x8b, ..] => Packing::Gzip,
            [b'P', b'K', 3 | 5, _] => design_in_zip(path, is_design).map_err(|error| error.in_file(path))?,
            _ if metadata.len() > MAX_INPUT_BYTES => return Err(failed(too_large())),
            _ => Packing::Plain,
        };
        sources.note(path);
        Ok(Self { path: path.to_owned(), packing, size: metadata.len(), sources: sources.clone() })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The text of a file that belongs with this one, such as its rules; `None` if there is no such file.
    pub fn side_file(&self, path: &Path) -> Result<Option<String>> {
        self.sources.optional_text(path)
    }

    /// All of the content as UTF-8, for formats that are not streamed.
    pub fn whole_text(&self) -> Result<String> {
        let mut bytes = Vec::with_capacity(self.size as usize + 1);
        self.bytes().and_then(|mut all| all.read_to_end(&mut bytes)).map_err(|error| self.unreadable(&error))?;
        let is_plain = !bytes.starts_with(b"\xEF\xBB\xBF") && !bytes.iter().take(4).any(|&byte| byte == 0);
        match String::from_utf8(bytes) {
            Ok(text) if is_plain => Ok(text),
            _ => io::read_to_string(self.text()?).map_err(|error| self.unreadable(&error)),
        }
    }

    /// The unpacked bytes, from the start.
    pub fn bytes(&self) -> io::Result<impl BufRead + Send + use<>> {
        let mut file = File::open(&self.path)?;
        let (inner, crc): (Box<dyn Read + Send>, _) = match self.packing {
            Packing::Plain => (Box::new(file), None),
            Packing::Gzip => (Box::new(flate2::read::MultiGzDecoder::new(file)), None),
            Packing::Member { start, size, deflated, crc } => {
                file.seek(SeekFrom::Start(start))?;
                let member = file.take(size);
                let unpacked: Box<dyn Read + Send> =
                    if deflated { Box::new(flate2::read::DeflateDecoder::new(member)) } else { Box::new(member) };
                (unpacked, Some((flate2::Crc::new(), crc)))
            }
        };
        let left = MAX_INPUT_BYTES.min(self.size.saturating_mul(MAX_PACKING_RATIO).max(16 << 20));
        Ok(BufReader::with_capacity(1 << 16, Guarded { inner, left, crc }))
    }

    /// The content as UTF-8.
    pub fn text(&self) -> Result<Decoder<impl BufRead + Send + use<>>> {
        self.bytes().and_then(Decoder::new).map_err(|error| self.unreadable(&error))
    }

    pub fn head(&self) -> Result<String> {
        self.bytes().and_then(head_of).map_err(|error| self.unreadable(&error))
    }

    pub fn unreadable(&self, error: &io::Error) -> Error {
        Error::io("read the file", &self.path, error)
    }
}

/// A small text file, such as settings or a table, as UTF-8.
pub fn read_text(path: &Path) -> Result<String> {
    const LIMIT: u64 = 64 << 20;
    let mut text = String::new();
    let read =
        File::open(path).and_then(|file| Decoder::new(BufReader::new(file.take(LIMIT + 1)))?.read_to_string(&mut text));
    match read.map_err(|error| Error::io("read the file", path, &error))? as u64 {
        ..=LIMIT => Ok(text),
        _ => Err(Error::new("the file is larger than 64 MiB, the limit for settings and tables").in_file(path)),
    }
}

fn head_of(bytes: impl BufRead) -> io::Result<String> {
    let mut head = Vec::new();
    Decoder::new(bytes.take(HEAD_BYTES))?.read_to_end(&mut head)?;
    Ok(String::from_utf8_lossy(&head).into_owned())
}

fn design_in_zip(path: &Path, is_design: impl Fn(&str) -> bool) -> Result<Packing> {
    let damaged = |error: zip::result::ZipError| {
        Error::new(format_args!("cannot unpack the zip: {error}")).help("unpack it yourself and name the design in it")
    };
    let mut archive = File::open(path).map_err(Into::into).and_then(zip::ZipArchive::new).map_err(damaged)?;
    let mut designs = Vec::new();
    for index in 0..archive.len() {
        let mut member = archive.by_index(index).map_err(damaged)?;
        if member.is_file() && head_of(BufReader::new(&mut member)).is_ok_and(|head| is_design(&head)) {
            let packing = Packing::Member {
                start: member.data_start().unwrap_or(0),
                size: member.compressed_size(),
                deflated: member.compression() != zip::CompressionMethod::Stored,
                crc: member.crc32(),
            };
            designs.push((String::from_utf8_lossy(member.name_raw()).into_owned(), packing));
        }
    }
    if designs.len() > 1 {
        let names = some_of(designs.iter().map(|(name, _)| name));
        return Err(Error::new(format_args!("the zip holds several designs: {names}")).help("unpack it and name one"));
    }
    designs.pop().map(|(_, packing)| packing).ok_or_else(|| Error::new("the zip holds no design that fabgen reads"))
}

fn too_large() -> io::Error {
    io::Error::other(format!("it unpacks to more than 2 GiB or {MAX_PACKING_RATIO} times its size, which is the limit"))
}

/// Stops at the size limit, and checks a zip member's checksum at its end.
struct Guarded {
    inner: Box<dyn Read + Send>,
    left: u64,
    crc: Option<(flate2::Crc, u32)>,
}

impl Read for Guarded {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.left = self.left.checked_sub(count as u64).ok_or_else(too_large)?;
        if let Some((sum, expected)) = &mut self.crc {
            sum.update(&buffer[..count]);
            if count == 0 && sum.sum() != *expected {
                return Err(io::Error::other("the zip is damaged: its checksum does not match"));
            }
        }
        Ok(count)
    }
}
