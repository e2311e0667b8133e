//! `matrix/matrix`: the steps, and the layers that all of them have.

use super::files::folder_name;
use super::syntax::{self, Block};
use crate::board::builder::limits::{Excess, MAX_COPPER_LAYERS, MAX_LAYERS};
use crate::board::{Function, Process, Side, Span};
use crate::diagnostics::{Error, Result, Warnings};
use crate::formats::options::{LayerUse, ReadOptions};
use crate::source::Head;

pub struct Matrix {
    /// Each with the line of its name.
    pub steps: Vec<(String, usize)>,
    /// From the top down.
    pub rows: Vec<Row>,
}

pub struct Row {
    /// As its folder is called.
    pub name: String,
    pub kind: Kind,
    pub is_negative: bool,
    pub is_overruled: bool,
    pub material: String,
    /// By which zones name it.
    pub id: String,
    /// The rows at which a drill or rout layer begins and ends, if it says.
    ends: Option<[usize; 2]>,
    /// `TYPE` and `ADD_TYPE`, in capitals.
    types: [String; 2],
}

#[derive(Clone, PartialEq)]
pub enum Kind {
    Plot(Function),
    Dielectric,
    Drill,
    BackDrill,
    Rout,
    Parts(Side),
    /// KiCad's edge cuts, which have the true arcs and all boards.
    Outline,
    Document,
}

pub fn is_matrix(head: &Head) -> bool {
    let mut lines = syntax::lines(&head.text).map(|(_, line)| line).filter(|line| !syntax::is_heading(line));
    let first = lines.next().unwrap_or_default().trim_end_matches(['{', ' ', '\t']).to_ascii_uppercase();
    let is_key = |line: &str| ["COL", "ROW", "NAME"].iter().any(|key| line.to_ascii_uppercase().starts_with(key));
    ["STEP", "LAYER"].contains(&first.as_str()) && lines.take(8).any(|line| is_key(line) && line.contains('='))
}

impl Matrix {
    /// `stated` gives the function of a layer that fabgen wrote.
    pub fn parse(
        text: &str,
        options: &ReadOptions,
        stated: impl Fn(&str) -> Option<Function>,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let file = Block::parse(text)?;
        let mut layers = Vec::new();
        for layer in file.all("LAYER") {
            if layers.len() == MAX_LAYERS {
                return Err(Error::new(format_args!("this layer {}", Excess::Layers)).at_line(layer.line));
            }
            layers.push((syntax::count(&layer.require("ROW")?, 0, "ROW")?, layer));
        }
        layers.sort_by_key(|(row, _)| *row);
        let mut rows: Vec<Row> = Vec::new();
        for (_, layer) in &layers {
            let row = Row::of(layer)?;
            // KiCad gives the plies of one dielectric the same name.
            let is_ply = |earlier: &Row| earlier.kind == Kind::Dielectric && row.kind == Kind::Dielectric;
            if rows.iter().any(|earlier| earlier.name == row.name && !is_ply(earlier)) {
                return Err(Error::new(format_args!("there are two layers {}", row.name)).at_line(layer.line));
            }
            rows.push(row);
        }
        for (index, (_, layer)) in layers.iter().enumerate() {
            rows[index].ends = ends(layer, &rows[index], &rows)?;
        }
        options.check_layers(rows.iter().map(|row| row.name.as_str()))?;
        let steps = file.all("STEP").map(|step| Ok((name_of(step)?, step.line))).collect::<Result<_>>()?;
        let mut matrix = Self { steps, rows };
        matrix.settle_sides(warnings);
        for row in &mut matrix.rows {
            let chosen = options.layer_use(&row.name).map(|usage| usage.function(&row.name));
            if let Some(function) = chosen.or_else(|| stated(&row.name)) {
                row.kind = if function == Function::Document { Kind::Document } else { Kind::Plot(function) };
                row.is_overruled = true;
            }
        }
        matrix.number_copper()?;
        Ok(matrix)
    }

    pub fn copper_count(&self) -> u16 {
        self.rows.iter().filter_map(Row::copper_number).max().unwrap_or(0)
    }

    /// The copper layers that a drill or rout layer goes through; `None` for all of them.
    pub fn span(&self, row: &Row) -> Option<Span> {
        let [first, last] = row.ends?;
        let mut numbers = self.rows[first.min(last)..=first.max(last)].iter().filter_map(Row::copper_number);
        let from = numbers.next()?;
        Some(Span { from, to: numbers.next_back().unwrap_or(from) })
            .filter(|span| (span.from, span.to) != (1, self.copper_count()))
    }

    fn number_copper(&mut self) -> Result<()> {
        for (row, number) in self.rows.iter_mut().filter(|row| row.copper_number().is_some()).zip(1..) {
            row.kind = Kind::Plot(Function::Copper(number));
        }
        if usize::from(self.copper_count()) > MAX_COPPER_LAYERS {
            return Err(Error::new(format_args!("the job has more than {MAX_COPPER_LAYERS} copper layers")));
        }
        Ok(())
    }

    /// A coat is on top if its row comes before the copper, and underneath if it comes after.
    fn settle_sides(&mut self, warnings: &mut Warnings) {
        let copper: Vec<usize> = (0..self.rows.len()).filter(|&row| self.rows[row].copper_number().is_some()).collect();
        let by_place = |row: usize| match (copper.first(), copper.last()) {
            (Some(&first), _) if row < first => Some(Side::Top),
            (_, Some(&last)) if row > last => Some(Side::Bottom),
            _ => None,
        };
        for index in 0..self.rows.len() {
            let (row, place) = (&self.rows[index], by_place(index));
            let has_twin = |side: Side, is_wanted: &dyn Fn(&Row) -> bool| {
                let mut others = self.rows.iter().enumerate().filter(|(_, other)| other.kind != Kind::Document);
                others.any(|(own, other)| own != index && by_place(own) == Some(side) && is_wanted(other))
            };
            // Hand-made matrices have both masks on one side of the copper.
            let named = Side::named(&row.name).filter(|&side| !has_twin(side, &|other| other.types == row.types));
            let is_misplaced =
                |side: &Side| place.is_none_or(|own| own != *side && has_twin(own, &|other| other.types == row.types));
            let moved = named.filter(is_misplaced);
            let side = moved.or(place);
            let beside = if copper.contains(&(index + 1)) { Side::Top } else { Side::Bottom };
            let process = |process, side| Function::Process { process, side, name: row.name.clone() };
            let function = match (&row.kind, side) {
                // On a board that is flexible all over, the coverlay is the mask.
                (Kind::Plot(Function::Mask(_)), _) if row.is_coverlay() => match place {
                    Some(side) if !has_twin(side, &Row::is_solder_mask) => Function::Mask(side),
                    _ => process(Process::Coverlay, Some(place.unwrap_or(beside))),
                },
                (Kind::Plot(Function::Process { process: own, .. }), _) => process(*own, place),
                (Kind::Plot(Function::Mask(_)), Some(side)) => Function::Mask(side),
                (Kind::Plot(Function::Paste(_)), Some(side)) => Function::Paste(side),
                (Kind::Plot(Function::Legend(_)), Some(side)) => Function::Legend(side),
                (Kind::Plot(Function::Mask(_) | Function::Paste(_) | Function::Legend(_)), None) => {
                    let advice = LayerUse::advice(&row.name, "ignore");
                    warnings.add(
                        "layer",
                        format_args!("{} is on no outer side, and gets a plot of its own; {advice}", row.name),
                    );
                    process(Process::Other, None)
                }
                _ => continue,
            };
            if let (Some(side), Function::Mask(_) | Function::Paste(_) | Function::Legend(_)) = (moved, &function) {
                warnings.add("layer", format_args!("{} is put on the {side} by its name, against its row", row.name));
            }
            self.rows[index].kind = Kind::Plot(function);
        }
    }
}

impl Row {
    /// Sides and copper numbers are yet to be settled.
    fn of(layer: &Block) -> Result<Self> {
        let (name, types) = (name_of(layer)?, ["TYPE", "ADD_TYPE"].map(|key| layer.text(key).to_ascii_uppercase()));
        let named = Process::named(&types[1]).or(Process::named(&name));
        let process = |process: Process| Kind::Plot(Function::Process { process, side: None, name: name.clone() });
        let is_on_board = match layer.value("CONTEXT") {
            Some(context) => context.choice(0, "CONTEXT", &[("BOARD", true), ("MISC", false)])?,
            None => true,
        };
        let kind = match types[0].as_str() {
            "DOCUMENT" if name == "edge.cuts" => Kind::Outline,
            "COMPONENT" if name.starts_with("comp_+_") => Kind::Parts(Side::named(&name).unwrap_or_default()),
            "DOCUMENT" => Kind::Document,
            _ if !is_on_board => Kind::Document,
            "SIGNAL" | "POWER_GROUND" | "MIXED" => Kind::Plot(Function::Copper(0)),
            "SOLDER_MASK" => Kind::Plot(Function::Mask(Side::Top)),
            "SOLDER_PASTE" => Kind::Plot(Function::Paste(Side::Top)),
            "SILK_SCREEN" => Kind::Plot(Function::Legend(Side::Top)),
            "COMPONENT" => Kind::Parts(Side::named(&name).unwrap_or(Side::Top.flipped_if(!layer.is("ROW", "1")))),
            "DIELECTRIC" => Kind::Dielectric,
            "DRILL" if types[1] == "BACKDRILL" => Kind::BackDrill,
            "DRILL" => Kind::Drill,
            "ROUT" if named == Some(Process::VCut) => process(Process::VCut),
            "ROUT" => Kind::Rout,
            "MASK" | "CONDUCTIVE_PASTE" => process(named.unwrap_or(Process::Other)),
            other => {
                let error = Error::new(format_args!("the layer {name} has the type \"{other}\", which ODB++ has not"));
                return Err(error.at_line(layer.line).help("if it is no part of the board, set its CONTEXT to MISC"));
            }
        };
        let is_negative = match layer.value("POLARITY") {
            Some(polarity) => polarity.choice(0, "POLARITY", &[("POSITIVE", false), ("NEGATIVE", true)])?,
            None => false,
        };
        let [material, id] = ["DIELECTRIC_NAME", "ID"].map(|key| layer.text(key).to_owned());
        Ok(Self { name, kind, is_negative, is_overruled: false, material, id, ends: None, types })
    }

    pub fn copper_number(&self) -> Option<u16> {
        if let Kind::Plot(function) = &self.kind { function.copper_number() } else { None }
    }

    pub fn is_coverlay(&self) -> bool {
        self.types[0] == "SOLDER_MASK" && self.types[1].starts_with("COVER")
    }

    fn is_solder_mask(&self) -> bool {
        self.types[0] == "SOLDER_MASK" && !self.is_coverlay()
    }

    /// Its type is that of something that is made, though the job has taken it off the board.
    pub fn is_set_aside(&self) -> bool {
        self.kind == Kind::Document && !self.is_overruled && ["SOLDER_PASTE", "DRILL"].contains(&self.types[0].as_str())
    }
}

fn name_of(block: &Block) -> Result<String> {
    let line = block.require("NAME")?.line;
    folder_name(block.text("NAME")).map_err(|error| error.at_line(line))
}

fn ends(layer: &Block, row: &Row, rows: &[Row]) -> Result<Option<[usize; 2]>> {
    let keys = ["START_NAME", "END_NAME"];
    if !matches!(row.kind, Kind::Drill | Kind::BackDrill | Kind::Rout)
        || keys.iter().all(|key| layer.value(key).is_none())
    {
        return Ok(None);
    }
    let end = |key: &str, outermost: usize| {
        let Some(value) = layer.value(key) else { return Ok(outermost) };
        let found = rows.iter().position(|other| other.name.eq_ignore_ascii_case(layer.text(key)));
        found.ok_or_else(|| value.error(format_args!("{key} is \"{}\", which is no layer of the job", layer.text(key))))
    };
    Ok(Some([end(keys[0], 0)?, end(keys[1], rows.len() - 1)?]))
}
