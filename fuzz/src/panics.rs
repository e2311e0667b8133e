//! Goes on past panics, so that one run finds them all.

use std::collections::BTreeSet;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::{LazyLock, Mutex};

/// The place and message of the first panic of this input.
static PANIC: Mutex<Option<(String, String)>> = Mutex::new(None);
static KNOWN: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());

/// Without `FUZZ_PANICS`, a panic ends the run as usual.
static FOLDER: LazyLock<Option<PathBuf>> = LazyLock::new(|| {
    let folder = std::env::var_os("FUZZ_PANICS")?;
    panic::set_hook(Box::new(|panic| {
        let place = panic.location().map(ToString::to_string).unwrap_or_default();
        PANIC.lock().unwrap().get_or_insert((place, panic.to_string()));
    }));
    Some(folder.into())
});

/// Keeps the first input that panics at each place, in the folder that `FUZZ_PANICS` names.
pub fn survive(input: &[u8], work: impl FnOnce()) {
    let Some(folder) = &*FOLDER else { return work() };
    drop(panic::catch_unwind(AssertUnwindSafe(work)));
    let Some((place, message)) = PANIC.lock().unwrap().take() else { return };
    let name = format!("panic-{}", place.rsplit("src/").next().unwrap().replace(['/', ':'], "-"));
    if KNOWN.lock().unwrap().insert(place) {
        eprintln!("{name}: {message}");
        std::fs::write(folder.join(name), input).unwrap();
    }
}
