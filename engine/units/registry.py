"""Units and dimensions, on pint with our own definitions. Values are held in m, N and s."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import pint
from pint.util import UnitsContainer

from .. import limits
from ..errors import Refusal
from ..spelling import did_you_mean

Dimension = UnitsContainer
UnitPart = tuple[str, Fraction]

# An exponent in finer parts is spelt in decimals.
_FINEST_FRACTION = 12
_DEFINITIONS = Path(__file__).with_name("definitions.txt")
registry: Any = pint.UnitRegistry(str(_DEFINITIONS))
PLAIN: Dimension = UnitsContainer()
# Equal ones are one object, which spares pint's slow comparison.
_DIMENSIONS = {PLAIN: PLAIN}

MOST_PARTS = 12
SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
UNIT_WORD = r"(?:°[FC]?|%|[A-Za-z]+(?:_[A-Za-z]+)?[2-6]?)(?![^\W⁰¹²³⁴⁵⁶⁷⁸⁹])"
UNIT_POWER = r"(?:\^|\*\*)(?:-?\d+(?:\.\d+)?|\(-?\d+(?:\.\d+|/[1-9]\d*)?\))|⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+"
SQUARE = re.compile(r"(sq|cu)\.? {1,4}([a-z]+)\b\.?", re.IGNORECASE)
_PIECE = re.compile(rf"\s*(?:({UNIT_WORD})|({UNIT_POWER})|(1(?=\s*/))|(\S))")

_SIGNS = {"°": "deg", "°F": "degF", "°C": "degC", "%": "percent"}
_RUN_TOGETHER = {
    "knm": "kN*m", "nmm": "N*mm", "knmm": "kN*mm", "ftlb": "ft*lb", "ftlbs": "ft*lb",
    "lbft": "lb*ft", "inlb": "in*lb", "lbin": "lb*in", "kipft": "kip*ft", "kipin": "kip*in",
    "kft": "kip*ft", "sqin": "in^2", "cuft": "ft^3", "Nm": "N*m",
}  # fmt: skip
_TON = "Write it in lb, kip or kN, or as a mass in tonne."
_AMBIGUOUS = {
    "mPa": "Write MPa for megapascals.",
    "Mm": "Write mm for millimetres.",
    "mN": "Write MN for meganewtons, or N*m for a moment.",
    "mn": "Write MN for meganewtons, or N*m for a moment.",
    "K": "Write kip for kips, or degC for a difference in temperature.",
    "ton": _TON,
    "tons": _TON,
    "t": _TON,
    "g": "An acceleration in g is a plain number, so leave the g off. Write grams in kg.",
    **dict.fromkeys(("mil", "mils"), "Write a mil as 0.001 in."),
}


@dataclass(frozen=True)
class Unit:
    """A unit as it is shown: `kN*m/m` keeps all three parts."""

    text: str
    parts: tuple[UnitPart, ...]
    factor: float
    dimension: Dimension

    def __hash__(self) -> int:
        return hash(self.text)


@cache
def _spellings() -> dict[str, str]:
    spellings = dict(_SIGNS)
    for line in _DEFINITIONS.read_text(encoding="utf-8").splitlines():
        if "=" in line and not line.startswith("#"):
            name, _, *others = (word.strip() for word in line.split("="))
            spellings |= {word: name for word in (name, *others) if word != "_"}
    # Case is a clue in one-letter units (m, M, N, n), so only longer ones are folded.
    return {word.lower(): name for word, name in spellings.items() if len(word) > 1} | spellings


@lru_cache(maxsize=4096)
def word_parts(word: str) -> tuple[UnitPart, ...] | None:
    """What one word stands for (`lbs`, `KSI`, `in2`, `kNm`), or None if it is no unit."""
    if word in _AMBIGUOUS:
        return None
    folded = word.lower() if len(word) > 1 else word
    if name := _spellings().get(word) or _spellings().get(folded):
        return ((name, Fraction(1)),)
    if product := _RUN_TOGETHER.get(word) or _RUN_TOGETHER.get(folded):
        return parse_unit(product).parts
    if word[-1] in "23456" and (base := word_parts(word[:-1] or "?")):
        name = base[0][0]
        if len(base) == 1 and name in ("in", "ft", "yd", "mm", "cm", "m", "s"):
            return ((name, Fraction(word[-1])),)
    return None


def unknown_unit(word: str) -> Refusal:
    if word in _AMBIGUOUS:
        return Refusal(f"the unit {word} is ambiguous", _AMBIGUOUS[word])
    mend = did_you_mean(word.lower(), _spellings(), "docs/sheets.md lists the units.")
    return Refusal(f"{word} is not a unit", mend)


@lru_cache(maxsize=4096)
def parse_unit(text: str) -> Unit:
    """Read `kip-ft`, `lb/ft^3`, `kN·m/m`, `1/s` or `lb/(ft*s)`."""
    unreadable = Refusal(f"the unit {text.strip()} cannot be read", "Write it like kip*ft/in^2.")
    parts: list[UnitPart] = []
    groups: list[tuple[int, int]] = []
    sign, outer, last, wants_unit, divided = 1, 1, 0, True, False
    cleaned = re.sub(r"[·⋅×]", "*", text).strip()
    cleaned = SQUARE.sub(lambda m: f"{m[2]}^{2 if m[1].lower() == 'sq' else 3}", cleaned)
    for word, power, one, mark in _PIECE.findall(re.sub(r"\.(?=[-/*^²³⁴⁶]|$)", "", cleaned)):
        if (word or one) and wants_unit:
            found = word_parts(word) if word else ()
            if found is None:
                raise unknown_unit(word)
            last, wants_unit, divided = len(parts), False, sign < 0
            parts += [(name, exponent * sign * outer) for name, exponent in found]
        elif power and not wants_unit and len(power) < 20:
            exponent = Fraction(power.translate(SUPERSCRIPTS).strip("^*()"))
            parts[last:] = [(name, old * exponent) for name, old in parts[last:]]
        elif mark in ("-", ".") and divided:
            above, _, below = re.sub(r"(?<!\^)[-.](?=[A-Za-z])", "*", cleaned).rpartition("/")
            mend = f"Write [{above}/({below})] to divide by all of {below}, or use * and /."
            raise Refusal(f"the unit {text.strip()} can be read two ways", mend)
        elif mark in ("*", "-", ".", "/") and not wants_unit:
            sign, wants_unit = (-1 if mark == "/" else 1), True
        elif mark == "(" and wants_unit:
            groups.append((len(parts), outer))
            outer, sign = outer * sign, 1
        elif mark == ")" and groups and not wants_unit:
            last, outer = groups.pop()
        else:
            raise unreadable
    if wants_unit or groups or not parts or len(parts) > MOST_PARTS:
        raise unreadable
    return unit_of(tuple(parts))


@lru_cache(maxsize=4096)
def unit_of(parts: tuple[UnitPart, ...]) -> Unit:
    if sum(abs(exponent) for _, exponent in parts) > limits.UNIT_EXPONENT:
        raise _too_high_a_power()
    factor, dimension = 1.0, PLAIN
    for name, exponent in parts:
        size, its = _size_of(name)
        factor *= size ** float(exponent)
        dimension = times(dimension, raised(its, float(exponent)))
    return Unit(_spell(parts).replace("percent", "%"), parts, factor, dimension)


@cache
def _size_of(name: str) -> tuple[float, Dimension]:
    size = registry.Quantity(1.0, name).to_root_units()
    return size.magnitude, size.dimensionality


def _spell(parts: tuple[UnitPart, ...]) -> str:
    def one(name: str, exponent: Fraction) -> str:
        if exponent == 1:
            return name
        if exponent.denominator > _FINEST_FRACTION:
            return f"{name}^{float(exponent):.4g}"
        return f"{name}^{exponent}" if exponent.denominator == 1 else f"{name}^({exponent})"

    above = "*".join(one(name, power) for name, power in parts if power > 0)
    below = "".join("/" + one(name, -power) for name, power in parts if power < 0)
    return (above or "1") + below if below else above


def _too_high_a_power() -> Refusal:
    cause = f"a unit is raised past the limit of the power {limits.UNIT_EXPONENT}"
    return Refusal(cause, "Divide by a unit before taking the power, like (x / 1 ft)^n.")


def exact(exponent: Any) -> Fraction:
    """An exponent without its float noise, so that (x^(1/3))^3 has the dimension of x."""
    return Fraction(exponent).limit_denominator(10_000)


def powers_of(dimension: Dimension | None) -> dict[str, Any]:
    return dict(dimension or {})


def _tidy(dimension: Dimension) -> Dimension:
    powers = {base: exact(power) for base, power in dimension.items()}
    if any(abs(power) > limits.UNIT_EXPONENT for power in powers.values()):
        raise _too_high_a_power()
    tidy = UnitsContainer({base: float(power) for base, power in powers.items() if power})
    return _DIMENSIONS.setdefault(tidy, tidy)


@lru_cache(maxsize=4096)
def times(left: Dimension, right: Dimension) -> Dimension:
    return _tidy(left * right)


@lru_cache(maxsize=4096)
def raised(dimension: Dimension, exponent: float) -> Dimension:
    return _tidy(dimension**exponent)


NO_UNIT = unit_of(())


def _unpickled(powers: dict[str, float], *magnitude: Any) -> Any:
    units = registry.UnitsContainer(powers)
    return registry.Quantity(*magnitude, units) if magnitude else registry.Unit(units)


# pint would read a pickle with its stock registry, where lb is a mass.
registry.Quantity.__reduce__ = lambda self: (_unpickled, (dict(self._units), self.magnitude))
registry.Unit.__reduce__ = lambda self: (_unpickled, (dict(self._units),))


def quantity(magnitude: Any, unit: Unit) -> Any:
    """A pint quantity, for the public API."""
    units = registry.Unit("")
    for name, exponent in unit.parts:
        power = int(exponent) if exponent.denominator == 1 else float(exponent)
        units *= registry.Unit(name) ** power
    return registry.Quantity(magnitude, units)
