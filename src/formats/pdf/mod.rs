//! pdf/mod.rs
