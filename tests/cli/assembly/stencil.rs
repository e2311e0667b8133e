use super::board::{Part, sandbox};
use super::{Xy, build, flashes, is_near, layer, numbers, turned};
use crate::harness::Sandbox;

const STENCIL: &str = "out/assembly/b-stencil-top.gbr";

/// The width and height of each opening, all of which are upright rectangles.
fn sizes(sandbox: &Sandbox) -> Vec<Xy> {
    let size = |aperture: &str| {
        let (width, height) = aperture.strip_prefix("R,").unwrap().split_once('X').unwrap();
        (width.parse().unwrap(), height.parse().unwrap())
    };
    flashes(&sandbox.read(STENCIL)).iter().map(|flash| size(&flash.aperture)).collect()
}

fn slug(kind: &'static str) -> Part {
    Part::new("U1", "QFN", "x", (30.0, 30.0)).pad("1", (0.0, 0.0), (5.0, 5.0), kind)
}

#[test]
fn only_pads_with_paste_get_openings_and_both_stencils_can_be_had() {
    let header = Part::leaded("J1", "1x1", (40.0, 20.0), &[(0.0, 0.0)]);
    let sandbox = sandbox(&[
        Part::chip("R1", "1k", (20.0, 20.0)),
        Part::chip("R2", "1k", (30.0, 20.0)).marked("smd dnp"),
        header,
    ]);
    build(&sandbox, "", "").exits(0);
    assert_eq!(sizes(&sandbox), [(0.8, 0.9); 2]);
    build(&sandbox, "[stencil]\nunfitted = true", "").exits(0);
    assert_eq!(sizes(&sandbox), [(0.8, 0.9); 4]);
}

#[test]
fn a_rule_shrinks_its_parts_otherwise() {
    let sandbox = sandbox(&[Part::chip("R1", "1k", (20.0, 20.0)), Part::chip("R2", "1k", (30.0, 20.0))]);
    let settings =
        "[stencil]\nshrink = '0.05mm'\n[[stencil.rules]]\nreference = 'R2'\nshrink = '0mm'\nshrink_percent = 10";
    build(&sandbox, settings, "").exits(0);
    assert_eq!(sizes(&sandbox), [(0.7, 0.8), (0.7, 0.8), (0.72, 0.81), (0.72, 0.81)]);
    assert!(flashes(&layer(&sandbox, "out/fab", "Paste,Top")).iter().all(|flash| flash.aperture.starts_with("R,0.8")));
}

#[test]
fn a_shrink_that_consumes_a_pad_leaves_no_aperture_and_warns() {
    let sandbox = sandbox(&[Part::chip("R1", "1k", (20.0, 20.0)).pad("3", (0.0, 2.0), (0.2, 0.9), "smd")]);
    build(&sandbox, "[stencil]\nshrink = '0.1mm'", "").exits(0).says("leaves no paste on the top for R1.3");
    assert_eq!(sizes(&sandbox), [(0.6, 0.7); 2]);
}

#[test]
fn a_large_pad_gets_panes_that_turn_with_it() {
    let upright = sandbox(&[slug("smd")]);
    build(&upright, "[stencil]\npane_coverage_percent = 64", "").exits(0);
    assert_eq!(sizes(&upright), [(2.0, 2.0); 4]);
    let oblique = sandbox(&[slug("smd").turned(30.0, false)]);
    build(&oblique, "", "").exits(0);
    let (panes, corner) = (flashes(&oblique.read(STENCIL)), turned((1.25, 1.25), 30.0));
    assert!(panes.len() == 4 && panes.iter().any(|pane| is_near(pane.at, (30.0 + corner.0, 30.0 + corner.1))));
}

#[test]
fn the_designers_own_windows_are_kept() {
    let corners = [(-1.2, -1.2), (-1.2, 1.2), (1.2, -1.2), (1.2, 1.2)];
    let sandbox = sandbox(&[corners.into_iter().fold(slug("bare"), |part, at| part.pad("", at, (1.0, 1.0), "paste"))]);
    build(&sandbox, "[stencil]\npanes_above = '0.5mm'", "").exits(0);
    assert_eq!(sizes(&sandbox), [(1.0, 1.0); 4]);
}

#[test]
fn an_opening_that_would_keep_its_paste_is_reported_with_the_foil_that_would_do() {
    let sandbox = sandbox(&[Part::chip("R1", "1k", (20.0, 20.0)).pad("3", (0.0, 2.0), (0.4, 0.2), "smd")]);
    build(&sandbox, "", "").exits(0).says("too small to release paste");
    let rows = sandbox.rows("out/assembly/stencil.csv");
    assert_eq!((rows.len(), &*rows[0]["pad"]), (1, "R1.3"));
    assert_eq!(numbers(&rows[0], ["area_ratio", "aspect_ratio", "thickest_foil_mm"]), [0.56, 1.67, 0.101]);
    build(&sandbox, "[stencil]\nthickness = '0.1mm'", "").exits(0);
    assert!(!sandbox.path("out/assembly/stencil.csv").exists());
    build(&sandbox, "[stencil]\nthickness = '0mm'", "").exits(2).says("thickness must be");
}

#[test]
fn fiducials_are_half_etched_on_request() {
    let sandbox = sandbox(&[Part::chip("R1", "1k", (20.0, 20.0)), Part::fiducial("FID1", (15.0, 45.0))]);
    build(&sandbox, "[stencil]\nfiducials = 'half-etched'", "").exits(0);
    let marks = flashes(&sandbox.read("out/assembly/b-stencil-top-half-etch.gbr"));
    assert_eq!((marks.len(), marks[0].at, sizes(&sandbox).len()), (1, (15.0, 45.0), 2));
}

#[test]
fn a_panels_fiducials_and_tooling_holes_are_cut_on_request_only() {
    let (sandbox, panel) = (sandbox(&[Part::chip("R1", "1k", (20.0, 20.0))]), "[panel]\ncolumns = 2\n");
    build(&sandbox, panel, "").exits(0);
    assert_eq!(sizes(&sandbox).len(), 4);
    build(&sandbox, &format!("{panel}tooling_holes = '2mm'\n[stencil]\nfiducials = 'cut'\ntooling_holes = true"), "")
        .exits(0);
    let round = |gerber: &str, aperture: &str| -> Vec<Xy> {
        flashes(gerber).into_iter().filter(|flash| flash.aperture.starts_with(aperture)).map(|flash| flash.at).collect()
    };
    let (stencil, copper) = (sandbox.read(STENCIL), round(&layer(&sandbox, "out/fab", "Copper,L1"), "C,1"));
    let (marks, holes) = (round(&stencil, "C,1"), round(&stencil, "C,2"));
    assert!(marks.len() >= 3 && marks.len() == copper.len() && marks.iter().all(|mark| copper.contains(mark)));
    let drills: String = sandbox
        .files("out/fab")
        .into_iter()
        .filter(|(name, _)| name.ends_with(".drl"))
        .map(|(_, bytes)| String::from_utf8(bytes).unwrap())
        .collect();
    assert!(holes.len() >= 2 && holes.iter().all(|(x, y)| drills.contains(&format!("X{x:?}Y{y:?}\n"))), "{holes:?}");
}
