//! Units, symbols, polarity, text and layers.

use super::{Job, assert_among, fab_file, job, layer, places, rectangle};

fn legend(features: &str) -> Job {
    job().with("sst", features)
}

/// A triangle with its right angle at the origin, 2 mm long and 1 mm high.
const WEDGE: &str = "UNITS=MM\nS P 0\nOB 0 0 I\nOS 0 1\nOS 2 0\nOS 0 0\nOE\nSE\n";

#[test]
fn each_file_has_its_own_unit_and_a_symbol_may_name_another() {
    let sandbox = legend("$0 r10\n$1 r500 M\nU INCH\nP 0.2 0.1 0 P 0 0\nP 0.3 0.1 1 P 0 0\n").plotted();
    assert_eq!(places(&sandbox, "legend-top.gbr"), [(5.08, 2.54), (7.62, 2.54)]);
    let plot = fab_file(&sandbox, "legend-top.gbr");
    assert!(plot.contains("C,0.254") && plot.contains("C,0.5"), "{plot}");
    // Without a word anywhere, it is inches.
    let inches = job().without("misc/info").saved().run("info job --json").json();
    assert_eq!(inches["width_mm"], 762.0);
}

#[test]
fn a_pad_turns_clockwise_and_is_mirrored_afterwards() {
    // On copper, a pad of a track's subnet is plotted as its outline.
    let corners = |orientation: &str| {
        let job = job()
            .with("symbols/wedge/features", WEDGE)
            .adding("top", &format!("$9 wedge\nP 5 5 9 P 0 {orientation}\n"));
        places(&job.replacing("eda/data", "FID C 0 3\n", "FID C 0 3\nFID C 0 4\n").plotted(), "copper-1.gbr")
    };
    assert_among(&corners("1"), &[(5.0, 3.0), (6.0, 5.0)]);
    assert_among(&corners("4"), &[(3.0, 5.0), (5.0, 6.0)]);
    assert_among(&corners("5"), &[(5.0, 3.0), (4.0, 5.0)]);
    assert_among(&corners("8 30"), &[(6.732, 4.0), (5.5, 5.866)]);
    assert_among(&corners("9 30"), &[(3.268, 4.0), (4.5, 5.866)]);
}

#[test]
fn a_jobs_own_symbol_goes_before_a_standard_one_of_its_name_and_may_hold_others() {
    let job = legend("$0 r100\nP 5 5 0 P 0 0\n").with("symbols/r100/features", "UNITS=MM\n$0 s2000\nP 1 0 0 P 0 0\n");
    let sandbox = job.plotted();
    assert_eq!(places(&sandbox, "legend-top.gbr"), [(6.0, 5.0)]);
    assert!(fab_file(&sandbox, "legend-top.gbr").contains("R,2.0"));
}

#[test]
fn a_resized_pad_grows_by_the_amount() {
    let plot = fab_file(&legend("$0 rect1000x500\nP 5 5 -1 0 200 P 0 0\n").plotted(), "legend-top.gbr");
    assert!(plot.contains("R,1.2") && plot.contains("X0.7"), "{plot}");
}

#[test]
fn a_negative_feature_erases_what_came_before_and_a_hole_of_a_surface_does_not() {
    let window = "S P 0\nOB 1 1 I\nOS 1 7\nOS 7 7\nOS 7 1\nOE\nOB 3 3 H\nOS 5 3\nOS 5 5\nOS 3 5\nOE\nSE\n";
    let kept = places(&legend(&format!("$0 r500\nP 4 4 0 P 0 0\n{window}")).plotted(), "legend-top.gbr");
    assert_among(&kept, &[(4.0, 4.0), (3.0, 3.0)]);
    let erased =
        format!("$0 r500\nP 4 4 0 P 0 0\n{}P 4.5 4.5 0 P 0 0\n", rectangle([3.0, 3.0, 5.0, 5.0]).replace("S P", "S N"));
    assert_eq!(places(&legend(&erased).plotted(), "legend-top.gbr"), [(4.5, 4.5)]);
}

#[test]
fn a_square_pen_reaches_half_its_width_beyond_the_ends() {
    let corners = places(&legend("$0 s1000\nL 2 2 6 2 0 P 0\n").plotted(), "legend-top.gbr");
    assert_among(&corners, &[(1.5, 1.5), (6.5, 1.5), (6.5, 2.5), (1.5, 2.5)]);
}

#[test]
fn a_negative_plane_fills_the_profile_and_its_thermals_join_the_via() {
    let plane = |features: &str| {
        let rows = layer(12, "POWER_GROUND", "GND", "POLARITY=NEGATIVE") + &layer(14, "SIGNAL", "IN2", "");
        job().adding("matrix/matrix", &rows).with("gnd", features).with("in2", "")
    };
    let sandbox = plane("$0 ths1500x900x45x4x300\nP 15 10 0 P 0 0\n").plotted();
    assert_among(&places(&sandbox, "copper-2.gbr"), &[(0.0, 0.0), (30.0, 20.0)]);
    assert!(fab_file(&sandbox, "copper-2.gbr").contains("%TO.N,MID*%"));
    assert!(!fab_file(&plane("$0 r1500\nP 15 10 0 P 0 0\n").plotted(), "copper-2.gbr").contains("MID"));
    assert_among(&places(&plane("").plotted(), "copper-2.gbr"), &[(30.0, 20.0)]);
}

#[test]
fn text_is_drawn_in_the_jobs_font() {
    let font = "XSIZE 0.2\nYSIZE 0.3\nOFFSET 0\nCHAR M\nLINE -0.1 -0.1 0.1 0.2 P R 0.012\nECHAR\n\
                CHAR 2\nLINE -0.1 0.2 0.1 0.2 P R 0.012\nECHAR\nCHAR 4\nLINE 0 -0.1 0 0.2 P R 0.012\nECHAR\n";
    // A pen of 0.3048 mm leaves 2 mm by 3 mm for a letter.
    let job = legend("T 2 3 plain P 0 2.3048 3.3048 1 'M $$YY' 1\n").with("fonts/plain", font);
    let sandbox = job.saved();
    sandbox.run("build job -o out --only fab --no-check").exits(0).says("the date on which the job was saved");
    let (left, low, high) = (2.1524, 3.1524, 6.1524);
    let wanted = [(left, low), (left + 2.0, high), (left + 4.6096, high), (left + 6.6096, high), (left + 7.9144, low)];
    assert_among(&places(&sandbox, "legend-top.gbr"), &wanted);
    job.without("fonts").saved().run("build job -o out --only fab --no-check").exits(0).says("lacks its font plain");
}

#[test]
fn a_title_block_and_the_outlines_stroke_are_no_copper() {
    let job = job().adding("top", "L -20 -5 50 -5 2 P 0\nP 40 10 1 P 0 0\nL 0 0 30 0 2 P 0\nL 29 15 35 15 2 P 0\n");
    let sandbox = job.saved();
    sandbox
        .run("build job -o out --only fab --no-check --verbose")
        .exits(0)
        .says("title block, is left out of top: 2 features");
    let left = places(&sandbox, "copper-1.gbr");
    assert!(left.iter().all(|&(x, y)| y > 1.0 && x < 36.0), "{left:?}");
    assert_among(&left, &[(35.0, 15.0)]);
}

#[test]
fn what_is_on_a_net_stays_beside_the_board_for_the_check_to_find() {
    let job = job().adding("top", "P 40 10 1 P 0 0\n").replacing("eda/data", "FID C 0 2\n", "FID C 0 2\nFID C 0 4\n");
    job.saved().run("build job -o out").exits(1).says("outside-profile");
}

#[test]
fn layers_get_their_use_from_type_row_and_name() {
    let rows = [
        layer(5, "SILK_SCREEN", "LOGO", ""),
        layer(15, "SOLDER_MASK", "COVER", "ADD_TYPE=COVERLAY"),
        layer(60, "MASK", "PLATE", "ADD_TYPE=STIFFENER"),
        layer(61, "DOCUMENT", "NOTES", ""),
        layer(62, "SIGNAL", "COPY", "").replace("BOARD", "MISC"),
    ];
    let mut job = job().adding("matrix/matrix", &rows.concat());
    for name in ["logo", "cover", "plate", "copy"] {
        job = job.with(name, "$0 r300\nP 5 5 0 P 0 0\n");
    }
    // A drawing is not read, so nothing in it stops the build.
    let sandbox = job.with("notes", "$0 blob7\nP 5 5 0 P 0 0\n").saved();
    let run = sandbox.run("build job -o out --only fab --no-check --verbose").exits(0);
    run.says("2 copper layers").says("not plotted: notes, copy").says("stiffener").says("coverlay");
    assert_eq!(places(&sandbox, "legend-top.gbr"), [(5.0, 5.0)]);
    assert_eq!(places(&sandbox, "mask-bottom.gbr").len(), 2);
    sandbox.write("job/fabgen.toml", "[input.layers]\nCOPY = \"paste-top\"\nlogo = \"ignore\"");
    sandbox.run("build job -o out --only fab --no-check").exits(0);
    assert_among(&places(&sandbox, "paste-top.gbr"), &[(5.0, 5.0)]);
    assert!(!sandbox.files("out/fab").keys().any(|name| name.contains("legend")));
}

#[test]
fn a_mask_in_the_wrong_row_goes_by_its_name() {
    let job =
        job().replacing("matrix/matrix", "ROW=30", "ROW=6").replacing("matrix/matrix", "NAME=SMB", "NAME=MASK_BOTTOM");
    let sandbox = job.with("mask_bottom", "$0 r900\nP 20 9 0 P 0 0\n").saved();
    sandbox.run("build job -o out --only fab --no-check").exits(0).says("mask_bottom is put on the bottom by its name");
    assert_eq!(places(&sandbox, "mask-bottom.gbr"), [(20.0, 9.0)]);
}

#[test]
fn the_stack_up_comes_from_the_attributes_each_in_its_files_unit() {
    let job = job()
        .adding("matrix/matrix", &layer(15, "DIELECTRIC", "CORE", "DIELECTRIC_NAME=FR408"))
        .with("layers/core/attrlist", ".layer_dielectric = 0.7\n.dielectric_constant = 3.7\n")
        .with("layers/top/attrlist", "UNITS=INCH\n.copper_weight = 2\n")
        .with("layers/bot/attrlist", ".copper_weight = 70\n")
        .with("misc/attrlist", ".board_thickness = 0.84\n");
    job.saved().run("build job -o out --only fab").exits(0).says("0.84 mm thick, FR408, outer copper 2 oz (70 um)");
}

#[test]
fn the_plies_of_a_dielectric_may_share_a_name_but_other_layers_may_not() {
    let twice = |kind: &str| job().adding("matrix/matrix", &(layer(14, kind, "PLY", "") + &layer(15, kind, "PLY", "")));
    twice("DIELECTRIC").plotted();
    twice("SIGNAL").saved().run("build job -o out").exits(2).says("there are two layers ply");
}

#[test]
fn a_rigid_flex_board_tells_where_each_layer_ends() {
    let zones = format!("ZONE tail;UID=9\nLYR 7\n{}", rectangle([20.0, 0.0, 30.0, 20.0]));
    let job = job()
        .adding("matrix/matrix", &layer(15, "DIELECTRIC", "CORE", ""))
        .replacing("matrix/matrix", "NAME=BOT\n", "NAME=BOT\nID=7\n")
        .with("layers/core/profile", &rectangle([0.0, 0.0, 20.0, 20.0]))
        .with("zones", &zones);
    let sandbox = job.plotted();
    assert_among(&places(&sandbox, "core-extent.gbr"), &[(20.0, 20.0)]);
    assert_among(&places(&sandbox, "stackup-zones.gbr"), &[(20.0, 0.0), (30.0, 20.0)]);
    assert!(fab_file(&sandbox, "-notes.txt").contains("tail: copper layers bot"));
}

#[test]
fn what_kicads_export_gets_wrong_is_put_right() {
    let from = |version: &str, job: &Job| {
        job.clone().adding("misc/info", &format!("SAVE_APP=KiCad EDA {version}\n")).plotted()
    };
    let plot = |version: &str, job: &Job, layer: &str| fab_file(&from(version, job), layer);
    // A circle of 3 mm that is drawn 0.4 mm wide.
    let [written, meant] = ["2800", "2600"].map(|inner| legend(&format!("$0 donut_r3400x{inner}\nP 5 5 0 P 0 0\n")));
    assert_eq!(plot("9.0.8+1", &written, "legend-top.gbr"), plot("10.0.7", &meant, "legend-top.gbr"));
    assert_ne!(plot("10.0.7", &written, "legend-top.gbr"), plot("10.0.7", &meant, "legend-top.gbr"));

    let widthless = legend("$0 r18446744073709552.0\n$1 r100\nL 1 1 2 2 0 P 0\nP 5 5 1 P 0 0\n");
    assert_eq!(places(&from("9.0.8", &widthless), "legend-top.gbr"), [(5.0, 5.0)]);

    let opening = job().adding("smt", &rectangle([2.0, 2.0, 4.0, 4.0]));
    let outlined = opening.clone().adding("smt", "L 2 2 2 4 2 P 0\nL 2 4 4 4 2 P 0\n");
    assert_eq!(plot("10.0.7", &outlined, "mask-top.gbr"), fab_file(&opening.plotted(), "mask-top.gbr"));
    assert_ne!(fab_file(&outlined.plotted(), "mask-top.gbr"), fab_file(&opening.plotted(), "mask-top.gbr"));
}

#[test]
fn an_assembly_film_that_allegro_calls_a_legend_is_not_printed() {
    let dot = |x: u32| format!("$0 r300\nP {x} 5 0 P 0 0\n");
    let job = legend(&dot(5)).adding("matrix/matrix", &layer(5, "SILK_SCREEN", "SST+1", "")).with("sst+1", &dot(7));
    job.saved().run("info job").says("sst, sst+1 are all printed on the top");
    let job =
        job.with("layers/sst+1/attrlist", ".eda_layers = \"REF DES:ASSEMBLY_TOP\"&\"BOARD GEOMETRY:SILKSCREEN_TOP\"");
    assert_eq!(places(&job.plotted(), "legend-top.gbr"), [(5.0, 5.0)]);
    // It is the only legend.
    assert_eq!(places(&job.with("sst", "").plotted(), "legend-top.gbr"), [(7.0, 5.0)]);
}

#[test]
fn a_weight_of_copper_that_cannot_be_is_not_ordered() {
    let sandbox = job().with("layers/top/attrlist", ".copper_weight = 13780\n").saved();
    let run = sandbox.run("build job -o out --only fab").exits(0).says("13.8 mm of copper by the job, which cannot be");
    assert!(!run.stdout.contains("outer copper"), "{}", run.stdout);
}

#[test]
fn a_missing_or_blank_mask_copper_or_drill_file_is_told() {
    for job in [job().without("smt"), job().without("eda").without("components").with("drill", "")] {
        job.saved().run("info job").says("features is missing or blank");
    }
}
