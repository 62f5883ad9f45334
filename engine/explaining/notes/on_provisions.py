"""Notes on a provision's steps and arguments."""

from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from operator import methodcaller
from typing import TypeVar

from ...editions.forces import Force
from ...editions.model import Member, Rule
from ...errors import CalcError, Refusal
from ...formulas.builtins.choices import flattened
from ...formulas.builtins.declaration import Inapplicable
from ...linking.members import checked_around
from ...linking.nodes import AlreadyReported, Node, ProvisionCall
from ...linking.ordering import in_dependency_order
from ...note import REMARK, WARNING, Note, warning
from ...role import Role
from ...solving.frame import Frame
from ...solving.outcomes import Blocked, Pending, Result
from ...solving.wording import filled
from ..step import shown
from ..step_maker import StepMaker
from ..verdicts import TOLERANCE

_Answer = TypeVar("_Answer")
_DEMANDS = (Force.LOAD, Force.ALLOWABLE_LOAD, Force.STRENGTH_LOAD)


def notes_on_member(
    maker: StepMaker, node: Node, direct: bool, beside: Callable[[], Collection[Node]]
) -> Iterator[Note]:
    """`direct` marks one that a line of the sheet uses. `beside` gives those only printed."""
    assert node.member is not None
    step = maker.step(node)
    code = step.code_value if maker.nodes[step] is node else maker.code_value(node)
    seen_to = checked_around(node) if node.scope.instance.is_member else set()
    # Like a footing's weight, which its member gives with each combination's factor.
    meant = node.member.may_be_given and node.name in seen_to
    if code is not None and differs(step.value, code) and not meant:
        source = step.citation or "the code"
        text = f"Given as {step.shown()}; {source} gives {shown(code, step.unit)}."
        yield Note(node.key, text, REMARK if node.member.may_be_given else WARNING)
    for rule in node.member.notes:
        if rule.name in seen_to:
            continue
        if direct or not rule.only_direct:
            harmless = rule.only_direct and node in beside()
            yield from said(maker, node, replace(rule, level=REMARK) if harmless else rule)


def differs(given: object, code: object) -> bool:
    if isinstance(given, float) and isinstance(code, float) and code != float("inf"):
        return abs(given - code) > TOLERANCE * abs(code)
    return given != code


def within_provision(
    maker: StepMaker, node: Node, question: Callable[[Frame], _Answer]
) -> _Answer | None:
    """Ask in the provision's own names. There is no answer where an input is lacking."""
    inside = Node(
        node.key, node.name, Role.EQUATION, node.scope, node.statement, node.call, node.member
    )
    while True:
        try:
            return question(Frame(maker.solver, inside))
        except Pending as pending:
            for needed in pending.nodes:
                maker.solver.solve(needed)
        except (Blocked, Inapplicable):
            return None


def said(maker: StepMaker, node: Node, rule: Rule) -> Iterator[Note]:
    try:
        text = within_provision(
            maker, node, lambda frame: filled(rule, frame) if frame.holds(rule.condition) else ""
        )
    except Refusal as refusal:
        cause = f"{refusal.cause}, in {rule.place.key}"
        yield warning(node.key, f"A note could not be worked out: {cause}.")
        return
    except AlreadyReported:
        raise CalcError(maker.solver.graph.problems) from None
    if text and node.call:
        yield Note(node.key, node.call.edition.with_citation(text, rule), rule.level)
    elif text:
        yield Note(node.key, text + f" ({rule.cited})" * bool(rule.clause) + ".", rule.level)


def ignored_arguments(
    maker: StepMaker, call: ProvisionCall, needed: Collection[Node], whole: bool
) -> Iterator[Note]:
    """What the engineer gave a checked call to no effect. `whole` marks `check CALL`.

    A check on one result leaves most inputs aside on purpose, so there only steps count.
    """
    for name in call.statement.arguments:
        node = call.nodes.get(name)
        if node is None or node.member is None or node in needed:
            continue
        spare = node.member.spare
        if not (whole or node.role is Role.GIVEN):
            continue
        with suppress(Refusal):
            if spare is not None and within_provision(maker, node, methodcaller("holds", spare)):
                continue
        steps = [maker.step(check) for check in maker.solver.graph.checks_of(call) if whole]
        fed = [step for step in steps if step.member and name in _feeding(call, step.member)]
        text = "This is given, but no check uses it."
        if fed and all(step.inapplicable for step in fed):
            text += f" {fed[0].description} is not checked: {fed[0].inapplicable}."
        yield warning(node.key, text)


def forgotten_check(maker: StepMaker, call: ProvisionCall) -> Iterator[Note]:
    """Of a call that no `check` names. It is judged if it was given a load to carry."""
    given = (call.provision.members.get(name) for name in call.statement.arguments)
    if not any(member and member.tags.force in _DEMANDS for member in given):
        return
    for node in maker.solver.graph.checks_of(call):
        result = maker.solver.solve(node)
        if isinstance(result, Result) and any(ok is False for ok in flattened([result.value])):
            assert node.member
            name = call.statement.name
            text = f'{name} is never checked, and it would fail "{node.member.title}".'
            yield warning(call.label, f"{text} Write check {name}, or leave out its load.")
            return


def _feeding(call: ProvisionCall, member: Member) -> list[str]:
    """The members that a check could use, on any branch."""
    members = call.provision.members
    return in_dependency_order(member.needs, lambda name: members[name].needs)
