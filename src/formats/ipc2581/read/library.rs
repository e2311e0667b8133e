//! The dictionaries, and the figures that a feature element stands for.

use std::cell::{Cell, OnceCell, RefCell};

use foldhash::{HashMap, HashSet};

use super::primitive;
use super::style::{Fill, Ink, Line, Mark};
use super::values::{Placing, Unit};
use crate::board::builder::limits::Budget;
use crate::diagnostics::{Result, Warnings};
use crate::formats::common::xml::Element;
use crate::geometry::{
    Bounds, Figure, Operation, Path, Polarity, Region, Shape, SharedShape, Transform, combine, paint,
};

/// How deep features may lie in one another, through references and glyphs.
const MAX_DEPTH: usize = 64;

/// Children of a placed feature that are not the feature itself.
const NO_FEATURE: [&str; 9] = [
    "Xform",
    "Location",
    "PinRef",
    "NonstandardAttribute",
    "PortRef",
    "SpecRef",
    "MaterialCut",
    "MaterialLeft",
    "Fill",
];

struct Entry<'a> {
    element: Element<'a>,
    unit: Unit,
    marks: OnceCell<Vec<Mark>>,
    land: OnceCell<(SharedShape, Transform)>,
}

/// Entries are read when first used: they may refer to dictionaries that come later in the file.
#[derive(Default)]
pub struct Library<'a> {
    /// By the name of the element that refers to them, and their id.
    entries: HashMap<&'static str, HashMap<&'a str, Entry<'a>>>,
    shapes: RefCell<HashSet<SharedShape>>,
    depth: Cell<usize>,
    in_entry: Cell<bool>,
    pub budget: Budget,
    pub warnings: RefCell<Warnings>,
}

/// What a feature takes from its surroundings.
#[derive(Clone, Copy)]
pub struct Context {
    pub unit: Unit,
    /// A `Set`'s line, which overrides that of a dictionary entry and stands in for a missing one.
    pub line: Option<Line>,
}

impl From<Unit> for Context {
    fn from(unit: Unit) -> Self {
        Self { unit, line: None }
    }
}

pub fn features(parent: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    parent.children().filter(|child| !NO_FEATURE.contains(&child.name()))
}

impl<'a> Library<'a> {
    pub fn new(content: Option<Element<'a>>, default: Unit) -> Result<Self> {
        let mut library = Self::default();
        for dictionary in content.into_iter().flat_map(Element::children) {
            let reference = match dictionary.name() {
                "DictionaryStandard" => "StandardPrimitiveRef",
                "DictionaryUser" => "UserPrimitiveRef",
                "DictionaryLineDesc" => "LineDescRef",
                "DictionaryFillDesc" => "FillDescRef",
                "DictionaryFont" => "FontRef",
                _ => continue,
            };
            let unit = Unit::of(dictionary, Some(default))?;
            for element in dictionary.children() {
                let entry = Entry { element, unit, marks: OnceCell::new(), land: OnceCell::new() };
                library.entries.entry(reference).or_default().entry(element.require("id")?).or_insert(entry);
            }
        }
        Ok(library)
    }

    fn entry(&self, reference: Element<'_>) -> Result<&Entry<'a>> {
        let id = reference.require("id")?;
        self.entries.get(reference.name()).and_then(|entries| entries.get(id)).ok_or_else(|| {
            let error =
                reference.error(format_args!("refers to \"{id}\", which is not defined in the file's dictionaries"));
            error.help("the file is incomplete; export the design again")
        })
    }

    /// The definition that a reference names, and its unit.
    pub fn definition(&self, reference: Element<'_>) -> Result<(Element<'a>, Unit)> {
        let entry = self.entry(reference)?;
        Ok((entry.element.children().next().ok_or_else(|| entry.element.error("is empty"))?, entry.unit))
    }

    /// The element's own `LineDesc` or `FillDesc`, given in place or by reference.
    fn description<T>(
        &self,
        element: Element<'_>,
        name: &str,
        unit: Unit,
        read: fn(Element<'_>, Unit) -> Result<T>,
    ) -> Result<Option<T>> {
        match element.children().find(|child| child.name().starts_with(name)) {
            Some(own) if own.name() == name => read(own, unit).map(Some),
            Some(reference) => self.definition(reference).and_then(|(element, unit)| read(element, unit)).map(Some),
            None => Ok(None),
        }
    }

    pub fn line(&self, element: Element<'_>, unit: Unit) -> Result<Option<Line>> {
        self.description(element, "LineDesc", unit, Line::read)
    }

    /// Appends the marks of one feature, in the coordinates of the element around it.
    pub fn draw(&self, element: Element<'_>, context: Context, marks: &mut Vec<Mark>) -> Result<()> {
        if self.depth.replace(self.depth.get() + 1) == MAX_DEPTH {
            return Err(
                element.error(format_args!("is in something that refers to itself, or nests over {MAX_DEPTH} deep"))
            );
        }
        if self.in_entry.get() {
            self.charge(element, &[])?;
        }
        self.feature(element, context, marks)?;
        self.depth.set(self.depth.get() - 1);
        Ok(())
    }

    fn feature(&self, element: Element<'_>, context: Context, marks: &mut Vec<Mark>) -> Result<()> {
        let (unit, first) = (context.unit, marks.len());
        let own_line = || self.line(element, unit);
        let pen = || {
            let overriding = context.line.filter(|_| self.in_entry.get());
            let line = overriding.or(own_line()?).or(context.line);
            line.ok_or_else(|| element.error("has no <LineDesc>, so its width is unknown"))
        };
        match element.name() {
            "StandardPrimitiveRef" | "UserPrimitiveRef" => self.expand(element, context.line, marks)?,
            "UserSpecial" => {
                features(element).try_for_each(|child| self.draw(child, context, marks))?;
                settle_voids(marks, first);
            }
            "Line" | "Arc" => {
                let mut path = Path::new(unit.point(element, "startX", "startY")?);
                match element.name() {
                    "Line" => path.line_to(unit.point(element, "endX", "endY")?),
                    _ => unit.curve(&mut path, (element, ["startX", "startY"]), element, ["endX", "endY"])?,
                }
                pen()?.draw(path, element, &self.budget, marks)?;
            }
            "Polyline" => pen()?.draw(unit.path(element)?, element, &self.budget, marks)?,
            "Outline" => {
                let line = own_line()?.or(context.line);
                self.polygon(polygon_of(element)?, Vec::new(), unit, Fill::Hollow, line, marks)?;
            }
            "Polygon" => return self.polygon(element, Vec::new(), unit, Fill::Solid, None, marks),
            "Contour" => {
                self.polygon(polygon_of(element)?, cutouts(element, unit)?, unit, Fill::Solid, own_line()?, marks)?
            }
            "Text" => self.text(element, context, marks)?,
            _ => {
                let shape = primitive::shape(element, unit)?.ok_or_else(|| {
                    element.error("is no feature that IPC-2581 defines").help("export the design as revision B or C")
                })?;
                let fill = self.description(element, "FillDesc", unit, Fill::read)?.unwrap_or(Fill::Solid);
                let flash = Figure::Flash { shape: self.share(shape), at: Transform::IDENTITY };
                fill.draw(flash, own_line()?, element, &self.budget, marks)?;
            }
        }
        if element.child("Xform").is_some() {
            place(marks, first, &unit.placing(element)?)?;
        }
        Ok(())
    }

    fn polygon(
        &self,
        polygon: Element<'_>,
        cutouts: Vec<Path>,
        unit: Unit,
        fill: Fill,
        line: Option<Line>,
        marks: &mut Vec<Mark>,
    ) -> Result<()> {
        let first = marks.len();
        let fill = self.description(polygon, "FillDesc", unit, Fill::read)?.unwrap_or(fill);
        let region = Region::new(unit.path(polygon)?, cutouts);
        fill.draw(Figure::Fill(region), self.line(polygon, unit)?.or(line), polygon, &self.budget, marks)?;
        place(marks, first, &unit.placing(polygon)?)
    }

    fn expand(&self, reference: Element<'_>, line: Option<Line>, marks: &mut Vec<Mark>) -> Result<()> {
        let (entry, first) = (self.entry(reference)?, marks.len());
        if let Some(known) = entry.marks.get().filter(|_| line.is_none()) {
            self.charge(reference, known)?;
            marks.extend_from_slice(known);
            return Ok(());
        }
        let (context, outer) = (Context { unit: entry.unit, line }, self.in_entry.replace(true));
        features(entry.element).try_for_each(|feature| self.draw(feature, context, marks))?;
        self.in_entry.set(outer);
        self.charge(reference, &marks[first..])?;
        if line.is_none() {
            entry.marks.get_or_init(|| marks[first..].to_vec());
        }
        Ok(())
    }

    /// Counts copied figures against the limit, so that a small file cannot expand without end.
    pub fn charge(&self, element: Element<'_>, marks: &[Mark]) -> Result<()> {
        self.budget.charge(marks.iter().map(|mark| &mark.figure)).map_err(|excess| element.error(excess))
    }

    /// A feature as one pad shape, and the transform that the feature itself gives that shape.
    pub fn land(&self, feature: Element<'_>, unit: Unit) -> Result<(SharedShape, Transform)> {
        let entry = feature.name().ends_with("PrimitiveRef").then(|| self.entry(feature)).transpose()?;
        if let Some(known) = entry.and_then(|entry| entry.land.get()) {
            return Ok(known.clone());
        }
        let mut marks = Vec::new();
        self.draw(feature, unit.into(), &mut marks)?;
        let land = match &marks[..] {
            [Mark { figure: Figure::Flash { shape, at }, ink: Ink::Draw }] => (shape.clone(), *at),
            _ => (self.share(Shape::Custom(merged(marks))), Transform::IDENTITY),
        };
        entry.inspect(|entry| drop(entry.land.set(land.clone())));
        Ok(land)
    }

    pub fn share(&self, shape: Shape) -> SharedShape {
        let mut shapes = self.shapes.borrow_mut();
        shapes.get(&shape).cloned().unwrap_or_else(|| {
            let shared = SharedShape::new(shape);
            shapes.insert(shared.clone());
            shared
        })
    }
}

pub fn polygon_of(element: Element<'_>) -> Result<Element<'_>> {
    element.child("Polygon").ok_or_else(|| element.error("has no <Polygon>"))
}

pub fn cutouts(contour: Element<'_>, unit: Unit) -> Result<Vec<Path>> {
    let cutout = |cutout: Element<'_>| {
        let (path, placing) = (unit.path(cutout.child("Polygon").unwrap_or(cutout))?, unit.placing(cutout)?);
        Ok(if cutout.child("Xform").is_some() {
            path.scaled(placing.scale_for(path.bounds())?).transformed(&placing.transform)
        } else {
            path
        })
    };
    contour.all("Cutout").map(cutout).collect()
}

pub fn place(marks: &mut Vec<Mark>, first: usize, placing: &Placing) -> Result<()> {
    if placing.scale != 1.0 || placing.transform != Transform::IDENTITY {
        for mark in marks.split_off(first) {
            marks.push(Mark { figure: placing.apply(mark.figure)?, ..mark });
        }
    }
    Ok(())
}

/// Cuts each void out of the marks before it, from `first` on. A void that meets none of them is left for the layer.
pub fn settle_voids(marks: &mut Vec<Mark>, first: usize) {
    if marks[first..].iter().all(|mark| mark.ink != Ink::Void) {
        return;
    }
    let local = without_overlapping_holes(marks.split_off(first));
    let polarity = |mark: &Mark| if mark.ink == Ink::Void { Polarity::Clear } else { Polarity::Dark };
    let remains = paint(&local.iter().map(|mark| (&mark.figure, polarity(mark))).collect::<Vec<_>>());
    let mut drawn = Bounds::EMPTY;
    for (mark, remains) in local.into_iter().zip(remains) {
        let (bounds, ink) = (mark.figure.bounds(), mark.ink);
        match remains.filter(|_| ink != Ink::Void || drawn.overlaps(bounds)) {
            Some(regions) => marks.extend(regions.into_iter().map(|region| Mark { figure: Figure::Fill(region), ink })),
            None => marks.push(mark),
        }
        drawn = if ink == Ink::Draw { drawn.union(bounds) } else { drawn };
    }
}

fn without_overlapping_holes(marks: Vec<Mark>) -> Vec<Mark> {
    let cut = |mark: Mark| match &mark.figure {
        Figure::Fill(region) => {
            region.cut().into_iter().map(|cut| Mark { figure: Figure::Fill(cut), ..mark }).collect()
        }
        _ => vec![mark],
    };
    marks.into_iter().flat_map(cut).collect()
}

/// The area that some marks leave covered.
pub fn merged(mut marks: Vec<Mark>) -> Vec<Region> {
    marks.iter_mut().filter(|mark| mark.ink == Ink::Erase).for_each(|mark| mark.ink = Ink::Void);
    settle_voids(&mut marks, 0);
    marks.retain(|mark| mark.ink == Ink::Draw);
    match &without_overlapping_holes(marks)[..] {
        [Mark { figure: Figure::Fill(region), .. }] => vec![region.clone()],
        marks => combine(marks.iter().map(|mark| &mark.figure), Operation::Union, []),
    }
}
