"""What an example proves: the formulas, constants and cells whose small change would break it.

Each change is really made, so a branch, a rounding or an iteration answers as it would to a slip
in the edition. Only the steps that follow from the change are solved again.
"""

import math
from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from ..editions.model import Member
from ..explaining.verdicts import Expectation, expectation_of
from ..formulas.expression import Expression, Number, Text, as_number, number
from ..formulas.itemwise import pick
from ..linking.graph import Graph
from ..linking.nodes import Exhausted, Node
from ..linking.ordering import in_dependency_order
from ..role import Role
from ..solving.outcomes import Result
from ..solving.solver import Solver
from .evidence import cell_key, cells_read, constants_of, formula_key

SMALL_CHANGE = 0.05


@dataclass(frozen=True)
class Change:
    """A slip in an edition: in what a step's formula says, or in the value that it gives."""

    value: Callable[[Node, Result], Any] | None = None
    member: Callable[[Member], Member] | None = None


class _Changed(Solver):
    """A solver for an edition with one slip in it."""

    change: Change

    def __init__(self, graph: Graph, parent: Solver | None = None) -> None:
        super().__init__(graph, parent=parent)
        self.recalls = self.remembers = False

    def trial(self, node: Node, assumed: Result, number: int) -> Solver:
        solver = _Changed(self.graph, self)
        solver.change, solver.outcomes[node] = self.change, assumed
        return solver

    def _attempt(self, node: Node) -> None:
        member = node.member
        if member and node.role is Role.EQUATION and self.change.member:
            node.member = self.change.member(member)
        try:
            super()._attempt(node)
        finally:
            node.member = member
        result = self.find(node)
        if self.change.value and isinstance(result, Result) and _is_worked(node, result):
            result.value = self.change.value(node, result)


def _is_worked(node: Node, result: Result) -> bool:
    return node.role is Role.EQUATION and bool(result.branch or result.search)


def proved_by(
    solver: Solver, expects: Sequence[tuple[Node, Expectation]], known: Container[str]
) -> Iterator[str]:
    """The keys of what these expects pin down, leaving out those that are `known`.

    No change may go unnoticed, up or down: a result at the edge of its tolerance fails by chance
    on one side. And one must give a wrong figure, since a refusal is the edition's word and not
    the source's. Only a constant may be held by refusals alone, as units hold an exponent.
    """
    for key, (nodes, changes) in _candidates(solver, [node for node, _ in expects]).items():
        if key in known:
            continue
        standing, broken = _standing(solver, nodes), False
        for change in changes:
            changed = _Changed(solver.graph)
            changed.change, changed.outcomes = change, {**standing}
            if holds := _holds(changed, expects):
                break
            broken |= holds is not None or change.member is not None
        else:
            if broken:
                yield key


def _candidates(solver: Solver, roots: list[Node]) -> dict[str, tuple[set[Node], list[Change]]]:
    """Each formula, constant and cell behind the results, with its nodes and its changes."""
    found: dict[str, tuple[set[Node], list[Change]]] = {}

    def uses(node: Node) -> Sequence[Node]:
        result = solver.find(node)
        return result.uses if isinstance(result, Result) else ()

    behind = set(in_dependency_order(roots, uses, set()))
    for node, result in solver.outcomes.items():
        if isinstance(result, Result) and _is_worked(node, result):
            for key, changes in _changes(node, result):
                found.setdefault(key, (set(), changes))[0].add(node)
    return {key: each for key, each in found.items() if each[0] & behind}


def _changes(node: Node, result: Result) -> Iterator[tuple[str, list[Change]]]:
    member, shares = node.member, (SMALL_CHANGE, -SMALL_CHANGE)
    assert member is not None
    key = formula_key(member, result.branch)
    if isinstance(result.value, str):
        parts = (part for formula in member.expressions() for part in formula.walk())
        texts = member.choices or [part.sign for part in parts if type(part) is Text]
        others = [text for text in dict.fromkeys(texts) if text != result.value] or [""]
        yield key, [Change(partial(_with_formula, key, other)) for other in others]
    else:
        yield key, [Change(partial(_with_formula, key, share)) for share in shares]
    for key in constants_of(member, result.branch):
        yield key, [Change(member=partial(_with_constant, key, share)) for share in shares]
    if reading := result.reading:
        for key in (cell_key(reading.table, cell) for cell in cells_read(reading)):
            yield key, [Change(partial(_with_cell, key, share)) for share in shares]


def _with_formula(key: str, change: Any, node: Node, result: Result) -> Any:
    """`change` is the share to move a number by, or the text to put in place of another."""
    assert node.member is not None
    if formula_key(node.member, result.branch) != key:
        return result.value
    if isinstance(change, str):
        return change
    # A zero that is typed in can be wrong. One that is worked out says nothing of its formula.
    typed = result.formula is not None and as_number(result.formula) is not None
    return _moved(result.value, change, node.member.unit.factor if typed else 0.0)


def _moved(value: Any, share: float, size_of_zero: float) -> Any:
    if isinstance(value, tuple):
        return tuple(_moved(item, share, size_of_zero) for item in value)
    if isinstance(value, bool):
        return not value
    if isinstance(value, float) and math.isfinite(value):
        return value + share * (value or size_of_zero)
    return value


def _with_constant(key: str, share: float, member: Member) -> Member:
    def moved(part: Expression, constant: Number) -> Expression:
        if part is not constant:
            return part.mapped(lambda arg: moved(arg, constant))
        size = constant.value / constant.unit.factor * (1 + share)
        return number(f"{size:.12g}", size, constant.unit, constant.place)

    for branch in member.branches:
        if key.startswith(formula_key(member, branch)):
            formula = moved(branch.expression, constants_of(member, branch)[key])
            slip = replace(branch, expression=formula)
            branches = (slip if each is branch else each for each in member.branches)
            return replace(member, branches=tuple(branches))
    return member


def _with_cell(key: str, share: float, _: Node, result: Result) -> Any:
    if reading := result.reading:
        table = reading.table
        for cell, weight in cells_read(reading).items():
            if cell_key(table, cell) == key:
                size = table.cell(*cell) or table.units[cell[1]].factor
                return result.value + weight * share * size
    return result.value


def _standing(solver: Solver, changed: set[Node]) -> dict[Node, Any]:
    """The outcomes that do not follow from these nodes. A search may have tried any of them."""
    standing: dict[Node, Any] = {}
    for node, outcome in solver.outcomes.items():
        if node in changed or (isinstance(outcome, Result) and outcome.search):
            continue
        if all(other in standing or other is node for other in outcome.touched):
            standing[node] = outcome
    return standing


def _holds(solver: Solver, expects: Sequence[tuple[Node, Expectation]]) -> bool | None:
    """Whether the example still comes out, or None if it is only refused."""
    refused = False
    for node, expect in expects:
        try:
            result = solver.solve(node)
        except Exhausted:
            return None
        if not isinstance(result, Result):
            refused = True
            continue
        step = replace(expect.step, value=pick(result.value, expect.step.index))
        if not expectation_of(step, result).ok:
            return False
    return None if refused else True
