"""Damaged copies of real files of every format: no panic, no hang, and every refusal names its place."""

import random
import re
import subprocess
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path

import common
from common import Case, expect

SECONDS = 60
NUMBERS = [b"0", b"-1", b"1e9", b"99999999999999999999", b"-2000", b"0.0000001", b"nan", b"", b"700", b"1e-300"]


def converted(extension: str) -> Path:
    """No public GenCAM or IGES board is known, so these come from a real board in another format."""
    path = common.scratch() / f"board.{extension}"
    common.fabgen("convert", common.ipc2581_board("altium-lipo"), path)
    return path


SOURCES: dict[str, Callable[[], Path]] = {
    "IPC-2581 by Altium": partial(common.ipc2581_board, "altium-lipo"),
    "IPC-2581 by KiCad": partial(common.ipc2581_board, "kicad-dm0002"),
    "IPC-2581 by Allegro": partial(common.ipc2581_board, "allegro-testcase12"),
    "KiCad 5": partial(common.kicad_board, "v5-fomu-pvt"),
    "KiCad 9": partial(common.kicad_board, "demo-ecc83-pp"),
    "KiCad 10": partial(common.kicad_board, "v10-quill"),
    "IDF": lambda: common.unpacked("idf/spec-sample") / "board.emn",
    "GenCAD": lambda: common.unpacked("gencad/easyeda-lckfb") / "lckfb.cad",
    "GenCAM": partial(converted, "gcm"),
    "IGES": partial(converted, "igs"),
}


def damage(text: bytes, chance: random.Random) -> bytes:
    kind = chance.randrange(6)
    if kind == 0:
        return text[: chance.randrange(len(text))]
    if kind == 1:
        lines = text.splitlines(keepends=True)
        start = chance.randrange(len(lines))
        return b"".join(lines[:start] + lines[start + chance.randint(1, 5) :])
    for _ in range(chance.choice([1, 3, 10])):
        if number := re.compile(rb"(?<=[\s\"(,])-?\d+(\.\d+)?").search(text, chance.randrange(len(text))):
            text = text[: number.start()] + chance.choice(NUMBERS) + text[number.end() :]
    return text


def survives(name: str, count: int) -> str:
    source, folder, codes = SOURCES[name](), common.scratch(), Counter[int]()
    text, copy = source.read_bytes(), folder / source.name
    for seed in range(count):
        copy.write_bytes(damage(text, random.Random(f"{name} {seed}")))
        command = [str(word) for word in (common.FABGEN, "build", copy, "-o", folder / "out", "--quiet")]
        try:
            done = subprocess.run(
                command, capture_output=True, text=True, errors="replace", timeout=SECONDS, check=False
            )
        except subprocess.TimeoutExpired:
            raise common.Failure(f"seed {seed} takes over {SECONDS} s") from None
        expect(done.returncode in (0, 1, 2), f"seed {seed} exits {done.returncode}: {done.stderr[:600]}")
        expect(done.returncode != 2 or source.name in done.stderr, f"seed {seed} names no place: {done.stderr[:600]}")
        codes[done.returncode] += 1
    return f"{codes[0]} built, {codes[1]} rejected by the check, {codes[2]} refused"


if __name__ == "__main__":
    quick = [Case(f"few damaged: {name}", partial(survives, name, 4), True) for name in SOURCES]
    common.main(quick + [Case(f"many damaged: {name}", partial(survives, name, 100)) for name in SOURCES])
