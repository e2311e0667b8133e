"""IPC-2581 files against the CAD tools' own photoplots and drills, and against their own netlists."""

import json
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import common
from common import Case, expect
from ipc_exports import DISAGREEMENTS

KINDS = "copper,mask,paste"
QUICK_ARTWORK = {"kicad9-stickhub": "copper", "kicad-pic-programmer": "mask-top", "allegro-pc065b": "copper-2"}
QUICK_NETS = ("kicad-dm0002",)
WITH_REFERENCE = ("allegro-pc065b", "kicad-pic-programmer", "kicad9-royalblue", "kicad9-stickhub")


def builds(name: str) -> str:
    """The proof passes, and gerbv has no complaint but that it does not know X2 attributes."""
    package = common.build(common.ipc2581_board(name), codes=(1,) if name in common.REJECTED else (0,))
    files = sorted(path for path in package.rglob("*") if path.suffix in (".gbr", ".drl"))
    for path in files:
        said = common.run("gerbv", "-x", "rs274x", "-o", package / "copy", path).stderr
        complaints = [line for line in said.splitlines() if line and not re.search(r"extension found %T[FAOD]%", line)]
        expect(not complaints, f"{path.name}: {complaints[:3]}")
    return f"gerbv reads {len(files)} files"


def agrees(name: str, design: Path, reference: Path, kinds: str) -> str:
    """Exactly the recorded layers differ, each for a cause that the input file shows."""
    package = common.build(design, "--only", "fab", "--no-check")
    holes = common.judge("drills", package, reference).require()
    lines = common.judge("artwork", package, reference, "--only", kinds).lines
    failed = {match[1] for line in lines if (match := re.match(r"FAIL ([\w-]+):", line))}
    recorded = {
        layer: shown
        for layer, shown in DISAGREEMENTS.get(name, {}).items()
        if layer.startswith(tuple(kinds.split(",")))
    }
    expect(
        failed == set(recorded) and "layers agree" in lines[-1],
        "\n".join(line for line in lines if not line.startswith("ok")),
    )
    causes = [f"{layer}: {shown(design, name, layer)}" for layer, shown in recorded.items()]
    return "; ".join([holes, lines[-1].split(" at ")[0], *causes])


def against_reference(name: str, kinds: str) -> str:
    return agrees(name, common.ipc2581_board(name), common.unpacked(f"ipc2581/{name}") / "reference", kinds)


def against_kicad(name: str) -> str:
    return agrees(name, common.kicad_export(name), common.kicad_package(name), KINDS)


def nets(name: str) -> str:
    """The judge finds no fault but those that the build reports as the design's own."""
    package = common.build(common.ipc2581_board(name), "--only", "fab", codes=(0, 1))
    reference = [common.unpacked(f"ipc2581/{name}") / "reference"] if name in WITH_REFERENCE else []
    lines = common.judge("nets", package, *reference).lines
    findings = json.loads(common.fabgen("check", package, "--json", codes=(0, 1)).stdout)["findings"]
    known = {net for finding in findings for net in finding["nets"]}
    for line in filter(None, lines[:-1]):
        named = re.fullmatch(r"open: (.*), piece \d+|short: (.*) and .*", line)
        expect(line.startswith("the reference") or (named and (named[1] or named[2]) in known), line)
    return lines[-1]


def cases() -> Iterator[Case]:
    for name in common.sets("ipc2581"):
        yield Case(f"builds {name}", partial(builds, name), "testcase" not in name or name.endswith(("5", "12")))
    for name, kinds in QUICK_ARTWORK.items():
        yield Case(f"one kind of layer {name}", partial(against_reference, name, kinds), True)
    for name in WITH_REFERENCE:
        yield Case(f"artwork {name}", partial(against_reference, name, KINDS))
    for name in common.demos():
        yield Case(f"export {name}", partial(against_kicad, name))
    for name in common.sets("ipc2581"):
        if name not in ("allegro-pc053a", "allegro-pc069c"):  # They have no copper.
            yield Case(f"nets {name}", partial(nets, name), name in QUICK_NETS)


if __name__ == "__main__":
    common.main(cases())
