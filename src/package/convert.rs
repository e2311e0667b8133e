//! Writes a design in another format.
