"""RDF terms as Python's values, and their spellings."""

import datetime
import math
import re
import sys
from collections.abc import Callable
from decimal import Decimal
from typing import Any, NamedTuple

from stoa.errors import UsageError

XSD = "http://www.w3.org/2001/XMLSchema#"
XSD_STRING = XSD + "string"
LANGUAGE_STRING = "http://www.w3.org/1999/02/22-rdf-syntax-ns#langString"
INTEGER_TYPES = frozenset(
    XSD + name
    for name in "integer long int short byte nonNegativeInteger positiveInteger nonPositiveInteger "
    "negativeInteger "
    "unsignedLong unsignedInt unsignedShort unsignedByte".split()
)


class IRI(str):
    __slots__ = ()

    def __repr__(self) -> str:
        return f"IRI({str(self)!r})"


class BlankNode(str):
    """A label names the same node in all calls on a database."""

    __slots__ = ()

    def __repr__(self) -> str:
        return f"BlankNode({str(self)!r})"


_READERS: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(INTEGER_TYPES, int),
    XSD + "decimal": Decimal,
    XSD + "double": float,
    XSD + "float": float,
    XSD + "boolean": {"true": True, "1": True, "false": False, "0": False}.__getitem__,
    XSD + "date": datetime.date.fromisoformat,
    XSD + "time": lambda text: datetime.time.fromisoformat(text.replace("Z", "+00:00")),
    XSD + "dateTime": lambda text: datetime.datetime.fromisoformat(text.replace("Z", "+00:00")),
}


class Literal(NamedTuple):
    """As it was written. In answers, one with a language has the datatype rdf:langString."""

    lexical: str
    datatype: str = XSD_STRING
    language: str | None = None

    @classmethod
    def tagged(cls, text: str, language: str) -> "Literal":
        return cls(text, LANGUAGE_STRING, language.lower())

    @property
    def value(self) -> Any:
        """A number, a boolean, a date or a time, if Python has such a value for it. Otherwise its text."""
        try:
            return _READERS.get(self.datatype, str)(self.lexical)
        except (ValueError, KeyError, ArithmeticError):
            return self.lexical

    def __str__(self) -> str:
        return self.lexical


Term = IRI | BlankNode | Literal
# What may stand for a term. rdflib's are strings too.
TermLike = str | Literal | bool | int | float | Decimal | datetime.date | datetime.time

_OWN_LABEL = "b0_"
_STORED_LABEL = re.compile(r"b(0-|[1-9]\d*[-_]|q[0-9a-f]+\.)[\w.-]*|n[0-9a-f]{20}", re.ASCII)


def stored_label(label: str) -> str:
    """A program's own labels are stored apart from those of files, and with escapes."""
    if _STORED_LABEL.fullmatch(label):
        return label
    escaped = re.sub(rb"[^\w.]|\.\Z", lambda found: b"-x%02x" % found[0][0], label.encode())
    return _OWN_LABEL + escaped.decode()


def given_label(label: str) -> str:
    """The other way round."""
    if not label.startswith(_OWN_LABEL):
        return label
    escaped = label.removeprefix(_OWN_LABEL).encode()
    return re.sub(rb"-x(..)", lambda found: bytes.fromhex(found[1].decode()), escaped).decode(
        errors="replace"
    )


def blank_node(label: str) -> BlankNode:
    return BlankNode(given_label(label))


MAKERS = (IRI, blank_node, Literal)


def _literal_of(value: object) -> Literal:
    if isinstance(value, bool):
        return Literal("true" if value else "false", XSD + "boolean")
    if isinstance(value, int):
        return Literal(str(value), XSD + "integer")
    if isinstance(value, float):
        text = "NaN" if math.isnan(value) else repr(float(value)).replace("inf", "INF")
        return Literal(text, XSD + "double")
    if isinstance(value, Decimal) and value.is_finite():
        return Literal(f"{value:f}", XSD + "decimal")
    for kind, name in (datetime.datetime, "dateTime"), (datetime.date, "date"), (datetime.time, "time"):
        if isinstance(value, kind):
            return Literal(value.isoformat(), XSD + name)
    raise TypeError(f"{value!r} is no RDF term")


def as_term(value: object, plain: Callable[[str], Term] = Literal) -> Term:
    """`plain` makes the term for a string that does not say what it is."""
    if type(value) is str:
        return plain(value)
    if isinstance(value, (IRI, BlankNode, Literal)):
        return value
    if (rdflib := sys.modules.get("rdflib")) is not None:
        if isinstance(value, rdflib.URIRef):
            return IRI(value)
        if isinstance(value, rdflib.BNode):
            return BlankNode(value)
        if isinstance(value, rdflib.Literal):
            return Literal(str(value), str(value.datatype or XSD_STRING), value.language)
        if isinstance(value, rdflib.term.Node):
            raise TypeError(f"{value!r} is no RDF term")
    return plain(value) if isinstance(value, str) else _literal_of(value)


def _parts_of(term: Term) -> tuple[Any, ...]:
    if isinstance(term, IRI):
        return 1, term
    if isinstance(term, BlankNode):
        return 2, stored_label(term)
    has_only_language = term.language and term.datatype == XSD_STRING
    return 3, term.lexical, "" if has_only_language else term.datatype, term.language or ""


def native_fact(fact: tuple[Any, ...]) -> tuple[Any, ...]:
    """A triple or a quad as the extension takes it. A plain string is a literal as an object, else an IRI."""
    if isinstance(fact, (str, Literal)) or len(fact) not in (3, 4):
        raise TypeError(f"a fact is a tuple of three or four terms, not {fact!r}")
    triple = _parts_of(as_term(fact[0], IRI)), _parts_of(as_term(fact[1], IRI)), _parts_of(as_term(fact[2]))
    return triple if len(fact) == 3 or fact[3] is None else (*triple, _parts_of(as_term(fact[3], IRI)))


def _escape(found: re.Match[str]) -> str:
    return {"\n": r"\n", "\r": r"\r"}.get(found[0], "\\" + found[0])


def spell(term: Term) -> str:
    """In the syntax of SPARQL, Turtle and rules. Whatever its text, that is one term."""
    if isinstance(term, BlankNode):
        return "_:" + stored_label(term)
    if isinstance(term, IRI):
        if re.search(r'[\x00-\x20<>"{}|^`\\]', term):
            raise UsageError(f"{str(term)!r} is no IRI")
        return f"<{term}>"
    text = '"' + re.sub(r'["\\\n\r]', _escape, term.lexical) + '"'
    if not term.language:
        return text if term.datatype == XSD_STRING else f"{text}^^{spell(IRI(term.datatype))}"
    if not re.fullmatch(r"[a-zA-Z]+(-[a-zA-Z0-9]+)*", term.language):
        raise UsageError(f"{term.language!r} is no language tag")
    return f"{text}@{term.language}"


_SPELT_LITERAL = re.compile(r'"(.*)"(?:@([\w-]+)|\^\^<([^>]*)>)?', re.DOTALL)
_ESCAPE = re.compile(r"\\(u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|.)")
_SHORT_ESCAPES = {"t": "\t", "b": "\b", "n": "\n", "r": "\r", "f": "\f"}


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(
        lambda m: chr(int(m[1][1:], 16)) if len(m[1]) > 1 else _SHORT_ESCAPES.get(m[1], m[1]), text
    )


def _read_term(text: str) -> Term:
    if text.startswith("<"):
        return IRI(_unescaped(text[1:-1]))
    if text.startswith("_:"):
        return blank_node(text[2:])
    if found := _SPELT_LITERAL.fullmatch(text):
        return Literal(
            _unescaped(found[1]), found[3] or (LANGUAGE_STRING if found[2] else XSD_STRING), found[2]
        )
    return Literal(text, XSD + ("boolean" if text in ("true", "false") else "integer"))


def read_rows(tsv: bytes, has_header: bool) -> list[tuple[Term, ...]]:
    """Rows as Stoa writes them with tabs, if no cell is unbound."""
    lines = tsv.decode().split("\n")[int(has_header) : -1]
    return [tuple(map(_read_term, line.split("\t"))) if line else () for line in lines]
