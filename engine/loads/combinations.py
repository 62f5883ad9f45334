"""A table of load combinations: the ways in which its loads act, and each row's formula."""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from ..editions.model import Branch, Edition, Provision
from ..errors import Place
from ..formulas.building import enclosed, whole
from ..formulas.expression import (
    Brackets,
    Call,
    Expression,
    Name,
    Negative,
    Number,
    Product,
    Terms,
    number,
)
from ..formulas.load_values import ALWAYS, EITHER_WAY

_ONE = whole(1)


class Effect(NamedTuple):
    """A column of the table: a load, or a step that is proportional to the load `of`."""

    name: str
    of: str
    acts: str
    reversed: str
    resisting: Expression | None
    patterned: bool
    duration_rank: int | None

    @property
    def loads(self) -> list[str]:
        return [load for load in (self.of, self.reversed) if load]

    def ways(self, factor: Expression) -> Iterator["Way"]:
        yield Way(self, self.name, factor)
        if self.reversed:
            yield Way(self, self.reversed, factor)
        if self.acts == EITHER_WAY:
            yield Way(self, self.name, factor, -1)


class Way(NamedTuple):
    """One way in which an effect may act: as the member `name`, times `factor` and `sign`."""

    effect: Effect
    name: str
    factor: Expression
    sign: int = 1

    @property
    def permanent(self) -> Expression | None:
        """The factor that stays where the load helps."""
        return self.factor if self.effect.acts == ALWAYS else self.effect.resisting


class Combination(NamedTuple):
    """Each of the `terms` has ways of which only one acts at a time."""

    name: str
    terms: tuple[tuple[Way, ...], ...]


# Each edition writes all the rows again, though it changes few.
@lru_cache(maxsize=1024)
def formula_of(row: Combination, end: str, sizes: tuple[str, ...], place: Place) -> Expression:
    """Its max or its min. The steps in `sizes` are never negative."""
    first, *rest = (_extreme(term, end, sizes, place) for term in row.terms)
    signs = "".join("-" if _is_negative(term) else "+" for term in rest)
    terms = (_negated(term) if _is_negative(term) else term for term in rest)
    return Terms(first, *terms, sign=f"+{signs}", place=place) if rest else first


@dataclass(frozen=True)
class FactoredBranch(Branch):
    """A formula that was written from the table."""


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Combining(Provision):
    """`departures` are the steps and loads that an edition states apart from the table.

    A second-order analysis takes `alpha` times its loads. It is 0 where the edition does not say.
    """

    effects: Mapping[str, Effect]
    combinations: tuple[Combination, ...]
    departures: tuple[str, ...]
    alpha: float = 0.0

    @cached_property
    def loads(self) -> list[str]:
        return list(dict.fromkeys(load for each in self.effects.values() for load in each.loads))

    @cached_property
    def types(self) -> dict[str, str]:
        """Each with the way that it acts."""
        types: dict[str, str] = {}
        for effect in sorted(self.effects.values(), key=lambda effect: effect.name != effect.of):
            types.setdefault(effect.of, EITHER_WAY if effect.reversed else effect.acts)
        return {name: types[name] for name in self.loads if name in types}

    @cached_property
    def settings(self) -> list[str]:
        """The inputs that are not loads."""
        return [name for name in self.inputs if name not in self.loads]


def tables_of(edition: Edition) -> list[Combining]:
    provisions = map(edition.provisions.get, edition.with_loads)
    return [each for each in provisions if isinstance(each, Combining)]


def _extreme(term: Sequence[Way], end: str, sizes: Container[str], place: Place) -> Expression:
    """The way that adds most, or least. A load with no permanent factor may be absent."""

    def load(way: Way) -> Expression:
        size: Expression = Name(sign=way.name, place=place)
        if way.effect.acts == EITHER_WAY and way.name not in sizes:
            size = Call(size, sign="abs", place=place)
        return size if way.sign > 0 else Brackets(Negative(size))

    def extreme(*options: Expression) -> Expression:
        return Call(*options, sign=end, place=place)

    first, options = term[0], [_times(way.factor, load(way)) for way in term]
    if first.effect.acts == ALWAYS:
        return options[0]
    if first.permanent is not None:
        return extreme(*options, _times(first.permanent, load(first)))
    if first.effect.acts == EITHER_WAY and len(term) == 2 and isinstance(first.factor, Number):
        return options[0] if end == "max" else _negated(options[0])
    is_positive = all(type(part) in (Number, Product) for part in first.factor.walk())
    if is_positive and all(way.factor == first.factor for way in term):
        return _times(first.factor, extreme(*map(load, term), whole(0)))
    return extreme(*options, whole(0))


def _times(factor: Expression, load: Expression) -> Expression:
    factor = _copied(factor)
    if type(factor) is Product:
        return Product(*factor.args, load, sign=f"{factor.sign}*", place=factor.place)
    if type(factor) is Negative and not factor.args[0].args:
        return _negated(_times(factor.args[0], load))
    if factor == _ONE:
        return load
    return Product(enclosed(factor), load, sign="**", place=factor.place)


def _copied(part: Expression) -> Expression:
    """Evidence is kept for each figure of a formula, so none may stand in it twice."""
    if isinstance(part, Number):
        return number(part.sign, part.value / part.unit.factor, part.unit, part.place)
    return part.mapped(_copied)


def _is_negative(term: Expression) -> bool:
    return type(term.args[0] if type(term) is Product else term) is Negative


def _negated(term: Expression) -> Expression:
    if type(term) is Product:
        return term.rebuilt([_negated(term.args[0]), *term.args[1:]])
    return term.args[0] if type(term) is Negative else Negative(term, place=term.place)
