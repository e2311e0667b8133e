//! The fab notes, the order note and the tool table: what no artwork can say, as plain text.

mod order;

use serde_json::{Value, json};

pub use order::{choices, order_note};

use crate::board::{Spec, Stratum};
use crate::diagnostics::Result;
use crate::geometry::{Nm, to_mm};
use crate::panel::{DrillFile, Export, Tool};
use crate::text::template::{Template, make_printable};

pub const NOTES_TEMPLATE: &str = include_str!("../../../templates/notes/fab-notes.txt.j2");
const TOOLS_TEMPLATE: &str = include_str!("../../../templates/notes/tool-table.txt.j2");

/// `files` gives each file's name and what it holds.
pub fn fab_notes(
    template: &Template,
    export: Export<'_>,
    files: &[(&str, &str)],
    drills: &[(String, &DrillFile)],
) -> Result<String> {
    let (title, panel) = (export.title, export.panel);
    let (stackup, bounds) = (&panel.stacked().stackup, panel.bounds());
    let spec =
        |spec: &Spec| json!({"name": spec.name, "requirements": spec.requirements, "applies_to": spec.applies_to});
    let mut data = json!({
        "name": title.name,
        "revision": title.revision,
        "date": title.date,
        "width": to_mm(bounds.width()),
        "height": to_mm(bounds.height()),
        "boards": panel.is_array().then(|| panel.board_count()),
        "copper_layers": panel.copper_count(),
        "thickness": stackup.thickness.map(to_mm),
        "tolerance": in_mm(stackup.tolerance),
        "finish": stackup.finish,
        "strata": stackup.strata.iter().map(stratum).collect::<Vec<Value>>(),
        "specs": panel.requirements().iter().map(spec).collect::<Vec<Value>>(),
        "files": files,
    });
    make_printable(&mut data);
    data["tool_table"] = tool_table(drills)?.into();
    template.render(data)
}

/// `drills` gives each drill file with its name.
pub fn tool_table(drills: &[(String, &DrillFile)]) -> Result<String> {
    let tool = |tool: &Tool| {
        json!({
            "diameter": to_mm(tool.diameter),
            "purpose": tool.purpose(),
            "tolerance": in_mm(tool.tolerance),
            "holes": tool.paths.len() - tool.slot_count(),
            "slots": tool.slot_count(),
        })
    };
    let file = |(name, file): &(String, &DrillFile)| {
        let tools: Vec<Value> = file.tools.iter().map(tool).collect();
        json!({"name": name, "from": file.span.from, "to": file.span.to, "tools": tools})
    };
    Template::new("tool-table.txt.j2", TOOLS_TEMPLATE)
        .render(json!({"files": drills.iter().map(file).collect::<Vec<Value>>()}))
}

fn stratum(stratum: &Stratum) -> Value {
    json!({
        "name": stratum.name,
        "kind": format!("{:?}", stratum.kind).to_lowercase(),
        "thickness": stratum.thickness.map(to_mm),
        "material": stratum.material,
        "color": stratum.color,
        "dielectric_constant": stratum.dielectric_constant,
        "loss_tangent": stratum.loss_tangent,
    })
}

fn in_mm(tolerance: Option<(Nm, Nm)>) -> Option<[f64; 2]> {
    tolerance.map(|(plus, minus)| [plus, minus].map(to_mm))
}
