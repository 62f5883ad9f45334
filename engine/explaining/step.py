"""One value with its derivation, and how it is shown."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, NamedTuple

from ..editions.model import Branch, Edition, Member
from ..editions.tables import Reading
from ..errors import Place
from ..formulas.builtins.declaration import MOST_WRITTEN_OUT, Inapplicable
from ..formulas.environment import Environment
from ..formulas.expression import Expression, Name, is_literal
from ..formulas.literals import literal
from ..formulas.load_values import LoadValue, SharePath
from ..formulas.names import Key
from ..reading.statements import Solve, Statement
from ..role import Role
from ..solving.outcomes import Formula, Search
from ..units.figures import ALL_FIGURES, FIGURES, clean, with_unit
from ..units.kinds import Kind
from ..units.registry import NO_UNIT, Unit


class Origin(NamedTuple):
    """Where a value comes from, beyond its formula.

    `arguments` are the names that the provision's call gives. `tested` are the conditions on the
    way to the `branch`. `cause` is the combination that governs, and a list has `causes`.
    """

    edition: Edition | None = None
    member: Member | None = None
    arguments: Collection[str] = ()
    branch: Branch | None = None
    tested: tuple[Expression, ...] = ()
    bare_unit: Unit = NO_UNIT
    reading: Reading | None = None
    search: Search | None = None
    cause: str = ""
    causes: tuple[str, ...] = ()


# Not frozen only because that makes each one slow to make.
@dataclass(eq=False, slots=True)
class Step:
    """One value, in base units and shown in `unit`.

    `operands` maps the names in its formula and its conditions to the keys of their steps.
    """

    key: Key
    name: str
    role: Role
    case: str
    call: Key | None
    value: Any
    kind: Kind
    unit: Unit
    meaning: str
    clause: str
    statement: Statement
    formula: Expression | None
    operands: Mapping[str, str]
    uses: tuple[str, ...]
    origin: Origin
    code_value: Any = None
    # An item of a list has the step of the `whole`.
    whole: "Step | None" = None
    index: int = 0
    # A share has the step of its `load`.
    load: "Step | None" = None
    path: SharePath = ()

    def copy(self) -> "Step":
        return Step(*_FIELDS(self))

    @property
    def description(self) -> str:
        return f"{self.meaning}: {self.origin.cause}" if self.origin.cause else self.meaning

    @property
    def edition(self) -> Edition | None:
        return self.origin.edition

    @property
    def member(self) -> Member | None:
        return self.origin.member

    @property
    def place(self) -> Place:
        return self.statement.place

    @property
    def inapplicable(self) -> str:
        """Why this step has no value here, if it has none."""
        return self.value.reason if isinstance(self.value, Inapplicable) else ""

    @property
    def is_typed(self) -> bool:
        """Or only copied: there is nothing to work out."""
        formula = self.formula
        if formula is None or isinstance(self.value, Formula):
            return False
        return is_literal(formula) or type(formula) is Name or self.is_handed_on

    @property
    def is_handed_on(self) -> bool:
        """Whether it is an argument that one item takes from the call for them all."""
        of_an_item = self.call is not None and self.call.item is not None
        return self.role in (Role.ARGUMENT, Role.GIVEN) and of_an_item and bool(self.uses)

    @property
    def bookkeeping(self) -> bool:
        return (member := self.origin.member) is not None and member.bookkeeping

    @property
    def repeats_its_name(self) -> bool:
        """As the argument `V = V` does."""
        formula = self.formula
        return type(formula) is Name and (formula.sign == self.name or self.is_handed_on)

    @property
    def words(self) -> str | None:
        """What its edition has a book say for this value, which may be nothing."""
        return said_of(self, self.member)

    @property
    def citation(self) -> str:
        return self.edition.cite(self.clause) if self.edition and self.clause else self.clause

    @property
    def equation(self) -> Expression | None:
        """The equation or condition of a solve line."""
        return self.statement.condition if isinstance(self.statement, Solve) else None

    @property
    def magnitude(self) -> Any:
        return magnitude(self.value, self.unit)

    def shown(self, figures: int = FIGURES) -> str:
        return shown(self.value, self.unit, figures)


_FIELDS = attrgetter(*Step.__slots__)


def said_of(step: Step, member: Member | None) -> str | None:
    if not (member and member.says) or step.inapplicable:
        return None
    typed = shown(step.value, NO_UNIT, ALL_FIGURES).strip('"').casefold()
    return member.says.get(typed, member.says.get("*"))


def magnitude(value: Any, unit: Unit) -> Any:
    """A value in its shown unit, as JSON can hold it."""
    if isinstance(value, tuple):
        return [magnitude(item, unit) for item in value]
    if isinstance(value, LoadValue):
        return {".".join(path): magnitude(size, unit) for path, size in value.shares.items()}
    if isinstance(value, float):
        return "far" if value == float("inf") else clean(value / unit.factor)
    return None if isinstance(value, Inapplicable | Formula) else value


def shown(value: Any, unit: Unit, figures: int = FIGURES) -> str:
    if isinstance(value, tuple):
        few = value if len(value) <= MOST_WRITTEN_OUT else value[:3]
        more = f", ... {len(value):,} items" * (few is not value)
        return f"[{', '.join(shown(item, unit, figures) for item in few)}{more}]"
    if isinstance(value, LoadValue):
        return str(literal(value, unit, figures))
    if isinstance(value, Formula):
        return "a function"
    if isinstance(value, float):
        return with_unit(value, unit, figures)
    if isinstance(value, Inapplicable):
        return "does not apply"
    return f'"{value}"' if isinstance(value, str) else str(value).lower()


class Operands(Environment):
    """A step's operands alone, as a checker has them."""

    def __init__(self, step: Step, steps: Mapping[str, Step], system: str) -> None:
        self.step, self.system = step, system
        self.operands = {name: steps[key] for name, key in step.operands.items()}
        super().__init__(
            {name: o.value for name, o in self.operands.items()}, step.origin.arguments
        )

    def kind(self, name: str) -> Kind:
        return self.operands[name].kind if name in self.operands else super().kind(name)
