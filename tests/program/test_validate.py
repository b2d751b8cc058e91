"""`stoa validate`, and shapes and JSON-LD contexts in a load. tests/python/ compares with pySHACL."""

import csv
import io

from support import ProgramTest

HEAD = "@prefix : <e:> . @prefix sh: <http://www.w3.org/ns/shacl#> .\n"
NAMED = ":S sh:targetClass :B ; sh:property [ sh:path :name ; sh:minCount 1 {} ] ."


class Validate(ProgramTest):
    def setUp(self):
        super().setUp()
        self.stoa(
            "load",
            "db",
            self.write("data.ttl", HEAD + ":A rdfs:subClassOf :B . :p rdfs:domain :A . :a :p :b ."),
        )

    def shapes(self, text):
        return self.write("shapes.ttl", HEAD + text)

    def results(self, text, *options):
        done = self.attempt("validate", "db", self.shapes(text), "--format", "csv", *options)
        rows = [*csv.DictReader(io.StringIO(done.stdout.decode()))]
        self.assertEqual(done.returncode, 3 if rows else 0, done.stderr)
        return rows

    def test_it_sees_derived_facts_unless_told_otherwise(self):
        self.assertEqual([row["focus"] for row in self.results(NAMED.format(""))], ["e:a"])
        self.assertEqual(self.results(NAMED.format(""), "--explicit"), [])
        self.assertIn(
            b"nothing was checked", self.attempt("validate", "db", "shapes.ttl", "--explicit").stderr
        )

    def test_warnings_may_be_allowed(self):
        shapes = self.shapes(NAMED.format("; sh:severity sh:Warning"))
        self.assertIn("no: 1 warning", self.refusal(3, "validate", "db", shapes))
        self.assertIn("sh:conforms false", self.stoa("validate", "db", shapes, "--allow-warnings"))

    def test_a_message_is_filled_in_and_stays_text(self):
        (row,) = self.results(NAMED.format('; sh:message "={$this} lacks {?none} {"'))
        self.assertEqual(row["message"], "'=:a lacks {?none} {")

    def test_recursion_holds_until_there_is_a_reason_against(self):
        chain = "".join(f":n{i} :next :n{i + 1} ; :ok true ." for i in range(300))
        self.stoa("load", "db", self.write("chain.ttl", HEAD + chain + ":loop :next :loop ; :ok true ."))
        shape = (
            ":S sh:targetNode :n0, :loop ; "
            "sh:property [ sh:path :next ; sh:node :S ], [ sh:path :ok ; sh:minCount 1 ] ."
        )
        self.assertEqual([(row["focus"], row["value"]) for row in self.results(shape)], [("e:n0", "e:n1")])

    def test_a_faulty_shape_is_refused_with_its_place(self):
        for constraint, cause in [
            ('sh:property [ sh:path :p ; sh:minCount "1" ]', "in :S, for :p: sh:minCount takes an integer"),
            ('sh:pattern "("', "cannot be used"),
            ("sh:in :a", "expected a list"),
            ("sh:not :S", "its own negation"),
            ("sh:path :p ; sh:property :S", "would not end"),
            ("sh:expression true", "not supported"),
            ('sh:sparql [ sh:select "SELECT $this { ?x }" ]', "sh:select:1:"),
            (
                'sh:rule [ sh:construct "CONSTRUCT { $this :p 1 } { $this ?p 1 }" ]',
                "a variable as a property",
            ),
        ]:
            with self.subTest(constraint):
                message = self.refusal(
                    1, "validate", "db", self.shapes(f"\n:S sh:targetNode :a ; {constraint} .")
                )
                self.assertIn("shapes.ttl:3:", message)
                self.assertIn(cause, message)

    def test_a_misspelt_word_gets_a_warning(self):
        done = self.attempt("validate", "db", self.shapes(":S sh:targetNode :a ; sh:mincount 1 ."))
        self.assertIn(b"sh:mincount is not part of SHACL", done.stderr)

    def test_loaded_shapes_check_nothing_until_they_are_asked_to(self):
        self.assertIn(
            b"`stoa validate` checks them", self.attempt("load", "db", self.shapes(NAMED.format(""))).stderr
        )
        self.assertIn("1 violation", self.refusal(3, "validate", "db"))

    def test_rules_apply_for_one_validation_or_for_good(self):
        text = NAMED.format("") + ':S sh:rule [ sh:subject sh:this ; sh:predicate :name ; sh:object "any" ] .'
        ask = "query", "db", "-e", "ASK { :a :name ?name }"
        self.assertEqual(self.results(text), [])
        self.assertEqual(len(self.results(text, "--no-rules")), 1)
        self.assertEqual(self.stoa(*ask), "false\n")
        self.stoa("load", "db", "shapes.ttl", "--shacl-rules")
        self.assertIn("shapes.ttl:2:", self.stoa("explain", "db", ':a :name "any"'))
        self.stoa("remove", "db", "shapes.ttl", "--shacl-rules")
        self.assertEqual(self.stoa(*ask), "false\n")


class Contexts(ProgramTest):
    def test_a_replacement_notices_a_changed_context(self):
        self.write("a.jsonld", '{"@context": "https://example.org/c?v=1", "@id": "e:a", "p": "x"}')
        for name in "e:p", "e:q":
            self.write("c.json", '{"@context": {"p": "%s"}}' % name)
            self.stoa("load", "db", "a.jsonld", "--replace", "--context", "https://example.org/c?v=1=c.json")
            self.assertEqual(self.stoa("export", "db"), f'<e:a> <{name}> "x" .\n')

    def test_a_catalog_maps_contexts_for_every_command(self):
        self.write(
            "c.json",
            '{"@context": {"is": '
            '{"@id": "http://www.w3.org/2000/01/rdf-schema#subClassOf", "@type": "@id"}}}',
        )
        self.write(
            "catalog-v001.xml",
            '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">'
            '<uri name="https://example.org/c" uri="c.json"/></catalog>',
        )
        self.write("a.jsonld", '{"@context": "https://example.org/c", "@id": "e:A", "is": "e:B"}')
        self.assertIn("<e:A>\t<e:B>", self.stoa("classify", "a.jsonld"))
