"""Loads by type, and their shares. Each name stands in the call as text, before its value."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import sympy

from ...errors import Refusal
from ...units.kinds import ALTERNATIVES, LOAD, TEXT, UNKNOWN, ZERO, Kind, fits
from ..arithmetic import Arithmetic
from ..expression import BY_NAME, SHARE, Expression, is_call
from ..load_values import LEAST, LoadValue, Slot, as_load, load_of
from ..unit_rules import Context, abridged, alike, require_number, require_plain, wrong_kind
from .choices import flattened
from .conditions import Test
from .declaration import Builtin, Surroundings


class ByName(Builtin):
    """It is special only where its arguments are named, so a sheet may have its own too."""

    gives = ALTERNATIVES

    @cached_property
    def name(self) -> str:
        return self.signature.partition("(")[0] + BY_NAME

    def admit(self, names: Sequence[str]) -> None:
        """Refuse names that it does not take."""

    def kind(self, call: Expression, kinds: Sequence[Kind], context: Context) -> Kind:
        values, sizes = call.args[1::2], []
        for value, kind in zip(values, kinds[1::2], strict=True):
            nests = kind.type == ALTERNATIVES and self.nests(value)
            own = kind._replace(type="number") if nests else kind
            sizes.append(require_number(value, own, context))
        return Kind(self.gives, alike(values, sizes, "mix", context).dimension)

    def nests(self, value: Expression) -> bool:
        return False

    def result(self, call: Expression, values: Sequence[Any], where: Surroundings) -> Any:
        parts = []
        for name, value in zip(values[::2], values[1::2], strict=True):
            inner = value.parts if type(value) is LoadValue else [(Slot(), value)]
            parts += [(self.slot(name, slot), size) for slot, size in inner]
        return load_of(parts, where.arithmetic)

    def slot(self, name: str, inner: Slot) -> Slot:
        raise NotImplementedError

    def form(self, args: Sequence[Any]) -> Any:
        return sympy.Function(self.name.removesuffix(BY_NAME))(*args)


class Load(ByName):
    signature = "load(TYPE = x, ...)"
    description = "A [load](../loads.md), with an unfactored share for each type"
    example = "(load(D = 15 psf, L = 40 psf) * 2 ft).L = 80 plf"
    gives = LOAD

    def nests(self, value: Expression) -> bool:
        return True

    def slot(self, name: str, inner: Slot) -> Slot:
        return inner._replace(type=name)


class OneOf(ByName):
    signature = "one_of(NAME = x, ...)"
    description = "Alternatives within a type of load, of which one acts at a time"
    example = "load(W = one_of(down = 16 psf, up = -25 psf)).W.up = -25 psf"

    def admit(self, names: Sequence[str]) -> None:
        if not names or LEAST in names:
            mend = f"Write it like one_of(down = 16 psf, up = -25 psf). The name {LEAST} is taken."
            raise Refusal("one_of needs a name for each alternative", mend)

    def nests(self, value: Expression) -> bool:
        return is_call(value, Patterned().name)

    def slot(self, name: str, inner: Slot) -> Slot:
        return inner._replace(alternative=name)


class Patterned(ByName):
    signature = "patterned(greatest = x, least = y)"
    description = "A share that may be anything between the two, like a continuous beam's reaction"
    example = "load(L = patterned(greatest = 9 kip, least = -2 kip)).L.least = -2 kip"

    def admit(self, names: Sequence[str]) -> None:
        if [*names] != ["greatest", LEAST]:
            raise Refusal(f"it is written {self.signature}")

    def result(self, call: Expression, values: Sequence[Any], where: Surroundings) -> Any:
        if where.arithmetic.decide((values[1] < 0) | (values[3] > 0)):
            cause = "a patterned load may be absent, so it runs from 0 or less to 0 or more"
            raise Refusal(cause, "Give 0 for the end that it does not have.")
        return super().result(call, values, where)

    def slot(self, name: str, inner: Slot) -> Slot:
        return Slot(end=-1 if name == LEAST else 1)


class Share(Builtin):
    signature = "load.TYPE"
    description = "One share of a load. It is 0 if the load has none of that type"
    example = "load(D = 15 psf, L = 40 psf).L = 40 psf"
    name = SHARE

    def kind(self, call: Expression, kinds: Sequence[Kind], context: Context) -> Kind:
        if not kinds[0].is_load and kinds[0].dimension is None and kinds[0].type in _MAY_BE_ANY:
            return ZERO
        if not kinds[0].is_load:
            cause = f"{abridged(call.args[0])} is a single value, so {abridged(call)} means nothing"
            raise Refusal(cause, "", call.place)
        return Kind("number", kinds[0].dimension)

    def result(self, call: Expression, values: Sequence[Any], where: Surroundings) -> Any:
        return as_load(values[0]).share(tuple(values[1:]), where.arithmetic)


class Scaled(Builtin):
    signature = "scaled(load, types, factor)"
    description = (
        'The load with the shares of these types times the factor. `types` is like `["W", "E"]`'
    )
    only_in_editions = True
    takes_whole = (1,)

    def kind(self, call: Expression, kinds: Sequence[Kind], context: Context) -> Kind:
        if not fits(kinds[1].item, TEXT):
            raise wrong_kind(call.args[1], kinds[1], "text", context)
        if not kinds[0].is_load and kinds[0].item not in (ZERO, UNKNOWN):
            raise wrong_kind(call.args[0], kinds[0], "a load", context)
        require_plain(call.args[2], kinds[2], context, "a factor")
        return kinds[0].item

    def result(self, call: Expression, values: Sequence[Any], where: Surroundings) -> Any:
        load, types, factor = values
        if type(load) is not LoadValue:
            return load
        types = flattened([types])
        parts = [part for part in load.parts if part[0].type not in types]
        if where.arithmetic.decide(factor != 0):
            own = LoadValue(tuple(part for part in load.parts if part[0].type in types))
            parts += own.scaled(lambda size: size * factor, where.arithmetic).parts
        return load_of(parts, where.arithmetic)


class PullsUp(Test):
    signature = "pulls_up(load, types)"
    description = (
        "True if one of these types acts upward, and never downward. Patterned shares do not count"
    )
    only_in_editions = True
    takes_whole = (1,)

    def value(self, arithmetic: Arithmetic, values: Sequence[Any]) -> Any:
        parts = [(slot, size) for slot, size in as_load(values[0]).parts if not slot.end]
        decide = arithmetic.decide
        shares = ([size for slot, size in parts if slot.type == of] for of in values[1])
        return any(
            any(decide(size < 0) for size in own) and not any(decide(size > 0) for size in own)
            for own in shares
        )


def named_values(call: Expression) -> Iterator[tuple[str, Expression]]:
    return zip((name.sign for name in call.args[::2]), call.args[1::2], strict=True)


_MAY_BE_ANY = ("number", "unknown")
LOADS = LOAD_BY_TYPE, ONE_OF, PATTERNED, *_ = (
    Load(),
    OneOf(),
    Patterned(),
    Share(),
    Scaled(),
    PullsUp(),
)
