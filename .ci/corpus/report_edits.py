"""Saves copies of a KiCad board, each with one seeded edit, through KiCad's own Python (/usr/bin/python3).

usage: report_edits.py copies BOARD FOLDER          FOLDER/same and FOLDER/shifted
       report_edits.py edits BOARD FOLDER [PROBED]  FOLDER/base and one folder per edit; PROBED lists references

`edits` prints, as JSON, what each edit touched according to KiCad.
"""

import json
import random
import shutil
import sys
from pathlib import Path
from typing import Any

import pcbnew

MM = 1_000_000
Touched = dict[str, Any]


def save(board: Any, source: Path, folder: Path) -> Path:
    folder.mkdir(parents=True)
    for side_file in source.parent.glob(source.stem + ".*"):
        if side_file.suffix in (".kicad_pro", ".kicad_dru", ".pro"):
            shutil.copy(side_file, folder)
    pcbnew.SaveBoard(str(folder / source.name), board, True)
    return folder / source.name


def side(part: Any) -> str:
    return "bottom" if part.IsFlipped() else "top"


def chips(board: Any) -> list[Any]:
    """Fitted resistors and capacitors of two surface pads, in a seeded order."""

    def is_chip(part: Any) -> bool:
        listed = not (part.IsDNP() or part.IsExcludedFromBOM() or part.IsExcludedFromPosFiles())
        surface = [pad.GetAttribute() == pcbnew.PAD_ATTRIB_SMD for pad in part.Pads()]
        return bool(listed and surface == [True, True] and part.GetReference()[:1] in ("R", "C"))

    parts = sorted(filter(is_chip, board.GetFootprints()), key=lambda part: part.GetReference())
    random.Random(7).shuffle(parts)
    return parts


def move_part(board: Any) -> Touched:
    part = chips(board)[0]
    part.Move(pcbnew.VECTOR2I(MM // 10, MM // 10))
    return {"reference": part.GetReference(), "side": side(part)}


def change_value(part: Any) -> Touched:
    part.SetValue("4k87")
    return {"reference": part.GetReference(), "side": side(part)}


def rename_net(board: Any) -> Touched:
    net = next(pad.GetNet() for part in chips(board) for pad in part.Pads() if pad.GetNetCode() > 0)
    net.SetNetname("RENAMED")
    return {"net": "RENAMED"}


def move_test_point(board: Any, reference: str) -> Touched:
    board.FindFootprintByReference(reference).Move(pcbnew.VECTOR2I(2 * MM, 0))
    return {"reference": reference}


def reroute(board: Any) -> Touched:
    """Puts a kink into the longest inner track."""
    layers = list(board.GetEnabledLayers().CuStack())
    inner = [
        track for track in board.GetTracks() if track.Type() == pcbnew.PCB_TRACE_T and track.GetLayer() in layers[1:-1]
    ]
    track = max(inner, key=lambda track: track.GetLength())
    start, end = track.GetStart(), track.GetEnd()
    across = pcbnew.VECTOR2I(start.y - end.y, end.x - start.x).Resize(MM // 20)
    kink = pcbnew.VECTOR2I((start.x + end.x) // 2 + across.x, (start.y + end.y) // 2 + across.y)
    second = pcbnew.PCB_TRACK(board)
    second.SetStart(kink)
    second.SetEnd(end)
    second.SetWidth(track.GetWidth())
    second.SetLayer(track.GetLayer())
    second.SetNet(track.GetNet())
    board.Add(second)
    track.SetEnd(kink)
    return {"layer": f"copper-{layers.index(track.GetLayer()) + 1}"}


def edits(source: Path, folder: Path, probed: list[str]) -> dict[str, Touched]:
    """In the base, one part's value is printed and another's is not."""
    board = pcbnew.LoadBoard(str(source))
    hidden, printed = chips(board)[1:3]
    hidden.Value().SetVisible(False)
    printed.Value().SetVisible(True)
    printed.Value().SetLayer(pcbnew.B_SilkS if printed.IsFlipped() else pcbnew.F_SilkS)
    base = save(board, source, folder / "base")
    known = {
        "move-part": move_part,
        "hidden-value": lambda board: change_value(chips(board)[1]),
        "printed-value": lambda board: change_value(chips(board)[2]),
        "rename-net": rename_net,
    }
    if probed:
        known["move-test-point"] = lambda board: move_test_point(board, probed[0])
    if board.GetCopperLayerCount() > 2:
        known["reroute"] = reroute
    touched = {}
    for name, edit in known.items():
        board = pcbnew.LoadBoard(str(base))
        touched[name] = edit(board)
        save(board, source, folder / name)
    return touched


def copies(source: Path, folder: Path) -> None:
    board = pcbnew.LoadBoard(str(source))
    save(board, source, folder / "same")
    board.Move(pcbnew.VECTOR2I(12_345_678, -7_654_321))
    save(board, source, folder / "shifted")


if __name__ == "__main__":
    if sys.argv[1] == "copies":
        copies(Path(sys.argv[2]), Path(sys.argv[3]))
    else:
        print(json.dumps(edits(Path(sys.argv[2]), Path(sys.argv[3]), sys.argv[4:])))
