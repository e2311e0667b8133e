//! ipc2581/write/mod.rs
