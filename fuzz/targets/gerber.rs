//! The check's reader of Gerber.
#![no_main]

fabgen_fuzz::target!(fabgen_fuzz::parser(fabgen::fuzzing::read_fab_files));
