//! How much blocks, repeats and macros may add to the Gerber files of one set.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::diagnostics::{Error, Result};

/// In vertices: for one file of a package, and for another tool's whole set, of which a design is made as well.
const MAX_IN_FILE: u64 = 40_000_000;
const MAX_IN_SET: u64 = 16_000_000;
/// A flash of a rounded rectangle takes twenty bytes, and may have some forty vertices.
const VERTICES_PER_BYTE: u64 = 2;

/// Clones share one count.
#[derive(Clone, Default)]
pub struct Allowance {
    spent: Arc<AtomicU64>,
    most: u64,
}

impl Allowance {
    pub fn for_file() -> Self {
        Self { spent: Arc::default(), most: MAX_IN_FILE }
    }

    pub fn for_set(bytes: usize) -> Self {
        Self { spent: Arc::default(), most: MAX_IN_SET + VERTICES_PER_BYTE * bytes as u64 }
    }

    pub fn is_spent(&self) -> bool {
        self.spent.load(Ordering::Relaxed) > self.most
    }

    pub(super) fn spend(&self, weight: u64) -> Result<()> {
        if weight > 0 {
            self.spent.fetch_add(weight.min(self.most + 1), Ordering::Relaxed);
        }
        if self.is_spent() {
            let cause = format!("blocks, repeats and macros add more than {} vertices, the limit", self.most);
            return Err(Error::new(cause).help("check the counts of %SR, and blocks that flash blocks"));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cam::gerber::read_within;

    #[test]
    fn files_share_one_allowance() {
        // 99 more flashes of weight 10.
        let text = "%FSLAX33Y33*%%MOMM*%%ADD10C,0.1*%%SRX10Y10I1J1*%D10*X0Y0D03*%SR*%M02*";
        let allowance = Allowance { spent: Arc::default(), most: 2_000 };
        assert_eq!([(); 3].map(|()| read_within(text, &allowance).is_ok()), [true, true, false]);
    }
}
