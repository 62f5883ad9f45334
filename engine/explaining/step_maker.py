"""The solver's raw results as Steps: units to show, and what a case shares with its parent."""

from collections.abc import Container, Iterable, Sequence
from itertools import chain
from operator import attrgetter

from ..editions.forces import is_force
from ..editions.model import Member
from ..formulas.builtins.declaration import Inapplicable
from ..formulas.expression import (
    INDEX,
    SHARE,
    Expression,
    Items,
    Name,
    Number,
    as_number,
    is_call,
    is_literal,
    is_named,
    unbracketed,
)
from ..formulas.load_values import LoadValue, numbers_in
from ..formulas.rows import at_item
from ..linking.callee import GIVEN
from ..linking.graph import says_far
from ..linking.nodes import CallSite, Node
from ..linking.ordering import in_dependency_order
from ..once import quickly
from ..reading.statements import Expect, Solve
from ..role import Role
from ..solving.outcomes import Result
from ..solving.solver import Solver
from ..units.kinds import Kind
from ..units.registry import NO_UNIT, PLAIN, Unit
from ..units.systems import in_system, natural_unit, systems_of
from .step import Operands, Origin, Step

_NOT_IN_ITS_UNIT = (Role.CHECK, Role.ARGUMENT)
_KEY = attrgetter("key")


class StepMaker:
    """Makes each step once, after those that it uses."""

    def __init__(self, solver: Solver) -> None:
        self.solver, self.system = solver, solver.system
        self.by_node: dict[Node, Step] = {}
        self.by_key: dict[str, Step] = {}
        self.nodes: dict[Step, Node] = {}
        self._same_as: dict[Node, Node] = {}
        self._compared: set[Node] = set()
        self._inherited: dict[Node, bool] = {}
        self._unchanged: dict[CallSite, bool] = {}
        self.has_cases = any(sheet.cases for sheet in solver.graph.sheet.with_parts())

    def result(self, node: Node) -> Result:
        result = self.solver.outcomes.get(node) or self.solver.solve(node)
        assert isinstance(result, Result)
        return result

    def original(self, node: Node) -> Node:
        """The node itself, or its ancestor in the case where nothing that it uses changed."""
        while self.has_cases and self._is_inherited(node):
            if node not in self._compared:
                for other in self.upstream([node], self._compared, raw=True):
                    self._compare(other)
            if node not in self._same_as:
                break
            node = self._same_as[node]
        return node

    def _is_inherited(self, node: Node) -> bool:
        if node not in self._inherited:
            self._inherited[node] = node.inherited or any(c.inherited for c in node.enclosing())
        return self._inherited[node]

    def _compare(self, node: Node) -> None:
        if node in self._compared:
            return
        self._compared.add(node)
        if node.key.aside:
            return
        graph, enclosing = self.solver.graph, [*node.enclosing()]
        for call in reversed(enclosing):
            if call.inherited and not call.whole and self._is_unchanged(call):
                self._same_as[node] = graph.in_parent(node, call.scope)
                return
        # A call for each item is the same as a whole, or is worked again as a whole.
        if not node.inherited or (enclosing and enclosing[0].scope is node.scope):
            return
        result = self.result(node)
        if not any(node.scope.holds(self.original(other)) for other in result.uses):
            parent = graph.in_parent(node)
            before = self.solver.solve(parent)
            # A search also depends on what its failed trials used, so the values are compared.
            if isinstance(before, Result) and (not result.search or before.value == result.value):
                self._same_as[node] = parent

    def _is_unchanged(self, call: CallSite) -> bool:
        if call not in self._unchanged:
            # Until it is known, an argument that uses the call's own results counts as changed.
            self._unchanged[call] = False
            given = [
                n
                for n in self.solver.graph.arguments(call)
                if not says_far(n.statement, call.scope)
            ]
            self._unchanged[call] = all(
                isinstance(self.solver.solve(node), Result) and self.original(node) is not node
                for node in given
            )
        return self._unchanged[call]

    def item(self, step: Step, index: int) -> Step:
        """One item of a list, from 0, with the formula as it is for that item."""
        key = step.key.at(index)
        if key not in self.by_key:
            formula = step.formula
            if formula is not None:
                formula = unbracketed(
                    at_item(formula, index, Operands(step, self.by_key, self.system))
                )
            item = self.by_key[key] = step.copy()
            item.key, item.name, item.formula = key, f"{step.name}[{index + 1}]", formula
            item.value, item.kind, item.code_value = step.value[index], step.kind.item, None
            item.whole, item.index = step, index
        return self.by_key[key]

    def upstream(self, roots: list[Node], done: Container[Node], raw: bool = False) -> list[Node]:
        """`roots` and all that they use, in dependency order, leaving out what is `done`."""

        def uses(node: Node) -> Sequence[Node]:
            used = self.result(node).uses
            return [*map(self.original, used)] if self.has_cases and not raw else used

        return in_dependency_order(roots, uses, done)

    def step(self, node: Node) -> Step:
        if step := self.by_node.get(node):
            return step
        if (node := self.original(node)) not in self.by_node:
            self.add(self.upstream([node], self.by_node))
        return self.by_node[node]

    def add(self, nodes: Iterable[Node]) -> None:
        """They are originals, each after those that it uses."""
        made = self.by_node
        for node in nodes:
            result = self.result(node)
            sources = map(self.original, result.uses) if self.has_cases else result.uses
            used = [*map(made.__getitem__, sources)]
            keeps = self.solver.remembers and node.role is not Role.GIVEN
            basis = keeps and (result, node.statement, [(each.key, each.unit) for each in used])
            if not (basis and node.explained and node.explained[0] == basis):
                node.explained = basis, self._make(node, result, used)
            made[node] = self.by_key[node.key] = step = node.explained[1]
            self.nodes[step] = node

    def _make(self, node: Node, result: Result, steps: list[Step]) -> Step:
        statement, member, call = node.statement, node.member, node.call
        used, operands, keys = dict(zip(result.uses, steps, strict=True)), {}, {}
        for name, other in node.links.items():
            if step := used.get(other):
                operands[name], keys[name] = step, step.key
        clause = ("" if node.owner else statement.reference) if member is None else member.clause
        if member and member.role is Role.STEP:
            clause = result.branch.clause if result.branch else self._clause_replaced(node, member)
        whence = (
            call.edition if call else None,
            member,
            call.statement.arguments if call else (),
            result.branch,
            result.tested,
            result.bare_unit,
            result.reading,
            result.search,
            result.cause,
            result.causes,
        )
        return Step(
            key=node.key,
            name=node.name.removeprefix(f"{GIVEN}.") if node.owner else node.name,
            role=node.role,
            case=node.scope.name,
            call=node.site.key if node.site else None,
            value=result.value,
            kind=result.kind,
            unit=self._unit(node, result, operands),
            meaning=member.title if member else _meaning(node),
            clause=clause,
            statement=statement,
            formula=result.formula,
            operands=keys,
            uses=tuple(dict.fromkeys(map(_KEY, steps))),
            origin=quickly(Origin, whence),
            code_value=self.code_value(node) if node.role is Role.GIVEN else None,
        )

    def given(self, call: CallSite) -> dict[str, Step]:
        """The arguments that have values."""
        nodes = self.solver.graph.arguments(call)
        steps = {n.name: self.step(n) for n in nodes if isinstance(self.solver.solve(n), Result)}
        return {name: step for name, step in steps.items() if not step.inapplicable}

    def _clause_replaced(self, node: Node, member: Member) -> str:
        """For a step that was given, the clause that the code would have used."""
        code = None if member.common_clause else self._by_the_code(node)
        return code.branch.clause if code and code.branch else member.common_clause

    def code_value(self, node: Node) -> object:
        code = self._by_the_code(node)
        return code.value if code else None

    def _by_the_code(self, node: Node) -> Result | None:
        if node.role is not Role.GIVEN or node.call is None:
            return None
        # With one end of an iteration given, the other is a single pass and not the code's value.
        members = node.call.provision.members.values() if node.call.provision.iterates else ()
        if any(m.converges_to and node.name in (m.name, m.converges_to) for m in members):
            return None
        outcome = self.solver.solve(self.solver.graph.code_value(node))
        if isinstance(outcome, Result) and not isinstance(outcome.value, Inapplicable):
            return outcome
        return None

    def _unit(self, node: Node, result: Result, operands: dict[str, Step]) -> Unit:
        statement, member, formula = node.statement, node.member, result.formula
        asked: Unit | None = getattr(statement, "unit", None)
        if node.role is Role.GATHERED:
            return next(iter(operands.values())).unit if operands else NO_UNIT
        value, kind = result.value, result.kind
        if node.role is Role.CHECK:
            value, kind = max(result.sides, key=_size, default=0.0), result.side_kind
        if asked is not None:
            # A member serves sheets of either system, as a provision does.
            is_open = node.scope.instance.is_member and asked.text and not result.bare_unit.text
            return in_system(asked, self.system, _size(value)) if is_open else asked
        if kind.type != "number" and not kind.is_load:
            return NO_UNIT
        if node.analysis:
            given = {step.name: step for step in operands.values()}
            return node.analysis.unit(node.name, given, self.system)
        typed = statement.printed if isinstance(statement, Expect) else formula
        if node.written_on_sheet and typed is not None:
            typed = typed.args[0] if type(typed) is Items and typed.args else typed
            if is_named(typed) and is_literal(typed):
                typed = next((n for n in typed.walk() if type(n) is Number and n.value), typed)
            if (literal := as_number(typed)) is not None and literal.unit.text:
                return literal.unit
        if node.role is Role.GIVEN and node.call and node.scope.instance.is_member:
            # Like a footing's weight, which is added to the load that the user gave.
            beside = (self.by_node.get(other) for other in node.call.nodes.values())
            for step in (step for step in beside if step and step.role is Role.ARGUMENT):
                if is_force(kind) and step.kind.dimension == kind.dimension:
                    return step.unit
        if member and member.kind and node.role not in _NOT_IN_ITS_UNIT:
            return in_system(member.unit, self.system, _size(value))
        copied = None if formula is None else unbracketed(formula)
        while copied is not None and is_call(copied, INDEX, SHARE):
            copied = copied.args[0]
        keeps_unit = kind.dimension or node.role is Role.MENTION
        if type(copied) is Name and copied.sign in operands and keeps_unit:
            unit = operands[copied.sign].unit
            if unit.dimension == kind.dimension and (
                node.site or systems_of(unit) <= {self.system}
            ):
                return unit
        sources = [formula]
        if isinstance(statement, Solve):
            sources += [
                *statement.bounds,
                statement.choices if isinstance(statement.choices, Expression) else None,
            ]
        written = [source for source in sources if source is not None]
        return inferred_unit(kind, value, written, operands, self.system)


def _meaning(node: Node) -> str:
    """A name that a case or a call gives a new value means what it meant."""
    if node.owner:
        return node.owner.callee.meaning(node.name)
    description, scope = node.statement.description, node.scope.parent
    while scope and not description and node.name in scope.definitions:
        description, scope = scope.definitions[node.name].description, scope.parent
    return description


def inferred_unit(
    kind: Kind, value: object, sources: list[Expression], operands: dict[str, Step], system: str
) -> Unit:
    """The unit for a value that was worked out from `sources`."""
    if not kind.angle and not kind.dimension:
        return NO_UNIT
    near = [step.unit for step in operands.values() if step.unit.text]
    for part in chain.from_iterable(source.with_units for source in sources):
        if isinstance(part, Number):
            near.append(part.unit)
        else:
            near.insert(0, part.worker.unit(system, near))
    return natural_unit(
        kind.dimension or PLAIN, kind.turn, system, _size(value), dict.fromkeys(near)
    )


def _size(value: object) -> float:
    if isinstance(value, tuple | LoadValue):
        return max(map(_size, numbers_in(value)), default=0.0)
    # As a plain float: the unit that a value is shown in is nothing for a sweep to track.
    size = abs(float(value)) if isinstance(value, float) else 0.0
    return 0.0 if size == float("inf") else size
