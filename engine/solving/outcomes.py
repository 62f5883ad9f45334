"""What the solver records for a node."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..editions.model import Branch
from ..editions.tables import Reading
from ..errors import Refusal
from ..formulas.expression import Expression
from ..linking.nodes import Address, Node
from ..units.kinds import NUMBER, Kind
from ..units.registry import NO_UNIT, Unit


class Attempt(NamedTuple):
    """One value tried by a search: the comparison that decided it, or why it was refused."""

    value: Any
    ok: bool
    comparison: Expression | None = None
    sides: tuple[Any, Any] | None = None
    kind: Kind = NUMBER
    refusal: str = ""


class Search(NamedTuple):
    """How a value was found. `method` is least, root, iteration or system.

    `target` is what a root or an iteration makes zero, for derivatives. `order` is what the
    rows of a catalogue are sorted by.
    """

    method: str
    chosen: Attempt | None = None
    below: Attempt | None = None
    tried: int = 0
    target: Expression | None = None
    order: str = ""


@dataclass(slots=True)
class Result:
    """`value` is in base units, or is an Inapplicable. `tested` are the conditions on its way."""

    value: Any
    kind: Kind
    formula: Expression | None = None
    uses: tuple[Node, ...] = ()
    touched: tuple[Node, ...] = ()
    tested: tuple[Expression, ...] = ()
    branch: Branch | None = None
    bare_unit: Unit = NO_UNIT
    reading: Reading | None = None
    sides: tuple[Any, ...] = ()
    side_kind: Kind = NUMBER
    search: Search | None = None
    # For an envelope, the combination that governs.
    cause: str = ""
    causes: tuple[str, ...] = ()


@dataclass(slots=True)
class Failure:
    """A node with a fault of its own (`problem`), or held up by others (`causes`).

    It `lacks_inputs` if nothing else is wrong behind it.
    """

    problem: Refusal | None = None
    lacks_inputs: bool = False
    causes: tuple[Node, ...] = ()
    touched: tuple[Node, ...] = ()


class Pending(Exception):
    """These nodes must be solved first."""

    def __init__(self, nodes: list[Node]) -> None:
        self.nodes = nodes


class SearchFirst(Exception):
    """A trial met another search, which must be settled outside it.

    Within the trial it would follow the assumed value, and so depend on the order of the lines.
    """

    def __init__(self, node: Node) -> None:
        self.node = node


class Blocked(Exception):
    """These nodes have failed."""

    def __init__(self, nodes: list[Node]) -> None:
        self.nodes = nodes


# Values that stand in for what a statement (or one member of its call) works out, in every case.
Assumed = Mapping[Address, tuple[Any, Kind]]


@dataclass(frozen=True)
class Formula:
    """The value of a function's own node."""

    text: str
