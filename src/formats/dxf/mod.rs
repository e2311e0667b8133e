//! dxf/mod.rs
