"""Plots: formulas over a range; a sweep's ratio against one input, or its pass/fail map of two."""

from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ...engine.errors import Place, Refusal
from ...engine.explaining.step import shown
from ...engine.sweeps.inputs import Varied
from ...engine.sweeps.plots import Plot, Plotted
from ...engine.sweeps.sweep import Sweep
from ...engine.units.figures import with_unit
from ..document import Asset
from .canvas import ACCENT, ALARM, as_asset, lettered, literally

_MOST_MARKERS = 120
# Light against dark, so that the map reads in black and white.
_SHADES = {"Passes": "#DDEBDA", "Fails": ALARM, "Not worked": "#999999"}


def mark_peak(axes: Any, point: tuple[float, float], text: str, share: float, above: bool) -> None:
    """`share` is how far along the axis it is, so that the label keeps within the picture."""
    axes.plot(*point, "o", color=ALARM, markersize=3)
    axes.annotate(
        literally(text.replace("*", "·").replace("-", "−")),
        point,
        (0, 4 if above else -4),
        textcoords="offset points",
        ha="left" if share < 0.15 else "right" if share > 0.85 else "center",
        va="bottom" if above else "top",
        size=7.5,
    )


def _title(name: str, unit: str) -> str:
    unit = unit.replace("*", "·")
    return f"{lettered(name)} ({unit})" if name and unit else lettered(name) + unit


def plot_picture(plot: Plot) -> Asset:
    """Formulas of one dimension share a panel, and the unit of the first."""
    groups: dict[Any, list[Plotted]] = {}
    for curve in plot.curves:
        groups.setdefault(curve.unit.dimension, []).append(curve)
    figure = Figure(figsize=(6.4, 0.8 + 1.6 * len(groups)), layout="constrained")
    panels = figure.subplots(len(groups), sharex=True, squeeze=False)[:, 0]
    for axes, curves in zip(panels, groups.values(), strict=True):
        unit = curves[0].unit
        scale = np.array([plot.unit.factor, unit.factor])
        for curve, style in zip(curves, cycle(("-", "--", ":", "-."))):
            xs, ys = (np.array(curve.points) / scale).T
            axes.plot(
                xs, ys, style, color=ACCENT, linewidth=1.2, label=lettered(str(curve.formula))
            )
        top = max((curve.greatest for curve in curves), key=lambda point: point[1])
        bottom = min((curve.least for curve in curves), key=lambda point: point[1])
        for (x, y), above in ((top, True), (bottom, False)):
            text = f"{with_unit(y, unit)} at {with_unit(x, plot.unit)}"
            share = (x / scale[0] - xs[0]) / (xs[-1] - xs[0])
            mark_peak(axes, (x / scale[0], y / scale[1]), text, share, above)
        if curves[1:]:
            axes.legend(fontsize=8)
        axes.set_ylabel(_title("" if curves[1:] else str(curves[0].formula), unit.text), size=8)
        axes.margins(0.02, 0.2)
        axes.tick_params(labelsize=7.5)
        axes.grid(color="#DDDDDD", linewidth=0.5)
    panels[-1].set_xlabel(_title(plot.variable, plot.unit.text), size=8)
    return as_asset(figure)


def sweep_picture(sweep: Sweep, place: Place | None = None) -> Asset:
    return as_asset(sweep_figure(sweep, place))


def sweep_figure(sweep: Sweep, place: Place | None = None) -> Figure:
    shape = sweep.inputs.shape
    numeric = [i for i, column in enumerate(sweep.shown) if column.values.dtype != object]
    if len(shape) > 2 or not (sweep.labels or (numeric and len(shape) < 2)):
        mend = "Vary one input, with a check or a value to show; or two, with a check."
        raise Refusal("there is nothing here that a plot can show", mend, place)
    count = 1 if len(shape) == 2 else bool(sweep.labels) + len(numeric)
    figure = Figure(
        figsize=(6.4, 3.4 if len(shape) == 2 else 0.7 + 1.6 * count), layout="constrained"
    )
    panels = list(figure.subplots(count, sharex=True, squeeze=False)[:, 0])
    for panel in panels:
        panel.tick_params(labelsize=7.5)
        for axis in (panel.xaxis, panel.yaxis):
            axis.label.set_size(8)
    if len(shape) == 2:
        _map(panels[0], sweep)
        return figure
    x = (
        _along(panels[-1].xaxis, sweep.inputs.columns[0], slice(None))
        if shape
        else sweep.inputs.numbers
    )
    panels[-1].set_xlabel(panels[-1].get_xlabel() or "Row")
    style = {
        "color": ACCENT,
        "marker": "o" if len(x) <= _MOST_MARKERS or not shape else "",
        "markersize": 3,
    }
    style["linestyle"] = "-" if shape and sweep.inputs.columns[0].options is None else ""
    order = np.argsort(x, kind="stable")
    for panel, index in zip(panels[bool(sweep.labels) :], numeric, strict=True):
        column, unit = sweep.shown[index], sweep.units[index]
        panel.plot(x[order], column.values[order] / unit.factor, **style)
        panel.set_ylabel(_title(column.name, unit.text))
    if sweep.labels:
        _ratios(panels[0], sweep, x, order, style)
    for panel in panels:
        panel.grid(color="#DDDDDD", linewidth=0.5)
    return figure


def _ratios(axes: Any, sweep: Sweep, x: Any, order: Any, style: dict[str, Any]) -> None:
    axes.plot(x[order], sweep.ratio[order], **style)
    axes.axhline(1, color=ALARM, linewidth=1, linestyle="--")
    refused = np.zeros(len(x), bool)
    refused[list(sweep.errors)] = True
    # A row with no ratio is marked on the limit line, so that no failure goes unseen.
    heights = np.where(np.isnan(sweep.ratio), 1.0, sweep.ratio)
    unrated = np.isnan(sweep.ratio) & ~sweep.ok & ~refused
    for rows, label, marker, colour in (
        (~sweep.ok & ~refused & ~unrated, "Fails", "x", ALARM),
        (unrated, "Fails, with no ratio", "^", ALARM),
        (refused, "Not worked", "s", "#999999"),
    ):
        if rows.any():
            every = max(1, int(rows.sum()) // _MOST_MARKERS)
            axes.plot(x[rows][::every], heights[rows][::every], marker, color=colour, label=label)
            axes.legend(fontsize=8)
    axes.set_ylabel("Governing ratio")
    axes.set_ylim(bottom=min(0, axes.get_ylim()[0]))


def _along(axis: Any, column: Varied, rows: slice) -> Any:
    axis.set_label_text(_title(column.name, column.unit.text))
    if column.options is None:
        return column.values[rows] / column.unit.factor
    axis.set_ticks(
        range(len(column.options)),
        [literally(shown(o, column.unit).strip('"')) for o in column.options],
    )
    return column.values[rows]


def _map(axes: Any, sweep: Sweep) -> None:
    (first, second), (across, up) = sweep.inputs.columns, sweep.inputs.shape
    x, y = _along(axes.xaxis, first, slice(None, None, up)), _along(axes.yaxis, second, slice(up))
    states = (~sweep.ok).astype(int)
    states[list(sweep.errors)] = 2
    columns, rows = np.argsort(x), np.argsort(y)
    cells = states.reshape(across, up)[columns][:, rows].T
    lines = (
        {"edgecolors": "white", "linewidth": 0.5} if max(across, up) <= 60 else {"rasterized": True}
    )
    axes.pcolormesh(
        _edges(x[columns]),
        _edges(y[rows]),
        cells,
        cmap=ListedColormap([*_SHADES.values()]),
        vmin=0,
        vmax=2,
        **lines,
    )
    keys = [
        Patch(facecolor=shade, edgecolor="black", label=label)
        for i, (label, shade) in enumerate(_SHADES.items())
        if i < 2 or sweep.errors
    ]
    axes.legend(handles=keys, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, frameon=False)


def _edges(centres: Any) -> Any:
    if len(centres) == 1:
        return np.array([centres[0] - 0.5, centres[0] + 0.5])
    middles = (centres[1:] + centres[:-1]) / 2
    return np.concatenate([[2 * centres[0] - middles[0]], middles, [2 * centres[-1] - middles[-1]]])
