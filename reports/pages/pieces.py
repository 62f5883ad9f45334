"""Values, lists and notes as blocks, for the sheet itself and for its calls."""

from collections.abc import Container, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import groupby

from ...engine.explaining.book_order import Entry
from ...engine.explaining.solution import Solution
from ...engine.explaining.step import Step
from ...engine.explaining.verdicts import Expectation, Verdict
from ...engine.formulas.expression import Expression
from ...engine.note import Note
from ...engine.reading.front_matter import FULL, STANDARD, SUMMARY
from ...engine.role import Role
from ...engine.units.kinds import NUMBER, Kind
from ..document import Block, Calculation, Callout, Inlines, Math, Paragraph, Styled, Table
from ..formulas.boxes import Box
from ..formulas.notation import symbol
from ..wording import with_symbols
from .lists import list_table
from .parts import muted
from .register import Register
from .steps import StepSetter
from .values import fits_a_cell, pairs_of, value_table
from .words import within_a_sentence

IDLE = "not needed here"
_FEW_COMBINATIONS = 12


def callout(note: Note, on: Step | None = None) -> Callout:
    name: Inlines = [Math(symbol(on.name)), ": "] if on else []
    tone, label = ("warn", "Warning") if note.warns else ("note", "Note")
    return Callout(tone, label, [*name, *with_symbols(note.text)])


class Pieces(Register):
    """With `tabulates`, values that have no working are set in tables and not a line each."""

    def __init__(
        self, solution: Solution, depth: str = "", tabulates: bool = False, sketched: bool = False
    ) -> None:
        super().__init__(solution)
        self.depth = depth or solution.sheet.front.text("depth", STANDARD)
        self._tabulates = tabulates
        self.sketches = None
        if sketched and solution.all_editions:
            from ..pictures.sketch import Sketches

            self.sketches = Sketches(solution)
        # The members of a job mostly repeat each other's formulas, with the same figures.
        self.alike: dict[Hashable, tuple[Expression, list[Box]]] = {}
        self.notes: dict[str, list[Note]] = {}
        for note in solution.notes:
            self.notes.setdefault(note.name, []).append(note)

    def _setter(self, step: Step) -> StepSetter:
        return StepSetter(step, self.solution, self.depth)

    def _noted(
        self, calculation: Calculation, name: str, step: Step | None = None
    ) -> Iterator[Block]:
        notes = self.notes.get(name, ())
        calculation.notes = [with_symbols(note.text) for note in notes if not note.warns]
        if step:
            self.point_ahead(step, calculation)
        yield calculation
        # A page may end between the two.
        on = step if step and step.role is not Role.CHECK else None
        yield from (callout(note, on) for note in notes if note.warns)

    def notes_on(self, steps: Iterable[Step]) -> Iterator[Callout]:
        """For steps that have no line of their own."""
        return (callout(note, step) for step in steps for note in self.notes.get(step.key, ()))

    def _with_runs_of_values(self, entries: Sequence[Entry]) -> Iterator[Entry | list[Step]]:
        def is_value(entry: Entry) -> bool:
            if not isinstance(entry, Step) or entry.kind.many or entry.inapplicable:
                return False
            if self.depth == SUMMARY:
                return entry.role is not Role.FUNCTION
            is_given = entry.role is Role.ARGUMENT or not entry.uses
            return entry.role is not Role.SOLVED and entry.is_typed and is_given

        shown = (entry for entry in entries if not (isinstance(entry, Expectation) and entry.ok))
        for are_values, run in groupby(shown, is_value):
            each = list(run)
            yield from [[step for step in each if isinstance(step, Step)]] if are_values else each

    def values(
        self,
        steps: Sequence[Step],
        idle: Container[str] = (),
        cited: bool = True,
        twins: Mapping[Step, Step] | None = None,
    ) -> Iterator[Block]:
        setters = map(self._setter, steps)
        values = [s.of_twin(twins[s.step]) if twins else s.of_value("") for s in setters]
        for step, value in zip(steps, values, strict=True):
            value.tag = IDLE if step.key in idle else value.tag
            value.citation *= cited
        cells = [
            index
            for index, (step, value) in enumerate(zip(steps, values, strict=True))
            if self._tabulates
            and self.depth != FULL
            and fits_a_cell(value)
            and (
                self.depth == SUMMARY
                or all(
                    key in self.anchors
                    or key in self.left_out
                    or self.solution.steps[key].call == step.call
                    for key in step.uses
                )
            )
        ]
        cells = cells if cells[1:] else []
        for table in pairs_of(len(cells)):
            rows = [[cells[index] for index in row] for row in table]
            for row in rows:
                values[row[0]].anchor = self.place(*(steps[index] for index in row))
            yield value_table([[values[index] for index in row] for row in rows])
        yield from self.notes_on(steps[index] for index in cells)
        for index in sorted({*range(len(steps))} - {*cells}):
            step, values[index].anchor = steps[index], self.place(steps[index])
            yield from self._noted(values[index], step.key, step if step.is_typed else None)

    def few_rows(self, table: Table, kind: Kind) -> Iterator[Block]:
        """Combined loads have many rows, of which few can govern. Those that fail are all kept."""
        count = len(table.rows)
        if not (kind.rows and kind.rows.signed) or self.depth == FULL or count <= _FEW_COMBINATIONS:
            yield table
            return
        telling = self.solution.telling_rows(kind.rows)
        rows = [row for index, row in enumerate(table.rows) if row.tone or index in telling]
        rows[0].anchor = table.rows[0].anchor
        yield Table(table.columns, rows)
        yield muted(f"Of {count:,} rows, those where a value is greatest or least are shown.")

    def _table(self, steps: list[Step], worst: Sequence[Verdict | None] = ()) -> Iterator[Block]:
        """The lists that have no line of their own are found at the table."""
        unplaced = [step for step in steps if step.key not in self.anchors]
        described = [step for step in unplaced if step.description]
        meanings = [
            part
            for s in described
            for part in (
                Math(symbol(s.name)),
                *with_symbols(f": {within_a_sentence(s.description)}. "),
            )
        ]
        table = list_table(steps, self.place(*unplaced), worst)
        yield from self.few_rows(table, NUMBER.like(step.kind for step in steps))
        yield from [Paragraph([Styled("muted", meanings)])] if meanings else []
        yield from self.notes_on(unplaced)
