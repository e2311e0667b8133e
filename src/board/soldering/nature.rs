//! What a footprint is for, as far as its names and pads tell. Designers break the rules on purpose with most of these.

use super::land::Land;
use crate::board::builder::ties::is_tie;
use crate::board::{Component, Mount, Package, PadProperty};

// A word of up to four letters must stand alone in a name. A longer one may be part of it, and `-`, `_` and blanks
// do not count.
const ETCHINGS: &str = "solderjumper solderbridge nettie mountinghole fiduc mousebite placeholder";
const CONTACTS: &str = "tagconnect tc2030 tc2050 testpad goldfinger edgefinger";
// Parts that are bought have the next two kinds of name too.
const LIKELY_ETCHINGS: &str = "touch capsense capacitive slider wheel electrode antenna coil spiral logo sparkgap";
const LIKELY_CONTACTS: &str = "testpoint tp probe pogo prog programming debug jtag swd isp icsp edge edgeconn cardedge \
    finger pcb pad pads solderpad wirepad keypad castellat";
const PART_CLASSES: &str = "R C L D Q U IC Y X F FB J P CN SW T LED";
const HARDWARE: &str = "screw bolt nut washer standoff spacer heatsink bumper enclosure";
const ANTENNAS: &str = "antenna ant";
const ANTENNA_CLASSES: &str = "AE ANT";
const MODULES: &str = "module wroom wrover arduino raspberry pico teensy feather xiao nodemcu breakout castellat";
const COVERS: &str = "shield socket holder clip display oled lcd";
const CONNECTORS: &str = "conn connector header socket receptacle jack plug terminal usb hdmi sma bnc fpc ffc \
    con sfp";
const CONNECTOR_CLASSES: &str = "P CN CON CONN USB XS XP";
/// Worked, seen or heard from outside the board.
const CONTROLS: &str = "switch button encoder potentiometer antenna led";
const CONTROL_CLASSES: &str = "S SW BTN RV AE ANT LED";
/// These only look like one of the above.
const LOOKALIKES: [&str; 5] = ["screwterminal", "shielded", "mountingholes", "analog", "heatsinkpad"];
/// In a package's name: a chip or an IC, whatever its value says.
const STANDARD_PACKAGES: &str =
    "qfn qfp dfn bga lga csp soic sop sot- sot2 sot3 sod- dip- wson vson uson metric 0201 0402 0603 0805 1206";
/// Other libraries are often named after the project.
const TELLING_LIBRARIES: [&str; 6] = ["Connector", "Module", "RF_", "Heatsink", "Button_Switch", "Display"];

/// What a footprint has on copper besides its pads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum OwnCopper {
    None,
    Drawn,
    /// The design declares a net tie there, or it has the name of one and its two pads meet.
    Tie,
}

#[derive(Clone, Copy)]
pub struct Nature {
    /// Only copper and holes: a tie, a jumper, a touch key, an antenna, test pads, edge fingers.
    pub is_pattern: bool,
    /// A pattern that is there to be touched by a probe or a socket.
    pub is_contact: bool,
    /// Otherwise it may be a pattern with a name that tells nothing.
    pub is_surely_a_part: bool,
    /// It is named as an antenna, and has several pads but no radiator of its own copper.
    pub may_be_chip_antenna: bool,
    pub is_hardware: bool,
    pub is_module: bool,
    /// Other parts stand under it or in it.
    pub is_cover: bool,
    pub is_connector: bool,
    pub is_control: bool,
    /// A chip or an IC.
    pub is_standard: bool,
}

/// Whether the assembly checks judge it.
pub fn is_placed(component: &Component) -> bool {
    component.fitted && component.in_placement
}

/// A screw, a heat sink or the like, by its names alone.
pub fn is_hardware(component: &Component, package: &Package) -> bool {
    Nature::of(component, package, &[], OwnCopper::None).is_hardware
}

impl Nature {
    pub(super) fn of(component: &Component, package: &Package, lands: &[Land<'_>], copper: OwnCopper) -> Self {
        let is_telling = TELLING_LIBRARIES.iter().any(|start| package.library.starts_with(start));
        let library = if is_telling { package.library.as_str() } else { "" };
        let names = Names::new(&[&package.name, &component.part.value, library]);
        let (class, package_name) = (component.class(), package.name.to_lowercase());
        let is_of = |classes: &str| classes.split(' ').any(|own| own == class);
        let is_standard = STANDARD_PACKAGES.split(' ').any(|word| package_name.contains(word));

        let is_dry = !lands.iter().any(|land| land.is_pasted);
        let has_leads = lands.iter().any(Land::is_lead);
        let is_bought = is_standard || has_leads || !component.part.mpn.is_empty();
        let may_be_bare = is_dry && !is_bought;
        let is_marked = |land: &Land<'_>| land.is_test_point || land.property == Some(PadProperty::Connector);
        let is_etched = component.is_fiducial
            || names.have(ETCHINGS)
            || (is_dry && copper == OwnCopper::Tie)
            || (may_be_bare
                && (copper == OwnCopper::Drawn || is_tie(component, package) || names.have(LIKELY_ETCHINGS)));
        let is_contact = names.have(CONTACTS)
            || (is_dry && (lands.iter().all(is_marked) || (class == "TP" && !is_standard)))
            || (may_be_bare && names.have(LIKELY_CONTACTS));
        let is_unlisted = (is_dry && component.mount == Mount::Other) || (may_be_bare && !component.in_bom);

        let is_castellated = lands.iter().any(|land| land.property == Some(PadProperty::Castellated));
        let is_module = is_castellated || (!is_standard && (class == "MOD" || names.have(MODULES)));
        let mut nets = lands.iter().filter_map(|land| land.net);
        let has_one_net = nets.next().is_none_or(|first| nets.all(|net| net == first));
        Self {
            is_pattern: !lands.is_empty() && (is_etched || is_contact || is_unlisted),
            is_contact: is_contact && !is_etched,
            is_surely_a_part: !may_be_bare || is_of(PART_CLASSES) || lands.len() > 3,
            may_be_chip_antenna: (is_of(ANTENNA_CLASSES) || names.have(ANTENNAS))
                && copper == OwnCopper::None
                && lands.len() > 1
                && lands.iter().all(Land::is_plain),
            is_hardware: has_one_net && (class == "HS" || (!is_standard && names.have(HARDWARE))),
            is_module,
            is_cover: is_module || names.have("socket") || (!is_standard && names.have(COVERS)),
            is_connector: class.starts_with('J')
                || is_of(CONNECTOR_CLASSES)
                || (!is_standard && names.have(CONNECTORS)),
            is_control: is_of(CONTROL_CLASSES) || names.have(CONTROLS),
            is_standard,
        }
    }

    /// Something is soldered to it, and needs room.
    pub fn is_soldered(self) -> bool {
        !self.is_pattern && !self.is_hardware
    }
}

struct Names {
    spaced: String,
    joined: String,
}

impl Names {
    fn new(names: &[&str]) -> Self {
        let spaced = names.join("|").to_lowercase();
        let joined = LOOKALIKES.iter().fold(spaced.replace(['_', '-', ' '], ""), |text, word| text.replace(word, "|"));
        Self { spaced, joined }
    }

    fn have(&self, words: &str) -> bool {
        words.split(' ').any(|word| match word.len() {
            ..=4 => self.spaced.split(|c: char| !c.is_alphabetic()).any(|own| own == word),
            _ => self.joined.contains(word),
        })
    }
}
