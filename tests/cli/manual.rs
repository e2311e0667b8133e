//! Runs every `fabgen` command in the README and the guide, in order, on a copy of `examples/`.

use std::fs;
use std::path::Path;

use crate::harness::Sandbox;

#[test]
fn every_command_in_the_manual_runs() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    for page in ["README.md", "docs/guide.md"] {
        let (sandbox, mut count) = (Sandbox::new(), 0);
        for entry in fs::read_dir(root.join("examples")).unwrap().map(Result::unwrap) {
            sandbox.write(&format!("examples/{}", entry.file_name().display()), fs::read(entry.path()).unwrap());
        }
        for block in fs::read_to_string(root.join(page)).unwrap().split("```").skip(1).step_by(2) {
            let mut lines = block.lines();
            match lines.next().unwrap() {
                // A block of settings names its file in its first line.
                "toml" => sandbox.write(lines.next().unwrap().trim_start_matches("# "), &block["toml".len()..]),
                "sh" => {
                    for line in lines.filter_map(|line| {
                        line.strip_prefix("fabgen ").or(line.strip_prefix("cargo run --release -- "))
                    }) {
                        let (command, remark) = line.split_once('#').unwrap_or((line, ""));
                        sandbox.run(command).exits(remark.contains("exits 1").into());
                        count += 1;
                    }
                }
                _ => {}
            }
        }
        assert!(count > 0, "{page}");
    }
}
