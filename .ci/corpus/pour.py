"""Fresh pours against KiCad's, and the stale-fill test on released boards. Needs shapely."""

import importlib
import json
import re
import shutil
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import common
from common import Case, expect

shapely = importlib.import_module("shapely")

MOST_PERCENT = 0.5
QUICK = {"demo-StickHub", "v6-tillitis-mta1-usb"}
FLAGS = ("--only", "fab", "--no-check")
# KiBot's test of refilling is stale on purpose. The unrouted mixer's fill leaves C29.1 open, and KiCad's refill differs.
STALE = {"v6-kibot-zone-refill", "v9-kibot-zone-refill", "demo-multichannel_mixer-unrouted"}
# KiCad's refill leaves opens too, one of them narrower than a pixel of the judge's.
OPENED = {"v5-fomu-pvt"}


class Region(NamedTuple):
    net: str
    ring: list[tuple[int, int]]

    def shape(self) -> Any:
        return shapely.Polygon(self.ring).buffer(0)


def conductors(path: Path) -> Iterator[Region]:
    """The regions that are no pads. Those of zones have straight edges only."""
    net, function = "", ""
    ring: list[tuple[int, int]] | None = None
    for line in path.read_text(errors="replace").splitlines():
        if line.startswith("X"):
            if ring is not None:
                x, y = re.split("[YID]", line[1:])[:2]
                ring.append((int(x), int(y)))
        elif line == "G36*":
            ring = [] if function in ("Conductor", "NonConductor") else None
        elif line in ("G02*", "G03*"):
            ring = None
        elif line == "G37*":
            if ring and len(ring) > 3:
                yield Region(net, ring[:-1])
            ring = None
        elif line.startswith("%TA.AperFunction,"):
            function = line[17:-2]
        elif line.startswith("%TO.N,"):
            net = re.sub(r"\\u([0-9A-Fa-f]{4})", lambda code: chr(int(code[1], 16)), line[6:-2])
        elif line == "%TD*%":
            net, function = "", ""


def copper_files(folder: Path) -> dict[int, Path]:
    found = ((re.search(r"FileFunction,Copper,L(\d+)", path.read_text(errors="replace")[:2000]), path)
             for path in folder.rglob("*.gbr"))  # fmt: skip
    return {int(number[1]): path for number, path in found if number}


def against_kicad(name: str) -> str:
    """KiCad 9 cannot open the boards of KiCad 10; their stored fills stand in for its pour."""
    board = common.kicad_board(name)
    ours = common.build(board, *FLAGS, "--pour", "fresh")
    theirs = common.build(board, *FLAGS) / "fab" if name.startswith("v10") else common.kicad_package(name, refill=True)
    artwork = common.judge("artwork", ours, theirs, "--only", "copper", "--percent", MOST_PERCENT).require()
    if not any(ours.glob("fab/*.d356")):
        return f"{artwork}; it has no nets"
    if name in OPENED:
        expect(opens(ours / "fab") == opens(theirs), f"opens in {opens(ours / 'fab')}, and KiCad in {opens(theirs)}")
        return f"{artwork}; the same {len(opens(theirs))} opens"
    return f"{artwork}; {common.judge('nets', ours, theirs).require()}"


def opens(folder: Path) -> list[str]:
    """Copied away from fabgen's record, the files are held against their netlist alone."""
    alone = shutil.copytree(folder, common.scratch() / "files")
    findings = json.loads(common.fabgen("check", alone, "--json", codes=(0, 1)).stdout)["findings"]
    return sorted(finding["nets"][0] for finding in findings if finding["kind"] == "open")


def clearances(name: str) -> str:
    """KiCad's own check, which resolves the rules itself and measures exactly, judges our fills in its zones."""
    board, folder = common.kicad_board(name), common.scratch()
    files = copper_files(common.build(board, *FLAGS, "--pour", "fresh") / "fab")
    regions = ((layer, region, region.shape()) for layer, path in files.items() for region in conductors(path))
    fills = [
        (layer, region.net, [round(value) for value in shape.representative_point().coords[0]], region.ring)
        for layer, region, shape in regions
        if not shape.is_empty
    ]
    (folder / "fills.json").write_text(json.dumps(fills))
    script, copy = Path(__file__).with_name("pour_drc.py"), folder / "board.kicad_pcb"
    pieces = common.run("/usr/bin/python3", script, board, folder / "fills.json", copy).stdout.split()[-1]
    if board.with_suffix(".kicad_dru").exists():
        copy.with_suffix(".kicad_dru").write_bytes(board.with_suffix(".kicad_dru").read_bytes())
    kinds = ("clearance", "hole_clearance", "copper_edge_clearance", "shorting_items")
    project = json.loads(copy.with_suffix(".kicad_pro").read_text())
    severities = project["board"]["design_settings"]["rule_severities"]
    severities.update({kind: "error" if kind in kinds else "ignore" for kind in severities})
    copy.with_suffix(".kicad_pro").write_text(json.dumps(project))
    common.run("kicad-cli", "pcb", "drc", "--format", "json", "-o", folder / "drc.json", copy)
    faults = [
        f"{fault['description']}: {[item['description'] for item in fault['items']]}"
        for fault in json.loads((folder / "drc.json").read_text())["violations"]
        if fault["type"] in kinds
        and any(item["description"].startswith(("Zone", "Teardrop")) for item in fault["items"])
    ]
    expect(not faults, f"{len(faults)} faults\n" + "\n".join(faults[:5]))
    return f"{pieces} pieces keep every clearance"


def staleness(name: str) -> str:
    done = common.fabgen(
        "build", common.kicad_board(name), "-o", common.scratch() / "out", "--only", "fab", codes=(0, 1)
    )
    is_stale = "is stale" in done.stdout + done.stderr
    expect(is_stale == (name in STALE), done.stdout + done.stderr)
    return "stale, as meant" if is_stale else "its stored fills fit"


def repoured_export(name: str) -> str:
    """KiCad's IPC-2581 export has planes but no rules; poured afresh, it must still have the board's nets."""
    ours = common.build(common.kicad_export(name), *FLAGS, "--pour", "fresh", settings='[pour]\nclearance = "0.15mm"')
    return common.judge("nets", ours).require()


def cases() -> Iterator[Case]:
    for name in common.kicad_boards():
        yield Case(f"fresh {name}", partial(against_kicad, name), name in QUICK)
        yield Case(f"stale {name}", partial(staleness, name), name in QUICK | STALE)
        if not name.startswith("v10"):
            yield Case(f"clearance {name}", partial(clearances, name), name == "demo-StickHub")
    for name in ("demo-ecc83-pp", "demo-interf_u", "demo-video"):
        yield Case(f"export {name}", partial(repoured_export, name))


if __name__ == "__main__":
    common.main(cases())
