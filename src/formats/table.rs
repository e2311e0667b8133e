//! table.rs
