//! Pad shapes about their own origin.

use super::{Area, Bounds, Fit, Nm, Path, Point, Region, Transform, round};

/// Shapes are defined once and placed by reference.
pub type SharedShape = std::sync::Arc<Shape>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// A rectangle with four equal round corners. Circles, obrounds and plain rectangles are its special cases.
    Rounded { width: Nm, height: Nm, radius: Nm },
    /// Regions that do not overlap.
    Custom(Vec<Region>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Corner {
    Square,
    Round(Nm),
    Chamfer(Nm),
}

impl Shape {
    pub fn circle(diameter: Nm) -> Self {
        Self::obround(diameter, diameter)
    }

    pub fn rectangle(width: Nm, height: Nm) -> Self {
        Self::rounded(width, height, 0)
    }

    pub fn obround(width: Nm, height: Nm) -> Self {
        Self::rounded(width, height, Nm::MAX)
    }

    /// A radius above half the short side is clamped, which gives an obround.
    pub fn rounded(width: Nm, height: Nm, radius: Nm) -> Self {
        Self::Rounded { width, height, radius: radius.min(width.min(height) / 2).max(0) }
    }

    /// A rectangle with its own treatment of each corner, counter-clockwise from the upper right.
    pub fn cornered(width: Nm, height: Nm, corners: [Corner; 4]) -> Self {
        match corners[0] {
            Corner::Square if corners == [corners[0]; 4] => Self::rectangle(width, height),
            Corner::Round(radius) if corners == [corners[0]; 4] => Self::rounded(width, height, radius),
            _ => Self::Custom(vec![Region::solid(cornered_outline(width, height, corners))]),
        }
    }

    /// A regular one, by its width across the flats.
    pub fn octagon(width: Nm) -> Self {
        let chamfer = round(width as f64 * (1.0 - std::f64::consts::FRAC_1_SQRT_2));
        Self::cornered(width, width, [Corner::Chamfer(chamfer); 4])
    }

    pub fn polygon(points: Vec<Point>) -> Self {
        Self::Custom(vec![Region::polygon(points)])
    }

    /// The diameter, if this is a circle.
    pub fn diameter(&self) -> Option<Nm> {
        match *self {
            Self::Rounded { width, height, radius } if width == height && radius == width / 2 => Some(width),
            _ => None,
        }
    }

    pub fn is_empty(&self) -> bool {
        match self {
            Self::Rounded { width, height, .. } => *width <= 0 || *height <= 0,
            Self::Custom(regions) => regions.iter().all(|region| region.area() <= 0.0),
        }
    }

    pub fn regions(&self, at: &Transform) -> Vec<Region> {
        match *self {
            _ if self.is_empty() => Vec::new(),
            Self::Rounded { .. } if self.diameter().is_some() => {
                vec![Region::solid(Path::circle(at.offset, self.bounds().max.x))]
            }
            Self::Rounded { width, height, radius } => {
                vec![Region::solid(cornered_outline(width, height, [Corner::Round(radius); 4]).transformed(at))]
            }
            Self::Custom(ref regions) => regions.iter().map(|region| region.transformed(at)).collect(),
        }
    }

    pub fn bounds(&self) -> Bounds {
        match self {
            Self::Rounded { width, height, .. } => {
                let corner = Point::new(width / 2, height / 2);
                Bounds { min: -corner, max: corner }
            }
            Self::Custom(regions) => regions.iter().map(Region::bounds).collect(),
        }
    }

    /// Every point within `margin` of the shape; a negative margin shrinks it.
    pub fn grown(&self, margin: Nm) -> Self {
        match *self {
            _ if margin == 0 => self.clone(),
            Self::Rounded { width, height, radius } => {
                Self::rounded(width + 2 * margin, height + 2 * margin, radius + margin)
            }
            Self::Custom(ref regions) => {
                let area = Area::of(regions.iter());
                Self::Custom(area.offset(margin, Fit::FINE.tolerance()).into_regions())
            }
        }
    }

    pub fn scaled(&self, factor: f64) -> Self {
        let scale = |length: Nm| round(length as f64 * factor);
        match *self {
            Self::Rounded { width, height, radius } if radius == width.min(height) / 2 => {
                Self::obround(scale(width), scale(height))
            }
            Self::Rounded { width, height, radius } => Self::rounded(scale(width), scale(height), scale(radius)),
            Self::Custom(ref regions) => Self::Custom(regions.iter().map(|region| region.scaled(factor)).collect()),
        }
    }

    /// The distance to the boundary: positive inside, negative outside.
    pub fn depth(&self, point: Point) -> f64 {
        match *self {
            Self::Rounded { width, height, radius } => {
                let beyond = Point::new(point.x.abs() - width / 2 + radius, point.y.abs() - height / 2 + radius);
                let outside = Point::new(beyond.x.max(0), beyond.y.max(0)).length();
                radius as f64 - outside - beyond.x.max(beyond.y).min(0) as f64
            }
            Self::Custom(ref regions) => {
                regions.iter().map(|region| region.depth(point)).fold(f64::NEG_INFINITY, f64::max)
            }
        }
    }

    /// The middle of the shape or, where that is not well inside it, another point that is.
    pub fn inner_point(&self) -> Point {
        let Self::Custom(regions) = self else { return Point::ORIGIN };
        // No point lies deeper than half the width, so most pads need no search.
        let (bounds, at_origin) = (self.bounds(), self.depth(Point::ORIGIN));
        let deep = 0.4 * bounds.width().min(bounds.height()) as f64;
        if at_origin >= deep {
            return Point::ORIGIN;
        }
        if at_origin < 0.0 && self.depth(bounds.center()) >= deep {
            return bounds.center();
        }
        let area = Area::of(regions.iter());
        let largest = area.polygons().iter().max_by(|a, b| a.area().total_cmp(&b.area()));
        let inner = largest.map_or(Point::ORIGIN, |polygon| polygon.interior_point());
        let middles = [Point::ORIGIN, bounds.center()];
        middles.into_iter().find(|&point| self.depth(point) >= 0.8 * self.depth(inner)).unwrap_or(inner)
    }
}

fn cornered_outline(width: Nm, height: Nm, corners: [Corner; 4]) -> Path {
    let (x, y) = (width / 2, height / 2);
    // Each corner, and the direction in which the outline arrives at it.
    let places = [((x, y), (0, 1)), ((-x, y), (-1, 0)), ((-x, -y), (0, -1)), ((x, -y), (1, 0))];
    let mut path: Option<Path> = None;
    for (((x, y), (dx, dy)), corner) in places.into_iter().zip(corners) {
        let size = match corner {
            Corner::Square => 0,
            Corner::Round(size) | Corner::Chamfer(size) => size.min(width.min(height) / 2).max(0),
        };
        let (point, step) = (Point::new(x, y), Point::new(dx * size, dy * size));
        let path = path.get_or_insert_with(|| Path::new(point - step));
        path.line_to(point - step);
        match corner {
            Corner::Round(_) => path.arc_to(point + step.left(), point - step + step.left(), false),
            _ => path.line_to(point + step.left()),
        }
    }
    path.map_or_else(|| Path::new(Point::ORIGIN), Path::closed)
}
