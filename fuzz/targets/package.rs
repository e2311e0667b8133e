//! Builds, converts and compares whatever design parses, and checks any other set of files.
#![no_main]

fabgen_fuzz::target!(|files| fabgen::fuzzing::build(files).is_ok());
