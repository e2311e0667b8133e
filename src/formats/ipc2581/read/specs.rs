//! Specifications (section 8.1.1) and the stack-up.

use std::cell::RefCell;

use super::layers::Layers;
use super::values::Unit;
use crate::board::{Demand, Function, Spec, Stackup, Stratum, StratumKind};
use crate::diagnostics::{Result, Warnings};
use crate::formats::common::xml::Element;
use crate::geometry::parse_decimal;

/// The file's specifications, and what has referred to each.
pub struct Specs<'a> {
    elements: Vec<Element<'a>>,
    users: RefCell<Vec<Vec<String>>>,
    /// Said in the stack-up already.
    in_stackup: RefCell<Vec<bool>>,
    undefined: RefCell<Vec<String>>,
    /// Those of revision A, which the notes carry in words.
    impedances: RefCell<Vec<String>>,
}

impl<'a> Specs<'a> {
    pub fn new(header: Element<'a>) -> Self {
        let elements: Vec<Element<'a>> = header.children().filter(|child| child.name() != "ChangeRec").collect();
        let count = elements.len();
        Self {
            elements,
            users: vec![Vec::new(); count].into(),
            in_stackup: vec![false; count].into(),
            undefined: RefCell::default(),
            impedances: RefCell::default(),
        }
    }

    /// Those that hold for the board, whatever cites them.
    pub fn demands(&self) -> impl Iterator<Item = Demand> {
        let kinds = [("EdgePlating", Demand::EdgePlating), ("EdgeChamfer", Demand::Bevel)];
        let is_asked = |name: &str| self.elements.iter().any(|spec| spec.child(name).is_some());
        kinds.into_iter().filter(move |(name, _)| is_asked(name)).map(|(_, demand)| demand)
    }

    fn position(&self, id: &str) -> Option<usize> {
        let named = |name: &str| self.elements.iter().position(|spec| spec.get("name") == Some(name));
        // KiCad 9 refers to "SPEC_F.Mask" but names it "F.Mask_2".
        let numbered = || (1..10).find_map(|number| named(&format!("{}_{number}", id.strip_prefix("SPEC_")?)));
        named(id).or_else(numbered)
    }

    /// The specifications that an element refers to, noting that they apply to `user`.
    pub fn cited_by(&self, element: Element<'_>, user: impl Fn() -> String) -> Vec<Element<'a>> {
        self.positions(element, user).into_iter().map(|index| self.elements[index]).collect()
    }

    fn positions(&self, element: Element<'_>, user: impl Fn() -> String) -> Vec<usize> {
        let mut found = Vec::new();
        for id in element.all("SpecRef").filter_map(|reference| reference.get("id")) {
            match self.position(id) {
                Some(index) => found.push(index),
                None => self.undefined.borrow_mut().push(id.to_owned()),
            }
        }
        found.iter().for_each(|&index| self.users.borrow_mut()[index].push(user()));
        found
    }

    pub fn stackup(&self, stackup: Option<Element<'_>>, layers: &Layers<'_>, unit: Unit) -> Result<Stackup> {
        let finishes = self.elements.iter().flat_map(|spec| std::iter::once(*spec).chain(spec.children()));
        let finish = finishes.filter(|element| element.name() == "SurfaceFinish").find_map(finish);
        let Some(stackup) = stackup else { return Ok(Stackup { finish, ..Stackup::default() }) };
        self.cited_by(stackup, || "the stack-up".to_owned());
        stackup.all("StackupGroup").for_each(|group| drop(self.cited_by(group, || "the stack-up".to_owned())));
        let impedance = |element: Element<'_>| format!("Impedance {}", attributes_in_words(element, &[]));
        self.impedances.borrow_mut().extend(stackup.all("StackupImpedance").map(impedance));
        let mut strata = Vec::new();
        for element in stack_order(stackup) {
            strata.extend(self.stratum(element, layers, unit)?);
        }
        let numbers: Vec<u16> =
            strata.iter().filter_map(|stratum| layers.blank[stratum.layer?].function.copper_number()).collect();
        if numbers.first() > numbers.last() {
            strata.reverse();
        }
        let thickness = unit.optional(stackup, "overallThickness")?.filter(|&thickness| thickness > 0);
        let tolerance = unit.thickness_tolerance(stackup, thickness.unwrap_or(0))?;
        Ok(Stackup { thickness, tolerance, finish, strata })
    }

    fn stratum(&self, element: Element<'_>, layers: &Layers<'_>, unit: Unit) -> Result<Option<Stratum>> {
        let name = element.require("layerOrGroupRef")?;
        let (layer, thickness) =
            (layers.find(name), unit.optional(element, "thickness")?.filter(|&thickness| thickness > 0));
        let declared = layer.map(|layer| layers.elements[layer.index()].word("layerFunction")).unwrap_or_default();
        let kind = match layer.map(|layer| &layers.blank[layer].function) {
            Some(Function::Copper(_)) => StratumKind::Copper,
            Some(Function::Mask(_)) => StratumKind::Mask,
            Some(Function::Paste(_)) => StratumKind::Paste,
            Some(Function::Legend(_)) => StratumKind::Legend,
            Some(Function::Document | Function::Assembly(_) | Function::Courtyard(_)) => return Ok(None),
            _ if declared.starts_with("DIEL") || layer.is_none() => StratumKind::Dielectric,
            _ => StratumKind::Other,
        };
        let mut stratum = Stratum { layer, thickness, ..Stratum::new(name, kind) };
        stratum.material = element.get("materialType").map(str::to_owned);
        for index in self.positions(element, || name.to_owned()) {
            self.in_stackup.borrow_mut()[index] = true;
            self.elements[index].children().for_each(|requirement| describe_stratum(requirement, &mut stratum));
        }
        Ok(Some(stratum))
    }

    /// Every requirement in words; specifications that say the same are merged.
    pub fn into_notes(self, warnings: &mut Warnings) -> Vec<Spec> {
        let mut notes: Vec<Spec> = Vec::new();
        let (users, in_stackup) = (self.users.into_inner(), self.in_stackup.into_inner());
        for ((spec, mut users), in_stackup) in self.elements.into_iter().zip(users).zip(in_stackup) {
            let name = spec.get("name").unwrap_or(spec.name());
            let children = spec.children().filter(|child| !(in_stackup && is_in_stackup(*child)));
            let mut requirements: Vec<String> =
                children.filter(|child| child.name() != "Outline").map(in_words).collect();
            // Revision A has it all in attributes.
            requirements.extend(spec.get("value").map(|_| attributes_in_words(spec, &["name"])));
            if spec.child("Outline").is_some() {
                warnings.add(
                    "spec",
                    format_args!("the outline that limits the specification {name} is not carried into the fab notes"),
                );
            }
            let mut seen = foldhash::HashSet::default();
            users.retain(|user| seen.insert(user.clone()));
            match notes.iter_mut().find(|note| note.requirements == requirements && !note.applies_to.is_empty()) {
                Some(same) if !users.is_empty() => same.applies_to.extend(users),
                _ if requirements.is_empty() => {}
                _ => notes.push(Spec {
                    name: if in_stackup { "Layer property".to_owned() } else { name.to_owned() },
                    requirements,
                    applies_to: users,
                    controls_impedance: spec.child("Impedance").is_some(),
                }),
            }
        }
        if let requirements @ [_, ..] = &self.impedances.into_inner()[..] {
            let (name, requirements) = ("Impedance".to_owned(), requirements.to_vec());
            notes.push(Spec { name, requirements, applies_to: Vec::new(), controls_impedance: true });
        }
        for id in self.undefined.into_inner() {
            warnings.add("spec", format_args!("the specification \"{id}\" is referred to but not defined"));
        }
        notes
    }
}

/// The `StackupLayer` elements that name layers, in their order. One that names a group stands for that group's.
pub fn stack_order(stackup: Element<'_>) -> Vec<Element<'_>> {
    // Some exporters wrap each layer in a group of the same name.
    let holds_namesake =
        |group: Element<'_>| group.children().any(|own| own.get("layerOrGroupRef") == group.get("name"));
    let named = stackup.all("StackupGroup").filter(|&group| !holds_namesake(group));
    let named = named.filter_map(|group| Some((group.get("name")?, group)));
    let mut groups: foldhash::HashMap<&str, Element<'_>> = named.collect();
    let group_names: foldhash::HashSet<&str> = groups.keys().copied().collect();
    let all = || stackup.descendants().filter(|element| element.name() == "StackupLayer");
    let mut inner: foldhash::HashSet<&str> = all().filter_map(|layer| layer.get("layerOrGroupRef")).collect();
    inner.retain(|name| group_names.contains(name));
    let outer = stackup.children().filter(|child| child.get("name").is_none_or(|name| !inner.contains(name)));
    let outer = outer.flat_map(|child| std::iter::once(child).chain(child.descendants()));
    let mut waiting = in_sequence(outer.filter(|element| element.name() == "StackupLayer").collect());
    waiting.reverse();
    let mut layers = Vec::new();
    while let Some(element) = waiting.pop() {
        let Some(name) = element.get("layerOrGroupRef") else { continue };
        // Each group is taken once, so one that holds itself ends too.
        if let Some(group) = groups.remove(name) {
            waiting.extend(in_sequence(group.all("StackupLayer").collect()).into_iter().rev());
        } else if !group_names.contains(name) {
            layers.push(element);
        }
    }
    layers
}

/// By their sequence numbers, where each has one of its own.
fn in_sequence(mut layers: Vec<Element<'_>>) -> Vec<Element<'_>> {
    let sequence = |element: &Element<'_>| element.get("sequence").and_then(parse_decimal);
    let mut numbers: Vec<f64> = layers.iter().filter_map(sequence).collect();
    numbers.sort_by(f64::total_cmp);
    numbers.dedup();
    if numbers.len() == layers.len() {
        layers.sort_by(|a, b| sequence(a).unwrap_or(0.0).total_cmp(&sequence(b).unwrap_or(0.0)));
    }
    layers
}

fn finish(element: Element<'_>) -> Option<String> {
    let named = element.get("type").filter(|word| *word != "OTHER").or(element.get("comment"));
    let word = named.or_else(|| element.descendants().find_map(|child| child.get("name").or(child.get("material"))))?;
    // The codes of IPC-6012 that say nothing by themselves.
    let plain = [
        ("S", "Solder (HASL)"),
        ("b1", "Lead-free solder (HASL)"),
        ("IAg", "Immersion silver"),
        ("ISn", "Immersion tin"),
        ("C", "Bare copper"),
    ];
    Some(plain.iter().find(|(code, _)| *code == word).map_or(word, |(_, name)| name).to_owned())
}

fn is_in_stackup(requirement: Element<'_>) -> bool {
    if requirement.child("ColorRef").is_some() {
        return false;
    }
    let bookkeeping = requirement.get("comment").is_some_and(|comment| comment.starts_with("LAYER_"));
    // The conductivity of copper is for simulators.
    let said = ["MATERIAL", "DIELECTRIC_CONSTANT", "LOSS_TANGENT", "CONDUCTIVITY"];
    bookkeeping || requirement.name() == "SurfaceFinish" || said.iter().any(|word| requirement.is("type", word))
}

fn describe_stratum(requirement: Element<'_>, stratum: &mut Stratum) {
    let number = requirement.all("Property").find_map(|property| parse_decimal(property.get("value")?));
    let number = number.filter(|&number| number > 0.0 && stratum.kind != StratumKind::Copper);
    match requirement.word("type").as_str() {
        "DIELECTRIC_CONSTANT" => stratum.dielectric_constant = number,
        "LOSS_TANGENT" => stratum.loss_tangent = number,
        "MATERIAL" | "PRODUCT_NAME" => {
            for text in requirement.all("Property").filter_map(|property| property.get("text")) {
                match text.split_once(" : ") {
                    Some(("Color", "Not specified")) => {}
                    Some(("Color", color)) => stratum.color = Some(color.to_owned()),
                    Some(("Type", _)) => {}
                    _ => {
                        stratum.material =
                            Some(stratum.material.take().map_or(text.to_owned(), |first| format!("{first}, {text}")))
                    }
                }
            }
        }
        _ => {}
    }
    if let Some(term) = requirement.child("ColorTerm") {
        let color = term.get("name").filter(|name| *name != "OTHER").or(term.get("comment"));
        stratum.color = color.map(str::to_lowercase);
    }
    if let Some(color) = requirement.child("Color")
        && let [Ok(red), Ok(green), Ok(blue)] = ["r", "g", "b"].map(|channel| color.count(channel, 0, 255))
    {
        stratum.color = Some(format!("#{red:02X}{green:02X}{blue:02X}"));
    }
}

/// Whatever an element holds, so that no kind of requirement is lost: "Impedance 50 OHMS, tolPlus 10 (...)".
pub fn in_words(element: Element<'_>) -> String {
    let name = if element.name() == "Property" { "" } else { element.name() };
    let inner: Vec<String> = element.children().map(in_words).filter(|words| !words.is_empty()).collect();
    let own = format!("{name} {}", attributes_in_words(element, &[]));
    if inner.is_empty() { own.trim().to_owned() } else { format!("{}: {}", own.trim(), inner.join("; ")) }
}

fn attributes_in_words(element: Element<'_>, skipped: &[&str]) -> String {
    const BARE: [&str; 6] = ["type", "name", "value", "text", "unit", "layerOrGroupRef"];
    let number = |value: &str| value.parse::<f64>().map_or(value.to_owned(), |number| number.to_string());
    let bare = BARE.iter().filter(|key| !skipped.contains(key)).filter_map(|key| element.get(key)).map(number);
    let others = element
        .attributes()
        .filter(|(key, value)| !BARE.contains(key) && !key.starts_with("xmlns") && !value.is_empty());
    let named = others.map(|(key, value)| match key {
        "tolPlus" | "tolMinus" => {
            let (sign, percent) = (if key == "tolPlus" { '+' } else { '-' }, element.is("tolPercent", "true"));
            format!("{sign}{}{}", number(value), if percent { "%" } else { "" })
        }
        "tolPercent" => String::new(),
        "comment" => format!("({value})"),
        _ => format!("{key}={}", number(value)),
    });
    bare.chain(named).filter(|words| !words.is_empty()).collect::<Vec<String>>().join(" ")
}
