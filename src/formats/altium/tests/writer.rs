//! Writes small Altium boards. Lengths are millimetres from the board's origin.

use std::collections::BTreeMap;
use std::io::{Cursor, Write};

/// The origin lies this far from the corner of Altium's workspace, in both directions.
const ORIGIN: f64 = 25.4;
pub const TOP: u8 = 1;
pub const BOTTOM: u8 = 32;
pub const MULTI: u8 = 74;

fn units(mm: f64) -> f64 {
    (mm / 25.4 * 1e7).round()
}

/// A coordinate, as a property has it.
pub fn place(mm: f64) -> String {
    format!("{}mil", units(mm + ORIGIN) / 1e4)
}

/// The keys of an outline with straight sides.
pub fn corners(points: &[(f64, f64)]) -> String {
    let closed = points.iter().chain(points.first()).enumerate();
    closed.map(|(n, &(x, y))| format!("|KIND{n}=0|VX{n}={}|VY{n}={}", place(x), place(y))).collect()
}

pub fn rectangle(left: f64, bottom: f64, right: f64, top: f64) -> [(f64, f64); 4] {
    [(left, bottom), (right, bottom), (right, top), (left, top)]
}

pub fn block(bytes: &[u8]) -> Vec<u8> {
    [&(bytes.len() as u32).to_le_bytes(), bytes].concat()
}

pub fn wide(text: &str) -> Vec<u8> {
    text.encode_utf16().chain([0]).flat_map(u16::to_le_bytes).collect()
}

/// The fields of a binary record.
#[derive(Clone)]
pub struct Record(pub Vec<u8>);

impl Record {
    /// Of no net, polygon or component.
    pub fn on(layer: u8, length: usize) -> Self {
        Self(vec![0; length]).bytes(0, &[layer]).bytes(3, &[0xFF; 10])
    }

    pub fn bytes(mut self, at: usize, bytes: &[u8]) -> Self {
        self.0[at..at + bytes.len()].copy_from_slice(bytes);
        self
    }

    pub fn lengths(self, at: usize, lengths: &[f64]) -> Self {
        self.bytes(at, &lengths.iter().flat_map(|&mm| (units(mm) as i32).to_le_bytes()).collect::<Vec<u8>>())
    }

    pub fn point(self, at: usize, (x, y): (f64, f64)) -> Self {
        self.lengths(at, &[x + ORIGIN, y + ORIGIN])
    }

    pub fn angle(self, at: usize, degrees: f64) -> Self {
        self.bytes(at, &degrees.to_le_bytes())
    }

    pub fn flags(self, flags: u16) -> Self {
        self.bytes(1, &flags.to_le_bytes())
    }

    pub fn net(self, index: u8) -> Self {
        self.bytes(3, &[index, 0])
    }

    pub fn polygon(self, index: u8) -> Self {
        self.bytes(5, &[index, 0])
    }

    pub fn component(self, index: u8) -> Self {
        self.bytes(7, &[index, 0])
    }
}

/// `shape` is 1 for round, 2 for a rectangle and 3 for an octagon. The rules have given it a mask 0.1 mm larger all round.
pub fn pad(layer: u8, at: (f64, f64), (width, height): (f64, f64), shape: u8) -> Record {
    let sized = Record::on(layer, 194).point(13, at).lengths(21, &[width, height].repeat(3)).bytes(49, &[shape; 3]);
    sized.bytes(60, &[1]).lengths(90, &[0.1]).lengths(121, &[0.1]).bytes(101, &[1, 1])
}

/// A round, plated pad of 1.6 mm with a hole of 1 mm.
pub fn lead(at: (f64, f64)) -> Record {
    pad(MULTI, at, (1.6, 1.6), 1).lengths(45, &[1.0])
}

/// Of 0.6 mm, with a hole of 0.3 mm and a mask like a pad's.
pub fn via(at: (f64, f64), layers: [u8; 2]) -> Record {
    let sized = Record::on(MULTI, 321).point(13, at).lengths(21, &[0.6, 0.3]).bytes(29, &layers);
    sized.lengths(54, &[0.1]).lengths(242, &[0.1]).bytes(66, &[1])
}

pub fn track(layer: u8, from: (f64, f64), to: (f64, f64), width: f64) -> Record {
    Record::on(layer, 49).point(13, from).point(21, to).lengths(29, &[width])
}

/// In the default stroke font, 6 mm high with a pen of 1 mm.
pub fn text(layer: u8, at: (f64, f64)) -> Record {
    Record::on(layer, 252).point(13, at).lengths(21, &[6.0]).bytes(25, &[1]).lengths(36, &[1.0]).bytes(115, &[0xFF; 4])
}

/// Each table with the count of its records.
#[derive(Clone, Default)]
pub struct PcbDoc(pub BTreeMap<String, (u32, Vec<u8>)>);

impl PcbDoc {
    /// 40 by 30 mm, with the nets GND and VCC. `more` are properties of the board, which come before the usual ones.
    pub fn new(stack: &[u8], more: &str) -> Self {
        let next = stack.iter().zip(stack[1..].iter().chain(&[0]));
        let stack: String = next.map(|(layer, next)| format!("|LAYER{layer}NEXT={next}")).collect();
        let shape = if more.contains("VX0") { String::new() } else { corners(&rectangle(0.0, 0.0, 40.0, 30.0)) };
        let board = format!("{more}|ORIGINX={0}|ORIGINY={0}|DISPLAYUNIT=0{stack}{shape}", place(0.0));
        Self::default().with("Board6", &board).with("Nets6", "|NAME=GND").with("Nets6", "|NAME=VCC")
    }

    pub fn raw(mut self, table: &str, bytes: &[u8]) -> Self {
        let (count, data) = self.0.entry(table.to_owned()).or_default();
        *count += 1;
        data.extend(bytes);
        self
    }

    pub fn with(self, table: &str, properties: &str) -> Self {
        let kind: &[u8] = if table == "Rules6" { &[0, 0] } else { &[] };
        self.raw(table, &[kind, &block(format!("{properties}\0").as_bytes())].concat())
    }

    pub fn rule(self, kind: &str, priority: u8, scope: &str, values: &str) -> Self {
        let keys = format!("|RULEKIND={kind}|NAME={kind}_{priority}|PRIORITY={priority}|SCOPE1EXPRESSION={scope}");
        self.with("Rules6", &format!("{keys}{values}|SCOPE2EXPRESSION=All|ENABLED=TRUE"))
    }

    pub fn record(self, table: &str, kind: u8, record: Record) -> Self {
        self.raw(table, &[vec![kind], block(&record.0)].concat())
    }

    pub fn pad(self, name: &str, record: Record) -> Self {
        self.layered_pad(name, record, Record(Vec::new()))
    }

    pub fn layered_pad(self, name: &str, record: Record, by_layer: Record) -> Self {
        let name = block(&[&[name.len() as u8], name.as_bytes()].concat());
        self.raw("Pads6", &[vec![2], name, block(&[0]).repeat(3), block(&record.0), block(&by_layer.0)].concat())
    }

    pub fn via(self, record: Record) -> Self {
        self.record("Vias6", 3, record)
    }

    pub fn track(self, record: Record) -> Self {
        self.record("Tracks6", 4, record)
    }

    /// Lines from corner to corner, and back to the first.
    pub fn lines(self, layer: u8, corners: &[(f64, f64)]) -> Self {
        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
        sides.fold(self, |board, (&from, &to)| board.track(track(layer, from, to, 0.2)))
    }

    pub fn text(self, record: Record, text: &str) -> Self {
        let text = block(&[&[text.len() as u8], text.as_bytes()].concat());
        self.raw("Texts6", &[vec![5], block(&record.0), text].concat())
    }

    /// `start` is a record of 18 bytes. The contours after the first are holes.
    pub fn outlined(self, table: &str, start: Record, properties: &str, contours: &[&[(f64, f64)]]) -> Self {
        let mut record = start.bytes(14, &[contours.len() as u8 - 1]);
        record.0.extend(block(format!("NAME= {properties}\0").as_bytes()));
        for contour in contours {
            record.0.extend((contour.len() as u32).to_le_bytes());
            record.0.extend(contour.iter().flat_map(|&(x, y)| [x, y]).flat_map(|mm| units(mm + ORIGIN).to_le_bytes()));
        }
        self.record(table, if table == "ComponentBodies6" { 12 } else { 11 }, record)
    }

    /// With its designator and its comment, which are both hidden unless `more` says otherwise.
    pub fn component(self, reference: &str, comment: &str, (x, y): (f64, f64), more: &str) -> Self {
        let index = self.0.get("Components6").map_or(0, |(count, _)| *count) as u8;
        let names = format!("|UNIQUEID=ID{index}|SOURCEUNIQUEID=\\SYMBOL{index}|SOURCEDESIGNATOR=X|PATTERN=Chip");
        let properties = format!("{more}|LAYER=TOP|X={}|Y={}|NAMEON=FALSE|COMMENTON=FALSE{names}", place(x), place(y));
        let label = |flag: usize| text(33, (x, y)).component(index).bytes(flag, &[1]);
        self.with("Components6", &properties).text(label(41), reference).text(label(40), comment)
    }

    pub fn bytes(&self) -> Vec<u8> {
        let mut file = cfb::CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new())).unwrap();
        for (table, (count, data)) in &self.0 {
            file.create_storage(table).unwrap();
            file.create_stream(format!("{table}/Header")).unwrap().write_all(&count.to_le_bytes()).unwrap();
            file.create_stream(format!("{table}/Data")).unwrap().write_all(data).unwrap();
        }
        file.into_inner().into_inner()
    }
}
