//! Which of a file's stack-ups a step is made to, and what the fab must know of the others.

use super::layers::Stack;
use super::sections::Sections;
use super::specs::stack_order;
use super::values::Unit;
use crate::board::{Board, Spec, Stackup};
use crate::diagnostics::{Diagnostic, Error, Result, Warnings, some_of};
use crate::formats::common::xml::Element;
use crate::formats::options::ReadOptions;
use crate::geometry::Mm;
use crate::text::find_name;

pub struct Stackups<'a> {
    all: Vec<Element<'a>>,
    /// A position in `all`, which only a file without a stack-up lacks.
    chosen: Option<usize>,
    /// The step or the settings name it.
    pub is_named: bool,
}

impl<'a> Stackups<'a> {
    /// Where none is named, an approved one counts before a proposal. Among equals the fullest does: a rigid-flex
    /// board has a stack-up for each zone too.
    pub fn new(sections: &'a Sections, step: Option<Element<'_>>, options: &ReadOptions) -> Result<Self> {
        let all: Vec<Element<'a>> = sections.all("Stackup").collect();
        let find = |wanted: &str| find_name(wanted, all.iter().map(|&stackup| name(stackup)).zip(0..));
        let known = || format!("the file's stack-ups are {}", some_of(all.iter().map(|&stackup| name(stackup))));
        let named = if let Some(wanted) = &options.stackup {
            let cause = format!("the setting input.stackup names \"{wanted}\", which is no stack-up of this file");
            Some(find(wanted).ok_or_else(|| Error::new(cause).help(known()))?)
        } else if !all.is_empty()
            && let Some(step) = step
            && let Some(wanted) = step.get("stackupRef")
        {
            let cause = format!("refers to the stack-up \"{wanted}\", which is not defined");
            let help = format!("{}; input.stackup in fabgen.toml chooses one", known());
            Some(find(wanted).ok_or_else(|| step.error(cause).help(help))?)
        } else {
            None
        };
        let chosen = named.or_else(|| (0..all.len()).rev().max_by_key(|&position| rank(all[position])));
        Ok(Self { all, chosen, is_named: named.is_some() })
    }

    pub fn chosen(&self) -> Option<Element<'a>> {
        Some(self.all[self.chosen?])
    }

    pub fn is_same(&self, other: &Self) -> bool {
        (self.chosen, self.is_named) == (other.chosen, other.is_named)
    }

    fn others(&self) -> impl Iterator<Item = Element<'a>> {
        (0..self.all.len()).filter(|&position| Some(position) != self.chosen).map(|position| self.all[position])
    }

    pub fn stack(&self) -> Stack<'a> {
        let Some(chosen) = self.chosen() else { return Stack::default() };
        let mut stack = Stack { order: layer_names(chosen), ..Stack::default() };
        // One that lists no layers says nothing against any.
        if !stack.order.is_empty() {
            let (status, _) = rank(chosen);
            let passed_over = self.others().filter(|&other| self.is_named || rank(other).0 < status);
            stack.foreign.extend(passed_over.flat_map(layer_names));
        }
        let linked = chosen.descendants().filter_map(|link| link.get("layerId"));
        for name in stack.order.iter().copied().chain(linked) {
            stack.foreign.remove(name);
        }
        stack
    }

    /// The names of the layers in the board's own stack-up, and in those that its `zones` name.
    pub fn layers_in_use(&self, zones: &[String]) -> Vec<&'a str> {
        let of_zones = self.others().filter(|&other| zones.iter().any(|zone| zone == name(other)));
        self.chosen().into_iter().chain(of_zones).flat_map(layer_names).collect()
    }

    /// Notes what the board's stack-up has no field for.
    pub fn note_thicknesses(&self, board: &mut Board, unit: Unit) -> Result<()> {
        let Some(chosen) = self.chosen() else { return Ok(()) };
        if chosen.is("whereMeasured", "LAMINATE") {
            board.note("Thickness", "measured over the laminate, without copper and mask".to_owned());
        }
        for layer in stack_order(chosen) {
            let thickness = unit.optional(layer, "thickness")?.unwrap_or(0);
            if unit.thickness_tolerance(layer, thickness)?.is_some()
                && let Some(words) = thickness_in_words(layer, "thickness", unit)?
            {
                board.note("Thickness", format!("{}: {words}", layer.require("layerOrGroupRef")?));
            }
        }
        Ok(())
    }

    /// Notes the stack-ups that the board's `zones` name. One that could as well be the board's own is an error.
    pub fn note_others(&self, board: &mut Board, zones: &[String], unit: Unit, warnings: &mut Warnings) -> Result<()> {
        let Some(chosen) = self.chosen() else { return Ok(()) };
        let best = rank(chosen);
        for other in self.others() {
            // Revision B cannot state zones, so there a further stack-up may be that of one.
            let is_unexplained = !self.is_named && zones.is_empty() && rank(other).0 == best.0;
            if is_unexplained || zones.iter().any(|zone| zone == name(other)) {
                let layers = layer_names(other).join(" / ");
                let requirements = thickness_in_words(other, "overallThickness", unit)?.into_iter().chain([layers]);
                let name = format!("Stack-up {}", name(other));
                board.specs.push(Spec { name, requirements: requirements.collect(), ..Spec::default() });
            }
            if is_unexplained && rank(other) == best && !are_alike(chosen, other) {
                let (one, other) = (name(chosen), name(other));
                let message = format!("the stack-up may be {one} or {other}; input.stackup in fabgen.toml chooses");
                warnings.push(Diagnostic::error("stackup", message));
            }
        }
        Ok(())
    }
}

fn name(stackup: Element<'_>) -> &str {
    stackup.get("name").unwrap_or_default()
}

fn layer_names(stackup: Element<'_>) -> Vec<&str> {
    stack_order(stackup).into_iter().filter_map(|layer| layer.get("layerOrGroupRef")).collect()
}

fn rank(stackup: Element<'_>) -> (u8, usize) {
    let status = match stackup.word("stackupStatus").as_str() {
        "APPROVED" => 2,
        "PROPOSED" => 0,
        _ => 1,
    };
    (status, stack_order(stackup).len())
}

/// Revision C may give a layer's material as a designator of the BOM.
pub fn name_materials(stackup: &mut Stackup, element: Element<'_>, sections: &Sections) {
    let items = sections.all("Bom").flat_map(|bom| bom.all("BomItem"));
    let designators = items.flat_map(|item| item.all("MatDes").map(move |designator| (designator, item)));
    let mut by_designator = foldhash::HashMap::default();
    let mut by_layer = foldhash::HashMap::default();
    for (designator, item) in designators {
        let material = item.get("description").or(item.get("OEMDesignNumberRef"));
        by_designator.extend(designator.get("name").zip(material));
        by_layer.extend(designator.get("layerRef").zip(material));
    }
    for layer in stack_order(element) {
        let material = layer.get("matDes").map(|designator| *by_designator.get(designator).unwrap_or(&designator));
        by_layer.extend(layer.get("layerOrGroupRef").zip(material));
    }
    for stratum in stackup.strata.iter_mut().filter(|stratum| stratum.material.is_none()) {
        stratum.material = by_layer.get(stratum.name.as_str()).map(|&material| material.to_owned());
    }
}

/// `1.6 mm +0.16 -0.16`, if the element states a thickness.
fn thickness_in_words(element: Element<'_>, attribute: &str, unit: Unit) -> Result<Option<String>> {
    let Some(thickness) = unit.optional(element, attribute)?.filter(|&thickness| thickness > 0) else {
        return Ok(None);
    };
    let tolerance = unit.thickness_tolerance(element, thickness)?;
    let limits = tolerance.map(|(plus, minus)| format!(" +{} -{}", Mm(plus), Mm(minus)));
    Ok(Some(format!("{} mm{}", Mm(thickness), limits.unwrap_or_default())))
}

fn are_alike(one: Element<'_>, other: Element<'_>) -> bool {
    fn build(stackup: Element<'_>) -> Vec<Option<&str>> {
        let layers = stack_order(stackup).into_iter();
        let facts = layers.flat_map(|layer| ["layerOrGroupRef", "thickness", "matDes"].map(|key| layer.get(key)));
        facts.chain([stackup.get("overallThickness")]).collect()
    }
    build(one) == build(other)
}
