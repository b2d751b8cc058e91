"""What the benchmarks ask of a loaded LUBM: its queries, and a small update."""

from pathlib import Path

from measure import BENCH, Stoa

QUERIES = [BENCH / "queries" / f"q{number}.rq" for number in range(1, 15)]


def count_answers(tsv: Path) -> int:
    with tsv.open("rb") as lines:
        return sum(1 for _ in lines) - 1


def write_next_department(stoa: Stoa, folder: Path, scale: int) -> Path:
    """The first department of a university of another seed, renamed to follow the last one loaded.

    It holds only triples about the department's own members, so removing it undoes adding it.
    """
    university, department = folder / "university.nt", folder / "department.nt"
    stoa("generate", "lubm", "--seed", "1", "-o", university)
    with university.open() as lines, department.open("w") as out:
        out.writelines(line.replace("University0.edu", f"University{scale}.edu")
                       for line in lines if line.startswith("<http://www.Department0."))
    return department
