//! Tracks, arcs, fills, regions and bodies, and the start that all binary records share.

use super::fields::{Fields, Origin, Stream};
use super::layer::LayerKey;
use super::properties::Properties;
use crate::board::{ComponentId, NetId};
use crate::diagnostics::{Error, Result};
use crate::geometry::{Angle, Bounds, Figure, Nm, Path, Point, Region, Shape, Transform};

/// From here up, an index stands for none.
const NO_INDEX: u16 = 0xFFFE;
const KEEP_OUT: u16 = 0x200;
/// Among the things that a keep-out bans.
const BANS_COPPER: u8 = 0x04;

/// What a record refers to: the origin, and the sizes of the tables.
#[derive(Clone, Copy)]
pub struct Frame {
    pub origin: Origin,
    pub nets: usize,
    pub polygons: usize,
    pub components: usize,
}

#[derive(Clone, Copy)]
pub struct Common {
    pub layer: LayerKey,
    pub flags: u16,
    pub net: Option<NetId>,
    pub polygon: Option<usize>,
    pub component: Option<ComponentId>,
}

impl Common {
    pub fn read(fields: Fields, wide_layer: Option<LayerKey>, frame: Frame) -> Result<Self> {
        let index = |at: usize, count: usize, what: &str| match fields.word(at) {
            NO_INDEX.. => Ok(None),
            index if usize::from(index) < count => Ok(Some(usize::from(index))),
            index => Err(Error::new(format_args!("it belongs to {what} {}, and there are {count}", index + 1))),
        };
        let unknown = || Error::new(format_args!("there is no layer {}", fields.byte(0)));
        Ok(Self {
            layer: LayerKey::of_record(fields.byte(0), wide_layer).ok_or_else(unknown)?,
            flags: fields.word(1),
            net: index(3, frame.nets, "net")?.map(NetId::new),
            polygon: index(5, frame.polygons, "polygon")?,
            component: index(7, frame.components, "component")?.map(ComponentId::new),
        })
    }

    /// Of a record that has the wide number of its layer at this offset.
    pub fn with_layer_at(fields: Fields, at: usize, frame: Frame) -> Result<Self> {
        Self::read(fields, Some(LayerKey(fields.count(at))), frame)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Ink,
    KeepOut {
        bans_pours: bool,
    },
    /// The stored pours already stay out of it.
    PourCutout,
    BoardCutout,
    /// So deep.
    Cavity(Nm),
    /// The dashed outline of a polygon, which is only shown.
    Guide,
    Unknown(usize),
}

pub struct Graphic {
    pub common: Common,
    pub figure: Figure,
    pub role: Role,
    /// The index of the custom pad whose shape this is.
    pub pad: Option<usize>,
}

impl Graphic {
    pub fn track(stream: &mut Stream, frame: Frame) -> Result<Self> {
        stream.expect_type(4)?;
        let fields = stream.fields(33)?;
        let path = Path::line(fields.point(13, frame.origin), fields.point(21, frame.origin));
        Self::plain(fields, Figure::Stroke { path, width: fields.length(29).max(0) }, 41, frame)
    }

    pub fn arc(stream: &mut Stream, frame: Frame) -> Result<Self> {
        stream.expect_type(1)?;
        let fields = stream.fields(45)?;
        let path = arc(fields.point(13, frame.origin), fields.length(21).abs(), fields.angle(25)?, fields.angle(33)?);
        Self::plain(fields, Figure::Stroke { path, width: fields.length(41).max(0) }, 52, frame)
    }

    pub fn fill(stream: &mut Stream, frame: Frame) -> Result<Self> {
        stream.expect_type(6)?;
        let fields = stream.fields(37)?;
        let bounds = Bounds::around([fields.point(13, frame.origin), fields.point(21, frame.origin)]);
        let at = Transform::new(bounds.center(), fields.angle(29)?, false);
        Self::plain(fields, Figure::flash(Shape::rectangle(bounds.width(), bounds.height()), at), 42, frame)
    }

    /// What a keep-out bans follows the wide number of its layer.
    fn plain(fields: Fields, figure: Figure, layer_at: usize, frame: Frame) -> Result<Self> {
        let common = Common::with_layer_at(fields, layer_at, frame)?;
        let bans = fields.has(layer_at + 4).then(|| fields.byte(layer_at + 4));
        Ok(Self { common, figure, role: ink_or_keep_out(common, bans), pad: None })
    }

    pub fn region(stream: &mut Stream, frame: Frame) -> Result<Self> {
        let Outlined { common, properties, region } = Outlined::region(stream, frame)?;
        let role = match properties.index("KIND").unwrap_or(0) {
            _ if properties.flag("ISBOARDCUTOUT") => Role::BoardCutout,
            0 => ink_or_keep_out(common, properties.index("KEEPOUTRESTRIC").map(|bans| bans as u8)),
            1 => Role::PourCutout,
            2 => Role::Guide,
            4 => Role::Cavity(properties.length("CAVITYHEIGHT")?),
            kind => Role::Unknown(kind),
        };
        let pad = properties.index("PADINDEX").and_then(|number| number.checked_sub(1));
        Ok(Self { common, figure: Figure::Fill(region), role, pad })
    }
}

fn ink_or_keep_out(common: Common, bans: Option<u8>) -> Role {
    if common.flags & KEEP_OUT == 0 && common.layer != LayerKey::KEEP_OUT {
        return Role::Ink;
    }
    Role::KeepOut { bans_pours: bans.is_none_or(|bans| bans == 0 || bans & BANS_COPPER != 0) }
}

/// A region, or the outline of a body.
pub struct Outlined {
    pub common: Common,
    pub properties: Properties,
    pub region: Region,
}

impl Outlined {
    pub fn region(stream: &mut Stream, frame: Frame) -> Result<Self> {
        stream.expect_type(11)?;
        Self::read(stream, frame)
    }

    pub fn body(stream: &mut Stream, frame: Frame) -> Result<Self> {
        stream.expect_type(12)?;
        Self::read(stream, frame)
    }

    fn read(stream: &mut Stream, frame: Frame) -> Result<Self> {
        const VERTEX_BYTES: usize = 16;
        let fields = stream.fields(18)?;
        let mut rest = Stream::new(fields.from(18));
        let properties = Properties::read(&mut rest)?;
        let mut contour = || -> Result<Path> {
            let count = rest.count()?;
            let vertices = rest.take(count.saturating_mul(VERTEX_BYTES))?.chunks(VERTEX_BYTES).map(Fields);
            let points = vertices.map(|vertex| Ok(frame.origin.point(vertex.real(0)?, vertex.real(8)?)));
            points.collect::<Result<_>>().map(Path::polygon)
        };
        let outer = contour()?;
        let holes = (0..fields.word(14)).map(|_| contour()).collect::<Result<_>>()?;
        let common = Common::read(fields, LayerKey::of_word(properties.text("V7_LAYER")), frame)?;
        Ok(Self { common, properties, region: Region::new(outer, holes) })
    }
}

/// Counter-clockwise. Equal angles make a ring.
fn arc(center: Point, radius: Nm, from: Angle, to: Angle) -> Path {
    let [start, end] = [from, to].map(|angle| center + Point::polar(radius as f64, angle));
    let mut path = Path::new(start);
    // Ends that round to one point are those of a ring, or of next to nothing.
    if start != end || from == to || (to - from).degrees() > 180.0 {
        path.arc_to(end, center, false);
    }
    path
}

/// The outline that the board's or a polygon's properties list. `None` if they list none.
pub fn contour(properties: &Properties, origin: Origin) -> Result<Option<Region>> {
    let mut path: Option<Path> = None;
    for index in (0..).take_while(|index| properties.has(&format!("VX{index}"))) {
        let key = |name: &str| format!("{name}{index}");
        let vertex = properties.point(&key("VX"), &key("VY"), origin)?;
        let mut piece = Path::new(vertex);
        if properties.index(&key("KIND")) == Some(1) {
            let (center, radius) = (properties.point(&key("CX"), &key("CY"), origin)?, properties.length(&key("R"))?);
            let (from, to) = (key("SA"), key("EA"));
            if properties.number(&from)? != properties.number(&to)? {
                piece = arc(center, radius.abs(), properties.angle(&from)?, properties.angle(&to)?);
            }
            if piece.end().distance(vertex) < piece.start().distance(vertex) {
                piece = piece.reversed();
            }
        }
        let path = path.get_or_insert_with(|| Path::new(piece.start()));
        join(path, piece.start());
        piece.edges().for_each(|edge| path.push(edge));
    }
    Ok(path.filter(|path| path.has_arcs() || path.points().len() > 2).map(Region::solid))
}

/// An arc's computed end misses the next vertex by a rounding, which is no edge.
fn join(path: &mut Path, point: Point) {
    const ROUNDING: f64 = 50.0;
    if path.end().distance(point) > ROUNDING {
        path.line_to(point);
    }
}
