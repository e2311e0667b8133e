//! Facts of the model for which a standard has no field, as pairs of name and text.
//!
//! A writer puts them into its format's free properties, and the reader takes them back. A text that makes no sense
//! is passed over, since the standard's own fields say enough to make the board. Where a format has no group for them,
//! they stand among a part's other properties as `fabgen:NAME`.

use std::collections::BTreeMap;

use serde_json::json;

use crate::board::builder::is_marked_unfitted;
use crate::board::{
    Board, Component, Demand, FiducialScope, Function, Hole, HoleId, HoleKind, Mount, NetTie, Package, PadRole, Part,
    Process, Side, Spec, Stratum, StratumKind, TestProbe, Treatment,
};
use crate::diagnostics::{Diagnostic, Warnings};
use crate::geometry::{Bounds, Index, Length, Mm, Nm, Point, UM};

pub type Extras = Vec<(String, String)>;

/// The group of the extras among a format's properties.
pub const GROUP: &str = "fabgen";
/// The extras that [`take_back`] knows.
const OF_COMPONENTS: [&str; 9] =
    ["mount", "fitted", "in-bom", "in-placement", "height", "pickup", "body", "number", "value"];

const MOUNTS: [(&str, Mount); 3] =
    [("surface", Mount::Surface), ("through-hole", Mount::ThroughHole), ("other", Mount::Other)];

const ROLES: [(&str, PadRole); 9] = [
    ("via", PadRole::Via),
    ("through-hole", PadRole::ThroughHole),
    ("surface", PadRole::Surface),
    ("washer", PadRole::Washer),
    ("local-fiducial", PadRole::Fiducial(FiducialScope::Local)),
    ("global-fiducial", PadRole::Fiducial(FiducialScope::Global)),
    ("panel-fiducial", PadRole::Fiducial(FiducialScope::Panel)),
    ("bad-board-mark", PadRole::BadBoardMark),
    ("thieving", PadRole::Thieving),
];

const PROCESSES: [(&str, Process); 14] = [
    ("coverlay", Process::Coverlay),
    ("stiffener", Process::Stiffener),
    ("glue", Process::Glue),
    ("coating", Process::Coating),
    ("carbon", Process::Carbon),
    ("peelable", Process::Peelable),
    ("gold", Process::Gold),
    ("hole-fill", Process::HoleFill),
    ("v-cut", Process::VCut),
    ("rout", Process::Rout),
    ("depth-rout", Process::DepthRout),
    ("plated-rout", Process::PlatedRout),
    ("edge-plating", Process::EdgePlating),
    ("other", Process::Other),
];

/// The word that a table has for a value.
pub fn word_for<T: PartialEq>(table: &[(&'static str, T)], value: &T) -> Option<&'static str> {
    table.iter().find(|(_, own)| own == value).map(|(word, _)| *word)
}

/// The value that a table has for a word, in any letter case.
pub fn value_of<T: Copy>(table: &[(&str, T)], word: &str) -> Option<T> {
    table.iter().find(|(own, _)| own.eq_ignore_ascii_case(word)).map(|(_, value)| *value)
}

pub fn role_word(role: PadRole) -> &'static str {
    word_for(&ROLES, &role).unwrap_or("surface")
}

pub fn role_of(word: &str) -> Option<PadRole> {
    value_of(&ROLES, word)
}

/// `copper-2`, `mask-top`, or process, side and name, as in `glue/top/adhesive`.
pub fn function_word(function: &Function) -> String {
    let Function::Process { process, side, name } = function else { return function.to_string() };
    let side = side.map(|side| side.to_string()).unwrap_or_default();
    format!("{}/{side}/{name}", word_for(&PROCESSES, process).unwrap_or("other"))
}

pub fn function_of(word: &str) -> Option<Function> {
    let side = |word: &str| value_of(&[("top", Side::Top), ("bottom", Side::Bottom)], word);
    if let [process, own, name] = word.splitn(3, '/').collect::<Vec<_>>()[..] {
        return Some(Function::Process {
            process: value_of(&PROCESSES, process)?,
            side: side(own),
            name: name.to_owned(),
        });
    }
    let (kind, rest) = word.split_once('-')?;
    match kind.to_ascii_lowercase().as_str() {
        "copper" => rest.parse().ok().filter(|number| (1..=1_000).contains(number)).map(Function::Copper),
        "mask" => side(rest).map(Function::Mask),
        "paste" => side(rest).map(Function::Paste),
        "legend" => side(rest).map(Function::Legend),
        "courtyard" => side(rest).map(Function::Courtyard),
        "assembly" => side(rest).map(Function::Assembly),
        _ => None,
    }
}

fn length(text: &str) -> Option<Nm> {
    text.parse::<Length>().ok().map(|length| length.0)
}

fn point(text: &str) -> Option<Point> {
    text.split_once(' ').and_then(|(x, y)| Some(Point::new(length(x)?, length(y)?)))
}

fn point_text(point: Point) -> String {
    format!("{}mm {}mm", Mm(point.x), Mm(point.y))
}

fn given<const N: usize>(pairs: [(&str, Option<String>); N]) -> Extras {
    pairs
        .into_iter()
        .filter_map(|(name, text)| Some((name.to_owned(), text.filter(|text| !text.is_empty())?)))
        .collect()
}

/// Something that has extras.
pub trait Annotated {
    fn extras(&self) -> Extras;

    /// `name` is in lower case, but for what follows `field:`.
    fn restore(&mut self, name: &str, text: &str);

    fn restore_all<'a>(&mut self, extras: impl IntoIterator<Item = (&'a str, &'a str)>) {
        for (name, text) in extras {
            match name.split_once(':') {
                Some((_, field)) => self.restore(&format!("field:{field}"), text),
                None => self.restore(&name.to_ascii_lowercase(), text),
            }
        }
    }
}

/// The nets and holes must be there before ties and treatments are restored.
impl Annotated for Board {
    fn extras(&self) -> Extras {
        let mut extras = given([
            ("finish", self.stackup.finish.clone()),
            ("datum", (self.datum != Point::ORIGIN).then(|| point_text(self.datum))),
            ("artwork", self.partial_artwork.then(|| "partial".to_owned())),
        ]);
        for tie in &self.net_ties {
            let nets: Vec<&str> = tie.nets.iter().map(|&net| self.nets[net].name.as_str()).collect();
            extras.push(("net-tie".to_owned(), json!([point_text(tie.at), nets]).to_string()));
        }
        for Spec { name, requirements, applies_to, controls_impedance } in &self.specs {
            extras.push(("spec".to_owned(), json!([name, requirements, applies_to, controls_impedance]).to_string()));
        }
        extras.extend(demands(self));
        extras
    }

    fn restore(&mut self, name: &str, text: &str) {
        match name {
            "finish" => self.stackup.finish = Some(text.to_owned()),
            "datum" => self.datum = point(text).unwrap_or_default(),
            "artwork" => self.partial_artwork = text.eq_ignore_ascii_case("partial"),
            "net-tie" => {
                let Ok((at, names)) = serde_json::from_str::<(String, Vec<String>)>(text) else { return };
                let nets = self.nets.iter().filter(|(_, net)| names.contains(&net.name)).map(|(id, _)| id).collect();
                self.net_ties.extend(point(&at).map(|at| NetTie { nets, at }));
            }
            "spec" => {
                let Ok((name, requirements, applies_to, controls_impedance)) = serde_json::from_str(text) else {
                    return;
                };
                self.specs.push(Spec { name, requirements, applies_to, controls_impedance });
            }
            "demand" => self.demands.extend(serde_json::from_value::<Demand>(text.to_lowercase().into())),
            "treatment" => {
                let Ok((treatment, places)) = serde_json::from_str(text) else { return };
                treat_holes(self, treatment, places);
            }
            _ => {}
        }
    }
}

/// A hole's X and Y, and its first copper layer, since vias may stand on each other.
type HolePlace = (i32, i32, u16);

/// In micrometres, which outlast any format's rounding.
fn place_of(hole: &Hole) -> HolePlace {
    let [x, y] = [hole.center().x, hole.center().y].map(|length| (length / UM) as i32);
    (x, y, hole.span.map_or(1, |span| span.from))
}

/// What the board asks of the fab, and each treatment with its holes.
pub fn demands(board: &Board) -> Extras {
    let word = |demand: &Demand| json!(demand).as_str().unwrap_or_default().to_owned();
    let mut extras: Extras = board.demands.iter().map(|demand| ("demand".to_owned(), word(demand))).collect();
    for (treatment, holes) in board.treated_holes() {
        let places: Vec<HolePlace> = holes.into_iter().map(place_of).collect();
        extras.push(("treatment".to_owned(), json!([treatment, places]).to_string()));
    }
    extras
}

/// The treatment of a hole that has been moved since is kept in words.
fn treat_holes(board: &mut Board, treatment: Treatment, places: Vec<HolePlace>) {
    let index = Index::of(board.holes.values().map(|hole| Bounds::at(hole.center()).grown(2 * UM)));
    for (x, y, layer) in places {
        let at = Point::new(Nm::from(x) * UM, Nm::from(y) * UM);
        let is_meant =
            |id: &HoleId| board.holes[*id].kind != HoleKind::BackDrill && place_of(&board.holes[*id]).2 == layer;
        let holes: Vec<HoleId> = index.find(Bounds::at(at)).map(HoleId::new).filter(is_meant).collect();
        if holes.is_empty() {
            board.note("Hole treatment", format!("the former {}: {treatment}", Hole::name_at(at)));
        }
        holes.into_iter().for_each(|hole| board.holes[hole].treatment = treatment);
    }
}

impl Annotated for Stratum {
    fn extras(&self) -> Extras {
        given([
            ("color", self.color.clone()),
            ("dielectric-constant", self.dielectric_constant.map(|value| value.to_string())),
            ("loss-tangent", self.loss_tangent.map(|value| value.to_string())),
        ])
    }

    fn restore(&mut self, name: &str, text: &str) {
        let number = text.parse().ok().filter(|number: &f64| number.is_finite());
        match name {
            "color" => self.color = Some(text.to_owned()),
            "dielectric-constant" => self.dielectric_constant = number,
            "loss-tangent" => self.loss_tangent = number,
            _ => {}
        }
    }
}

const STRATA: [(&str, StratumKind); 6] = [
    ("legend", StratumKind::Legend),
    ("paste", StratumKind::Paste),
    ("mask", StratumKind::Mask),
    ("copper", StratumKind::Copper),
    ("dielectric", StratumKind::Dielectric),
    ("other", StratumKind::Other),
];

/// The whole stack-up, for a format that has none.
pub fn strata(board: &Board) -> Extras {
    let one = |own: &Stratum| {
        let function = own.layer.map(|layer| function_word(&board.layers[layer].function));
        let row = json!([own.name, word_for(&STRATA, &own.kind), function, own.thickness, own.material, own.extras()]);
        ("stratum".to_owned(), row.to_string())
    };
    board.stackup.strata.iter().map(one).collect()
}

pub fn restore_strata(board: &mut Board, extras: Vec<(&str, &str)>) {
    type Row = (String, String, Option<String>, Option<u32>, Option<String>, Extras);
    for (_, text) in extras.into_iter().filter(|(name, _)| name.eq_ignore_ascii_case("stratum")) {
        let Ok((name, kind, function, thickness, material, more)) = serde_json::from_str::<Row>(text) else { continue };
        let layer = function.as_deref().and_then(function_of).and_then(|function| board.layer(&function));
        let plain = Stratum::new(&name, value_of(&STRATA, &kind).unwrap_or(StratumKind::Other));
        let mut stratum = Stratum { layer, thickness: thickness.map(Nm::from), material, ..plain };
        stratum.restore_all(more.iter().map(|(name, text)| (name.as_str(), text.as_str())));
        board.stackup.strata.push(stratum);
    }
}

/// What a probe has beside its net and its pad.
impl Annotated for TestProbe {
    fn extras(&self) -> Extras {
        given([
            ("probe-at", Some(point_text(self.at))),
            ("probe-side", Some(self.side.to_string())),
            ("probe-size", self.size.map(|size| format!("{}mm", Mm(size)))),
            ("probe-tip", self.tip.map(|tip| tip.to_string())),
            ("probe-force", self.force_oz.map(|force| force.to_string())),
            ("tester-pin", self.tester_pin.clone()),
            ("power", self.power.then(|| "yes".to_owned())),
        ])
    }

    fn restore(&mut self, name: &str, text: &str) {
        match name {
            "probe-at" => self.at = point(text).unwrap_or(self.at),
            "probe-side" => self.side = Side::Top.flipped_if(text.eq_ignore_ascii_case("bottom")),
            "probe-size" => self.size = length(text),
            "probe-tip" => self.tip = serde_json::from_value(text.to_lowercase().into()).ok(),
            "probe-force" => self.force_oz = text.parse().ok().filter(|force: &f64| force.is_finite()),
            "tester-pin" => self.tester_pin = Some(text.to_owned()),
            "power" => self.power = true,
            _ => {}
        }
    }
}

impl Annotated for Package {
    fn extras(&self) -> Extras {
        given([("pickup", self.pickup.map(point_text))])
    }

    fn restore(&mut self, name: &str, text: &str) {
        match name {
            "package" => text.clone_into(&mut self.name),
            "pickup" => self.pickup = point(text),
            "body" if text == "none" => self.body.clear(),
            _ => {}
        }
    }
}

/// The mount is always stated, and says that the component is in each list that is not denied.
impl Annotated for Component {
    fn extras(&self) -> Extras {
        let no = |flag: bool| (!flag).then(|| "no".to_owned());
        let overrules_marks = self.fitted && is_marked_unfitted(&self.part, &self.reference);
        given([
            ("mount", word_for(&MOUNTS, &self.mount).map(str::to_owned)),
            ("fitted", if overrules_marks { Some("yes".to_owned()) } else { no(self.fitted) }),
            ("in-bom", no(self.in_bom)),
            ("in-placement", no(self.in_placement)),
            ("height", self.height.map(|height| format!("{}mm", Mm(height)))),
        ])
    }

    fn restore(&mut self, name: &str, text: &str) {
        let yes = !text.eq_ignore_ascii_case("no");
        match name {
            "reference" => text.clone_into(&mut self.reference),
            "mount" => {
                self.stated.mount = value_of(&MOUNTS, text).or(self.stated.mount);
                self.stated.in_bom.get_or_insert(true);
                self.stated.in_placement.get_or_insert(true);
            }
            "fitted" => (self.fitted, self.stated.overrules_marks) = (yes, yes),
            "in-bom" => self.stated.in_bom = Some(yes),
            "in-placement" => self.stated.in_placement = Some(yes),
            "height" => self.height = length(text),
            _ => {}
        }
    }
}

/// Value and number are stated even if empty, since readers would otherwise derive them from a name.
impl Annotated for Part {
    fn extras(&self) -> Extras {
        let mut extras = vec![("value".to_owned(), self.value.clone()), ("number".to_owned(), self.number.clone())];
        extras.extend(given([
            ("description", Some(self.description.clone())),
            ("manufacturer", Some(self.manufacturer.clone())),
        ]));
        extras.extend(self.fields.iter().map(|(name, text)| (format!("field:{name}"), text.clone())));
        extras
    }

    fn restore(&mut self, name: &str, text: &str) {
        match name {
            "value" => text.clone_into(&mut self.value),
            "mpn" => text.clone_into(&mut self.mpn),
            "number" => text.clone_into(&mut self.number),
            "description" => text.clone_into(&mut self.description),
            "manufacturer" => text.clone_into(&mut self.manufacturer),
            _ => self.fields.extend(name.strip_prefix("field:").map(|field| (field.to_owned(), text.to_owned()))),
        }
    }
}

/// The extras as properties of a part.
pub fn grouped(extras: Extras) -> Extras {
    extras.into_iter().map(|(name, text)| (format!("{GROUP}:{name}"), text)).collect()
}

fn in_group(name: &str) -> bool {
    name.get(..GROUP.len()).is_some_and(|start| start.eq_ignore_ascii_case(GROUP))
}

/// Files a property of a part. One of ours stays among the fields as it is, for [`take_back`].
pub fn set_property(part: &mut Part, name: &str, text: &str) {
    if in_group(name) {
        part.fields.insert(name.to_ascii_lowercase(), text.to_owned());
    } else {
        part.set(name, text);
    }
}

/// Restores each component, its package and its part from the extras among the part's fields.
pub fn take_back(board: &mut Board, warnings: &mut Warnings) {
    for component in board.components.values_mut() {
        let (ours, others): (BTreeMap<String, String>, _) =
            std::mem::take(&mut component.part.fields).into_iter().partition(|(name, _)| in_group(name));
        component.part.fields = others;
        for (property, text) in ours {
            let Some((_, name)) = property.split_once(':').filter(|(_, name)| OF_COMPONENTS.contains(name)) else {
                let message = format!(
                    "the property {property} is from another version of fabgen and is not used, so parts may be \
                     fitted and listed otherwise than in the original; convert the original again"
                );
                warnings.push(Diagnostic::error("outdated-copy", message));
                continue;
            };
            component.restore(name, &text);
            component.part.restore(name, &text);
            board.packages[component.package].restore(name, &text);
        }
    }
}
