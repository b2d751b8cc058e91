"""What is kept of a run."""

import platform
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from measure import Cost, median
from regression.builds import Revision
from regression.cases import Case, Counts
from regression.trial import Pair, Verdict


@dataclass(frozen=True)
class Result:
    name: str
    kind: str
    benchmark: str
    scale: int
    threads: int
    counts: Counts
    baseline: Cost  # medians
    candidate: Cost


@dataclass(frozen=True)
class Run:
    date: str
    machine: str
    size: str
    seconds: float
    candidate: Revision
    baseline: Revision
    results: list[Result]
    verdicts: list[Verdict]
    wrong_counts: list[str]
    notes: list[str]

    @property
    def passed(self) -> bool:
        return not self.wrong_counts and all(verdict.outcome != "worse" for verdict in self.verdicts)


def run_from_json(fields: dict[str, Any]) -> Run:
    sides = ["baseline", "candidate"]
    nested: dict[str, Any] = {side: Revision(**fields[side]) for side in sides}
    nested["results"] = [Result(**result | {side: Cost(**result[side]) for side in sides})
                         for result in fields["results"]]
    nested["verdicts"] = [Verdict(**verdict) for verdict in fields["verdicts"]]
    return Run(**fields | nested)


def summarise(case: Case, pairs: Sequence[Pair]) -> Result:
    return Result(case.name, case.kind, case.benchmark, case.scale, case.threads, pairs[-1].candidate.counts,
                  median(pair.baseline.cost for pair in pairs), median(pair.candidate.cost for pair in pairs))


def describe_machine(threads: int) -> str:
    """Runs are set beside each other only where this is the same."""
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    return f"{platform.node()}, {model[1] if model else platform.machine()}, {threads} threads"
