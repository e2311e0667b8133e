//! Sets that are panels.

use super::*;

/// The stitched board, three times in a row on one scored sheet. Only the first has a netlist.
fn scored() -> Sandbox {
    let mut board = stitched();
    board.layers.insert("b.gko", String::new());
    board.track("b.gko", 0.1, &[(0.0, 0.0), (60.0, 0.0), (60.0, 20.0), (0.0, 20.0), (0.0, 0.0)]);
    for x in [20.0, 40.0] {
        board.track("b-vcut.gbr", 0.1, &[(x, -2.0), (x, 22.0)]);
    }
    let sandbox = board.sandbox();
    for name in [TOP, BOTTOM, "b.gts"] {
        edit(&sandbox, &format!("set/{name}"), |text| {
            text.replace("G01*\n", "G01*\n%SRX3Y1I20J0*%\n").replace("M02", "%SR*%\nM02")
        });
    }
    edit(&sandbox, "set/b-PTH.drl", |text| {
        text.replace("%\n", "%\nM25\n").replace("M30", "M01\nR2M02X20.Y0.\nM08\nM30")
    });
    sandbox
}

#[test]
fn equal_boards_are_copies_of_one() {
    let sandbox = scored();
    let info = sandbox.run("info set --json").exits(0).json();
    assert_eq!([&info["boards"], &info["nets"], &info["holes"]], [3, 9, 33]);
    sandbox.run("build set").exits(0);
    assert!(sandbox.read("out/fab/set.d356").contains("B3_GND"));
}

#[test]
fn a_short_in_one_copy_is_found_by_the_netlist_of_another() {
    let sandbox = scored();
    edit(&sandbox, "set/b.gtl", |text| text.replace("M02", "X45000000Y5000000D02*\nX45000000Y7000000D01*\nM02"));
    sandbox.run("build set --only fab").exits(1).says("B3_B is shorted to B3_A");
}

#[test]
fn pieces_that_copper_joins_are_one_board() {
    let sandbox = scored();
    std::fs::remove_file(sandbox.path("set/b.ipc")).unwrap();
    edit(&sandbox, "set/b.gbl", |text| text.replace("M02", "X18000000Y15000000D02*\nX42000000Y15000000D01*\nM02"));
    assert_eq!(sandbox.run("info set --json").exits(0).json()["boards"], 1);
}

#[test]
fn our_own_panel_with_tabs_is_recognised() {
    let sandbox = stitched().sandbox();
    sandbox.write("set/fabgen.toml", "[panel]\ncolumns = 2\nrows = 2");
    sandbox.run("build set --only fab").exits(0);
    assert_eq!(sandbox.run("info out/set-fab.zip --json").exits(0).json()["boards"], 4);
}

#[test]
fn the_package_of_a_panel_gives_back_its_references_and_bom() {
    let sandbox = crate::harness::sensor("[panel]\ncolumns = 3\nrows = 1");
    sandbox.run("build . -o out").exits(0);
    sandbox.write("none.toml", "");
    sandbox.run("build out -o again --config none.toml").exits(0);
    for list in ["assembly/placement.csv", "assembly/bom.csv"] {
        assert_eq!(sandbox.read(&format!("again/{list}")), sandbox.read(&format!("out/{list}")));
    }
}
