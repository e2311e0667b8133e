//! What all steps of a file share.

use super::exporter::Exporter;
use super::layers::Layers;
use super::library::Library;
use super::sections::Sections;
use super::specs::Specs;
use super::stackups::{Stackups, name_materials};
use super::values::Unit;
use crate::board::Stackup;
use crate::diagnostics::{Error, Result, Warnings};
use crate::formats::common::xml::Element;
use crate::formats::options::ReadOptions;

pub struct Shared<'a> {
    sections: &'a Sections,
    pub unit: Unit,
    pub library: Library<'a>,
    pub specs: Specs<'a>,
    pub options: &'a ReadOptions,
    pub exporter: Exporter,
    /// These three are those of the step that is being read.
    pub stackups: Stackups<'a>,
    pub layers: Layers<'a>,
    pub stackup: Stackup,
}

impl<'a> Shared<'a> {
    /// `step` is the first, if there is one.
    pub fn new(
        sections: &'a Sections,
        step: Option<Element<'_>>,
        options: &'a ReadOptions,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let header = sections
            .first("CadHeader")
            .ok_or_else(|| Error::new("there is no <CadHeader>, so the units are unknown"))?;
        let (unit, stackups) = (Unit::of(header, None)?, Stackups::new(sections, step, options)?);
        let mut shared = Self {
            sections,
            unit,
            layers: Layers::new(sections.all("Layer").collect(), &stackups.stack(), options, warnings)?,
            library: Library::new(sections.first("Content"), unit)?,
            specs: Specs::new(header),
            options,
            exporter: Exporter::of(sections),
            stackups,
            stackup: Stackup::default(),
        };
        shared.read_stackup()?;
        Ok(shared)
    }

    /// A step may have a stack-up of its own, and so other copper layers or another order of them.
    pub fn turn_to(&mut self, step: Element<'_>, warnings: &mut Warnings) -> Result<()> {
        let stackups = Stackups::new(self.sections, Some(step), self.options)?;
        if stackups.is_same(&self.stackups) {
            return Ok(());
        }
        self.layers = Layers::new(self.sections.all("Layer").collect(), &stackups.stack(), self.options, warnings)?;
        self.stackups = stackups;
        self.read_stackup()
    }

    fn read_stackup(&mut self) -> Result<()> {
        self.stackup = self.specs.stackup(self.stackups.chosen(), &self.layers, self.unit)?;
        if let Some(chosen) = self.stackups.chosen() {
            name_materials(&mut self.stackup, chosen, self.sections);
        }
        Ok(())
    }
}
