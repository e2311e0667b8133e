//! Which design a project file or a folder means.

use super::{QUICK, chosen, project};
use crate::harness::{Sandbox, example};

#[test]
fn every_command_takes_the_current_folder() {
    let sandbox = project(".", "main");
    sandbox.run("init").exits(0);
    sandbox.run("build").exits(0).says("main.kicad_pcb");
    sandbox.run("check").exits(0).says("main.kicad_pcb");
    sandbox.run("status").exits(0);
    sandbox.run("convert copy.xml").exits(0);
    sandbox.run("convert copy.xml").exits(0);
    sandbox.run("diff main.kicad_pro").exits(0);
    let inputs = sandbox.json("out/manifest.json")["inputs"].clone();
    let paths: Vec<&str> = inputs.as_array().unwrap().iter().map(|input| input["path"].as_str().unwrap()).collect();
    assert_eq!(paths, ["main.kicad_pcb", "fabgen.toml", "main.kicad_dru", "main.kicad_pro", "main.kicad_sch"]);
}

#[test]
fn a_design_is_not_taken_for_the_output_that_was_forgotten() {
    let sandbox = project(".", "main");
    sandbox.write("sensor.xml", example("sensor.xml"));
    sandbox.run("convert sensor.xml").exits(2).says("would be overwritten");
    assert_eq!(sandbox.read("sensor.xml"), example("sensor.xml"));
}

#[test]
fn a_board_its_project_file_and_its_folder_give_one_package() {
    let sandbox = project("p", "main");
    sandbox.run(&format!("build p/main.kicad_pcb -o board {QUICK}")).exits(0);
    for (input, out) in [("p/main.kicad_pro", "project"), ("p", "folder")] {
        sandbox.run(&format!("build {input} -o {out} {QUICK}")).exits(0);
        assert!(sandbox.files(out) == sandbox.files("board"), "{input}");
        sandbox.run(&format!("status board --input {input}")).exits(0);
    }
    sandbox.write("p/main.kicad_pro", "{ }");
    sandbox.run("status folder --input p").exits(1).says("main.kicad_pro has changed");
    sandbox.write("p/lone.kicad_pro", "{}");
    sandbox.run("info p/lone.kicad_pro").exits(2).says("no lone.kicad_pcb beside it");
}

#[test]
fn backups_and_autosaves_are_passed_over() {
    let sandbox = project("p", "battery-backup");
    for name in [
        "_autosave-a.kicad_pcb",
        "a.kicad_pcb-bak",
        "a.kicad_pcb~",
        "#a.kicad_pcb#",
        "._a.kicad_pcb",
        "a-backups/a.kicad_pcb",
        ".history/a.kicad_pcb",
        "__MACOSX/a.kicad_pcb",
    ] {
        sandbox.write(&format!("p/{name}"), example("regulator.kicad_pcb"));
    }
    assert_eq!(chosen(&sandbox, "p"), "KiCad battery-backup");
    assert_eq!(chosen(&sandbox, "p/a-backups"), "KiCad a");
    std::fs::remove_file(sandbox.path("p/battery-backup.kicad_pcb")).unwrap();
    sandbox.run("info p").exits(2).says("there is no circuit-board design here");
}

#[test]
fn a_tools_own_board_wins_over_an_export_and_that_over_a_model() {
    let sandbox = Sandbox::with("p/mech/case.emn", example("sensor.emn"));
    sandbox.write("p/mech/case.emp", example("sensor.emp"));
    assert!(chosen(&sandbox, "p").starts_with("IDF"));
    sandbox.write("p/pcb/test/for-tester.txt", example("indicator.cad"));
    assert!(chosen(&sandbox, "p").starts_with("GenCAD"));
    sandbox.write("p/pcb/export.xml", example("sensor.xml"));
    assert_eq!(chosen(&sandbox, "p"), "IPC-2581 sensor");
    sandbox.write("p/pcb/main.kicad_pcb", example("regulator.kicad_pcb"));
    sandbox.write("p/sent/main.xml", example("sensor.xml"));
    assert_eq!(chosen(&sandbox, "p"), "KiCad main");
    // Neither beside nor below the board, nor of its name.
    sandbox.write("p/other.xml", example("sensor.xml"));
    sandbox.run("info p").exits(2).says("several designs").says("other.xml").says("main.kicad_pcb");
}

#[test]
fn designs_of_equal_rank_are_listed() {
    let sandbox = project("p", "main");
    sandbox.write("p/keys/keys.kicad_pcb", example("regulator.kicad_pcb"));
    sandbox.run("build p").exits(2).says("several designs").says("main.kicad_pcb").says("keys.kicad_pcb");
    assert_eq!(chosen(&sandbox, "p/keys"), "KiCad keys");
}

#[test]
fn packages_and_converted_copies_do_not_change_the_choice() {
    for name in ["regulator.kicad_pcb", "sensor.xml", "lamp.gcm", "indicator.cad", "lamp.igs"] {
        let sandbox = Sandbox::with(&format!("pcb/{name}"), example(name));
        let first = chosen(&sandbox, ".");
        for out in ["out", "."] {
            sandbox.run(&format!("build -o {out} --no-check")).exits(0).says(name);
        }
        for extension in ["xml", "gcm", "cad", "emn", "igs"] {
            sandbox.run(&format!("convert copy.{extension} --no-check")).exits(0);
        }
        assert_eq!(chosen(&sandbox, "."), first);
        sandbox.run(&format!("build {QUICK}")).exits(0).says(name);
        sandbox.run("info out").exits(0).says("Gerber set");
    }
}

#[test]
fn the_settings_nearest_to_the_design_count() {
    let sandbox = project("p/pcb", "main");
    sandbox.write("p/fabgen.toml", "name = 'top'");
    assert_eq!(chosen(&sandbox, "p"), "KiCad top");
    sandbox.run("init p").exits(2).says("exists already");
    sandbox.run(&format!("build p {QUICK}")).exits(0);
    sandbox.write("p/pcb/fabgen.toml", "name = 'near'");
    sandbox.run("status out --input p").exits(1).says("fabgen.toml has appeared");
    sandbox.run("info p").exits(0).says("near").says("--config chooses");
}

#[test]
fn a_design_that_fabgen_does_not_read_is_named_with_what_to_export() {
    let files: [(&str, &[u8], &str, &str); 8] = [
        ("a.brd", b"\x00\x09\x14\x00\x03\0\0\0", "Allegro", "IPC-2581"),
        ("a.cpa", b"(CADSTARPCB", "CADSTAR", "KiCad"),
        ("a.brd", b"\x10\x80\x01\x00", "Eagle 5", "Eagle 6"),
        ("a.PcbDoc", b"|RECORD=Board|KIND=Protel_Advanced_PCB", "Altium board in ASCII", "PCB Binary File"),
        ("a.pcb", b"\x00\xFF\x27\x20", "PADS", "IPC-2581"),
        ("a.asc", b"!PADS-POWERPCB-V9.5-MILS! DESIGN DATABASE", "PADS", "IPC-2581"),
        ("a.dip", b"\x07DTBOARD\x0F", "DipTrace", "IPC-2581"),
        ("a.drl", b"M48\nMETRIC\n%\nM30\n", "fab file", "whole set"),
    ];
    for (name, content, what, advice) in files {
        let sandbox = Sandbox::with(name, content);
        for input in [name, "."] {
            sandbox.run(&format!("build {input}")).exits(2).says(what).says(advice);
        }
        sandbox.write("export.xml", example("sensor.xml"));
        assert_eq!(chosen(&sandbox, "."), "IPC-2581 sensor");
    }
}

const OLD_EAGLE: &[u8] = b"\x10\x80\x01\x00";

#[test]
fn a_board_that_fabgen_does_not_read_yields_only_to_an_export_of_itself() {
    for (board, other, is_used) in [
        ("pirate.brd", "3d/sensor.emn", false),
        ("lamp.brd", "lamp.igs", false),
        ("pirate.brd", "parts/sensor.xml", false),
        ("pcb/pirate.brd", "parts/lamp.gcm", false),
        ("Lamp.brd", "sent/lamp.gcm", true),
        ("reference/pirate.brd", "lamp.gcm", true),
        ("pirate.brd", "new/regulator.kicad_pcb", true),
    ] {
        let sandbox = Sandbox::with(board, OLD_EAGLE);
        sandbox.write(other, example(other.rsplit('/').next().unwrap()));
        if is_used {
            sandbox.run("info").exits(0);
        } else {
            sandbox.run("info").exits(2).says("a board of Eagle 5").says("if you mean");
        }
    }
    let sandbox = Sandbox::with("sensor.brd", OLD_EAGLE);
    sandbox.write("sent/ipc2581.xml", example("sensor.xml"));
    assert_eq!(chosen(&sandbox, "."), "IPC-2581 sensor");
}

#[test]
fn a_damaged_archive_does_not_hide_the_advice() {
    let sandbox = Sandbox::with("docs/files.zip", b"PK\x03\x04 cut short");
    sandbox.run("info").exits(2).says("cannot unpack");
    sandbox.write("hardware/a.brd", OLD_EAGLE);
    sandbox.run("info").exits(2).says("a board of Eagle 5");
}

#[cfg(unix)]
#[test]
fn a_folder_that_cannot_be_read_does_not_hide_the_design() {
    use std::fs::{Permissions, set_permissions};
    use std::os::unix::{fs::PermissionsExt, process::CommandExt};

    const NOBODY: u32 = 65534;
    let sandbox = project(".", "main");
    let allow = |path, mode| set_permissions(path, Permissions::from_mode(mode)).unwrap();
    sandbox.write("lost+found/1", "");
    allow(sandbox.path("lost+found"), 0);
    let is_root = sandbox.path("lost+found").read_dir().is_ok();
    allow(sandbox.path(""), 0o755);
    let run = |name: &str| {
        let mut command = sandbox.command(name);
        // Root reads every folder.
        if is_root {
            command.uid(NOBODY);
        }
        let output = command.output().unwrap();
        (output.status.code().unwrap(), String::from_utf8_lossy(&output.stderr).contains("lost+found"))
    };
    assert_eq!([run("info"), run("check")], [(0, false), (0, true)]);
    std::fs::remove_file(sandbox.path("main.kicad_pcb")).unwrap();
    assert_eq!(run("info"), (2, true));
    allow(sandbox.path("lost+found"), 0o755);
}

#[cfg(unix)]
#[test]
fn pipes_links_and_huge_models_do_not_hold_up_a_search() {
    let sandbox = project("p", "main");
    assert!(std::process::Command::new("mkfifo").arg(sandbox.path("p/pipe.xml")).status().unwrap().success());
    std::os::unix::fs::symlink(".", sandbox.path("p/circle")).unwrap();
    std::os::unix::fs::symlink("nowhere", sandbox.path("p/gone.xml")).unwrap();
    for name in ["p/model.step", "p/library.zip"] {
        std::fs::File::create(sandbox.path(name)).unwrap().set_len(3 << 30).unwrap();
    }
    assert_eq!(chosen(&sandbox, "p"), "KiCad main");
    sandbox.run("check p").exits(0);
}
