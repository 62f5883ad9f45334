"""Which names are lists, as far as the sheet shows without being solved.

A call must know that of its arguments before any is solved, since they may use its own steps.
"""

from collections.abc import Callable
from contextlib import suppress

from ..errors import CalcError
from ..formulas.building import whole
from ..formulas.builtins.catalogue import builtin_of
from ..formulas.expression import Computed, Expression, Items, Name
from ..reading.statements import Define, Definition, Invoke
from .callee import Callee
from .formula_callees import PartCallee
from .nodes import AlreadyReported, Scope
from .ordering import in_dependency_order
from .scopes import defined_as

_Defined = tuple[Scope, Definition]


class Shapes:
    def __init__(
        self,
        callee: Callable[[Invoke, Scope], Callee],
        resolved: Callable[[Expression, Scope], Expression],
    ) -> None:
        self._callee, self._resolved = callee, resolved

    def varied(self, call: Invoke, scope: Scope) -> tuple[str, ...]:
        """The arguments that are lists where the callee takes one value."""
        self._settle((scope, call))
        return scope.varied.get(call, ())

    def _formulas(self, defined: _Defined) -> list[Expression]:
        """A fault is passed over here, and reported when its line is solved."""
        scope, line = defined
        formulas = []
        for formula in line.formulas.values() if isinstance(line, Define | Invoke) else ():
            try:
                formulas.append(self._resolved(formula, scope))
            except (CalcError, AlreadyReported):
                formulas.append(whole(0))
        return formulas

    def _settle(self, start: _Defined) -> None:
        formulas: dict[_Defined, list[Expression]] = {}

        def uses(defined: _Defined) -> list[_Defined]:
            formulas[defined] = self._formulas(defined)
            names = (name for formula in formulas[defined] for name in formula.names)
            found = (defined_as(name, defined[0]) for name in names)
            return [
                (scope, line) for scope, line, *_ in found if line and line not in scope.is_list
            ]

        if start[1] in start[0].is_list:
            return
        for scope, line in in_dependency_order([start], uses):
            lists = [self._is_list(formula, scope) for formula in formulas[scope, line]]
            scope.is_list[line] = any(lists) or line.is_column
            scope.is_list[line] |= line.name in scope.instance.lists
            if isinstance(line, Invoke) and any(lists):
                with suppress(CalcError, AlreadyReported):
                    callee = self._callee(line, scope)
                    given = (
                        name for name, is_list in zip(line.arguments, lists, strict=True) if is_list
                    )
                    scope.varied[line] = tuple(
                        name
                        for name in given
                        if name in callee.names and not self._takes_list(callee, name)
                    )

    def _takes_list(self, callee: Callee, name: str) -> bool:
        if not isinstance(callee, PartCallee) or (callee.is_member and name in callee.accepted):
            kind = callee.takes(name) if name in callee.names else None
            return bool(kind and kind.many)
        scope, line, *_ = defined_as(name, callee.model.scopes[""])
        if line:
            self._settle((scope, line))
        return self._is_list(Name(sign=name), callee.model.scopes[""])

    def _is_list(self, node: Expression, scope: Scope) -> bool:
        if type(node) is Name:
            return self._names_a_list(node.sign, scope)
        if builtin := builtin_of(node):
            return builtin.gives_list or any(
                self._is_list(a, scope) for a in builtin.itemwise_args(node)
            )
        args = node.itemwise_args if isinstance(node, Computed) else node.args
        return type(node) is Items or any(self._is_list(arg, scope) for arg in args)

    def _names_a_list(self, name: str, scope: Scope) -> bool:
        scope, line, _, rest = defined_as(name, scope)
        if not isinstance(line, Invoke):
            return line is not None and scope.is_list.get(line, False)
        if varied := scope.varied.get(line):
            return rest in varied or rest not in line.arguments
        try:
            return self._takes_list(self._callee(line, scope), rest)
        except (CalcError, AlreadyReported):
            return False
