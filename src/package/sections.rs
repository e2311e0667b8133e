//! The sections that a build was not asked for: they stay, and the manifest tells whether they still fit.

use std::path::Path;

use serde_json::Value;

use super::inputs;
use super::manifest::{Manifest, Section, Verdict};

pub const FAB: &str = "fab";
/// The folder of the pictures for people.
pub const PREVIEW: &str = "preview";
/// The settings that flags change, and the one section that each of them shapes.
const OWN_SETTINGS: [(&str, &str); 6] = [
    ("/fab", FAB),
    ("/output", FAB),
    ("/limits", FAB),
    ("/assembly/machines", "assembly"),
    ("/assembly/quantity", "assembly"),
    ("/assembly/all_variants", "assembly"),
];

/// The fab files are mostly the same for every variant.
const VARIANT: &str = "/assembly/variant";

/// The zip, the ODB++ job, the check's record and the previews go with the fab files. The report and the README are of the latest
/// build, and in no section.
fn section_of(path: &str) -> Option<&str> {
    match path.split_once('/') {
        Some((PREVIEW, _)) => Some(FAB),
        Some((folder, _)) => Some(folder),
        None if path.ends_with(".zip") || path.ends_with(".tgz") || path == "check.json" => Some(FAB),
        None => None,
    }
}

/// Adds to `new`, the manifest of a build of `design` that makes the sections `made`, the others that `folder` has.
/// Returns those.
pub fn carry_over(new: &mut Manifest, made: &[&str], earlier: &Manifest, folder: &Path, design: &Path) -> Vec<Section> {
    let mut names: Vec<&str> = earlier.outputs.iter().filter_map(|file| section_of(&file.path)).collect();
    names.sort_unstable();
    names.dedup();
    names.retain(|name| !made.contains(name));
    let files_of = |name| earlier.outputs.iter().filter(move |file| section_of(&file.path) == Some(name));
    // A section whose files were all deleted is given up.
    names.retain(|name| files_of(*name).any(|file| folder.join(&file.path).exists()));
    if names.is_empty() {
        return Vec::new();
    }
    let (change, mut staying) = (inputs::changes(earlier, design).into_iter().next(), Vec::new());
    let fab_fits_any_variant = !variant_may_shape_panel(earlier) && !new.fab_follows_variant;
    if made == [FAB] && fab_fits_any_variant {
        keep_setting(new, earlier, VARIANT);
    }
    for name in names {
        let recorded = earlier.sections.iter().find(|section| section.name == name).cloned();
        let mut section =
            recorded.unwrap_or_else(|| Section { name: name.to_owned(), verdict: earlier.verdict, out_of_date: None });
        let follows_variant = name != FAB || !fab_fits_any_variant;
        section.out_of_date = section.out_of_date.or(change.clone()).or_else(|| misfit(earlier, new, follows_variant));
        staying.push(section);
        new.outputs.extend(files_of(name).cloned());
        for (key, _) in OWN_SETTINGS.iter().filter(|(_, owner)| *owner == name) {
            keep_setting(new, earlier, key);
        }
    }
    // Side files that only the staying sections read are still inputs of the package.
    if staying.iter().any(|section| section.out_of_date.is_none()) {
        let is_listed = |path: &str| new.inputs.iter().any(|source| source.path == path);
        let further: Vec<_> = earlier.inputs[1..].iter().filter(|source| !is_listed(&source.path)).cloned().collect();
        new.inputs.extend(further);
        inputs::tidy(&mut new.inputs);
    }
    let fresh = |name: &&str| Section { name: (*name).to_owned(), verdict: new.verdict, out_of_date: None };
    new.sections = made.iter().map(fresh).chain(staying.clone()).collect();
    if staying.iter().any(|section| section.out_of_date.is_some()) {
        new.format_version = 2;
    }
    if staying.iter().any(Section::is_rejected_fab) {
        new.verdict = Verdict::Rejected;
    } else if new.verdict == Verdict::Passed
        && staying.iter().any(|section| section.verdict != Verdict::Passed || section.out_of_date.is_some())
    {
        new.verdict = Verdict::Unchecked;
    }
    staying
}

impl Section {
    pub fn is_rejected_fab(&self) -> bool {
        self.name == FAB && self.verdict == Verdict::Rejected
    }

    /// The words for a section that is out of date.
    pub fn complaint(&self) -> Option<String> {
        let what = if self.name == FAB { "fab/ and its zip are".to_owned() } else { format!("{}/ is", self.name) };
        Some(format!("{what} out of date: {}", self.out_of_date.as_ref()?))
    }
}

fn keep_setting(new: &mut Manifest, earlier: &Manifest, key: &str) {
    if let (Some(now), Some(then)) = (new.settings.pointer_mut(key), earlier.settings.pointer(key)) {
        now.clone_from(then);
    }
}

/// A panel makes room for the parts that may be placed, and a variant's `fit` can add to them.
fn variant_may_shape_panel(manifest: &Manifest) -> bool {
    let mut variants = manifest.settings["variants"].as_object().into_iter().flat_map(|all| all.values());
    manifest.panel.is_some() && variants.any(|variant| variant["fit"].get(0).is_some())
}

/// Why files that an earlier build made from the same inputs do not go with those of the new one.
fn misfit(earlier: &Manifest, new: &Manifest, follows_variant: bool) -> Option<String> {
    if earlier.design().member != new.design().member {
        Some(format!("that build was of {}", earlier.design().full_path()))
    } else if earlier.fabgen_version != new.fabgen_version {
        Some(format!("that build was by fabgen {}", earlier.fabgen_version))
    } else if earlier.name != new.name {
        Some(format!("that build was of {}", earlier.name))
    } else if shared(&earlier.settings) != shared(&new.settings) || earlier.panel != new.panel {
        Some("that build had other settings".to_owned())
    } else if follows_variant && earlier.settings.pointer(VARIANT) != new.settings.pointer(VARIANT) {
        Some("that build was of another variant".to_owned())
    } else {
        None
    }
}

/// The settings that all sections must have in common.
fn shared(settings: &Value) -> Value {
    let mut settings = settings.clone();
    for key in OWN_SETTINGS.iter().map(|(key, _)| *key).chain(["/only", VARIANT]) {
        settings.pointer_mut(key).map(Value::take);
    }
    settings
}
