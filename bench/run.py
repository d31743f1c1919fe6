#!/usr/bin/env python3
"""Time genfun beside its peers on the jobs of rows.toml, and print a Markdown table. Needs Linux and Python 3.11."""

import argparse
import hashlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
import tomllib
from dataclasses import dataclass
from pathlib import Path

BENCH = Path(__file__).resolve().parent
ROOT = BENCH.parent

# The programs that are built here: the folder of each crate, and the name of its binary.
CRATES = {"genfun": (ROOT, "genfun"), "flint": (BENCH / "flint", "flint-peer")}

# On standard error: the last line of genfun's explanation, or a peer's line that is a number alone.
COMPUTING_TIME = re.compile(r"^(?:time: (\d+\.\d+) s computing.*|(\d+\.\d+))$", re.MULTILINE)

# Prints an expression of PARI/GP, a vector as a b-file, and the time that it took on standard error.
GP_SCRIPT = """start = getwalltime(); v = {}; write("/dev/stderr", strprintf("%.3f", (getwalltime() - start) / 1000.));
if(type(v) == "t_VEC", for(k = 1, #v, print(k - 1, " ", lift(v[k]))), print(v))"""

COLUMNS = ["job", "cores", "genfun", "peer", "ratio", "genfun computing", "peer computing", "ratio"]
COLUMNS += ["genfun memory", "peer memory", "target", "holds"]


@dataclass(frozen=True)
class Row:
    """A job, as docs/benchmarks.md describes it."""

    name: str
    genfun: str
    input: str | None = None
    peer: str | None = None
    same_output: bool = True
    sha256: str = ""
    faster: float | None = None
    slower: float | None = None
    seconds: float | None = None
    overhead: float | None = None
    no_more_memory: bool = False


@dataclass(frozen=True)
class Measurement:
    seconds: float
    computing: float | None
    peak_bytes: int
    digest: str


class JobError(Exception):
    """A program is missing, failed or printed the wrong output."""


class Programs:
    """Finds each program, and builds it first if it is one of ours."""

    def __init__(self, built: dict[str, Path | None]) -> None:
        self.paths = {name: str(path.resolve()) for name, path in built.items() if path}

    def command(self, line: str) -> list[str]:
        name, *arguments = shlex.split(line)
        if name not in self.paths:
            path = build(*CRATES[name]) if name in CRATES else shutil.which(name)
            if path is None:
                raise JobError(f"{name} is not installed")
            self.paths[name] = path
        if name == "gp":
            gp = f"{shlex.quote(self.paths[name])} -q -f -D parisizemax=8G -D parisize=256M"
            return ["/bin/sh", "-c", f"echo {shlex.quote(GP_SCRIPT.format(*arguments))} | {gp}"]
        return [self.paths[name], *arguments, *(["--explain"] if name == "genfun" else [])]


def build(folder: Path, binary: str) -> str:
    target = folder / "target"
    if subprocess.run(["cargo", "build", "--release", "--target-dir", target], cwd=folder, check=False).returncode:
        sys.exit(f"{binary} did not build: docs/benchmarks.md lists what it needs")
    return str(target / "release" / binary)


def measure(command: list[str], given: bytes) -> Measurement:
    """Run a command once, with its input and output in files."""
    with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        source.write(given)
        source.seek(0)
        streams = [
            (os.POSIX_SPAWN_DUP2, source.fileno(), 0),
            (os.POSIX_SPAWN_DUP2, output.fileno(), 1),
            (os.POSIX_SPAWN_DUP2, errors.fileno(), 2),
        ]
        start = time.perf_counter()
        _, status, usage = os.wait4(os.posix_spawn(command[0], command, os.environ, file_actions=streams), 0)
        seconds = time.perf_counter() - start
        errors.seek(0)
        remarks = errors.read().decode(errors="replace")
        if status:
            raise JobError(f"{shlex.join(command)} ended with {os.waitstatus_to_exitcode(status)}:\n{remarks}")
        output.seek(0)
        digest = hashlib.file_digest(output, "sha256").hexdigest()
    times = COMPUTING_TIME.findall(remarks)
    return Measurement(seconds, float("".join(times[-1])) if times else None, usage.ru_maxrss * 1024, digest)


def generate(command: list[str]) -> bytes:
    """The output of a command that makes a job's input."""
    run = subprocess.run(command, capture_output=True, check=False)
    if run.returncode:
        raise JobError(f"{shlex.join(command)} ended with {run.returncode}:\n{run.stderr.decode(errors='replace')}")
    return run.stdout


def best(runs: list[Measurement]) -> Measurement:
    """The least times, since noise only adds to them, and the greatest memory."""
    computing = min((run.computing for run in runs if run.computing is not None), default=None)
    return Measurement(min(run.seconds for run in runs), computing, max(run.peak_bytes for run in runs), runs[0].digest)


def compare(
    row: Row, commands: list[list[str]], given: bytes, cores: set[int], repeat: int
) -> tuple[Measurement, Measurement | None]:
    """Run genfun and the peer in turn on these cores, so that a change in the machine's load reaches both."""
    all_cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, cores)
    try:
        rounds = [[measure(command, given) for command in commands] for _ in range(repeat)]
    finally:
        os.sched_setaffinity(0, all_cores)
    ours, *peers = (best(list(runs)) for runs in zip(*rounds, strict=True))
    if any(runs[0].digest != ours.digest for runs in rounds):
        raise JobError("the output changes from run to run")
    if not ours.digest.startswith(row.sha256):
        raise JobError(f"the output's hash is {ours.digest}, not {row.sha256}")
    if row.same_output and any(run.digest != ours.digest for runs in rounds for run in runs):
        raise JobError("genfun and the peer print different output")
    return ours, peers[0] if peers else None


def targets(row: Row, ours: Measurement, peer: Measurement | None) -> dict[str, bool]:
    """Each target of a row, and whether it holds."""
    found = {}
    if row.seconds:
        found[f"under {duration(row.seconds)}"] = ours.seconds < row.seconds
    if peer and row.faster:
        found[f"{row.faster:g}x faster"] = ours.seconds * row.faster <= peer.seconds
    if peer and row.slower:
        found[f"at most {row.slower:g}x slower"] = ours.seconds <= peer.seconds * row.slower
    if peer and row.overhead:
        is_within = bool(peer.computing and ours.computing and peer.computing <= ours.computing * row.overhead)
        found[f"peer computing at most {row.overhead:g}x"] = is_within
    if peer and row.no_more_memory:
        found["no more memory"] = ours.peak_bytes <= peer.peak_bytes
    return found


def duration(seconds: float | None) -> str:
    if seconds is None:
        return ""
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.2f} s"


def time_cells(ours: float | None, peer: float | None) -> list[str]:
    ratio = ""
    if ours and peer:
        ratio = f"{peer / ours:.2f}x" if peer >= ours else f"{ours / peer:.2f}x slower"
    return [duration(ours), duration(peer), ratio]


def cells(ours: Measurement, peer: Measurement | None, verdicts: dict[str, bool]) -> list[str]:
    missed = [target for target, holds in verdicts.items() if not holds]
    return [
        *time_cells(ours.seconds, peer.seconds if peer else None),
        *time_cells(ours.computing, peer.computing if peer else None),
        *(f"{run.peak_bytes / 1e6:.0f} MB" if run else "" for run in (ours, peer)),
        ", ".join(verdicts),
        f"**no** ({', '.join(missed)})" if missed else "yes" if verdicts else "",
    ]


def print_line(entries: list[str]) -> None:
    print("|", " | ".join(entries + [""] * (len(COLUMNS) - len(entries))), "|", flush=True)


def report(row: Row, programs: Programs, core_sets: list[set[int]], repeat: int) -> bool:
    """Print a row's lines, and return whether all is well. Targets are for all cores."""
    is_well = True
    try:
        commands = [programs.command(line) for line in (f"genfun {row.genfun}", row.peer) if line]
        given = generate(programs.command(f"genfun {row.input}")) if row.input else b""
        for cores in core_sets:
            ours, peer = compare(row, commands, given, cores, repeat)
            verdicts = targets(row, ours, peer) if cores == os.sched_getaffinity(0) else {}
            print_line([row.name, str(len(cores)), *cells(ours, peer, verdicts)])
            is_well &= all(verdicts.values())
    except JobError as error:
        print_line([row.name, "", "**failed**"])
        print(f"{row.name}: {error}", file=sys.stderr)
        return False
    return is_well


def describe_machine() -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    simd = os.environ.get("GENFUN_SIMD", "the best available")
    return f"{model[1] if model else os.uname().machine}, {len(os.sched_getaffinity(0))} cores, SIMD: {simd}"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("filter", nargs="?", default="", help="run the rows whose name contains this")
    parser.add_argument("--flint", type=Path, metavar="PATH", help="a flint-peer that is built already")
    parser.add_argument("--genfun", type=Path, metavar="PATH", help="a genfun that is built already")
    parser.add_argument("--simd", choices=["portable", "avx2", "avx512"], help="set GENFUN_SIMD")
    parser.add_argument("--repeat", type=int, default=5, metavar="N", help="runs of each command (default: 5)")
    parser.add_argument("--cores", choices=["all", "one", "both"], default="both", help="default: both")
    arguments = parser.parse_args()
    if arguments.repeat < 1:
        parser.error("--repeat must be at least 1")
    for path in (arguments.flint, arguments.genfun):
        if path and not (path.is_file() and os.access(path, os.X_OK)):
            parser.error(f"{path} is not a program")
    return arguments


def read_rows(part_of_name: str) -> list[Row]:
    rows = [Row(**fields) for fields in tomllib.loads((BENCH / "rows.toml").read_text())["row"]]
    return [row for row in rows if part_of_name in row.name] or sys.exit(f"no row's name contains {part_of_name!r}")


def main() -> int:
    arguments = parse_arguments()
    rows = read_rows(arguments.filter)
    if arguments.simd:
        os.environ["GENFUN_SIMD"] = arguments.simd
    every = os.sched_getaffinity(0)
    one = {max(every)}
    core_sets = {"all": [every], "one": [one], "both": [every, one][: len(every)]}[arguments.cores]

    programs = Programs({"genfun": arguments.genfun, "flint": arguments.flint})
    for name in CRATES.keys() & {"genfun", *(row.peer.split()[0] for row in rows if row.peer)}:
        programs.command(name)
    print(f"{describe_machine()}. Best of {arguments.repeat} runs.\n")
    print_line(COLUMNS)
    print_line(["---"] * len(COLUMNS))
    outcomes = [report(row, programs, core_sets, arguments.repeat) for row in rows]
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
