//! machine/mod.rs
