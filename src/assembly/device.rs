//! What a part is electrically, as far as its reference and names tell.

use super::quantity::{Tolerance, Unit, value_of};
use crate::board::{Component, Package};

/// How the type numbers of common parts begin.
const SCHOTTKY: &str = "BAT 1N58 SS1 SS2 SS3 SS5 MBR PMEG B58 RB5 RB7 SD103 STPS B1 B2 B3 NSR CDB CUS";
const SILICON: &str = "1N4148 1N914 1N400 LL4148 BAS16 BAS21 BAS316 BAV2 US1 ES1";
const BREAKING_DOWN: &str = "BZ MM3Z MM5Z MMSZ 1N47 1N52 SMAJ SMBJ SMCJ SMF P6KE PESD ESD";
const NPN: &str = "2N2222 2N3904 2N4401 2N5551 PN2222 MMBT2222 MMBT3904 MMBT4401 MMBT5551 MMBTA06 MMBTA42 MPSA42 BC237 BC337 \
    BC546 BC547 BC548 BC549 BC550 BC817 BC846 BC847 BC848 BC849 BC850 BD139 S8050 SS8050 S9013 S9014";
const PNP: &str = "2N2907 2N3906 2N4403 2N5401 MMBT2907 MMBT3906 MMBT4403 MMBT5401 MMBTA56 MMBTA92 MPSA92 BC307 BC327 BC556 \
    BC557 BC558 BC559 BC560 BC807 BC856 BC857 BC858 BC859 BC860 BD140 S8550 SS8550 S9012 S9015";
const N_CHANNEL: &str = "2N7000 2N7002 BSS138 BSS123 BS170 AO3400 SI2302 IRLML2502 IRLML6344 DMN";
const P_CHANNEL: &str = "BSS84 BS250 AO3401 SI2301 IRLML6401 IRLML6402 DMG2305 DMP";
/// With resistors inside, two junctions in a row, or a channel that is open without power.
const ODD_TRANSISTORS: [&str; 7] = ["DIGITAL", "BIAS", "BRT", "DARLINGTON", "JFET", "DEPLETION", "DUAL"];
/// Connectors with windings or switches in them.
const WIRED_CONNECTORS: [&str; 5] = ["JACK", "BARREL", "RJ45", "MAGNETIC", "SWITCH"];
const BUTTONS: [&str; 5] = ["PUSH", "TACT", "BUTTON", "BTN", "RESET"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DeviceKind {
    Resistor,
    ResistorArray,
    Capacitor {
        is_polar: bool,
    },
    Inductor,
    Ferrite,
    Fuse,
    Diode(Diode),
    /// `None` if nothing tells which.
    Transistor(Option<Transistor>),
    Chip,
    Crystal,
    /// Its pins have nothing between them.
    Connector,
    /// Open until it is pressed.
    Button,
    /// A switch, relay, transformer, potentiometer or anything else that may join its pins.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Diode {
    Silicon,
    Schottky,
    /// Also a surge suppressor.
    Zener,
    Led,
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transistor {
    Npn,
    Pnp,
    NChannel,
    PChannel,
}

#[derive(Clone, Copy, Debug)]
pub struct Device {
    pub kind: DeviceKind,
    /// In ohms, farads or henries.
    pub value: Option<f64>,
    /// As stated, and only with a value.
    pub tolerance: Option<Tolerance>,
}

impl Device {
    pub fn of(component: &Component, package: &Package) -> Self {
        let kind = kind(component, package);
        let value = kind.unit().and_then(|unit| value_of(&component.part, unit));
        Self { kind, value, tolerance: value.and_then(|_| Tolerance::of(&component.part)) }
    }
}

impl DeviceKind {
    pub fn unit(self) -> Option<Unit> {
        match self {
            Self::Resistor | Self::ResistorArray => Some(Unit::Ohm),
            Self::Capacitor { .. } => Some(Unit::Farad),
            Self::Inductor => Some(Unit::Henry),
            _ => None,
        }
    }
}

/// A part's texts, in capitals.
struct Names {
    numbers: [String; 2],
    package: String,
    all: String,
}

impl Names {
    fn say(&self, words: &[&str]) -> bool {
        words.iter().any(|word| self.all.contains(word))
    }

    fn is_type(&self, starts: &str) -> bool {
        starts.split(' ').any(|start| self.numbers.iter().any(|number| number.starts_with(start)))
    }
}

fn kind(component: &Component, package: &Package) -> DeviceKind {
    let part = &component.part;
    let names = Names {
        numbers: [part.value.to_uppercase(), part.mpn.to_uppercase()],
        package: package.name.to_uppercase(),
        all: [&*part.value, &part.description, &package.name].join(" ").to_uppercase(),
    };
    let capacitor = DeviceKind::Capacitor {
        is_polar: ["CP_", "ELEC", "TANT", "POL", "CAPAE", "CAPPR", "CAPMP"]
            .iter()
            .any(|word| names.package.contains(word)),
    };
    let class = component.class();
    let kind = match class.as_str() {
        "R" | "RS" => DeviceKind::Resistor,
        "RN" | "RA" | "RP" | "RR" | "RM" => DeviceKind::ResistorArray,
        "C" => capacitor,
        "CP" | "CE" => DeviceKind::Capacitor { is_polar: true },
        "L" => DeviceKind::Inductor,
        "FB" | "FER" => DeviceKind::Ferrite,
        "F" | "FU" | "FS" => DeviceKind::Fuse,
        "LED" | "LD" | "DS" | "DL" => DeviceKind::Diode(Diode::Led),
        "Z" | "ZD" | "DZ" | "TVS" => DeviceKind::Diode(Diode::Zener),
        "D" | "CR" => DeviceKind::Diode(diode(&names)),
        "Q" | "VT" | "FET" => DeviceKind::Transistor(transistor(&names)),
        "T" | "TR" if transistor(&names).is_some() => DeviceKind::Transistor(transistor(&names)),
        "U" | "IC" => DeviceKind::Chip,
        "Y" | "XTAL" | "OSC" | "QZ" => DeviceKind::Crystal,
        "X" if names.say(&["HZ", "CRYSTAL", "XTAL"]) => DeviceKind::Crystal,
        "J" | "P" | "CN" | "CON" | "CONN" | "USB" | "XS" | "XP" | "X" => DeviceKind::Connector,
        "S" | "SW" | "BTN" if names.say(&BUTTONS) => DeviceKind::Button,
        "RT" | "RV" | "TH" | "JP" | "SJ" => DeviceKind::Other,
        _ => by_package(&names).unwrap_or(DeviceKind::Other),
    };
    // A bead is rated in ohms.
    let is_ferrite =
        || names.say(&["FERRITE"]) || (value_of(part, Unit::Ohm).is_some() && part.value.parse::<f64>().is_err());
    match kind {
        DeviceKind::Resistor if names.say(&["NTC", "PTC", "THERMISTOR", "VARISTOR", "LDR", "POTENTIOM"]) => {
            DeviceKind::Other
        }
        DeviceKind::Resistor if names.package.contains("ARRAY") => DeviceKind::ResistorArray,
        DeviceKind::Inductor if names.say(&["BEAD", "@100", "BLM", "MPZ", "MMZ"]) => DeviceKind::Ferrite,
        DeviceKind::Inductor if value_of(part, Unit::Henry).is_none() && is_ferrite() => DeviceKind::Ferrite,
        DeviceKind::Connector if names.say(&WIRED_CONNECTORS) => DeviceKind::Other,
        kind => kind,
    }
}

/// For a reference such as `RSENSE1` or `PWR1`, by the way that KiCad's library names its footprints.
fn by_package(names: &Names) -> Option<DeviceKind> {
    let starts = |words: &[&str]| words.iter().any(|word| names.package.starts_with(word));
    let kinds = [
        (&["R_"][..], DeviceKind::Resistor),
        (&["C_"], DeviceKind::Capacitor { is_polar: false }),
        (&["CP_"], DeviceKind::Capacitor { is_polar: true }),
        (&["LED_"], DeviceKind::Diode(Diode::Led)),
        (&["FUSE_"], DeviceKind::Fuse),
        (&["CRYSTAL_"], DeviceKind::Crystal),
    ];
    // A header with a few pins may be closed by a jumper.
    let is_connector = starts(&["PINHEADER_", "PINSOCKET_", "IDC-", "DSUB", "USB_", "JST_"])
        && !names.say(&["1X02", "1X03", "JUMPER"]);
    kinds
        .into_iter()
        .find(|(words, _)| starts(words))
        .map(|(_, kind)| kind)
        .or(is_connector.then_some(DeviceKind::Connector))
}

fn diode(names: &Names) -> Diode {
    if names.all.split(|own: char| !own.is_alphabetic()).any(|word| word == "LED" || word == "CHIPLED") {
        Diode::Led
    } else if names.say(&["ZENER", "TVS", "ESD"]) || names.is_type(BREAKING_DOWN) {
        Diode::Zener
    } else if names.say(&["SCHOTTKY"]) || names.is_type(SCHOTTKY) {
        Diode::Schottky
    } else if names.is_type(SILICON) {
        Diode::Silicon
    } else {
        Diode::Unknown
    }
}

fn transistor(names: &Names) -> Option<Transistor> {
    let kinds = [
        (Transistor::Npn, NPN, &["NPN"][..]),
        (Transistor::Pnp, PNP, &["PNP"]),
        (Transistor::NChannel, N_CHANNEL, &["NMOS", "N-CH", "NFET"]),
        (Transistor::PChannel, P_CHANNEL, &["PMOS", "P-CH", "PFET"]),
    ];
    let mut named = kinds.into_iter().filter(|(_, types, words)| names.is_type(types) || names.say(words));
    let (first, second) = (named.next()?, named.next());
    (second.is_none() && !names.say(&ODD_TRANSISTORS)).then_some(first.0)
}
