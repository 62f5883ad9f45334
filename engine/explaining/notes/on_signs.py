"""Negative values by which a failing design would pass."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property

from ...editions.forces import is_force
from ...formulas.builtins.choices import flattened
from ...formulas.expression import (
    Call,
    Compare,
    Expression,
    Items,
    Logic,
    Negative,
    Power,
    Product,
    Terms,
    as_number,
    is_call,
    is_literal,
)
from ...linking.nodes import Node
from ...note import Note, warning
from ...solving.frame import Frame
from ...solving.ratios import demand_and_capacity
from ...units.figures import digits
from ..step_maker import StepMaker
from .spots import UNWORKABLE, Spot


def past_its_range(spot: Spot) -> Iterator[str]:
    """`M / (1 - P/P_e)` turns negative once P passes P_e, and a check on it then passes."""
    if type(spot.part) is not Product or "/" not in spot.part.sign:
        return
    factors = [*_factors(spot, 1)]
    for divisor in (each for side, each in factors if side < 0 and _is_difference(each)):
        if not any(max(pair) < 0 for pair in spot.rows(spot.part, divisor.part)):
            continue
        # One difference over another is a slope, which may well be negative within a formula.
        is_slope = any(side > 0 and _is_difference(each) for side, each in factors)
        around = [spot, *spot.outward()]
        formula = next(each for each in around if each.body is not None or each.parent is None)
        unsigned = any(is_call(each.part, "abs") or type(each.part) is Power for each in around)
        if not unsigned and (not is_slope or formula.least < 0):
            subject = "This" if around[-1].least < 0 else str(spot.part)
            yield (
                f"{subject} is negative because it divides by {divisor.part}, which is below zero."
                " The formula may be past the range in which it holds."
            )


def _factors(spot: Spot, side: int) -> Iterator[tuple[int, Spot]]:
    """With 1 or -1, for above or below the bar."""
    if type(spot.part) is Product:
        for sign, factor in zip(spot.part.sign, spot.args, strict=True):
            yield from _factors(factor, side if sign == "*" else -side)
    elif spot.part.sign == "" and spot.source:
        yield from _factors(spot.source, side)
    else:
        yield side, spot


def _is_difference(spot: Spot, or_multiple: bool = True) -> bool:
    spot = spot.written_out
    if type(spot.part) is Product and or_multiple:
        return any(_is_difference(each, False) for side, each in _factors(spot, 1) if side > 0)
    if is_call(spot.part, "if") or type(spot.part) is Items:
        return any(map(_is_difference, spot.args[type(spot.part) is Call :][:2]))
    return type(spot.part) is Terms and "-" in spot.part.sign


class Signs:
    """Follows the demands of the checks back through the sheet."""

    def __init__(self, maker: StepMaker, feeding: Iterable[Node]) -> None:
        self.maker = maker
        # The sheet's formulas that a check rests on.
        self._feeding = [
            n for n in feeding if n.written_on_sheet and maker.result(n).formula is not None
        ]
        self._followed: set[object] = set()

    def notes(self, passing: Iterable[Node]) -> Iterator[Note]:
        """`passing` are the checks that hold, for some item at least."""
        for node in (node for node in passing if node.call is None):
            for comparison in _comparisons(self._spot(node)):
                with suppress(*UNWORKABLE):
                    yield from self._on_comparison(node, comparison)
        for node in self._feeding:
            if node.call and is_force(self.maker.result(node).kind):
                with suppress(*UNWORKABLE):
                    yield from self._hidden_within(self._spot(node))

    def _spot(self, node: Node) -> Spot:
        formula = self.maker.result(node).formula
        assert formula is not None
        return Spot(formula, Frame(self.maker.solver, node))

    def _on_comparison(self, check: Node, comparison: Spot) -> Iterator[Note]:
        sides = demand_and_capacity(comparison.part, tuple(comparison.args))
        if sides is None or is_literal(sides[0].part) > is_literal(sides[1].part):
            return
        demand, capacity = sides
        if any(low < 0 < high for low, high in comparison.rows(demand.part, capacity.part)):
            causes = (text for each in demand.written_out.walk() for text in past_its_range(each))
            mend = "If the sign is a direction, check that direction against its own capacity."
            text = "The demand is negative, so this passes however large it is."
            yield warning(check.key, f"{text} {next(causes, mend).replace('This', 'It', 1)}")
        elif demand.least >= 0:
            yield from (warning(check.key, text) for text in _negative_terms(demand))
            yield from self._hidden_within(demand)

    def _hidden_within(self, demand: Spot) -> Iterator[Note]:
        for spot in _carried(demand, self._followed):
            if is_call(spot.part, "max", "maximum") and (hidden := self._hidden_by(spot)):
                yield warning(
                    spot.frame.node.key,
                    f"{spot.part} passes over {hidden}, which is negative and is not checked."
                    " For the greatest size, use abs. If only positive values are meant, write"
                    " max(0, ...).",
                )

    def _hidden_by(self, spot: Spot) -> str:
        """A list's negative item, or else a negative value that is larger than the greatest."""
        call = spot.part
        if any(_is_a_floor(each) for each in (spot, *spot.outward())):
            return ""
        if call.sign == "maximum":
            lowest = Call(*call.args, sign="minimum", place=call.place)
            larger = any(-low > high * (1 + 1e-9) >= 0 for low, high in spot.rows(lowest, call))
            return "the least value" if larger and not self._is_seen_to(spot.args[0]) else ""
        if any(arg.kind.rows and arg.kind.rows.signed for arg in spot.args):
            return ""
        for values in spot.gathered():
            greatest = max(flattened(values), default=0.0)
            for arg, value in zip(spot.args, values, strict=True):
                is_list = type(value) is tuple and type(arg.part) is not Items
                least = min(flattened([value]), default=0.0)
                bound = 0.0 if is_list and not _is_a_greatest(arg) else -greatest * (1 + 1e-9)
                if least < bound <= 0 <= greatest and not self._is_seen_to(arg):
                    return f"an item of {arg.part}" if type(value) is tuple else str(arg.part)
        return ""

    def _is_seen_to(self, spot: Spot) -> bool:
        """Whether some check takes its least value, or its size."""
        nodes = {*map(spot.frame.link, spot.part.names)}
        return bool(nodes) and nodes <= self._taken_downward

    @cached_property
    def _taken_downward(self) -> set[Node]:
        return {
            node.links[name]
            for node in self._feeding
            for part in self._spot(node).part.walk()
            if type(part) is Negative or is_call(part, "min", "minimum", "abs")
            for name in part.names
            if name in node.links
        }


def _is_a_floor(spot: Spot) -> bool:
    """A least load, as in `max(p, 16 psf)`, is for a size. Any other typed number is a floor."""
    typed = map(as_number, spot.part.args if is_call(spot.part, "max") else ())
    return any(n is not None and not (n.value and is_force(spot.kind)) for n in typed)


def _is_a_greatest(spot: Spot) -> bool:
    """An envelope's greatest values, by span or by combination, are meant with their signs."""
    node = spot.written_out.node
    return bool(node and node.analysis and node.analysis.results[node.name].sense > 0)


def _comparisons(spot: Spot) -> Iterator[Spot]:
    spot = spot.written_out
    if type(spot.part) is Compare:
        yield spot
    elif type(spot.part) in (Logic, Items) or is_call(spot.part, "all", "any", "if"):
        for arg in spot.args[is_call(spot.part, "if") :]:
            yield from _comparisons(arg)


def _carried(demand: Spot, seen: set[object], plain: bool = False) -> Iterator[Spot]:
    """The parts that raise a demand as they rise. If `plain`, only through plain numbers."""
    waiting = [demand]
    while waiting:
        spot = waiting.pop().written_out
        part, key = spot.part, spot if spot.parent else (spot.frame.node, spot.part)
        if key in seen or not part.args or (plain and spot.kind.dimension):
            continue
        seen.add(key)
        yield spot
        if type(part) in (Terms, Product):
            waiting += [arg for sign, arg in zip(part.sign, spot.args, strict=True) if sign in "+*"]
        elif type(part) is Items or is_call(part, "sum", "max", "min", "if"):
            waiting += spot.args[is_call(part, "if") :]
        elif is_call(part, "maximum"):
            waiting.append(spot.args[0])


def _negative_terms(demand: Spot) -> Iterator[str]:
    """The ratios below zero that are added into a utilisation."""
    for spot in _carried(demand, set(), plain=True):
        for term in _added(spot):
            if term.least < 0:
                yield (
                    f"The term {term.part} is {digits(term.least)}, so it lowers the sum that is"
                    " checked. Each term of a utilisation is a load over its capacity in that"
                    " direction."
                )


def _added(spot: Spot) -> list[Spot]:
    """The terms of a sum of ratios. One with a plain constant in it, like 1 + e/L, is a factor."""
    part: Expression = spot.part
    terms: list[Spot] = []
    if type(part) is Terms:
        terms = [term for sign, term in zip(part.sign, spot.args, strict=True) if sign == "+"]
    elif is_call(part, "sum"):
        terms = [t for arg in spot.args for t in (arg.args if type(arg.part) is Items else [arg])]
    return [] if any(is_literal(term.part) for term in terms) else terms
