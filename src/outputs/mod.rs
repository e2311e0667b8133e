//! What factories take: photoplots, drills, netlists, machine programs, drawings, lists and plates.

pub mod bom;
pub mod dxf;
pub mod excellon;
pub mod fixture;
pub mod gerber;
pub mod ipc356;
pub mod line;
pub mod machine;
pub mod notes;
pub mod pdf;
pub mod png;
pub mod readme;
pub mod stl;
