//! The bill of materials and the approved vendor list.

use foldhash::{HashMap, HashSet};

use super::exporter::Exporter;
use super::kicad;
use super::repeats::Step;
use super::sections::Sections;
use crate::board::builder::limits::Budget;
use crate::board::{Board, Component, ComponentId, Package, Part, Side, Stated};
use crate::diagnostics::{Diagnostic, Result, Warnings, some_of};
use crate::formats::common::xml::Element;
use crate::geometry::Transform;

/// The most pieces that the items without designators may add up to.
const MAX_PIECES: usize = 10_000;

pub(super) fn apply(sections: &Sections, steps: &mut Vec<Step>, warnings: &mut Warnings) -> Result<()> {
    if steps.is_empty() && sections.first("Bom").is_some() {
        steps.push(Step {
            board: Board::default(),
            datum: Default::default(),
            repeats: Vec::new(),
            names_stackup: false,
        });
    }
    let vendors = sections.all("Avl").flat_map(|avl| avl.all("AvlItem"));
    let vendors: HashMap<&str, Element<'_>> =
        vendors.filter_map(|item| Some((item.get("OEMDesignNumber")?, item))).collect();
    let names: HashSet<String> = steps.iter().map(|step| step.board.name.clone()).collect();
    let only_parts = steps.iter().all(|step| step.board.components.values().all(|part| !has_place(part)));
    let budget = Budget::default();
    for (number, Step { board, .. }) in steps.iter_mut().enumerate() {
        if board.components.is_empty() && !(only_parts && number == 0) {
            continue;
        }
        let is_ours = |bom: &Element<'_>| {
            let named =
                bom.all("BomHeader").flat_map(|header| header.all("StepRef")).filter_map(|step| step.get("name"));
            let named: Vec<&str> = named.filter(|name| names.contains(*name)).collect();
            named.is_empty() || named.contains(&board.name.as_str())
        };
        let boms = in_force(sections.all("Bom").filter(is_ours).collect(), sections, warnings);
        let items: Vec<Element<'_>> = boms.iter().flat_map(|bom| bom.all("BomItem")).collect();
        let listed = apply_items(board, &items, &|item| part(item, &vendors, sections), &budget, warnings)?;
        let unlisted: Vec<ComponentId> = board
            .components
            .iter()
            .filter(|(id, part)| has_place(part) && !listed.contains(id))
            .map(|(id, _)| id)
            .collect();
        if Exporter::of(sections).is_kicad() {
            kicad::restore_names(board, &unlisted);
        }
        for id in unlisted {
            board.components[id].stated.lacks_bom_line = !items.is_empty();
        }
    }
    Ok(())
}

/// Of several BOMs, those that the file marks: as `affecting`, or else in its table of contents. If it marks none, they
/// are parts of one, such as an electrical and a mechanical list.
fn in_force<'a>(boms: Vec<Element<'a>>, sections: &Sections, warnings: &mut Warnings) -> Vec<Element<'a>> {
    let affects = |bom: &Element<'_>, words: [&str; 2]| {
        bom.all("BomHeader").any(|header| words.iter().any(|word| header.is("affecting", word)))
    };
    let is_cited = |bom: &Element<'_>| {
        let mut cited = sections.all("Content").flat_map(|content| content.all("BomRef"));
        cited.any(|own| own.get("name") == bom.get("name"))
    };
    let marks: [&dyn Fn(&Element<'_>) -> bool; 3] =
        [&|bom| affects(bom, ["true", "1"]), &|bom| !affects(bom, ["false", "0"]), &is_cited];
    let (mut chosen, mut others) = (boms, Vec::new());
    for is_marked in marks {
        if chosen.iter().any(is_marked) {
            others.extend(chosen.extract_if(.., |bom| !is_marked(bom)));
        }
    }
    let names = |boms: &[Element<'_>]| some_of(boms.iter().map(|bom| bom.get("name").unwrap_or_default()));
    if !others.is_empty() {
        let message = format!("the file marks {} as its BOM, so {} is not used", names(&chosen), names(&others));
        warnings.note("bom", message);
    }
    if let Some(reference) = disputed(&chosen) {
        let message = format!(
            "the BOMs {} disagree on {reference}, and the first counts; set affecting=\"true\" in the BomHeader of one",
            names(&chosen)
        );
        warnings.push(Diagnostic::error("bom", message).of_parts([reference]));
    }
    chosen
}

/// A designator for which one BOM has another part or fitting than an earlier one.
fn disputed<'a>(boms: &[Element<'a>]) -> Option<&'a str> {
    let mut earlier = HashMap::default();
    for (index, bom) in boms.iter().enumerate() {
        for item in bom.all("BomItem") {
            for designator in item.all("RefDes") {
                let name = designator.get("name").unwrap_or_default();
                let is_left_off = designator.is("populate", "false") || designator.is("populate", "0");
                let entry = (item.get("OEMDesignNumberRef"), is_left_off);
                let (first_index, first) = *earlier.entry(name).or_insert((index, entry));
                if first_index != index && first != entry {
                    return Some(name);
                }
            }
        }
    }
    None
}

/// False for one that only a pad or the BOM names.
fn has_place(component: &Component) -> bool {
    component.stated.in_placement != Some(false)
}

/// Returns the components that the items list.
fn apply_items(
    board: &mut Board,
    items: &[Element<'_>],
    part_of: &dyn Fn(Element<'_>) -> Part,
    budget: &Budget,
    warnings: &mut Warnings,
) -> Result<HashSet<ComponentId>> {
    let mut unclaimed: HashMap<String, Vec<ComponentId>> = HashMap::default();
    for (id, component) in board.components.iter().collect::<Vec<_>>().into_iter().rev() {
        unclaimed.entry(component.reference.clone()).or_default().push(id);
    }
    let (mut listed, mut unplaced, mut pieces) = (HashSet::default(), Vec::new(), 0);
    let has_placements = board.components.values().any(has_place);
    for item in items {
        let part = part_of(*item);
        let mut designators: Vec<Option<Element<'_>>> = item.all("RefDes").map(Some).collect();
        if designators.is_empty() && ["ELECTRICAL", "MECHANICAL"].iter().any(|word| item.is("category", word)) {
            let quantity = item.count("quantity", 1, u32::MAX as usize).unwrap_or_else(|_| {
                let (number, stated) = (&part.number, item.get("quantity").unwrap_or_default());
                warnings
                    .add("bom", format_args!("the quantity \"{stated}\" of {number} is no count; bom.csv lists one"));
                1
            });
            pieces += quantity;
            if pieces > MAX_PIECES {
                return Err(item.error(format_args!("is beyond the limit of {MAX_PIECES} pieces without a designator")));
            }
            designators.resize(quantity, None);
        } else if designators.is_empty() {
            warnings.add(
                "bom",
                format_args!(
                    "the {} item {} is no component, and is not in bom.csv",
                    item.word("category"),
                    part.number
                ),
            );
        }
        for designator in designators {
            budget.charge_part(part.text_bytes()).map_err(|excess| item.error(excess))?;
            let reference = designator.and_then(|designator| designator.get("name")).unwrap_or_default();
            let package = designator.and_then(|designator| designator.get("packageRef")).or(item.get("packageRef"));
            let id = match unclaimed.get_mut(reference).filter(|_| designator.is_some()) {
                Some(namesakes) => {
                    let same_part = namesakes.iter().rposition(|&id| board.components[id].part.number == part.number);
                    // A second BOM may list the component again.
                    let Some(position) = same_part.or(namesakes.len().checked_sub(1)) else { continue };
                    namesakes.remove(position)
                }
                None => {
                    unplaced.extend((has_placements && designator.is_some()).then_some(reference));
                    let package = board.packages.add(Package::default());
                    let component = Component::new(reference, package, Transform::IDENTITY, Side::Top);
                    board.components.add(Component { stated: Stated::listed(true, false), ..component })
                }
            };
            let component = &mut board.components[id];
            if board.packages[component.package].name.is_empty() {
                component.stated.in_bom = Some(true);
                component.package =
                    board.packages.add(Package { name: package.unwrap_or_default().to_owned(), ..Package::default() });
            }
            // KiCad calls whatever has no pads a document, even a screw.
            if item.is("category", "DOCUMENT") && !board.packages[component.package].pins.is_empty() {
                component.stated.in_bom = Some(false);
            }
            let own = std::mem::replace(&mut component.part, part.clone());
            component.part.set("value", &own.value);
            component.part.set("manufacturer", &own.manufacturer);
            component.part.set("mpn", &own.mpn);
            component.part.fields.extend(own.fields);
            if let Some(designator) = designator.filter(|designator| designator.get("populate").is_some()) {
                component.fitted = designator.flag("populate")?;
            }
            for step in designator.into_iter().flat_map(Element::children) {
                let message = format!("no list of the package tells the assembler of {reference}'s <{}>", step.name());
                warnings.push(Diagnostic::warning("not-carried", message).of_parts([&reference]));
            }
            listed.insert(id);
        }
    }
    if !unplaced.is_empty() {
        warnings.add("bom", format_args!("the file's BOM lists {}, which the board does not place", some_of(unplaced)));
    }
    Ok(listed)
}

fn part(item: Element<'_>, vendors: &HashMap<&str, Element<'_>>, sections: &Sections) -> Part {
    let number = item.get("OEMDesignNumberRef").unwrap_or_default();
    let mut part = Part { number: number.to_owned(), ..Part::default() };
    part.set("description", item.get("description").unwrap_or_default());
    part.set("Internal part number", item.get("internalPartNumber").unwrap_or_default());

    let mut sources: Vec<Element<'_>> = vendors.get(number).into_iter().flat_map(|item| item.all("AvlVmpn")).collect();
    sources.sort_by_key(|source| (!source.is("chosen", "true"), !source.is("qualified", "true")));
    for (rank, source) in sources.into_iter().enumerate() {
        let id = source.child("AvlVendor").and_then(|vendor| vendor.get("enterpriseRef"));
        let mut enterprises = sections.all("LogisticHeader").flat_map(|header| header.all("Enterprise"));
        let name =
            enterprises.find(|enterprise| enterprise.get("id") == id).and_then(|enterprise| enterprise.get("name"));
        let maker = name.or(source.get("evplVendor")).or(id).filter(|name| *name != "UNKNOWN").unwrap_or_default();
        let mpn = source.child("AvlMpn").and_then(|mpn| mpn.get("name")).or(source.get("evplMpn")).unwrap_or_default();
        if rank == 0 {
            part.set("manufacturer", maker);
            part.set("mpn", mpn);
            let floor_life = source.child("AvlMpn").and_then(|mpn| mpn.get("moistureSensitivity"));
            part.set("Floor life", floor_life.unwrap_or_default());
        } else {
            part.set(&format!("Alternative {rank}"), &format!("{maker} {mpn}"));
        }
    }
    for characteristic in item.all("Characteristics").flat_map(Element::children) {
        let ending =
            |end: &str| characteristic.attributes().find(|(key, _)| key.ends_with(end)).map_or("", |(_, value)| value);
        let range = format!("{} to {}", ending("LowerValue"), ending("UpperValue"));
        let value = if characteristic.name() == "Ranged" { &range } else { ending("CharacteristicValue") };
        part.set(ending("CharacteristicName"), &format!("{value} {}", ending("UnitOfMeasure")));
        let (plus, minus) = (ending("PositiveTolerance"), ending("NegativeTolerance").trim_start_matches('-'));
        if !plus.is_empty() || !minus.is_empty() {
            part.set(&format!("{} tolerance", ending("CharacteristicName")), &format!("+{plus} / -{minus}"));
        }
    }
    part
}
