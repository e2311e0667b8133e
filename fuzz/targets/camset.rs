//! A set of fab files as a design: the intake with its reports and layer map, nets, pads and panels.
#![no_main]

fabgen_fuzz::target!(fabgen_fuzz::parser(fabgen::fuzzing::read_set));
