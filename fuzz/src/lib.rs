//! What the fuzz targets share.
//!
//! An input is one file, or several: a line such as `@@ board.kicad_pro` begins the next and names it.

mod mutate;
mod panics;

use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;

pub use mutate::mutate;

/// Takes a function of the files, which says whether the input is worth mutating further.
#[macro_export]
macro_rules! target {
    ($entry:expr) => {
        libfuzzer_sys::fuzz_target!(|input: &[u8]| -> libfuzzer_sys::Corpus {
            if $crate::run(input, $entry) { libfuzzer_sys::Corpus::Keep } else { libfuzzer_sys::Corpus::Reject }
        });
        libfuzzer_sys::fuzz_mutator!(|input: &mut [u8], size: usize, most: usize, seed: u32| {
            $crate::mutate(input, size, most, seed)
        });
    };
}

static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    // On one thread, the same input covers the same code.
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap();
    std::env::temp_dir().join(format!("fabgen-fuzz-{}", std::process::id()))
});

/// For a parser, an input that it refuses may lead to new code too.
pub fn parser<T>(read: impl Fn(&[PathBuf]) -> T) -> impl Fn(&[PathBuf]) -> bool {
    move |files| {
        read(files);
        true
    }
}

/// Hands `entry` the input's files, which are alone in a scratch folder.
pub fn run(input: &[u8], entry: impl Fn(&[PathBuf]) -> bool) -> bool {
    let files = split(input);
    // Settings name further files, which must be among these.
    let names_a_folder = |text: &[u8]| text.contains(&b'/') || text.contains(&b'\\');
    if files.len() > 1 && files.iter().any(|(name, text)| name.ends_with(".toml") && names_a_folder(text)) {
        return false;
    }
    fs::create_dir_all(&*FOLDER).unwrap();
    let write = |(name, text): &(&str, &[u8])| {
        let path = FOLDER.join(name);
        fs::create_dir_all(path.parent()?).and_then(|()| fs::write(&path, text)).ok().map(|()| path)
    };
    // One file's name may be another's folder.
    let paths: Option<Vec<PathBuf>> = files.iter().map(write).collect();
    let mut is_kept = false;
    paths.inspect(|paths| panics::survive(input, || is_kept = entry(paths)));
    while rayon::yield_now() == Some(rayon::Yield::Executed) {}
    fs::remove_dir_all(&*FOLDER).unwrap();
    is_kept
}

fn split(input: &[u8]) -> Vec<(&str, &[u8])> {
    let (mut files, mut name, mut start, mut end) = (Vec::new(), "board", 0, 0);
    for line in input.split_inclusive(|&byte| byte == b'\n') {
        if let Some(next) = file_name(line) {
            files.extend((end > 0).then(|| (name, &input[start..end])));
            (name, start) = (next, end + line.len());
        }
        end += line.len();
    }
    files.push((name, &input[start..]));
    files
}

fn file_name(line: &[u8]) -> Option<&str> {
    let name = str::from_utf8(line.strip_prefix(b"@@ ")?).ok()?.trim();
    let is_plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-+/".contains(&byte));
    (is_plain && name.len() < 100 && name.split('/').all(|part| !["", ".", ".."].contains(&part))).then_some(name)
}
