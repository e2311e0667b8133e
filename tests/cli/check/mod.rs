//! `fabgen check` on files written by hand, and the proof in `fabgen build`.

pub mod board;
mod damage;
mod dead;
mod levels;
mod limits;
mod nets;
mod package;
mod rules;

use serde_json::Value;

/// The findings of one kind.
fn of_kind<'a>(result: &'a Value, kind: &str) -> Vec<&'a Value> {
    result["findings"].as_array().unwrap().iter().filter(|finding| finding["kind"] == kind).collect()
}

#[track_caller]
fn assert_near(finding: &Value, x: f64, y: f64) {
    let at = |key: &str| finding[key].as_f64().unwrap();
    assert!((at("x_mm") - x).hypot(at("y_mm") - y) < 0.3, "{finding}");
}
