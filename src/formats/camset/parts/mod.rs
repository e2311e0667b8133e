//! Makes the parts of a set from its placement list, its netlist and its pads.

mod bom;
mod chips;
mod claims;
mod components;
mod conflicts;
mod copies;
mod footprint;
mod frame;
mod grids;
mod growth;
mod lands;
mod legend;
mod lists;
mod loose;
mod named;
mod numbering;
mod packages;
mod runs;
mod turning;

use claims::{Claims, Part};
pub(super) use copies::drop_suffixes;
use lands::Lands;
use turning::Turning;

use crate::board::{Board, Side, SourceFile};
use crate::cam::map::FileUse;
use crate::cam::placement::{self, Angles, BottomAngle, Settings};
use crate::cam::{self, Name};
use crate::diagnostics::{Diagnostic, Result, Warnings, some_of};
use crate::formats::options::ReadOptions;

const OWN_PLACEMENT: &str = "assembly/placement.csv";
const OWN_BOM: &str = "assembly/bom.csv";

pub(super) struct Evidence<'a> {
    /// The set's tables, workbooks and Gerber X3 component layers.
    pub files: &'a [cam::File<'a>],
    /// By pad: the reference and pin that a netlist or an attribute gives.
    pub pins: &'a [Option<(Name, Name)>],
    pub options: &'a ReadOptions,
}

/// Returns the path of each file that was used or passed over, and a few words on how.
pub(super) fn place(
    board: &mut Board,
    evidence: &Evidence<'_>,
    warnings: &mut Warnings,
) -> Result<Vec<(String, String)>> {
    let (settings, lands) = (&evidence.options.placement, Lands::of(board));
    let (mut lists, mut empty, mut tables) = (Vec::new(), Vec::new(), Vec::new());
    // Our own package has its parts in many more lists, each in some machine's terms.
    let is_package =
        evidence.files.iter().any(|file| file.is_list(OWN_PLACEMENT) && cam::tables::holds_positions(&file.text()));
    for file in evidence.files {
        let usage = evidence.options.files.use_of(&file.path);
        let (is_placement, is_bom) = (usage == Some(FileUse::Placement), usage == Some(FileUse::Bom));
        let is_own = file.is_list(OWN_PLACEMENT) || file.is_list(OWN_BOM) || file.format() == cam::Format::Gerber;
        if is_package && !is_own && usage.is_none() {
            continue;
        }
        match if is_bom { None } else { placement::read(file, is_placement)? } {
            Some(list) if !list.rows.is_empty() => lists.push((file, list)),
            Some(_) => empty.push(file),
            None => tables.push((file, is_bom)),
        }
    }
    // Tools write a file for a side without parts too.
    if let Some(file) = empty.first().filter(|_| lists.is_empty()) {
        warnings.push(Diagnostic::warning("placement-list", "the list has no rows").in_file(file.name()));
    }
    let lists::Placed { list, mut uses, paths, twins } = lists::merge(lists, &lands, settings, warnings)?;
    uses.extend(empty.iter().map(|file| (file.path.to_string(), format!("placement, {}", SourceFile::NO_ROWS))));
    let mut parts = Part::all(list.rows);
    let mut claims = Claims::new(&lands, parts.len());
    named::by_netlist(&mut parts, &mut claims, evidence.pins);
    named::by_list(&parts, &mut claims);
    let turning = find_pads(&mut parts, &mut claims, settings, list.bottom_angle, warnings);
    for (_, how) in uses.iter_mut().filter(|(path, _)| paths.contains(path)) {
        if turning.clockwise {
            how.push_str(", clockwise");
        }
        if parts.iter().any(|part| part.is_listed && part.side == Side::Bottom) {
            *how = format!("{how}, bottom angle {}", turning.bottom.name());
        }
        if list.angles == Angles::Lcsc {
            how.push_str(", angles corrected for JLCPCB");
        }
    }
    components::add(board, &parts, &claims, list.angles);
    components::tell_guessed_pins(board, warnings);
    loose::mark_dots(board, &claims);
    if let Some(path) = paths.first() {
        let file = path.rsplit('/').next().unwrap_or(path);
        components::tell_padless(&parts, &claims, file, warnings);
        conflicts::tell_askew(&parts, &claims, file, warnings);
        twins.iter().for_each(|twin| conflicts::tell_moved(&parts, &claims, twin, &paths.join(", "), warnings));
        loose::tell_unclaimed(board, &claims, warnings);
    }
    uses.extend(bom::choose(board, &tables, warnings));
    if paths.is_empty() && !parts.is_empty() {
        components::tell_unlisted(board, warnings);
    }
    Ok(uses)
}

/// A first search shows how the list's angles count. With that, parts of one footprint can vouch for each other.
fn find_pads(
    parts: &mut [Part],
    claims: &mut Claims<'_>,
    settings: &Settings,
    usual: Option<BottomAngle>,
    warnings: &mut Warnings,
) -> Turning {
    let (stated, mut trial) = (Turning::stated(settings, usual), claims.clone());
    search(parts, &mut trial, stated);
    let (turning, rivals) = stated.find(parts, &trial, settings);
    claims::find_peers(parts);
    search(parts, claims, turning);
    claims.join_doubles(parts);
    for (number, part) in parts.iter_mut().enumerate().filter(|(_, part)| part.row.angle.is_none()) {
        part.at = turning::by_pads(part, number, claims);
    }
    let has_direction = |part: &Part| !matches!(Part::class(&part.row).as_str(), "R" | "FB" | "TP" | "FID");
    let is_open = |part: &&Part| has_direction(part) && rivals.iter().any(|rival| rival.of(part) != turning.of(part));
    let soldered = parts.iter().zip(&claims.owned).filter(|(_, owned)| owned.len() > 1).map(|(part, _)| part);
    let open: Vec<&str> = soldered.filter(is_open).map(|part| part.row.reference.as_str()).collect();
    if usual != Some(turning.bottom) && !open.is_empty() {
        let message = format!(
            "neither the list nor the pads show how angles count on the bottom; \"{}\" is taken for {}; set bottom_angle under [input.placement]",
            turning.bottom.name(),
            some_of(&open)
        );
        warnings.push(Diagnostic::warning("guessed-direction", message).counting(open.len()).of_parts(open));
    }
    turning
}

fn search(parts: &mut [Part], claims: &mut Claims<'_>, turning: Turning) {
    parts.iter_mut().for_each(|part| part.at = turning.of(part));
    chips::claim(parts, claims);
    grids::claim(parts, claims);
    let runs = runs::find(parts, claims, &chips::vacant(parts, claims));
    growth::claim(parts, claims, runs);
    growth::claim_backs(parts, claims);
}
