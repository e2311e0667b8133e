//! Works out the copper that is really there: positive artwork from negative, and the fills of zones.

mod connectivity;
mod contact;
mod fill;
mod hatch;
mod holes;
mod islands;
mod landing;
mod necks;
mod obstacles;
mod opens;
mod orphans;
mod outline;
mod overreach;
mod planes;
mod positive;
mod pour;
mod recesses;
mod rulebook;
mod rulings;
mod scene;
mod schedule;
mod settings;
mod site;
mod stale;
mod starved;
#[cfg(test)]
mod tests;
mod thermal;
mod zones;

pub use positive::{bitten, make_positive, resolve};
pub use rulings::Rulings;
pub use settings::{Mode, Settings};
pub use zones::{as_stored, fill_zones};
