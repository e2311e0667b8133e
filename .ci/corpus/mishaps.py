"""A build over an earlier package is killed, or finds the disk full, at each of its calls that change a folder."""

import os
import re
import shutil
import subprocess
from collections import Counter
from functools import partial
from itertools import count
from pathlib import Path

import common
from common import Case, content, expect

CALLS = ["mkdir", "write", "linkat", "chmod", "rename", "renameat2", "unlink", "rmdir"]
KILL, FULL = "signal=KILL", "error=ENOSPC"


def survives(mishap: str, inside: bool) -> str:
    """A build that runs `inside` the folder moves the files one by one."""
    design, top, outcomes = common.kicad_board("demo-ecc83-pp"), common.scratch(), Counter[str]()
    folder, trace, settings = top / "out", top / "trace", top / "fabgen.toml"
    earlier = common.build(design, "--only", "fab", settings='name = "earlier"')
    (earlier / "fab/order.txt").write_text("not fabgen's")
    settings.write_text('name = "later"')
    flags: list[str | Path] = ["build", design, "-o", folder, "--only", "fab", "--config", settings, "--quiet"]
    shutil.copytree(earlier, folder)
    common.fabgen(*flags)
    old, new = content(earlier), content(folder)
    for call in CALLS:
        for number in count(1):
            shutil.rmtree(folder)
            shutil.copytree(earlier, folder)
            strace: list[str | Path] = ["strace", "-f", "-o", trace, "-e", f"inject={call}:{mishap}:when={number}"]
            done = subprocess.run(
                [*strace, "-e", f"trace={call}", common.FABGEN, *flags],
                cwd=folder if inside else top,
                env=os.environ | {"RAYON_NUM_THREADS": "1"},
                capture_output=True,
                text=True,
                check=False,
            )
            if not any(mark in trace.read_text() for mark in ("INJECTED", "SIGKILL")):
                expect(done.returncode == 0, done.stderr)
                break
            where = f"{call} {number}"
            found = {path: data for path, data in content(folder).items() if path.parts[0] != ".fabgen-draft"}
            outcome = "earlier" if found == old else "new" if found == new else "refused by status"
            if mishap == FULL:
                expect((outcome, done.returncode) in [("earlier", 2), ("new", 0)], f"{where}: {outcome}, {done}")
                is_told = "No space left" in done.stderr or re.search(r"write\(2,.*INJECTED", trace.read_text())
                expect(done.returncode == 0 or is_told, f"{where}: {done.stderr}")
            elif found not in (old, new):
                expect(inside, f"{where} leaves a mix of two packages")
                expect("cut short" in common.fabgen("status", folder, codes=(2,)).stderr, f"{where}: status is silent")
            common.fabgen(*flags)
            expect(content(folder) == new, f"after {where}, the next build gives {sorted(content(folder))}")
            outcomes[outcome] += 1
    expect(outcomes["earlier"] and outcomes["new"], f"the mishaps missed the writing: {outcomes}")
    return ", ".join(f"{times} {outcome}" for outcome, times in outcomes.items())


if __name__ == "__main__":
    common.main(
        Case(f"{name}, {'file by file' if inside else 'swapped'}", partial(survives, mishap, inside), True)
        for name, mishap in [("killed", KILL), ("full disk", FULL)]
        for inside in (False, True)
    )
