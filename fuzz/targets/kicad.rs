//! KiCad boards.
#![no_main]

fabgen_fuzz::target!(fabgen::fuzzing::read_design);
