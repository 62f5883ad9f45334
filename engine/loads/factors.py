"""An edition's table of combinations, in numbers, for the loads that one analysis has."""

import math
from collections.abc import Callable, Collection, Container, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache, lru_cache
from itertools import product
from typing import Any, NamedTuple, Protocol

from .. import limits
from ..editions.model import Branch, Edition, Member, Provision, Rule
from ..errors import Refusal, listed
from ..formulas.arithmetic import FLOATS
from ..formulas.building import whole
from ..formulas.builtins.declaration import Inapplicable
from ..formulas.expression import Expression, Name
from ..formulas.names import PLACEHOLDER
from ..note import Note, warning
from ..topics import Code
from ..units.figures import digits
from .columns import Alternative, type_of
from .combinations import Combination, Combining, Way


class Case(NamedTuple):
    """A combination with one of each of its alternatives. What is `transient` may be absent."""

    name: str
    permanent: Mapping[str, float]
    transient: Mapping[str, float]
    clause: str = ""
    briefest: str = ""
    loads: tuple[str, ...] = ()

    def name_without(self, idle: Container[str]) -> str:
        factors = {load: self.factor(load) for load in self.loads if load not in idle}
        return spelt(factors) if factors else self.name

    def factor(self, load: str) -> float:
        return self.permanent.get(load, 0.0) + self.transient.get(load, 0.0)

    def factor_on(self, of: str) -> float:
        """On a type, whichever of its alternatives acts."""
        return sum((self.factor(load) for load in self.loads if type_of(load) == of), 0.0)


class Worked(NamedTuple):
    """A value, or the refusal of one. `reached` are the members behind it, with their branches."""

    value: Any
    reached: Mapping[str, Branch | None]


class Working(Protocol):
    """The solver, within one call of the table's provision."""

    def work(self, formula: Expression, *limits: Rule) -> Worked: ...


class _Choice(NamedTuple):
    load: str
    permanent: float
    transient: float
    # 1, or for a load that is reversed, what it is multiplied by.
    direction: float


class Factors:
    """`columns` are those that are named, each with whether it has anything in it.

    A load along a member has no one size, so each stands in the `call` as 1. Loads that come
    `by_value` have their directions as alternatives, and never as another input.
    """

    def __init__(
        self,
        call: Callable[[Edition, Provision, Mapping[str, Any], Mapping[str, float]], Working],
        edition: Edition,
        table: Combining,
        columns: Mapping[str, bool],
        settings: Mapping[str, Any],
        by_value: bool,
    ) -> None:
        self.edition, self.table, self.columns = edition, table, columns
        loads = self.loads = {type_of(column): acts for column, acts in columns.items()}
        self._of_type = {load: [c for c in columns if type_of(c) == load] for load in loads}
        self._count = 0
        acting = [load for load in loads if loads[load]]
        # A limit is looked at apart, since it might be on the sizes.
        limited = {n: replace(m, limits=()) for n, m in table.members.items() if m.limits}
        free = replace(table, members={**table.members, **limited})
        ones = {load: float(acts) for load, acts in loads.items()}
        self._call = call(edition, free, settings, ones)
        self._doubled = cache(lambda load: call(edition, free, settings, ones | {load: 2.0}))
        self._used: dict[str, Branch | None] = {}
        for name in settings:
            _value(self._call.work(Name(sign=name)))
        # The steps behind a case that is kept.
        self.cited: dict[str, Branch] = {}
        cases: dict[Any, Case] = {}
        for row in table.combinations:
            self._taken: dict[str, Branch | None] = {}
            for case in self._cases(row):
                key = tuple(frozenset(each.items()) for each in (case.permanent, case.transient))
                if cases.setdefault(key, case) is case:
                    self.cited |= {name: branch for name, branch in self._taken.items() if branch}
            self._used |= self._taken
        self.cases = tuple(cases.values())
        if idle := [load for load in acting if not any(c.factor_on(load) for c in self.cases)]:
            raise Refusal(f"none of the combinations has a factor on {idle[0]}", "Remove it.")
        reverses = {e.reversed: e.of for e in table.effects.values() if by_value and e.reversed}
        notes = [*self._notes([name for name in (*self._used, *acting) if name not in reverses])]
        for load in (load for load in reverses.values() if columns.get(load)):
            mend = (
                f"If it does not, name its directions, like {load} = one_of(down = ..., up = ...)."
            )
            notes.append(Note("", f"{load} is taken to act either way, at the same size. {mend}"))
        self.notes = tuple(dict.fromkeys(notes))

    def briefest(self, columns: Iterable[str]) -> str:
        """Empty where the table does not rank them all."""
        effects, types = self.table.effects.values(), [*map(type_of, columns)]
        own = [e for of in types for e in effects if of in (e.of, e.reversed)]
        ranked = own and all(effect.duration_rank is not None for effect in own)
        return max(own, key=lambda effect: effect.duration_rank or 0).of if ranked else ""

    def _factor(self, formula: Expression) -> float:
        worked = self._call.work(formula)
        if loads := self._loads_in(worked):
            raise Refusal(f"a factor depends on the size of {loads[0]}, which has no one size here")
        self._taken |= worked.reached
        return float(_value(worked))

    def _loads_in(self, worked: Worked) -> list[str]:
        return [load for load in self.table.loads if load in worked.reached]

    def _multiple(self, name: str, load: str) -> float:
        """How many times the load a step is."""
        if name == load:
            return 1.0
        one, two = (call.work(Name(sign=name)) for call in (self._call, self._doubled(load)))
        if not FLOATS.close(2 * _value(one), _value(two)):
            raise Refusal(f"{name} is not proportional to {load}, so it cannot be given a factor")
        self._taken |= one.reached
        return float(one.value)

    def _choices(self, term: Collection[Way]) -> Iterator[_Choice]:
        for way in term:
            load = way.name if way.name in self.loads else way.effect.of
            if self.loads.get(load):
                multiple = way.sign * self._multiple(way.name, load)
                factor = multiple * self._factor(way.factor)
                kept = 0.0 if way.permanent is None else multiple * self._factor(way.permanent)
                if factor or kept:
                    direction = multiple if way.name == way.effect.reversed else way.sign
                    yield _Choice(load, kept, factor - kept, direction)

    def _cases(self, row: Combination) -> Iterator[Case]:
        step = self.table.members.get(f"{row.name}_max") or self.table.members[row.name]
        self._taken[step.name] = step.branches[0]
        terms = [[*self._choices(term)] for term in row.terms]
        for choices in product(*filter(None, terms)) if any(terms) else ():
            own = [self._of_type[load] for load in dict.fromkeys(c.load for c in choices)]
            self._count += math.prod(map(len, own))
            require_few(self._count)
            for columns in product(*own):
                totals = {column: _totals(column, choices) for column in columns}
                yield Case(
                    spelt({load: sum(both) for load, both in totals.items()}),
                    {load: both[0] for load, both in totals.items() if both[0]},
                    {load: both[1] for load, both in totals.items() if both[1]},
                    _cited(step),
                    self.briefest(columns),
                    columns,
                )

    def _notes(self, names: Collection[str]) -> Iterator[Note]:
        """A note is tested with each load at one. A limit on their sizes cannot be."""
        for member in (self.table.members[name] for name in names):
            for rule in member.limits:
                if self._loads_in(self._call.work(rule.condition)):
                    yield warning("", f"This limit was not checked: {self._said(rule)}")
                else:
                    _value(self._call.work(whole(0), rule))
            for rule in member.notes:
                if not rule.only_direct and self._call.work(rule.condition).value is True:
                    yield Note("", self._said(rule), rule.level)

    def _said(self, rule: Rule) -> str:
        return self.edition.with_citation(PLACEHOLDER.sub(r"\1", rule.text), rule)


def _totals(column: str, choices: Iterable[_Choice]) -> tuple[float, float]:
    """Its permanent and its transient factor. An alternative acts only as it is given."""
    own = [choice for choice in choices if choice.load == type_of(column)]
    turns = [choice.direction if isinstance(column, Alternative) else 1 for choice in own]
    pairs = [(c.permanent / turn, c.transient / turn) for c, turn in zip(own, turns, strict=True)]
    return sum(kept for kept, _ in pairs), sum(rest for _, rest in pairs)


def require_few(rows: int) -> None:
    if rows > limits.COMBINED_ROWS:
        cause = f"these loads make more than the limit of {limits.COMBINED_ROWS:,} combined rows"
        mend = "Leave out alternatives that cannot govern, or combine fewer loads at once."
        raise Refusal(cause, mend, code=Code.TOO_LARGE)


def require_ranked(briefest: Iterable[str]) -> tuple[str, ...]:
    if not all(names := tuple(briefest)):
        cause = "the edition does not say which of these loads is the briefest"
        raise Refusal(cause, "Give each of its loads a duration_rank.")
    return names


def _value(worked: Worked) -> Any:
    if isinstance(worked.value, Refusal):
        raise worked.value
    if isinstance(worked.value, Inapplicable):
        raise Refusal(f"a factor of the combinations does not apply: {worked.value.reason}")
    return worked.value


def _cited(step: Member) -> str:
    sure = {"factors": step.confirmed != "unconfirmed", "number": step.clause_confirmed}
    doubts = listed(what for what in sure if not sure[what])
    return ", ".join(filter(None, [step.first_clause, doubts and f"{doubts} unconfirmed"]))


@lru_cache(maxsize=256)
def _spelt(factor: float) -> str:
    size = digits(abs(factor))
    return f"{'-' if factor < 0 else '+'} {size * (size != '1')}"


def spelt(factors: Mapping[str, float]) -> str:
    terms = (f"{_spelt(factor)}{load}" for load, factor in factors.items())
    return " ".join(terms).removeprefix("+ ")
