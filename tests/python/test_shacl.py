"""Validation and SHACL's rules, against pySHACL."""

import os
import random
from collections import Counter

import pyshacl
import pytest
import stoa
from rdflib import SH, BNode, Graph, URIRef

pytestmark = pytest.mark.filterwarnings("ignore")
SEEDS = int(os.environ.get("STOA_TEST_SEEDS", "1"))
HEAD = """@prefix : <http://example.org/> . @prefix sh: <http://www.w3.org/ns/shacl#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:prefixes sh:declare [ sh:prefix "" ; sh:namespace "http://example.org/"^^xsd:anyURI ] .
"""
NODES = [f":n{i}" for i in range(7)]
TEXTS = ['"ab"', '"a"@en', '"b"@en', '"abc"@de']


def random_data(chance):
    triples = [":A rdfs:subClassOf :B"]
    for _ in range(45):
        property_, values = chance.choice(
            [(":p", NODES), (":q", NODES + TEXTS), (":n", "123"), (":m", "123"), ("a", [":A", ":B", ":C"])]
        )
        triples.append(f"{chance.choice(NODES)} {property_} {chance.choice(values)}")
    return HEAD + " .\n".join(triples) + " ."


def random_path(chance, depth=0):
    if depth == 2 or chance.random() < 0.6:
        return chance.choice([":p", ":q"])
    first, second = random_path(chance, depth + 1), random_path(chance, depth + 1)
    # pySHACL takes the steps of an inverted sequence in the wrong order.
    forms = [f"( {first} {second} )", f"[ sh:alternativePath ( {first} {second} ) ]", "[ sh:inversePath :p ]"]
    return chance.choice(
        forms + [f"[ sh:{kind}Path {first} ]" for kind in ("zeroOrMore", "oneOrMore", "zeroOrOne")]
    )


def random_shapes(chance):
    """Each refers only to later ones."""
    shapes = []
    for i in range(8):
        later = [f":s{j}" for j in range(i + 1, 8)]
        a, b, count = chance.choice(later or [0]), chance.choice(later or [0]), chance.randrange(3)
        constraints = [
            "sh:class :B",
            "sh:datatype xsd:string",
            "sh:nodeKind sh:IRI",
            "sh:maxLength 2",
            'sh:pattern "[ab]$"',
            'sh:languageIn ( "en" )',
            "sh:in ( :n0 :n1 :n2 'ab' )",
            "sh:hasValue :n1",
            "sh:equals :p",
            "sh:disjoint :q",
            "sh:closed true ; "
            "sh:ignoredProperties ( :p :q :n <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> )",
            "sh:property [ sh:path :n ; sh:lessThan :m ; sh:minInclusive 2 ]",
            "sh:sparql [ sh:prefixes :prefixes ; sh:select "
            '"SELECT $this ?value { $this :n ?value FILTER NOT EXISTS { $this :m ?value } }" ]',
        ]
        if later:
            constraints += 2 * [
                f"sh:node [ sh:and ( {a} ) ]",
                f"sh:not {a}",
                f"sh:or ( {a} {b} )",
                f"sh:and ( {a} {b} )",
            ]
            constraints += [f"sh:xone ( {a} {b} )"] if a != b else []
        parts = [
            chance.choice(
                [
                    "sh:targetClass :B",
                    "sh:targetSubjectsOf :p",
                    "sh:targetObjectsOf :q",
                    "sh:targetNode :n0, :none",
                ]
            )
        ]
        if chance.random() < 0.6:
            parts.append("sh:path " + random_path(chance))
            constraints += [f"sh:minCount {count}", f"sh:maxCount {count}", "sh:uniqueLang true"]
            constraints += (
                [f"sh:qualifiedValueShape {a} ; sh:qualifiedMinCount 1 ; sh:qualifiedMaxCount {count}"]
                if later
                else []
            )
        shapes.append(f":s{i} " + " ; ".join(parts + chance.sample(sorted(set(constraints)), 2)) + " .")
    return HEAD + "\n".join(shapes)


def results_of(report):
    def shown(result, word):
        term = report.value(result, word)
        return "blank" if isinstance(term, BNode) else term

    words = SH.focusNode, SH.resultPath, SH.value, SH.sourceShape, SH.sourceConstraintComponent
    return Counter(tuple(shown(result, word) for word in words) for result in report.objects(None, SH.result))


def graph_of(text):
    return Graph().parse(data=text, format="turtle")


@pytest.mark.parametrize("seed", range(40 * SEEDS))
def test_random_shapes_give_the_report_of_pyshacl(seed):
    chance = random.Random(seed)
    data, shapes = random_data(chance), random_shapes(chance)
    conforms, expected, _ = pyshacl.validate(
        graph_of(data), shacl_graph=graph_of(shapes), max_validation_depth=100
    )
    with stoa.open(reasoning=chance.choice(["none", "rl"])) as db:
        db.load_text(data)
        validation = db.validate(text=shapes, explicit=db.statistics().reasoning == "rl")
    assert results_of(graph_of(validation.report)) == results_of(expected), shapes
    assert bool(validation) == conforms
    assert len(validation.results) == sum(validation.counts.values()) == results_of(expected).total()


def sparql_rule(template, pattern):
    query = f"CONSTRUCT {{ {template} }} WHERE {{ {pattern} }}"
    return f'a sh:SPARQLRule ; sh:prefixes :prefixes ; sh:construct """{query}"""'


def triple_rule(value, condition=None):
    return f"a sh:TripleRule ; sh:subject sh:this ; sh:predicate :new ; sh:object {value}" + (
        f" ; sh:condition [ a sh:NodeShape ; {condition} ]" if condition else ""
    )


@pytest.mark.parametrize(
    "rule",
    [
        triple_rule("[ sh:path ( :p [ sh:inversePath :q ] ) ]"),
        triple_rule("[ sh:path [ sh:zeroOrMorePath :p ] ]"),
        triple_rule("[ sh:union ( [ sh:path :n ] sh:this 7 ) ]"),
        triple_rule("[ sh:intersection ( [ sh:path :n ] [ sh:path :m ] ) ]"),
        triple_rule("1", "sh:property [ sh:path :n ; sh:minCount 1 ; sh:maxInclusive 2 ]"),
        triple_rule("1", "sh:not [ sh:property [ sh:path :p ; sh:class :C ] ]"),
        triple_rule("1", "sh:or ( [ sh:class :C ] [ sh:property [ sh:path :m ; sh:maxCount 0 ] ] )"),
        sparql_rule(
            "$this :new ?half",
            "$this :n ?n BIND(?n / 2 AS ?half) FILTER(?half != 1 || ?n = 2.0 || ?n IN (8, 9))",
        ),
        sparql_rule(
            "$this :new ?n, ?m", "$this :p ?o OPTIONAL { ?o :n ?n FILTER(?n > 1) } OPTIONAL { $this :m ?m }"
        ),
        sparql_rule(
            "$this :new ?o", "$this :p+ ?o FILTER NOT EXISTS { ?o :n ?n . $this :m ?m FILTER(?n < ?m) }"
        ),
        sparql_rule("$this :new ?o", "{ $this :p ?o } UNION { ?o :q $this } FILTER EXISTS { ?o a :C }"),
        sparql_rule("$this :new ?o", "$this :p ?o OPTIONAL { ?o :n ?n } FILTER(!BOUND(?n))"),
        sparql_rule("$this :new ?o", "$this :p ?o FILTER NOT EXISTS { $this :new ?o }"),
        sparql_rule(
            "$this :new ?t, 0",
            '$this :q ?o FILTER(isLiteral(?o)) BIND(IF(LANG(?o) = "", UCASE(?o), STRLEN(?o)) AS ?t)',
        ),
        sparql_rule("$this :new ?c", "$this :p ?o OPTIONAL { ?o :n ?n } BIND(COALESCE(?n, 0) AS ?c)"),
    ],
)
def test_rules_derive_what_those_of_pyshacl_do(rule):
    shapes = f"{HEAD} :s a sh:NodeShape ; sh:targetSubjectsOf :p ; sh:rule [ {rule} ] ."
    new = URIRef("http://example.org/new")
    derived = 0
    for seed in range(4 * SEEDS):
        data = random_data(random.Random(seed))
        expected = graph_of(data)
        pyshacl.validate(expected, shacl_graph=graph_of(shapes), advanced=True, inplace=True)
        with stoa.open(reasoning="none") as db:
            db.load_text(data)
            db.load_text(shapes, shacl_rules=True)
            ours = graph_of(db.export(format="nt"))
        assert {(s, o.toPython()) for s, o in ours[:new]} == {(s, o.toPython()) for s, o in expected[:new]}
        derived += len([*ours[:new]])
    assert derived > 0
