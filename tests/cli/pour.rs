//! pour
