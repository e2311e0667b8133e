"""Sets of fab files from fifteen tools, as designs: the corpus's facts, and the rebuilt artwork through gerbv."""

import csv
import json
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import common
from common import Case, expect

QUICK = ("orcad-layout-h34", "diptrace-usb-rs485", "geda-wimea")
# Sets whose parts are really faulty, with the error that their build must give.
FAULTY = {
    "pads-oc-baseband": "the BOM has another size than the footprint: L17 (0603 for 0402)",
    "proteus-wsn-reader": "J4 cannot be soldered",
}
JUDGED = ("copper", "mask", "paste")
Facts = dict[str, str]


def all_facts() -> list[Facts]:
    with (common.SHARED / "corpus/camsets/facts.tsv").open() as file:
        return list(csv.DictReader(file, delimiter="\t"))


def letters(text: str) -> str:
    return re.sub("[^a-z0-9]", "", text.lower())


def same_copper(facts: Facts, files: list[dict[str, Any]]) -> None:
    """Each word of the facts is a part of its file's name, with `(negative)` or `(mirrored)` behind it."""
    copper = [file for file in files if file["use"].startswith("copper-")]
    words = facts["copper_order"].split()
    expect(len(copper) == len(words) == int(facts["copper_layers"]), f"the copper is {copper}")
    for word, file in zip(words, copper, strict=True):
        name, _, how = word.rstrip(")").partition("(")
        expect(letters(name) in letters(file["path"]), f"{file['use']} is {file['path']}, not {name}")
        for trait in ("negative", "mirrored"):
            expect((trait == how) == (trait in " ".join(file["remarks"])), f"{word}: {file['remarks']}")


def built(name: str) -> Path:
    package = common.scratch() / "out"
    done = common.fabgen("build", common.unpacked(f"camsets/{name}"), "-o", package, codes=(int(name in FAULTY),))
    errors = [line for line in done.stderr.splitlines() if line.startswith("error")]
    expect(len(errors) == (name in FAULTY) and all(FAULTY[name] in error for error in errors), done.stderr)
    return package


def figures(facts: Facts) -> str:
    folder = common.unpacked(f"camsets/{facts['set']}")
    checked = json.loads(common.fabgen("check", folder, "--json").stdout)
    info = json.loads(common.fabgen("info", folder, "--json").stdout)
    same_copper(facts, checked["files"])
    same_copper(facts, info["files"])
    expect(info["holes"] == int(facts["holes"]) + int(facts["slots"]), f"{info['holes']} holes")
    expect(checked["nets"] == int(facts["ipc356_nets"] or 0), f"{checked['nets']} nets")
    export = common.scratch() / "board.cad"
    common.fabgen("convert", folder, export, "--no-check")
    sides = re.findall(
        r"^LAYER (TOP|BOTTOM)", export.read_text().split("$COMPONENTS")[1].split("$END")[0], re.MULTILINE
    )
    parts = (len(sides), sides.count("BOTTOM"))
    expect(
        parts == (int(facts["parts"] or 0), int(facts["parts_bottom"] or 0)), f"parts, and those underneath: {parts}"
    )
    package = built(facts["set"])
    return f"{info['holes']} holes, {info['nets']} nets, {info['components']} parts in {len(common.content(package))} files"


def unmirrored(text: str, remarks: str) -> str:
    """The text of a metric file with X negated and shifted, as the remarks say. gerbv does not follow `%MI` for that."""
    shift, digits = re.search(r"mirrored in X and moved by \((-?[\d.]+),", remarks), re.search(r"%FSLAX\d(\d)", text)
    if not (shift and digits):
        return text
    steps = round(float(shift[1]) * 10 ** int(digits[1]))
    text = re.sub(r"^(G0?[123])?X(-?\d+)", lambda x: f"{x[1] or ''}X{steps - int(x[2])}", text, flags=re.MULTILINE)
    text = re.sub(r"(?<=\d)I(-?\d+)", lambda i: f"I{-int(i[1])}", text)
    return re.sub(r"^G0?([23])(?!\d)", lambda turn: f"G0{5 - int(turn[1])}", text, flags=re.MULTILINE)


def artwork(facts: Facts) -> str:
    folder, reference = common.unpacked(f"camsets/{facts['set']}"), common.scratch()
    lines = []
    for file in json.loads(common.fabgen("info", folder, "--json").stdout)["files"]:
        if file["use"].startswith(JUDGED):
            source, remarks = (
                next(path for path in folder.rglob("*") if path.match(glob(file["path"]))),
                file["remarks"],
            )
            text = unmirrored(source.read_text("latin-1"), " ".join(remarks))
            # gerbv draws a region's first arc as a chord, unless the move to its start comes after G36.
            text = re.sub(r"G36\*\n(?=G75\*\nG0[23])", "G36*\nD02*\n", text)
            (reference / file["use"]).write_text(text, "latin-1")
            lines.append(f"{file['use']} {file['use']}{' negative' if 'negative' in ' '.join(remarks) else ''}\n")
    (reference / "layers.txt").write_text("".join(lines))
    package = built(facts["set"])
    drawn = common.judge("artwork", package, reference, "--inside", "--shift", "0,0").require()
    return f"{drawn}; {common.judge('probes', package).require()}"


def glob(path: str) -> str:
    return re.sub(r"([\[*?])", r"[\1]", path)


def cases() -> Iterator[Case]:
    for facts in all_facts():
        yield Case(f"figures {facts['set']}", partial(figures, facts), quick=True)
        yield Case(f"artwork {facts['set']}", partial(artwork, facts), facts["set"] in QUICK)


if __name__ == "__main__":
    common.main(cases())
