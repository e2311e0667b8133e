"""A real board gives the same bytes on one thread and on two, from other folders, in other locales and time zones."""

import os
import shutil
import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path

import common
from common import Case, expect

PLACES = {
    "a": {"RAYON_NUM_THREADS": "1", "TZ": "UTC", "LC_ALL": "C"},
    "b/größer als a": {"RAYON_NUM_THREADS": "2", "TZ": "Pacific/Kiritimati", "LC_ALL": "de_DE.UTF-8"},
    "c": {"RAYON_NUM_THREADS": "5", "TZ": "America/Los_Angeles", "LC_ALL": "tr_TR.ISO-8859-9"},
}
QUICK = {"demo-StickHub", "altium-lipo"}


def package(design: Path, place: str, pour: str) -> dict[Path, bytes]:
    folder = common.scratch() / place
    folder.mkdir(parents=True)
    for path in design.parent.glob(f"{design.stem}.*"):
        shutil.copyfile(path, folder / path.name)
    source, here = (Path(design.name), folder) if place == "a" else (folder / design.name, common.ROOT)
    command: list[str | Path] = [common.FABGEN, "build", source, "-o", folder / "out", "--pour", pour]
    subprocess.run(command, cwd=here, env=os.environ | PLACES[place], capture_output=True, check=False)
    return common.content(folder / "out")


def is_reproducible(find: Callable[[str], Path], name: str) -> str:
    count = 0
    for pour in ("stored", "fresh"):
        first, *others = (package(find(name), place, pour) for place in PLACES)
        expect(first, f"--pour {pour} gives no package")
        for other in others:
            differing = sorted(str(path) for path in first | other if first.get(path) != other.get(path))
            expect(not differing, f"--pour {pour}: {differing} differ")
        count += len(first)
    return f"{count} files are the same in {len(PLACES)} places"


if __name__ == "__main__":
    boards = [(common.kicad_board, name) for name in common.kicad_boards()]
    boards += [(common.ipc2581_board, name) for name in common.sets("ipc2581")]
    common.main(Case(f"same {name}", partial(is_reproducible, find, name), name in QUICK) for find, name in boards)
