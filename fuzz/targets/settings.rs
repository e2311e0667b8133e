//! Settings, presets, users' tables and the fixture's record.
#![no_main]

fabgen_fuzz::target!(fabgen_fuzz::parser(fabgen::fuzzing::read_settings));
