"""The value of one node, given the values of those that it needs."""

import math
from contextlib import suppress
from typing import Any

from ..editions.member_rules import accepted, branch_kind, wanted
from ..editions.model import Branch, Member, Rule
from ..errors import Refusal
from ..formulas.builtins.choices import flattened
from ..formulas.builtins.declaration import Inapplicable
from ..formulas.evaluation import evaluate
from ..formulas.expression import Compare, Expression, as_number, number, unbracketed
from ..formulas.itemwise import itemwise, length_of
from ..formulas.load_values import as_load
from ..formulas.unit_check import side_kind
from ..formulas.unit_rules import alike, wrong_kind
from ..linking.graph import says_far
from ..linking.members import MemberCallee
from ..linking.nodes import AnalysisCall, Node, PartCall
from ..reading.statements import (
    Check,
    Default,
    Define,
    Expect,
    Function,
    GreatestRatio,
    Mention,
    Solve,
)
from ..role import Role
from ..topics import Code
from ..units.kinds import FUNCTION, TRUTH, UNKNOWN, ZERO, Kind, fits, kind_of_unit
from ..units.registry import Unit, parse_unit
from .call_values import analysed, as_part_takes, counted, gathered
from .frame import Frame
from .least_value import joined_sides, least_passing
from .member_values import RULED_OUT, applies, as_member_takes, greatest_ratio, may_not_apply
from .outcomes import Blocked, Formula, Result
from .roots import iterated, solved_equation
from .systems import solved_system
from .twins import Twins
from .wording import filled

_LENGTH = parse_unit("ft").dimension


def compute(frame: Frame, twins: Twins | None) -> Result:
    node = frame.node
    if frame.solver.assumed and (assumed := frame.solver.assumed.get(node.address)):
        if node.member is None and frame.arithmetic.has_far(assumed[0]):
            frame.arithmetic.finite(assumed[0])
        return _as_member(frame, node.member, Result(*assumed)) if node.member else Result(*assumed)
    in_member = node.scope.instance.is_member
    if not applies(frame):
        return Result(Inapplicable(RULED_OUT), (node.member and node.member.kind) or UNKNOWN)
    if node.role is Role.MISSING:
        raise Blocked([])
    if type(node.statement) is GreatestRatio:
        return greatest_ratio(frame)
    try:
        if node.written_on_sheet:
            return _written(frame)
        return twins.result_of(frame, _of_provision) if twins else _of_provision(frame)
    except Inapplicable as inapplicable:
        if in_member and may_not_apply(node):
            return Result(Inapplicable(inapplicable.reason), UNKNOWN)
        name = next(reversed(frame.uses)).key
        mend = "Use it only where it applies."
        raise Refusal(f"{name} does not apply: {inapplicable.reason}", mend) from None


def _written(frame: Frame) -> Result:
    node = frame.node
    if node.member and node.role is Role.ARGUMENT and says_far(node.statement, node.scope):
        return _as_member(frame, node.member, Result(math.inf, ZERO, number("far", math.inf)))
    if node.role is Role.GATHERED or node.counts_items:
        return (gathered if node.role is Role.GATHERED else counted)(frame)
    if node.analysis:
        return analysed(frame, node.analysis)
    result = _of_sheet(frame)
    if frame.may_be_far and any(
        frame.arithmetic.decide(value == far)
        for value in flattened((result.value, *result.sides))
        for far in (math.inf, -math.inf)
    ):
        raise Refusal("this is far, which is not a number", "Give the distance that it stands for.")
    if isinstance(node.owner, AnalysisCall):
        result.kind = node.owner.callee.admitted(node.name, result.kind, frame.system)
        result.value = _with_zero_loads(result.value, result.kind)
    call = node.owner or (node.scope.instance.call if type(node.statement) is Default else None)
    if isinstance(call, PartCall) and isinstance(call.callee, MemberCallee):
        return as_member_takes(frame, call.callee, result)
    if isinstance(node.owner, PartCall):
        return as_part_takes(frame, node.owner, result)
    return _as_member(frame, node.member, result) if node.member else result


def _of_sheet(frame: Frame) -> Result:
    node = frame.node
    if isinstance(node.statement, Function):
        return _function(frame, node.statement)
    statement = frame.solver.graph.resolved(node.statement, node.scope)
    if isinstance(statement, Expect):
        return _expectation(frame, statement)
    if isinstance(statement, Solve):
        find = solved_equation if statement.is_equation else least_passing
        result = (solved_system if statement.unknowns else find)(frame, statement)
    elif isinstance(statement, Check):
        result = _verdict(frame, statement.expression)
        if statement.proves and not result.sides:
            result.sides = joined_sides(frame, result.formula)
    else:
        assert isinstance(statement, Define | Mention)
        result = Result(*frame.work(statement.expression), statement.expression)
        if result.kind == FUNCTION:
            raise wrong_kind(statement.expression, result.kind, "a value", frame)
        if isinstance(statement, Define):
            result = _as_defined(frame, statement, result)
    result.value = _with_zero_loads(result.value, result.kind)
    if statement.unit is not None:
        _refuse_radians_shown_as_degrees(result, statement.unit)
        if isinstance(statement, Check):
            _shown_in(frame, result.side_kind, statement.unit)
        else:
            result.kind = _shown_in(frame, result.kind, statement.unit)
    return result


def _function(frame: Frame, line: Function) -> Result:
    """Its value is its formula as text, so that one that is rewritten is seen to differ."""
    formula = frame.solver.graph.functions.body(line, frame.node.scope)
    frame.prepare(formula)
    for name in formula.certain_names:
        with suppress(Inapplicable):
            frame.value(name)
    return Result(Formula(f"({line.body.sign}) {formula}"), FUNCTION, formula)


def _as_defined(frame: Frame, line: Define, result: Result) -> Result:
    if line.empirical and line.unit and not result.kind.is_load:
        if result.kind.dimension and not fits(result.kind.item, kind_of_unit(line.unit)):
            left = result.kind.described(frame.system)
            cause = f"with those names as plain numbers, the result is {left}"
            raise Refusal(cause, "After with, name the unit of every value that has one.")
        if not result.kind.dimension and not result.kind.angle:
            factor, result.bare_unit = line.unit.factor, line.unit
            result.value = itemwise(lambda item: item[0] * factor, [result.value])
            result.kind = kind_of_unit(line.unit).like([result.kind])
    if line.is_column and frame.node.site is None and (table := frame.node.scope.table_of(line)):
        count = len(table.rows.names)
        if not result.kind.many:
            result.value = (result.value,) * count
        if len(result.value) != count:
            cause = f"{table.name} has {count:,} rows, but this has {len(result.value):,} items"
            raise Refusal(cause, "A column has an item for each row.")
        result.kind = result.kind.listed(table.rows)
    return result


def _refuse_radians_shown_as_degrees(result: Result, unit: Unit) -> None:
    """`30 -> deg` looks like 30 degrees, but would be 1,719."""
    typed = as_number(result.formula) if unit.text == "deg" and result.formula is not None else None
    if typed is not None and typed.value and not typed.unit.text and typed.sign != "pi":
        raise Refusal(f"{typed} has no unit, so it would be radians", f"Write {typed} deg.")


def _shown_in(frame: Frame, kind: Kind, unit: Unit) -> Kind:
    shown = kind_of_unit(unit).like([kind])
    shown = shown._replace(type=kind.type) if kind.is_load else shown
    if not fits(kind, shown):
        cause = (
            f"the result is {kind.described(frame.system)}, so it cannot be shown in {unit.text},"
            f" which is {kind_of_unit(unit).described(frame.system)}"
        )
        mend = "Check the formula's powers and units, or change the unit after ->."
        drawn = "For feet and inches, write -> ft and in."
        is_drawn = unit.text == "ft*in" and kind.dimension == _LENGTH
        raise Refusal(cause, drawn if is_drawn else mend, code=Code.UNITS)
    return shown


def _verdict(frame: Frame, expression: Expression) -> Result:
    value, kind = frame.work(expression)
    if kind.item != TRUTH:
        cause = f"{expression} is not a comparison"
        raise Refusal(cause, "Write check DEMAND <= CAPACITY.", expression.place)
    result = Result(value, kind, comparison := unbracketed(expression))
    if kind.many and not value:
        raise Refusal("the list is empty, so this would check nothing", "", expression.place)
    if type(comparison) is Compare:
        result.sides = tuple(evaluate(side, frame) for side in comparison.args)
        result.side_kind = side_kind(comparison, frame)
    return result


def _expectation(frame: Frame, statement: Expect) -> Result:
    parts = [statement.expression, statement.printed]
    parts += [] if statement.within is None else [statement.within]
    values, kinds = frame.work_all(parts)
    kind = alike(parts[:2], [each.item for each in kinds[:2]], "compare", frame)
    if kinds[0].many != kinds[1].many or kind == FUNCTION:
        cause = "expect compares two values, or two lists"
        raise Refusal(cause, "Expect an item, like F[1].", code=Code.UNLIKE)
    length_of(values)
    if statement.within is not None and not str(statement.within).endswith("%"):
        alike(parts[::2], [kind, kinds[2].item], "compare", frame)
    value = _with_zero_loads(values[0], kind)
    return Result(value, kind.like(kinds), statement.expression, sides=values[1:])


def _with_zero_loads(value: Any, kind: Kind) -> Any:
    return itemwise(lambda item: as_load(item[0]), [value]) if kind.is_load else value


def _as_member(frame: Frame, member: Member, result: Result) -> Result:
    """Hold a value to the kind, range and limits that its provision states."""
    node = frame.node
    assert node.call is not None
    like = None
    if member.like:
        (other,) = frame.outcomes([frame.solver.graph.member(node.call, member.like)])
        like = (
            other.kind if isinstance(other, Result) and other.kind.dimension is not None else None
        )
    try:
        result.value, result.kind = accepted(
            member, result.value, result.kind, like, frame.arithmetic, frame.system
        )
    except Refusal as refusal:
        clause = node.call.edition.cite(member.common_clause or node.call.provision.clause)
        cause = f"{member.name} ({member.title}) {refusal.cause}, for {clause}"
        raise Refusal(
            cause, refusal.mend or "Check the values put in.", code=refusal.code
        ) from None
    return result


def _of_provision(frame: Frame) -> Result:
    member, tested = frame.node.member, list[Expression]()
    assert member is not None
    kind = member.kind or UNKNOWN
    try:
        if member.applies is not None:
            tested.append(member.applies)
            if not frame.holds(member.applies):
                return Result(Inapplicable(member.otherwise), kind, tested=tuple(tested))
        before, own = member.limits_in_turn
        _enforce(frame, before)
        result = _formula(frame, member, tested)
    except Inapplicable as inapplicable:
        return Result(Inapplicable(inapplicable.reason), kind)
    except Blocked as blocked:
        # Behind any other fault, the step may turn out not to apply, and to need nothing.
        if not frame.lacks_inputs(blocked.nodes):
            raise
        raise Blocked(blocked.nodes + _also_failing(frame, member)) from None
    if member.role is not Role.CHECK and member.kind is not UNKNOWN:
        frame.own = result = _as_member(frame, member, result)
        _enforce(frame, own)
    return result


def _formula(frame: Frame, member: Member, tested: list[Expression]) -> Result:
    if member.default is not None:
        return Result(*frame.work(member.default), member.default)
    if member.converges_to:
        return iterated(frame, member)
    # Where the step applies at all is no news, so only the branches' conditions are kept.
    tested.clear()
    for branch in member.branches:
        tested += [] if branch.when is None else [branch.when]
        if branch.when is None or frame.holds(branch.when):
            break
    check = member.role is Role.CHECK
    result = _verdict(frame, branch.expression) if check else _branch(frame, member, branch)
    result.branch, result.tested = branch, tuple(tested)
    return result


def _branch(frame: Frame, member: Member, branch: Branch) -> Result:
    expression, call = branch.expression, frame.node.call
    assert call is not None
    frame.prepare(expression)
    kind, bare_unit = branch_kind(member, branch, frame)
    if member.kind and not fits(kind, member.kind):
        cause = f"the formula gives {kind.described()}, but the step is {wanted(member)}"
        raise Refusal(cause, "Mend the edition; calcbook verify checks it.", expression.place)
    if branch.table:
        asked = [evaluate(key, frame) for key in expression.args]
        try:
            reading = branch.table.read(asked, frame.arithmetic)
        except Refusal as refusal:
            clause = branch.table.clause and f" ({call.edition.cite(branch.table.clause)})"
            table = f'the table "{branch.table.title}"{clause}'
            raise Refusal(f"{table} {refusal.cause}", refusal.mend) from None
        return Result(reading.value, kind, expression, reading=reading)
    value = evaluate(branch.worked, frame)
    if bare_unit.text:
        value = itemwise(lambda item: item[0] * bare_unit.factor, [value])
    return Result(value, kind, branch.worked, bare_unit=bare_unit)


def _enforce(frame: Frame, rules: list[Rule]) -> None:
    """Refuse a step outside its limits. What only a limit needs does not count as used."""
    if not rules:
        return
    call, uses, far = frame.node.call, dict(frame.uses), frame.may_be_far
    assert call is not None
    for rule in rules:
        try:
            if frame.holds(rule.condition):
                continue
        except Inapplicable:
            continue
        cause = f"outside the limits of {call.edition.cite(rule.cited)}: {filled(rule, frame)}"
        raise Refusal(cause, f"Check the inputs of {call.statement.name}.", code=Code.OUT_OF_RANGE)
    frame.uses, frame.may_be_far = uses, far


def _also_failing(frame: Frame, member: Member) -> list[Node]:
    """So that missing inputs are listed at once, and not only those that a condition needs."""
    try:
        frame.need(member.certain_needs)
    except Blocked as blocked:
        return blocked.nodes
    return []
