"""What an edition holds, once it is loaded."""

import hashlib
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from operator import eq
from pathlib import Path
from typing import NamedTuple

from ..errors import Place, Refusal
from ..formulas.building import bare_numbers
from ..formulas.expression import Expression
from ..note import REMARK
from ..once import cached_property
from ..role import Role
from ..spelling import did_you_mean
from ..units.kinds import Kind
from ..units.registry import NO_UNIT, Unit
from .forces import UNTAGGED, Tags
from .records import Record
from .sketches import Sketch
from .tables import Table

CONFIRMATIONS = {
    "example": "reproduces an issued or published example",
    "secondary": "agrees with secondary sources",
    "unconfirmed": "unconfirmed",
}


def declared_mark(stated: str, source: str) -> str:
    """Only `verify` gives the mark "example". Declared, it counts for the source that it names."""
    return stated if stated != "example" else "secondary" if source else "unconfirmed"


@lru_cache(maxsize=1024)
def clause_order(clause: str) -> tuple[tuple[int, ...], str]:
    """Sorts clauses as the standard has them: 17.4.10 after 17.4.2."""
    return (*map(int, re.findall(r"[0-9]{1,9}", clause)),) or (10**9,), clause


@dataclass(frozen=True)
class Branch:
    """One formula of a step. With a `table`, the expression is the call that looks it up."""

    expression: Expression
    when: Expression | None = None
    clause: str = ""
    empirical: Mapping[str, Unit] = field(default_factory=dict)
    table: Table | None = None
    # Words that a book prints in place of the conditions.
    says: str = ""
    # The branch that a repeat made this one from.
    original: "Branch | None" = None

    @cached_property
    def worked(self) -> Expression:
        """With its empirical names as plain numbers."""
        return bare_numbers(self.expression, self.empirical) if self.empirical else self.expression


@dataclass(frozen=True)
class Rule:
    """A limit, which refuses unless its condition holds, or a note, which prints when it does."""

    condition: Expression
    text: str
    clause: str
    place: Place
    only_direct: bool = False
    clause_confirmed: bool = True
    level: str = REMARK

    @property
    def name(self) -> str:
        return self.place.key.rpartition(".")[2]

    @property
    def cited(self) -> str:
        return self.clause + ("" if self.clause_confirmed else ", number unconfirmed")


# Not frozen only because that makes each one slow to make.
@dataclass(eq=False, repr=False)
class Member:
    """An input, a step or a check of a provision, as `role` says.

    `kind` is None where the dimension follows the member `like`, or is any one of `units`.
    `origin` is the provision and name that its formula is written under, and `stated_in` the
    edition that says how it is confirmed. Where `spare` holds, it may be given and go unused.
    """

    name: str
    role: Role
    title: str
    place: Place
    origin: tuple[str, str]
    clause: str = ""
    kind: Kind | None = None
    unit: Unit = NO_UNIT
    units: tuple[Unit, ...] = ()
    like: str = ""
    choices: tuple[str | float, ...] = ()
    bounds: tuple[tuple[str, Expression], ...] = ()
    whole: bool = False
    may_be_far: bool = False
    may_be_given: bool = False
    # It only serves other steps, and says nothing that an engineer would write down.
    bookkeeping: bool = False
    tags: Tags = UNTAGGED
    # A length between braces, which is each member's own and can have no typical value.
    bracing: bool = False
    # The row of a book's design criteria that states it, like Wind.
    criterion: str = ""
    # A book's words for some of its values, by the value as it is typed.
    says: Mapping[str, str] = field(default_factory=dict)
    spare: Expression | None = None
    default: Expression | None = None
    branches: tuple[Branch, ...] = ()
    applies: Expression | None = None
    otherwise: str = ""
    converges_to: str = ""
    between: tuple[Expression, ...] = ()
    limits: tuple[Rule, ...] = ()
    notes: tuple[Rule, ...] = ()
    confirmed: str = "unconfirmed"
    clause_confirmed: bool = True
    source: str = ""
    stated_in: str = ""

    @cached_property
    def clauses(self) -> tuple[str, ...]:
        every = (self.clause, *(branch.clause for branch in self.branches))
        return tuple(dict.fromkeys(filter(None, every)))

    @cached_property
    def limits_in_turn(self) -> tuple[list[Rule], list[Rule]]:
        """Those that are held before it is worked, and those on its own value."""
        own = [rule for rule in self.limits if self.name in rule.condition.names]
        return [rule for rule in self.limits if rule not in own], own

    @property
    def first_clause(self) -> str:
        return next(iter(self.clauses), "")

    @property
    def common_clause(self) -> str:
        """One that is true whichever branch is taken, if there is one."""
        return self.clause or ("" if self.clauses[1:] else self.first_clause)

    def expressions(self) -> list[Expression]:
        parts = [self.default, self.applies]
        parts += [part for branch in self.branches for part in (branch.when, branch.expression)]
        return [part for part in parts if part is not None]

    def conditions(self) -> list[Expression]:
        parts = [self.applies, self.spare, *(branch.when for branch in self.branches)]
        parts += [rule.condition for rule in (*self.limits, *self.notes)]
        return [part for part in parts if part is not None]

    @property
    def needs(self) -> tuple[str, ...]:
        """The members that any of its branches uses."""
        names = [name for expression in self.expressions() for name in expression.names]
        return tuple(dict.fromkeys(names))

    @property
    def certain_needs(self) -> list[str]:
        """Those that it needs whichever branch is taken."""
        if not self.branches:
            return []
        first, *others = (branch.expression.certain_names for branch in self.branches)
        opening = self.branches[0].when
        common = [name for name in first if all(name in names for names in others)]
        return common if opening is None else [*opening.certain_names, *common]


def known(name: str, members: Collection[str], place: Place) -> None:
    if name not in members:
        mend = did_you_mean(name, members, f"Declare it under [PROVISION.inputs.{name}].")
        raise Refusal(f"{name} is not an input or a step of this provision", mend, place)


@dataclass(frozen=True, eq=False, repr=False)
class Provision:
    name: str
    title: str
    clause: str
    members: Mapping[str, Member]
    checks: Mapping[str, Member]
    # The limit states that its checks leave out, each where its condition holds.
    unchecked: tuple[Rule, ...] = ()
    sketches: Mapping[str, Sketch] = field(default_factory=dict)
    # The names of those members that are inputs, known without parsing any.
    inputs: tuple[str, ...] = ()
    # Likewise, whether some step is found by iteration.
    iterates: bool = False
    # For its reference: how it is used, and how it reads the code.
    about: tuple[str, ...] = ()


class Example(NamedTuple):
    """A call with its known results, or the words that its refusal or its notes must hold."""

    title: str
    source: str
    published: bool
    call: str
    results: Mapping[str, str]
    within: str
    refused: str
    notes: tuple[str, ...]
    place: Place
    worked_to: str = ""


@dataclass(frozen=True, eq=False, repr=False)
class Edition:
    """`name` is how a book cites it. `texts` are its files, with those that it extends."""

    id: str
    name: str
    standard: str
    title: str
    extends: str
    folder: Path
    provisions: Mapping[str, Provision]
    # The provisions that a bare name or clause means, where others have it too.
    preferred: frozenset[str]
    tables: Mapping[str, Table]
    read_examples: Callable[[], tuple[Example, ...]]
    texts: tuple[str, ...]
    # Its own, then those of the editions that it extends.
    records: tuple[Record, ...]
    # The ids of the editions of other standards that it calls for, by their usual aliases.
    references: Mapping[str, str]
    # The provisions that may be tables of combinations, known without parsing any.
    with_loads: tuple[str, ...]

    @property
    def examples(self) -> tuple[Example, ...]:
        return self.read_examples()

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256("\0".join(self.texts).encode("utf-8", "replace")).hexdigest()

    def is_as(self, other: "Edition") -> bool:
        proofs = ([(own.folder, own.proofs) for own in each.records] for each in (self, other))
        return self.texts == other.texts and eq(*proofs)

    def cite(self, clause: str) -> str:
        return f"{self.name} {clause}".strip()

    def named(self, provision: Provision) -> str:
        return f"{provision.name} ({self.cite(provision.clause)})"

    def with_citation(self, text: str, rule: Rule) -> str:
        cited = f" ({self.cite(rule.cited)})" if rule.clause else ""
        return f"{text.removesuffix('.')}{cited}."
