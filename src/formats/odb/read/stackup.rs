//! The stack-up, from the order of the matrix and the attributes of its layers.

use super::board::Step;
use super::matrix::Kind;
use crate::board::{Function, LayerId, Stratum, StratumKind};
use crate::diagnostics::Result;
use crate::geometry::{MIL, MM, Mm, Nm, UM, round};

/// The thickness of an ounce of copper on a square foot.
const OUNCE: f64 = (35 * UM) as f64;
/// Some versions of Altium write the weight in another unit.
const THICKEST_COPPER: Nm = MM;
/// Tools give a tenth of a mil to a layer whose thickness nobody has set.
const PLACEHOLDER: Nm = MIL / 10;

impl Step<'_> {
    /// `layers` has the board's layer for each row.
    pub fn stackup(&mut self, layers: &[Option<LayerId>]) -> Result<()> {
        let (files, rows) = (self.job.files, &self.job.matrix.rows);
        let length = |length: f64| Some(round(length.min(1e9))).filter(|&length| length > PLACEHOLDER);
        let has_dielectrics = rows.iter().any(|row| row.kind == Kind::Dielectric);
        let mut strata = Vec::new();
        for (row, &layer) in rows.iter().zip(layers) {
            let kind = match row.kind {
                Kind::Plot(Function::Copper(_)) => StratumKind::Copper,
                Kind::Plot(Function::Mask(_)) => StratumKind::Mask,
                Kind::Plot(Function::Legend(_)) => StratumKind::Legend,
                Kind::Dielectric => StratumKind::Dielectric,
                Kind::Plot(_) if row.is_coverlay() => StratumKind::Other,
                _ => continue,
            };
            let (attributes, unit) = files.block(&format!("{}/attrlist", self.folder(row)))?;
            let insulation = Stratum {
                thickness: attributes.positive(".layer_dielectric").and_then(|own| length(own * unit)),
                dielectric_constant: attributes.positive(".dielectric_constant").filter(|&constant| constant > 1.0),
                loss_tangent: attributes.positive(".loss_tangent"),
                material: Some(row.material.clone()).filter(|name| !name.is_empty()),
                ..Stratum::new(&row.name, kind)
            };
            if kind != StratumKind::Copper {
                strata.push(Stratum { layer, ..insulation });
                continue;
            }
            let per_weight = if unit == MM as f64 { UM as f64 } else { OUNCE };
            let thickness = attributes.positive(".copper_weight").and_then(|weight| length(weight * per_weight));
            if let Some(stated) = thickness.filter(|&thickness| thickness > THICKEST_COPPER) {
                let message = format!(
                    "{} has {:.1} mm of copper by the job, which cannot be; choose it when you order",
                    row.name,
                    Mm(stated)
                );
                self.warnings.add("layer", message);
            }
            let thickness = thickness.filter(|&thickness| thickness <= THICKEST_COPPER);
            strata.push(Stratum { layer, thickness, ..Stratum::new(&row.name, kind) });
            // Older jobs have no rows for dielectrics: each copper layer tells of the one below it.
            if !has_dielectrics
                && insulation.thickness.is_some()
                && row.copper_number() < Some(self.job.matrix.copper_count())
            {
                strata.push(Stratum {
                    name: format!("below {}", row.name),
                    kind: StratumKind::Dielectric,
                    ..insulation
                });
            }
        }
        let stackup = &mut self.draft.board.stackup;
        for path in [format!("steps/{}/attrlist", self.name), "misc/attrlist".to_owned()] {
            let (attributes, unit) = files.block(&path)?;
            stackup.thickness =
                stackup.thickness.or(attributes.positive(".board_thickness").and_then(|own| length(own * unit)));
        }
        if strata.iter().any(|stratum| stratum.thickness.is_some() || stratum.kind == StratumKind::Dielectric) {
            stackup.strata = strata;
        }
        Ok(())
    }
}
