//! A `.PcbDoc` as its tables have it: lengths are converted, and nothing is interpreted.

mod container;
pub mod fields;
pub mod graphics;
pub mod layer;
pub mod pads;
pub mod properties;
pub mod texts;

use foldhash::HashMap;

use self::container::Container;
use self::fields::{Origin, Stream};
use self::graphics::{Frame, Graphic, Outlined};
use self::pads::PadRecord;
use self::properties::Properties;
use self::texts::{EmbeddedFont, Text};
use crate::diagnostics::{Error, Result};

pub struct Document {
    pub board: Properties,
    pub origin: Origin,
    pub nets: Vec<Properties>,
    pub classes: Vec<Properties>,
    pub rules: Vec<Properties>,
    pub components: Vec<Properties>,
    /// A block that names a component, then one for each of its parameters.
    pub parameters: Vec<Properties>,
    pub polygons: Vec<Properties>,
    pub dimensions: Vec<Properties>,
    pub embedded_boards: Vec<Properties>,
    /// The mask and paste of graphics.
    pub openings: Vec<Properties>,
    pub custom_shapes: Vec<Properties>,
    pub custom_openings: Vec<Properties>,
    /// Each table of graphics, with the word by which `openings` name it.
    pub graphics: [(&'static str, Vec<Graphic>); 4],
    /// The pads, then the vias.
    pub pads: Vec<PadRecord>,
    pub texts: Vec<Text>,
    pub fonts: Vec<EmbeddedFont>,
    pub bodies: Vec<Outlined>,
    pub board_regions: Vec<Outlined>,
    pub filled_tables: Vec<String>,
}

impl Document {
    pub fn read(bytes: Vec<u8>) -> Result<Self> {
        let file = &mut Container::open(bytes)?;
        let board = file.properties("Board6")?.into_iter().next().ok_or_else(|| Error::new("table Board6 is empty"))?;
        let origin = Origin(board.units("ORIGINX")?, board.units("ORIGINY")?);
        let (nets, polygons) = (file.properties("Nets6")?, file.properties("Polygons6")?);
        let components = file.properties("Components6")?;
        let frame = Frame { origin, nets: nets.len(), polygons: polygons.len(), components: components.len() };
        let mut pads = file.counted("Pads6", |stream| PadRecord::pad(stream, frame))?;
        pads.extend(file.counted("Vias6", |stream| PadRecord::via(stream, frame))?);
        let wide_strings: HashMap<usize, String> =
            file.records("WideStrings6", texts::wide_string)?.into_iter().collect();
        Ok(Self {
            classes: file.properties("Classes6")?,
            rules: file.counted("Rules6", with_kind("Rules6"))?,
            parameters: file.records("PrimitiveParameters", Properties::reader("PrimitiveParameters"))?,
            dimensions: file.counted("Dimensions6", with_kind("Dimensions6"))?,
            embedded_boards: file.properties("EmbeddedBoards6")?,
            openings: file.properties("ExtendedPrimitiveInformation")?,
            custom_shapes: file.properties("CustomShapes")?,
            custom_openings: file.properties("CustomMaskShapes")?,
            graphics: [
                ("Region", file.counted("Regions6", |stream| Graphic::region(stream, frame))?),
                ("Fill", file.counted("Fills6", |stream| Graphic::fill(stream, frame))?),
                ("Track", file.counted("Tracks6", |stream| Graphic::track(stream, frame))?),
                ("Arc", file.counted("Arcs6", |stream| Graphic::arc(stream, frame))?),
            ],
            texts: file.counted("Texts6", |stream| Text::read(stream, frame, &wide_strings))?,
            fonts: file.records("EmbeddedFonts6", EmbeddedFont::read)?,
            bodies: file.counted("ComponentBodies6", |stream| Outlined::body(stream, frame))?,
            board_regions: file.counted("BoardRegions", |stream| Outlined::region(stream, frame))?,
            filled_tables: file.filled_tables(),
            board,
            origin,
            nets,
            components,
            polygons,
            pads,
        })
    }

    pub fn all_graphics(&self) -> impl Iterator<Item = &Graphic> {
        self.graphics.iter().flat_map(|(_, table)| table)
    }
}

/// In these tables two bytes stand before each block.
fn with_kind(table: &'static str) -> impl FnMut(&mut Stream) -> Result<Properties> {
    let mut read = Properties::reader(table);
    move |stream| stream.take(2).and_then(|_| read(stream))
}
