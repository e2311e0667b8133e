//! Reads a Gerber job file.

use serde_json::Value;

use super::attributes;
use super::names::Role;
use super::numbers::length;
use crate::board::{Demand, Stratum, StratumKind};
use crate::diagnostics::{Error, Result};
use crate::geometry::{MM, Nm, parse_decimal};

const FLAGS: [(&str, Demand); 6] = [
    ("ImpedanceControlled", Demand::Impedance),
    ("Castellated", Demand::Castellation),
    ("Press-fit", Demand::PressFit),
    ("EdgePlating", Demand::EdgePlating),
    ("EdgeConnector", Demand::Fingers),
    ("EdgeConnectorBevelled", Demand::Bevel),
];

#[derive(Default)]
pub struct Job {
    pub name: Option<String>,
    pub revision: Option<String>,
    pub copper_count: Option<u16>,
    pub thickness: Option<Nm>,
    pub finish: Option<String>,
    pub edge_plating: bool,
    pub impedance_controlled: bool,
    /// All that its flags ask of the fab.
    pub demands: Vec<Demand>,
    pub notes: Option<String>,
    /// From the top, as yet without their layers.
    pub strata: Vec<Stratum>,
    pub files: Vec<Entry>,
}

pub struct Entry {
    pub name: String,
    pub role: Option<Role>,
    pub negative: bool,
}

pub fn is_job(text: &str) -> bool {
    text.contains("\"GeneralSpecs\"") || text.contains("\"FilesAttributes\"")
}

pub fn read(text: &str) -> Result<Job> {
    let job: Value = serde_json::from_str(text).map_err(|error| {
        Error::new(format_args!("the job file is not JSON: {error}")).at_line(error.line()).help("export it again")
    })?;
    let entry = |file: &Value| {
        let fields: Vec<String> = file["FileFunction"].as_str()?.split(',').map(str::to_owned).collect();
        let name = file["Path"].as_str()?.rsplit(['/', '\\']).next()?.to_owned();
        Some(Entry { name, role: attributes::role(&fields), negative: file["FilePolarity"] == "Negative" })
    };
    let specs = &job["GeneralSpecs"];
    Ok(Job {
        name: words(&specs["ProjectId"]["Name"]),
        // KiCad's word for none.
        revision: words(&specs["ProjectId"]["Revision"]).filter(|revision| revision != "rev?"),
        demands: FLAGS.into_iter().filter(|(flag, _)| specs[flag] == true).map(|(_, demand)| demand).collect(),
        notes: words(&specs["Notes"]),
        strata: job["MaterialStackup"].as_array().into_iter().flatten().map(stratum).collect(),
        copper_count: number(&specs["LayerNumber"])
            .filter(|count| (0.0..256.0).contains(count))
            .map(|count| count as u16),
        thickness: thickness(&specs["BoardThickness"]),
        finish: specs["Finish"].as_str().filter(|&finish| finish != "None").map(str::to_owned),
        edge_plating: specs["EdgePlating"] == true,
        impedance_controlled: specs["ImpedanceControlled"] == true,
        files: job["FilesAttributes"].as_array().into_iter().flatten().filter_map(entry).collect(),
    })
}

/// Eagle 9.0 writes a draft of the format, in Gerber's syntax.
pub fn of_gerber(text: &str) -> Job {
    let value = |name: &str| text.split_once(name).and_then(|(_, rest)| rest.split('*').next()).map(Value::from);
    Job {
        copper_count: value("%TJ.B_LayerNum,").and_then(|count| count.as_str()?.parse::<u8>().ok()).map(u16::from),
        thickness: value("%TJ.B_Thickness,").and_then(|mm| thickness(&mm)),
        ..Job::default()
    }
}

fn stratum(layer: &Value) -> Stratum {
    let kind = match layer["Type"].as_str() {
        Some("Legend") => StratumKind::Legend,
        Some("SolderPaste") => StratumKind::Paste,
        Some("SolderMask") => StratumKind::Mask,
        Some("Copper") => StratumKind::Copper,
        Some("Dielectric") => StratumKind::Dielectric,
        _ => StratumKind::Other,
    };
    Stratum {
        thickness: thickness(&layer["Thickness"]),
        material: words(&layer["Material"]),
        color: words(&layer["Color"]),
        dielectric_constant: number(&layer["DielectricConstant"]),
        loss_tangent: number(&layer["LossTangent"]),
        ..Stratum::new(layer["Name"].as_str().unwrap_or_default(), kind)
    }
}

fn words(value: &Value) -> Option<String> {
    value.as_str().map(str::trim).filter(|text| !text.is_empty()).map(str::to_owned)
}

fn number(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| parse_decimal(value.as_str()?))
}

fn thickness(value: &Value) -> Option<Nm> {
    length(number(value)?, MM).ok().filter(|&nm| nm > 0)
}
