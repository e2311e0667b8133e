//! Formats that hold a copy of its package in each component.

use foldhash::HashMap;

use crate::board::{Package, PackageId, Table};

/// How many packages of one name a copy is compared with.
const PACKAGES_COMPARED: usize = 16;

/// The packages so far, by name.
#[derive(Default)]
pub struct Namesakes(HashMap<String, Vec<PackageId>>);

impl Namesakes {
    /// Adds the package to the table, unless one like it is there.
    pub fn share(
        &mut self,
        package: Package,
        table: &mut Table<Package>,
        are_alike: fn(&Package, &Package) -> bool,
    ) -> PackageId {
        let known = self.0.entry(package.name.clone()).or_default();
        if let Some(&id) = known.iter().rev().take(PACKAGES_COMPARED).find(|&&id| are_alike(&table[id], &package)) {
            return id;
        }
        let id = table.add(package);
        known.push(id);
        id
    }
}
