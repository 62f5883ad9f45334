"""What kind of thing a value is."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from ..once import quickly
from .angles import INVERSE, NO_TURN, Turn, rate_of, turn_of_unit
from .registry import PLAIN, Dimension, Unit
from .systems import describe


class RowNames(NamedTuple):
    """What the first column of `table`, headed `title`, calls the rows.

    `signed` rows are combinations of loads, whose greatest is meant with its sign.
    """

    table: str
    title: str
    names: tuple[str, ...]
    signed: bool = False


class Kind(NamedTuple):
    """`type` is number, text, truth, load, alternatives, function or unknown. With `many` it is
    that of a list's items.

    A dimension of None fits any: a bare 0.
    """

    type: str
    dimension: Dimension | None = None
    turn: Turn = NO_TURN
    many: bool = False
    rows: RowNames | None = None

    @property
    def angle(self) -> bool:
        return self.turn.power == 1 and not self.dimension

    @property
    def is_load(self) -> bool:
        return self.type in (LOAD, ALTERNATIVES)

    @property
    def rate(self) -> str:
        return rate_of(self.turn, self.dimension)

    @property
    def item(self) -> "Kind":
        return quickly(Kind, (*self[:3], False, None)) if self.many else self

    def listed(self, rows: RowNames | None = None) -> "Kind":
        return quickly(Kind, (*self[:3], True, rows))

    def like(self, kinds: Iterable["Kind"]) -> "Kind":
        """A list if any of these is, with the rows' names on which they agree."""
        lists = [kind for kind in kinds if kind.many]
        named = [kind.rows for kind in lists if kind.rows]
        agreed = named and all(rows is named[0] or rows.names == named[0].names for rows in named)
        return self.listed(named[0] if agreed else None) if lists else self

    def row(self, index: int) -> str:
        """What to call an item in a message."""
        named = self.rows and index < len(self.rows.names)
        return f"row {self.rows.names[index]}" if self.rows and named else f"item {index + 1}"

    def described(self, system: str = "us") -> str:
        if self.many:
            return f"a list, each {self.item.described(system)}"
        if self.type in _IN_WORDS:
            return _IN_WORDS[self.type]
        if self.is_load:
            what = "a load by type" if self.type == LOAD else "a set of alternatives"
            return f"{what}, each {self._replace(type='number').described(system)}"
        if self.rate:
            return f"in {self.rate} (1 Hz is 2*pi rad/s)"
        return "an angle (deg, rad)" if self.angle else describe(self.dimension or PLAIN, system)


# The title of rows that are combinations of loads.
COMBINATION = "Combination"
LOAD, ALTERNATIVES = "load", "alternatives"
_IN_WORDS = {"text": "text", "truth": "true or false", "function": "a function"}
FUNCTION = Kind("function")


NUMBER = Kind("number", PLAIN)

ANGLE = Kind("number", PLAIN, Turn(1, INVERSE))

ZERO = Kind("number")

TEXT, TRUTH, UNKNOWN = Kind("text"), Kind("truth"), Kind("unknown")


@lru_cache(maxsize=1024)
def kind_of_unit(unit: Unit) -> Kind:
    return Kind("number", unit.dimension, turn_of_unit(unit))


def fits(left: Kind, right: Kind) -> bool:
    if left is right or "unknown" in (left.type, right.type):
        return True
    if left.many != right.many:
        return False
    if left.turn.power and left.rate and right.rate and left.rate != right.rate:
        return False
    either = left.dimension is right.dimension or left.dimension is None or right.dimension is None
    return left.type == right.type and (either or left.dimension == right.dimension)
