//! Runs the real binary on small boards, each test in a folder of its own.

mod assembly;
mod check;
mod exchange;
mod fixture;
mod gencam;
mod harness;
mod kicad;
mod pour;
mod report;
