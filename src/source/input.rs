//! One file, on disk or in an archive, plain or packed by gzip or `compress`.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Take};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::bufread::MultiGzDecoder;
use oxiarc_lzw::z::ZReader;
use zip::ZipArchive;

use super::{MAX_INPUT_BYTES, Sources, allowance, archive, text, too_large};
use crate::diagnostics::{Error, Result};

/// The most that settings, a table or another side file may hold.
const MAX_SIDE_FILE_BYTES: u64 = 64 << 20;
/// Enough of a file to tell its format.
const HEAD_BYTES: u64 = 16 << 10;
const BUFFER_BYTES: usize = 64 << 10;

#[derive(Clone)]
pub struct Input {
    path: PathBuf,
    content: Content,
    sources: Sources,
    guessed: OnceLock<&'static Encoding>,
}

#[derive(Clone)]
pub(super) enum Content {
    Disk,
    Zipped(ZipArchive<Cursor<Arc<[u8]>>>, usize),
    Held(Arc<[u8]>),
}

/// The beginning of a file.
pub struct Head {
    pub bytes: Vec<u8>,
    /// Good for finding keywords: what is beyond ASCII may be misread.
    pub text: String,
    /// That of the file, for formats that share their first bytes.
    pub extension: String,
}

impl Head {
    /// Whether the file ends within it.
    pub fn is_whole(&self) -> bool {
        (self.bytes.len() as u64) < HEAD_BYTES
    }

    pub fn is_archive(&self) -> bool {
        archive::is_zip(&self.bytes) || archive::is_tar(&self.bytes)
    }
}

impl Input {
    pub(super) fn new(path: PathBuf, content: Content, sources: &Sources) -> Self {
        Self { path, content, sources: sources.clone(), guessed: OnceLock::new() }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Leads to the files that belong with this one.
    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// In small letters, and without a last `.gz` or `.Z`.
    pub fn extension(&self) -> String {
        let name = self.path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        name.strip_suffix(".gz")
            .or(name.strip_suffix(".z"))
            .unwrap_or(&name)
            .rsplit('.')
            .next()
            .unwrap_or_default()
            .to_owned()
    }

    /// By its name, since workbooks and many other documents are zips too.
    pub fn is_named_as_archive(&self) -> bool {
        matches!(&*self.extension(), "zip" | "tar" | "tgz")
    }

    pub fn head(&self) -> Result<Head> {
        let bytes = self.first_bytes(HEAD_BYTES)?;
        Ok(Head { text: UTF_8.decode(&bytes).0.into_owned(), bytes, extension: self.extension() })
    }

    pub fn first_bytes(&self, count: u64) -> Result<Vec<u8>> {
        self.read(|all| {
            let mut bytes = Vec::new();
            bytes.try_reserve_exact(self.size().min(count) as usize + 1)?;
            all.take(count).read_to_end(&mut bytes).map(|_| bytes)
        })
    }

    pub fn bytes(&self) -> Result<Vec<u8>> {
        if self.size() > MAX_INPUT_BYTES {
            return Err(self.unreadable(&too_large()));
        }
        let bytes = self.first_bytes(u64::MAX)?;
        self.sources.count_design_file(&self.path, bytes.len() as u64);
        Ok(bytes)
    }

    /// As they lie there, even if they are packed: what a digest is taken of.
    pub fn stored_bytes(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let read = self.open(|stored, _| stored.take(MAX_INPUT_BYTES + 1).read_to_end(&mut bytes));
        if read? as u64 > MAX_INPUT_BYTES { Err(self.unreadable(&too_large())) } else { Ok(bytes) }
    }

    /// For settings, tables and other files that are small.
    pub fn side_bytes(&self) -> Result<Vec<u8>> {
        let bytes = self.first_bytes(MAX_SIDE_FILE_BYTES + 1)?;
        if bytes.len() as u64 > MAX_SIDE_FILE_BYTES {
            let limit = MAX_SIDE_FILE_BYTES >> 20;
            let cause = format!("the file is larger than {limit} MiB, the limit for settings and tables");
            return Err(Error::new(cause).in_file(&self.path));
        }
        Ok(bytes)
    }

    pub fn side_text(&self) -> Result<String> {
        let bytes = self.side_bytes()?;
        let text = text::decode(&bytes);
        // DOS ends a file with Ctrl-Z, and the old Mac OS a line with CR alone.
        let text = text.trim_end_matches('\u{1a}');
        Ok(if text.contains('\n') { text.to_owned() } else { text.replace('\r', "\n") })
    }

    pub fn whole_text(&self) -> Result<String> {
        self.text_declared(None)
    }

    /// For a format that names its encoding, as `ISO-8859-7`.
    pub fn text_declared(&self, declared: Option<&str>) -> Result<String> {
        let bytes = match String::from_utf8(self.bytes()?) {
            // A large design is not copied.
            Ok(text) if !text.starts_with(text::BYTE_ORDER_MARK) => return Ok(text),
            Ok(text) => text.into_bytes(),
            Err(error) => error.into_bytes(),
        };
        let encoding = self.encoding(&bytes[..], declared).map_err(|error| self.unreadable(&error))?;
        Ok(encoding.decode(&bytes).0.into_owned())
    }

    /// Hands the text to `reader` as UTF-8, piece by piece.
    pub fn stream<T>(&self, declared: Option<&str>, reader: impl FnOnce(&mut dyn Read) -> Result<T>) -> Result<T> {
        if self.size() > MAX_INPUT_BYTES {
            return Err(self.unreadable(&too_large()));
        }
        self.sources.count_design_file(&self.path, self.size());
        let encoding = self.read(|bytes| self.encoding(bytes, declared))?;
        self.read(|bytes| Ok(reader(&mut DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(bytes))))?
    }

    /// The encoding that the text was read in, if that was a guess.
    pub fn guessed_encoding(&self) -> Option<&'static str> {
        self.guessed.get().map(|encoding| encoding.name())
    }

    /// Hands the unpacked bytes to `reader`.
    pub fn read<T>(&self, reader: impl FnOnce(&mut dyn BufRead) -> io::Result<T>) -> Result<T> {
        self.open(|bytes, most| {
            let mut bytes = BufReader::with_capacity(BUFFER_BYTES, bytes);
            if bytes.fill_buf()?.starts_with(&[0x1f, 0x8b]) {
                let gzip = MultiGzDecoder::new(bytes.take(u64::MAX));
                reader(&mut BufReader::with_capacity(BUFFER_BYTES, Gunzipped { gzip, unpacked: 0, most }))
            } else if bytes.fill_buf()?.starts_with(&[0x1f, 0x9d]) {
                let compressed = ZReader::new(bytes).with_max_output(allowance(self.size()).min(most));
                reader(&mut BufReader::with_capacity(BUFFER_BYTES, compressed))
            } else {
                reader(&mut bytes)
            }
        })
    }

    /// Hands `reader` the stored bytes, and the most that they may unpack to.
    fn open<T>(&self, reader: impl FnOnce(&mut dyn Read, u64) -> io::Result<T>) -> Result<T> {
        let read = || match self.content.clone() {
            Content::Disk => reader(&mut File::open(&self.path)?, MAX_INPUT_BYTES),
            Content::Zipped(mut zip, index) => reader(&mut zip.by_index(index)?, self.sources.allowance()),
            Content::Held(bytes) => reader(&mut &bytes[..], self.sources.allowance()),
        };
        read().map_err(|error| self.unreadable(&error))
    }

    pub fn unreadable(&self, error: &io::Error) -> Error {
        Error::io("read the file", &self.path, error)
    }

    /// Before any gzip is unpacked.
    pub(super) fn size(&self) -> u64 {
        match &self.content {
            Content::Disk => self.path.metadata().map_or(0, |metadata| metadata.len()),
            Content::Zipped(zip, index) => zip.by_index_data(*index).map_or(0, |member| member.size()),
            Content::Held(bytes) => bytes.len() as u64,
        }
    }

    fn encoding(&self, bytes: impl BufRead, declared: Option<&str>) -> io::Result<&'static Encoding> {
        let declared = declared.and_then(|label| Encoding::for_label(label.as_bytes()));
        let encoding = text::encoding_of(bytes, declared)?;
        if Some(encoding) != declared && ![UTF_8, UTF_16BE, UTF_16LE].contains(&encoding) {
            self.guessed.get_or_init(|| encoding);
        }
        Ok(encoding)
    }
}

/// Stops as soon as the size or the ratio so far passes its limit.
struct Gunzipped<R> {
    gzip: MultiGzDecoder<Take<R>>,
    unpacked: u64,
    most: u64,
}

impl<R: BufRead> Read for Gunzipped<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.gzip.read(buffer)?;
        self.unpacked += count as u64;
        let packed = u64::MAX - self.gzip.get_ref().limit();
        if self.unpacked > allowance(packed).min(self.most) {
            return Err(too_large());
        }
        Ok(count)
    }
}
