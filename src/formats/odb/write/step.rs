//! One step: its header with the repeats, its profile and its layers.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::eda::{self, Links, Whose};
use super::features::{self, Features, Symbols};
use super::matrix::{Content, board_attributes};
use super::parts::Parts;
use super::spelling::Keys;
use super::{Writer, holes, netlist};
use crate::board::{Board, Function, PadId, Repeat, Side, TestIntent};
use crate::flat::Purpose;
use crate::formats::common::extras::{Annotated, strata};
use crate::formats::common::grid::grid;
use crate::formats::odb::record::StepRecord;
use crate::formats::odb::{NO_NET, orientation};
use crate::geometry::{Figure, Mm, Point};
use crate::panel::Finished;

/// The lands that the design or its fixture means to be probed.
pub type TestPoints = BTreeSet<(PadId, Side)>;

impl Writer<'_> {
    /// `number` is its place among the steps.
    pub(super) fn step(&mut self, number: usize, finished: &Finished, test: &TestIntent) {
        let (board, name) = (&finished.board, self.steps[number].1.clone());
        let mut files = vec![
            ("stephdr".to_owned(), self.header(board, number == 0)),
            ("attrlist".to_owned(), board_attributes(board)),
        ];
        let mut profile = Features::default();
        profile.surface(&board.profile, "");
        files.push(("profile".to_owned(), profile.text()));

        let designed =
            board.pads.iter().filter(|(_, pad)| pad.test_point).flat_map(|(id, _)| Side::BOTH.map(|side| (id, side)));
        let marked: TestPoints =
            designed.chain(test.probes.iter().filter_map(|probe| Some((probe.pad?, probe.side)))).collect();
        let mut links = Links::default();
        for (place, row) in self.matrix.rows.iter().enumerate() {
            let path = |file: &str| format!("layers/{}/{file}", row.name);
            let features = match &row.holds {
                Content::Plot(function) => plot(finished, (place, function), &marked, &mut self.symbols, &mut links),
                Content::Holes(drilling) => {
                    let [features, tools] =
                        holes::layer(board, (place, *drilling), self.matrix.copper_count, &mut links);
                    files.push((path("tools"), tools));
                    features
                }
                Content::Parts(_) | Content::Dielectric => Features::default().text(),
            };
            files.extend([(path("features"), features), (path("attrlist"), row.attributes())]);
        }

        let (mut net_names, mut references, mut parts) = (Keys::default(), Keys::default(), Parts::of(board));
        net_names.unique(NO_NET, "");
        let nets: Vec<String> = board.nets.values().map(|net| net_names.unique(&net.name, "unnamed")).collect();
        let named: Vec<String> =
            board.components.values().map(|part| references.unique(&part.reference, "unnamed")).collect();
        files.push(("eda/data".to_owned(), eda::text(board, &self.matrix, &nets, links, &mut parts)));
        files.push(("netlists/cadnet/netlist".to_owned(), netlist::text(finished, &nets, test, &marked)));
        for row in &self.matrix.rows {
            if let Content::Parts(side) = row.holds {
                files.push((
                    format!("layers/{}/components", row.name),
                    parts.components(side, board, &named, &mut self.texts),
                ));
            }
        }
        self.files.extend(files.into_iter().map(|(path, text)| (format!("steps/{name}/{path}"), text)));
        let record = StepRecord {
            name: board.name.clone(),
            extras: [board.extras(), strata(board)].concat(),
            nets: net_names.originals,
            references: references.originals,
            packages: parts.records,
        };
        self.record.steps.insert(name, record);
    }

    /// Coordinates stay the design's. The origin that was chosen for a package is given as the step's.
    fn header(&self, board: &Board, is_outermost: bool) -> String {
        let shift = self.export.panel.instances().next().filter(|_| is_outermost).map(|outermost| -outermost.at.offset);
        let origin = shift.filter(|&shift| shift != Point::ORIGIN).unwrap_or(board.datum);
        let mut text =
            format!("UNITS=MM\nX_DATUM=0\nY_DATUM=0\nX_ORIGIN={}\nY_ORIGIN={}\n", Mm(origin.x), Mm(origin.y));
        let likeness = |repeat: &Repeat| (repeat.board, repeat.at.angle(), repeat.at.is_mirrored());
        for run in board.repeats.chunk_by(|one, other| likeness(one) == likeness(other)) {
            // Readers differ on whether the pitch of a turned step turns too.
            let is_upright = run[0].at.angle() == Default::default() && !run[0].at.is_mirrored();
            match grid(&run.iter().map(|repeat| repeat.at.offset).collect::<Vec<_>>()).filter(|_| is_upright) {
                Some((counts, pitch)) => self.repeat(&mut text, &run[0], counts, pitch),
                None => run.iter().for_each(|repeat| self.repeat(&mut text, repeat, [1, 1], Point::ORIGIN)),
            }
        }
        text + "TOP_ACTIVE=0\nBOTTOM_ACTIVE=0\nRIGHT_ACTIVE=0\nLEFT_ACTIVE=0\n"
    }

    fn repeat(&self, text: &mut String, Repeat { board, at }: &Repeat, [columns, rows]: [usize; 2], pitch: Point) {
        let name =
            self.steps.iter().find(|(id, _)| id == board).map(|(_, name)| name.to_uppercase()).unwrap_or_default();
        let [x, y, dx, dy] = [at.offset.x, at.offset.y, pitch.x, pitch.y].map(Mm);
        let (angle, flip) = (orientation::clockwise(at), if at.is_mirrored() { "YES" } else { "NO" });
        let _ = writeln!(text, "STEP-REPEAT {{\n    NAME={name}\n    X={x}\n    Y={y}\n    DX={dx}\n    DY={dy}");
        let _ =
            writeln!(text, "    NX={columns}\n    NY={rows}\n    ANGLE={angle}\n    FLIP={flip}\n    MIRROR=NO\n}}");
    }
}

/// `row` is the layer's place in the matrix.
fn plot(
    Finished { board, flat }: &Finished,
    (row, function): (usize, &Function),
    marked: &TestPoints,
    symbols: &mut Symbols,
    links: &mut Links,
) -> String {
    let (mut file, kind) = (Features::default(), if function.is_copper() { 'C' } else { 'L' });
    let face = Side::BOTH.into_iter().find(|&side| board.surface(side) == *function);
    for feature in flat.features(function) {
        let attributes = match feature.purpose {
            Purpose::Land(pad) => {
                features::of_land(&board.pads[pad], face.is_some_and(|side| marked.contains(&(pad, side))))
            }
            Purpose::Thieving => features::THIEVING.to_owned(),
            Purpose::Conductor | Purpose::Graphic => String::new(),
        };
        let numbers = file.add(&feature.figure, &attributes, symbols);
        let whose = match (feature.purpose, feature.net.filter(|_| function.is_copper()), &feature.figure) {
            (Purpose::Land(pad), ..) => Whose::Pad(pad),
            (_, Some(net), Figure::Fill(_)) => Whose::Plane(net, row, numbers.start),
            (_, Some(net), _) => Whose::Tracks(net),
            (_, None, _) => continue,
        };
        links.add(whose, kind, row, numbers);
    }
    file.text()
}
