//! KiCad projects and custom rules, beside a small board.
#![no_main]

fabgen_fuzz::target!(fabgen::fuzzing::read_design);
