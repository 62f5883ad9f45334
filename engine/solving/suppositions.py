"""A solved graph with other values for some of its nodes."""

from collections import defaultdict

from ..linking.nodes import Address, Node
from .outcomes import Assumed
from .solver import Solver


class Suppositions:
    def __init__(self, solved: Solver) -> None:
        self._graph, self._outcomes = solved.graph, dict(solved.outcomes)
        self._at: dict[Address, list[Node]] = defaultdict(list)
        self._users: dict[Node, list[Node]] = defaultdict(list)
        for node, outcome in self._outcomes.items():
            self._at[node.address].append(node)
            for touched in outcome.touched:
                self._users[touched].append(node)

    def solver(self, assumed: Assumed) -> Solver:
        """One that already has all that the assumed values leave standing."""
        solver = Solver(self._graph, assumed=assumed)
        solver.outcomes.update(self._outcomes)
        changed = [node for address in assumed for node in self._at[address]]
        while changed:
            if solver.outcomes.pop(node := changed.pop(), None):
                changed += self._users[node]
        return solver
