//! IPC-2581.
#![no_main]

fabgen_fuzz::target!(fabgen::fuzzing::read_design);
