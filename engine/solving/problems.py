"""Why a node has no value, said at a place where the user can mend it."""

from .. import limits
from ..editions.member_rules import wanted
from ..errors import CalcError, Place, Refusal, listed
from ..linking.members import MemberCallee, member_around
from ..linking.nodes import Node, PartCall
from ..reading.members import is_shipped
from ..role import Role
from ..topics import Code


def cycle_problem(circle: list[Node]) -> Refusal:
    start = min(range(len(circle)), key=lambda index: circle[index].statement.place[:3])
    keys: list[str] = [node.key for node in circle[start:] + circle[: start + 1]]
    keys = keys if len(keys) < 30 else [*keys[:12], "...", *keys[-12:]]
    mend = "Give one of them a value, or find it with solve ... for NAME from LOW to HIGH."
    if len(circle) == 1:
        mend = "A name is defined once, so it cannot use itself. Give the new value a new name."
    cause = f"these depend on one another in a cycle: {' -> '.join(keys)}"
    return Refusal(cause, mend, circle[start].statement.place, Code.CYCLE)


def missing_problem(node: Node, asker: Node | None, system: str) -> Refusal:
    if caller := member_around(node):
        return _missing_from(caller, node, asker, system)
    assert node.call and node.member
    call, member = node.call, node.member
    clause, purpose, other = member.clause or call.provision.clause, "", ""
    if asker and asker.call is call and asker.member and not asker.written_on_sheet:
        clause = asker.member.common_clause or clause
        purpose = f" for {asker.member.title if asker.role is Role.CHECK else asker.name}"
        other = f", or give {asker.name} itself" if asker.role is not Role.CHECK else ""
        later = [
            name
            for name in asker.member.needs
            if name != member.name
            and name not in (*asker.member.certain_needs, *call.statement.arguments)
            and call.provision.members[name].role is Role.INPUT
            and call.provision.members[name].default is None
        ]
        decides = any(
            b.when is not None and member.name in b.when.names for b in asker.member.branches
        )
        other += (
            f". Depending on it, {listed(later)} may be needed too" if later and decides else ""
        )
    cause = f"{(call.whole or call).statement.name} needs {member.name} ({member.title}){purpose}"
    mend = f"Give {member.name}, {wanted(member, system)}{other}."
    cause = f"{cause}, by {call.edition.cite(clause)}"
    within = _context(node) if node.scope.instance.call else ""
    problem = Refusal(within + cause, mend, call.statement.place, Code.MISSING_INPUT)
    problem.origin, problem.lacks = cause, member.name
    return problem


def _missing_from(call: PartCall, node: Node, asker: Node | None, system: str) -> Refusal:
    callee = (node.scope.instance.call or call).callee
    assert isinstance(callee, MemberCallee)
    member = node.member or callee.members.get(node.name)
    needs = f"{(call.whole or call).statement.name} needs"
    cause, mend = f"{needs} {node.name}", f"Give {node.name}"
    if member:
        cause, mend = f"{cause} ({member.title})", f"{mend}, {wanted(member, system)}"
    instead = asker if asker and asker.name in callee.accepted else None
    if instead and instead.role is Role.SOLVED:
        cause = f"{needs} {instead.name}"
        mend = f"Give {instead.name}. To find the least that passes, give {node.name} in its place"
    elif instead and instead.role is Role.DEFAULT:
        cause, mend = f"{cause} for {instead.name}", f"{mend}, or give {instead.name} itself"
    problem = Refusal(cause, f"{mend}.", call.statement.place, Code.MISSING_INPUT)
    problem.lacks = node.name
    return problem


def problem_at(node: Node, refusal: Refusal) -> Refusal:
    problem = refusal.at(node.statement.place, Code.VALUE)
    cause, place = problem.cause, problem.place
    if (call := member_around(node)) and is_shipped(call.instance.sheet.path):
        # A user cannot mend one of ours, so the call is where the fault is.
        about = node.site.statement.description if node.site else ""
        cause = f"in {call.label}{f' ({about.lower()})' if about else ''}, {cause}"
        mend = problem.mend if problem.code is not Code.OUT_OF_RANGE else "Check its inputs."
        problem = Refusal(cause, mend, call.statement.place, problem.code)
        problem.key, problem.origin = node.key, refusal.cause
        return problem
    if node.call and node.member and not node.written_on_sheet:
        # The fault is met inside the edition, but the sheet is where the user can mend it.
        if refusal.place:
            clause = node.call.edition.cite(node.member.common_clause or node.call.provision.clause)
            where = Place(place.file, key=place.key)
            cause = f"{node.call.statement.name}.{node.name} ({clause}): {cause}\n  (in {where})"
        place = node.statement.place
    problem = problem.reworded(_context(node) + cause, place)
    problem.key, problem.origin = node.key, cause
    return problem


def _context(node: Node) -> str:
    """The case, the row and the call that meet a fault which their line alone does not show."""
    words = [f"in the case {node.scope.name}, "] if node.inherited else []
    call = node.site if node.site and node.site.whole else node.scope.instance.call
    while call:
        at = (
            f", called at {call.statement.place._replace(column=0)}"
            if isinstance(call, PartCall)
            else ""
        )
        words.insert(0, f"in {call.label}{at}, ")
        call = call.scope.instance.call
    return "".join(words)


def refuse_if_any(problems: list[Refusal]) -> None:
    """Raise the faults in the order of their lines. A case repeats none of its parent's."""
    unique: dict[tuple[Place, str], Refusal] = {}
    for problem in problems:
        unique.setdefault((problem.place, problem.origin or problem.cause), problem)
    ordered = sorted(unique.values(), key=lambda problem: problem.place[:3])
    if len(ordered) > limits.REPORTED_PROBLEMS:
        more = len(ordered) - limits.REPORTED_PROBLEMS
        ordered[limits.REPORTED_PROBLEMS :] = [Refusal(f"and {more:,} more", code=Code.TOO_LARGE)]
    if ordered:
        raise CalcError(ordered)
