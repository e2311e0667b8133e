//! The example's package against `golden/`. `FABGEN_BLESS=1` rewrites those files; look at them first.

use std::fs;
use std::path::Path;

use crate::harness::sensor;

#[test]
fn the_examples_files_are_unchanged() {
    let sandbox = sensor("");
    sandbox.run("build board.xml -o out").exits(0);
    let golden = Path::new(env!("CARGO_MANIFEST_DIR")).join("golden");
    let is_guarded = |name: &str| {
        (name.starts_with("fab/") && !name.ends_with(".pdf"))
            || ["assembly/placement.csv", "assembly/bom.csv", "test/probes.csv", "test/unprobed.csv"].contains(&name)
    };
    let mut changed = Vec::new();
    for name in sandbox.files("out").into_keys().filter(|name| is_guarded(name)) {
        let text = sandbox
            .read(&format!("out/{name}"))
            .replace(&format!("fabgen,{}", env!("CARGO_PKG_VERSION")), "fabgen,VERSION");
        let (text, path) =
            (text.replace(&format!("\"{}\"", env!("CARGO_PKG_VERSION")), "\"VERSION\""), golden.join(&name));
        if std::env::var_os("FABGEN_BLESS").is_some() {
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(&path, &text).unwrap();
        }
        changed.extend((fs::read_to_string(path).ok() != Some(text)).then_some(name));
    }
    assert_eq!(changed, Vec::<String>::new());
    assert_eq!(fs::read_dir(golden.join("fab")).unwrap().count() + 1, sandbox.files("out/fab").len());
}

/// A package that an earlier release wrote must open in every later one.
#[test]
fn a_manifest_of_format_1_is_read() {
    let sandbox = sensor("");
    sandbox.write("old/manifest.json", include_str!("manifest-1.json"));
    sandbox.run("status old").exits(1).says("the output fab/sensor-PTH.drl is missing");
    sandbox.write("fabgen.toml", "version = 1\n[panel]\nsheet = ['200mm', '200mm']");
    sandbox.run("build board.xml --only fab --previous old").exits(0).says("2 x 1 boards");
}
