//! idf

use crate::board::Design;
use crate::diagnostics::{Error, Result, Warnings};
use crate::formats::input::Input;
use crate::formats::options::ReadOptions;

pub fn is_idf(_head: &str) -> bool {
    false
}

pub fn read(_input: &Input, _options: &ReadOptions, _warnings: &mut Warnings) -> Result<Design> {
    Err(Error::new("this format is not read"))
}
