//! Text that is no board: names, tables, settings and templates.

mod file_name;
mod name;
mod order;
mod pattern;
pub mod records;
mod settings;
pub mod table;
pub mod template;
mod unique;
mod value;

pub use file_name::{file_stem, safe_name};
pub use name::{find_name, is_same_name, name_key, normal, printable};
pub use order::natural_key;
pub use pattern::{Pattern, fits_wildcards, fits_wildcards_in_any_case};
pub use settings::{parse_corrected_toml, parse_toml};
pub use unique::Names;
pub use value::{is_same_value, magnitude, with_prefix};
