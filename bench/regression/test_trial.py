"""The statistics, on a simulated machine."""

import itertools
import math
import random
import unittest
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from unittest import mock

from measure import MIB, Cost
from regression import counts, signed_rank
from regression.cases import FULL, SMALL, Case, Sample, thread_sweep
from regression.signed_rank import p_value
from regression.trial import Pair, Trial


@dataclass
class Machine:
    """Its speed drifts, some runs stall, and each second run finds the caches warm."""
    seed: int
    noise: float = 0.04
    losses: dict[str, Cost] = field(default_factory=dict)  # factors, for the candidate
    now: float = 0
    drift: float = 0
    log: list[tuple[str, int]] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.random = random.Random(self.seed)

    def run(self, name: str, side: int) -> Sample:
        self.log.append((name, side))
        self.now += 1
        self.drift = 0.98 * self.drift + self.random.gauss(0, 0.02)
        cpu = math.exp(self.drift + self.random.gauss(0, self.noise)) * (1 if len(self.log) % 2 else 0.96)
        wall = cpu * (3 if self.random.random() < 0.02 else 1)
        loss = self.losses.get(name, Cost(1, 1, 1)) if side else Cost(1, 1, 1)
        memory = self.random.gauss(200, 3) * MIB
        return Sample(Cost(wall * loss.seconds, memory * loss.peak_bytes, cpu * loss.cpu_seconds), {})

    def accused(self, looks: Sequence[int] = FULL.looks, seconds: float = math.inf) -> set[tuple[str, str]]:
        cases = [Case(name, "loads", partial(self.run, name), name) for name in "abcdefghijkl"]
        comparisons = Trial(cases, looks, lambda: self.now).run(seconds)
        return {(each.name, each.metric.name) for each in comparisons if each.outcome == "worse"}

    def sides_of(self, case: str) -> list[int]:
        return [side for name, side in self.log if name == case]


class SignedRank(unittest.TestCase):
    def test_equals_the_share_of_all_choices_of_signs(self) -> None:
        generator = random.Random(1)
        for n in range(1, 11):
            values = [generator.gauss(0.5, 1) for _ in range(n)]
            ranks = [sum(abs(other) <= abs(value) for other in values) for value in values]
            seen = sum(rank for rank, value in zip(ranks, values) if value > 0)
            totals = [sum(itertools.compress(ranks, signs)) for signs in itertools.product([0, 1], repeat=n)]
            self.assertAlmostEqual(p_value(values), sum(total >= seen for total in totals) / len(totals))

    def test_ties_never_accuse(self) -> None:
        self.assertEqual(p_value([0.0] * 20), 1)
        self.assertGreater(p_value([1.0, -1.0] * 10), 0.5)

    def test_the_approximation_is_close_and_cautious_in_the_tail(self) -> None:
        generator = random.Random(2)
        for shift in [0, 0.1, 0.3, 0.5, 0.8]:
            values = [generator.gauss(shift, 1) for _ in range(signed_rank.EXACT_UP_TO)]
            exact = p_value(values)
            with mock.patch.object(signed_rank, "EXACT_UP_TO", 0):
                self.assertAlmostEqual(p_value(values), exact, delta=0.002)
                if exact < 0.001:
                    self.assertGreaterEqual(p_value(values), exact)


class Verdicts(unittest.TestCase):
    def test_an_unchanged_build_is_not_accused(self) -> None:
        for seed in range(30):
            self.assertEqual(Machine(seed, noise=[0.01, 0.1, 0.4][seed % 3]).accused(), set())

    def test_a_loss_within_the_tolerance_is_not_accused(self) -> None:
        for seed in range(10):
            self.assertEqual(Machine(seed, 0.01, {"c": Cost(1.02, 1.04, 1.02)}).accused(), set())

    def test_one_slow_case_is_found_and_no_other(self) -> None:
        for seed in range(10):
            self.assertEqual(Machine(seed, losses={"c": Cost(1.15, 1, 1.15)}).accused(),
                             {("c", "wall"), ("c", "cpu")})

    def test_each_metric_is_judged_alone(self) -> None:
        losses = {"a": Cost(1.2, 1, 1), "b": Cost(1, 1.15, 1), "c": Cost(1, 1, 1.2), "d": Cost(0.5, 0.5, 0.5)}
        self.assertEqual(Machine(0, losses=losses).accused(), {("a", "wall"), ("b", "memory"), ("c", "cpu")})

    def test_a_loss_everywhere_shows_in_the_pool_through_heavy_noise(self) -> None:
        losses = dict.fromkeys("abcdefghijkl", Cost(1.15, 1, 1.15))
        for seed in range(5):
            self.assertIn(("all loads", "cpu"), Machine(seed, 0.15, losses).accused(SMALL.looks))

    def test_orders_alternate_and_suspects_get_more_pairs(self) -> None:
        machine = Machine(0, 0.01, {"a": Cost(1.15, 1, 1.15)})
        machine.accused()
        self.assertEqual(machine.sides_of("a")[:8], [0, 1, 1, 0] * 2)
        self.assertEqual(machine.sides_of("b")[:8], [1, 0, 0, 1] * 2)
        self.assertGreater(len(machine.sides_of("a")), 2 * FULL.looks[0])
        self.assertEqual(min(len(machine.sides_of(name)) for name in "bcdef"), 2 * FULL.looks[0])

    def test_a_suspect_is_not_accused_for_lack_of_time(self) -> None:
        machine = Machine(0, losses={"a": Cost(1.15, 1, 1.15)})
        self.assertEqual(machine.accused(seconds=0), set())
        self.assertEqual(len(machine.sides_of("a")), 2 * FULL.looks[0])


class CountChecks(unittest.TestCase):
    RIGHT = Sample(Cost(1, 1, 1), {"rows": 7})
    WRONG = replace(RIGHT, counts={"rows": 8})

    def check(self, *pairs: Pair, key: str = "q") -> list[str]:
        return counts.check(Case("q1", "queries", lambda _: self.RIGHT, key), pairs, {"q": {"rows": 7}})

    def test_right_counts_pass(self) -> None:
        self.assertEqual(self.check(Pair(self.RIGHT, self.RIGHT)), [])

    def test_one_wrong_run_among_many_fails(self) -> None:
        right = Pair(self.RIGHT, self.RIGHT)
        self.assertEqual(self.check(right, Pair(self.RIGHT, self.WRONG), right),
                         ["q1: rows is 8, but the record has 7.", "q1: rows is 8, but the baseline has 7."])

    def test_agreeing_with_a_wrong_baseline_fails_once(self) -> None:
        self.assertEqual(self.check(*[Pair(self.WRONG, self.WRONG)] * 3),
                         ["q1: rows is 8, but the record has 7."])

    def test_a_count_without_a_record_fails(self) -> None:
        self.assertEqual(self.check(Pair(self.RIGHT, self.RIGHT), key="new"),
                         ["q1: rows is 7, but the record has none."])

    def test_every_load_has_a_record(self) -> None:
        for size in [FULL, SMALL]:
            for name, scale in [*(("LUBM", scale) for scale in size.lubm), *size.others.items()]:
                self.assertIn(f"load {name}({scale})", counts.expected())


class Sweep(unittest.TestCase):
    def test_doubles_up_to_the_threads_of_the_other_loads(self) -> None:
        self.assertEqual([thread_sweep(n) for n in (1, 2, 8, 12)], [[], [1], [1, 2, 4], [1, 2, 4, 8]])
