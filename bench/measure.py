"""What the scale benchmarks share: options, a folder to work in, timed processes and tables."""

import argparse
import json
import os
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Any

BENCH = Path(__file__).resolve().parent
MIB = 1 << 20


@dataclass(frozen=True)
class Cost:
    seconds: float
    # Linux starts a child's peak at its parent's, so callers keep large data out of this process.
    peak_bytes: float
    cpu_seconds: float


def run_timed(command: Sequence[str | Path], output: Path) -> tuple[int, Cost]:
    with output.open("wb") as sink:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=sink)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    return process.returncode, Cost(seconds, usage.ru_maxrss * 1024, usage.ru_utime + usage.ru_stime)


def measure(command: Sequence[str | Path], output: Path = Path(os.devnull)) -> Cost:
    """Runs a process to its end, with its standard output in `output`. A failure ends the benchmark."""
    status, cost = run_timed(command, output)
    if status != 0:
        sys.exit(f"status {status} from {shlex.join(map(str, command))}")
    return cost


def flushed(path: Path) -> Path:
    with path.open("rb") as file:
        os.fsync(file.fileno())  # or the next load's commit would wait for it
    return path


def median(costs: Iterable[Cost]) -> Cost:
    return Cost(*(statistics.median(figures) for figures in zip(*map(astuple, costs))))


@dataclass(frozen=True)
class Stoa:
    program: Path
    threads: int

    def __call__(self, *arguments: str | Path, output: Path = Path(os.devnull)) -> Cost:
        return measure([self.program, *arguments, "--quiet", "--threads", str(self.threads)], output)

    def generate_lubm(self, scale: int, data: Path, ontology: Path) -> None:
        self("generate", "lubm", "--scale", str(scale), "-o", data, "--ontology", ontology)
        flushed(data)

    def change(self, command: str, database: Path, *arguments: str | Path) -> tuple[Cost, dict[str, Any]]:
        """The cost of `load` or `remove`, and its summary."""
        summary = database.with_suffix(".json")
        cost = self(command, database, *arguments, "--json", output=summary)
        return cost, json.loads(summary.read_text())

    def load_anew(self, database: Path, *arguments: str | Path) -> tuple[Cost, dict[str, Any]]:
        if database.exists():
            shutil.rmtree(database)
        return self.change("load", database, *arguments)


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def executable(text: str) -> Path:
    found = shutil.which(text)
    if found is None:
        raise argparse.ArgumentTypeError(f"{text} is not a program; scripts/demo builds build/stoa")
    return Path(found).resolve()


def argument_parser(description: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--stoa", type=executable, default=str(BENCH.parent / "build" / "stoa"),
                        help="the program to measure; default: build/stoa")
    parser.add_argument("--threads", type=positive, default=len(os.sched_getaffinity(0)),
                        help="default: all cores")
    parser.add_argument("--runs", type=positive, default=3,
                        help="each figure is the median of so many runs; default: 3")
    parser.add_argument("--work-dir", type=Path,
                        help="where to make the folder for data and databases; default: the temporary one")
    parser.add_argument("--keep", action="store_true", help="leave that folder behind")
    return parser


@contextmanager
def work_folder(parent: Path | None, keep: bool) -> Iterator[Path]:
    if parent is not None:
        parent.mkdir(parents=True, exist_ok=True)
    folder = Path(tempfile.mkdtemp(prefix="stoa-bench-", dir=parent))
    try:
        yield folder
    finally:
        if keep:
            print(f"kept {folder}", file=sys.stderr)
        else:
            shutil.rmtree(folder)


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """As Markdown. The first row is the header, and all columns but the first are figures."""
    widths = [max(3, *map(len, column)) for column in zip(*rows)]
    rule = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]
    print()
    for label, *figures in [rows[0], rule, *rows[1:]]:
        cells = [label.ljust(widths[0]), *map(str.rjust, figures, widths[1:])]
        print(f"| {' | '.join(cells)} |", flush=True)
