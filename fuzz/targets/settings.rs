//! Settings, presets, users' tables and the fixture's record.
#![no_main]

fabgen_fuzz::target!(fabgen::fuzzing::read_settings);
