//! Makes one list on the board of a set's placement files: the sides may have a file each, and a list may come again.

use std::cmp::Reverse;
use std::path::Path;

use foldhash::{HashMap, HashSet};

use super::frame::{self, Frame};
use super::lands::{Lands, SAME_PLACE};
use crate::board::Side;
use crate::cam::File;
use crate::cam::placement::{Angles, List, Row, Settings, names_pin_one};
use crate::diagnostics::{Diagnostic, Result, Warnings, some_of};
use crate::geometry::{MM, Point};

/// Files that list other parts each.
struct Edition<'a> {
    files: Vec<&'a File<'a>>,
    list: List,
    references: HashSet<String>,
}

#[derive(Default)]
pub struct Placed {
    /// On the board, and every row with its side.
    pub list: List,
    /// Each file's path, and how it was used.
    pub uses: Vec<(String, String)>,
    /// The paths of the files whose rows these are.
    pub paths: Vec<String>,
    pub twins: Vec<Twin>,
}

/// Another list of the same parts. It is judged once they have their pads.
pub struct Twin {
    pub path: String,
    pub is_of_pin_one: bool,
    /// On the board, for the references that it has once.
    pub places: HashMap<String, Point>,
}

pub fn merge<'a>(
    lists: Vec<(&'a File<'a>, List)>,
    lands: &Lands,
    settings: &Settings,
    warnings: &mut Warnings,
) -> Result<Placed> {
    let mut editions = editions(lists);
    // A list of surface parts alone may stand beside that of all.
    editions.sort_by_key(|edition| (edition.is_of_pin_one(), Reverse(edition.list.rows.len()), edition.oddness()));
    let mut editions = editions.into_iter();
    let Some(mut main) = editions.next() else { return Ok(Placed::default()) };
    let mut uses = main.place(lands, settings)?;
    if main.is_of_pin_one() {
        main.list.rows.iter_mut().for_each(|row| row.pins.push(("1".to_owned(), row.at)));
    }
    let mut twins = Vec::new();
    for mut twin in editions {
        let how = match twin.place(lands, settings) {
            Ok(_) => {
                let twin = main.complete(&twin, lands, warnings);
                let how = if twin.is_of_pin_one {
                    "placement, the places of pin 1"
                } else {
                    "placement, the same parts again"
                };
                twins.push(twin);
                how
            }
            Err(_) => {
                let message = format!("this list does not fit the pads, and {} is used instead", main.files[0].name());
                warnings.push(Diagnostic::warning("placement-list", message).in_file(twin.files[0].name()));
                "a placement that does not fit the pads"
            }
        };
        uses.extend(twin.files.iter().map(|file| (file.path.to_string(), how.to_owned())));
    }
    Ok(Placed { paths: main.paths(), list: main.list, uses, twins })
}

fn editions<'a>(lists: Vec<(&'a File<'a>, List)>) -> Vec<Edition<'a>> {
    let mut editions: Vec<Edition<'a>> = Vec::new();
    for (file, list) in lists {
        let references: HashSet<String> = list.rows.iter().map(|row| row.reference.clone()).collect();
        let goes_on = |edition: &&mut Edition<'a>| {
            let is_new = 2 * references.intersection(&edition.references).count()
                < references.len().min(edition.references.len());
            let is_alike = edition.list.unit == list.unit && edition.list.bottom_angle == list.bottom_angle;
            is_new && is_alike && edition.is_of_pin_one() == names_pin_one(file.name())
        };
        match editions.iter_mut().find(goes_on) {
            Some(edition) => {
                edition.files.push(file);
                edition.list.rows.extend(list.rows);
                edition.references.extend(references);
            }
            None => editions.push(Edition { files: vec![file], list, references }),
        }
    }
    editions
}

impl Edition<'_> {
    fn paths(&self) -> Vec<String> {
        self.files.iter().map(|file| file.path.to_string()).collect()
    }

    fn is_of_pin_one(&self) -> bool {
        names_pin_one(self.files[0].name())
    }

    /// The least is the best: a list made for one assembler may have corrected angles, and a tool's own has not.
    fn oddness(&self) -> impl Ord + use<> {
        let has_pins = self.list.rows.iter().any(|row| row.pins.len() > 1);
        let has_packages = self.list.rows.iter().any(|row| !row.package.is_empty());
        let is_of_centers = ["center", "centre"].iter().any(|word| self.files[0].name().to_lowercase().contains(word));
        let is_corrected = self.list.angles == Angles::Lcsc;
        (
            is_corrected,
            self.list.bottom_angle.is_none(),
            !has_packages,
            has_pins,
            is_of_centers,
            self.list.unit.is_none(),
        )
    }

    /// Moves the rows onto the board, and says how for each file.
    fn place(&mut self, lands: &Lands, settings: &Settings) -> Result<Vec<(String, String)>> {
        let found = frame::find(&self.list, lands, settings);
        let [top, bottom] = found.map_err(|error| error.in_file(Path::new(&*self.files[0].path)))?;
        for row in &mut self.list.rows {
            move_row(row, if row.side == Some(Side::Bottom) { &bottom } else { &top });
            row.side = row.side.or_else(|| Some(side_by_pads(row.at, lands)));
        }
        let how =
            if top == bottom { format!("placement, {top}") } else { format!("placement, {top}; bottom: {bottom}") };
        Ok(self.files.iter().map(|file| (file.path.to_string(), how.clone())).collect())
    }

    /// Takes what another list of the same parts adds.
    fn complete(&mut self, twin: &Self, lands: &Lands, warnings: &mut Warnings) -> Twin {
        let is_on_pad = |row: &&Row| lands.at(row.at, row.side.unwrap_or_default()).next().is_some();
        let on_pads = |list: &List| 10 * list.rows.iter().filter(is_on_pad).count() >= 9 * list.rows.len();
        let is_of_pin_one = twin.is_of_pin_one() || (on_pads(&twin.list) && !on_pads(&self.list));
        let mut theirs: HashMap<&str, Vec<&Row>> = HashMap::default();
        twin.list.rows.iter().for_each(|row| theirs.entry(&row.reference).or_default().push(row));
        let mut differing: Vec<String> = twin.references.difference(&self.references).cloned().collect();
        let (mut moved, mut places) = (Vec::new(), HashMap::default());
        for row in &mut self.list.rows {
            let Some(&[other]) = theirs.get(row.reference.as_str()).map(Vec::as_slice) else { continue };
            let apart = row.at.distance(other.at);
            places.insert(row.reference.clone(), other.at);
            if other.side != row.side {
                differing.push(row.reference.clone());
            } else if is_of_pin_one {
                row.pins.push(("1".to_owned(), other.at));
            } else {
                row.pins.extend(other.pins.iter().cloned());
                (row.height, row.mount) = (row.height.or(other.height), row.mount.or(other.mount));
                row.outline = row.outline.take().or_else(|| other.outline.clone());
                if apart > SAME_PLACE as f64 {
                    moved.push((row, other.at));
                }
            }
        }
        // The point that is not on a pad is the middle.
        for (row, other) in moved {
            if is_on_pad(&&*row) {
                row.center = row.center.or(Some(other));
            }
        }
        if !differing.is_empty() {
            differing.sort();
            let message = format!(
                "{} is used, and lacks these parts or has them on the other side: {}",
                self.files[0].path,
                some_of(&differing)
            );
            warnings
                .push(Diagnostic::warning("placement-list", message).of_parts(differing).in_file(twin.files[0].name()));
        }
        Twin { path: twin.paths().join(", "), is_of_pin_one, places }
    }
}

fn move_row(row: &mut Row, frame: &Frame) {
    row.at = frame.apply(row.at);
    row.center = row.center.map(|center| frame.apply(center));
    row.pins.iter_mut().for_each(|(_, place)| *place = frame.apply(*place));
    // Only Gerber has outlines, and that is neither scaled nor mirrored.
    row.outline = row
        .outline
        .take()
        .map(|path| path.transformed(&crate::geometry::Transform::moving(frame.apply(Point::ORIGIN))));
}

fn side_by_pads(point: Point, lands: &Lands) -> Side {
    let fit = |&side: &Side| {
        let nearest =
            lands.nearest(point, side, 1, 10 * MM, |_| true).first().map(|&land| lands[land].at.distance(point) as i64);
        (frame::mark_at(lands, point, side).is_none(), nearest.unwrap_or(i64::MAX))
    };
    Side::BOTH.into_iter().min_by_key(fit).unwrap_or_default()
}
