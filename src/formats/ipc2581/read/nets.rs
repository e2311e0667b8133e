//! Logical and physical nets.

use super::library::features;
use super::step::Builder;
use crate::board::{FiducialScope, Net, NetId, NetPoint, NetTie, PadRole};
use crate::diagnostics::{Result, some_of};
use crate::formats::common::xml::Element;
use crate::geometry::{Bounds, Figure, Index, Shape, Transform, UM};

impl Builder<'_> {
    pub(super) fn net(&mut self, name: Option<&str>) -> Option<NetId> {
        // Altium's word for none.
        let name = name.filter(|name| *name != "No Net")?;
        Some(self.nets.get(name).copied().unwrap_or_else(|| {
            let id = self.board.nets.add(Net { name: name.to_owned() });
            self.nets.insert(name.to_owned(), id);
            id
        }))
    }

    pub(super) fn logical_net(&mut self, element: Element<'_>) -> Result<()> {
        let Some(net) = self.net(element.get("name")) else { return Ok(()) };
        self.shared.specs.cited_by(element, || format!("net {}", self.board.nets[net].name));
        for pin in element.all("PinRef") {
            if let Some(component) = self.component_named(pin.get("componentRef")) {
                self.pin_nets.insert((component, pin.require("pin")?.to_owned()), net);
            }
        }
        Ok(())
    }

    pub(super) fn physical_net(&mut self, element: Element<'_>) -> Result<()> {
        let Some(net) = self.net(element.get("name")) else { return Ok(()) };
        for point in element.all("PhyNetPoint") {
            let (unit, layers) = (self.shared.unit, &self.shared.layers);
            let at = unit.xy(point)?;
            let land = features(point).next().map(|feature| self.shared.library.land(feature, unit)).transpose()?;
            let (shape, turn) = land.unwrap_or_else(|| (Shape::circle(0).into(), Transform::IDENTITY));
            let exposures = [
                ("EXPOSED", [false, false]),
                ("COVERED_PRIMARY", [true, false]),
                ("COVERED_SECONDARY", [false, true]),
                ("COVERED", [true, true]),
            ];
            let layer = point.get("layerRef").unwrap_or_default();
            let by_name = || {
                [("TOP", 1), ("BOTTOM", 2)]
                    .into_iter()
                    .find(|face| layer.eq_ignore_ascii_case(face.0))
                    .map(|face| face.1)
            };
            self.board.net_points.push(NetPoint {
                net,
                figure: Figure::Flash { shape, at: turn.then(&unit.placing_at(point, at)?.transform) },
                at,
                layer: layers.find(layer).and_then(|id| layers.copper_near(id)).or_else(by_name),
                via: point.flag("via")?,
                test_point: point.flag("test")?,
                fiducial: point.flag("fiducial")?,
                covered: point.choice("exposure", &exposures)?,
            });
        }
        Ok(())
    }

    pub(super) fn net_short(&mut self, element: Element<'_>) -> Result<()> {
        let nets: Vec<NetId> = element.all("NetRef").filter_map(|net| self.net(net.get("name"))).collect();
        let at = self.shared.unit.placing(element)?.location;
        let names = some_of(nets.iter().map(|&net| &self.board.nets[net].name));
        self.board.note("Nets joined on purpose", format!("{names} at {at}"));
        self.board.net_ties.push(NetTie { nets, at });
        Ok(())
    }

    /// The logical netlist rules; the artwork, the holes and the physical netlist fill its gaps.
    pub(super) fn complete_nets(&mut self) {
        let points = &self.board.net_points;
        let index = Index::of(points.iter().map(|point| Bounds::at(point.at)));
        let mut conflicts = Vec::new();
        for id in self.board.pads.ids() {
            let copper: Vec<u16> = self.copper_of(id).collect();
            let pad = &self.board.pads[id];
            let logical = pad.component.and_then(|component| self.pin_nets.get(&(component, pad.pin.clone()))).copied();
            if let (Some(component), Some(logical), Some(drawn)) = (pad.component, logical, pad.net)
                && logical != drawn
            {
                conflicts.push(format!("{}.{}", self.board.components[component].reference, pad.pin));
            }
            let here = index.sorted_in(Bounds::at(pad.at.offset).grown(2 * UM)).into_iter().map(|point| &points[point]);
            let here: Vec<&NetPoint> =
                here.filter(|point| point.layer.is_some_and(|layer| copper.contains(&layer))).collect();
            let hole = pad.hole.filter(|&hole| self.board.holes[hole].kind.is_plated());
            let net = logical
                .or(pad.net)
                .or(hole.and_then(|hole| self.board.holes[hole].net))
                .or(here.first().map(|point| point.net));
            self.board.pads[id].net = net;
            self.board.pads[id].test_point |= here.iter().any(|point| point.test_point && Some(point.net) == net);
            if here.iter().any(|point| point.fiducial) && self.board.pads[id].role == PadRole::Surface {
                self.board.pads[id].role = PadRole::Fiducial(FiducialScope::Global);
            }
            if let Some(hole) = hole {
                self.board.holes[hole].net = net;
            }
        }
        if !conflicts.is_empty() {
            let message = format!(
                "the netlist and the artwork disagree on the net of {}; the netlist counts",
                some_of(conflicts)
            );
            self.warnings.add("netlist", message);
        }
    }
}
