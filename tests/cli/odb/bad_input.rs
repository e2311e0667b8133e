//! Damaged and hostile jobs.

use super::{Job, job, layer};
use crate::harness::{Sandbox, zipped};

#[track_caller]
fn refused(job: Job, message: &str) {
    let sandbox = job.saved();
    sandbox.run("build job -o out").exits(2).says(message);
    assert!(!sandbox.path("out").exists());
}

#[test]
fn what_is_not_understood_on_a_board_layer_is_an_error_with_file_and_line() {
    for (features, message) in [
        ("$0 blob7\n\nP 5 5 0 P 0 0\n", "sst/features:3: the symbol blob7"),
        ("$0 r10\nQ 5 5\n", "sst/features:2: \"Q\" is no record"),
        ("$0 r10\nP 5 5 1 P 0 0\n", "sst/features:2: the file has no symbol $1"),
        ("$0 r10\nP 5 5 0 X 0 0\n", "sst/features:2: the polarity"),
        ("$0 r10\nP 5 five 0 P 0 0\n", "sst/features:2: Y is \"five\""),
        ("$0 r10\nP 5 5 0 P 0 12\n", "sst/features:2: the orientation is 12"),
        ("$0 r10\nL 5 5 9e9 5 0 P 0\n", "sst/features:2: X is beyond the limit"),
        ("$0 tri900x400\nL 5 5 6 6 0 P 0\n", "sst/features:2: a line is drawn with the symbol tri900x400"),
        ("B 5 5 UPC39 standard P 0 E 0.2 3 Y N N Y T 'A'\n", "sst/features:1: this is a barcode"),
        ("S P 0\nOB 1 1 H\nOS 2 2\nOS 2 1\nOE\nSE\n", "sst/features:1: these contours are holes without an island"),
        ("UNITS=CUBITS\n", "sst/features:1: the unit is \"CUBITS\""),
    ] {
        refused(job().with("sst", features), message);
    }
    refused(job().adding("matrix/matrix", &layer(60, "FOIL", "X", "")), "the layer x has the type \"FOIL\"");
    refused(
        job().adding("matrix/matrix", &layer(60, "DRILL", "X", "START_NAME=TOP END_NAME=L9")),
        "END_NAME is \"L9\"",
    );
    refused(job().adding("drill", "P 15 10 0 N 0 0\n"), "drill/features:4: a negative feature");
}

#[test]
fn a_file_that_is_cut_short_is_an_error() {
    refused(job().with("sst", "S P 0\nOB 1 1 I\nOS 2 2\n"), "sst/features:1: the file ends before the SE");
    refused(
        job().with("sst", "F 2\n$0 r10\nP 5 5 0 P 0 0\n"),
        "sst/features:1: the file announces 2 features, and has 1",
    );
    refused(job().replacing("top", "L 11 10 15 10 2 P 0\n", ""), "eda/data:17: the layer top has no feature 3");
    refused(job().without("comp_+_bot"), "eda/data:10: the bottom has no component 0");
    refused(job().without("eda"), "components:4: eda/data has no package 0");
    refused(job().adding("matrix/matrix", "LAYER {\nROW=70\n"), "the block LAYER has no closing }");
    refused(job().without("stephdr"), "matrix:1: the job lacks steps/pcb/stephdr");
    refused(job().without("steps"), "\"steps\" is missing");
}

#[test]
fn a_damaged_archive_is_an_error_that_names_it() {
    let sandbox = job().saved();
    sandbox.run("convert job whole.tgz").exits(0);
    let mut bytes = std::fs::read(sandbox.path("whole.tgz")).unwrap();
    sandbox.write("cut.tgz", &bytes[..bytes.len() - 200]);
    sandbox.run("build cut.tgz").exits(2).says("cut.tgz: cannot");
    let last = bytes.len() - 6;
    bytes[last] ^= 1;
    sandbox.write("flipped.tgz", bytes);
    sandbox.run("build flipped.tgz").exits(2).says("flipped.tgz: cannot");
}

#[test]
fn symbols_that_hold_each_other_or_multiply_are_refused() {
    let holding = |name: &str, times: usize| format!("$0 {name}\n{}", "P 0 0 0 P 0 0\n".repeat(times));
    let cycle = job()
        .with("sst", &holding("a", 1))
        .with("symbols/a/features", &holding("b", 1))
        .with("symbols/b/features", &holding("a", 1));
    refused(cycle, "symbols/b/features:2: the symbols make a cycle: a holds b holds a");
    let mut deep = job().with("sst", &holding("level0", 1));
    for level in 0..40 {
        deep = deep.with(&format!("symbols/level{level}/features"), &holding(&format!("level{}", level + 1), 2));
    }
    refused(deep, "more than 32 deep");
    let wide = job()
        .with("sst", &holding("wide", 1))
        .with("symbols/wide/features", &holding("dpack9000x9000x10x10x100x100", 30));
    refused(wide, "the symbol wide takes the design beyond the limit");
    refused(
        job().with("sst", &holding("dpack9000x9000x10x10x100x100", 1_000)),
        "beyond the limit of 40000000 vertices",
    );
}

#[test]
fn a_packed_file_that_unpacks_to_too_much_is_refused() {
    let sandbox = job().without("sst").saved();
    sandbox.write("job/steps/pcb/layers/sst/features.Z", oxiarc_lzw::z::compress(&vec![b'\n'; 40 << 20], 16).unwrap());
    sandbox.run("build job").exits(2).says("features.Z: cannot read");
}

#[test]
fn no_name_leads_out_of_the_job() {
    refused(
        job().with("sst", "$0 ../../secret\nP 5 5 0 P 0 0\n"),
        "sst/features:2: \"../../secret\" cannot name a folder",
    );
    refused(job().with("sst", "T 1 1 /etc/passwd P 0 1 1 1 'A' 1\n"), "\"/etc/passwd\" cannot name a folder");
    refused(job().replacing("matrix/matrix", "NAME=SST", "NAME=..\\..\\x"), "cannot name a folder");
    refused(job().replacing("matrix/matrix", "NAME=PCB", "NAME=.."), "matrix:3: \"..\" cannot name a folder");
    let members: Vec<(String, String)> =
        job().0.into_iter().map(|(path, text)| (format!("../../{path}"), text)).collect();
    let sandbox = Sandbox::with(
        "in/job.zip",
        zipped(&members.iter().map(|(path, text)| (path.as_str(), text.as_bytes())).collect::<Vec<_>>()),
    );
    sandbox.run("info in/job.zip").exits(0);
    assert_eq!(sandbox.files("").len(), 1);
}

#[cfg(unix)]
#[test]
fn no_link_leads_out_of_the_job() {
    let sandbox = job().without("sst").with("layers/sst/attrlist", "").saved();
    sandbox.write("secret", "PASSWORD 1\n");
    std::os::unix::fs::symlink(sandbox.path("secret"), sandbox.path("job/steps/pcb/layers/sst/features")).unwrap();
    let run = sandbox.run("build job").exits(2).says("a link that leads out of the job");
    assert!(!run.stderr.contains("PASSWORD"));
}

#[test]
fn a_job_as_windows_saves_it_gives_the_same_files() {
    let plain = job().plotted().files("out/fab");
    let mut saved = job();
    for (path, text) in &mut saved.0 {
        let commas =
            if path.ends_with("features") || path.ends_with("data") { text.replace("0.", "0,") } else { text.clone() };
        *text = format!("\u{feff}# saved again\r\n\r\n{}", commas.replace('\n', " \r\n"));
    }
    assert!(saved.plotted().files("out/fab") == plain);
}
