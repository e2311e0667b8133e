"""The test fixture on real boards: its probes, its files, and its reuse after a change."""

import math
import re
import shutil
from collections import Counter
from functools import partial
from pathlib import Path

import common
import ezdxf.filemanagement
from common import Case, expect, rows

QUICK = {"demo-ecc83-pp", "altium-lipo"}
PINS_WITHOUT_NETS = "demo-custom_pads_test"
REACH = re.compile(r"Nets reached: (\d+) of (\d+)\n  Upper bound: (\d+)")
SOCKET_HOLES = {"100": 1.75, "75": 1.4, "50": 1.0, "39": 0.8}

Hole = tuple[float, float, float]


def build(design: Path, *flags: object, settings: str = "") -> Path:
    return common.build(design, "--only", "fab,test", "--no-check", *flags, settings=settings)


def drilled(path: Path) -> list[Hole]:
    text, holes, diameter = path.read_text() if path.exists() else "", [], 0.0
    tools = dict(re.findall(r"^(T\d+)C(\S+)$", text, re.MULTILINE))
    for line in text.splitlines():
        diameter = float(tools.get(line, diameter))
        if place := re.fullmatch(r"X(\S+)Y(\S+)", line):
            holes.append((float(place[1]), float(place[2]), diameter))
    return holes


def files_agree(test: Path) -> None:
    """Drills, DXF and both reports against probes.csv, probe by probe."""
    probes = rows(test / "probes.csv")
    insertion = {tuple(line.split()[:5]) for line in (test / "insertion-report.txt").read_text().splitlines()}
    wiring = {tuple(line.split()[4:9]) for line in (test / "wiring-report.txt").read_text().splitlines()}
    plates = {"bottom": drilled(test / "probe-plate.drl"), "top": drilled(test / "top-plate.drl")}
    for probe in probes:
        name, x, y = probe["probe"], probe["x_mm"], probe["y_mm"]
        expect((name, x, y, probe["side"], probe["class_mil"]) in insertion, f"probe {name} is not inserted")
        expect((probe["tester_pin"], "Probe", name, x, y) in wiring, f"probe {name} is not wired")
        socket = (float(x), float(y), SOCKET_HOLES[probe["class_mil"]])
        expect(any(math.dist(hole, socket) < 1e-4 for hole in plates[probe["side"]]), f"probe {name} is not drilled")
    expect(len({probe["tester_pin"] for probe in probes}) == len(probes), "two probes share a tester pin")
    for path in test.glob("*.dxf"):
        drawing = ezdxf.filemanagement.readfile(path)
        expect(not drawing.audit().has_errors, f"ezdxf finds errors in {path.name}")
        circles = [(c.dxf.center.x, c.dxf.center.y, 2 * c.dxf.radius) for c in drawing.modelspace().query("CIRCLE")]
        holes = sorted(drilled(path.with_suffix(".drl")))
        same = len(circles) == len(holes) and all(
            math.dist(*pair) < 1e-3 for pair in zip(sorted(circles), holes, strict=True)
        )
        expect(same, f"{path.name} has other holes than its drill file")


def judged(package: Path) -> str:
    if not rows(package / "test/probes.csv") and not rows(package / "test/unprobed.csv"):
        return "no nets"
    if not any("FileFunction,Soldermask" in plot.read_text()[:2000] for plot in (package / "fab").glob("*.gbr")):
        expect(not rows(package / "test/probes.csv"), "probes on a board without a mask")
        return "no mask, so no probes"
    return common.judge("probes", package).require()


def planned(design: Path, settings: str = "") -> str:
    package = build(design, settings=settings)
    verdict, notes = judged(package), package / "test/fixture-notes.txt"
    if not (figures := REACH.search(notes.read_text() if notes.exists() else "")):
        return verdict
    reached, nets, bound = map(int, figures.groups())
    expect(0.99 * bound <= reached <= bound, f"{reached} nets are reached, of at most {bound}")
    expect(reached + len(rows(package / "test/unprobed.csv")) == nets, "a net is in neither list")
    files_agree(package / "test")
    return f"{verdict}; {reached} of the design's {nets}, bound {bound}"


def kicad(name: str) -> str:
    return planned(common.kicad_board(name))


def pins_without_nets() -> str:
    """The judge wants a probe on any board with through-hole pins. This one's are on no net: all else is SMD."""
    design = common.kicad_board(PINS_WITHOUT_NETS)
    pins = [pad for pad in re.split(r"\((?:pad|footprint) ", design.read_text()) if re.match(r"\S+ thru_hole", pad)]
    expect(pins and not any("(net " in pin for pin in pins), "a through-hole pin has a net after all")
    faults = common.judge("probes", build(design)).lines[:-1]
    expect(faults == ["no probe at all, though the board has through-hole pins"], "\n".join(faults))
    return "with SMD pads allowed: " + planned(design, "[fixture]\nsmd_pads = true")


def ipc2581(name: str) -> str:
    return planned(common.ipc2581_board(name))


def footprints(text: str) -> list[str]:
    return re.split(r"(?=\n\s*\(footprint )", text)


def luna_test_pads() -> str:
    design = common.kicad_board("v6-luna-r0.6")
    pads = [
        part for part in footprints(design.read_text()) if re.match(r'\s*\(footprint "[^"]*TestP[^\n]*"B.Cu"', part)
    ]
    nets = {net for part in pads for net in re.findall(r'\(net \d+ "([^"]+)"\)', part)[:1]}
    test = build(design, settings='[fixture]\nsides = "bottom"') / "test"
    reached = {probe["net"] for probe in rows(test / "probes.csv") if probe["side"] == "bottom"}
    expect(len(pads) == 50 and nets <= reached, f"of {len(pads)} test pads, the nets {nets - reached} are missed")
    return f"the {len(nets)} nets of all {len(pads)} test pads are reached from below"


def luna_moved_test_pad() -> str:
    design = common.kicad_board("v6-luna-r0.6")
    old = build(design)
    probes = rows(old / "test/probes.csv")
    reference = next(probe["target"] for probe in probes if probe["target"].startswith("TP")).removesuffix(".1")

    def moved(part: str) -> str:
        if f'reference "{reference}"' not in part:
            return part
        return re.sub(r"\(at (\S+)", lambda at: f"(at {float(at[1]) + 0.7}", part, count=1)

    copy = shutil.copytree(design.parent, common.scratch() / "moved") / design.name
    copy.write_text("".join(map(moved, footprints(design.read_text()))))
    new = build(copy, "--previous", old)
    actions = Counter(row["action"] for row in rows(new / "test/rework.csv"))
    expect(actions["keep"] == len(probes) - 1 and actions["remove"] == 1, f"{len(probes)} probes: {dict(actions)}")
    return f"{reference} moved: {dict(actions)}; {judged(new)}"


def revision(name: str) -> str:
    folder = common.unpacked(f"revisions/{name}")
    old_design, new_design = (min((folder / age).rglob("*.kicad_pcb")) for age in ("old", "new"))
    old = build(old_design)
    reused, fresh = build(new_design, "--previous", old), build(new_design)
    before, after, afresh = (rows(package / "test/probes.csv") for package in (old, reused, fresh))
    kept = {row["probe"] for row in rows(reused / "test/rework.csv") if row["action"] == "keep"}
    pins = {(probe["probe"], probe["tester_pin"]) for probe in before}
    expect(
        all((probe["probe"], probe["tester_pin"]) in pins for probe in after if probe["probe"] in kept), "a pin changed"
    )
    lost = {probe["net"] for probe in afresh} - {probe["net"] for probe in after}
    notes = (reused / "test/rework.txt").read_text()
    expect(all(f"- {net}\n" in notes for net in lost), f"the loss of {lost} is not reported")
    keys = ("x_mm", "y_mm", "side", "class_mil", "tester_pin")
    by_chance = {tuple(map(probe.get, keys)) for probe in before} & {tuple(map(probe.get, keys)) for probe in afresh}
    return f"{len(kept)} of {len(before)} probes kept, {len(by_chance)} by a fresh plan; {len(lost)} nets lost; {judged(reused)}"


def gencad_content(path: Path) -> tuple[set[str], set[frozenset[tuple[str, str]]]]:
    """The parts, and the nets as sets of pins."""
    parts: set[str] = set()
    nets: list[set[tuple[str, str]]] = []
    for line in path.read_text(errors="replace").splitlines():
        key, *fields = [word.strip('"') for word in re.findall(r'"[^"]*"|\S+', line)] or [""]
        if key == "COMPONENT":
            parts.add(fields[0])
        elif key == "SIGNAL":
            nets.append(set())
        elif key == "NODE":
            nets[-1].add((fields[0], fields[1]))
    return parts, {frozenset(net) for net in nets if net}


def gencad(name: str) -> str:
    design, export = common.kicad_board(name), common.scratch() / "kicad.cad"
    common.run("kicad-cli", "pcb", "export", "gencad", "-o", export, design)
    test = build(design) / "test"
    ours = next(test.glob("*.cad"))
    (parts, nets), (their_parts, their_nets) = gencad_content(ours), gencad_content(export)
    expect(parts == their_parts, f"parts differ: {sorted(parts ^ their_parts)[:10]}")
    expect(nets == their_nets, f"nets differ: {[sorted(net)[:6] for net in nets ^ their_nets][:4]}")
    nails = len(re.findall(r"^(?:TEST|POWER)PIN ", ours.read_text(), re.MULTILINE))
    expect(nails == len(rows(test / "probes.csv")), f"{nails} test pins")
    return (
        f"{len(parts)} parts, {len(nets)} nets and {sum(map(len, nets))} pins as in KiCad's export; {nails} test pins"
    )


def cases() -> list[Case]:
    boards = [name for name in common.kicad_boards() if name != PINS_WITHOUT_NETS]
    return [
        *(Case(f"probes {name}", partial(kicad, name), name in QUICK) for name in boards),
        *(Case(f"probes {name}", partial(ipc2581, name), name in QUICK) for name in common.sets("ipc2581")),
        Case(f"probes {PINS_WITHOUT_NETS}", pins_without_nets),
        Case("luna test pads", luna_test_pads, quick=True),
        Case("luna moved test pad", luna_moved_test_pad),
        *(Case(f"reuse {name}", partial(revision, name), name == "orangecrab") for name in common.sets("revisions")),
        *(
            Case(f"gencad {name}", partial(gencad, name), name == "demo-interf_u")
            for name in ("demo-video", "demo-interf_u")
        ),
    ]


if __name__ == "__main__":
    common.main(cases())
