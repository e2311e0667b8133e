//! One offline page: a verdict, a picture and tabs of tables. Users' text reaches it only escaped.

use base64::Engine;
use minijinja::value::Serde;
use minijinja::{Environment, context};
use rayon::prelude::*;
use serde::{Serialize, Serializer};
use sha2::{Digest, Sha256};

use super::scene::{Scene, Target};
use super::sheet::Sheet;
use super::{Tone, extras};
use crate::diagnostics::{Error, Result};
use crate::geometry::Bounds;

macro_rules! templates {
    ($($name:literal),*) => {
        concat!($(include_str!(concat!("../../templates/report/", $name))),*)
    };
}

const SCRIPT: &str = templates!("pictures.js", "viewer.js", "switches.js", "tables.js", "main.js");
const PAINTER: &str = templates!("sheet.js", "painter.js");
/// Rows of one table; a browser lays out no more in good time.
const MAX_ROWS: usize = 10_000;

#[derive(Serialize)]
pub struct Page {
    pub title: String,
    pub subtitle: String,
    pub tone: Tone,
    pub headline: String,
    pub detail: String,
    pub tabs: Vec<Tab>,
}

#[derive(Serialize)]
pub struct Tab {
    pub title: String,
    pub count: Option<usize>,
    pub tables: Vec<Table>,
}

#[derive(Serialize)]
pub struct Table {
    title: String,
    columns: Vec<String>,
    rows: Vec<Row>,
    note: String,
    #[serde(skip)]
    count: usize,
}

#[derive(Default, Serialize)]
pub struct Row {
    pub cells: Vec<String>,
    /// A class of the style sheet.
    pub style: &'static str,
    #[serde(serialize_with = "as_flag")]
    pub target: Target,
}

fn as_flag<S: Serializer>(target: &Target, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bool(target.leads_somewhere())
}

impl Row {
    pub fn new(cells: impl Into<Vec<String>>) -> Self {
        Self { cells: cells.into(), ..Self::default() }
    }
}

impl Table {
    pub fn new(title: &str, columns: &[impl AsRef<str>], rows: impl IntoIterator<Item = Row>) -> Self {
        let mut all = rows.into_iter();
        let rows: Vec<Row> = all.by_ref().take(MAX_ROWS).collect();
        let more = all.count();
        Self {
            title: title.to_owned(),
            columns: columns.iter().map(|column| column.as_ref().to_owned()).collect(),
            note: if more > 0 { format!("{more} more rows are not shown.") } else { String::new() },
            count: rows.len() + more,
            rows,
        }
    }

    /// Names and values, without a heading row.
    pub fn plain(title: &str, rows: impl IntoIterator<Item = Row>) -> Self {
        Self::new(title, &[""; 0], rows)
    }

    /// What to say if there are no rows.
    pub fn or_else(self, words: &str) -> Self {
        if self.is_empty() { Self { note: words.to_owned(), ..self } } else { self }
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }
}

impl From<&extras::Table> for Table {
    fn from(table: &extras::Table) -> Self {
        let row = |row: &extras::Row| {
            let place = row.place.map(|(side, at)| Target { side: Some(side), ..Target::around(Bounds::at(at)) });
            let target = Target { nets: row.net.iter().cloned().collect(), ..place.unwrap_or_default() };
            Row { target, ..Row::new(row.cells.clone()) }
        };
        Self::new(&table.title, &table.columns, table.rows.iter().map(row)).or_else("None.")
    }
}

impl Tab {
    pub fn new(title: &str, tables: impl IntoIterator<Item = Table>) -> Self {
        Self { title: title.to_owned(), count: None, tables: tables.into_iter().collect() }
    }
}

/// A tab of one table, with the number of its rows.
impl From<Table> for Tab {
    fn from(table: Table) -> Self {
        Self { title: table.title.clone(), count: Some(table.count), tables: vec![table] }
    }
}

impl Page {
    pub fn render(&self, scene: &Scene<'_>, sheets: &[Sheet]) -> Result<String> {
        #[derive(Serialize)]
        struct Linked<'a> {
            #[serde(flatten)]
            scene: &'a Scene<'a>,
            targets: Vec<&'a Target>,
        }
        let rows = self.tabs.iter().flat_map(|tab| &tab.tables).flat_map(|table| &table.rows);
        let targets = rows.map(|row| &row.target).filter(|target| target.leads_somewhere()).collect();
        let scene = serde_json::to_string(&Linked { scene, targets }).map_err(Error::new)?;
        let packed: Vec<String> = sheets.par_iter().map(Sheet::pack).collect::<Result<_, _>>().map_err(Error::new)?;
        // A browser hashes the script after it has made every line end a line feed.
        let script = SCRIPT.replace('\r', "");
        let context = context! {
            page => Serde(self),
            // Nothing in a script element is escaped, so nothing in it may begin a tag.
            scene => scene.replace('<', "\\u003c"),
            sheets => format!("[\"{}\"]", packed.join("\",\"")),
            style => templates!("page.css"),
            painter => PAINTER,
            script_hash => base64::engine::general_purpose::STANDARD.encode(Sha256::digest(&script)),
            script,
        };
        Environment::new().render_named_str("page.html", templates!("page.html"), context).map_err(Error::new)
    }
}
