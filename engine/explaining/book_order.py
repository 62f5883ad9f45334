"""The order of the book: the author's, with the steps of a provision or a part at its call."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial

from ..editions.model import Edition, Provision
from ..formulas.load_values import numbers_in
from ..formulas.names import Key
from ..linking.callee import Explanation
from ..linking.demands import Demand, checks_of, demands_within
from ..linking.nodes import (
    AnalysisCall,
    CallSite,
    EachCall,
    Instance,
    Node,
    PartCall,
    ProvisionCall,
    Scope,
)
from ..linking.ordering import in_dependency_order
from ..reading.sheet import Block, CalcBlock
from ..reading.statements import Check, Invoke, SheetTable, Statement
from ..role import Role
from ..solving.member_values import RULED_OUT
from ..units.kinds import Kind
from .step import Step
from .step_maker import StepMaker
from .verdicts import Expectation, Verdict, governing


@dataclass(frozen=True, eq=False, repr=False)
class ProvisionRun:
    """The steps of one call. In a case that only inherits the call, just those that changed.

    `unused` are the arguments that this edition does not take, and `idle` the keys of those that
    it takes but that nothing here needs.
    """

    key: str
    label: str
    statement: Invoke
    edition: Edition
    provision: Provision
    inherited: bool
    unused: tuple[str, ...] = ()
    steps: list[Step] = field(default_factory=list)
    idle: set[str] = field(default_factory=set)


@dataclass(frozen=True, eq=False, repr=False)
class PartRun:
    """A part as it was worked for one call. In a case that only inherits the call, what is used."""

    label: str
    title: str
    inherited: bool
    call: PartCall
    # A member's page needs none.
    laid_out: Callable[[], "Layout"]


@dataclass(frozen=True, eq=False, repr=False)
class AnalysisRun:
    """`steps` are the arguments and results that the sheet uses, and `given` all the arguments.

    There is no `explanation` where a case uses some results, and the rest are refused in it.
    """

    label: str
    title: str
    statement: Invoke
    steps: list[Step]
    given: dict[str, Step]
    explanation: Explanation | None


@dataclass(frozen=True, eq=False, repr=False)
class EachRun:
    """A call for each item: the arguments, the results used, and one item in full.

    `worst` has each item's governing check, where any is made. `index` is that of the one worked.
    """

    label: str
    title: str
    steps: list[Step]
    worst: list[Verdict | None]
    worked: "Entry"
    rows: Kind
    index: int
    depth: str


@dataclass(frozen=True, eq=False, repr=False)
class CheckTable:
    """All the checks of one call, with those that do not apply; or with no `key`, of one list."""

    key: Key | None
    title: str
    verdicts: tuple[Verdict, ...]
    inapplicable: tuple[Step, ...] = ()
    of_member: bool = False


Entry = (
    Step
    | SheetTable
    | ProvisionRun
    | PartRun
    | EachRun
    | AnalysisRun
    | Verdict
    | CheckTable
    | Expectation
)


@dataclass(frozen=True, eq=False, repr=False)
class Layout:
    """What to print for each block of one sheet. `mentions` are the values within its prose."""

    instance: Instance
    entries: dict[Block, list[Entry]]
    mentions: dict[Statement, Step]


class BookOrder:
    """`used` are the nodes to print, in dependency order."""

    def __init__(
        self,
        maker: StepMaker,
        used: list[Node],
        verdicts: Mapping[Node, list[Verdict]],
        expected: Mapping[Demand, list[Expectation]],
    ) -> None:
        self.maker, self.graph = maker, maker.solver.graph
        self.verdicts, self.expected = verdicts, expected
        self.used = set(used)
        self.printed: set[CallSite] = set()
        self.of_call: dict[CallSite, list[Node]] = defaultdict(list)
        # What a case inherits and changes has no line of its own. Some of it lies within a call.
        self.loose: dict[Instance, dict[Node, CallSite | None]] = defaultdict(dict)
        for node in used:
            if node.role is Role.CHECK:
                continue
            if node.site:
                self.of_call[node.site].append(node)
            if not maker.has_cases:
                continue
            if node.inherited:
                self.loose[node.scope.instance][node] = node.owner
            for call in node.enclosing():
                if call.inherited and not call.whole:
                    self.loose[call.scope.instance][node] = call

    @cached_property
    def needed(self) -> set[Node]:
        maker, used = self.maker, self.used
        needed = {maker.original(other) for node in used for other in maker.result(node).uses}
        return needed.union(o for node in used for o in maker.result(node).touched if o is not node)

    def of(self, instance: Instance, demands: list[Demand]) -> Layout:
        blocks = [block for block in instance.sheet.blocks if isinstance(block, CalcBlock)]
        layout = Layout(instance, {block: [] for block in blocks}, {})
        loose = self.loose[instance]
        placed = self.used - {*loose} if loose else set()
        for demand in demands:
            if not isinstance(demand.block, CalcBlock):
                if demand.nodes[0] in self.used:
                    layout.mentions[demand.statement] = self.maker.step(demand.nodes[0])
                continue
            entries = layout.entries[demand.block]
            if demand.block.case and loose:
                scope = instance.scopes[demand.block.case]
                self._add_changed(entries, self._needs(demand, scope, placed), loose, placed)
            entries += self._entries(demand)
        last_of_case = {block.case: block for block in blocks}
        for node, call in loose.items():
            case = (call or node).scope.name
            self._add_changed(layout.entries[last_of_case[case]], [node], loose, placed)
        return layout

    def _needs(self, demand: Demand, scope: Scope, placed: Container[Node]) -> list[Node]:
        maker, call = self.maker, demand.call
        calls = call and isinstance(demand.statement, Invoke)
        own = [*self.of_call[call], *demand.nodes] if call and calls else demand.nodes
        needs = (maker.original(o) for n in own if n in self.used for o in maker.result(n).uses)
        return [
            node
            for node in maker.upstream([*filter(scope.holds, needs)], placed)
            if scope.holds(node)
        ]

    def _entries(self, demand: Demand) -> Sequence[Entry]:
        statement, call = demand.statement, demand.call
        if isinstance(statement, SheetTable):
            return [statement]
        if call and isinstance(statement, Invoke):
            return [self._run(call)] if self._is_worked(call) else []
        if not isinstance(statement, Check):
            steps = (node for node in demand.nodes if node in self.used and not node.is_judged)
            printed = [*map(self.maker.step, steps)]
            if demand.nodes[0].scope.instance.is_member:
                printed = [step for step in printed if not step.inapplicable]
            return self.expected.get(demand) or printed
        nodes = self._counted(demand.nodes)
        verdicts = tuple(verdict for node in nodes for verdict in self.verdicts[node])
        if not verdicts or not (call or verdicts[0].item is not None):
            return verdicts
        if call is None:
            return [CheckTable(None, statement.description, verdicts)]
        left_out = () if isinstance(call, EachCall) else [n for n in nodes if not self.verdicts[n]]
        title = statement.description or call.callee.title
        unmade = (s for s in map(self.maker.step, left_out) if s.inapplicable != RULED_OUT)
        return [CheckTable(call.key, title, verdicts, (*unmade,), call.is_member)]

    def _is_worked(self, call: CallSite) -> bool:
        """A member works only the calls that it needs."""
        steps = map(self.maker.step, self.of_call[call])
        return not call.scope.instance.is_member or any(not step.inapplicable for step in steps)

    def _counted(self, checks: list[Node]) -> list[Node]:
        """A part's checks count only if its caller asks for them."""
        known = [node for node in checks if node in self.verdicts or node.counts_items]
        return [node for node in self.maker.solver.solve_all(known) if node in self.verdicts]

    def _run(self, call: CallSite) -> Entry:
        title = call.statement.description or call.callee.title
        steps = [*map(self.maker.step, self.of_call[call])]
        if isinstance(call, ProvisionCall):
            run = _provision_run(call, inherited=False)
            run.steps.extend(steps)
            run.idle.update(node.key for node in self.of_call[call] if node not in self.needed)
            return run
        if isinstance(call, PartCall):
            layout = partial(self.of, call.instance, demands_within(self.graph, call))
            return PartRun(call.label, title, call.inherited, call, layout)
        if isinstance(call, AnalysisCall):
            explanation = call.callee.explain(given := self.maker.given(call), self.maker.system)
            return AnalysisRun(call.label, title, call.statement, steps, given, explanation)
        assert isinstance(call, EachCall)
        counter = self.maker.result(self.graph.counter(call))
        items = [self.graph.item(call, index) for index in range(int(counter.value))]
        worst = [
            governing(
                v
                for node in self._counted(checks_of(self.graph, item))
                for v in self.verdicts[node]
            )
            for item in items
        ]
        results = [step for step in steps if step.role is Role.GATHERED and step.kind.many]
        index = 0
        if top := governing(filter(None, worst)):
            index = worst.index(top)
        elif (top := governing(self._judged_outside(call, len(items)))) and top.item is not None:
            index = top.item
        elif results:
            index = greatest_item(results[0])
        steps.sort(key=lambda step: step.role is Role.GATHERED)
        worked, rows = self._run(items[index]), counter.side_kind
        return EachRun(call.label, title, steps, worst, worked, rows, index, call.statement.depth)

    def _judged_outside(self, call: EachCall, count: int) -> Iterator[Verdict]:
        """Those of the sheet's own checks that go item by item over the call's results."""
        results = {node for node in self.of_call[call] if node.role is Role.GATHERED}

        def lists(node: Node) -> list[Node]:
            used = map(self.maker.original, () if node in results else self.maker.result(node).uses)
            return [other for other in used if self.maker.result(other).kind.many]

        for node, verdicts in self.verdicts.items():
            itemwise = len(verdicts) == count and verdicts[0].item is not None
            if itemwise and not results.isdisjoint(in_dependency_order([node], lists)):
                yield from verdicts

    def _with_calls_unbroken(self, nodes: list[Node]) -> list[Node]:
        """What stands among a provision's steps goes before them, unless it needs one."""
        for call in dict.fromkeys(node.call for node in nodes if node.call):
            own = [index for index, node in enumerate(nodes) if node.call is call]
            span, bound = slice(own[0], own[-1]), set[Node]()
            for node in nodes[span]:
                uses = map(self.maker.original, self.maker.result(node).uses)
                if node.call is call or not bound.isdisjoint(uses):
                    bound.add(node)
            among = sorted(nodes[span], key=bound.__contains__)
            nodes = [*nodes[: span.start], *among, *nodes[span.stop :]]
        return nodes

    def _add_changed(
        self,
        entries: list[Entry],
        nodes: list[Node],
        loose: Mapping[Node, CallSite | None],
        placed: set[Node],
    ) -> None:
        # A call is printed whole, where the last of it is needed.
        nodes = self._with_calls_unbroken(nodes)
        last = {loose[node]: node for node in nodes if node in loose}
        for node in (node for node in nodes if node in loose and node not in placed):
            placed.add(node)
            if call := loose[node]:
                if last[call] is node and call not in self.printed:
                    self.printed.add(call)
                    entries.append(self._run(call))
            elif node.call is None:
                entries.append(self.maker.step(node))
            else:
                run = entries[-1] if entries else None
                if not (isinstance(run, ProvisionRun) and run.key == node.call.key):
                    entries.append(run := _provision_run(node.call, inherited=True))
                run.steps.append(self.maker.step(node))


def _provision_run(call: ProvisionCall, inherited: bool) -> ProvisionRun:
    unused = () if inherited else tuple(call.unused)
    label = call.label.removeprefix(f"{call.scope.label}.")
    return ProvisionRun(
        call.key, label, call.statement, call.edition, call.provision, inherited, unused
    )


def greatest_item(step: Step) -> int:
    """The item of a list that is worked in full."""
    sizes = [sum(abs(x) for x in numbers_in(item) if isinstance(x, float)) for item in step.value]
    return sizes.index(max(sizes))
