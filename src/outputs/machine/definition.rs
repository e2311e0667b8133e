//! What a machine wants: its convention, its choice of parts, and the templates of its files.

use std::path::Path;

use serde::Deserialize;
use toml::Spanned;

use super::tables;
use crate::assembly::{
    Bank, BottomAngle, Convention, Corrections, Designators, Family, Kind, OWN_RULES, Pickup, Placement, PluginFields,
    SUPPLIERS, Stock,
};
use crate::diagnostics::{Error, Result, Warnings, nearest};
use crate::text::table::Sheets;
use crate::text::template::Template;
use crate::text::{file_stem, parse_corrected_toml, safe_name, table};

macro_rules! built_in {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../../templates/machines/", $name, ".toml")))),*] };
}

const BUILT_IN: [(&str, &str); 9] =
    built_in!["kicad", "jlcpcb", "pcbway", "macrofab", "openpnp", "liteplacer", "neoden-yy1", "neoden-4", "charmhigh"];

/// A machine's TOML file.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Definition {
    pub description: String,
    /// What the format was checked against.
    pub checked: String,
    pub convention: Convention,
    /// The point where the convention names none and the user has chosen none.
    pub default_point: Option<Pickup>,
    pub parts: Parts,
    pub designators: Option<Designators>,
    /// Parts that are not fitted are listed too, for the template to flag.
    pub unfitted: bool,
    /// The bill of materials leaves out what the machine does not place.
    pub bom_of_placed: bool,
    pub bom_row: Option<RowLimits>,
    pub order: Order,
    pub unit: Unit,
    pub angles: Angles,
    /// Degrees added for parts that come from tape.
    pub tape_angle: f64,
    pub second_bank: Option<Bank>,
    /// The supplier whose number each part needs.
    pub supplier: Option<String>,
    pub encoding: Encoding,
    pub crlf: bool,
    /// A table like the user's.
    corrections: Option<Spanned<String>>,
    families: Vec<Family>,
    /// Its parts lie as the footprints of LCSC's library.
    lcsc_footprints: bool,
    /// The corrections in the fields of KiCad's plug-ins for JLCPCB are meant for it.
    pub plugin_fields: bool,
    /// What the names of its fields in KiKit's manner begin with.
    field_prefix: Option<String>,
    files: Vec<FileDefinition>,
}

/// A longer line of the bill of materials takes several rows.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RowLimits {
    pub designators: usize,
    pub characters: usize,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct FileDefinition {
    name: String,
    #[serde(default)]
    per: Per,
    template: Spanned<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Parts {
    /// Every row of `placement.csv`.
    All,
    /// Those that are in the bill of materials, without fiducials and logos.
    Bought,
    /// Of those, the surface-mounted ones.
    #[default]
    Surface,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Order {
    #[default]
    Reference,
    Travel,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Unit {
    #[default]
    Mm,
    Mil,
    Inch,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Angles {
    /// From 0 up to 360.
    #[default]
    Positive,
    /// From above -180 to 180.
    Signed,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Encoding {
    #[default]
    #[serde(rename = "utf-8")]
    Utf8,
    #[serde(rename = "utf-8-bom")]
    Utf8Bom,
    /// With a byte-order mark, unless the file is plain ASCII.
    #[serde(rename = "ascii-or-utf-8-bom")]
    AsciiOrUtf8Bom,
    #[serde(rename = "ascii")]
    Ascii,
}

/// What one file covers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Per {
    #[default]
    Job,
    /// Each side that has parts.
    Side,
    /// Each different board by itself.
    Board,
    /// The job, if it is a panel.
    Panel,
    /// The distinct parts and packages of the job.
    Library,
}

pub struct File {
    /// With `{name}` and `{side}` still to be filled in.
    pub name: String,
    pub per: Per,
    pub template: Template,
}

pub struct Machine {
    /// Also that of its folder.
    pub name: String,
    pub definition: Definition,
    pub stock: Stock,
    pub files: Vec<File>,
}

impl Machine {
    /// The proper name and the TOML text of a built-in machine.
    pub fn built_in(name: &str) -> Result<(&'static str, &'static str)> {
        BUILT_IN.into_iter().find(|(known, _)| table::key(known) == table::key(name)).ok_or_else(|| {
            let names = BUILT_IN.map(|(known, _)| known);
            let guess = nearest(name, names).map_or(String::new(), |known| format!("did you mean {known}? "));
            let help = format!("{guess}the machines are {}; or give the path of your own template", names.join(", "));
            Error::new(format_args!("there is no machine \"{name}\"")).help(help)
        })
    }

    /// `text` is a definition, the content of `path`.
    pub fn parse(text: &str, path: &Path, warnings: &mut Warnings) -> Result<Self> {
        let (mut definition, text) = parse_corrected_toml::<Definition>(text, path)?;
        definition.check().map_err(|error| error.in_file(path))?;
        let lines_before = |string: &Spanned<String>| {
            let (before, quoted) = text.split_at(string.span().start);
            // A line end right after the opening quotes is not part of the text.
            before.matches('\n').count() + usize::from(quoted.get(3..4) == Some("\n"))
        };
        let file = |file: FileDefinition| {
            let template = Template::new(path, file.template.get_ref()).after(lines_before(&file.template));
            File { name: file.name, per: file.per, template }
        };
        let files = std::mem::take(&mut definition.files).into_iter().map(file).collect();
        let mut corrections = Corrections::default();
        if let Some(table) = definition.corrections.as_ref().filter(|table| !table.get_ref().is_empty()) {
            // Empty lines in front make its messages count the lines of the file.
            corrections = tables::corrections(
                &Sheets::of_text(&("\n".repeat(lines_before(table)) + table.get_ref())),
                path,
                warnings,
            )?;
        }
        corrections.0.iter_mut().for_each(|row| OWN_RULES.clone_into(&mut row.source));
        let families = std::mem::take(&mut definition.families);
        let stock = Stock { corrections, families, lcsc_footprints: definition.lcsc_footprints };
        Ok(Self { name: folder_name(path), definition, stock, files })
    }

    /// A template without a definition: `x.csv.j2` makes `x.csv`, of the pickup points with KiCad's angles.
    pub fn bare(text: &str, path: &Path) -> Self {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let is_jinja = |ending: &str| ["j2", "jinja", "jinja2"].contains(&ending.to_lowercase().as_str());
        let output = name.rsplit_once('.').filter(|(_, ending)| is_jinja(ending)).map(|(output, _)| output);
        let file =
            File { name: safe_name(output.unwrap_or(&name)), per: Per::Job, template: Template::new(path, text) };
        let definition = Definition { parts: Parts::Bought, ..Definition::default() };
        Self { name: folder_name(path), definition, stock: Stock::default(), files: vec![file] }
    }

    pub fn overrule(&mut self, with: Convention) {
        let own = self.definition.convention;
        self.definition.convention = Convention {
            point: with.point.or(own.point),
            origin: with.origin.or(own.origin),
            bottom_x: with.bottom_x.or(own.bottom_x),
            bottom_angle: with.bottom_angle.or(own.bottom_angle),
            feeder_slots: with.feeder_slots.or(own.feeder_slots),
        };
    }

    /// The part has a row in this machine's files.
    pub fn takes(&self, part: &Placement<'_>) -> bool {
        self.places(part) && (part.component.fitted || self.definition.unfitted)
    }

    /// The machine would place the part, were it fitted.
    pub fn places(&self, part: &Placement<'_>) -> bool {
        let is_artwork = part.kind == Kind::Fiducial || (part.kind == Kind::Other && part.package.pins.is_empty());
        let is_kind = match self.definition.parts {
            Parts::All => true,
            Parts::Bought => part.is_bought() && !is_artwork,
            Parts::Surface => part.comes_from_feeder(),
        };
        is_kind && part.component.in_placement && self.ignoring_field(part).is_none()
    }

    /// The part belongs in this machine's bill of materials, if it does in any.
    pub fn buys(&self, part: &Placement<'_>) -> bool {
        if self.definition.bom_of_placed { self.places(part) } else { self.ignoring_field(part).is_none() }
    }

    /// The name of the field that keeps the part out of all this machine's files.
    pub fn ignoring_field<'a>(&self, part: &Placement<'a>) -> Option<&'a str> {
        self.plugin_fields().ignoring(&part.component.part)
    }

    pub fn plugin_fields(&self) -> PluginFields<'_> {
        let Definition { plugin_fields, field_prefix, convention, .. } = &self.definition;
        PluginFields {
            toolkit: *plugin_fields,
            prefix: field_prefix.as_deref().or(plugin_fields.then_some("JLCPCB")),
            counts_from_top: convention.bottom_angle.unwrap_or_default() != BottomAngle::FromBelow,
        }
    }
}

fn folder_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    file_stem(name.split('.').next().unwrap_or_default()).to_lowercase()
}

impl Definition {
    fn check(&self) -> Result<()> {
        if self.files.is_empty() {
            return Err(Error::new("the machine has no files").help("add [[files]] with a name and a template"));
        }
        let suppliers = SUPPLIERS.each_ref().map(|supplier| supplier.key);
        if let Some(unknown) = self.supplier.as_deref().filter(|key| !suppliers.contains(key)) {
            let help = format!("the suppliers are {}", suppliers.join(", "));
            return Err(Error::new(format_args!("there is no supplier \"{unknown}\"")).help(help));
        }
        for FileDefinition { name, .. } in &self.files {
            let sample = name.replace("{name}", "a").replace("{side}", "a");
            if safe_name(&sample) != sample {
                let help = "use letters, digits, - _ . and the words {name} and {side}";
                return Err(Error::new(format_args!("\"{name}\" cannot be the name of a file")).help(help));
            }
        }
        Ok(())
    }
}
