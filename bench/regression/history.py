"""All runs so far, oldest first, in one JSON file."""

import fcntl
import json
import os
import sys
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from measure import flushed
from regression.record import Run, run_from_json

FORMAT = 1


def read(path: Path) -> list[Run]:
    """A file that cannot be understood ends the run, so that it is never overwritten."""
    try:
        content = json.loads(path.read_bytes())
        if content["format"] != FORMAT:
            sys.exit(f"{path}: the history has format {content['format']}, and this program reads {FORMAT}")
        return [run_from_json(run) for run in content["runs"]]
    except FileNotFoundError:
        return []
    except json.JSONDecodeError as error:
        sys.exit(f"{path}:{error.lineno}:{error.colno}: {error.msg}; mend the file or move it away")
    except (KeyError, TypeError, ValueError) as error:
        sys.exit(f"{path}: not a history of nightly runs ({error!r}); mend the file or move it away")


def write_whole(path: Path, text: str) -> None:
    draft = path.with_name(f"{path.name}.{os.getpid()}")
    try:
        draft.write_text(text, encoding="utf-8", errors="replace")
        flushed(draft).replace(path)
    finally:
        draft.unlink(missing_ok=True)


def append(path: Path, run: Run) -> list[Run]:
    """Returns the history with `run` at its end."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        runs = [*read(path), run]
        lines = ",\n".join(json.dumps(asdict(each)) for each in runs)
        write_whole(path, f'{{"format": {FORMAT}, "runs": [\n{lines}\n]}}\n')
    return runs


def alike(runs: Sequence[Run], machine: str, size: str) -> list[Run]:
    return [run for run in runs if (run.machine, run.size) == (machine, size)]


def last_passed(runs: Sequence[Run], machine: str, size: str) -> str | None:
    """A run that fails does not move the baseline, so it fails again until it is mended or accepted."""
    return next((run.candidate.commit for run in reversed(alike(runs, machine, size))
                 if run.passed and run.candidate.commit), None)
