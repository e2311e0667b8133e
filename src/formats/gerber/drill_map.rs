//! The drill map: the outline, a symbol at each hole, and a legend of the tools.

use super::plot::draw_outlines;
use super::{Plotter, Writer};
use crate::board::HAIRLINE;
use crate::geometry::font::Lettering;
use crate::geometry::{
    Angle, Figure, MM, Mm, Nm, Operation, Path, Point, Region, Shape, SharedShape, Transform, UM, combine,
};
use crate::panel::{DrillFile, Tool};

const TEXT_HEIGHT: Nm = 1500 * UM;
const ROW_HEIGHT: Nm = 3 * MM;

/// `files` all have one span.
pub fn drill_map(plotter: &Plotter<'_>, outline: &[Region], files: &[DrillFile]) -> Vec<u8> {
    let mut writer = plotter.writer("Drillmap");
    draw_outlines(&mut writer, outline);
    let bounds = plotter.export.panel.bounds();
    let row = |number: usize| bounds.min - Point::new(0, (number as Nm + 2) * ROW_HEIGHT);
    if let Some(DrillFile { span, .. }) = files.first() {
        letter(&mut writer, &format!("Finished holes, copper layers {} to {}", span.from, span.to), row(0));
    }
    let tools = files.iter().flat_map(|file| file.tools.iter().zip(1..));
    for (index, (tool, number)) in tools.enumerate() {
        let mark = SharedShape::new(symbol(index, tool.diameter.clamp(500 * UM, 2 * MM)));
        for path in &tool.paths {
            let middle = path.start().midpoint(path.end());
            writer.draw(&Figure::Flash { shape: mark.clone(), at: Transform::moving(middle) }, "");
            if !path.is_point() {
                let slot = Figure::Stroke { path: path.clone(), width: tool.diameter };
                draw_outlines(&mut writer, &combine([&slot], Operation::Union, []));
            }
        }
        let at = row(index + 1);
        let sample = Transform::moving(at + Point::new(MM, TEXT_HEIGHT / 2));
        writer.draw(&Figure::flash(symbol(index, 2 * MM), sample), "");
        letter(&mut writer, &legend(tool, number), at + Point::new(4 * MM, 0));
    }
    writer.finish()
}

fn legend(tool: &Tool, number: usize) -> String {
    let slots = if tool.slot_count() > 0 { format!(" ({} routed)", tool.slot_count()) } else { String::new() };
    format!("T{number:02}  {:.3} mm  {}  x{}{slots}", Mm(tool.diameter), tool.purpose(), tool.paths.len())
}

fn letter(writer: &mut Writer, text: &str, at: Point) {
    for stroke in Lettering::new(text, TEXT_HEIGHT, TEXT_HEIGHT).strokes(2 * HAIRLINE) {
        writer.draw(&stroke.transformed(&Transform::moving(at)), "");
    }
}

/// Ten solid shapes, then the same ten hollow, then numbers.
fn symbol(index: usize, size: Nm) -> Shape {
    // Corners, the first one's angle, and how far every second corner reaches.
    const FORMS: [(u8, f64, f64); 10] = [
        (8, 0.0, 0.3),
        (8, 45.0, 0.3),
        (4, 45.0, 1.0),
        (4, 0.0, 1.0),
        (3, 90.0, 1.0),
        (3, 270.0, 1.0),
        (10, 90.0, 0.4),
        (3, 0.0, 1.0),
        (3, 180.0, 1.0),
        (16, 0.0, 1.0),
    ];
    if index >= 2 * FORMS.len() {
        let digits = Lettering::new(&(index + 1).to_string(), size * 2 / 3, size * 2 / 3);
        let centred = Transform::moving(Point::new(-digits.advance / 2, -size / 3));
        let strokes: Vec<Figure> = digits.strokes(size / 10).map(|stroke| stroke.transformed(&centred)).collect();
        return Shape::Custom(combine(&strokes, Operation::Union, []));
    }
    let (corners, first, waist) = FORMS[index % FORMS.len()];
    let corner = |number: u8| {
        let reach = size as f64 / 2.0 * if number % 2 == 1 { waist } else { 1.0 };
        Point::polar(reach, Angle::from_degrees(first + 360.0 * f64::from(number) / f64::from(corners)))
    };
    let outline = Path::polygon((0..corners).map(corner).collect());
    let hole = (index >= FORMS.len()).then(|| outline.scaled(0.65));
    Shape::Custom(vec![Region::new(outline, hole.into_iter().collect())])
}
