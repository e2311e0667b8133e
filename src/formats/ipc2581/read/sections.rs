//! The parts of a file that are held whole.

use std::io::Read;

use crate::diagnostics::Result;
use crate::formats::common::xml::{Element, Stream, Tree};

/// The root's children other than `Ecad`, which are small enough to hold.
#[derive(Default)]
pub struct Sections(Vec<Tree>);

impl Sections {
    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = Element<'a>> {
        self.0.iter().map(Tree::root).filter(move |root| root.name() == name)
    }

    pub fn first<'a>(&'a self, name: &'a str) -> Option<Element<'a>> {
        self.all(name).next()
    }

    pub fn keep(&mut self, stream: &mut Stream<impl Read>, tree: &mut Tree) -> Result<()> {
        stream.complete(tree)?;
        self.0.push(std::mem::take(tree));
        Ok(())
    }
}
