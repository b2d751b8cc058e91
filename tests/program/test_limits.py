"""Input past a limit is refused by name, within a cap on memory and on CPU time."""

import resource
import subprocess
import unittest

from support import IS_SANITIZED, ProgramTest

DEEP = 300_000
RDF = '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="e:">'
OWL = '<Ontology xmlns="http://www.w3.org/2002/07/owl#">'
LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
LAUGHS = f'<!DOCTYPE x [<!ENTITY e0 "ha">{LAUGHS}]>'
LIMES = ("<LIMES><SOURCE><VAR>?x</VAR><PROPERTY>v</PROPERTY></SOURCE>"
         "<TARGET><VAR>?y</VAR><PROPERTY>v</PROPERTY></TARGET><METRIC>{}</METRIC>"
         "<ACCEPTANCE><THRESHOLD>1</THRESHOLD></ACCEPTANCE></LIMES>")
SHAPE = "<e:S> a <e:T> . @prefix sh: <http://www.w3.org/ns/shacl#> . <e:S> sh:targetNode 1 ; sh:node _:s0 . "
LOAD, QUERY, MAP = "load new", "query db", "map --source sqlite:x"
LINK = "link --source t.csv --target t.csv"

# The command, the file, its text, and a word of the refusal.
CASES = [
    (LOAD, "lists.ttl", "<e:a> <e:p> " + "(" * DEEP, "nest"),
    (LOAD, "nodes.trig", "{ <e:a> <e:p> " + "[ <e:p> " * DEEP, "nest"),
    (LOAD, "deep.rdf", RDF + "<C><p>" * DEEP, "nest"),
    (LOAD, "literal.rdf", RDF + '<C><p rdf:parseType="Literal">' + "<b>" * DEEP, "nest"),
    (LOAD, "bases.rdf", RDF + '<C xml:base="a/"><p>' * DEEP, "nest"),
    (LOAD, "laughs.rdf", LAUGHS + RDF + "<C><p>&e12;</p></C></rdf:RDF>", "entities"),
    (LOAD, "laughs.owx", LAUGHS + OWL + '<Declaration><Class IRI="&e12;"/></Declaration></Ontology>',
     "entities"),
    (LOAD, "deep.owx", OWL + "<SubClassOf>" + "<ObjectComplementOf>" * DEEP, "nest"),
    (LOAD, "deep.omn", "Class: A SubClassOf: " + "not (p some " * DEEP, "nest"),
    (LOAD, "deep.ofn", "Ontology(SubClassOf(<e:A> " + "ObjectComplementOf(" * DEEP, "nest"),
    (LOAD, "deep.jsonld", '{"e:p": [' * DEEP, "nest"),
    ("validate db", "deep.ttl", SHAPE + "".join(f"_:s{n} sh:not _:s{n + 1} ." for n in range(3000)), "500"),
    ("validate db", "path.ttl", SHAPE + "_:s0 sh:path _:p . _:p sh:inversePath _:p .", "500"),
    ("run", "brackets.rls", "p(" + "(" * DEEP, "nest"),
    ("run", "signs.rls", "p(?x) :- q(?y), ?x = " + "- " * DEEP + "?y .", "nest"),
    ("run", "sum.rls", "p(?x) :- q(?y), ?x = " + "?y + " * DEEP + "1 .", "nest"),
    ("run", "wide.rls", "p(" + "a, " * DEEP + "a) .", "4096"),
    ("run", "long.rls", "p(?x) :- " + "q(?x), " * DEEP + "q(?x) .", "2000"),
    ("run", "heads.rls", "q(a) . " + "".join(f"p{n}(?x), " for n in range(DEEP)) + "p(?x) :- q(?x) .",
     "2000"),
    (QUERY, "groups.rq", "ASK " + "{" * DEEP, "nest"),
    (QUERY, "brackets.rq", "ASK { FILTER " + "(" * DEEP, "nest"),
    (QUERY, "sum.rq", "ASK { FILTER (" + "1 + " * DEEP + "1) }", "nest"),
    (QUERY, "path.rq", "ASK { ?x " + "(" * DEEP, "nest"),
    (QUERY, "steps.rq", "ASK { ?x " + "<e:p>/" * DEEP + "<e:p> ?y }", "2000"),
    (QUERY, "lists.rq", "ASK { ?x ?p " + "( [ ?p " * DEEP, "nest"),
    (QUERY, "optional.rq", "ASK { " + "OPTIONAL { ?x ?p ?y } " * DEEP + "}", "nest"),
    (QUERY, "long.rq", "ASK { " + "".join(f"?x{n} <e:p> ?y . " for n in range(DEEP)) + "}", "2000"),
    ("update db", "deep.ru", "INSERT DATA { <e:a> <e:p> " + "[ <e:p> " * DEEP, "nest"),
    ("nrql", "deep.racer", "(instance a " + "(not " * DEEP + "b" + ")" * (DEEP + 1), "nest"),
    ("nrql", "body.racer", "(retrieve (?x) " + "(neg " * 200 + "(?x top)" + ")" * 201, "100"),
    (MAP, "deep.php", "<?php $triplify['queries'] = " + "array(" * DEEP, "nest"),
    (MAP, "deep.ttl", "<e:a> <e:p> " + "[ <e:p> " * DEEP, "nest"),
    (LINK, "deep.xml", "<Silk>" + "<Aggregate>" * DEEP, "nest"),
    (LINK, "metric.xml", LIMES.format("AND(" * DEEP), "nest"),
    (LINK, "laughs.xml", LAUGHS + "<Silk>&e12;</Silk>", "entities"),
]


def capped(gibibytes):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (gibibytes << 30,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
    return {} if IS_SANITIZED else {"preexec_fn": cap}


class Limits(ProgramTest):
    def test_each_parser_refuses_what_is_too_deep_or_too_long(self):
        self.stoa("load", "db", self.write("one.nt", "<e:a> <e:p> <e:b> .\n"))
        self.write("t.csv", "id,v\n1,a\n")
        for command, name, text, word in CASES:
            with self.subTest(name):
                message = self.refusal(4, *command.split(), self.write(name, text), "--threads", 2,
                                       **capped(1))
                self.assertRegex(message, rf"^{name}:1\b.*{word}")

    def test_a_text_that_is_read_whole_has_a_limit(self):
        with open(self.folder / "huge.rls", "wb") as file:
            file.truncate(3 << 30)
        self.assertIn("huge.rls: a file of this kind may have 2048 MiB",
                      self.refusal(4, "run", "huge.rls", **capped(1)))

    @unittest.skipIf(IS_SANITIZED, "it would take too much memory")
    def test_an_archive_with_an_endless_line(self):
        piece = subprocess.run(["zstd"], input=b"a" * (64 << 20), stdout=subprocess.PIPE, check=True).stdout
        self.write("endless.nt.zst", piece * 1000)
        self.assertIn("longer than",
                      self.refusal(4, "load", "db", "endless.nt.zst", "--threads", 2, **capped(6)))

    @unittest.skipIf(IS_SANITIZED, "the sanitizers' own memory would count")
    def test_running_out_of_memory_within_nested_tasks(self):
        self.stoa("load", "db", self.write("n.ttl", f"<e:n> <e:is> {', '.join(map(str, range(1000)))} ."))
        query = "SELECT * { <e:n> <e:is> ?a, ?b, ?c, ?d } ORDER BY (?a * ?b - ?c * ?d)"
        for mebibytes in range(40, 70):
            message = self.refusal(4, "query", "db", "-e", query, "--memory", f"{mebibytes}M", "--threads", 4)
            self.assertIn(f"the budget is {mebibytes} MiB", message)

    def test_what_users_really_bring_is_within_the_limits(self):
        cell = '<rdf:Description><rdf:first rdf:resource="e:a"/><rdf:rest xml:lang="en">'
        self.write("list.rdf",
                   RDF + cell * 20_000 + "<C/>" + "</rdf:rest></rdf:Description>" * 20_000 + "</rdf:RDF>")
        self.write("long.nt", f'<e:a> <e:p> "{"x" * (20 << 20)}" .\n')
        self.stoa("load", "db", "list.rdf", "long.nt", "--reasoning", "none")
        self.write("values.rq", "SELECT (STRLEN(?o) AS ?n) { VALUES ?s { "
                   + "".join(f"<e:{n}> " for n in range(100_000)) + "<e:a> } ?s <e:p> ?o }")
        self.assertEqual(self.stoa("query", "db", "values.rq"), f"?n\n{20 << 20}\n")
