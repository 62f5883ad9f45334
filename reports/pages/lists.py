"""Lists as the columns of a table."""

from collections.abc import Iterable, Sequence
from typing import Any

from ...engine.explaining.step import Step
from ...engine.explaining.verdicts import Verdict, governing
from ...engine.formulas.building import share_of
from ...engine.formulas.expression import Name, is_literal
from ...engine.formulas.load_values import SharePath
from ...engine.units.figures import FIGURES, digits, grouped
from ...engine.units.kinds import Kind
from ..document import Column, Inlines, Math, Table, TableRow
from ..formulas.boxes import Fenced, Typed, Word
from ..formulas.notation import Notation, unit_box
from ..wording import with_symbols
from .chains import TYPED_FIGURES
from .checks import VERDICT_COLUMNS, check_label, ratio_cells, row_tone, verdict_cells
from .drawn import drawn_or_about, is_drawn

_WIDEST_NAME = 24


def share_a_table(left: Step, right: Step) -> bool:
    rows = (left.kind.rows, right.kind.rows)
    return len(left.value) == len(right.value) and (rows[0] == rows[1] or None in rows)


def in_brackets(unit: str) -> Inlines:
    """For a column's heading."""
    return [" ", Math(Fenced(Typed(unit_box(unit), Word(unit))))] if unit else []


def cell_of(value: Any, step: Step, figures: int) -> str:
    if isinstance(value, float):
        return grouped(digits(value / step.unit.factor, figures)).replace("-", "−", value < 0)
    return value if isinstance(value, str) else str(value).lower()


def _names(kinds: Iterable[Kind], count: int) -> tuple[Column, Sequence[str]]:
    rows = next((kind.rows for kind in kinds if kind.rows), None)
    names = rows.names if rows else [str(index + 1) for index in range(count)]
    width = 6 + min(_WIDEST_NAME, max(map(len, names)))
    return Column([rows.title if rows else "Item"], width), names


def _columns(step: Step) -> list[tuple[Step, SharePath, Sequence[Any]]]:
    """A list of loads has one for each share."""
    if not step.kind.is_load:
        return [(step, (), step.value)]
    shares = [load.shares for load in step.value]
    paths = dict.fromkeys(path for each in shares for path in each) or {(): None}
    return [(step, path, [each.get(path, 0.0) for each in shares]) for path in paths]


def list_table(steps: Sequence[Step], anchor: str, worst: Sequence[Verdict | None] = ()) -> Table:
    """With `worst`, each row ends with the check that governs it."""
    first, names = _names((step.kind for step in steps), len(steps[0].value))
    columns, cells = [first], [[*map(with_symbols, names)]]
    for step, path, values in (column for each in steps for column in _columns(each)):
        typed = step.formula is not None and is_literal(step.formula)
        texts = [cell_of(value, step, TYPED_FIGURES if typed else FIGURES) for value in values]
        if typed and step is steps[0] and steps[1:] and texts == [*names]:
            continue
        name = step.name.removeprefix(f"{step.kind.rows.table}." if step.kind.rows else "")
        named = Notation(keys={name: step.key}).of(share_of(Name(sign=name), path))
        heading: Inlines = [Math(named), *in_brackets(step.unit.text)]
        name += "".join(path)
        width = 8 + min(_WIDEST_NAME, max(len(name) + len(step.unit.text), *map(len, texts)))
        columns.append(
            Column(heading, width, "left" if step.kind.type in ("text", "truth") else "right")
        )
        cells.append([with_symbols(text) if step.kind.type == "text" else [text] for text in texts])
        if is_drawn(step):
            columns.append(Column([heading[0], ", as drawn"], 26, "right"))
            cells.append([[Math(drawn_or_about(step, value))] for value in step.value])
    rows = [TableRow([*row]) for row in zip(*cells, strict=True)]
    if top := governing(filter(None, worst)):
        columns += [Column(["Governing check"], 28), *VERDICT_COLUMNS[2:]]
        for row, verdict in zip(rows, worst, strict=True):
            row.cells = [
                *row.cells,
                *(
                    [check_label(verdict, full=False), *ratio_cells(verdict)]
                    if verdict
                    else [[]] * 3
                ),
            ]
            row.tone = row_tone(not verdict or verdict.ok, verdict is top)
    rows[0].anchor = anchor
    return Table(columns, rows)


def item_checks(verdicts: Sequence[Verdict]) -> Table:
    first, names = _names([verdicts[0].step.kind], len(verdicts))
    top = governing(verdicts)
    rows = [
        TableRow(
            [with_symbols(name), *verdict_cells(verdict)], row_tone(verdict.ok, verdict is top)
        )
        for name, verdict in zip(names, verdicts, strict=True)
    ]
    return Table([first, *VERDICT_COLUMNS], rows)
