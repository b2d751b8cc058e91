"""What the calls return."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from types import TracebackType
from typing import Any, NamedTuple

from stoa import _native
from stoa.terms import IRI, MAKERS, BlankNode, Literal, Term

Row = tuple[Term | None, ...]


class Rows(list[Row]):
    """A tuple for each solution, with None for what is unbound."""

    def __init__(self, variables: list[str], rows: Iterable[Row]) -> None:
        super().__init__(rows)
        self.variables = variables

    def dicts(self) -> list[dict[str, Term | None]]:
        return [dict(zip(self.variables, row)) for row in self]


class Stream(Iterator[Row]):
    """Rows that come while the query runs. It sees the version that was committed when it began."""

    def __init__(self, cursor: _native.Cursor) -> None:
        self._cursor = cursor
        self._rows: Iterator[Row] = iter(())
        self.variables = cursor.variables

    def __next__(self) -> Row:
        row = next(self._rows, None)
        if row is not None:
            return row
        self._rows = iter(self._cursor.next_rows(MAKERS))
        return next(self._rows)

    def close(self) -> None:
        """Stops the query."""
        self._rows = iter(())
        self._cursor.close()

    def __enter__(self) -> "Stream":
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> None:
        self.close()


@dataclass(frozen=True)
class Statistics:
    reasoning: str
    loaded_facts: int
    derived_facts: int
    terms: int
    classes: int
    properties: int
    rules: int
    bytes_on_disk: int
    contradictions: list[str]
    uncovered_axioms: dict[str, int]  # by kind
    unsatisfiable_classes: list[str]

    @property
    def complete(self) -> bool:
        """Whether every fact that the mode of reasoning promises is stored or answered."""
        return not self.uncovered_axioms


@dataclass(frozen=True)
class Change:
    facts_added: int
    facts_removed: int
    derived_change: int
    rules_added: int
    rules_removed: int
    database: Statistics  # after the change


def change_from(summary: dict[str, Any]) -> Change:
    statistics = Statistics(**summary.pop("database"))
    return Change(**summary, database=statistics)


class ValidationResult(NamedTuple):
    severity: IRI
    focus: Term
    path: IRI | Literal | None  # a literal has a path that is no property, in SPARQL's syntax
    value: Term | None
    message: Literal
    component: IRI
    shape: IRI | BlankNode


@dataclass(frozen=True)
class Validation:
    """It is true if the data conforms."""

    conforms: bool
    counts: dict[str, int]  # of the results, by the IRI of their severity
    shapes: int
    focus_nodes: int
    # These two are empty if the report went to a file.
    results: list[ValidationResult] = field(repr=False)
    report: str = field(repr=False)

    def __bool__(self) -> bool:
        return self.conforms


class Hierarchy(list[tuple[IRI, IRI]]):
    """Pairs of a class and a superclass, or of a property and a superproperty."""

    def __init__(self, pairs: Iterable[tuple[IRI, IRI]], uncovered_axioms: dict[str, int]) -> None:
        super().__init__(pairs)
        self.uncovered_axioms = uncovered_axioms
