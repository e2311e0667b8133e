//! Cuts lines into cells where blanks part them. Numbers may be aligned right, and texts may hold blanks or be missing.

use std::ops::Range;
use std::path::Path;

use super::{MAX_ROWS, cells, headed};
use crate::diagnostics::{Error, Result};
use crate::text::table::{Sheets, key, split};

/// A line's number and its cells.
pub type Line = (usize, Vec<String>);

const MAX_TITLE_LINES: usize = 50;
/// Of a line; the rest is not read.
const MAX_WORDS: usize = 200;
/// Of a heading, as in `Pin 1 X (mm)`.
const MAX_HEADING_WORDS: usize = 4;
/// They are tried in this order. A tab may pad, and a comma may be decimal.
const SEPARATORS: [u8; 5] = *b"!|;\t,";

struct Word {
    text: String,
    /// In characters.
    span: Range<usize>,
}

/// A word in double quotes may hold blanks. A unit belongs to the number before it.
fn words(line: &str) -> Vec<Word> {
    let line: Vec<char> = line.chars().collect();
    let ends_word = |place: usize| line.get(place).is_none_or(|letter| letter.is_whitespace());
    let (mut words, mut start): (Vec<Word>, _) = (Vec::new(), 0);
    while start < line.len() && words.len() < MAX_WORDS {
        if ends_word(start) {
            start += 1;
            continue;
        }
        let closes = |&place: &usize| line[place] == '"' && ends_word(place + 1);
        let quote = if line[start] == '"' { (start + 1..line.len()).find(closes) } else { None };
        let end = quote.map_or_else(|| (start..).find(|&place| ends_word(place)).unwrap_or(start), |place| place + 1);
        let text = quote.map_or(&line[start..end], |place| &line[start + 1..place]).iter().collect();
        words.push(Word { text, span: start..end });
        start = end;
    }
    words
}

/// The table of a text whose headings are parted by blanks; `None` for any other text.
pub fn under_headings(text: &str, path: &Path) -> Result<Option<Sheets>> {
    let is_header = |headings: &[Word]| {
        let sheets = Sheets::of_rows([(1, headings.iter().map(|word| word.text.clone()).collect())]);
        sheets.tables(path, &headed::COLUMNS, 1).is_ok_and(|all| all.iter().any(|own| headed::is_placement(own, true)))
    };
    let titles = text.lines().take(MAX_TITLE_LINES).enumerate();
    let mut candidates = titles.filter(|(_, line)| !line.bytes().any(|byte| SEPARATORS.contains(&byte)));
    let found = candidates.find_map(|(index, line)| Some((index, headings(line))).filter(|own| is_header(&own.1)));
    let Some((index, headings)) = found else { return Ok(None) };
    let is_row = |line: &str| !line.starts_with('#') && line.contains(char::is_alphanumeric);
    let body = (1..).zip(text.lines()).skip(index + 1).filter(|(_, line)| is_row(line)).take(MAX_ROWS + 1);
    let body: Vec<(usize, Vec<Word>)> = body.map(|(number, line)| (number, with_units(words(line)))).collect();
    let full = || body.iter().filter(|(_, words)| words.len() == headings.len());
    let stand_under = |words: &[Word]| words.iter().enumerate().all(|(own, word)| column_of(word, &headings) == own);
    let is_aligned = 2 * full().filter(|(_, words)| stand_under(words)).count() >= full().count();
    let mut rows = vec![(index + 1, headings.iter().map(|word| word.text.clone()).collect())];
    for (number, words) in &body {
        let by_order = words.iter().map(|word| word.text.clone()).collect::<Vec<_>>();
        let has_numbers = by_order.iter().filter(|word| cells::coordinate(word).is_some()).count() > 1;
        let is_full = words.len() == headings.len();
        rows.push(match (is_aligned, is_full) {
            (true, _) if !is_full || keeps_to_columns(words, &headings) => (*number, by_place(words, &headings)),
            (false, false) if has_numbers => {
                let cause = format!("this row has {} cells, and the header {}", words.len(), headings.len());
                return Err(Error::new(cause).at_line(*number).help("put a text with blanks in double quotes"));
            }
            _ => (*number, by_order),
        });
    }
    Ok(Some(Sheets::of_rows(rows)))
}

/// Words that are one blank apart make one heading if that is a known one, as `Centre X` is.
fn headings(line: &str) -> Vec<Word> {
    let mut words = words(line);
    let mut start = 0;
    while start < words.len() {
        let joins = |count: &usize| {
            let Some(run) = words.get(start..start + count) else { return false };
            let name: String =
                run.iter().take_while(|word| !word.text.starts_with('(')).map(|word| key(&word.text)).collect();
            let is_known = headed::COLUMNS.iter().any(|column| column.has_name(&name));
            let ends_with_unit = run[..count - 1].iter().all(|word| !word.text.starts_with('('));
            is_known && ends_with_unit && run.windows(2).all(|pair| pair[1].span.start == pair[0].span.end + 1)
        };
        let count = (2..=MAX_HEADING_WORDS).rev().find(joins).unwrap_or(1);
        for word in words.drain(start + 1..start + count).collect::<Vec<_>>() {
            join(&mut words[start], &word);
        }
        start += 1;
    }
    words
}

fn join(word: &mut Word, next: &Word) {
    word.text = format!("{} {}", word.text, next.text);
    word.span.end = next.span.end;
}

fn with_units(words: Vec<Word>) -> Vec<Word> {
    let mut joined: Vec<Word> = Vec::new();
    for word in words {
        let is_unit = matches!(&*word.text, "m" | "mm" | "mil" | "mils" | "in");
        match joined.last_mut() {
            Some(last) if is_unit && last.span.end + 1 == word.span.start && last.text.parse::<f64>().is_ok() => {
                join(last, &word);
            }
            _ => joined.push(word),
        }
    }
    joined
}

/// The first heading that the word stands under, or else the last one to its left.
fn column_of(word: &Word, headings: &[Word]) -> usize {
    let next = headings.partition_point(|heading| heading.span.end <= word.span.start);
    let is_under = headings.get(next).is_some_and(|heading| heading.span.start < word.span.end);
    if is_under { next } else { next.saturating_sub(1) }
}

/// A text that is too long for its column pushes the rest of its row to the right.
fn keeps_to_columns(words: &[Word], headings: &[Word]) -> bool {
    let next_start = |word: &Word| headings.get(column_of(word, headings) + 1).map(|next| next.span.start);
    words.iter().all(|word| next_start(word).is_none_or(|start| word.span.end < start))
}

fn by_place(words: &[Word], headings: &[Word]) -> Vec<String> {
    let mut cells = vec![Vec::new(); headings.len()];
    words.iter().for_each(|word| cells[column_of(word, headings)].push(word.text.as_str()));
    cells.iter().map(|words| words.join(" ")).collect()
}

/// By the separator that gives most lines four cells, or else by blanks.
pub fn without_headings(text: &str) -> Vec<Line> {
    let sample = || text.lines().filter(|line| !line.trim().is_empty()).take(MAX_TITLE_LINES);
    let parts_cells = |separator: u8| {
        let is_parted = |line: &&str| {
            let first = line.trim_start().split(char::from(separator)).next().unwrap_or_default();
            line.bytes().filter(|&byte| byte == separator).count() >= 3 && words(first).len() <= 2
        };
        2 * sample().filter(is_parted).count() > sample().count()
    };
    let most = MAX_ROWS + MAX_TITLE_LINES + 1;
    if let Some(separator) = SEPARATORS.into_iter().find(|&separator| parts_cells(separator)) {
        return split(text, separator).take(most).collect();
    }
    let cells = |line| words(line).into_iter().map(|word| word.text).collect();
    (1..).zip(text.lines()).take(most).map(|(number, line)| (number, cells(line))).collect()
}
