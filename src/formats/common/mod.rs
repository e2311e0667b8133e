//! What several formats share.

pub mod arcs;
pub mod barcode;
pub mod body;
pub mod cells;
pub mod cycle;
pub mod draft;
pub mod extent;
pub mod extras;
pub mod finished;
pub mod grid;
pub mod lettering;
pub mod packages;
pub mod pen;
pub mod picture;
pub mod placing;
pub mod xml;
