//! When two names are the same name.

/// How faithfully the two designs' words can be compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// Both are in one format: every letter counts, and so does a property that only one of them states.
    Exact,
    /// One has passed through an exporter, which replaces characters, numbers packages and drops properties.
    Exported,
}

impl Spelling {
    pub fn same(self, one: &str, other: &str) -> bool {
        let replaced = |a: char, b: char| a == '_' && !b.is_ascii_alphanumeric();
        let alike = |(a, b): (char, char)| a.eq_ignore_ascii_case(&b) || replaced(a, b) || replaced(b, a);
        if one == other || self == Self::Exact {
            return one == other;
        }
        let (one, other) = (with_slashes(one), with_slashes(other));
        one.chars().count() == other.chars().count() && one.chars().zip(other.chars()).all(alike)
    }

    /// An exporter makes a name unique by a serial number.
    pub fn same_but_for_serial(self, one: &str, other: &str) -> bool {
        let numbered = |name: &str, base: &str| without_serial(name).is_some_and(|name| self.same(name, base));
        self.same(one, other) || self == Self::Exported && (numbered(one, other) || numbered(other, one))
    }

    pub fn same_property(self, one: &str, other: &str) -> bool {
        self.same(one, other) || self == Self::Exported && (one.is_empty() || other.is_empty())
    }

    /// The library that a footprint came from makes no difference to the board.
    pub fn same_package(self, one: &str, other: &str) -> bool {
        let (one, other) = (without_library(one), without_library(other));
        self.same_property(one, other) || self.same_but_for_serial(one, other)
    }

    /// What names that are the same have in common.
    pub fn key(self, name: &str) -> String {
        let plain = |c: char| if c.is_ascii_alphanumeric() { c.to_ascii_uppercase() } else { '_' };
        if self == Self::Exact { name.to_owned() } else { with_slashes(name).chars().map(plain).collect() }
    }
}

/// A slash that is no separator of sheets may be spelled out.
fn with_slashes(name: &str) -> String {
    name.replace("{slash}", "/").replace("_slash_", "/")
}

fn without_library(package: &str) -> &str {
    package.split_once(':').map_or(package, |(_, name)| name)
}

/// `R_0402` of `R_0402_12`.
fn without_serial(name: &str) -> Option<&str> {
    name.rsplit_once('_').filter(|(_, serial)| serial.parse::<u32>().is_ok()).map(|(base, _)| base)
}

#[cfg(test)]
mod tests {
    use super::Spelling::{Exact, Exported};

    #[test]
    fn an_exporter_may_replace_punctuation_but_not_change_it() {
        assert!(Exported.same("Net-(U1-X)", "Net-_U1-X_"));
        assert!(Exported.same("/VPP/MCLR", "/VPP{slash}MCLR"));
        assert!(!Exported.same("USB_D+", "USB_D-"));
        assert!(!Exported.same("A1", "A_"));
        assert!(!Exact.same("/RESET", "_RESET"));
    }

    #[test]
    fn only_an_exporter_numbers_packages() {
        assert!(Exported.same_package("Resistors:R_0402", "R_0402_12"));
        assert!(!Exported.same_package("R_0402", "R_0603"));
        assert!(!Exact.same_package("SOT_23", "SOT_23_5"));
    }
}
