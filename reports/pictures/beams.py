"""A beam's sketch, and its shear, moment and deflection diagrams."""

from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ...engine.beams.statics import Load
from ...engine.explaining.beams import SolvedBeam
from ...engine.units.figures import digits
from ..document import Asset
from .canvas import ACCENT, PALE, as_asset, lettered
from .plots import mark_peak

_WIDTH, _SMALL, _POINTS = 6.4, 7.5, 240
# The sketch's heights are in inches, and its places are shares of the length.
_BAND, _TALLEST, _BELOW, _MOST_BANDS = 0.33, 0.15, 0.52, 14
_LETTER = 0.0105
_TITLES = {"V": "Shear", "M": "Moment", "Delta": "Deflection"}


def _label(beam: SolvedBeam, name: str, load: Load) -> str:
    return f"{name}: " * bool(beam.model.table) + beam.size_of(load)


def _bands(beam: SolvedBeam) -> list[list[tuple[Load, str]]]:
    """Loads share a band above the beam unless they, or their labels, would overlap."""
    length, bands = beam.envelope.beam.length, list[list[tuple[Load, str]]]()
    taken: list[list[tuple[float, float]]] = []
    loads = [
        (load, _label(beam, n, load))
        for n, own in beam.envelope.loads.items()
        for load in own
        if load.first or load.last
    ]
    for load, label in sorted(loads, key=lambda pair: pair[0].form != "spread"):
        load = load._replace(start=load.start / length, end=load.end / length)
        middle, half = (load.start + load.end) / 2, _LETTER * len(label) / 2
        low, high = min(load.start + 1e-6, middle - half), max(load.end - 1e-6, middle + half)
        free = (i for i, band in enumerate(taken) if all(high < a or b < low for a, b in band))
        if (index := next(free, len(bands))) == len(bands):
            bands.append([])
            taken.append([])
        bands[index].append((load, label))
        taken[index].append((low, high))
    return bands


def _arrow(axes: Any, x: float, base: float, height: float, down: bool, width: float) -> None:
    tail, head = (base + height, base) if down else (base, base + height)
    style = {"arrowstyle": "-|>", "color": ACCENT, "lw": width, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", (x, head), (x, tail), arrowprops=style | {"mutation_scale": 3 + 5 * width})


def _draw_load(axes: Any, load: Load, base: float) -> None:
    if load.form == "point":
        _arrow(axes, load.start, base, _TALLEST, load.first >= 0, 1.3)
    elif load.form == "couple":
        turn = "↻" if load.first >= 0 else "↺"
        axes.text(load.start, base + 0.07, turn, ha="center", va="center", size=14, color=ACCENT)
    else:
        xs = np.linspace(load.start, load.end, 2 + int(24 * (load.end - load.start)))
        sizes = np.linspace(load.first, load.last, len(xs))
        heights = _TALLEST * abs(sizes) / (abs(sizes).max() or 1)
        axes.fill_between(xs, base, base + heights, facecolor=PALE, edgecolor=ACCENT, lw=0.6)
        for x, size, height in zip(xs, sizes, heights, strict=True):
            if height > 0.06:
                _arrow(axes, x, base, height, size > 0, 0.6)


def _draw_dimensions(axes: Any, beam: SolvedBeam) -> None:
    line, unit = beam.envelope.beam, beam.unit("x")
    ends = [line.stations[0], *(line.stations[last] for _, last in line.spans)]
    axes.plot(np.array(ends) / line.length, [-0.44] * len(ends), "k|-", lw=0.5, ms=6, mew=0.5)
    for left, right in pairwise(ends):
        size, room = digits((right - left) / unit.factor), (right - left) / line.length
        text = f"{size} {unit.text}"
        if len(ends) > 8 and room < _LETTER * len(text):
            text = size if room > _LETTER * len(size) else ""
        axes.text((left + right) / 2 / line.length, -0.4, text, ha="center", size=_SMALL)


def sketch(beam: SolvedBeam) -> Asset:
    line, bands = beam.envelope.beam, _bands(beam)
    crowded, bands = len(bands) > _MOST_BANDS, bands[:_MOST_BANDS]
    top = 0.1 + _BAND * len(bands) + 0.2 * crowded
    figure = Figure(figsize=(_WIDTH, top + _BELOW))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(-0.1, 1.1), ylim=(-_BELOW, top))
    axes.set_axis_off()
    axes.plot([0, 1], [0, 0], color="black", lw=3, solid_capstyle="butt")
    for number, support in enumerate(line.supports, 1):
        x = support.x / line.length
        if support.fixed:
            left = x - 0.01 + 0.01 * ((x > 0.999) - (x < 0.001))
            axes.fill_between(
                [left, left + 0.02], -0.16, 0.16, fc="white", ec="black", hatch="/////"
            )
        else:
            axes.fill([x, x - 0.014, x + 0.014], [-0.02, -0.15, -0.15], fc="white", ec="black")
        axes.text(x, -0.19, str(number), ha="center", va="top", size=_SMALL)
    _draw_dimensions(axes, beam)
    for level, band in enumerate(bands):
        base = 0.04 + _BAND * level
        for load, label in band:
            _draw_load(axes, load, base)
            middle = (load.start + load.end) / 2
            axes.text(middle, base + _TALLEST + 0.04, lettered(label), ha="center", size=_SMALL)
            if load.form != "spread" and level:
                axes.plot([middle] * 2, [0, base], ":", color=ACCENT, lw=0.6)
    if crowded:
        axes.text(0.5, top - 0.15, "The table has more loads", ha="center", size=_SMALL)
    return as_asset(figure)


def diagrams(beam: SolvedBeam) -> Asset:
    envelope, along = beam.envelope, beam.unit("x")
    quantities = [*_TITLES][: 3 if beam.rigidity else 2]
    figure = Figure(figsize=(_WIDTH, 0.4 + 1.0 * len(quantities)), layout="constrained")
    supports = [support.x / along.factor for support in envelope.beam.supports]
    for axes, quantity in zip(
        figure.subplots(len(quantities), sharex=True), quantities, strict=True
    ):
        unit, deflects = beam.unit(quantity), quantity == "Delta"
        xs, *curves = envelope.outline(quantity, _POINTS)
        for curve in (beam.real(each, quantity) / unit.factor for each in curves):
            axes.fill_between(xs / along.factor, curve, color=PALE)
            axes.plot(xs / along.factor, curve, color=ACCENT, lw=1)
        axes.plot([0, xs[-1] / along.factor], [0, 0], color="black", lw=0.8)
        axes.plot(supports, [0] * len(supports), "^", color="black", ms=4)
        for peak in (envelope.peak(quantity, sense) for sense in (1, -1)):
            if peak.sense * peak.value > 0:
                text = f"{beam.shown(peak.value, quantity)} at {beam.shown(peak.x, 'x')}"
                above = (peak.sense > 0) != deflects
                point = (peak.x / along.factor, beam.real(peak.value, quantity) / unit.factor)
                mark_peak(axes, point, text, peak.x / envelope.beam.length, above)
        axes.margins(0.02, 0.4)
        axes.yaxis.set_inverted(deflects)
        axes.set_ylabel(f"{_TITLES[quantity]} ({unit.text.replace('*', '·')})", size=8)
        axes.tick_params(labelsize=_SMALL)
        axes.spines[["top", "right"]].set_visible(False)
    axes.set_xlabel(f"From the left end ({along.text})", size=8)
    figure.align_ylabels()
    return as_asset(figure)
