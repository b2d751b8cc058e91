"""Runs the cases in pairs, and decides which differences are more than noise.

A comparison is tested only at fixed numbers of pairs, its looks, and the chance of a false alarm is divided
among all looks of all comparisons. So neither their number, nor the choice of which get more pairs, nor
stopping at a deadline can raise it.
"""

import math
import statistics
import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from measure import MIB, Cost
from regression.cases import Case, Sample
from regression.signed_rank import p_value

FALSE_ALARM = 0.01  # for a whole run


class Pair(NamedTuple):
    baseline: Sample
    candidate: Sample


@dataclass(frozen=True)
class Metric:
    name: str
    of: Callable[[Cost], float]
    # What is let pass however sure it is: code that only moves changes times, and memory grows in huge pages.
    tolerance: float
    slack: float = 0


WALL = Metric("wall", lambda cost: cost.seconds, 0.03)
CPU = Metric("cpu", lambda cost: cost.cpu_seconds, 0.03)
MEMORY = Metric("memory", lambda cost: cost.peak_bytes, 0.05, 2 * MIB)
METRICS = [WALL, CPU, MEMORY]


@dataclass(frozen=True)
class Verdict:
    name: str
    metric: str
    outcome: str  # ok, unsettled or worse
    ratio: float  # the median of the pairs' ratios
    p: float
    pairs: int


@dataclass
class Comparison:
    name: str
    cases: Sequence[Case]
    metric: Metric
    looks_taken: int = 0
    outcome: str = "unsettled"
    ratio: float = 1
    p: float = 1
    pairs: int = 0

    def look(self, pairs: Sequence[Pair], level: float) -> None:
        metric = self.metric
        # A clock that ticks may report no CPU time at all.
        figures = [[max(metric.of(sample.cost), 1e-12) for sample in pair] for pair in pairs]
        self.p = p_value([math.log(new / (old * (1 + metric.tolerance) + metric.slack))
                          for old, new in figures])
        self.ratio = statistics.median(new / old for old, new in figures)
        self.pairs = len(pairs)
        self.looks_taken += 1
        self.outcome = "worse" if self.p <= level else "unsettled" if self.p < 0.5 else "ok"

    def verdict(self) -> Verdict:
        return Verdict(self.name, self.metric.name, self.outcome, self.ratio, self.p, self.pairs)


def plan_comparisons(cases: Sequence[Case]) -> list[Comparison]:
    """Each kind's pairs are also pooled, which shows a loss that is in all of them but small in each."""
    kinds = defaultdict(list)
    for case in cases:
        kinds[case.kind].append(case)
    subjects = {f"all {kind}": members for kind, members in kinds.items() if len(members) > 1}
    subjects |= {case.name: [case] for case in cases}
    # A kernel's memory depends on how many iterations it got.
    return [Comparison(name, members, metric) for name, members in subjects.items() for metric in METRICS
            if metric is not MEMORY or members[0].kind != "kernels"]


class Trial:
    def __init__(self, cases: Sequence[Case], looks: Sequence[int],
                 clock: Callable[[], float] = time.monotonic) -> None:
        self.looks, self.clock = looks, clock
        self.cases = cases
        self.pairs: dict[str, list[Pair]] = {case.name: [] for case in cases}
        self.spent = {case.name: 0.0 for case in cases}

    def add_pair(self, case: Case) -> None:
        pairs, start = self.pairs[case.name], self.clock()
        order = [0, 1] if (len(pairs) + self.cases.index(case)) % 2 == 0 else [1, 0]
        samples = {side: case.run(side) for side in order}
        pairs.append(Pair(samples[0], samples[1]))
        self.spent[case.name] += self.clock() - start

    def fill(self, cases: Sequence[Case], count: int) -> None:
        """In rounds, so that a busy spell of the machine takes few of any one case's pairs."""
        for done in range(count):
            for case in cases:
                if len(self.pairs[case.name]) == done:
                    self.add_pair(case)

    def seconds_for_next_look(self, comparison: Comparison) -> float:
        count = self.looks[comparison.looks_taken]
        return sum(self.spent[case.name] * max(0, count / len(self.pairs[case.name]) - 1)
                   for case in comparison.cases)

    def run(self, seconds: float) -> list[Comparison]:
        """Every comparison gets its first look. Then suspects get `seconds`, the strongest first."""
        comparisons = plan_comparisons(self.cases)
        level = FALSE_ALARM / (len(comparisons) * len(self.looks))

        def take_look(comparison: Comparison) -> None:
            count = self.looks[comparison.looks_taken]
            self.fill(comparison.cases, count)
            pairs = [pair for case in comparison.cases for pair in self.pairs[case.name][:count]]
            comparison.look(pairs, level)

        self.fill(self.cases, self.looks[0])
        for comparison in comparisons:
            take_look(comparison)
        deadline = self.clock() + seconds
        while suspects := [comparison for comparison in comparisons
                           if comparison.outcome == "unsettled" and comparison.looks_taken < len(self.looks)
                           and self.seconds_for_next_look(comparison) <= max(0, deadline - self.clock())]:
            take_look(min(suspects, key=lambda suspect: suspect.p))
        return comparisons
