//! `report.html`: the verdict, the board as the written files draw it, and tables, in one offline page.
//! The page of a comparison is made of the same parts.

mod comparison;
mod extras;
mod face;
mod package;
mod page;
mod scene;
mod sheet;
mod tables;

pub use comparison::Comparison;
pub use extras::{Extras, Mark, Overlay, Row, Table, Tone};
pub use package::Report;
