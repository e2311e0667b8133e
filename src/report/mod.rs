//! `report.html`: the verdict, the board as the written files draw it, and tables, in one offline page.
//! The page of a comparison is made of the same parts.

mod assembly;
mod comparison;
mod extras;
mod face;
mod findings;
mod marks;
mod package;
mod page;
mod parts;
mod scene;
mod sheet;
mod table;
mod tables;
mod target;

pub use assembly::Assembly;
pub use comparison::Comparison;
pub use extras::Extras;
pub use marks::{Mark, Overlay, Tone};
pub use package::Report;
pub use page::Tab;
pub use table::{Row, Table};
pub use target::Target;
