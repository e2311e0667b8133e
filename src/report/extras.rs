//! What the stages add to the report.

use super::{Assembly, Overlay, Tab};

#[derive(Default)]
pub struct Extras {
    /// That of the package's own population comes first, then those of other variants.
    pub assemblies: Vec<Assembly>,
    pub overlays: Vec<Overlay>,
    pub tabs: Vec<Tab>,
    /// Rows of the fab's quote form that no fab file holds.
    pub order: Vec<(&'static str, String)>,
}

impl Extras {
    pub fn append(&mut self, other: Self) {
        self.assemblies.extend(other.assemblies);
        self.overlays.extend(other.overlays);
        self.tabs.extend(other.tabs);
        self.order.extend(other.order);
    }
}
