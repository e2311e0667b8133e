"""Placements of real boards against the CAD tools' own reports, and Gerber X3 against KiCad's."""

import math
import re
from collections import Counter
from functools import partial
from pathlib import Path
from typing import NamedTuple

from common import (
    Case,
    build,
    demos,
    expect,
    ipc2581_board,
    kicad_board,
    kicad_boards,
    kicad_export,
    kicad_package,
    main,
    rows,
    run,
    scratch,
    unpacked,
)

QUICK = ("demo-StickHub", "demo-pic_programmer", "v5-fomu-pvt")
EXPORTED = {"kicad9-royalblue": "demo-RoyalBlue54L-Feather", "kicad9-stickhub": "demo-StickHub"}
ONLY = ("--only", "assembly", "--pour", "stored", "--no-check")
TOLERANCE_MM = 0.002
# Footprints on which nothing is mounted.
BARE = r"(?i)mounting_?hole|logo|fiducial|testpoint_(tht)?pad|solderjumper|tag-connect|nettie"
SOLDERED_PAD = r"\(pad \S+ (smd|thru_hole|connect)"

# How the designers of the corpus say in words that a part is not fitted.
MARKED = r'"DNP" "[^"]|"Mounted" "No"|"Not Populated"|(?:"Value"|fp_text value) "(?:DNP"|NC"|NA[/(])'


class Place(NamedTuple):
    ref: str
    x: float
    y: float
    angle: float
    side: str

    def agrees(self, other: "Place") -> bool:
        turn = (self.angle - other.angle + 180) % 360 - 180
        near = math.hypot(self.x - other.x, self.y - other.y) < TOLERANCE_MM
        return (self.ref, self.side) == (other.ref, other.side) and near and abs(turn) < 0.01


def places(table: list[dict[str, str]], columns: str) -> list[Place]:
    ref, x, y, angle, side = columns.split()
    return [Place(row[ref], float(row[x]), float(row[y]), float(row[angle]), row[side]) for row in table]


def kicad_places(path: Path) -> list[Place]:
    return places(rows(path), "Ref PosX PosY Rot Side")


def unmatched(these: list[Place], those: list[Place]) -> list[Place]:
    """Each of `those` answers for one of `these` at most."""
    free: dict[str, list[Place]] = {}
    for place in those:
        free.setdefault(place.ref, []).append(place)
    left = []
    for place in these:
        twin = next((other for other in free.get(place.ref, []) if place.agrees(other)), None)
        if twin is None:
            left.append(place)
        else:
            free[place.ref].remove(twin)
    return left


def kicad_rows(board: Path, package: Path) -> list[dict[str, str]]:
    """Those of KiCad's position file, which also lists parts that are marked in words, and footprints without pads."""
    left_out = set()
    for footprint in re.split(r"\((?:footprint|module) ", board.read_text(encoding="utf-8"))[1:]:
        reference = re.search(r'\((?:property "Reference"|fp_text reference) "?([^"\s]*)', footprint)
        name = re.match(r'"?(?:[^:"\s]*:)?([^"\s]*)', footprint)
        has_pad = re.search(SOLDERED_PAD, footprint)
        if reference and name and (re.search(MARKED, footprint) or not has_pad):
            left_out.add((reference[1], name[1]))
    return [row for row in rows(package / "position.csv") if (row["Ref"], row["Package"]) not in left_out]


def position_file(name: str) -> str:
    """`--machine kicad` has the same cells as KiCad's file."""
    theirs = kicad_rows(kicad_board(name), kicad_package(name))
    found = list((build(kicad_board(name), *ONLY, "--machine", "kicad") / "assembly").glob("kicad/*.csv"))
    # Where KiCad has no value, we have the description.
    valueless = {row["Ref"] for row in theirs if row["Val"] in ("", "~")}
    ours = [row | {"Val": ""} if row["Ref"] in valueless else row for row in (rows(found[0]) if found else [])]

    def cells(table: list[dict[str, str]]) -> Counter[tuple[str, ...]]:
        """KiCad prints some zeros as -0, and `~` is its word for an empty field."""
        return Counter(tuple(re.sub(r"^-(?=0\.0+$)|^~$", "", cell) for cell in row.values()) for row in table)

    missing, extra = cells(theirs) - cells(ours), cells(ours) - cells(theirs)
    expect(not missing and not extra, f"missing {list(missing)[:5]}, extra {list(extra)[:5]}")
    return f"{len(ours)} rows equal"


class Component(NamedTuple):
    place: Place
    value: str
    pins: set[tuple[str, int, int]]


def components(path: Path, side: str) -> list[Component]:
    """Pins are in micrometres."""
    text = path.read_text(encoding="utf-8")
    # KiCad escapes a reference twice: U* becomes U\u005Cu002A.
    text = re.sub(r"\\u(?:005Cu)?([0-9A-Fa-f]{4})", lambda code: chr(int(code[1], 16)), text)
    found: list[Component] = []
    attributes: dict[str, str] = {}
    for line in text.splitlines():
        if stated := re.fullmatch(r"%TO\.(\w+),(.*)\*%", line):
            attributes[stated[1]] = stated[2].replace('"', "")
        elif line == "%TD*%":
            attributes = {}
        elif flash := re.fullmatch(r"X(-?\d+)Y(-?\d+)D03\*", line):
            x, y = int(flash[1]) / 1e6, int(flash[2]) / 1e6
            if "P" in attributes:
                found[-1].pins.add((attributes["P"].split(",")[1], round(x * 1e3), round(y * 1e3)))
            else:
                place = Place(attributes.get("C", ""), x, y, float(attributes["CRot"]), side)
                found.append(Component(place, attributes.get("CVal", ""), set()))
    return found


def component_layers(name: str) -> str:
    """KiCad counts from the origin that the board's plot settings choose, and flashes a part at its anchor."""
    board, folder = kicad_board(name), scratch()
    origin = "auxiliary" if re.search(r"\(useauxorigin (yes|true)\)", board.read_text(encoding="utf-8")) else "design"
    out = build(board, *ONLY, settings=f'origin = "{origin}"\n[assembly]\npickup = "anchor"') / "assembly"
    fitted = {row["Ref"] for row in kicad_rows(kicad_board(name), kicad_package(name))}
    count = pins = 0
    for side, word in (("top", "front"), ("bottom", "back")):
        run("kicad-cli", "pcb", "export", "pos", "--format", "gerber", "--side", word, "-o", folder / "x3.gbr", board)
        theirs = [part for part in components(folder / "x3.gbr", side) if part.place.ref in fitted]
        ours = [part for path in out.glob(f"*-components-{side}.gbr") for part in components(path, side)]
        expect(len(ours) == len(theirs), f"{len(ours)} parts on the {side}, KiCad has {len(theirs)}")
        for part in theirs:
            twin = next((own for own in ours if own.place.agrees(part.place)), None)
            expect(twin and part.value in (twin.value, "", "~"), f"KiCad has {part.place} {part.value}, we have {twin}")
            for pin, x, y in part.pins:
                near = twin and any(own == pin and abs(x - u) + abs(y - v) <= 2 for own, u, v in twin.pins)
                # A pad without a number is no pin; X3 has no way to name it.
                expect(near or not pin, f"{part.place.ref}.{pin} at ({x}, {y}) is not among {twin}")
                pins += bool(pin)
        count += len(ours)
    return f"{count} parts and {pins} pins agree"


def placed(design: Path, columns: str = "ref x_mm y_mm rotation_deg side", settings: str = "") -> list[Place]:
    path = build(design, *ONLY, settings=settings) / "assembly/placement.csv"
    return places(rows(path), columns) if path.exists() else []


def footprint_flags(board: Path) -> dict[str, set[str]]:
    """The attributes that a KiCad board file gives the footprints of each reference, `marked` for words, and `pads`."""
    flags: dict[str, set[str]] = {}
    for footprint in re.split(r"\((?:footprint|module) ", board.read_text(encoding="utf-8"))[1:]:
        name = re.search(r'\((?:property "Reference"|fp_text reference) "?([^"\s]*)', footprint)
        stated = re.search(r"\(attr ([^)]*)\)", footprint)
        own = flags.setdefault(name[1] if name else "", set())
        own.update(stated[1].split() if stated else [], ["marked"] if re.search(MARKED, footprint) else [])
        if re.search(SOLDERED_PAD, footprint):
            own.add("pads")
    return flags


def against_kicad(export: Path, report: list[Place], board: Path) -> str:
    packages = dict(re.findall(r'<Component refDes="([^"]*)" packageRef="([^"]*)"', export.read_text(encoding="utf-8")))
    return against_report(placed(export), packages, report, board)


def against_report(ours: list[Place], packages: dict[str, str], report: list[Place], board: Path) -> str:
    """Every difference must follow from the board file, since KiCad's two exports of it differ.

    Its IPC-2581 export does not carry "exclude from position files", nor "do not populate" for a part that is not in the
    BOM. Its position file lists unfitted parts unless told otherwise, and holes and logos unless they are excluded.
    """
    flags = footprint_flags(board)
    missing, extra = unmatched(report, ours), unmatched(ours, report)
    # The export numbers the second footprint of one name: REF**_1.
    renamed = {own for own in extra if unmatched([own._replace(ref=own.ref.rsplit("_", 1)[0])], missing) == []}
    missing = unmatched(missing, [own._replace(ref=own.ref.rsplit("_", 1)[0]) for own in renamed])
    extra = [own for own in extra if own not in renamed]
    unfitted = [place for place in missing if flags.get(place.ref, set()) & {"dnp", "marked"}]
    bare = [place for place in missing if place not in unfitted and re.search(BARE, packages.get(place.ref, ""))]
    # Edge fingers and the like: the board file gives them no mount.
    unstated = [place for place in missing if not flags.get(place.ref, set()) & {"smd", "through_hole"}]
    padless = [place for place in missing if place not in unstated and "pads" not in flags.get(place.ref, set())]
    bare += [place for place in unstated + padless if place not in unfitted + bare]
    wrong = [place for place in missing if place not in unfitted + bare]
    for place in extra:
        stated = flags.get(place.ref, flags.get(place.ref.rsplit("_", 1)[0], set()))
        wrong += [] if stated & {"exclude_from_pos_files", "virtual", "dnp"} else [place]
    expect(not wrong, f"{len(wrong)} rows are not explained: {wrong[:8]}")
    return (
        f"{len(report) - len(missing)} of {len(report)} rows match; left out: {len(unfitted)} unfitted, "
        f"{len(bare)} bare; {len(extra)} extra that the board file excludes"
    )


def allegro_report(name: str) -> str:
    """Allegro lists the middle of each body, and mirrors X before it turns a bottom part: KiCad's angle + 180."""
    report = []
    for line in (unpacked(f"ipc2581/{name}") / "reference/placement_body_centre.txt").read_text().splitlines():
        if "!" in line and not line.startswith("#"):
            ref, x, y, angle, mirror = (cell.strip() for cell in line.split("!")[:5])
            turn, side = (float(angle) + 180, "bottom") if mirror else (float(angle), "top")
            report.append(Place(ref, float(x), float(y), turn, side))
    ours = placed(ipc2581_board(name), "ref center_x_mm center_y_mm rotation_deg side")
    missing, extra = unmatched(report, ours), unmatched(ours, report)
    expect(not missing and not extra, f"{len(missing)} missing {missing[:6]}, {len(extra)} extra {extra[:6]}")
    return f"{len(report)} of {len(report)} rows match"


def kicad_report(name: str, demo: str) -> str:
    report = next(unpacked(f"ipc2581/{name}").glob("reference/*-pos.csv"))
    return against_kicad(ipc2581_board(name), kicad_places(report), kicad_board(demo))


def exported_demo(name: str) -> str:
    return against_kicad(kicad_export(name), kicad_places(kicad_package(name) / "position.csv"), kicad_board(name))


def cases() -> list[Case]:
    # KiCad 9 cannot open the boards of version 10.
    boards = [name for name in kicad_boards() if not name.startswith("v10-")]
    # KiCad takes minutes for one component layer of vme-wren.
    layered = [name for name in demos() if name != "demo-vme-wren"]
    return [
        Case("report allegro-pc065b", partial(allegro_report, "allegro-pc065b"), quick=True),
        *(Case(f"report {name}", partial(kicad_report, name, demo), quick=True) for name, demo in EXPORTED.items()),
        *(Case(f"export {name}", partial(exported_demo, name), name in QUICK) for name in demos()),
        *(Case(f"position {name}", partial(position_file, name), name in QUICK) for name in boards),
        *(Case(f"x3 {name}", partial(component_layers, name), name in QUICK) for name in layered),
    ]


if __name__ == "__main__":
    main(cases())
