//! IGES strings are ASCII. Other characters are spelled as in STEP: `\X2\`, UTF-16 in hexadecimal, `\X0\`.

use std::fmt::Write;

const OPEN: &str = "\\X2\\";
const CLOSE: &str = "\\X0\\";

pub fn encode(text: &str) -> String {
    let mut ascii = String::with_capacity(text.len());
    for (index, character) in text.char_indices() {
        if (' '..='~').contains(&character) && !text[index..].starts_with(OPEN) {
            ascii.push(character);
            continue;
        }
        ascii.push_str(OPEN);
        character.encode_utf16(&mut [0; 2]).iter().for_each(|unit| _ = write!(ascii, "{unit:04X}"));
        ascii.push_str(CLOSE);
    }
    ascii
}

pub fn decode(mut ascii: &str) -> String {
    let mut text = String::with_capacity(ascii.len());
    while let Some((before, rest)) = ascii.split_once(OPEN) {
        let Some((digits, after)) = rest.split_once(CLOSE) else { break };
        let unit = |four: &[u8]| u16::from_str_radix(std::str::from_utf8(four).ok()?, 16).ok();
        let Some(units) = digits.as_bytes().chunks(4).map(unit).collect::<Option<Vec<u16>>>() else { break };
        text.extend([before, &String::from_utf16_lossy(&units)]);
        ascii = after;
    }
    text + ascii
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_survives_as_ascii() {
        assert_eq!(encode("10kΩ"), "10k\\X2\\03A9\\X0\\");
        for text in ["цепь", "a\\b", "\\X2\\0041\\X0\\", "line\nbreak", "🔌"] {
            assert!(encode(text).bytes().all(|byte| (b' '..=b'~').contains(&byte)));
            assert_eq!(decode(&encode(text)), text);
        }
    }
}
