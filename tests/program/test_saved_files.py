"""A sample of every kind of input, as other tools save it."""

import gzip
import re
import shutil
import sqlite3

from support import ROOT, ProgramTest

SAMPLES = ROOT / "tests" / "samples"

SAME_TEXT = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "two marks": lambda text: ("\ufeff" + text).encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-le"),
    "utf-16, big-endian": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "crlf twice": lambda text: text.replace("\n", "\r\r\n").encode(),
    "no last line end": lambda text: text.rstrip("\n").encode(),
    "empty lines": lambda text: (text.replace("\n", "\n\n") + "\n \n").encode(),
    "packed utf-16 with crlf": lambda text: gzip.compress(text.replace("\n", "\r\n").encode("utf-16")),
}
PEOPLE = "id,name,age\np1,Zoë Müller,41\np2,\"René; \"\"R\"\", Jr.\",7\n"
SEMICOLONS = "id;name;age\np1;Zoë Müller;41\np2;\"René; \"\"R\"\", Jr.\";7\n"
SAME_TABLE = {
    "semicolons": SEMICOLONS,
    "tabs": "id\tname\tage\np1\tZoë Müller\t41\np2\tRené; \"R\", Jr.\t7\n",
    "excel's hint": "sep=;\r\n" + SEMICOLONS,
    "windows-1252": PEOPLE.encode("cp1252"),
    "empty rows": ",,\n" + PEOPLE.replace("\np2", "\n,,\n \np2") + ",,\n",
    "title": "People\n" + PEOPLE,
    "title with a comma": "People, 2026\nAll of them\n\n" + PEOPLE,
    "padded title": "People,,\n,,\n" + PEOPLE,
    "all at once": ("Les employés;;\n;;\n" + SEMICOLONS + ";;\n").replace("\n", "\r\n").encode("cp1252"),
}


class SavedFiles(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(SAMPLES / "table", self.folder / "table")

    def result(self, commands, path):
        """The sorted lines of the last command; or the message of one that refuses."""
        self.remove("db")
        for command in commands:
            words = [path if word == "FILE" else word for word in command.split() if word != "<"]
            piped = {"input": (self.folder / words.pop()).read_bytes()} if "<" in command else {}
            done = self.attempt(*words, "--base", "http://example.org/", **piped)
            if done.returncode != 0:
                self.assertEqual(done.returncode, 1, done.stderr)
                return done.stderr.decode(errors="replace")
        return sorted(re.sub(r"_:[\w.-]*\w", "_:b", done.stdout.decode()).splitlines())

    def expect_one_result(self, pattern, *commands):
        samples = sorted(SAMPLES.glob(pattern))
        self.assertTrue(samples)
        for sample in samples:
            text = sample.read_text()
            name = "in/" + sample.name
            clean = self.result(commands, self.write(name, text))
            self.assertIsInstance(clean, list, sample)
            self.assertTrue(clean, sample)
            for variant, save in SAME_TEXT.items():
                with self.subTest(sample=sample.name, variant=variant):
                    self.assertEqual(self.result(commands, self.write(name, save(text))), clean)
            for other in (name.upper(), "in/sample", "in/sample.txt", "in/sample.owl",
                          "mes données/é 1" + sample.suffix):
                with self.subTest(sample=sample.name, name=other):
                    self.assertEqual(self.result(commands, self.write(other, text)), clean)
            with self.subTest(sample=sample.name, variant="windows-1252"):
                result = self.result(commands, self.write(name, text.encode("cp1252")))
                if result != clean:
                    self.assertRegex(str(result), re.escape(name) + r":\d+.*UTF-8")

    def test_data_and_ontologies(self):
        for kind in ("ntriples", "turtle", "rdfxml", "functional", "owlxml", "manchester", "obo", "jsonld"):
            self.expect_one_result(kind + "/*", "load db FILE", "export db --format nq")

    def test_xml_that_was_saved_in_another_encoding_than_it_declares(self):
        text = (SAMPLES / "rdfxml/people.rdf").read_text().replace('"1.0"', '"1.0" encoding="ISO-8859-1"')
        for encoding in ("latin-1", "utf-8-sig", "utf-16", "utf-8"):
            self.remove("db")
            warning = self.attempt("load", "db", self.write("d.rdf", text.encode(encoding)), "-q").stderr
            self.assertEqual(b"d.rdf:1: the file is read in the encoding" in warning, encoding == "utf-8")
            self.assertEqual("Zürich" in self.stoa("export", "db"), encoding != "utf-8")

    def test_shapes(self):
        self.write("data.ttl", (SAMPLES / "turtle/people.ttl").read_text())
        self.expect_one_result("shacl/*", "load db data.ttl", "validate db FILE")

    def test_rules(self):
        self.expect_one_result("rules/stock.rls", "load db FILE", "export db")
        self.expect_one_result("rules/transfers.rls", "run FILE")

    def test_queries_and_updates(self):
        self.write("data.ttl", (SAMPLES / "turtle/people.ttl").read_text())
        self.expect_one_result("sparql/select.rq", "load db data.ttl", "query db FILE")
        self.expect_one_result("sparql/change.ru", "load db data.ttl", "update db FILE",
                               "export db --format nq")

    def test_nrql_from_a_file_and_from_a_pipe(self):
        self.expect_one_result("nrql/pets.racer", "nrql FILE")
        text = (SAMPLES / "nrql/pets.racer").read_text()
        clean = self.result(["nrql FILE"], self.write("pets", text))
        for variant, save in SAME_TEXT.items():
            self.assertEqual(self.result(["nrql < FILE"], self.write("pets", save(text))), clean, variant)
        self.assertIn("not UTF-8", self.result(["nrql < FILE"], self.write("pets", text.encode("cp1252"))))

    def test_mappings(self):
        with sqlite3.connect(self.folder / "shop.db") as shop:
            shop.executescript("CREATE TABLE item (id INTEGER PRIMARY KEY, name);"
                               "INSERT INTO item VALUES (1, 'Mug')")
        for pattern in ("mapping/*", "php/*"):
            self.expect_one_result(pattern, "map FILE --source sqlite:shop.db")

    def test_link_specifications_tables_and_thesauri(self):
        people = "--source table/people.csv --target table/people.csv"
        self.expect_one_result("link/*", "link FILE " + people)
        self.expect_one_result("table/people.csv", "link --source FILE --target table/people.csv")
        self.write("clean.nt", (SAMPLES / "ntriples/people.nt").read_text())
        self.expect_one_result("turtle/people.ttl", "link --source FILE --target clean.nt")
        self.write("silk.xml", (SAMPLES / "link/silk.xml").read_text())
        self.write("other.csv", "id,name,age\nq1,Zoé,41\nq3,Åsa,63\n")
        linking = ["link silk.xml --source table/people.csv --target other.csv --thesaurus FILE"]
        words = "Zoé, Zoë Müller\nÅsa; Åsa Lindqvist\n"
        clean = self.result(linking, self.write("words", words))
        self.assertEqual(len(clean), 3, clean)
        for variant, save in SAME_TEXT.items():
            self.assertEqual(self.result(linking, self.write("words", save(words))), clean, variant)

    def imported(self, table, parameters="format = (any, string, int), ignore_headers = true"):
        self.write("t.csv", table)
        self.write("p.rls", f'@import t :- csv {{ resource = "t.csv", {parameters} }} .')
        done = self.attempt("run", "p.rls", "--print", "t", "--quiet")
        self.assertEqual(done.returncode, 0, done.stderr)
        return sorted(done.stdout.decode().splitlines()), done.stderr.decode()

    def test_tables_as_spreadsheets_save_them(self):
        facts = ['<p1>\t"Zoë Müller"\t41', '<p2>\t"René; \\"R\\", Jr."\t7']
        self.write("clean.csv", PEOPLE)
        linking = ["link --source FILE --target clean.csv"]
        links = ["p1\tp1\t1.0000", "p2\tp2\t1.0000", "source\ttarget\tscore"]
        self.assertEqual(self.imported(PEOPLE), (facts, ""))
        for variant, table in (SAME_TABLE | {name: save(PEOPLE) for name, save in SAME_TEXT.items()}).items():
            with self.subTest(variant=variant):
                self.assertEqual(self.imported(table)[0], facts)
                self.assertEqual(self.result(linking, self.write("t.csv", table)), links)

    def test_a_guess_about_a_table_is_reported_and_can_be_overruled(self):
        strings = "format = (string, string)"
        facts, warning = self.imported("a;1,5\nb;2,5\n", strings)
        self.assertEqual(facts, ['"a;1"\t"5"', '"b;2"\t"5"'])
        self.assertIn("t.csv:1: ',' is taken for the delimiter, but ';' fits", warning)
        self.assertEqual(self.imported("a;1,5\n", strings + ', delimiter = ";"'), (['"a"\t"1,5"'], ""))

        titled = "Pairs\nann,bo\ncy,di\n"
        facts, warning = self.imported(titled, strings + ", ignore_headers = true")
        self.assertEqual(facts, ['"cy"\t"di"'])
        self.assertIn("t.csv:2: this is taken for the header", warning)
        self.assertEqual(self.imported(titled, strings + ", skip_rows = 1"),
                         (['"ann"\t"bo"', '"cy"\t"di"'], ""))
        facts, warning = self.imported("Pairs\nann,1\n", strings + ", ignore_headers = true")
        self.assertEqual(facts, ['"ann"\t"1"'])
        self.assertIn("t.csv:1: this is taken for the header, although", warning)

        self.assertIn("t.csv:1:3: this is not UTF-8", self.imported(b"Zo\xeb,\x80\n", strings)[1])
        self.assertIn("not UTF-8", self.refusal(1, "run", "p.rls", "--strict"))
        self.assertEqual(self.imported("a;b\nc;d\n", "format = (string)"), (['"a;b"', '"c;d"'], ""))

    def test_a_quote_that_is_never_closed_is_an_error_even_if_nothing_uses_the_table(self):
        self.write("t.csv", 'a,"b\n')
        self.write("p.rls", '@import t :- csv { resource = "t.csv" } .')
        self.assertIn("t.csv:1:3: this quote is never closed", self.refusal(1, "run", "p.rls"))

    def test_a_row_of_empty_strings_comes_back_from_an_export(self):
        self.write("out.rls", 't("", " ") . @export t :- csv { resource = "", format = (string, string) } .')
        self.assertEqual(self.imported(self.stoa("run", "out.rls"), "format = (string, string)"),
                         (['""\t" "'], ""))
