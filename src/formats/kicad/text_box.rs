//! Text boxes, and tables of them.

use super::fields::written;
use super::hatching::Stop;
use super::items::Reader;
use super::lettering::Style;
use super::sexpr::Node;
use super::shapes;
use super::text::Text;
use crate::board::LayerId;
use crate::diagnostics::Result;
use crate::geometry::{Angle, Bounds, Figure, Nm, Path, Point, Transform, round};

/// A box as its text reads, and the turn that puts it on the board.
struct Frame {
    bounds: Bounds,
    turn: Transform,
}

impl Frame {
    fn outline(&self) -> Path {
        Path::polygon(self.bounds.corners().to_vec()).transformed(&self.turn)
    }

    fn line(&self, from: Point, to: Point) -> Path {
        Path::line(from, to).transformed(&self.turn)
    }
}

impl Reader<'_> {
    pub fn text_box(&mut self, item: Node) -> Result<()> {
        let Some(&layer) = self.layers_of(item)?.first() else { return Ok(()) };
        let frame = self.frame(item)?;
        let letters = self.boxed_letters(item, &frame, layer)?;
        // Before KiCad 8, a box has a border if it has a stroke.
        let border =
            if item.switch("border").unwrap_or(true) { self.ruled(frame.outline(), item)? } else { Vec::new() };
        if self.owner().is_none() {
            self.stop_hatches(item, layer, || Stop::Box(frame.outline()));
        }
        if item.flag("knockout") {
            let patch = self.knock_out(item, &frame.outline(), &letters)?;
            self.let_pours_in(layer, &patch, letters);
            self.write(layer, [patch, border].concat());
        } else {
            let figures = [letters, border].concat();
            self.keep_pours_away(layer, frame.turn.angle(), &figures, 0);
            self.write(layer, figures);
        }
        Ok(())
    }

    pub fn table(&mut self, item: Node) -> Result<()> {
        let Some(&layer) = self.layers_of(item)?.first() else { return Ok(()) };
        // A cell that is merged into another spans nothing.
        let cells = item.need("cells")?.all("table_cell").filter(|cell| cell.word_of("span") != Some("0"));
        let cells: Vec<(Node, Frame)> = cells.map(|cell| Ok((cell, self.frame(cell)?))).collect::<Result<_>>()?;
        let Some((_, first)) = cells.first() else { return Ok(()) };
        let whole = Frame { bounds: cells.iter().map(|(_, frame)| frame.bounds).collect(), turn: first.turn };
        let wanted = |list, name| item.find(list).filter(|list| list.flag(name));
        let mut lines = vec![(whole.outline(), wanted("border", "external"))];
        for (cell, frame) in &cells {
            let figures = self.boxed_letters(*cell, frame, layer)?;
            self.write(layer, figures);
            let Bounds { min, max } = frame.bounds;
            let corner = Point::new(max.x, min.y);
            let header =
                wanted("border", "header").filter(|_| (whole.bounds.max.y - max.y) < frame.bounds.height() / 2);
            if whole.bounds.max.x - max.x > 10 {
                lines.push((frame.line(max, corner), header.or(wanted("separators", "cols"))));
            }
            if min.y - whole.bounds.min.y > 10 {
                lines.push((frame.line(min, corner), header.or(wanted("separators", "rows"))));
            }
        }
        for (line, style) in lines {
            let figures = style.map_or(Ok(Vec::new()), |style| self.ruled(line, style))?;
            self.write(layer, figures);
        }
        Ok(())
    }

    fn frame(&self, item: Node) -> Result<Frame> {
        let corners = match item.find("pts") {
            Some(list) => shapes::points(list)?,
            None => Bounds::around([item.need("start")?.point()?, item.need("end")?.point()?]).corners().to_vec(),
        };
        if corners.is_empty() {
            return Err(item.error("a text box has no corners"));
        }
        let turn = Transform::turning(Angle::from_degrees(item.number_of("angle")?.unwrap_or(0.0)) + self.at.angle());
        let upright = self.at.then(&turn.inverse());
        Ok(Frame { bounds: Bounds::around(corners.into_iter().map(|corner| upright.apply(corner))), turn })
    }

    fn boxed_letters(&mut self, item: Node, frame: &Frame, layer: LayerId) -> Result<Vec<Figure>> {
        let style = Style::new(item)?;
        let usual = stroke_width(item)? / 2 + round(0.75 * style.height);
        let margin = |index| item.find("margins").map_or(Ok(usual), |margins| margins.length(index));
        // KiCad measures the margins of an upright box from the outside of its border.
        let is_upright = frame.turn.angle().quarter_turns().is_some();
        let Bounds { min, max } = frame.bounds.grown(if is_upright { stroke_width(item)? / 2 } else { 0 });
        let along = |share: f64, (from, near): (Nm, Nm), (to, far): (Nm, Nm)| match share {
            0.0 => from + near,
            1.0 => to - far,
            _ => (from + to) / 2,
        };
        let across = if style.mirrored { 1.0 - style.anchor.0 } else { style.anchor.0 };
        let x = along(across, (min.x, margin(0)?), (max.x, margin(2)?));
        let y = along(1.0 - style.anchor.1, (min.y, margin(3)?), (max.y, margin(1)?));
        let at = Transform::new(frame.turn.apply(Point::new(x, y)), frame.turn.angle(), style.mirrored);
        let column = Some(max.x - min.x - margin(0)? - margin(2)?);
        self.letters(&Text { item, written: &written(item, 0), style: &style, layer, at, column })
    }

    /// A line in the `(stroke ...)` that `holder` has; none without one.
    fn ruled(&self, line: Path, holder: Node) -> Result<Vec<Figure>> {
        let width = stroke_width(holder)?;
        if width > 0 { self.styled(line, width, holder) } else { Ok(Vec::new()) }
    }
}

fn stroke_width(holder: Node) -> Result<Nm> {
    Ok(holder.find("stroke").map_or(Ok(None), |stroke| stroke.length_of("width"))?.unwrap_or(0))
}
