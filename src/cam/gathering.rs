//! Which files of a folder make up a set, where some of them are packed.

use std::path::PathBuf;

use super::packed_lists::{self, Aside};
use super::{Format, format_of, may_be_fab_file};
use crate::diagnostics::{Error, Result, some_of};
use crate::source::Input;

#[derive(Default)]
pub struct Gathered {
    pub inputs: Vec<Input>,
    /// Those among them that are Gerber or drill files.
    pub artwork: Vec<(Format, Input)>,
    has_netlist: bool,
    /// Archives that could not be opened.
    pub unreadable: Vec<PathBuf>,
    /// Placement lists and BOMs in other archives, which may or may not belong to the set.
    pub passed_over: Vec<PathBuf>,
}

impl Gathered {
    /// The loose files, with those of any archive of drills or a netlist. An archive with Gerber files counts only if
    /// there are no loose ones, since it is mostly their copy. Any other archive may add the lists of parts.
    pub fn among(mut inputs: Vec<Input>, nesting: usize) -> Result<Self> {
        inputs.retain(may_be_fab_file);
        let archives: Vec<Input> = inputs.extract_if(.., |file| file.is_named_as_archive()).collect();
        let (mut gathered, mut sets, mut others) = (Self::default(), Vec::new(), Vec::new());
        for input in &inputs {
            match format_of(input, &input.head()?) {
                format @ (Format::Gerber | Format::Excellon) => gathered.artwork.push((format, input.clone())),
                format => gathered.has_netlist |= format == Format::Netlist,
            }
        }
        gathered.inputs = inputs;
        for archive in archives.iter().filter(|archive| nesting > 1 && !archive.is_named_as_backup()) {
            let Ok(members) = archive.sources().below(archive.path()) else {
                gathered.unreadable.push(archive.path().to_owned());
                continue;
            };
            match Self::among(members, nesting - 1) {
                Ok(inside) if inside.has(Format::Gerber) => sets.push((archive.path(), inside)),
                Ok(inside) if inside.has_netlist || inside.has(Format::Excellon) => gathered.take(inside),
                Ok(inside) => others.push(inside),
                Err(error) if !gathered.has(Format::Gerber) => return Err(error),
                Err(_) => {}
            }
        }
        if gathered.has(Format::Gerber) {
            others.extend(sets.drain(..).map(|(_, set)| set));
        }
        // Beside a board's archive may lie that of its stencil.
        if sets.iter().filter(|(_, set)| set.has(Format::Excellon)).count() == 1 {
            others.extend(sets.extract_if(.., |(_, set)| !set.has(Format::Excellon)).map(|(_, set)| set));
        }
        if sets.len() > 1 {
            let names = some_of(sets.iter().map(|(path, _)| path.display()));
            return Err(Error::new(format_args!("there are several sets of fab files here: {names}")).help("name one"));
        }
        sets.into_iter().for_each(|(_, set)| gathered.take(set));
        gathered.take_lists(others);
        Ok(gathered)
    }

    pub fn has(&self, format: Format) -> bool {
        self.artwork.iter().any(|(own, _)| *own == format)
    }

    fn take(&mut self, other: Self) {
        self.inputs.extend(other.inputs);
        self.artwork.extend(other.artwork);
        self.has_netlist |= other.has_netlist;
        self.unreadable.extend(other.unreadable);
        self.passed_over.extend(other.passed_over);
    }

    fn take_lists(&mut self, archives: Vec<Self>) {
        let mut asides = Vec::new();
        for archive in archives {
            let is_other_set = archive.has(Format::Excellon);
            if !is_other_set {
                self.passed_over.extend(archive.passed_over);
            }
            asides.push(Aside { inputs: archive.inputs, is_other_set });
        }
        let choice = packed_lists::choose(&self.inputs, &asides);
        self.inputs.extend(choice.taken);
        self.passed_over.extend(choice.passed_over);
    }
}
