#!/usr/bin/env python3
"""Runs fabgen and KiCad side by side, and prints time, peak memory and their ratios as a Markdown table.

Both write the fab files of each board, once from the stored zone fills and once from a fresh pour. Each figure is
of a whole process, and is the best of the runs.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
DEMOS = Path("/usr/share/kicad/demos")
HEADINGS = ["board", "fills", "fabgen s", "KiCad s", "ratio", "fabgen CPU s", "KiCad CPU s", "ratio"]
HEADINGS += ["fabgen MiB", "KiCad MiB", "ratio"]


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    mebibytes: float


def measure(command: list[str | Path]) -> Cost:
    with tempfile.TemporaryFile() as log:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if status:
            log.seek(0)
            sys.exit(f"{command[0]} failed:\n{log.read().decode(errors='replace')}")
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def side_by_side(fabgen: Path, peer: Path, board: Path, fills: str, runs: int) -> tuple[Cost, Cost]:
    ours, theirs = [], []
    for _ in range(runs):
        with tempfile.TemporaryDirectory() as name:
            out = Path(name)
            flags = ["--only", "fab", "--no-check", "--pour", fills]
            ours.append(measure([fabgen, "build", board, "-o", out / "fabgen", *flags]))
            theirs.append(measure([peer, board, out / "kicad", *(["--refill"] if fills == "fresh" else [])]))
    return Cost(*map(min, zip(*ours, strict=True))), Cost(*map(min, zip(*theirs, strict=True)))


def find(name: str) -> Path:
    if Path(name).is_file():
        return Path(name)
    return next(DEMOS.rglob(f"{name}.kicad_pcb"), None) or sys.exit(f"{name} is no file, and none of KiCad's demos")


def print_row(cells: list[str]) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def main() -> None:
    shared = Path(os.environ.get("SHARED", ROOT.parent / "shared"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "boards",
        nargs="*",
        default=["StickHub", "video", "RoyalBlue54L-Feather"],
        help="files, or names of KiCad's demos such as vme-wren",
    )
    parser.add_argument("--fabgen", type=Path, default=ROOT / "target/release/fabgen")
    parser.add_argument("--kicad-package", type=Path, default=shared / "tools/kicad-package")
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    if not arguments.fabgen.exists():
        sys.exit(f"there is no {arguments.fabgen}: run cargo build --release")
    print_row(HEADINGS)
    print_row(["---"] * len(HEADINGS))
    for board in map(find, arguments.boards):
        for fills in ("stored", "fresh"):
            ours, theirs = side_by_side(arguments.fabgen, arguments.kicad_package, board, fills, arguments.runs)
            cells = [board.stem, fills]
            for own, other, decimals in zip(ours, theirs, (3, 3, 0), strict=True):
                cells += [f"{own:.{decimals}f}", f"{other:.{decimals}f}", f"{other / own:.1f}"]
            print_row(cells)


if __name__ == "__main__":
    main()
