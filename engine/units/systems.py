"""Which unit a result is shown in, when the sheet does not say."""

from collections.abc import Iterable
from functools import cache, lru_cache

from .angles import DEGREES, Turn, rate_of, turn_of_unit
from .registry import NO_UNIT, Dimension, Unit, exact, parse_unit, unit_of

SYSTEMS = ("us", "si")

_US_TO_SI = {
    "in": "mm", "ft": "m", "yd": "m", "mi": "km", "sf": "m^2", "cy": "m^3", "gal": "liter",
    "lb": "kN", "kip": "kN", "lbm": "kg", "slug": "kg", "mph": "m/s", "fps": "m/s",
    "psi": "MPa", "ksi": "MPa", "psf": "kPa", "ksf": "kPa", "plf": "kN/m", "klf": "kN/m",
    "pli": "N/mm", "pcf": "kN/m^3", "kcf": "kN/m^3", "pci": "N/mm^3", "degF": "degC",
}  # fmt: skip
_NEUTRAL = {"s", "min", "h", "day", "Hz", "rad", "deg", "percent", "knot"}

# A name, then each system's usual units from the smallest up.
_USUAL = (
    ("a length", "in ft", "mm m"),
    ("an area", "in^2 ft^2", "mm^2 m^2"),
    ("a length^3", "in^3 ft^3", "mm^3 m^3"),
    ("a length^4", "in^4", "mm^4"),
    ("a force", "lb kip", "N kN"),
    ("a moment", "lb*ft kip*ft", "N*m kN*m"),
    ("a force per length", "plf klf", "N/m kN/m"),
    ("a pressure or stress", "psf psi ksi", "Pa kPa MPa"),
    ("a force per volume", "pcf", "kN/m^3"),
    ("a speed", "mph", "m/s"),
    ("a time", "s", "s"),
    ("a frequency", "1/s", "1/s"),
    ("an acceleration", "ft/s^2", "m/s^2"),
    ("a mass", "lbm", "kg"),
    ("a temperature difference", "degF", "degC"),
)
_BASES = {
    "us": {"[force]": "kip", "[length]": "in", "[time]": "s", "[temperature]": "degF"},
    "si": {"[force]": "kN", "[length]": "m", "[time]": "s", "[temperature]": "degC"},
}


@cache
def _usual() -> dict[Dimension, tuple[str, dict[str, list[Unit]]]]:
    table = {}
    for name, us, si in _USUAL:
        units = {"us": [*map(parse_unit, us.split())], "si": [*map(parse_unit, si.split())]}
        table[units["us"][0].dimension] = (name, units)
    return table


@lru_cache(maxsize=1024)
def systems_of(unit: Unit) -> frozenset[str]:
    names = {name for name, _ in unit.parts} - _NEUTRAL
    return frozenset("us" if name in _US_TO_SI else "si" for name in names)


@lru_cache(maxsize=1024)
def _belongs(unit: Unit, system: str) -> bool:
    return systems_of(unit) <= {system}


def in_system(unit: Unit, system: str, value: float) -> Unit:
    """An edition's unit, or its counterpart in the sheet's system."""
    if _belongs(unit, system):
        return unit
    if system == "si" and len(unit.parts) == 1:
        name, power = unit.parts[0]
        return unit_of(tuple((n, p * power) for n, p in parse_unit(_US_TO_SI[name]).parts))
    return usual_unit(unit.dimension, system, value)


def usual_unit(dimension: Dimension, system: str, value: float) -> Unit:
    if dimension not in _usual():
        bases = _BASES[system].items()
        return unit_of(tuple((n, exact(dimension[b])) for b, n in bases if b in dimension))
    *smaller, largest = _usual()[dimension][1][system]
    for unit in smaller:
        ceiling = {"in": 120, "mm": 1000, "mm^2": 1e6, "mm^3": 1e9}.get(unit.text)
        if abs(value) / unit.factor < (ceiling or (10_000 if system == "us" else 1000)):
            return unit
    return largest


def natural_unit(
    dimension: Dimension, turn: Turn, system: str, value: float, near: Iterable[Unit]
) -> Unit:
    """The unit that a result inherits from the values put in (`near`), else the usual one."""
    if not dimension:
        return (
            parse_unit("deg" if turn.measure == DEGREES else "rad") if turn.power == 1 else NO_UNIT
        )
    for unit in _inherited(dimension, turn, system, tuple(near)):
        if value == 0 or 1e-3 <= abs(value) / unit.factor < 1e6:
            return unit
    rate = rate_of(turn, dimension)
    return parse_unit(rate) if rate else usual_unit(dimension, system, value)


@lru_cache(maxsize=4096)
def _inherited(
    dimension: Dimension, turn: Turn, system: str, near: tuple[Unit, ...]
) -> tuple[Unit, ...]:
    native = [unit for unit in near if _belongs(unit, system) and turn_of_unit(unit) == turn]
    units = [unit for unit in native if unit.dimension == dimension]
    if set(dimension) == {"[length]"}:
        lengths = [u for u in native if set(u.dimension) == {"[length]"} and len(u.parts) == 1]
        names = [u.parts[0][0] for u in lengths if u.parts[0][1] == u.dimension["[length]"]]
        units += [unit_of(((name, exact(dimension["[length]"])),)) for name in names]
    return tuple(units)


def describe(dimension: Dimension, system: str = "us") -> str:
    """A dimension in words, for messages: `a force (lb)`, `length^5 (in^5)`."""
    if not dimension:
        return "a plain number"
    if dimension in _usual():
        name, units = _usual()[dimension]
        return f"{name} ({', '.join(unit.text for unit in units[system])})"
    words = "*".join(
        base.strip("[]") + ("" if power == 1 else f"^{float(exact(power)):g}")
        for base, power in sorted(dimension.items())
    )
    unit = usual_unit(dimension, system, 1).text
    return f"{words} ({unit})" if unit else words
