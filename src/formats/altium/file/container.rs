//! The compound file, whose storages are the board's tables.

use std::io::{Cursor, Read};

use cfb::CompoundFile;

use super::fields::Stream;
use super::properties::Properties;
use crate::diagnostics::{Error, Result};

const DAMAGE_HELP: &str = "copy the file again, or open it in Altium and save it under a new name";

pub struct Container {
    file: CompoundFile<Cursor<Vec<u8>>>,
    /// Streams that share their sectors could otherwise be many times the file's size.
    unread: u64,
}

impl Container {
    pub fn open(bytes: Vec<u8>) -> Result<Self> {
        let unread = bytes.len() as u64;
        let damaged = |error| {
            Error::new(format_args!(
                "the file is cut short or damaged, and the directory of its tables cannot be read ({error})"
            ))
            .help(DAMAGE_HELP)
        };
        let file = CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
        if file.is_storage("Board6") {
            Ok(Self { file, unread })
        } else if file.is_storage("Board") {
            Err(Error::new("this board is older than Altium Designer 6, and fabgen does not read it")
                .help("open it in a later version, and save it as a PCB Binary File"))
        } else {
            Err(Error::new("the file has no table Board6, so it is no Altium board").help(DAMAGE_HELP))
        }
    }

    /// The names of the tables that hold anything.
    pub fn filled_tables(&self) -> Vec<String> {
        let is_filled = |name: &String| self.file.entry(format!("{name}/Data")).is_ok_and(|data| data.len() > 4);
        self.file.read_root_storage().map(|entry| entry.name().to_owned()).filter(is_filled).collect()
    }

    /// Reads one record after the other, to the table's end. A table may be absent.
    pub fn records<T>(&mut self, table: &str, mut read: impl FnMut(&mut Stream) -> Result<T>) -> Result<Vec<T>> {
        // Even an empty table has the stream.
        if self.file.exists(table) && !self.file.is_stream(format!("{table}/Data")) {
            return Err(Error::new(format_args!("table {table} is damaged: its data is missing")).help(DAMAGE_HELP));
        }
        let bytes = self.stream(table, "Data")?;
        let (mut stream, mut records) = (Stream::new(&bytes), Vec::new());
        while !stream.is_empty() {
            records.push(read(&mut stream).map_err(|error| in_record(table, records.len(), &error))?);
        }
        Ok(records)
    }

    /// For a table whose header counts its records, which shows a cut between two of them.
    pub fn counted<T>(&mut self, table: &str, read: impl FnMut(&mut Stream) -> Result<T>) -> Result<Vec<T>> {
        let (records, header) = (self.records(table, read)?, self.stream(table, "Header")?);
        match Stream::new(&header).count() {
            Ok(count) if count > records.len() => {
                Err(in_record(table, records.len(), &Error::new(format_args!("it is missing, of {count} records"))))
            }
            _ => Ok(records),
        }
    }

    pub fn properties(&mut self, table: &'static str) -> Result<Vec<Properties>> {
        self.counted(table, Properties::reader(table))
    }

    fn stream(&mut self, table: &str, name: &str) -> Result<Vec<u8>> {
        let (path, mut bytes) = (format!("{table}/{name}"), Vec::new());
        if !self.file.is_stream(&path) {
            return Ok(bytes);
        }
        let damaged = |cause: &str| Error::new(format_args!("table {table} is damaged: {cause}")).help(DAMAGE_HELP);
        let mut stream = self.file.open_stream(&path).map_err(|error| damaged(&error.to_string()))?;
        self.unread = self.unread.checked_sub(stream.len()).ok_or_else(|| damaged("it is longer than the file"))?;
        stream.read_to_end(&mut bytes).map_err(|error| damaged(&error.to_string()))?;
        Ok(bytes)
    }
}

/// `index` counts from 0, and the message from 1.
pub fn in_record(table: &str, index: usize, error: &Error) -> Error {
    Error::new(format_args!("table {table}, record {}: {}", index + 1, error.cause())).help(DAMAGE_HELP)
}
