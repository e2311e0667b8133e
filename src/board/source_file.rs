//! What was made of each file, where a design is a set of them.

use serde::Serialize;

/// One row of the table of a set's files.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SourceFile {
    /// From the set's folder.
    pub path: String,
    /// As `[input.files]` spells it, such as `copper-2` or `ignore`.
    #[serde(rename = "use")]
    pub usage: String,
    /// The evidence, and what was done to the file.
    pub remarks: Vec<String>,
    /// False for a guess, which the user should confirm.
    pub decided: bool,
}

impl SourceFile {
    pub(crate) fn new(path: &str, usage: impl ToString, why: impl ToString) -> Self {
        Self { path: path.to_owned(), usage: usage.to_string(), remarks: vec![why.to_string()], decided: true }
    }

    /// The remark on a list that has only its header.
    pub(crate) const NO_ROWS: &str = "no rows";

    pub(crate) fn places_parts(&self) -> bool {
        self.usage == "placement" && !self.remarks.iter().any(|remark| remark == Self::NO_ROWS)
    }

    /// Copper from the top, then the other layers, holes and lists; what is left out comes last.
    pub(crate) fn sort(files: &mut [Self]) {
        const KINDS: [&str; 9] = ["copper", "mask", "paste", "legend", "outline", "v-cut", "plot", "drill", "netlist"];
        files.sort_by_cached_key(|file| {
            let kind = KINDS.iter().position(|kind| file.usage.starts_with(kind)).unwrap_or(KINDS.len());
            (file.usage == "ignore", kind, file.usage.len(), file.usage.clone(), file.path.clone())
        });
    }

    /// A line for each file, in columns.
    pub(crate) fn table(files: &[Self]) -> String {
        let width = files.iter().map(|file| file.path.chars().count()).max().unwrap_or(0);
        let line = |file: &Self| {
            let usage = if file.decided { file.usage.clone() } else { format!("{}?", file.usage) };
            crate::text::printable(&format!("{usage:<15} {:<width$}  {}", file.path, file.remarks.join("; ")))
                .into_owned()
        };
        files.iter().map(line).collect::<Vec<_>>().join("\n")
    }
}
