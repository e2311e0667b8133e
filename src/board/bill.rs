//! A bill of materials that comes apart from the design, as its file states it.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::Part;
use crate::text::name_key;

/// The BOM that came with a set of fab files. It is read once the settings have named its columns.
#[derive(Clone, Debug, Default)]
pub struct BomFile {
    pub path: String,
    pub bytes: Vec<u8>,
    /// Set if it lists a whole panel, in which each copy has a prefix to its references.
    pub panel: Option<PanelReferences>,
    /// If the copies have suffixes instead: by a reference's key, its name on the board, or `None` for another copy's.
    pub copies: BTreeMap<String, Option<String>>,
}

impl BomFile {
    /// Those of the panel's references that the board may not have.
    pub fn panel_references(&self) -> impl Iterator<Item = &str> {
        self.panel.iter().flat_map(|panel| &panel.all).chain(self.copies.keys()).map(String::as_str)
    }

    /// Of a panel's BOM, leaves the items of one copy and of the frame.
    pub fn fold(&self, bill: &mut Bill) {
        if let Some(panel) = &self.panel {
            panel.fold(bill);
        }
        bill.items.retain_mut(|item| match self.copies.get(&name_key(&item.reference)) {
            Some(Some(name)) => {
                item.reference.clone_from(name);
                true
            }
            Some(None) => false,
            None => true,
        });
    }
}

#[derive(Clone, Debug)]
pub struct PanelReferences {
    pub all: Vec<String>,
    /// That of the copy which stands for all.
    pub prefix: String,
}

impl PanelReferences {
    /// Leaves the items of one copy, without their prefix, and those of the frame.
    fn fold(&self, bill: &mut Bill) {
        bill.items.retain(|item| [&*self.prefix, ""].contains(&copy_prefix(&item.reference)));
        for item in &mut bill.items {
            item.reference.drain(..copy_prefix(&item.reference).len());
        }
    }
}

/// What a panel has put before a name in one of its copies: our `B2_`, or KiKit's `Board_2-`. Empty if nothing.
pub fn copy_prefix(name: &str) -> &str {
    let length = |(start, end): (&str, char)| {
        let (number, _) = name.strip_prefix(start)?.split_once(end)?;
        number.parse::<u32>().ok().map(|_| start.len() + number.len() + 1)
    };
    &name[..[("B", '_'), ("Board_", '-')].into_iter().find_map(length).unwrap_or(0)]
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
