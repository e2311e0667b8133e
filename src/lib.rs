pub mod assembly;
pub mod board;
pub mod copper;
pub mod diagnostics;
pub mod flat;
pub mod formats;
pub mod geometry;
pub mod panel;
