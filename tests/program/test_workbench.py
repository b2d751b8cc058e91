import json

from rdflib import Graph
from support import ProgramTest

DATA = """@prefix : <e:> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:Student rdfs:subClassOf :Person . :Unused a owl:Class .
:ann a :Student ; :knows :bob, :cyd ; :age 20 ; :name "=Ann" .
:bob a :Person ; :knows :cyd ; :age 50 .
:cyd :knows :ann . :ann :reaches :bob .
:g { :ann :likes :tea }
"""
RULES = """@prefix : <e:> .
:reaches(?x, ?y) :- :knows(?x, ?y) .
ages(?x, ?y, ?a) :- :knows(?x, ?y), :age(?y, ?a), ?a > 30 .
:friends(?x, #count(?y)) :- :knows(?x, ?y) .
:Loner(?x) :- :Person(?x), ~:knows(?x, _) .
"""


class OnADatabase(ProgramTest):
    def setUp(self):
        super().setUp()
        self.stoa("load", "db", self.write("d.trig", DATA), self.write("r.rls", RULES))

    def rows(self, query, *options):
        return sorted(
            self.stoa("query", "db", "-e", query, "--format", "csv", *options).replace("e:", "").split()[1:]
        )

    def warnings(self, *words):
        return self.refusal(0, *words, "--quiet")

    def why_not(self, fact):
        return [line.strip() for line in self.refusal(1, "explain", "db", fact).splitlines()[1:]]


class Rules(OnADatabase):
    def test_each_is_listed_with_its_matches_and_new_facts(self):
        rules = json.loads(self.stoa("rules", "db", "--json"))["rules"]
        self.assertEqual(
            [(rule["line"], rule["matches"], rule["new_facts"]) for rule in rules],
            [(2, 4, 3), (3, 1, 1), (4, 4, 3), (5, 0, 0)],
        )
        self.assertRegex(self.stoa("rules", "db", "--ontology"), r"1 +1 .*:Student rdfs:subClassOf :Person")

    def test_a_predicate_of_any_arity_can_be_exported_and_queried(self):
        self.stoa("export", "db", "--predicate", "ages", "-o", "ages.csv")
        self.assertEqual((self.folder / "ages.csv").read_text(), "c1,c2,c3\ne:ann,e:bob,50\n")
        self.assertEqual(
            self.stoa("export", "db", "--predicate", ":reaches", "--inferred", "--sorted").splitlines()[1:],
            ["<e:ann>\t<e:cyd>", "<e:bob>\t<e:cyd>", "<e:cyd>\t<e:ann>"],
        )
        self.assertIn("'=Ann", self.stoa("export", "db", "--predicate", ":name", "--format", "csv"))
        self.assertIn("nearest name is ages", self.refusal(1, "export", "db", "--predicate", "agse"))
        self.assertEqual(
            self.rows("?- ages(?x, _, ?a), :age(?x, ?b), ?d = ?a - ?b, ~:Loner(?x)"), ["ann,50,20,30"]
        )
        self.assertEqual(self.rows("?- rdf:type(:ann, ?c), ?c != owl:Thing ."), ["Person", "Student"])
        self.assertEqual(self.rows("?- :reaches($who, ?y)", "--param", "who=<e:ann>", "--explicit"), ["bob"])
        self.assertEqual(self.stoa("query", "db", "-e", "?- ages(:ann, :bob, 50)"), "true\n")

    def test_a_predicate_that_nothing_defines_is_reported(self):
        self.write("s.rls", "a(?x) :- agse(?x, _, _), <e:Unused>(?x), ~<e:Persn>(?x), <e:Loner>(?x) .")
        self.assertEqual(
            [line.split("defines ")[1] for line in self.warnings("load", "db", "s.rls").splitlines()],
            ["agse; the nearest name is ages", "<e:Persn>; the nearest name is <e:Person>"],
        )
        self.write("t.rls", '@import t :- csv { resource = "t.csv" } . a(?x) :- t(?x), tt(?x) .')
        self.write("t.csv", "")
        self.assertRegex(self.warnings("run", "t.rls"), r"^[^\n]*t.rls:1[^\n]* tt; the nearest name is t\n$")

    def test_a_missing_fact_shows_where_each_rule_fails(self):
        self.assertEqual(
            self.why_not("ages(:bob, :cyd, 50)")[1:], ["has :bob :knows :cyd", "lacks :cyd :age 50"]
        )
        self.assertEqual(
            self.why_not("PREFIX x: <e:> ages(x:cyd, :ann, 20)")[-1], "fails at a comparison or an equation"
        )
        self.assertEqual(
            self.why_not(":bob a :Loner")[1:],
            ["has :bob a :Person", "fails at the negation of :bob :knows _"],
        )
        self.assertEqual(self.why_not(":ann :friends 3")[1:], ["gives instead :ann :friends 2"])
        self.assertEqual(self.why_not(":dan :friends 1")[1:], ["lacks :dan :knows _"])
        self.assertIn("lacks :cyd a :Student", self.why_not(":cyd a :Person"))
        self.assertEqual(self.why_not(":ann :age 21"), ["no rule has a head that fits it"])
        self.assertIn("(loaded)", self.stoa("explain", "db", "ages(:ann, :bob, 50)"))

    def test_a_limit_names_the_rule(self):
        self.write("n.rls", "n(0) . one(1) .\nm(?x) :- one(?x) .\nn(?x + 1) :- n(?x) .\n")
        self.write(
            "w.rls",
            "".join(f"e({i}) ." for i in range(300)) + "\nw(?a, ?b, ?c, ?d) :- e(?a), e(?b), e(?c), e(?d) .",
        )
        self.assertRegex(self.refusal(4, "run", "n.rls", "--max-facts", 50), r"facts came from n.rls:3: n\(")
        self.assertIn("n.rls:3", self.refusal(4, "load", "db", "n.rls", "--max-facts", 50))
        self.assertRegex(
            self.refusal(4, "run", "w.rls", "--timeout", 1), r"timed out.*\n.*time went to w.rls:2"
        )


class Queries(OnADatabase):
    def test_a_name_that_no_fact_has_is_reported_with_the_nearest(self):
        for pattern, warning in (
            ("?x a :Studnet", ":Studnet; the nearest name is :Student"),
            ("?x :know+ ?y", ":know; the nearest name is :knows"),
            ("?x <f:age> ?y", "<f:age>; the nearest name is :age"),
            ("FILTER EXISTS { :anne ?p ?o }", ":anne; the nearest name is :ann"),
            ("?x :whatever ?y", ":whatever"),
            ("?x a :Unused . GRAPH ?g { ?x :likes :tea } ?x rdfs:label ?l", None),
        ):
            self.assertEqual(
                self.warnings("query", "db", "-e", f"SELECT * {{ {pattern} }}"),
                f"warning: no fact has {warning}\n" if warning else "",
            )

    def test_a_parameter_is_one_term_wherever_its_variable_stands(self):
        query = (
            "SELECT ?x ?y ?n { $x :knows ?y { SELECT (COUNT(*) AS ?n) { ?x :knows ?z } } FILTER(?y != $not) }"
        )
        self.assertEqual(self.rows(query, "--param", "x=:ann", "--param", "not=:bob"), ["ann,cyd,2"])
        self.assertEqual(self.rows("SELECT ?x { ?x :name ?n }", "--param", 'n="=Ann"'), ["ann"])
        self.assertIn("parameter x", self.refusal(1, "query", "db", "-e", query, "--param", "x=:ann . ?a ?b"))
        self.assertIn("no variable ?q", self.refusal(2, "query", "db", "-e", query, "--param", "q=1"))
        self.assertIn("cannot assign", self.refusal(2, "query", "db", "-e", query, "--param", "n=1"))

    def test_one_name_stands_for_all_that_are_equal(self):
        self.stoa("update", "db", "-e", "INSERT DATA { :robert owl:sameAs :bob, :bert, [] }")
        count = "SELECT (COUNT(*) AS ?n) { ?x :knows ?y }"
        self.assertEqual((self.rows(count), self.rows(count, "--one-name")), (["10"], ["4"]))
        for query, rows in (
            ("SELECT ?y { :ann :knows ?y }", ["bert", "cyd"]),
            ("SELECT ?x ?a { VALUES ?x { :robert } ?x :age ?a }", ["bert,50"]),
            ("SELECT ?a { ?x :age ?a FILTER(?x = :bob) }", ["50"]),
            ("SELECT ?y { :bob :knows* ?y }", ["ann", "bert", "cyd"]),
            ("?- :age(?x, 50)", ["bert"]),
        ):
            self.assertEqual(self.rows(query, "--one-name"), rows, query)


class Contents(OnADatabase):
    def test_the_counts_are_those_of_sparql(self):
        self.stoa("generate", "lubm", "--scale", 1, "-o", "u.nt", "--ontology", "o.nt")
        self.stoa("load", "db", "u.nt", "o.nt")
        contents = json.loads(self.stoa("stats", "db", "--contents", "--json"))["contents"]

        def counts(query):
            rows = (line.split("\t") for line in self.stoa("query", "db", "-e", query).splitlines()[1:])
            return {tuple(row[:-1]): int(row[-1]) for row in rows}

        self.assertEqual(
            {(c["class"],): c["instances"] for c in contents["classes"]},
            counts("SELECT ?c (COUNT(*) AS ?n) { ?x a ?c FILTER isIRI(?c) } GROUP BY ?c"),
        )
        for field, counted in (("triples", "*"), ("subjects", "DISTINCT ?s"), ("objects", "DISTINCT ?o")):
            self.assertEqual(
                {(p["property"],): p[field] for p in contents["properties"]},
                counts(
                    f"SELECT ?p (COUNT({counted}) AS ?n) {{ ?s ?p ?o FILTER(?p != rdf:type) }} GROUP BY ?p"
                ),
            )
        links = {
            (k["from"], k["property"], k["to"]): k["triples"]
            for k in contents["links"]
            if k["from"] and k.get("to")
        }
        joins = counts("SELECT ?c ?p ?d (COUNT(*) AS ?n) { ?s ?p ?o . ?s a ?c . ?o a ?d } GROUP BY ?c ?p ?d")
        self.assertGreater(len(links), 30)
        self.assertEqual(links, {link: joins[link] for link in links})
        self.assertEqual(
            [link for link in links if link[1] == "<e:knows>"], [("<e:Student>", "<e:knows>", "<e:Person>")]
        )
        self.assertEqual(contents["graphs"], [{"graph": "<e:g>", "triples": 1}])
        self.assertEqual(contents["predicates"], [{"predicate": "<ages>", "arity": 3, "facts": 1}])

    def test_they_are_written_as_text_and_as_void(self):
        self.assertRegex(self.stoa("stats", "db", "--contents"), r"2  :Person :age xsd:integer\n")
        void = Graph().parse(data=self.stoa("stats", "db", "--void"), format="turtle")
        rows = void.query("""PREFIX void: <http://rdfs.org/ns/void#> PREFIX ext: <http://ldf.fi/void-ext#>
            SELECT ?size ?links { [ a void:Dataset ; void:classPartition [
              void:class <e:Student> ; void:entities ?size ;
              void:propertyPartition [ void:property <e:knows> ;
                ext:objectClassPartition [ void:class <e:Person> ; void:triples ?links ] ] ] ] }""")
        self.assertEqual([(int(size), int(links)) for size, links in rows], [(1, 1)])
