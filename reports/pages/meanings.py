"""What a page can say of each step, so that a reader may follow any symbol back to the inputs."""

from functools import cache
from pathlib import PurePath

from ...engine.explaining.step import Step
from ...engine.formulas.expression import is_literal
from ...engine.linking.overrides import is_settable
from ...engine.reading.statements import Define
from ...engine.role import Role
from ..document import Meaning
from .chains import is_tabulated
from .register import Register

_LONGEST_FORMULA = 300


def meanings(book: Register, every_step: bool) -> dict[str, Meaning]:
    """With `every_step`, each one `uses` just what a trace of it opens next."""
    solution, file_name = book.solution, cache(lambda file: PurePath(file).name)
    steps = [*book.printed]
    if every_step:
        steps += [*solution.values.values(), *(verdict.step for verdict in solution.checks)]
        steps += [solution.item(v.step, v.item) for v in solution.checks if v.item is not None]
    # A beam's working may use an argument that no result does.
    runs = {run.label: run for run, _ in book.asides.values()}.values()
    steps += [step for run in runs for step in run.given.values()]
    found: dict[str, Meaning] = {}
    for step in steps:
        if step.key in found:
            continue
        used = solution.used_by(step) if every_step else []
        steps += used
        whole = (step.load or step).whole or step.load or step
        is_worked = every_step and step.formula is not None and not is_literal(step.formula)
        found[step.key] = Meaning(
            step.description,
            step.shown(),
            [each.key for each in used],
            "" if whole.key in book.left_out else book.anchor(whole),
            file_name(step.place.file),
            step.place.line,
            str(step.formula) if step is whole and _can_be_tried(step, book) else "",
            str(step.formula)[:_LONGEST_FORMULA] if is_worked else "",
            step.citation,
            "" if whole is step else whole.key,
            step.role is Role.CHECK,
        )
    for key, (run, (description, value, uses)) in book.asides.items():
        place, anchor = run.statement.place, book.aside_anchors.get(key, "")
        at = anchor, file_name(place.file), place.line
        found.setdefault(key, Meaning(description, value, uses if every_step else [], *at))
    return found


def _can_be_tried(step: Step, book: Register) -> bool:
    is_typed = step.role is Role.INPUT or (
        isinstance(step.statement, Define)
        and step.role in (Role.ARGUMENT, Role.GIVEN)
        and not step.uses
    )
    # What lies within a part is set through its arguments, and a column through its file.
    return is_typed and not is_tabulated(step) and is_settable(book.solution.graph, step.key)
