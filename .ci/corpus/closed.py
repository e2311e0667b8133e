"""The closed fixture against the parts, by shapely and from the written files alone.

Bodies, holes and stated heights are those of the design's GenCAD export, and other heights those of fixture-notes.txt.
The hardware is that of fixture.json and of the plates' DXF files.
"""

import json
import math
import re
import tomllib
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import common
import ezdxf.filemanagement
import shapely
from common import Case, expect
from shapely import LineString, Point, Polygon, STRtree
from shapely.geometry.base import BaseGeometry

QUICK = {"demo-ecc83-pp", "v6-luna-r0.6", "altium-lipo"}
PANEL = "[panel]\ncolumns = 2\nrows = 2\n"
# Places are written to 0.1 um, and arcs are followed in chords.
ROUNDING = 0.005
SOCKET_WEB, LEAST_WEB = 0.5, 0.2
# From this diameter on, a hole holds a peg or a screw rather than a lead.
WIDEST_LEAD = 2.15
HEIGHT_NOTE = re.compile(r"^  - .* is (?:of unknown height|([\d.]+) mm high \([^)]*\)): (.*)$", re.MULTILINE)

Place = tuple[float, float]
Record = dict[str, Any]


@dataclass
class Shape:
    lines: list[list[Place]] = field(default_factory=list)
    pins: list[tuple[str, Place]] = field(default_factory=list)
    height: float | None = None


class Body(NamedTuple):
    name: str
    side: str
    area: BaseGeometry
    # Infinite if it is unknown.
    height: float


class Hole(NamedTuple):
    at: Point
    diameter: float
    empty: bool


class Board(NamedTuple):
    bodies: list[Body]
    holes: list[Hole]


class Plate(NamedTuple):
    name: str
    side: str
    # From the board to the plate's near face.
    distance: float
    outline: Polygon
    holes: list[tuple[Point, float]]
    # With their depths; that of a cutout is infinite.
    pockets: list[tuple[BaseGeometry, float]]


def sections(path: Path) -> dict[str, list[list[str]]]:
    found: dict[str, list[list[str]]] = defaultdict(list)
    section = ""
    with path.open(errors="replace") as file:
        for line in file:
            if line.startswith("$"):
                section = line.strip()[1:]
            elif section in ("SHAPES", "COMPONENTS", "PADSTACKS") or line.startswith(("VIA ", "HOLE ", "FHOLE ")):
                words = [word.strip('"') for word in re.findall(r'"[^"]*"|\S+', line)]
                found[section] += [words] if words else []
    return found


def arc(x: float, y: float, radius: float, start: float, sweep: float) -> list[Place]:
    angles = (start + sweep * step / 64 for step in range(65))
    return [(x + radius * math.cos(angle), y + radius * math.sin(angle)) for angle in angles]


def stroke(key: str, numbers: list[float]) -> list[Place]:
    if key == "CIRCLE":
        points = arc(numbers[0], numbers[1], numbers[2], 0, math.tau)
        return [*points[:-1], points[0]]
    x, y, u, v = numbers[:4]
    if key == "RECTANGLE":
        return [(x, y), (x + u, y), (x + u, y + v), (x, y + v), (x, y)]
    if key == "LINE":
        return [(x, y), (u, v)]
    cx, cy = numbers[4:6]
    start = math.atan2(y - cy, x - cx)
    sweep = (math.atan2(v - cy, u - cx) - start) % math.tau or math.tau
    return [(x, y), *arc(cx, cy, math.hypot(x - cx, y - cy), start, sweep)[1:-1], (u, v)]


def shapes(lines: list[list[str]]) -> dict[str, Shape]:
    found: dict[str, Shape] = {}
    shape = Shape()
    for key, *words in lines:
        if key == "SHAPE":
            shape = found[words[0]] = Shape()
        elif key in ("LINE", "ARC", "CIRCLE", "RECTANGLE"):
            shape.lines.append(stroke(key, [float(word) for word in words]))
        elif key == "PIN":
            shape.pins.append((words[1], (float(words[2]), float(words[3]))))
        elif key == "HEIGHT":
            shape.height = float(words[0])
    return found


def components(lines: list[list[str]]) -> list[dict[str, list[str]]]:
    found: list[dict[str, list[str]]] = []
    for key, *words in lines:
        if key == "COMPONENT":
            found.append({})
        found[-1].update({words[1]: words[2:]} if key == "ATTRIBUTE" else {key: words})
    return found


def placed(part: dict[str, list[str]], point: Place) -> Place:
    x = -point[0] if "MIRRORY" in part["SHAPE"][1:] else point[0]
    y = -point[1] if "MIRRORX" in part["SHAPE"][1:] else point[1]
    turn = math.radians(float(part["ROTATION"][0]))
    cos, sin = math.cos(turn), math.sin(turn)
    return float(part["PLACE"][0]) + x * cos - y * sin, float(part["PLACE"][1]) + x * sin + y * cos


def footprint(part: dict[str, list[str]], shape: Shape) -> BaseGeometry:
    """A part without an outline covers at least what lies between its pins."""
    if not shape.lines:
        return shapely.MultiPoint([placed(part, at) for _, at in shape.pins]).convex_hull.buffer(2 * ROUNDING)
    edges = shapely.union_all([LineString([placed(part, at) for at in line]) for line in shape.lines])
    area = shapely.union_all(shapely.get_parts(shapely.polygonize(shapely.get_parts(edges))))
    return edges.convex_hull if area.is_empty else area


def is_flat(part: dict[str, list[str]], shape: Shape, drills: dict[str, float], pasted: set[str]) -> bool:
    """Allegro draws logos, screw holes and test pads as parts, and gives them a height too."""
    if not shape.pins:
        return part.get("in-bom") == part.get("in-placement") == ["no"]
    (stack, _), *others = shape.pins
    if others or stack in pasted:
        return False
    if drill := drills.get(stack):
        return drill >= WIDEST_LEAD and bool(re.search(r"(?i)\bM\d\b|mount|screw", part["SHAPE"][0]))
    return bool(re.search(r"(?i)test.?(point|pad)", part["SHAPE"][0]))


def read_board(export: Path, notes: str) -> Board:
    """A fitted part with no height in the export or in the notes is bare copper, such as a test pad."""
    text = sections(export)
    library = shapes(text["SHAPES"])
    drills = {words[1]: float(words[2]) for words in text["PADSTACKS"] if words[0] == "PADSTACK"}
    pasted, stack = set(), ""
    for key, *words in text["PADSTACKS"]:
        if key == "PADSTACK":
            stack = words[0]
        elif key == "PAD" and words[1].startswith("SOLDERPASTE"):
            pasted.add(stack)
    noted = {name: float(mm or math.inf) for mm, names in HEIGHT_NOTE.findall(notes) for name in names.split()}
    bodies, holes = [], []
    for part in components(text["COMPONENTS"]):
        name, shape = part["COMPONENT"][0], library[part["SHAPE"][0]]
        height = noted.get(name, noted.get(re.sub(r"^B\d+_", "", name), shape.height))
        flat = height == shape.height and is_flat(part, shape, drills, pasted)
        solid = bool(height) and part.get("fitted") != ["no"] and not flat
        for stack, at in shape.pins:
            if drill := drills.get(stack):
                holes.append(Hole(Point(placed(part, at)), drill, not solid or drill >= WIDEST_LEAD))
        if height and solid and not (area := footprint(part, shape)).is_empty:
            bodies.append(Body(name, part["LAYER"][0].lower(), area, height))
    for key, *words in (*text["ROUTES"], *text["MECH"]):
        if key == "VIA":
            holes.append(Hole(Point(float(words[1]), float(words[2])), float(words[4]), empty=True))
        else:
            holes.append(Hole(Point(float(words[0]), float(words[1])), float(words[2]), empty=True))
    return Board(bodies, holes)


def read_plates(test: Path, record: Record) -> list[Plate]:
    stack, (dx, dy) = record["stack"], record["plate_offset_mm"]
    distances = {
        "guide": stack["standoff_mm"],
        "probe": stack["standoff_mm"] + stack["guide_plate_mm"] + stack["gap_mm"],
        "top-guide": stack["finger_mm"] - stack["gap_mm"] - stack["guide_plate_mm"],
        "top": stack["finger_mm"],
    }
    plates = []
    for name, distance in distances.items():
        if not (path := test / f"{name}-plate.dxf").exists():
            continue
        space: Any = ezdxf.filemanagement.readfile(path).modelspace()
        holes = [(Point(c.dxf.center.x - dx, c.dxf.center.y - dy), c.dxf.radius) for c in space.query("CIRCLE")]
        outline, pockets = Polygon(), []
        for line in space.query('POLYLINE[layer!="BOARD"]'):
            area = Polygon([(at.x - dx, at.y - dy) for at in line.points()])
            if line.dxf.layer == "OUTLINE":
                outline = area
            elif line.dxf.layer == "CUTOUT":
                pockets.append((shapely.make_valid(area), math.inf))
            elif depth := re.fullmatch(r"POCKET_(.*)MM", line.dxf.layer):
                pockets.append((shapely.make_valid(area), float(depth[1].replace("_", "."))))
        plates.append(Plate(name, "top" if "top" in name else "bottom", distance, outline, holes, pockets))
    return plates


def catalogue(key: str) -> dict[int, float]:
    classes = tomllib.loads((common.ROOT / "templates/fixture/probes.toml").read_text())["class"]
    return {entry["mil"]: float(entry[key].removesuffix("mm")) for entry in classes}


def centre(item: Record) -> Point:
    return Point(item["x_mm"], item["y_mm"])


def where(at: Point) -> str:
    return f"({at.x:.2f}, {at.y:.2f})"


def owner(socket: Record) -> str:
    return str(socket["probe"]["target"]).rpartition(".")[0] if socket["probe"] else ""


def hardware_faults(board: Board, record: Record) -> Iterator[str]:
    tree = STRtree([body.area for body in board.bodies])

    def hits(what: str, item: Record, diameter: float, above: float = 0, but: str = "") -> Iterator[str]:
        at = centre(item)
        for index in tree.query(at, "dwithin", diameter / 2 - ROUNDING):
            body = board.bodies[index]
            if item.get("side", body.side) == body.side and body.height > above and body.name != but:
                yield f"{what} at {where(at)}, {diameter} mm across, is {at.distance(body.area):.2f} mm from {body.name}"

    heads, mouths = catalogue("head"), catalogue("at_test")
    for socket in record["sockets"]:
        mil = socket["class_mil"]
        # Only a cup is meant to meet a part: it sits on a test post.
        post = owner(socket) if socket["probe"] and socket["probe"]["tip"] == "cup" else ""
        yield from hits("a socket", socket, socket["hole_mm"], mouths[mil], post)
        if socket["probe"]:
            yield from hits(f"the probe on {socket['probe']['target']}", socket, heads[mil], but=post)
    for key, what in (("tooling", "a tooling pin"), ("props", "a prop"), ("mounts", "a post or screw")):
        for item in record[key]:
            if item.get("in_use", True):
                yield from hits(what, item, item["diameter_mm"])


def hole_faults(board: Board, record: Record) -> Iterator[str]:
    empty, heads = [hole for hole in board.holes if hole.empty], catalogue("head")
    tree = STRtree([hole.at for hole in empty])
    for socket in record["sockets"]:
        at, head = centre(socket), heads[socket["class_mil"]]
        for hole in (empty[index] for index in tree.query(at, "dwithin", 10)):
            if socket["probe"] and hole.diameter > head and at.distance(hole.at) < hole.diameter / 2:
                yield f"the {head} mm probe at {where(at)} aims into an empty hole of {hole.diameter} mm"


def plate_faults(board: Board, record: Record, plate: Plate) -> Iterator[str]:
    tree = STRtree([area for area, _ in plate.pockets])
    for body in board.bodies:
        if body.side == plate.side and body.height > plate.distance:
            near = (plate.pockets[index] for index in tree.query(body.area))
            room = shapely.union_all([area for area, depth in near if plate.distance + depth >= body.height])
            if not room.buffer(ROUNDING).covers(body.area & plate.outline):
                yield f"{body.name}, {body.height} mm high, meets the {plate.name} plate at {plate.distance} mm"
    sockets = [socket for socket in record["sockets"] if socket["side"] == plate.side]
    socket_tree = STRtree([centre(socket) for socket in sockets])
    hole_tree = STRtree([at for at, _ in plate.holes])
    for socket in sockets:
        if not hole_tree.query(centre(socket), "dwithin", ROUNDING).size:
            yield f"the {plate.name} plate has no hole for socket {socket['number']}"
    guides, names = "guide" in plate.name, {body.name for body in board.bodies if body.side == plate.side}
    for at, radius in plate.holes:
        held = [sockets[index] for index in socket_tree.query(at, "dwithin", ROUNDING)]
        if held and guides and owner(held[0]) in names:
            continue
        least = SOCKET_WEB if held and not guides else LEAST_WEB
        for area, depth in (plate.pockets[index] for index in tree.query(at, "dwithin", radius + least - ROUNDING)):
            # A socket that is set back for a post may stand in the floor of the post's pocket.
            if not (held and owner(held[0]) in names and depth < math.inf):
                web = at.distance(area) - radius
                yield f"the {plate.name} plate has a web of {web:.2f} mm from the hole at {where(at)} to a pocket"
    if not guides:
        discs = [at.buffer(radius - ROUNDING) for at, radius in plate.holes]
        for first, second in STRtree(discs).query(discs, "intersects").T:
            if first < second:
                yield f"holes of the {plate.name} plate overlap at {where(plate.holes[first][0])}"
    cuts = shapely.union_all([area for area, depth in plate.pockets if depth == math.inf])
    pieces = sorted(shapely.get_parts(plate.outline - cuts), key=lambda piece: piece.area)
    for piece in pieces[:-1]:
        if any(piece.contains(at) for at, _ in plate.holes):
            yield f"a piece of the {plate.name} plate with holes falls out at {where(piece.centroid)}"


def faults(board: Board, record: Record, plates: list[Plate]) -> list[str]:
    found = [*hardware_faults(board, record), *hole_faults(board, record)]
    return found + [fault for plate in plates for fault in plate_faults(board, record, plate)]


def planned(design: Path, settings: str) -> tuple[Board, Record, list[Plate], str] | str:
    """The board, the hardware and the build's messages, or why there is no fixture."""
    folder = common.scratch()
    test, config = folder / "out/test", ("--config", folder / "fabgen.toml")
    (folder / "fabgen.toml").write_text(settings)
    done = common.fabgen("build", design, "-o", test.parent, *config, "--only", "test", "--no-check", codes=(0, 1, 2))
    messages = done.stdout + done.stderr
    expect("[fixture-collision]" not in messages, messages[-3000:])
    if done.returncode:
        error = next((line for line in messages.splitlines() if line.startswith("error")), messages)
        # Only the panel may be refused, and then also without the fixture.
        expect(settings, error)
        common.fabgen("build", design, "-o", folder / "fab", *config, "--only", "fab", "--no-check", codes=(1, 2))
        return f"no panel: {error[:150]}"
    if not any(test.glob("*-plate.dxf")):
        expect(not common.rows(test / "probes.csv"), "there are probes and no plates")
        return "no probes, so no plates"
    common.fabgen("convert", design, folder / "board.cad", *config)
    record = json.loads((test / "fixture.json").read_text())
    board = read_board(folder / "board.cad", (test / "fixture-notes.txt").read_text())
    return board, record, read_plates(test, record), messages


def closes(locate: Callable[[str], Path], name: str, settings: str) -> str:
    if isinstance(plan := planned(locate(name), settings), str):
        return plan
    board, record, plates, messages = plan
    found = faults(board, record, plates)
    strain = "; board-strain" if "[board-strain]" in messages else ""
    expect(not found, "\n".join([f"{len(found)} faults{strain}", *found[:8]]))
    counts = ", ".join(f"{len(record[key])} {key}" for key in ("sockets", "tooling", "props"))
    return f"{counts} and {len(plates)} plates clear {len(board.bodies)} bodies{strain}"


def tampered() -> str:
    """Each kind of fault is found once it is planted."""
    plan = planned(common.kicad_board("v6-luna-r0.6"), "")
    assert not isinstance(plan, str), plan
    board, record, plates, _ = plan
    body = next(body for body in board.bodies if body.side == "top" and body.height == math.inf)
    hole = max((hole for hole in board.holes if hole.empty), key=lambda hole: hole.diameter)

    def moved(key: str, to: Point) -> list[str]:
        first, *rest = record[key]
        return faults(board, record | {key: [first | {"x_mm": to.x, "y_mm": to.y, "side": "top"}, *rest]}, plates)

    inside = body.area.representative_point()
    shallow = [plate._replace(pockets=[(area, 1.0) for area, _ in plate.pockets]) for plate in plates]
    wide = [plate._replace(pockets=[(area.buffer(2), depth) for area, depth in plate.pockets]) for plate in plates]
    planted = {
        "the probe on": moved("sockets", inside),
        "a socket at": moved("sockets", inside),
        "a prop at": moved("props", inside),
        "a tooling pin at": moved("tooling", inside),
        "an empty hole": moved("sockets", hole.at),
        "meets the top plate": faults(board, record, shallow),
        "has a web of": faults(board, record, wide),
    }
    before = set(faults(board, record, plates))
    for words, found in planted.items():
        expect(any(words in fault for fault in set(found) - before), f"no new fault says '{words}'")
    return f"all {len(planted)} planted faults are found"


def cases() -> list[Case]:
    boards = [(common.kicad_board, name) for name in common.kicad_boards()]
    boards += [(common.ipc2581_board, name) for name in common.sets("ipc2581")]
    return [
        Case("tampered", tampered, quick=True),
        *(
            Case(f"{form} {name}", partial(closes, locate, name, settings), name in QUICK)
            for form, settings in (("alone", ""), ("panel", PANEL))
            for locate, name in boards
        ),
    ]


if __name__ == "__main__":
    common.main(cases())
