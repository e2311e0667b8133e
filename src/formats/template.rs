//! template.rs
