//! Slots and cavities, which the file gives by their outline and a machine needs as a tool and its path.

use super::drills::kind_of;
use super::library::{cutouts, features, merged, place, polygon_of};
use super::specs::in_words;
use super::step::{Builder, SetInfo};
use super::style::{Ink, Mark};
use crate::board::{Drawing, Hole, Process, Side, Span};
use crate::diagnostics::Result;
use crate::formats::common::xml::Element;
use crate::geometry::{Bounds, Figure, Region, centre_line};

impl Builder<'_> {
    pub(super) fn slot(&mut self, element: Element<'_>, set: SetInfo) -> Result<()> {
        let (unit, kind) = (self.shared.unit, kind_of(element)?);
        let mut marks = Vec::new();
        for feature in features(element) {
            // An outline is the slot's wall, whatever pen it is drawn with.
            if feature.name() == "Outline" {
                let wall = Region::new(unit.path(polygon_of(feature)?)?, cutouts(feature, unit)?);
                marks.push(Mark { figure: Figure::Fill(wall), ink: Ink::Draw });
            } else {
                self.shared.library.draw(feature, unit.into(), &mut marks)?;
            }
        }
        place(&mut marks, 0, &unit.placing(element)?)?;
        if let Some(fill) = element.child("Fill") {
            let place = format!("at {}", marks.iter().map(|mark| mark.figure.bounds()).collect::<Bounds>().center());
            self.shared.specs.cited_by(fill, || format!("the filling {place}"));
            self.board.note("Filled slots and cavities", format!("{place}: {} (in the design's unit)", in_words(fill)));
        }
        let span = self.shared.layers.drill_span(set.layer)?;
        if let Some(depth) = self.partial_depth(element)? {
            let from_bottom =
                depth.get("startCutLayer").and_then(|name| self.shared.layers.find(name)).unwrap_or(set.layer);
            let side = self.shared.layers.side(from_bottom).unwrap_or(Side::Top);
            self.cavity(merged(marks), side, format!("{} (in the design's unit)", in_words(depth)), kind.is_plated());
            return Ok(());
        }
        let tolerance = unit.tolerance(element, "plusTol", "minusTol")?;
        for Mark { figure, .. } in marks {
            let regions = match figure {
                Figure::Stroke { path, width: ..=0 } if path.start() == path.end() => vec![Region::solid(path)],
                Figure::Stroke { width: ..=0, .. } => {
                    return Err(element.error("is an open line of no width, which cuts nothing"));
                }
                Figure::Stroke { path, width } => {
                    self.drills.holes.push(Hole { span, tolerance, net: set.net, ..Hole::new(path, width, kind) });
                    continue;
                }
                figure => figure.regions(),
            };
            for region in regions {
                let count = self.shared.layers.copper_count();
                match (centre_line(&region), span.map(|span| Span::between(span.from, span.to))) {
                    (Some((path, width)), _) => {
                        self.drills.holes.push(Hole { span, tolerance, net: set.net, ..Hole::new(path, width, kind) });
                    }
                    (None, Some(Span { from, to })) if from > 1 || to < count => {
                        let side = if to == count { Side::Bottom } else { Side::Top };
                        self.cavity(
                            vec![region],
                            side,
                            format!("through copper layers {from} to {to}"),
                            kind.is_plated(),
                        );
                    }
                    (None, _) => self.cut_out(vec![region], kind),
                }
            }
        }
        Ok(())
    }

    /// The element that limits the depth of the cut, unless it goes through all the same.
    fn partial_depth<'e>(&self, element: Element<'e>) -> Result<Option<Element<'e>>> {
        let unit = self.shared.unit;
        Ok(match (element.child("MaterialCut"), element.child("MaterialLeft")) {
            (Some(cut), _) => {
                let depth = unit.size(cut, "depth")?;
                Some(cut)
                    .filter(|_| depth > 0 && self.board.stackup.thickness.is_none_or(|thickness| depth < thickness))
            }
            (_, Some(left)) => (unit.size(left, "thickness")? > 0).then_some(left),
            _ => None,
        })
    }

    fn cavity(&mut self, regions: Vec<Region>, side: Side, depth: String, plated: bool) {
        let plating = if plated { "plated" } else { "not plated" };
        for region in regions {
            self.board
                .note("Cavities", format!("at {}, from the {side}, {plating}: {depth}", region.bounds().center()));
            self.board
                .process_layer("cavities", Process::DepthRout, Some(side))
                .draw(Drawing::new(Figure::Fill(region)));
        }
    }
}
