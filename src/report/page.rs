//! One offline page: a verdict, a picture and tabs of tables. Users' text reaches it only escaped.

use base64::Engine;
use minijinja::value::Serde;
use minijinja::{Environment, context};
use rayon::prelude::*;
use serde::Serialize;
use sha2::{Digest, Sha256};

use super::scene::Scene;
use super::sheet::Sheet;
use super::{Overlay, Table, Target, Tone};
use crate::diagnostics::{Error, Result};

macro_rules! templates {
    ($($name:literal),*) => {
        concat!($(include_str!(concat!("../../templates/report/", $name))),*)
    };
}

const SCRIPT: &str = templates!(
    "common.js",
    "pictures.js",
    "marks.js",
    "pane.js",
    "viewer.js",
    "switches.js",
    "parts.js",
    "ticks.js",
    "table.js",
    "tabs.js",
    "choice.js",
    "paper.js",
    "main.js"
);
const PAINTER: &str = templates!("sheet.js", "painter.js");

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
    /// The names of those that it switches on.
    pub overlays: Vec<String>,
    /// The assembly whose parts it draws.
    pub assembly: Option<usize>,
}

impl Tab {
    /// Without the tables that have no rows.
    pub fn new(title: &str, tables: impl IntoIterator<Item = Table>) -> Self {
        let tables = tables.into_iter().filter(|table| !table.is_empty()).collect();
        Self { title: title.to_owned(), count: None, tables, overlays: Vec::new(), assembly: None }
    }

    pub fn showing(mut self, overlay: &Overlay) -> Self {
        self.overlays.push(overlay.name.clone());
        self
    }
}

/// A tab of one table, with the number of its rows.
impl From<Table> for Tab {
    fn from(table: Table) -> Self {
        let (title, count) = (table.title.clone(), Some(table.count));
        Self { count, ..Self::new(&title, [table]) }
    }
}

/// What the script is told of a tab.
#[derive(Serialize)]
struct Links<'a> {
    overlays: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    assembly: Option<usize>,
    targets: Vec<&'a Target>,
}

impl<'a> Links<'a> {
    fn of(tab: &'a Tab) -> Self {
        let targets = tab.tables.iter().flat_map(|table| &table.rows).map(|row| &row.target);
        let targets = targets.filter(|target| target.leads_somewhere()).collect();
        Self { overlays: &tab.overlays, assembly: tab.assembly, targets }
    }
}

impl Page {
    /// Without the tabs that have no table.
    pub fn render(mut self, scene: &Scene<'_>, sheets: &[Sheet]) -> Result<String> {
        self.tabs.retain(|tab| !tab.tables.is_empty());
        #[derive(Serialize)]
        struct Linked<'a> {
            #[serde(flatten)]
            scene: &'a Scene<'a>,
            tabs: Vec<Links<'a>>,
        }
        let scene = Linked { scene, tabs: self.tabs.iter().map(Links::of).collect() };
        let scene = serde_json::to_string(&scene).map_err(Error::new)?;
        let packed: Vec<String> = sheets.par_iter().map(Sheet::pack).collect::<Result<_, _>>().map_err(Error::new)?;
        // A browser hashes the script after it has made every line end a line feed.
        let script = SCRIPT.replace('\r', "");
        let context = context! {
            page => Serde(&self),
            // Nothing in a script element is escaped, so nothing in it may begin a tag.
            scene => scene.replace('<', "\\u003c"),
            sheets => format!("[\"{}\"]", packed.join("\",\"")),
            style => templates!("page.css", "small.css", "print.css"),
            painter => PAINTER,
            script_hash => base64::engine::general_purpose::STANDARD.encode(Sha256::digest(&script)),
            script,
        };
        Environment::new().render_named_str("page.html", templates!("page.html"), context).map_err(Error::new)
    }
}
