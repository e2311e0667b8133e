//! Exact distances between figures.
