"""A solved sheet, explained."""

import hashlib
import time
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property, partial
from typing import Any, Protocol

from .. import limits
from ..editions.model import Edition, Member
from ..errors import Place, Refusal
from ..files import digest_of
from ..formulas.arithmetic import FLOATS, Arithmetic
from ..formulas.expression import INDEX, SHARE, Expression, Name, is_call
from ..formulas.itemwise import pick
from ..formulas.load_values import as_load
from ..formulas.names import canonical, typed_key
from ..linking.callee import Explanation
from ..linking.demands import Demand, demands_of
from ..linking.graph import Graph
from ..linking.members import MemberCallee
from ..linking.nodes import Address, AnalysisCall, CallSite, Node
from ..note import Note, about
from ..reading.sheet import Block
from ..reading.statements import Check, Expect, Mention
from ..role import Role
from ..solving.outcomes import Assumed, Failure
from ..solving.problems import refuse_if_any
from ..solving.solver import Solver, solve_demands
from ..solving.suppositions import Suppositions
from ..topics import Code
from ..units.kinds import Kind, RowNames
from .book_order import BookOrder, Layout
from .derivations import Deriver
from .likeness import Likeness
from .members import loose_reactions, worked_members
from .notes.gathering import gather_notes
from .notes.on_parts import notes_on_sheets
from .shares import Shares
from .sketches import Sketcher
from .step import Operands, Step
from .step_maker import StepMaker
from .unchecked import Unchecked, unchecked_beside
from .verdicts import Expectation, Verdict, expectation_of, governing, verdicts_of


class Study(Protocol):
    """A sweep that a sheet holds."""

    @property
    def bad_rows(self) -> int: ...

    def notes(self) -> Iterator[Note]: ...


class Solution:
    """`values` holds the steps that the sheet uses, by full name, in dependency order.

    A value that a case leaves unchanged is its parent's step, under both names.
    """

    def __init__(
        self, solver: Solver, demands: list[Demand], sweeps: Mapping[Block, Study]
    ) -> None:
        graph = self.graph = solver.graph
        self.sheet, self.editions, self.system = graph.sheet, graph.editions, solver.system
        self.solver, self._demands, self.sweeps = solver, demands, sweeps
        roots = [node for demand in demands for node in demand.nodes]
        maker = self._maker = StepMaker(self.solver)
        self._used = maker.upstream([*map(maker.original, roots)], set())
        maker.add(self._used)
        reached = maker.upstream(roots, set(), raw=True) if maker.has_cases else []
        nodes = list(dict.fromkeys([*self._used, *reached])) if reached else self._used
        self.values: dict[str, Step] = {
            node.key: maker.step(node) for node in nodes if not node.is_judged
        }
        self.checks: list[Verdict] = []
        self.expects: list[Expectation] = []
        self.deriver, self.shares = Deriver(), Shares(maker)
        self._verdicts: dict[Node, list[Verdict]] = {}
        self._telling: dict[RowNames, list[int]] = {}
        self._expected: dict[Demand, list[Expectation]] = {}
        for demand in self._demands:
            self._judge(demand)
        self._nodes, self.members = nodes, worked_members(maker, nodes, self._verdicts)

    @cached_property
    def notes(self) -> list[Note]:
        notes = [*gather_notes(self._maker, self._nodes, self._verdicts)]
        for fence, study in self.sweeps.items():
            notes += about(Code.SWEEP, study.notes(), fence.place)
        notes += notes_on_sheets(self.graph, self.values)
        notes += loose_reactions(self.members.values())
        return sorted(dict.fromkeys(notes), key=lambda note: not note.warns)

    def with_notes(self) -> "Solution":
        """They are made now, since making them may find a fault."""
        _ = self.notes
        return self

    def _judge(self, demand: Demand) -> None:
        statement, maker = demand.statement, self._maker
        if isinstance(statement, Expect):
            step, result = maker.step(demand.nodes[0]), maker.result(demand.nodes[0])
            self._expected[demand] = [
                expectation_of(each, result)
                for item in self.items(step)
                for each in self._compared(item, pick(result.sides[0], item.index))
            ]
            self.expects += self._expected[demand]
        elif isinstance(statement, Check):
            for node in demand.nodes:
                self._verdicts[node] = verdicts_of(node, maker.step(node), maker.result(node))
                self.checks += self._verdicts[node]
            if demand.call and not any(self._verdicts[node] for node in demand.nodes):
                reasons = "; ".join(dict.fromkeys(maker.step(n).inapplicable for n in demand.nodes))
                cause = f"none of the checks of {demand.call.key} applies: {reasons}"
                raise Refusal(cause, "Give it the loads to check.", statement.place, Code.CALL)

    def _compared(self, step: Step, expected: Any) -> list[Step]:
        """A load is compared share by share."""
        if not step.kind.is_load:
            return [step]
        paths = dict.fromkeys([*as_load(expected).shares, *step.value.shares])
        try:
            return [self.shares.of(step, path) for path in paths]
        except Refusal as refusal:
            raise refusal.at(step.place, Code.VALUE) from None

    def item(self, step: Step, index: int) -> Step:
        return self._maker.item(step, index)

    def items(self, step: Step) -> list[Step]:
        """Those of a list, or else the step itself."""
        if not isinstance(step.value, tuple):
            return [step]
        return [self.item(step, index) for index in range(len(step.value))]

    def used_by(self, step: Step) -> list[Step]:
        """As `uses`, but where the formula takes only an item of a list or a share, just that."""
        uses = [*map(self.steps.__getitem__, step.uses)]
        if (
            step.formula is None
            or step.origin.search
            or (step.load and is_call(step.formula, SHARE))
            or not (step.whole or any(u.kind.many or u.kind.is_load for u in uses))
        ):
            return uses
        where, found = Operands(step, self.steps, self.system), []
        waiting = [*reversed(step.origin.tested), step.formula]
        while waiting:
            node = waiting.pop()
            if picked := self.picked(node, where):
                found.append(picked)
                if node.args:
                    waiting += [part.args[1] for part in node.walk() if is_call(part, INDEX)]
            else:
                waiting += reversed(node.args)
        return list(dict.fromkeys(found))

    def picked(self, node: Expression, where: Operands) -> Step | None:
        """The operand, or the item or the share of one, that a part of a formula is."""
        if type(node) is Name:
            return where.operands.get(node.sign)
        whole = self.picked(node.args[0], where) if is_call(node, INDEX, SHARE) else None
        if whole and node.sign == SHARE:
            path = tuple(name.sign for name in node.args[1:])
            return self.shares.of(whole, path) if where.try_value(node) is not None else None
        if whole and isinstance(index := where.try_value(node.args[1]), float):
            return self.item(whole, round(index) - 1)
        return None

    @property
    def warnings(self) -> list[Note]:
        return [note for note in self.notes if note.warns]

    @property
    def bad_rows(self) -> int:
        """How many rows of the sheet's schedules fail, or could not be worked."""
        return sum(embedded.bad_rows for embedded in self.sweeps.values())

    @property
    def ok(self) -> bool:
        judged: list[Verdict | Expectation] = [*self.checks, *self.expects]
        return all(each.ok for each in judged) and not self.bad_rows

    @cached_property
    def own_checks(self) -> list[Verdict]:
        """Those that are no member's."""
        scheduled = {verdict for member in self.members.values() for verdict in member.verdicts}
        return [verdict for verdict in self.checks if verdict not in scheduled]

    @property
    def governing(self) -> Verdict | None:
        return governing(self.checks)

    @cached_property
    def layout(self) -> Layout:
        order = BookOrder(self._maker, self._used, self._verdicts, self._expected)
        return order.of(self.graph.main, self._demands)

    @cached_property
    def used_outside_calls(self) -> set[str]:
        """The keys of the steps of provisions that the sheet itself takes."""
        steps = self.steps
        # A search also uses whatever it could keep between its trials, which nobody asked for.
        takers = [
            step
            for step in steps.values()
            if not (step.origin.search and step.origin.search.chosen)
        ]
        return {key for step in takers for key in step.uses if steps[key].call != step.call}

    def telling_rows(self, rows: RowNames) -> list[int]:
        """Of combined loads: the rows where some list is greatest or least."""
        if rows not in self._telling:
            steps = [s for s in self.values.values() if s.kind.rows == rows and not s.inapplicable]
            lists = [step.value for step in steps if step.kind.type == "number"]
            found = {
                own.index(end(own)) for own in lists for end in (max, min) if min(own) < max(own)
            }
            self._telling[rows] = sorted(found or {0})
        return self._telling[rows]

    @cached_property
    def unchecked(self) -> list[Unchecked]:
        return unchecked_beside(self._maker, self._verdicts)

    @cached_property
    def likeness(self) -> Likeness:
        return Likeness(self.steps, self.system)

    @cached_property
    def _suppositions(self) -> Suppositions:
        return Suppositions(self.solver)

    @cached_property
    def sketcher(self) -> Sketcher:
        return Sketcher(self.solver, self._maker.nodes, self.values)

    @property
    def all_editions(self) -> list[Edition]:
        """With those of its parts."""
        groups = (self.editions, *self.graph.of_parts.values())
        named = (edition for group in groups for edition in group.values())
        return list(dict.fromkeys([*named, *self.graph.finder.of_members]))

    @property
    def steps(self) -> Mapping[str, Step]:
        """Every step made so far, by the keys that steps use for one another."""
        return self._maker.by_key

    def step(self, name: str) -> Step:
        """A step by its full name. One that the sheet does not use is solved now."""
        name = key = typed_key(canonical(name.strip()))
        if (index := key.item) is not None:
            step = self.step(name := key.at(None))
            count = len(step.value) if isinstance(step.value, tuple) else 0
            if not 0 <= index < count:
                mend = f"The first is [1], and the last [{count}]." if count else "It is no list."
                raise Refusal(f"{name} has no item {index + 1}", mend)
            return self.item(step, index)
        scope = self.graph.scopes[""]
        meant = self.graph.loads.resolved(Name(sign=name), scope)
        if is_call(meant, SHARE) and type(meant.args[0]) is Name:
            if (load := self.step(meant.args[0].sign)).kind.is_load:
                return self.shares.of(load, tuple(each.sign for each in meant.args[1:]))
            raise Refusal(f"{load.key} is a single value, so {name} means nothing")
        if type(meant) is Name:
            node = self.graph.find(name, scope)
        else:
            node = self.graph.node_of(Mention(expression=meant, place=Place()), scope)
        self.solver.deadline = time.monotonic() + limits.SOLVE_SECONDS
        if isinstance(self.solver.solve(node), Failure):
            refuse_if_any([*self.graph.problems, *self.solver.problems([node])])
        return self._maker.step(node)

    def call_of(self, step: Step) -> CallSite | None:
        return self._maker.nodes[step.whole or step].site

    def is_of_a_member(self, step: Step) -> bool:
        """Whether a member's own sheet states it, and not a provision."""
        node = self._maker.nodes.get(step)
        return bool(node and node.scope.instance.is_member and not node.site)

    def declared(self, step: Step) -> Member | None:
        """What its provision, or the member that it is given to, says of it."""
        if member := step.origin.member:
            return member
        call = self.call_of(step) if step.role is Role.ARGUMENT else None
        callee = call.callee if call else None
        return callee.members.get(step.name) if isinstance(callee, MemberCallee) else None

    def explanation(self, call: AnalysisCall) -> Explanation | None:
        return call.callee.explain(self._maker.given(call), self.system)

    def operands(self, step: Step, expression: Expression) -> dict[str, Step]:
        """The steps that the names of an expression mean, seen from within `step`."""
        node = self._maker.nodes[step]
        return {name: self._maker.step(self.graph.link(node, name)) for name in expression.names}

    def supposing(self, changes: Mapping[Step, Any]) -> Callable[[Step], Any]:
        """The value of any step had others these values, or None if that is refused."""
        assumed: dict[Address, tuple[Any, Kind]] = {}
        for step, value in changes.items():
            if step.load and step not in self._maker.nodes:
                value, step = step.load.value.with_share(step.path, value), step.load
            whole = step.whole or step
            address = self._maker.nodes[whole].address
            if step.whole:
                items = assumed.get(address, (whole.value,))[0]
                value = (*items[: step.index], value, *items[step.index + 1 :])
            assumed[address] = value, whole.kind
        return partial(self._value_in, self._suppositions.solver(assumed))

    def _value_in(self, solver: Solver, target: Step) -> Any:
        if target.load and target not in self._maker.nodes:
            load = self._value_in(solver, target.load)
            return None if load is None else as_load(load).share(target.path)
        outcome = solver.solve(self._maker.nodes[target.whole or target])
        if isinstance(outcome, Failure):
            return None
        return pick(outcome.value, target.index) if target.whole else outcome.value

    @property
    def fingerprint(self) -> str:
        """A hash of the sheet, the files that it has named so far, its editions and --set."""
        sheets = self.sheet.with_parts()
        texts = [text for sheet in sheets for text in (*sheet.sources.values(), *sheet.tables)]
        texts += [
            f"{s.key}={s.formula}"
            for s in self.values.values()
            if getattr(s.statement, "overridden", False)
        ]
        texts += [self.editions[alias].digest for alias in sorted(self.editions)]
        texts += [e.digest for e in self.all_editions if e not in self.editions.values()]
        texts += sorted(
            {path.name + digest_of(path) for sheet in sheets for path in sheet.named_files}
        )
        return hashlib.sha256("\0".join(texts).encode("utf-8", "replace")).hexdigest()


def explained(
    graph: Graph, arithmetic: Arithmetic = FLOATS, assumed: Assumed | None = None
) -> Solution:
    """For a graph whose sheet holds no sweep."""
    demands = demands_of(graph)
    solver = solve_demands(Solver(graph, arithmetic, assumed=assumed), demands)
    return Solution(solver, demands, {}).with_notes()
