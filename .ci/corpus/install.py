"""The ways to get fabgen without compiling it by hand: the wheel, the release workflow and the GitHub Action."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import common
from common import FABGEN, ROOT, Case, expect, run, scratch

REGULATOR = ROOT / "examples/regulator.kicad_pcb"
BRIDGE = '(segment (start 106 107.46) (end 106 112.54) (width 0.4) (layer "F.Cu") (net 2)) (gr_text'


def workflows() -> str:
    """With the action beside its example, actionlint also checks the example's inputs."""
    folder = scratch()
    shutil.copytree(ROOT / ".github", folder / ".github")
    shutil.copyfile(ROOT / "action.yml", folder / "action.yml")
    example = (ROOT / "examples/github/fab.yml").read_text()
    (folder / ".github/workflows/fab.yml").write_text(example.replace("OWNER/fabgen@main", "./"))
    run("git", "init", "--quiet", folder)
    run("actionlint", *sorted((folder / ".github/workflows").iterdir()))
    return "actionlint passes the release workflow and the example"


def action() -> str:
    """The action's last step, with the variables that a runner sets."""
    board = REGULATOR.read_text()
    for text, code, verdict, words in (
        (board, 0, "accepted", "## Package passed"),
        (board.replace("(gr_text", BRIDGE), 1, "rejected", "| error | short |"),
        (board[:2000], 2, "failed", "## No package"),
    ):
        folder = scratch()
        (folder / "my board.kicad_pcb").write_text(text)
        settings = {"DESIGN": "my board.kicad_pcb", "OUTPUT": "out", "ARGUMENTS": "--fab jlcpcb\n--only fab"}
        files = {"GITHUB_STEP_SUMMARY": "summary", "GITHUB_OUTPUT": "outputs"}
        (folder / "bin").mkdir()
        (folder / "bin/fabgen").symlink_to(FABGEN)
        env = {**settings, **files, "PATH": f"{folder / 'bin'}:{os.environ['PATH']}"}
        script = ["bash", str(ROOT / ".github/build-package.sh")]
        done = subprocess.run(script, cwd=folder, env=env, capture_output=True, check=False)
        summary, outputs = ((folder / name).read_text() for name in files.values())
        expect((done.returncode, outputs) == (code, f"verdict={verdict}\n"), f"exit {done.returncode}, {outputs}")
        expect(words in summary, f"the summary of a board that is {verdict} is:\n{summary}")
    return "a sound, a shorted and a damaged board"


def wheel() -> str:
    """Installed apart from the checkout, and run without Rust on the PATH."""
    folder = scratch()
    run("maturin", "build", "--release", "--manifest-path", ROOT / "Cargo.toml", "--out", folder)
    (file,) = folder.glob("*.whl")
    run(sys.executable, "-m", "venv", folder / "venv")
    run(folder / "venv/bin/pip", "install", "--no-index", file)
    design = Path(shutil.copy(REGULATOR, folder))
    run("env", "-i", folder / "venv/bin/fabgen", "build", design, "-o", folder / "out")
    expect((folder / "out/regulator-fab.zip").exists(), "the wheel's fabgen has made no zip")
    return f"{file.name}, {file.stat().st_size / 1e6:.1f} MB"


def cases() -> Iterator[Case]:
    yield Case("workflows", workflows, quick=True)
    yield Case("action", action, quick=True)
    yield Case("wheel", wheel)


if __name__ == "__main__":
    common.main(cases())
