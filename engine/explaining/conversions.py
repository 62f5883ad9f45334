"""The changes of unit that a checker's calculator needs, where they are no mere power of ten."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from ..formulas.building import bracketed
from ..formulas.builtins.catalogue import builtin_of
from ..formulas.builtins.choices import Choice, Gathering
from ..formulas.builtins.trigonometry import Trigonometric
from ..formulas.environment import Environment
from ..formulas.expression import (
    Brackets,
    Expression,
    Items,
    Name,
    Negative,
    Number,
    Power,
    Product,
    Terms,
    as_number,
    is_call,
    number,
)
from ..units.registry import parse_unit
from .working import Numbers, Worked

# A unit, how many of the other it holds, and that other.
_PAIRS = (("ft", 12, "in"), ("yd", 3, "ft"))
_POWERS = (1, 2, 3, 4)


def converted(worked: Worked) -> Worked:
    """With a factor like 1 ft / 12 in on the whole, or else on each term that needs one."""
    skeleton, result, numbers = worked.skeleton, as_number(worked.result), dict(worked.numbers)
    if result is None or type(skeleton) is Name:
        return worked

    skeleton = _in_one_unit(skeleton, numbers, result.unit.factor)
    if skeleton is worked.skeleton:
        return worked
    return replace(worked, skeleton=skeleton, numbers=numbers)


def _in_one_unit(
    node: Expression, numbers: dict[str, Expression], wanted: float | None = None
) -> Expression:
    """`wanted` is the size of the unit to end in. The factors are added to `numbers`."""
    if (scale := _scale(node, numbers)) is None and node.typed_args == node.args:
        node = node.mapped(lambda part: _in_one_unit(part, numbers))
        if type(node) is Terms or is_call(node, "min", "max"):
            return _terms_alike(node, numbers, wanted)
    elif wanted and scale and _is_power_of_ten(wanted / scale):
        return node
    return _with_factor(node, numbers, wanted) if wanted else node


def _terms_alike(
    node: Expression, numbers: dict[str, Expression], wanted: float | None
) -> Expression:
    """Lone figures take no factor: that 4 ft - 10 in needs one is plain to see."""
    scales = (_scale(term, numbers) for term in sorted(node.args, key=lambda t: bool(t.args)))
    if not (common := wanted or next(filter(None, scales), None)):
        return node
    alike = node.mapped(lambda term: _with_factor(term, numbers, common) if term.args else term)
    return alike if wanted or _scale(alike, numbers) is not None else node


def _with_factor(part: Expression, numbers: dict[str, Expression], wanted: float) -> Expression:
    scale = _scale(part, numbers)
    if not scale or (factor := _factor(wanted / scale)) is None:
        return part
    numbers[name := f"#unit{len(numbers)}"] = factor
    if type(part) is Product:
        return Product(*part.args, Name(sign=name), sign=f"{part.sign}*")
    return Product(bracketed(part), Name(sign=name), sign="**")


def _scale(node: Expression, numbers: Numbers) -> float | None:
    """The size of the unit that its bare figures work out in. None if they are not in one.

    A zero is in any, and has the scale 0.
    """
    if type(node) is Name:
        return _scale(numbers[node.sign], {}) if node.sign in numbers else None
    if isinstance(node, Number):
        return node.unit.factor if node.value else 0.0
    scales = [_scale(arg, numbers) for arg in node.typed_args]
    builtin = builtin_of(node)
    if isinstance(builtin, Trigonometric):
        return 1.0
    if None in scales:
        return None
    known = [scale or 0.0 for scale in scales]
    if type(node) is Product:
        pairs = zip(node.sign, known, strict=True)
        return all(known) * math.prod([s if sign == "*" else 1 / (s or 1) for sign, s in pairs])
    if type(node) is Power or is_call(node, "sqrt"):
        power = Environment({}).try_value(node.args[1].replaced(numbers)) if node.args[1:] else 0.5
        fit = isinstance(power, float) and 0 < abs(power) < 20
        return known[0] and float(known[0] ** power) if fit else None
    if type(node) in (Terms, Brackets, Negative, Items) or isinstance(builtin, Choice | Gathering):
        return _shared(known)
    return _shared([1.0, *known]) if builtin else None


def _shared(scales: Iterable[float]) -> float | None:
    first, *others = [*filter(None, scales)] or [0.0]
    return first if all(_is_power_of_ten(other / first) for other in others) else None


@lru_cache(maxsize=256)
def _factor(ratio: float) -> Expression | None:
    for large, count, small in () if _is_power_of_ten(ratio) else _PAIRS:
        for power in _POWERS:
            for sense in (1, -1):
                if _is_power_of_ten(ratio / count ** (sense * power)):
                    sides = [_figure(1, large, power), _figure(count**power, small, power)]
                    return Product(*sides[::sense], sign="*/")
    return None


def _figure(count: int, unit: str, power: int) -> Expression:
    return number(str(count), count, parse_unit(f"{unit}^{power}"))


def _is_power_of_ten(ratio: float) -> bool:
    return 0 < ratio < math.inf and abs(math.log10(ratio) - round(math.log10(ratio))) < 1e-9
