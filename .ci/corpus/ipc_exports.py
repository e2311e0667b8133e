"""Where KiCad 9's IPC-2581 export and its own photoplots disagree, and how the input files show it."""

import re
from collections.abc import Callable
from pathlib import Path

import common
from common import expect

# Given the export, the demo that it was made from, and the layer: the cause, once it is shown.
Evidence = Callable[[Path, str, str], str]

SOURCES = {"kicad9-stickhub": "demo-StickHub", "kicad9-royalblue": "demo-RoyalBlue54L-Feather"}


def pad_shapes(export: str, function: str) -> set[tuple[str, ...]]:
    """The place and shape of each pad on the layers of one function."""
    shapes: set[tuple[str, ...]] = set()
    for name in re.findall(rf'<Layer name="([^"]*)" layerFunction="(?:{function})"', export):
        for features in re.findall(rf'<LayerFeature layerRef="{re.escape(name)}".*?</LayerFeature>', export, re.DOTALL):
            shapes.update(
                re.findall(r'<Location x="(\S*)" y="(\S*)"/>\s*<\w+PrimitiveRef id="(\w+)"/>\s*<PinRef', features)
            )
    return shapes


def margins_lost(export: Path, name: str, layer: str) -> str:
    """The board sets mask or paste margins, and the export gives every opening the shape of its copper."""
    kind, text = layer.split("-")[0], export.read_text()
    board = common.kicad_board(SOURCES.get(name, name)).read_text()
    margins = re.findall(rf"\((?:solder|pad_to)_{kind}_(?:margin|clearance|ratio|min_width)\w* (\S+)\)", board)
    count = sum(float(margin) != 0 for margin in margins)
    copper = pad_shapes(text, "CONDUCTOR|SIGNAL|PLANE|MIXED")
    lands = {(x, y) for x, y, _ in copper}
    resized = {pad for pad in pad_shapes(text, f"SOLDER{kind.upper()}") if pad[:2] in lands} - copper
    expect(count and len(resized) * 20 < len(copper), f"{count} margins in the board, {len(resized)} in the export")
    return f"the export lacks the board's {count} {kind} margins"


def round_corner_lost(export: Path, name: str, _: str) -> str:
    """A pad has three chamfers and one round corner; `RectCham` has no radius, so that corner is exported square."""
    board = common.kicad_board(SOURCES.get(name, name)).read_text()
    expect(
        re.search(r"\(roundrect_rratio 0\.\d+\)\s*\(chamfer_ratio \S+\)\s*\(chamfer( \w+){1,3}\)", board), "no such pad"
    )
    expect(re.search(r'<RectCham [^>]*chamfer="[\d.]+"( \w+="true"){1,3}/>', export.read_text()), "no such primitive")
    return "a chamfered pad's round corner is exported square"


def opening_added(export: Path, name: str, layer: str) -> str:
    """The board has surface pads on copper alone, and the export opens the mask over every pin on that side."""
    side, text = "F" if layer.endswith("top") else "B", export.read_text()
    board = common.kicad_board(SOURCES.get(name, name)).read_text()
    covered = len(re.findall(rf'\(pad "[^"]*" smd(?:(?!\(pad ).)*?\(layers "{side}.Cu"\)', board, re.DOTALL))
    pins = [
        set(re.findall(r'<Location (x="\S*" y="\S*")/>\s*<\w+Ref id="\w+"/>\s*<PinRef', features))
        for kind in ("Cu", "Mask")
        for features in re.findall(rf'<LayerFeature layerRef="{side}.{kind}".*?</LayerFeature>', text, re.DOTALL)[:1]
    ]
    expect(covered and len(pins) == 2 and pins[0] <= pins[1], f"{covered} covered pads in the board")
    return f"the export opens the mask over {covered} covered pads"


def margins(*layers: str) -> dict[str, Evidence]:
    return dict.fromkeys(layers, margins_lost)


MASKS, PASTES = ("mask-top", "mask-bottom"), ("paste-top", "paste-bottom")
STICKHUB = margins(*MASKS, *PASTES)
ROYALBLUE: dict[str, Evidence] = {f"copper-{number}": round_corner_lost for number in range(1, 9)}
ROYALBLUE |= {"mask-top": round_corner_lost, "mask-bottom": opening_added}

DISAGREEMENTS: dict[str, dict[str, Evidence]] = {
    "kicad9-stickhub": STICKHUB,
    "demo-StickHub": STICKHUB,
    "kicad9-royalblue": ROYALBLUE,
    # A margin of 25 µm, at the judge's limit.
    "demo-RoyalBlue54L-Feather": ROYALBLUE | margins("paste-top"),
    "demo-tinytapeout-demo": margins(*MASKS),
    "demo-vme-wren": margins(*MASKS, *PASTES),
    "demo-custom_pads_test": margins("mask-top"),
}
