//! IPC-2581, revisions A to C.

mod read;
pub mod write;

pub use read::{is_ipc2581, read};
