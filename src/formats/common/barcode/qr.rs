//! QR and Micro QR codes. The crate's own choice of modes and mask is valid, but not the best by ISO/IEC 18004, which
//! KiCad takes. So both are chosen here, and the board gets the pattern that the designer saw.

use qrcode::bits::Bits;
use qrcode::canvas::{Canvas, MaskPattern};
use qrcode::optimize::Segment;
use qrcode::types::{Mode, QrError};
use qrcode::{Color, EcLevel, QrResult, Version, ec};

const TOO_LONG: &str = "the text is too long for that level of error correction";
/// The number of UTF-8 as an extended channel interpretation.
const UTF_8: u32 = 26;
const MODES: [Mode; 3] = [Mode::Numeric, Mode::Alphanumeric, Mode::Byte];
const MASKS: [MaskPattern; 8] = [
    MaskPattern::Checkerboard,
    MaskPattern::HorizontalLines,
    MaskPattern::VerticalLines,
    MaskPattern::DiagonalLines,
    MaskPattern::LargeCheckerboard,
    MaskPattern::Fields,
    MaskPattern::Diamonds,
    MaskPattern::Meadow,
];

/// What a symbol must declare for this text.
pub fn character_set(text: &str) -> Option<u32> {
    if text.is_ascii() { None } else { Some(UTF_8) }
}

pub fn full(text: &str, level: &str) -> Result<Vec<bool>, &'static str> {
    let level = ec_level(level)?;
    let fitting = |number| unmasked(text.as_bytes(), character_set(text), Version::Normal(number), level).ok();
    let canvas = (1..=40).find_map(fitting).ok_or(TOO_LONG)?;
    let masked = MASKS.map(|mask| {
        let mut canvas = canvas.clone();
        canvas.apply_mask(mask);
        dark(canvas.into_colors())
    });
    Ok(masked.into_iter().min_by_key(|modules| penalty(modules)).unwrap_or_default())
}

pub fn micro(text: &str, level: &str) -> Result<Vec<bool>, &'static str> {
    let level = ec_level(level)?.min(EcLevel::Q);
    let latin: Result<Vec<u8>, _> = text.chars().map(u8::try_from).collect();
    let latin = latin.map_err(|_| "it takes only the characters of Latin-1")?;
    let fitting = |number| unmasked(&latin, None, Version::Micro(number), level).ok();
    Ok(dark((1..=4).find_map(fitting).ok_or(TOO_LONG)?.apply_best_mask().into_colors()))
}

fn ec_level(word: &str) -> Result<EcLevel, &'static str> {
    let levels = [("L", EcLevel::L), ("M", EcLevel::M), ("Q", EcLevel::Q), ("H", EcLevel::H)];
    let found = levels.into_iter().find(|(letter, _)| letter.eq_ignore_ascii_case(word));
    found.map(|(_, level)| level).ok_or("its level of error correction is unknown")
}

fn dark(colors: Vec<Color>) -> Vec<bool> {
    colors.into_iter().map(|color| color == Color::Dark).collect()
}

/// An error if the version does not hold the data.
fn unmasked(data: &[u8], character_set: Option<u32>, version: Version, level: EcLevel) -> QrResult<Canvas> {
    let mut bits = Bits::new(version);
    if let Some(number) = character_set {
        bits.push_eci_designator(number)?;
    }
    bits.push_segments(data, segments(data, version).into_iter())?;
    let (mut words, mut correction) = ec::construct_codewords(&padded(bits, level)?, version, level)?;
    // The last data word of M3 has four bits, but at this level the crate draws eight, and no scanner reads that.
    if (version, level) == (Version::Micro(3), EcLevel::L) {
        let rest = [&[words.pop().unwrap_or(0) >> 4], &correction[..], &[0]].concat();
        correction = rest.windows(2).map(|pair| pair[0] << 4 | pair[1] >> 4).collect();
    }
    let mut canvas = Canvas::new(version, level);
    canvas.draw_all_functional_patterns();
    canvas.draw_data(&words, &correction);
    Ok(canvas)
}

/// With the terminator and the pad words. The crate's own padding overflows where data ends in a word of four bits.
fn padded(bits: Bits, level: EcLevel) -> QrResult<Vec<u8>> {
    let (used, room) = (bits.len(), bits.max_len(level)?);
    if used > room {
        return Err(QrError::DataTooLong);
    }
    let terminator = if let Version::Micro(number) = bits.version() { 2 * number as usize + 1 } else { 4 };
    let mut words = bits.into_bytes();
    words.resize((used + terminator).min(room).div_ceil(8), 0);
    words.extend([0xEC, 0x11].into_iter().cycle().take((room / 8).saturating_sub(words.len())));
    words.resize(room.div_ceil(8), 0);
    Ok(words)
}

/// In sixths of a bit; `None` if the mode lacks the character.
fn cost(mode: Mode, byte: u8) -> Option<usize> {
    match (mode, byte) {
        (Mode::Numeric, b'0'..=b'9') => Some(20),
        (Mode::Alphanumeric, b'0'..=b'9' | b'A'..=b'Z') => Some(33),
        (Mode::Alphanumeric, _) if b" $%*+-./:".contains(&byte) => Some(33),
        (Mode::Byte, _) => Some(48),
        _ => None,
    }
}

/// The runs of one mode that take the fewest bits.
fn segments(data: &[u8], version: Version) -> Vec<Segment> {
    /// More than any data can cost.
    const BARRED: usize = 1 << 24;
    let header = |mode: Mode| 6 * (version.mode_bits_count() + mode.length_bits_count(version));
    // For each mode, the least cost of the data so far if it ends in that mode; for each byte, the mode before it then.
    let (mut costs, mut before) = ([0_usize; 3], Vec::new());
    for (place, &byte) in data.iter().enumerate() {
        let entries = [0, 1, 2].map(|to| {
            let entry = |from: usize| match from == to && place > 0 {
                true => costs[from],
                false => costs[from].next_multiple_of(6) + header(MODES[to]),
            };
            let from = [to, 0, 1, 2].into_iter().min_by_key(|&from| entry(from)).unwrap_or(to);
            (from, cost(MODES[to], byte).map_or(BARRED, |cost| entry(from) + cost))
        });
        before.push(entries.map(|(from, _)| from));
        costs = entries.map(|(_, cost)| cost);
    }
    let mut mode = (0..3).min_by_key(|&mode| costs[mode].next_multiple_of(6)).unwrap_or(0);
    let mut segments: Vec<Segment> = Vec::new();
    for place in (0..data.len()).rev() {
        match segments.last_mut() {
            Some(segment) if segment.mode == MODES[mode] => segment.begin = place,
            _ => segments.push(Segment { mode: MODES[mode], begin: place, end: place + 1 }),
        }
        mode = before[place][mode];
    }
    segments.reverse();
    segments
}

/// The standard's score against a masked symbol: long runs, blocks, look-alikes of the finder, and imbalance.
fn penalty(modules: &[bool]) -> usize {
    let width = modules.len().isqrt();
    let rows: Vec<&[bool]> = modules.chunks(width).collect();
    let column = |x: usize| rows.iter().map(|row| row[x]).collect::<Vec<bool>>();
    let lines: usize = (0..width).map(|place| line_penalty(rows[place]) + line_penalty(&column(place))).sum();
    let is_block = |pair: &[&[bool]], x: usize| [pair[0][x + 1], pair[1][x], pair[1][x + 1]] == [pair[0][x]; 3];
    let blocks: usize = rows.windows(2).map(|pair| (0..width - 1).filter(|&x| is_block(pair, x)).count()).sum();
    let dark = modules.iter().filter(|&&dark| dark).count();
    let twentieths_off = (20 * dark).abs_diff(10 * modules.len()) / modules.len();
    lines + 3 * blocks + 10 * twentieths_off
}

fn line_penalty(line: &[bool]) -> usize {
    const FINDER: [bool; 7] = [true, false, true, true, true, false, true];
    const LIGHT: [bool; 4] = [false; 4];
    let runs: usize = line.chunk_by(|a, b| a == b).filter(|run| run.len() >= 5).map(|run| run.len() - 2).sum();
    let padded = [&LIGHT, line, &LIGHT].concat();
    let is_finder = |part: &&[bool]| part[4..11] == FINDER && (part[..4] == LIGHT || part[11..] == LIGHT);
    runs + 40 * padded.windows(15).filter(is_finder).count()
}
