"""An edition's table of combinations, for the loads that one beam has."""

from collections.abc import Collection, Container, Iterator, Mapping
from contextlib import suppress
from itertools import product
from typing import Any, NamedTuple

from ..editions.combinations import ALWAYS, EITHER_WAY, Combination, Combining, Effect
from ..editions.member_rules import accepted
from ..editions.model import Branch, Edition, Member, Rule
from ..errors import Refusal, listed
from ..formulas.arithmetic import FLOATS
from ..formulas.builtins.declaration import Inapplicable
from ..formulas.evaluation import Environment
from ..formulas.expression import Expression
from ..formulas.names import PLACEHOLDER
from ..note import Note, warning
from ..units.figures import digits


class Case(NamedTuple):
    """A combination with one of each of its alternatives. What is `passing` may be absent."""

    name: str
    steady: Mapping[str, float]
    passing: Mapping[str, float]
    clause: str = ""
    briefest: str = ""
    loads: tuple[str, ...] = ()

    def name_without(self, idle: Container[str]) -> str:
        factors = {load: self.factor(load) for load in self.loads if load not in idle}
        return _spelt(factors) if factors else self.name

    def factor(self, load: str) -> float:
        return self.steady.get(load, 0.0) + self.passing.get(load, 0.0)


class _Choice(NamedTuple):
    effect: Effect
    load: str
    steady: float
    passing: float


class _NeedsLoads(Refusal):
    """A beam's loads have no one size."""


class _Members(Environment):
    """A provision's values. With `sizes` of None, no load may be asked for."""

    def __init__(self, table: "Factors", sizes: Mapping[str, float] | None) -> None:
        super().__init__({**table.settings, **(sizes or {})}, [*table.settings, *table.given])
        self.table, self.sized = table, sizes is not None
        self._open: set[str] = set()

    def value(self, name: str) -> Any:
        member = self.table.provision.members[name]
        if not self.sized and name in self.table.provision.loads:
            raise _NeedsLoads(f"a factor depends on the size of {name}, so a beam cannot take it")
        self.table.used[name] = member
        if name in self.values:
            return self.values[name]
        if member.role == "input" and member.default is None:
            raise Refusal(f"the combinations need {name} ({member.title})", "Give it to the beam.")
        plain = not any(branch.table or branch.empirical for branch in member.branches)
        if name in self._open or not plain or member.converges_to or member.applies is not None:
            raise Refusal(f"a beam cannot work out {name}", "State it as a plain formula.")
        self._open.add(name)
        try:
            if member.default is not None:
                return self.evaluate(member.default)
            taken = next(b for b in member.branches if b.when is None or self.evaluate(b.when))
            self.table.taken[name] = member, taken
            return self.evaluate(taken.expression)
        finally:
            self._open.discard(name)


class Factors:
    """`given` are the loads that the beam names, and `acting` those of them that are not empty."""

    def __init__(
        self,
        edition: Edition,
        provision: Combining,
        given: Collection[str],
        acting: Collection[str],
        settings: Mapping[str, Any],
    ) -> None:
        self.edition, self.provision, self.given = edition, provision, given
        self.settings = {name: _held(provision.members[name], v) for name, v in settings.items()}
        self.used: dict[str, Member] = {}
        self.taken: dict[str, tuple[Member, Branch]] = {}
        # Of those, the ones behind a case that is kept.
        self.cited: dict[str, tuple[Member, Branch]] = {}
        self._ones = dict.fromkeys(acting, 1.0)
        cases: dict[Any, Case] = {}
        for row in provision.combinations:
            self.taken.clear()
            for case in self._cases(row):
                key = tuple(tuple(sorted(each.items())) for each in (case.steady, case.passing))
                if cases.setdefault(key, case) is case:
                    self.cited |= self.taken
        self.cases = tuple(cases.values())
        if idle := [load for load in acting if not any(c.factor(load) for c in self.cases)]:
            raise Refusal(f"none of the combinations has a factor on {idle[0]}", "Remove it.")
        self.notes = tuple(dict.fromkeys(self._notes()))

    def _number(self, formula: Expression) -> float:
        return float(_Members(self, None).evaluate(formula))

    def _multiple(self, name: str, load: str) -> float:
        """How many times the load a step is."""
        if name == load:
            return 1.0
        one, two = (_Members(self, self._ones | {load: size}).value(name) for size in (1.0, 2.0))
        if not FLOATS.close(2 * one, two):
            raise Refusal(f"{name} is not proportional to {load}, so a beam cannot take it")
        return float(one)

    def _choices(self, effect: Effect, formula: Expression) -> Iterator[_Choice]:
        sources = [(effect.name, effect.of)]
        if effect.reversed:
            given = effect.reversed in self.given
            sources.append((effect.reversed, effect.reversed if given else effect.of))
        for name, load in sources:
            if load not in self._ones:
                continue
            multiple = self._multiple(name, load)
            factor = multiple * self._number(formula)
            kept = factor if effect.acts == ALWAYS else 0.0
            if effect.resisting is not None:
                kept = multiple * self._number(effect.resisting)
            if factor or kept:
                yield _Choice(effect, load, kept, factor - kept)
                if effect.acts == EITHER_WAY:
                    yield _Choice(effect, load, 0.0, -factor)

    def _cases(self, row: Combination) -> Iterator[Case]:
        effects, members = self.provision.effects, self.provision.members
        step = members.get(f"{row.name}_max") or members[row.name]
        self.used[step.name] = step
        self.taken[step.name] = step, step.branches[0]
        terms = [
            [
                choice
                for name, factor in term.items()
                for choice in self._choices(effects[name], factor)
            ]
            for term in row.terms
        ]
        for choices in product(*filter(None, terms)) if any(terms) else ():
            totals = {choice.load: [0.0, 0.0] for choice in choices}
            for choice in choices:
                totals[choice.load][0] += choice.steady
                totals[choice.load][1] += choice.passing
            ranks = [(c.effect.duration_rank, c.effect.of) for c in choices]
            ranked = all(rank is not None for rank, _ in ranks)
            yield Case(
                _spelt({load: sum(both) for load, both in totals.items()}),
                {load: both[0] for load, both in totals.items() if both[0]},
                {load: both[1] for load, both in totals.items() if both[1]},
                _cited(step),
                max(ranks, key=lambda pair: pair[0] or 0)[1] if ranked else "",
                tuple(totals),
            )

    def _notes(self) -> Iterator[Note]:
        """A note is tested with each load at one. A limit on their sizes cannot be."""
        members = self.provision.members
        for member in [*self.used.values(), *(members[load] for load in self._ones)]:
            for rule in member.limits:
                try:
                    holds = _Members(self, None).evaluate(rule.condition)
                except _NeedsLoads:
                    yield warning("", f"This limit was not checked: {self._said(rule)}")
                    continue
                if not holds:
                    raise Refusal(f"outside the limits of the combinations: {self._said(rule)}")
            for rule in member.notes:
                with suppress(Refusal, Inapplicable):
                    if _Members(self, self._ones).evaluate(rule.condition) and not rule.only_direct:
                        yield Note("", self._said(rule), rule.level)

    def _said(self, rule: Rule) -> str:
        return self.edition.with_citation(PLACEHOLDER.sub(r"\1", rule.text), rule)


def _cited(step: Member) -> str:
    doubts = ["factors"] * (step.confirmed == "unconfirmed") + ["number"] * (
        not step.clause_confirmed
    )
    return ", ".join(
        filter(None, [step.first_clause, f"{listed(doubts)} unconfirmed" * bool(doubts)])
    )


def _held(member: Member, value: Any) -> Any:
    try:
        return accepted(member, value, member.kind, None, FLOATS, "us")[0] if member.kind else value
    except Refusal as refusal:
        raise refusal.reworded(f"{member.name} ({member.title}) {refusal.cause}") from None


def _spelt(factors: Mapping[str, float]) -> str:
    sizes = {load: digits(abs(factor)) for load, factor in factors.items()}
    terms = (
        f"{'-' if factors[load] < 0 else '+'} {size * (size != '1')}{load}"
        for load, size in sizes.items()
    )
    return " ".join(terms).removeprefix("+ ")
