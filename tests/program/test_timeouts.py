"""--timeout on work that never ends. Nothing here depends on how long anything takes."""

import os
import re
import sqlite3
import subprocess
from contextlib import closing

from support import STOA, ProgramTest

ENDLESS_RULES = "n(0) . n(?x + 1) :- n(?x) ."
PRODUCT = "?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n ?o"
MESSAGE = "timed out after 0.3 s; allow more with --timeout\n"
ENDLESS_MAPPING = """@prefix rr: <http://www.w3.org/ns/r2rml#> .
<#Rows> rr:logicalTable [ rr:sqlQuery
    "WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r) SELECT max(n) AS n FROM r" ] ;
  rr:subjectMap [ rr:template "e:{n}" ; rr:class <e:Row> ] ."""


class Timeouts(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("data.nt", "".join(f"<e:n{i}> <e:p> <e:n{i + 1}> .\n" for i in range(300)))
        self.stoa("load", "db", "data.nt")

    def expect_timeout(self, *words, **options):
        names, facts = sorted(os.listdir(self.folder)), self.stoa("export", "db")
        result = subprocess.run([STOA, *words, "--timeout", "0.3"], cwd=self.folder, stderr=subprocess.PIPE,
                                text=True, timeout=300, **options)
        message, *_ = result.stderr.split("  most of the time went to ")
        self.assertEqual((result.returncode, message), (4, MESSAGE), words)
        self.assertEqual(sorted(os.listdir(self.folder)), names, words)
        self.assertCountEqual(self.stoa("export", "db").splitlines(), facts.splitlines(), words)

    def pipe(self):
        ends = os.pipe()
        for end in ends:
            self.addCleanup(os.close, end)
        return ends

    def test_endless_work_changes_nothing_and_leaves_no_file(self):
        self.write("endless.rls", ENDLESS_RULES)
        self.expect_timeout("load", "db", "endless.rls")
        self.expect_timeout("load", "new", "endless.rls")
        self.expect_timeout("run", "endless.rls", "--print", "n", "-o", "out.tsv")
        self.expect_timeout("query", "db", "-e", f"SELECT * {{ {PRODUCT} }}", "-o", "out.tsv.zst")
        never = "FILTER(CONCAT(STR(?a), STR(?d), STR(?g), STR(?j), STR(?m)) = '')"
        update = f"INSERT DATA {{ <e:s> <e:p> 0 }}; INSERT {{ ?a ?b 1 }} WHERE {{ {PRODUCT} {never} }}"
        self.expect_timeout("update", "db", "-e", update)
        self.expect_timeout("generate", "lubm", "--scale=1000000", "-o", "out.nt.zst", "--ontology", "o.nt")

    def test_an_endless_statement_of_sqlite(self):
        with closing(sqlite3.connect(self.folder / "source.db")) as source:
            source.execute("CREATE TABLE t (n)")
        self.write("mapping.ttl", ENDLESS_MAPPING)
        self.expect_timeout("map", "mapping.ttl", "--source", "sqlite:source.db", "--into", "db")

    def test_input_that_never_comes(self):
        silent, _ = self.pipe()
        for words in ("load db", "remove db", "query db", "update db", "run", "check", "classify", "rewrite",
                      "nrql"):
            self.expect_timeout(*words.split(), "-", stdin=silent)
        self.expect_timeout("nrql", "-o", "out.txt", stdin=silent)
        os.mkfifo(self.folder / "fifo.nt")
        self.expect_timeout("load", "db", "fifo.nt")

    def test_output_that_nobody_reads(self):
        _, unread = self.pipe()
        self.expect_timeout("query", "db", "-e", f"SELECT * {{ {PRODUCT} }}", stdout=unread)

    def test_work_that_ends_in_time_is_the_same(self):
        facts = self.stoa("export", "db", "--timeout", 3600)
        self.assertCountEqual(facts.splitlines(), (self.folder / "data.nt").read_text().splitlines())
        self.stoa("load", "copy", "-", "--timeout", 3600, input=facts.encode())
        self.assertCountEqual(self.stoa("export", "copy").splitlines(), facts.splitlines())

    def test_every_command_has_the_option_and_checks_it(self):
        for command in re.findall(r"^  ([a-z]+) ", self.stoa("--help"), re.MULTILINE):
            self.assertIn("--timeout SECONDS", self.stoa(command, "--help"), command)
        for value in ("0", "-1", "nan", "inf", "1s", "99999999999"):
            self.assertIn("is not a number of seconds", self.refusal(2, "verify", "db", f"--timeout={value}"))
