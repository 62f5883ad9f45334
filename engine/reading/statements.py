"""The statements of a calc fence."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ..errors import Place, Refusal
from ..formulas.expression import Body, Compare, Expression
from ..formulas.load_values import SharePath
from ..formulas.names import Key, typed_key
from ..note import Note
from ..once import cached_property
from ..topics import Code
from ..units.kinds import Kind, RowNames
from ..units.registry import Unit


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Statement:
    place: Place
    case: str = ""
    description: str = ""
    reference: str = ""
    warnings: tuple[str, ...] = ()
    # Its value is also shown as on a drawing, to this part of an inch.
    drawn_to: int = 0
    # In a member: the name of the condition under which it applies.
    when: str = ""

    @property
    def followers(self) -> tuple["Statement", ...]:
        """The other statements that the same text makes."""
        return ()

    @cached_property
    def formulas(self) -> dict[str, Expression]:
        """By the fields that hold them."""
        values = vars(self).items()
        return {name: value for name, value in values if isinstance(value, Expression)}


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Definition(Statement):
    """A statement that gives a name its meaning."""

    name: str
    # It stands for one share of a load, which was set from outside.
    is_share: bool = False

    @cached_property
    def key(self) -> Key:
        return typed_key(self.name)

    @property
    def is_column(self) -> bool:
        return self.key.within is not None and self.key.item is None and not self.is_dotted

    @property
    def is_dotted(self) -> bool:
        """Whether a dot in its name is no table's."""
        return self.is_share


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Define(Definition):
    """`overridden` marks a value that was set from outside the sheet.

    An `empirical` formula that gives a plain number gives it in `unit`.
    """

    expression: Expression
    unit: Unit | None = None
    overridden: bool = False
    empirical: bool = False


class Default(Define):
    """An input of a member, as it is unless the call gives it."""

    is_dotted = True


class Required(Define):
    """An input of a member that has no value unless the call gives it."""

    is_dotted = True


class GreatestRatio(Define):
    """That of all the checks of a member."""


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Function(Definition):
    """`unit` is what its values are shown in."""

    body: Body
    unit: Unit | None = None


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class SheetTable(Definition):
    """Each column is a list, defined as `NAME.column`.

    Those headed like `q.D` and `q.L` are also the shares of one of its `loads`.
    """

    columns: tuple[Define, ...]
    rows: RowNames
    file: str = ""
    notes: tuple[Note, ...] = ()
    loads: dict[str, list[tuple[SharePath, str]]] = field(default_factory=dict)

    @property
    def followers(self) -> tuple[Statement, ...]:
        return self.columns


class Pieces(NamedTuple):
    """A list of supports or loads, with names for its `figures`. Each has a title and a kind."""

    formula: Expression
    figures: Mapping[str, tuple[str, Kind]]


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Invoke(Definition):
    """With no `alias`, `provision` names a part."""

    alias: str
    provision: str
    arguments: dict[str, Define] = field(default_factory=dict)
    depth: str = ""
    pieces: Mapping[str, Pieces] = field(default_factory=dict)

    @cached_property
    def outline(self) -> tuple[object, ...]:
        """What it gives, apart from the values."""
        return frozenset(self.arguments), *(each.formula for each in self.pieces.values())

    @cached_property
    def formulas(self) -> dict[str, Expression]:
        return {name: argument.expression for name, argument in self.arguments.items()}


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class AnalysisLine(Invoke, ABC):
    """A call that no edition or part answers. Its `provision` is one of the ANALYSES."""

    @abstractmethod
    def form(self, result: str) -> object:
        """What a result rests on, apart from the values of the arguments."""

    def gives_rows(self, result: str) -> bool:
        """Whether a result is combined rows, though its name does not say so."""
        return False


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Unread(Invoke):
    """An analysis in a member, which is read once the call's supports and loads are known."""

    given: tuple[Define, ...]


class Catalogue(NamedTuple):
    """The rows of an edition's table that start with `prefix`: `steel.W_shapes("W18")`.

    Of several, the first is taken whose `when` holds.
    """

    alias: str
    table: str
    prefix: Expression
    when: Expression

    def with_formulas(self, change: Callable[[Expression], Expression]) -> "Catalogue":
        return self._replace(prefix=change(self.prefix), when=change(self.when))


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Solve(Definition):
    """`bounds` holds nothing; from and to; or from, to and step.

    A system has a statement for each of its `unknowns`, and the first holds the `others`.
    """

    condition: Expression
    unit: Unit | None = None
    bounds: tuple[Expression, ...] = ()
    choices: Expression | None = None
    catalogues: tuple[Catalogue, ...] = ()
    unknowns: tuple[str, ...] = ()
    others: tuple["Solve", ...] = ()

    @property
    def followers(self) -> tuple[Statement, ...]:
        return self.others

    @property
    def is_equation(self) -> bool:
        single = type(self.condition) is Compare and self.condition.sign == "=="
        return single or bool(self.unknowns)

    @property
    def is_search(self) -> bool:
        return bool(self.bounds or self.catalogues) or self.choices is not None

    @property
    def span(self) -> str:
        """The values to try, in words."""
        if self.catalogues:
            start = (
                f" that start with {prefix}" if (prefix := self.catalogues[0].prefix.sign) else ""
            )
            return f"among all{start}, in the order of their table"
        words = zip(("from", "to", "in steps of"), self.bounds, strict=False)
        return (
            " ".join(f"{word} {bound}" for word, bound in words)
            if self.choices is None
            else f"among {self.choices}"
        )

    @cached_property
    def proof(self) -> "Check | None":
        """The check that the least value found must pass."""
        if self.is_equation:
            return None
        label = f"{self.description or self.condition}, with the least {self.name}"
        return Check(
            place=self.place,
            case=self.case,
            expression=self.condition,
            description=label,
            proves=self,
        )


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Check(Statement):
    expression: Expression
    unit: Unit | None = None
    proves: Solve | None = None


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Expect(Statement):
    expression: Expression
    printed: Expression
    within: Expression | None = None


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Recheck(Statement):
    """Repeat the inherited checks in this case. With `none`, say that they are not about it."""

    none: bool = False


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Mention(Statement):
    """A value quoted in prose."""

    expression: Expression
    unit: Unit | None = None


def dotted_name(name: str, place: Place) -> Refusal:
    mend = "Pass it as an argument of the call. A case may write the whole call again."
    cause = f"{name} cannot be defined: only a table's column has a dot in its name"
    return Refusal(cause, mend, place, Code.SYNTAX)
