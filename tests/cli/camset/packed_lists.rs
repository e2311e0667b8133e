//! A placement list and a BOM that are packed apart from the Gerber files.

use crate::harness::{Sandbox, example, zipped};

const ARTWORK: [&str; 7] =
    ["beacon.GTL", "beacon.GBL", "beacon.GTS", "beacon.GBS", "beacon.GTP", "beacon.GKO", "beacon.drl"];
const BOM: &str = "bom.csv";
const PLACEMENT: &str = "placement.csv";

/// A zip of these files of the example, in whose lists R1 and R2 have this value.
fn zip(names: &[&str], value: &str) -> Vec<u8> {
    let text = |name: &&str| example(&format!("customer/{name}")).replace(",470,", value).replace(",1k,", value);
    let texts: Vec<String> = names.iter().map(text).collect();
    zipped(&names.iter().zip(&texts).map(|(name, text)| (*name, text.as_bytes())).collect::<Vec<_>>())
}

fn job(archives: &[(&str, Vec<u8>)]) -> Sandbox {
    let sandbox = Sandbox::with("job/g.zip", zip(&ARTWORK, ""));
    archives.iter().for_each(|(name, bytes)| sandbox.write(&format!("job/{name}"), bytes));
    sandbox
}

#[test]
fn lists_in_archives_of_their_own_are_used() {
    let both = || zip(&[BOM, PLACEMENT], ",1k,");
    for archives in [
        vec![("a.zip", both())],
        vec![("a.zip", both()), ("copy.zip", both()), ("notes.zip", zipped(&[("costs.csv", b"week,sum\n1,2\n")]))],
        vec![("a.zip", zip(&[BOM], ",1k,")), ("b.zip", zip(&[PLACEMENT], ",1k,"))],
        vec![("a.zip", zipped(&[("inner.zip", &both())]))],
        vec![("stencil.zip", zip(&["beacon.GTP", BOM, PLACEMENT], ",1k,"))],
    ] {
        let sandbox = job(&archives);
        let run = sandbox.run("build job --only assembly").exits(0).says("5 placements");
        assert!(!run.stderr.contains("passed-over"), "{}", run.stderr);
        assert!(sandbox.read("out/assembly/bom.csv").contains("LTST-C170KRKT"));
    }
}

#[test]
fn lists_that_may_be_another_sets_are_named_and_not_used() {
    let rivals = job(&[("a.zip", zip(&[BOM, PLACEMENT], ",1k,")), ("b.zip", zip(&[BOM, PLACEMENT], ",2k,"))]);
    let run = rivals.run("build job --only assembly").exits(0).says("warning[passed-over]");
    run.says("a.zip/bom.csv, a.zip/placement.csv, b.zip/bom.csv, b.zip/placement.csv");

    let unpacked = Sandbox::with("job/old.zip", zip(&[&ARTWORK[..], &[PLACEMENT]].concat(), ",1k,"));
    ARTWORK.iter().for_each(|name| unpacked.write(&format!("job/{name}"), example(&format!("customer/{name}"))));
    unpacked.run("build job --only assembly").exits(0).says("are not used: old.zip/placement.csv");
}

#[test]
fn check_takes_the_map_that_names_lists_outside_the_gerbers_archive() {
    let sandbox = job(&[("a.zip", zip(&[BOM, PLACEMENT], ",1k,"))]);
    sandbox.run("init job").exits(0);
    sandbox.run("check job").exits(0);
}
