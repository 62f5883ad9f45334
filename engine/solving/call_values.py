"""The values of a part's arguments, of an analysis, and of a call for each item of some lists."""

import math

from .. import limits
from ..errors import Refusal, listed
from ..formulas.arithmetic import FLOATS
from ..formulas.builtins.declaration import Inapplicable
from ..formulas.expression import Items, Name
from ..formulas.itemwise import length_of
from ..formulas.load_values import LoadValue, each_number
from ..linking.callee import Analysis
from ..linking.nodes import AnalysisCall, EachCall, PartCall
from ..reading.values import require_fit
from ..role import Role
from ..units.kinds import FUNCTION, NUMBER, ZERO
from .frame import Frame
from .outcomes import Blocked, Failure, Formula, Result


def as_part_takes(frame: Frame, call: PartCall, result: Result) -> Result:
    """An argument must be of the kind that it replaces."""
    name = frame.node.name
    takes = call.callee.takes(name)
    if takes and takes.is_load and result.kind == ZERO:
        result.value, result.kind = LoadValue(), takes.item
    require_fit(name, result.kind.item if takes and not takes.many else result.kind, takes)
    if takes and takes.many and not result.kind.many:
        result.value, result.kind = (result.value,), result.kind.listed()
    if takes and result.kind.dimension is None:
        result.kind = takes
    return result


def analysed(frame: Frame, analysis: Analysis) -> Result:
    node = frame.node
    assert isinstance(node.owner, AnalysisCall)
    keys = {name: f"{node.owner.statement.name}.{name}" for name in analysis.needs(node.name)}
    known = node.owner.links
    node.links |= {key: known.get(key) or frame.link(key) for key in keys.values()}
    known |= node.links
    frame.need(keys.values())
    given = {}
    for name, key in keys.items():
        try:
            given[name] = frame.value(key)
        except Inapplicable:
            if name not in analysis.optional:
                raise
    if node.role is Role.FUNCTION:
        return Result(Formula(node.name), FUNCTION)
    if frame.arithmetic is not FLOATS:
        given = {name: each_number(frame.arithmetic.single, own) for name, own in given.items()}
    kinds = {name: frame.kind(key) for name, key in keys.items()}
    found = analysis.compute(node.name, given, kinds, frame.system)
    value = (
        each_number(frame.arithmetic.finite, found.value) if found.kind.dimension else found.value
    )
    return Result(value, found.kind, cause=found.cause, causes=found.causes)


def counted(frame: Frame) -> Result:
    """How many items there are. `side_kind` has their rows' names."""
    call = frame.node.owner
    assert isinstance(call, EachCall)
    names = [f"{call.statement.name}.{name}" for name in call.varied]
    frame.need(names)
    try:
        count = length_of(map(frame.value, names))
    except Refusal as refusal:
        raise refusal.reworded(f"{refusal.cause}, in {listed(call.varied)}") from None
    if not count:
        raise Refusal(f"{call.varied[0]} is an empty list, so there is nothing to work out")
    call.count = count
    around = {call, *frame.node.enclosing()}
    if (
        math.prod(each.count for each in around if isinstance(each, EachCall))
        > limits.CALLS_FOR_ITEMS
    ):
        cause = f"this call's items are past the limit of {limits.CALLS_FOR_ITEMS:,}"
        raise Refusal(cause, "Work the formulas on the lists themselves, or split the job.")
    kind = NUMBER.like(map(frame.kind, names))
    call.rows = kind.rows
    return Result(float(count), NUMBER, side_kind=kind)


def gathered(frame: Frame) -> Result:
    node, call = frame.node, frame.node.owner
    assert isinstance(call, EachCall)
    (count,) = frame.outcomes([counter := frame.solver.graph.counter(call)])
    if isinstance(count, Failure):
        raise Blocked([counter])
    if isinstance(count.value, Inapplicable):
        raise Inapplicable(count.value.reason)
    place = call.statement.place
    names = (f"{call.statement.name}[{n}].{node.name}" for n in range(1, int(count.value) + 1))
    items = Items(*(Name(sign=name, place=place) for name in names), place=place)
    items.rows = count.side_kind.rows
    frame.prepare(items)
    if frame.kind(items.args[0].sign) == FUNCTION:
        return Result(frame.value(items.args[0].sign), FUNCTION)
    if frame.kind(items.args[0].sign).many:
        cause = (
            f"{node.key} would be a list of lists: each item of {call.key} has a list of its own"
        )
        mend = "Take a result that is one value, or work with the list within a part."
        raise Refusal(cause, mend)
    value, kind = frame.work(items)
    if any(map(frame.arithmetic.has_far, value)):
        raise Refusal(f"{node.key} is far for some item, which is not a number")
    return Result(value, kind, items)
