"""Notes on parts and tables."""

from collections.abc import Container, Iterator, Mapping
from dataclasses import replace

from ...errors import Place
from ...formulas.builtins.choices import flattened
from ...linking.demands import checks_of
from ...linking.graph import Graph
from ...linking.members import RATIO_MAX, MemberCallee, member_around
from ...linking.nodes import Node, PartCall
from ...linking.ordering import in_dependency_order
from ...note import WARNING, Note, about, warning
from ...reading.sheet import ParsedSheet, SweepBlock
from ...reading.statements import SheetTable
from ...role import Role
from ...solving.member_values import condition_of
from ...solving.outcomes import Result
from ...solving.ratios import label_of
from ...topics import Code
from ..step import Step
from ..step_maker import StepMaker
from .on_provisions import said
from .on_samples import samples_kept
from .on_units import notes_on_units


def notes_on_parts(
    maker: StepMaker, calls: list[PartCall], nodes: list[Node], counted: Container[Node]
) -> Iterator[Note]:
    solver, graph = maker.solver, maker.solver.graph
    users = [node for node in nodes if calls and node.role is not Role.MENTION]
    used = {other for node in users for other in solver.outcomes[node].touched}
    # Nothing uses the value of a member's condition, though it decides what is worked out.
    conditions = [node for node in used - {*nodes} if node.scope.instance.is_member]
    for node in in_dependency_order(conditions, lambda n: solver.solve(n).touched, {*nodes}):
        used.update(solver.solve(node).touched)
    for call in calls:
        checks, outer = solver.solve_all(checks_of(graph, call)), call.scope.instance.call
        left_out = [node for node in checks if node not in counted]
        # Where the part around it counts them, that part's own call speaks for them.
        if left_out and not (outer and left_out[0] in solver.solve_all(checks_of(graph, outer))):
            yield _unchecked(maker, call, left_out)
        elif not call.inherited:
            for node in graph.arguments(call):
                if node not in used and checks and not _is_spare(call, node.name):
                    what = "member" if isinstance(call.callee, MemberCallee) else "part"
                    yield warning(
                        node.key,
                        f"This is given, but nothing in the {what} uses it."
                        " Remove it, or remove the input that takes its place.",
                    )
        if isinstance(call.callee, MemberCallee):
            ratio = graph.find(RATIO_MAX, call.instance.scopes[""])
            for rule in () if maker.step(ratio).inapplicable else call.callee.declaration.notes:
                yield from said(
                    maker, ratio, replace(rule, condition=condition_of(rule, call, graph))
                )
        elif not call.inherited:
            yield from samples_kept(maker, call, checks)


def _is_spare(call: PartCall, name: str) -> bool:
    member = call.callee.members.get(name) if isinstance(call.callee, MemberCallee) else None
    return bool(member and member.spare is not None) or member_around(call.nodes[name]) is not None


def _unchecked(maker: StepMaker, call: PartCall, checks: list[Node]) -> Note:
    mend = f"Add check {(call.whole or call).statement.name}."
    for node in checks:
        outcome = maker.solver.solve(node)
        if not isinstance(outcome, Result) or not all(flattened([outcome.value])):
            fate = "FAIL" if isinstance(outcome, Result) else "be refused"
            text = f'The part\'s check "{label_of(node)}" is not made, and would {fate}. {mend}'
            return warning(call.label, text)
    return Note(call.label, f"The part's own checks are not counted. To count them: {mend[4:]}")


def notes_on_sheets(graph: Graph, values: Mapping[str, Step]) -> Iterator[Note]:
    """On what the sheet and its parts say, whatever their values."""
    for sheet in graph.sheet.with_parts():
        named = values if sheet is graph.sheet else {step.name: step for step in values.values()}
        yield from notes_on_units(sheet, named)
        for line in sheet.statements():
            if isinstance(line, SheetTable):
                yield from about(Code.TABLE, line.notes, line.place)
        for text in () if sheet is graph.sheet else _left_behind(graph, sheet):
            yield Note(sheet.path.name, text, WARNING, Code.PART, Place(str(sheet.path)))


def _left_behind(graph: Graph, part: ParsedSheet) -> Iterator[str]:
    if any(type(block) is SweepBlock for block in part.blocks):
        yield "The sweep fences of a part are not run. Move them to the main sheet."
    if part.front.lists.get("append"):
        yield "What a part appends is not in the book. Append it to the main sheet."
    for edition in graph.of_parts[part.path].values():
        own = [other for other in graph.editions.values() if other.standard == edition.standard]
        if own and edition not in own:
            yield f"This part is to {edition.name}, but the job is to {own[0].name}."
