//! Reads each drill file in the number format, and at the place, that puts its holes on pads.

use super::DrillFile;
use crate::board::{Function, Side};
use crate::cam::excellon::{self, Drilling, Hit, MAX_REPEATED};
use crate::cam::fileset::FileSet;
use crate::cam::intake::{Intake, Layer, Purpose, Told, align, outer_copper};
use crate::cam::map::{FileMap, FileUse, Stated};
use crate::cam::marks::Marks;
use crate::cam::names::{self, Role};
use crate::cam::numbers::Digits;
use crate::cam::{File, Label, ROUNDING};
use crate::diagnostics::{Diagnostic, Error, Result};
use crate::geometry::{Bounds, Figure, Nm, Path, Point, Transform, centre_line};

/// What the holes are compared with.
struct Pads {
    marks: Marks,
    /// Of the masks, which open over unplated holes too.
    openings: Marks,
    /// Of the copper and the outline.
    extent: Bounds,
}

/// One way to read a file.
struct Reading {
    drilling: Drilling,
    /// It puts most holes on pads, once they are moved so.
    fit: Option<Transform>,
}

pub fn read<'a>(
    set: &mut FileSet,
    files: &[&'a File<'a>],
    drawn: Vec<Layer<'a>>,
    layers: &[Layer<'_>],
    intake: &Intake<'_>,
) -> Result<Vec<DrillFile<'a>>> {
    let (mut readings, mut room) =
        (Vec::new(), MAX_REPEATED + files.iter().map(|file| file.bytes.len()).sum::<usize>());
    let pads = Pads::of(layers, intake.purpose);
    for &file in files {
        let reading = best_reading(file, &pads, intake)?;
        room = room.checked_sub(reading.drilling.hits.len()).ok_or_else(|| {
            let cause = format!("the repeats of all drill files add more than {MAX_REPEATED} holes, the limit");
            Error::new(cause).in_file(std::path::Path::new(&*file.path)).help("check the files' R codes")
        })?;
        readings.push((file, reading));
    }
    // Unplated holes have no pads, and go by the file that has.
    let leading =
        readings.iter().map(|(_, own)| own).filter(|own| own.fit.is_some()).max_by_key(|own| own.drilling.hits.len());
    let (digits, place) = (leading.and_then(|own| own.drilling.assumed), leading.and_then(|own| own.fit));
    let mut all = Vec::new();
    for (file, Reading { mut drilling, fit }) in readings {
        let stated = intake.map.of(&file.path);
        let is_open = fit.is_none() && drilling.assumed.is_some() && stated.digits().is_none();
        if is_open && digits.is_some() {
            drilling = file.read(|text| excellon::read(text, digits))?;
        } else if is_open
            && !drilling.states_places
            && intake.companions.drill_digits.is_none()
            && !pads.is_spanned_by(&drilling)
        {
            let advice = FileMap::advice(file.name(), "{ decimals = 4 } or the like");
            let message =
                format!("{} does not state its number format, and its holes are on no pads; {advice}", file.name());
            set.findings.push(Diagnostic::error("drill-format", message).in_file(file.name()));
        }
        set.note_reading(file.name(), drilling.complete, &drilling.unknown);
        let mut own = describe(set, file, drilling.role.take(), &stated);
        own.remarks.extend(drilling.assumed.filter(|_| !drilling.states_places).map(|digits| digits.to_string()));
        own.hits = drilling.hits;
        let following = place.filter(|by| pads.is_no_worse(&own.hits, by));
        put(set, &mut own, fit.or(following), intake);
        give_sizes(set, &mut own, &stated)?;
        all.push(own);
    }
    // fabgen may write the same holes in both formats.
    for layer in drawn.into_iter().filter(|_| files.is_empty() || intake.purpose != Purpose::Proof) {
        let mut own = describe(set, layer.file, Some(layer.role), &intake.map.of(&layer.file.path));
        own.told = layer.told;
        own.hits = layer.image.objects.into_iter().filter_map(|drawn| hit(drawn.figure, drawn.label)).collect();
        let fit = pads.fit(&own.hits);
        put(set, &mut own, fit, intake);
        all.push(own);
    }
    Ok(all)
}

impl Pads {
    fn of(layers: &[Layer<'_>], purpose: Purpose) -> Self {
        if purpose == Purpose::Proof {
            return Self { marks: Marks::new(Vec::new()), openings: Marks::new(Vec::new()), extent: Bounds::EMPTY };
        }
        let marks_of = |is_wanted: &dyn Fn(usize) -> bool| {
            let wanted = (0..layers.len()).filter(|&number| is_wanted(number));
            Marks::new(wanted.flat_map(|number| layers[number].marks().points()).copied().collect())
        };
        // Every hole that goes through has its pads there.
        let outer = Side::BOTH.map(|side| outer_copper(layers, side));
        let marks =
            marks_of(&|own| outer.contains(&Some(own)) || (outer[0].is_none() && layers[own].told == Told::Nothing));
        let openings = marks_of(&|own| matches!(layers[own].role, Role::Plot(Function::Mask(_))));
        let is_board = |layer: &&Layer<'_>| layer.is_copper() || matches!(layer.role, Role::Profile { .. });
        let objects = layers.iter().filter(is_board).flat_map(|layer| &layer.image.objects);
        Self { marks, openings, extent: objects.map(|object| object.figure.bounds()).collect() }
    }

    fn fit(&self, hits: &[Hit]) -> Option<Transform> {
        let centres = centres(hits);
        if self.marks.share_of(&centres, &Transform::IDENTITY) > 1.0 / 3.0 {
            return Some(Transform::IDENTITY);
        }
        self.marks.fit_for(&centres)
    }

    /// For holes without pads: moved so, they are under no fewer openings, and do not leave the board.
    fn is_no_worse(&self, hits: &[Hit], by: &Transform) -> bool {
        let centres = centres(hits);
        let score = |by: &Transform| {
            (self.openings.share_of(&centres, by), centres.iter().all(|&hole| self.extent.contains(by.apply(hole))))
        };
        score(by) >= score(&Transform::IDENTITY)
    }

    /// The holes lie on the board, and spread so far that they would not at ten times the scale.
    fn is_spanned_by(&self, drilling: &Drilling) -> bool {
        let own = Bounds::around(centres(&drilling.hits));
        let is_spread = 8 * own.width() > self.extent.width() || 8 * own.height() > self.extent.height();
        own.is_empty() || self.extent.is_empty() || (self.extent.encloses(own) && is_spread)
    }
}

fn centres(hits: &[Hit]) -> Vec<Point> {
    let round = hits.iter().filter(|hit| hit.plated != Some(false));
    let centres: Vec<Point> = round.map(|hit| hit.path.bounds().center()).collect();
    if centres.is_empty() { hits.iter().map(|hit| hit.path.bounds().center()).collect() } else { centres }
}

fn best_reading(file: &File<'_>, pads: &Pads, intake: &Intake<'_>) -> Result<Reading> {
    let stated = intake.map.of(&file.path).digits();
    let usual = file.read(|text| excellon::read(text, stated.or(intake.companions.drill_digits)));
    let is_settled = stated.is_some() || usual.as_ref().is_ok_and(|drilling| drilling.assumed.is_none());
    let as_drawn = |drilling: &Drilling| pads.marks.share_of(&centres(&drilling.hits), &Transform::IDENTITY);
    if is_settled || usual.as_ref().is_ok_and(|drilling| as_drawn(drilling) > 0.9) {
        return usual.map(|drilling| Reading { fit: pads.fit(&drilling.hits), drilling });
    }
    let from_right = (2..=6).map(|decimals| Digits { whole: 8 - decimals, decimals, from_left: false });
    let from_left = (2..=4).map(|whole| Digits { whole, decimals: 9 - whole, from_left: true });
    let others =
        from_right.chain(from_left).filter_map(|digits| file.read(|text| excellon::read(text, Some(digits))).ok());
    let score = |reading: &Reading| {
        let is_in_place = reading.fit == Some(Transform::IDENTITY);
        let on_pads = reading.fit.map_or(0.0, |fit| pads.marks.share_of(&centres(&reading.drilling.hits), &fit));
        (is_in_place, on_pads, pads.is_spanned_by(&reading.drilling))
    };
    let read = |drilling: Drilling| Reading { fit: pads.fit(&drilling.hits), drilling };
    let mut best = usual.map(read);
    for other in others.map(read) {
        if best.as_ref().ok().is_none_or(|best| score(&other) > score(best)) {
            best = Ok(other);
        }
    }
    best
}

/// As yet without its holes.
fn describe<'a>(set: &FileSet, file: &'a File<'a>, own: Option<Role>, stated: &Stated) -> DrillFile<'a> {
    let listed = set.job.files.iter().find(|entry| entry.name.eq_ignore_ascii_case(file.name()));
    let (mut plated, span, mut told) =
        match (own, listed.and_then(|entry| entry.role.clone()), names::of_drill(file.name())) {
            (Some(Role::Drill { plated, span }), ..) => (plated, span, Told::Attributes),
            (_, Some(Role::Drill { plated, span }), _) => (plated, span, Told::JobFile),
            (.., Role::Drill { plated, span }) if plated.is_some() || span.is_some() => (plated, span, Told::Name),
            _ => (None, None, Told::Content),
        };
    if let Some(FileUse::Drill { plated: Some(said) }) =
        stated.usage.filter(|usage| *usage != FileUse::Drill { plated })
    {
        (plated, told) = (Some(said), Told::Settings);
    }
    let span = match stated.drill_span() {
        Some(span) => Some(span),
        // What a name says of the span is weighed later, and only while the file goes by its name.
        None if told == Told::Settings => None,
        None => span,
    };
    let told = if stated.span.is_some() { Told::Settings } else { told };
    DrillFile { file, hits: Vec::new(), plated, span, told, remarks: Vec::new() }
}

fn put(set: &mut FileSet, own: &mut DrillFile<'_>, fit: Option<Transform>, intake: &Intake<'_>) {
    let by = match (align::stated(&intake.map.of(&own.file.path)), fit) {
        (Some(by), _) => by,
        (None, Some(by)) if by != Transform::IDENTITY && align::accept(set, own.file, (&by, false), intake) => by,
        _ => return,
    };
    own.hits.iter_mut().for_each(|hit| hit.path = hit.path.transformed(&by));
    own.remarks.push(align::in_words(&by));
}

/// Allegro's rout files have no sizes. The user gives them, or the netlist does, which lists a hole on each slot.
fn give_sizes(set: &FileSet, own: &mut DrillFile<'_>, stated: &Stated) -> Result<()> {
    let listed = set.netlist.as_ref().map_or(&[][..], |(netlist, ..)| &netlist.holes);
    let mut sizes: Vec<(u32, Nm)> = Vec::new();
    for number in 0..own.hits.len() {
        let Some((tool, line)) = own.hits[number].sizeless_tool else { continue };
        let path = &own.hits[number].path;
        let known = sizes.iter().find(|(known, _)| *known == tool).map(|(_, size)| *size);
        let said = || stated.tools.iter().find(|(name, _)| name.trim_start_matches(['T', 't']).parse() == Ok(tool));
        let on_path = || listed.iter().find(|hole| path.distance(hole.center()) <= (4 * ROUNDING) as f64);
        let Some(size) =
            known.or_else(|| said().map(|(_, size)| size.0)).or_else(|| on_path().map(|hole| hole.diameter))
        else {
            let advice = FileMap::advice(own.file.name(), &format!("{{ tools = {{ T{tool} = \"0.8mm\" }} }}"));
            return Err(Error::new(format_args!("tool T{tool} drills, but the file does not give its diameter"))
                .in_file(std::path::Path::new(&*own.file.path))
                .at_line(line)
                .help(format_args!("export the file again with its tool table in the header, or {advice}")));
        };
        if known.is_none() {
            sizes.push((tool, size));
        }
        own.hits[number].diameter = size;
    }
    Ok(())
}

fn hit(figure: Figure, label: Label) -> Option<Hit> {
    let (path, diameter): (Path, Nm) = match figure {
        Figure::Stroke { path, width } => (path, width),
        figure => centre_line(figure.regions().first()?)?,
    };
    Some(Hit { path, diameter, plated: None, label, sizeless_tool: None })
}
