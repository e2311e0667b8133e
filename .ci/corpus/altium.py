"""Altium: public boards against Altium's own Gerber, drill and position files."""

import csv
import json
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import common
from common import Case, build, expect, fabgen, judge, scratch

from assembly import Place, placed, unmatched

# One has split planes with reliefs, and the other custom pads.
QUICK_ARTWORK = {"2022-w5500-io": "copper", "2025-usb-relay": "mask,paste"}
VARIANTS = {"2020-pixhawk-debug": "Production"}
# Parts that the board lists, and the author's position file does not.
UNLISTED = {
    # Its output job takes only the surface-mounted parts.
    "2025-usb-relay": ["J1", "J2", "J3", "K1", "R3"],
}


def board(name: str) -> Path:
    return next(path for path in common.unpacked(f"altium/{name}").glob("*.PcbDoc") if path.stem != "Panel")


def reference(name: str) -> Path:
    return common.unpacked(f"altium/{name}") / "reference"


def facts(name: str) -> str:
    with (common.SHARED / "corpus/altium/facts.tsv").open() as file:
        stated = next(row for row in csv.DictReader(file, delimiter="\t") if row["name"] == name)
    package, figures = build(board(name)), json.loads(fabgen("info", board(name), "--json").stdout)
    # The corpus counts only the round holes.
    slots = sum(path.read_text().count("G85") + path.read_text().count("M15") for path in package.glob("fab/*.drl"))
    own = [figures["copper_layers"], figures["components"], figures["holes"] - slots]
    expected = [int(stated[key]) for key in ("copper_layers", "components", "holes")]
    expect(own == expected, f"layers, parts and holes are {own}, not {expected}")
    return f"{own[0]} layers, {own[1]} parts; passes; " + judge("drills", package, reference(name)).require()


def artwork(name: str, layers: str) -> str:
    package = build(board(name), "--only", "fab", "--no-check")
    return judge("artwork", package, reference(name), "--inside", "--only", layers).require()


def position_file(path: Path) -> list[Place]:
    text = path.read_text(encoding="latin-1")
    start = text.rindex("\n", 0, text.index("Designator"))
    header, *lines = filter(str.strip, text[start:].splitlines())
    # A text file has fixed columns, and leaves quotes within a cell as they are.
    columns = list(re.finditer(r"\S+\s*", header))
    fixed = ({own[0].strip(): line[own.start() : own.end()].strip() for own in columns} for line in lines)
    report = []
    for row in csv.DictReader([header, *lines]) if path.suffix == ".csv" else fixed:
        unit, scale = ("mm", 1.0) if "Center-X(mm)" in row else ("mil", 0.0254)
        x, y = (float(row[f"Center-{axis}({unit})"]) * scale for axis in "XY")
        report.append(
            Place(row["Designator"], x, y, float(row["Rotation"]), row["Layer"].lower().removesuffix("layer"))
        )
    return report


def placement(name: str, path: Path) -> str:
    report = position_file(path)
    settings = f'[assembly]\nvariant = "{VARIANTS[name]}"' if name in VARIANTS else ""
    ours = placed(board(name), "ref center_x_mm center_y_mm rotation_deg side", settings)
    missing, extra = unmatched(report, ours), sorted(place.ref for place in unmatched(ours, report))
    expect(not missing, f"{len(missing)} of {len(report)} rows differ: {missing[:6]}")
    expect(extra == UNLISTED.get(name, []), f"the tool's file lacks {extra}")
    return f"{len(report)} rows match"


def panel() -> str:
    """There are no Gerber files of it. Two connectors reach over its rails, so they must be fitted after break-out."""
    design = board("2025-usb-relay").with_name("Panel.PcbDoc")
    done = fabgen("build", design, "-o", scratch() / "out", "--only", "fab", "--json", codes=(1,))
    errors = [(own["kind"], own["parts"]) for own in json.loads(done.stdout)["findings"] if own["severity"] == "error"]
    expect(errors == [("panel-collision", ["J2", "J3"])], f"errors: {errors}")
    figures = json.loads(fabgen("info", design, "--json").stdout)
    expect(figures["components"] == 10 * 33 + 4, f"{figures['components']} parts")
    return f"{figures['components']} parts"


def cases() -> Iterator[Case]:
    for name in common.sets("altium"):
        if name == "facts.tsv":
            continue
        yield Case(f"facts {name}", partial(facts, name), True)
        yield Case(f"artwork {name}", partial(artwork, name, "copper,mask,paste,legend"))
        if name in QUICK_ARTWORK:
            yield Case(f"{QUICK_ARTWORK[name]} {name}", partial(artwork, name, QUICK_ARTWORK[name]), True)
        for path in sorted(reference(name).glob("Pick*"))[:1]:
            yield Case(f"placement {name}", partial(placement, name, path), True)
    yield Case("panel 2025-usb-relay", panel)


if __name__ == "__main__":
    common.main(cases())
