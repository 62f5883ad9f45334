"""A frame in a book: its sketch and parts, the diagrams, the reactions, and their equilibrium."""

from collections.abc import Iterable, Iterator
from functools import partial

from ....engine.explaining.book_order import AnalysisRun
from ....engine.explaining.step import Step
from ....engine.frames.results import REACTIONS
from ....engine.frames.solved import SolvedFrame
from ....engine.reading.front_matter import FULL, SUMMARY
from ....engine.role import Role
from ....engine.units.figures import digits
from ...document import Block, Picture, Subhead, Table
from ...pictures.later import DrawnLater
from ..analyses import in_a_cell, results_blocks
from ..calls import Calls
from ..parts import muted, part
from ..pieces import callout
from ..words import named
from .pictures import diagrams, sketch
from .tables import (
    forces_table,
    loads_table,
    members_table,
    nodes_table,
    rows_table,
    shares_table,
    sums_table,
    telling_rows,
)

# The lists that its tables hold, whether or not the sheet takes them.
_OF_MEMBERS = ("N_max", "N_min", "V", "M", "M_max", "M_min", "Delta")
_SIGNS = "Positive are tension, and sagging to the right of one who walks from the first node."


def blocks(run: AnalysisRun, body: Calls) -> Iterator[Block]:
    frame = run.explanation
    assert isinstance(frame, SolvedFrame | None)
    edition, table = (frame and frame.model.named) or (None, None)
    source = edition.cite(table.clause) if edition and table else ""
    yield Subhead([f"{named(run.label)}: {run.title}"], source)
    arguments = [step for step in run.steps if step.role is Role.ARGUMENT]
    figures = [s for s in arguments if frame and s.name in frame.structure.line.figures]
    cells = {step: cell for step in figures if (cell := in_a_cell(step, body, body.depth != FULL))}
    # A list that is only copied from a table has its items in the frame's own tables.
    copied = [s for s in figures if s.kind.many and s.is_typed and s not in cells]
    copied = [step for step in copied if not getattr(step.statement, "overridden", False)]
    yield from body.entries([step for step in arguments if step not in (*cells, *copied)])
    results = [step for step in run.steps if step.role is Role.RESULT]
    if frame:
        caption = "The frame to scale, with its supports and its loads" + " by number" * bool(table)
        if body.depth != SUMMARY:
            yield Picture(DrawnLater("svg", partial(sketch, frame)), caption)
        parts = [own(frame, run.given, cells) for own in (nodes_table, members_table, loads_table)]
        parts[0].rows[0].anchor = body.place(*cells, *copied)
        yield from parts
        yield from body.notes_on([*cells, *copied])
        yield muted(_method(frame))
        yield from _found(frame, results, body)
    rest = [s for s in results if not body.anchor(s) and s.key not in body.left_out]
    yield from results_blocks(rest, body)
    yield from map(callout, body.notes.get(run.label, ()))
    body.of_calls[run.label] = body.anchor(body.printed[-1]) if body.printed else ""
    if frame and frame.factors and (at := next(filter(body.anchor, results), None)):
        body.cite(frame.factors, at)


def _found(frame: SolvedFrame, results: list[Step], body: Calls) -> Iterator[Block]:
    """The results that the sheet takes are found in these tables, where they have them."""

    def placed(table: Table, steps: Iterable[Step]) -> Table:
        table.rows[0].anchor = body.place(*steps)
        return table

    shares, count = frame.model.shares, len(frame.model.loaded.rows)
    is_brief = body.depth == SUMMARY
    forces = [step for step in results if step.name in _OF_MEMBERS]
    if is_brief:
        used = {key for step in body.solution.steps.values() for key in step.uses}
        body.leave_out(*(step for step in forces if step.key not in used))
    else:
        caption = "The forces that act, with moment on the side in tension, and the deflected shape"
        caption += ": the envelope of all the combinations" * bool(frame.factors)
        yield Picture(DrawnLater("svg", partial(diagrams, frame)), caption)
        yield part("Forces in the members", 3)
        yield placed(forces_table(frame, {step.name: step.key for step in forces}), forces)
        yield muted(_SIGNS)
    yield part("Reactions, to the right, upward and clockwise", 3)
    held = {f"{name}.{own}" for name in frame.structure.supports for own in REACTIONS}
    reactions = [step for step in results if step.name in (*held, "R_x", "R_y")]
    rows = [*range(count)] if body.depth == FULL else telling_rows(frame)
    if shares:
        yield placed(shares_table(frame), reactions)
    if not (shares and is_brief):
        yield placed(rows_table(frame, rows), reactions)
        if len(rows) < count:
            yield muted(f"Of {count:,} rows, those that give a greatest or least are shown.")
    if not is_brief:
        yield part("Equilibrium, with moments clockwise about x = 0, y = 0", 3)
        yield sums_table(frame, rows)


def _method(frame: SolvedFrame) -> str:
    model, structure = frame.model, frame.structure
    text = "By the stiffness method, to the "
    text += "second order (P-Δ and P-δ)." if model.alpha else "first order."
    if model.alpha > 1:
        text += (
            f" Each row is analysed at {digits(model.alpha)} times its loads, and divided again."
        )
    elif model.alpha and not frame.factors:
        text += " The loads are analysed as they stand, so they must be at strength level."
    if model.alpha:
        text += " Reduced stiffness and notional loads are not added: they are the engineer's."
        text += " A bar with no I is not checked for buckling." * (not structure.bends.all())
    shear = "Shear strain is left out, except where GA is given."
    return f"{text} {shear} The members' own weight is not added."
