"""`solve ... for ... from ...`: the least value that passes.

Values are tried one by one from the bottom. Halving the range would be quicker, but a deeper
anchor can be a weaker one, and halving would miss the least.
"""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial, reduce
from typing import Any

from .. import limits
from ..editions.tables import Table, fold
from ..errors import Refusal
from ..formulas.arithmetic import Arithmetic
from ..formulas.builtins.choices import flattened
from ..formulas.builtins.declaration import Inapplicable
from ..formulas.evaluation import evaluate
from ..formulas.expression import Compare, Expression, Logic, unbracketed
from ..formulas.itemwise import length_of, pick
from ..formulas.unit_check import side_kind
from ..formulas.unit_rules import wrong_kind
from ..reading.statements import Catalogue, Solve
from ..spelling import did_you_mean
from ..units.kinds import TEXT, TRUTH, Kind
from .frame import Frame
from .outcomes import Attempt, Blocked, Result, Search
from .ratios import demand_and_capacity, joined_limits
from .trials import Rejected, Trials, bounds_of, searching


def least_passing(frame: Frame, statement: Solve) -> Result:
    candidates, kind = _candidates(frame, statement)
    with searching(frame, kind) as trials:
        search = _search(trials, statement, candidates)
        assert search.chosen
        trials.ask(search.chosen.value, partial(_attempt, statement=statement), keep=True)
    return Result(search.chosen.value, kind, search=search)


def _search(trials: Trials, statement: Solve, candidates: list[Any]) -> Search:
    frame = trials.frame
    attempts: list[Attempt] = []
    rejection = None
    for value in candidates:
        try:
            attempts.append(trials.ask(value, lambda inner: _attempt(inner, statement)))
        except Rejected as rejected:
            rejection = rejection or rejected
            attempts.append(Attempt(value, False, refusal=rejected.problem.cause))
        if attempts[-1].ok:
            break
    worked = [attempt for attempt in attempts if not attempt.refusal]
    if rejection and not worked:
        raise rejection
    chosen = attempts[-1]
    if not chosen.ok:
        if joined_limits(unbracketed(statement.condition)):
            # The first limit to fail need not be the one that fails most.
            again = partial(_attempt, statement=statement, at_worst=True)
            # One that a later limit would refuse cannot be shown as the nearest.
            sides = partial(joined_sides, condition=unbracketed(statement.condition))
            whole = [attempt for attempt in worked if trials.ask(attempt.value, sides)]
            worked = [trials.ask(attempt.value, again) for attempt in whole or worked]
        chosen = _extreme(worked, frame.arithmetic, frame.arithmetic.lesser)
    if not chosen.ok and frame.node.inherited and not frame.node.scope.rechecks:
        mend = "Add recheck to the case, so that the book shows the check that fails."
        raise Refusal(f"none of the values tried for {statement.name} passes", mend)
    below = attempts[-2] if chosen.ok and attempts[1:] else None
    data = _table(frame, _taken(frame, statement)).data if statement.catalogues else None
    return Search("least", chosen, below, len(attempts), order=data.order if data else "")


def joined_sides(frame: Frame, condition: Expression | None) -> tuple[Any, ...]:
    """None, where a limit that fails guards one that cannot then be worked out."""
    with suppress(Refusal, Inapplicable, Blocked):
        sides = [evaluate(side, frame) for limit in joined_limits(condition) for side in limit.args]
        return () if any(map(frame.arithmetic.has_far, flattened(sides))) else tuple(sides)
    return ()


def _attempt(frame: Frame, statement: Solve, at_worst: bool = False) -> Attempt:
    value = frame.value(statement.name)
    # What a later limit needs is not worked out for a value that fails an earlier one.
    for limit in () if at_worst else joined_limits(unbracketed(statement.condition))[:-1]:
        if not frame.holds(limit):
            return _compared(frame, limit, value, False)
    passes, kind = frame.work(statement.condition)
    if kind.item != TRUTH:
        raise Refusal(f"{statement.condition} is not a comparison", "Write DEMAND <= CAPACITY.")
    ok, deciding = (
        all(map(frame.arithmetic.decide, flattened([passes]))),
        unbracketed(statement.condition),
    )
    if (ok or at_worst) and joined_sides(frame, deciding):
        each = [_compared(frame, limit, value, ok) for limit in joined_limits(deciding)]
        return _extreme(each, frame.arithmetic, frame.arithmetic.greater)
    while type(deciding) is Logic:
        parts = deciding.args
        deciding = unbracketed(next((part for part in parts if frame.holds(part) == ok), parts[0]))
    return (
        _compared(frame, deciding, value, ok) if type(deciding) is Compare else Attempt(value, ok)
    )


def _compared(frame: Frame, deciding: Expression, value: Any, ok: bool) -> Attempt:
    left, right = (evaluate(side, frame) for side in deciding.args)
    kind = side_kind(deciding, frame)
    pairs = [(pick(left, i), pick(right, i)) for i in range(length_of([left, right]) or 1)]
    # Of a list, the item that comes nearest to failing.
    items = [Attempt(value, ok, deciding, pair, kind) for pair in pairs]
    return _extreme(items, frame.arithmetic, frame.arithmetic.greater)


def _extreme(
    attempts: list[Attempt], arithmetic: Arithmetic, choose: Callable[[Any, Any], Any]
) -> Attempt:
    if not attempts[1:]:
        return attempts[0]

    def shortfall(attempt: Attempt) -> Any:
        if attempt.comparison is None or attempt.sides is None or attempt.kind.type != "number":
            return math.inf
        demand, capacity = (
            demand_and_capacity(attempt.comparison, attempt.sides) or attempt.sides[::-1]
        )
        ratio = demand / arithmetic.where(capacity > 0, capacity, 1.0)
        return arithmetic.where(capacity > 0, ratio, 1e100 * abs(demand - capacity))

    least = reduce(choose, map(shortfall, attempts))
    return next(attempt for attempt in attempts if arithmetic.decide(shortfall(attempt) == least))


def stepped(low: float, high: float, step: float, most: int, what: str) -> int:
    """How many values a range holds. Noise does not lose the last."""
    steps = (high - low) / step * (1 + 1e-12) + 1e-9
    if steps >= most:
        raise Refusal(f"the range is past the limit of {most:,} {what}", "Take a larger step.")
    return math.floor(steps) + 1


def _candidates(frame: Frame, statement: Solve) -> tuple[list[Any], Kind]:
    choices = statement.choices
    if statement.catalogues:
        return _catalogue(frame, _taken(frame, statement)), TEXT
    if choices is None:
        (low, high, step), kind = bounds_of(frame, statement.bounds)
        count = stepped(low, high, step, limits.SEARCH_CANDIDATES, "values")
        return [frame.arithmetic.total([low, index * step]) for index in range(count)], kind
    values, kind = frame.work(choices)
    if not kind.many or not values:
        mend = "Write from LOW to HIGH step SIZE, or from [A, B, C]."
        raise Refusal(f"{choices} is not a list of values to try", mend, choices.place)
    tried = [*map(frame.arithmetic.single, values)]
    return (sorted(tried) if kind.type == "number" else tried), kind.item


def _taken(frame: Frame, statement: Solve) -> Catalogue:
    *others, last = statement.catalogues
    return next((each for each in others if frame.holds(each.when)), last)


def _table(frame: Frame, catalogue: Catalogue) -> Table:
    edition = frame.solver.graph.edition(
        frame.node.scope, catalogue.alias, frame.node.statement.place
    )
    names = [name for name, table in edition.tables.items() if table.stated_rows.is_text]
    if catalogue.table not in names:
        mend = did_you_mean(catalogue.table, names, f"Its lists are: {', '.join(names) or 'none'}.")
        raise Refusal(f"{edition.name} has no list {catalogue.table}", mend)
    return edition.tables[catalogue.table]


def _catalogue(frame: Frame, catalogue: Catalogue) -> list[str]:
    value, kind = frame.work(catalogue.prefix)
    if kind.item != TEXT:
        raise wrong_kind(catalogue.prefix, kind, "text", frame)
    keys, found = [*map(str, _table(frame, catalogue).rows.keys)], set[str]()
    for typed in flattened([value]):
        prefix = fold(typed)
        # "W1" is not the start of W12x26: a number must be matched whole.
        series = {
            key
            for key in keys
            if fold(key).startswith(prefix)
            and not (prefix[-1:].isdigit() and fold(key)[len(prefix) :][:1] in tuple("0123456789_"))
        }
        if not series:
            mend = f'Name one whole, like "{re.split("[xX]", keys[len(keys) // 2])[0]}".'
            raise Refusal(f'{catalogue.table} has no series "{typed}"', mend)
        found |= series
    return [key for key in keys if key in found]
