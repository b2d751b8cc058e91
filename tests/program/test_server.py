import http.client
import json
import socket
import time
import unittest
import urllib.parse
from concurrent.futures import ThreadPoolExecutor

import rdflib
import SPARQLWrapper
from rdflib.plugins.stores.sparqlstore import SPARQLStore

from server import BEARER, TOKEN, Server, is_running
from support import IS_SANITIZED, ProgramTest

DATA = """
@prefix : <e:> .
:Cat <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Pet . :tom a :Cat ; :name "Tòm" ; :toy [ a :Cat ] .
:Cat <http://www.w3.org/2002/07/owl#disjointWith> :Dog .
:g { :a :p 1 } :h { :a :p 2 }
:n :is """ + ", ".join(map(str, range(1000))) + " ."
FOUR = ":n :is ?a, ?b, ?c, ?d"
ENDLESS = f"ASK {{ {FOUR} FILTER (?a + ?b + ?c + ?d < 0) }}"
PETS = "SELECT ?x { ?x a :Pet FILTER isIRI(?x) }"


class ServerTest(ProgramTest):
    def serve(self, *options):
        self.stoa("load", "db", self.write("data.trig", DATA), "--consistent")
        server = Server(self.folder / "db", *options)
        self.addCleanup(server.stop)
        return server

    def expect(self, response, status, words=""):
        self.assertEqual(response.status, status, response.text)
        self.assertIn(words, response.text)
        return response

    def wait_until(self, condition):
        deadline = time.monotonic() + 60
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.02)


class Protocol(ServerTest):
    def test_a_real_client_queries_and_updates(self):
        client = SPARQLWrapper.SPARQLWrapper(self.serve("--allow-updates").url + "sparql")
        client.setCredentials("anyone", TOKEN)
        for name, how in (("zoë", SPARQLWrapper.URLENCODED), ("rené", SPARQLWrapper.POSTDIRECTLY)):
            client.setMethod(SPARQLWrapper.POST)
            client.setRequestMethod(how)
            client.setQuery(f"INSERT DATA {{ :{name} a :Cat }}")
            client.query()
            client.setReturnFormat(SPARQLWrapper.JSON)
            for method in (SPARQLWrapper.POST, SPARQLWrapper.GET):
                client.setMethod(method)
                client.setQuery(PETS)
                self.assertIn({"x": {"type": "uri", "value": "e:" + name}},
                              client.queryAndConvert()["results"]["bindings"])
        client.setReturnFormat(SPARQLWrapper.XML)
        self.assertEqual(len(client.queryAndConvert().getElementsByTagName("result")), 3)
        client.setReturnFormat(SPARQLWrapper.TURTLE)
        client.setQuery("CONSTRUCT WHERE { :tom :name ?name }")
        self.assertIn(':tom :name "Tòm"', client.queryAndConvert().decode())

    def test_real_clients_get_graphs_with_their_default_settings(self):
        endpoint = self.serve().url + "sparql"
        name = (rdflib.URIRef("e:tom"), rdflib.URIRef("e:name"), rdflib.Literal("Tòm"))
        wrapper = SPARQLWrapper.SPARQLWrapper(endpoint)
        store = SPARQLStore(endpoint)
        for query in ("CONSTRUCT WHERE { <e:tom> <e:name> ?name }", "DESCRIBE <e:tom>"):
            wrapper.setQuery(query)
            self.assertIn(name, wrapper.queryAndConvert())
            self.assertIn(name, store.query(query).graph)
        self.assertEqual([row.x for row in store.query(PETS)], [name[0]])

    def test_content_negotiation(self):
        server = self.serve()
        for query, accept, media_type, words in [
                (PETS, "", "application/sparql-results+json", '"e:tom"'),
                (PETS, "text/csv;q=0.5, application/sparql-results+xml", "application/sparql-results+xml",
                 "<uri>"),
                (PETS, "*/*;q=0.9, TEXT/CSV; q=0.9", "text/csv", "x\r\ne:tom"),
                (PETS, "text/*, text/tab-separated-values;q=0", "text/csv", "e:tom"),
                ("ASK {}", "application/json", "application/json", "true"),
                ("ASK {}", "text/csv", "text/csv", "_askResult\r\ntrue\r\n"),
                ("DESCRIBE :tom", "application/rdf+xml", "application/rdf+xml", 'rdf:about="e:tom"'),
                ("DESCRIBE :tom", "*/*", "text/turtle", ":tom"),
                ("DESCRIBE :tom", "text/csv, application/n-triples;q=0.1", "application/n-triples",
                 "<e:tom> <e:name>")]:
            response = self.expect(server.ask(query=query, headers={"Accept": accept}), 200, words)
            self.assertEqual(response.getheader("Content-Type"), media_type + "; charset=utf-8")
        self.expect(server.ask(query=PETS, headers={"Accept": "text/turtle"}), 406, "text/csv")

    def test_a_format_that_cannot_hold_the_answer_gives_way_or_is_refused(self):
        server = self.serve()
        late = "CONSTRUCT { ?s :p ?a, ?b . ?z <e:1> 1 } { :n :is ?a, ?b FILTER (?b < 20) " \
               "BIND (IRI(CONCAT('e:', STR(?a))) AS ?s) BIND (BNODE() AS ?z) }"
        for query, xml, other, cause in [
                (late, "application/rdf+xml", "text/turtle", "<e:1>"),
                ('SELECT ?v { BIND ("\uffff" AS ?v) }', "application/sparql-results+xml", "text/csv",
                 "U+FFFF")]:
            self.expect(server.ask(query=query, headers={"Accept": xml}), 406, cause)
            response = self.expect(server.ask(query=query, headers={"Accept": f"{xml}, {other};q=0.1"}), 200)
            self.assertEqual(response.getheader("Content-Type"), other + "; charset=utf-8")
            self.assertNotIn("<?xml", response.text)

    def test_csv_has_bare_values_unless_the_guard_is_asked_for(self):
        server = self.serve()
        asked = {"query": "SELECT * { VALUES (?phone ?year) { ('+44 20 7946' '-0044'^^xsd:gYear) } }",
                 "headers": {"Accept": "text/csv"}}
        self.assertEqual(server.ask(**asked).text, "phone,year\r\n+44 20 7946,-0044\r\n")
        self.assertEqual(server.ask(**asked, formula_guard="true").text,
                         "phone,year\r\n'+44 20 7946,-0044\r\n")
        self.expect(server.ask(**asked, formula_guard="yes"), 400, "true or false")

    def test_the_blank_fields_of_a_form_count_as_absent(self):
        server = self.serve("--allow-updates")
        self.assertEqual(server.rows(PETS, default_graph_uri="", named_graph_uri="", explicit=""),
                         ["<e:tom>"])
        self.assertEqual(server.rows("SELECT ?o { :a :p ?o }", default_graph_uri=["", "e:g"]), ["1"])
        self.expect(server.ask("POST", headers=BEARER, update="INSERT { ?x :is :fed } WHERE { ?x :name [] }",
                               using_graph_uri="", using_named_graph_uri=""), 200, '"facts_added": 1')

    def test_charsets(self):
        server = self.serve()
        named = 'SELECT ?x { ?x :name "Tòm" }'
        for query, label, encoding, status in [
                (PETS, "ISO-8859-1", "ascii", 200), (PETS, "windows-1252", "ascii", 200),
                (named, "ISO-8859-1", "latin-1", 200), (named, "ISO-8859-1", "utf-8", 200),
                (named, "ISO-8859-2", "latin-1", 415), (PETS, "UTF-16", "utf-16", 415)]:
            form = urllib.parse.urlencode({"query": query.encode(encoding)})
            for media_type, body in (("x-www-form-urlencoded", form),
                                     ("sparql-query", query.encode(encoding))):
                headers = {"Content-Type": f"application/{media_type}; charset={label}"}
                self.expect(server.ask("POST", headers=headers, body=body), status,
                            "e:tom" if status == 200 else "UTF-8")

    def test_head_has_no_body_however_long_the_answer(self):
        server = self.serve("--workers", "1")
        connection = server.connect()
        self.addCleanup(connection.close)
        for query in (PETS, f"SELECT * {{ {FOUR} }}"):
            target = "/sparql?" + urllib.parse.urlencode({"query": query})
            with socket.create_connection((connection.host, connection.port), 60) as raw:
                raw.sendall(f"HEAD {target} HTTP/1.1\r\nHost: [::1]\r\nConnection: close\r\n\r\n".encode())
                head, body = raw.makefile("rb").read().split(b"\r\n\r\n", 1)
            self.assertIn(b"sparql-results+json", head)
            self.assertEqual(body, b"")
            for method, path in (("HEAD", target), ("GET", "/stats")):
                connection.request(method, path)
                response = connection.getresponse()
                self.assertEqual((response.status, bool(response.read())), (200, method == "GET"))

    def test_the_request_may_choose_the_graphs(self):
        server = self.serve("--allow-updates")
        self.assertEqual(server.rows("SELECT ?o FROM :g { :a :p ?o }", default_graph_uri="e:h"), ["2"])
        self.assertEqual(server.rows("SELECT ?o { :a :p ?o }", default_graph_uri=["e:g", "e:h"]), ["1", "2"])
        self.assertEqual(server.rows("SELECT ?g { GRAPH ?g { :a :p ?o } }", named_graph_uri="e:h"), ["<e:h>"])
        self.assertEqual(server.rows(PETS, explicit="true"), [])
        copy = "INSERT { :a :q ?o } WHERE { :a :p ?o }"
        self.expect(server.ask("POST", headers=BEARER, update=copy, using_graph_uri="e:g"), 200,
                    '"facts_added": 1')
        self.assertEqual(server.rows("SELECT ?o { :a :q ?o }"), ["1"])
        self.expect(server.ask("POST", headers=BEARER, update="WITH :h " + copy, using_graph_uri="e:g"), 400,
                    "WITH")
        self.expect(server.ask(query=PETS, default_graph_uri="e:g> }"), 400, "not an absolute IRI")

    def test_bad_requests_are_told_why(self):
        server = self.serve("--allow-updates", "--max-request", "1K")
        direct = {"Content-Type": "application/sparql-query"}
        self.expect(server.ask(query="SELECT ?x {\n ?x }"), 400, "query:2:")
        self.expect(server.ask(explicit="true"), 400, "'query' once")
        self.expect(server.ask(query=[PETS, PETS]), 400, "'query' once")
        self.expect(server.ask(query="CLEAR ALL"), 400, "an update")
        self.expect(server.ask(headers=BEARER, update="CLEAR ALL"), 405, "POST")
        self.expect(server.ask("PUT"), 405)
        self.expect(server.ask("POST", headers={"Content-Type": "text/plain"}, body=PETS), 415)
        self.expect(server.ask("POST", headers=direct, body=b'ASK { ?s ?p "\xeb" }'), 400, "not UTF-8")
        self.expect(server.ask("POST", headers=direct, body=PETS.encode("utf-8-sig")), 200, "e:tom")
        self.expect(server.ask("POST", headers=direct, body=PETS + " " * 1024), 413, "--max-request")
        self.expect(server.ask("POST", headers=direct, body=iter([b" " * 600] * 2)), 413, "--max-request")
        self.expect(server.ask("POST", headers=BEARER, update="INSERT DATA { :tom a :Dog }"), 409)
        self.assertEqual(server.rows(PETS), ["<e:tom>"])

    def test_it_sees_what_another_process_has_committed(self):
        server = self.serve("--workers", "1")
        self.assertEqual(server.rows(PETS), ["<e:tom>"])
        self.stoa("update", "db", "-e", "INSERT DATA { :kit a :Cat }")
        self.assertEqual(server.rows(PETS), ["<e:kit>", "<e:tom>"])
        self.remove("db")
        self.assertNotIn(str(self.folder), self.expect(server.ask(query=PETS), 500, "no such database").text)

    def test_facts_about_a_resource_lead_to_their_proofs(self):
        server = self.serve()
        about = json.loads(server.ask(path="/resource", term=":tom").text)["as_subject"]["facts"]
        self.assertEqual({fact["object"] for fact in about if not fact["loaded"]}, {"<e:Pet>"})
        toy = next(fact["object"] for fact in about if fact["predicate"] == "<e:toy>")
        about = json.loads(server.ask(path="/resource", term=toy).text)
        self.assertEqual([fact["subject"] for fact in about["as_object"]["facts"]], ["<e:tom>"])
        proof = json.loads(server.ask(path="/explain", fact=toy + " a :Pet").text)
        self.assertEqual([proof["steps"][step]["fact"] for step in proof["steps"][proof["root"]]["shown"]],
                         [toy + " a <e:Cat>"])
        self.expect(server.ask(path="/explain", fact=":tom a :Dog"), 400, "no proof")

    def test_each_answer_is_from_one_version(self):
        server = self.serve("--allow-updates")
        cats = "INSERT DATA {{ :c{0} a :Cat ; :of {0} . :d{0} a :Cat ; :of {0} }}"
        count = "SELECT (COUNT(?x) AS ?n) (COUNT(DISTINCT ?k) * 2 AS ?m) { ?x a :Pet ; :of ?k }"

        def step(number):
            if number % 10 == 0:
                self.expect(server.ask("POST", headers=BEARER, update=cats.format(number)), 200)
                self.assertEqual(len(server.rows(f"SELECT ?x {{ ?x :of {number} }}")), 2)
            self.assertEqual(*server.rows(count)[0].split("\t"))

        with ThreadPoolExecutor(16) as clients:
            list(clients.map(step, range(300)))
        self.assertEqual(server.rows(count), ["60\t60"])


class Guards(ServerTest):
    def test_it_is_read_only_and_on_loopback_unless_told_otherwise(self):
        server = self.serve()
        self.assertRegex(server.url, r"^http://127\.0\.0\.1:\d+/$")
        self.expect(server.ask("POST", headers=BEARER, update="CLEAR ALL"), 403, "read-only")
        self.assertEqual(server.rows(PETS), ["<e:tom>"])
        self.assertIn("needs a token", self.refusal(2, "serve", "db", "--allow-updates", env={}))
        self.assertIn("at least 16", self.refusal(2, "serve", "db", "--allow-updates", "--token-file",
                                                  self.write("t", "x\n")))
        self.assertIn("in use", self.refusal(1, "serve", "db", "--port", server.address.split(":")[1]))
        self.assertEqual(server.stop(), 0)

    def test_an_update_needs_the_token(self):
        server = self.serve("--allow-updates")
        for offered in ("", "Bearer ", "Bearer " + TOKEN[:-1], "Bearer " + TOKEN * 2, "Basic !", TOKEN):
            self.expect(server.ask("POST", headers={"Authorization": offered}, update="CLEAR ALL"), 401)
        for offered, scheme in (("", "Basic"), ("Basic !", "Basic"), ("Bearer wrong", "Bearer")):
            response = server.ask("POST", headers={"Authorization": offered}, update="CLEAR ALL")
            self.assertEqual(response.headers.get_all("WWW-Authenticate"), [scheme + ' realm="Stoa"'])
        self.assertEqual(server.rows(PETS), ["<e:tom>"])

    def test_host_and_origin(self):
        server = self.serve("--allow-host", "stoa.example", "--allow-origin", "https://app.example")
        for status, headers in [
                (200, {"Host": "localhost:1"}), (200, {"Host": "[::1]:80"}), (200, {"Host": "Stoa.example"}),
                (403, {"Host": "other.example"}), (403, {"Host": "127.0.0.1.other.example:80"}),
                (200, {"Origin": server.url[:-1]}), (403, {"Origin": "http://127.0.0.1:1"}),
                (403, {"Origin": "null"}),
                (403, {"Origin": "https://app.example.other.example"}),
                (403, {"Sec-Fetch-Site": "cross-site"})]:
            response = self.expect(server.ask(query="ASK {}", headers=headers), status)
            self.assertIsNone(response.getheader("Access-Control-Allow-Origin"))
        for method, status in (("OPTIONS", 204), ("GET", 200)):
            response = self.expect(server.ask(method, query="ASK {}",
                                              headers={"Origin": "https://app.example"}), status)
            self.assertEqual(response.getheader("Access-Control-Allow-Origin"), "https://app.example")

    def test_no_request_reads_a_file_or_opens_a_connection(self):
        server = self.serve("--allow-updates")
        private = (self.folder / self.write("private.nt", "<e:secret> <e:p> <e:o> .\n")).as_uri()
        with socket.create_server(("127.0.0.1", 0)) as listener:
            for iri in (private, f"http://127.0.0.1:{listener.getsockname()[1]}/"):
                for update in (f"LOAD <{iri}>", f"LOAD SILENT <{iri}>"):
                    self.expect(server.ask("POST", headers=BEARER, update=update), 400, "LOAD is not allowed")
                self.expect(server.ask(query=f"ASK {{ SERVICE <{iri}> {{}} }}"), 400, "SERVICE")
                self.assertEqual(server.rows(f"SELECT * FROM <{iri}> {{ ?s ?p ?o }}"), [])
                self.assertEqual(server.rows("SELECT * { ?s ?p ?o }", default_graph_uri=iri), [])
            listener.setblocking(False)
            self.assertRaises(BlockingIOError, listener.accept)
        for path in ("/../private.nt", "/%2e%2e/private.nt", f"/{self.folder}/private.nt"):
            self.expect(server.ask(path=path), 404)


class RequestLimits(ServerTest):
    def begin(self, server, query):
        connection = server.connect()
        self.addCleanup(connection.close)
        connection.request("GET", "/sparql?" + urllib.parse.urlencode({"query": query}))
        return connection

    def test_time(self):
        server = self.serve("--timeout", "1", "--workers", "1", "--allow-updates")
        self.expect(server.ask(query=ENDLESS), 500, "--timeout")
        endless = ENDLESS.replace("ASK", "CLEAR GRAPH :g ; INSERT { :a :b ?a } WHERE")
        self.expect(server.ask("POST", headers=BEARER, update=endless), 500, "--timeout")
        self.assertEqual(server.workers(), [])
        self.assertIn("true", self.stoa("query", "db", "-e", "ASK { GRAPH :g { :a :p 1 } }"))

    def test_an_answer_streams_and_is_seen_to_be_cut_off(self):
        response = self.begin(self.serve("--timeout", "3"), f"SELECT * {{ {FOUR} }}").getresponse()
        self.assertEqual(response.status, 200)
        with self.assertRaises((http.client.IncompleteRead, ConnectionError)):
            while response.read(1 << 20):
                time.sleep(0.05)

    def test_a_client_that_stops_reading_loses_its_worker_when_its_time_is_up(self):
        server = self.serve("--timeout", "3", "--workers", "1")
        response = self.begin(server, f"SELECT * {{ {FOUR} }}").getresponse()
        self.assertEqual(response.status, 200)
        # Were the worker held until the connection is idle for too long, each of these would get 503.
        self.assertIn(200, (server.ask(query=PETS).status for _ in range(4)))
        self.assertRaises((http.client.IncompleteRead, ConnectionError), response.read)

    @unittest.skipIf(IS_SANITIZED, "the sanitizers' own memory would count")
    def test_memory(self):
        server = self.serve("--memory", "100M", "--workers", "1")
        self.expect(server.ask(query=f"SELECT * {{ {FOUR} }} ORDER BY (?a * ?b - ?c * ?d)"), 500,
                    "out of memory")
        self.assertEqual(server.rows(PETS), ["<e:tom>"])

    def test_work_stops_when_its_client_leaves(self):
        server = self.serve("--timeout", "1000")
        for query in (ENDLESS, f"SELECT * {{ {FOUR} }}"):
            connection = self.begin(server, query)
            self.wait_until(server.workers)
            connection.close()
            self.wait_until(lambda: not server.workers())

    def test_work_stops_when_the_server_is_killed(self):
        server = self.serve("--timeout", "1000")
        self.begin(server, ENDLESS)
        self.wait_until(server.workers)
        worker, = server.workers()
        server.process.kill()
        self.wait_until(lambda: not is_running(worker))
