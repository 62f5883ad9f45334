"""`solve A = B for x`, and the steps of a provision that are found by iteration."""

from collections.abc import Callable
from contextlib import suppress
from itertools import pairwise
from typing import Any

from ..editions.model import Member
from ..errors import Refusal, listed
from ..formulas.environment import Environment
from ..formulas.evaluation import evaluate
from ..formulas.expression import Brackets, Expression, Items, Name, Terms
from ..formulas.rearranging import real_roots, rearrange
from ..formulas.unit_check import side_kind
from ..formulas.unit_rules import wrong_kind
from ..reading.statements import Solve
from ..topics import Code
from ..units.figures import with_unit
from ..units.kinds import Kind
from ..units.registry import PLAIN, raised, times
from ..units.systems import usual_unit
from .frame import Frame
from .outcomes import Result, Search
from .trials import Rejected, Trials, bounds_of, searching

_SCAN_POINTS = 200
_AGREEMENT = 1e-7


def solved_equation(frame: Frame, statement: Solve) -> Result:
    name, (left, right) = statement.name, statement.condition.args
    difference = Terms(left, Brackets(right), sign="+-")
    others = [at for other, at in statement.condition.names.items() if other != name]
    mend = f"Give the range that holds the root: ... for {name} from LOW to HIGH."
    if not statement.bounds:
        if name not in statement.condition.names:
            raise Refusal(f"{name} does not appear in the equation itself", mend)
        frame.prepare(Items(*others))
        roots = _rearranged(frame, statement, difference, lambda root: root > 0)
        if roots is None:
            raise Refusal(f"the equation cannot be rearranged for {name}", mend)
        return _only(roots, frame, statement, "positive real root", mend)
    (low, high), kind = bounds_of(frame, statement.bounds)
    with searching(frame, kind) as trials:
        found = _scan(trials, statement.condition, low, high)
        results = [Result(root, kind, search=Search("root", target=difference)) for root in found]
        if len(found) == 1:
            trials.ask(found[0], lambda inner: _gap(inner, statement.condition), keep=True)
        direct = not any(frame.link(at.sign, at.place) in trials.varying for at in others)
    if direct:
        within = frame.arithmetic.compare
        exact = _rearranged(
            frame, statement, difference, lambda x: within(">=", x, low) & within("<=", x, high)
        )
        results = exact or results
    return _only(results, frame, statement, "root in this range", "Change the range to hold one.")


def _only(roots: list[Result], frame: Frame, statement: Solve, what: str, mend: str) -> Result:
    if len(roots) == 1:
        return roots[0]
    if not roots:
        raise Refusal(f"the equation has no {what} for {statement.name}", mend, code=Code.NO_ROOT)
    values = sorted(frame.arithmetic.single(root.value) for root in roots)
    unit = usual_unit(roots[0].kind.dimension or PLAIN, frame.system, values[0])
    shown = listed(with_unit(value, unit) for value in values[:6])
    raise Refusal(
        f"the equation has more than one {what}: {statement.name} = {shown}",
        mend,
        code=Code.MANY_ROOTS,
    )


def _rearranged(
    frame: Frame, statement: Solve, difference: Expression, wanted: Callable[[Any], Any]
) -> list[Result] | None:
    """The true roots among the rearranged forms, or None if there is no such form."""
    forms = rearrange(*statement.condition.args, statement.name)
    if not forms.candidates and not forms.coefficients:
        return None
    candidates = _polynomial_roots(frame, forms.coefficients, difference)
    faults = []
    for formula in forms.candidates:
        try:
            candidates.append(Result(*frame.work(formula), formula))
        except Refusal as refusal:
            faults.append(refusal)
    if faults and not candidates and not statement.bounds and faults[0].code is not Code.NOT_REAL:
        raise Refusal(faults[0].cause, faults[0].mend, statement.place)
    roots: list[Result] = []
    decide, close = frame.arithmetic.decide, frame.arithmetic.close
    for candidate in candidates:
        if candidate.kind.type != "number" or candidate.kind.many:
            raise Refusal(
                f"{statement.name} would be {candidate.kind.described()}", "Write it with =."
            )
        if decide(wanted(candidate.value)) and not any(
            decide(close(candidate.value, r.value)) for r in roots
        ):
            frame.own = candidate
            side_kind(statement.condition, frame)
            with suppress(Refusal):
                gap, size = _gap(frame, statement.condition)
                roots += [candidate] if decide(abs(gap) <= _AGREEMENT * size) else []
            frame.own = None
    return roots


def _polynomial_roots(
    frame: Frame, coefficients: tuple[Expression, ...], target: Expression
) -> list[Result]:
    worked = [frame.work(coefficient) for coefficient in coefficients]
    known = [
        (i, kind.dimension) for i, (_, kind) in enumerate(worked) if kind.dimension is not None
    ]
    if len(known) < 2:
        return []
    (first, highest), (last, lowest) = known[0], known[-1]
    kind = Kind("number", raised(times(lowest, raised(highest, -1)), 1 / (last - first)))
    roots = real_roots([frame.arithmetic.single(value) for value, _ in worked])
    return [Result(root, kind, search=Search("root", target=target)) for root in roots]


def _gap(frame: Frame, equation: Expression) -> tuple[Any, Any]:
    if (kind := frame.work(equation)[1]).many:
        raise wrong_kind(equation, kind, "one value", frame)
    return gap_of(equation, frame)


def gap_of(equation: Expression, frame: Environment) -> tuple[Any, Any]:
    """Left less right, and the size of the terms, against which a gap counts as small."""
    left, right = equation.args
    terms = [
        term for side in (left, right) for term in (side.args if type(side) is Terms else (side,))
    ]
    size = sum(abs(evaluate(term, frame)) for term in terms)
    return evaluate(left, frame) - evaluate(right, frame), size


def _scan(trials: Trials, equation: Expression, low: float, high: float) -> list[float]:
    single = trials.frame.arithmetic.single
    scale = 0.0

    def gap(value: float) -> float:
        nonlocal scale
        difference, scale = map(single, trials.ask(value, lambda inner: _gap(inner, equation)))
        return 0.0 if abs(difference) <= 1e-14 * scale else float(difference)

    points, rejection = [], None
    for index in range(_SCAN_POINTS + 1):
        value = low + (high - low) * index / _SCAN_POINTS
        try:
            points.append((value, gap(value)))
        except Rejected as rejected:
            rejection = rejection or rejected
    if rejection and not points:
        raise rejection
    roots = list(dict.fromkeys(value for value, difference in points if difference == 0))
    for (a, at_a), (b, at_b) in pairwise(points):
        if (at_a < 0 < at_b or at_b < 0 < at_a) and len(roots) < 6:
            with suppress(Rejected):
                root = _narrow(gap, a, at_a, b, at_b)
                # A jump or a pole changes the sign too, but leaves the gap wide.
                if abs(gap(root)) <= _AGREEMENT * min(abs(at_a), abs(at_b)) + 1e-12 * scale:
                    roots.append(root)
    return roots


def _narrow(gap: Callable[[float], float], a: float, at_a: float, b: float, at_b: float) -> float:
    """A root between two points of opposite sign: false position, with halving as a guard."""
    for turn in range(200):
        x = (a * at_b - b * at_a) / (at_b - at_a)
        x = x if turn % 3 < 2 and min(a, b) < x < max(a, b) else (a + b) / 2
        at_x = gap(x)
        if at_x == 0 or abs(b - a) <= 1e-14 * abs(x):
            break
        a, at_a = (b, at_b) if (at_x > 0) != (at_b > 0) else (a, at_a / 2)
        b, at_b = x, at_x
    return x


def iterated(frame: Frame, member: Member) -> Result:
    """The value that, put into the steps that follow, comes out of them again."""
    (low, high), kind = bounds_of(frame, member.between)
    with searching(frame, kind) as trials:

        def gap(value: float, keep: bool = False) -> float:
            after = trials.ask(value, lambda inner: inner.value(member.converges_to), keep)
            return float(frame.arithmetic.total([frame.arithmetic.single(after), -value]))

        at_low, at_high = gap(low), gap(high)
        if at_low * at_high < 0:
            root = _narrow(gap, low, at_low, high, at_high)
        else:
            root = low if at_low == 0 else high
        if abs(gap(root, keep=True)) > _AGREEMENT * abs(root):
            span = f"from {member.between[0]} to {member.between[1]}"
            raise Refusal(
                f"no {member.converges_to} {span} satisfies the formula", "Check the inputs."
            )
    target = Terms(Name(sign=member.converges_to), Name(sign=member.name), sign="+-")
    return Result(root, kind, search=Search("iteration", target=target))
