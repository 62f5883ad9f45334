"""A node's result from another trial or the last build, where all that it read is the same."""

from operator import attrgetter

from ..formulas.builtins.declaration import Inapplicable
from ..linking.nodes import Node
from .frame import Frame
from .outcomes import Failure, Result

# A node holds its result in each trial under that trial's number, and its latest under this.
LATEST = -1
# All that one node can read of another.
_READ = attrgetter("value", "kind", "sides", "side_kind")


def recalled(frame: Frame, trial: int) -> Result | None:
    """It asks for a value only once all before it are the same, just as the formula would."""
    node, tried = frame.node, None
    for slot in (trial, LATEST):
        if (work := node.worked.get(slot)) is None or work is tried:
            continue
        tried, read = work, work[1]
        for other, before in read.items():
            if other is not node and (now := frame.outcome(other)) is not before:
                if not _is_same(now, before):
                    break
                read[other] = now
        else:
            node.worked[trial] = node.worked[LATEST] = work
            result: Result = work[0]
            return result
    return None


def remember(frame: Frame, result: Result, trial: int) -> None:
    """Counting items also tells their call how many it has, and a refusal may name a line."""
    node, below = frame.node, result.search and result.search.below
    if node.counts_items or (below and below.refusal):
        return
    unread = (other for other in node.links.values() if other not in frame.touched)
    if node.written_on_sheet or all(map(_has_a_fixed_kind, unread)):
        node.worked[trial] = node.worked[LATEST] = result, frame.touched


def _is_same(now: Result | Failure, before: Result | Failure) -> bool:
    if isinstance(now, Failure) or isinstance(before, Failure):
        return False
    if isinstance(now.value, Inapplicable) and isinstance(before.value, Inapplicable):
        return (now.value.reason, now.kind) == (before.value.reason, before.kind)
    return bool(_READ(now) == _READ(before))


def _has_a_fixed_kind(node: Node) -> bool:
    """The unit check looks at it even though its value is not read."""
    return bool(node.member and node.member.kind and not node.member.kind.many)
