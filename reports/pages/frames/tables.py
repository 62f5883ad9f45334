"""A frame's parts, forces, reactions and sums, as tables."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from ....engine.explaining.step import Step
from ....engine.formulas.literals import literal
from ....engine.frames.line import LOADING, MEMBERS, NODES, Part
from ....engine.frames.results import MOVES, REACTIONS
from ....engine.frames.solved import SolvedFrame
from ....engine.frames.stiffness import cleaned
from ....engine.frames.structure import DOWN, Item
from ....engine.units.registry import Unit
from ...document import Column, Inlines, Math, Styled, Table, TableRow
from ...formulas.boxes import Box
from ...formulas.notation import share_name, symbol
from ...wording import with_symbols
from ..analyses import WORDS, figure_cell, number_cell
from ..chains import NUMBERS
from ..lists import in_brackets

Given = Mapping[str, Step]
Cells = Mapping[Step, Box]
_MEASURES = {"R_x": "V", "R_y": "V", "M": "M"}


def _heading(
    frame: SolvedFrame, name: str, measure: str, before: str = "", key: str = ""
) -> Column:
    unit = in_brackets(frame.unit(measure).text)
    return Column([*filter(None, [before]), Math(symbol(name, key)), *unit], 12, "right")


def _cells(frame: SolvedFrame, values: Iterable[float], measures: Iterable[str]) -> list[Inlines]:
    return [number_cell(x, frame.unit(m)) for x, m in zip(values, measures, strict=True)]


def _figure(item: Item, field: str, unit: Unit, given: Given, cells: Cells) -> Inlines:
    """With its working, if it has any."""
    step = given.get(item.part.names.get(field, ""))
    if step and step in cells and not step.is_typed:
        return figure_cell([step], cells)
    return number_cell(item.fields[field], unit) if field in item.fields else []


def nodes_table(frame: SolvedFrame, given: Given, cells: Cells) -> Table:
    """With the movements of greatest size."""
    structure, rows = frame.structure, []
    moves = zip(*(frame.taken(name).peaks for name in MOVES), strict=True)
    for name, item, own in zip(structure.nodes, structure.items[NODES], moves, strict=True):
        x, y = (_figure(item, field, frame.unit("x"), given, cells) for field in "xy")
        support = WORDS.get(structure.supports.get(name, ""), "")
        rows.append(TableRow([[name], x, y, [support], *_cells(frame, own, ["Delta"] * 2)]))
    places = (_heading(frame, name, "x") for name in "xy")
    ways = zip(MOVES, ("Moves right, ", "Moves down, "), strict=True)
    moved = (_heading(frame, name, "Delta", words) for name, words in ways)
    columns = [Column(["Node"], 8), *places, Column(["Support"], 12, "center")]
    return Table([*columns, *(Column(c.heading, 20, "right") for c in moved)], rows)


def members_table(frame: SolvedFrame, given: Given, cells: Cells) -> Table:
    structure = frame.structure
    items, names = structure.items[MEMBERS], [*structure.nodes]
    own = [name for name in ("A", "I", "E", "GA") if any(name in item.fields for item in items)]
    units, rows = [frame.unit(name.replace("GA", "V")) for name in own], []
    for (name, at), item in zip(structure.members.items(), items, strict=True):
        item = item._replace(fields={"E": structure.values.get("E"), **item.fields})
        figures = (_figure(item, *pair, given, cells) for pair in zip(own, units, strict=True))
        area = structure.line.formulas[item.part.names["A"]]
        section = area.sign.rpartition(".")[0] if getattr(area, "otherwise", "") else ""
        hinges = ", ".join(names[end] for end in structure.ends[at][structure.hinged[at]])
        length = number_cell(structure.lengths[at], frame.unit("x"))
        rows.append(TableRow([[name], with_symbols(section), length, *figures, [hinges or "none"]]))
    columns = [Column(["Member"], 9), Column(["Section"] * any(r.cells[1] for r in rows), 10)]
    columns += [_heading(frame, "L", "x"), *(_heading(frame, n, n.replace("GA", "V")) for n in own)]
    return Table([*columns, Column(["Hinges"], 12, "center")], rows)


def loads_table(frame: SolvedFrame, given: Given, cells: Cells) -> Table:
    """Loads that are made from lists share a row where they are the same but for their member."""

    def cell(item: Item, fields: Sequence[str]) -> Inlines:
        steps = [given[item.part.names[field]] for field in fields]
        if not any(step.kind.many for step in steps):
            return figure_cell(steps, cells)
        sizes = (literal(item.fields[f], s.unit) for f, s in zip(fields, steps, strict=True))
        return [part for size in sizes for part in (" to ", Math(NUMBERS.of(size)))][1:]

    numbers = {id(part): n for n, part in enumerate(frame.structure.line.parts[LOADING], 1)}
    alike: dict[object, list[Item]] = {}
    for item in frame.structure.items[LOADING]:
        rest = (value for field, value in item.fields.items() if field not in ("member", "node"))
        alike.setdefault((id(item.part), *rest), []).append(item)
    rows = []
    for items in alike.values():
        part: Part = (item := items[0]).part
        on = ", ".join(each.fields["member" if part.form else "node"] for each in items)
        for sizes in [part.sizes] if part.form else ([field] for field in part.sizes):
            way = "clockwise" if part.form == "couple" else item.fields.get("toward", DOWN)
            kind = f"{WORDS[part.form]}, {way}" if part.form else sizes[0].capitalize()
            places = cell(item, part.places) or ["the whole length"] * bool(part.form)
            rows.append(
                TableRow([[str(numbers[id(part)])], [on], [kind], cell(item, sizes), places])
            )
    size = "Size" + ", with no factors" * bool(frame.factors)
    heads = (("Load", 5), ("On", 5), ("Kind", 14), (size, 58), ("Along it", 18))
    return Table([Column([text], share) for text, share in heads], rows)


def forces_table(frame: SolvedFrame, keys: Mapping[str, str]) -> Table:
    peaks = {"N_max": 1, "N_min": -1, "V": 0, "M_max": 1, "M_min": -1, "Delta": 0}
    measures = [name.partition("_")[0] for name in peaks]
    values = [frame.taken(*pair).peaks for pair in zip(measures, peaks.values(), strict=True)]
    moments, rows = frame.taken("M"), []
    each = zip(moments.names, moments.places, moments.causes, moments.peaks, *values, strict=True)
    for name, x, cause, moment, *own in each:
        where = ", ".join(filter(None, (frame.shown(x, "x") if x else "0", cause)))
        cells = _cells(frame, own, measures)
        rows.append(TableRow([[name], *cells, ["\u2003", *with_symbols(where if moment else "")]]))
    columns = [
        _heading(frame, n, m, key=keys.get(n, "")) for n, m in zip(peaks, measures, strict=True)
    ]
    last = Column(["\u2003Peak moment at"], 46 if frame.factors else 18)
    return Table([Column(["Member"], 10), *columns, last], rows)


def _held(frame: SolvedFrame) -> list[tuple[str, str]]:
    """Each support, with each reaction that it has."""
    structure = frame.structure
    return [
        (name, quantity)
        for name in structure.supports
        for quantity, held in zip(REACTIONS, structure.held[structure.nodes[name]], strict=True)
        if held
    ]


def shares_table(frame: SolvedFrame) -> Table:
    held = _held(frame)
    parts = (frame.model.as_load(frame.taken(q, 0, name).high[0]).parts for name, q in held)
    loads = [{slot.path: size for slot, size in own if size} for own in parts]
    every = (*(slot.path for slot in frame.model.shares), *(p for load in loads for p in load))
    paths = [p for p in dict.fromkeys(every) if any(p in load for load in loads)]
    rows = []
    for (name, quantity), load in zip(held, loads, strict=True):
        cells = (
            number_cell(load.get(path, 0.0), frame.unit(_MEASURES[quantity])) for path in paths
        )
        rows.append(
            TableRow([_heading(frame, quantity, _MEASURES[quantity], f"{name}: ").heading, *cells])
        )
    columns = (Column([Math(share_name(path))], 11, "right") for path in paths)
    return Table([Column(["With no factors"], 18), *columns], rows)


def telling_rows(frame: SolvedFrame) -> list[int]:
    """Those that give a reaction's greatest or least, or a member's peak moment."""
    each = [frame.taken(q, sense, name) for name, q in _held(frame) for sense in (1, -1)]
    return sorted({row for taken in (*each, frame.taken("M")) for row in taken.governing})


def rows_table(frame: SolvedFrame, shown: Sequence[int]) -> Table:
    """With few supports, a combination has one row for them all."""
    held, rows = _held(frame), frame.model.loaded.rows
    values = {pair: frame.taken(pair[1], 0, pair[0]).by_row[0] for pair in held}

    def cell(name: str, quantity: str, row: int) -> Inlines:
        if (own := values.get((name, quantity))) is None:
            return []
        figure = number_cell(own[row], frame.unit(_MEASURES[quantity]))
        is_peak = own.min() < own.max() and row in (own.argmin(), own.argmax())
        return [Styled("strong", figure)] if is_peak else figure

    def lead(row: int) -> list[Inlines]:
        return [with_symbols(rows[row].name), [Styled("muted", [rows[row].clause])]][: len(heads)]

    heads = [Column(["Combination"], 36), Column(["Clause"], 36)] if frame.factors else []
    if frame.factors and len(held) <= 6:
        columns = [_heading(frame, q, _MEASURES[q], f"{name}: ") for name, q in held]
        lines = [[*lead(row), *(cell(*pair, row) for pair in held)] for row in shown]
    else:
        columns = [Column(["Support"], 10), *(_heading(frame, *p) for p in _MEASURES.items())]
        lines = [
            [*lead(row), [name], *(cell(name, quantity, row) for quantity in REACTIONS)]
            for row in shown
            for name in frame.structure.supports
        ]
    return Table([*heads, *columns], [*map(TableRow, lines)])


def sums_table(frame: SolvedFrame, shown: Sequence[int]) -> Table:
    """The loads are summed as they are given, and not from the solution."""
    model, (rows, response) = frame.model, frame.model.loaded
    loads, held, sway = response.sums
    names = {row: with_symbols(rows[row].name or "All the loads") for row in shown}
    if model.shares:
        names = {len(rows) + i: [Math(share_name(s.path))] for i, s in enumerate(model.shares)}
    sums = [("Loads ", "F_x", loads[0]), ("Reactions ", "F_x", held[0])]
    sums += [("Loads ", "F_y", loads[1]), ("Reactions ", "F_y", held[1]), ("Loads ", "M", loads[2])]
    sums += [("Sway ", "M", sway)] * bool(model.alpha) + [("Reactions ", "M", held[2])]
    measures = ["M" if name == "M" else "V" for _, name, _ in sums]
    pairs = [*zip(sums, measures, strict=True)]
    values = np.array([cleaned(own, 100 * response.noise[m]) for (*_, own), m in pairs])
    columns = [_heading(frame, name, m, f"{words}Σ") for (words, name, _), m in pairs]
    lines = [TableRow([n, *_cells(frame, values[:, row], measures)]) for row, n in names.items()]
    return Table([Column(["Under"], 32 if frame.factors and model.alpha else 14), *columns], lines)
