"""What needs no database."""

import tempfile
from typing import cast

from stoa import _native
from stoa.answers import Hierarchy
from stoa.errors import warn
from stoa.options import (
    Chase,
    Parameters,
    Path,
    native_parameters,
    native_path,
    native_paths,
    native_settings,
)
from stoa.terms import IRI, Term, read_rows


def classify(
    *paths: Path,
    direct: bool = False,
    properties: bool = False,
    search_seconds: float | None = None,
    threads: int | None = None,
    memory: int | None = None,
    timeout: float | None = None,
) -> Hierarchy:
    """The subclass pairs that these files entail. An unsatisfiable class is below owl:Nothing."""
    if not paths:
        raise TypeError("classify() needs a path")
    options = {"direct": direct, "properties": properties, "search_seconds": search_seconds}
    pairs, uncovered = _native.classify(
        native_paths(paths), options, native_settings(threads, memory, timeout)
    )
    if uncovered:
        warn(f"{sum(uncovered.values())} axiom(s) are not fully covered, so pairs may be missing")
    return Hierarchy(cast(list[tuple[IRI, IRI]], read_rows(pairs, has_header=True)), uncovered)


def run(
    path: Path | None = None,
    *,
    text: str | None = None,
    predicate: str | None = None,
    parameters: Parameters | None = None,
    import_folder: Path | None = None,
    export_folder: Path = ".",
    chase: Chase = "restricted",
    max_facts: int | None = None,
    threads: int | None = None,
    memory: int | None = None,
    timeout: float | None = None,
) -> list[tuple[Term, ...]]:
    """Runs a rule file or text in memory. Returns the facts of `predicate`, or of its @output."""
    if (path is None) == (text is None):
        raise TypeError("run() takes either a path or a text")
    options = {
        "print": [predicate] if predicate else [],
        "parameters": native_parameters(parameters),
        "import_folder": native_path("." if path is None and import_folder is None else import_folder),
        "export_folder": native_path(export_folder),
        "chase": chase,
        "max_facts": max_facts,
    }
    settings = native_settings(threads, memory, timeout)
    if path is not None:
        return read_rows(_native.run(native_paths([path])[0], options, settings), has_header=False)
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", prefix="text-", suffix=".rls") as file:
        file.write(text or "")
        file.flush()
        return read_rows(_native.run(native_paths([file.name])[0], options, settings), has_header=False)
