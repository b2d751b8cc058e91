"""The newest run and its forerunners, as one HTML page that needs nothing else."""

from collections.abc import Callable, Sequence
from html import escape
from typing import NamedTuple

from measure import MIB, Cost
from regression.history import alike
from regression.plot import Series, line_plot
from regression.record import Result, Run
from regression.trial import FALSE_ALARM, METRICS, Verdict

PLOTTED_RUNS = 60
HEADER = ["Case", "Time", "Change", "CPU time", "Change", "Peak memory", "Change", "Pairs", "Verdict"]
OUTCOMES = ["ok", "unsettled", "worse"]
QUANTITIES: dict[str, Callable[[Cost], float]] = {
    "Time, s": lambda cost: cost.seconds, "Peak memory, MiB": lambda cost: cost.peak_bytes / MIB}

STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff; max-width: 1080px;
       margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere }
h1 { font-size: 1.5em } h2 { font-size: 1.15em; margin-top: 1.8em }
p[class] { padding: .6em .9em } .headline { font-weight: 600; background: #e2f3e6 }
.worse { background: #fbdcd9; font-weight: 600 } .unsettled { background: #fdf3d5 }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .15em 1.2em }
dt { color: #666 } dd { margin: 0 }
.plots { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(420px, 100%), 1fr)); gap: 1em }
svg text { font-size: 12px; fill: #444 } svg .title { font-size: 14px; font-weight: 600 }
.grid { stroke: #e2e2e2 }
.table { overflow-x: auto }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; white-space: nowrap }
th, td { padding: .2em .6em; text-align: right; border-bottom: 1px solid #e2e2e2 }
th:first-child, td:first-child { text-align: left }
"""


class Cell(NamedTuple):
    text: str
    outcome: str = "ok"
    hint: str = ""


def duration(seconds: float) -> str:
    unit, factor = ("s", 1) if seconds >= 1 else ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6)
    return f"{seconds * factor:,.{2 if seconds >= 1 else 1}f} {unit}"


def headline(run: Run) -> str:
    def rows_that_are(outcome: str) -> set[str]:
        return {verdict.name for verdict in run.verdicts if verdict.outcome == outcome}

    rows = len({verdict.name for verdict in run.verdicts})
    worse = rows_that_are("worse")
    unsettled = f"Unsettled: {len(rows_that_are('unsettled') - worse)} of {rows} rows."
    if run.passed:
        return f"Passed: the counts are right, and nothing is shown to be slower or larger. {unsettled}"
    reasons = ["wrong counts"] if run.wrong_counts else []
    if worse:
        reasons.append(f"slower or larger in {len(worse)} of {rows} rows")
    return f"Failed: {'; '.join(reasons)}. {unsettled}"


def verdict_rows(run: Run) -> list[list[Cell]]:
    costs = {result.name: result.candidate for result in run.results}
    subjects: dict[str, dict[str, Verdict]] = {}
    for verdict in run.verdicts:
        subjects.setdefault(verdict.name, {})[verdict.metric] = verdict
    rows = []
    for name, verdicts in subjects.items():
        row = [Cell(name)]
        for metric in METRICS:
            found = verdicts.get(metric.name)
            figure = ""
            if found and name in costs:
                value = metric.of(costs[name])
                figure = f"{value / MIB:,.0f} MiB" if metric.name == "memory" else duration(value)
            row += [Cell(figure), Cell(f"{found.ratio - 1:+z.1%}", found.outcome,
                                       f"p = {found.p:.2g} on {found.pairs} pairs") if found else Cell("")]
        outcome = max((each.outcome for each in verdicts.values()), key=OUTCOMES.index)
        last = Cell(outcome, outcome)
        if any(fault.startswith(f"{name}: ") for fault in run.wrong_counts):
            last = Cell("wrong count", "worse")
        rows.append([*row, Cell(str(max(each.pairs for each in verdicts.values()))), last])
    return rows


def table(run: Run) -> str:
    def cell(each: Cell) -> str:
        return f'<td class="{escape(each.outcome)}" title="{escape(each.hint)}">{escape(each.text)}</td>'

    rows = ["".join(f"<th>{name}</th>" for name in HEADER),
            *("".join(map(cell, row)) for row in verdict_rows(run))]
    return '<div class="table"><table>' + "\n".join(f"<tr>{row}</tr>" for row in rows) + "</table></div>"


def plots_against(x_title: str, results: dict[int, Result]) -> str:
    points = sorted(results.items())
    return "".join(line_plot(title, x_title, {x: str(x) for x in results}, [
        Series("this run", [(x, of(result.candidate)) for x, result in points]),
        Series("baseline", [(x, of(result.baseline)) for x, result in points], baseline=True),
    ]) for title, of in QUANTITIES.items())


def plots_over_commits(runs: Sequence[Run], names: dict[str, list[str]]) -> str:
    """`names` has the cases of each line. Their times are added up, and their highest peak is taken."""
    labels: dict[float, str] = {index: run.candidate.label for index, run in enumerate(runs)}
    costs: dict[str, list[tuple[int, Cost]]] = {line: [] for line in names}
    for index, run in enumerate(runs):
        for line, cases in names.items():
            found = [result.candidate for result in run.results if result.name in cases]
            if found and len(found) == len(cases):
                costs[line].append((index, Cost(sum(cost.seconds for cost in found),
                                                max(cost.peak_bytes for cost in found),
                                                sum(cost.cpu_seconds for cost in found))))
    return "".join(line_plot(title, "commit", labels, [Series(line, [(x, of(cost)) for x, cost in points])
                                                       for line, points in costs.items()])
                   for title, of in QUANTITIES.items())


def plot_sections(runs: Sequence[Run]) -> dict[str, str]:
    results = runs[-1].results
    loads = [result for result in results if result.kind == "loads"]
    threads = max(result.threads for result in loads)
    largest = {result.benchmark: result for result in sorted(loads, key=lambda result: result.scale)
               if result.threads == threads}
    lubm, scale = [result for result in loads if result.benchmark == "LUBM"], largest["LUBM"].scale
    return {
        "Loading LUBM, against scale":
            plots_against("universities", {each.scale: each for each in lubm if each.threads == threads}),
        f"Loading LUBM({scale}), against threads":
            plots_against("threads", {each.threads: each for each in lubm if each.scale == scale}),
        "Loads, over commits": plots_over_commits(
            runs, {f"{name}({each.scale})": [each.name] for name, each in sorted(largest.items())}),
        "Queries and the update, over commits": plots_over_commits(
            runs, {line: [each.name for each in results if each.kind == kind]
                   for line, kind in [("all queries", "queries"), ("the update", "updates")]}),
        "Rule programs and ontologies, over commits": plots_over_commits(
            runs, {f"all {kind}": [each.name for each in results if each.kind == kind]
                   for kind in ["programs", "ontologies"]}),
    }


def render(history: Sequence[Run]) -> str:
    run = history[-1]
    facts = {"Revision": f"{run.candidate.commit[:12]} {run.candidate.subject}",
             "Baseline": f"{run.baseline.commit[:12]} {run.baseline.subject}",
             "Machine": run.machine, "Run": f"{run.date}, the {run.size} set, {run.seconds:,.0f} s"}
    sections = plot_sections(alike(history, run.machine, run.size)[-PLOTTED_RUNS:])
    return "\n".join([
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>Stoa nightly: {escape(run.candidate.label)}</title><style>{STYLE}</style></head><body>",
        "<h1>Stoa nightly run</h1>",
        f'<p class="headline{"" if run.passed else " worse"}">{escape(headline(run))}</p>',
        *(f'<p class="worse">{escape(fault)}</p>' for fault in run.wrong_counts),
        *(f'<p class="unsettled">{escape(note)}</p>' for note in run.notes),
        "<dl>", *(f"<dt>{name}</dt><dd>{escape(value)}</dd>" for name, value in facts.items()), "</dl>",
        *(f'<h2>{escape(title)}</h2><div class="plots">{plots}</div>' for title, plots in sections.items()),
        "<h2>Verdicts</h2>",
        "<p>Figures are this revision's medians in the first pairs, which all cases ran side by side."
        " A change is the median of all pairs' ratios to the baseline."
        f" <b>Worse</b> is a loss beyond the tolerance, with at most a {FALSE_ALARM:.0%} chance of any false"
        " alarm in a run. <b>Unsettled</b> leans that way without proof, and fails nothing.</p>",
        table(run), "</body></html>\n"])
