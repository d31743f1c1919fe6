#!/usr/bin/env python3
"""Compare each job's memory estimate with its real peak, and print a Markdown table.

The estimate is the least `--max-memory` that the job accepts, found by raising the limit to what each refusal asks for.
The exit status is 1 if a job then takes much more.
"""

import argparse
import re
import sys
from pathlib import Path

from run import JobError, Programs, generate, measure, read_rows

# The program itself, its stacks and its buffers, which no estimate counts.
FIXED_BYTES = 32e6
# The default limit is this share of the free memory.
USABLE_SHARE = 0.85

NEED = re.compile(r"would need about ([\d.]+) (bytes|kB|MB|GB)")
UNITS = {"bytes": 1, "kB": 1e3, "MB": 1e6, "GB": 1e9}


def least_limit(command: list[str], given: bytes) -> tuple[float, int]:
    """The limit, and the peak under it."""
    limit = 8e6
    while True:
        try:
            return limit, measure([*command, "--max-memory", str(int(limit))], given).peak_bytes
        except JobError as error:
            if (need := NEED.search(str(error))) is None:
                raise
            limit = max(1.02 * float(need[1]) * UNITS[need[2]], 1.2 * limit)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("genfun", type=Path, help="the command to measure")
    parser.add_argument("filter", nargs="?", default="", help="run the rows whose name contains this")
    arguments = parser.parse_args()
    programs, is_well = Programs({"genfun": arguments.genfun}), True
    print("| job | least limit | peak | holds |\n|---|---|---|---|")
    for row in {row.genfun: row for row in read_rows(arguments.filter)}.values():
        given = generate(programs.command(f"genfun {row.input}")) if row.input else b""
        limit, peak = least_limit(programs.command(f"genfun {row.genfun}"), given)
        holds = peak <= limit / USABLE_SHARE + FIXED_BYTES
        is_well &= holds
        print(
            f"| {row.name} | {limit / 1e6:.0f} MB | {peak / 1e6:.0f} MB | {'yes' if holds else '**no**'} |", flush=True
        )
    return 0 if is_well else 1


if __name__ == "__main__":
    sys.exit(main())
