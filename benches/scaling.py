#!/usr/bin/env python3
"""Builds a generated board at 1 and 10 times its size, and prints each stage's cost as a Markdown table.

One thread keeps the stages apart. The small board is built ten times as often, so that both sizes meet the same
noise. A stage's time is the mean, and its memory is the process's peak so far.
Exits 1 if a stage's time or memory grows more than 12 times.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

import generated_board
from measuring import add_common_flags, print_heading, print_row

SCALES = (1, 10)
MOST_GROWTH = 12
# A stage that takes less on the large board had nothing to do.
LEAST_SECONDS = 0.02


class Stage(NamedTuple):
    seconds: float
    mebibytes: float


def stages(fabgen: Path, design: Path) -> dict[str, Stage]:
    with tempfile.TemporaryDirectory() as out:
        command: list[str | Path] = [fabgen, "build", design, "-o", out, "--quiet", "--timings"]
        text = subprocess.check_output(command, env=os.environ | {"RAYON_NUM_THREADS": "1"}, text=True)
    return {words[0]: Stage(float(words[1]), float(words[3])) for words in map(str.split, text.splitlines())}


def generated(fabgen: Path, folder: Path, scale: int, extension: str) -> Path:
    board = folder / f"board-{scale}.kicad_pcb"
    generated_board.write(board, scale)
    design = board.with_suffix(f".{extension}")
    if design != board:
        subprocess.run([fabgen, "convert", board, design, "--quiet", "--no-check"], check=True)
    return design


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--format", choices=["kicad_pcb", "xml", "gcm"], default="kicad_pcb")
    add_common_flags(parser)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        designs = [generated(arguments.fabgen, Path(folder), scale, arguments.format) for scale in SCALES]
        runs: list[list[dict[str, Stage]]] = [[] for _ in SCALES]
        for _ in range(arguments.runs):
            for own, scale, design in zip(runs, SCALES, designs, strict=True):
                own += [stages(arguments.fabgen, design) for _ in range(max(SCALES) // scale)]
    print_heading(["stage", "1× s", "10× s", "growth", "1× MiB", "10× MiB", "growth"])
    worst = 0.0
    for stage in runs[0][0]:
        small, large = (Stage(*map(fmean, zip(*(run[stage] for run in own), strict=True))) for own in runs)
        if large.seconds < LEAST_SECONDS:
            continue
        cells = [stage]
        for before, after, decimals in zip(small, large, (3, 0), strict=True):
            cells += [f"{before:.{decimals}f}", f"{after:.{decimals}f}", f"{after / before:.1f}"]
            worst = max(worst, after / before)
        print_row(cells)
    sys.exit(worst > MOST_GROWTH)


if __name__ == "__main__":
    main()
