import pytest
import stoa

ANIMALS = """
@prefix : <http://example.org/> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:Cat rdfs:subClassOf :Animal .
:tom a :Cat ; :name "Tom"@en ; :age 3 .
"""


@pytest.fixture
def db(tmp_path):
    with stoa.open(tmp_path / "db") as database:
        database.load_text(ANIMALS)
        yield database
