"""Seeded data for the rule programs in bench/programs. A scale of 100 is the full size."""

import random
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from measure import BENCH, Cost, Stoa

Tables = dict[str, Iterable[tuple[int | str, ...]]]


def history(scale: int, draw: random.Random) -> Tables:
    commits = range(1, 50 * scale)
    merges = [commit for commit in commits if draw.random() < 0.4]
    return {"parent": [(commit, max(commit - draw.randint(1, 12), 0)) for commit in [*commits, *merges]]}


def cousins(scale: int, draw: random.Random) -> Tables:
    generation = 60
    people = range(generation, 20 * generation * scale)
    first_parent = {person: person - person % generation - generation for person in people}
    return {
        "child_of": [
            (person, first + draw.randrange(generation))
            for person, first in first_parent.items()
            for _ in range(2)
        ]
    }


def pointers(scale: int, draw: random.Random) -> Tables:
    """Each file of the program has variables of its own."""
    in_file = 150

    def statements(share: float) -> list[tuple[int, int]]:
        return [
            (variable, variable - variable % in_file + draw.randrange(in_file))
            for variable in range(6 * in_file * scale)
            if draw.random() < share
        ]

    return {
        "takes_address": statements(0.45),
        "copies": statements(0.6),
        "reads": statements(0.25),
        "writes": statements(0.25),
    }


def brackets(scale: int, draw: random.Random) -> Tables:
    """Functions of 60 points each, which call earlier ones."""
    length, functions = 60, range(15 * scale)
    steps, enters, returns = [], [], []
    for function in functions:
        for point in range(function * length, (function + 1) * length - 1):
            if function > 0 and draw.random() < 0.1:
                callee = draw.randrange(function)
                enters.append((point, point, callee * length))
                returns.append(((callee + 1) * length - 1, point, point + 1))
            else:
                steps.append((point, point + 1))
    return {"step": steps, "enters": enters, "returns": returns}


def rings(scale: int, draw: random.Random) -> Tables:
    accounts = 150 * scale
    ends = draw.choices(range(accounts), [(rank + 1) ** -0.7 for rank in range(accounts)], k=12 * accounts)
    return {"pays": zip(ends[::2], ends[1::2])}


def liveness(scale: int, draw: random.Random) -> Tables:
    points, variables = 300 * scale, range(600)
    jumps = [(point + draw.randint(2, 4), point) for point in range(points - 4) if draw.random() < 0.1]

    def mentions(times: int) -> list[tuple[int, str]]:
        return [(draw.randrange(points), f"v{variable}") for variable in variables for _ in range(times)]

    return {
        "follows": [(point + 1, point) for point in range(points - 1)] + jumps,
        "uses": mentions(4),
        "defines": mentions(6),
    }


def taxonomy(scale: int, draw: random.Random) -> Tables:
    things, properties, classes = 2000 * scale, range(60), range(2000)
    return {
        "stated": [
            (thing, f"p{draw.choice(properties)}", draw.randrange(things))
            for thing in range(things)
            for _ in range(3)
        ],
        "narrower": [(f"c{number}", f"c{number // 5}") for number in classes if number],
        "refines": [(f"p{number}", f"p{number // 8}") for number in properties if number],
        "from_class": [(f"p{number}", f"c{draw.choice(classes)}") for number in properties],
        "to_class": [(f"p{number}", f"c{draw.choice(classes)}") for number in properties[::2]],
    }


GENERATORS: dict[str, Callable[[int, random.Random], Tables]] = {
    generator.__name__: generator
    for generator in (history, cousins, pointers, brackets, rings, liveness, taxonomy)
}


def write_tables(name: str, scale: int, folder: Path) -> None:
    folder.mkdir()
    for table, rows in GENERATORS[name](scale, random.Random(0)).items():
        lines = dict.fromkeys("\t".join(f"n{value}" for value in row) + "\n" for row in rows)
        (folder / f"{table}.tsv").write_text("".join(lines))


def read_counts(path: Path) -> dict[str, int]:
    """Lines of a predicate, a tab and its number of facts."""
    return {name: int(count) for name, count in map(str.split, path.read_text().splitlines())}


@dataclass(frozen=True)
class Workload:
    name: str
    folder: Path  # with the tables

    @staticmethod
    def generate(name: str, scale: int, parent: Path) -> "Workload":
        """In another process, since what is measured would inherit this one's peak memory."""
        with ProcessPoolExecutor(1) as apart:
            apart.submit(write_tables, name, scale, parent / name).result()
        return Workload(name, parent / name)

    @property
    def program(self) -> Path:
        return BENCH / "programs" / f"{self.name}.rls"

    def run(self, stoa: Stoa) -> tuple[Cost, dict[str, int]]:
        output = self.folder / "counts.txt"
        cost = stoa("run", self.program, "--import-dir", self.folder, "--count", output=output)
        return cost, read_counts(output)
