"""Panels of real boards: one piece, each copy equal to the single board, and sound by the judge and the check."""

import itertools
import re
from collections import Counter
from functools import partial
from pathlib import Path

import common
from common import Case, expect

BOARDS = {
    "v8-touchwheel-sao": True,  # not rectangular
    "v9-candlelight-v2": False,
    "v6-tillitis-mta1-usb": False,
    "demo-StickHub": True,
    "demo-ecc83-pp": False,
}
COLUMNS, ROWS = 3, 2
TOOLING_HOLES = 4

Operation = tuple[int, int, str]


def operations(path: Path) -> list[Operation]:
    """Each draw, move and flash, with the definition of its aperture."""
    text = path.read_text()
    macros = dict(re.findall(r"%AM(\w+)\*([^%]*)%", text))
    apertures = {code: macros.get(body, body) for code, body in re.findall(r"%AD(D\d+)([^*]*)\*%", text)}
    found, aperture, in_region = [], "", False
    for line in text.splitlines():
        aperture = apertures.get(line[:-1], aperture)
        in_region = line == "G36*" or (in_region and line != "G37*")
        if match := re.fullmatch(r"X(-?\d+)Y(-?\d+)(.*D0[13])\*", line):
            found.append((int(match[1]), int(match[2]), match[3] + ("" if in_region else aperture)))
    return found


def closed_paths(path: Path) -> list[list[tuple[int, int]]]:
    parts = re.split(r"(?=^X\S*D02\*)", path.read_text(), flags=re.MULTILINE)[1:]
    return [[(int(x), int(y)) for x, y in re.findall(r"^X(-?\d+)Y(-?\d+)", part, re.MULTILINE)] for part in parts]


def holes(package: Path) -> int:
    return sum(len(re.findall(r"^(X|G00)", path.read_text(), re.MULTILINE)) for path in package.glob("fab/*.drl"))


def panel(name: str) -> str:
    board, count = common.kicad_board(name), COLUMNS * ROWS
    single = common.build(board, "--only", "fab,assembly", "--no-check")
    array = common.build(board, settings=f"[panel]\ncolumns = {COLUMNS}\nrows = {ROWS}")
    common.fabgen("check", array)

    outlines = closed_paths(next(array.glob("fab/*-profile.gbr")))
    areas = [sum(a[0] * b[1] - b[0] * a[1] for a, b in itertools.pairwise(points)) for points in outlines]
    expect(sum(area > 0 for area in areas) == 1, "the panel is not one piece")

    edges = closed_paths(next(array.glob("fab/*-array.gbr")))
    starts = [points[0] for points in edges[:: len(edges) // count]]
    for plot in single.glob("fab/*.gbr"):
        if re.search(r"-(copper-\d+|(mask|paste|legend)-\w+)\.gbr", plot.name):
            own = operations(plot)
            copies = Counter(
                (x + sx - starts[0][0], y + sy - starts[0][1], rest) for sx, sy in starts for x, y, rest in own
            )
            found = Counter(operations(array / "fab" / plot.name))
            extra = sum((found - copies).values())
            expect(not copies - found and extra in (0, 3), f"{plot.name} is not the copies and three fiducials")

    table = next(array.glob("fab/*-tool-table.txt")).read_text() + next(single.glob("fab/*-tool-table.txt")).read_text()
    bites = [int(number) for number in re.findall(r"0\.600 +(\d+) +\d+ +not plated", table)] + [0]
    own_holes = bites[0] - count * bites[1] + TOOLING_HOLES
    expect(holes(array) == count * holes(single) + own_holes, "the holes are not the boards' and the panel's own")
    placed = [len(common.rows(package / "assembly/placement.csv")) for package in (single, array)]
    expect(placed[1] == count * placed[0], "the placements are not the boards'")

    # Without a reference the judge counts what the design itself leaves open or ties, once for each copy.
    faults = [int(common.judge("nets", package).lines[-1].split()[0]) for package in (single, array)]
    expect(faults[1] == count * faults[0], f"judge nets finds {faults[1]} faults, and {faults[0]} in the single board")
    return f"{holes(array)} holes ({own_holes} the panel's own), {placed[1]} placements, {faults[1]} net faults"


if __name__ == "__main__":
    common.main(Case(f"panel {name}", partial(panel, name), quick) for name, quick in BOARDS.items())
