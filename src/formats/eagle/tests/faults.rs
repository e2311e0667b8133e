//! Files that are refused.

use super::*;

#[track_caller]
fn refused(file: File, line: usize, words: &str) {
    let error = file.try_read().err().expect("an error");
    assert!(error.line() == Some(line) && error.to_string().contains(words), "{error}");
}

#[test]
fn a_bad_value_is_named_with_its_line() {
    refused(File { plain: "<hole x='1' y='two' drill='1'/>", ..BARE }, 2, "y=\"two\"");
    refused(File { plain: "<hole x='1' y='1e9' drill='1'/>", ..BARE }, 2, "within ±2147 mm");
    refused(File { package: "<smd name='1' x='0' y='0' dx='1' dy='1' layer='1' rot='90'/>", ..BARE }, 3, "rot=\"90\"");
    refused(File { package: "<pad name='1' x='0' y='0' drill='1' shape='star'/>", ..BARE }, 3, "shape=\"star\"");
    refused(File { rules: "mdWireWire=wide", ..BARE }, 4, "mdWireWire");
}

#[test]
fn a_reference_to_nothing_is_an_error() {
    refused(File { elements: "<element name='U1' library='L' package='Q' x='0' y='0'/>", ..BARE }, 5, "package \"Q\"");
    refused(File { signals: "<signal name='A'><contactref element='U1' pad='7'/></signal>", ..BARE }, 6, "pad 7 of U1");
}

#[test]
fn a_shape_that_is_not_understood_is_an_error_only_where_it_would_be_made() {
    refused(File { signals: "<signal name='A'><polygonpour layer='1'/></signal>", ..BARE }, 6, "<polygonpour>");
    refused(File { plain: "<spline layer='20'/>", ..BARE }, 2, "<spline>");
    assert!(File { plain: "<spline layer='48'/>", ..BARE }.read().says("not-plotted", "48"));
    assert!(File { plain: "<dimension layer='1'/>", ..BARE }.read().says("unknown-item", "dimension"));
}

#[test]
fn copper_of_a_signal_must_lie_on_a_layer_of_the_board() {
    let signals = "<signal name='A'><wire x1='0' y1='0' x2='1' y2='0' width='1' layer='2'/></signal>";
    refused(File { signals, ..BARE }, 6, "layer set-up");
    refused(
        File { signals: "<signal name='A'><via x='0' y='0' drill='1' extent='1-2'/></signal>", ..BARE },
        6,
        "no two layers",
    );
}

#[test]
fn what_a_small_file_expands_to_is_limited() {
    let package = &format!("<text x='0' y='0' size='1' layer='48'>{}</text>", "H".repeat(10_000));
    let elements = &BARE.elements.repeat(200);
    refused(File { package, elements, ..BARE }, 3, "limit");
}
