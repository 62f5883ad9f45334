"""A beam's supports, loads, combinations and reactions, as tables."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from ....engine.beams.line import ONE_LOADING, Piece
from ....engine.beams.solved import SolvedBeam
from ....engine.beams.working import BeamWorking
from ....engine.explaining.step import Step
from ....engine.units.figures import digits
from ...document import Column, Inlines, Math, Styled, Table, TableRow
from ...formulas.boxes import Box
from ...formulas.notation import share_name, symbol
from ...wording import with_symbols
from ..analyses import WORDS, figure_cell, number_cell
from ..lists import in_brackets

# Each with its quantity and its sense.
PEAKS = {
    name + suffix: (name, sense)
    for name in ("M", "V", "Delta")
    for suffix, sense in (("", 0), ("_max", 1), ("_min", -1))
}


def pieces_table(beam: SolvedBeam, given: Mapping[str, Step], cells: Mapping[Step, Box]) -> Table:
    """A figure that is not among the `cells` has a line of its own. Zero loads are left out."""

    def cell(names: Sequence[str]) -> Inlines:
        return figure_cell([given[name] for name in names], cells)

    def row(label: str, piece: Piece) -> TableRow:
        sizes = [name for name, measure in piece.measures.items() if measure != "x"]
        places = cell([name for name in piece.names if name not in sizes]) or ["the whole length"]
        kind = WORDS[piece.word] + ", each" * piece.each
        return TableRow([with_symbols(label), [kind], cell(sizes), places])

    line = beam.model.line
    supports = sorted(line.supports, key=lambda piece: given[piece.names[0]].value)
    rows = [row(f"Support {number}", piece) for number, piece in enumerate(supports, 1)]
    steps = line.steps if "I" not in line.arguments else ()
    for name, start in zip(steps[::2], ("", *steps[1::2]), strict=False):
        since = ["from ", *cell([start])] if start else ["from 0"]
        rows.append(
            TableRow([["Section"], [Math(symbol("I", given[name].key))], cell([name]), since])
        )
    loads = beam.model.pieces(line.loads, beam.values)
    acting = (each[:2] for each in loads if any(size.types for size in beam.model.sizes(*each)))
    rows += [row("Load" if n == ONE_LOADING else n, piece) for n, piece in dict.fromkeys(acting)]
    size = 58 if beam.model.by_value else 39
    heads = (("", 12), ("Kind", 10), ("Size", size), ("From the left end", 78 - size))
    return Table([Column([text], share) for text, share in heads], rows)


def _number(beam: SolvedBeam, value: float, measure: str) -> Inlines:
    return number_cell(beam.real(value, measure), beam.unit(measure))


def _heading(beam: SolvedBeam, name: str, measure: str, keys: Mapping[str, str]) -> Column:
    unit = in_brackets(beam.unit(measure).text)
    return Column([Math(symbol(name, keys[name])), *unit], 15, "right")


def combinations_table(beam: SolvedBeam, lists: Collection[str], keys: Mapping[str, str]) -> Table:
    """The figure that governs each column is in bold.

    Zero loads drop out, unless the sheet goes on with `lists`, which have every row.
    """
    envelope = beam.envelope
    usual = ("M_max", "M_min", "V", *(["Delta"] if beam.rigidity else []))
    shown = [
        (n, *peak) for n, peak in PEAKS.items() if n in usual or f"{n}_by_combination" in lists
    ]
    all_rows, with_briefest = bool(lists), "briefest" in lists
    rows: dict[object, TableRow] = {}
    for index, case in enumerate(envelope.cases):
        name = case.name if all_rows else case.name_without(envelope.idle)
        cells: list[Inlines] = [with_symbols(name), [Styled("muted", [case.clause])]]
        cells += [with_symbols(case.briefest)] * with_briefest
        values = [envelope.of(quantity).peak(sense, index).value for _, quantity, sense in shown]
        for value, (_, quantity, sense) in zip(values, shown, strict=True):
            figure = _number(beam, value if sense else abs(value), quantity)
            governs = value and envelope.of(quantity).peak(sense).case == index
            cells.append([Styled("strong", figure)] if governs else figure)
        rows.setdefault(index if all_rows else (name, *map(digits, values)), TableRow(cells))
    longest = max(len(case.name) for case in envelope.cases)
    columns = [Column(["Combination"], 8 + 0.85 * longest), Column(["Clause"], 32)]
    columns += [Column(["Shortest load"], 11)] * with_briefest
    columns += [_heading(beam, name, measure, keys) for name, measure, _ in shown]
    return Table(columns, [*rows.values()])


def loads_reactions_table(beam: SolvedBeam, loads: Mapping[Any, Sequence[float]]) -> Table:
    unit = in_brackets(beam.unit("V").text)
    columns = [Column([Math(share_name(path)), *unit], 11, "right") for path in loads]
    rows = [
        TableRow([[str(index + 1)], *(_number(beam, own[index], "V") for own in loads.values())])
        for index in range(len(beam.envelope.beam.supports))
    ]
    return Table([Column(["Support"], 10), *columns], rows)


def reactions_table(beam: SolvedBeam, keys: Mapping[str, str]) -> Table:
    envelope, columns = beam.envelope, [Column(["Support"], 9)]
    rows: list[list[Inlines]] = [[[str(index + 1)]] for index in range(len(envelope.beam.supports))]
    for name, sense in (("R_max", 1), ("R_min", -1)):
        columns += [_heading(beam, name, "V", keys), Column(["Under"], 45 if sense > 0 else 30)]
        for row, peak in zip(rows, envelope.reaction_peaks(sense), strict=True):
            row += [_number(beam, peak.value, "V"), with_symbols(envelope.cause(peak))]
    return Table(columns, [*map(TableRow, rows)])


def factored_table(working: BeamWorking) -> Table:
    beam = working.solved
    rows = [
        TableRow(
            [
                with_symbols(name),
                [beam.size_of(load)],
                [digits(factor)],
                [beam.size_of(load.times(factor))],
                [beam.from_to(load.start, load.end, "x")],
            ]
        )
        for name, factor, load in working.acting
    ]
    if rows[1:] and working.familiar():
        total = sum(load.first for load in working.loads)
        whole = working.loads[0]._replace(first=total, last=total)
        rows.append(TableRow([["In all"], [], [], [beam.size_of(whole)], []]))
    heads = (
        ("Load", 10),
        ("Size", 26),
        ("Factor", 10),
        ("Factored", 26),
        ("From the left end", 28),
    )
    return Table([Column([text], share) for text, share in heads], rows)
