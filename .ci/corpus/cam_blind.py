"""Sets without attributes and without a netlist: fabgen must find the nets and each pin's part from artwork and placement.

KiCad's plots of the corpus boards are judged by KiCad's own netlist, and other tools' sets by the netlists that come with them.
"""

import re
import shutil
from collections import Counter, defaultdict
from functools import partial
from pathlib import Path
from typing import NamedTuple

from common import Case, build, expect, kicad_board, kicad_boards, kicad_package, main, rows, scratch, unpacked

QUICK = {"demo-StickHub", "demo-pic_programmer", "v7-glasgow-revc3", "v9-falcan"}
# These boards' copper is not their netlist.
UNROUTED = {"demo-multichannel_mixer-unrouted"}
LEAST_SHARE = 0.98
# In mm. A netlist may give a custom pad's anchor, and ours its middle.
SAME_PLACE = 0.05
NEAR = 1.0
ATTRIBUTE = re.compile(r"%T[FAOD][^%]*%\s*|^(G04|;) #@!.*\n", re.MULTILINE)
POINT = re.compile(r"A(\d\d)X([+-]\s*\d+)Y([+-]\s*\d+)")
# The pins of the boards judged so far, and the wrong ones.
TOTALS: Counter[str] = Counter()


class Point(NamedTuple):
    """A record of an IPC-D-356 file."""

    net: str
    part: str
    pin: str
    # 0 through the board, 1 on top, 2 underneath.
    access: int
    x: float
    y: float


def points(netlist: Path) -> list[Point]:
    found, unit = [], 0.00254
    for line in netlist.read_text(errors="replace").splitlines():
        if re.match(r"P\s+UNITS\s+CUST 1", line):
            unit = 0.001
        if line[:3] in ("317", "327") and (place := POINT.search(line, 30)):
            x, y = (int(place[axis].replace(" ", "")) * unit for axis in (2, 3))
            part = line[20:26].strip().upper()
            access = min(int(place[1]), 2)
            found.append(Point(line[3:17].strip(), "" if part == "VIA" else part, line[27:31].strip(), access, x, y))
    return found


class Found:
    """Our netlist, by place."""

    def __init__(self, package: Path) -> None:
        self.cells: dict[tuple[int, int], list[Point]] = defaultdict(list)
        # A board without any opening in its mask has no pads, and gets no netlist.
        for point in (point for netlist in package.glob("fab/*.d356") for point in points(netlist)):
            self.cells[round(point.x / NEAR), round(point.y / NEAR)].append(point)

    def at(self, wanted: Point, reach: float) -> Point | None:
        def distance(point: Point) -> float:
            return abs(complex(point.x - wanted.x, point.y - wanted.y))

        x, y = round(wanted.x / NEAR), round(wanted.y / NEAR)
        near = [point for right in (-1, 0, 1) for up in (-1, 0, 1) for point in self.cells[x + right, y + up]]
        near = [point for point in near if point.access == wanted.access and distance(point) <= reach]
        return min(near, key=distance, default=None)


def pins(truth: list[Point], ours: Found, listed: set[str]) -> tuple[int, Counter[str]]:
    """How many pins there are, and the wrong ones by their part.

    A pin may have several lands, such as thermal vias: one must go to its part, and none to another. The pin of a part
    that the placement list lacks is right if it goes to no part.
    """
    owners: dict[tuple[str, str], set[str]] = defaultdict(set)
    for point in truth:
        if point.part and point.pin:
            own = ours.at(point, NEAR)
            owners[point.part, point.pin].update([own.part] if own and own.part in listed else [])
    wrong = [
        f"{part}>{'+'.join(sorted(found)) or 'none'}" for (part, _), found in owners.items() if found != {part} & listed
    ]
    return len(owners), Counter(wrong)


def net_faults(truth: list[Point], ours: Found, tied: set[str]) -> list[str]:
    """The nets that we have split or joined. `tied` are those that the design joins on purpose."""
    pieces: dict[str, set[str]] = defaultdict(set)
    joined: dict[str, set[str]] = defaultdict(set)
    for number, point in enumerate(truth):
        # KiCad names the net of an open pin, also of one that has several lands.
        if point.net in ("N/C", "") or not point.part or re.search(r"-PAD\w*\)", point.net):
            continue
        if own := ours.at(point, SAME_PLACE):
            net = f"open {number}" if own.net == "N/C" else own.net
            pieces[point.net].add(net)
            joined[net].add(point.net)
    splits = [f"{net} is in {len(own)} pieces" for net, own in pieces.items() if len(own) > 1]
    return splits + [" and ".join(sorted(nets)) + " are one" for nets in joined.values() if len(nets - tied) > 1]


def judged(folder: Path, netlist: Path, listed: set[str], ties: set[str], has_nets: bool = True) -> str:
    package = build(folder, "--only", "fab,assembly", "--no-check", codes=(0, 1))
    truth, ours = points(netlist), Found(package)
    count, wrong = pins(truth, ours, listed)
    TOTALS.update(pins=count, wrong=wrong.total())
    tied = {point.net for point in truth if point.part in ties}
    faults = net_faults(truth, ours, tied) if has_nets else []
    worst = ", ".join(f"{name} {number}" for name, number in wrong.most_common(12))
    figures = f"{count - wrong.total()} of {count} pins go to the right part" + (f" (not {worst})" if wrong else "")
    expect(not faults, f"{figures}; {len(faults)} nets differ: {'; '.join(faults[:6])}")
    return figures


def net_ties(board: Path) -> set[str]:
    """The footprints that join nets: by KiCad's attribute or their name, or by copper that they draw."""
    footprints = re.split(r"\n\s*\((?:footprint|module) ", board.read_text(errors="replace"))[1:]
    joins = re.compile(r'(?i:net.?tie)|\(fp_(?:poly|line)(?:(?!\(fp_|\(pad).)*?\(layer "?[FB]\.Cu', re.DOTALL)
    names = (
        re.search(r'(?:"Reference"|fp_text reference) "?([^"\s]+)', text) for text in footprints if joins.search(text)
    )
    return {name[1].upper()[:6] for name in names if name}


def kicad(name: str) -> str:
    plots, folder = kicad_package(name), scratch()
    for path in plots.iterdir():
        if path.suffix in (".gbr", ".drl"):
            (folder / path.name).write_text(ATTRIBUTE.sub("", path.read_text(errors="replace")))
    shutil.copy(plots / "position.csv", folder)
    listed = {row["Ref"].upper().replace(" ", "?")[:6] for row in rows(plots / "position.csv")}
    return judged(folder, plots / "netlist.d356", listed, net_ties(kicad_board(name)), name not in UNROUTED)


def withheld(name: str) -> str:
    folder = scratch() / "set"
    shutil.copytree(unpacked(f"camsets/{name}"), folder)
    netlist = next(path for path in folder.rglob("*") if path.suffix.lower() == ".ipc").rename(
        folder.with_name("truth")
    )
    before = TOTALS.copy()
    figures = judged(folder, netlist, {point.part for point in points(netlist)}, set())
    expect(share(TOTALS - before) >= LEAST_SHARE, figures)
    return figures


def share(counts: Counter[str]) -> float:
    return 1 - counts["wrong"] / max(counts["pins"], 1)


def all_kicad() -> str:
    figures = f"{share(TOTALS):.2%} of {TOTALS['pins']} pins go to the right part"
    expect(share(TOTALS) >= LEAST_SHARE, figures)
    return figures


if __name__ == "__main__":
    # KiCad 9 cannot plot the boards of KiCad 10.
    boards = [Case(name, partial(kicad, name), name in QUICK) for name in kicad_boards() if not name.startswith("v10")]
    others = [Case(name, partial(withheld, name)) for name in ("allegro-oc-breakout", "pads-oc-baseband")]
    main([*boards, Case("kicad-together", all_kicad, quick=True), *others])
