//! The symbols that stand for tools on drill maps and drawings.

use crate::geometry::font::Lettering;
use crate::geometry::{Angle, Figure, Nm, Operation, Path, Point, Region, Shape, Transform, combine};

/// The mark for the n-th tool: ten solid shapes, then the same ten hollow, then numbers.
pub fn drill_symbol(index: usize, size: Nm) -> Shape {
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
