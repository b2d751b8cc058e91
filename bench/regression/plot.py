"""Line plots as inline SVG."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

WIDTH, HEIGHT = 520, 300
LEFT, RIGHT, TOP, BOTTOM = 58, 490, 62, 254
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7"]
BASELINE_COLOUR = "#777"


@dataclass(frozen=True)
class Series:
    name: str
    points: Sequence[tuple[float, float]]
    baseline: bool = False


def ticks_from_zero(top: float) -> list[float]:
    """Up to six round values, the last of them at least `top`."""
    top = top or 1
    power = 10.0 ** math.floor(math.log10(top / 5))
    step = next(power * factor for factor in (1, 2, 5, 10, 20) if 5 * power * factor >= top)
    return [step * index for index in range(math.ceil(top / step) + 1)]


def text(x: float, y: float, content: str, anchor: str = "middle", style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" class="{style}">{escape(content)}</text>'


def line_plot(title: str, x_title: str, labels: dict[float, str], series: Sequence[Series]) -> str:
    """`labels` names every x that has a point. Those that would crowd a later one are left out."""
    series = [each for each in series if each.points]
    if not series:
        return ""
    ticks = ticks_from_zero(max(y for each in series for _, y in each.points))
    low, high = min(labels), max(labels)

    def across(x: float) -> float:
        return LEFT + (RIGHT - LEFT) * ((x - low) / (high - low) if high > low else 0.5)

    def up(y: float) -> float:
        return BOTTOM - (BOTTOM - TOP) * y / ticks[-1]

    parts = [text(8, 20, title, "start", "title"), text((LEFT + RIGHT) / 2, HEIGHT - 8, x_title)]
    for tick in ticks:
        parts += [f'<path class="grid" d="M{LEFT} {up(tick):.1f}H{RIGHT}"/>',
                  text(LEFT - 10, up(tick) + 4, f"{tick:,g}", "end")]
    taken = math.inf
    for x in sorted(labels, reverse=True):
        if taken - across(x) >= 8 * len(labels[x][:10]) + 8:
            taken = across(x)
            parts.append(text(taken, BOTTOM + 18, labels[x][:10]))
    legend = 8
    for index, each in enumerate(series):
        colour = BASELINE_COLOUR if each.baseline else COLOURS[index % len(COLOURS)]
        stroke = f'fill="none" stroke="{colour}" stroke-width="2"' + ' stroke-dasharray="5 3"' * each.baseline
        points = " ".join(f"{across(x):.1f},{up(y):.1f}" for x, y in each.points)
        parts += [f'<polyline {stroke} points="{points}"/>', f'<path {stroke} d="M{legend} 38h14"/>',
                  text(legend + 18, 42, each.name, "start")]
        parts += [f'<circle cx="{across(x):.1f}" cy="{up(y):.1f}" r="3" fill="{colour}">'
                  f"<title>{escape(f'{each.name} at {labels[x]}: {y:,.4g}')}</title></circle>"
                  for x, y in each.points]
        legend += 36 + 7 * len(each.name)
    return (f'<svg viewBox="0 0 {WIDTH} {HEIGHT}" role="img" aria-label="{escape(title)}">'
            f'{"".join(parts)}</svg>')
