"""What the graph is made of: nodes, the scopes that name them, and calls."""

from collections.abc import Container, Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..editions.model import Edition, Member, Provision
from ..errors import CalcError, Place, Refusal
from ..formulas.expression import Expression
from ..formulas.names import Key, typed_key
from ..once import cached_property
from ..reading.sheet import ParsedSheet
from ..reading.statements import Check, Define, Definition, Function, Invoke, SheetTable, Statement
from ..role import Role
from ..topics import Code
from ..units.kinds import RowNames
from .callee import Analysis, Callee


class AlreadyReported(Exception):
    """The name belongs to a line whose own fault is reported."""


class Exhausted(CalcError):
    """A limit of size or time. It ends the run, where other faults only end their step."""

    def __init__(self, cause: str, mend: str, place: Place) -> None:
        super().__init__([Refusal(cause, mend, place, Code.TOO_LARGE)])


_GIVEN = (Role.ARGUMENT, Role.GIVEN)
_JUDGED = (Role.CHECK, Role.EXPECT, Role.MENTION)
_COUNTS = (Role.ITEMS, Role.ITEM_CHECKS)
# What a node is, whichever case it is in.
Address = tuple[Statement, str, tuple[Statement, ...]]


@dataclass(eq=False, repr=False)
class Instance:
    """A sheet being worked: the main one, or a part for the `call` that it answers."""

    sheet: ParsedSheet
    editions: Mapping[str, Edition]
    call: "PartCall | None" = None
    scopes: dict[str, "Scope"] = field(default_factory=dict)
    # The inputs that a member declares as lists.
    lists: Container[str] = ()
    # Every case, and every call of a part, shares these.
    callees: dict[Invoke, Callee] = field(default_factory=dict)
    item_lines: dict[Hashable, Invoke] = field(default_factory=dict)

    @cached_property
    def is_member(self) -> bool:
        return self.sheet.declaration is not None

    @property
    def path(self) -> tuple[Statement, ...]:
        """The calls that lead here. It is the same in every case."""
        return (*self.call.scope.instance.path, self.call.statement) if self.call else ()


@dataclass(eq=False, repr=False)
class Scope:
    """The main calculation (named "") or a case, with all that it inherits.

    `apart` marks a case that says the inherited checks are not about it.
    """

    name: str
    parent: "Scope | None"
    instance: Instance
    definitions: dict[str, Definition] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)
    rechecks: bool = False
    apart: bool = False
    nodes: dict[object, "Node"] = field(default_factory=dict)
    named: dict[str, "Node"] = field(default_factory=dict)
    calls: dict[str, "CallSite"] = field(default_factory=dict)
    # These follow from the definitions alone, so every call of a part shares them.
    resolved: dict[Statement, Any] = field(default_factory=dict)
    bodies: dict[Function, Expression] = field(default_factory=dict)
    is_list: dict[Definition, bool] = field(default_factory=dict)
    varied: dict[Definition, tuple[str, ...]] = field(default_factory=dict)

    @cached_property
    def key(self) -> Key | None:
        call = self.instance.call.key if self.instance.call else None
        return Key(self.name, call) if self.name else call

    @property
    def label(self) -> str:
        """The call and the case that it belongs to, for a reader."""
        return ", ".join(
            filter(None, (self.instance.call.label if self.instance.call else "", self.name))
        )

    def table_of(self, line: Statement) -> SheetTable | None:
        """The one that a line defines a column of, or an item of a column."""
        name = line.key.within if isinstance(line, Definition) else None
        table = self.definitions.get(name or "")
        return table if isinstance(table, SheetTable) else None

    def holds(self, node: "Node") -> bool:
        """Whether the node is here, or in a part that is called from here."""
        scope = node.scope
        while scope is not self and scope.instance.call:
            scope = scope.instance.call.scope
        return scope is self


@dataclass(eq=False, repr=False)
class CallSite:
    """A call in one scope. One that answers for the item `index` of lists has their `whole`."""

    statement: Invoke
    scope: Scope
    callee: Callee
    whole: "EachCall | None" = field(default=None, kw_only=True)
    index: int = field(default=0, kw_only=True)
    nodes: dict[str, "Node"] = field(default_factory=dict, kw_only=True)
    # It is given a name that its callee lacks, so its results might not be those that were meant.
    has_strays: bool = field(default=False, kw_only=True)

    @cached_property
    def key(self) -> Key:
        return typed_key(self.statement.name, self.scope.key)

    @property
    def label(self) -> str:
        rows = self.whole and self.whole.rows
        named = rows.names[self.index : self.index + 1] if rows else ()
        own = self.statement.name + "".join(f" ({name})" for name in named)
        return f"{self.scope.label}.{own}" if self.scope.label else own

    @property
    def enclosing(self) -> "CallSite | None":
        return self.whole or self.scope.instance.call

    @property
    def inherited(self) -> bool:
        return self.statement.case != self.scope.name

    @property
    def is_member(self) -> bool:
        return self.callee.is_member

    @cached_property
    def conditions(self) -> list[tuple[str, Scope]]:
        """The names of those under which it applies, with those of the calls around it."""
        outer = self.scope.instance.call
        own = [(self.statement.when, self.scope)] if self.statement.when else []
        return [*(outer.conditions if outer else ()), *own]

    def move(self, statement: Invoke, scope: Scope) -> None:
        """Into a later build. All that it has worked comes along, but for its arguments."""
        for node in self.nodes.values():
            if node.statement is self.statement:
                node.scope, node.statement = scope, statement
            else:
                assert isinstance(node.statement, Define)
                node.scope, node.statement = scope, statement.arguments[node.statement.name]
                node.links, node.worked = {}, {}
        self.statement, self.scope = statement, scope


@dataclass(eq=False, repr=False)
class ProvisionCall(CallSite):
    """`unused` are arguments that only other editions take."""

    edition: Edition
    provision: Provision
    unused: list[str] = field(default_factory=list)


@dataclass(eq=False, repr=False)
class PartCall(CallSite):
    """`demands` are what its sheet asks for, once that is known."""

    instance: Instance
    demands: Any = None


@dataclass(eq=False, repr=False)
class AnalysisCall(CallSite):
    """`links` are those to its arguments, which each of its results would find again."""

    callee: Analysis
    links: dict[str, "Node"] = field(default_factory=dict, kw_only=True)


@dataclass(eq=False, repr=False)
class EachCall(CallSite):
    """A call that is given lists for the `varied` arguments, and so is made once for each item.

    `rows` and their `count` are known once it is solved.
    """

    varied: tuple[str, ...]
    items: dict[int, CallSite] = field(default_factory=dict)
    rows: RowNames | None = None
    count: int = 1


@dataclass(eq=False, slots=True, repr=False)
class Node:
    """One value or list. It has a `call` in a provision, and an `owner` in any other call."""

    key: Key
    name: str
    role: Role
    scope: Scope
    statement: Statement
    call: ProvisionCall | None = None
    member: Member | None = None
    owner: CallSite | None = None
    links: dict[str, "Node"] = field(default_factory=dict)
    # Its earlier results, each with all that it read.
    worked: dict[int, Any] = field(default_factory=dict)

    # Whether the names in its formula are the sheet's, not a provision's.
    written_on_sheet: bool = field(init=False)
    site: CallSite | None = field(init=False)
    # The one that it is a result of.
    analysis: Analysis | None = field(init=False)
    # Its step in the last build, with all that it was made from.
    explained: Any = None

    def __post_init__(self) -> None:
        self.site = call = self.call or self.owner
        is_given = self.role in _GIVEN
        self.written_on_sheet = is_given or self.call is None
        self.analysis = call.callee if isinstance(call, AnalysisCall) and not is_given else None

    @property
    def is_judged(self) -> bool:
        """Whether it is only looked at, and so has no name."""
        return self.role in _JUDGED

    @property
    def counts_items(self) -> bool:
        return self.role in _COUNTS

    @property
    def inherited(self) -> bool:
        return (self.site.statement if self.site else self.statement).case != self.scope.name

    @property
    def is_in_doubt(self) -> bool:
        """Whether it is worked within a call that has strays."""
        own = None if self.role in _GIVEN else self.site
        return any(call.has_strays for call in (own, self.scope.instance.call) if call)

    @property
    def lines(self) -> list[Statement]:
        """Its own, and those of the calls that it lies within."""
        return [
            self.statement,
            *(call.statement for call in (self.site, *self.enclosing()) if call),
        ]

    @property
    def address(self) -> Address:
        return self.statement, self.name, self.scope.instance.path

    def enclosing(self) -> Iterator[CallSite]:
        """The parts and the calls for each item that it lies within, from the innermost."""
        call = self.site if self.role is not Role.ARGUMENT or self.call else None
        call = call.enclosing if isinstance(call, ProvisionCall) else call
        call = call or (self.owner.enclosing if self.owner else self.scope.instance.call)
        while call:
            yield call
            call = call.enclosing
