//! Areas with rules of their own.

use super::LayerId;
use crate::geometry::Region;

/// An area that something must stay out of.
#[derive(Clone, Debug)]
pub struct Keepout {
    pub name: String,
    pub outline: Vec<Region>,
    pub layers: Vec<LayerId>,
    /// Empty for an area that rules merely refer to.
    pub bans: Vec<KeepoutKind>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeepoutKind {
    Pours,
    Tracks,
    Vias,
    Components,
    Probes,
}

#[derive(Clone, Debug)]
pub struct Zone {}
