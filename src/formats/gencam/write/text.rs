//! Statements as lines of text.

use std::fmt::{self, Display, Write};

use crate::formats::common::extras::Extras;
use crate::formats::gencam::syntax::Quoted;
use crate::geometry::{Angle, Mm, Point, Transform};

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Text {
    lines: String,
    /// The last `USEDIN`.
    scope: String,
}

impl Text {
    pub fn put(&mut self, depth: usize, statement: impl Display) {
        (0..depth).for_each(|_| self.lines.push_str("  "));
        let _ = writeln!(self.lines, "{statement};");
    }

    /// States the products of what follows, unless they are those of what went before.
    pub fn use_in(&mut self, products: &str) {
        if self.scope != products {
            self.put(1, format_args!("USEDIN: {products}"));
            products.clone_into(&mut self.scope);
        }
    }

    pub fn attribute_if(&mut self, depth: usize, name: &str, value: Option<&str>) {
        if let Some(value) = value {
            self.put(depth, format_args!("ATTRIBUTE: \"fabgen\", {}, {}", Quoted(name), Quoted(value)));
        }
    }

    /// Keeps a name that had to be changed to be unique.
    pub fn true_name(&mut self, depth: usize, attribute: &str, name: &str, written: &str) {
        self.attribute_if(depth, attribute, (name != written).then_some(name));
    }

    pub fn extras(&mut self, depth: usize, extras: &Extras) {
        extras.iter().for_each(|(name, value)| self.attribute_if(depth, name, Some(value)));
    }

    pub fn append(&mut self, other: &Self) {
        self.lines.push_str(&other.lines);
    }

    /// Appends lines one level further left.
    pub fn append_outdented(&mut self, other: &Self) {
        self.lines.extend(other.lines.split_inclusive('\n').map(|line| &line[2..]));
    }

    pub fn as_str(&self) -> &str {
        &self.lines
    }
}

pub fn list(names: impl IntoIterator<Item: AsRef<str>>) -> String {
    names.into_iter().map(|name| Quoted(name.as_ref()).to_string()).collect::<Vec<_>>().join(", ")
}

pub struct Xy(pub Point);

impl Display for Xy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", Mm(self.0.x), Mm(self.0.y))
    }
}

/// The model, like GenCAM, mirrors before it turns.
pub struct Xform(pub Transform);

impl Display for Xform {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Xy(self.0.offset).fmt(f)?;
        match (self.0.angle(), self.0.is_mirrored()) {
            (angle, true) => write!(f, ", {angle}, MIRROR"),
            (Angle::ZERO, false) => Ok(()),
            (angle, false) => write!(f, ", {angle}"),
        }
    }
}

/// A parameter that may be left out.
pub struct Optional<T>(pub Option<T>);

impl<T: Display> Display for Optional<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.as_ref().map_or(Ok(()), |value| value.fmt(f))
    }
}
