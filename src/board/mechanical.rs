//! Brings a mechanical model's heights, bodies and keep-outs into a board.
