//! ODB++, on a job that is written out by hand.

mod artwork;
mod bad_input;
mod holes;
mod parts;
mod steps;
mod writing;

use std::collections::BTreeMap;

use crate::harness::{Sandbox, operations};

const NM: f64 = 1e6;

/// The files of a job, by their paths in it.
#[derive(Clone)]
struct Job(BTreeMap<String, String>);

fn layer(row: u32, kind: &str, name: &str, more: &str) -> String {
    format!("LAYER {{\n ROW={row}\n CONTEXT=BOARD\n TYPE={kind}\n NAME={name}\n{}}}\n", more.replace(' ', "\n") + "\n")
}

fn rectangle([left, bottom, right, top]: [f64; 4]) -> String {
    let corners = format!("OS {left} {top}\nOS {right} {top}\nOS {right} {bottom}\nOS {left} {bottom}");
    format!("S P 0\nOB {left} {bottom} I\n{corners}\nOE\nSE\n")
}

/// 30 by 20 mm. R1 on top and R2 underneath are in series through a via; R2 is turned by 90°.
fn job() -> Job {
    let rows = [
        layer(1, "COMPONENT", "COMP_+_TOP", ""),
        layer(2, "SILK_SCREEN", "SST", ""),
        layer(3, "SOLDER_PASTE", "SPT", ""),
        layer(4, "SOLDER_MASK", "SMT", ""),
        layer(10, "SIGNAL", "TOP", ""),
        layer(20, "SIGNAL", "BOT", ""),
        layer(30, "SOLDER_MASK", "SMB", ""),
        layer(31, "SOLDER_PASTE", "SPB", ""),
        layer(40, "COMPONENT", "COMP_+_BOT", ""),
        layer(50, "DRILL", "DRILL", ""),
    ];
    let upper = "$0 rect1000x1200\n$1 r600\n$2 r250\nP 9 10 0 P 0 0\nP 11 10 0 P 0 0\n";
    let lower = "$0 rect1000x1200\n$1 r600\n$2 r250\nP 20 11 0 P 0 1\nP 20 9 0 P 0 1\n";
    let eda = "HDR by hand\nLYR top bot drill\nNET $NONE$\n\
        NET IN\nSNT TOP T 0 0\nFID C 0 0\n\
        NET MID\nSNT TOP T 0 1\nFID C 0 1\nSNT TOP B 0 0\nFID C 1 0\n\
        SNT VIA\nFID C 0 2\nFID C 1 2\nFID H 2 0\nSNT TRC\nFID C 0 3\nFID C 1 3\n\
        NET OUT\nSNT TOP B 0 1\nFID C 1 1\n\
        PKG R0805 2 -1.6 -0.7 1.6 0.7\nRC -1.6 -0.7 3.2 1.4\n\
        PIN 1 S -1 0 0 E S\nRC -1.5 -0.6 1 1.2\nPIN 2 S 1 0 0 E S\nRC 0.5 -0.6 1 1.2\n";
    let table = "@0 .comp_mount_type\n@1 .comp_height\n@2 .no_pop\n";
    let mut job = Job(BTreeMap::new());
    for (path, text) in [
        ("matrix/matrix", format!("STEP {{\n COL=1\n NAME=PCB\n}}\n{}", rows.concat())),
        ("misc/info", "UNITS=MM\nJOB_NAME=divider\nSAVE_DATE=20240229.120000\n".to_owned()),
        ("stephdr", "X_DATUM=0\nY_DATUM=0\n".to_owned()),
        ("profile", rectangle([0.0, 0.0, 30.0, 20.0])),
        ("eda/data", eda.to_owned()),
        ("top", format!("{upper}P 15 10 1 P 0 0\nL 11 10 15 10 2 P 0\n")),
        ("bot", format!("{lower}P 15 10 1 P 0 0\nL 15 10 20 11 2 P 0\n")),
        ("smt", upper.to_owned()),
        ("spt", upper.to_owned()),
        ("smb", lower.to_owned()),
        ("spb", lower.to_owned()),
        ("sst", String::new()),
        ("drill", "$0 r300\n@0 .drill\nP 15 10 0 P 0 0 ;0=2\n".to_owned()),
        (
            "layers/comp_+_top/components",
            format!(
                "{table}CMP 0 10 10 0 N R1 RES-1 ;0=1,1=0.6\nPRP VALUE '10k'\nTOP 0 9 10 0 N 1 0 1\nTOP 1 11 10 0 N 2 0 2\n"
            ),
        ),
        (
            "layers/comp_+_bot/components",
            format!(
                "{table}CMP 0 20 10 90 N R2 RES-2 ;0=1\nPRP VALUE '22k'\nTOP 0 20 11 90 N 2 1 1\nTOP 1 20 9 90 N 3 0 2\n"
            ),
        ),
    ] {
        job = job.with(path, &text);
    }
    job
}

impl Job {
    /// A layer's name stands for its features, and other short paths for files of the step.
    fn path(short: &str) -> String {
        match short.split('/').next().unwrap() {
            "matrix" | "misc" | "symbols" | "fonts" | "steps" => short.to_owned(),
            "stephdr" | "profile" | "zones" | "eda" | "layers" | "netlists" | "boms" => format!("steps/pcb/{short}"),
            layer => format!("steps/pcb/layers/{layer}/features"),
        }
    }

    fn with(mut self, path: &str, text: &str) -> Self {
        self.0.insert(Self::path(path), text.to_owned());
        self
    }

    fn adding(mut self, path: &str, text: &str) -> Self {
        self.0.entry(Self::path(path)).or_default().push_str(text);
        self
    }

    #[track_caller]
    fn replacing(mut self, path: &str, old: &str, new: &str) -> Self {
        let text = self.0.get_mut(&Self::path(path)).unwrap();
        assert!(text.contains(old), "{path} has no {old:?}");
        *text = text.replace(old, new);
        self
    }

    fn without(mut self, part: &str) -> Self {
        self.0.retain(|path, _| !path.contains(part));
        self
    }

    /// In the folder `job`.
    fn saved(&self) -> Sandbox {
        let sandbox = Sandbox::new();
        self.0.iter().for_each(|(path, text)| sandbox.write(&format!("job/{path}"), text));
        sandbox
    }

    /// With its package in `out`, unchecked.
    #[track_caller]
    fn plotted(&self) -> Sandbox {
        let sandbox = self.saved();
        sandbox.run("build job -o out --only fab,assembly --no-check").exits(0);
        sandbox
    }
}

#[track_caller]
fn fab_file(sandbox: &Sandbox, ending: &str) -> String {
    let files = sandbox.files("out/fab");
    let name =
        files.keys().find(|name| name.ends_with(ending)).unwrap_or_else(|| panic!("{ending}: {:?}", files.keys()));
    sandbox.read(&format!("out/fab/{name}"))
}

/// In millimetres: every place that a file moves to, draws to, flashes or drills.
#[track_caller]
fn places(sandbox: &Sandbox, ending: &str) -> Vec<(f64, f64)> {
    operations(&fab_file(sandbox, ending)).into_iter().map(|(x, y, _)| (x as f64 / NM, y as f64 / NM)).collect()
}

#[track_caller]
fn assert_among(places: &[(f64, f64)], wanted: &[(f64, f64)]) {
    for (x, y) in wanted {
        assert!(places.iter().any(|place| (place.0 - x).hypot(place.1 - y) < 2e-3), "({x}, {y}) is not in {places:?}");
    }
}

fn columns(sandbox: &Sandbox, file: &str, names: &str) -> Vec<String> {
    let cells = |row: &BTreeMap<String, String>| {
        let cell = |name: &str| row[name].parse::<f64>().map_or(row[name].clone(), |number| number.to_string());
        names.split(' ').map(cell).collect::<Vec<_>>().join(" ")
    };
    sandbox.rows(file).iter().map(cells).collect()
}

#[test]
fn a_job_gives_a_proven_package() {
    let sandbox = job().saved();
    sandbox
        .run("build job -o out")
        .exits(0)
        .says("divider (ODB++): 30.0 x 20.0 mm, 2 copper layers")
        .says("3 nets compared");
    assert_eq!(places(&sandbox, "-PTH.drl"), [(15.0, 10.0)]);
    assert!(fab_file(&sandbox, "copper-1.gbr").contains("%TO.P,R1,2*%"));
    assert!(fab_file(&sandbox, "copper-2.gbr").contains("ViaPad"));
}

#[test]
fn a_job_is_read_from_a_folder_or_any_archive_and_in_any_letter_case() {
    let plain = job().plotted().files("out/fab");
    let packed = |root: &str, spell: fn(&str) -> String| {
        let files: Vec<(String, String)> =
            job().0.into_iter().map(|(path, text)| (format!("{root}{}", spell(&path)), text)).collect();
        crate::harness::zipped(&files.iter().map(|(path, text)| (path.as_str(), text.as_bytes())).collect::<Vec<_>>())
    };
    let nested = crate::harness::zipped(&[("sent/job.zip", &packed("odb/", str::to_owned)[..])]);
    for bytes in [packed("", str::to_owned), packed("ODB/", str::to_uppercase), nested] {
        let sandbox = Sandbox::with("job.zip", bytes);
        sandbox.run("build job.zip -o out --only fab --no-check").exits(0);
        assert_eq!(
            places(&sandbox, "copper-2.gbr").len(),
            operations(&String::from_utf8_lossy(&plain["divider-copper-2.gbr"])).len()
        );
        assert_eq!(sandbox.files("out/fab")["divider-copper-1.gbr"], plain["divider-copper-1.gbr"]);
    }
}

#[test]
fn a_file_may_be_packed_by_compress_or_gzip() {
    // `printf '$0 r300\nP 5 5 0 P 0 0\n' | compress`
    let compressed = b"\x1f\x9d\x90\x24\x60\x80\x90\x33\x03\x06\x0c\x05\x50\x40\xd4\x50\x08\x42\x60\x42\x81\x07\x01";
    for (name, bytes) in
        [("features.Z", compressed.to_vec()), ("features.gz", crate::harness::gzipped(b"$0 r300\nP 5 5 0 P 0 0\n"))]
    {
        let sandbox = job().without("sst").saved();
        sandbox.write(&format!("job/steps/pcb/layers/sst/{name}"), bytes);
        sandbox.run("build job -o out --only fab --no-check").exits(0);
        assert_eq!(places(&sandbox, "legend-top.gbr"), [(5.0, 5.0)]);
    }
}

#[test]
fn settings_lie_at_the_top_of_a_job_and_status_sees_an_edit() {
    let sandbox = job().saved();
    sandbox.run("init job").exits(0);
    assert!(sandbox.path("job/fabgen.toml").exists());
    sandbox.write("job/fabgen.toml", "name = \"mine\"");
    sandbox.run("build job/matrix/matrix -o out --only fab").exits(0).says("mine (ODB++)");
    sandbox.run("status out").exits(0);
    sandbox.write("job/steps/pcb/layers/sst/features", "$0 r300\nP 5 5 0 P 0 0\n");
    sandbox.run("status out").exits(1).says("sst/features");
}

#[test]
fn an_export_in_one_file_goes_before_a_job_and_a_job_before_gerber_files() {
    let sandbox = job().saved();
    sandbox.write("plots/a.gtl", "%FSLAX46Y46*%%MOMM*%%ADD10C,1*%D10*X0Y0D03*M02*");
    assert_eq!(sandbox.run("info . --json").json()["format"], "ODB++");
    sandbox.write("board.xml", crate::harness::example("sensor.xml"));
    assert_eq!(sandbox.run("info . --json").json()["format"], "IPC-2581");
}
