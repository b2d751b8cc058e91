"""Checks what every run counted, against the recorded figures and against the baseline."""

import json
from collections.abc import Sequence
from pathlib import Path

from regression.cases import Case, Counts
from regression.trial import Pair

EXPECTED = Path(__file__).with_name("expected.json")


def expected() -> dict[str, Counts]:
    recorded: dict[str, Counts] = json.loads(EXPECTED.read_text())
    return recorded


def record(found: dict[str, Counts]) -> None:
    lines = [f"  {json.dumps(key)}: {json.dumps(counts)}"
             for key, counts in sorted((expected() | found).items()) if counts]
    EXPECTED.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def check(case: Case, pairs: Sequence[Pair], recorded: dict[str, Counts]) -> list[str]:
    """One sentence for each distinct difference."""
    faults = []
    for baseline, candidate in pairs:
        references = {"the record": recorded.get(case.counts_key, {}), "the baseline": baseline.counts}
        for source, reference in references.items():
            faults += [f"{case.name}: {key} is {candidate.counts.get(key, 'missing')}, "
                       f"but {source} has {reference.get(key, 'none')}."
                       for key in sorted(candidate.counts | reference)
                       if candidate.counts.get(key) != reference.get(key)]
    return list(dict.fromkeys(faults))
