import datetime
import importlib.resources
import os
import re
import signal
import subprocess
import sys
import threading
from decimal import Decimal
from pathlib import Path

import pandas
import pyarrow
import pytest
import stoa
from stoa import IRI, BlankNode, Literal

ROOT = Path(__file__).resolve().parents[2]
EX = "http://example.org/"
TOM = IRI(EX + "tom")
ENDLESS = "SELECT (SUM(?a * ?b * ?c * ?d) AS ?n) { ?s :n ?a . ?t :n ?b . ?u :n ?c . ?v :n ?d }"


def add_numbers(db):
    db.add((f"{EX}n{i}", EX + "n", i) for i in range(3000))


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_of_the_docs_run(page, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    code = "".join(re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL))
    printed = subprocess.run(
        [sys.executable, "-W", "error::UserWarning", "-c", code],
        cwd=tmp_path,
        check=True,
        stdout=subprocess.PIPE,
        text=True,
    )
    expected = re.findall(r"^ *print\(.*\)  # (.*)", code, re.MULTILINE)
    assert expected and printed.stdout.splitlines() == expected


def test_it_brings_its_types_and_the_command(db):
    assert importlib.resources.files(stoa).joinpath("py.typed").is_file()
    command = [Path(sys.executable).parent / "stoa", "query", db.path, "-e", "ASK { :tom a :Animal }"]
    assert subprocess.check_output(command) == b"true\n"


def test_queries_see_what_follows(db):
    rows = db.query("SELECT ?x ?name ?none { ?x a :Animal ; :name ?name }")
    assert rows.dicts() == [{"x": TOM, "name": Literal.tagged("Tom", "en"), "none": None}]
    assert not db.ask("ASK { :tom a :Animal }", explicit=True)
    assert db.query("CONSTRUCT { ?x :p 1 } { ?x a :Cat }") == [
        (TOM, EX + "p", Literal("1", stoa.terms.XSD + "integer"))
    ]
    assert db.write("SELECT ?x { ?x a :Cat }", format="csv") == f"x\r\n{TOM}\r\n"
    assert "subClassOf" in db.explain(
        (TOM, "http://www.w3.org/1999/02/22-rdf-syntax-ns#type", IRI(EX + "Animal"))
    )
    assert db.classify() == [(EX + "Cat", EX + "Animal")]
    assert db.statistics().complete


@pytest.mark.parametrize(
    "value",
    [
        True,
        -7,
        10**30,
        0.1,
        float("inf"),
        Decimal("1E+3"),
        datetime.date(2024, 2, 29),
        datetime.time(1, 2),
        datetime.datetime(2024, 1, 1, tzinfo=datetime.timezone.utc),
        "",
        '" } ; \\u0022 \\\n\r\t\0 😀',
    ],
)
def test_values_come_back_and_stay_values(db, value):
    db.add([(TOM, EX + "has", value)])
    assert [row[0].value for row in db.query("SELECT ?v { :tom :has ?v }")] == [value]
    assert db.query("SELECT ?x { ?x :has ?v }", {"v": value}) == [(TOM,)]
    assert db.facts(IRI(EX + "has"))[0][1].value == value
    assert db.remove([(TOM, EX + "has", value)]).facts_removed == 1


@pytest.mark.parametrize("label", ["a", "b0_a", "é -x41.", "_"])
def test_a_blank_node_keeps_its_label(db, label):
    db.add([(BlankNode(label), EX + "p", 1)])
    db.load_text("[] <http://example.org/p> 2 .")
    nodes = [node for (node,) in db.query("SELECT ?x { ?x :p ?n } ORDER BY ?n")]
    assert nodes[0] == label and all(isinstance(node, BlankNode) for node in nodes)
    assert db.remove([(nodes[0], EX + "p", 1), (nodes[1], EX + "p", 2)]).facts_removed == 2


def test_errors_have_types_and_places(db, tmp_path):
    (tmp_path / "bad.nt").write_text("<e:a> <e:p> <e:b> .\n<e:a> .\n")
    with pytest.raises(stoa.InputError) as raised:
        db.load(tmp_path / "bad.nt")
    assert (raised.value.file, raised.value.line) == (str(tmp_path / "bad.nt"), 2)
    with pytest.raises(stoa.LockedError):
        stoa.open(db.path)
    with pytest.raises(stoa.UsageError, match="reading only"):
        stoa.open(db.path, read_only=True).update("CLEAR ALL")
    with pytest.raises(stoa.UsageError, match="no IRI"):
        db.query("SELECT * { ?x ?p ?o }", {"x": IRI("e:a> ?p ?o } #")})
    with pytest.raises(TypeError):
        db.add([(TOM, EX + "p", None)])
    with pytest.raises(stoa.ContradictionError), stoa.open(consistent=True) as strict:
        strict.update("INSERT DATA { <e:a> a owl:Nothing }")
    with pytest.warns(stoa.StoaWarning, match="old") as warned:
        db.load_text('<e:a> <e:p> "old"^^<http://www.w3.org/2001/XMLSchema#integer> .')
    assert warned[0].filename == __file__
    db.close()
    with pytest.raises(stoa.UsageError, match="closed"):
        db.statistics()


def test_a_transaction_is_whole_or_nothing(db):
    with pytest.raises(ZeroDivisionError), db.transaction():
        db.update("INSERT DATA { :rex a :Cat }")
        assert db.ask("ASK { :rex a :Animal }")
        raise ZeroDivisionError
    assert not db.ask("ASK { :rex a :Animal }", {})
    with db.transaction():
        db.update("INSERT DATA { :rex a :Cat }")
    assert stoa.open(db.path, read_only=True).ask("ASK { :rex a :Animal }")


def test_other_threads_run_meanwhile_and_ctrl_c_stops_a_call(db):
    add_numbers(db)
    # The timer needs the GIL.
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        db.query(ENDLESS)
    assert db.ask("ASK { :tom a :Animal }")


def test_a_timeout_stops_a_call(db):
    add_numbers(db)
    with pytest.raises(stoa.TimedOutError):
        stoa.open(db.path, read_only=True, timeout=1).query(ENDLESS)


def test_a_stream_has_all_rows_and_can_be_left(db):
    add_numbers(db)
    ordered = "SELECT ?n { ?x :n ?n } ORDER BY ?n"
    assert [*db.stream(ordered)] == db.query(ordered)
    with db.stream("SELECT * { ?s :n ?a . ?t :n ?b . ?u :n ?c }") as rows:
        assert len(next(rows)) == 6
    assert [*rows] == []


def test_tables_have_typed_columns(db):
    values = """SELECT * { VALUES (?i ?d ?b ?day ?t ?mixed ?huge) {
      (+1 1.5 true "2024-02-29"^^xsd:date "2024-01-01T01:00:00+01:00"^^xsd:dateTime 1 100000000000000000000)
      (UNDEF 2 false UNDEF UNDEF :a 1) } } ORDER BY ?d"""
    table = db.to_arrow(values)
    table.validate(full=True)
    assert table.to_pydict() == {
        "i": [1, None],
        "d": [1.5, 2.0],
        "b": [True, False],
        "day": [datetime.date(2024, 2, 29), None],
        "t": [datetime.datetime(2024, 1, 1, tzinfo=datetime.timezone.utc), None],
        "mixed": ["1", EX + "a"],
        "huge": ["100000000000000000000", "1"],
    }
    assert db.to_arrow(values, typed=False)["i"].type == pyarrow.large_string()
    assert db.to_pandas(values)["i"].dtype == pandas.Int64Dtype()
    assert [*db.to_pandas("SELECT ?x { ?x a :Cat ; a :Cat FILTER(false) }").columns] == ["x"]


def test_a_large_frame_keeps_its_order(db):
    db.add((f"{EX}n{i}", EX + "text", f"{i:05}" * (i % 90 + 1)) for i in range(9000))
    frame = db.to_pandas("SELECT ?text { ?x :text ?text } ORDER BY ?text")
    assert [*frame["text"]] == [f"{i:05}" * (i % 90 + 1) for i in range(9000)]


def test_rules_run_with_and_without_a_database(db):
    program = "n(1). n(?x + 1) :- n(?x), ?x < $most ."
    assert sorted(n.value for (n,) in stoa.run(text=program, predicate="n", parameters={"most": 3})) == [
        1,
        2,
        3,
    ]
    with pytest.raises(stoa.LimitError):
        stoa.run(text=program, parameters={"most": 99}, max_facts=5)
    assert db.load_text(f"aged(?x, ?n, yes) :- <{EX}age>(?x, ?n) .", format="rls").rules_added == 1
    assert db.facts("aged")[0][0] == TOM
