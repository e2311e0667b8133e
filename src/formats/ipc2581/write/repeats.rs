//! `StepRepeat`.

use super::xml::{Xml, rotation};
use super::{Revision, Writer};
use crate::board::{Board, Repeat};
use crate::diagnostics::{Error, Result};
use crate::formats::common::grid::grid;
use crate::geometry::{Mm, Point};

impl Writer<'_> {
    /// Revision B's text counts steps where files count copies, so there each copy has an element of its own, whose
    /// counts of 0 can mean only one thing.
    pub(super) fn repeats(&self, xml: &mut Xml, board: &Board) -> Result<()> {
        let is_new = self.options.revision == Revision::C;
        let is_alike = |a: &Repeat, b: &Repeat| {
            is_new && (a.board, a.at.angle(), a.at.is_mirrored()) == (b.board, b.at.angle(), b.at.is_mirrored())
        };
        for run in board.repeats.chunk_by(is_alike) {
            let places: Vec<Point> = run.iter().map(|repeat| repeat.at.offset).collect();
            match grid(&places).filter(|_| is_new) {
                Some((counts, pitch)) => self.repeat(xml, &run[0], counts, pitch)?,
                None => run
                    .iter()
                    .try_for_each(|repeat| self.repeat(xml, repeat, [usize::from(is_new); 2], Point::ORIGIN))?,
            }
        }
        Ok(())
    }

    fn repeat(&self, xml: &mut Xml, Repeat { board, at }: &Repeat, [nx, ny]: [usize; 2], pitch: Point) -> Result<()> {
        let step = self.steps.iter().find(|(id, _)| id == board).map_or("", |(_, name)| name);
        let angle = rotation(at).to_string();
        if angle.chars().filter(char::is_ascii_digit).count() > 3 {
            return Err(Error::new(format_args!(
                "a board of the panel is turned by {angle}°, and IPC-2581 allows three digits there"
            )));
        }
        let [x, y, dx, dy] = [at.offset.x, at.offset.y, pitch.x, pitch.y].map(Mm);
        xml.leaf(
            "StepRepeat",
            &[
                ("stepRef", &step),
                ("x", &x),
                ("y", &y),
                ("nx", &nx),
                ("ny", &ny),
                ("dx", &dx),
                ("dy", &dy),
                ("angle", &angle),
                ("mirror", &at.is_mirrored()),
            ],
        );
        Ok(())
    }
}
