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

    /// Of another variant, the report takes only the BOM's tab, with the marks that this shows.
    pub fn add_variant(&mut self, name: &str, mut other: Self) {
        let Some(mut assembly) = other.assemblies.pop() else { return };
        name.clone_into(&mut assembly.parts.variant);
        assembly.tabs.truncate(1);
        let tab = &mut assembly.tabs[0];
        other.overlays.retain(|overlay| tab.overlays.contains(&overlay.name));
        let overlays = other.overlays.iter_mut().map(|overlay| &mut overlay.name);
        for title in overlays.chain(&mut tab.overlays).chain([&mut tab.title]) {
            *title = format!("{title}: {name}");
        }
        self.overlays.extend(other.overlays);
        self.assemblies.push(assembly);
    }
}
