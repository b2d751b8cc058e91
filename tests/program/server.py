"""A running `stoa serve`, on a free port of this machine."""

import http.client
import os
import subprocess
import urllib.parse
from pathlib import Path

from support import STOA

TOKEN = "a-token-for-the-tests"
BEARER = {"Authorization": "Bearer " + TOKEN}


class Server:
    def __init__(self, database, *options):
        self.process = subprocess.Popen([STOA, "serve", database, "--port", "0", "--quiet", *options],
                                        stdout=subprocess.PIPE, env=os.environ | {"STOA_TOKEN": TOKEN})
        self.url = self.process.stdout.readline().decode().strip()
        self.process.stdout.close()
        self.address = urllib.parse.urlsplit(self.url).netloc

    def stop(self):
        self.process.terminate()
        return self.process.wait(60)

    def connect(self):
        return http.client.HTTPConnection(self.address, timeout=120)

    def ask(self, method="GET", path="/sparql", headers=None, body=None, **parameters):
        """The response, with its `text`. Underscores in the parameters' names stand for hyphens."""
        fields = urllib.parse.urlencode({k.replace("_", "-"): v for k, v in parameters.items()}, doseq=True)
        if method == "POST" and body is None:
            headers = {"Content-Type": "application/x-www-form-urlencoded"} | (headers or {})
            body, fields = fields, ""
        connection = self.connect()
        try:
            connection.request(method, f"{path}?{fields}", body, headers or {})
            response = connection.getresponse()
            response.text = response.read().decode()
            return response
        finally:
            connection.close()

    def rows(self, query, **parameters):
        response = self.ask(query=query, headers={"Accept": "text/tab-separated-values"}, **parameters)
        assert response.status == 200, response.text
        return sorted(response.text.splitlines()[1:])

    def workers(self):
        found = subprocess.run(["pgrep", "--parent", str(self.process.pid)], stdout=subprocess.PIPE)
        return [int(number) for number in found.stdout.split()]


def is_running(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().split()[2] != "Z"
    except OSError:
        return False
