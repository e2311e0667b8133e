//! TOML files that users write.

use std::path::Path;

use crate::diagnostics::{Error, Result, nearest};

/// Reads a TOML file into its struct; a mistyped key or word gets the nearest known one as help.
pub fn parse_toml<T: serde::de::DeserializeOwned>(text: &str, path: &Path) -> Result<T> {
    toml::from_str(text).map_err(|error| {
        let line = error.span().map_or(1, |span| 1 + text.bytes().take(span.start).filter(|&b| b == b'\n').count());
        let words: Vec<&str> = error.message().split('`').skip(1).step_by(2).collect();
        let error = match words.split_first().filter(|_| error.message().starts_with("unknown ")) {
            Some((typed, known)) => {
                let what = if error.message().starts_with("unknown field") { "key" } else { "value" };
                Error::new(format_args!("unknown {what} `{typed}`")).help(match nearest(typed, known.iter().copied()) {
                    Some(name) => format!("did you mean `{name}`?"),
                    None => format!("expected one of {}", known.join(", ")),
                })
            }
            None => Error::new(error.message().trim()),
        };
        error.in_file(path).at_line(line)
    })
}
