//! The X2 attribute dictionary, which Gerber keeps in commands or comments and Excellon in comments.

use super::{Label, Name, Usage};
use crate::board::{Function, Process, Side, Span};

use super::names::Role;

#[derive(Default)]
pub struct Attributes {
    /// The fields of `.FileFunction`.
    pub function: Vec<String>,
    pub negative: bool,
    /// The fields of `.AperFunction`.
    pub aperture: Vec<String>,
    net: Option<Name>,
    pin: Option<(Name, Name)>,
    part: Option<Name>,
}

impl Attributes {
    /// Takes a `TF`, `TA`, `TO` or `TD` command.
    pub fn apply(&mut self, command: &str) {
        let mut fields = command.trim().split(',');
        let name = fields.next().unwrap_or_default();
        let mut fields = fields.map(unescaped);
        match name {
            "TF.FileFunction" => self.function = fields.collect(),
            "TF.FilePolarity" => self.negative = fields.any(|field| field.eq_ignore_ascii_case("negative")),
            "TA.AperFunction" => self.aperture = fields.collect(),
            "TO.N" => self.net = Some(fields.next().unwrap_or_default().into()),
            "TO.P" => self.pin = fields.next().map(|part| (part.into(), fields.next().unwrap_or_default().into())),
            "TO.C" => self.part = fields.next().map(Into::into),
            "TD.AperFunction" => self.aperture.clear(),
            "TD.N" => self.net = None,
            "TD.P" => self.pin = None,
            "TD.C" => self.part = None,
            "TD" => (self.aperture, self.net, self.pin, self.part) = Default::default(),
            _ => {}
        }
    }

    /// Takes the text of a comment, which may hold an attribute.
    pub fn apply_comment(&mut self, comment: &str) {
        if let Some(command) = comment.trim_start().strip_prefix("#@!") {
            self.apply(command);
        }
    }

    pub fn has_aperture(&self, value: &str) -> bool {
        self.aperture.iter().any(|field| field.eq_ignore_ascii_case(value))
    }

    pub fn usage(&self) -> Usage {
        let known = |field: &String| {
            Some(match field.to_ascii_lowercase().as_str() {
                "viapad" | "viadrill" => Usage::Via,
                "componentpad" | "componentdrill" => Usage::Pin,
                "smdpad" | "bgapad" | "testpad" | "heatsinkpad" | "fiducialpad" | "otherpad" => Usage::Pad,
                "castellatedpad" | "castellateddrill" => Usage::Castellated,
                "connectorpad" => Usage::Finger,
                "washerpad" => Usage::Washer,
                "conductor" => Usage::Conductor,
                "etchedcomponent" => Usage::Etched,
                "nonconductor" | "copperbalancing" | "border" => Usage::NonConductor,
                "profile" => Usage::Profile,
                "v-cut" => Usage::Score,
                "breakout" => Usage::Breakout,
                "backdrill" => Usage::BackDrill,
                _ => return None,
            })
        };
        self.aperture.iter().find_map(known).unwrap_or_default()
    }

    pub fn label(&self, usage: Usage) -> Label {
        let part = || self.part.clone().map(|part| (part, Name::default()));
        Label { usage, net: self.net.clone(), pin: self.pin.clone().or_else(part) }
    }
}

pub fn unescaped(field: &str) -> String {
    let field = field.trim();
    let mut parts = field.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(field).split('\\');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let end = if part.starts_with('U') { 9 } else { 5 };
        let digits = part.get(1..end).filter(|_| part.starts_with(['u', 'U']));
        match digits.and_then(|digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?)) {
            Some(letter) => text.extend([letter].into_iter().chain(part[end..].chars())),
            None => text.extend(['\\'].into_iter().chain(part.chars())),
        }
    }
    text
}

/// What the fields of a `.FileFunction` say. Job files spell them in another case.
pub fn role(fields: &[String]) -> Option<Role> {
    let lower: Vec<String> = fields.iter().map(|field| field.trim().to_lowercase()).collect();
    let field = |number: usize| lower.get(number).map_or("", String::as_str);
    let layer = |number: usize| field(number).trim_start_matches('l').parse().ok().filter(|n| (1..=255).contains(n));
    let side = lower.iter().find_map(|field| match field.as_str() {
        "top" => Some(Side::Top),
        "bot" | "bottom" => Some(Side::Bottom),
        _ => None,
    });
    let process = |process: Process| Role::Plot(Function::Process { process, side, name: field(0).to_owned() });
    let drill =
        |plated: Option<bool>| Role::Drill { plated, span: layer(1).zip(layer(2)).map(|(from, to)| Span { from, to }) };
    Some(match field(0) {
        "" => return None,
        "copper" => Role::Copper { rank: layer(1)?, side, numbered: true },
        "soldermask" => Role::Plot(Function::Mask(side?)),
        "paste" | "solderpaste" => Role::Plot(Function::Paste(side?)),
        "legend" => Role::Plot(Function::Legend(side?)),
        "profile" => Role::Profile { plated: field(1) == "p" },
        "plated" => drill(Some(true)),
        "nonplated" => drill(Some(false)),
        "mixedplating" => drill(None),
        "vcut" => process(Process::VCut),
        "glue" => process(Process::Glue),
        "carbonmask" => process(Process::Carbon),
        "depthrout" => process(Process::DepthRout),
        "viafill" => process(Process::HoleFill),
        "goldmask" => process(Process::Gold),
        "peelablemask" => process(Process::Peelable),
        "heatsinkmask" | "silvermask" | "tinmask" => process(Process::Other),
        "other" => {
            let process = match Process::named(field(1)) {
                Some(Process::VCut) => Process::VCut,
                _ if field(1).contains("plat") => Process::EdgePlating,
                _ => Process::Other,
            };
            Role::Plot(Function::Process { process, side: None, name: field(1).to_owned() })
        }
        _ => Role::Drawing,
    })
}
