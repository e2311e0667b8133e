//! The design's rules for copper.

#[derive(Clone, Debug, Default)]
pub struct Rules {}
