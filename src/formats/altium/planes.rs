//! Planes are negative, and the board holds only their split lines. What each hole takes out follows from the rules.

use foldhash::HashMap;

use super::file::graphics::contour;
use super::file::layer::LayerKey;
use super::file::pads::{Drill, Outline, Settings};
use super::pads::Site;
use super::polygons::is_split_plane;
use super::reader::Reader;
use super::rules::{Joint, Rules, Style};
use crate::board::conditions::Judge;
use crate::board::{Drawing, NetId};
use crate::diagnostics::Result;
use crate::formats::common::pen::{End, stroke};
use crate::geometry::{Figure, Nm, Operation, Path, Point, Region, Shape, SharedShape, Transform, combine};

/// The nets of one plane.
struct Splits {
    /// The smallest first, since one may lie in another.
    areas: Vec<(Region, Option<NetId>)>,
    /// Of a plane that has no areas.
    whole: Option<NetId>,
}

impl Splits {
    fn net_at(&self, place: Point) -> Option<NetId> {
        let area = self.areas.iter().find(|(region, _)| region.contains(place));
        area.map_or(self.whole, |(_, net)| *net)
    }
}

impl Reader<'_> {
    pub fn draw_planes(&mut self, rules: &Rules, sites: &[Site]) -> Result<()> {
        let mut reliefs: HashMap<(Point, Outline, [Nm; 3], usize), SharedShape> = HashMap::default();
        for (key, layer) in self.layers.copper().filter(|(key, _)| key.is_plane()).collect::<Vec<_>>() {
            let (splits, number, board) = (self.splits(key)?, self.layers.number(key).unwrap_or(0), &self.draft.board);
            let (judge, mut voids) = (Judge::prepared(board, false), Vec::new());
            for site in sites {
                let (record, pad) = (site.record, &board.pads[site.id]);
                let Some(drill) = record.drill else { continue };
                if pad.hole.is_some_and(|hole| !board.holes[hole].reaches(number)) {
                    continue;
                }
                let land = site.land(LayerKey::TOP);
                let thing = site.thing(&land, board);
                let is_own = drill.is_plated && pad.net.is_some() && pad.net == splits.net_at(pad.at.offset);
                let joint = is_own.then(|| {
                    let kind = usize::from(record.via.is_some());
                    rules.plane_joint.decide(&judge, &thing, layer, |both| overruled(both[kind], &record.settings))
                });
                let shape = match joint {
                    Some(Joint { style: Style::Direct, .. }) => continue,
                    Some(joint @ Joint { style: Style::Relief, expansion, air_gap, spoke_width, spokes }) => {
                        let key = (drill.size, drill.outline, [expansion, air_gap, spoke_width], spokes);
                        reliefs.entry(key).or_insert_with(|| relief(drill, joint).into()).clone()
                    }
                    _ => {
                        let ruled = || rules.plane_clearance.decide(&judge, &thing, layer, |clearance| *clearance);
                        drill.grown(record.settings.plane_clearance.manual().unwrap_or_else(ruled)).0.into()
                    }
                };
                voids.push(Figure::Flash { shape, at: Transform::turning(drill.angle).then(&record.at) });
            }
            self.charge("a plane", &voids)?;
            voids.into_iter().for_each(|void| self.draft.board.layers[layer].draw(Drawing::new(void)));
        }
        Ok(())
    }

    fn splits(&self, plane: LayerKey) -> Result<Splits> {
        let (document, mut areas) = (self.document, Vec::new());
        for polygon in document.polygons.iter().filter(|polygon| is_split_plane(polygon)) {
            if LayerKey::of_word(polygon.text("LAYER")) == Some(plane) {
                areas.extend(contour(polygon, document.origin)?.zip(Some(self.net_of(polygon)?)));
            }
        }
        areas.sort_by(|a, b| a.0.area().total_cmp(&b.0.area()));
        let name = document.board.text(&format!("PLANE{}NETNAME", plane.number()));
        let whole =
            self.draft.board.nets.iter().find(|(_, net)| areas.is_empty() && net.name == name).map(|(id, _)| id);
        Ok(Splits { areas, whole })
    }
}

/// What the designer has set for one pad comes before the rule. Sizes that its style does not use are left out.
fn overruled(rule: Joint, own: &Settings) -> Joint {
    let style = match own.plane_style.manual() {
        None => rule.style,
        Some(0) => Style::None,
        Some(1) => Style::Relief,
        Some(_) => Style::Direct,
    };
    if style != Style::Relief {
        return Joint { style, expansion: 0, air_gap: 0, spoke_width: 0, spokes: 0 };
    }
    Joint {
        style,
        expansion: own.relief_expansion.manual().unwrap_or(rule.expansion),
        air_gap: own.air_gap.manual().unwrap_or(rule.air_gap),
        spoke_width: own.spoke_width.manual().unwrap_or(rule.spoke_width),
        spokes: own.spokes.manual().unwrap_or(rule.spokes),
    }
}

/// A ring around the hole, less its spokes. These are diagonal, and start from the middles of a slot's round ends.
fn relief(drill: Drill, joint: Joint) -> Shape {
    let around = |margin: Nm| Figure::flash(drill.grown(margin).0, Transform::IDENTITY);
    let width = drill.size.x.min(drill.size.y);
    let end = Point::new((drill.size.x - width) / 2, (drill.size.y - width) / 2);
    let reach = 2 * (width + joint.expansion.abs() + joint.air_gap.abs());
    let signs: &[(Nm, Nm)] =
        if joint.spokes == 2 { &[(1, 1), (-1, -1)] } else { &[(1, 1), (-1, 1), (-1, -1), (1, -1)] };
    let mut copper = vec![around(joint.expansion)];
    for &(x, y) in signs {
        let start = Point::new(x * end.x, y * end.y);
        let path = Path::line(start, start + Point::new(x * reach, y * reach));
        copper.extend(stroke(path, joint.spoke_width.max(0), End::Flush));
    }
    Shape::Custom(combine([&around(joint.expansion + joint.air_gap)], Operation::Difference, &copper))
}
