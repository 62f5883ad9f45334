"""Solves nodes on demand, with a stack of its own so that a chain can be of any length."""

import sys
import time
from collections.abc import Iterable, Sequence

from .. import limits
from ..errors import Refusal
from ..formulas.arithmetic import FLOATS, Arithmetic
from ..formulas.builtins.declaration import Inapplicable
from ..keeping import is_keeping
from ..linking.demands import Demand, unfolded
from ..linking.graph import Graph
from ..linking.nodes import AlreadyReported, Exhausted, Node
from ..reading.statements import Solve
from ..role import Role
from .frame import Frame
from .node_values import compute
from .outcomes import Assumed, Blocked, Failure, Pending, Result, SearchFirst
from .problems import cycle_problem, missing_problem, problem_at, refuse_if_any
from .recalling import LATEST, recalled, remember
from .twins import Twins

# Deeper than this, the solver goes on with a stack of its own.
_NESTED_FRAMES = 300


class Solver:
    """`outcomes` is in dependency order.

    A trial is a solver within another that assumes a value for one node. It keeps only what
    depends on that value and hands the rest to its parent, so the next trial need not redo it.
    """

    def __init__(
        self,
        graph: Graph,
        arithmetic: Arithmetic = FLOATS,
        parent: "Solver | None" = None,
        assumed: Assumed | None = None,
    ) -> None:
        self.graph, self.arithmetic, self.parent = graph, arithmetic, parent
        self.system: str = parent.system if parent else graph.sheet.system
        self.assumed: Assumed = parent.assumed if parent else assumed or {}
        self.outcomes: dict[Node, Result | Failure] = {}
        self.deadline = time.monotonic() + limits.SOLVE_SECONDS
        self.recalls: bool = parent.recalls if parent else arithmetic is FLOATS and not assumed
        # Nothing would ask again for what a lone build works outside its trials.
        self.remembers = self.recalls and (parent is not None or is_keeping())
        self._twins: Twins | None = parent._twins if parent else Twins() if self.recalls else None
        self._number = 0
        # The nodes that wait for others, each for the next.
        self._path: dict[Node, None] = {}

    @property
    def top(self) -> "Solver":
        """Not stored: a solver that held itself would keep its arrays until a collection."""
        return self.parent.top if self.parent else self

    def trial(self, node: Node, assumed: Result, number: int) -> "Solver":
        """`number` is its turn in the search, under which its results are kept."""
        solver = Solver(self.graph, self.arithmetic, self)
        solver.outcomes[node] = assumed
        solver._number = number if self.remembers and not self.parent else LATEST
        return solver

    def find(self, node: Node) -> Result | Failure | None:
        return self.outcomes.get(node) or (self.parent.find(node) if self.parent else None)

    def _store(self, node: Node, outcome: Result | Failure) -> None:
        if self.parent and self.outcomes.keys().isdisjoint(outcome.touched):
            self.parent._store(node, outcome)
        else:
            self.outcomes[node] = outcome

    def at_once(self, node: Node) -> Result | Failure | None:
        """For a node that is being worked, so that it need not wait and start again.

        Arrays may have to be split at any node, so theirs always wait.
        """
        if self.arithmetic is not FLOATS or not self._path or node in self._path:
            return None
        try:
            sys._getframe(_NESTED_FRAMES)
        except ValueError:
            return self.solve(node)
        return None

    def solve(self, root: Node) -> Result | Failure:
        if outcome := self.outcomes.get(root):
            return outcome
        stack, path = [root], self._path
        try:
            while stack:
                if (outcome := self.find(node := stack[-1])) is None:
                    path[node] = None
                    try:
                        outcome = self._attempt(node)
                    except Pending as pending:
                        loop = next((other for other in pending.nodes if other in path), None)
                        if loop is None:
                            stack += reversed(pending.nodes)
                            continue
                        circle = list(path)
                        self.outcomes[node] = Failure(cycle_problem(circle[circle.index(loop) :]))
                path.pop(stack.pop(), None)
        finally:
            for node in stack:
                path.pop(node, None)
        outcome = outcome or self.find(root)
        assert outcome is not None
        return outcome

    def solve_all(self, nodes: Sequence[Node]) -> list[Node]:
        """Returns them with each node that counts items replaced by what it stands for."""
        solved, waiting = [], list(reversed(nodes))
        while waiting:
            outcome = self.solve(node := waiting.pop())
            if node.counts_items and isinstance(outcome, Result):
                if not isinstance(outcome.value, Inapplicable):
                    waiting += reversed(unfolded(self.graph, node, int(outcome.value)))
            else:
                solved.append(node)
        return solved

    def _attempt(self, node: Node) -> Result | Failure | None:
        """It stores the outcome. Returning it too spares looking for it."""
        if self.parent and type(line := node.statement) is Solve and line.is_search:
            raise SearchFirst(node)
        in_doubt = self.graph.problems and node.is_in_doubt
        if (
            self.recalls
            and node.worked
            and not in_doubt
            and (known := recalled(self, node, self._number))
        ):
            self._store(node, known)
            return known
        if time.monotonic() > (self.top if self.parent else self).deadline:
            cause = f"solving is past the limit of {limits.SOLVE_SECONDS} seconds"
            mend = "Search a shorter range, or split the sheet."
            raise Exhausted(cause, mend, node.statement.place)
        frame = Frame(self, node)
        outcome: Result | Failure
        try:
            if in_doubt:
                raise AlreadyReported
            outcome = compute(frame, self._twins)
            frame.uses.pop(node, None)
            outcome.uses = tuple(frame.uses)
            if self.remembers:
                remember(frame, outcome, self._number)
        except Blocked as blocked:
            outcome = Failure(None, frame.lacks_inputs(blocked.nodes), tuple(blocked.nodes))
        except SearchFirst as other:
            if self.parent:
                raise
            raise Pending([other.node]) from None
        except AlreadyReported:
            outcome = Failure()
        except Refusal as refusal:
            outcome = Failure(problem_at(node, refusal))
        outcome.touched = tuple(frame.touched)
        self._store(node, outcome)
        return outcome

    def problems(self, roots: Iterable[Node]) -> list[Refusal]:
        """The faults behind these nodes, leaving out what merely follows from them."""
        problems, seen = [], set()
        stack: list[tuple[Node, Node | None]] = [(root, None) for root in reversed([*roots])]
        while stack:
            node, asker = stack.pop()
            outcome = self.find(node)
            if node in seen or not isinstance(outcome, Failure):
                continue
            seen.add(node)
            if node.role is Role.MISSING:
                problems.append(missing_problem(node, asker, self.system))
            elif outcome.problem:
                problems.append(outcome.problem)
            stack += [(cause, node) for cause in reversed(outcome.causes)]
        return problems


def solve_demands(solver: Solver, demands: Sequence[Demand]) -> Solver:
    """Give it a value for every demand. All independent faults are raised at once."""
    graph = solver.graph
    for demand in sorted(demands, key=lambda d: bool(d.nodes and d.nodes[0].scope.name)):
        demand.nodes = solver.solve_all(demand.nodes)
    refuse_if_any([*graph.problems, *solver.problems(n for d in demands for n in d.nodes)])
    return solver
