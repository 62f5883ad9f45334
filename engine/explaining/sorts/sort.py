"""A value's sort: the forces that are added into it, in each way that it may come about."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from operator import attrgetter, itemgetter
from typing import Any, NamedTuple

from ...editions.forces import Force
from ...editions.model import Edition, Member
from ...formulas.arithmetic import NOISE
from ...linking.nodes import ProvisionCall
from ...loads.combinations import Combining


class Term(NamedTuple):
    """A load or a strength. One with no `force` is a typed number, of which nothing is known.

    `origin` names the value that it comes from. `table` and `factor` are those that combined it,
    and `sense` marks the greatest or the least of their rows.
    A share of the load `subject` has the others that it leaves `beside` it, each with whether it
    adds. `sources` are the loads that a term is made of.
    `up` and `down` are plain factors that the author has put on it.
    """

    force: Force | None = None
    origin: str = ""
    type: str = ""
    edition: Edition | None = None
    table: Combining | None = None
    factor: float = 1.0
    sense: int = 0
    subject: str = ""
    share: str = ""
    beside: tuple[tuple[str, bool], ...] = ()
    sources: frozenset[str] = frozenset()
    # Of a strength: the call, and its step.
    step: tuple[ProvisionCall, Member] | None = None
    up: float = 1.0
    down: float = 1.0

    @property
    def is_load(self) -> bool:
        return self.force is not None and not self.force.is_strength

    @property
    def is_strength(self) -> bool:
        return self.force is not None and self.force.is_strength


class Way(NamedTuple):
    """`weight` is its size beside that of the way that governs."""

    terms: tuple[Term, ...]
    weight: float = 1.0


Sort = tuple[Way, ...]
# A list whose items differ has a sort for each.
Sorts = Sort | list[Sort]
TYPED: Sort = (Way((Term(),)),)
# A lesser factor is an allowance. Beyond the others, a number is likelier a count or a half.
LEAST_LOAD_FACTOR, _GREATEST_FACTOR, _LEAST_REDUCTION = 1.2, 2, 0.5
# Below it, a factor on a nominal strength may as well be one over a safety factor.
_LEAST_PHI, _LEAST_OVER_OMEGA = 0.67, 0.25


def of_one(*terms: Term) -> Sort:
    return (Way(terms),) if terms else ()


def terms_in(sorts: Sorts) -> list[Term]:
    return [term for way in flat(sorts) for term in way.terms]


def flat(sorts: Sorts) -> Sort:
    return either(sorts) if isinstance(sorts, list) else sorts


def each_sort(function: Callable[..., Sort], *given: Any) -> Sorts:
    """Item by item, where any of the sorts or the values that are given is a list."""
    lengths = [len(each) for each in given if type(each) is list]
    if not lengths:
        return function(*given)
    count, found = min(lengths), dict[Hashable, Sort]()
    columns = [each if type(each) is list else [each] * count for each in given]
    sorts = []
    for row in zip(*columns, strict=False):
        if (key := (*map(id, row),)) not in found:
            found[key] = function(*row)
        sorts.append(found[key])
    return sorts


def changed(sort: Sort, change: Callable[[Term], Term]) -> Sort:
    return tuple(Way(tuple(map(change, way.terms)), way.weight) for way in sort)


# A term without its figures, which a sweep may vary.
_identity, _UP = itemgetter(slice(-2)), attrgetter("up")


def _distinct(terms: Iterable[Term]) -> tuple[Term, ...]:
    """Of two from one origin, the less factored. Typed numbers count up to two."""
    kept: dict[Hashable, Term] = {}
    for term in terms:
        key = _identity(term)
        if term.force is None and key in kept:
            key = None
        kept[key] = min(kept.get(key, term), term, key=_UP)
    return tuple(kept.values())


def either(sorts: Iterable[Iterable[Way]]) -> Sort:
    ways: dict[Hashable, Way] = {}
    # The items of a list mostly share their sorts.
    for way in {id(way): way for sort in sorts for way in sort}.values():
        if other := ways.get(key := tuple(map(_identity, way.terms))):
            pairs = zip(other.terms, way.terms, strict=True)
            terms = tuple(min(pair, key=_UP) for pair in pairs)
            way = Way(terms, max(other.weight, way.weight))
        ways[key] = way
    return tuple(ways.values())


def extreme(sorts: Sequence[Sort], sizes: Sequence[Any], result: Any, sense: int) -> Sort:
    """Of the greatest or the least of some values. A size is None where it is not known."""

    def marked(term: Term) -> Term:
        return term._replace(sense=sense) if term.table and not term.sense else term

    ways, distinct = [], {id(sort): sort for sort in sorts}
    own = {key: changed(sort, marked) for key, sort in distinct.items()}
    for sort, size in zip(sorts, sizes, strict=True):
        share = size / result if size is not None and result else 1.0
        ways.append([Way(way.terms, way.weight * share) for way in own[id(sort)]])
    return either(ways)


def added(sorts: Sequence[Sort], sizes: Sequence[Any]) -> Sort:
    """`sizes` have their signs. Only one term's ways are kept apart, since they would multiply."""
    pairs = [(sort, size) for sort, size in zip(sorts, sizes, strict=True) if size != 0]
    if not any(sort for sort, _ in pairs):
        return ()
    several = [pair for pair in pairs if pair[0][1:]]
    if len(several) != 1 or None in sizes or not (total := sum(sizes)):
        return of_one(*_distinct(term for sort, _ in pairs for term in terms_in(sort or TYPED)))
    ways, size = several[0]
    rest = [term for sort, _ in pairs if sort is not ways for term in terms_in(sort or TYPED)]
    return tuple(
        Way(_distinct([*way.terms, *rest]), 1 + (way.weight - 1) * size / total) for way in ways
    )


def times(term: Term, factors: Iterable[float]) -> Term:
    """With plain factors of the author's, which may change its level."""
    for factor in factors:
        if 1 < factor < _GREATEST_FACTOR:
            term = term._replace(up=max(term.up, factor))
            if term.force is Force.ALLOWABLE_LOAD and reaches(factor, LEAST_LOAD_FACTOR):
                term = term._replace(force=Force.STRENGTH_LOAD)
        elif term.force is Force.NOMINAL and _LEAST_OVER_OMEGA <= factor <= 1:
            force = Force.DESIGN if factor > _LEAST_PHI else Force.AVAILABLE
            return term._replace(force=force)
        elif _LEAST_REDUCTION < factor < 1:
            term = term._replace(down=min(term.down, factor))
            if term.force is Force.DESIGN and reaches(1 / factor, LEAST_LOAD_FACTOR):
                term = term._replace(force=Force.ALLOWABLE)
    return term


def reaches(factor: float, wanted: float) -> bool:
    return bool(factor >= wanted * (1 - NOISE))
