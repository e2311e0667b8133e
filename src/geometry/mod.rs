//! Lengths, angles, transforms, shapes with true arcs, booleans, offsets and spatial look-ups.
//!
//! Y is up, seen from the top. Only this module names the polygon libraries.

mod angle;
mod arc;
mod arc_memory;
mod area;
mod chain;
mod cover;
mod crossing;
mod distance;
mod figure;
pub mod font;
mod fracture;
mod groups;
mod halves;
mod index;
mod kernel;
mod length;
mod locator;
mod paint;
mod path;
mod piles;
mod point;
mod region;
mod relief;
#[cfg(test)]
pub mod second_kernel;
mod shape;
mod slot;
mod solid;
mod swell;
#[cfg(test)]
mod tests;
mod tiles;
mod transform;
mod walls;

pub use angle::Angle;
pub use arc::{Arc, Fit};
pub use area::{Area, Operation, Polygon, Ring, sides, winding};
pub use chain::{chain, nest, without_overlaps};
pub use crossing::self_crossing;
pub use distance::{Body, Gap, Sheet};
pub use figure::Figure;
pub use groups::grouped;
pub use index::Index;
pub use length::{INCH, Length, MAX_COORDINATE, MIL, MM, Mm, Nm, UM, may_count_thousands, parse_decimal, round, to_mm};
pub use locator::Locator;
pub use paint::{Polarity, combine, paint};
pub use path::{Edge, Path};
pub use piles::{Overlaps, overlaps};
pub use point::{Bounds, Point};
pub use region::Region;
pub use relief::{Relief, Triangle};
pub use shape::{Corner, Shape, SharedShape};
pub use slot::centre_line;
pub use solid::{Solid, stretches, swell_within};
pub use swell::swell;
pub use tiles::clipped;
pub use transform::Transform;
