//! Whether paste leaves an opening: the area and aspect ratios of IPC-7525.

use crate::geometry::{Area, Figure, Fit, Nm, Region, Shape};

/// The least width of an opening over the foil's thickness.
const ASPECT_RATIO: f64 = 1.5;

/// The measures of one opening, in nanometres.
#[derive(Clone, Copy, Debug)]
pub struct Release {
    area_per_wall: f64,
    width: f64,
}

impl Release {
    /// Of the worst piece, if the figure has several.
    pub fn of(figure: &Figure) -> Option<Self> {
        if let Figure::Flash { shape, .. } = figure
            && let Shape::Rounded { width, height, radius } = **shape
        {
            let (width, height, radius) = (width as f64, height as f64, radius as f64);
            let cut = 4.0 - std::f64::consts::PI;
            let (area, wall) = (width * height - cut * radius * radius, 2.0 * (width + height - cut * radius));
            return Some(Self { area_per_wall: area / wall, width: width.min(height) });
        }
        let pieces = Area::union_of(figure.rings(0, Fit::FINE)).into_regions();
        pieces.iter().map(Self::of_region).min_by(|a, b| a.area_per_wall.total_cmp(&b.area_per_wall))
    }

    /// The width is that of the rectangle with the same area and wall or, for a rounder shape, of the circle.
    fn of_region(region: &Region) -> Self {
        let (area, wall) =
            (region.area(), region.paths().flat_map(|path| path.edges()).map(|edge| edge.length()).sum::<f64>());
        let spread = wall * wall / 16.0 - area;
        Self {
            area_per_wall: area / wall,
            width: if spread > 0.0 { wall / 4.0 - spread.sqrt() } else { 4.0 * area / wall },
        }
    }

    pub fn area_ratio(self, foil: Nm) -> f64 {
        self.area_per_wall / foil as f64
    }

    pub fn aspect_ratio(self, foil: Nm) -> f64 {
        self.width / foil as f64
    }

    /// The thickest foil at which both ratios hold.
    pub fn thickest_foil(self, area_ratio: f64) -> Nm {
        (self.area_per_wall / area_ratio).min(self.width / ASPECT_RATIO) as Nm
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Transform, UM};

    #[test]
    fn the_ratios_follow_their_formulas() {
        let rectangle = Figure::flash(Shape::rectangle(400 * UM, 200 * UM), Transform::IDENTITY);
        for figure in [Figure::Fill(rectangle.regions().remove(0)), rectangle] {
            let release = Release::of(&figure).unwrap();
            assert!((release.area_ratio(120 * UM) - 0.08 / (1.2 * 0.12)).abs() < 1e-6);
            assert!((release.aspect_ratio(120 * UM) - 0.2 / 0.12).abs() < 1e-6);
            assert_eq!(release.thickest_foil(0.66) / UM, 101);
        }
        let circle = Release::of(&Figure::flash(Shape::circle(300 * UM), Transform::IDENTITY)).unwrap();
        assert!((circle.area_ratio(100 * UM) - 0.3 / (4.0 * 0.1)).abs() < 1e-6);
    }
}
