//! Arcs whose ends differ in a file, but round to one nanometre.

/// Whether such an arc is next to nothing, and not the full circle that equal ends make. Takes the start, the end and
/// the centre as the file states them.
pub fn is_dot([start, end, center]: [(f64, f64); 3], clockwise: bool) -> bool {
    // Radians. Less is the noise of a writer that went once around.
    const NOISE: f64 = 1e-11;
    let (radial, chord) = ((start.0 - center.0, start.1 - center.1), (end.0 - start.0, end.1 - start.1));
    let turn = (radial.0 * chord.1 - radial.1 * chord.0) / (radial.0 * radial.0 + radial.1 * radial.1);
    NOISE < if clockwise { -turn } else { turn }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_end_just_ahead_of_the_start_makes_a_dot() {
        let ending = |y: f64, clockwise| is_dot([(2.0, 0.0), (2.0, y), (0.0, 0.0)], clockwise);
        assert!(ending(1e-7, false) && ending(-1e-7, true));
        assert!(!ending(1e-7, true) && !ending(-1e-7, false) && !ending(0.0, false) && !ending(1e-15, false));
    }
}
