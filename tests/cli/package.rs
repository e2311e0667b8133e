//! The package as a whole: its manifest and zip, and what a build does to the folder.

use std::io::{Cursor, Read, Write};

use sha2::{Digest, Sha256};

use crate::harness::{Sandbox, example, sensor};

pub const BUILD: &str = "build board.xml -o out --only fab";

pub fn built() -> Sandbox {
    let sandbox = sensor("");
    sandbox.run(BUILD).exits(0);
    sandbox
}

#[test]
fn the_manifest_and_the_zip_agree_with_the_files() {
    let sandbox = built();
    let (manifest, files) = (sandbox.json("out/manifest.json"), sandbox.files("out"));
    let sum = |bytes: &[u8]| Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect::<String>();
    assert_eq!(manifest["inputs"][0]["path"], "board.xml");
    assert_eq!(manifest["inputs"][0]["sha256"], sum(example("sensor.xml").as_bytes()));
    let outputs = manifest["outputs"].as_array().unwrap();
    assert_eq!(outputs.len() + 1, files.len());
    outputs.iter().for_each(|output| assert_eq!(output["sha256"], sum(&files[output["path"].as_str().unwrap()])));

    let mut zip = zip::ZipArchive::new(Cursor::new(&files["sensor-fab.zip"])).unwrap();
    assert_eq!(zip.len(), sandbox.files("out/fab").len());
    for (name, bytes) in sandbox.files("out/fab") {
        let mut packed = Vec::new();
        zip.by_name(&name).unwrap().read_to_end(&mut packed).unwrap();
        assert!(packed == bytes, "{name}");
    }
}

#[test]
fn the_same_input_gives_the_same_bytes_anywhere() {
    let package = |folder: &str, environment: &[(&str, &str)]| {
        let sandbox = Sandbox::with(&format!("{folder}/board.xml"), example("sensor.xml"));
        sandbox.run_with(environment, &format!("build {folder}/board.xml -o {folder}-out --machine jlcpcb")).exits(0);
        sandbox.files(&format!("{folder}-out"))
    };
    let first = package("a", &[("RAYON_NUM_THREADS", "1"), ("TZ", "UTC"), ("LC_ALL", "C")]);
    for threads in ["2", "7"] {
        let other = package("b/c", &[("RAYON_NUM_THREADS", threads), ("TZ", "Asia/Tokyo"), ("LC_ALL", "de_DE.UTF-8")]);
        assert_eq!(
            first.keys().filter(|name| other.get(*name) != first.get(*name)).collect::<Vec<_>>(),
            Vec::<&String>::new()
        );
    }
}

#[test]
fn the_date_comes_from_the_design_or_the_environment() {
    let sandbox = built();
    let date = || sandbox.json("out/fab/sensor.gbrjob")["Header"]["CreationDate"].clone();
    assert_eq!(date(), "2026-12-01T00:00:00+00:00");
    sandbox.run_with(&[("SOURCE_DATE_EPOCH", "86400")], BUILD).exits(0);
    assert_eq!(date(), "1970-01-02T00:00:00+00:00");
}

#[test]
fn a_design_is_read_however_it_was_saved() {
    let (clean, text) = (built().files("out/fab"), example("sensor.xml"));
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    gzip.write_all(text.as_bytes()).unwrap();
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("export/board.cvg", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(text.as_bytes()).unwrap();
    let windows = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let utf16 = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [gzip.finish().unwrap(), zip.finish().unwrap().into_inner(), utf16, windows.into_bytes()] {
        let sandbox = Sandbox::with("board.xml", bytes);
        sandbox.run(BUILD).exits(0);
        assert!(sandbox.files("out/fab") == clean);
    }
}

#[test]
fn bad_input_is_refused_with_its_place_and_the_earlier_package_stays() {
    let (sandbox, text) = (built(), example("sensor.xml"));
    let before = sandbox.files("out");
    let cycle =
        r#"<StepRepeat stepRef="sensor" x="0" y="0" nx="1" ny="1" dx="0" dy="0" angle="0" mirror="false"/><Datum"#;
    let line_of = |part: &str| format!("board.xml:{}:", text[..text.find(part).unwrap()].lines().count());
    for (damaged, place, cause) in [
        (text[..text.find("<Datum").unwrap()].to_owned(), "board.xml:".to_owned(), "truncated"),
        (
            text.replace(r#"<EntryStandard id="SOIC">"#, r#"<EntryStandard id="X">"#),
            line_of(r#"Ref id="SOIC""#),
            "not defined",
        ),
        (text.replace("<Datum", cycle), line_of("<Datum"), "cycle: sensor holds sensor"),
        ("Dear fab,".to_owned(), "board.xml:".to_owned(), "not a circuit-board design"),
        (String::new(), "board.xml:".to_owned(), "empty"),
    ] {
        sandbox.write("board.xml", damaged);
        sandbox.run(BUILD).exits(2).says(&place).says(cause);
        assert!(sandbox.files("out") == before);
    }
}

#[test]
fn a_rebuild_removes_its_own_outdated_files_and_no_others() {
    for folder in ["out", "."] {
        let (sandbox, build) = (sensor(""), format!("build board.xml -o {folder} --only fab"));
        sandbox.run(&build).exits(0);
        for name in ["order.txt", "fab/quote.pdf", "mail/2026/fab.eml"] {
            sandbox.write(&format!("{folder}/{name}"), name);
        }
        sandbox.write("fabgen.toml", "name = 'second'");
        sandbox.run(&build).exits(0);
        let files = sandbox.files(folder);
        assert!(files.keys().all(|name| !name.contains("sensor") && !name.contains("draft")), "{:?}", files.keys());
        assert!(files.contains_key("second-fab.zip"));
        ["order.txt", "fab/quote.pdf", "mail/2026/fab.eml"]
            .iter()
            .for_each(|&name| assert_eq!(files[name], name.as_bytes()));
    }
}

#[test]
fn a_file_that_we_did_not_write_is_never_replaced() {
    let sandbox = sensor("");
    sandbox.write("out/fab/sensor-profile.gbr", "mine");
    sandbox.run(BUILD).exits(2).says("sensor-profile.gbr").says("in the way");
    assert_eq!(
        sandbox.files("out").into_iter().collect::<Vec<_>>(),
        [("fab/sensor-profile.gbr".into(), b"mine".into())]
    );
}

#[test]
fn an_edited_output_is_set_aside() {
    let sandbox = built();
    sandbox.write("out/fab/sensor-notes.txt", "blue mask, please");
    sandbox.run(BUILD).exits(0).says("is kept as kept/");
    assert_eq!(sandbox.files("out/kept").into_values().collect::<Vec<_>>(), [b"blue mask, please"]);
}

#[test]
fn a_package_that_git_or_a_power_cut_has_changed_is_replaced() {
    let changes: [fn(&str, String) -> String; 3] = [
        |_, text| text.replace('\n', "\r\n"),
        |name, text| if name == "manifest.json" { format!("<<<<<<< ours\n{text}") } else { text },
        |_, _| String::new(),
    ];
    for change in changes {
        let sandbox = built();
        for (name, bytes) in sandbox.files("out") {
            if let Ok(text) = String::from_utf8(bytes) {
                sandbox.write(&format!("out/{name}"), change(&name, text));
            } else if change("", "text".to_owned()).is_empty() {
                sandbox.write(&format!("out/{name}"), "");
            }
        }
        sandbox.write("fabgen.toml", "revision = 'next'");
        sandbox.run(BUILD).exits(0);
        sandbox.run("status out").exits(0);
        assert!(sandbox.files("out/kept").keys().all(|name| name.ends_with("manifest.json")));
    }
}

#[test]
fn a_differing_fixture_is_kept_under_another_name() {
    let sandbox = sensor("");
    sandbox.run("build board.xml -o out --only test").exits(0);
    let plate = sandbox.read("out/test/fixture.json");
    sandbox.write("fabgen.toml", "[fixture]\nskip_nets = ['ALERT']");
    sandbox.run("build board.xml -o out --only test").exits(0).says("--previous");
    assert!(sandbox.files("out/test").iter().any(|(name, bytes)| name != "fixture.json" && bytes == plate.as_bytes()));
}

#[test]
fn a_manifest_cannot_make_us_touch_a_file_outside() {
    let sandbox = built();
    sandbox.write("precious.txt", sandbox.read("out/fab/sensor-notes.txt"));
    sandbox.write(
        "out/manifest.json",
        sandbox.read("out/manifest.json").replace("fab/sensor-notes.txt", "../precious.txt"),
    );
    sandbox.run("status out").exits(2).says("outside its package");
    sandbox.run(BUILD).exits(0);
    assert!(sandbox.path("precious.txt").exists());
}

#[test]
fn names_in_the_design_cannot_leave_the_folder() {
    let sandbox = Sandbox::with("in/board.xml", example("sensor.xml").replace("\"sensor\"", "\"../../x/..\""));
    sandbox.run("build in/board.xml -o in/out").exits(0);
    assert!(sandbox.files("").keys().all(|name| name == "in/board.xml" || name.starts_with("in/out/")));
}

#[test]
fn mistakes_in_the_settings_get_their_line_and_a_suggestion() {
    for (settings, message) in [
        ("[panel]\ncolums = 3", "fabgen.toml:2: unknown key `colums`\n  help: did you mean `columns`?"),
        ("[panel]\nseparation = 'tab'", "did you mean `tabs`?"),
        ("[limits]\ntrack = 0.2", "a length with its unit"),
        ("version = 2", "install a newer fabgen"),
        ("Version = '2'", "install a newer fabgen"),
        ("[fixture]\nmax_force_oz = 2,000", "fabgen.toml:2: the comma in 2,000 may mark thousands"),
        ("[panel]\nsheet = ['9,000mil', '200mm']", "may mark thousands"),
        ("[output.names]\ncopper-top = '{nmae}.GTL'", "its variables are {name}"),
        ("[limits.multilayer.multilayer]\ntrack = '1mm'", "cannot hold another"),
        ("fab = 'jlc'", "choose one of aisler, eurocircuits, jlcpcb, oshpark, pcbway"),
    ] {
        sensor(settings).run(BUILD).exits(2).says(message);
    }
}

#[test]
fn settings_are_read_however_they_were_typed() {
    let package = |settings: &str| {
        let sandbox = sensor(settings);
        sandbox.run("build board.xml --only fab --no-check").exits(0);
        sandbox.files("out/fab")
    };
    let clean =
        "origin = 'lower-left'\n[panel]\nrail_width = '5.5mm'\nrotation = 22.5\nrails = 'frame'\nthieving = true";
    let typed = "\u{FEFF}Origin = 'Lower-Left'\r\n[PANEL]\r\nRail-Width = “5,5 MM”\r\nrotation = 22,5\rcolumns\u{a0}= '1'\r\nrails = 'Frame'\r\nthieving = TRUE";
    assert!(package(clean) == package(typed));
}

#[test]
fn a_correction_leaves_the_rest_of_its_line_alone() {
    let sandbox = sensor("fixture = {\u{a0}heights = { ‘a’ = “1mm”, 'b\u{a0}“c”' = '2mm' } }");
    sandbox.run(BUILD).exits(0);
    let heights = &sandbox.json("out/manifest.json")["settings"]["fixture"]["heights"];
    assert_eq!(*heights, serde_json::json!({"a": "1.0mm", "b\u{a0}“c”": "2.0mm"}));
}

#[test]
fn an_empty_preset_or_template_is_refused() {
    for (settings, text, message) in [
        ("fab = 'own.toml'", "", "own.toml: the fab preset sets no limit"),
        ("fab = 'own.toml'", "title = 'Ours'\n[limits]\n# track = '5mil'", "own.toml: the fab preset sets no limit"),
        ("output.notes_template = 'own.toml'", "\r\n", "own.toml:1: the template is empty"),
    ] {
        let sandbox = sensor(settings);
        sandbox.write("own.toml", text);
        sandbox.run(BUILD).exits(2).says(message);
    }
}

#[test]
fn info_counts_what_the_file_holds() {
    let (info, text) = (sensor("").run("info board.xml --json").exits(0).json(), example("sensor.xml"));
    assert_eq!(
        (&info["copper_layers"], &info["width_mm"], &info["height_mm"]),
        (&4.into(), &50.0.into(), &34.0.into())
    );
    assert_eq!(info["components"], text.matches("<Component ").count());
    assert_eq!(info["nets"], text.matches("<LogicalNet ").count());
    assert_eq!(info["holes"], text.matches("<Hole ").count() + text.matches("<SlotCavity ").count());
}

#[test]
fn init_writes_settings_that_work_with_and_without_their_comments() {
    for design in ["sensor.xml", "regulator.kicad_pcb"] {
        let sandbox = Sandbox::with(design, example(design));
        sandbox.run(&format!("init {design}")).exits(0);
        sandbox.run(&format!("init {design}")).exits(2).says("exists already");
        sandbox.run(&format!("build {design}")).exits(0);
        sandbox.write("fabgen.toml", sandbox.read("fabgen.toml").replace("\n# ", "\n"));
        sandbox.run(&format!("build {design} -o all --no-check")).exits(0).says("panel");
    }
}

#[test]
fn timings_name_each_stage_and_change_no_file() {
    let (plain, timed) = (sensor("[panel]"), sensor("[panel]"));
    plain.run("build board.xml -q").exits(0);
    let run = timed.run("build board.xml -q --timings").exits(0);
    let mut stages: Vec<_> = run.stdout.lines().map(|line| line.split_whitespace().next().unwrap()).collect();
    stages.sort();
    assert_eq!(stages.join(" "), "assembly copper fab flatten pack panel preview proof read report test write");
    assert!(plain.files("out") == timed.files("out"));
}

#[test]
fn the_examples_in_the_help_run() {
    let sandbox = Sandbox::with("board.kicad_pcb", example("regulator.kicad_pcb"));
    for name in ["board.xml", "old.xml", "new.xml", "rev-a.xml", "rev-b.xml"] {
        sandbox.write(name, example("sensor.xml"));
    }
    sandbox.run("build rev-a.xml -o rev-a").exits(0);
    std::fs::copy(sandbox.path("rev-a/sensor-fab.zip"), sandbox.path("gerbers.zip")).unwrap();
    std::fs::copy(sandbox.path("gerbers.zip"), sandbox.path("from-the-fab.zip")).unwrap();
    for command in ["", "status", "check", "diff", "convert", "info", "build", "init"] {
        let help = sandbox.run(&format!("{command} --help")).exits(0).stdout;
        let examples: Vec<_> = help.lines().filter_map(|line| line.strip_prefix("  fabgen ")).collect();
        assert!(!examples.is_empty(), "{command} has no example");
        for example in examples {
            sandbox.run(example.split("  ").next().unwrap()).exits(0);
        }
    }
}

#[test]
fn the_program_describes_itself() {
    let sandbox = Sandbox::new();
    sandbox.run("completions bash").exits(0).says("--previous");
    sandbox.run("man").exits(0).says("FABGEN BUILD");
    assert!(sandbox.run("schema").exits(0).json()["properties"]["panel"].is_object());
    sandbox.run("biuld").exits(2).says("build");
}
