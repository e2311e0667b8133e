"""The pogo jig on real boards: its two boards against the board's own fab files, and its printed parts."""

import json
import math
import re
import struct
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import closed
import common
import shapely
from common import Case, expect, rows
from shapely import Point, Polygon
from shapely.affinity import affine_transform
from shapely.geometry.base import BaseGeometry

BOARDS = ("v6-luna-r0.6", "demo-pic_programmer", "v7-glasgow-revc3", "v7-olimex-esp32-poe-m")
MANY_PROBES = "demo-pic_programmer"
SOCKET_HOLES = {"75": 1.4, "50": 0.95}
# IPC-D-356 counts in 0.0001 inch.
STEP = 0.00254
RECORD = re.compile(r"3[12]7(.{14}).{3}(.{6}).(.{4}).*?A(\d\d)X([-+ ]\d{6})Y([-+ ]\d{6})X(\d{4})Y(\d{4})")
REPAIRS = (
    "Total disconnected facets",
    "Degenerate facets",
    "Edges fixed",
    "Facets removed",
    "Facets added",
    "Facets reversed",
    "Backwards edges",
)

Place = tuple[float, float]


class Land(NamedTuple):
    net: str
    pin: str
    # 0 for both sides, else the number of its copper layer.
    layer: int
    at: Place
    size: float


def lands(folder: Path) -> list[Land]:
    text = next(folder.glob("*.d356")).read_text()
    return [
        Land(
            net.strip(),
            f"{part.strip()}.{pin.strip()}",
            int(layer),
            (int(x) * STEP, int(y) * STEP),
            max(int(width), int(height)) * STEP,
        )
        for net, part, pin, layer, x, y, width, height in RECORD.findall(text)
    ]


def drilled(folder: Path) -> list[tuple[Place, float]]:
    holes, diameter = [], 0.0
    for path in folder.glob("*.XLN"):
        text = path.read_text()
        tools = dict(re.findall(r"^(T\d+)C(\S+)$", text, re.MULTILINE))
        for line in text.splitlines():
            diameter = float(tools.get(line, diameter))
            if place := re.fullmatch(r"X([-\d.]+)Y([-\d.]+)", line):
                holes.append(((float(place[1]), float(place[2])), diameter))
    return holes


def place(row: dict[str, str]) -> Place:
    return float(row["x_mm"]), float(row["y_mm"])


def build(design: Path, *flags: object) -> Path:
    out = common.scratch() / "out"
    done = common.fabgen("build", design, "-o", out, "--jig", "--fab", "jlcpcb", "--only", "fab,test", *flags)
    expect("[jig-board]" not in done.stdout + done.stderr, done.stderr[-3000:])
    return out


def sockets_meet_targets(package: Path, may_be_symmetric: bool) -> str:
    """Each socket is drilled in both boards, under a land of its net; their mirror image is not."""
    pins = rows(package / "test/jig/pin-map.csv")
    for name in ("probe-board", "guide-board"):
        holes = drilled(package / "test/jig" / name)
        for row in pins:
            sizes = [diameter for at, diameter in holes if math.dist(at, place(row)) < 0.001]
            expect(sizes == [SOCKET_HOLES[row["class_mil"]]], f"the {name} has {sizes} for probe {row['probe']}")
    underside = [land for land in lands(package / "fab") if land.layer != 1]

    def over(at: Place) -> list[Land]:
        return [land for land in underside if math.dist(land.at, at) <= land.size / 2]

    for row in pins:
        expect(over(place(row)), f"no land lies over probe {row['probe']}")
    stated = {(row["probe"], row["net"], place(row)) for row in rows(package / "test/probes.csv")}
    expect({(row["probe"], row["net"], place(row)) for row in pins} == stated, "pin-map.csv and probes.csv differ")
    common.judge("probes", package).require()
    (left, _), (right, _) = json.loads((package / "test/fixture.json").read_text())["outline_mm"]
    mirrored = sum(bool(over((left + right - x, y))) for x, y in map(place, pins))
    expect(may_be_symmetric or mirrored < len(pins), "the board is symmetric, so a mirrored jig would pass")
    return f"{len(pins)} sockets lie under their targets, where {mirrored} of their mirror image would meet a land"


def headers_reach_sockets(jig: Path) -> str:
    """The judge holds the copper against the netlist, and this holds the netlist against the pin map."""
    verdict = common.judge("nets", jig / "probe-board").require()
    board, pins = lands(jig / "probe-board"), rows(jig / "pin-map.csv")
    expect(len({row["pin"] for row in pins}) == len(pins), "two probes share a header pin")
    for row in pins:
        (net,) = (land.net for land in board if land.pin == row["pin"])
        others = [land for land in board if land.net == net and land.pin != row["pin"] and land.pin[0] in "JP"]
        joined = net != "N/C" and len(others) == 1 and math.dist(others[0].at, place(row)) < 2 * STEP
        expect(joined, f"{row['pin']} is not joined to probe {row['probe']} alone, but to {others[:3]}")
    return verdict


def watertight(path: Path) -> None:
    report = common.run("admesh", path).stdout
    for name, wanted in (("Number of parts", 1), *((repair, 0) for repair in REPAIRS)):
        count = re.search(rf"{name} *: *(\d+)", report)
        expect(count and int(count[1]) == wanted, f"{path.name}: {count[0] if count else report}")
    # admesh pairs the faces at an edge off, and so lets four of them pass.
    edges = [(face[index - 1], face[index]) for face in faces(path) for index in range(3)]
    expect(len(set(edges)) == len(edges), f"{path.name} has an edge with more than two faces")


def faces(path: Path) -> list[list[tuple[float, ...]]]:
    return [[face[3:6], face[6:9], face[9:12]] for face in struct.iter_unpack("<12fH", path.read_bytes()[84:])]


def terraces(path: Path) -> dict[float, BaseGeometry]:
    """The level faces of a printed part that look up, by their height."""
    found = defaultdict(list)
    for face in faces(path):
        area = Polygon([corner[:2] for corner in face])
        if len({corner[2] for corner in face}) == 1 and area.exterior.is_ccw:
            found[face[0][2]].append(area)
    return {height: shapely.union_all(areas) for height, areas in found.items()}


def prints_fit(design: Path, package: Path) -> str:
    """The cradle, and the press plate once it is turned over, hold the board and clear its parts."""
    jig, export = package / "test/jig", common.scratch() / "board.cad"
    for name in ("cradle", "press-plate", "base"):
        watertight(jig / f"{name}.stl")
    common.fabgen("convert", design, export)
    board = closed.read_board(export, (package / "test/fixture-notes.txt").read_text())
    props = json.loads((package / "test/fixture.json").read_text())["props"]
    cradle, press = terraces(jig / "cradle.stl"), terraces(jig / "press-plate.stl")
    left, bottom, _, _ = shapely.union_all(list(cradle.values())).bounds
    _, low, high, _ = shapely.union_all(list(press.values())).bounds
    press = {z: affine_transform(area, [-1, 0, 0, 1, left + high, bottom - low]) for z, area in press.items()}
    screws = [at for at, diameter in drilled(jig / "guide-board") if diameter > 3]
    for side, name, part in (("bottom", "cradle", cradle), ("top", "press plate", press)):
        solid = shapely.union_all(list(part.values()))
        for at in screws:
            expect(1.5 < solid.distance(Point(at)) < 2, f"the {name} has no hole for the screw at {at}")
        tips = [closed.centre(prop) for prop in props if prop["side"] == side]
        levels = {max((z for z, area in part.items() if area.contains(tip)), default=0) for tip in tips}
        expect(len(levels) == 1 and min(levels), f"the props of the {name} end at {levels}")
        level = levels.pop()
        for body in (body for body in board.bodies if body.side == side):
            inside = body.area.buffer(-closed.ROUNDING)
            met = [z for z, area in part.items() if level - z < body.height and area.intersects(inside)]
            expect(not met, f"{body.name}, {body.height} mm high, meets the {name}")
    return f"three closed prints clear {len(board.bodies)} bodies"


def proven(design: Path, package: Path, may_be_symmetric: bool = False) -> str:
    sockets = sockets_meet_targets(package, may_be_symmetric)
    return "; ".join((sockets, headers_reach_sockets(package / "test/jig"), prints_fit(design, package)))


def ordered(locate: Callable[[], Path], least: int = 1) -> str:
    package = build(locate())
    expect(len(rows(package / "test/jig/pin-map.csv")) >= least, f"there are under {least} probes")
    return proven(locate(), package)


def pins_by_net(package: Path) -> dict[str, set[str]]:
    pins = defaultdict(set)
    for row in rows(package / "test/jig/pin-map.csv"):
        pins[row["net"]].add(row["pin"])
    return dict(pins)


def revision(name: str) -> str:
    folder = common.unpacked(f"revisions/{name}")
    old_design, new_design = (min((folder / age).rglob("*.kicad_pcb")) for age in ("old", "new"))
    old = build(old_design)
    new = build(new_design, "--previous", old)
    before, after, afresh = map(pins_by_net, (old, new, build(new_design)))
    shared = before.keys() & after.keys()
    moved = [net for net in shared if not (before[net] <= after[net] or after[net] <= before[net])]
    expect(shared and not moved, f"these nets change their pins: {moved}")
    by_chance = sum(before[net] == afresh.get(net) for net in shared)
    # The boards that are ordered afresh show that a jig is not mirrored; a revision's targets may be symmetric.
    proof = proven(new_design, new, may_be_symmetric=True)
    return f"all {len(shared)} common nets keep their pins, {by_chance} in a fresh plan; {proof}"


def cases() -> list[Case]:
    return [
        Case("jig sensor", partial(ordered, lambda: common.ROOT / "examples/sensor.xml"), quick=True),
        *(
            Case(
                f"jig {name}",
                partial(ordered, partial(common.kicad_board, name), 101 if name == MANY_PROBES else 1),
            )
            for name in BOARDS
        ),
        *(Case(f"previous {name}", partial(revision, name)) for name in common.sets("revisions")),
    ]


if __name__ == "__main__":
    common.main(cases())
