"""Follows the sorts of a step's operands through its formula."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import permutations
from typing import Any, Protocol

from ...editions.forces import Force, is_force
from ...formulas.building import applied
from ...formulas.builtins.catalogue import builtin_of
from ...formulas.builtins.choices import Gathering
from ...formulas.builtins.loads import LOAD_BY_TYPE, named_values
from ...formulas.expression import (
    INDEX,
    SHARE,
    Apply,
    Compare,
    Computed,
    Expression,
    Items,
    Name,
    Negative,
    Number,
    Product,
    Terms,
    is_call,
)
from ...formulas.load_values import LoadValue, SharePath
from ...solving.frame import Frame
from ...units.kinds import Kind
from ...units.registry import PLAIN, Dimension
from ..notes.spots import UNWORKABLE
from ..step import Step
from .sort import (
    Sort,
    Sorts,
    Term,
    added,
    changed,
    each_sort,
    either,
    extreme,
    flat,
    of_one,
    terms_in,
    times,
)
from .sources import of_loading
from .tables import are_rivals


class Judge(Protocol):
    """It is told wherever two sorts meet."""

    def opposed(self, loads: Sort, strengths: Sort) -> None: ...

    def subtracted(self, loads: Sort, relief: Sort) -> None: ...

    def typed_as(self, of: str, sort: Sort) -> None: ...


class Follower:
    def __init__(self, step: Step, frame: Frame, sorts: Mapping[str, Sorts], judge: Judge) -> None:
        self.step, self.frame, self.sorts, self.judge = step, frame, sorts, judge
        self._followed: dict[int, tuple[Expression, Sorts]] = {}

    def of(self, part: Expression) -> Sorts:
        """A function may use its argument many times, so each part is followed once."""
        if type(part) is Name:
            return self.sorts.get(self.step.operands.get(part.sign, ""), ())
        if isinstance(part, Number):
            return ()
        if id(part) not in self._followed:
            self._followed[id(part)] = part, self._follow(part)
        return self._followed[id(part)][1]

    def _value(self, part: Expression) -> Any:
        """None where it has no one value, as within an integral."""
        with suppress(*UNWORKABLE):
            value = self.frame.evaluate(part)
            return [*value] if type(value) is tuple else value
        return None

    def _dimension(self, part: Expression) -> Dimension | None:
        with suppress(*UNWORKABLE):
            return self.frame.kind_of(part).dimension
        return None

    def _follow(self, part: Expression) -> Sorts:
        if type(part) is Apply:
            return self.of(applied(part))
        if isinstance(part, Computed):
            computed = partial(self._computed, part)
            values = [*map(self._value, part.args[1:])]
            for index, own in enumerate(values):
                if index + 1 in part.worker.whole and type(own) is list:
                    values[index] = tuple(own)
            if any(found := each_sort(computed, *values)):
                return found
        if is_call(part, "if"):
            return self._chosen(*part.args)
        if is_call(part, LOAD_BY_TYPE.name):
            return self._load(part)
        sorts = [*map(self.of, part.args)]
        if not any(sorts):
            return ()
        if type(part) is Items:
            return [*map(flat, sorts)]
        if type(part) in (Terms, Product, Compare):
            return self._operation(part, sorts)
        if type(part) is Negative:
            return each_sort(lambda sort: changed(sort, _turned), sorts[0])
        if is_call(part, SHARE):
            return each_sort(partial(self._share, part), sorts[0], self._value(part.args[0]))
        if is_call(part, INDEX) and isinstance(sorts[0], list):
            return each_sort(partial(_item, sorts[0]), self._value(part.args[1]))
        builtin = builtin_of(part)
        if isinstance(builtin, Gathering):
            return self._gathered(part, sorts)
        whole = builtin.takes_whole if builtin else ()
        sorts = [flat(sort) if index in whole else sort for index, sort in enumerate(sorts)]
        return each_sort(lambda *each: either(each), *sorts)

    def _computed(self, part: Computed, *values: Any) -> Sort:
        loading = None if None in values else part.worker.loading(values, self.frame.system)
        return flat(of_loading(loading, part.sign, 1.0, frozenset())) if loading else ()

    def _chosen(self, condition: Expression, *branches: Expression) -> Sorts:
        holds = self._value(condition)
        taken = {*holds} if type(holds) is list else {holds}
        sorts = [self.of(b) if taken != {bool(i)} else () for i, b in enumerate(branches)]
        return each_sort(
            lambda test, yes, no: either([yes, no]) if test is None else yes if test else no,
            holds,
            *sorts,
        )

    def _load(self, call: Expression) -> Sorts:
        names, values = zip(*named_values(call), strict=True) if call.args else ((), ())

        def load(*sorts: Sort) -> Sort:
            terms = []
            for name, sort in zip(names, sorts, strict=True):
                self.judge.typed_as(name, sort)
                own = [term for term in terms_in(sort) if term.type == name] or [Term()]
                terms += [
                    t._replace(force=Force.UNFACTORED, type=str(name), table=None) for t in own
                ]
            return of_one(*terms)

        return each_sort(load, *map(self.of, values))

    def _share(self, call: Expression, sort: Sort, load: Any) -> Sort:
        path, name = tuple(each.sign for each in call.args[1:]), call.args[0]
        subject = self.step.operands.get(name.sign, "") if type(name) is Name else ""
        subject = subject or f"{self.step.key} {name}"
        shares = load.shares if isinstance(load, LoadValue) else {}
        own = shares.get(path, 0.0)
        beside = tuple(
            (".".join(other), bool(size * own > 0))
            for other, size in shares.items()
            if other != path and not self._is_lesser_rival(other, path, size / (own or 1))
        )
        terms = [
            term._replace(origin=str(call), share=".".join(path))._replace(
                subject=term.subject or subject, beside=term.beside or beside
            )
            for term in terms_in(sort)
            if term.type == path[0] or not term.type
        ]
        return of_one(*terms) if own or not shares else ()

    def _is_lesser_rival(self, other: SharePath, path: SharePath, ratio: float) -> bool:
        tables = (table for _, table in self.frame.solver.graph.loads.tables)
        rivals = other[0] == path[0] or all(are_rivals(t, other[0], path[0]) for t in tables)
        return rivals and bool(0 < ratio <= 1)

    def _gathered(self, call: Expression, sorts: list[Sorts]) -> Sort:
        items, sizes = list[Sort](), list[Any]()
        for arg, sort in zip(call.args, sorts, strict=True):
            value = self._value(arg)
            count = (
                len(sort) if isinstance(sort, list) else len(value) if type(value) is list else 1
            )
            items += sort if isinstance(sort, list) else [sort] * count
            sizes += map(
                _size, value if type(value) is list and len(value) == count else [value] * count
            )
        if call.sign == "sum":
            return added(items, sizes)
        kept = [index for index, size in enumerate(sizes) if size != 0]
        items, sizes = [items[i] for i in kept], [sizes[i] for i in kept]
        return extreme(items, sizes, self._value(call), 1 if call.sign == "max" else -1)

    def _operation(self, part: Expression, sorts: list[Sorts]) -> Sorts:
        sides = range(2) if type(part) is Compare else part.sign
        is_product = type(part) is Product
        dimension = self._dimension(part) if type(part) is not Compare else PLAIN
        stays = dimension is None or is_force(Kind("number", dimension))
        meets = sum(map(bool, sorts)) > 1
        if not (stays or meets):
            return ()
        # Sizes matter only to what stays a force.
        has_size = (not self._dimension(arg) if is_product else stays for arg in part.args)
        values = [
            self._value(a) if own else None for a, own in zip(part.args, has_size, strict=True)
        ]

        def one(*given: Any) -> Sort:
            own, sizes = [*given[: len(sorts)]], [*map(_size, given[len(sorts) :])]
            if type(part) is Product:
                own = [
                    _with_factors(*pair, part.sign, sizes)
                    for pair in zip(own, part.sign, strict=True)
                ]
            meetings = permutations(zip(sides, own, strict=True), 2) if meets else ()
            for (side, first), (its, second) in meetings:
                if side != its and first and second:
                    self.judge.opposed(first, second)
                    if (side, its) == ("+", "-"):
                        self.judge.subtracted(first, second)
            if not stays:
                return ()
            if type(part) is Product:
                return either(
                    sort for sort, sign in zip(own, part.sign, strict=True) if sign == "*"
                )
            signed = zip(part.sign, own, sizes, strict=True)
            pairs = [
                (s, x) if sign == "+" else (changed(s, _turned), x and -x) for sign, s, x in signed
            ]
            return added(*zip(*pairs, strict=True))

        return each_sort(one, *sorts, *values)


def _size(value: Any) -> float | None:
    return value if isinstance(value, float) else None


def _item(sorts: list[Sort], index: float | None) -> Sort:
    return either(sorts) if index is None else sorts[int(index + 0.5) - 1]


def _turned(term: Term) -> Term:
    return term._replace(sense=-term.sense)


def _with_factors(sort: Sort, side: str, signs: str, sizes: Sequence[float | None]) -> Sort:
    pairs = zip(signs, sizes, strict=True)
    factors = [abs(size if sign == side else 1 / size) for sign, size in pairs if size]
    return changed(sort, lambda term: times(term, factors)) if factors else sort
