//! The check's readers of Excellon, IPC-D-356, job files and tables.
#![no_main]

fabgen_fuzz::target!(fabgen_fuzz::parser(fabgen::fuzzing::read_fab_files));
