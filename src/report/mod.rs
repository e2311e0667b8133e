//! `report.html`: the verdict, the board as the written files draw it, and tables, in one offline page.

mod extras;

pub use extras::{Extras, Mark, Overlay, Row, Table, Tone};
