//! PDF: drawing sheets with figures, searchable text and tables. The same drawing gives the same bytes.

mod assembly;
mod details;
mod fabrication;
mod font;
mod jig;
mod labels;
mod layers;
mod page;
mod probe_map;
mod section;
mod sheet;
mod view;

use std::collections::BTreeSet;
use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use pdf_writer::{Filter, Finish, Name, Pdf, Rect, Ref, TextStr};

pub use assembly::{SheetNumbers, assembly_drawing};
pub use fabrication::fabrication_drawing;
pub use font::text_width;
pub use jig::jig_sheet;
pub use layers::layer_drawing;
pub use page::{Align, Color, Page, Pen, Stamp, Style};
pub use probe_map::probe_map;
pub use section::section_drawing;
pub use sheet::Grid;
pub use view::View;

use crate::geometry::{Bounds, MM, Point};

pub const A4: Point = Point::new(297 * MM, 210 * MM);
pub const A3: Point = Point::new(420 * MM, 297 * MM);

/// Sheets of one size, each with a frame and a title block.
pub struct Document {
    title: String,
    size: Point,
    /// With their headings.
    pages: Vec<(String, Page)>,
    /// The deflated content of each.
    stamps: Vec<Vec<u8>>,
}

impl Document {
    pub fn new(title: &str, size: Point) -> Self {
        Self { title: title.to_owned(), size, pages: Vec::new(), stamps: Vec::new() }
    }

    /// The part of each sheet that is free for drawing.
    pub fn area(&self) -> Bounds {
        sheet::area(self.size)
    }

    pub fn sheet(&mut self, heading: &str) -> &mut Page {
        let index = self.pages.len();
        self.pages.push((heading.to_owned(), Page::new()));
        &mut self.pages[index].1
    }

    /// Stores what is to be placed on several sheets, or several times on one.
    fn stamp(&mut self, deflated: Vec<u8>) -> Stamp {
        self.stamps.push(deflated);
        Stamp(self.stamps.len() - 1)
    }

    /// Adds tables one after another, in `columns` columns on as many new sheets as they need.
    pub fn tables(&mut self, heading: &str, grids: &[Grid], columns: usize) {
        let pages = sheet::flow(grids, self.area(), columns);
        self.pages.extend(pages.into_iter().map(|page| (heading.to_owned(), page)));
    }

    pub fn finish(mut self) -> Vec<u8> {
        let count = self.pages.len();
        for (index, (heading, page)) in self.pages.iter_mut().enumerate() {
            sheet::frame(page, self.size, [&self.title, heading, &format!("Sheet {} of {count}", index + 1)]);
        }
        let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
        let (catalog, tree) = (next.bump(), next.bump());
        pdf.catalog(catalog).pages(tree);
        pdf.document_info(next.bump()).title(TextStr(&self.title)).producer(TextStr("fabgen"));
        let characters: BTreeSet<char> = self.pages.iter().flat_map(|(_, page)| &page.characters).copied().collect();
        let fonts = font::embed(&mut pdf, &mut next, &characters);
        let mut forms = Vec::new();
        for content in &self.stamps {
            let id = next.bump();
            pdf.form_xobject(id, content).bbox(page::EVERYWHERE).filter(Filter::FlateDecode);
            forms.push(id);
        }
        let mut kids = Vec::new();
        for (_, page) in self.pages {
            let (id, contents) = (next.bump(), next.bump());
            let stamps: Vec<(String, Ref)> = page.stamps.iter().map(|stamp| (stamp.name(), forms[stamp.0])).collect();
            pdf.stream(contents, &deflated(&page.finish())).filter(Filter::FlateDecode);
            let mut page = pdf.page(id);
            let media = Rect::new(0.0, 0.0, page::points(self.size.x), page::points(self.size.y));
            page.parent(tree).media_box(media).contents(contents);
            let mut resources = page.resources();
            resources.fonts().pairs(fonts.iter().map(|(name, id)| (Name(name.as_bytes()), *id)));
            if !stamps.is_empty() {
                resources.x_objects().pairs(stamps.iter().map(|(name, id)| (Name(name.as_bytes()), *id)));
            }
            resources.finish();
            page.finish();
            kids.push(id);
        }
        pdf.pages(tree).count(count as i32).kids(kids);
        pdf.finish()
    }
}

fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(2));
    encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("writing to memory cannot fail")
}
