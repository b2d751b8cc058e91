import json
import os
import sqlite3
import time
import zipfile

from support import ROOT, ProgramTest

PREFIXES = """@prefix : <e:> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
"""


class SourcesTest(ProgramTest):
    def turtle(self, name, text):
        return self.write(name, PREFIXES + text)

    def warnings(self, *words, **options):
        return self.refusal(0, *words, "--quiet", **options)

    def change(self, *words, **options):
        return json.loads(self.stoa(*words, "--json", **options))["change"]

    def told(self):
        text = self.stoa("export", "db", "--explicit", "--sorted", "--format", "nq")
        return [line[:-2].replace("<e:", "").replace(">", "") for line in text.splitlines()]

    def sources(self):
        listed = json.loads(self.stoa("sources", "db", "--json"))["sources"]
        return [(os.path.basename(s["name"]), s["kind"], s["state"], s["facts"], s["rules"]) for s in listed]


class Replacing(SourcesTest):
    def test_a_new_release_takes_the_place_of_the_old_one(self):
        self.stoa(
            "load", "db", self.turtle("old.ttl", ":a :p :b, :c ."), self.turtle("other.ttl", ":a :p :c .")
        )
        self.turtle("new.ttl", ":a :p :b, :d .")
        self.assertIn("--in-place-of", self.warnings("load", "db", "new.ttl", "--replace", "--trial"))
        change = self.change("load", "db", "new.ttl", "--in-place-of", "old.ttl")
        self.assertEqual((change["facts_added"], change["facts_removed"]), (1, 0))
        self.assertEqual([source[0] for source in self.sources()], ["new.ttl", "other.ttl"])
        self.stoa("sources", "db", "--drop", "other.ttl")
        self.assertEqual(self.told(), ["a p b", "a p d"])

    def test_a_folder_loses_the_files_that_have_left_it(self):
        for name in "abc":
            self.turtle(f"week1/{name}.ttl", f":{name} :p 1 .")
            self.turtle(f"week2/{name}.ttl", f":{name} :p :new .")
        self.stoa("load", "db", "week1")
        (self.folder / "week1/a.ttl").unlink()
        self.turtle("week1/b.ttl", ":b :p 2 .")
        self.assertEqual([source[2] for source in self.sources()], ["missing", "changed", "unchanged"])
        change = self.change("load", "db", "week1/", "--replace")
        self.assertEqual((change["files"], change["files_unchanged"], change["sources_dropped"]), (2, 1, 1))
        (self.folder / "week2/c.ttl").unlink()
        self.stoa("load", "db", "week2", "--in-place-of", "week1")
        self.assertEqual(self.told(), ["a p new", "b p new"])
        self.remove("week2")
        self.stoa("sources", "db", "--drop", "week2")
        self.assertEqual((self.told(), self.sources()), ([], []))
        self.assertIn("no source 'week2'", self.refusal(1, "sources", "db", "--drop", "week2"))

    def test_a_change_is_seen_whatever_the_size_and_the_time_of_the_file(self):
        lines = [f"<e:s{i}> <e:p> <e:o> .\n" for i in range(100000)]
        path = self.folder / self.write("d.nt", "".join(lines))
        time.sleep(0.05)
        self.stoa("load", "db", "d.nt")
        before = path.stat()
        path.write_bytes(path.read_bytes())
        self.assertEqual(self.change("load", "db", "d.nt", "--replace")["files_unchanged"], 1)
        for place in (0, 60000, 99999):
            lines[place] = lines[place].replace("e:o", "e:x")
            self.write("d.nt", "".join(lines))
            os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
            self.assertEqual(self.change("load", "db", "d.nt", "--replace")["facts_removed"], 1)

    def test_other_options_and_edits_make_it_read_a_file_again(self):
        self.stoa("load", "db", self.write("d.ttl", "<a> <e:p> <e:b> ."), "--base", "e:/")
        self.stoa("load", "db", "d.ttl", "--base", "e:/x/", "--replace")
        self.assertEqual(self.told(), ["/x/a p b"])
        self.stoa("update", "db", "-e", "CLEAR ALL ; INSERT DATA { <e:own> <e:p> <e:b> }")
        self.assertEqual(
            self.sources(), [("d.ttl", "file", "edited", 0, 0), ("(updates)", "updates", "unknown", 1, 0)]
        )
        self.stoa("load", "db", "d.ttl", "--base", "e:/x/", "--replace")
        self.assertEqual(self.told(), ["/x/a p b", "own p b"])
        self.stoa("sources", "db", "--drop", "(updates)")
        self.assertEqual(self.told(), ["/x/a p b"])

    def test_a_file_in_two_graphs_is_two_sources(self):
        self.turtle("d.ttl", ":a :p :b .")
        self.stoa("load", "db", "d.ttl", "--graph", "e:g")
        self.assertIn(
            "moves from <e:g> to <e:h>", self.warnings("load", "db", "d.ttl", "--graph", "e:h", "--replace")
        )
        self.stoa("load", "db", "d.ttl", "--graph", "e:g")
        self.stoa("load", "db", self.turtle("d.ttl", ":a :p :c ."), "--graph", "e:g", "--replace")
        self.assertEqual(self.told(), ["a p b h", "a p c g"])
        self.stoa("sources", "db", "--drop", "d.ttl", "--graph", "e:h")
        self.assertEqual(self.told(), ["a p c g"])

    def test_a_pipe_a_link_and_an_archive_are_sources(self):
        for value in "bc":
            self.stoa(
                "load", "db", "-", "--as", "feed", "--replace", input=f"<e:a> <e:p> <e:{value}> .".encode()
            )
            (self.folder / "latest.ttl").unlink(missing_ok=True)
            (self.folder / "latest.ttl").symlink_to(self.turtle(f"{value}.ttl", f":l :p :{value} ."))
            with zipfile.ZipFile(self.folder / "all.zip", "w") as archive:
                archive.writestr(f"{value}.nt", f"<e:z> <e:p> <e:{value}> .")
                archive.writestr("same.nt", "<e:z> <e:q> <e:z> .")
            self.stoa("load", "db", "latest.ttl", "all.zip", "--replace")
        self.assertEqual(self.told(), ["a p c", "l p c", "z p c", "z q z"])
        self.assertIn("one file", self.refusal(2, "load", "db", "b.ttl", "c.ttl", "--as", "both"))

    def test_imports_follow_the_ontology_that_names_them(self):
        self.turtle("base.ttl", ":base a owl:Ontology . :A rdfs:subClassOf :B .")
        self.stoa(
            "load", "db", self.turtle("main.ttl", ":main a owl:Ontology ; owl:imports :base . :x a :A .")
        )
        self.turtle("base.ttl", ":base a owl:Ontology . :A rdfs:subClassOf :C .")
        self.stoa("load", "db", "main.ttl", "--replace")
        self.assertEqual(
            self.stoa("query", "db", "-e", "ASK { :x a :C FILTER NOT EXISTS { :x a :B } }"), "true\n"
        )
        self.assertEqual(self.change("load", "db", "main.ttl", "--replace")["sources_dropped"], 0)
        self.assertEqual([source[1] for source in self.sources()], ["file", "import"])
        self.stoa("load", "db", self.turtle("main.ttl", ":x a :A ."), "--replace")
        self.assertEqual(len(self.told()), 1)

    def test_a_prefix_follows_the_file_that_declared_it(self):
        self.stoa(
            "load",
            "db",
            self.write("a.ttl", "@prefix x: <e:1> . x:a x:p 1 ."),
            self.write("b.ttl", "@prefix x: <e:2> . x:a x:p 2 ."),
        )
        for name, iri, value in (("b.ttl", 3, "1"), ("a.ttl", 4, "4"), ("a.ttl", 5, "5")):
            self.stoa("load", "db", self.write(name, f"@prefix x: <e:{iri}> . x:a x:p {iri} ."), "--replace")
            self.assertEqual(self.stoa("query", "db", "-e", "SELECT ?v { x:a x:p ?v }").split()[1:], [value])

    def test_a_view_keeps_what_a_file_states_and_can_be_dropped(self):
        with sqlite3.connect(self.folder / "s.db") as source:
            source.executescript("CREATE TABLE t (id TEXT); INSERT INTO t VALUES ('a'), ('b');")
        self.write(
            "m.ttl",
            """@prefix rr: <http://www.w3.org/ns/r2rml#> . <#m> rr:logicalTable [ rr:tableName "t" ] ;
            rr:subjectMap [ rr:template "e:{id}" ] ;
            rr:predicateObjectMap [ rr:predicate <e:p> ; rr:object <e:o> ] .""",
        )
        self.stoa("load", "db", self.turtle("d.ttl", ":a :p :o ."), self.turtle("e.ttl", ":b :p :o ."))
        self.stoa("map", "m.ttl", "--source", "sqlite:s.db", "--into", "db", "--view", "shop")
        self.stoa("sources", "db", "--drop", "e.ttl")
        self.assertEqual(self.told(), ["a p o", "b p o"])
        self.stoa("sources", "db", "--drop", "shop")
        self.assertEqual(self.told(), ["a p o"])

    def test_a_database_from_before_sources_can_be_taken_over(self):
        self.copy(ROOT / "tests/storage/formats/1/db", "db")
        before = self.told()
        self.assertIn("earlier", [source[1] for source in self.sources()])
        kept = next(line for line in self.stoa("export", "db", "--explicit").splitlines() if "_:" not in line)
        self.stoa("load", "db", self.write("d.nt", kept), "--replace")
        self.stoa("load", "db", self.write("d.nt", ""), "--replace")
        self.assertEqual(self.told(), before)
        self.stoa("load", "db", self.write("d.nt", kept), "--replace")
        names = [
            s["name"]
            for s in json.loads(self.stoa("sources", "db", "--json"))["sources"]
            if s["kind"] != "file"
        ]
        self.stoa("sources", "db", "--drop", *names)
        self.assertEqual(self.stoa("export", "db", "--explicit", "--format", "nq"), kept + "\n")


class PlainChanges(SourcesTest):
    def test_a_load_warns_if_the_old_version_stays(self):
        self.stoa(
            "load",
            "db",
            self.turtle("d.ttl", ":a :p :b ."),
            self.write("r.rls", "n(#count(?y)) :- <e:p>(_, ?y) ."),
        )
        self.assertEqual(self.warnings("load", "db", self.turtle("d.ttl", ":a :p :b, :c .")), "")
        self.assertRegex(
            self.warnings("load", "db", self.turtle("d.ttl", ":a :p :d .")), r"2 fact.*--replace"
        )
        self.assertRegex(
            self.warnings("load", "db", self.write("r.rls", "n(1) :- <e:p>(_, _) .")), r"1 rule.*--replace"
        )
        self.assertEqual([source[2:] for source in self.sources()], [("edited", 3, 0), ("edited", 0, 2)])
        self.stoa("load", "db", "d.ttl", "r.rls", "--replace")
        self.assertEqual(
            [source[2:] for source in self.sources()], [("unchanged", 1, 0), ("unchanged", 0, 1)]
        )

    def test_a_removal_warns_of_what_another_file_states_and_of_what_stays(self):
        self.stoa(
            "load", "db", self.turtle("old.ttl", ":a :p :b, :c ."), self.turtle("new.ttl", ":a :p :b, :d .")
        )
        self.assertRegex(self.warnings("remove", "db", "old.ttl"), r"new.ttl \(1\).*--replace")
        self.assertEqual(self.told(), ["a p d"])
        self.stoa("load", "db", "new.ttl", "--replace")
        self.assertRegex(
            self.warnings("remove", "db", self.turtle("new.ttl", ":a :p :b .")), r"1 fact.* stay"
        )


class Patches(SourcesTest):
    ONTOLOGY = """:A rdfs:comment "%s" ; rdfs:subClassOf [ owl:onProperty :p ; owl:hasValue :v ],
        [ owl:intersectionOf (:B [ owl:onProperty :q ; owl:someValuesFrom :C ]) ] . :x a :A ."""

    def test_an_edited_comment_is_all_that_changes(self):
        self.stoa("load", "db", self.turtle("o.ttl", self.ONTOLOGY % "old"))
        self.turtle("o.ttl", self.ONTOLOGY % "a longer one")
        self.stoa("load", "db", "o.ttl", "--replace", "--changes", "c.rdfp")
        comment = "<e:A> <http://www.w3.org/2000/01/rdf-schema#comment>"
        self.assertEqual(
            (self.folder / "c.rdfp").read_text(),
            f'TX .\nD {comment} "old" .\nA {comment} "a longer one" .\nTC .\n',
        )
        self.assertEqual(self.change("load", "db", "o.ttl")["facts_added"], 0)
        (self.folder / "o.ttl").rename(self.folder / "moved.ttl")
        self.assertEqual(self.warnings("remove", "db", "moved.ttl"), "")
        self.assertEqual((self.told(), self.sources()), ([], []))

    def test_a_trial_commits_nothing(self):
        self.turtle("d.ttl", ":p owl:inverseOf :q .")
        self.assertIn("A <e:p>", self.stoa("load", "db", "d.ttl", "--trial"))
        self.assertFalse((self.folder / "db").exists())
        self.stoa("load", "db", "d.ttl")
        self.assertEqual(
            self.stoa("update", "db", "-e", "INSERT DATA { :a :p :b GRAPH :g { :a :p :c } }", "--trial"),
            "TX .\nA <e:a> <e:p> <e:b> .\nA <e:a> <e:p> <e:c> <e:g> .\nA <e:b> <e:q> <e:a> .\nTC .\n",
        )
        self.assertIn("D <e:p>", self.stoa("sources", "db", "--drop", "d.ttl", "--trial"))
        self.assertEqual(len(self.told()), 1)

    def test_a_change_that_fails_leaves_no_patch(self):
        self.turtle("d.ttl", ":a a owl:Nothing .")
        self.refusal(3, "load", "db", "d.ttl", "--consistent", "--changes", "c.rdfp")
        self.assertFalse((self.folder / "c.rdfp").exists())
        self.assertIn("cannot write", self.refusal(1, "load", "db", "d.ttl", "--changes", "missing/c.rdfp"))
        self.assertFalse((self.folder / "db").exists())

    def test_the_same_input_gives_the_same_sorted_export(self):
        for file in range(8):
            self.turtle(
                f"in/{file}.ttl", "".join(f':s{i} :p [ :q "{file} {i}", _:n{i} ] .\n' for i in range(3000))
            )
        self.write(
            "in/r.rls", "<e:r>(?x, !y), <e:t>(!y, !z) :- <e:p>(_, ?x) . <e:u>(?y, !z) :- <e:t>(?y, _) ."
        )
        exports = set()
        for threads in (1, 2, 5):
            self.remove("db")
            self.stoa("load", "db", "in", "--threads", threads)
            exports.add(
                tuple(self.stoa("export", "db", "--sorted", "--format", kind) for kind in ("nt", "ttl"))
            )
        self.assertEqual(len(exports), 1)
        lines = exports.pop()[0].splitlines()
        self.assertEqual(lines, sorted(self.stoa("export", "db").splitlines()))
        for property in ("<e:q>", "<e:u>"):
            self.assertIn(
                "loaded", self.stoa("explain", "db", next(line for line in lines if property in line))
            )
