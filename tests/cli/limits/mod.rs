//! Hostile input: past a limit of `docs/limits.md` the binary refuses, within a memory cap, and it never leaves the
//! places that the user named.

mod counts;
mod expansion;
mod growth;
mod packed;
mod places;

use std::process::Command;

use crate::harness::{Sandbox, zipped};

const MEMORY_KIB: usize = 1 << 20;

/// Exit code 2 and this message, in 1 GiB of address space where the system can cap that.
#[track_caller]
fn refuses(sandbox: &Sandbox, arguments: &str, message: &str) {
    let mut command = sandbox.command(arguments);
    if cfg!(target_os = "linux") {
        let mut shell = Command::new("sh");
        shell.arg("-c").arg(format!("ulimit -v {MEMORY_KIB} && exec \"$0\" \"$@\""));
        shell.arg(command.get_program()).args(command.get_args()).current_dir(sandbox.path(""));
        command = shell;
    }
    // Each thread reserves address space of its own.
    let output = command.env("RAYON_NUM_THREADS", "2").output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(2) && said.contains(message),
        "{}, not {message:?}:\n{said:.2000}",
        output.status
    );
}

#[track_caller]
fn refuses_design(design: impl AsRef<[u8]>, message: &str) {
    refuses(&Sandbox::with("board", design), "build board -o out", message);
}

#[track_caller]
fn refuses_fab_file(text: &str, message: &str) {
    refuses(&Sandbox::with("set/board.gtl", text), "check set", message);
}

fn joined(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

fn ipc2581(content: &str, steps: &str) -> String {
    format!(
        r#"<IPC-2581 revision="C"><Content>{content}</Content><Ecad><CadHeader units="MILLIMETER"/><CadData>
        <Layer name="TOP" layerFunction="SIGNAL" side="TOP"/>{steps}</CadData></Ecad></IPC-2581>"#
    )
}

/// A step with one set on its copper.
fn step(set: &str) -> String {
    format!(r#"<Step name="s"><LayerFeature layerRef="TOP"><Set>{set}</Set></LayerFeature></Step>"#)
}

fn kicad(items: &str) -> String {
    format!(
        "(kicad_pcb (version 20241229) (layers (0 F.Cu signal) (2 B.Cu signal))
         (gr_rect (start 0 0) (end 50 50) (width 0.1) (layer Edge.Cuts))\n{items})"
    )
}

fn gerber(body: &str) -> String {
    format!("%FSLAX43Y43*%%MOMM*%%ADD10C,0.1*%{body}M02*")
}
