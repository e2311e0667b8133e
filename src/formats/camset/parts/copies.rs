//! A panel's lists may tell the copies of a part apart by a suffix: `C1`, `C1_2`, `C1_3`.

use foldhash::{HashMap, HashSet};

use crate::board::Board;
use crate::text::name_key;

pub fn without_suffix(name: &str) -> &str {
    match name.rsplit_once('_') {
        Some((stem, number)) if !stem.is_empty() && number.parse::<u32>().is_ok() => stem,
        _ => name,
    }
}

/// `board` is the copy that stands for all of `panel`. Its parts get their own names back, and its BOM is told so.
pub fn drop_suffixes(board: &mut Board, frame: &Board, panel: &Board) {
    let kept: HashSet<String> =
        board.components.values().chain(frame.components.values()).map(|part| part.reference.clone()).collect();
    let others = || panel.components.values().map(|part| part.reference.as_str()).filter(|name| !kept.contains(*name));
    let repeated: HashSet<&str> = others().map(without_suffix).collect();
    let mut namesakes: HashMap<&str, usize> = HashMap::default();
    kept.iter().for_each(|name| *namesakes.entry(without_suffix(name)).or_default() += 1);
    let mut names: Vec<(String, Option<String>)> = others().map(|name| (name_key(name), None)).collect();
    for part in board.components.values_mut() {
        let stem = without_suffix(&part.reference).to_owned();
        if repeated.contains(&*stem) && namesakes[&*stem] == 1 {
            names.push((name_key(&part.reference), Some(stem.clone())));
            part.reference = stem;
        }
    }
    if let Some(bom) = &mut board.own_bom {
        bom.copies = names.into_iter().collect();
    }
}
