//! The cross-section, and the areas of a rigid-flex board that have only a part of it.

use super::file::Document;
use super::file::layer::LayerKey;
use super::file::properties::Properties;
use super::layers::{Layers, entries};
use crate::board::{Board, Stratum, StratumKind};
use crate::diagnostics::{Result, Warnings};
use crate::formats::common::extent;
use crate::geometry::{MIL, Nm, Point, Region, UM};

/// Altium has at most a few; a board with more is read as if it had only these.
const MAX_SUBSTACKS: usize = 64;
/// The core of a new board, and the prepreg that comes with each added layer.
const NEW_CORE: Nm = 126 * MIL / 10;
const NEW_PREPREG: Nm = 28 * MIL / 10;

/// The areas of a rigid-flex board, each with the copper layers that it lacks. A plain board has none.
#[derive(Default)]
pub struct Substacks<'a>(Vec<(&'a Region, Vec<LayerKey>)>);

impl Substacks<'_> {
    pub fn absent_at(&self, place: Point) -> &[LayerKey] {
        let area = self.0.iter().find(|(region, _)| region.bounds().contains(place) && region.contains(place));
        area.map_or(&[], |(_, absent)| absent)
    }
}

struct Level {
    key: LayerKey,
    /// What its keys begin with.
    prefix: String,
    stratum: Stratum,
}

impl Level {
    fn is_in(&self, substack: &str, board: &Properties) -> bool {
        let key = format!("{}_{}CONTEXT", self.prefix.trim_end_matches('_'), substack.to_ascii_uppercase());
        !board.is(&key, "1")
    }
}

pub fn read<'a>(
    document: &'a Document,
    layers: &Layers,
    board: &mut Board,
    warnings: &mut Warnings,
) -> Result<Substacks<'a>> {
    let properties = &document.board;
    let levels = levels(properties, layers, board)?;
    let substacks: Vec<(&str, &str)> = (0..MAX_SUBSTACKS)
        .map(|index| ["ID", "NAME"].map(|key| properties.text(&format!("V9_SUBSTACK{index}_{key}"))).into())
        .filter(|(id, _)| document.board_regions.iter().any(|area| area.properties.is("LAYERSTACKID", id)))
        .filter(|(id, _)| !id.is_empty())
        .collect();
    let within = |id| levels.iter().filter(move |level| level.is_in(id, properties));
    let thickness = |id| within(id).filter_map(|level| level.stratum.thickness).sum::<Nm>();
    let thickest = substacks.iter().map(|(id, _)| *id).max_by_key(|id| thickness(id)).unwrap_or_default();
    board.stackup.thickness = Some(thickness(thickest)).filter(|&thickness| thickness > 0);
    board.stackup.strata = within(thickest).map(|level| level.stratum.clone()).collect();
    let mut areas = Substacks::default();
    if substacks.len() < 2 {
        forget_default(board, warnings);
        return Ok(areas);
    }
    for (id, name) in substacks {
        let own = within(id).filter(|level| level.stratum.thickness.is_some()).map(|level| level.stratum.name.as_str());
        board.note("Stack-up zones", format!("{name}: {}", own.collect::<Vec<_>>().join(", ")));
        let absent: Vec<LayerKey> =
            layers.stack.iter().copied().filter(|&key| within(id).all(|level| level.key != key)).collect();
        for area in document.board_regions.iter().filter(|area| area.properties.is("LAYERSTACKID", id)) {
            extent::draw_labelled(board, "stackup-zones", name, &area.region);
            areas.0.push((&area.region, absent.clone()));
        }
    }
    Ok(areas)
}

/// With two layers a new board's stack is 0.41 mm thick, which nobody who left it alone means to order.
fn forget_default(board: &mut Board, warnings: &mut Warnings) {
    let is_laminate = |stratum: &Stratum| stratum.kind == StratumKind::Dielectric;
    let laminates = || board.stackup.strata.iter().filter(|own| is_laminate(own)).filter_map(|own| own.thickness);
    let is = |thickness: Nm, usual: Nm| (thickness - usual).abs() < UM / 10;
    if laminates().any(|own| is(own, NEW_CORE)) && laminates().all(|own| is(own, NEW_CORE) || is(own, NEW_PREPREG)) {
        warnings.note(
            "default-rules",
            "the laminates in the layer stack are those of a new board, so no thickness is taken from them",
        );
        board.stackup.thickness = None;
        for laminate in board.stackup.strata.iter_mut().filter(|own| is_laminate(own)) {
            laminate.thickness = None;
        }
    }
}

/// From the newest list that the board has. The oldest has one dielectric under each copper layer.
fn levels(properties: &Properties, layers: &Layers, board: &Board) -> Result<Vec<Level>> {
    let mut listed = entries(properties, "V9_STACK_LAYER", "_");
    if listed.is_empty() {
        // This list goes on to the layers that are not in the stack.
        listed = entries(properties, "LAYER_V8_", "");
        listed.truncate(listed.iter().position(|(key, _)| *key == LayerKey::PASTES[1]).unwrap_or(0));
    }
    let mut levels = Vec::new();
    let mut add = |key: LayerKey, prefix: &str, name: &str, kind: StratumKind| -> Result<()> {
        let layer = layers.id(key).filter(|_| kind != StratumKind::Dielectric);
        let stratum = Stratum { layer, ..stratum(properties, prefix, name, kind)? };
        levels.push(Level { key, prefix: prefix.to_owned(), stratum });
        Ok(())
    };
    for (key, prefix) in &listed {
        let kind = match key {
            _ if layers.stack.contains(key) => StratumKind::Copper,
            _ if LayerKey::MASKS.contains(key) => StratumKind::Mask,
            _ if LayerKey::PASTES.contains(key) => StratumKind::Paste,
            _ if LayerKey::OVERLAYS.contains(key) => StratumKind::Legend,
            _ if properties.has(&format!("{prefix}DIELHEIGHT")) => StratumKind::Dielectric,
            _ => StratumKind::Other,
        };
        add(*key, prefix, properties.text(&format!("{prefix}NAME")), kind)?;
    }
    if listed.is_empty() {
        for ((key, id), number) in layers.copper().zip(1..) {
            let byte = (1..=u8::MAX).find(|&byte| LayerKey::of_byte(byte) == Some(key)).unwrap_or_default();
            let prefix = format!("LAYER{byte}");
            add(key, &prefix, &board.layers[id].name, StratumKind::Copper)?;
            if number < layers.stack.len() {
                add(key, &prefix, &format!("Dielectric {number}"), StratumKind::Dielectric)?;
            }
        }
    }
    Ok(levels)
}

fn stratum(properties: &Properties, prefix: &str, name: &str, kind: StratumKind) -> Result<Stratum> {
    let key = |name: &str| format!("{prefix}{name}");
    let mut stratum = Stratum::new(name, kind);
    let thickness = properties.length(&key(if kind == StratumKind::Copper { "COPTHICK" } else { "DIELHEIGHT" }))?;
    stratum.thickness = Some(thickness).filter(|&thickness| thickness > 0);
    if kind != StratumKind::Copper {
        let positive = |name| properties.number(&key(name)).ok().filter(|&number| number > 0.0);
        stratum.material = Some(properties.text(&key("DIELMATERIAL")).to_owned()).filter(|text| !text.is_empty());
        (stratum.dielectric_constant, stratum.loss_tangent) = (positive("DIELCONST"), positive("DIELLOSSTANGENT"));
    }
    Ok(stratum)
}
