"""All the notes on a solved sheet."""

import re
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache

from ...errors import Place, listed
from ...formulas.expression import is_literal
from ...formulas.names import Key
from ...linking.callee import Analysis
from ...linking.members import is_machinery, member_around, members_around
from ...linking.nodes import CallSite, EachCall, Instance, Node, PartCall, ProvisionCall
from ...linking.ordering import in_dependency_order
from ...note import WARNING, Note, about, warning
from ...reading.members import is_shipped
from ...reading.statements import Define, Function, Solve
from ...role import Role
from ...solving.frame import Frame
from ...solving.ratios import full_label_of
from ...topics import Code
from ..step import Step
from ..step_maker import StepMaker
from ..verdicts import Verdict
from .on_cases import chosen_anew, idle_definitions, unrechecked
from .on_formulas import slips_in, slips_of_unit
from .on_functions import fixed_parameters, idle_parameters, slope_at_a_kink
from .on_lists import gathered_item, gathered_lists, paired_tables, rows_out_of_order
from .on_parts import notes_on_parts
from .on_provisions import forgotten_check, ignored_arguments, notes_on_member
from .on_signs import Signs, past_its_range
from .on_units import uncancelled_roots
from .spots import UNWORKABLE, Spot

_ITEM = re.compile(r"\[\d+\](?: \([^()]*\))?")
_FIGURE = re.compile(r"\d[\d,.]*")
_ITEMS_NAMED = 8


def gather_notes(
    maker: StepMaker, nodes: list[Node], verdicts: Mapping[Node, list[Verdict]]
) -> list[Note]:
    """`nodes` are those that the sheet uses, in dependency order."""
    own = [node for node in nodes if maker.original(node) is node] if maker.has_cases else nodes
    homes = {(node.site, node.scope, node.role is Role.ARGUMENT): node for node in own}.values()
    calls = [*dict.fromkeys(c for node in homes for c in (node.site, *node.enclosing()) if c)]
    parts = [call for call in calls if isinstance(call, PartCall)]
    passing = (node for node, judged in verdicts.items() if any(each.ok for each in judged))
    # What the checks rest on.
    feeding = maker.upstream([*verdicts], set(), raw=True)
    instances = [maker.solver.graph.main, *(call.instance for call in parts)]
    notes = [
        *_on_nodes(maker, nodes, feeding),
        *about(Code.UNITS, uncancelled_roots(maker, own)),
        *about(Code.LOAD_LEVEL, _on_sorts(maker, nodes)),
        *about(Code.ANALYSIS, _on_analyses(maker, calls, {*feeding})),
        *about(Code.CALL, _on_calls(maker, calls)),
        *about(Code.SEARCH, _on_searches(maker.step(n) for n in own if n.role is Role.SOLVED)),
        *about(Code.CALL, _on_checked_calls(maker, nodes)),
        *about(Code.CALL, _on_unchecked_calls(maker, calls, verdicts)),
        *about(Code.SIGN, Signs(maker, feeding).notes(passing)),
        *about(Code.PART, notes_on_parts(maker, parts, nodes, verdicts)),
        *_on_cases(maker, nodes, instances),
    ]
    named = {note.name for note in notes}
    nodes, calls = [n for n in nodes if n.key in named], [c for c in calls if c.label in named]
    labels: dict[str, str] = {
        node.key: f"line {node.statement.place.line}" for node in nodes if node.is_judged
    }
    labels |= {node.key: full_label_of(node) for node in verdicts if node.key in named}
    places: dict[str, Place] = {call.label: call.statement.place for call in calls}
    places |= {node.key: node.statement.place for node in nodes}
    # What is said of a member's own lines is said of the member.
    within: dict[str, PartCall | None] = {
        node.key: member_around(node) for node in nodes if node.scope.instance.is_member
    }
    within |= {c.label: members[-1] for c in calls if (members := [*members_around(c)])}
    labels |= {name: call.label for name, call in within.items() if call}
    places |= {name: call.statement.place for name, call in within.items() if call}
    return _once_for_all_items(
        replace(n, name=labels.get(n.name, n.name), place=places.get(n.name, n.place))
        for n in notes
    )


def _on_sorts(maker: StepMaker, nodes: list[Node]) -> Iterator[Note]:
    if maker.solver.graph.editions or maker.solver.graph.of_parts:
        from ..sorts.rule import sort_notes

        yield from sort_notes(maker, nodes)


def _on_calls(maker: StepMaker, calls: list[CallSite]) -> Iterator[Note]:
    for call in calls:
        if isinstance(call, EachCall):
            texts = rows_out_of_order(maker.result(call.nodes[n]).kind for n in call.varied)
            yield from (warning(call.label, text) for text in texts)
        if isinstance(call, ProvisionCall) and not call.inherited:
            for name in call.unused:
                text = f"Unused: {call.edition.name} does not take {name}."
                place = call.statement.arguments[name].place
                yield Note(Key(name, call.key), text, WARNING, place=place)


def _on_searches(steps: Iterable[Step]) -> Iterator[Note]:
    for step in steps:
        if (search := step.origin.search) and search.chosen and not search.chosen.ok:
            tried = f"None of the {search.tried} values tried passes"
            yield warning(step.key, f"{tried}; {step.shown()} comes nearest.")


def _on_analyses(maker: StepMaker, calls: list[CallSite], feeding: set[Node]) -> Iterator[Note]:
    for call in calls:
        if not isinstance(call.callee, Analysis):
            continue
        first = maker.solver.graph.item(call, 0) if isinstance(call, EachCall) else call
        if not (found := call.callee.explain(maker.given(first), maker.system)):
            continue
        if isinstance(call, EachCall):
            lists = {name: call.statement.arguments[name].expression for name in call.varied}
            yield from found.notes_on_lists(call.label, lists, call.count)
        else:
            notes = found.notes(call.label, {n for n in call.nodes if call.nodes[n] in feeding})
            yield from (note for note in notes if note.warns or not is_machinery(call))


def _once_for_all_items(notes: Iterable[Note]) -> list[Note]:
    """The notes that the items of one call share, but for their figures, are said once."""
    groups: dict[Hashable, list[Note]] = {}
    for note in notes:
        name = _ITEM.sub("", note.name)
        key = note if name == note.name else (name, note.level, _FIGURE.sub("", note.text))
        groups.setdefault(key, []).append(note)
    merged = []
    for first, *others in groups.values():
        items = [*dict.fromkeys("".join(_ITEM.findall(note.name)) for note in others)]
        items = (
            items
            if len(items) <= _ITEMS_NAMED
            else [*items[:_ITEMS_NAMED], f"{len(items) - _ITEMS_NAMED:,} more"]
        )
        also = f" Likewise for {listed(items)}." if items and items != [""] else ""
        stop = "." if also and not first.text.endswith((".", "!", "?")) else ""
        merged.append(replace(first, text=first.text + stop + also))
    return merged


def _on_nodes(maker: StepMaker, nodes: list[Node], feeding: list[Node]) -> list[Note]:
    """A case repeats none that its parent has."""
    direct = _direct_uses(maker, nodes)

    def within_call(node: Node) -> list[Node]:
        return [used for used in maker.result(node).uses if used.call is node.call]

    @cache
    def beside() -> set[Node]:
        """Printed beside a later result of its call, and feeding no check, it misleads nobody."""
        results = (node for node in direct if node.role is Role.EQUATION)
        earlier = {n for node in results for n in in_dependency_order([node], within_call)[:-1]}
        return earlier - _direct_uses(maker, feeding)

    ours = cache(lambda instance: is_shipped(instance.sheet.path))
    notes: dict[tuple[Node, str], Note] = {}
    if maker.has_cases:
        nodes = sorted(nodes, key=lambda node: maker.original(node) is not node)
    for node in nodes:
        line = node.statement
        is_marked = line.warnings or (type(line) is Define and line.overridden)
        on_line = node.written_on_sheet and (is_marked or not ours(node.scope.instance))
        on_member = node.member and (node.member.notes or node.role is Role.GIVEN)
        if not (on_line or on_member) or maker.step(node).inapplicable:
            continue
        found = about(Code.FORMULA, _on_line(maker, node)) if on_line else []
        if on_member:
            found += about(Code.PROVISION, notes_on_member(maker, node, node in direct, beside))
        for note in found:
            notes.setdefault((maker.original(node), note.text), note)
    return list(notes.values())


def _direct_uses(maker: StepMaker, nodes: list[Node]) -> set[Node]:
    return {used for node in nodes if node.written_on_sheet for used in maker.result(node).uses}


def _on_line(maker: StepMaker, node: Node) -> Iterator[Note]:
    if getattr(node.statement, "overridden", False) and not node.inherited:
        text = f"Set to {maker.step(node).shown(7)} for this run, not by the sheet."
        yield Note(node.key, text, code=Code.AUTHOR)
    yield from (Note(node.key, text, WARNING, Code.AUTHOR) for text in node.statement.warnings)
    if is_shipped(node.scope.instance.sheet.path):
        return
    if node.role is Role.SOLVED and node.scope.rechecks and (choice := chosen_anew(maker, node)):
        text = "Its checks use its own choice, so build for the case that needs most."
        yield Note(node.key, f"{choice} {text}", WARNING, Code.SEARCH)
    result, frame = maker.result(node), Frame(maker.solver, node)
    line = (
        maker.solver.graph.resolved(node.statement, node.scope)
        if node.role is Role.SOLVED
        else None
    )
    formula = line.condition if isinstance(line, Solve) else result.formula
    is_worked = formula is not None and (not is_literal(formula) or node.role is Role.FUNCTION)
    if formula is not None and is_worked and node.role is not Role.GATHERED:
        yield from slips_in(formula, frame)
        yield from about(Code.UNITS, slips_of_unit(result, frame))
        texts = (*fixed_parameters(maker, node), *idle_parameters(node))
        yield from (warning(node.key, text) for text in texts)
        # A function is looked through where it is called, with the values that it is given.
        if not isinstance(node.statement, Function):
            yield from _on_spots(Spot(formula, frame))


def _on_spots(formula: Spot) -> Iterator[Note]:
    node = formula.frame.node
    if node.site is None and (table := node.scope.table_of(node.statement)):
        kinds = [formula.kind.listed(table.rows), formula.kind]
        yield from (warning(node.key, text) for text in rows_out_of_order(kinds))
    has_rows = any(formula.frame.kind(name).rows for name in node.links)
    pairing = [paired_tables] if has_rows else []
    for spot in formula.walk():
        with suppress(*UNWORKABLE):
            yield from (Note(node.key, *said) for said in gathered_lists(spot))
            for rule in (past_its_range, gathered_item, *pairing, slope_at_a_kink):
                yield from (warning(node.key, text) for text in rule(spot))


def _on_checked_calls(maker: StepMaker, nodes: list[Node]) -> Iterator[Note]:
    def touched(node: Node) -> Sequence[Node]:
        outcome = maker.solver.find(node)
        return outcome.touched if outcome else ()

    if all(node.scope.instance.is_member for node in nodes if node.call):
        return
    checks = [node for node in nodes if node.role is Role.CHECK]
    checked = in_dependency_order(checks, touched)
    equations = [node for node in nodes if node.role is Role.EQUATION]
    needed = {*checked, *in_dependency_order(equations, touched)}
    whole = {node.call for node in checks}
    for call in dict.fromkeys(node.call for node in checked if node.call):
        if call.statement.case == call.scope.name and not call.scope.instance.is_member:
            yield from ignored_arguments(maker, call, needed, call in whole)


def _on_unchecked_calls(
    maker: StepMaker, calls: list[CallSite], verdicts: Mapping[Node, list[Verdict]]
) -> Iterator[Note]:
    """Only a sheet that passes can pass wrongly."""
    if all(verdict.ok for each in verdicts.values() for verdict in each):
        checked = {node.call for node in verdicts}
        judged = {node.scope.instance for node in verdicts if not node.scope.instance.is_member}
        judged |= {maker.solver.graph.main} if verdicts else set()
        for call in calls:
            is_open = call not in checked and call.scope.instance in judged and not call.inherited
            if is_open and isinstance(call, ProvisionCall):
                yield from forgotten_check(maker, call)


def _on_cases(maker: StepMaker, nodes: list[Node], instances: list[Instance]) -> Iterator[Note]:
    cases = [scope for instance in instances for scope in instance.scopes.values() if scope.parent]
    users = [node for node in nodes if cases and node.role not in (Role.MENTION, Role.EXPECT)]
    used = {other for node in users for other in maker.result(node).touched if other is not node}
    # A case's own name may be used only as a later case inherits it.
    statements = {line for node in used for line in node.lines}
    for scope in cases:
        notes = [*idle_definitions(maker, scope, statements)]
        if not scope.rechecks and not scope.apart:
            notes += unrechecked(maker, scope)
        yield from about(Code.CASE, notes, scope.instance.sheet.cases[scope.name][1])
