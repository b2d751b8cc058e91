#!/usr/bin/env python3
"""Groups C++ sources into batches that can each be compiled as one unit, and prints a batch a line.

Most of a source's time in the compiler or in clang-tidy goes to the standard headers, which a batch reads
once. Sources share a batch only if none has a name to itself that another declares too. Names are found by
layout alone: clang-format starts each declaration of a namespace's member in the first column.
If a clash gets past that, the batch does not compile: rename one of the two.
"""

import re
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
INCLUDE_FOLDERS = [ROOT, ROOT / "api" / "include"]
MOST_SOURCES = 12

INCLUDE = re.compile(r'^#include "(.+)"', re.MULTILINE)
# These would reach into the sources that follow.
LEAKS = re.compile(r"^(#define|#undef|#pragma|using namespace)\b", re.MULTILINE)
UNNAMED_NAMESPACE = re.compile(r"^namespace \{$.*?^\}  // namespace$", re.MULTILINE | re.DOTALL)
DECLARATION = re.compile(r"^(?:\[\[.*?\]\] )?(?!namespace |TEST|using [\w:]+;)([A-Za-z].*)", re.MULTILINE)
TYPE = re.compile(r"(?:struct|class|union|enum(?: class)?) (\w+)\b(?!::)")
TEMPLATE_ARGUMENTS = re.compile(r"<[^<>]*>")
FUNCTION_OR_VALUE = re.compile(r"[^(={;]*?(?<![:\w])(\w+|operator\W+?) ?[(={;\[]")
# What cannot be overloaded: types, aliases and constants.
DEFINITION = re.compile(r"^(?:(?:struct|class|enum(?: class)?) (\w+) [{:]|(?:using|inline) [^(=\n]*?(\w+) =)",
                        re.MULTILINE)
ENUMERATORS = re.compile(r"^enum (?!class)[^{;]*\{([^}]*)", re.MULTILINE)


@cache
def declared_in(text: str) -> set[str]:
    names = {name for body in ENUMERATORS.findall(text) for name in re.findall(r"\w+", body)}
    for line in DECLARATION.findall(text):
        while TEMPLATE_ARGUMENTS.search(line):
            line = TEMPLATE_ARGUMENTS.sub("", line)
        if found := TYPE.match(line) or FUNCTION_OR_VALUE.match(line):
            names.add(found[1])
    return names


@cache
def headers_of(file: Path) -> frozenset[Path]:
    """The project's own, at any depth."""
    paths = (folder / name for name in INCLUDE.findall(file.read_text()) for folder in INCLUDE_FOLDERS)
    direct = frozenset(filter(Path.is_file, paths))
    return direct.union(*map(headers_of, direct))


@dataclass
class Batch:
    sources: list[Path]
    private: set[str]
    visible: set[str]
    defined_by: dict[str, Path]
    closed: bool

    @staticmethod
    def of(source: Path) -> "Batch":
        text = source.read_text()
        headers = {header: header.read_text() for header in sorted(headers_of(source))}
        declared = declared_in(text)
        included = {name for content in headers.values() for name in declared_in(content)}
        private = declared_in("\n".join(UNNAMED_NAMESPACE.findall(text))) | (declared - included)
        defined_by = {"".join(name): header for header, content in headers.items()
                      for name in DEFINITION.findall(content)}
        return Batch([source], private, declared | included, defined_by, LEAKS.search(text) is not None)

    def admits(self, other: "Batch", most: int) -> bool:
        return not (self.closed or other.closed or len(self.sources) == most
                    or self.private & other.visible or self.visible & other.private
                    or any(self.defined_by.get(name, by) != by for name, by in other.defined_by.items()))

    def add(self, other: "Batch") -> None:
        self.sources += other.sources
        self.private |= other.private
        self.visible |= other.visible
        self.defined_by |= other.defined_by


def in_batches(sources: Iterable[Path], most: int = MOST_SOURCES) -> list[list[Path]]:
    batches: list[Batch] = []
    for single in map(Batch.of, sorted(sources)):
        if batch := next((batch for batch in batches if batch.admits(single, most)), None):
            batch.add(single)
        else:
            batches.append(single)
    return [batch.sources for batch in batches]


if __name__ == "__main__":
    for members in in_batches(map(Path, sys.argv[1:])):
        print(*members, sep="\t")
