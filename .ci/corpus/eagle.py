"""Eagle and Fusion boards against the Gerber, drill and position files that their tool wrote."""

import csv
import json
import math
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import common
from common import Case, build, expect, fabgen, judge, scratch

from assembly import Place, placed

# Of a layer's ink, in percent.
ALLOWED = {"copper": 0.5, "mask": 0.1, "paste": 0.1}
# Links of the reference that our pour lacks, by layer. docs/eagle.md says where and why.
LOST_LINKS = {"fusion-quadcopter": {"copper-1": 1}}
# Eagle takes the box around the SMDs after turning a part, so its point on one package moves with the angle.
SLANTED = {
    "fusion-quadcopter": {f"{kind}{number}" for kind in "MQ" for number in range(1, 5)},
    "v9-robocup-control": {f"{motor}:Q{number}" for motor in ("M2", "M3") for number in range(1, 7)},
}
QUICK_ARTWORK = "v7-bus-pirate"
QUICK_PLACEMENT = "v9-robocup-control"
# Eagle rounds places to a hundredth of a millimetre, and its older script rounds angles to a degree.
PLACE_ROUNDING_MM = 0.0075
ANGLE_ROUNDING = 0.5


def board(name: str) -> Path:
    return next(common.unpacked(f"eagle/{name}").glob("*.brd"))


def reference(name: str) -> Path:
    return common.unpacked(f"eagle/{name}") / "reference"


def files(name: str) -> list[tuple[str, str]]:
    """The reference's files with what each is."""
    lines = (common.SHARED / "corpus/eagle" / name / "layers.txt").read_text()
    return re.findall(r"^(.+?) ((?:copper|mask|paste)-\w+|placement)\b", lines, re.MULTILINE)


def facts(row: dict[str, str]) -> str:
    name, keys = row["name"], ("copper_layers", "components", "holes")
    figures = json.loads(fabgen("info", board(name), "--json").stdout)
    own, stated = [figures[key] for key in keys], [int(row[key]) for key in keys]
    expect(own == stated, f"layers, parts and holes are {own}, not {stated}")
    fabgen("build", board(name), "-o", package := scratch() / "out")
    return f"{own[0]} layers, {own[1]} parts; passes; " + judge("drills", package, reference(name)).require()


def artwork(name: str) -> str:
    package = build(board(name), "--only", "fab", "--no-check")
    layers = [kind for _, kind in files(name) if kind != "placement"]
    found = common.places("shares", package, reference(name), *layers)
    for layer, own in found.items():
        expect(own["percent"] <= ALLOWED[layer.split("-")[0]], f"{layer}: {own['percent']:.3f} % differs")
    lost = {layer: own["lost"] for layer, own in found.items() if own["lost"]}
    expect({layer: len(own) for layer, own in lost.items()} == LOST_LINKS.get(name, {}), f"lost links: {lost}")
    shares = ", ".join(f"{layer} {own['percent']:.3f} %" for layer, own in found.items() if own["percent"])
    return f"{shares or 'the same'}; " + judge("nets", package, reference(name)).require()


def position_file(path: Path) -> list[Place]:
    """Eagle turns a part on the bottom before it mirrors it, so its angle t is our 180 - t."""
    text, report = path.read_text(encoding="latin-1"), []
    unit = 25.4 if "in inches" in text else 1.0
    row = r"^([^\s,#]+)[\s,]+(?:(Top|Bottom),)?(-?[\d.]+)[\s,]+(-?[\d.]+)[\s,]+([\d.]+)"
    for ref, side, x, y, angle in re.findall(row, text, re.MULTILINE):
        is_below = side == "Bottom" or "back" in path.name or path.suffix == ".mnb"
        turn = 180 - float(angle) if is_below else float(angle)
        report.append(Place(ref, float(x) * unit, float(y) * unit, turn, "bottom" if is_below else "top"))
    return report


def placement(name: str) -> str:
    lists = [reference(name) / file for file, kind in files(name) if kind == "placement"]
    report = [place for path in lists for place in position_file(path)]
    # A script of the author's wrote the list of anchors.
    point = "x_mm y_mm" if lists[0].suffix == ".centroid" else "center_x_mm center_y_mm"
    ours = {place.ref: place for place in placed(board(name), f"ref {point} rotation_deg side")}
    # The tool also lists what is not fitted, and bare pads. The build must have said that it leaves these out.
    done = fabgen("build", board(name), "-o", scratch() / "out", "--only", "assembly", "--no-check", "--json")
    reasons = [own for own in json.loads(done.stdout)["findings"] if own["kind"] in ("not-placed", "not-fitted")]
    left_out = {part for finding in reasons for part in finding["parts"]}
    elsewhere = []
    for theirs in report:
        if own := ours.get(theirs.ref):
            turn = (own.angle - theirs.angle + 180) % 360 - 180
            expect(own.side == theirs.side and abs(turn) <= ANGLE_ROUNDING, f"{own} against {theirs}")
            if math.dist((own.x, own.y), (theirs.x, theirs.y)) > PLACE_ROUNDING_MM:
                expect(own.angle % 90, f"{own} against {theirs}")
                elsewhere.append(own.ref)
        else:
            expect(theirs.ref in left_out, f"{theirs.ref} is not placed")
    expect(set(elsewhere) == SLANTED.get(name, set()), f"slanted parts with another middle: {elsewhere}")
    matched = sum(theirs.ref in ours for theirs in report) - len(elsewhere)
    expect(matched, "no row was read")
    return (
        f"{matched} of {len(report)} rows match, {len(elsewhere)} but for their middle; the rest are bare or not fitted"
    )


def cases() -> Iterator[Case]:
    with (common.SHARED / "corpus/eagle/facts.tsv").open() as table:
        for row in csv.DictReader(table, delimiter="\t"):
            name = row["name"]
            yield Case(f"facts {name}", partial(facts, row), True)
            yield Case(f"artwork {name}", partial(artwork, name), name == QUICK_ARTWORK)
            if any(kind == "placement" for _, kind in files(name)):
                yield Case(f"placement {name}", partial(placement, name), name == QUICK_PLACEMENT)


if __name__ == "__main__":
    common.main(cases())
