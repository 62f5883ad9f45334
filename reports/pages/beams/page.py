"""A beam in a book: its sketch and loads, its combinations, the working, diagrams and results."""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial

from ....engine.beams.line import ONE_LOADING
from ....engine.beams.solved import SolvedBeam
from ....engine.beams.working import BeamWorking
from ....engine.explaining.book_order import AnalysisRun
from ....engine.explaining.step import Step
from ....engine.reading.front_matter import SUMMARY
from ....engine.reading.statements import Invoke
from ....engine.role import Role
from ....engine.units.kinds import COMBINATION
from ...document import Block, Picture, Subhead, Table
from ...pictures.later import DrawnLater
from ..analyses import in_a_cell, results_blocks
from ..calls import Calls
from ..parts import muted, part
from ..pieces import callout
from ..words import named
from .pictures import diagrams, sketch
from .symbols import Keys, heading_keys, working_keys
from .tables import (
    PEAKS,
    combinations_table,
    factored_table,
    loads_reactions_table,
    pieces_table,
    reactions_table,
)
from .working import working_blocks


def blocks(run: AnalysisRun, body: Calls) -> Iterator[Block]:
    beam = run.explanation
    assert isinstance(beam, SolvedBeam | None)
    edition, table = (beam and beam.model.named) or (None, None)
    yield Subhead(
        [f"{named(run.label)}: {run.title}"],
        edition.cite(table.clause) if edition and table else "",
    )
    arguments = [step for step in run.steps if step.role is Role.ARGUMENT]
    figures = [step for step in arguments if beam and step.name in beam.model.line.figures]
    cells = {step: cell for step in figures if (cell := in_a_cell(step, body))}
    yield from body.entries([step for step in arguments if step not in cells])
    results = {step.name: step for step in run.steps if step.role is Role.RESULT}
    if beam:
        caption = "Supports and loads" + (", with no factors" if table else "")
        yield Picture(DrawnLater("svg", partial(sketch, beam)), caption)
        yield pieces_table(beam, run.given, cells)
        yield from body.notes_on(cells)
        yield from _combined(beam, results, heading_keys(run, beam, body), body) if table else ()
        if beam.envelope.beam.shear:
            yield muted("Shear strain is included.")
        if body.depth != SUMMARY:
            yield from _worked(run, beam, body)
        names = "Shear, moment and deflection" if beam.rigidity else "Shear and moment"
        caption = names + (": the envelope of all the combinations" if table else "")
        yield Picture(DrawnLater("svg", partial(diagrams, beam)), caption)
    yield from results_blocks([step for step in results.values() if not body.anchor(step)], body)
    yield from map(callout, body.notes.get(run.label, ()))
    body.of_calls[run.label] = body.anchor(body.printed[-1]) if body.printed else ""
    # The reactions stand next to the combinations.
    nearest = sorted(run.steps, key=lambda step: step.name != "R_max")
    if beam and beam.factors and (placed := next(filter(body.anchor, nearest), None)):
        body.cite(beam.factors, placed)


def outline(beam: SolvedBeam, member: Invoke) -> Picture:
    """For a member's page, whose table has the sizes of its loads."""
    count = len(member.pieces[ONE_LOADING].formula.args) if ONE_LOADING in member.pieces else 0
    return Picture(DrawnLater("svg", partial(sketch, beam, count)))


def _combined(
    beam: SolvedBeam, results: Mapping[str, Step], keys: Keys, body: Calls
) -> Iterator[Block]:
    """The lists that the sheet takes are found in these tables, where they have a column."""

    def placed(table: Table, names: Iterable[str]) -> Table:
        table.rows[0].anchor = body.place(*(results[name] for name in names if name in results))
        return table

    envelope = beam.envelope
    lists = [s.name for s in results.values() if s.kind.rows and s.kind.rows.title == COMBINATION]
    columns = [f"{name}_by_combination" for name in PEAKS]
    yield part("Combinations", 3)
    table = combinations_table(beam, lists, keys)
    yield placed(table, ["combinations", "briefest", *columns])
    spans = [*dict.fromkeys(share.load for share in envelope.shares if share.span is not None)]
    text = "A load that may be absent is left off where it helps."
    yield muted(text + (f" Patterned by span: {', '.join(spans)}." if spans else ""))
    yield part("Reactions, unfactored and combined", 3)
    as_loads = [name for name, step in results.items() if step.kind.is_load]
    if as_loads or beam.model.by_value:
        shares = [load.shares for load in beam.reactions]
        paths = dict.fromkeys(path for each in shares for path in each)
        by_share = {path: [each.get(path, 0.0) for each in shares] for path in paths}
        yield placed(loads_reactions_table(beam, by_share), as_loads)
    elif acting := [n for n in envelope.loads if n not in envelope.idle or f"{n}.R" in results]:
        by_type = {(name,): envelope.reactions_to(name) for name in acting}
        yield placed(loads_reactions_table(beam, by_type), (f"{name}.R" for name in acting))
    yield placed(reactions_table(beam, keys), ["R_max", "R_min"])


def _worked(run: AnalysisRun, beam: SolvedBeam, body: Calls) -> Iterator[Block]:
    working = BeamWorking(beam)
    if beam.model.table:
        yield part(f"The greatest moment, under {beam.envelope.cause(working.peak)}", 3)
        yield from [factored_table(working)] if working.acting else []
    yield from working_blocks(working, working_keys(run, working, body), body)
