"""IDF, GenCAD and the IPC-2581 writer on real files, against plain counts, xmllint, KiCad and the judge."""

import json
import math
import re
import shlex
from collections import Counter
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from common import (
    ROOT,
    SHARED,
    Case,
    build,
    expect,
    fabgen,
    ipc2581_board,
    judge,
    kicad_board,
    main,
    rows,
    run,
    scratch,
    sets,
    unpacked,
)

Pin = tuple[str, str]
Place = tuple[float, float]

QUICK_BOARD = "demo-StickHub"
BOARDS = [QUICK_BOARD, "v6-bitaxe-max", "v9-candlelight-v2", "v10-quill", "allegro-testcase9", "altium-lipo"]
# IDF cannot hold its holes, which are all blind or buried.
BLIND_VIAS = "v5-fomu-pvt"
# KiCad 9, the peer, opens these.
KICAD_BOARDS = [QUICK_BOARD, BLIND_VIAS, "v6-bitaxe-max", "v9-candlelight-v2", "demo-pic_programmer", "demo-video"]
MODES = ["full", "fabrication", "assembly", "test", "stencil", "stackup", "bom", "dfx"]
PANEL = "[panel]\ncolumns = 3\nrows = 2\n"


def design(name: str) -> Path:
    if name == "example":
        return ROOT / "examples/sensor.xml"
    return ipc2581_board(name) if name in sets("ipc2581") else kicad_board(name)


def convert(source: Path, extension: str, *flags: object, settings: str = "") -> Path:
    folder = scratch()
    (folder / "settings.toml").write_text(settings)
    fabgen("convert", source, folder / f"copy.{extension}", "--config", folder / "settings.toml", *flags)
    return folder / f"copy.{extension}"


def info(path: Path) -> dict[str, float]:
    figures: dict[str, float] = json.loads(fabgen("info", path, "--json").stdout)
    return figures


def package(path: Path, only: str = "fab,assembly") -> Path:
    return build(path, "--only", only, "--no-check")


def idf_records(path: Path, section: str) -> list[str]:
    found = re.search(rf"^\.{section}\s*$(.*?)^\.END_{section}", path.read_text(), re.DOTALL | re.MULTILINE)
    return [line for line in found[1].splitlines() if line.strip()] if found else []


def idf_counts(name: str) -> str:
    board = next(path for path in sorted(unpacked(f"idf/{name}").iterdir()) if "BOARD_FILE" in path.read_text().upper())
    counted = (len(idf_records(board, "PLACEMENT")) // 2, len(idf_records(board, "DRILLED_HOLES")))
    for path in (board, convert(board, "emn")):
        read = info(path)
        expect((read["components"], read["holes"]) == counted, f"{path.name}: {read}, counted {counted}")
    build(board)
    return f"{counted[0]} parts, {counted[1]} holes"


def idf_standard() -> str:
    """The board, library and panel of the specification, with the values that its text prints.

    Its scan has page headings inside the examples, breaks a note over two lines and turns an `l` in a part number into
    a `1`, so the corpus's transcript is read.
    """
    folder = unpacked("idf/spec-sample")
    text = " ".join((SHARED / "specs/idf-3.0.txt").read_text().split())
    places = {row["ref"]: row for row in rows(package(folder / "board.emn") / "assembly/placement.csv")}
    placements = idf_records(folder / "board.emn", "PLACEMENT")
    for names, place in zip(placements[::2], placements[1::2], strict=True):
        expect(" ".join([names.split()[2], *place.split()]) in text, f"the specification does not print {names}")
        row, (x, y, _, angle, side, _) = places[names.split()[2]], place.split()
        expect(
            math.dist((float(row["x_mm"]), float(row["y_mm"])), (float(x) * 0.0254, float(y) * 0.0254)) < 1e-3, str(row)
        )
        expect(
            row["side"] == side.lower() and (side == "BOTTOM" or float(row["rotation_deg"]) % 360 == float(angle)),
            str(row),
        )
    board, panel = info(folder / "board.emn"), info(folder / "panel.emn")
    expect(math.dist((board["width_mm"], board["height_mm"]), (5300 * 0.0254, 5900 * 0.0254)) < 1e-3, str(board))
    expect((panel["width_mm"], panel["height_mm"], panel["holes"]) == (406.4, 304.8, 2 * 91 + 3), str(panel))
    return f"{len(places)} placements, and the panel with its 2 boards"


class GenCad:
    """The parts, pins and nets of a GenCAD file, in millimetres from the CAD tool's origin."""

    def __init__(self, path: Path) -> None:
        self.sections: dict[str, list[list[str]]] = {}
        for line in filter(str.strip, path.read_text().splitlines()):
            if line.startswith("$"):
                records = self.sections.setdefault(line.strip()[1:], [])
            else:
                records.append(shlex.split(line.replace("'", "_")))
        header = {record[0]: record[1:] for record in self.sections["HEADER"]}
        self.unit = {"MM": 1.0, "INCH": 25.4}.get(header["UNITS"][0], 0.0)
        self.origin = [float(number) for number in header["ORIGIN"]]
        self.parts = [(name, {record[0]: record[1:] for record in body}) for name, body in self.groups("COMPONENTS")]
        self.shapes = dict(self.groups("SHAPES"))

    def groups(self, section: str) -> list[tuple[str, list[list[str]]]]:
        groups: list[tuple[str, list[list[str]]]] = []
        for record in self.sections.get(section, []):
            if record[0] == section[:-1]:
                groups.append((record[1], []))
            else:
                groups[-1][1].append(record)
        return groups

    def place(self, part: dict[str, list[str]], x: float = 0.0, y: float = 0.0) -> Place:
        y = -y if part["SHAPE"][1] == "MIRRORX" else y
        at = complex(*map(float, part["PLACE"])) - complex(*self.origin)
        angle = math.radians(float(part["ROTATION"][0]))
        point = (at + complex(x, y) * complex(math.cos(angle), math.sin(angle))) * self.unit
        return point.real, point.imag

    def pins(self) -> Iterator[tuple[Pin, Place]]:
        for name, part in self.parts:
            for pin in (record for record in self.shapes.get(part["SHAPE"][0], []) if record[0] == "PIN"):
                yield (name, pin[1]), self.place(part, float(pin[3]), float(pin[4]))

    def nets(self) -> set[frozenset[Pin]]:
        signals = self.groups("SIGNALS")
        return {frozenset((node[1], node[2]) for node in body if node[0] == "NODE") for _, body in signals} - {
            frozenset()
        }

    def holes(self) -> int:
        drilled = {
            name
            for name, drill in ((r[1], r[2]) for r in self.sections["PADSTACKS"] if r[0] == "PADSTACK")
            if float(drill) > 0
        }
        pins = [record for _, part in self.parts for record in self.shapes.get(part["SHAPE"][0], [])]
        vias = [record for record in self.sections.get("ROUTES", []) if record[0] == "VIA"]
        return len(vias) + sum(record[0] == "PIN" and record[2] in drilled for record in pins)


def gencad_counts(name: str) -> str:
    path = next(unpacked(f"gencad/{name}").glob("*.cad"))
    file, read = GenCad(path), info(path)
    counted = (len(file.parts), file.holes(), len(file.groups("SIGNALS")))
    expect((read["components"], read["holes"], read["nets"]) == counted, f"{read}, counted {counted}")
    probes = rows(build(path) / "test/probes.csv") if file.holes() else []
    expect(probes or not file.holes(), "no probes")
    return f"{counted[0]} parts, {counted[1]} holes, {counted[2]} nets, {len(probes)} probes"


def meant(path: Path) -> list[dict[str, str]]:
    """KiCad spells an empty value "~"."""
    return [{key: "" if cell == "~" else cell for key, cell in row.items()} for row in rows(path)]


def same_placement(one: Path, other: Path, columns: tuple[str, ...] = ("ref", "side")) -> int:
    tables = [meant(folder / "assembly/placement.csv") for folder in (one, other)]
    expect(len(tables[0]) == len(tables[1]), f"{len(tables[0])} placements against {len(tables[1])}")
    for ours, theirs in zip(*tables, strict=True):
        near = all(abs(float(ours[key]) - float(theirs[key])) < 1e-3 for key in ("x_mm", "y_mm", "rotation_deg"))
        expect(near and all(ours[key] == theirs[key] for key in columns), f"{ours} against {theirs}")
    return len(tables[0])


def same_pins_and_nets(ours: GenCad, theirs: GenCad, parts: set[str]) -> str:
    places: dict[Pin, list[Place]] = {}
    for pin, place in ours.pins():
        places.setdefault(pin, []).append(place)
    wired = {pin for net in theirs.nets() for pin in net if pin[0] in parts}
    pins = [(pin, place) for pin, place in theirs.pins() if pin in wired]
    for pin, place in pins:
        expect(
            any(math.dist(place, own) < 0.005 for own in places.get(pin, [])), f"{pin} at {place}: {places.get(pin)}"
        )
    nets = [{net & wired for net in file.nets()} - {frozenset()} for file in (ours, theirs)]
    expect(nets[0] == nets[1], f"the nets differ: {nets[0] ^ nets[1]}")
    return f"{len(pins)} pins, {len(nets[0])} nets"


def gencad_against_kicad(name: str) -> str:
    board, export = kicad_board(name), scratch() / "kicad.cad"
    run("kicad-cli", "pcb", "export", "gencad", "--store-origin-coord", "-o", export, board)
    copy = convert(board, "cad")
    ours, theirs = GenCad(copy), GenCad(export)
    expect(len(ours.parts) == len(theirs.parts), f"{len(ours.parts)} parts against {len(theirs.parts)}")
    # KiCad repeats references, which GenCAD forbids; we number them.
    unique = {part for part, count in Counter(part for part, _ in theirs.parts).items() if count == 1 and part}
    for part, fields in (entry for entry in theirs.parts if entry[0] in unique):
        own = dict(ours.parts)[part]
        turn = (float(own["ROTATION"][0]) - float(fields["ROTATION"][0]) + 180) % 360 - 180
        alike = own["LAYER"] == fields["LAYER"] and own["SHAPE"][1:] == fields["SHAPE"][1:] and abs(turn) < 1e-3
        expect(alike and math.dist(ours.place(own), theirs.place(fields)) < 0.005, f"{part}: {own} against {fields}")
    # KiCad's file once more, as we read it.
    again = GenCad(convert(export, "cad"))
    again.origin = [coordinate * theirs.unit for coordinate in theirs.origin]
    for file in (again, ours):
        figures = same_pins_and_nets(file, theirs, unique)
    placed = same_placement(
        package(board, "assembly"), package(copy, "assembly"), ("side", "value", "package", "mount")
    )
    return f"{len(unique)} parts, {figures}; {placed} placements read back"


def validate(path: Path, revision: str) -> None:
    for schema in ("B", "B1") if revision == "B" else (revision,):
        run("xmllint", "--noout", "--huge", "--schema", unpacked("xsd") / f"IPC-2581{schema}.xsd", path)


def schemas(name: str, modes: list[str], settings: str = "") -> str:
    for revision in ("B", "B1", "C"):
        for mode in modes:
            copy = convert(design(name), "xml", "--revision", revision, "--mode", mode, settings=settings)
            validate(copy, revision)
            info(copy)
    return f"{3 * len(modes)} files are valid, and are read back"


def ipc2581_round_trip(name: str, revision: str) -> str:
    source = design(name)
    copy = convert(source, "xml", "--revision", revision, "--no-check")
    validate(copy, revision)
    change = json.loads(fabgen("diff", source, copy, "--json", codes=(0, 1)).stdout)
    expect(not any(change["components"].values()), f"components change: {change['components']}")
    expect(not any(change["nets"].values()), f"nets change: {change['nets']}")
    original, again = package(source), package(copy)
    placed = same_placement(original, again, ("ref", "side", "value", "package", "mount"))
    expect(meant(original / "assembly/bom.csv") == meant(again / "assembly/bom.csv"), "the BOM changes")
    verdicts = [judge(check, again, original).require() for check in ("drills", "artwork")]
    return "; ".join([*verdicts, f"{placed} placements"])


def idf_round_trip(name: str) -> str:
    source = design(name)
    copy = convert(source, "emn")
    run("idf2vrml", "-f", copy)
    expect(copy.with_suffix(".wrl").stat().st_size > 0, "idf2vrml makes no model")
    original, again = package(source), package(copy)
    placed = same_placement(original, again)
    verdicts = [judge("drills", again, original), judge("artwork", again, original, "--only", "profile")]
    said = fabgen("build", source, "-o", scratch() / "out", "--only", "assembly", "--mechanical", copy).stderr
    expect("mechanical-mismatch" not in said, said)
    return "; ".join([*(verdict.require() for verdict in verdicts), f"{placed} placements"])


def cases() -> Iterator[Case]:
    yield Case("idf-standard", idf_standard, quick=True)
    yield from (Case(f"idf-read-{name}", partial(idf_counts, name), quick=True) for name in sets("idf"))
    yield from (Case(f"gencad-read-{name}", partial(gencad_counts, name), quick=True) for name in sets("gencad"))
    yield Case("schema-modes", partial(schemas, "example", MODES), quick=True)
    yield Case("schema-panel", partial(schemas, "example", ["full"], PANEL), quick=True)
    for name in ("allegro-pc053a", "allegro-pc069c", "allegro-testcase12", "ansys-small-project", "kicad-dm0002"):
        yield Case(f"schema-{name}", partial(schemas, name, ["full"]))
    for number, name in enumerate([*BOARDS, BLIND_VIAS]):
        revision = ("C", "B", "B1")[number % 3]
        yield Case(f"ipc2581-trip-{name}", partial(ipc2581_round_trip, name, revision), name == QUICK_BOARD)
    yield from (Case(f"idf-trip-{name}", partial(idf_round_trip, name), name == QUICK_BOARD) for name in BOARDS)
    for name in KICAD_BOARDS:
        yield Case(f"gencad-kicad-{name}", partial(gencad_against_kicad, name), name == QUICK_BOARD)


if __name__ == "__main__":
    main(cases())
