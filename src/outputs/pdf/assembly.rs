//! The assembly drawing: each side of each board, its bill of materials, and where the boards lie in a panel.

use foldhash::HashMap;

use super::details::{Detail, Subject, details, whole};
use super::labels::Label;
use super::{A3, A4, Align, Color, Document, Grid, Page, Pen, Stamp, Style, View, deflated, text_width};
use crate::assembly::{Batch, Kit, Lead, Placement, Polarity};
use crate::board::{Board, ComponentId, HoleKind, Side};
use crate::geometry::{Bounds, Figure, MM, Nm, Path, Point, Shape, Transform, UM};

/// A board that is larger than this gets A3 sheets.
const LARGEST_ON_A4: Point = Point::new(135 * MM, 80 * MM);
const CAPTION: Nm = 7 * MM;
const LARGEST_NAME: Nm = 6 * MM;
const LEGEND: &str = "Red dot: pin 1 of a polar part. Red cross: not fitted. Blue circle: fiducial.";

/// The sheet that names each part of a board, counted from 1.
pub type SheetNumbers = HashMap<ComponentId, usize>;

pub struct AssemblyDrawing {
    pub pdf: Vec<u8>,
    /// By kit.
    pub sheets: Vec<SheetNumbers>,
}

pub fn assembly_drawing(title: &str, batch: Batch<'_>) -> AssemblyDrawing {
    let has_parts = |kit: &&Kit<'_>| kit.footprints.iter().any(Placement::is_part);
    let kits: Vec<&Kit<'_>> = batch.kits.iter().filter(has_parts).collect();
    let mut document = Document::new(title, sheet_size(&kits));
    if batch.copies.len() > 1 {
        overview(&mut document, batch);
    }
    let mut sheets = vec![SheetNumbers::default(); batch.kits.len()];
    for (kit, sheets) in batch.kits.iter().zip(&mut sheets).filter(|(kit, _)| has_parts(kit)) {
        let name = if kits.len() > 1 { format!("{}: ", kit.board.name) } else { String::new() };
        for side in Side::BOTH {
            sheets.extend(draw_side(&mut document, &name, kit, side));
        }
        let lists = [parts_list("Parts for one board", kit, true), parts_list("Not fitted", kit, false)];
        document.tables(&format!("{name}Bill of materials"), &lists, 1);
    }
    AssemblyDrawing { pdf: document.finish(), sheets }
}

/// Upright for a tall board.
fn sheet_size(kits: &[&Kit<'_>]) -> Point {
    let sizes = kits.iter().map(|kit| extent(kit)).map(|bounds| Point::new(bounds.width(), bounds.height()));
    let Point { x, y } = Bounds::around(sizes.chain([Point::ORIGIN])).max;
    let size = if x.max(y) <= LARGEST_ON_A4.x && x.min(y) <= LARGEST_ON_A4.y { A4 } else { A3 };
    if y > x { Point::new(size.y, size.x) } else { size }
}

/// The board with the parts that overhang it.
fn extent(kit: &Kit<'_>) -> Bounds {
    let bodies = kit.footprints.iter().filter(|part| part.is_part()).flat_map(|part| corners(part));
    Bounds::around(bodies.collect::<Vec<Point>>()).union(kit.board.bounds())
}

/// Of the body's box, on the board.
fn corners(part: &Placement<'_>) -> [Point; 4] {
    let bounds = Some(part.package.bounds()).filter(|bounds| !bounds.is_empty());
    bounds.unwrap_or(Bounds::at(part.pickup).grown(MM / 2)).corners().map(|corner| part.at.apply(corner))
}

/// The room for a picture above a caption.
fn picture_area(document: &Document) -> Bounds {
    let area = document.area();
    Bounds { min: area.min + Point::new(0, CAPTION), ..area }
}

fn picture<'a>(document: &'a mut Document, heading: &str, caption: &str, view: &View) -> &'a mut Page {
    let corner = document.area().min;
    let page = document.sheet(&format!("{heading}, scale {}", view.scale_name()));
    page.text(caption, corner, Style::new(2 * MM, Align::Left));
    page
}

fn overview(document: &mut Document, batch: Batch<'_>) {
    let caption = "A board's name begins its references. Red dot: the lower left of its top side's sheet.";
    let view = View::fit(batch.bounds, picture_area(document), false);
    let page = picture(document, "Panel, seen from the top", caption, &view);
    for (copy, kit) in batch.boards() {
        for path in kit.board.profile.iter().flat_map(|region| region.paths()) {
            page.stroke(&view.path(&path.transformed(&copy.at)), Pen::THIN);
        }
        for mark in copy.fiducials(kit).filter(|mark| mark.side == Side::Top) {
            page.stroke(&Path::circle(view.point(mark.at), view.length(mark.diameter)), Pen::THIN.colored(Color::BLUE));
        }
        let bounds = kit.board.bounds();
        if kit.board.repeats.is_empty() && !bounds.is_empty() {
            let name =
                copy.prefix.trim_end_matches('_').to_owned() + if copy.at.is_mirrored() { " flipped" } else { "" };
            let room = view.length(bounds.width().min(bounds.height()));
            let height = LARGEST_NAME.min(room * 800 * UM / text_width(&name, MM).max(1));
            page.text(&name, view.point(copy.at.apply(bounds.center())), Style::new(height, Align::Center));
            let corner = bounds.min + (bounds.center() - bounds.min).scaled(0.35);
            page.fill(&dot(view.point(copy.at.apply(corner)), (room / 12).min(2 * MM)), Color::RED);
        }
    }
}

fn draw_side(document: &mut Document, name: &str, kit: &Kit<'_>, side: Side) -> SheetNumbers {
    let parts: Vec<&Placement<'_>> = kit.footprints.iter().filter(|part| part.side == side && part.is_part()).collect();
    let subjects: Vec<_> =
        parts.iter().map(|part| Subject { reference: &part.reference, corners: corners(part) }).collect();
    let (extent, area) = (extent(kit), picture_area(document));
    let view = whole(extent, area, side == Side::Bottom);
    let details = details(&subjects, extent, area, view);
    let drawing = SideDrawing { kit, side, area, pads: document.stamp(deflated(&pads(kit.board, side).finish())) };
    let heading = format!("{name}Assembly, seen from the {side}");
    if !matches!(&details[..], [only] if only.tile.encloses(extent)) {
        let first = document.pages.len() + 2;
        let caption =
            if details.is_empty() { LEGEND } else { "The references are on the sheets that the frames name." };
        let page = picture(document, &heading, caption, &view);
        drawing.draw(page, &view, parts.iter().copied());
        draw_frames(page, &view, &details, first);
    }
    let mut numbers = SheetNumbers::default();
    for Detail { view, tile, labels } in &details {
        let mut caption = LEGEND.to_owned();
        if !tile.encloses(extent) {
            caption += " Pads without an outline: see another sheet.";
        }
        let page = picture(document, &heading, &caption, view);
        drawing.draw(page, view, labels.iter().map(|&(number, _)| parts[number]));
        labels.iter().for_each(|(number, label)| draw_reference(page, &parts[*number].reference, label));
        numbers.extend(labels.iter().map(|&(number, _)| (parts[number].id, document.pages.len())));
    }
    numbers
}

/// What all sheets of one side have in common.
struct SideDrawing<'a> {
    kit: &'a Kit<'a>,
    side: Side,
    area: Bounds,
    pads: Stamp,
}

impl SideDrawing<'_> {
    fn draw<'p>(&self, page: &mut Page, view: &View, parts: impl Iterator<Item = &'p Placement<'p>>) {
        page.clipped(self.area, |page| {
            page.stamp(self.pads, view, &Transform::IDENTITY);
            for path in self.kit.board.profile.iter().flat_map(|region| region.paths()) {
                page.stroke(&view.path(path), Pen::THICK);
            }
            for mark in self.kit.fiducials.iter().filter(|mark| mark.side == self.side) {
                let circle = Path::circle(view.point(mark.at), view.length(mark.diameter));
                page.stroke(&circle, Pen::THIN.colored(Color::BLUE));
            }
            parts.for_each(|part| draw_part(page, view, part, self.kit.leads(part)));
        });
    }
}

/// With the holes, in the board's own coordinates.
fn pads(board: &Board, side: Side) -> Page {
    let (mut page, surface) = (Page::for_stamp(), board.layer(&board.surface(side)));
    for land in board.pads.values().filter(|pad| pad.component.is_some()).filter_map(|pad| board.land(pad, surface?)) {
        page.fill(&land, Color::PALE);
    }
    for hole in board.holes.values().filter(|hole| matches!(hole.kind, HoleKind::Plated | HoleKind::Unplated)) {
        page.fill(&hole.figure(), if hole.kind.is_plated() { Color::WHITE } else { Color::PALE });
    }
    page
}

/// Shows where each detail lies. `first` is the number of the first one's sheet.
fn draw_frames(page: &mut Page, view: &View, details: &[Detail], mut first: usize) {
    for same in details.chunk_by(|a, b| a.tile == b.tile) {
        let frame = Bounds::around(same[0].tile.corners().map(|corner| view.point(corner)));
        let name = match same.len() {
            1 => format!("Sheet {first}"),
            count => format!("Sheets {first} to {}", first + count - 1),
        };
        let height = LARGEST_NAME.min(frame.width() * 800 * UM / text_width(&name, MM));
        page.rectangle(frame, Pen::THICK.colored(Color::BLUE));
        page.text(&name, frame.center(), Style { color: Color::BLUE, ..Style::new(height, Align::Center) });
        first += same.len();
    }
}

fn draw_part(page: &mut Page, view: &View, part: &Placement<'_>, leads: &[Lead<'_>]) {
    let corners = corners(part).map(|corner| view.point(corner));
    let short_side = corners[0].distance(corners[1]).min(corners[1].distance(corners[2])) as Nm;
    let pen = Pen { width: (short_side / 20).clamp(40 * UM, 180 * UM), color: Color::GREY };
    part.package.sketch().for_each(|path| page.stroke(&view.path(&path.transformed(&part.at)), pen));
    if part.package.body.is_empty() && part.package.drawn_bounds().is_none() {
        page.stroke(&Path::polygon(corners.into()), pen);
    }
    if !part.component.fitted {
        let cross = Pen { width: 2 * pen.width, color: Color::RED };
        page.line(corners[0], corners[2], cross);
        page.line(corners[1], corners[3], cross);
    } else if let Some(key) = Lead::key(leads).filter(|_| Polarity::of(part, leads) != Polarity::None) {
        page.fill(&dot(view.point(key.at), (short_side / 3).clamp(300 * UM, 1_200 * UM)), Color::RED);
    }
}

/// A line leads from a label that had to leave the middle of its part.
fn draw_reference(page: &mut Page, reference: &str, label: &Label) {
    let mut style = Style { angle: label.angle, ..Style::new(label.height, Align::Center) };
    if label.at != label.home && !reference.is_empty() {
        let (Bounds { min, max }, home) = (label.bounds(), label.home);
        let start = Point::new(home.x.clamp(min.x, max.x), home.y.clamp(min.y, max.y));
        page.line(start, home, Pen::THIN.colored(Color::BLUE));
        style.color = Color::BLUE;
    }
    page.text(reference, label.at, style);
}

fn dot(at: Point, diameter: Nm) -> Figure {
    Figure::flash(Shape::circle(diameter), Transform::moving(at))
}

fn parts_list(title: &str, kit: &Kit<'_>, fitted: bool) -> Grid {
    let lines = kit.bom(|part| part.component.fitted == fitted);
    let rows = lines.iter().map(|line| {
        let (part, count) = (line.part, line.references.len().to_string());
        let bought = format!("{} {}", part.manufacturer, if part.mpn.is_empty() { &part.number } else { &part.mpn });
        vec![count, part.value.clone(), line.package.to_owned(), bought.trim().to_owned(), line.references.join(" ")]
    });
    Grid::new(title, &["Pieces", "Value", "Package", "Part", "References"], rows)
}
