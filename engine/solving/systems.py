"""`solve A = B and C = D for x, y`. Each unknown's node solves the system, and keeps its own."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

import sympy

from .. import limits
from ..errors import Refusal
from ..formulas.expression import Expression, Items, Logic, Name, Parameter, unbracketed
from ..formulas.patience import within_time
from ..formulas.symbolic import Symbols, from_sympy
from ..formulas.unit_rules import wrong_kind
from ..reading.statements import Solve
from ..topics import Code
from ..units.kinds import Kind
from ..units.registry import PLAIN, Dimension, raised, times
from .frame import Frame
from .outcomes import Result, Search
from .roots import gap_of

_AGREEMENT, _SINGULAR = 1e-7, 1e-10
# Past this, closed forms are longer than anyone follows.
_MOST_IN_CLOSED_FORM = 4
_CHECK_EQUATIONS = "Give as many independent equations as there are unknowns."
Forms = tuple[Expression, ...]


class _Derived(NamedTuple):
    """`matrix` is that of a linear system, with the constants last. `answers` are closed forms."""

    matrix: tuple[Forms, ...]
    answers: tuple[Forms, ...]


def equations_of_system(condition: Expression) -> list[Expression]:
    return [*map(unbracketed, condition.args if type(condition) is Logic else [condition])]


@lru_cache(maxsize=256)
def _derived(condition: Expression, unknowns: tuple[str, ...]) -> _Derived | None:
    names = [Name(sign=name) for name in unknowns]
    symbols = Symbols(names)
    wanted = [*map(symbols.symbol, names)]
    gaps = within_time(
        lambda: [
            symbols.of(e.args[0]) - symbols.of(e.args[1]) for e in equations_of_system(condition)
        ]
    )
    if gaps is None:
        return None

    def linear() -> tuple[Forms, ...]:
        factors, constants = sympy.linear_eq_to_matrix([*map(sympy.expand_mul, gaps)], wanted)
        rows = factors.row_join(constants).tolist()
        return tuple(tuple(from_sympy(cell, symbols.parts) for cell in row) for row in rows)

    def closed() -> tuple[Forms, ...]:
        answers = sympy.solve(gaps, wanted, dict=True, check=False)
        real = (
            answer for answer in answers if not any(form.has(sympy.I) for form in answer.values())
        )
        return tuple(tuple(symbols.written(answer.get(x, x)) for x in wanted) for answer in real)

    matrix = within_time(linear) or ()
    if matrix and len(unknowns) > _MOST_IN_CLOSED_FORM:
        return _Derived(matrix, ())
    answers = within_time(closed, 0 if matrix else 5 * limits.DERIVATION_SECONDS)
    return None if answers is None and not matrix else _Derived(matrix, answers or ())


def solved_system(frame: Frame, statement: Solve) -> Result:
    unknowns, condition = statement.unknowns, statement.condition
    if absent := [name for name in unknowns if name not in condition.names]:
        raise Refusal(f"{absent[0]} does not appear in the equations themselves", _CHECK_EQUATIONS)
    known = [at for name, at in condition.names.items() if name not in unknowns]
    frame.prepare(Items(*known))
    for name in known:
        frame.value(name.sign)
    derived = _derived(condition, unknowns)
    if derived is None:
        mend = "Put one unknown in terms of the others, and solve for that from LOW to HIGH."
        raise Refusal("sympy found no solution of the system in the time allowed", mend)
    index = unknowns.index(statement.name)
    if not derived.matrix:
        return _only_answer(frame, statement, derived.answers)[index]
    kinds = _linear_kinds(frame, derived.matrix)
    values = _eliminated(frame, [[frame.work(cell)[0] for cell in row] for row in derived.matrix])
    _satisfies(frame, statement, [*map(Result, values, kinds)])
    for forms in derived.answers:
        with suppress(Refusal):
            closed = (
                Result(*frame.work(forms[index]), forms[index])
                if _is_closed(forms, statement)
                else None
            )
            gap = abs(closed.value - values[index]) if closed else math.inf
            if closed and frame.arithmetic.decide(gap <= _AGREEMENT * abs(values[index])):
                return replace(
                    closed, kind=closed.kind if closed.kind.dimension is not None else kinds[index]
                )
    return Result(values[index], kinds[index], search=Search("system"))


def _is_closed(forms: Forms, statement: Solve) -> bool:
    return not any(name in form.names for form in forms for name in statement.unknowns)


def _satisfies(frame: Frame, statement: Solve, answer: list[Result]) -> bool:
    """It also checks the equations' units, with those of the unknowns."""
    names = {name: Parameter(sign=name) for name in statement.unknowns}
    values = dict(zip(names, (result.value for result in answer), strict=True))
    typed = frame.binding(dict(zip(names, (result.kind for result in answer), strict=True)), {})
    holds = True
    for equation in equations_of_system(statement.condition.replaced(names)):
        if (kind := typed.kind_of(equation)).many:
            raise wrong_kind(equation, kind, "one value", frame)
        gap, size = gap_of(equation, frame.at(values))
        holds &= frame.arithmetic.decide(abs(gap) <= _AGREEMENT * size)
    return holds


def _only_answer(frame: Frame, statement: Solve, answers: tuple[Forms, ...]) -> list[Result]:
    """The one real answer; or of several, the one that is all positive."""
    decide, close = frame.arithmetic.decide, frame.arithmetic.close
    found: list[list[Result]] = []
    for forms in answers:
        if not _is_closed(forms, statement):
            raise Refusal("the system has many answers", _CHECK_EQUATIONS, code=Code.MANY_ROOTS)
        try:
            answer = [Result(*frame.work(form), form) for form in forms]
            holds = _satisfies(frame, statement, answer)
        except Refusal as refusal:
            if refusal.code is not Code.NOT_REAL:
                raise
            continue
        pairs = (zip(answer, other, strict=True) for other in found)
        if holds and not any(
            all(decide(close(a.value, b.value)) for a, b in each) for each in pairs
        ):
            found.append(answer)
    positive = [answer for answer in found if all(decide(result.value > 0) for result in answer)]
    if len(found) == 1 or len(positive) == 1:
        return (positive or found)[0]
    if not found:
        raise Refusal("the system has no answer", "Check the equations.", code=Code.NO_ROOT)
    cause = f"the system has many answers: {len(found)} are real, and {len(positive)} all positive"
    raise Refusal(cause, "Solve for one unknown from LOW to HIGH.", code=Code.MANY_ROOTS)


def _linear_kinds(frame: Frame, matrix: tuple[Forms, ...]) -> list[Kind]:
    """In each equation every term has one dimension, which passes from unknown to unknown."""
    cells = [[frame.kind_of(cell) for cell in row] for row in matrix]
    for row, kinds in zip(matrix, cells, strict=True):
        for cell, kind in zip(row, kinds, strict=True):
            if kind.many:
                raise wrong_kind(cell, kind, "one value", frame)
    found: dict[int, Dimension] = {len(matrix[0]) - 1: PLAIN}
    for kinds in cells * len(matrix[0]):
        terms = {i: kind.dimension for i, kind in enumerate(kinds) if kind.dimension is not None}
        if (known := next((i for i in terms if i in found), None)) is not None:
            whole = times(terms[known], found[known])
            found = {i: times(whole, raised(factor, -1)) for i, factor in terms.items()} | found
    return [Kind("number", found.get(index)) for index in range(len(matrix[0]) - 1)]


def _eliminated(frame: Frame, matrix: list[list[Any]]) -> list[float]:
    """Gauss-Jordan. A cell that cancels to noise is zero, whatever the units of its row."""
    rows = [[float(frame.arithmetic.single(cell)) for cell in row] for row in matrix]
    count, done = len(rows[0]) - 1, 0
    for column in range(count):
        best = max(
            range(done, len(rows)),
            key=lambda i: abs(rows[i][column]) / (max(map(abs, rows[i][:-1])) or 1),
            default=None,
        )
        if best is None or not rows[best][column]:
            continue
        pivot = [cell / rows[best][column] for cell in rows[best]]
        rows[best], rows[done] = rows[done], pivot
        for row in (row for row in rows if row is not pivot):
            changed = ((cell, cell - row[column] * p) for cell, p in zip(row, pivot, strict=True))
            row[:] = [0.0 if abs(new) <= _SINGULAR * abs(old) else new for old, new in changed]
        done += 1
    if any(row[-1] for row in rows[done:]):
        cause = "the system has no answer: its equations contradict one another"
        raise Refusal(cause, "Check the equations.", code=Code.NO_ROOT)
    if done < count:
        cause = f"the system has many answers: {count} unknowns, but independent equations: {done}"
        raise Refusal(cause, _CHECK_EQUATIONS, code=Code.MANY_ROOTS)
    return [row[-1] + 0.0 for row in rows[:count]]
