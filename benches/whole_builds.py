#!/usr/bin/env python3
"""Prints the time and peak memory of whole builds as a Markdown table. Each figure is the best of the runs."""

import argparse
import tempfile
from pathlib import Path

from measuring import Cost, add_common_flags, best, find, measure, print_heading, print_row

JOBS = {"fab files": ["--only", "fab", "--no-check"], "with proof": ["--only", "fab"], "everything": []}


def build(fabgen: Path, design: Path, flags: list[str]) -> Cost:
    with tempfile.TemporaryDirectory() as out:
        return measure([fabgen, "build", design, "-o", out, *flags])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("designs", nargs="+", type=find, help="files, or names of KiCad's demos such as vme-wren")
    parser.add_argument("--config", help="a fabgen.toml, such as one with a panel")
    add_common_flags(parser)
    arguments = parser.parse_args()
    settings = ["--config", arguments.config] if arguments.config else []
    print_heading(["design", *JOBS])
    for design in arguments.designs:
        costs = [
            best(build(arguments.fabgen, design, flags + settings) for _ in range(arguments.runs))
            for flags in JOBS.values()
        ]
        print_row([design.stem, *(f"{cost.seconds:.2f} s, {cost.mebibytes:.0f} MiB" for cost in costs)])


if __name__ == "__main__":
    main()
