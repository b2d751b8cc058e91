"""Stoa as a store of rdflib: `rdflib.Graph(store="Stoa")`."""

import os
import re
from collections.abc import Generator, Iterable, Iterator, Mapping
from typing import Any

import rdflib
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID, ConjunctiveGraph, Graph
from rdflib.query import Result
from rdflib.store import NO_STORE, VALID_STORE, Store
from rdflib.term import BNode, Identifier, Node, URIRef, Variable

from stoa.database import Database
from stoa.errors import UsageError, warn
from stoa.options import Reasoning, native_parameters
from stoa.terms import IRI, LANGUAGE_STRING, XSD_STRING, given_label, native_fact, spell

Pattern = tuple[Node | None, Node | None, Node | None]


def _literal(lexical: str, datatype: str, language: str | None) -> rdflib.Literal:
    is_string = datatype in (XSD_STRING, LANGUAGE_STRING)
    return rdflib.Literal(lexical, language, None if is_string else URIRef(datatype), normalize=False)


_MAKERS = (URIRef, lambda label: BNode(given_label(label)), _literal)


class StoaStore(Store):
    """Reads see what follows from the triples, also from those that wait for commit().

    A graph without a name is the default graph, which is the one that is reasoned over. Until open() names a
    folder, the database is a temporary one.
    """

    context_aware = True
    graph_aware = True
    transaction_aware = True

    def __init__(
        self,
        configuration: str | None = None,
        identifier: Identifier | None = None,
        *,
        reasoning: Reasoning | None = None,
    ) -> None:
        self._reasoning = reasoning
        self._database: Database | None = None
        self._is_writer = False
        self._has_begun = False
        self._is_of_dataset = False
        # Additions, or removals, that are passed on together.
        self._waiting: list[tuple[Any, ...]] = []
        self._waiting_removes = False
        self._empty_graphs: set[Node] = set()
        self._namespaces: dict[str, URIRef] = {}
        super().__init__()
        if configuration:
            self.open(configuration, create=True)

    # The database

    @property
    def database(self) -> Database:
        """For what rdflib cannot ask, such as explain() and validate(). It sees all that this store sees."""
        self._pass_on()
        return self._opened()

    def _opened(self) -> Database:
        if self._database is None:
            self._database, self._is_writer = Database(reasoning=self._reasoning), True
        return self._database

    def _writer(self) -> Database:
        """A reader stays one until its first change, so that it keeps out no other writer."""
        database = self._opened()
        if not self._is_writer:
            self._database, self._is_writer = Database(database.path), True
            database.close()
        if not self._has_begun:
            self._opened().native.begin()
            self._has_begun = True
        return self._opened()

    def open(self, configuration: str | tuple[str, str], create: bool = False) -> int | None:
        path = os.fspath(configuration)  # type: ignore[arg-type]
        exists = os.path.isdir(path) and bool(os.listdir(path))
        if not exists and not create:
            return NO_STORE
        self.close()
        self._is_writer = not exists or self._reasoning is not None
        self._database = Database(path, read_only=not self._is_writer, reasoning=self._reasoning)
        for prefix, iri in self._database.prefixes().items():
            self.bind(prefix, URIRef(iri))
        return VALID_STORE

    def close(self, commit_pending_transaction: bool = False) -> None:
        if commit_pending_transaction:
            self.commit()
        elif self._has_begun or self._waiting:
            warn("the store is closed with changes that were not committed, so they are dropped")
        self.rollback()
        if self._database is not None:
            self._database.close()
        self._database = None

    def destroy(self, configuration: str) -> None:
        raise UsageError("remove the database's folder instead")

    def commit(self) -> None:
        self._pass_on()
        if self._has_begun:
            self._opened().native.commit()
        self._has_begun = False

    def rollback(self) -> None:
        self._waiting = []
        if self._has_begun:
            self._opened().native.rollback()
        self._has_begun = False

    # Changes

    def _name_of(self, context: Graph | Node | None) -> Node | None:
        """None for the default graph. rdflib gives a graph without a name a blank node."""
        name = context.identifier if isinstance(context, Graph) else context
        if name == DATASET_DEFAULT_GRAPH_ID:
            self._is_of_dataset = True
            return None
        return None if isinstance(name, BNode) and not self._is_of_dataset else name

    def _queue(self, quad: tuple[Any, ...], removes: bool) -> None:
        if removes != self._waiting_removes:
            self._pass_on()
        self._waiting_removes = removes
        self._waiting.append(native_fact(quad))

    def _pass_on(self) -> None:
        if self._waiting:
            native = self._writer().native
            waiting, self._waiting = self._waiting, []
            for contradiction in native.change_facts(waiting, self._waiting_removes, {})["database"][
                "contradictions"
            ]:
                warn(contradiction)

    def add(self, triple: tuple[Node, Node, Node], context: Graph, quoted: bool = False) -> None:
        if quoted:
            raise UsageError("Stoa has no formulas")
        self._queue((*triple, self._name_of(context)), removes=False)
        super().add(triple, context, quoted)

    def remove(self, triple: Pattern, context: Graph | None = None) -> None:
        for found, names in self._matches(triple, context, explicit=True).items():
            for name in names:
                self._queue((*found, name), removes=True)
        super().remove(triple, context)

    def add_graph(self, graph: Graph) -> None:
        self._is_of_dataset = True
        if (name := self._name_of(graph)) is not None:
            self._empty_graphs.add(name)

    def remove_graph(self, graph: Graph) -> None:
        self.remove((None, None, None), graph)
        self._empty_graphs.discard(graph.identifier)

    # Reading

    def _select(self, text: str, terms: Mapping[str, Any], explicit: bool = False) -> list[tuple[Any, ...]]:
        parameters = native_parameters({name: term for name, term in terms.items() if term is not None})
        options = {"parameters": parameters, "explicit": explicit, "quiet": True}
        return self.database.native.rows(text, options, _MAKERS)[1]

    def _pattern_for(self, context: Graph | None) -> tuple[str, Node | None]:
        """A pattern over ?s ?p ?o and ?g, and the term for ?g."""
        if context is None or isinstance(context, ConjunctiveGraph) and context.default_union:
            return "{ ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } }", None
        name = self._name_of(context)
        return ("?s ?p ?o" if name is None else "GRAPH ?g { ?s ?p ?o }"), name

    def _matches(
        self, triple: Pattern, context: Graph | None, explicit: bool = False
    ) -> dict[tuple[Any, ...], list[Node | None]]:
        """Each triple with the names of its graphs."""
        pattern, name = self._pattern_for(context)
        terms = dict(zip("spog", (*triple, name)))
        found: dict[tuple[Any, ...], list[Node | None]] = {}
        for *row, graph in self._select(f"SELECT ?s ?p ?o ?g {{ {pattern} }}", terms, explicit):
            found.setdefault(tuple(row), []).append(graph)
        return found

    def _graphs(self, names: Iterable[Node | None]) -> Generator[Graph, None, None]:
        for name in names:
            yield Graph(self, DATASET_DEFAULT_GRAPH_ID if name is None else name)  # type: ignore[arg-type]

    def triples(
        self, triple_pattern: Pattern, context: Graph | None = None
    ) -> Iterator[tuple[tuple[Node, Node, Node], Iterator[Graph | None]]]:
        for triple, names in self._matches(triple_pattern, context).items():
            yield triple, self._graphs(names)

    def __len__(self, context: Graph | None = None) -> int:
        pattern, name = self._pattern_for(context)
        if "UNION" in pattern:
            pattern = f"SELECT DISTINCT ?s ?p ?o {{ {pattern} }}"
        return int(self._select(f"SELECT (COUNT(*) AS ?n) {{ {pattern} }}", {"g": name})[0][0])

    def contexts(self, triple: tuple[Node, Node, Node] | None = None) -> Generator[Graph, None, None]:
        if triple is not None:
            return self._graphs({name for names in self._matches(triple, None).values() for name in names})
        named = {name for (name,) in self._select("SELECT ?g { GRAPH ?g {} }", {})}
        default = [None] if self._select("ASK { ?s ?p ?o }", {}) else []
        return self._graphs([*default, *(named | self._empty_graphs)])

    # SPARQL runs in Stoa. What it cannot take is left to rdflib's own engine.

    def _with_prefixes(self, text: object, namespaces: Mapping[str, Any]) -> str:
        if not isinstance(text, str):
            raise NotImplementedError("a prepared query")
        used = {prefix: iri for prefix, iri in namespaces.items() if f"{prefix}:" in text}
        return "".join(f"PREFIX {prefix}: {spell(IRI(iri))} " for prefix, iri in used.items()) + text

    def query(
        self,
        query: Any,
        initNs: Mapping[str, Any],
        initBindings: Mapping[str, Identifier],
        queryGraph: Any,
        **kwargs: Any,
    ) -> Result:
        text = self._with_prefixes(query, initNs)
        if queryGraph == "__UNION__" and self._select("ASK { GRAPH ?g { ?s ?p ?o } }", {}):
            raise NotImplementedError("the union of the default graph and named ones")
        name = None if queryGraph == "__UNION__" else self._name_of(queryGraph)
        if isinstance(name, BNode):
            raise NotImplementedError("a graph that a blank node names")
        graphs = None if name is None else [str(name)]
        bindings = {v: term for v, term in initBindings.items() if re.search(rf"[?$]{re.escape(v)}\b", text)}
        options = {
            "parameters": native_parameters(bindings),
            "base": kwargs.get("base"),
            "default_graphs": graphs,
        }
        native = self.database.native
        result = Result(native.form_of(text, options))
        variables, rows = native.rows(text, options, _MAKERS)
        if result.type == "ASK":
            result.askAnswer = bool(rows)
        elif result.type == "SELECT":
            result.vars = [*map(Variable, variables)]
            result.bindings = [
                {v: term for v, term in zip(result.vars, row) if term is not None} for row in rows
            ]
        else:
            result.graph = Graph()
            for subject, predicate, value in rows:
                if subject is not None and value is not None and isinstance(predicate, URIRef):
                    if not isinstance(subject, rdflib.Literal):
                        result.graph.add((subject, predicate, value))
        return result

    def update(
        self,
        update: Any,
        initNs: Mapping[str, Any],
        initBindings: Mapping[str, Identifier],
        queryGraph: Any,
        **kwargs: Any,
    ) -> None:
        text = self._with_prefixes(update, initNs)
        if initBindings or queryGraph == "__UNION__" or self._name_of(queryGraph) is not None:
            raise NotImplementedError("an update with bindings, or of another graph than the default one")
        self._pass_on()
        self._writer().update(text, base=kwargs.get("base"))

    # Prefixes are kept in memory.

    def bind(self, prefix: str, namespace: URIRef, override: bool = True) -> None:
        bound = self.prefix(namespace)
        if not override and (bound is not None or prefix in self._namespaces):
            return
        if bound is not None:
            del self._namespaces[bound]
        self._namespaces[prefix] = namespace

    def prefix(self, namespace: URIRef) -> str | None:
        return next((prefix for prefix, iri in self._namespaces.items() if iri == namespace), None)

    def namespace(self, prefix: str) -> URIRef | None:
        return self._namespaces.get(prefix)

    def namespaces(self) -> Iterator[tuple[str, URIRef]]:
        return iter([*self._namespaces.items()])
