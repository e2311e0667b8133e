//! What the design itself says about its in-circuit test.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::{NetId, PadId, Side};
use crate::geometry::{Nm, Point};

/// Far above any probe's spring.
pub const MAX_SPRING_OZ: f64 = 1_000.0;

/// In the board's own coordinates, seen from the top. Probe keep-outs are among the board's keep-outs.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TestIntent {
    pub probes: Vec<TestProbe>,
    /// A pad that is not listed is judged by its geometry alone.
    pub access: BTreeMap<PadId, Access>,
    pub supplies: Vec<Supply>,
    /// The centres of the holes that locate the board on its fixture.
    pub tooling: Vec<Point>,
}

/// The access attributes of IPC-2517A, section 3.2.6.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Must be probed; GenCAM's `CRITICAL`.
    Mandatory,
    /// Offered for probing, even if it is a surface-mount land; GenCAM's `AVAILABLE`, IGES's `allowable_test_point`.
    Available,
    /// For a hand-held or flying probe, not for a nail; GenCAM's `NOPROBE`.
    ManualOnly,
    /// GenCAM's `NOACCESS`.
    Inaccessible,
}

/// One nail of a fixture.
#[derive(Clone, Debug, PartialEq)]
pub struct TestProbe {
    /// Empty if it has none yet.
    pub name: String,
    pub net: NetId,
    pub at: Point,
    pub side: Side,
    /// The pad or via that it lands on.
    pub pad: Option<PadId>,
    /// The probe's class, as the pitch it is made for: 100 mil is `100 * MIL`.
    pub size: Option<Nm>,
    pub tip: Option<Tip>,
    pub force_oz: Option<f64>,
    /// The tester's name for the pin that it is wired to.
    pub tester_pin: Option<String>,
    /// Wired to a supply, not to a measuring channel.
    pub power: bool,
}

impl TestProbe {
    pub fn new(net: NetId, at: Point, side: Side) -> Self {
        let name = String::new();
        Self { name, net, at, side, pad: None, size: None, tip: None, force_oz: None, tester_pin: None, power: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Tip {
    Spear,
    Chisel,
    Crown,
    Tulip,
    /// GenCAM's `CASTLE`.
    Serrated,
    /// GenCAM's `RADIUS`.
    Spherical,
    Cup,
    Flat,
}

impl fmt::Display for Tip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// A rail that the tester powers.
#[derive(Clone, Debug, PartialEq)]
pub struct Supply {
    pub name: String,
    pub net: NetId,
    /// The return, usually ground.
    pub reference: Option<NetId>,
    pub volts: Option<f64>,
    /// The current limit.
    pub amps: f64,
}
