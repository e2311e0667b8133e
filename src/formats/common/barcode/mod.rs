//! The modules of a barcode in each symbology.

mod qr;

use barcoders::sym::code39::Code39;
use code128::Code128;
use datamatrix::{DataMatrixBuilder, EncodationType};

use crate::geometry::{Bounds, Nm, Point};

/// No symbology holds more bytes.
const MOST_BYTES: usize = 7_089;
const TOO_LONG: &str = "the text is too long";

/// Without a quiet zone.
pub struct Symbol {
    width: usize,
    /// Row by row from the top; true is dark.
    modules: Vec<bool>,
}

impl Symbol {
    /// `kind` and the `level` of error correction are KiCad's words.
    pub fn encode(kind: &str, text: &str, level: &str) -> Result<Self, &'static str> {
        match kind {
            _ if text.len() > MOST_BYTES => Err(TOO_LONG),
            "code39" => code_39(text),
            "code128" => code_128(text),
            "datamatrix" | "data_matrix" => data_matrix(text),
            "qr" | "qrcode" => qr::full(text, level).map(Self::square),
            "microqr" | "micro_qr" => qr::micro(text, level).map(Self::square),
            _ => Err("fabgen does not know that symbology"),
        }
    }

    /// In modules.
    pub fn width(&self) -> usize {
        self.width
    }

    fn square(modules: Vec<bool>) -> Self {
        Self { width: modules.len().isqrt(), modules }
    }

    fn row(modules: Vec<bool>) -> Self {
        Self { width: modules.len(), modules }
    }

    /// Each run of dark modules in a row, of a symbol of this size about the origin.
    pub fn bars(&self, size: Point) -> Vec<Bounds> {
        let (columns, rows) = (self.width as Nm, (self.modules.len() / self.width) as Nm);
        let corner =
            |column: Nm, row: Nm| Point::new(size.x * column / columns - size.x / 2, size.y / 2 - size.y * row / rows);
        let mut bars = Vec::new();
        for (modules, row) in self.modules.chunks(self.width).zip(0..) {
            let mut column = 0;
            for run in modules.chunk_by(|a, b| a == b) {
                let end = column + run.len() as Nm;
                if run[0] {
                    bars.push(Bounds::around([corner(column, row), corner(end, row + 1)]));
                }
                column = end;
            }
        }
        bars
    }
}

fn code_39(text: &str) -> Result<Symbol, &'static str> {
    let code = Code39::new(text.to_ascii_uppercase());
    let code = code.map_err(|_| "it takes up to 255 letters, digits, spaces and signs of -.$/+%")?;
    Ok(Symbol::row(code.encode().into_iter().map(|module| module == 1).collect()))
}

fn code_128(text: &str) -> Result<Symbol, &'static str> {
    let code = Code128::encode_str(text).ok_or("it takes only the characters of Latin-1")?;
    let mut modules = Vec::new();
    for bar in code.bars() {
        modules.extend(std::iter::repeat_n(true, bar.width.into()));
        modules.extend(std::iter::repeat_n(false, bar.space.into()));
    }
    Ok(Symbol::row(modules))
}

/// KiCad's encoder leaves plain ASCII only for something shorter.
fn data_matrix(text: &str) -> Result<Symbol, &'static str> {
    let encode = |builder: DataMatrixBuilder| builder.encode_eci(text.as_bytes(), qr::character_set(text));
    let shortest = encode(DataMatrixBuilder::new()).map_err(|_| TOO_LONG)?;
    let plain = encode(DataMatrixBuilder::new().with_encodation_types(EncodationType::Ascii));
    let bitmap = plain.ok().filter(|plain| plain.size == shortest.size).unwrap_or(shortest).bitmap();
    Ok(Symbol { width: bitmap.width(), modules: bitmap.bits().to_vec() })
}
