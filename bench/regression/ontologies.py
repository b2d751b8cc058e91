"""Seeded ontologies, in Turtle."""

import random
from collections.abc import Iterator

PREFIXES = """\
@prefix : <http://example.org/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
"""


def some(role: str, filler: str) -> str:
    return f"[ a owl:Restriction ; owl:onProperty :{role} ; owl:someValuesFrom :{filler} ]"


def machines(classes: int) -> Iterator[str]:
    """A large Horn ontology: kinds of parts, what they are within, and faults defined by their site."""
    draw = random.Random(0)
    yield PREFIXES
    yield ":within a owl:ObjectProperty, owl:TransitiveProperty .\n"
    yield ":site a owl:ObjectProperty ; owl:propertyChainAxiom (:site :within) .\n"
    for part in range(1, classes):
        whole = some("within", f"Part{draw.randrange(part // 9 + 1)}")
        yield f":Part{part} a owl:Class ; rdfs:subClassOf :Part{part // 6}, {whole} .\n"
        if part % 10 == 0:
            yield (
                f":Fault{part} owl:equivalentClass "
                f"[ a owl:Class ; owl:intersectionOf (:Fault {some('site', f'Part{part // 10}')}) ] .\n"
            )
            yield f":report{part} a :Fault ; :site [ a :Part{draw.randrange(classes)} ] .\n"


def shifts(people: int) -> Iterator[str]:
    """Not Horn: everyone works by day or by night, and that they are covered follows only by cases."""
    draw = random.Random(0)
    yield PREFIXES
    yield ":relieves a owl:ObjectProperty .\n:Day owl:disjointWith :Night .\n"
    yield ":Worker rdfs:subClassOf [ a owl:Class ; owl:unionOf (:Day :Night) ] .\n"
    after_night = some("relieves", "Night")
    yield f"[ a owl:Class ; owl:intersectionOf (:Day {after_night}) ] rdfs:subClassOf :Early .\n"
    yield f"{some('relieves', 'Early')} rdfs:subClassOf :Covered .\n:Early rdfs:subClassOf :Covered .\n"
    for person in range(people):
        yield f":w{person} a :{draw.choice(['Worker', 'Day', 'Night'])} .\n"
        if person % 5 != 0:
            yield f":w{person} :relieves :w{person - 1} .\n"
