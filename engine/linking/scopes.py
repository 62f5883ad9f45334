"""A sheet's statements, sorted into its cases."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from .. import limits
from ..editions.model import Member
from ..errors import Place, Refusal, Suggestion, listed
from ..formulas.names import multiplied, run_together
from ..reading.statements import (
    Check,
    Definition,
    Invoke,
    Recheck,
    SheetTable,
    Solve,
    Statement,
    dotted_name,
)
from ..role import Role
from ..spelling import did_you_mean, misspelt
from ..topics import Code
from ..units.registry import word_parts
from .nodes import Instance, ProvisionCall, Scope


def fill_scopes(instance: Instance, count: Callable[[int], None]) -> list[Refusal]:
    """`count` is told roughly how much each scope holds."""
    sheet, problems = instance.sheet, list[Refusal]()
    own: dict[str, list[Statement]] = {case: [] for case in ("", *sheet.cases)}
    for statement in sheet.statements():
        own[statement.case].append(statement)
    for case in ("", *_parents_first(sheet.cases)):
        parent = instance.scopes[sheet.cases[case][0]] if case else None
        scope = instance.scopes[case] = Scope(case, parent, instance)
        if parent:
            count(len(parent.definitions) // 20)
            scope.definitions, scope.checks = dict(parent.definitions), list(parent.checks)
        problems += _fill(scope, own[case])
    return problems


def copy_scopes(model: Instance, instance: Instance) -> None:
    """Each call of a part has nodes of its own, but they share their definitions."""
    for name, scope in model.scopes.items():
        parent = scope.parent and instance.scopes[scope.parent.name]
        instance.scopes[name] = replace(
            scope, parent=parent, instance=instance, nodes={}, named={}, calls={}
        )


def _fill(scope: Scope, statements: list[Statement]) -> Iterator[Refusal]:
    own: dict[str, Definition] = {}
    for statement in statements:
        if isinstance(statement, Check):
            scope.checks.append(statement)
        elif isinstance(statement, Solve) and statement.proof:
            scope.checks.append(statement.proof)
        elif isinstance(statement, Recheck):
            scope.rechecks |= not statement.none
            scope.apart |= statement.none
        if not isinstance(statement, Definition):
            continue
        name, first = statement.name, own.setdefault(statement.name, statement)
        if first is not statement:
            cause = f"{name} is defined twice; the first time is at {first.place}"
            mend = "Rename one, or put the second in a case: ```calc case=NAME."
            problem = Refusal(cause, mend, statement.place, Code.DEFINED_TWICE)
            problem.key = name
            yield problem
        elif isinstance(statement, Invoke | SheetTable) and name in scope.instance.sheet.cases:
            what = "table" if isinstance(statement, SheetTable) else "provision's call"
            cause = f"{name} is the name of both a case and a {what}"
            yield Refusal(cause, "Rename one.", statement.place, Code.DEFINED_TWICE)
    scope.definitions |= own
    for name, statement in own.items():
        table = None if statement.is_dotted else statement.key.within
        if table and not scope.table_of(statement) and table not in scope.instance.sheet.broken:
            yield dotted_name(name, statement.place)


def _parents_first(cases: Mapping[str, tuple[str, Place]]) -> list[str]:
    order: dict[str, None] = {"": None}
    for case, (_, place) in cases.items():
        if len(order) > limits.CASES:
            raise Refusal(f"the sheet is past the limit of {limits.CASES} cases", "", place)
        line: list[str] = []
        while case not in order:
            if case not in cases:
                raise Refusal(f"there is no case {case}", did_you_mean(case, cases), place)
            if case in line:
                raise Refusal(f"the cases {listed(line)} inherit from one another", "", place)
            line.append(case)
            case = cases[case][0]
        order |= dict.fromkeys(reversed(line))
    return list(order)[1:]


def defined_as(name: str, scope: Scope) -> tuple[Scope, Definition | None, str, str]:
    """The scope and definition that a name leads to, the name there, and what follows it."""
    head, dot, rest = name.partition(".")
    if dot and head in scope.instance.scopes:
        scope, name = scope.instance.scopes[head], rest
        head, dot, rest = rest.partition(".")
    if name in scope.definitions:
        return scope, scope.definitions[name], name, ""
    return scope, scope.definitions.get(head.partition("[")[0]), head, rest


def undefined(
    name: str, head: str, scope: Scope, asker: Member | None, place: Place | None, guess: bool
) -> Refusal:
    mend = _advice(head, scope, head != name, asker, place, guess)
    return Refusal(f"{name} is not defined", mend, place, Code.UNKNOWN_NAME)


def _unquoted(place: Place) -> str:
    """The word around this place, if it is a whole argument in capitals with a hyphen: DF-L."""
    for found in re.finditer(r"= *([A-Z]{2,}-[A-Z]+) *[,)]", place.text):
        if found.start(1) < place.column <= found.end(1):
            return found[1]
    return ""


def _advice(
    name: str, scope: Scope, dotted: bool, asker: Member | None, place: Place | None, guess: bool
) -> str:
    if asker and any(str(choice).lower() == name.lower() for choice in asker.choices):
        return f'Put the choice in quotes: "{name}".'
    if place and (choice := _unquoted(place)):
        return f'Define it. If {choice} is a name, like a grade, put it in quotes: "{choice}".'
    if cases := [
        case for case, other in scope.instance.scopes.items() if name in other.definitions
    ]:
        return f"It is defined in the case {cases[0]}: write {cases[0]}.{name}."
    for call in scope.calls.values():
        member = call.provision.members.get(name) if isinstance(call, ProvisionCall) else None
        if member and member.role is Role.STEP:
            return Suggestion(name, f"{call.statement.name}.{name}")
    known = [*scope.definitions, *(scope.instance.sheet.cases if dotted else ())]
    meant = misspelt(name, known) if guess else None
    if columns := [other for other in known if guess and other.endswith(f".{name}")]:
        return Suggestion(name, columns[0])
    factors = run_together(name, scope.definitions)
    if factors and not meant and not word_parts(name):
        return f"Define it. To multiply, write {multiplied(factors, place or Place())}."
    if word_parts(name) and (len(name) > 1 or not meant):
        return f"Define it. If it is the unit, put a number before it: 1 {name}."
    return Suggestion(name, meant) if meant else f"Define it, like {name} = ..."
