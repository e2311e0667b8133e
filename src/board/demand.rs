//! What a design asks of the fab beyond a plain board: each is a choice on an order form, or a line in its remarks.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Process;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Demand {
    Scores,
    Impedance,
    Castellation,
    PressFit,
    EdgePlating,
    /// The plated cut-outs are mere slots in pads, which is no edge plating.
    PlatedSlots,
    Fingers,
    Bevel,
    HardGold,
    BlindVias,
    FilledVias,
    CappedVias,
    PluggedVias,
    CoveredVias,
    BackDrills,
    Countersinks,
    Counterbores,
    DepthRouting,
    Stiffener,
    Coverlay,
    Carbon,
    PeelableMask,
}

impl Demand {
    /// What it asks to draw on a layer of this process. Scores and filled vias are told by what is drawn.
    pub fn of_process(process: Process) -> Option<Self> {
        match process {
            Process::Coverlay => Some(Self::Coverlay),
            Process::Stiffener => Some(Self::Stiffener),
            Process::Carbon => Some(Self::Carbon),
            Process::Peelable => Some(Self::PeelableMask),
            Process::Gold => Some(Self::HardGold),
            Process::DepthRout => Some(Self::DepthRouting),
            Process::EdgePlating | Process::PlatedRout => Some(Self::EdgePlating),
            Process::Glue | Process::Coating | Process::HoleFill | Process::VCut | Process::Rout | Process::Other => {
                None
            }
        }
    }
}

/// As order forms call it.
impl fmt::Display for Demand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Scores => "V-scores",
            Self::Impedance => "controlled impedance",
            Self::Castellation => "castellated holes",
            Self::PressFit => "press-fit holes",
            Self::EdgePlating => "edge plating",
            Self::PlatedSlots => "plated slots, drawn with the outline",
            Self::Fingers => "gold fingers",
            Self::Bevel => "bevelled edge",
            Self::HardGold => "selective hard gold",
            Self::BlindVias => "blind or buried vias",
            Self::FilledVias => "filled vias",
            Self::CappedVias => "capped vias",
            Self::PluggedVias => "plugged vias",
            Self::CoveredVias => "covered vias",
            Self::BackDrills => "back-drills",
            Self::Countersinks => "countersinks",
            Self::Counterbores => "counterbores",
            Self::DepthRouting => "depth routing",
            Self::Stiffener => "stiffener",
            Self::Coverlay => "coverlay",
            Self::Carbon => "carbon ink",
            Self::PeelableMask => "peelable mask",
        })
    }
}
