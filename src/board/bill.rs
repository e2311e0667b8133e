//! A bill of materials that comes apart from the design, as its file states it.

use std::rc::Rc;

use super::Part;

/// The BOM that came with a set of fab files. It is read once the settings have named its columns.
#[derive(Clone, Debug)]
pub struct BomFile {
    pub path: String,
    pub bytes: Vec<u8>,
}

pub struct Bill {
    /// The file's name, for messages.
    pub name: String,
    pub items: Vec<BillItem>,
}

/// What one row says of one designator.
#[derive(Clone)]
pub struct BillItem {
    /// The row's, in the file.
    pub line: usize,
    pub reference: String,
    /// Alternatives and the tolerance are among its fields.
    pub part: Rc<Part>,
    pub package: String,
    pub fitted: bool,
}
