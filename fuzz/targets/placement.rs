//! A placement list of any layout, and the search for its parts' pads.
#![no_main]

fabgen_fuzz::target!(fabgen_fuzz::parser(fabgen::fuzzing::read_placement));
