"""Functions that test something, or that follow a test."""

from collections.abc import Sequence
from typing import Any

import sympy

from ...units.kinds import TEXT, TRUTH, Kind, fits
from ..arithmetic import Arithmetic
from ..expression import Expression
from ..itemwise import each_item
from ..unit_rules import Context, alike, require_list, require_truth, wrong_kind
from .declaration import Builtin, Inapplicable, Surroundings


class If(Builtin):
    signature = "if(condition, a, b)"
    description = "a where the condition holds, else b. The book shows the branch taken, and why"
    example = "if(2 > 1, 5 ft, 6 ft) = 5 ft"

    def kind(self, call: Expression, kinds: Sequence[Kind], context: Context) -> Kind:
        require_truth(call.args[0], kinds[0], context)
        return alike(call.args[1:], [kind.item for kind in kinds[1:]], "choose between", context)

    def evaluate(self, call: Expression, where: Surroundings) -> Any:
        needed: set[int] = set()

        def taken(holds: Any, here: Surroundings) -> Any:
            if (side := 1 if where.arithmetic.decide(holds) else 2) not in needed:
                where.need(call.args[side].certain_names)
                needed.add(side)
            return here.evaluate(call.args[side])

        holds = where.evaluate(call.args[0])
        if type(holds) is not tuple:
            return where.as_long_as(taken(holds, where), [call.args[2 if 1 in needed else 1]])
        one = where.items(len(holds))
        return each_item(len(holds), lambda index: taken(holds[index], one(index)))

    def form(self, args: Sequence[Any]) -> Any:
        return sympy.Piecewise((args[1], args[0]), (args[2], True))


class Test(Builtin):
    """It gives true or false."""

    def kind(self, call: Expression, kinds: Sequence[Kind], context: Context) -> Kind:
        return TRUTH


class StartsWith(Test):
    signature = "starts_with(text, start)"
    description = "True or false, in any letter case"
    example = 'starts_with("W12x26", "w") = true'

    def kind(self, call: Expression, kinds: Sequence[Kind], context: Context) -> Kind:
        for arg, kind in zip(call.args, kinds, strict=True):
            if not fits(kind.item, TEXT):
                raise wrong_kind(arg, kind, "text", context)
        return TRUTH

    def value(self, arithmetic: Arithmetic, values: Sequence[Any]) -> Any:
        return values[0].strip().casefold().startswith(values[1].casefold())


class All(Test):
    signature = "all(conditions)"
    description = "True if the condition holds for every item"
    example = "if(all([4 in, 9 in] < 6 in), 1, 2) = 2"
    takes_whole = (0,)
    settled_by = False

    def kind(self, call: Expression, kinds: Sequence[Kind], context: Context) -> Kind:
        require_truth(call.args[0], require_list(call.args[0], kinds[0], context), context)
        return TRUTH

    def value(self, arithmetic: Arithmetic, values: Sequence[Any]) -> Any:
        settled = any(arithmetic.decide(item) == self.settled_by for item in values[0])
        return settled == self.settled_by


class AnyOf(All):
    signature = "any(conditions)"
    description = "True if it holds for at least one"
    example = "if(any([4 in, 9 in] < 6 in), 1, 2) = 1"
    settled_by = True


class Given(Test):
    signature = "given(name)"
    description = "True if the call has this argument"
    only_in_editions = True
    takes_whole = (0,)

    def evaluate(self, call: Expression, where: Surroundings) -> Any:
        return where.given(call.args[0].sign)


class Combined(Test):
    signature = "combined(name)"
    description = "In a member, true if its loads are given as combined rows, and not by type"
    only_in_editions = True
    takes_whole = (0,)

    def evaluate(self, call: Expression, where: Surroundings) -> Any:
        """A member settles it before anything is solved, and nothing else takes rows."""
        return False


class Applies(Test):
    signature = "applies(name)"
    description = "True if this step has a value"
    only_in_editions = True
    takes_whole = (0,)

    def evaluate(self, call: Expression, where: Surroundings) -> Any:
        try:
            where.evaluate(call.args[0])
        except Inapplicable:
            return False
        return True


CONDITIONS = (If(), All(), AnyOf(), StartsWith(), Given(), Combined(), Applies())
