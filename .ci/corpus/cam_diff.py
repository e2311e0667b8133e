#!/usr/bin/env python3
"""`fabgen diff` on fab files: KiCad's plots of a board, of its next revision, and as a fab would send them back."""

import itertools
import json
import math
import re
import shutil
from collections import Counter
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import common
import returned
from common import Case, expect
from returned import Edits

SHIFT = (-61.25, 183.5)
QUICK = ("demo-StickHub", "demo-ecc83-pp", "v8-bitaxe-gamma")
# With the growth of the bottom mask's openings. The fine lines of Bitaxe's picture there would not outlast shrinking.
RETURNED = {
    "demo-StickHub": -0.025,
    "demo-ecc83-pp": -0.025,
    "demo-video": -0.025,
    "v5-orangecrab-r0.2": 0.03,
    "v7-glasgow-revc3": -0.025,
    "v8-bitaxe-gamma": 0.075,
}
FONT = "KiCad lacks the text's font, and plots a substitute"
# Where KiCad's plots really differ from the board file: the layers' common start, and why.
ALTERED = {
    "demo-RoyalBlue54L-Feather": ("legend", FONT),
    "demo-tinytapeout-demo": ("legend", FONT),
    "v7-olimex-esp32-poe-m": ("legend", "KiCad 9 drops the knockout of a version 7 reference"),
    "v8-touchwheel-sao": ("legend-top", FONT),
    "v9-candlelight-v2": ("legend-bottom", FONT),
    "v9-falcan": ("mask-bottom", FONT),
}
# Revisions whose plots show less changed copper than their designs do.
SHOW_LESS = {
    "glasgow": "pads changed by under 12 µm at each edge, and KiCad plots those as polygons",
    "orangecrab": "its castellated pads reach beyond the outline",
}


def diff(old: Path, new: Path) -> Any:
    done = common.fabgen("diff", old, new, "--json", codes=(0, 1))
    changes = json.loads(done.stdout)
    expect(changes["differs"] == (done.returncode == 1), "the exit code and the JSON disagree")
    return changes


def remains(changes: Any) -> str:
    """All that differs beyond the allowances, in short."""
    lists = {f"{key} {gist}": found for key in ("components", "nets", "holes") for gist, found in changes[key].items()}
    lists |= {key: changes[key] for key in ("errors", "stackup")}
    lists |= {layer["layer"]: layer["places"] for layer in changes["artwork"]}
    return "\n".join(f"{name}: {len(found)}, first {found[0]}" for name, found in lists.items() if found)


def zipped(folder: Path) -> Path:
    return Path(shutil.make_archive(str(common.scratch() / "gerbers"), "zip", folder))


def plotted(name: str) -> str:
    """The plots as KiCad writes them; then elsewhere, without attributes, netlist, paste and placements."""
    board, plots = common.kicad_board(name), common.kicad_package(name)
    bare = returned.send_back(plots, common.scratch(), Edits(shift=SHIFT, left_out=("gtp", "gbp")))
    for title, files in (("as plotted", plots), ("bare", zipped(bare))):
        changes = diff(board, files)
        if name in ALTERED:
            changes["artwork"] = [own for own in changes["artwork"] if not own["layer"].startswith(ALTERED[name][0])]
            expect(not remains(changes) and not any(changes["allowances"].values()), f"{title}: {remains(changes)}")
        else:
            expect(not changes["differs"], f"{title}: {changes['allowances']}\n{remains(changes)}")
    return f"no change but that {ALTERED[name][1]}" if name in ALTERED else "no change"


def own_package(name: str) -> str:
    board = common.kicad_board(name)
    package = common.build(board, codes=(0, 1))
    # A rejected package has no upload zip.
    for old, new in ((board, package), *((package, upload) for upload in package.glob("*-fab.zip"))):
        changes = diff(old, new)
        expect(not changes["differs"], f"{old.name} and {new.name}: {changes['allowances']}\n{remains(changes)}")
    return "no change"


def surface_pads(plots: Path) -> list[tuple[str, returned.Point]]:
    """The nets and places of the pads on top, from KiCad's netlist, which counts in 0.0001 inch.

    Parts of two pads are left out, as they may be net ties.
    """
    netlist = (plots / "netlist.d356").read_text("latin-1")
    records = re.findall(r"(?m)^327(.{14}).{3}(.{6}).*A01X([-+]\d+)Y([-+]\d+)", netlist)
    pads = Counter(part for _, part, _, _ in records)
    wanted = (record for record in records if record[0].strip() != "N/C" and pads[record[1]] > 2)
    return [(net, (int(x) * 0.00254, int(y) * 0.00254)) for net, _, x, y in wanted]


def sent_back(name: str, bottom_mask: float) -> str:
    """Allowances alone; then with a bridge between the two nearest pads of different nets."""
    # KiCad plotted the legend whole.
    package = common.build(common.kicad_board(name), settings="[output]\nclip_legend = false\n", codes=(0, 1))
    plots = common.kicad_package(name)
    growth = {"gtl": 0.02, "gbl": 0.015, "gts": 0.05, "gbs": bottom_mask}
    edits = Edits(shift=SHIFT, growth=growth, plated=0.1, unplated=0.05, tool_step=0.05)
    changes = diff(package, zipped(returned.send_back(plots, common.scratch(), edits)))
    found = {layer["layer"]: layer["per_side_mm"] for layer in changes["allowances"]["artwork"]}
    layers = ("copper-1", f"copper-{len(list(plots.glob('*_Cu.gbr')))}", "mask-top", "mask-bottom")
    for layer, size in zip(layers, growth.values(), strict=True):
        expect(abs(found.pop(layer, 0) - size) < 0.0006, f"{layer} is not told as grown by {size}: {found}")
    expect(not found, f"these have no allowance: {found}")
    plated = changes["allowances"]["holes"][:1]
    expect(plated and 0.074 < plated[0]["least_mm"] <= plated[0]["most_mm"] < 0.126, f"the drills: {plated}")
    expect(not changes["differs_beyond_allowances"], remains(changes))

    pairs = (pair for pair in itertools.combinations(surface_pads(plots), 2) if pair[0][0] != pair[1][0])
    nearest = min(pairs, key=lambda pair: math.dist(pair[0][1], pair[1][1]), default=None)
    if not nearest:
        return "the allowances are told"
    (_, start), (_, end) = nearest
    edits.drawn = {"gtl": returned.line(start, end)}
    errors = diff(package, returned.send_back(plots, common.scratch(), edits))["errors"]
    expect([error["kind"] for error in errors] == ["short"], f"the bridge gives {errors}")
    place = (errors[0]["x_mm"] - SHIFT[0], errors[0]["y_mm"] - SHIFT[1])
    expect(math.dist(place, start) <= math.dist(start, end), f"the short is not at {place}")
    return f"the allowances are told; {errors[0]['message']}"


def revised(name: str) -> str:
    """The plots of two revisions must show the changes that their designs do."""
    folder = common.unpacked(f"revisions/{name}")
    boards = [next((folder / age).glob("*.kicad_pcb")) for age in ("old", "new")]
    plot = common.SHARED / "tools/kicad-package"
    old, new = (common.cached(board.parent / "kicad", partial(common.run, plot, board)) for board in boards)
    wanted = diff(*boards)
    copper = {layer["layer"]: layer for layer in wanted["artwork"] if layer["layer"].startswith("copper")}
    for changes in (diff(boards[0], new), diff(zipped(old), zipped(new))):
        found = {layer["layer"]: layer for layer in changes["artwork"] if layer["layer"].startswith("copper")}
        expect(found.keys() == copper.keys(), f"changed are {list(found)}, not {list(copper)}")
        for layer, key in itertools.product(copper, ("added_mm2", "removed_mm2")):
            areas = found[layer][key], copper[layer][key]
            agree = math.isclose(*areas, rel_tol=0.02, abs_tol=0.05) or (name in SHOW_LESS and areas[0] < areas[1])
            expect(agree, f"{layer}: {key} is {areas[0]}, not {areas[1]}")
        for gist, holes in wanted["holes"].items():
            expect(len(changes["holes"][gist]) == len(holes), f"{len(changes['holes'][gist])} holes are {gist}")
        expect(changes["outline"] == wanted["outline"], "the outline")
        if "parts" not in changes["not_compared"]:
            # The designs also have parts that no placement file lists.
            for gist in ("added", "removed", "moved"):
                false = set(changes["components"][gist]) - {
                    part["reference"] for part in wanted["components"]["details"]
                }
                expect(not false, f"{false} are not {gist}")
    holes, parts = (
        sum(map(len, wanted["holes"].values())),
        [len(one["components"]["details"]) for one in (changes, wanted)],
    )
    return f"{len(copper)} copper layers and {holes} holes differ, as in the designs, and {parts[0]} of their {parts[1]} parts"


def cases() -> Iterator[Case]:
    for name in common.kicad_boards():
        if not name.startswith("v10-"):
            yield Case(f"plotted {name}", partial(plotted, name), name in QUICK)
        yield Case(f"package {name}", partial(own_package, name), name in QUICK[:2])
    for name, bottom_mask in RETURNED.items():
        yield Case(f"returned {name}", partial(sent_back, name, bottom_mask), name in QUICK)
    for name in common.sets("revisions"):
        yield Case(f"revised {name}", partial(revised, name), name == "bitaxe-gamma")


if __name__ == "__main__":
    common.main(cases())
