"""The store, and JSON-LD, against rdflib's own."""

import random

import pytest
import stoa
from rdflib import RDF, RDFS, XSD, BNode, Dataset, Graph, Literal, Namespace, URIRef
from rdflib.compare import isomorphic
from rdflib.plugins.sparql import prepareQuery

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")
EX = Namespace("http://example.org/")
NODES = [
    EX.a,
    EX.b,
    URIRef("ex:like-a-prefix"),
    URIRef("http://example.org/x//y#"),
    BNode("one"),
    BNode("two"),
]
VALUES = [
    *NODES,
    Literal('a "b"\n\\'),
    Literal("a", "de"),
    Literal(1),
    Literal("x", datatype=EX.type),
    Literal("@id"),
]


def random_triple(chance):
    return chance.choice(NODES), chance.choice([EX.p, EX.q, RDF.type]), chance.choice(VALUES)


@pytest.mark.parametrize("seed", range(4))
def test_it_behaves_as_the_store_in_memory(seed):
    chance = random.Random(seed)
    ours, theirs = Dataset(store="Stoa"), Dataset()
    for step in range(60):
        name = chance.choice([None, EX.g, EX.h])
        graphs = [d.default_graph if name is None else d.graph(name) for d in (ours, theirs)]
        triple = random_triple(chance)
        pattern = tuple(term if chance.random() < 0.6 else None for term in triple)
        for graph in graphs:
            graph.remove(pattern) if step % 4 == 3 else graph.add(triple)
        if step % 7 == 0:
            ours.commit()
        assert set(graphs[0].triples(pattern)) == set(graphs[1].triples(pattern))
        assert len(graphs[0]) == len(graphs[1])
    assert set(ours.quads()) == set(theirs.quads())
    ours.close(commit_pending_transaction=True)


def test_it_reasons_commits_and_rolls_back(tmp_path):
    graph = Graph(store="Stoa")
    graph.open(str(tmp_path / "db"), create=True)
    graph.bind("ex", EX)
    graph.add((EX.Cat, RDFS.subClassOf, EX.Animal)).add((EX.tom, RDF.type, EX.Cat))
    assert (EX.tom, RDF.type, EX.Animal) in graph
    graph.commit()
    graph.update("INSERT DATA { ex:rex a ex:Cat }")
    text = "SELECT ?x { ?x a ?class } ORDER BY ?x"
    for query in text, prepareQuery(text):
        assert [row.x for row in graph.query(query, initBindings={"class": EX.Animal})] == [EX.rex, EX.tom]
    assert graph.query("ASK { ex:rex a ex:Animal }").askAnswer
    assert len(graph.query("CONSTRUCT WHERE { ?x a ex:Animal }").graph) == 2
    graph.rollback()
    graph.add((EX.tom, EX.age, Literal("03", datatype=XSD.integer, normalize=False)))
    assert str(graph.value(EX.tom, EX.age)) == "03"
    with pytest.warns(stoa.StoaWarning, match="not committed"):
        graph.close()

    again = Graph(store="Stoa")
    again.open(str(tmp_path / "db"))
    assert set(again.predicate_objects(EX.tom)) == {(RDF.type, EX.Cat), (RDF.type, EX.Animal)}
    assert [*again.subjects(RDF.type, EX.Animal)] == [EX.tom]
    stoa.open(tmp_path / "db").close()  # a reader keeps no writer out


@pytest.mark.filterwarnings("ignore::stoa.StoaWarning")
@pytest.mark.parametrize("seed", range(8))
def test_json_ld_goes_both_ways(seed):
    chance = random.Random(seed)
    triples = {random_triple(chance) for _ in range(25)}
    # What rdflib writes for these is no JSON-LD.
    odd = {(s, p, o) for s, p, o in triples if p == RDF.type and not isinstance(o, URIRef)}
    graph = Graph()
    graph += triples - odd
    with stoa.open(reasoning="none") as db:
        text = graph.serialize(format="json-ld")
        graph = Graph().parse(data=text, format="json-ld")  # it has left out any cycle of blank nodes
        db.load_text(text)
        odd = {(EX.odd, p, BNode() if isinstance(o, BNode) else o) for _, p, o in odd}
        db.add(odd)
        graph += odd
        db.load_text(f"@prefix ex: <{EX}> . @prefix http: <e:> . @prefix : <e:empty#> .", format="ttl")
        written = db.export(format="jsonld")
        assert isomorphic(Graph().parse(data=db.export(format="nt"), format="nt"), graph)
        assert isomorphic(Graph().parse(data=written, format="json-ld"), graph), written
        db.load_text(written, replace=True)
        assert isomorphic(Graph().parse(data=db.export(format="nt"), format="nt"), graph)
