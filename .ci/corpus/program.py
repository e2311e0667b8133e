"""The test program against ngspice, and against boards whose parts vary or are faulty.

The circuit is the whole board's resistors, capacitors, coils and links, from the GenCAD file, with values parsed here.
ngspice gives each step's nominal reading. A nodal solver, held against ngspice at each step, gives the varied ones.
Junctions, switches and chips are open.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple

import common
import numpy as np
from common import Case, expect, rows
from numpy.typing import NDArray

BOARDS = (
    "demo-pic_programmer",
    "demo-interf_u",
    "demo-complex_hierarchy",
    "demo-video",
    "demo-multichannel_mixer",
    "demo-kit-dev-coldfire-xilinx_5213",
    "v6-luna-r0.6",
    "v7-glasgow-revc3",
    "v7-olimex-esp32-poe-m",
    "demo-tinytapeout-demo",
)
QUICK = "demo-pic_programmer"
SETTINGS = "[fixture]\nsmd_pads = true\n"
VALUED = ("resistor", "capacitor", "inductor")
AGREEMENT = 0.01
GOOD_RUNS, FAULTY_RUNS = 200, 20
# The defaults of [fixture.tester].
ACCURACY, CONTACT_OHMS = 0.01, 0.5
TOLERANCES = {"R": 0.05, "C": 0.2, "L": 0.3}
LINK_OHMS, BRIDGE_OHMS = 0.001, 0.05
PREFIXES = {"p": 1e-12, "n": 1e-9, "u": 1e-6, "m": 1e-3, "": 1.0, "r": 1.0, "k": 1e3, "M": 1e6}

Row = dict[str, str]
Reals = NDArray[np.float64]


@dataclass
class Part:
    # The device's records, and the attributes of both.
    texts: dict[str, str] = field(default_factory=dict)
    nets: dict[str, str] = field(default_factory=dict)


class Element(NamedTuple):
    ref: str
    # R, C, L, or one without a value: link, ferrite or fuse.
    kind: str
    ends: tuple[str, str]
    value: float = 0.0
    tolerance: float = 0.0


def read_parts(path: Path) -> dict[str, Part]:
    parts: dict[str, Part] = defaultdict(Part)
    devices: dict[str, dict[str, str]] = defaultdict(dict)
    section = net = ""
    texts: dict[str, str] = {}
    for line in path.read_text().splitlines():
        key, *words = [word.strip('"') for word in re.findall(r'"[^"]*"|\S+', line)] or [""]
        if key.startswith("$"):
            section, texts = key, {}
        elif key == "COMPONENT":
            texts = parts[words[0]].texts
        elif key == "DEVICE" and section == "$DEVICES":
            texts = devices[words[0]]
        elif key == "SIGNAL":
            net = words[0]
        elif key == "NODE":
            parts[words[0]].nets[words[1]] = net
        elif key == "ATTRIBUTE":
            texts[words[1]] = words[2]
        elif key in ("DEVICE", "VALUE", "TOL", "PACKAGE", "DESC"):
            texts[key] = words[0]
    for part in parts.values():
        part.texts = devices[part.texts.get("DEVICE", "")] | part.texts
    return {ref: part for ref, part in parts.items() if part.texts.get("fitted") != "no"}


def quantity(text: str) -> float | None:
    """`4k7`, `u1`, `5,1K`, `100n/50V`, `18±2%`, `R1206_10K_1%`, or one resistor of `8x10K`."""
    text = re.sub(r"^(\dx|[A-Z]+\d*_)", "", text).replace(",", ".").replace("µ", "u").replace("μ", "u")
    text = re.sub(r"^([pnu]\d)", r"0\1", text)
    found = re.match(r"(\d*\.?\d+) ?([pnumrkPNUMRK]?)(\d*)", text)
    if not found:
        return None
    prefix = found[2] if found[2] == "M" else found[2].lower()
    return float(found[1] + ("." + found[3] if found[3] else "")) * PREFIXES[prefix]


def pairs(part: Part) -> list[tuple[str, str]]:
    """A chip array's resistors face each other; those of a single row share pin 1."""
    nets, package = part.nets, part.texts.get("PACKAGE", "")
    if len(nets) == 2:
        one, other = nets.values()
        return [(one, other)]
    if re.search(r"SIP|r_pack", package) and "1" in nets:
        return [(nets["1"], net) for pin, net in nets.items() if pin != "1"]
    facing = [(str(pin), str(9 - pin)) for pin in range(1, 5)] if "Array" in package else []
    return [(nets[one], nets[other]) for one, other in facing if one in nets and other in nets]


def elements_of(ref: str, part: Part) -> list[Element]:
    # `value` is the design's own text, where VALUE is not.
    text = part.texts.get("value", part.texts.get("VALUE", ""))
    letters, value = re.sub(r"\d.*", "", ref), quantity(text)
    kind = {"RN": "R", "RR": "R", "FB": "ferrite", "F": "fuse"}.get(letters, letters)
    if kind == "L" and (value is None or not re.search(r"\d ?[nuµm]", text, re.IGNORECASE)):
        kind = "ferrite"
    if kind == "R" and value == 0:
        kind = "link"
    ends = [pair for pair in pairs(part) if pair[0] != pair[1]]
    if kind in ("link", "ferrite", "fuse"):
        return [Element(ref, kind, pair) for pair in ends]
    if kind not in TOLERANCES or not value:
        return []
    stated = re.search(r"([\d.]+) ?%", f"{text} {part.texts.get('TOL', '')}")
    tolerance = float(stated[1]) / 100 if stated else TOLERANCES[kind]
    return [Element(ref, kind, pair, value, tolerance) for pair in ends]


def names(text: str) -> list[str]:
    """An apostrophe keeps a spreadsheet from taking `+5V;GND` for a formula."""
    return text.removeprefix("'").split(";") if text else []


def reading(step: Row, siemens: NDArray[np.complex128]) -> Reals:
    """What the meter shows for its current at 1 V."""
    omega = math.tau * float(step["frequency_hz"])
    siemens = np.where(siemens == 0, 1e-30, siemens)
    if step["unit"] == "F":
        return np.asarray(siemens.imag / omega)
    return np.asarray((1 / siemens).imag / omega if step["unit"] == "H" else 1 / np.abs(siemens.real))


def ngspice(elements: list[Element], steps: list[Row]) -> list[float]:
    """One process, with a deck of the whole board for each step."""
    folder, nodes = common.scratch(), {net: f"n{n}" for n, net in enumerate({n: 0 for e in elements for n in e.ends})}
    board, script = [], ["steps", ".control", "set numdgt=10"]
    for number, element in enumerate(elements):
        one, other = (nodes[net] for net in element.ends)
        if element.kind == "L":
            board += [f"L{number} {one} w{number} {element.value}", f"R{number} w{number} {other} {LINK_OHMS}"]
        else:
            board.append(f"{'C' if element.kind == 'C' else 'R'}{number} {one} {other} {element.value or LINK_OHMS}")
    for step in steps:
        hertz, deck = float(step["frequency_hz"]), folder / f"{step['step']}.cir"
        held = [step["measure_net"], *names(step["guard_nets"])]
        wires = [f"V{number} {nodes.get(net, f'open{number}')} 0 0" for number, net in enumerate(held)]
        wires.append(f"VS {nodes.get(step['source_net'], 'open')} 0 DC 1 AC 1")
        deck.write_text("\n".join(["step", ".option rshunt=1e12", *board, *wires, ".end", ""]))
        script += [f"source {deck}", f"ac lin 1 {hertz} {hertz}" if hertz else "op", "print i(V0)", "destroy all"]
        script.append("remcirc")
    (folder / "all.cir").write_text("\n".join([*script, "quit", ".endc", ".end", ""]))
    output = common.run("ngspice", "-b", folder / "all.cir").stdout
    currents = [complex(*map(float, text.split(","))) for text in re.findall(r"^i\(v0\) = (\S+)", output, re.MULTILINE)]
    expect(len(currents) == len(steps), f"ngspice answers {len(currents)} of {len(steps)} steps\n{output[-1000:]}")
    return [float(reading(step, np.array([amps]))[0]) for step, amps in zip(steps, currents, strict=True)]


class Tester:
    """Runs a step on many boards at once."""

    def __init__(self, probed: set[str]) -> None:
        self.probed = probed
        self.random = np.random.default_rng(2517)

    def between(self, low: float, high: float, runs: int) -> Reals:
        """Half of the draws lie at the ends of the range, where limits are tried hardest."""
        return np.clip(self.random.uniform(1.5 * low - 0.5 * high, 1.5 * high - 0.5 * low, runs), low, high)

    def admittance(self, element: Element, omega: float, runs: int) -> NDArray[np.complex128]:
        """One run is the nominal board."""

        def draw(nominal: float, low: float, high: float) -> NDArray[np.complex128]:
            return (np.full(1, nominal) if runs == 1 else self.between(low, high, runs)).astype(np.complex128)

        value = draw(element.value, element.value * (1 - element.tolerance), element.value * (1 + element.tolerance))
        if element.kind == "R":
            return 1 / value
        if element.kind == "C":
            return value * 1j * omega
        # Ranges of real parts: a 0402 ferrite, a small resettable fuse, a chip inductor's winding.
        most = {"link": 0.05, "ferrite": 1.5, "fuse": 8.0}.get(element.kind, 1 + math.sqrt(element.value * 1e6))
        henries = draw(0, 1e-7, 5e-6) if element.kind == "ferrite" else value
        return 1 / (draw(LINK_OHMS, 0.005, most) + henries * 1j * omega)

    def read(self, elements: list[Element], step: Row, runs: int) -> Reals:
        omega = math.tau * float(step["frequency_hz"])
        driven = [step["source_net"], *names(step["joined_nets"])]
        metered = sorted(self.probed - set(driven)) if step["measure_net"] == "*" else [step["measure_net"]]
        held = {*driven, *metered, *names(step["guard_nets"])}
        live = carrying([element for element in elements if omega or element.kind != "C"], driven, held)
        nodes = {net: n for n, net in enumerate(dict.fromkeys([*driven, *(net for e in live for net in e.ends)]))}
        matrix = np.zeros((runs, len(nodes), len(nodes)), np.complex128)
        for element in live:
            one, other = (nodes[net] for net in element.ends)
            siemens = self.admittance(element, omega, runs)[:, None]
            matrix[:, [one, other, one, other], [one, other, other, one]] += siemens * [1, 1, -1, -1]
        contacts = np.zeros((runs, len(nodes)))
        for net in sorted(held & nodes.keys()):
            is_ideal = runs == 1 or (step["wires"] == "4" and net in (*driven, *metered))
            contacts[:, nodes[net]] = 1e8 if is_ideal else 1 / self.between(0.01, CONTACT_OHMS, runs)
        matrix[:, range(len(nodes)), range(len(nodes))] += contacts
        drive = contacts * [net in driven for net in nodes]
        volts = np.linalg.solve(matrix, drive[..., None].astype(np.complex128))[..., 0]
        meter = [nodes[net] for net in metered if net in nodes]
        amps = (volts * contacts)[:, meter].sum(axis=1)
        return reading(step, amps) * (1 if runs == 1 else self.between(1 - ACCURACY, 1 + ACCURACY, runs))

    def outside(self, elements: list[Element], step: Row, runs: int) -> tuple[NDArray[np.bool_], Reals]:
        shown = self.read(elements, step, runs)
        return (shown < float(step["low"])) | (shown > float(step["high"] or "inf")), shown


def carrying(elements: list[Element], driven: list[str], held: set[str]) -> list[Element]:
    """Without the islands that the source does not reach and the dead ends, neither of which carries any current."""
    neighbours: dict[str, set[str]] = defaultdict(set)
    for element in elements:
        one, other = element.ends
        neighbours[one].add(other)
        neighbours[other].add(one)
    reached, frontier = set(driven), set(driven)
    while frontier := {other for net in frontier for other in neighbours[net]} - reached:
        reached |= frontier
    while dead := {net for net in reached - held if len(neighbours[net] & reached) < 2}:
        reached -= dead
    return [element for element in elements if reached.issuperset(element.ends)]


def claimed_faults(claim: Row, own: list[Element]) -> Iterator[tuple[str, list[Element]]]:
    """Each fault that a row of coverage.csv claims, with what then lies in the part's place."""
    if float(claim["presence"]) == 1:
        yield "missing", []
    if float(claim["correctness"]) == 1:
        yield "ten times", [element._replace(value=element.value * 10) for element in own]
        yield "a tenth", [element._replace(value=element.value / 10) for element in own]
    if float(claim["shorts"]) == 1 and claim["pins"] == "2":
        yield "shorted", [*own, Element(claim["ref"], "R", own[0].ends, BRIDGE_OHMS)]


def title(step: Row) -> str:
    return f"step {step['step']} ({step['kind']} {step['ref'] or step['source_net']})"


def checked(name: str) -> str:
    test = common.build(common.kicad_board(name), "--only", "test", "--no-check", settings=SETTINGS) / "test"
    parts = read_parts(next(test.glob("*.cad")))
    elements = [element for ref, part in parts.items() for element in elements_of(ref, part)]
    steps = [step for step in rows(test / "program.csv") if step["kind"] in (*VALUED, "continuity", "shorts")]
    valued = [step for step in steps if step["kind"] in VALUED]
    expect(valued, "no part is measured")
    tester, problems, worst = Tester({probe["net"] for probe in rows(test / "probes.csv")}), [], 0.0

    for step, theirs in zip(valued, ngspice(elements, valued), strict=True):
        deviation = abs(theirs / float(step["expected"]) - 1)
        worst = max(worst, deviation)
        if not deviation <= AGREEMENT:
            problems.append(f"{title(step)} expects {step['expected']}, and ngspice reads {theirs:.6g}")
        elif not math.isclose(ours := tester.read(elements, step, 1)[0], theirs, rel_tol=1e-3):
            problems.append(f"{title(step)}: the nodal solver reads {ours:.6g}, and ngspice {theirs:.6g}")

    for step in steps:
        failed, shown = tester.outside(elements, step, GOOD_RUNS)
        if failed.any():
            limits = f"{step['low']} to {step['high']}"
            problems.append(f"{failed.sum()} good boards fail {title(step)}: {shown[failed][0]:.6g}, not {limits}")

    faults: Counter[str] = Counter()
    for claim in rows(test / "coverage.csv"):
        if not (own := [element for element in elements if element.ref == claim["ref"]]):
            continue
        others = [element for element in elements if element.ref != claim["ref"]]
        nets = {net for element in own for net in element.ends}
        near = [step for step in steps if step["ref"] == claim["ref"]]
        near += [s for s in steps if s["kind"] == "shorts" and nets & {s["source_net"], *names(s["joined_nets"])}]
        for fault, instead in claimed_faults(claim, own):
            faults[fault] += 1
            if not any(tester.outside(others + instead, step, FAULTY_RUNS)[0].all() for step in near):
                problems.append(f"{claim['ref']}, {fault}: claimed, but no step fails in every run")

    figures = (
        f"{len(valued)} steps within {worst:.3%} of ngspice; {len(steps)} steps on {GOOD_RUNS} good boards; "
        f"{faults.total()} faults on {FAULTY_RUNS} boards each: {dict(faults)}"
    )
    expect(not problems, "\n".join([figures, *problems]))
    return figures


if __name__ == "__main__":
    common.main(Case(f"program {name}", partial(checked, name), name == QUICK) for name in BOARDS)
