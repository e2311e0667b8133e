use std::f64::consts::PI;

use super::board::{Part, sandbox, text};
use super::{Xy, build, column, flashes, is_near, layer, numbers, row, turned};
use crate::harness::{Sandbox, operations};

const STENCIL: &str = "out/assembly/b-stencil-top.gbr";
const CHANGES: &str = "out/assembly/stencil-changes.csv";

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
fn a_large_pad_stays_as_designed_and_panes_are_advised() {
    let sandbox = sandbox(&[slug("smd")]);
    build(&sandbox, "", "").exits(0).says("note[large-opening]").says("as designed");
    assert_eq!(sizes(&sandbox), [(5.0, 5.0)]);
    assert!(!sandbox.path(CHANGES).exists());
    let refused = build(&sandbox, "[stencil]\npanes_above = '0mm'\npane_pitch = '2mm'", "").exits(0);
    assert!(!refused.stderr.contains("large-opening"));
    assert_eq!(sizes(&sandbox), [(5.0, 5.0)]);
}

#[test]
fn a_large_pad_gets_panes_on_request_that_turn_with_it() {
    let upright = sandbox(&[slug("smd")]);
    build(&upright, "[stencil]\npane_coverage_percent = 64", "").exits(0);
    assert_eq!(sizes(&upright), [(2.0, 2.0); 4]);
    let oblique = sandbox(&[slug("smd").turned(30.0, false)]);
    build(&oblique, "[stencil]\npanes_above = '4mm'", "").exits(0);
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

#[test]
fn every_change_is_listed_once_for_a_design_and_summed_up_for_the_panel() {
    let chip = |name: &str, x: f64| Part::chip(name, "1k", (x, 20.0));
    let parts = [chip("R1", 20.0), chip("R2", 30.0).marked("smd dnp"), chip("R3", 40.0), chip("R4", 50.0), slug("smd")];
    let (sandbox, rule) = (sandbox(&parts), "[[stencil.rules]]\nreference");
    let settings = format!(
        "[panel]\ncolumns = 2\n[stencil]\npane_coverage_percent = 64\n\
         {rule} = 'R3'\nomit = true\n{rule} = 'R4'\nshrink = '0.05mm'"
    );
    build(&sandbox, &settings, "").exits(0).says("16 openings").says("2 divided, 8 left out, 4 resized");
    let rows = sandbox.rows(CHANGES);
    assert_eq!(
        column(&rows, "pad"),
        ["R2.1", "R2.2", "R3.1", "R3.2", "R4.1", "R4.2", "U1.1"].map(|pad| format!("B1_{pad}"))
    );
    let areas = |pad: &str| numbers(row(&rows, "pad", pad), ["copies", "design_mm2", "stencil_mm2"]);
    assert_eq!(["B1_R2.1", "B1_R4.1", "B1_U1.1"].map(areas), [[2.0, 0.72, 0.0], [2.0, 0.72, 0.56], [2.0, 25.0, 16.0]]);
    assert_eq!([&rows[0]["reason"], &rows[2]["reason"]], ["the part is not fitted", "a rule omits the part"]);
}

#[test]
fn a_design_without_paste_gets_openings_on_its_joints_only() {
    let finger = |part: Part, pin: i32| part.pad(&pin.to_string(), (f64::from(pin) * 2.0, 0.0), (1.0, 4.0), "smd");
    let spot = |name: &str, package: &str, x: f64| {
        Part::new(name, package, "x", (x, 40.0)).pad("1", (0.0, 0.0), (1.5, 1.5), "smd")
    };
    let parts = [
        Part::chip("R1", "1k", (20.0, 20.0)).pad("3", (0.0, 2.0), (0.5, 0.5), "covered"),
        Part::chip("R2", "1k", (30.0, 20.0)).marked("smd dnp"),
        Part::chip("JP1", "x", (40.0, 20.0)).in_package("SolderJumper-2_Open"),
        Part::chip("NT1", "x", (50.0, 20.0)).in_package("Tie"),
        Part::leaded("J2", "1x1", (60.0, 20.0), &[(0.0, 0.0)]),
        Part::fiducial("FID1", (15.0, 45.0)),
        spot("TP1", "Round", 30.0),
        (1..=8).fold(Part::new("BUS1", "Card", "x", (30.0, 12.5)), finger),
    ];
    let dry = Sandbox::with("b.kicad_pcb", text(&parts).replace(" F.Paste)", ")"));
    build(&dry, "", "").exits(0).says("warning[no-paste]").says("2 openings from their pads");
    assert_eq!(sizes(&dry), [(0.8, 0.9); 2]);
    let rows = dry.rows(CHANGES);
    assert_eq!(["R1.1", "BUS1.1"].map(|pad| &*row(&rows, "pad", pad)["change"]), ["added", "left dry"]);
    build(&dry, "[[stencil.rules]]\nreference = 'TP1'\nfrom_pads = true", "").exits(0);
    assert_eq!(sizes(&dry), [(0.8, 0.9), (0.8, 0.9), (1.5, 1.5)]);

    // Where the designer has drawn any paste, a dry pad is meant.
    let pasted = sandbox(&[Part::chip("R1", "1k", (20.0, 20.0)), slug("bare")]);
    assert!(!build(&pasted, "", "").exits(0).stderr.contains("no-paste"));
    assert_eq!(sizes(&pasted), [(0.8, 0.9); 2]);
}

#[test]
fn paste_that_is_made_from_a_pad_keeps_off_the_mask_and_an_open_via() {
    // The 5 mm land spans x 27.5 to 32.5. The mask is open from x 29 to beyond its edge, and over a via.
    let window = "(gr_rect (start 29 -29) (end 34 -31) (fill yes) (layer F.Mask) (width 0)) \
        (gr_rect (start 27.7 -27.7) (end 28.7 -28.7) (fill yes) (layer F.Mask) (width 0)) \
        (via (at 28.2 -28.2) (size 0.9) (drill 0.6) (layers F.Cu B.Cu))";
    let board = text(&[slug("covered")]);
    let sandbox = Sandbox::with("b.kicad_pcb", format!("{} {window})", board.trim_end().strip_suffix(')').unwrap()));
    build(&sandbox, "[[stencil.rules]]\nreference = 'U1'\nfrom_pads = true", "").exits(0);
    assert_eq!(sandbox.rows(CHANGES).len(), 1);
    assert!(sandbox.read(CHANGES).contains(",0.000,7.000,"), "{}", sandbox.read(CHANGES));
}

#[test]
fn without_paste_a_chip_antenna_and_a_connector_near_the_edge_get_openings_and_two_sided_fingers_none() {
    let pin = |part: Part, pin: i32| part.pad(&pin.to_string(), (f64::from(pin) * 2.0, 0.0), (1.0, 4.0), "smd");
    let parts = [
        (1..=8).fold(Part::new("J1", "Card", "x", (30.0, 14.0)), pin),
        Part::chip("AE1", "x", (20.0, 40.0)).in_package("Ant"),
    ];
    let one_sided = text(&parts).replace(" F.Paste)", ")");
    let sandbox = Sandbox::with("b.kicad_pcb", &one_sided);
    build(&sandbox, "", "").exits(0).says("10 openings from their pads");
    sandbox.write("b.kicad_pcb", one_sided.replacen("(layers F.Cu F.Mask)", "(layers B.Cu B.Mask)", 4));
    build(&sandbox, "", "").exits(0).says("2 openings from their pads");
}

#[test]
fn a_design_without_paste_needs_a_new_stencil_when_a_part_moves() {
    let dry = |x: f64| text(&[Part::chip("R1", "1k", (x, 20.0))]).replace(" F.Paste)", ")");
    let sandbox = Sandbox::with("old.kicad_pcb", dry(20.0));
    sandbox.write("new.kicad_pcb", dry(25.0));
    sandbox.run("diff old.kicad_pcb new.kicad_pcb").exits(1).says("remake  stencil top");
}

/// R1 is stepped; the pads of R2 begin `gap` to the right of its own.
fn stepped(thickness: &str, gap: f64) -> (Sandbox, String) {
    let sandbox = sandbox(&[Part::chip("R1", "1k", (20.0, 20.0)), Part::chip("R2", "1k", (22.4 + gap, 20.0))]);
    (sandbox, format!("[[stencil.rules]]\nreference = 'R1'\nthickness = '{thickness}'"))
}

#[test]
fn a_step_keeps_its_distance_from_the_openings_on_both_sides() {
    // The thin side needs 0.9 mm for each 0.025 mm of the step, and the thick side 0.65 mm.
    let (thin, thick) = (0.02 / 0.025 * 0.9, 0.65);
    for (thickness, way, inside) in [("0.1mm", "down", thin), ("0.14mm", "up", thick)] {
        let (sandbox, settings) = stepped(thickness, thin + thick + 0.01);
        assert!(!build(&sandbox, &settings, "").exits(0).says("2 stepped").stderr.contains("stencil-step"));
        let corners = operations(&sandbox.read(&format!("out/assembly/b-stencil-top-step-{way}-to-{thickness}.gbr")));
        let far = corners.iter().map(|(x, y, _)| (*x, *y)).max().unwrap();
        assert!(is_near((far.0 as f64 / 1e6, far.1 as f64 / 1e6), (21.2 + inside, 20.45 + inside)), "{far:?}");
        assert_eq!(sizes(&sandbox), [(0.8, 0.9); 4]);

        let (sandbox, settings) = stepped(thickness, thin + thick - 0.01);
        build(&sandbox, &settings, "").exits(0).says("warning[stencil-step]");
        let (sandbox, settings) = stepped(thickness, inside - 0.01);
        sandbox.write("fabgen.toml", settings);
        sandbox.run("build b.kicad_pcb -o out").exits(1).says("error[stencil-step]").says("R2");
    }
}

#[test]
fn an_opening_in_a_step_is_judged_by_that_thickness() {
    let sandbox = sandbox(&[Part::chip("R1", "1k", (20.0, 20.0)).pad("3", (0.0, 2.0), (0.4, 0.2), "smd")]);
    build(&sandbox, "[[stencil.rules]]\nreference = 'R1'\nthickness = '0.1mm'", "").exits(0);
    assert!(!sandbox.path("out/assembly/stencil.csv").exists());
}

const IN_PASTE: &str = "[[stencil.rules]]\nreference = 'J1'\nthrough_hole = true\nlead_diameter = '0.8mm'\n";

/// For a lead of 0.8 mm in a hole of 1 mm with pads of 1.7 mm, in a board of 1.6 mm: the paste and the hole, in mm³.
fn volumes() -> (f64, f64) {
    let hole = PI * 0.5 * 0.5 * 1.6;
    let (barrel, side) = (hole - PI * 0.4 * 0.4 * 1.6, (1.7 - 0.8) / 2.0);
    let fillet = 2.0 * PI * (0.2146 * side * side) * (0.2234 * side + 0.4);
    (2.0 * (barrel + 2.0 * fillet), hole)
}

fn header(at: Xy, pins: &[Xy]) -> Part {
    Part::leaded("J1", "Header", at, pins)
}

#[test]
fn a_lead_gets_the_paste_that_fills_its_hole_and_two_fillets() {
    let (sandbox, (paste, hole)) = (sandbox(&[header((30.0, 30.0), &[(0.0, 0.0)])]), volumes());
    for (settings, area) in [
        (IN_PASTE.to_owned(), (paste - hole / 2.0) / 0.12),
        (format!("[stencil]\nhole_fill_percent = 0\nsolder_percent = 40\n{IN_PASTE}"), paste * 1.25 / 0.12),
        (format!("{IN_PASTE}thickness = '0.2mm'"), (paste - hole / 2.0) / 0.2),
    ] {
        assert!(!build(&sandbox, &settings, "").exits(0).stderr.contains("overprint"));
        assert!(is_near(sizes(&sandbox)[0], (area.sqrt(), area.sqrt())), "{:?} for {area}", sizes(&sandbox));
        assert_eq!(flashes(&sandbox.read(STENCIL))[0].at, (30.0, 30.0));
    }
    let listed = numbers(&sandbox.rows(CHANGES)[0], ["paste_needed_mm3", "paste_printed_mm3"]);
    assert!(listed.iter().all(|volume| (volume - paste).abs() < 0.001), "{listed:?}");
    build(&sandbox, "", "").exits(0);
    assert!(!sandbox.path(STENCIL).exists());
    build(&sandbox, &IN_PASTE.replace("true", "false"), "").exits(2).says("lead_diameter needs through_hole");
}

#[test]
fn a_leads_paste_keeps_clear_of_its_neighbours_and_of_the_edge() {
    let (paste, hole) = volumes();
    let (width, length) = (2.54 - 0.3, (paste - hole / 2.0) / 0.12 / (2.54 - 0.3));
    let pins = [(0.0, 0.0), (-2.54, 0.0), (2.54, 0.0)];
    let middle = |sandbox: &Sandbox| {
        let mut openings = flashes(&sandbox.read(STENCIL)).into_iter().zip(sizes(sandbox));
        openings.find(|(flash, size)| flash.at.0 == 30.0 && size.0 > 1.0).map(|(flash, size)| (flash.at, size)).unwrap()
    };
    let at_edge = sandbox(&[header((30.0, 11.5), &pins)]);
    build(&at_edge, IN_PASTE, "").exits(0);
    let (at, size) = middle(&at_edge);
    assert!(is_near(size, (width, length)) && is_near(at, (30.0, 10.3 + length / 2.0)), "{at:?} {size:?}");

    // The chip's pads begin at 12.85, which leaves the paste from 10.3 to 12.55.
    let hemmed_in = sandbox(&[header((30.0, 11.5), &pins), Part::chip("R1", "1k", (30.0, 13.3))]);
    build(&hemmed_in, IN_PASTE, "").exits(0).says("warning[overprint]").says("J1.1");
    assert!(is_near(middle(&hemmed_in).1, (width, 2.25)));
}
