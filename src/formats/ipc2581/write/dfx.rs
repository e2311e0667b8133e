//! The findings of a check, as DFX measurements.

use std::collections::BTreeMap;

use super::layers::Key;
use super::xml::{Maybe, Xml};
use super::{Revision, Writer};
use crate::geometry::{Mm, Nm, Point};

pub struct Finding {
    pub kind: String,
    pub severity: &'static str,
    pub message: String,
    /// As a layer's function prints, such as `copper-1`.
    pub layer: Option<String>,
    pub at: Option<Point>,
    pub value: Option<Nm>,
    pub limit: Option<Nm>,
}

impl Writer<'_> {
    pub(super) fn findings(&mut self, xml: &mut Xml, findings: &[Finding]) {
        let mut lists: BTreeMap<(&str, Option<Nm>), Vec<&Finding>> = BTreeMap::new();
        findings.iter().for_each(|found| lists.entry((&found.kind, found.limit)).or_default().push(found));
        for ((kind, limit), findings) in lists {
            let name = self.names.unique("dfx", kind);
            match self.options.revision {
                Revision::C => self.dfx(xml, &name, limit, &findings),
                _ => self.measurement_list(xml, &name, limit, &findings),
            }
        }
    }

    /// A finding that is on no layer, or on one that the file lacks, is put on the top face.
    fn layer_of(&self, finding: &Finding) -> &str {
        let is_named = |(key, _): &(&Key, &str)| matches!(key, Key::Stacked(_, Ok(function)) | Key::Other(function, _) if finding.layer == Some(function.to_string()));
        let named = self.layers.all().find(is_named).map(|(_, name)| name);
        named.or(self.layers.copper(1)).or(self.layers.all().next().map(|(_, name)| name)).unwrap_or_default()
    }

    fn dfx(&mut self, xml: &mut Xml, name: &str, limit: Option<Nm>, findings: &[&Finding]) {
        let length = |xml: &mut Xml, length: Option<Nm>| {
            xml.leaf("Property", &[("value", &Maybe(length.map(Mm))), ("unit", &Maybe(length.map(|_| "MM")))])
        };
        xml.open("Dfx", &[("name", &name), ("category", &"BOARDFAB")]);
        xml.open(
            "Criteria",
            &[
                ("name", &name),
                (
                    "measurementMode",
                    &if findings.iter().any(|found| found.value.is_some()) { "DISTANCE" } else { "NONE" },
                ),
            ],
        );
        length(xml, limit);
        for finding in findings {
            xml.open(
                "DfxMeasurement",
                &[("id", &self.numbered("M")), ("severity", &finding.severity), ("comment", &finding.message)],
            );
            length(xml, finding.value);
            xml.open("MeasurementPoint", &[]);
            xml.leaf("LayerRef", &[("name", &self.layer_of(finding))]);
            xml.point("Location", finding.at.unwrap_or_default());
            xml.close();
            xml.close();
        }
        xml.close();
        xml.close();
    }

    /// Revision B has no place for words.
    fn measurement_list(&self, xml: &mut Xml, name: &str, limit: Option<Nm>, findings: &[&Finding]) {
        xml.open(
            "DfxMeasurementList",
            &[("name", &name), ("category", &"BOARDFAB"), ("criteria", &Mm(limit.unwrap_or(0)))],
        );
        for finding in findings {
            let (value, mode) = finding.value.map_or((0, "NONE"), |value| (value, "DISTANCE"));
            xml.open("DfxMeasurement", &[("value", &Mm(value)), ("unitMode", &mode)]);
            xml.open("FeatureDescription", &[("layerRef", &self.layer_of(finding))]);
            xml.point("Location", finding.at.unwrap_or_default());
            xml.close();
            xml.close();
        }
        xml.close();
    }
}
