//! One board's placements, bill of materials, variants and stencil, and the lists that an assembly line works from.

mod bom;
mod corrections;
mod corrector;
mod designators;
mod device;
mod feeders;
mod fiducials;
mod fields;
mod inspection;
mod joints;
mod kit;
mod leads;
mod merge;
mod order;
mod orientation;
mod own_bom;
pub mod parity;
mod placement;
mod plugin_fields;
mod poles;
mod purchase;
mod quantity;
mod quote;
mod ratings;
mod selector;
mod settings;
mod stencil;
mod supplier;
mod variant;
mod wires;

pub use bom::BomLine;
pub use corrections::{Correction, Corrections};
pub use corrector::{Applied, Corrector, Doubt, OWN_RULES, Stock, ToolkitTable};
pub use designators::Designators;
pub use device::{Device, DeviceKind, Diode, Transistor};
pub use feeders::{Bank, Feeder, Loading, Reel, Slot};
pub use fiducials::Fiducial;
pub use fields::{complete_values, find_lcsc_numbers, name_fields, tell_unused_numbers};
pub use inspection::{Insertion, Polarity};
pub use joints::land_patterns;
pub use kit::{Batch, Circuit, Kit};
pub use leads::Lead;
pub use merge::merge_bom;
pub use order::placing_order;
pub use orientation::Family;
pub use own_bom::merge_own_bom;
pub use placement::{Kind, Placement};
pub use plugin_fields::PluginFields;
pub use poles::{ANODES, CATHODES, KICAD_DIODES, Pole};
pub use purchase::{Lot, Purchase};
pub use quantity::{Tolerance, Unit};
pub use quote::{Census, Item};
pub use ratings::{chip_sizes, tolerance};
pub use selector::Selector;
pub use settings::{
    BottomAngle, BottomX, Convention, Origin, Pickup, Settings, Spare, Spares, Unlisted, VariantSettings,
};
pub use stencil::{
    Cause, Change, Cut, Foil, LARGE_OPENING, Opening, Patch, Release, Stencil, StencilFiducials, clashes, lacks_paste,
    open_area,
};
pub use supplier::{SUPPLIERS, Supplier, alternatives, has_number, numbers, supplier_number, takes_no_part};
pub use variant::apply_variant;
pub use wires::wires;
