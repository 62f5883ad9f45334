"""A provision's step from another call of it, where all that the step read there is the same.

The members of a job mostly share their materials, and so most of their steps.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable
from operator import attrgetter

from ..formulas.builtins.declaration import Inapplicable
from .frame import Frame
from .outcomes import Failure, Result
from .recalling import rests_on_what_it_read

_FIELDS = attrgetter(*Result.__slots__)
# Loads and functions may be equal and yet act differently.
_PLAIN = {float, int, bool, str}


class Twins:
    """A step reads `name` next, and goes on by its value. With no name, it has its `result`."""

    name = ""
    result: Result | None = None
    links: tuple[str, ...] = ()
    uses: tuple[str, ...] = ()

    def __init__(self) -> None:
        self.by_value: dict[Hashable, Twins] = defaultdict(Twins)

    def result_of(self, frame: Frame, work: Callable[[Frame], Result]) -> Result:
        node, call = frame.node, frame.node.call
        assert call
        first = self.by_value[node.member, *call.statement.arguments]
        fork: Twins | None = first
        nodes, graph = call.nodes, frame.solver.graph
        while fork and fork.name:
            (read,) = frame.outcomes([nodes.get(fork.name) or graph.member(call, fork.name)])
            fork = fork.by_value.get(_seen(fork.name, read))
        if fork and fork.result:
            node.links.update({name: nodes[name] for name in fork.links})
            frame.uses = dict.fromkeys(map(nodes.__getitem__, fork.uses))
            return Result(*_FIELDS(fork.result))
        result = work(frame)
        if not result.search and rests_on_what_it_read(frame):
            first._keep(frame, result)
        return result

    def _keep(self, frame: Frame, result: Result) -> None:
        fork, node = self, frame.node
        for other, read in frame.touched.items():
            if other.call is node.call and other is not node:
                fork.name = other.name
                fork = fork.by_value[_seen(other.name, read)]
        fork.result = result
        fork.uses = tuple(other.name for other in frame.uses if other is not node)
        fork.links = tuple(name for name in node.links if name in fork.uses)


def _seen(name: str, read: Result | Failure) -> Hashable:
    """What cannot be compared safely is equal to nothing."""
    if isinstance(read, Result):
        value = read.value
        if type(value) in _PLAIN or (type(value) is tuple and _PLAIN.issuperset(map(type, value))):
            return name, value, read.kind
        if isinstance(value, Inapplicable):
            return name, Inapplicable, value.reason, read.kind
    return object()
