//! Dimensions and alignment targets.

use super::items::Reader;
use super::sexpr::Node;
use super::shapes;
use crate::board::HAIRLINE;
use crate::diagnostics::Result;
use crate::geometry::{Angle, Bounds, Figure, Nm, Path, Point, Transform, round};

/// Between an arrow's shaft and each of its barbs.
const BARB_DEGREES: f64 = 27.5;

impl Reader<'_> {
    /// Dimensions are in the board's coordinates, also in a footprint.
    pub fn dimension(&mut self, item: Node) -> Result<()> {
        let Some(&layer) = self.layers_of(item)?.first() else { return Ok(()) };
        let first = self.batch.drawings.len();
        item.all("gr_text").try_for_each(|text| self.text(text, 0))?;
        let label: Bounds = self.batch.drawings[first..].iter().map(|(_, drawing)| drawing.figure.bounds()).collect();
        let (lines, width) = match item.find("style") {
            Some(style) => (lines(item, style, label)?, style.length_of("thickness")?),
            // KiCad 5 lists the lines.
            None => {
                let lists = item.lists().filter_map(|line| line.find("pts"));
                (
                    lists.map(|list| shapes::points(list).map(Path::polyline)).collect::<Result<_>>()?,
                    item.length_of("width")?,
                )
            }
        };
        let width = width.unwrap_or(HAIRLINE);
        self.write(layer, lines.into_iter().map(|path| Figure::Stroke { path, width }).collect());
        Ok(())
    }

    pub fn target(&mut self, item: Node) -> Result<()> {
        let Some(&layer) = self.layers_of(item)?.first() else { return Ok(()) };
        let (center, size) = (item.need("at")?.point()?, item.need("size")?.length(0)?);
        let (radius, arm) = if item.flag("x") {
            (size / 2, Point::new(size / 2, size / 2))
        } else {
            (size / 3, Point::new(size / 2, 0))
        };
        let width = item.length_of("width")?.unwrap_or(HAIRLINE);
        let paths = cross(center, arm).into_iter().chain([Path::circle(center, radius)]);
        self.write(layer, paths.map(|path| Figure::Stroke { path, width }).collect());
        Ok(())
    }
}

fn cross(center: Point, arm: Point) -> [Path; 2] {
    [arm, arm.left()].map(|arm| Path::line(center - arm, center + arm))
}

/// `label` is the box around the dimension's text, which the lines keep out of.
fn lines(item: Node, style: Node, label: Bounds) -> Result<Vec<Path>> {
    let [start, end] = shapes::points(item.need("pts")?)?[..] else {
        return Err(item.error("a dimension needs two points"));
    };
    let length = |holder: Node, name| holder.length_of(name).map(Option::unwrap_or_default);
    let (barb, offset) = (length(style, "arrow_length")?, length(style, "extension_offset")?);
    let (label_at, label) = (label.center(), label.grown(barb / 4));
    let mut lines = Vec::new();
    match item.word_of("type").unwrap_or_default() {
        "center" => lines.extend(cross(start, end - start)),
        "leader" => {
            let tip = start + sized(end - start, offset);
            lines.push(arrow(tip, end - start, barb));
            lines.extend([(tip, end), (end, label_at)].into_iter().flat_map(|(from, to)| outside(from, to, label)));
            lines.extend(match style.word_of("text_frame").filter(|_| !label.is_empty()) {
                None | Some("0") => None,
                Some("2") => Some(Path::circle(label_at, round(label.max.distance(label_at)))),
                Some(_) => Some(Path::polygon(label.corners().into())),
            });
        }
        "radial" => {
            let knee = end + sized(end - start, length(item, "leader_length")?);
            lines.extend(cross(start, Point::new(barb, 0)).into_iter().chain([arrow(end, end - start, barb)]));
            lines.extend([(end, knee), (knee, label_at)].into_iter().flat_map(|(from, to)| outside(from, to, label)));
        }
        kind @ ("aligned" | "orthogonal") => {
            let height = length(item, "height")?;
            let rise = sized((end - start).left(), -height);
            let (from, to) = match (kind, item.word_of("orientation")) {
                ("aligned", _) => (start + rise, end + rise),
                (_, Some("1")) => (Point::new(start.x + height, start.y), Point::new(start.x + height, end.y)),
                _ => (Point::new(start.x, start.y - height), Point::new(end.x, start.y - height)),
            };
            let inward = style.word_of("arrow_direction") == Some("inward");
            for (feature, tip, other) in [(start, from, to), (end, to, from)] {
                let beyond = sized(tip - feature, length(style, "extension_height")?);
                lines.push(Path::line(feature + sized(tip - feature, offset), tip + beyond));
                lines.push(arrow(tip, if inward { tip - other } else { other - tip }, barb));
                lines.extend(inward.then(|| Path::line(tip, tip + sized(tip - other, 2 * barb))));
            }
            lines.extend(outside(from, to, label));
        }
        other => return Err(item.error(format_args!("the dimension type \"{other}\" is unknown"))),
    }
    Ok(lines)
}

fn sized(direction: Point, length: Nm) -> Point {
    if direction == Point::ORIGIN { direction } else { direction.resized(length as f64) }
}

fn arrow(tip: Point, shaft: Point, length: Nm) -> Path {
    let barb = |degrees| tip + Transform::turning(Angle::from_degrees(degrees)).apply(sized(shaft, length));
    Path::polyline(vec![barb(BARB_DEGREES), tip, barb(-BARB_DEGREES)])
}

/// What is left of a line outside a box.
fn outside(from: Point, to: Point, keep_out: Bounds) -> Vec<Path> {
    let (mut enters, mut leaves) = (0.0f64, 1.0f64);
    let Bounds { min, max } = keep_out;
    for (start, run, low, high) in [(from.x, to.x - from.x, min.x, max.x), (from.y, to.y - from.y, min.y, max.y)] {
        let (a, b) = ((low - start) as f64 / run as f64, (high - start) as f64 / run as f64);
        (enters, leaves) = (enters.max(a.min(b)), leaves.min(a.max(b)));
    }
    if keep_out.is_empty() || enters >= leaves {
        return vec![Path::line(from, to)];
    }
    let at = |share: f64| {
        Point::new(from.x + round((to.x - from.x) as f64 * share), from.y + round((to.y - from.y) as f64 * share))
    };
    [Path::line(from, at(enters)), Path::line(at(leaves), to)].into_iter().filter(|piece| !piece.is_point()).collect()
}
