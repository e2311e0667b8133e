#!/usr/bin/env python3
"""Runs fabgen and KiCad side by side, and prints time, peak memory and their ratios as a Markdown table.

Both write the fab files of each board, once from the stored zone fills and once from a fresh pour. A third row sets
fabgen's default build, with every check and section, against the same export. Each figure is of a whole process, and is
the best of the runs.
"""

import argparse
import os
import tempfile
from pathlib import Path

from measuring import ROOT, Cost, add_common_flags, best, find, measure, print_heading, print_row

HEADINGS = ["board", "build", "fabgen s", "KiCad s", "ratio", "fabgen CPU s", "KiCad CPU s", "ratio"]
HEADINGS += ["fabgen MiB", "KiCad MiB", "ratio"]


def side_by_side(fabgen: Path, peer: Path, board: Path, fills: str, runs: int) -> tuple[Cost, Cost]:
    ours, theirs = [], []
    for _ in range(runs):
        with tempfile.TemporaryDirectory() as name:
            out = Path(name)
            flags = [] if fills == "default" else ["--only", "fab", "--no-check", "--pour", fills]
            ours.append(measure([fabgen, "build", board, "-o", out / "fabgen", *flags]))
            theirs.append(measure([peer, board, out / "kicad", *(["--refill"] if fills == "fresh" else [])]))
    return best(ours), best(theirs)


def main() -> None:
    shared = Path(os.environ.get("SHARED", ROOT.parent / "shared"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "boards",
        nargs="*",
        default=["StickHub", "video", "RoyalBlue54L-Feather"],
        help="files, or names of KiCad's demos such as vme-wren",
    )
    add_common_flags(parser)
    parser.add_argument("--kicad-package", type=Path, default=shared / "tools/kicad-package")
    arguments = parser.parse_args()
    print_heading(HEADINGS)
    for board in map(find, arguments.boards):
        for fills in ("stored", "fresh", "default"):
            ours, theirs = side_by_side(arguments.fabgen, arguments.kicad_package, board, fills, arguments.runs)
            cells = [board.stem, fills]
            for own, other, decimals in zip(ours, theirs, (3, 3, 0), strict=True):
                cells += [f"{own:.{decimals}f}", f"{other:.{decimals}f}", f"{other / own:.1f}"]
            print_row(cells)


if __name__ == "__main__":
    main()
