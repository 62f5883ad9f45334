"""What a call asks of its callee, be that a provision, a part or an analysis."""

from abc import abstractmethod
from collections.abc import Collection, Container, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

from ..formulas.expression import Expression
from ..loads.loading import Loading
from ..note import Note
from ..reading.statements import Function
from ..spelling import did_you_mean
from ..units.kinds import Kind
from ..units.registry import Unit

# An argument that has the name of a result is known as `given.NAME`.
GIVEN = "given"


# No ABC, since asking which kind one is would then be slow.
class Callee:
    """`name` is what an error calls it. `names` are its inputs and its results.

    `listing` says where to find those. What is `accepted` may be given in the call.
    """

    name: str
    title: str
    inputs: Sequence[str]
    names: Collection[str]
    accepted: Collection[str]
    listing: str
    function_advice = ""
    is_member = False
    # Names whose own lines are reported as faulty.
    broken: Collection[str] = ()

    @abstractmethod
    def takes(self, name: str) -> Kind | None: ...

    @abstractmethod
    def meaning(self, name: str) -> str: ...

    def function(self, name: str) -> Function | None:
        return None

    def advice(self, name: str, otherwise: str) -> str:
        """For a name that it does not have."""
        return did_you_mean(name, self.names, otherwise)


class Output(Protocol):
    """A result of an analysis. A `sense` of 1 marks a greatest value, and -1 a least."""

    @property
    def is_function(self) -> bool: ...

    @property
    def sense(self) -> int: ...


class Given(Protocol):
    """An argument, in base units, with the unit that it is shown in."""

    @property
    def value(self) -> Any: ...

    @property
    def unit(self) -> Unit: ...


class Found(NamedTuple):
    """`cause` is the combination that governs. A list has `causes`."""

    value: Any
    kind: Kind
    cause: str = ""
    causes: tuple[str, ...] = ()


class Explanation(Protocol):
    """All that an analysis found. Its own page knows the rest."""

    def notes(self, label: str, checked: Container[str]) -> Iterable[Note]:
        """`checked` are the results that feed a check."""

    def notes_on_lists(
        self, label: str, lists: Mapping[str, Expression], count: int
    ) -> Iterable[Note]:
        """Where this is the first of `count`, because some arguments are `lists`."""


class Analysis(Callee):
    """A provision or a part has formulas, which the stages work and explain. This does it itself.

    The `headline` results are worked out whether or not the sheet uses them.
    """

    results: Mapping[str, Output]
    headline: Sequence[str]
    # Whether it takes loads by type, and gives them their factors.
    combines = False
    # Arguments that count as left out where they do not apply.
    optional: Collection[str] = ()

    @abstractmethod
    def admitted(self, argument: str, kind: Kind, system: str) -> Kind:
        """The kind that it takes an argument as, or a refusal."""

    @abstractmethod
    def needs(self, result: str) -> list[str]: ...

    def whole(self, result: str) -> frozenset[int]:
        """Of those, counting from 1, the ones that may be lists within one call."""
        kinds = enumerate(map(self.takes, self.needs(result)), 1)
        return frozenset(number for number, kind in kinds if kind and kind.many)

    def behind(self, result: str, of: str, values: Mapping[str, Any]) -> list[str]:
        """Those arguments that one type's share of a result rests on."""
        return self.needs(result)

    @abstractmethod
    def compute(
        self, result: str, values: Mapping[str, Any], kinds: Mapping[str, Kind], system: str
    ) -> Found: ...

    @abstractmethod
    def unit(self, result: str, given: Mapping[str, Given], system: str) -> Unit: ...

    def loading(self, result: str, values: Mapping[str, Any], system: str) -> Loading | None:
        """There is none where it only passes on the loads that it is given."""
        return None

    def load_type(self, argument: str) -> str:
        """The one that an argument is given as, if any."""
        return ""

    @abstractmethod
    def explain(self, given: Mapping[str, Given], system: str) -> Explanation | None:
        """`given` lacks the arguments that were refused."""
