//! What a check reports.

use serde::{Deserialize, Serialize};

/// Whether a finding rejects the package.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The package must not be made.
    Error,
    /// Worth a look.
    Warning,
}

/// Something wrong with a package, and the place to look.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// A stable name, such as `short` or `open`.
    pub kind: String,
    /// Whether it rejects the package.
    pub severity: Severity,
    /// The nets concerned.
    pub nets: Vec<String>,
    /// The layer, such as `copper-1`.
    pub layer: Option<String>,
    /// In the coordinates of the written files.
    pub x_mm: Option<f64>,
    /// In the coordinates of the written files.
    pub y_mm: Option<f64>,
    /// The whole finding in words.
    pub message: String,
}
