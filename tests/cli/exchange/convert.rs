use super::with_examples;

#[test]
fn an_unknown_extension_names_the_known_ones() {
    with_examples(&["sensor.xml"]).run("convert sensor.xml sensor.step").exits(2).says(".emn for IDF");
}

#[test]
fn no_input_is_overwritten() {
    let sandbox = with_examples(&["sensor.xml", "sensor.emn", "sensor.emp"]);
    let before = sandbox.files("");
    sandbox.run("convert sensor.xml ./sensor.xml --no-check").exits(2).says("one of the inputs");
    sandbox.run("convert sensor.xml sensor.emn --mechanical sensor.emn").exits(2).says("one of the inputs");
    assert!(sandbox.files("") == before);
}

#[test]
fn a_failed_conversion_leaves_the_earlier_file() {
    let sandbox = with_examples(&["sensor.xml"]);
    sandbox.write("copy.cad", "earlier");
    sandbox.write("broken.xml", &sandbox.read("sensor.xml")[..5_000]);
    sandbox.run("convert broken.xml copy.cad").exits(2);
    assert_eq!(sandbox.read("copy.cad"), "earlier");
}

#[test]
fn flags_for_ipc2581_are_refused_for_other_formats() {
    with_examples(&["sensor.xml"]).run("convert sensor.xml copy.cad --mode fabrication").exits(2).says("IPC-2581");
}

#[test]
fn says_what_was_lost() {
    let sandbox = with_examples(&["sensor.xml"]);
    sandbox.run("convert sensor.xml copy.emn").exits(0).says("warning[lost]: IDF holds no copper").says("copy.emp");
    sandbox.run("convert sensor.xml copy.cad").exits(0).says("no slots").says("(13.460, 5.000)");
}

#[test]
fn the_same_design_gives_the_same_bytes() {
    let [one, many] = ["1", "4"].map(|threads| {
        let sandbox = with_examples(&["sensor.xml"]);
        for name in ["copy.xml", "copy.emn", "copy.cad"] {
            sandbox.run_with(&[("RAYON_NUM_THREADS", threads)], &format!("convert sensor.xml {name}")).exits(0);
        }
        sandbox.files("")
    });
    assert!(one == many);
}
