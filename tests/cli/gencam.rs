//! gencam
