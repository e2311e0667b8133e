"""The small boards that the pages are tried on: the example regulator, with more parts or with faults.

Places are those of the written files, in which Y is KiCad's, negated.
"""

from pathlib import Path

import common
from common import expect, scratch

REGULATOR = (common.ROOT / "examples/regulator.kicad_pcb").read_text()
HOSTILE = "<script>document.title=1</script><img src=x>"
BRIDGE = '(segment (start 106 107.46) (end 106 112.54) (width 0.4) (layer "F.Cu") (net 2))'
C1, C2, C3, C4, D2, U2 = (109, -108.41), (117, -113.49), (120.5, -113.49), (119, -104), (118, -108.5), (107, -103)
U1_PIN_1, U1_PIN_2, TP2, TP3 = (113.05, -110.5), (114.95, -110.5), (110, -116), (114, -116)
INK_ACROSS_TP2_AND_TP3 = '(gr_line (start 109 116) (end 115 116) (stroke (width 0.6)) (layer "B.SilkS"))'
TWO_GAPS = ("(start 102 100) (end 128 100)", "(start 102.2 100) (end 127.8 100)")


def chip(reference: str, value: str, package: str, side: str, at: tuple[float, float], names: str = "12") -> str:
    """Pad 1 lies 0.95 mm to the right of the middle, and pad 2 as far to the left. `names` are their functions."""
    layers = f'(layers "{side}.Cu" "{side}.Mask" "{side}.Paste")'
    hidden = f'(at 0 0) (layer "{side}.Fab") (hide yes)'
    pads = (
        f'(pad "{number}" smd rect (at {x} 0) (size 1 1.4) {layers} (pinfunction "{name}"))'
        for number, x, name in zip("12", (0.95, -0.95), names, strict=True)
    )
    return f"""(footprint "Example:{package}" (layer "{side}.Cu") (at {at[0]} {-at[1]}) (attr smd)
        (property "Reference" "{reference}" {hidden}) (property "Value" "{value}" {hidden})
        (fp_rect (start -1 -0.625) (end 1 0.625) (stroke (width 0.1)) (layer "{side}.Fab")) {" ".join(pads)})"""


def regulator(*edits: tuple[str, str], more: str = "", folder: Path | None = None) -> Path:
    text, file = REGULATOR, (folder or scratch()) / "regulator.kicad_pcb"
    for before, after in (*edits, ("(gr_text", f"{more} (gr_text")):
        expect(before in text, f"the example has no {before}")
        text = text.replace(before, after)
    file.parent.mkdir(exist_ok=True)
    file.write_text(text)
    return file


def bench_parts() -> str:
    """A third capacitor of 1 µF, underneath; a diode with its cathode on pad 2; and a SOT-23 of two pads."""
    parts = (chip("C4", "1u", "C_0805", "B", C4), chip("D2", HOSTILE, "D_SOD-123", "B", D2, "AK"))
    return " ".join((*parts, chip("U2", "odd", "SOT-23", "F", U2), INK_ACROSS_TP2_AND_TP3))


def bench(*flags: str, settings: str = "", edits: tuple[tuple[str, str], ...] = ()) -> Path:
    board = regulator(TWO_GAPS, *edits, more=bench_parts())
    return common.build(board, "--machine", "jlcpcb", *flags, settings=settings, codes=(0, 1)) / "report.html"


def crowded_panel() -> Path:
    """10 by 10 boards of 90 chips each."""
    names = ((f"R{n + 1}", f"{n % 30 + 1}k", "FB"[n % 2], (3 + n % 10 * 3.6, -3 - n // 10 * 2.4)) for n in range(90))
    parts = " ".join(chip(reference, value, "R_0805", side, at) for reference, value, side, at in names)
    outline = '(gr_rect (start 0 0) (end 38.4 25.2) (stroke (width 0.05)) (layer "Edge.Cuts"))'
    board = scratch() / "crowded.kicad_pcb"
    board.write_text(f"{REGULATOR[: REGULATOR.index('(footprint')]} {parts} {outline})")
    settings = '[panel]\ncolumns = 10\nrows = 10\nseparation = "v-score"'
    return common.build(board, "--only", "fab,assembly", "--no-check", settings=settings) / "report.html"
