#!/usr/bin/env python3
"""Writes a KiCad board of any size: a grid of equal, fully routed circuits on four layers.

Every layer has one plane over the whole board, and two nets reach every circuit, so the largest polygon and the
largest net grow with the board. The zones have no stored fills.
"""

import argparse
import math
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

Point = tuple[float, float]

# At scale 1: 1,440 parts.
CIRCUITS = 240
WIDTH, HEIGHT, MARGIN = 14.0, 10.0, 5.0
PLANES = {"F.Cu": "GND", "In1.Cu": "GND", "In2.Cu": "VCC", "B.Cu": "GND"}
SIGNALS = ("A", "B", "C", "D", "IN")
FONT = "(font (size 0.8 0.8) (thickness 0.15))"


class Footprint(NamedTuple):
    name: str
    # The type and shape of its pads, and what follows their positions.
    style: str
    size: str
    pads: list[Point]


ROWS = (-1.905, -0.635, 0.635, 1.905)
SOIC = Footprint(
    "SOIC-8",
    "smd roundrect",
    "(size 1.5 0.6) (roundrect_rratio 0.25)",
    [(-2.7, y) for y in ROWS] + [(2.7, -y) for y in ROWS],
)
CHIP = Footprint("0603", "smd roundrect", "(size 0.8 0.9) (roundrect_rratio 0.25)", [(-0.8, 0), (0.8, 0)])
HEADER = Footprint("Header-2", "thru_hole circle", "(size 1.7 1.7) (drill 1)", [(0, 0), (2.54, 0)])
TEST_PAD = Footprint("TestPad", "smd circle", "(size 1.2 1.2)", [(0, 0)])

PARTS: list[tuple[str, Footprint, str, Point, tuple[str, ...]]] = [
    ("U", SOIC, "F", (5, 5), ("IN", "A", "B", "GND", "OUT", "D", "C", "VCC")),
    ("R", CHIP, "F", (10.5, 4.365), ("C", "GND")),
    ("L", CHIP, "F", (10.5, 6.2), ("D", "VCC")),
    ("C", CHIP, "B", (9.8, 1.6), ("VCC", "GND")),
    ("J", HEADER, "F", (4.2, 1.2), ("A", "GND")),
    ("TP", TEST_PAD, "B", (5.2, 8.3), ("B",)),
]
TRACKS: list[tuple[str, str, list[Point]]] = [
    ("A", "F", [(2.3, 4.365), (4.2, 4.365)]),
    ("A", "B", [(4.2, 4.365), (4.2, 1.2)]),
    ("B", "F", [(2.3, 5.635), (5.2, 5.635)]),
    ("B", "B", [(5.2, 5.635), (5.2, 8.3)]),
    ("C", "F", [(7.7, 4.365), (9.7, 4.365)]),
    ("D", "F", [(7.7, 5.635), (9.135, 5.635), (9.7, 6.2)]),
    ("VCC", "F", [(7.7, 3.095), (8.705, 3.095), (9, 2.8)]),
    ("VCC", "B", [(9, 2.8), (9, 1.6)]),
    ("VCC", "F", [(11.3, 6.2), (12.4, 6.2)]),
    ("GND", "F", [(11.3, 4.365), (12.4, 4.365)]),
    ("GND", "F", [(2.3, 6.905), (2.3, 8.2)]),
]
TO_NEXT: list[Point] = [
    (7.7, 6.905),
    (9, 8.205),
    (13.6, 8.205),
    (14.6, 7.205),
    (14.6, 3.6),
    (15.105, 3.095),
    (16.3, 3.095),
]
VIAS: list[tuple[str, Point]] = [
    ("A", (4.2, 4.365)),
    ("B", (5.2, 5.635)),
    ("VCC", (9, 2.8)),
    ("VCC", (12.4, 6.2)),
    *(("GND", at) for at in [(12.4, 4.365), (2.3, 8.2), (12, 1.2), (7, 9.3), (1.5, 1.2)]),
]


def circuit(number: int, columns: int, has_next: bool, nets: dict[str, int]) -> Iterator[str]:
    def at(point: Point) -> str:
        x, y = MARGIN + number % columns * WIDTH, MARGIN + number // columns * HEIGHT
        return f"{x + point[0]:.3f} {y + point[1]:.3f}"

    def name(net: str) -> str:
        return f"IN{number + 1}" if net == "OUT" and has_next else net if net in PLANES.values() else f"{net}{number}"

    for letter, footprint, side, place, pins in PARTS:
        through = footprint is HEADER
        paste = "" if footprint is TEST_PAD else f' "{side}.Paste"'
        layers = '"*.Cu" "*.Mask"' if through else f'"{side}.Cu" "{side}.Mask"{paste}'
        yield f'(footprint "{footprint.name}" (layer "{side}.Cu") (at {at(place)})'
        yield f"(attr {'through_hole' if through else 'smd'})"
        yield f'(property "Reference" "{letter}{number + 1}" (at 0 -1) (layer "{side}.SilkS") (effects {FONT}))'
        yield f'(property "Value" "{letter}-{number % 20}" (at 0 0) (layer "{side}.Fab") (effects {FONT}))'
        for pin, ((x, y), net) in enumerate(zip(footprint.pads, map(name, pins), strict=True), 1):
            joined = f'(net {nets[net]} "{net}")' if net in nets else ""
            yield f'(pad "{pin}" {footprint.style} (at {x} {y}) {footprint.size} (layers {layers}) {joined})'
        yield ")"
    for net, side, points in [*TRACKS, *([("OUT", "F", TO_NEXT)] if has_next else [])]:
        for start, end in pairwise(points):
            yield f'(segment (start {at(start)}) (end {at(end)}) (width 0.25) (layer "{side}.Cu") (net {nets[name(net)]}))'
    for net, place in VIAS:
        yield f'(via (at {at(place)}) (size 0.7) (drill 0.3) (layers "F.Cu" "B.Cu") (net {nets[name(net)]}))'


def board(scale: float) -> Iterator[str]:
    count = round(CIRCUITS * scale)
    columns = math.ceil(math.sqrt(count * HEIGHT / WIDTH))
    width, height = 2 * MARGIN + columns * WIDTH, 2 * MARGIN + math.ceil(count / columns) * HEIGHT
    names = ["", "GND", "VCC", *(f"{signal}{number}" for number in range(count) for signal in SIGNALS)]
    nets = {name: number for number, name in enumerate(names)}
    yield '(kicad_pcb (version 20241229) (generator "fabgen-bench") (general (thickness 1.6))'
    yield '(layers (0 "F.Cu" signal) (4 "In1.Cu" signal) (6 "In2.Cu" signal) (2 "B.Cu" signal) (25 "Edge.Cuts" user)'
    for number, kind in [(1, "Mask"), (5, "SilkS"), (13, "Paste"), (33, "Fab")]:
        yield f'({number} "F.{kind}" user) ({number + 2} "B.{kind}" user)'
    yield ") (setup (pad_to_mask_clearance 0.05) (tenting none))"
    yield from (f'(net {number} "{name}")' for name, number in nets.items())
    for number in range(count):
        yield from circuit(number, columns, number + 1 < count and (number + 1) % columns > 0, nets)
    yield f'(gr_rect (start 0 0) (end {width} {height}) (stroke (width 0.05) (type solid)) (layer "Edge.Cuts"))'
    for layer, net in PLANES.items():
        yield f'(zone (net {nets[net]}) (net_name "{net}") (layer "{layer}") (connect_pads (clearance 0.2))'
        yield "(min_thickness 0.2) (filled_areas_thickness no) (fill (thermal_gap 0.3) (thermal_bridge_width 0.3))"
        yield f"(polygon (pts (xy 0 0) (xy {width} 0) (xy {width} {height}) (xy 0 {height}))))"
    yield ")"


def write(path: Path, scale: float) -> None:
    path.write_text("\n".join(board(scale)) + "\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path, help="the .kicad_pcb file to write")
    parser.add_argument("--scale", type=float, default=1, help=f"in units of {CIRCUITS} circuits")
    arguments = parser.parse_args()
    write(arguments.output, arguments.scale)
