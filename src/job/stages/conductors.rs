//! Traces a design's copper as the check traces fab files, so that the two can be compared.

use crate::board::Function;
use crate::cam::artwork::Artwork;
use crate::cam::material::Material;
use crate::cam::profile::Profile;
use crate::cam::{Drill, Label, Object, Plot};
use crate::diagnostics::Result;
use crate::panel::Panel;
use crate::revision::plotted::Conductors;

pub fn trace(panel: &Panel) -> Result<Conductors> {
    let mut profile = Profile::default();
    profile.regions = panel.outline();
    let material = Material::new(&profile);
    let plot = |function: Function| {
        let mut objects = Vec::new();
        for copy in panel.instances() {
            let figures = copy.features(&function).map(|feature| feature.figure.transformed(&copy.at));
            let left = figures.flat_map(|figure| {
                material.as_ref().and_then(|own| own.cut_off(&figure)).unwrap_or_else(|| vec![figure])
            });
            objects.extend(left.map(|figure| Object::new(figure, Label::default())));
        }
        Plot { file: function.to_string(), function, objects }
    };
    let plots = (1..=panel.copper_count()).map(Function::Copper).map(plot).collect();
    let artwork = Artwork::new(plots, panel.holes().map(|hole| Drill::of_design(&hole)).collect())?;
    let numbers = |plot: &Plot| plot.objects.iter().filter_map(|object| Some(object.conductor? as usize)).collect();
    Ok(Conductors {
        holes: artwork.drills.iter().map(|drill| Some(drill.conductor? as usize)).collect(),
        layers: (1..).zip(artwork.sheets.into_iter().zip(artwork.plots.iter().map(numbers))).collect(),
    })
}
