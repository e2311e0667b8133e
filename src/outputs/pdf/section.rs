//! A cut through the closed fixture: true in its heights, and with one of each kind of hardware.

use super::{A4, Align, Color, Document, Page, Pen, Style};
use crate::fixture::Section;
use crate::geometry::{Bounds, Figure, MM, Mm, Nm, Point, Region};

const TEXT: Style = Style::new(2_200_000, Align::Left);
/// The room for the names, to the right of the cut.
const NAMES: Nm = 85 * MM;

pub fn section_drawing(title: &str, section: &Section) -> Vec<u8> {
    let mut document = Document::new(title, A4);
    let area = document.area().grown(-5 * MM);
    draw(document.sheet("Section of the closed fixture; heights in mm from the board's underside"), area, section);
    document.finish()
}

pub(super) fn draw(page: &mut Page, area: Bounds, section: &Section) {
    let heights =
        || section.slabs.iter().flat_map(|slab| [slab.from, slab.to]).chain(section.sockets.iter().flatten().copied());
    let (lowest, highest) = (heights().min().unwrap_or(0), heights().max().unwrap_or(MM));
    let scale = (area.height() as f64 / (highest - lowest) as f64).min(4.0);
    let width = area.width() - NAMES;
    let place =
        |share: f64, height: Nm| area.min + Point::rounded(share * width as f64, (height - lowest) as f64 * scale);
    let block = |page: &mut Page, [left, right]: [f64; 2], [from, to]: [Nm; 2], color: Color| {
        let bounds = Bounds::around([place(left, from), place(right, to)]);
        page.fill(&Figure::Fill(Region::polygon(bounds.corners())), color);
        page.rectangle(bounds, Pen::THIN);
    };
    // Names that would overprint are pushed down.
    let mut last = area.max.y + 10 * MM;
    let mut name = |page: &mut Page, text: String, from: Point| {
        last = from.y.min(last - 4 * MM);
        let at = Point::new(area.min.x + width + 6 * MM, last);
        page.line(from, at - Point::new(MM, 0), Pen::THIN.colored(Color::GREY));
        page.text(&text, at, TEXT);
    };
    let mut names: Vec<(Point, String)> = Vec::new();
    for slab in &section.slabs {
        let is_board = slab.from == 0;
        let reach = if is_board { [0.15, 0.85] } else { [0.0, 1.0] };
        block(page, reach, [slab.from, slab.to], if is_board { Color(120, 190, 120) } else { Color::PALE });
        let text =
            format!("{}, {:.2} thick: {:.2} to {:.2}", slab.name, Mm(slab.to - slab.from), Mm(slab.from), Mm(slab.to));
        names.push((place(reach[1], (slab.from + slab.to) / 2), text));
    }
    block(page, [0.04, 0.07], [lowest, highest], Color::GREY);
    block(page, [0.76, 0.79], [-section.standoff, 0], Color::WHITE);
    names.push((place(0.79, -section.standoff / 2), format!("support, {:.2} long", Mm(section.standoff))));
    if let Some(finger) = section.finger {
        block(page, [0.76, 0.79], [section.thickness, section.thickness + finger], Color::WHITE);
        names.push((place(0.79, section.thickness + finger / 2), format!("push finger, {:.2} long", Mm(finger))));
    }
    for &[mouth, end] in &section.sockets {
        block(page, [0.485, 0.515], [mouth, end], Color(230, 190, 90));
        block(page, [0.495, 0.505], [if mouth > 0 { section.thickness } else { 0 }, mouth], Color::WHITE);
        names.push((place(0.515, mouth), format!("mouth of a socket under a flat pad: {:.2}", Mm(mouth))));
    }
    names.sort_by_key(|(from, _)| -from.y);
    names.into_iter().for_each(|(from, text)| name(page, text, from));
}
