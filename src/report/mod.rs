//! `report.html`: the verdict, the board as the written files draw it, and tables, in one offline page.
//! The page of a comparison is made of the same parts.

mod comparison;
mod extras;
mod page;
mod scene;
mod sheet;

pub use comparison::Comparison;
pub use extras::{Extras, Mark, Overlay, Row, Table, Tone};
