"""Trying values for one node through the whole graph."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from ..errors import Refusal
from ..formulas.builtins.declaration import Inapplicable
from ..formulas.expression import Expression
from ..formulas.unit_rules import alike
from ..linking.nodes import Node
from ..units.kinds import Kind
from .frame import Frame, Solving
from .outcomes import Blocked, Failure, Pending, Result

_Answer = TypeVar("_Answer")
# The later trials of a search all take the last place.
_MOST_KEPT = 50


class Rejected(Exception):
    """The value tried is one that the graph refuses."""

    def __init__(self, problem: Refusal) -> None:
        self.problem = problem


class Trials:
    """Whatever the trials use that does not depend on the value tried, the node uses too."""

    def __init__(self, frame: Frame, kind: Kind) -> None:
        self.frame, self.kind = frame, kind
        self.varying: set[Node] = set()
        # By the identity of each value, since the same one may be asked about again.
        self._tried: dict[int, Solving] = {}

    def ask(self, value: Any, question: Callable[[Frame], _Answer], keep: bool = False) -> _Answer:
        """Answer `question` with the node at `value`. `keep` marks the trial that is chosen."""
        node = self.frame.node
        if id(value) not in self._tried:
            if len(self._tried) >= _MOST_KEPT:
                self._tried.popitem()
            assumed, number = Result(value, self.kind), len(self._tried) + 1
            self._tried[id(value)] = self.frame.solver.trial(node, assumed, number)
        solver = self._tried[id(value)]
        while True:
            inner = Frame(solver, node)
            try:
                return question(inner)
            except Pending as pending:
                for needed in pending.nodes:
                    solver.solve(needed)
            except Blocked as blocked:
                self._raise_for(blocked, solver.outcomes)
                problems = solver.problems(blocked.nodes)
                raise (Rejected(problems[0]) if problems else Blocked([])) from None
            except Inapplicable as inapplicable:
                cause = f"{next(reversed(inner.uses)).key} does not apply: {inapplicable.reason}"
                raise Rejected(Refusal(cause, "", node.statement.place)) from None
            except Refusal as refusal:
                raise Rejected(refusal.at(node.statement.place)) from None
            finally:
                self._record(inner, solver.outcomes, keep)

    def _raise_for(self, blocked: Blocked, varying: dict[Node, Result | Failure]) -> None:
        """A fault that is there whatever is tried, like a missing input, ends the search."""
        failures = [outcome for outcome in varying.values() if isinstance(outcome, Failure)]
        causes = [*blocked.nodes, *(cause for failure in failures for cause in failure.causes)]
        if fixed := [cause for cause in causes if cause not in varying]:
            raise Blocked(fixed)

    def _record(self, inner: Frame, varying: dict[Node, Result | Failure], keep: bool) -> None:
        self.varying.update(varying)
        sources: list[Frame | Result | Failure] = [inner, *varying.values()]
        self.frame.outcomes({n: None for s in sources for n in s.touched if n not in varying})
        for source in sources if keep else ():
            if not isinstance(source, Failure):
                self.frame.uses.update((n, None) for n in source.uses if n not in varying)


@contextmanager
def searching(frame: Frame, kind: Kind) -> Iterator[Trials]:
    try:
        yield Trials(frame, kind)
    except Rejected as rejected:
        raise rejected.problem from None


def bounds_of(frame: Frame, expressions: tuple[Expression, ...]) -> tuple[list[float], Kind]:
    """The values of from, to and step, and the kind that they share."""
    values, kinds = frame.work_all(expressions)
    kind = alike(expressions, kinds, "make a range of", frame)
    if kind.type != "number" or kind.many:
        raise Refusal("a range runs between numbers", "", expressions[0].place)
    sizes = [frame.arithmetic.single(value) for value in values]
    if sizes[0] > sizes[1] or any(step <= 0 for step in sizes[2:]):
        mend = "Put the low end first, and make the step more than zero."
        raise Refusal("the range does not rise", mend, expressions[0].place)
    return sizes, kind
