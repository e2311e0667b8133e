//! Roles, order, polarity and place of the layers.

use super::*;

#[test]
fn altiums_planes_take_their_places_from_the_headers_or_the_report() {
    let mut board = stitched();
    for name in ["b.g1", "b.g2"] {
        add_plane(&mut board, name);
    }
    for name in ["b.gp1", "b.gp2"] {
        board.flash(name, "C,1.2", (9.0, 7.0)).flash(name, "C,1.2", (13.0, 7.0));
    }
    let (sandbox, stack) = (board.sandbox(), ["b.gtl", "b.gp1", "b.g1", "b.g2", "b.gp2", "b.gbl"]);
    assert_eq!(said(&check(&sandbox, 1)), ["error layer-order"]);

    sandbox.write("set/b.EXTREP", stack.map(|name| format!("{}   some layer\n", name[1..].to_uppercase())).concat());
    assert_eq!(uses(&check(&sandbox, 0), "copper"), stack);

    std::fs::remove_file(sandbox.path("set/b.EXTREP")).unwrap();
    for (number, name) in stack.iter().enumerate() {
        edit(&sandbox, &format!("set/{name}"), |text| format!("G04 Layer_Physical_Order={}*\n{text}", number + 1));
    }
    assert_eq!(uses(&check(&sandbox, 0), "copper"), stack);
}

#[test]
fn an_unmarked_negative_plane_is_told_by_its_antipads() {
    let mut board = stitched();
    // Only the planes join the vias.
    board.layers.insert(BOTTOM, board.layers[BOTTOM].replace("G36*", "%LPC*%\nG36*").replace("G37*", "G37*\n%LPD*%"));
    for name in ["b.gnd", "b.pwr"] {
        board.flash(name, "C,1.2", (9.0, 7.0)).flash(name, "C,1.2", (13.0, 7.0));
    }
    assert_eq!(said(&board.check(0)), ["warning layer-order"]);
    let positive = "[input.files]\n'b.gnd' = { use = 'copper-2', negative = false }\n'b.pwr' = { use = 'copper-3', negative = false }";
    assert!(said(&board.check_with(positive, 0)).contains(&"warning loose-via".to_owned()));
}

#[test]
fn nameless_inner_layers_are_copper_if_they_complete_the_stack() {
    let mut board = stitched();
    add_plane(&mut board, "group2.gbr");
    assert_eq!(said(&board.check(1)), ["error unused-file"]);
    assert_eq!(said(&board.check_with("[input.files]\n'group2.gbr' = 'ignore'", 0)), [""; 0]);
    add_plane(&mut board, "group1.gbr");
    assert_eq!(uses(&board.check(0), "copper"), [TOP, "group1.gbr", "group2.gbr", BOTTOM]);
}

#[test]
fn a_lost_inner_layer_is_missing() {
    let mut board = stitched();
    add_plane(&mut board, "b.g1");
    assert_eq!(said(&board.check(1)), ["error missing-layer"]);
    board.sandbox().run("build set --only fab").exits(1).says("3 copper layers");
}

#[test]
fn two_different_files_for_one_copper_layer_are_an_error() {
    let mut board = stitched();
    board.layers.insert("old-top.gbr", board.layers[TOP].clone());
    assert_eq!(said(&board.check(0)), [""; 0]);
    board.flash("old-top.gbr", "C,1", (10.0, 2.0));
    assert_eq!(said(&board.check(1)), ["error duplicate-layer"]);
}

#[test]
fn a_nameless_mask_and_paste_are_told_by_the_pads_under_them() {
    let mut board = stitched();
    let mask = board.layers.remove("b.gts").unwrap();
    board.layers.insert("film.x1", mask);
    for at in [(3.0, 5.0), (3.0, 7.0), (17.0, 5.0), (17.0, 7.0)] {
        board.flash("film.x2", "R,0.9X0.9", at);
    }
    let result = board.check(0);
    assert_eq!([uses(&result, "mask-top"), uses(&result, "paste-top")], [["film.x1"], ["film.x2"]]);
}

#[test]
fn a_note_beside_the_files_names_their_layers() {
    let mut board = stitched();
    add_plane(&mut board, "film.ab");
    add_plane(&mut board, "film.aa");
    let sandbox = board.sandbox();
    sandbox.write("set/README.txt", "Stack\r\nfilm.ab - layer 2\r\nfilm.aa - layer 3\r\n");
    assert_eq!(uses(&check(&sandbox, 0), "copper"), [TOP, "film.ab", "film.aa", BOTTOM]);
}

#[test]
fn a_mirrored_bottom_is_turned_back() {
    let sandbox = stitched().sandbox();
    // x becomes 50 - x.
    edit(&sandbox, "set/b.gbl", |text| text.replace("%MOMM*%", "%MOMM*%\n%MIA1B0*%\n%OFA50B0*%"));
    let result = check(&sandbox, 0);
    assert_eq!(said(&result), ["warning mirrored"]);
    assert!(result["findings"][0]["message"].as_str().unwrap().contains("mirrored in X and moved by (50.000, 0.000)"));
    sandbox.run("build set --only fab").exits(0);
    assert!(sandbox.read("out/fab/set-copper-2.gbr").contains("X3700000Y17300000D03"));
}

#[test]
fn gerbtools_syntax_is_read() {
    let sandbox = stitched().sandbox();
    edit(&sandbox, "set/b.gbl", |text| text.replace("%MOMM*%", "%MOMM*%\n%AD*%").replace("G36*", "G54D9999*\nG36*"));
    assert_eq!(said(&check(&sandbox, 0)), [""; 0]);
    edit(&sandbox, "set/b.gbl", |text| text.replace("G37*", "G37*\nX1Y1D03*"));
    sandbox.run("check set").exits(2).says("aperture D9999 is used, but not defined");
}

#[test]
fn a_file_of_rs_274_d_is_not_passed_over() {
    let sandbox = stitched().sandbox();
    sandbox.write("set/b.g1", "X1000Y1000D02*\nX2000Y1000D01*\nM02*\n");
    sandbox.run("check set").exits(2).says("b.g1").says("number format");
}

#[test]
fn the_map_refuses_what_it_does_not_know() {
    let sandbox = stitched().sandbox();
    sandbox.write("set/fabgen.toml", "[input.files]\n'b.gtx' = 'copper-1'");
    sandbox.run("check set").exits(2).says("no file of this set").says("did you mean");
    sandbox.write("set/fabgen.toml", "[input.files]\n'b.gtl' = 'coper'");
    sandbox.run("build set").exits(2).says("\"coper\" is no use of a file");
}
