//! PACKAGES, DEVICES, FAMILIES and MECHANICALS: what a component is (sections 4.8.11 and 4.8.14 to 4.8.16).

use super::Builder;
use super::paths::Placing;
use crate::board::{LayerId, Package, PackageId, Part, Pin};
use crate::diagnostics::Result;
use crate::formats::common::extras::{Annotated, GROUP};
use crate::formats::common::picture::Picture;
use crate::formats::gencam::syntax::Statement;
use crate::geometry::{Figure, Path, Region, Shape, Transform, UM, chain, nest};
use crate::text::with_prefix;

const UNITS: [(&str, &str); 9] = [
    ("OHM", ""),
    ("FARAD", "F"),
    ("HENRY", "H"),
    ("VOLT", "V"),
    ("AMP", "A"),
    ("WATT", "W"),
    ("HERTZ", "Hz"),
    ("JOULE", "J"),
    ("LUMEN", "lm"),
];

impl<'a> Builder<'a> {
    /// The definition that gives a `DEVICE` or `MECHANICAL` its body.
    pub(super) fn package_of(&self, definition: &'a Statement) -> Result<&'a Statement> {
        if definition.keyword == "MECHANICAL" {
            return Ok(definition);
        }
        self.library.resolve(definition.required(definition.member("PACKAGE"), "its PACKAGE")?, 0, &["PACKAGE"])
    }

    pub(super) fn package(&mut self, definition: &'a Statement) -> Result<PackageId> {
        let key = (definition.keyword, definition.name()?);
        if let Some(&known) = self.packages.get(&key) {
            return Ok(known);
        }
        let mut package = Package { name: key.1.to_owned(), ..Package::default() };
        for member in definition.members() {
            match member.keyword {
                "HEIGHT" => package.height = member.size(0)?.filter(|&height| height > 0),
                "BODY" | "ARTWORK" => self.body(member, &mut package)?,
                "PIN" => package.pins.push(self.pin(member)?),
                _ => {}
            }
        }
        package.restore_all(definition.extras());
        let id = self.draft.board.packages.add(package);
        self.packages.insert(key, id);
        Ok(id)
    }

    /// The body is what the artwork fills or, if it fills nothing, what its lines enclose.
    fn body(&self, reference: &'a Statement, package: &mut Package) -> Result<()> {
        let (placing, mut lines) = (Placing::or_origin(reference)?, Vec::new());
        let mut picture = self.library.picture(self.library.resolve(reference, 0, &["ARTWORK"])?)?;
        for figure in picture.take_figures() {
            match placing.apply(figure, reference)? {
                Figure::Stroke { path, .. } => lines.push(path),
                area => package.body.extend(area.regions()),
            }
        }
        if package.body.is_empty() && !reference.has_attribute("body", "none") {
            let closed = chain(&lines.iter().flat_map(Path::edges).collect::<Vec<_>>(), 10 * UM).closed;
            package.body = nest(closed).iter().map(|region| Region::solid(region.outer().clone())).collect();
        }
        package.drawing.extend(lines);
        Ok(())
    }

    pub(super) fn pin(&self, pin: &'a Statement) -> Result<Pin> {
        let mut shadow = match pin.text(3) {
            Some(_) => self.library.picture(self.library.resolve(pin, 3, &["ARTWORK"])?)?,
            None => Picture::default(),
        };
        let land = shadow.take_land(LayerId::new(0)).map(|land| land.placed(&Transform::IDENTITY));
        let land = land.filter(|land| !land.bounds().is_empty());
        Ok(Pin {
            name: pin.attribute("pin").unwrap_or(pin.name()?).to_owned(),
            land: Placing::of(pin)?.apply(land.unwrap_or(Figure::flash(Shape::circle(0), Transform::IDENTITY)), pin)?,
            through_hole: pin.text(1).is_some_and(|kind| kind.to_ascii_uppercase().starts_with("TH_")),
        })
    }

    pub(super) fn part(&self, definition: &Statement) -> Result<Part> {
        let mut part = Part { number: definition.name()?.to_owned(), ..Part::default() };
        let is_ours = definition.extras().any(|(name, _)| name == "value");
        let mut values = Vec::new();
        let mut aliases = Vec::new();
        for member in definition.members() {
            let text = member.text(0).unwrap_or_default();
            match member.keyword {
                "PART" => text.clone_into(&mut part.mpn),
                "DESC" => part.set("Description", text),
                "ALIAS" => aliases.push(text),
                "VALUE" => {
                    let unit = member.choice(1, &UNITS)?.unwrap_or_default();
                    values.push(with_prefix(member.required(member.number(0)?, "its number")?) + unit);
                }
                // We have written these from the value or a field, which come back as they were.
                "TOL" | "PTOL" | "NTOL" if is_ours => {}
                "TOL" => part.set("Tolerance", &format!("{text}%")),
                "PTOL" => part.set("Tolerance plus", &format!("{text}%")),
                "NTOL" => part.set("Tolerance minus", &format!("{}%", text.trim_start_matches('-'))),
                "FAMILY" => part.set("Logic family", self.library.resolve(member, 0, &["FAMILY"])?.name()?),
                _ => {}
            }
        }
        if definition.keyword == "MECHANICAL" {
            definition.text(1).unwrap_or_default().clone_into(&mut part.mpn);
        }
        part.set("Alternatives", &aliases.join(", "));
        part.value = values.join(" ");
        let notes = [definition].into_iter().chain(definition.members()).flat_map(Statement::attributes);
        notes.filter(|(group, ..)| !group.eq_ignore_ascii_case(GROUP)).for_each(|(_, name, text)| part.set(name, text));
        if part.value.is_empty() {
            part.value = if part.mpn.is_empty() { part.number.clone() } else { part.mpn.clone() };
        }
        part.restore_all(definition.extras());
        Ok(part)
    }
}
