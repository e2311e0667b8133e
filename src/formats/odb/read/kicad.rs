//! Where KiCad's export says other than its own plots.

use super::features::Feature;
use super::files::Files;
use crate::geometry::{Figure, parse_decimal};

/// The last releases that are known to have each fault.
const WRONG_CIRCLES: [u32; 3] = [9, 0, 8];
const SWOLLEN_OPENINGS: [u32; 3] = [10, 0, 7];

/// `None` if the job is another program's.
fn version(files: &Files) -> Option<Vec<u32>> {
    let numbers = files.info.text("SAVE_APP").strip_prefix("KiCad EDA ")?.split(|own: char| !own.is_ascii_digit());
    Some(numbers.take(3).map_while(|number| number.parse().ok()).collect())
}

/// The standard symbol that is meant, if it is another.
pub fn symbol(files: &Files, name: &str) -> Option<String> {
    let version = version(files)?;
    // A width of -1 nm, which stands for no line, has been taken for a number without a sign.
    if name.starts_with("r1844674407") {
        return Some("null".to_owned());
    }
    // The inner size of a circle is less by half of the line's width, where it should be by the whole.
    let (outer, inner) = name.strip_prefix("donut_r").filter(|_| version[..] <= WRONG_CIRCLES[..])?.split_once('x')?;
    let (outer, inner) = (parse_decimal(outer)?, parse_decimal(inner)?);
    Some(format!("donut_r{outer}x{:.3}", outer - (outer - inner) * 4.0 / 3.0))
}

/// On a mask, the surface of a polygon takes in the line around it, and that line is then drawn around it again.
pub fn drop_second_outlines(files: &Files, mask: &mut Vec<Feature>) {
    if version(files).is_none_or(|version| version[..] > SWOLLEN_OPENINGS[..]) {
        return;
    }
    let mut corners = foldhash::HashSet::default();
    mask.retain(|feature| match &feature.figure {
        Figure::Stroke { path, .. } if corners.contains(&path.start()) && corners.contains(&path.end()) => false,
        Figure::Fill(region) => {
            corners = region.outer().points().iter().copied().collect();
            true
        }
        _ => {
            corners.clear();
            true
        }
    });
}
