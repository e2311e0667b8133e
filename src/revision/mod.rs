//! What changed between two designs, and what must be remade.
