//! Copies that a format can give as one array.

use crate::geometry::Point;

/// The counts and pitch of places that run row by row from the lower left.
pub fn grid(places: &[Point]) -> Option<([usize; 2], Point)> {
    let first = *places.first()?;
    let columns = places.iter().take_while(|place| place.y == first.y).count();
    let pitch =
        Point::new(places[1.min(columns - 1)].x - first.x, places.get(columns).map_or(0, |above| above.y - first.y));
    let cell =
        |number: usize| first + Point::new((number % columns) as i64 * pitch.x, (number / columns) as i64 * pitch.y);
    let is_grid =
        places.len().is_multiple_of(columns) && places.iter().enumerate().all(|(number, &place)| place == cell(number));
    (is_grid && pitch.x >= 0 && pitch.y >= 0).then_some(([columns, places.len() / columns], pitch))
}
