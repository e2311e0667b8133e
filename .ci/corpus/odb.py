"""ODB++: public jobs against their tools' own files, KiCad's exports against its plots, and our jobs read again."""

import csv
import json
import math
import re
import shutil
import tarfile
from collections import Counter
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import common
from assembly import Place, against_report, kicad_places, placed, unmatched
from common import Case, build, expect, fabgen, judge, scratch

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
}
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
    for ref, x, y, angle, mirror in re.findall(r"^(\w+)[ !]+([-\d.]+)[ !]+([-\d.]+)[ !]+([\d.]+)[ !]+(m )?", text, re.M):
        turn, side = (float(angle) + 180, "bottom") if mirror else (float(angle), "top")
        report.append(Place(ref, float(x) * unit, float(y) * unit, turn, side))
    return report


def altium_list(path: Path) -> list[Place]:
    text = path.read_text(encoding="latin-1")
    unit, lines = 0.0254 if "used: mil" in text else 1.0, text[text.index("Designator") :].splitlines()[1:]
    table = csv.reader(filter(None, map(str.strip, lines)), delimiter="," if path.suffix == ".csv" else " ", skipinitialspace=True)
    return [Place(row[0], float(row[4]) * unit, float(row[5]) * unit, float(row[6]), row[2][:-5].lower()) for row in table]


def placement(name: str, report: list[Place], columns: str, settings: str = "") -> str:
    ours = placed(job(name), f"ref {columns} rotation_deg side", settings)
    extra = unmatched(ours, report)
    expect(not extra, f"{len(extra)} of {len(ours)} differ: {extra[:4]}, {[p for p in report if p.ref == extra[0].ref] if extra else ''}")
    return f"{len(ours)} of {len(report)} rows match; not placed: {' '.join(place.ref for place in unmatched(report, ours))}"


def placements() -> Iterator[Case]:
    def allegro(name: str, file: str, columns: str) -> str:
        return placement(name, allegro_list(reference(name) / file), columns)

    def altium(name: str) -> str:
        report = altium_list(next(reference(name).glob("Pick*")))
        return placement(name, report, "center_x_mm center_y_mm", '[assembly]\npickup = "pads"')

    middle = "center_x_mm center_y_mm"
    yield Case("placement allegro-pc065b", partial(allegro, "allegro-pc065b", "placement_body_centre.txt", middle), True)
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
    figures = [same_artwork(package, plots, {}), judge("drills", package, plots).require()]
    figures.append(judge("nets", package, plots).require())
    positions = next(plots.glob("*pos*.csv"))
    report, packages = kicad_places(positions), {row["Ref"]: row["Package"] for row in common.rows(positions)}
    return "; ".join([*figures, against_report(placed(kicad_job(name)), packages, report, common.kicad_board(name))])


def differences(old: Path, new: Path) -> dict[str, Any]:
    listing: dict[str, Any] = json.loads(fabgen("diff", old, new, "--json", codes=(0, 1)).stdout)
    return listing


def round_trip(design: Path, settings: str = "") -> str:
    """The build compares the job with the design; this compares the two packages."""
    first = build(design, "--only", "fab,assembly", settings=f"{settings}\n[output]\nodb = true\n", codes=(0, 1))
    written = next(first.glob("*-odb*.tgz"))
    expect("wrong-odb" not in (first / "report.html").read_text().split("</head>")[-1], "the build finds the job wrong")
    second = build(written, "--only", "fab,assembly", codes=(0, 1))
    verdicts = [json.loads((package / "manifest.json").read_text())["verdict"] for package in (first, second)]
    for pattern in ("fab/*.drl", "fab/*.d356", "assembly/placement.csv", "assembly/bom.csv"):
        for path in first.glob(pattern):
            twin = second / path.relative_to(first)
            expect(twin.exists(), f"the copy gives no {path.name}")
            lines = [Counter(file.read_text().splitlines()) for file in (path, twin)]
            expect(lines[0] == lines[1], f"{path.name}: {list(lines[0] - lines[1])[:3]} became {list(lines[1] - lines[0])[:3]}")
    return f"{written.stat().st_size // 1000} kB; {verdicts[0]}, and the copy {verdicts[1]}"


def cases() -> Iterator[Case]:
    for name in common.sets("odb"):
        yield Case(f"facts {name}", partial(facts, name), True)
        if (common.SHARED / "corpus/odb" / name / "layers.txt").exists():
            yield Case(f"artwork {name}", partial(artwork, name), name == "genesis-2340080a")
    yield from placements()
    for name in common.demos():
        yield Case(f"kicad {name}", partial(kicad, name), name == "demo-StickHub")
    for name, design in designs():
        yield Case(f"round trip {name}", lambda design=design: round_trip(design()))


def designs() -> Iterator[tuple[str, Any]]:
    for name in common.kicad_boards():
        yield name, partial(common.kicad_board, name)
    for name in common.sets("ipc2581"):
        yield f"ipc2581/{name}", partial(common.ipc2581_board, name)
    for name in common.sets("odb"):
        yield f"odb/{name}", partial(job, name)
    for name in common.sets("camsets"):
        yield f"camsets/{name}", partial(common.unpacked, f"camsets/{name}")


if __name__ == "__main__":
    common.main(cases())
