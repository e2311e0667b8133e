#!/usr/bin/env python3
"""Prints what the fab files of an ODB++ job cost, beside what tar takes to unpack it. Each figure is the best of the runs."""

import argparse
import tempfile
from pathlib import Path

from measuring import add_common_flags, best, measure, print_heading, print_row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("archive", type=Path, help="any that tar unpacks")
    add_common_flags(parser)
    arguments = parser.parse_args()
    print_heading(["job", "time", "memory", "times tar's"])
    with tempfile.TemporaryDirectory() as scratch:
        folders = [Path(tempfile.mkdtemp(dir=scratch)) for _ in range(arguments.runs)]
        tar = best(measure(["tar", "-xf", arguments.archive, "-C", folder]) for folder in folders)
        print_row(["tar", f"{tar.seconds:.2f} s", f"{tar.mebibytes:.0f} MiB", "1"])
        for name, flags in (("fab files", ["--only", "fab", "--no-check"]), ("with proof", ["--only", "fab"])):
            commands = (
                [arguments.fabgen, "build", folder, "-o", tempfile.mkdtemp(dir=scratch), *flags] for folder in folders
            )
            cost = best(map(measure, commands))
            print_row([name, f"{cost.seconds:.2f} s", f"{cost.mebibytes:.0f} MiB", f"{cost.seconds / tar.seconds:.1f}"])


if __name__ == "__main__":
    main()
