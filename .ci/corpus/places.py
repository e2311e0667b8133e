"""Where the judge sees a difference, and how large it is. Prints JSON; needs the judge's numpy and scipy.

usage: places.py JUDGE spots OURS REFERENCE LAYER...
       places.py JUDGE shares OURS REFERENCE LAYER...
       places.py JUDGE nets OURS [REFERENCE]
"""

import json
import sys
import types
from collections import defaultdict
from pathlib import Path
from typing import Any

from scipy import ndimage

# The judge takes a legend's ink as matched within this distance, in mm.
LEGEND_REACH = 0.3


def load(path: Path) -> Any:
    """The judge is a script that ends by calling its main function."""
    judge = sys.modules["judge"] = types.ModuleType("judge")
    exec(compile(path.read_text().removesuffix("main()\n"), path, "exec"), vars(judge))  # noqa: S102
    return judge


def spots(judge: Any, ours: Any, reference: Any, layer: str) -> list[dict[str, Any]]:
    """Each patch that the judge counts against a layer: its box, its area, and how much of it no mask opening covers."""
    window = judge.Window(ours)
    mine, theirs = window.render(ours, layer), window.render(reference, layer)
    if layer.startswith("legend"):
        reach = 2 * round(LEGEND_REACH / window.pixel) + 1
        differing = (mine & ~ndimage.maximum_filter(theirs, reach)) | (theirs & ~ndimage.maximum_filter(mine, reach))
        masked = differing & ~ndimage.maximum_filter(window.render(ours, layer.replace("legend", "mask")), 5)
    else:
        cores = judge.thick(mine & ~theirs) | judge.thick(theirs & ~mine)
        differing = masked = (mine ^ theirs) & ndimage.maximum_filter(cores, 3)
    patches, _ = ndimage.label(differing)
    found = []
    for number, (rows, columns) in enumerate(ndimage.find_objects(patches), 1):
        patch = patches[rows, columns] == number
        xs = [window.left + column * window.pixel for column in (columns.start, columns.stop)]
        ys = [window.bottom + (window.size[1] - row) * window.pixel for row in (rows.stop, rows.start)]
        area, on_mask = (float(ink.sum()) * window.pixel**2 for ink in (patch, patch & masked[rows, columns]))
        found.append({"layer": layer, "box": [xs[0], ys[0], xs[1], ys[1]], "area": area, "on_mask": on_mask})
    return found


def shares(judge: Any, ours: Any, reference: Any, layers: list[str]) -> dict[str, Any]:
    """By layer: the judge's percentage with `--inside`, and the lost links, such as spokes.

    A link is a patch that only the reference has, and that joins two pieces of our ink which lie apart around it.
    """
    window = judge.Window(ours)
    inside, margin, found = judge.interior(ours, window), 4, {}
    for layer in layers:
        mine, theirs = window.render(ours, layer) & inside, window.render(reference, layer) & inside
        lacking = judge.thick(theirs & ~mine)
        differing = (mine ^ theirs) & ndimage.maximum_filter(lacking | judge.thick(mine & ~theirs), 3)
        patches, links = ndimage.label(lacking)[0], []
        for number, (rows, columns) in enumerate(ndimage.find_objects(patches), 1):
            around = tuple(slice(max(0, own.start - margin), own.stop + margin) for own in (rows, columns))
            patch = ndimage.maximum_filter(patches[around] == number, 5) & theirs[around]
            if len(set(ndimage.label(mine[around])[0][patch]) - {0}) > 1:
                links.append(window.place(rows.start, columns.start))
        found[layer] = {"percent": 100 * int(differing.sum()) / max(1, int(theirs.sum())), "lost": links}
    return found


def nets(judge: Any, ours: Any, reference: Any) -> list[dict[str, Any]]:
    """Each conductor that holds terminals, with their places by net. Terminals without copper have conductor null."""
    terminals = judge.netlist(ours, reference)
    pieces = judge.conductors(ours, ours.holes, judge.Window(ours), [(own.at, own.layer) for own in terminals])
    conductors: dict[Any, dict[str, list[Any]]] = defaultdict(lambda: defaultdict(list))
    for terminal, piece in zip(terminals, pieces, strict=True):
        conductors[piece][terminal.net].append(terminal.at)
    return [{"copper": piece is not None, "nets": found} for piece, found in conductors.items()]


def main() -> None:
    judge, task, *words = load(Path(sys.argv[1])), *sys.argv[2:]
    ours, reference = judge.Package(Path(words[0])), judge.Package(Path(words[1])) if words[1:] else None
    if reference:
        reference.shift = judge.alignment(ours, reference)
    if task == "nets":
        json.dump(nets(judge, ours, reference), sys.stdout)
    elif reference:
        reference.shift = judge.plot_alignment(ours, reference)
        if task == "shares":
            json.dump(shares(judge, ours, reference, words[2:]), sys.stdout)
        else:
            json.dump([spot for layer in words[2:] for spot in spots(judge, ours, reference, layer)], sys.stdout)


if __name__ == "__main__":
    main()
