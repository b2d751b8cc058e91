"""The extension of `-o FILE` chooses the format, or the command refuses."""

import gzip
import json
import re
import sqlite3
from contextlib import closing

import rdflib

from support import ProgramTest

ONTOLOGY = "<e:A> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <e:B> . <e:a> a <e:A> ."
EXTENSIONS = "nt nq ttl trig rdf owl xml srx json csv tsv dot rls jsonld owx xlsx".split()


def is_rdf(syntax):
    def has_triples(text):
        dataset = rdflib.ConjunctiveGraph()
        dataset.parse(data=text, format=syntax)
        return len(dataset) > 0

    return has_triples


def has(pattern):
    return lambda text: re.search(pattern, text, re.MULTILINE)


LINES = {"nt": is_rdf("nt"), "nq": is_rdf("nquads"), "ttl": is_rdf("turtle"), "trig": is_rdf("trig")}
GRAPH = LINES | dict.fromkeys(["rdf", "owl", "xml"], is_rdf("xml")) | {"jsonld": is_rdf("json-ld")}
REPORT = {"json": json.loads}
TABLE = {"tsv": has("\t")}
SOLUTIONS = REPORT | TABLE | {"csv": has("^e:A,e:B\r$")} | dict.fromkeys(["xml", "srx"], has("<sparql "))
PROOF = REPORT | {"dot": has("^digraph")}
LINK = ["link", "--source", "names.csv", "--target", "names.csv", "--base", "http://example.org/"]


class OutputNames(ProgramTest):
    def setUp(self):
        super().setUp()
        self.stoa("load", "db", self.write("ontology.ttl", ONTOLOGY))
        self.write("rules.rls", "p(a, b). q(?x) :- p(?x, ?y).")
        self.write("names.csv", "id,name\n=1,Ada Lovelace\n-2,Alan Turing\n")

    def check(self, words, formats, option="-o"):
        for extension in EXTENSIONS:
            with self.subTest(words=words, extension=extension):
                path = self.folder / f"out.{extension}"
                path.unlink(missing_ok=True)
                if extension in formats:
                    self.stoa(*words, option, path)
                    self.assertTrue(formats[extension](path.read_bytes().decode()))
                else:
                    self.assertIn(f"cannot be written as .{extension}", self.refusal(2, *words, option, path))
                    self.assertFalse(path.exists())

    def test_graphs_and_solutions(self):
        self.check(["export", "db"], GRAPH)
        self.check(["query", "db", "-e", "DESCRIBE <e:a>"], GRAPH)
        self.check(["query", "db", "-e", "SELECT * { ?a rdfs:subClassOf ?b }"], SOLUTIONS)
        self.check(["query", "db", "-e", "ASK {}", "--plan"], {})
        self.check(["classify", "ontology.ttl"], GRAPH | SOLUTIONS)
        self.check(["find", "ontology.ttl", "<e:A>", "--types"], SOLUTIONS | {"csv": has("^e:a,e:A\r$")})

    def test_rules_and_proofs(self):
        self.check(["rewrite", "ontology.ttl"], {"rls": has(":-")})
        self.check(["explain", "db", "<e:a> a <e:B>"], PROOF)
        self.check(["run", "rules.rls", "--explain", "q(a)"], PROOF)
        self.check(["run", "rules.rls", "--print", "p"], TABLE)
        self.check(["run", "rules.rls", "--print", "p", "--explain", "q(a)"], {})
        self.check(["nrql"], {})

    def test_reports(self):
        for words in (["stats", "db"], ["check", "rules.rls"],
                      ["load", "db", "ontology.ttl", "--format", "ttl"],
                      ["update", "db", "-e", "CLEAR NAMED"]):
            self.check(words, REPORT)
        self.refusal(2, "remove", "db", "ontology.ttl", "-o", "out.nt")
        self.assertEqual(self.stoa("query", "db", "-e", "ASK { <e:a> a <e:B> }"), "true\n")

    def test_mapped_linked_and_generated_data(self):
        with closing(sqlite3.connect(self.folder / "shop.db")) as shop:
            shop.executescript("CREATE TABLE item (id INTEGER PRIMARY KEY); INSERT INTO item VALUES (1);")
        direct = ["map", "--direct", "--source", "sqlite:shop.db"]
        self.check(direct, {"ttl": LINES["ttl"], "trig": LINES["trig"]})
        self.check(["map", self.write("shop.ttl", self.stoa(*direct)), "--source", "sqlite:shop.db"], LINES)
        self.check(LINK, LINES | TABLE)
        self.check(["generate", "uniprot"], LINES)
        self.check(["generate", "uniprot"], LINES, "--ontology")

    def test_archives_capitals_and_names_that_say_nothing(self):
        self.stoa("export", "db", "-o", "OUT.OWL.gz")
        self.assertTrue(GRAPH["owl"](gzip.decompress((self.folder / "OUT.OWL.gz").read_bytes())))
        self.refusal(2, "classify", "ontology.ttl", "-o", "out.rls.zst")
        for name in ("out.nt.xz", "out.zip", "out.tar.gz", "out.nt.GZ"):
            self.assertIn("archive", self.refusal(2, "export", "db", "--format", "nt", "-o", name))
        for words in (["-o", "out"], ["-o", "out.txt"], ["-o", "v1.2"], ["--format", "nt", "-o", "out.owl"]):
            self.stoa("export", "db", *words)
            self.assertTrue(LINES["nt"]((self.folder / words[-1]).read_text()), words)

    def test_a_rule_files_export_follows_its_name_too(self):
        def program(name):
            return self.write("quads.rls",
                              f'q(<e:g>, <e:s>, <e:p>, 1). @export q :- rdf {{ resource = "{name}" }} .')

        for name in ("q.rdf.gz", "q.OWL", "q.xml", "q.nt"):
            self.refusal(1, "run", program(name))
            self.assertFalse((self.folder / name).exists())
        for extension in ("nq", "trig"):
            self.stoa("run", program(f"my.trig.q.{extension}"))
            self.assertTrue(LINES[extension]((self.folder / f"my.trig.q.{extension}").read_text()))

    def test_the_formula_guard_has_a_switch(self):
        query = ["query", "db", "--format", "csv", "-e", "SELECT * { VALUES (?a ?b) { ('=1' -2) } }"]
        for words in (query, LINK):
            guarded = self.stoa(*words)
            self.assertIn("'=1", guarded)
            self.assertNotIn("'-2", guarded)
            self.assertEqual(self.stoa(*words, "--no-formula-guard"), guarded.replace("'", ""))
