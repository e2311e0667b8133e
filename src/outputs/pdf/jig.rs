//! The one sheet on how to put a jig together.

use super::{A3, Align, Color, Document, Grid, Page, Pen, Style, section};
use crate::board::Side;
use crate::fixture::{Catalogue, Jig};
use crate::geometry::{Bounds, MM, Path, Point, Region, UM};
use crate::outputs::fixture::jig::{instructions, parts};

pub fn jig_sheet(title: &str, jig: &Jig, catalogue: &Catalogue) -> Vec<u8> {
    let mut document = Document::new(title, A3);
    let area = document.area();
    let page = document.sheet("How to put the jig together. None has been built from these files yet");
    let part = |[left, right]: [i64; 2], [low, high]: [i64; 2]| {
        let corner = |x: i64, y: i64| area.min + Point::new(area.width() * x / 100, area.height() * y / 100);
        Bounds::around([corner(left, low), corner(right, high)]).grown(-3 * MM)
    };
    top_view(page, part([0, 55], [0, 100]), jig);
    section::draw(page, part([55, 100], [0, 38]), &jig.section(catalogue));
    let steps =
        (1..).zip(instructions(jig, catalogue)).map(|(number, text): (usize, _)| vec![number.to_string(), text]);
    let rest = Grid::new("Steps", &[], steps).draw(page, part([55, 100], [38, 100]));
    if let Some(rest) = rest {
        Grid::new("Parts", &["Item", "Detail", "Quantity"], parts(jig, catalogue)).draw(page, rest);
    }
    document.finish()
}

fn top_view(page: &mut Page, area: Bounds, jig: &Jig) {
    let (board, room) = (jig.headers.outline, area.grown(-5 * MM));
    let scale = (room.width() as f64 / board.width() as f64).min(room.height() as f64 / board.height() as f64).min(3.0);
    let place = |point: Point| room.center() + (point - board.center()).scaled(scale);
    let outline = |page: &mut Page, path: &Path, pen: Pen| {
        page.stroke(&Path::polygon(path.ring(crate::geometry::Fit::On(20 * UM)).into_iter().map(place).collect()), pen);
    };
    let frame = |bounds: Bounds| Path::polygon(bounds.corners().to_vec());
    let (thin, small) =
        (Pen::THIN.colored(Color::GREY), |height: f64| Style::new((height * scale) as i64, Align::Center));
    outline(page, &frame(board), Pen::THICK);
    outline(page, &frame(jig.layout.cradle), Pen::THIN);
    jig.outline
        .iter()
        .flat_map(Region::paths)
        .for_each(|path| outline(page, path, Pen::THICK.colored(Color(40, 140, 40))));
    for pocket in jig.fixture.pockets.iter().filter(|pocket| pocket.plate.side() == Side::Bottom) {
        outline(page, pocket.outline.outer(), Pen::THIN.colored(Color::PALE));
    }
    jig.layout.screws.into_iter().for_each(|at| outline(page, &Path::circle(at, 1_700 * UM), Pen::THIN));
    jig.fixture
        .tooling
        .iter()
        .for_each(|pin| outline(page, &Path::circle(pin.at, pin.diameter / 2), Pen::THICK.colored(Color::BLUE)));
    jig.fixture
        .props
        .iter()
        .filter(|prop| prop.side == Side::Top)
        .for_each(|prop| outline(page, &frame(Bounds::at(prop.at).grown(MM)), thin));
    for socket in &jig.fixture.sockets {
        outline(page, &Path::circle(socket.at, 900 * UM), Pen { width: 80 * UM, color: Color::RED });
        page.text(&socket.name, place(socket.at), small((1_700 * UM) as f64 / socket.name.len().max(2) as f64));
    }
    for (number, &first) in jig.headers.firsts.iter().enumerate() {
        outline(page, &frame(jig.headers.shroud(number)), Pen::THIN);
        outline(page, &frame(Bounds::at(first).grown(800 * UM)), Pen::THIN);
        page.text(&format!("J{}", number + 1), place(jig.headers.shroud(number).center()), small(3.0 * MM as f64));
    }
    let key =
        "Seen from the top. Green: the board under test. Red: probes. Blue: tooling pins. Squares: fingers, and pin 1.";
    page.text(key, area.min, Style::new(2 * MM, Align::Left));
}
