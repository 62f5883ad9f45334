"""Give each call of the author's own functions the formula that it stands for."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from .. import limits
from ..errors import Refusal, listed
from ..formulas.builtins.calculus import Calculus, OverRange
from ..formulas.builtins.catalogue import builtin_of
from ..formulas.expression import Apply, Body, Computed, Expression, Items, Name, number
from ..reading.statements import Function, Invoke, Solve, Statement
from .load_names import LoadNames
from .nodes import Scope
from .ordering import in_dependency_order

# Each level multiplies the work by some hundreds.
_NESTED_RANGES = 2
_Line = TypeVar("_Line", bound=Statement)
# The function's line with its scope, and what to put before the names in its formula.
FoundFunction = tuple[Function, Scope, str]


class Functions:
    def __init__(
        self, find: Callable[[Expression, Scope], FoundFunction], loads: LoadNames
    ) -> None:
        self._find, self._loads = find, loads
        self._open: list[Function] = []

    def resolved(self, formula: Expression, scope: Scope) -> Expression:
        return self._with_bodies(self._loads.resolved(formula, scope), scope)

    def _with_bodies(self, node: Expression, scope: Scope) -> Expression:
        if not node.has_functions:
            return node
        node = node.mapped(lambda arg: self._with_bodies(arg, scope))
        if type(node) is Apply:
            node = self._called(node, scope)
        if node.size > limits.FORMULA_PARTS and type(node) is not Items:
            most = f"the limit of {limits.FORMULA_PARTS:,} parts"
            cause = f"with its functions written out, this is past {most}"
            raise Refusal(cause, "Give some of the calls steps of their own.", node.place)
        if isinstance(builtin_of(node), Calculus):
            _refuse_hidden_variable(node, scope)
            if _range_depth(node) > _NESTED_RANGES:
                cause = f"integrals and extremes are nested more than {_NESTED_RANGES} deep"
                raise Refusal(cause, "Write the innermost one as its closed form.", node.place)
        return node

    def body(self, function: Function, scope: Scope) -> Expression:
        if function in self._open:
            circle = [each.name for each in self._open[self._open.index(function) :]]
            cause = (
                f"the function {function.name} calls itself: {' -> '.join([*circle, circle[0]])}"
            )
            raise Refusal(cause, "Write its formula without it.", function.place)
        if len(self._open) >= limits.FUNCTION_DEPTH:
            cause = f"functions are nested past the limit of {limits.FUNCTION_DEPTH} levels"
            raise Refusal(cause, "", function.place)
        if type(function.body.args[0]) is Computed:
            # Its names are those of its own call.
            return function.body.args[0]
        if function not in scope.bodies:
            self._open.append(function)
            try:
                formula = self._loads.with_shares_of(function, scope)
                scope.bodies[function] = self.resolved(formula, scope)
            finally:
                self._open.pop()
        return scope.bodies[function]

    def _called(self, call: Expression, scope: Scope) -> Expression:
        function, home, prefix = self._find(call, scope)
        parameters = function.body.parameters
        if len(call.args) != len(parameters):
            cause = f"{call.sign} takes {listed(parameters)}, but is given {len(call.args)} values"
            raise Refusal(cause, "Check the commas. Decimals take a point.", call.place)
        formula = self.body(function, home)
        if prefix:
            names = formula.names.items()
            formula = formula.replaced(
                {n: Name(sign=prefix + n, place=at.place) for n, at in names}
            )
        unit = [number("1", 1, function.unit)] if function.unit else []
        body = Body(formula, Name(sign=call.sign, place=call.place), *unit, sign=function.body.sign)
        return call.rebuilt([*call.args, body])


def _range_depth(node: Expression) -> int:
    inner = [*map(_range_depth, node.args)]
    if isinstance(builtin_of(node), OverRange):
        inner[0] += 1
    return max(inner, default=0)


def _refuse_hidden_variable(call: Expression, scope: Scope) -> None:
    """In diff(M, x), a step M that was worked out from the sheet's x would count as constant."""
    body = call.args[0]
    if body.sign not in scope.definitions:
        return

    def uses(name: str) -> list[str]:
        line = scope.definitions.get(name.partition(".")[0])
        return [n for formula in line.formulas.values() for n in formula.names] if line else []

    for name in body.names:
        if name != body.sign and body.sign not in in_dependency_order([name], uses):
            continue
        cause = (
            f"{name} depends on the sheet's own {body.sign}, which {call.sign} does not vary there"
        )
        mend = f"Make a function of {body.sign} of each step between them, or rename the variable."
        raise Refusal(cause, mend, call.place)


def with_formulas(line: _Line, change: Callable[[Expression], Expression]) -> _Line:
    """A copy with each formula changed, or the line itself if none does."""
    changes: dict[str, Any] = {}
    for name, formula in () if isinstance(line, Invoke) else line.formulas.items():
        if (new := change(formula)) is not formula:
            changes[name] = new
    if isinstance(line, Solve) and line.bounds:
        changes["bounds"] = tuple(map(change, line.bounds))
    return replace(line, **changes) if changes else line
