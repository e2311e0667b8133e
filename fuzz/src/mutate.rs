//! Changes whole numbers, words and lines, so that most mutants still parse and reach the code behind the parser.

use std::ops::Range;
use std::sync::LazyLock;

use fastrand::Rng;

const NUMBERS: &str = "0 0 0 1 -1 2 3 0.5 -0.5 0.1 0.001 0.000001 -0.000001 1e-9 1e-300 45 90 180 360 -360 84 99 \
    255 256 1000 2000 -2000 2147 -2147 9999 65535 65536 84000 1000000 99999999 2147483647 -2147483648 4294967295 \
    9223372036854775807 -9223372036854775808 1e30 1e308 nan inf";
/// The width of an IGES record, whose columns are fixed.
const CARD: usize = 80;

/// The target's dictionary, which `run` names in `FUZZ_WORDS`.
static WORDS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let text = std::env::var_os("FUZZ_WORDS").and_then(|path| std::fs::read_to_string(path).ok());
    text.unwrap_or_default().lines().map(|line| line.trim_matches('"').to_owned()).collect()
});

pub fn mutate(input: &mut [u8], size: usize, most: usize, seed: u32) -> usize {
    match mutant(&input[..size], &mut Rng::with_seed(seed.into())).filter(|mutant| mutant.len() <= most) {
        Some(mutant) => {
            input[..mutant.len()].copy_from_slice(&mutant);
            mutant.len()
        }
        None => libfuzzer_sys::fuzzer_mutate(input, size, most),
    }
}

fn mutant(text: &[u8], rng: &mut Rng) -> Option<Vec<u8>> {
    let number = |rng: &mut Rng| token(text, rng, |byte| byte.is_ascii_digit() || b"-.".contains(&byte));
    let word = |rng: &mut Rng| token(text, rng, |byte| byte.is_ascii_alphanumeric() || byte == b'_');
    let lines = |rng: &mut Rng| {
        let Range { start, mut end } = token(text, rng, |byte| byte != b'\n')?;
        while rng.bool() && end < text.len() {
            end += 1 + text[end + 1..].iter().take_while(|&&byte| byte != b'\n').count();
        }
        Some(start..text.len().min(end + 1))
    };
    let (old, new): (Range<usize>, &[u8]) = match rng.u8(..10) {
        0..3 => (number(rng)?, rng.choice(NUMBERS.split(' ').collect::<Vec<_>>())?.as_bytes()),
        3 => (number(rng)?, &text[number(rng)?]),
        4 => (word(rng)?, &text[word(rng)?]),
        5 => (word(rng)?, rng.choice(WORDS.iter())?.as_bytes()),
        6 => (lines(rng)?, &[]),
        7 => (lines(rng).map(|before| before.start..before.start)?, &text[lines(rng)?]),
        _ => return None,
    };
    let mut mutant = [&text[..old.start], new, &text[old.end..]].concat();
    if text.iter().position(|&byte| byte == b'\n') == Some(CARD) {
        keep_width(&mut mutant, old.start);
    }
    Some(mutant)
}

/// The next run of such bytes from a random place.
fn token(text: &[u8], rng: &mut Rng, is_part: impl Fn(u8) -> bool) -> Option<Range<usize>> {
    let at = (rng.usize(..=text.len())..text.len()).find(|&at| is_part(text[at]))?;
    let before = text[..at].iter().rev().take_while(|&&byte| is_part(byte)).count();
    Some(at - before..at + text[at..].iter().take_while(|&&byte| is_part(byte)).count())
}

/// Takes or adds blanks nearby, so that the line around `at` is one card again.
fn keep_width(text: &mut Vec<u8>, at: usize) -> Option<()> {
    let start = text[..at].iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
    let end = at + text[at..].iter().position(|&byte| byte == b'\n')?;
    let blank = (start..at).last().filter(|&before| text[before] == b' ');
    let blank = blank.or_else(|| (at..end).find(|&after| text[after] == b' '))?;
    let first = blank - text[start..blank].iter().rev().take_while(|&&byte| byte == b' ').count();
    let blanks = text[first..].iter().take_while(|&&byte| byte == b' ').count();
    let wanted = (blanks + CARD).checked_sub(end - start)?;
    text.splice(first..first + blanks, vec![b' '; wanted]);
    Some(())
}
