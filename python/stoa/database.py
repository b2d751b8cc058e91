"""A database in a folder."""

import os
import shutil
import tempfile
import typing
import weakref
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from types import TracebackType
from typing import TYPE_CHECKING, Any

from stoa import _native, files, tables
from stoa.answers import (
    Change,
    Hierarchy,
    Rows,
    Statistics,
    Stream,
    Validation,
    ValidationResult,
    change_from,
)
from stoa.errors import UsageError, warn
from stoa.options import (
    Chase,
    Parameters,
    Path,
    Progress,
    Reasoning,
    native_contexts,
    native_parameters,
    native_path,
    native_paths,
    native_settings,
)
from stoa.terms import IRI, MAKERS, Term, TermLike, as_term, native_fact, read_rows, spell

if TYPE_CHECKING:
    import pandas

Fact = tuple[TermLike, TermLike, TermLike] | tuple[TermLike, TermLike, TermLike, TermLike | None]


def _query_options(
    parameters: Parameters | None, explicit: bool, one_name: bool, base: str | None
) -> dict[str, object]:
    return {
        "parameters": native_parameters(parameters),
        "explicit": explicit,
        "one_name": one_name,
        "base": base,
    }


def _remove_folder(folder: str, owner: int) -> None:
    if os.getpid() == owner:  # and no child that it has forked
        shutil.rmtree(folder, ignore_errors=True)


class Database:
    """Each change is reasoned over and committed whole, or raises and changes nothing.

    Any thread may call it, and the calls take turns. Ctrl-C stops the one that is running.
    """

    def __init__(
        self,
        path: Path | None = None,
        *,
        read_only: bool = False,
        reasoning: Reasoning | None = None,
        chase: Chase | None = None,
        union_graphs: bool | None = None,
        consistent: bool = False,
        threads: int | None = None,
        memory: int | None = None,
        timeout: float | None = None,
        on_progress: Progress | None = None,
    ) -> None:
        """Opens the database, and makes it if the folder is missing or empty. Without a path it is temporary.

        The database remembers `reasoning`, `chase`, `union_graphs` and `consistent`. `memory` is in bytes,
        and `timeout` in seconds for each call. `on_progress` gets a phase, the work done and the total or 0.
        """
        self._remove_folder: weakref.finalize[..., Database] | None = None
        if path is None:
            path = tempfile.mkdtemp(prefix="stoa-")
            self._remove_folder = weakref.finalize(self, _remove_folder, path, os.getpid())
        self.path = os.path.abspath(os.fsdecode(path))
        self._limits: dict[str, Any] = {"threads": threads, "memory": memory, "timeout": timeout}
        self._is_in_transaction = False
        is_new = not os.path.isdir(self.path) or not os.listdir(self.path)
        settings = native_settings(threads, memory, timeout, on_progress)
        self.native = _native.Handle(native_paths([self.path])[0], read_only, settings)
        remembered = {
            "reasoning": reasoning,
            "chase": chase,
            "union_graphs": union_graphs,
            "consistent": consistent or None,
        }
        try:
            if is_new or any(value is not None for value in remembered.values()):
                self.native.change_facts([], False, remembered)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self.native.close()
        if self._remove_folder is not None:
            self._remove_folder()

    def __enter__(self) -> "Database":
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<stoa.Database {self.path!r}>"

    # Changes

    @staticmethod
    def _changed(summary: dict[str, Any]) -> Change:
        change = change_from(summary)
        for contradiction in change.database.contradictions:
            warn(contradiction)
        return change

    def load(
        self,
        *paths: Path,
        format: str | None = None,
        base: str | None = None,
        graph: str | None = None,
        replace: bool = False,
        strict: bool = False,
        skip_invalid: bool = False,
        follow_imports: bool = True,
        contexts: Mapping[str, Path] | None = None,
        shacl_rules: bool = False,
        parameters: Parameters | None = None,
        max_facts: int | None = None,
        search_seconds: float | None = None,
    ) -> Change:
        """Loads files and folders of data, ontologies and rules. The options are those of `stoa load`."""
        options = {
            "format": format,
            "base": base,
            "graph": graph,
            "replace": replace,
            "strict": strict,
            "skip_invalid": skip_invalid,
            "follow_imports": follow_imports,
            "contexts": native_contexts(contexts),
            "shacl_rules": shacl_rules,
            "parameters": native_parameters(parameters),
            "max_facts": max_facts,
            "search_seconds": search_seconds,
        }
        if not paths:
            raise TypeError("load() needs a path")
        return self._changed(self.native.change_files(native_paths(paths), False, options))

    def unload(
        self,
        *paths: Path,
        format: str | None = None,
        base: str | None = None,
        graph: str | None = None,
        contexts: Mapping[str, Path] | None = None,
        shacl_rules: bool = False,
    ) -> Change:
        """Takes out the facts and rules of these files, as `stoa remove` does."""
        options = {
            "format": format,
            "base": base,
            "graph": graph,
            "contexts": native_contexts(contexts),
            "shacl_rules": shacl_rules,
        }
        return self._changed(self.native.change_files(native_paths(paths), True, options))

    def load_text(
        self,
        text: str | bytes,
        *,
        format: str | None = None,
        base: str | None = None,
        graph: str | None = None,
        replace: bool = False,
        strict: bool = False,
        contexts: Mapping[str, Path] | None = None,
        shacl_rules: bool = False,
        parameters: Parameters | None = None,
    ) -> Change:
        """Loads a document or rules from memory. With `replace`, the graph's other triples go."""
        options = {
            "format": format,
            "base": base,
            "graph": graph,
            "replace": replace,
            "strict": strict,
            "contexts": native_contexts(contexts),
            "shacl_rules": shacl_rules,
            "parameters": native_parameters(parameters),
        }
        return self._changed(self.native.load_text(text, options))

    def add(self, facts: Iterable[Fact], *, graph: str | None = None) -> Change:
        """Adds triples or quads, such as those of an rdflib graph.

        A plain string is a literal where it is the object, and an IRI elsewhere.
        """
        return self._changed(self.native.change_facts([*map(native_fact, facts)], False, {"graph": graph}))

    def remove(self, facts: Iterable[Fact], *, graph: str | None = None) -> Change:
        """Removes triples or quads that were loaded. What follows from others stays."""
        return self._changed(self.native.change_facts([*map(native_fact, facts)], True, {"graph": graph}))

    def update(self, text: str, *, base: str | None = None) -> Change:
        """Runs SPARQL Update."""
        return self._changed(self.native.update(text, base or ""))

    @contextmanager
    def transaction(self) -> Iterator["Database"]:
        """The changes within are committed as one at its end, or not at all. Queries within see them."""
        self.native.begin()
        self._is_in_transaction = True
        try:
            yield self
            self.native.commit()
        except BaseException:
            self.native.rollback()
            raise
        finally:
            self._is_in_transaction = False

    def refresh(self) -> None:
        """Moves a database that is read-only on to the latest version."""
        self.native.refresh()

    def _require_committed(self, call: str) -> None:
        if self._is_in_transaction:
            raise UsageError(f"{call}() sees only what is committed, so it cannot be used in a transaction")

    # Queries. Each takes SPARQL, which may use the prefixes of the loaded files. `parameters` give variables
    # their terms, `explicit` asks the loaded facts alone, and `one_name` gives one name of each individual.

    def query(
        self,
        text: str,
        parameters: Parameters | None = None,
        *,
        explicit: bool = False,
        one_name: bool = False,
        base: str | None = None,
    ) -> Rows:
        """All rows. Those of CONSTRUCT and DESCRIBE are triples, and ASK has an empty one if it holds."""
        return Rows(*self.native.rows(text, _query_options(parameters, explicit, one_name, base), MAKERS))

    def ask(self, text: str, parameters: Parameters | None = None, *, explicit: bool = False) -> bool:
        return bool(self.query(text, parameters, explicit=explicit))

    def stream(
        self,
        text: str,
        parameters: Parameters | None = None,
        *,
        explicit: bool = False,
        one_name: bool = False,
        base: str | None = None,
    ) -> Stream:
        """The rows one by one, for more than fit in memory."""
        self._require_committed("stream")
        return Stream(self.native.cursor(text, _query_options(parameters, explicit, one_name, base)))

    def to_arrow(
        self,
        text: str,
        parameters: Parameters | None = None,
        *,
        typed: bool = True,
        explicit: bool = False,
        one_name: bool = False,
        base: str | None = None,
    ) -> Any:
        """A pyarrow.Table. If `typed`, a column of numbers, booleans, dates or times has that type."""
        return tables.arrow_table(
            self.native, text, _query_options(parameters, explicit, one_name, base), typed
        )

    def to_pandas(
        self,
        text: str,
        parameters: Parameters | None = None,
        *,
        typed: bool = True,
        explicit: bool = False,
        one_name: bool = False,
        base: str | None = None,
    ) -> "pandas.DataFrame":
        """The same as a frame."""
        return tables.data_frame(
            self.native, text, _query_options(parameters, explicit, one_name, base), typed
        )

    def write(
        self,
        text: str,
        parameters: Parameters | None = None,
        *,
        format: str,
        output: Path | None = None,
        explicit: bool = False,
        one_name: bool = False,
        base: str | None = None,
    ) -> str:
        """The answer in a format of `stoa query`. It is returned unless it goes to a file."""
        options = _query_options(parameters, explicit, one_name, base) | {"format": format}
        return self.native.write_answer(text, native_path(output), options).decode()

    # Reports

    def export(
        self,
        output: Path | None = None,
        *,
        format: str = "nq",
        facts: typing.Literal["all", "loaded", "inferred"] = "all",
        sorted: bool = False,
    ) -> str:
        """The facts as RDF. They are returned unless they go to a file."""
        return self.native.export(
            native_path(output), {"format": format, "facts": facts, "sorted": sorted}
        ).decode()

    def facts(self, predicate: str) -> list[tuple[Term, ...]]:
        """Those of a predicate of any arity, named as a rule names it."""
        name = spell(predicate) if isinstance(predicate, IRI) else predicate
        return read_rows(self.native.export(None, {"format": "tsv", "predicate": name}), has_header=True)

    def explain(
        self,
        fact: str | tuple[TermLike, TermLike, TermLike],
        *,
        format: typing.Literal["text", "json", "dot"] = "text",
    ) -> str:
        """A proof from loaded facts. A string is read as by `stoa explain`. Raises if it does not hold."""
        if not isinstance(fact, str):
            fact = " ".join(map(spell, (as_term(fact[0], IRI), as_term(fact[1], IRI), as_term(fact[2]))))
        return self.native.explain(fact, format).decode()

    def classify(
        self, *, direct: bool = False, properties: bool = False, search_seconds: float | None = None
    ) -> Hierarchy:
        """The subclass pairs that the database entails."""
        self._require_committed("classify")
        return files.classify(
            self.path, direct=direct, properties=properties, search_seconds=search_seconds, **self._limits
        )

    def validate(
        self,
        *shapes: Path,
        text: str | bytes | None = None,
        explicit: bool = False,
        rules: bool = True,
        format: str = "ttl",
        output: Path | None = None,
        base: str | None = None,
        contexts: Mapping[str, Path] | None = None,
    ) -> Validation:
        """Validates against the SHACL shapes in files or in a text, or else against the loaded ones."""
        options = {
            "text": text,
            "explicit": explicit,
            "rules": rules,
            "format": format,
            "base": base,
            "contexts": native_contexts(contexts),
        }
        summary, results, report = self.native.validate(
            native_paths(shapes), native_path(output), options, MAKERS
        )
        return Validation(**summary, results=[*map(ValidationResult._make, results)], report=report.decode())

    def statistics(self) -> Statistics:
        return Statistics(**self.native.statistics())

    def prefixes(self) -> dict[str, str]:
        """Those that a query may use without declaring them."""
        return self.native.prefixes()


open = Database
