//! An SVG picture of what the check reads in a Gerber or drill file.

use std::f64::consts::PI;
use std::fmt::Write;

use quick_xml::Writer;

use crate::cam::fileset::FileSet;
use crate::cam::map::FileMap;
use crate::cam::{File, Format, Purpose, darkened, gerber};
use crate::diagnostics::Result;
use crate::geometry::{Bounds, Edge, Figure, Mm, Path, Point, Region};

/// A name and a picture for each such file: black on nothing, in millimetres.
pub fn pictures(files: &[File<'_>], map: &FileMap) -> Result<Vec<(String, String)>> {
    let (set, mut pictures) = (FileSet::read(files, map, Purpose::Check)?, Vec::new());
    for file in files {
        let figures: Vec<Figure> = match file.format() {
            Format::Gerber => {
                let image = file.read(gerber::read)?;
                let objects = darkened(image.objects, image.inverted.then_some(&set.profile.regions));
                objects.into_iter().map(|object| object.figure).collect()
            }
            Format::Excellon => {
                set.drills.iter().filter(|drill| *drill.file == *file.name()).map(|drill| drill.hole.figure()).collect()
            }
            _ => continue,
        };
        pictures.push((format!("{}.svg", file.path.replace('/', "-")), svg(&figures)));
    }
    Ok(pictures)
}

fn svg(figures: &[Figure]) -> String {
    let bounds: Bounds = figures.iter().map(Figure::bounds).collect();
    let corner = if bounds.is_empty() { Point::ORIGIN } else { Point::new(bounds.min.x, bounds.max.y) };
    let (width, height) = (Mm(bounds.width()), Mm(bounds.height()));
    let size = [format!("{width}mm"), format!("{height}mm"), format!("{} {width} {height}", position(corner))];
    let mut writer = Writer::new_with_indent(Vec::new(), ' ', 0);
    writer
        .create_element("svg")
        .with_attribute(("xmlns", "http://www.w3.org/2000/svg"))
        .with_attributes(["width", "height", "viewBox"].into_iter().zip(size.iter().map(String::as_str)))
        .write_inner_content(|writer| {
            for region in figures.iter().flat_map(Figure::regions) {
                let outlines: String = Region::paths(&region).map(outline).collect();
                writer.create_element("path").with_attribute(("d", outlines.as_str())).write_empty()?;
            }
            Ok(())
        })
        .expect("writing to memory cannot fail");
    String::from_utf8_lossy(writer.get_ref()).into_owned() + "\n"
}

fn outline(path: &Path) -> String {
    let mut text = format!("M{}", position(path.start()));
    for edge in path.edges() {
        let Edge::Arc(arc) = edge else {
            write!(text, "L{}", position(edge.end())).ok();
            continue;
        };
        // Near half a turn, the centre that SVG works out from rounded ends is far off.
        let parts = (arc.sweep() / (PI / 2.0)).ceil().max(1.0);
        for part in 1..=parts as u8 {
            let end = if f64::from(part) == parts { arc.end } else { arc.point_at(f64::from(part) / parts) };
            let radius = Mm(arc.radius() as i64);
            write!(text, "A{radius} {radius} 0 0 {} {}", u8::from(arc.clockwise), position(end)).ok();
        }
    }
    text + "Z"
}

fn position(point: Point) -> String {
    format!("{} {}", Mm(point.x), Mm(-point.y))
}
