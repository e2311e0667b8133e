//! Reads the Gerber files, each with the role that the user, its attributes, its header or its name gives it.

use rayon::prelude::*;

use super::{Intake, Layer, Purpose, Told};
use crate::cam::fileset::FileSet;
use crate::cam::gerber::{self, Allowance, Image};
use crate::cam::map::FileUse;
use crate::cam::names::{self, Role, UNRANKED};
use crate::cam::{File, Usage, content, job};
use crate::diagnostics::{Diagnostic, Result};

/// What all files may expand to together. A package's own files are limited one by one, as its panel was already.
pub fn allowance(files: &[&File<'_>], purpose: Purpose) -> Option<Allowance> {
    (purpose != Purpose::Proof).then(|| Allowance::for_set(files.iter().map(|file| file.bytes.len()).sum()))
}

pub fn read_layers<'a>(
    set: &mut FileSet,
    files: &[&'a File<'a>],
    allowance: Option<Allowance>,
    intake: &Intake<'_>,
) -> Result<Vec<Layer<'a>>> {
    let read = |file: &&File<'_>| {
        let image = file.read(|text| {
            allowance.as_ref().map_or_else(|| gerber::read(text), |shared| gerber::read_within(text, shared))
        })?;
        Ok((content::of_image(&image), image))
    };
    let images: Vec<Result<(u64, Image)>> = files.par_iter().with_max_len(1).map(read).collect();
    let all: Vec<&str> = files.iter().map(|file| file.name()).collect();
    let (start, mut layers) = (names::usual_start(&all), Vec::new());
    for (&file, image) in files.iter().zip(images) {
        let name = file.name();
        let shared = if name.starts_with(start) { start.len() } else { 0 };
        let (digest, mut image) = match image {
            Ok(read) => read,
            Err(_)
                if is_documentation(file, shared, intake) && !allowance.as_ref().is_some_and(Allowance::is_spent) =>
            {
                set.list(file, FileUse::Ignore, "a drawing, by its name; it cannot be read");
                continue;
            }
            Err(error) => return Err(error),
        };
        if file.head().contains("FileFunction,JobInfo") {
            set.job = job::of_gerber(&file.text());
            continue;
        }
        set.digests.insert(file.path.to_string(), digest);
        let (role, told) = role(set, file, &mut image, (&all, shared), intake);
        if told == Told::Nothing && image.objects.is_empty() && !file.head().contains("%FS") {
            set.list(file, FileUse::Ignore, "a library of apertures");
            continue;
        }
        set.note_reading(name, image.complete, &image.unknown);
        layers.push(Layer::new(file, role, told, image));
    }
    for entry in set.job.files.iter().filter(|entry| matches!(entry.role, Some(Role::Copper { .. } | Role::Plot(_)))) {
        if !all.iter().any(|name| name.eq_ignore_ascii_case(&entry.name)) {
            let message = format!("the job file lists {}, which is missing", entry.name);
            set.findings.push(Diagnostic::warning("missing-layer", message));
        }
    }
    Ok(layers)
}

fn is_documentation(file: &File<'_>, shared: usize, intake: &Intake<'_>) -> bool {
    intake.map.use_of(&file.path).is_none()
        && !file.head().contains("FileFunction")
        && names::of_gerber(file.name(), shared) == Some(Role::Drawing)
}

/// `all` are the names of the Gerber files. The first `shared` bytes of this one are the project's name.
fn role(
    set: &FileSet,
    file: &File<'_>,
    image: &mut Image,
    (all, shared): (&[&str], usize),
    intake: &Intake<'_>,
) -> (Role, Told) {
    let (name, stated) = (file.name(), image.role.take());
    if let Some(usage) = intake.map.use_of(&file.path) {
        // The map has fewer words than the attributes have, so where both agree, those say more.
        let agreeing = stated.filter(|role| matches!(role, Role::Plot(own) if FileUse::of_function(own) == usage));
        let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
        return (agreeing.unwrap_or_else(|| usage.role(stem.get(shared..).unwrap_or(stem))), Told::Settings);
    }
    let is_outline = !image.objects.is_empty() && image.objects.iter().all(|own| own.label.usage == Usage::Profile);
    match stated {
        // Proteus calls its outline an unplated rout.
        Some(Role::Drill { .. }) if is_outline => return (Role::Profile { plated: false }, Told::Attributes),
        Some(role) => return (role, Told::Attributes),
        None => {}
    }
    let listed = set.job.files.iter().find(|entry| entry.name.eq_ignore_ascii_case(name));
    if let Some(role) = listed.and_then(|entry| entry.role.clone()) {
        return (role, Told::JobFile);
    }
    if let Some(role) = names::of_sources(&image.sources, name, shared) {
        return (role, Told::Header);
    }
    let named = names::of_gerber(name, shared);
    let is_vague = |role: &Role| matches!(role, Role::Copper { rank: UNRANKED, .. });
    if let Some(role) = named.clone().filter(|role| !is_vague(role)) {
        return (role, Told::Name);
    }
    let agrees = |role: &Role| named.is_none() || (matches!(role, Role::Copper { .. }) && !is_vague(role));
    let descriptions = intake.companions.descriptions(name, all);
    if let Some(role) = descriptions.iter().filter_map(|text| names::of_description(text)).find(agrees) {
        return (role, Told::Companion);
    }
    if let Some(role) = named {
        return (role, Told::Name);
    }
    match titles(&file.head()).find_map(names::of_description) {
        Some(role) => (role, Told::Title),
        None => (Role::Drawing, Told::Nothing),
    }
}

/// The names that a file gives its own image.
fn titles(head: &str) -> impl Iterator<Item = &str> {
    let commands = head.split('*').map(str::trim);
    commands.filter_map(|command| {
        command
            .trim_start_matches(['%', '\r', '\n'])
            .strip_prefix("IN")
            .or_else(|| command.trim_start_matches(['%', '\r', '\n']).strip_prefix("LN"))
    })
}
