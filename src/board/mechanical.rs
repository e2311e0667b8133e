//! Brings a mechanical model's heights, bodies and keep-outs into a board.

#[derive(Clone, Debug, Default)]
pub struct Mechanical {}
