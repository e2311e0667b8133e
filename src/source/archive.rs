//! The members of a zip or a tar.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;
use zip::ZipArchive;

use super::input::Content;
use super::{MAX_ENTRIES, decode, too_large, too_many};

#[derive(Default)]
pub(super) struct Archive {
    /// By their paths, with `/` between the parts.
    pub members: BTreeMap<String, Content>,
    /// Of all members, unpacked.
    pub size: u64,
}

pub(super) fn is_zip(head: &[u8]) -> bool {
    matches!(head, [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..])
}

/// By the first header's checksum: the oldest kind, which CAM programs still write, has no other mark.
pub(super) fn is_tar(head: &[u8]) -> bool {
    head.len() >= size_of::<tar::Header>() && matches!(tar::Archive::new(head).entries().map(first_is_sound), Ok(true))
}

fn first_is_sound(entries: tar::Entries<'_, &[u8]>) -> bool {
    entries.raw(true).next().is_some_and(|entry| entry.is_ok())
}

impl Archive {
    /// A member is unpacked each time that it is read. All together may hold `room` bytes.
    pub fn of_zip(bytes: Arc<[u8]>, room: u64) -> io::Result<Self> {
        let (zip, mut archive) = (ZipArchive::new(Cursor::new(bytes))?, Self::default());
        for index in 0..zip.len() {
            let member = zip.by_index_data(index)?;
            archive.count(member.size(), room)?;
            if member.is_file() {
                archive.members.insert(plain_name(&member.name()?), Content::Zipped(zip.clone(), index));
            }
        }
        Ok(archive)
    }

    /// A tar has no index, so its members are held in memory.
    pub fn of_tar(bytes: impl Read, room: u64) -> io::Result<Self> {
        let (mut tar, mut archive) = (tar::Archive::new(bytes), Self::default());
        for member in tar.entries()? {
            let mut member = member?;
            let (name, kind) = (plain_name(&decode(&member.path_bytes())), member.header().entry_type());
            archive.count(member.size(), room)?;
            // The oldest kind of tar tells a folder only by its name.
            if kind.is_file() && !member.path_bytes().ends_with(b"/") {
                let mut bytes = Vec::new();
                member.read_to_end(&mut bytes)?;
                archive.members.insert(name, Content::Held(bytes.into()));
            } else if kind.is_hard_link()
                && let Some(first) = member.link_name_bytes()
                && let Some(first) = archive.members.get(&plain_name(&decode(&first)))
            {
                archive.members.insert(name, first.clone());
            }
        }
        // The checksum of a gzip stands at its end.
        io::copy(&mut tar.into_inner(), &mut io::sink())?;
        Ok(archive)
    }

    /// In any letter case, as the Windows machine that may have packed it would.
    pub fn member(&self, name: &str) -> Option<&Content> {
        let any_case = || self.members.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        self.members.get_key_value(name).or_else(any_case).map(|(_, content)| content)
    }

    fn count(&mut self, size: u64, room: u64) -> io::Result<()> {
        self.size = self.size.saturating_add(size);
        if self.size > room {
            return Err(too_large());
        }
        if self.members.len() == MAX_ENTRIES {
            return Err(too_many());
        }
        Ok(())
    }
}

/// Without the parts that would lead elsewhere, and with accents composed, which macOS stores apart.
fn plain_name(name: &str) -> String {
    let parts = name.split(['/', '\\']).filter(|part| !matches!(*part, "" | "." | ".."));
    parts.collect::<Vec<_>>().join("/").nfc().collect()
}
