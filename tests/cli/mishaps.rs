//! A build that is killed, crowded or cannot write: the earlier package stays whole, or the new one is complete.

use std::process::Stdio;

use crate::harness::sensor;
use crate::package::{BUILD, built};

#[test]
fn builds_into_one_folder_take_turns_and_a_killed_one_does_no_harm() {
    let sandbox = built();
    let start = |number: usize| {
        sandbox.write(&format!("{number}.toml"), format!("name = 'n{number}'"));
        sandbox.command(&format!("{BUILD} -q --config {number}.toml")).stderr(Stdio::null()).spawn().unwrap()
    };
    let mut builds: Vec<_> = (0..6).map(start).collect();
    assert!(builds[..3].iter_mut().all(|build| build.wait().unwrap().success()));
    for build in &mut builds[3..] {
        build.kill().unwrap();
        build.wait().unwrap();
    }
    if cfg!(target_os = "linux") {
        sandbox.run("status out").exits(0);
    }
    sandbox.run(BUILD).exits(0);
    sandbox.run("status out").exits(0);
}

#[test]
fn a_folder_that_a_killed_build_left_half_done_says_so_and_the_next_build_clears_it() {
    let sandbox = built();
    let whole = sandbox.files("out");
    let shift = |from: &str, to: &str| {
        sandbox.write(to, std::fs::read(sandbox.path(from)).unwrap());
        std::fs::remove_file(sandbox.path(from)).unwrap();
    };
    sandbox.write("other.toml", "name = 'other'");
    sandbox.run("build board.xml -o out/.fabgen-draft/new --only fab --config other.toml").exits(0);
    shift("out/manifest.json", "out/.fabgen-draft/old/manifest.json");
    shift("out/fab/sensor.d356", "out/.fabgen-draft/old/fab/sensor.d356");
    shift("out/.fabgen-draft/new/fab/other.d356", "out/fab/other.d356");
    sandbox.run("status out").exits(2).says("cut short");
    sandbox.write("third.toml", "name = 'third'");
    sandbox.run(&format!("{BUILD} --config third.toml")).exits(0);
    let files = sandbox.files("out");
    assert_eq!(files.len(), whole.len(), "{:?}", files.keys());
}

#[test]
fn a_closed_pipe_is_no_error() {
    let sandbox = sensor("");
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    assert!(sandbox.command(BUILD).stderr(writer.try_clone().unwrap()).stdout(writer).status().unwrap().success());
    sandbox.run("status out").exits(0);
}

#[test]
fn an_output_folder_that_cannot_be_made_is_named() {
    sensor("").run("build board.xml -o board.xml/out --only fab").exits(2).says("cannot make the output folder");
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;
    use std::process::Command;

    use super::*;
    use crate::harness::Sandbox;

    const NOBODY: u32 = 65_534;

    #[track_caller]
    fn changes_nothing(sandbox: &Sandbox, command: &mut Command, message: &str) {
        let before = sandbox.files("");
        let output = command.current_dir(sandbox.path("")).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && said.contains(message), "{command:?}: {said}");
        assert!(sandbox.files("") == before, "{command:?} left {:?}", sandbox.files("").keys());
    }

    #[test]
    fn a_disk_that_fills_up_leaves_all_as_it_was() {
        let sandbox = built();
        sandbox.write("fabgen.toml", "revision = 'next'");
        sandbox.write("copy.gcm", "an earlier copy");
        // Writes past the size limit fail as they do on a full disk.
        for (folder, arguments, message) in [
            (".", BUILD, "cannot write the package"),
            ("out", "build ../board.xml -o . --only fab", "cannot write the package"),
            (".", "build board.xml -o new --only fab", "cannot write the package"),
            (".", "convert board.xml copy.gcm", "copy.gcm: cannot write the file"),
        ] {
            let script = format!("trap '' XFSZ; ulimit -f 8; cd {folder}; exec \"$0\" {arguments}");
            changes_nothing(&sandbox, Command::new("sh").args(["-c", &script, env!("CARGO_BIN_EXE_fabgen")]), message);
        }
    }

    #[test]
    fn a_read_only_folder_is_named_and_stays_as_it_was() {
        let sandbox = built();
        sandbox.write("fabgen.toml", "revision = 'next'");
        let set_mode =
            |name: &str, mode| fs::set_permissions(sandbox.path(name), Permissions::from_mode(mode)).unwrap();
        let mut command = sandbox.command(BUILD);
        // Nothing is read-only to root, and another user may not reach the binary where it is.
        if sandbox.path("").metadata().unwrap().uid() == 0 {
            let copied = Command::new("cp").arg(env!("CARGO_BIN_EXE_fabgen")).arg(sandbox.path("fabgen")).status();
            assert!(copied.unwrap().success());
            set_mode("", 0o777);
            command = Command::new(sandbox.path("fabgen"));
            command.args(BUILD.split(' ')).uid(NOBODY).gid(NOBODY);
        }
        set_mode("out", 0o555);
        changes_nothing(&sandbox, &mut command, "out: cannot write the package: Permission denied");
        set_mode("out", 0o755);
    }
}
