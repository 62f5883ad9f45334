"""Negative values by which a failing design would pass."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from ...formulas.building import applied
from ...formulas.builtins.choices import flattened
from ...formulas.evaluation import evaluate
from ...formulas.expression import (
    Apply,
    Brackets,
    Compare,
    Expression,
    Items,
    Logic,
    Name,
    Product,
    Terms,
    is_call,
    is_literal,
    unbracketed,
)
from ...formulas.itemwise import itemwise
from ...formulas.unit_check import kind_of
from ...note import Note, warning
from ...solving.frame import Frame
from ...solving.outcomes import Result
from ...solving.ratios import demand_and_capacity
from ...units.figures import digits
from .on_formulas import UNWORKABLE, written_out


def past_its_range(result: Result, frame: Frame) -> Iterator[Note]:
    """`M / (1 - P/P_e)` turns negative once P passes P_e, and a check on it then passes."""
    if _least(result.value) < 0 and result.formula is not None:
        with suppress(*UNWORKABLE):
            for divisor in _negative_divisors(result.formula, frame):
                yield warning(frame.node.key, f"This is negative {_because(divisor)}")


def _least(value: Any) -> float:
    return min((item for item in flattened([value]) if isinstance(item, float)), default=0.0)


def _because(divisor: Expression) -> str:
    return (
        f"because it divides by {divisor}, which is below zero."
        " The formula may be past the range in which it holds."
    )


def branches_taken(part: Expression, frame: Frame) -> list[Expression]:
    """The branches of an `if` that any item takes."""
    return [part.args[1 if holds else 2] for holds in {*flattened([evaluate(part.args[0], frame)])}]


def _negative_divisors(
    part: Expression, frame: Frame, divides: bool = False
) -> Iterator[Expression]:
    if divides and type(part) in (Terms, Name):
        difference = written_out(part, frame)[0]
        if (
            type(difference) is Terms
            and "-" in difference.sign
            and _least(evaluate(part, frame)) < 0
        ):
            yield part
    elif is_call(part, "if"):
        for branch in branches_taken(part, frame):
            yield from _negative_divisors(branch, frame, divides)
    elif type(part) is Apply:
        yield from _negative_divisors(applied(part), frame, divides)
    elif type(part) in (Terms, Product, Brackets):
        for index, arg in enumerate(part.args):
            flips = type(part) is Product and part.sign[index] == "/"
            yield from _negative_divisors(arg, frame, divides != flips)


def passes_by_its_sign(result: Result, frame: Frame) -> Iterator[Note]:
    """For a check that the sheet itself writes."""
    assert result.formula is not None
    for comparison in _comparisons(result.formula):
        with suppress(*UNWORKABLE):
            sides = demand_and_capacity(comparison, comparison.args)
            if sides is None or is_literal(sides[0]) > is_literal(sides[1]):
                continue
            demand, capacity = (evaluate(side, frame) for side in sides)
            texts = _negative_terms(sides[0], frame) if _least(demand) >= 0 else []
            if any(flattened([itemwise(lambda pair: pair[0] < 0 < pair[1], [demand, capacity])])):
                texts = [_negative_demand(*written_out(sides[0], frame))]
            yield from (warning(frame.node.key, text) for text in texts)


def _comparisons(formula: Expression) -> Iterator[Expression]:
    formula = unbracketed(formula)
    if type(formula) is Logic:
        yield from (inner for part in formula.args for inner in _comparisons(part))
    elif type(formula) is Compare:
        yield formula


def _negative_demand(demand: Expression, frame: Frame) -> str:
    text = "The demand is negative, so this passes however large it is."
    if (divisor := next(_negative_divisors(demand, frame), None)) is not None:
        return f"{text} It is negative {_because(divisor)}"
    return f"{text} If the sign is a direction, check that direction against its own capacity."


def _negative_terms(demand: Expression, start: Frame) -> list[str]:
    """The ratios below zero that are added into a utilisation, through any of the sheet's steps."""
    texts, seen = [], set()
    waiting = [(demand, start)]
    while waiting:
        part, frame = written_out(*waiting.pop())
        if (part, frame.node) in seen or kind_of(part, frame).dimension:
            continue
        seen.add((part, frame.node))
        for term in _added(part, frame):
            if not is_literal(term) and (size := _least(evaluate(term, frame))) < 0:
                texts.append(
                    f"The term {term} is {digits(size)}, so it lowers the sum that is checked."
                    " Each term of a utilisation is a load over its capacity in that direction."
                )
        if is_call(part, "if"):
            waiting += [(branch, frame) for branch in branches_taken(part, frame)]
        elif type(part) in (Terms, Product, Items) or is_call(part, "sum", "max", "min"):
            waiting += [(arg, frame) for arg in part.args]
    return texts


def _added(part: Expression, frame: Frame) -> list[Expression]:
    """The terms of a sum of ratios. One with a plain constant in it, like 1 + e/L, is a factor."""
    terms: list[Expression] = []
    if type(part) is Terms:
        terms = [term for sign, term in zip(part.sign, part.args, strict=True) if sign == "+"]
    elif is_call(part, "sum"):
        terms = [t for arg in part.args for t in (arg.args if type(arg) is Items else (arg,))]
    return [] if any(map(is_literal, terms)) else terms
