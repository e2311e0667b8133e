"""Edits KiCad's plots as a fab's CAM does before it sends them back. It shares no code with fabgen.

The plots must be as `tools/kicad-package` writes them: millimetres with six decimals, and no aperture macros.
"""

import importlib
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

# It has no type hints.
shapely = importlib.import_module("shapely")

Point = tuple[float, float]
NAMES = {
    "F_Cu": "gtl",
    "B_Cu": "gbl",
    "F_Mask": "gts",
    "B_Mask": "gbs",
    "F_Paste": "gtp",
    "B_Paste": "gbp",
    "F_Silkscreen": "gto",
    "B_Silkscreen": "gbo",
    "Edge_Cuts": "gko",
}
PLACE = re.compile(r"X(-?\d+)Y(-?\d+)")


@dataclass
class Edits:
    """In millimetres."""

    shift: Point = (0, 0)
    # For each side of an edge, by the extension of the returned file.
    growth: dict[str, float] = field(default_factory=dict)
    plated: float = 0
    unplated: float = 0
    tool_step: float = 0
    # Commands to append, by extension, in KiCad's coordinates. D999 is a pen of 0.1 mm.
    drawn: dict[str, str] = field(default_factory=dict)
    left_out: tuple[str, ...] = ()


def place(x: float, y: float) -> str:
    return f"X{round(x * 1e6)}Y{round(y * 1e6)}"


def line(start: Point, end: Point) -> str:
    return f"D999*\nG01*\n{place(*start)}D02*\n{place(*end)}D01*\n"


def region(points: list[Point]) -> str:
    return f"G36*\n{place(*points[0])}D02*\nG01*\n" + "".join(f"{place(*p)}D01*\n" for p in points[1:]) + "G37*\n"


def contour(commands: str) -> list[Point]:
    """With chords of 3 degrees for its arcs."""
    points: list[Point] = []
    clockwise = False
    for command in commands.split():
        if command in ("G02*", "G03*"):
            clockwise = command == "G02*"
        found = re.match(r"X(-?\d+)Y(-?\d+)(?:I(-?\d+)J(-?\d+))?", command)
        if not found:
            continue
        end = (int(found[1]) / 1e6, int(found[2]) / 1e6)
        if found[3]:
            x, y = points[-1][0] + int(found[3]) / 1e6, points[-1][1] + int(found[4]) / 1e6
            first, last = (math.atan2(p[1] - y, p[0] - x) for p in (points[-1], end))
            sweep = -((first - last) % math.tau) if clockwise else (last - first) % math.tau
            radius, steps = math.dist((x, y), end), math.ceil(abs(sweep) / math.radians(3))
            angles = (first + sweep * step / steps for step in range(1, steps))
            points += [(x + radius * math.cos(angle), y + radius * math.sin(angle)) for angle in angles]
        points.append(end)
    return points


def without_holes(shape: Any) -> Iterator[Any]:
    """A region cannot have holes, so a polygon is cut through them."""
    for polygon in shapely.get_parts(shape):
        if not isinstance(polygon, shapely.Polygon) or polygon.is_empty:
            continue
        if not polygon.interiors:
            yield polygon
            continue
        left, bottom, right, top = polygon.bounds
        cuts = sorted(shapely.Polygon(hole).representative_point().x for hole in polygon.interiors)
        cut = round(cuts[len(cuts) // 2], 6)
        for half in (shapely.box(left, bottom, cut, top), shapely.box(cut, bottom, right, top)):
            yield from without_holes(polygon.intersection(half))


def offset(commands: str, growth: float) -> str:
    points = contour(commands)
    if len(points) < 4:
        return ""
    # A seam that reaches a hole closes when the region is first grown a little.
    whole = shapely.make_valid(shapely.Polygon(points), method="structure").buffer(1e-5, join_style="mitre")
    pieces = without_holes(whole.buffer(growth, quad_segs=8))
    return "".join(region([(p[0], p[1]) for p in piece.exterior.coords]) for piece in pieces)


def gerber(text: str, growth: float, drawn: str, shift: Point) -> str:
    def aperture(found: re.Match[str]) -> str:
        sizes = (max(float(size) + 2 * growth, 0) for size in found[2].split("X"))
        return found[1] + "X".join(f"{size:.6f}" for size in sizes)

    text = re.sub(r"(?m)^(%T[FAOD].*|G04.*)\n", "", text)
    if growth:
        text = re.sub(r"(%ADD\d+[CRO],)([\d.X]+)", aperture, text)
        text = re.sub(r"(?s)G36\*\n(.*?)G37\*\n", lambda found: offset(found[1], growth), text)
    if drawn:
        text = text.replace("M02*", f"%ADD999C,0.1*%\n{drawn}M02*")
    head, _, body = text.partition("%MOMM*%")
    moved = PLACE.sub(lambda at: place(int(at[1]) / 1e6 + shift[0], int(at[2]) / 1e6 + shift[1]), body)
    return f"{head}%MOMM*%{moved}"


def excellon(text: str, allowance: float, step: float, shift: Point) -> str:
    def tool(found: re.Match[str]) -> str:
        size = float(found[2]) + allowance
        return f"{found[1]}{round(size / step) * step if step else size:.3f}"

    def moved(at: re.Match[str]) -> str:
        return f"X{float(at[1]) + shift[0]:.4f}Y{float(at[2]) + shift[1]:.4f}"

    text = re.sub(r"(?m)^(T\d+C)([\d.]+)", tool, re.sub(r"(?m)^;.*\n", "", text))
    return re.sub(r"X(-?[\d.]+)Y(-?[\d.]+)", moved, text)


def send_back(plots: Path, folder: Path, edits: Edits) -> Path:
    """The files get other names and lose their attributes. The netlist and the placement file stay behind."""
    for path in plots.glob("*.gbr"):
        layer = path.stem.rsplit("-", 1)[1]
        extension = NAMES.get(layer) or "g" + re.sub(r"\D", "", layer)
        if extension not in edits.left_out:
            text = gerber(path.read_text(), edits.growth.get(extension, 0), edits.drawn.get(extension, ""), edits.shift)
            (folder / f"order4711.{extension}").write_text(text)
    for path in plots.glob("*.drl"):
        kind = path.stem.rsplit("-", 1)[1]
        allowance = edits.unplated if kind == "NPTH" else edits.plated
        name = kind if "PTH" in kind else "-".join(path.stem.split("-")[-2:])
        (folder / f"order4711-{name}.drl").write_text(
            excellon(path.read_text(), allowance, edits.tool_step, edits.shift)
        )
    return folder
