//! What a file is for, by the names that CAD tools and fabs customarily give it.

use crate::board::{Function, Process, Side, Span};

/// These say only that a file is Gerber.
const GERBER_EXTENSIONS: [&str; 8] = ["gbr", "ger", "gb", "gbx", "art", "pho", "gdo", "txt"];
/// Stands for the bottom layer in a span, while the number of layers is not known.
pub const LAST: u16 = u16::MAX;
/// The rank of an inner layer whose name has no number.
pub const UNRANKED: u16 = LAST - 1;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Role {
    /// `rank` orders the layers, and is the layer's number if `numbered`.
    Copper {
        rank: u16,
        side: Option<Side>,
        numbered: bool,
    },
    Plot(Function),
    Profile {
        plated: bool,
    },
    Drill {
        plated: Option<bool>,
        span: Option<Span>,
    },
    /// Said to be for people, or for assembly.
    Drawing,
}

fn outer(side: Side) -> Role {
    Role::Copper { rank: if side == Side::Top { 0 } else { LAST }, side: Some(side), numbered: false }
}

fn inner(rank: u16) -> Role {
    Role::Copper { rank, side: None, numbered: false }
}

/// The runs of letters and of digits in a name, in lower case: `In1_Cu` gives `in`, `1`, `cu`.
fn tokens(name: &str) -> Vec<String> {
    let lower = name.to_ascii_lowercase();
    let runs = lower.as_bytes().chunk_by(|a, b| {
        (a.is_ascii_digit() && b.is_ascii_digit()) || (a.is_ascii_alphabetic() && b.is_ascii_alphabetic())
    });
    runs.filter(|run| run[0].is_ascii_alphanumeric()).map(|run| String::from_utf8_lossy(run).into_owned()).collect()
}

/// The role of a Gerber file. Its first `shared` bytes are the project's name.
pub fn of_gerber(name: &str, shared: usize) -> Option<Role> {
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
    let own = stem.get(shared..).unwrap_or_default();
    let (extension, words) = (extension.to_ascii_lowercase(), tokens(own));
    // Where all files share their stem, only the extension can tell them apart.
    let by_ending = || if GERBER_EXTENSIONS.contains(&&*extension) { None } else { of_description(&extension) };
    let mechanical = || {
        let number = extension.strip_prefix("gm").filter(|rest| rest.bytes().all(|digit| digit.is_ascii_digit()))?;
        Some(if matches!(number, "" | "1") { Role::Profile { plated: false } } else { Role::Drawing })
    };
    let by_stem = || by_abbreviation(&words).or_else(|| by_words(&words));
    by_extension(&extension).or_else(by_ending).or_else(by_stem).or_else(mechanical).or_else(|| by_supply(&words))
}

/// The role that some words give, as in a list of the files.
pub fn of_description(text: &str) -> Option<Role> {
    let words = tokens(text);
    by_abbreviation(&words).or_else(|| by_words(&words)).or_else(|| by_supply(&words))
}

pub fn extension(name: &str) -> String {
    name.rsplit_once('.').map_or("", |(_, extension)| extension).to_ascii_lowercase()
}

pub fn is_named_as_gerber(name: &str) -> bool {
    is_only_for_gerber(name) || by_extension(&extension(name)).is_some() || of_description(&extension(name)).is_some()
}

/// Extensions such as `.top` and `.cmp` have other uses too.
pub fn is_only_for_gerber(name: &str) -> bool {
    let extension = extension(name);
    (extension != "txt" && GERBER_EXTENSIONS.contains(&&*extension))
        || (extension.starts_with('g') && by_extension(&extension).is_some())
}

pub fn is_named_as_drills(name: &str) -> bool {
    ["drl", "xln", "ncd", "cnc", "exc"].contains(&&*extension(name))
}

/// Placement lists and bills of materials have all kinds of extensions.
pub fn is_named_as_list(name: &str) -> bool {
    let words = [
        "centroid",
        "pos",
        "position",
        "place",
        "placement",
        "pick",
        "pnp",
        "cpl",
        "xy",
        "xyrs",
        "bom",
        "parts",
        "mount",
    ];
    tokens(name).iter().any(|word| words.contains(&&**word))
}

pub fn names_bom(name: &str) -> bool {
    let name = name.to_lowercase();
    name.split(|letter: char| !letter.is_alphabetic()).any(|word| word == "bom") || name.contains("bill of material")
}

pub fn is_named_as_milling(name: &str) -> bool {
    tokens(name).iter().any(|word| ["gml", "mil", "mill", "milling", "cutout", "cutouts", "slots"].contains(&&**word))
}

pub fn is_drill_drawing(name: &str) -> bool {
    tokens(name)
        .iter()
        .any(|word| word.contains("drill") || ["drl", "fab", "map", "gd", "gg", "drd", "gdd"].contains(&&**word))
}

/// In a name without its extension.
pub fn last_number(name: &str) -> Option<u16> {
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    tokens(stem).last()?.parse::<u8>().ok().map(u16::from)
}

/// What over two thirds of the names begin with, up to a separator: the project's name.
pub fn usual_start<'a>(names: &[&'a str]) -> &'a str {
    let mut sorted = names.to_vec();
    sorted.sort_unstable();
    let of_run = |run: &[&'a str]| {
        let (first, last) = (run[0].as_bytes(), run[run.len() - 1]);
        let shared = &first[..last.bytes().zip(first).take_while(|(a, b)| a == *b).count()];
        // Not at a dot or an underscore behind a lone letter: `F_Cu` and `F_Mask` share their side.
        let is_end = |&end: &usize| b"-_. ".contains(&shared[end]) && end >= 2 && !b"-_. ".contains(&shared[end - 2]);
        &run[0][..(0..shared.len()).rev().find(is_end).map_or(0, |end| end + 1)]
    };
    let runs = sorted.windows((2 * names.len() / 3 + 1).max(2)).map(of_run);
    // `Layer_1` to `Layer_8` outnumber the others, and are no project.
    let leaves_words = |start: &&str| {
        let is_number = |name: &&str| {
            name.strip_prefix(*start)
                .is_some_and(|rest| rest.split('.').next().is_some_and(|own| own.parse::<u8>().is_ok()))
        };
        !names.iter().any(is_number)
    };
    runs.filter(leaves_words).max_by_key(|start| start.len()).unwrap_or_default()
}

/// Protel writes its internal planes as negatives.
pub fn is_negative_plane(name: &str) -> bool {
    extension(name).strip_prefix("gp").is_some_and(|number| number.parse::<u8>().is_ok())
}

fn by_extension(extension: &str) -> Option<Role> {
    use Side::{Bottom, Top};
    Some(match extension {
        "gtl" | "cmp" | "top" => outer(Top),
        "gbl" | "sol" | "bot" => outer(Bottom),
        "gts" | "stc" | "smt" | "tsm" => Role::Plot(Function::Mask(Top)),
        "gbs" | "sts" | "smb" | "bsm" => Role::Plot(Function::Mask(Bottom)),
        "gtp" | "crc" | "spt" | "tsp" => Role::Plot(Function::Paste(Top)),
        "gbp" | "crs" | "spb" | "bsp" => Role::Plot(Function::Paste(Bottom)),
        "gto" | "plc" | "sst" | "tsk" | "slk" => Role::Plot(Function::Legend(Top)),
        "gbo" | "pls" | "ssb" | "bsk" => Role::Plot(Function::Legend(Bottom)),
        "xln" => Role::Drill { plated: None, span: None },
        "gko" | "gml" | "mil" | "dim" | "oln" | "otl" => Role::Profile { plated: false },
        "gpt" | "gpb" | "gd1" | "gg1" | "gta" | "gba" | "gdl" | "gdd" | "drd" | "ast" | "asb" | "fab" => Role::Drawing,
        _ => {
            let number = ["gp", "gl", "g", "ly", "in"].iter().find_map(|start| extension.strip_prefix(start))?;
            inner(number.trim_end_matches('l').parse::<u8>().ok()?.into())
        }
    })
}

/// The short film names of Allegro, PADS and Genesis. `pr` and `c` are the primary or component side.
fn by_abbreviation(words: &[String]) -> Option<Role> {
    use Side::{Bottom, Top};
    let whole = words.concat();
    let is_alone = |word: &str| words.len() == 1 && word.len() == 2;
    let known = |word: &str| {
        Some(match word {
            "tl" if is_alone(word) => outer(Top),
            "bl" if is_alone(word) => outer(Bottom),
            "ts" | "to" | "bs" | "bo" if is_alone(word) => {
                let side = if word.starts_with('t') { Top } else { Bottom };
                Role::Plot(if word.ends_with('s') { Function::Mask(side) } else { Function::Legend(side) })
            }
            "ko" | "rout" | "route" if words.len() == 1 => Role::Profile { plated: false },
            "drl" if words.len() == 1 => Role::Drill { plated: None, span: None },
            "smt" | "smc" | "smpr" | "lsm1" | "tsm" | "gts" => Role::Plot(Function::Mask(Top)),
            "smb" | "sms" | "smse" | "lsm2" | "bsm" | "gbs" => Role::Plot(Function::Mask(Bottom)),
            "pmt" | "spt" | "spc" | "sppr" | "tsp" | "gtp" => Role::Plot(Function::Paste(Top)),
            "pmb" | "spb" | "sps" | "spse" | "bsp" | "gbp" => Role::Plot(Function::Paste(Bottom)),
            "sst" | "ssc" | "tslk" | "slpr" | "gto" | "positop" => Role::Plot(Function::Legend(Top)),
            "ssb" | "sss" | "bslk" | "slse" | "gbo" | "posibot" => Role::Plot(Function::Legend(Bottom)),
            _ => return None,
        })
    };
    // PADS counts its films, as in `smt001`. With other words, `SMT` may be the kind of the parts.
    let letters: Vec<&String> = words.iter().filter(|word| word.parse::<u32>().is_err()).collect();
    let mut telling = letters.iter().filter(|word| letters.len() == 1 || word.len() == 4);
    known(&whole).or_else(|| telling.find_map(|word| known(word)))
}

/// A plane that is named after its net.
fn by_supply(words: &[String]) -> Option<Role> {
    let is_supply =
        |word: &String| ["gnd", "ground", "pwr", "power", "vcc", "vdd", "plane", "inner"].contains(&&**word);
    let rank = words.last()?.parse::<u8>().map_or(UNRANKED, u16::from);
    // `GND1` and `PWR1` are counted apart.
    let is_counted = words.iter().any(|word| word == "plane" || word == "inner");
    words.iter().any(is_supply).then(|| inner(if is_counted { rank } else { UNRANKED }))
}

fn by_words(words: &[String]) -> Option<Role> {
    let has = |parts: &[&str]| words.iter().any(|word| parts.iter().any(|part| word.contains(part)));
    let is = |names: &[&str]| words.iter().any(|word| names.contains(&word.as_str()));
    let number_after = |names: &[&str]| {
        let pair = words.windows(2).rev().find(|pair| names.contains(&pair[0].as_str()))?;
        pair[1].parse::<u8>().ok().map(u16::from)
    };
    let side = words.iter().rev().find_map(|word| match word.as_str() {
        "f" | "t" | "front" | "primary" => Some(Side::Top),
        "b" | "back" | "secondary" => Some(Side::Bottom),
        _ if word.starts_with("top") || word.ends_with("top") => Some(Side::Top),
        _ if word.starts_with("bot") || word.ends_with("bot") || word.ends_with("bottom") => Some(Side::Bottom),
        _ => None,
    });
    let inner_names = ["in", "inner", "innerlayer", "int", "internal", "internalplane", "mid", "midlayer", "plane"];
    // Some tools draw the outline on their milling layer.
    let process = Process::named(&words.join(" ")).filter(|&process| process != Process::Rout);
    if has(&["courtyard", "crtyd", "assem", "assy", "adhes", "drawing", "comment", "keepout", "document"])
        || is(&["fab", "map", "user"])
        || (has(&["dimension"]) && side.is_some())
    {
        Some(Role::Drawing)
    } else if let Some(process) = process {
        Some(Role::Plot(Function::Process { process, side: None, name: words.join("-") }))
    } else if has(&["paste", "cream", "stencil", "smdmask"]) {
        side.map(|side| Role::Plot(Function::Paste(side)))
    } else if has(&["mask", "resist", "stop"]) || is(&["sm"]) {
        side.map(|side| Role::Plot(Function::Mask(side)))
    } else if has(&["silk", "legend", "overlay"]) || is(&["ss"]) {
        side.map(|side| Role::Plot(Function::Legend(side)))
    } else if has(&["edge", "outline", "profile", "contour", "dimension"]) {
        Some(Role::Profile { plated: false })
    } else if has(&["drill"]) || is(&["drl"]) {
        Some(Role::Drawing)
    } else {
        let numbered = number_after(&inner_names).or(number_after(&["l", "layer", "lyr", "copper", "signal", "art"]));
        side.filter(|_| number_after(&inner_names).is_none()).map(outer).or(numbered.map(inner))
    }
}

/// The role of an Allegro film, by the classes that its header lists.
pub fn of_sources(sources: &[String], name: &str, shared: usize) -> Option<Role> {
    let by_class = |source: &String| {
        let (class, subclass) = source.split_once('/')?;
        let role = by_words(&tokens(subclass));
        match class {
            "ETCH" => role.or_else(|| of_gerber(name, shared)).filter(|role| matches!(role, Role::Copper { .. })),
            _ => role.filter(|role| matches!(role, Role::Plot(_))),
        }
    };
    // A film for copper may list a mask's subclass too, and one for a mask or a legend the scores.
    let rank =
        |role: &Role| (!matches!(role, Role::Copper { .. }), matches!(role, Role::Plot(Function::Process { .. })));
    // An assembly drawing shows the legend.
    let is_drawing =
        |role: &Role| matches!(role, Role::Plot(Function::Legend(_))) && of_gerber(name, shared) == Some(Role::Drawing);
    sources.iter().filter_map(by_class).min_by_key(rank).filter(|role| !is_drawing(role))
}

/// The plating and span of a drill file: `-NPTH.drl`, KiCad's `-front-in1.drl`, Allegro's `-1-8.drl`.
pub fn of_drill(name: &str) -> Role {
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem).to_ascii_lowercase();
    let words = tokens(&stem);
    let has = |names: &[&str]| words.iter().rev().take(3).any(|word| names.contains(&word.as_str()));
    let ends_in = |endings: &[&str]| words.iter().any(|word| endings.iter().any(|ending| word.ends_with(ending)));
    let unplated = has(&["npth", "np", "non"]) || ends_in(&["nonplated", "unplated"]);
    let plated = if unplated { Some(false) } else { (has(&["pth"]) || ends_in(&["plated"])).then_some(true) };
    let layer = |word: &str| match word {
        "front" | "top" => Some(1),
        "back" | "bottom" => Some(LAST),
        _ => match word.strip_prefix("inner").or_else(|| word.strip_prefix("in")) {
            Some(number) => number.parse::<u8>().ok().map(|number| u16::from(number) + 1),
            None => word.parse().ok().filter(|number| (1..=64).contains(number) && !word.starts_with('0')),
        },
    };
    // EasyEDA's `Top_to_Inner1`.
    let parted = if stem.contains("_to_") { stem.replace("_to_", "-").replace('_', "-") } else { stem.clone() };
    let mut ends = parted.rsplit('-').map(layer);
    let (to, from) = (ends.next().flatten(), ends.next().flatten());
    Role::Drill { plated, span: from.zip(to).filter(|(from, to)| from < to).map(|(from, to)| Span { from, to }) }
}

/// Of `drill_2_15.xln`. Eagle counts the upper layers from 1, and the lower ones back from 16 or 64.
pub fn eagle_span(name: &str, copper_count: u16) -> Option<Span> {
    let (from, to) = name
        .to_ascii_lowercase()
        .strip_prefix("drill_")?
        .strip_suffix(".xln")?
        .split_once('_')
        .map(|(from, to)| (from.parse::<u16>(), to.parse::<u16>()))?;
    let layer = |number: u16| match number {
        1..=8 => Some(number),
        9..=16 => copper_count.checked_sub(16 - number),
        _ => copper_count.checked_sub(64u16.checked_sub(number)?),
    };
    let (from, to) = (layer(from.ok()?)?, layer(to.ok()?)?);
    (0 < from && from < to && to <= copper_count).then_some(Span { from, to })
}
