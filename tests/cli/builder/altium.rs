//! An Altium board, from its project to a package.

#[allow(dead_code, reason = "the reader's own tests use the rest")]
#[path = "../../../src/formats/altium/tests/writer.rs"]
mod writer;

use self::writer::{BOTTOM, MULTI, PcbDoc, Record, TOP, corners, lead, pad, rectangle, track, via};
use super::{columns, profile};
use crate::harness::{Sandbox, zipped};

const PROJECT: &str = "[Document1]\nDocumentPath=b.PcbDoc\n\
    [ProjectVariant1]\nDescription=Lite\nVariation1=Designator=R1|UniqueId=\\SYMBOL0|Kind=1\n";

/// A resistor across a header, and a bare test pad. GND goes through a plane, and VCC through a track.
fn board() -> PcbDoc {
    let land = |at, net| pad(TOP, at, (1.0, 1.2), 2).net(net).component(0);
    PcbDoc::new(&[TOP, 39, 2, BOTTOM], "|PLANE1NETNAME=GND")
        .rule("Clearance", 1, "All", "|GAP=0.2mm|OBJECTCLEARANCES=ClearanceObj_Poly-ClearanceObj_Hole:0")
        .lines(39, &rectangle(0.0, 0.0, 40.0, 30.0))
        .component("R1", "10k", (10.0, 10.0), "|ROTATION=90")
        .pad("1", land((10.0, 9.0), 0))
        .pad("2", land((10.0, 11.0), 1))
        .component("J1", "Header", (20.0, 11.0), "|PATTERN=Header_1x02")
        .pad("1", lead((20.0, 11.0)).net(1).component(1))
        .pad("2", lead((20.0, 8.0)).net(0).component(1))
        .component("TP1", "", (15.0, 11.0), "|PATTERN=TestPad")
        .pad("1", pad(TOP, (15.0, 11.0), (1.0, 1.0), 1).net(1).component(2).lengths(86, &[-1000.0]))
        .track(track(TOP, (10.0, 11.0), (20.0, 11.0), 0.3).net(1))
        .track(track(TOP, (10.0, 9.0), (10.0, 7.0), 0.3).net(0))
        .via(via((10.0, 7.0), [TOP, BOTTOM]).net(0))
}

#[test]
fn an_altium_project_gives_the_placement_outline_and_variants_that_it_states() {
    let sandbox = Sandbox::with("p.zip", zipped(&[("p.PrjPcb", PROJECT.as_bytes()), ("b.PcbDoc", &board().bytes())]));
    sandbox.run("build p.zip -o out").exits(0);
    assert_eq!(sandbox.json("out/manifest.json")["verdict"], "passed");
    let names = ["ref", "center_x_mm", "center_y_mm", "rotation_deg", "mount"];
    assert_eq!(columns(&sandbox, "out/assembly/placement.csv", &names), ["J1 20.0 9.5 0 tht", "R1 10.0 10.0 90 smd"]);
    assert_eq!(profile(&sandbox, "out"), [(0, 0), (0, 30_000_000), (40_000_000, 0), (40_000_000, 30_000_000)]);
    sandbox.run("build p.zip -o lite --variant Lite").exits(0);
    assert_eq!(columns(&sandbox, "lite/assembly/bom.csv", &["refs"]), ["J1"]);
}

#[test]
fn a_stored_pour_may_reach_a_land_that_is_drilled_away_but_no_other() {
    let poured = |land: f64| {
        let outline = rectangle(18.0, 2.0, 38.0, 9.0);
        let hole = pad(MULTI, (30.0, 10.0), (land, land), 1).lengths(45, &[2.0]).bytes(60, &[0]);
        let board = board().pad("MH", hole).with("Polygons6", &format!("|LAYER=BOTTOM|NET=0{}", corners(&outline)));
        Sandbox::with(
            "b.PcbDoc",
            board.outlined("Regions6", Record::on(BOTTOM, 18).polygon(0), "", &[&outline]).bytes(),
        )
    };
    poured(2.0).run("build b.PcbDoc -o out --only fab").exits(0);
    poured(2.4).run("build b.PcbDoc -o out --only fab").exits(1).says("stale-fill");
}
