"""Wilcoxon's signed-rank test, one-sided. It assumes no shape of the noise but symmetry."""

import math
from collections.abc import Sequence
from functools import cache

EXACT_UP_TO = 80


@cache
def ways_to_sum(n: int) -> list[int]:
    """For each total, how many subsets of the ranks 1 to n have it."""
    ways = [1]
    for rank in range(1, n + 1):
        ways = [without + with_it for without, with_it in zip(ways + [0] * rank, [0] * rank + ways)]
    return ways


def p_value(differences: Sequence[float]) -> float:
    """The chance of so much weight above zero, were each sign a coin's toss. Ties count against it."""
    n = len(differences)
    ranked = sorted(differences, key=lambda difference: (abs(difference), -difference))
    total = sum(rank for rank, difference in enumerate(ranked, 1) if difference > 0)
    if n <= EXACT_UP_TO:
        return sum(ways_to_sum(n)[total:]) / (1 << n)
    # The normal curve has the heavier far tail, so it accuses no sooner than the exact sum would.
    z = (total - 0.5 - n * (n + 1) / 4) / math.sqrt(n * (n + 1) * (2 * n + 1) / 24)
    return math.erfc(z / math.sqrt(2)) / 2
