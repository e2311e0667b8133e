//! Which statements each of the twenty sections holds, and under which others (sections 4.8 and 6.9).

use crate::diagnostics::{Error, Result, nearest};

pub struct Section {
    pub name: &'static str,
    /// The keywords at each depth. `+` marks one that holds those of the next depth, `*` one that holds shapes too.
    pub depths: &'static [&'static str],
}

pub const EDGES: &str = "LINE CIRCARC ELLIPARC";
pub const SHAPES: &str = "POLYGON POLYLINE CIRCLE RECTCENTER RECTCORNER RECTCHAM RECTROUND OVAL DSHAPE DIAMOND \
                          HEXAGON OCTAGON THERMAL TEXT";
/// May follow any statement, and belong to it.
pub const NOTES: [&str; 3] = ["ATTRIBUTE", "MODIFIED", "AUDIT"];

/// Spellings that the standard's own text uses beside the right one.
pub const MISPRINTS: [(&str, &str); 9] = [
    ("BARRELDISC", "BARRELDESC"),
    ("BARRELEDESC", "BARRELDESC"),
    ("BARRELDDESC", "BARRELDESC"),
    ("CUTOOUT", "CUTOUT"),
    ("PINS", "PIN"),
    ("COMPIN", "COMPPIN"),
    ("CONNPIN", "CONPIN"),
    ("HIGHTPOTTEST", "HIGHPOTTEST"),
    ("MECHANICAL", "MECHANICALS"),
];

const PRODUCT: &str =
    "OUTLINE* CUTOUT* WELL* SLOT* GROOVE* KEEPOUT* HOLE TARGET LOGO THICKNESS PLACEMENT BAREBOARDTEST";

/// Each section refers only to those before it.
pub const SECTIONS: [Section; 20] = [
    Section {
        name: "HEADER",
        depths: &["GENCAM CHARACTERSET GENERATEDBY ASSEMBLY BOARD PANEL FIXTURE UNITS ANGLEUNITS COLOR HISTORY"],
    },
    Section {
        name: "ADMINISTRATION",
        depths: &["ASSEMBLY BOARD PANEL FIXTURE TRANSACTION PERSON SENT RECEIVED DESIGNER ENGINEER BUYER \
                   CUSTOMERSERVICE ACCEPT BILLTO SCHEDULE COMMENT"],
    },
    Section {
        name: "PRIMITIVES",
        depths: &["LINEDESC PAINTDESC BARRELDESC PROFILEDESC CIRCLE RECTCENTER RECTCORNER RECTCHAM RECTROUND OVAL \
                   DSHAPE DIAMOND HEXAGON OCTAGON THERMAL POLYLINE* POLYGON*"],
    },
    Section { name: "LAYERS", depths: &["LAYERSINGLE LAYERSET+", "LAYER"] },
    Section { name: "PADSTACKS", depths: &["PADSTACK+", "PAD HOLE"] },
    Section { name: "ARTWORKS", depths: &["ARTWORK* TARGET* FEATURE* LOGO* UFONT+", "GLYPH*"] },
    Section { name: "PATTERNS", depths: &["PATTERN* SYMBOL*", "PADSTACK ARTWORK TARGET FEATURE LOGO SYMPIN"] },
    Section { name: "PACKAGES", depths: &["PACKAGE+", "BODY HEIGHT STANDOFF TARGET PIN"] },
    Section { name: "FAMILIES", depths: &["FAMILY+", "LOGIC RISETIME LOAD"] },
    Section {
        name: "DEVICES",
        depths: &["DEVICE+", "PACKAGE PART ALIAS TYPE FAMILY PINDESC VALUE TOL NTOL PTOL DESC"],
    },
    Section { name: "MECHANICALS", depths: &["MECHANICAL+", "HEIGHT STANDOFF ARTWORK HOLE ALIAS"] },
    Section { name: "BOARDS", depths: &["BOARD+", PRODUCT] },
    Section { name: "PANELS", depths: &["PANEL+", PRODUCT] },
    Section { name: "FIXTURES", depths: &["FIXTURE+", PRODUCT] },
    Section {
        name: "COMPONENTS",
        depths: &[
            "COMPONENT+",
            "DEVICE MECHANICAL PATTERN ARTWORK PROGRAM PREPARATION* PRESENTATION KEEPOUT* SHEET ONFAIL",
        ],
    },
    Section { name: "ROUTES", depths: &["ROUTE+", "PATH* PLANE* VIA TESTPAD COMPPIN CONPIN HIGHPOTTEST"] },
    Section { name: "POWER", depths: &["SUPPLY"] },
    Section {
        name: "TESTCONNECTS",
        depths: &["TESTCONNECT+", "TESTPIN+ FIXELEC TESTPROBE VIA TESTPAD COMPPIN CONPIN", "LOCATION"],
    },
    Section {
        name: "DRAWINGS",
        depths: &[
            "DRAWING+",
            "DWGTYPE DWGSIZE DWGREV DWGNUMBER DWGDATE DWGREF SHEET*",
            "FRAME INSERT+ SYMBOL* NET* ARTWORK LOGO",
            "FILTER SYMPIN",
        ],
    },
    Section { name: "CHANGES", depths: &[] },
];

impl Section {
    pub fn named(name: &str) -> Result<&'static Self> {
        Self::find(name).ok_or_else(|| {
            let error = Error::new(format_args!("{name} is no section of GenCAM"));
            match nearest(name, SECTIONS.iter().map(|section| section.name)) {
                Some(known) => error.help(format_args!("did you mean {known}?")),
                None => error,
            }
        })
    }

    fn find(name: &str) -> Option<&'static Self> {
        let misprint = MISPRINTS.iter().find(|(wrong, _)| wrong.eq_ignore_ascii_case(name));
        let name = misprint.map_or(name, |(_, right)| right);
        SECTIONS.iter().find(|section| section.name.eq_ignore_ascii_case(name))
    }

    pub fn is_ended_by(&self, word: &str) -> bool {
        let name = word.split_at_checked(3).filter(|(end, _)| end.eq_ignore_ascii_case("END"));
        name.and_then(|(_, name)| Self::find(name)).is_some_and(|section| section.name == self.name)
    }

    /// Whether a keyword begins an entry of this section.
    pub fn is_outermost(&self, keyword: &str) -> bool {
        let mut outermost = self.depths.iter().take(1).flat_map(|words| words.split_whitespace());
        outermost.any(|word| word.trim_end_matches(['+', '*']) == keyword)
    }
}
