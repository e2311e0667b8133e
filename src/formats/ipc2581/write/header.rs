//! What the file holds, and who made it when.

use super::mode::Section;
use super::xml::{Maybe, Xml};
use super::{Revision, Writer};

impl Writer<'_> {
    /// The schemas demand a date, and the same design must give the same bytes.
    pub(super) fn date(&self) -> &str {
        self.export.title.date.as_deref().unwrap_or("1970-01-01T00:00:00+00:00")
    }

    pub(super) fn content(&self, xml: &mut Xml) {
        let (mode, level) = self.options.mode_and_level();
        let level = Maybe((self.options.revision != Revision::C).then_some(level));
        let held: Vec<&str> =
            Section::ALL.into_iter().filter(|&section| self.has(section)).map(Section::name).collect();
        xml.open("Content", &[("roleRef", &"Owner")]);
        xml.leaf("FunctionMode", &[("mode", &mode), ("level", &level), ("comment", &held.join(", "))]);
        self.steps.iter().for_each(|(_, name)| xml.leaf("StepRef", &[("name", name)]));
        self.layers.all().for_each(|(_, name)| xml.leaf("LayerRef", &[("name", &name)]));
        self.refer_to_bills(xml);
        self.dictionary.write(xml, self.options.revision);
        xml.close();
    }

    pub(super) fn logistics(&self, xml: &mut Xml) {
        xml.open("LogisticHeader", &[]);
        xml.leaf("Role", &[("id", &"Owner"), ("roleFunction", &"SENDER")]);
        xml.leaf("Enterprise", &[("id", &"UNKNOWN"), ("code", &"NONE")]);
        self.manufacturers(xml);
        xml.leaf("Person", &[("name", &"UNKNOWN"), ("enterpriseRef", &"UNKNOWN"), ("roleRef", &"Owner")]);
        xml.close();
        xml.open(
            "HistoryRecord",
            &[("number", &1), ("origination", &self.date()), ("software", &"fabgen"), ("lastChange", &self.date())],
        );
        let revision = self.export.title.revision.as_deref();
        xml.open("FileRevision", &[("fileRevisionId", &1), ("comment", &""), ("label", &Maybe(revision))]);
        xml.open(
            "SoftwarePackage",
            &[("name", &"fabgen"), ("vendor", &"fabgen"), ("revision", &env!("CARGO_PKG_VERSION"))],
        );
        xml.leaf("Certification", &[("certificationStatus", &"SELFTEST")]);
        xml.close();
        xml.close();
        xml.close();
    }
}
