//! Where KiCad's export says other than its own plots.

use foldhash::HashMap;

use super::artwork::Plot;
use super::files::Files;
use super::owners::Owners;
use crate::board::{Board, Function};
use crate::geometry::{Area, Figure, Fit, Nm, UM, parse_decimal};

/// The last version whose export is known to have these faults.
const LAST_FAULTY: u32 = 10;

pub fn is_faulty(files: &Files) -> bool {
    let version = files.info.text("SAVE_APP").strip_prefix("KiCad EDA ").and_then(|rest| rest.split('.').next());
    version.and_then(|major| major.parse::<u32>().ok()).is_some_and(|major| major <= LAST_FAULTY)
}

/// The symbol that is meant, if it is another.
pub fn symbol(name: &str) -> Option<String> {
    // A width of -1 nm, which stands for no line, has been taken for a number without a sign.
    if name.starts_with("r1844674407") {
        return Some("null".to_owned());
    }
    // The inner size of a circle is less by half of the line's width, where it should be by the whole.
    let (outer, inner) = name.strip_prefix("donut_r")?.split_once('x')?;
    let (outer, inner) = (parse_decimal(outer)?, parse_decimal(inner)?);
    Some(format!("donut_r{outer}x{:.3}", outer - (outer - inner) * 4.0 / 3.0))
}

/// A pad that is written as a surface gets its mask and paste margins twice.
pub fn halve_margins(board: &Board, plots: &mut [Plot], owners: &Owners) {
    let pin_of = |row: usize, number: usize| owners.of(row, number).filter(|&owner| owners.all[owner].pin.is_some());
    let mut lands: HashMap<(Function, usize), Vec<Figure>> = HashMap::default();
    for Plot { row, layer, features } in plots.iter().filter(|plot| board.layers[plot.layer].function.is_copper()) {
        for feature in features.iter().filter(|feature| matches!(feature.figure, Figure::Fill(_))) {
            if let Some(pin) = pin_of(*row, feature.number) {
                lands.entry((board.layers[*layer].function.clone(), pin)).or_default().push(feature.figure.clone());
            }
        }
    }
    for Plot { row, layer, features } in plots {
        let (Function::Mask(side) | Function::Paste(side)) = board.layers[*layer].function else { continue };
        let face = board.surface(side);
        for feature in features.iter_mut().filter(|feature| matches!(feature.figure, Figure::Fill(_))) {
            let land = pin_of(*row, feature.number).and_then(|pin| lands.get(&(face.clone(), pin)));
            if let Some([land]) = land.map(Vec::as_slice)
                && let Some(figure) = halved(land, &feature.figure)
            {
                feature.figure = figure;
            }
        }
    }
}

fn halved(land: &Figure, opening: &Figure) -> Option<Figure> {
    let (copper, own) = (land.bounds(), opening.bounds());
    // Twice the margin on each side. A sharp corner shrinks by more, and a round one may be cut short.
    let sides = [own.width() - copper.width(), own.height() - copper.height()];
    let margin: Nm = sides.into_iter().max()? / 4;
    if margin.abs() < UM {
        return None;
    }
    let regions = Area::of(&land.regions()).offset(margin, Fit::FINE.tolerance()).into_regions();
    <[_; 1]>::try_from(regions).ok().map(|[region]| Figure::Fill(region))
}
