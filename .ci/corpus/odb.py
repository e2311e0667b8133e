"""ODB++: public jobs against their tools' own files, KiCad's exports against its plots, and our jobs read again."""

import csv
import json
import math
import re
import tarfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import common
from common import Case, build, expect, fabgen, judge, scratch
from emcad.odbpp import PCBView
from gerbonara import ExcellonFile
from loguru import logger
from openpyxl import load_workbook
from shapely import Point, Polygon

from assembly import Place, against_report, kicad_places, placed, unmatched

# The kinds of error for which a job is rightly rejected.
REJECTED = {
    "allegro-pc065b": {"missing-paste"},
    # Its profile is the box around the boards, without the rails.
    "altium-panel": {"outside-profile"},
    "fusion-powerboard": {"no-mask"},
    # Parts that are alternatives share their pads, and the job does not say which is fitted.
    "pads-oc-baseband": {"coincident-parts"},
}
# Layers on which a job differs from its tool's Gerber files: by how many percent of the ink at most.
DIFFERENCES = {
    # The job keeps the unused inner pads.
    "allegro-oc-debug": {"copper-2": 2.0, "copper-3": 36.0, "copper-4": 12.5, "copper-5": 4.0},
    # The job cuts a quarter off an octagon's sides, and the Gerber files have regular ones.
    "altium-maslowdue": {"copper-1": 0.02, "copper-2": 0.02, "mask-top": 0.13, "mask-bottom": 0.26},
    # Two pads each of U57 and U59 are turned in the job.
    "pads-oc-baseband": {"mask-bottom": 0.22, "paste-bottom": 0.35},
    # KiCad exports a round corner of the pad J1.3 as a square one.
    "demo-RoyalBlue54L-Feather": {f"copper-{n}": 0.01 for n in range(1, 9)} | {"mask-top": 0.04, "mask-bottom": 0.04},
}
# Allegro's outline of these is another in the job. Altium takes the middle of the pads' centres, and not of their copper.
OTHER_MIDDLES = {"allegro-pc065b": ["SFP1", "SFP2"], "altium-ese516": ["J1", "SD1", "U4"], "altium-maslowdue": ["J1"]}
QUICK_TRIPS = (
    "v10-quill",
    "ipc2581/allegro-testcase12",
    "odb/altium-panel",
    "camsets/sprint-layout-atu10",
    "gencad/kicad9-video",
)
WITHOUT_DRILLS = ("allegro-oc-led", "genesis-2340080a")
PANEL = "[panel]\ncolumns = 2\nrows = 2\n"


def job(name: str) -> Path:
    """Its archive, or the folder of one that fabgen does not unpack."""
    folder = common.unpacked(f"odb/{name}")
    return next(folder.glob("design.*"), None) or next(folder.glob("*/matrix")).parent


def reference(name: str) -> Path:
    return common.unpacked(f"odb/{name}") / "reference"


def stated(name: str) -> list[int]:
    """Copper layers, parts, nets and holes, as the corpus counts them."""
    row = next(line for line in (common.SHARED / "corpus/SOURCES-odb.md").open() if f"`odb/{name}` |" in line)
    cells = row.split("|")[7].replace(",", "").split("/")
    return [sum(map(int, re.findall(r"\d+", cell))) for cell in cells]


def info(design: Path, settings: str = "") -> dict[str, Any]:
    (config := scratch() / "fabgen.toml").write_text(settings)
    figures: dict[str, Any] = json.loads(fabgen("info", design, "--json", "--config", config).stdout)
    return figures


def facts(name: str) -> str:
    figures = info(job(name), '[input]\nstep = "pcb1"' if name == "altium-panel" else "")
    layers, parts, nets, holes = stated(name)
    # The corpus does not count the slot on its rout layer.
    holes += name == "xpedition-rigidflex"
    # The corpus counts the net that collects what has none, where a job has it.
    expect(nets - figures["nets"] in (0, 1), f"{figures['nets']} nets, not {nets}")
    own = [figures[key] for key in ("copper_layers", "components", "holes")]
    expect(own == [layers, parts, holes], f"layers, parts and holes are {own}, not {[layers, parts, holes]}")
    done = fabgen("build", job(name), "-o", scratch() / "out", "--json", codes=(0, 1))
    errors = {finding["kind"] for finding in json.loads(done.stdout)["findings"] if finding["severity"] == "error"}
    expect(errors == REJECTED.get(name, set()), f"errors: {errors}")
    return f"{layers} layers, {parts} parts, {figures['nets']} nets, {holes} holes; {', '.join(errors) or 'passes'}"


def same_artwork(package: Path, plots: Path, allowed: dict[str, float]) -> str:
    lines = judge("artwork", package, plots, "--inside", "--only", "copper,mask,paste").lines
    failed = {line.split()[1].rstrip(":"): line for line in lines if line.startswith("FAIL")}
    expect(failed.keys() == allowed.keys(), "\n".join(lines))
    for layer, line in failed.items():
        expect(float(line.split()[2]) <= allowed[layer], line)
    return lines[-1]


def artwork(name: str) -> str:
    package = build(job(name), "--only", "fab", "--no-check")
    drills = "" if name in WITHOUT_DRILLS else "; " + judge("drills", package, reference(name)).require()
    return same_artwork(package, reference(name), DIFFERENCES.get(name, {})) + drills


def allegro_list(path: Path) -> list[Place]:
    """It mirrors X before it turns a part on the bottom."""
    text, report = path.read_text(), []
    unit = 0.0254 if "MILS" in text else 1.0
    for ref, x, y, angle, mirror in re.findall(
        r"^(\w+)[ !]+([-\d.]+)[ !]+([-\d.]+)[ !]+([\d.]+)[ !]+(m )?", text, re.MULTILINE
    ):
        turn, side = (float(angle) + 180, "bottom") if mirror else (float(angle), "top")
        report.append(Place(ref, float(x) * unit, float(y) * unit, turn, side))
    return report


def altium_list(path: Path) -> list[Place]:
    text = path.read_text(encoding="latin-1")
    unit, lines = 0.0254 if "used: mil" in text else 1.0, text[text.index("Designator") :].splitlines()[1:]
    table = csv.reader(
        filter(None, map(str.strip, lines)), delimiter="," if path.suffix == ".csv" else " ", skipinitialspace=True
    )
    return [
        Place(row[0], float(row[4]) * unit, float(row[5]) * unit, float(row[6]), row[2][:-5].lower()) for row in table
    ]


def placement(name: str, report: list[Place], columns: str, settings: str = "") -> str:
    ours = placed(job(name), f"ref {columns} rotation_deg side", settings)
    # The list of the PADS board garbles two references.
    listed = {place.ref for place in report}
    unlisted, ours = [own.ref for own in ours if own.ref not in listed], [own for own in ours if own.ref in listed]
    expect(unlisted == (["J24", "U88"] if name == "pads-oc-baseband" else []), f"the list lacks {unlisted}")
    extra, others = unmatched(ours, report), OTHER_MIDDLES.get(name, [])
    expect([place.ref for place in extra] == others, f"{len(extra)} of {len(ours)} differ: {extra[:6]}")
    for place in extra:
        theirs = next(own for own in report if own.ref == place.ref)
        expect(place._replace(x=theirs.x, y=theirs.y).agrees(theirs), f"{place} against {theirs}")
    unplaced = [place.ref for place in unmatched(report, ours) if place.ref not in others]
    return f"{len(ours) - len(extra)} of {len(report)} rows match, {len(extra)} but for their middle; not placed: {unplaced}"


def placements() -> Iterator[Case]:
    def allegro(name: str, file: str, columns: str) -> str:
        return placement(name, allegro_list(reference(name) / file), columns)

    def altium(name: str) -> str:
        report = altium_list(next(reference(name).glob("Pick*")))
        return placement(name, report, "center_x_mm center_y_mm", '[assembly]\npickup = "pads"')

    def pads() -> str:
        """It turns a part before it mirrors it to the bottom."""
        report = []
        for _, ref, _, _, layer, angle, x, y, *_ in list(
            load_workbook(reference("pads-oc-baseband") / "Placement.xlsx").active.values
        )[1:]:
            turn, side = (180 - angle, "bottom") if "BOTTOM" in layer else (angle, "top")
            report.append(Place(ref, x * 0.0254, y * 0.0254, turn, side))
        return placement("pads-oc-baseband", report, "x_mm y_mm")

    yield Case("placement pads-oc-baseband", pads)
    middle = "center_x_mm center_y_mm"
    yield Case(
        "placement allegro-pc065b", partial(allegro, "allegro-pc065b", "placement_body_centre.txt", middle), True
    )
    yield Case("placement allegro-oc-debug", partial(allegro, "allegro-oc-debug", "SYMBOL ORIGIN.txt", "x_mm y_mm"))
    for name in ("altium-ese516", "altium-maslowdue"):
        yield Case(f"placement {name}", partial(altium, name), True)


def kicad_job(name: str) -> Path:
    board = common.kicad_board(name)
    export = board.with_name("export.tgz")
    if not export.exists():
        common.run("kicad-cli", "pcb", "export", "odb", "--precision", "6", "--compression", "tgz", "-o", export, board)
    return export


def kicad(name: str) -> str:
    package, plots = build(kicad_job(name), "--only", "fab,assembly", "--no-check"), common.kicad_package(name)
    figures = [same_artwork(package, plots, DIFFERENCES.get(name, {})), judge("drills", package, plots).require()]
    if list(package.glob("fab/*.d356")):
        figures.append(judge("nets", package, plots).require())
    positions = next(plots.glob("*pos*.csv"))
    report, packages = kicad_places(positions), {row["Ref"]: row["Package"] for row in common.rows(positions)}
    return "; ".join([*figures, against_report(placed(kicad_job(name)), packages, report, common.kicad_board(name))])


def differences(old: Path, new: Path) -> dict[str, Any]:
    listing: dict[str, Any] = json.loads(fabgen("diff", old, new, "--json", codes=(0, 1)).stdout)
    return listing


def table(package: Path, name: str, columns: str) -> list[list[str]]:
    """KiCad spells an empty value "~"."""
    rows = common.rows(package / name) if (package / name).exists() else []
    return [["" if row[column] == "~" else row[column] for column in columns.split()] for row in rows]


def round_trip(design: Callable[[], Path], settings: str = "") -> str:
    """The build compares its job with the design. This compares the packages of the two, and asks another reader."""
    (config := scratch() / "fabgen.toml").write_text(f"{settings}\n[output]\nodb = true\n")
    first, flags = scratch() / "out", ("--only", "fab,assembly")
    done = fabgen("build", design(), "-o", first, "--config", config, *flags, codes=(0, 1))
    expect("wrong-odb" not in done.stderr, done.stderr[-600:])
    written = next(first.glob("*-odb*.tgz"))
    second = build(written, *flags, codes=(0, done.returncode))
    for path in first.glob("fab/*.drl"):
        expect(path.read_text() == (second / "fab" / path.name).read_text(), f"{path.name} differs")
    for name, columns in (
        ("bom", "refs quantity value package manufacturer mpn part_number"),
        ("placement", "ref side"),
    ):
        tables = [table(package, f"assembly/{name}.csv", columns) for package in (first, second)]
        expect(
            tables[0] == tables[1], f"{name}: {[pair for pair in zip(*tables, strict=False) if pair[0] != pair[1]][:2]}"
        )
    numbers = "x_mm y_mm rotation_deg center_x_mm center_y_mm"
    for one, other in zip(
        *(table(package, "assembly/placement.csv", numbers) for package in (first, second)), strict=True
    ):
        expect(math.dist(map(float, one), map(float, other)) < 0.002, f"{one} became {other}")
    return f"{written.stat().st_size // 1000} kB; {second_reader(written, first) if not settings else 'a panel'}"


def second_reader(written: Path, package: Path) -> str:
    """emcad finds the layers, the outline and the round holes of the package's own files."""
    with tarfile.open(written) as archive:
        archive.extractall(folder := scratch())
    figures = info(written)
    if figures["boards"] > 1 or not figures["copper_layers"] or not list(package.glob("fab/*-profile.gbr")):
        return "no single board with copper"
    view = PCBView(next(folder.iterdir()), strict_thickness=False, max_angle_deg=1)
    copper = [layer for layer in view.iter_geo_layers() if layer.type in PCBView.COPPER_TYPES]
    expect(len(copper) == figures["copper_layers"], f"{len(copper)} copper layers")
    # A drill file has a hole once, however many pads share it.
    found = {(hole.x * 1e3, hole.y * 1e3, hole.diameter * 1e3, hole.z1, hole.z2) for hole in view.iter_drill_holes()}
    drilled = sorted(hole for path in package.glob("fab/*.drl") for hole in round_holes(path))
    expect(len(found) == len(drilled), f"{len(found)} holes, not {len(drilled)}")
    if drilled:
        sums = [[sum(hole[axis] for hole in holes) for axis in range(3)] for holes in (found, drilled)]
        expect(math.dist(*sums) < 0.001 * len(drilled), f"the holes' sums are {sums[0]}, not {sums[1]}")
    xs, ys = view.get_board_polygon()
    outline = Polygon(zip(xs, ys, strict=True))
    corners = re.findall(r"^X(-?\d+)Y(-?\d+)", next(package.glob("fab/*-profile.gbr")).read_text(), re.MULTILINE)
    on_it = sum(outline.boundary.distance(Point(int(x) / 1e9, int(y) / 1e9)) < 2e-6 for x, y in corners)
    size = [(max(own) - min(own)) * 1e3 for own in (xs, ys)]
    is_whole = math.dist(size, (figures["width_mm"], figures["height_mm"])) < 0.1
    # It takes only the first of several outlines.
    islands = next(folder.glob("*/steps/pcb/profile")).read_text().count(" I\n")
    expect(on_it >= 2 and (is_whole or islands > 1), f"{on_it} corners lie on its outline of {size}")
    return (
        f"emcad finds {len(copper)} layers, {len(found)} holes, and {on_it} of {len(corners)} corners on the outer edge"
    )


def round_holes(path: Path) -> list[tuple[float, float, float]]:
    holes = (hole for hole in ExcellonFile.from_string(re.sub(r"(?m)^.*G85.*\n", "", path.read_text())).objects)
    return [(hole.x, hole.y, hole.tool.diameter) for hole in holes if hasattr(hole, "x")]


def cases() -> Iterator[Case]:
    for name in common.sets("odb"):
        yield Case(f"facts {name}", partial(facts, name), True)
        if (common.SHARED / "corpus/odb" / name / "layers.txt").exists():
            yield Case(f"artwork {name}", partial(artwork, name), name == "genesis-2340080a")
    yield from placements()
    for name in common.demos():
        yield Case(f"kicad {name}", partial(kicad, name), name == "demo-StickHub")
    for name, design in designs():
        yield Case(f"round trip {name}", partial(round_trip, design), name in QUICK_TRIPS)
    for name in ("demo-StickHub", "v6-bitaxe-max"):
        yield Case(f"round trip panel {name}", partial(round_trip, partial(common.kicad_board, name), PANEL))


def designs() -> Iterator[tuple[str, Callable[[], Path]]]:
    for name in common.kicad_boards():
        yield name, partial(common.kicad_board, name)
    for name in common.sets("ipc2581"):
        yield f"ipc2581/{name}", partial(common.ipc2581_board, name)
    for name in common.sets("odb"):
        yield f"odb/{name}", partial(job, name)
    for kind in ("camsets", "gencad", "idf"):
        for name in common.sets(kind):
            if (common.SHARED / "corpus" / kind / name).is_dir() and name != "spec-sample":
                yield f"{kind}/{name}", partial(common.unpacked, f"{kind}/{name}")


if __name__ == "__main__":
    logger.remove()
    common.main(cases())
