//! The order of a check, with the design at hand and without it.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use super::built::{Built, differing_kinds};
use super::dfm::{Design, Edges, Subject};
use super::expected::Expected;
use super::nets::{self, Comparison, Intent, Remains};
use super::outcome::{Conductor, Outcome};
use super::outline::{self, Parked};
use super::record::{RECORD_FILE, Record};
use super::rules::{AskDesign, DesignRules};
use super::surface::Surface;
use super::{BoardCopy, Levels, Seal, agreement, assembly, drawing, lacking, openings, origin, quote};
use crate::board::{Net, Side};
use crate::cam::artwork::Artwork;
use crate::cam::fileset::FileSet;
use crate::cam::map::FileMap;
use crate::cam::material::Material;
use crate::cam::netlist::Netlist;
use crate::cam::{File, Purpose, missing_holes};
use crate::diagnostics::catalogue::Stage;
use crate::diagnostics::{Diagnostic, Error, Result, Severity, Waiver, waive};

/// Of one kind and severity, so many findings are listed.
const FINDINGS_PER_KIND: usize = 200;
/// The files outside `fab/` that are judged, each with the kind of its findings.
const TABLES: [(&str, &str); 2] = [("assembly/placement.csv", "placement"), ("test/probes.csv", "probe")];

/// Who judges.
enum Occasion<'a> {
    Build(AskDesign<'a>),
    /// A check of fab files that are as they were built. The build's findings stand, but for these kinds.
    AsBuilt(BTreeSet<String>),
    Check,
}

/// Proves a build's files. `earlier` are findings of other stages. Also returns the bytes of [`RECORD_FILE`].
pub fn prove(
    files: &[File<'_>],
    expected: Expected<'_>,
    (levels, waivers): (&Levels, &[Waiver]),
    earlier: Vec<Diagnostic>,
) -> Result<(Outcome, Vec<u8>)> {
    let (set, (package, upload)) = (FileSet::as_written(files)?, expected.package);
    let (misdrawn, seal) = rayon::join(|| drawing::layers(&set, expected.artwork), || Seal::new(package, upload, &set));
    let (artwork, mut set) = read(set)?;
    set.findings.splice(..0, earlier.into_iter().chain(misdrawn));
    let mut record = Record::default();
    record.seal = seal?;
    let mut outcome = Outcome::default();
    let material = outline::material(&artwork, &mut set);
    record.parked = material.as_ref().map(|material| Parked::among(&expected.copies, material));
    if !artwork.sheets.is_empty() {
        let remains = Remains::new(&artwork, material.as_ref())?;
        let drawn = Comparison::new(&artwork, &expected.netlist);
        outcome.name_nets(&drawn, "the design's netlist");
        let proof = drawn.routed(remains.as_ref(), record.parked.as_ref());
        let intent = Intent::of_design(&proof, &expected)?;
        let verdict = nets::judge(&proof, &intent);
        if let Some((netlist, name, digest)) = &set.netlist {
            let written = Comparison::new(&artwork, netlist).routed(remains.as_ref(), record.parked.as_ref());
            (record.intent, record.netlist) = (verdict.restate(&intent, &proof, &written), Some(digest.clone()));
            if verdict.findings.iter().all(|finding| finding.severity != Severity::Error) {
                let errors = nets::judge(&written, &record.intent).findings.into_iter();
                set.findings.extend(errors.filter(|found| found.severity == Severity::Error).map(|found| Diagnostic {
                    kind: "netlist-mismatch".to_owned(),
                    severity: Severity::Warning,
                    message: format!("a tester that reads {name} would find that {}", found.message),
                    ..found
                }));
            }
        }
        set.findings.extend(verdict.findings);
    }
    set.findings.extend(missing_holes::compare(&artwork, &expected.netlist.holes, true));
    (record.levels, record.rules, record.waivers) = (levels.clone(), expected.rules, waivers.to_vec());
    (record.layers, record.parts, record.partial) = (expected.layers, expected.parts, expected.partial);
    record.outline_fault = expected.outline_fault;
    let criteria = (levels, Occasion::Build(expected.ask), waivers);
    let mut outcome =
        finish(outcome, (artwork, set, material), &expected.netlist, &expected.copies, Some(&record), criteria)?;
    record.rules.exceptions = std::mem::take(&mut outcome.exceptions);
    record.built = outcome.built.take();
    Ok((outcome, record.into_bytes()?))
}

/// Judges anyone's files. A package's own record counts; so does `beside`, if it is about the same netlist.
/// `levels` go over the recorded ones. `changes` are findings about the package, if one holds the files.
pub fn check(
    (files, map): (&[File<'_>], &FileMap),
    beside: Option<&File<'_>>,
    (levels, waivers): (&Levels, &[Waiver]),
    changes: Option<Vec<Diagnostic>>,
) -> Result<Outcome> {
    let mut set = FileSet::read(files, map, if changes.is_some() { Purpose::Proof } else { Purpose::Check })?;
    let is_intact = changes.as_ref().is_some_and(|changes| !changes.iter().any(Diagnostic::is_error));
    set.findings.splice(..0, changes.unwrap_or_default());
    if set.plots.is_empty() && set.drills.is_empty() && set.unknown.is_empty() && !set.profile.is_drawn {
        let help = "name a folder or zip with Gerber and drill files; give them X2 attributes or customary names";
        return Err(Error::new("there are no fab files here whose layers can be told").help(help));
    }
    let (artwork, mut set) = read(set)?;
    let written = set.netlist.take();
    let is_its_own =
        |record: &Record| record.netlist.is_some() && record.netlist.as_ref() == written.as_ref().map(|w| &w.2);
    // A zip need not hold the netlist.
    let is_as_built =
        |record: &Record| is_intact && record.built.is_some() && (written.is_none() || is_its_own(record));
    let record = match files.iter().find(|file| file.path == RECORD_FILE) {
        Some(file) => Record::read(file)?,
        None => beside.and_then(|file| Record::read(file).ok()?).filter(|own| is_its_own(own) || is_as_built(own)),
    };
    let recorded_intent = record.as_ref().filter(|record| is_its_own(record)).map(|record| &record.intent);
    let occasion = match &record {
        Some(record) if is_as_built(record) => Occasion::AsBuilt(kinds_of_newer_tables(files, &record.seal)),
        _ => Occasion::Check,
    };

    let (netlist, source) = match written {
        Some((netlist, name, _)) => (netlist, name),
        None => (Netlist::of_attributes(&artwork.plots), "the X2 net attributes".to_owned()),
    };
    let mut outcome = Outcome { files: std::mem::take(&mut set.files), ..Outcome::default() };
    let material = outline::material(&artwork, &mut set);
    if netlist.nets.iter().any(|net| !net.unused) && !artwork.sheets.is_empty() {
        let (drawn, remains) = (Comparison::new(&artwork, &netlist), Remains::new(&artwork, material.as_ref())?);
        outcome.name_nets(&drawn, &source);
        let comparison = drawn.routed(remains.as_ref(), record.as_ref().and_then(|record| record.parked.as_ref()));
        let intent = recorded_intent.and_then(|intent| intent.recalled(&comparison));
        set.findings.extend(nets::judge(&comparison, &intent.unwrap_or_else(|| Intent::guess(&comparison))).findings);
    } else {
        let message = "nets were not compared: there is no IPC-D-356 netlist, and the copper has no X2 net attributes";
        set.findings.push(Diagnostic::warning("nets-not-checked", message));
    }
    set.findings.extend(missing_holes::of_set(&artwork, &netlist, recorded_intent.is_some()));
    set.findings.extend(record.as_ref().and_then(|record| Some(record.outline_fault?.finding())));
    let levels = record.as_ref().map_or_else(|| levels.clone(), |record| levels.over(&record.levels, &record.limits));
    let recorded = record.as_ref().map_or(&[][..], |record| &record.waivers);
    let waivers = [waivers, recorded].concat();
    let mut outcome =
        finish(outcome, (artwork, set, material), &netlist, &[], record.as_ref(), (&levels, occasion, &waivers))?;
    // The build has judged its own waivers, with the design's names and places.
    outcome.idle_waivers.retain(|idle| !recorded.iter().any(|own| own.kind == idle.kind && own.reason == idle.reason));
    outcome.warn_of_idle_waivers(&waivers, |stage| stage == Stage::Check);
    Ok(outcome)
}

/// A section may have been built again since the record was written.
fn kinds_of_newer_tables(files: &[File<'_>], seal: &Seal) -> BTreeSet<String> {
    let is_newer = |path: &str| {
        let is_sealed =
            |file: &File<'_>| seal.files.get(&*file.path).is_some_and(|own| own.compare(file, path).is_none());
        files.iter().any(|file| file.is_list(path) && !is_sealed(file))
    };
    TABLES.into_iter().filter(|(path, _)| is_newer(path)).map(|(_, kind)| kind.to_owned()).collect()
}

/// Only reads.
pub fn read_back(files: &[File<'_>]) -> Result<Outcome> {
    let FileSet { plots, drills, profile, .. } = FileSet::read(files, &FileMap::default(), Purpose::Check)?;
    Ok(Outcome { plots, drills, profile: profile.regions, ..Outcome::default() })
}

fn read(mut set: FileSet) -> Result<(Artwork, FileSet)> {
    origin::check(&mut set);
    Ok((Artwork::new(std::mem::take(&mut set.plots), std::mem::take(&mut set.drills))?, set))
}

impl Outcome {
    /// Of a build that has no fab files: the findings of its other stages.
    pub fn without_files(mut findings: Vec<Diagnostic>, waivers: &[Waiver]) -> Self {
        Self { idle_waivers: waive(waivers, &mut findings), findings, unchecked: true, ..Self::default() }
    }

    /// They may be mistyped or outdated.
    pub fn warn_of_idle_waivers(&mut self, waivers: &[Waiver], was_done: impl Fn(Stage) -> bool) {
        let mut unused: Vec<Diagnostic> = self.idle_waivers.iter().filter_map(|idle| idle.unused(&was_done)).collect();
        waive(waivers, &mut unused);
        self.findings.extend(unused);
    }

    fn name_nets(&mut self, comparison: &Comparison<'_>, source: &str) {
        self.conductors = comparison.conductors();
        self.nets = comparison.netlist.named_nets();
        self.netlist = Some(source.to_owned());
        self.nets_are_traced = !self.nets.is_empty() && self.nets.iter().all(|net| Net::is_traced(&net.name));
    }
}

/// All that follows the net proof.
fn finish(
    mut outcome: Outcome,
    (artwork, set, material): (Artwork, FileSet, Option<Material>),
    netlist: &Netlist,
    copies: &[BoardCopy<'_>],
    record: Option<&Record>,
    (levels, mut occasion, waivers): (&Levels, Occasion<'_>, &[Waiver]),
) -> Result<Outcome> {
    let ask = if let Occasion::Build(ask) = occasion { Some(ask) } else { None };
    let is_framed = material.is_none() && set.profile.is_sound();
    outcome.conductors.resize(artwork.members.len(), Conductor::default());
    let surface = |side: Side| Surface::new(&artwork, side, set.copper_count);
    let (top, bottom) = rayon::join(|| surface(Side::Top), || surface(Side::Bottom));
    let surfaces = [top?, bottom?];
    let edges = Edges::new(&artwork, &set.profile, &surfaces, set.profile.plated || set.job.edge_plating);
    let no_rules = DesignRules::default();
    let subject = Subject {
        artwork: &artwork,
        surfaces: &surfaces,
        profile: &set.profile,
        edges: &edges,
        conductors: &outcome.conductors,
        has_nets: !outcome.nets.is_empty(),
        copper_count: set.copper_count,
        thickness: set.job.thickness,
        levels,
        design: Design::new(record.map_or(&no_rules, |record| &record.rules), ask, &outcome.conductors),
        waivers,
        padded: OnceLock::new(),
    };
    let compare =
        || rayon::join(|| disagreements(&subject, &set, netlist, record), || assembly::judge(copies, &surfaces));
    let (measured, (mut findings, of_parts)) = rayon::join(|| subject.measure(), compare);
    if let (Occasion::AsBuilt(anew), Some(record)) = (&mut occasion, record) {
        anew.extend(kinds_of_new_limits(&subject, record, &measured.findings));
    }
    findings.extend(outline::findings(&artwork, &set, material.as_ref(), netlist, record));
    findings.extend(lacking::mask(&artwork, set.copper_count, netlist, record));
    findings.extend(set.findings);
    findings.extend(measured.findings);
    if record.is_some_and(|record| record.partial) {
        // No board is made from such files, and their pours are missing.
        findings.retain(|finding| matches!(&*finding.kind, "short" | "placement" | "probe" | "altered"));
        let of_design = findings.iter_mut().filter(|finding| finding.kind != "altered");
        of_design.for_each(|finding| finding.severity = Severity::Warning);
    }
    // In a frame, every part is off the board.
    findings.extend(of_parts?.into_iter().filter(|finding| !is_framed || finding.kind != "part-off-board"));
    match (occasion, record) {
        (Occasion::Build(_), _) => outcome.built = Some(Built::new(&findings)),
        (Occasion::AsBuilt(anew), Some(Record { built: Some(built), waivers, .. })) => {
            built.replace(&mut findings, &anew, waivers);
        }
        _ => {}
    }
    outcome.unchecked = record.is_some_and(|record| record.partial || artwork.sheets.is_empty());
    outcome.idle_waivers = waive(waivers, &mut findings);
    (outcome.findings, outcome.tightest) = (abridged(findings), measured.tightest);
    (outcome.plots, outcome.drills, outcome.profile) = (artwork.plots, artwork.drills, set.profile.regions);
    outcome.quote = quote::figures(&outcome, set.copper_count, &set.job, &edges);
    outcome.quote.extend(quote::options(measured.options));
    outcome.exceptions = measured.exceptions;
    Ok(outcome)
}

/// The kinds in which the limits and waivers that were given to a check find something else than the build's do.
fn kinds_of_new_limits(subject: &Subject<'_>, record: &Record, found: &[Diagnostic]) -> BTreeSet<String> {
    let (levels, waivers) = (&Levels::default().over(&record.levels, &record.limits), &record.waivers[..]);
    if levels == subject.levels && waivers == subject.waivers {
        return BTreeSet::new();
    }
    let design = Design::new(&record.rules, None, subject.conductors);
    let as_built = Subject { levels, waivers, design, padded: OnceLock::new(), ..*subject };
    differing_kinds(&as_built.measure().findings, found)
}

fn disagreements(subject: &Subject<'_>, set: &FileSet, netlist: &Netlist, record: Option<&Record>) -> Vec<Diagnostic> {
    let Subject { artwork, surfaces, .. } = *subject;
    let required = record.map(|record| &record.layers[..]);
    let mut findings = agreement::layers(artwork, set, required);
    for (file, rows) in set.placements.iter().filter(|_| !artwork.sheets.is_empty()) {
        findings.extend(match record {
            Some(record) => agreement::placements(rows, &record.parts, surfaces),
            None => agreement::placements_by_name(file, rows, netlist),
        });
    }
    findings.extend(surfaces.iter().flat_map(agreement::paste));
    findings.extend(surfaces.iter().flat_map(openings::paste_bridges));
    findings.extend(surfaces.iter().filter_map(|surface| openings::bare_side(surface, subject.profile)));
    findings.extend(agreement::probes(&set.probes, surfaces, subject.conductors, netlist));
    findings
}

/// Errors first, and the long tail of each kind summed up in one finding.
fn abridged(findings: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut counts: BTreeMap<(Severity, String), usize> = BTreeMap::new();
    let mut tails: BTreeMap<(Severity, String), Vec<Diagnostic>> = BTreeMap::new();
    let mut listed = Vec::new();
    for finding in findings {
        let sort = (finding.severity, finding.kind.clone());
        let count = counts.entry(sort.clone()).or_default();
        *count += 1;
        if *count <= FINDINGS_PER_KIND {
            listed.push(finding);
        } else {
            tails.entry(sort).or_default().push(finding);
        }
    }
    for tail in tails.into_values() {
        let more = tail.len();
        let sum = tail[0].clone().standing_for(format_args!("{more} more findings of this kind are not listed"));
        listed.push(sum.in_places(tail.iter().flat_map(Diagnostic::all_places)).counting(more));
    }
    listed.sort_by_key(|finding| finding.severity);
    listed
}
