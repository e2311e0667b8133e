//! IDF boards, panels and libraries.
#![no_main]

fabgen_fuzz::target!(fabgen::fuzzing::read_design);
