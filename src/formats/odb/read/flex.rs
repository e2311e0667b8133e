//! Rigid-flex boards: layers that cover a part of the board, and the zones that differ in their stack-up.

use super::board::Step;
use super::contour;
use super::matrix::Kind;
use super::outline::surfaces;
use super::syntax;
use crate::board::{Board, Demand, Function, LayerId};
use crate::diagnostics::Result;
use crate::formats::common::extent;
use crate::geometry::Polarity;

impl Step<'_> {
    /// The board must have its profile. `layers` has its layer for each row.
    pub fn flex(&self, board: &mut Board, layers: &[Option<LayerId>]) -> Result<()> {
        let library = self.job.library;
        for (row, layer) in self.job.matrix.rows.iter().zip(layers) {
            if row.is_coverlay() && matches!(row.kind, Kind::Plot(Function::Mask(_))) {
                board.demands.insert(Demand::Coverlay);
            }
            if layer.is_none() && row.kind != Kind::Dielectric {
                continue;
            }
            let profile = library.reader(self.name, &row.name).read(&format!("{}/profile", self.folder(row)))?;
            let own = surfaces(&profile.unwrap_or_default().list, Polarity::Dark);
            match layer {
                Some(layer) => extent::of_layer(board, *layer, &own),
                None => extent::of_dielectric(board, &row.name, &own),
            }
        }
        library.files.read(&format!("steps/{}/zones", self.name), |text, unit| self.zones(board, text, unit)).map(drop)
    }

    fn zones(&self, board: &mut Board, text: &str, unit: f64) -> Result<()> {
        let (mut lines, mut name) = (syntax::lines(text), String::new());
        while let Some(line) = lines.next() {
            let (record, _) = syntax::split(line);
            match record.word(0).as_str() {
                "ZONE" => name = record.rest(1),
                "LYR" => {
                    let ids: Vec<&str> = (1..).map_while(|field| record.get(field)).collect();
                    let rows = self.job.matrix.rows.iter().filter(|row| row.copper_number().is_some());
                    let copper: Vec<&str> =
                        rows.filter(|row| ids.contains(&row.id.as_str())).map(|row| row.name.as_str()).collect();
                    board.note("Stack-up zones", format!("{name}: copper layers {}", copper.join(", ")));
                }
                "S" => {
                    for region in contour::read(&mut lines, (line.0, "SE"), unit)? {
                        extent::draw_labelled(board, "stackup-zones", &name, &region);
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }
}
