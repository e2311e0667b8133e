//! What the design says about testing it.

#[derive(Clone, Debug, Default)]
pub struct TestIntent {}
