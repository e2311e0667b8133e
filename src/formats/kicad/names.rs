//! KiCad's spellings inside names and text.

use std::borrow::Cow;

/// The version from which an overbar is written `~{RESET}`, and no longer `~RESET~`.
const BRACED_OVERBARS: u32 = 20_210_606;

const ESCAPES: [(&str, &str); 15] = [
    ("{slash}", "/"),
    ("{backslash}", "\\"),
    ("{dblquote}", "\""),
    ("{quote}", "'"),
    ("{lt}", "<"),
    ("{gt}", ">"),
    ("{bar}", "|"),
    ("{comma}", ","),
    ("{colon}", ":"),
    ("{space}", " "),
    ("{dollar}", "$"),
    ("{tab}", "\t"),
    ("{return}", "\n"),
    ("{newline}", "\n"),
    ("{brace}", "{"),
];

/// A name or text as KiCad shows it.
pub fn shown(written: &str, version: u32) -> Cow<'_, str> {
    if version < BRACED_OVERBARS && written.contains('~') && written != "~" {
        return Cow::Owned(unescaped(&braced_overbars(written)));
    }
    if written.contains('{') { Cow::Owned(unescaped(written)) } else { Cow::Borrowed(written) }
}

fn unescaped(mut rest: &str) -> String {
    let mut text = String::with_capacity(rest.len());
    while let Some(brace) = rest.find('{') {
        let (before, from) = rest.split_at(brace);
        let is_markup = before.ends_with(['$', '~', '^', '_']);
        let escape = ESCAPES.into_iter().find(|(name, _)| !is_markup && from.starts_with(name));
        let (name, meaning) = escape.unwrap_or(("{", "{"));
        text.extend([before, meaning]);
        rest = &from[name.len()..];
    }
    text + rest
}

/// A tilde turns the bar on or off, two stand for one, and a space or closing bracket ends the bar.
fn braced_overbars(old: &str) -> String {
    if old.contains("~{") {
        return old.to_owned();
    }
    let (mut text, mut barred) = (String::new(), false);
    let mut characters = old.chars().peekable();
    while let Some(character) = characters.next() {
        if character == '~' && characters.next_if_eq(&'~').is_none() {
            text.push_str(if barred { "}" } else { "~{" });
            barred = !barred;
            continue;
        }
        if barred && matches!(character, ' ' | '}' | ')') {
            text.push('}');
            barred = false;
        }
        text.push(character);
    }
    if barred { text + "}" } else { text }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_are_resolved_and_markup_is_kept() {
        assert_eq!(shown("/SDA{slash}TX_{lt}", 20_240_108), "/SDA/TX_{lt}");
    }

    #[test]
    fn old_overbars_get_braces() {
        assert_eq!(shown("~CS~/A ~WE x~~y", 20_171_130), "~{CS}/A ~{WE} x~y");
    }
}
