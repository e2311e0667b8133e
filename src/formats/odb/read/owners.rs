//! Whose each feature is: the nets and parts of `eda/data`, put on the board.

use super::board::Step;
use super::bom::Bom;
use super::components::{self, Placed};
use super::eda::{Eda, SubnetKind};
use super::features::Features;
use super::matrix::Kind;
use super::syntax::CUT_SHORT;
use crate::board::{Component, ComponentId, Net, NetId, PackageId, Side};
use crate::diagnostics::{Error, Result, counted, some_of};
use crate::formats::common::draft::transformed;
use crate::formats::odb::{NO_NET, SIGNATURE};
use crate::geometry::{Angle, Point, Transform};

/// A pin, a via, a track or a plane.
pub struct Owner {
    pub net: Option<NetId>,
    pub is_via: bool,
    pub is_plane: bool,
    /// By its place in [`Owners::pins`].
    pub pin: Option<usize>,
}

pub struct Pin {
    pub component: ComponentId,
    pub name: String,
    pub at: Point,
    pub net: Option<NetId>,
    pub is_press_fit: bool,
}

#[derive(Default)]
pub struct Owners {
    pub all: Vec<Owner>,
    pub pins: Vec<Pin>,
    /// For each row of the matrix and each of its features, a place in `all`.
    of_features: Vec<Vec<Option<u32>>>,
}

impl Owners {
    pub fn of(&self, row: usize, feature: usize) -> Option<usize> {
        self.of_features.get(row)?.get(feature)?.map(|owner| owner as usize)
    }
}

impl Step<'_> {
    /// `layers` has the features of each row that was read.
    pub fn owners(&mut self, eda: Eda, layers: &[Option<Features>]) -> Result<Owners> {
        let (files, rows) = (self.job.files, &self.job.matrix.rows);
        let path = files.path(&format!("steps/{}/eda/data", self.name));
        let damage = |cause: String, line: usize| Error::new(cause).in_file(&path).at_line(line).help(CUT_SHORT);
        let mut ids = foldhash::HashMap::default();
        let mut net = |name: &String| {
            *ids.entry(name.clone()).or_insert_with(|| self.draft.board.nets.add(Net { name: name.clone() }))
        };
        let nets: Vec<Option<NetId>> =
            eda.nets.iter().map(|name| (name != NO_NET && !name.is_empty()).then(|| net(name))).collect();
        let mut owners = Owners::default();
        let first_pins = self.parts(&eda, &nets, &mut owners.pins)?;
        for subnet in &eda.subnets {
            let pin = match subnet.kind {
                SubnetKind::Pin(side, component, toeprint) => {
                    let pins = first_pins[side as usize].get(component).filter(|pins| toeprint < pins.len());
                    let cause = || format!("the {side} has no component {component} with a toeprint {toeprint}");
                    Some(pins.ok_or_else(|| damage(cause(), subnet.line))?.start + toeprint)
                }
                _ => None,
            };
            owners.all.push(Owner {
                net: nets[subnet.net],
                is_via: subnet.kind == SubnetKind::Via,
                is_plane: subnet.kind == SubnetKind::Plane,
                pin,
            });
        }
        owners.of_features = layers.iter().map(|layer| vec![None; layer.as_ref().map_or(0, |own| own.count)]).collect();
        let listed: Vec<Option<usize>> =
            eda.layers.iter().map(|name| rows.iter().position(|row| row.name == *name)).collect();
        for link in &eda.links {
            let name = &eda.layers[link.layer];
            let row = listed[link.layer].ok_or_else(|| damage(format!("the matrix has no layer {name}"), link.line))?;
            match owners.of_features[row].get_mut(link.feature) {
                Some(owner) => *owner = Some(link.subnet as u32),
                None if layers[row].is_none() => {}
                None => return Err(damage(format!("the layer {name} has no feature {}", link.feature), link.line)),
            }
        }
        Ok(owners)
    }

    /// Returns for each side and each of its components where their pins are in `pins`.
    fn parts(
        &mut self,
        eda: &Eda,
        nets: &[Option<NetId>],
        pins: &mut Vec<Pin>,
    ) -> Result<[Vec<std::ops::Range<usize>>; 2]> {
        let (is_kicad, is_allegro) = (self.is_from("kicad"), self.is_from("allegro"));
        for (package, _) in &eda.packages {
            let mut package = package.clone();
            package.has_kicad_angle = is_kicad;
            // Allegro's own report gives the middle of this outline.
            package.pickup = (is_allegro && !package.body.is_empty()).then(|| package.bounds().center());
            // KiCad's outline takes in the footprint's marks and lettering.
            if is_kicad && !package.pins.is_empty() {
                package.pickup = Some(package.land_bounds().center());
            }
            self.draft.board.packages.add(package);
        }
        let (mut ranges, mut unflipped, mut varied) =
            ([Vec::new(), Vec::new()], vec![None; eda.packages.len()], Vec::new());
        for row in &self.job.matrix.rows {
            let Kind::Parts(side) = row.kind else { continue };
            let path = format!("{}/components", self.folder(row));
            let read = self.job.files.read(&path, |text, unit| components::parse(text, unit, side, eda))?;
            for Placed { mut component, toeprints, is_press_fit, has_variants } in read.unwrap_or_default() {
                self.name_part(&mut component);
                varied.extend(has_variants.then(|| component.reference.clone()));
                self.unflip(&mut component, &mut unflipped);
                let (component, first) = (self.draft.add_component(component), pins.len());
                for toeprint in toeprints {
                    let net = toeprint.net.and_then(|net| nets[net]);
                    pins.push(Pin { component, name: toeprint.name, at: toeprint.at, net, is_press_fit });
                }
                ranges[side as usize].push(first..pins.len());
            }
        }
        if !varied.is_empty() {
            let message = format!("the job's variants are not read, so these count as fitted: {}", some_of(&varied));
            self.warnings.add("not-carried", message);
        }
        self.bill()?;
        let parts = self.draft.board.components.values().map(|component| &component.part);
        let unknown =
            parts.filter(|part| part.value.is_empty() && part.number.is_empty() && part.mpn.is_empty()).count();
        if 2 * unknown > self.draft.board.components.len() {
            let message = format!(
                "the job gives neither value nor part number for {}; add a BOM with --bom",
                counted(unknown, "part")
            );
            self.warnings.add("bom", message);
        }
        Ok(ranges)
    }

    /// Tools differ in what they give as the name of a part.
    fn name_part(&self, Component { part, package, .. }: &mut Component) {
        if self.is_from(SIGNATURE) {
            return;
        }
        if self.is_from("altium") {
            // The comment, which is mostly the value.
            if part.value.is_empty() {
                part.value = part.number.replace('_', " ");
            }
        } else if self.is_from("kicad") || part.number == self.draft.board.packages[*package].name {
            // The footprint's name once more, by which unlike parts would share a line of the BOM.
            part.number.clear();
        }
    }

    /// KiCad stores the package of a part on the bottom as it lies there, with its Y negated.
    fn unflip(&mut self, component: &mut Component, unflipped: &mut [Option<PackageId>]) {
        if component.side == Side::Bottom && !component.at.is_mirrored() {
            let (packages, flip) = (&mut self.draft.board.packages, Transform::new(Point::ORIGIN, Angle::HALF, true));
            let stored = component.package;
            component.package =
                *unflipped[stored.index()].get_or_insert_with(|| packages.add(transformed(&packages[stored], &flip)));
            component.at = flip.then(&component.at);
        }
    }

    fn bill(&mut self) -> Result<()> {
        let (files, folder) = (self.job.files, format!("steps/{}/boms", self.name));
        match files.folders_with(&folder, "bom")[..] {
            [] => {}
            [name] => {
                let bom = files.read(&format!("{folder}/{name}/bom"), |text, _| Ok(Bom::parse(text)))?;
                bom.unwrap_or_default().apply(&mut self.draft.board, &self.job.library.budget)?;
            }
            ref names => {
                let message =
                    format!("the job has several BOMs ({}); parts are as its components state them", some_of(names));
                self.warnings.add("bom", message);
            }
        }
        Ok(())
    }
}
