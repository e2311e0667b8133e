//! The steps of a build. Each joins one domain module to the formats that carry its results.

pub mod assembly;
pub mod conductors;
pub mod copper;
pub mod drawings;
mod expected;
pub mod fab;
pub mod odb;
pub mod panel;
pub mod proof;
pub mod readme;
pub mod report;
pub mod sections;
pub mod test;
mod variants;
