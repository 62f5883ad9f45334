"""The graph as it is seen from inside one node."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Protocol

from ..errors import Place, Refusal
from ..formulas.arithmetic import Arithmetic
from ..formulas.builtins.declaration import Inapplicable
from ..formulas.environment import Environment
from ..formulas.evaluation import evaluate
from ..formulas.expression import Expression, Items, Name
from ..linking.graph import Graph
from ..linking.nodes import AlreadyReported, Node
from ..role import Role
from ..topics import Code
from ..units.kinds import UNKNOWN, Kind
from .outcomes import Assumed, Blocked, Failure, Pending, Result


class Solving(Protocol):
    """What a node may ask of the solver that it is in."""

    graph: Graph
    arithmetic: Arithmetic
    system: str
    assumed: Assumed
    outcomes: dict[Node, Result | Failure]

    @property
    def parent(self) -> "Solving | None": ...

    def find(self, node: Node) -> Result | Failure | None: ...

    def at_once(self, node: Node) -> Result | Failure | None: ...

    def solve(self, root: Node) -> Result | Failure: ...

    def trial(self, node: Node, assumed: Result, number: int) -> "Solving": ...

    def problems(self, roots: Iterable[Node]) -> list[Refusal]: ...


class Frame(Environment):
    """`uses` are the values put into the formula; `touched` adds those that only guard it."""

    def __init__(self, solver: Solving, node: Node) -> None:
        self.solver, self.node = solver, node
        self.arithmetic, self.system = solver.arithmetic, solver.system
        self.may_be_far = False
        self.uses: dict[Node, None] = {}
        self.touched: dict[Node, Result | Failure] = {}
        self.own: Result | None = None

    def outcomes(self, nodes: Iterable[Node]) -> list[Result | Failure]:
        outcomes, pending, touched, near = [], [], self.touched, self.solver.outcomes
        for node in nodes:
            outcome = touched.get(node) or near.get(node) or self._found(node)
            if outcome := outcome or self.solver.at_once(node):
                touched[node] = outcome
                outcomes.append(outcome)
            else:
                pending.append(node)
        if pending:
            raise Pending(pending)
        return outcomes

    def _found(self, node: Node) -> Result | Failure | None:
        if node is self.node and self.own:
            return self.own
        return self.solver.find(node) if self.solver.parent else self.solver.outcomes.get(node)

    def link(self, name: str, place: Place | None = None) -> Node:
        return self.solver.graph.link(self.node, name, place)

    def need(self, names: Iterable[str]) -> None:
        links, link = self.node.links, self.solver.graph.link
        nodes = [links.get(name) or link(self.node, name) for name in names]
        if Failure in map(type, outcomes := self.outcomes(nodes)):
            pairs = zip(nodes, outcomes, strict=True)
            raise Blocked([node for node, outcome in pairs if isinstance(outcome, Failure)])

    def lacks_inputs(self, failed: Sequence[Node]) -> bool:
        """Whether that is all that holds this node up."""
        lacking = [getattr(self._found(node), "lacks_inputs", False) for node in failed]
        return self.node.role is Role.MISSING or (bool(lacking) and all(lacking))

    def value(self, name: str) -> Any:
        node = self.node.links.get(name) or self.link(name)
        result = self.touched.get(node) or self.outcomes([node])[0]
        if isinstance(result, Failure):
            raise Blocked([node])
        self.uses[node] = None
        value = result.value
        if isinstance(value, Inapplicable):
            raise Inapplicable(value.reason)
        if node.call and self.arithmetic.has_far(value):
            self.may_be_far = True
        return value

    def given(self, name: str) -> bool:
        return self.node.call is not None and name in self.node.call.statement.arguments

    def kind(self, name: str) -> Kind:
        node = self.node.links.get(name) or self.link(name)
        outcome = self.touched.get(node) or self.solver.outcomes.get(node) or self._found(node)
        if isinstance(outcome, Result):
            return outcome.kind
        return (node.member and node.member.kind) or UNKNOWN

    def try_value(self, node: Expression, within: Environment | None = None) -> Any:
        uses = dict(self.uses)
        try:
            return super().try_value(node, within)
        except Blocked:
            return None
        finally:
            self.uses = uses

    def prepare(self, expression: Expression) -> None:
        """Solve what it needs. A sheet's other branch is solved too, for its units alone."""
        if not expression.names:
            return
        if self.node.written_on_sheet:
            outcomes = self.outcomes(self._links(expression.names))
            if Failure not in map(type, outcomes):
                return
        self.need(expression.certain_names)

    def _links(self, names: Mapping[str, Expression]) -> list[Node]:
        """Every unknown name of a line is reported, not only its first."""
        nodes, link = [], self.solver.graph.link
        for name, at in names.items():
            try:
                nodes.append(link(self.node, name, at.place))
            except Refusal as refusal:
                self.solver.graph.problems.append(refusal.at(self.node.statement.place, Code.CALL))
            except AlreadyReported:
                continue
        if len(nodes) < len(names):
            raise AlreadyReported
        return nodes

    def work(self, expression: Expression) -> tuple[Any, Kind]:
        self.prepare(expression)
        if type(expression) is Name:
            return self.value(expression.sign), self.kind(expression.sign)
        try:
            kind = self.kind_of(expression)
        except Refusal:
            # In a member, a name that has failed has no kind, and that is no second fault.
            self.need(expression.names if self.node.scope.instance.is_member else ())
            raise
        return evaluate(expression, self), kind

    def work_all(
        self, expressions: Sequence[Expression]
    ) -> tuple[tuple[Any, ...], tuple[Kind, ...]]:
        self.prepare(Items(*expressions))
        kinds, values = zip(
            *((self.kind_of(e), evaluate(e, self)) for e in expressions), strict=True
        )
        return values, kinds

    def holds(self, condition: Expression) -> bool:
        """On lists, whether it holds for every item."""
        value, kind = self.work(condition)
        if kind.type != "truth":
            raise Refusal(f"{condition} is not a condition", "Compare two values.", condition.place)
        decide = self.arithmetic.decide
        return all(map(decide, value)) if type(value) is tuple else decide(value)
