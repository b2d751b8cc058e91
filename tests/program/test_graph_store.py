"""The Graph Store Protocol and the service description."""

import json

import rdflib
from rdflib.compare import isomorphic
from server import BEARER, Server
from support import ProgramTest

SD = rdflib.Namespace("http://www.w3.org/ns/sparql-service-description#")
TURTLE = {"Content-Type": "text/turtle"} | BEARER
GRAPH = "http://example.org/g"


def graph_of(text, syntax="turtle"):
    return rdflib.Graph().parse(data=text, format=syntax)


class GraphStore(ProgramTest):
    def setUp(self):
        super().setUp()
        self.stoa("load", "db", self.write("a.ttl", "<e:A> rdfs:subClassOf <e:B> . <e:a> a <e:A> ."))
        self.server = self.serve("--allow-updates")

    def serve(self, *options):
        server = Server(self.folder / "db", *options)
        self.addCleanup(server.stop)
        return server

    def store(self, status, method="GET", body=None, headers=None, **parameters):
        response = self.server.ask(method, "/store", headers, body, **parameters)
        self.assertEqual(response.status, status, response.text)
        return response.text

    def test_a_graph_is_made_added_to_replaced_and_deleted(self):
        self.store(404, graph=GRAPH)
        self.store(201, "PUT", "<#s> <e:p> [ <e:q> 1 ] .", TURTLE, graph=GRAPH)
        self.store(200, "POST", "<#s> <e:p> 2 .", TURTLE, graph=GRAPH)
        expected = graph_of(f"<{GRAPH}#s> <e:p> 2, [ <e:q> 1 ] .")
        for media_type in "text/turtle", "application/ld+json", "application/rdf+xml":
            text = self.store(200, headers={"Accept": media_type}, graph=GRAPH)
            self.assertTrue(isomorphic(graph_of(text, media_type), expected), text)
            summary = json.loads(
                self.store(200, "PUT", text, {"Content-Type": media_type} | BEARER, graph=GRAPH)
            )["change"]
            self.assertEqual((summary["facts_added"], summary["facts_removed"]), (2, 2))
        self.assertEqual(self.store(200, "HEAD", graph=GRAPH), "")
        self.store(200, "DELETE", headers=BEARER, graph=GRAPH)
        self.store(404, "DELETE", headers=BEARER, graph=GRAPH)

    def test_the_default_graph_is_reasoned_over(self):
        self.store(200, "POST", "<e:b> a <e:A> .", TURTLE, default="")
        derived = rdflib.URIRef("e:b"), rdflib.RDF.type, rdflib.URIRef("e:B")
        self.assertIn(derived, graph_of(self.store(200, default="")))
        self.assertNotIn(derived, graph_of(self.store(200, default="", explicit="true")))
        self.store(200, "PUT", "<e:b> a <e:A> .", TURTLE, default="")
        self.assertEqual(len(graph_of(self.store(200, default=""))), 1)

    def test_without_a_graph_it_reads_and_adds_quads(self):
        quad = f"<e:s> <e:p> <e:o> <{GRAPH}> .\n"
        headers = {"Content-Type": "application/n-quads"} | BEARER
        self.assertIn("names graphs of its own", self.store(400, "POST", quad, headers, default=""))
        self.store(200, "POST", quad, headers)
        self.assertIn(quad, self.store(200))

    def test_what_is_refused_changes_nothing(self):
        before = self.store(200, default="", explicit="true")
        good = "<e:s> <e:p> <e:o> ."
        self.store(401, "PUT", good, {"Content-Type": "text/turtle"}, default="")
        self.store(403, "PUT", good, TURTLE | {"Origin": "https://example.org"}, default="")
        self.store(415, "PUT", good, {"Content-Type": "text/csv"} | BEARER, default="")
        self.assertIn("body:2:", self.store(400, "PUT", good + "\n<e:s> .", TURTLE, default=""))
        for parameters in (
            {},
            {"grpah": GRAPH},
            {"graph": "g"},
            {"graph": "e:g> {} } #"},
            {"graph": GRAPH, "default": ""},
        ):
            self.store(400, "DELETE", headers=BEARER, **parameters)
        context = (self.folder / self.write("context.jsonld", '{"@context": {}}')).as_uri()
        headers = {"Content-Type": "application/ld+json"} | BEARER
        self.assertIn(
            "never uses", self.store(400, "PUT", json.dumps({"@context": context}), headers, default="")
        )
        self.assertEqual(self.serve().ask("DELETE", "/store", BEARER, default="").status, 403)
        self.assertTrue(isomorphic(graph_of(self.store(200, default="", explicit="true")), graph_of(before)))

    def test_the_endpoint_describes_itself(self):
        for server, languages in (self.server, 2), (self.serve(), 1):
            description = graph_of(server.ask().text)
            service = description.value(None, SD.endpoint, rdflib.URIRef(server.url + "sparql"))
            self.assertEqual(len([*description.objects(service, SD.supportedLanguage)]), languages)
            self.assertTrue(description.value(service, SD.defaultEntailmentRegime).endswith("OWL-Direct"))
