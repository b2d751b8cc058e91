"""Stoa, a reasoner for large knowledge graphs: OWL 2, rules, SPARQL and SHACL.

import stoa

with stoa.open("db") as db:
    db.load("ontology.ttl", "data.nt")
    for (animal,) in db.query("SELECT ?x { ?x a :Animal }"):
        print(animal)
"""

from stoa._native import VERSION as _VERSION
from stoa.answers import Change, Hierarchy, Rows, Statistics, Stream, Validation, ValidationResult
from stoa.database import Database, open
from stoa.errors import (
    ContradictionError,
    DamagedError,
    Error,
    InputError,
    LimitError,
    LockedError,
    OutOfMemoryError,
    StoaWarning,
    TimedOutError,
    UsageError,
)
from stoa.files import classify, run
from stoa.terms import IRI, BlankNode, Literal, Term

__version__ = _VERSION

__all__ = [
    "IRI",
    "BlankNode",
    "Change",
    "ContradictionError",
    "DamagedError",
    "Database",
    "Error",
    "Hierarchy",
    "InputError",
    "LimitError",
    "Literal",
    "LockedError",
    "OutOfMemoryError",
    "Rows",
    "Statistics",
    "StoaWarning",
    "Stream",
    "Term",
    "TimedOutError",
    "UsageError",
    "Validation",
    "ValidationResult",
    "classify",
    "open",
    "run",
]
