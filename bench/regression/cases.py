"""The fixed set of work. A case runs once on either build, and gives its cost and what it counted."""

import json
import re
import shutil
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from lubm_tasks import QUERIES, count_answers, write_next_department
from measure import BENCH, Cost, Stoa, flushed, measure
from regression import ontologies
from regression.builds import Build, output_of
from workloads import GENERATORS, Workload

Counts = dict[str, int]

ANALYTIC_QUERIES = sorted((BENCH / "queries" / "analytic").glob("*.rq"))


@dataclass(frozen=True)
class Size:
    name: str
    lubm: tuple[int, ...]  # ascending; the last has the sweep of threads, the queries and the update
    others: dict[str, int]
    program_scale: int  # of the rule programs
    classes: int  # of the large ontology
    people: int  # under the one that is not Horn
    kernels: str  # a pattern for their names
    kernel_seconds: float
    looks: tuple[int, ...]  # the numbers of pairs at which a comparison is tested; even, to balance the order
    seconds: int  # for suspects, after the first look


FULL = Size("full", (1, 10, 30, 100), {"UOBM": 20, "Reactome": 1000, "UniProt": 2000},
            100, 30_000, 50_000, ".", 0.2, (10, 20, 40, 80), 3600)
SMALL = Size("small", (1, 2), {"UOBM": 1, "Reactome": 10, "UniProt": 20},
             1, 300, 500, "code_columns/ids:256$", 0.01, (4, 12, 24, 48), 12)


@dataclass(frozen=True)
class Sample:
    cost: Cost
    counts: Counts


@dataclass(frozen=True)
class Case:
    name: str
    kind: str  # loads, queries, updates, programs, ontologies or kernels
    run: Callable[[int], Sample]  # takes the position of a build
    counts_key: str  # cases that differ only in their threads share it
    benchmark: str = ""
    scale: int = 0
    threads: int = 0


def thread_sweep(threads: int) -> list[int]:
    """The powers of two below `threads`."""
    return [1 << power for power in range((threads - 1).bit_length())]


@dataclass(frozen=True)
class Dataset:
    programs: Sequence[Stoa]  # the last one generates the data for all
    folder: Path
    benchmark: str
    scale: int

    @property
    def name(self) -> str:
        return f"{self.benchmark}({self.scale})"

    @property
    def files(self) -> tuple[Path, Path]:
        return self.folder / f"{self.name}-ontology.nt", self.folder / f"{self.name}.nt"

    def generate(self) -> "Dataset":
        ontology, data = self.files
        self.programs[-1]("generate", self.benchmark.lower(), "--scale", str(self.scale), "--seed", "0",
                          "-o", data, "--ontology", ontology)
        flushed(data)
        return self

    def load_case(self, threads: int | None = None) -> Case:
        def run(side: int) -> Sample:
            stoa, database = self.programs[side], self.folder / "loaded"
            cost, summary = replace(stoa, threads=threads or stoa.threads).load_anew(database, *self.files)
            shutil.rmtree(database)
            return Sample(cost, {key: summary[key] for key in ["loaded_facts", "derived_facts"]})

        key = f"load {self.name}"
        name = f"{key}, {threads} thread{'s' * (threads > 1)}" if threads else key
        return Case(name, "loads", run, key, self.benchmark, self.scale, threads or self.programs[0].threads)

    def databases(self, purpose: str) -> list[Path]:
        """Each build reads what it wrote itself, since the format may have changed between them."""
        paths = [self.folder / f"{purpose}{side}" for side in range(len(self.programs))]
        for stoa, path in zip(self.programs, paths):
            stoa.load_anew(path, *self.files)
        return paths

    def query_cases(self) -> list[Case]:
        databases, answers = self.databases("queried"), self.folder / "answers.tsv"

        def run(query: Path, side: int) -> Sample:
            cost = self.programs[side]("query", databases[side], query, output=answers)
            return Sample(cost, {"rows": count_answers(answers)})

        names = {f"{query.stem} on {self.name}": query for query in [*QUERIES, *ANALYTIC_QUERIES]}
        return [Case(name, "queries", partial(run, query), name) for name, query in names.items()]

    def update_case(self) -> Case:
        """Adds a department and removes it, on a fresh copy so that no run inherits another's garbage."""
        databases, copy = self.databases("pristine"), self.folder / "updated"
        department = write_next_department(self.programs[-1], self.folder, self.scale)

        def run(side: int) -> Sample:
            shutil.copytree(databases[side], copy)
            for path in copy.rglob("*"):
                if path.is_file():
                    flushed(path)
            adding, added = self.programs[side].change("load", copy, department)
            removing, removed = self.programs[side].change("remove", copy, department)
            shutil.rmtree(copy)
            cost = Cost(adding.seconds + removing.seconds, max(adding.peak_bytes, removing.peak_bytes),
                        adding.cpu_seconds + removing.cpu_seconds)
            return Sample(cost, {f"{key} after {step}": summary[key]
                                 for step, summary in [("adding", added), ("removing", removed)]
                                 for key in ["loaded_facts", "derived_facts"]})

        name = f"update {self.name}"
        return Case(name, "updates", run, name)


def program_case(programs: Sequence[Stoa], workload: Workload, scale: int) -> Case:
    name = f"run {workload.name}({scale})"
    return Case(name, "programs", lambda side: Sample(*workload.run(programs[side])), name)


def ontology_case(programs: Sequence[Stoa], name: str, text: Iterable[str], folder: Path) -> Case:
    """A load under `dl`, which must be complete."""
    path, database = folder / f"{name}.ttl", folder / "reasoned"
    with path.open("w") as file:
        file.writelines(text)

    def run(side: int) -> Sample:
        cost, summary = programs[side].load_anew(database, path, "--reasoning", "dl")
        shutil.rmtree(database)
        return Sample(cost, {key: int(summary[key]) for key in ["loaded_facts", "derived_facts", "complete"]})

    return Case(f"load {name}", "ontologies", run, f"load {name}")


def run_kernel(programs: Sequence[Path], name: str, seconds: float, output: Path, side: int) -> Sample:
    """The cost of one iteration. Its CPU time is that of the calling thread."""
    cost = measure([programs[side], f"--benchmark_filter=^{re.escape(name)}$", "--benchmark_format=json",
                    f"--benchmark_min_time={seconds}"], output)
    result = json.loads(output.read_text())["benchmarks"][0]
    unit = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1.0}[result["time_unit"]]
    return Sample(Cost(result["real_time"] * unit, cost.peak_bytes, result["cpu_time"] * unit),
                  {"rows": round(result["output_rows"])} if "output_rows" in result else {})


def kernel_cases(size: Size, builds: Sequence[Build], folder: Path) -> tuple[list[Case], list[str]]:
    programs = [build.kernels for build in builds if build.kernels]
    if len(programs) < len(builds):
        return [], ["The kernels were not run: a ready program came without its stoa_bench."]
    listed = [output_of(program, "--benchmark_list_tests", f"--benchmark_filter={size.kernels}").splitlines()
              for program in programs]
    shared = [name for name in listed[-1] if name in listed[0]]
    notes = [f"Only one build has the kernel {name}, so it was not run."
             for name in sorted(set(listed[0]) ^ set(listed[-1]))]
    output = folder / "kernel.json"
    return [Case(name.removesuffix("/real_time"), "kernels",
                 partial(run_kernel, programs, name, size.kernel_seconds, output), name.split("/threads:")[0])
            for name in shared], notes


def make_cases(size: Size, builds: Sequence[Build], threads: int,
               folder: Path) -> tuple[list[Case], list[str]]:
    """Generates the data. The second result tells what had to be left out."""
    programs = [Stoa(build.stoa, threads) for build in builds]
    lubm = [Dataset(programs, folder, "LUBM", scale).generate() for scale in size.lubm]
    others = [Dataset(programs, folder, name, scale).generate() for name, scale in size.others.items()]
    workloads = [Workload.generate(name, size.program_scale, folder) for name in GENERATORS]
    kernels, notes = kernel_cases(size, builds, folder)
    return [*(dataset.load_case() for dataset in lubm + others),
            *(lubm[-1].load_case(count) for count in thread_sweep(threads)),
            *lubm[-1].query_cases(), lubm[-1].update_case(),
            *(program_case(programs, workload, size.program_scale) for workload in workloads),
            ontology_case(programs, f"machines({size.classes})", ontologies.machines(size.classes), folder),
            ontology_case(programs, f"shifts({size.people})", ontologies.shifts(size.people), folder),
            *kernels], notes
