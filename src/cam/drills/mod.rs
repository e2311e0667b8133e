//! Gathers the holes of all drill files, and settles what those leave unsaid: format, place, size, plating and span.

mod doubles;
mod kinds;
mod reading;
mod spans;

pub(super) use self::reading::read;
pub(super) use self::spans::settle_spans;
use super::excellon::Hit;
use super::fileset::FileSet;
use super::intake::{Intake, Purpose, Told};
use super::map::FileUse;
use super::{Drill, File, Name, Usage};
use crate::board::{Hole, HoleKind, Span};
use crate::diagnostics::{Diagnostic, counted};
use crate::geometry::{Nm, Path, UM};

/// Finer than any laser: a size that was lost on the way.
pub const FINEST_DRILL: Nm = 20 * UM;
/// So many holes are enough to tell what a layer is and where it lies.
const SAMPLE: usize = 150;

pub(super) struct DrillFile<'a> {
    pub file: &'a File<'a>,
    pub hits: Vec<Hit>,
    pub plated: Option<bool>,
    pub span: Option<Span>,
    /// What tells the plating and the span.
    pub told: Told,
    /// For the table of files.
    pub remarks: Vec<String>,
}

impl DrillFile<'_> {
    /// The last layer that it is said to reach. Of names, only Allegro's are believed in this.
    pub fn stated_depth(&self) -> Option<u16> {
        let is_believed = self.told < Told::Name || self.file.head().contains("Holesize");
        self.span.map(|span| span.from.max(span.to)).filter(|&depth| is_believed && depth != super::names::LAST)
    }
}

/// Some round holes of the file that has most of the plated ones, without the stubs of blind vias if there are others.
pub(super) fn plated_sample(files: &[DrillFile<'_>]) -> Vec<Hole> {
    let plated = |file: &DrillFile<'_>| -> Vec<Hole> {
        let hits = file.hits.iter().filter(|hit| hit.path.is_point() && hit.plated.or(file.plated) != Some(false));
        hits.map(|hit| Hole::new(hit.path.clone(), hit.diameter, HoleKind::Plated)).collect()
    };
    let depth = |file: &DrillFile<'_>| file.span.map_or(u16::MAX, |span| span.to.abs_diff(span.from));
    let deepest = files.iter().filter(|file| !plated(file).is_empty()).map(depth).max();
    let holes: Vec<Hole> = files.iter().filter(|file| Some(depth(file)) == deepest).flat_map(plated).collect();
    holes.iter().step_by(holes.len() / SAMPLE + 1).cloned().collect()
}

pub(super) fn gather(set: &mut FileSet, mut files: Vec<DrillFile<'_>>, intake: &Intake<'_>) {
    if intake.purpose != Purpose::Proof {
        doubles::remove(&mut files);
    }
    let (through, mut unstated) = (Span::through(set.copper_count), Vec::new());
    for DrillFile { file, hits, plated, span, told, remarks } in files {
        set.list(file, FileUse::Drill { plated }, told);
        set.remark(file, remarks);
        let (name, span) = (Name::from(file.name()), span.unwrap_or(through));
        for Hit { path, diameter, plated: own, label, .. } in hits {
            let own = if told == Told::Settings { plated.or(own) } else { own.or(plated) };
            let kind = match own {
                _ if label.usage == Usage::BackDrill => HoleKind::BackDrill,
                Some(false) if span != through => HoleKind::BackDrill,
                Some(false) => HoleKind::Unplated,
                _ if label.usage == Usage::Via => HoleKind::Via,
                _ => HoleKind::Plated,
            };
            if kind == HoleKind::Plated && label.usage == Usage::Unstated {
                unstated.push(set.drills.len());
            }
            let hole = Hole { span: Some(span), ..Hole::new(straightened(path), diameter.max(UM), kind) };
            set.drills.push(Drill { hole, file: name.clone(), label, guessed: own.is_none(), conductor: None });
        }
    }
    let sizeless: Vec<&Drill> = set.drills.iter().filter(|drill| drill.hole.diameter < FINEST_DRILL).collect();
    if let Some(first) = sizeless.first() {
        let message = format!("{} has {} too small for any drill", first.file, counted(sizeless.len(), "hole"));
        let finding = Diagnostic::error("zero-drill", message).in_places(sizeless.iter().map(|own| own.hole.center()));
        set.findings.push(finding.in_file(&first.file).located(first.hole.center()));
    }
    kinds::settle(set, &unstated);
    kinds::mark_mouse_bites(&mut set.drills);
}

/// Xpedition routs a slot from its middle to one end, and back to the other.
fn straightened(path: Path) -> Path {
    match *path.points() {
        [middle, one, other] if !path.has_arcs() && middle.distance(middle.nearest_on(one, other)) <= UM as f64 => {
            Path::line(one, other)
        }
        _ => path,
    }
}
