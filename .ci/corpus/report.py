"""`fabgen diff` on real boards, held against KiCad; and both pages in browsers (see report_pages.py)."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import common
import report_pages
from common import Case, expect, fabgen, kicad_board, run, scratch

EDITOR = ("/usr/bin/python3", Path(__file__).with_name("report_edits.py"))
EDITED = ("v6-luna-r0.6", "v7-glasgow-revc3", "v8-bitaxe-gamma", "demo-StickHub")
# KiCad 9 cannot open version 10.
NOT_SAVED = re.compile("v10-")
# R402 has the field `Mounted` = `No`, and KiCad exports it as populated.
EXPORTED_OTHERWISE = {"demo-vme-wren": {"components changed": ["R402"]}}


def diff(old: Path, new: Path) -> Any:
    done = fabgen("diff", old, new, "--json", codes=(0, 1))
    changes = json.loads(done.stdout)
    expect(changes["differs"] == (done.returncode == 1), "the exit code contradicts the answer")
    return changes


def layers(changes: Any) -> set[str]:
    return {layer["layer"] for layer in changes["artwork"]}


def listed(changes: Any) -> dict[str, Any]:
    """The lists of components, nets and holes that are not empty."""
    kinds = ((kind, key) for kind in ("components", "nets", "holes") for key in changes[kind] if key != "details")
    return {f"{kind} {key}": changes[kind][key] for kind, key in kinds if changes[kind][key]}


def lettering(board: Path) -> tuple[list[str], int]:
    """The X of each vertex that KiCad keeps for text in outline fonts, and the number of knocked-out texts."""
    text = board.read_text()
    caches = re.findall(r"\(render_cache.*?(?=\((?:uuid|gr_|fp_|pad|property|segment|zone|footprint))", text, re.DOTALL)
    vertices = sorted(f"{float(x):.3f}" for cache in caches for x in re.findall(r"\(xy (\S+)", cache))
    return vertices, text.count(" knockout)")


def saved_again(name: str) -> str:
    """KiCad 9 itself alters some lettering as it saves, which the two files then show: it puts in a substitute for
    an outline font that is not installed, and drops the knockout from the references of a version 7 board."""
    board, folder = kicad_board(name), scratch()
    run(*EDITOR, "copies", board, folder)
    same, shifted = (folder / copy / board.name for copy in ("same", "shifted"))
    expect(not diff(board, board)["differs"], "the board differs from itself")
    changes = diff(same, shifted)
    expect(not changes["differs"], f"shifted: {listed(changes)} {layers(changes)}")
    expect(changes["shift"] == {"x_mm": 12.345678, "y_mm": 7.654321}, f"the shift is {changes['shift']}")
    changes = diff(board, same)
    if not changes["differs"]:
        return "no change"
    printed = all(layer.startswith(("legend", "mask")) for layer in layers(changes))
    altered = printed and lettering(board) != lettering(same) and not listed(changes) and not changes["stackup"]
    expect(altered, f"saved again: {listed(changes)} {layers(changes)} {changes['stackup']}")
    return f"KiCad altered lettering on {sorted(layers(changes))}"


def exported(name: str) -> str:
    found = listed(diff(kicad_board(name), common.kicad_export(name)))
    expect(found == EXPORTED_OTHERWISE.get(name, {}), str(found))
    return str(found or "no change in components, nets or holes")


def check_edit(edit: str, touched: Any, changes: Any) -> None:
    reference, side, drawn = [touched.get("reference")], touched.get("side"), layers(changes)
    remake, found = set(changes["remake"]), listed(changes)
    lists = {"placement", "bom", "test-program"}
    if edit == "move-part":
        # Whether a probe stands in the part's way is the fixture's to say.
        outer = {layer for layer in drawn if not layer.startswith("copper")} - {f"legend-{side}"}
        good = found == {"components moved": reference} and outer == {f"mask-{side}", f"paste-{side}"}
        good = good and len(drawn - outer - {f"legend-{side}"}) == 1
        good = good and remake - {"fixture"} == {"artwork", "stencil", "placement"}
    elif edit == "hidden-value":
        good = (found, drawn, remake) == ({"components changed": reference}, set(), lists)
    elif edit == "printed-value":
        good = (found, drawn, remake) == ({"components changed": reference}, {f"legend-{side}"}, lists | {"artwork"})
    elif edit == "rename-net":
        renamed = [net["new"] for net in found.get("nets renamed", [])]
        good = (len(found), renamed, remake) == (1, [touched["net"]], {"test-program"})
    elif edit == "move-test-point":
        good = found.get("components moved") == reference and {"artwork", "fixture"} <= remake
        good = good and not remake & {"bom", "test-program"} and not any(key.startswith("nets") for key in found)
    else:
        good = (found, drawn, remake) == ({}, {touched["layer"]}, {"artwork"})
    expect(good, f"{edit} {touched}: {found}, layers {drawn}, remake {remake}, {changes['fixture']}")


def edited(name: str) -> str:
    board, folder = kicad_board(name), scratch()
    probes = common.rows(common.build(board, "--only", "test", "--no-check") / "test/probes.csv")
    probed = [probe["target"].split(".")[0] for probe in probes if probe["target"].startswith("TP")]
    edits = json.loads(run(*EDITOR, "edits", board, folder, *probed).stdout.splitlines()[-1])
    for edit, touched in edits.items():
        check_edit(edit, touched, diff(folder / "base" / board.name, folder / edit / board.name))
    return f"{len(edits)} edits: {', '.join(edits)}"


def positions(board: Path) -> list[dict[str, str]]:
    """KiCad's position file."""
    file = scratch() / "positions.csv"
    run("kicad-cli", "pcb", "export", "pos", "--format", "csv", "--units", "mm", "-o", file, board)
    return common.rows(file)


def by_reference(*boards: Path) -> list[dict[str, dict[str, str]]]:
    """Each board's positions, without the references that several parts share on either."""
    files = [positions(board) for board in boards]
    shared = {ref for rows in files for ref, count in Counter(row["Ref"] for row in rows).items() if count > 1}
    return [{row["Ref"]: row for row in rows if row["Ref"] not in shared} for rows in files]


def revised(name: str) -> str:
    folder = common.unpacked(f"revisions/{name}")
    old_board, new_board = (next((folder / age).glob("*.kicad_pcb")) for age in ("old", "new"))
    (old, new), changes = by_reference(old_board, new_board), diff(old_board, new_board)
    parts, shift = changes["components"], changes["shift"]
    former = {pair["new"]: pair["old"] for pair in parts["renumbered"]}
    details = {part["reference"]: part["change"] for part in parts["details"]}
    kept = {ref: former.get(ref, ref) for ref in new if ref not in parts["added"]}
    for ref, was in kept.items():
        if was not in old:
            expect('placed "no"' in details.get(ref, ""), f"KiCad has {ref} as added")
            continue
        before, after = old[was], new[ref]
        dx = float(after["PosX"]) - float(before["PosX"]) - shift["x_mm"]
        dy = float(after["PosY"]) - float(before["PosY"]) - shift["y_mm"]
        turned = abs((float(after["Rot"]) - float(before["Rot"]) + 180) % 360 - 180) > 0.011
        moved = max(abs(dx), abs(dy)) > 0.00305 or turned or before["Side"] != after["Side"]
        expect(moved == (ref in parts["moved"]), f"{ref}: {before} -> {after}, but {details.get(ref)}")
        for column, word in (("Val", "value"), ("Package", "package")):
            reported = re.search(f'(^|; ){word} "', details.get(ref, "")) is not None
            expect(reported == (before[column] != after[column]), f"{ref}: {before} -> {after}, but {details.get(ref)}")
    for ref in old.keys() - kept.values():
        expect(ref in parts["removed"] or 'placed "yes"' in details.get(ref, ""), f"KiCad has {ref} as removed")
    for ref in set(parts["added"]) & old.keys() & new.keys():
        expect(ref in former.values(), f"{ref} is in both position files")
    counts = ", ".join(f"{len(parts[key])} {key}" for key in ("added", "removed", "moved", "changed", "renumbered"))
    return f"{len(new)} parts agree with KiCad's position files: {counts}"


def cases() -> Iterator[Case]:
    for name in common.kicad_boards():
        if not NOT_SAVED.match(name):
            yield Case(f"saved-again {name}", partial(saved_again, name), name in ("v5-fomu-pvt", "demo-StickHub"))
    for name in common.demos():
        yield Case(f"exported {name}", partial(exported, name), name in ("demo-StickHub", "demo-interf_u"))
    for name in EDITED:
        yield Case(f"edited {name}", partial(edited, name), name == "v8-bitaxe-gamma")
    for name in common.sets("revisions"):
        yield Case(f"revised {name}", partial(revised, name), name == "bitaxe-gamma")
    yield from report_pages.cases()


if __name__ == "__main__":
    common.main(cases())
