"""A node's result from another trial or the last build, where all that it read is the same."""

from contextlib import suppress
from operator import attrgetter

from ..formulas.builtins.declaration import Inapplicable
from ..linking.nodes import Node
from .frame import Frame, Solving
from .outcomes import Failure, Pending, Result, SearchFirst

# A node holds its result in each trial under that trial's number, and its latest under this.
LATEST = -1
# All that one node can read of another.
_READ = attrgetter("value", "kind", "sides", "side_kind")
_Read = dict[Node, Result | Failure]


def recalled(solver: Solving, node: Node, trial: int) -> Result | None:
    tried = None
    for slot in (trial, LATEST):
        if (work := node.worked.get(slot)) is not None and work is not tried:
            result: Result = work[0]
            if (_search_holds if result.search else _holds)(solver, node, *work):
                node.worked[trial] = node.worked[LATEST] = work
                return result
            tried = work
    return None


def _holds(solver: Solving, node: Node, _: Result, read: _Read) -> bool:
    """It asks for a value only once all before it are the same, just as the formula would."""
    near = solver.outcomes
    for other, before in read.items():
        if (now := near.get(other)) is before or other is node:
            continue
        if (now := now or solver.find(other) or solver.at_once(other)) is None:
            raise Pending([other])
        if not _is_same(now, before):
            return False
        read[other] = now
    return True


def _search_holds(solver: Solving, node: Node, result: Result, read: _Read) -> bool:
    """What it read may now depend on the value that is sought, which only a trial can tell."""
    trial = solver.trial(node, Result(result.value, result.kind), 0)
    with suppress(SearchFirst):
        return all(
            other is node or (_is_same(trial.solve(other), before) and other not in trial.outcomes)
            for other, before in read.items()
        )
    return False


def remember(frame: Frame, result: Result, trial: int) -> None:
    """Counting items also tells their call how many it has, and a refusal may name a line."""
    node, below = frame.node, result.search and result.search.below
    if node.counts_items or (below and below.refusal):
        return
    if node.written_on_sheet or rests_on_what_it_read(frame):
        node.worked[trial] = node.worked[LATEST] = result, frame.touched


def rests_on_what_it_read(frame: Frame) -> bool:
    unread = (other for other in frame.node.links.values() if other not in frame.touched)
    return all(map(_has_a_fixed_kind, unread))


def _is_same(now: Result | Failure, before: Result | Failure) -> bool:
    if now is before:
        return True
    if isinstance(now, Failure) or isinstance(before, Failure):
        return False
    if isinstance(now.value, Inapplicable) and isinstance(before.value, Inapplicable):
        return (now.value.reason, now.kind) == (before.value.reason, before.kind)
    return bool(_READ(now) == _READ(before))


def _has_a_fixed_kind(node: Node) -> bool:
    """The unit check looks at it even though its value is not read."""
    return bool(node.member and node.member.kind and not node.member.kind.many)
