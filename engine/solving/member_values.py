"""What only a member has: declared inputs, lines that may not apply, and a greatest ratio."""

from collections.abc import Iterator
from contextlib import suppress

from ..editions.member_rules import accepted
from ..editions.model import Rule
from ..errors import Refusal
from ..formulas.building import bracketed, enclosed, item_of, whole
from ..formulas.builtins.choices import flattened
from ..formulas.builtins.declaration import Inapplicable
from ..formulas.expression import Expression, Name, Product
from ..formulas.itemwise import pick
from ..formulas.load_values import LoadValue
from ..linking.demands import checks_of, unfolded
from ..linking.graph import Graph
from ..linking.members import RATIO_MAX, MemberCallee
from ..linking.nodes import AnalysisCall, Node, PartCall
from ..reading.statements import Check
from ..role import Role
from ..topics import Code
from ..units.kinds import NUMBER, TRUTH, ZERO
from .frame import Frame
from .outcomes import Blocked, Failure, Result
from .ratios import demand_and_capacity
from .wording import filled

RULED_OUT = "its condition does not hold"
# Stands for the ratio of a check that fails and has none, as with no capacity at all.
UNRATED = 999.0


def applies(frame: Frame) -> bool:
    """Whether the conditions of its line, and of the calls that it lies within, all hold."""
    node = frame.node
    call, own = node.site or node.scope.instance.call, node.statement.when
    conditions = call.conditions if call else []
    for name, scope in [*conditions, (own, node.scope)] if own else conditions:
        (outcome,) = frame.outcomes([condition := frame.solver.graph.find(name, scope)])
        if isinstance(outcome, Failure):
            raise Blocked([condition])
        if isinstance(outcome.value, Inapplicable):
            return False
        if outcome.kind != TRUTH:
            raise Refusal(
                "when needs one condition", "For a list, use any.", condition.statement.place
            )
        if not frame.arithmetic.decide(outcome.value):
            return False
    return True


def may_not_apply(node: Node) -> bool:
    """Only a `when` may rule out a check, or what is given to a call that might make one."""
    is_optional = isinstance(node.owner, AnalysisCall) and node.name in node.owner.callee.optional
    return is_optional or node.role not in (Role.CHECK, Role.ARGUMENT, Role.GIVEN)


def as_member_takes(frame: Frame, callee: MemberCallee, result: Result) -> Result:
    name = frame.node.name
    if not (member := callee.members.get(name)):
        return result
    if member.kind and member.kind.is_load and result.kind == ZERO:
        result.value, result.kind = LoadValue(), member.kind.item
    try:
        result.value, result.kind = accepted(
            member, result.value, result.kind, None, frame.arithmetic, frame.system
        )
    except Refusal as refusal:
        # A figure within a list, like loads.w_1, is not typed by that name.
        is_figure = name.partition(".")[0] in callee.declaration.pieces
        subject = f"the {member.title.lower()}" if is_figure else f"{name} ({member.title})"
        raise refusal.reworded(f"{subject} {refusal.cause}") from None
    return result


def greatest_ratio(frame: Frame) -> Result:
    """Its formula is that of the check that governs. The member's limits are held here too."""
    graph, call, arithmetic = frame.solver.graph, frame.node.scope.instance.call, frame.arithmetic
    assert call and isinstance(call.callee, MemberCallee)
    for rule in call.callee.declaration.limits:
        with suppress(Inapplicable):
            if not frame.holds(condition_of(rule, call, graph)):
                clause = f" ({rule.cited})" if rule.clause else ""
                raise Refusal(filled(rule, frame) + clause, code=Code.OUT_OF_RANGE)
    greatest, worst = 0.0, None
    for node, check in _checks(frame, call):
        for index, ok in enumerate(flattened([check.value])):
            sides = demand_and_capacity(check.formula, tuple(pick(s, index) for s in check.sides))
            ratio = sides[0] / sides[1] if sides and arithmetic.decide(sides[1] > 0) else 0.0
            rated = arithmetic.decide(ok) or arithmetic.decide(ratio > 1)
            if arithmetic.decide((ratio if rated else UNRATED) > greatest):
                greatest, worst = (ratio, (node, check, index)) if rated else (UNRATED, None)
    frame.uses.clear()
    formula = _quotient(call, *worst) if worst else whole(int(greatest))
    frame.work(formula)
    return Result(greatest, NUMBER, formula)


def _checks(frame: Frame, call: PartCall) -> Iterator[tuple[Node, Result]]:
    """Those that apply."""
    waiting = [node for node in checks_of(frame.solver.graph, call) if not _rests_on_it(node)]
    while waiting:
        pairs, waiting = [*zip(waiting, frame.outcomes(waiting), strict=True)], []
        if failed := [node for node, outcome in pairs if isinstance(outcome, Failure)]:
            raise Blocked(failed)
        for node, result in pairs:
            if isinstance(result, Failure) or isinstance(result.value, Inapplicable):
                continue
            if node.counts_items:
                waiting += unfolded(frame.solver.graph, node, int(result.value))
            else:
                yield node, result


def _rests_on_it(check: Node) -> bool:
    """Like the check of `solve ratio_max <= 1 for B from sizes`."""
    line = check.statement
    return isinstance(line, Check) and RATIO_MAX in line.expression.certain_names


def _quotient(call: PartCall, node: Node, check: Result, index: int) -> Expression:
    """Demand over capacity, in the names that the member's own sheet has for them."""
    assert check.formula is not None
    home = f"{node.call.key if node.call else node.scope.key}.".removeprefix(f"{call.key}.")
    formula = check.formula.replaced({name: Name(sign=home + name) for name in check.formula.names})
    sides = [
        item_of(side, index) if isinstance(value, tuple) else enclosed(side)
        for side, value in zip(formula.args, check.sides, strict=True)
    ]
    demand, capacity = demand_and_capacity(formula, (*sides,)) or sides
    return Product(demand, bracketed(capacity), sign="*/")


def condition_of(rule: Rule, call: PartCall, graph: Graph) -> Expression:
    assert isinstance(call.callee, MemberCallee)
    known = call.callee.conditions
    if rule not in known:
        settled = call.callee.cut.settled(rule.condition)
        known[rule] = graph.functions.resolved(settled, call.instance.scopes[""])
    return known[rule]
