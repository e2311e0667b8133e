//! Finds the package of an element among the board's libraries.

use foldhash::HashMap;

use super::values::listed;
use crate::diagnostics::Result;
use crate::formats::common::xml::Element;

/// Several libraries may have one name, and differ in their URN.
pub struct Libraries<'a> {
    /// By the names of library and package: each with its library's URN.
    packages: HashMap<(&'a str, &'a str), HashMap<&'a str, Element<'a>>>,
}

impl<'a> Libraries<'a> {
    pub fn read(board: Element<'a>) -> Self {
        let mut packages: HashMap<_, HashMap<_, _>> = HashMap::default();
        for library in listed(board, "libraries", "library") {
            let [name, urn] = ["name", "urn"].map(|key| library.get(key).unwrap_or_default());
            for package in listed(library, "packages", "package") {
                let namesakes = packages.entry((name, package.get("name").unwrap_or_default())).or_default();
                namesakes.entry(urn).or_insert(package);
            }
        }
        Self { packages }
    }

    pub fn package_of(&self, element: Element<'a>) -> Result<Element<'a>> {
        let [name, library, urn, package] =
            ["name", "library", "library_urn", "package"].map(|key| element.get(key).unwrap_or_default());
        let fault = |cause: &str| {
            let error = element.error(format_args!("{name} has the package \"{package}\" of \"{library}\", {cause}"));
            error.help("open the board in Eagle or Fusion, and save it again")
        };
        let namesakes = self.packages.get(&(library, package)).ok_or_else(|| fault("which the board does not hold"))?;
        match (namesakes.get(urn), namesakes.values().next()) {
            (Some(&package), _) => Ok(package),
            (None, Some(&only)) if namesakes.len() == 1 => Ok(only),
            _ => Err(fault("but several libraries have that name, and none has its library_urn")),
        }
    }
}
