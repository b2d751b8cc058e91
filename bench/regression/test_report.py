"""The history and the report, on made-up runs."""

import random
import tempfile
import unittest
from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path

from measure import MIB, Cost
from regression import history, report
from regression.builds import Revision
from regression.plot import BOTTOM, LEFT, RIGHT, TOP, Series, line_plot, ticks_from_zero
from regression.record import Result, Run
from regression.trial import METRICS, Verdict


def made_up_run(seed: int, outcome: str = "ok") -> Run:
    generator = random.Random(seed)

    def result(name: str, kind: str, benchmark: str = "", scale: int = 0, threads: int = 0) -> Result:
        old, new = (Cost(generator.uniform(1, 2), generator.uniform(50, 60) * MIB, 2) for _ in "ab")
        return Result(name, kind, benchmark, scale, threads, {"rows": seed}, old, new)

    results = [result("load 1", "loads", "LUBM", 1, 2), result("load 10", "loads", "LUBM", 10, 2),
               result("load 10, 1 thread", "loads", "LUBM", 10, 1), result("uobm", "loads", "UOBM", 1, 2),
               result("q1", "queries"), result("update", "updates")]
    verdicts = [Verdict(each.name, metric.name, outcome if each.name == "q1" else "ok", 1.15, 0.001, 20)
                for each in results for metric in METRICS]
    return Run("2026-01-01", "box", "small", 20, Revision(f"{generator.getrandbits(160):040x}", "Change"),
               Revision("", "/old/stoa"), results, verdicts, [], [])


class Page(HTMLParser):
    def __init__(self, html: str) -> None:
        super().__init__()
        self.elements: list[tuple[str, dict[str, str | None]]] = []
        self.texts: list[str] = []
        self.feed(html)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.elements.append((tag, dict(attrs)))

    def handle_data(self, data: str) -> None:
        self.texts.append(data)

    def all(self, tag: str) -> list[dict[str, str | None]]:
        return [attributes for name, attributes in self.elements if name == tag]


class History(unittest.TestCase):
    def setUp(self) -> None:
        self.path = Path(self.enterContext(tempfile.TemporaryDirectory())) / "state" / "history.json"

    def test_runs_come_back_as_they_were_appended(self) -> None:
        runs = [made_up_run(seed) for seed in range(3)]
        self.assertEqual(history.read(self.path), [])
        for run in runs:
            history.append(self.path, run)
        self.assertEqual(history.read(self.path), runs)

    def test_a_damaged_file_is_named_and_kept(self) -> None:
        self.path.parent.mkdir()
        for damage in [b'{"format": 1, "runs": [', b"[]", b'{"format": 2, "runs": []}', b"\xff\xff\xff",
                       b'{"format": 1, "runs": [{}]}']:
            self.path.write_bytes(damage)
            with self.assertRaisesRegex(SystemExit, "history.json"):
                history.append(self.path, made_up_run(0))
            self.assertEqual(self.path.read_bytes(), damage)

    def test_the_baseline_is_the_last_commit_that_passed_on_this_machine_at_this_size(self) -> None:
        runs = [made_up_run(0), made_up_run(1, "unsettled"), made_up_run(2, "worse"),
                replace(made_up_run(3), wrong_counts=["q1: wrong"]), replace(made_up_run(4), machine="other"),
                replace(made_up_run(5), size="full"), replace(made_up_run(6), candidate=Revision("", "stoa"))]
        self.assertEqual(history.last_passed(runs, "box", "small"), runs[1].candidate.commit)
        self.assertIsNone(history.last_passed(runs[2:], "box", "small"))


class Report(unittest.TestCase):
    def test_text_stays_text(self) -> None:
        odd, plain = """<b x="1">&amp;'""", made_up_run(0)
        run = replace(plain, machine=odd, date=odd, size=odd, candidate=Revision("", odd),
                      baseline=Revision(odd, odd), notes=[odd], wrong_counts=[odd],
                      verdicts=[replace(plain.verdicts[0], name=odd)])
        html = report.render([run])
        self.assertNotIn("<b x", html)
        self.assertNotIn('x="1"', html)
        self.assertGreaterEqual(sum(odd in text for text in Page(html).texts), 8)

    def test_needs_no_other_file(self) -> None:
        html = report.render([made_up_run(0)])
        self.assertEqual(len(Page(html).all("svg")), 8)
        for reference in ["<script", "<link", "src=", "href=", "url(", "@import"]:
            self.assertNotIn(reference, html)

    def test_plots_only_runs_that_are_alike(self) -> None:
        runs = [made_up_run(0), replace(made_up_run(1), machine="other"), made_up_run(2)]
        html = report.render(runs)
        self.assertEqual([run.candidate.label in html for run in runs], [True, False, True])

    def test_the_table_and_the_headline_give_the_verdict(self) -> None:
        run = made_up_run(0, "worse")
        rows = {row[0].text: [cell.text for cell in row] for row in report.verdict_rows(run)}
        self.assertEqual(rows["q1"][2:5] + rows["q1"][-2:], ["+15.0%", "2.00 s", "+15.0%", "20", "worse"])
        self.assertEqual(rows["update"][-1], "ok")
        self.assertIn("Failed: slower or larger in 1 of 6 rows. Unsettled: 0 of 6 rows.",
                      Page(report.render([run])).texts)
        self.assertRegex(report.headline(made_up_run(0, "unsettled")), r"^Passed.* Unsettled: 1 of 6 rows.$")

    def test_points_lie_where_their_values_say(self) -> None:
        svg = line_plot("t", "x", {1: "1", 2: "2", 3: "3"}, [Series("s", [(1, 0), (2, 5), (3, 10)])])
        self.assertEqual([(float(str(dot["cx"])), float(str(dot["cy"]))) for dot in Page(svg).all("circle")],
                         [(LEFT, BOTTOM), ((LEFT + RIGHT) / 2, (TOP + BOTTOM) / 2), (RIGHT, TOP)])

    def test_ticks_cover_any_value(self) -> None:
        generator = random.Random(0)
        for top in [0, 1, 5, *(10 ** generator.uniform(-7, 7) for _ in range(200))]:
            ticks = ticks_from_zero(top)
            self.assertGreaterEqual(ticks[-1], top)
            self.assertIn(len(ticks), range(3, 7))
