"""Decimals, times and type errors in rules and queries, against Python's decimal and datetime."""

import calendar
import random
import re
from datetime import datetime, timedelta, timezone
from decimal import ROUND_HALF_UP, Decimal

from support import SEEDS, ProgramTest

XSD = "http://www.w3.org/2001/XMLSchema#"
PREFIXES = f"@prefix : <e:> . @prefix xsd: <{XSD}> .\n"


def lexical(term):
    return term.split('"')[1] if term.startswith('"') else term


def span_of(term):
    pattern = r"(-?)P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?"
    sign, *parts = re.fullmatch(pattern, lexical(term)).groups()
    days, hours, minutes, seconds = (Decimal(part or 0) for part in parts)
    span = timedelta(int(days), int(hours * 3600 + minutes * 60), int(seconds * 10**6))
    return -span if sign else span


def instant_of(term):
    return datetime.fromisoformat(lexical(term))


def add_months(start, months):
    year, month = divmod(start.year * 12 + start.month - 1 + months, 12)
    _, last = calendar.monthrange(year, month + 1)
    return start.replace(year=year, month=month + 1, day=min(start.day, last))


def random_instant(chance):
    zone = timezone(timedelta(minutes=30 * chance.randint(-28, 28)))
    first = datetime(chance.choice([1900, 1999, 2000, 2024]), chance.randint(1, 12), 1, tzinfo=zone)
    return first + timedelta(days=chance.choice([-1, 0, 14, 28]), milliseconds=chance.randrange(86_400_000))


class Values(ProgramTest):
    def load(self, data, rules=""):
        """Returns the warnings."""
        self.remove("db")
        files = self.write("d.ttl", PREFIXES + data), self.write("r.rls", PREFIXES + rules)
        result = self.attempt("load", "db", *files)
        self.assertEqual(result.returncode, 0, result.stderr)
        return re.findall(r"warning: (.*)", result.stderr.decode())

    def ask(self, query):
        """The rows, and the warnings."""
        text = f"PREFIX : <e:> PREFIX xsd: <{XSD}> {query}"
        result = self.attempt("query", "db", "--format", "tsv", "-e", text)
        self.assertEqual(result.returncode, 0, result.stderr)
        rows = sorted(line.split("\t") for line in result.stdout.decode().splitlines()[1:])
        return rows, re.findall(r"warning: (.*)", result.stderr.decode())

    def derived(self):
        """For each property and subject, its one value."""
        rows, _ = self.ask("SELECT ?p ?s ?o { ?s ?p ?o }")
        return {(p[3:-1], s[3:-1]): o for p, s, o in rows}

    def members(self, name):
        return [row[0][3:-1] for row in self.ask(f"SELECT ?x {{ ?x a :{name} }}")[0]]

    def test_decimals_are_exact(self):
        for seed in range(SEEDS):
            chance = random.Random(seed)
            pairs = [[Decimal(chance.randint(-10**8, 10**8) or 1).scaleb(-chance.randint(1, 5)) for _ in "ab"]
                     for _ in range(40)]
            operations = {
                "plus": ("?a + ?b", lambda a, b: a + b),
                "times": ("?a * ?b - 0.1", lambda a, b: a * b - Decimal("0.1")),
                "rest": ("REM(?a, ?b)", lambda a, b: a % b),
                "share": ("ROUND(?a / ?b, 2)", lambda a, b: (a / b).quantize(Decimal("0.01"), ROUND_HALF_UP)),
            }
            rules = "".join(f":{name}(?x, {text}) :- :a(?x, ?a), :b(?x, ?b) .\n"
                            for name, (text, _) in operations.items())
            self.load("".join(f":x{i} :a {a:f} ; :b {b:f} .\n" for i, (a, b) in enumerate(pairs)),
                      rules + ":total(:all, #sum(?a, ?x)) :- :a(?x, ?a) .")
            found = self.derived()
            for name, (_, compute) in operations.items():
                for i, (a, b) in enumerate(pairs):
                    self.assertTrue(found[name, f"x{i}"].endswith("#decimal>"))
                    self.assertEqual(Decimal(lexical(found[name, f"x{i}"])), compute(a, b), (name, a, b))
            self.assertEqual(Decimal(lexical(found["total", "all"])), sum(a for a, _ in pairs))

    def test_times_in_both_languages(self):
        operations = {
            "gap": ("?b - ?a", span_of, lambda a, b, n: b - a),
            "back": ("?a + (?b - ?a) * 2", instant_of, lambda a, b, n: a + (b - a) * 2),
            "later": ('?a + "P1M"^^xsd:yearMonthDuration * ?n', instant_of, lambda a, b, n: add_months(a, n)),
            "hour": ("HOURS(ADJUST(?a, TIMEZONE(?b)))", int, lambda a, b, n: a.astimezone(b.tzinfo).hour),
        }
        for seed in range(SEEDS):
            chance = random.Random(seed)
            rows = [(random_instant(chance), random_instant(chance), chance.randint(-50, 50))
                    for _ in range(40)]
            body = ":a(?x, ?a), :b(?x, ?b), :n(?x, ?n)"
            self.load(
                "".join(f':x{i} :a "{a.isoformat()}"^^xsd:dateTime ; '
                        f':b "{b.isoformat()}"^^xsd:dateTime ; :n {n} .\n'
                        for i, (a, b, n) in enumerate(rows)),
                "".join(f":{name}(?x, {text}) :- {body} .\n" for name, (text, _, _) in operations.items())
                + f":Early(?x) :- {body}, ?a < ?b . :first(:all, #min(?a)) :- {body} ."
                + f":total(:all, #sum(?b - ?a, ?x)) :- {body} .")
            found = self.derived()
            for name, (text, read, compute) in operations.items():
                expected = {f"x{i}": compute(*row) for i, row in enumerate(rows)}
                self.assertEqual({x: read(found[name, x]) for x in expected}, expected, name)
                answers, _ = self.ask(f"SELECT ?x ({text} AS ?v) {{ ?x :a ?a ; :b ?b ; :n ?n }}")
                self.assertEqual({x[3:-1]: read(value) for x, value in answers}, expected, name)
            early = [f"x{i}" for i, (a, b, _) in enumerate(rows) if a < b]
            self.assertCountEqual(self.members("Early"), early)
            self.assertEqual(instant_of(found["first", "all"]), min(a for a, _, _ in rows))
            total = sum((b - a for a, b, _ in rows), timedelta())
            self.assertEqual(span_of(found["total", "all"]), total)
            answers, _ = self.ask("SELECT (SUM(?b - ?a) AS ?s) (AVG(?b - ?a) AS ?m) { ?x :a ?a ; :b ?b }")
            self.assertEqual([span_of(term) for term in answers[0]], [total, total / len(rows)])

    def test_a_numeral_finds_decimals_and_doubles(self):
        data = ':a :p 0.30 . :b :p 0.3e0 . :c :p 0.31 . :d :p "0.3" . :a :q 0.1 . :c :q 0.2 .'
        rules = """@parameter $wanted = 0.3 .
            :Equal(?x) :- :p(?x, ?v), ?v = 0.3 .
            :Atom(?x) :- :p(?x, 0.3) .
            :Given(?x) :- :p(?x, ?v), $wanted = ?v .
            :Unequal(?x) :- :p(?x, ?v), ?v != 0.3 .
            :Negated(?x) :- :p(?x, _), ~:p(?x, 0.3) .
            :Sum(?x) :- :q(?x, ?v), ?t = 0.3, ?t = ?v + 0.2 .
            """
        expected = {"Equal": "ab", "Atom": "ab", "Given": "ab", "Unequal": "cd", "Negated": "cd", "Sum": "a"}
        self.assertEqual(self.load(data, rules), [])
        self.write("run.rls", PREFIXES + rules + """@import t :- turtle { resource = "d.ttl" } .
            :p(?x, ?v) :- t(?x, :p, ?v) . :q(?x, ?v) :- t(?x, :q, ?v) .""")
        for name, members in expected.items():
            self.assertEqual(self.members(name), list(members), name)
            self.assertEqual(sorted(self.stoa("run", "run.rls", "--print", f"<e:{name}>").split()),
                             [f"<e:{x}>" for x in members], name)
        self.assertIn("r.rls:7", self.stoa("explain", "db", "<e:Negated>(<e:c>)"))
        self.assertIn("r.rls:8", self.stoa("explain", "db", "<e:Sum>(<e:a>)"))
        self.stoa("update", "db", "-e",
                  "DELETE DATA { <e:a> <e:p> 0.30 } ; INSERT DATA { <e:a> <e:p> 1 . <e:c> <e:p> .3 }")
        self.assertEqual(self.members("Negated"), ["a", "d"])

    def test_a_numeral_is_stored_as_a_double(self):
        self.write("p.rls", "f(3.14) . r(?x, 0.1 + 0.2, ?y, 7 / 2) :- f(?x), ?y = 1.50 .")
        double = f"^^<{XSD}double>"
        self.assertEqual(self.stoa("run", "p.rls", "--print", "r").split(),
                         [f'"3.14"{double}', f'"0.3"{double}', f'"1.5"{double}', "3"])

    def test_a_column_of_decimals(self):
        self.write("t.csv", "a,0.10\nb,0.2\n")
        self.write("p.rls", """@import t :- csv { resource = "t.csv", format = (string, decimal) } .
            r(#sum(?p, ?x)) :- t(?x, ?p) . @export r :- csv { resource = "", format = (decimal) } .""")
        self.assertEqual(self.stoa("run", "p.rls").split(), ["0.3"])

    def test_an_instant_equals_itself_in_another_zone(self):
        self.load(':a :at "2024-03-01T10:00:00+02:00"^^xsd:dateTime . '
                  ':b :at "2024-03-01T10:00:00Z"^^xsd:dateTime .',
                  ':Eight(?x) :- :at(?x, ?t), ?t = "2024-03-01T08:00:00Z"^^xsd:dateTime .')
        self.assertEqual(self.members("Eight"), ["a"])

    def test_two_variables_compare_by_value(self):
        def typed(datatype, *texts):
            return [f'"{text}"^^xsd:{datatype}' for text in texts]

        values = [["1", "01", '"1"^^xsd:byte'], ["2"], ["1.0", "1.00"], ["1e0", "10e-1"], ["0e0", "-0e0"],
                  ['"1"'], ['"1"@en'], [":one"], [":two"], ["true", *typed("boolean", "1")],
                  ["9007199254740992"], ["9007199254740993", "+9007199254740993"], typed("integer", "x"),
                  typed("dateTime", "2024-03-01T10:00:00+02:00", "2024-03-01T08:00:00.0Z"),
                  typed("dateTime", "2024-03-01T08:00:00.5Z"), typed("duration", "P1D", "PT24H")]
        terms = [(value, term) for value, spellings in enumerate(values) for term in spellings]
        rules = """:same(?x, ?y) :- :p(?x, ?a), :q(?y, ?b), ?a = ?b .
            :copied(?x, ?y) :- :p(?x, ?a), :q(?y, ?b), ?c = ?a, ?c = ?b .
            :other(?x, ?y) :- :p(?x, ?a), :q(?y, ?b), ?a != ?b .
            :own(?x, ?x) :- :p(?x, ?a), :q(?x, ?b), ?b = ?a ."""

        def text_of(facts):
            return "".join(f":x{i} :{name} {term} .\n" for i, name, (_, term) in facts)

        def expected(facts):
            pairs = [(f"<e:x{i}>", f"<e:x{j}>", a == b) for i, p, (a, _) in facts if p == "p"
                     for j, q, (b, _) in facts if q == "q"]
            same = {(x, y) for x, y, equal in pairs if equal}
            return {"same": same, "copied": same, "own": {(x, y) for x, y in same if x == y},
                    "other": {(x, y) for x, y, equal in pairs if not equal}}

        def check_database(facts):
            for name, pairs in expected(facts).items():
                self.assertEqual(set(map(tuple, self.ask(f"SELECT * {{ ?x :{name} ?y }}")[0])), pairs, name)

        for seed in range(SEEDS):
            chance = random.Random(seed)
            facts = [(i, name, term) for name in "pq" for i, term in enumerate(terms)]
            facts += [(i, "q", chance.choice(terms)) for i in range(len(terms))]
            facts = sorted(set(facts))
            chance.shuffle(facts)
            first, later = facts[:50], facts[50:]
            self.load(text_of(first), rules)
            check_database(first)
            self.stoa("load", "db", self.write("later.ttl", PREFIXES + text_of(later)))
            check_database(facts)
            self.assertIn("r.rls:2", self.stoa("explain", "db", "<e:same>(<e:x0>, <e:x1>)"))

            self.write("run.rls", PREFIXES + rules + """@import t :- turtle { resource = "d.ttl" } .
                :p(?x, ?v) :- t(?x, :p, ?v) . :q(?x, ?v) :- t(?x, :q, ?v) .""")
            for name, pairs in expected(first).items():
                lines = self.stoa("run", "run.rls", "--print", f"<e:{name}>").splitlines()
                self.assertEqual({tuple(line.split()) for line in lines}, pairs, name)

            self.stoa("remove", "db", "d.ttl")
            check_database(later)

    def test_extremes_follow_updates(self):
        # Each is the greatest once those before it are gone.
        terms = ["10", "9.5", '"2024-03-01T09:00:00Z"^^xsd:dateTime',
                 '"2024-03-01T10:00:00+02:00"^^xsd:dateTime',
                 '"P2D"^^xsd:duration', '"PT25H"^^xsd:duration', '"b"', '"ab"', "true", "false"]
        self.load(f":a :v {', '.join(terms)}, :thing .", ":most(?x, #max(?v)) :- :v(?x, ?v) .")
        for term in terms:
            self.assertEqual(lexical(self.derived()["most", "a"]), lexical(term))
            self.stoa("update", "db", "-e", f"PREFIX xsd: <{XSD}> DELETE DATA {{ <e:a> <e:v> {term} }}")
        self.assertNotIn(("most", "a"), self.derived())

    def test_one_warning_counts_what_rules_drop(self):
        data = ':a :v 5 . :b :v "n/a" . :c :v "n/a" .'
        (warning,) = self.load(data, ":Big(?x) :- :v(?x, ?v), ?v > 3 .\n:twice(?x, ?v * 2) :- :v(?x, ?v) .")
        self.assertRegex(warning, r'^4 rows .*type error.*r\.rls:2: "n/a" > 3$')
        (warning,) = self.load(data, ":total(:all, #sum(?v, ?x)) :- :v(?x, ?v) .")
        self.assertRegex(warning, r'^2 rows .*r\.rls:2: #sum\("n/a"')
        self.assertEqual(self.load(data, ":Big(?x) :- :v(?x, ?v), isNumeric(?v), ?v > 3 ."), [])

    def test_an_ontology_does_not_warn(self):
        self.assertEqual(self.load("""@prefix owl: <http://www.w3.org/2002/07/owl#> .
            [ owl:onProperty :v ; owl:someValuesFrom [ owl:onDatatype xsd:integer ;
              owl:withRestrictions ([ xsd:minInclusive 3 ]) ] ]
              <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Big .
            :a :v 5 . :b :v "x"^^:own, :thing ."""), [])
        self.assertEqual(self.members("Big"), ["a"])

    def test_one_warning_counts_what_a_query_drops(self):
        self.load(':a :v 5 . :b :v "n/a" . :c :v "n/a" . :d :w 1 .')
        for pattern, example in [("FILTER(?v > 3)", '"n/a" > 3'), ("BIND(ABS(?v) + 1 AS ?w)", 'ABS("n/a")')]:
            _, (warning,) = self.ask(f"SELECT * {{ ?x :v ?v {pattern} }}")
            self.assertRegex(warning, f"^2 rows .*type error.*{re.escape(example)}$")
        for pattern in ["OPTIONAL { ?x :w ?w } FILTER(?w > 3)", "BIND(COALESCE(?v + 1, 0) AS ?w)",
                        "FILTER(?v > 3 || isLiteral(?v))", "FILTER(isNumeric(?v) && ?v > 3)"]:
            self.assertEqual(self.ask(f"SELECT * {{ ?x :v ?v {pattern} }}")[1], [], pattern)
