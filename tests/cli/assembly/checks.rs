//! The assembly checks: each fault beside its sound twin, and beside what designers do on purpose.

use super::Xy;
use super::board::{self, Part};
use crate::harness::{Run, Sandbox, example};

const KINDS: [&str; 12] = [
    "part-off-board",
    "coincident-parts",
    "covered-pads",
    "missing-paste",
    "via-in-pad",
    "body-overlap",
    "part-near-edge",
    "tombstone",
    "fine-pitch",
    "lead-fit",
    "paste-bridge",
    "bare-side",
];
const MIDDLE: Xy = (40.0, 30.0);

/// The parts and these further items, beside a sound chip that gives the top its paste.
fn with_items(parts: &[Part], items: &str) -> Sandbox {
    let text = board::text(&[parts, &[Part::chip("R1", "1k", (20.0, 40.0))]].concat());
    Sandbox::with("b.kicad_pcb", text.replace("(gr_rect", &format!("{items}\n(gr_rect")))
}

fn build(sandbox: &Sandbox, flags: &str) -> Run {
    sandbox.run(&format!("build b.kicad_pcb -o out --verbose {flags}"))
}

fn judge(parts: &[Part]) -> Run {
    build(&with_items(parts, ""), "--only fab")
}

/// As in `error[covered-pads]`, for each line of these checks that is no note.
fn said(run: &Run) -> Vec<String> {
    let heads = run.stderr.lines().chain(run.stdout.lines()).filter_map(|line| Some(line.split_once(':')?.0));
    let is_ours = |head: &&str| KINDS.iter().any(|kind| head.ends_with(&format!("[{kind}]")));
    heads
        .filter(is_ours)
        .filter(|head| head.starts_with("error") || head.starts_with("warning"))
        .map(str::to_owned)
        .collect()
}

#[track_caller]
fn only(run: Run, head: &str, words: &str) {
    assert_eq!(said(&run), [head], "{}", run.stderr);
    run.exits(i32::from(head.starts_with("error"))).says(words);
}

#[track_caller]
fn quiet(run: Run) {
    assert!(said(&run).is_empty(), "{}", run.stderr);
    run.exits(0);
}

/// Pads of 0.25 by 1 mm along X, from the anchor.
fn row(reference: &str, package: &str, at: Xy, pitch: f64, kinds: &[&'static str]) -> Part {
    let add = |part: Part, (kind, number): (&&'static str, u8)| {
        part.pad(&(number + 1).to_string(), (f64::from(number) * pitch, 0.0), (0.25, 1.0), kind)
    };
    kinds.iter().zip(0..).fold(Part::new(reference, package, "x", at), add)
}

#[test]
fn a_part_off_the_board_is_rejected_whatever_is_built() {
    let lost = [Part::chip("R9", "1k", (40.0, 80.0))];
    for flags in ["", "--only fab", "--only assembly"] {
        only(build(&with_items(&lost, ""), flags), "error[part-off-board]", "R9 is off the board");
        quiet(build(&with_items(&[Part::chip("R9", "1k", MIDDLE)], ""), flags));
    }
    only(judge(&[Part::chip("R9", "1k", (70.0, 30.0))]), "error[part-off-board]", "R9 pad 2 lies wholly off");
    only(judge(&[Part::fiducial("FID1", (40.0, 80.0))]), "error[part-off-board]", "FID1");
    let cut_out = r#"(gr_circle (center 40 -30) (end 45 -30) (stroke (width 0.1)) (layer "Edge.Cuts"))"#;
    let run = build(&with_items(&[Part::chip("R9", "1k", MIDDLE)], cut_out), "--only fab");
    only(run, "error[part-off-board]", "R9 is off the board");
}

#[test]
fn a_waiver_covers_only_the_part_that_it_names() {
    let sandbox = with_items(&[Part::chip("R8", "1k", (40.0, 80.0)), Part::chip("R9", "1k", (50.0, 80.0))], "");
    sandbox.write("fabgen.toml", "[[waiver]]\nkind = 'part-off-board'\nreason = 'A spare.'\nparts = ['R8']");
    build(&sandbox, "--only fab").exits(1).says("warning[part-off-board]: R8").says("error[part-off-board]: R9");
}

#[test]
fn hardware_may_be_parked_and_a_connector_may_overhang() {
    let screw = Part::new("H1", "Screw_M3", "M3x8", (80.0, 30.0));
    let sink = Part::leaded("HS1", "Fins", (90.0, 30.0), &[(0.0, 0.0), (9.0, 0.0)]);
    let socket = row("J1", "Micro_B", (40.0, 12.0), 0.65, &["smd"; 5]).drawn([(-2.0, -5.0), (5.0, 0.0)]);
    let parked = judge(&[screw, sink, socket.clone()]);
    quiet(parked.says("are not placed: H1").says("1 part taken to be off the board on purpose: HS1"));
    only(judge(&[socket.clone().pad("MP", (0.0, -4.0), (1.0, 1.0), "smd")]), "warning[part-off-board]", "J1 pad MP");
    only(judge(&[socket.pad("6", (0.0, -4.0), (1.0, 1.0), "smd")]), "error[part-off-board]", "J1 pad 6");
    let terminal = Part::leaded("X1", "Screw_Terminal", (90.0, 30.0), &[(0.0, 0.0), (5.0, 0.0)]);
    only(judge(&[terminal]), "error[part-off-board]", "X1");
}

#[test]
fn of_two_footprints_in_one_place_only_one_may_be_fitted() {
    let [one, other] = ["R2", "R3"].map(|name| Part::chip(name, "1k", MIDDLE));
    only(judge(&[one.clone(), other.clone()]), "error[coincident-parts]", "R2 and R3 are both fitted");
    quiet(judge(&[one.clone(), other.clone().marked("smd dnp")]));
    quiet(judge(&[one.clone(), Part::chip("R3", "DNP", MIDDLE)]));
    quiet(judge(&[one.clone(), other.clone().turned(0.0, true)]));
    only(judge(&[one.clone(), Part::chip("R3", "1k", (41.9, 30.0))]), "warning[coincident-parts]", "R2 and R3");

    let sandbox = with_items(&[one, other.marked("smd dnp")], "");
    sandbox.write("fabgen.toml", "[variants.both]\nfit = ['R3']\n[variants.other]\nfit = ['R3']\nomit = ['R2']");
    only(build(&sandbox, "--only assembly --variant both"), "error[coincident-parts]", "on 2 pads");
    quiet(build(&sandbox, "--only assembly --variant other"));
}

#[test]
fn holes_take_one_part_or_a_module_and_its_header() {
    let leaded = |name, package| Part::leaded(name, package, MIDDLE, &[(-2.0, 0.0), (2.0, 0.0)]);
    let under = leaded("J2", "Header").turned(0.0, true);
    only(judge(&[leaded("J1", "Header"), under.clone()]), "error[coincident-parts]", "J1 and J2");
    only(judge(&[leaded("R2", "Axial"), under.clone()]), "warning[coincident-parts]", "R2 and J2");
    quiet(judge(&[leaded("U1", "Radio_Module"), under]));
}

#[test]
fn pads_under_the_mask_cannot_be_soldered() {
    let part = |name, package, kinds: &[&'static str]| [row(name, package, MIDDLE, 2.0, kinds)];
    for flags in ["--only fab", "--only assembly"] {
        let run = build(&with_items(&part("C1", "Cap", &["covered"; 2]), ""), flags);
        only(run, "error[covered-pads]", "C1 cannot be soldered");
    }
    only(judge(&part("C1", "Cap", &["smd", "covered"])), "warning[covered-pads]", "C1 pad 2");
    let pasted = row("RST1", "IT1185", MIDDLE, 2.0, &["covered"; 2]).pad("", (0.0, 0.0), (0.25, 1.0), "paste");
    only(judge(&[pasted]), "error[covered-pads]", "RST1");
    only(judge(&part("RST1", "IT1185", &["covered"; 2])), "warning[covered-pads]", "RST1 pad 1, RST1 pad 2");
    only(judge(&part("J1", "Card_Edge", &["covered"; 4])), "error[covered-pads]", "J1");
    only(judge(&part("U1", "QFN_Touch", &["covered"; 4])), "error[covered-pads]", "U1");
    for (name, package) in [("NT1", "NetTie-2"), ("SW1", "Touch_Slider"), ("AE1", "Meander")] {
        quiet(judge(&part(name, package, &["covered"; 2])));
    }
}

#[test]
fn a_mask_without_any_opening_is_one_finding() {
    let under = |name, y| row(name, "Cap", (40.0, y), 2.0, &["covered"; 2]).turned(0.0, true);
    only(judge(&[under("C1", 20.0), under("C2", 30.0)]), "error[covered-pads]", "2 parts cannot be soldered: C1, C2");
}

#[test]
fn openings_count_wherever_they_are_drawn() {
    let opening =
        |layer: &str| format!("(gr_rect (start 39 -29) (end 42 -31) (stroke (width 0)) (fill solid) (layer {layer}))");
    let part = [row("U1", "SON", MIDDLE, 0.65, &["covered"; 3])];
    only(build(&with_items(&part, &opening("F.Mask")), "--only fab"), "error[missing-paste]", "U1");
    let run = build(&with_items(&part, &(opening("F.Mask") + &opening("F.Paste"))), "--only fab");
    only(run, "warning[paste-bridge]", "3 nets");
}

#[test]
fn a_part_with_most_pins_covered_or_dry_is_rejected() {
    let part = |pitch, bad: &'static str, count: usize| {
        row("U1", "SO", MIDDLE, pitch, &[vec![bad; count], vec!["smd"; 8 - count]].concat())
    };
    only(judge(&[part(0.65, "covered", 7)]), "error[covered-pads]", "7 of its 8 pins");
    only(judge(&[part(0.65, "covered", 3)]), "warning[covered-pads]", "U1 pad 3");
    let shell = part(0.65, "covered", 8).pad("S1", (0.0, 4.0), (1.6, 1.6), "thru_hole");
    only(judge(&[shell]), "error[covered-pads]", "8 of its 9 pins");
    let thermal = |part: Part| part.pad("9", (2.0, 3.0), (2.0, 2.0), "bare").pad("", (2.0, 3.0), (1.0, 1.0), "paste");
    only(judge(&[thermal(part(0.65, "bare", 8))]), "error[missing-paste]", "no solder paste on 8 of its 9 pins");
    only(judge(&[thermal(part(0.65, "bare", 3))]), "warning[missing-paste]", "U1 pad 3");
    only(judge(&[thermal(part(1.27, "bare", 8))]), "warning[missing-paste]", "U1 pad 8");
    quiet(judge(&[thermal(part(0.65, "bare", 0))]));
}

/// A row of six pads with this setting in its footprint.
fn with_margin(margin: &str) -> Run {
    build(
        &with_items(&[row("U1", "SO", MIDDLE, 0.65, &["smd"; 6]).marked(&format!("smd) ({margin}"))], ""),
        "--only fab",
    )
}

#[test]
fn a_slit_in_the_mask_exposes_no_pad() {
    only(with_margin("solder_mask_margin -0.115"), "error[covered-pads]", "all its 6 pads");
    quiet(with_margin("solder_mask_margin -0.05"));
}

#[test]
fn paste_must_not_join_many_nets() {
    only(with_margin("solder_paste_margin 0.5"), "error[paste-bridge]", "6 nets");
    quiet(with_margin("solder_paste_margin 0.05"));
}

#[test]
fn a_side_without_mask_is_a_warning() {
    let run = |right: u8| {
        let opening = format!("(gr_rect (start 0 0) (end {right} -70) (stroke (width 0)) (fill solid) (layer F.Mask))");
        build(&with_items(&[], &opening), "--only fab")
    };
    only(run(90), "warning[bare-side]", "100 % of a side");
    quiet(run(30));
}

#[test]
fn logos_may_share_a_reference_and_a_pin_is_named_once() {
    let logo = |x| Part::new("G***", "Emblem", "LOGO", (x, 20.0));
    let pieces = Part::new("U1", "Tab", "x", MIDDLE).marked("smd) (solder_paste_margin -1");
    let pieces = pieces.pad("1", (0.0, 0.0), (1.0, 1.0), "smd").pad("1", (0.9, 0.0), (1.0, 1.0), "smd");
    let run = build(&with_items(&[logo(30.0), logo(40.0), pieces], ""), "--only assembly").says("for U1-1");
    assert!(!run.stderr.contains("duplicate-reference") && !run.stderr.contains("U1-1, U1-1"), "{}", run.stderr);
    build(&with_items(&[Part::chip("R1", "1k", MIDDLE)], ""), "--only assembly").says("2 parts are called \"R1\"");
}

#[test]
fn fine_pitch_needs_paste() {
    let part = |pitch, kinds: &[&'static str]| row("U1", "SO", MIDDLE, pitch, kinds);
    only(judge(&[part(0.65, &["bare"; 4]).turned(30.0, false)]), "error[missing-paste]", "U1 has a pitch of 0.65 mm");
    quiet(judge(&[part(0.65, &["smd"; 4])]));
    only(judge(&[part(1.0, &["bare"; 4]).turned(30.0, false)]), "warning[missing-paste]", "U1");
    only(judge(&[part(0.65, &["smd", "bare", "smd"])]), "warning[missing-paste]", "U1 pad 2");
    // The bottom has no stencil at all.
    only(judge(&[part(0.65, &["bare"; 4]).turned(0.0, true)]), "warning[missing-paste]", "U1");
}

#[test]
fn what_no_oven_solders_needs_no_paste() {
    let dry = |name, package, y| row(name, package, (30.0, y), 0.8, &["bare"; 4]);
    quiet(judge(&[
        dry("J1", "Slot", 10.5),
        dry("J2", "Tag-Connect_TC2030", 15.0),
        dry("J3", "SWD_Pads", 20.0),
        dry("EN1", "SJ_Open", 25.0),
        dry("TP1", "Row", 30.0),
        dry("U1", "Radio_Module", 35.0),
    ]));
    only(judge(&[dry("J1", "Slot", 14.0)]), "error[missing-paste]", "J1");
}

#[test]
fn a_via_in_a_pad_must_be_filled_unless_the_pad_is_thermal() {
    let run = |part: Part, x: f64, treatment: &str| {
        let via = format!("(via (at {x} -30) (size 0.5) (drill 0.25) (layers F.Cu B.Cu) {treatment} (net 1))");
        build(&with_items(&[part.wired()], &via), "--only fab")
    };
    let chip = || Part::chip("C1", "1u", MIDDLE);
    only(run(chip(), 39.2, ""), "warning[via-in-pad]", "C1 pad 1");
    quiet(run(chip(), 38.6, ""));
    quiet(run(chip(), 39.2, "(filling yes)"));
    let tab = Part::new("U1", "Tab", "x", MIDDLE).pad("1", (0.0, 0.0), (3.0, 3.0), "smd");
    quiet(run(tab.pad("2", (3.0, 0.0), (1.0, 1.0), "smd"), 40.0, ""));
}

#[test]
fn bodies_may_overlap_only_under_a_cover() {
    let chip = |name, y| Part::chip(name, "1k", (40.0, y)).drawn([(-0.8, -0.8), (0.8, 0.8)]);
    only(judge(&[chip("R2", 30.0), chip("R3", 31.2)]), "warning[body-overlap]", "R2 with R3");
    quiet(judge(&[chip("R2", 30.0), chip("R3", 31.6)]));
    let over = |package| row("U1", package, (36.0, 30.0), 8.0, &["smd"; 2]).drawn([(0.0, -4.0), (8.0, 4.0)]);
    only(judge(&[chip("R2", 30.0), over("Choke")]), "warning[body-overlap]", "R2 with U1");
    quiet(judge(&[chip("R2", 30.0), over("Shield_Can")]));
    // These are courtyards, 0.25 mm around the lands.
    let roomy = |name, y| Part::chip(name, "1k", (40.0, y)).drawn([(-1.45, -0.7), (1.45, 0.7)]);
    quiet(judge(&[roomy("R2", 30.0), roomy("R3", 31.1)]));
}

#[test]
fn a_score_needs_more_room_than_an_edge_and_a_panel_names_a_part_once() {
    // The pads reach 0.45 mm below the anchor, and the edge is at 10.
    only(judge(&[Part::chip("C1", "1u", (40.0, 10.65))]), "warning[part-near-edge]", "0.3 mm of the board's edge: C1");
    let sandbox = with_items(&[Part::chip("C1", "1u", (11.9, 30.0))], "");
    quiet(build(&sandbox, "--only fab"));
    // Only the second copy has a score on its left.
    sandbox.write("fabgen.toml", "[panel]\ncolumns = 2\nseparation = 'v-score'");
    only(build(&sandbox, "--only fab"), "warning[part-near-edge]", "1 part within 1.0 mm of a V-score: C1");
}

#[test]
fn a_turned_over_copy_is_judged_by_its_own_side() {
    let sandbox = with_items(&[row("U1", "SO", MIDDLE, 0.65, &["bare"; 4])], "");
    sandbox.write("fabgen.toml", "[panel]\ncolumns = 2\nflip = 'all'");
    only(build(&sandbox, "--only fab"), "error[missing-paste]", ": U1 has a pitch");
    // The first copy's bottom has no paste, though the panel's has.
    let sandbox = with_items(&[row("U1", "SO", MIDDLE, 0.65, &["bare"; 4]).turned(0.0, true)], "");
    sandbox.write("fabgen.toml", "[panel]\ncolumns = 2\nflip = 'columns'");
    only(build(&sandbox, "--only fab"), "warning[missing-paste]", ": U1");
}

#[test]
fn a_chip_with_one_end_solid_in_a_plane_may_stand_up() {
    let run = |connection: &str| {
        let zone = format!(
            "(zone (net 1) (net_name BUS) (layer F.Cu) (connect_pads {connection} (clearance 0.2)) (min_thickness 0.2)
             (fill (thermal_gap 0.3) (thermal_bridge_width 0.3))
             (polygon (pts (xy 30 -20) (xy 50 -20) (xy 50 -36) (xy 30 -36))))"
        );
        build(&with_items(&[Part::chip("C1", "1u", MIDDLE).wired()], &zone), "--only fab")
    };
    only(run("yes"), "warning[tombstone]", "C1 pad 1");
    quiet(run(""));
}

#[test]
fn fine_pitch_needs_two_fiducials_on_its_side_or_on_the_rails() {
    let fine = row("U1", "QFN", MIDDLE, 0.5, &["smd"; 4]);
    let [one, other] = [Part::fiducial("FID1", (15.0, 15.0)), Part::fiducial("FID2", (65.0, 45.0))];
    only(judge(&[fine.clone(), one.clone(), other.clone().turned(0.0, true)]), "warning[fine-pitch]", "U1");
    quiet(judge(&[fine.clone(), one, other]));
    let sandbox = with_items(&[fine], "");
    sandbox.write("fabgen.toml", "[panel]\ncolumns = 2");
    quiet(build(&sandbox, "--only fab"));
    sandbox.write("fabgen.toml", "[panel]\ncolumns = 2\nfiducials = false");
    only(build(&sandbox, "--only fab"), "warning[fine-pitch]", "1 part with");
}

#[test]
fn a_lead_of_a_stated_size_must_fit_its_hole() {
    let diode = |field, text| [Part::leaded("D1", "DO", MIDDLE, &[(0.0, 0.0), (9.0, 0.0)]).with(field, text)];
    only(judge(&diode("Lead Diameter", "1.3mm")), "warning[lead-fit]", "D1 pad 1 (1.30 mm in 1.00 mm)");
    only(judge(&diode("Description", "Diode, pin diameter 0.2mm, axial")), "warning[lead-fit]", "0.20 mm in");
    quiet(judge(&diode("lead_diameter", "0.8")));
}

#[test]
fn the_checks_hold_for_ipc_2581() {
    let converted = |parts: &[Part]| {
        let sandbox = with_items(parts, "");
        sandbox.run("convert b.kicad_pcb b.xml").exits(0);
        sandbox.run("build b.xml -o out --only fab")
    };
    only(converted(&[Part::chip("R9", "1k", (40.0, 80.0))]), "error[part-off-board]", "R9");
    only(converted(&[row("C1", "Cap", MIDDLE, 2.0, &["covered"; 2])]), "error[covered-pads]", "C1");
    let sandbox = with_items(&[Part::chip("R9", "1k", (41.0, 33.0))], "");
    sandbox.run("convert b.kicad_pcb b.xml").exits(0);
    let text = sandbox.read("b.xml");
    let (before, component) = text.split_once("<Component refDes=\"R9\"").unwrap();
    sandbox.write("b.xml", format!("{before}<Component refDes=\"R9\"{}", component.replacen("x=\"41", "x=\"141", 1)));
    only(sandbox.run("build b.xml -o out --only assembly"), "error[part-off-board]", "R9 is placed off the board");
    quiet(Sandbox::with("b.xml", example("sensor.xml")).run("build b.xml -o out"));
}
