//! From a paste layer to the openings of a stencil.

mod bare_copper;
mod change;
mod from_pads;
mod openings;
mod overprint;
mod release;
mod settings;
mod shaping;
mod steps;

pub use change::{Cause, Change, open_area};
pub use openings::Opening;
pub use release::Release;
pub use settings::{Stencil, StencilFiducials};
pub use steps::{Patch, clashes};

use self::overprint::{Lead, USUAL_PLAY};
use self::settings::StencilRule;
use super::Selector;
use super::joints::joints;
use crate::board::soldering::{LandPattern, stated_lead_size};
use crate::board::{Board, ComponentId, Function, PadProperty, PadRole, Side, USUAL_THICKNESS};
use crate::diagnostics::{Diagnostic, Error, Result, Warnings, some_of};
use crate::flat::{Exposure, Flat, Purpose};
use crate::geometry::{Bounds, Figure, Length, MM, Mm, Nm, UM};

/// A squeegee scoops the paste out of an opening that is longer than this both ways.
pub const LARGE_OPENING: Nm = 4 * MM;
const PANE_PITCH: Length = Length(2_500 * UM);
const PANE_COVERAGE_PERCENT: f64 = 70.0;

/// Stencil settings that have been checked.
pub struct Foil<'a> {
    pub settings: &'a Stencil,
    rules: Vec<(Selector, &'a StencilRule)>,
}

/// One side of one design, in the board's coordinates.
#[derive(Default)]
pub struct Cut {
    pub openings: Vec<Opening>,
    pub changes: Vec<Change>,
    /// Openings that would be better as panes, and of which the settings say nothing.
    pub large: Vec<Opening>,
}

impl<'a> Foil<'a> {
    pub fn new(settings: &'a Stencil) -> Result<Self> {
        settings.verify()?;
        let select = |rule: &'a StencilRule| match Selector::new(&rule.reference, &rule.part, "", &rule.package) {
            Ok(selector) => Ok((selector, rule)),
            Err(error) => Err(Error::new(format_args!("[[stencil.rules]]: {error}"))),
        };
        Ok(Self { settings, rules: settings.rules.iter().map(select).collect::<Result<_>>()? })
    }

    /// Lists the rules that no part of these boards satisfies.
    pub fn idle_rules(&self, boards: &[&Board]) -> Option<String> {
        Selector::idle(self.rules.iter().map(|(selector, _)| selector), boards)
    }

    /// The top and the bottom.
    pub fn cut(&self, board: &Board, flat: &Flat, patterns: &[LandPattern<'_>], warnings: &mut Warnings) -> [Cut; 2] {
        let rules = board.components.values().map(|component| {
            let rules = self.rules.iter().map(|(selector, rule)| (selector, *rule));
            Selector::best(rules, component, &board.packages[component.package])
        });
        let cutter = Cutter { settings: self.settings, board, flat, patterns, rules: rules.collect() };
        Side::BOTH.map(|side| cutter.cut(side, warnings))
    }
}

pub fn lacks_paste(flat: &Flat) -> bool {
    Side::BOTH.into_iter().all(|side| flat.features(&Function::Paste(side)).next().is_none())
}

/// The settings as they apply to one design.
struct Cutter<'a> {
    settings: &'a Stencil,
    board: &'a Board,
    flat: &'a Flat,
    patterns: &'a [LandPattern<'a>],
    /// By component.
    rules: Vec<Option<&'a StencilRule>>,
}

impl<'a> Cutter<'a> {
    fn cut(&self, side: Side, warnings: &mut Warnings) -> Cut {
        let mut cut = Cut::default();
        for opening in openings::openings(self.board, self.flat, side) {
            match self.omission(opening.owner) {
                Some(cause) => cut.changes.push(Change::new(cause, &opening, open_area(&opening.figure), 0.0)),
                None => self.shape(opening, false, &mut cut),
            }
        }
        let is_asked = |id: ComponentId| self.rules[id.index()].is_some_and(|rule| rule.from_pads);
        let mut dry = from_pads::dry_pads(self.board, self.flat, self.patterns, side, is_asked);
        dry.soldered.retain(|pad| self.omission(pad.owner).is_none());
        dry.contacts.retain(|pad| self.omission(pad.owner).is_none());
        for opening in openings::merged(self.board, dry.soldered) {
            self.shape(opening, true, &mut cut);
        }
        cut.changes.extend(dry.contacts.iter().map(|pad| Change::new(Cause::Contact, pad, 0.0, 0.0)));
        let leads = self.leads(side, warnings);
        if !leads.is_empty() {
            let mut taken = self.bare_pads(side);
            taken.extend(cut.openings.iter().map(|opening| opening.figure.bounds()));
            let (openings, changes) = overprint::overprints(self.board, &leads, taken, self.settings);
            cut.openings.extend(openings);
            cut.changes.extend(changes);
        }
        cut
    }

    fn rule(&self, owner: Option<ComponentId>) -> Option<&'a StencilRule> {
        self.rules[owner?.index()]
    }

    /// Why a part gets no paste.
    fn omission(&self, owner: Option<ComponentId>) -> Option<Cause> {
        if !self.settings.unfitted && !self.board.components[owner?].fitted {
            Some(Cause::Unfitted)
        } else if self.rule(owner)?.omit {
            Some(Cause::Omitted)
        } else {
            None
        }
    }

    fn step(&self, owner: Option<ComponentId>) -> Option<Nm> {
        self.rule(owner)?.thickness.filter(|&own| own != self.settings.thickness).map(|own| own.0)
    }

    /// `None` if the settings say nothing of panes.
    fn panes_above(&self, owner: Option<ComponentId>) -> Option<Nm> {
        let Stencil { panes_above, pane_pitch, pane_coverage_percent, .. } = *self.settings;
        match self.rule(owner).and_then(|rule| rule.panes_above).or(panes_above) {
            Some(length) => Some(length.0),
            None if pane_pitch.is_some() || pane_coverage_percent.is_some() => Some(LARGE_OPENING),
            None => None,
        }
    }

    /// Adds an opening as the settings shrink and divide it. One that `is_new` is not on the design's paste layer.
    fn shape(&self, opening: Opening, is_new: bool, cut: &mut Cut) {
        let (settings, rule) = (self.settings, self.rule(opening.owner));
        let opening = Opening { step: self.step(opening.owner), ..opening };
        let inset = rule.and_then(|rule| rule.shrink).unwrap_or(settings.shrink).0;
        let percent = rule.and_then(|rule| rule.shrink_percent).unwrap_or(settings.shrink_percent);
        let before = || if is_new { 0.0 } else { open_area(&opening.figure) };
        let Some(figure) = shaping::shrunk(&opening.figure, 1.0 - percent / 100.0, inset) else {
            return cut.changes.push(Change::new(Cause::Consumed, &opening, before(), 0.0));
        };
        let is_above = |length: Nm| opening.covers_pad && length > 0 && shaping::width(&opening.figure) > length;
        let panes_above = self.panes_above(opening.owner);
        if panes_above.is_none() && is_above(LARGE_OPENING) {
            cut.large.push(opening.clone());
        }
        let figures: Vec<Figure> = if panes_above.is_some_and(is_above) {
            let coverage = settings.pane_coverage_percent.unwrap_or(PANE_COVERAGE_PERCENT) / 100.0;
            shaping::panes(&figure, settings.pane_pitch.unwrap_or(PANE_PITCH).0, coverage)
        } else {
            vec![figure.clone()]
        };
        let causes = [
            (is_new, Cause::FromPad),
            (inset != 0 || percent != 0.0, Cause::Resized),
            (figures != [figure], Cause::Divided),
            (opening.step.is_some(), Cause::Stepped),
        ];
        for (_, cause) in causes.into_iter().filter(|(applies, _)| *applies) {
            cut.changes.push(Change::new(cause, &opening, before(), figures.iter().map(open_area).sum()));
        }
        cut.openings.extend(figures.into_iter().map(|figure| Opening { figure, ..opening }));
    }

    /// The leads that are to get paste. Those to which the designer gave some keep that.
    fn leads(&self, side: Side, warnings: &mut Warnings) -> Vec<Lead<'a>> {
        let (mut leads, mut guessed) = (Vec::new(), Vec::new());
        for (owner, component) in self.board.components.iter().filter(|(_, component)| component.side == side) {
            let Some(rule) = self.rule(Some(owner)) else { continue };
            if !rule.through_hole || self.omission(Some(owner)).is_some() {
                continue;
            }
            let mut lands = joints(self.board, owner, &self.patterns[owner.index()]);
            lands.retain(|land| land.is_lead() && !land.is_pasted && land.property != Some(PadProperty::PressFit));
            let stated = rule.lead_diameter.map(|length| length.0).or_else(|| stated_lead_size(&component.part));
            let smallest = lands.iter().filter_map(|land| Some(land.hole?.diameter)).min();
            for land in lands {
                let Some(hole) = land.hole else { continue };
                // The larger holes are for mounting lugs.
                let diameter = match stated {
                    Some(size) if size < hole.diameter && Some(hole.diameter) == smallest => size,
                    _ => {
                        guessed.push(&component.reference);
                        (hole.diameter - USUAL_PLAY).max(0)
                    }
                };
                leads.push(Lead { owner, land, hole, diameter, step: self.step(Some(owner)) });
            }
        }
        guessed.dedup();
        if !guessed.is_empty() {
            let (names, play) = (some_of(&guessed), Mm(USUAL_PLAY));
            let message = format!("leads of {names} are taken to be {play} mm thinner than their holes");
            warnings.push(Diagnostic::note("overprint", message).of_parts(guessed));
        }
        if !leads.is_empty() && self.board.stackup.thickness.is_none() {
            warnings.note("overprint", format_args!("the board is taken to be {} mm thick", Mm(USUAL_THICKNESS)));
        }
        leads
    }

    /// The boxes of the copper that would draw molten paste away from a lead.
    fn bare_pads(&self, side: Side) -> Vec<Bounds> {
        let (exposure, mut pads) = (Exposure::new(self.board, self.flat, side), Vec::new());
        for feature in self.flat.features(&self.board.surface(side)) {
            let Purpose::Land(pad) = feature.purpose else { continue };
            let is_tented = || exposure.has_mask && exposure.open_radius(feature.figure.inner_point()) == 0.0;
            if self.board.pads[pad].role != PadRole::Via || !is_tented() {
                pads.push(feature.figure.bounds());
            }
        }
        pads
    }
}
