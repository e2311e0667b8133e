//! kicad
