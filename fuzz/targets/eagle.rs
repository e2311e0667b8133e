//! Eagle boards.
#![no_main]

fabgen_fuzz::target!(fabgen_fuzz::parser(fabgen::fuzzing::read_design));
