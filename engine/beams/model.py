"""A beam's line with values for its arguments: what is refused, and what is analysed."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import islice, pairwise
from typing import Any

from .. import limits
from ..analyses import STEPS
from ..errors import Refusal, listed
from ..formulas.builtins.choices import flattened
from ..formulas.load_values import ALWAYS, LoadType, LoadValue, Slot, alternatives_of, as_load
from ..formulas.names import canonical
from ..loads.columns import Alternative, Sizes, in_columns, type_of
from ..loads.combinations import Combining
from ..loads.factors import Case, Factors
from ..loads.measures import shown_in
from ..loads.pieces import Line, Load, one_by_one
from ..solving.load_tables import NamedTable
from ..units.figures import with_unit
from .envelope import BeamEnvelope
from .line import ONE_LOADING, BeamLine, Piece
from .statics import Beam, Support

# Between closer supports the reactions are all rounding error.
_LEAST_SPAN = 1e-6
# Every load by its own type and alternative, as a reaction hands it on.
UNCOMBINED = "*"
Values = Mapping[str, Any]
_beam = lru_cache(maxsize=64)(Beam)


@dataclass(frozen=True, eq=False)
class Model:
    """A `group` is one type of load alone, "" for all of them combined, or UNCOMBINED."""

    line: BeamLine
    named: NamedTable | None = None

    @cached_property
    def table(self) -> Combining | None:
        return self.named.table if self.named else None

    @property
    def settings(self) -> list[str]:
        return self.table.settings if self.table else []

    @cached_property
    def by_value(self) -> bool:
        """Whether some of its loads bring their types with them."""
        return self.named is not None and ONE_LOADING in self.line.loads

    @property
    def types(self) -> tuple[str, ...]:
        """Those that have results of their own."""
        known = self.table.types if self.table and self.by_value else ()
        named = (name for name in self.line.loads if name != ONE_LOADING)
        return tuple(dict.fromkeys([*named, *known]))

    @cached_property
    def stiffness(self) -> tuple[str, ...]:
        """The arguments that give EI. An I that is set from outside replaces all the steps."""
        return "E", *(("I",) if "I" in self.line.arguments else self.line.steps or ("I",))

    @cached_property
    def needs(self) -> Callable[..., list[str]]:
        return cache(self._needs)

    def _needs(self, group: str, stiff: bool = False) -> list[str]:
        """The arguments that a result depends on."""
        line, groups = self.line, ("supports", ONE_LOADING, group)
        every = group in ("", UNCOMBINED)
        own = (
            n for n, f in line.figures.items() if f.group in groups or (every and f.group != STEPS)
        )
        names = ["length", *own]
        optional = ["pattern", "hinges", "GA", *(() if group else self.settings)]
        names += [name for name in optional if name in line.arguments]
        # These change how the spans share a load.
        springs = any(piece.word == "spring" for piece in line.supports)
        stiff = stiff or springs or "GA" in line.arguments
        if stiff and (missing := [name for name in self.stiffness if name not in line.arguments]):
            cause = f"the {'spring' if springs else 'deflection'} of {line.name} needs"
            raise Refusal(f"{cause} {listed(missing)}", "Give the beam E and I.", line.place)
        steps = self.stiffness[1:] if self.stiffness[2:] else ()
        return [*names, *(self.stiffness if stiff else steps)]

    def factors(self, loads: Mapping[str, Sequence[Load]], values: Values) -> Factors | None:
        columns = {column: bool(own) for column, own in loads.items()}
        try:
            return self.named.factors(columns, values, self.by_value) if self.named else None
        except Refusal as refusal:
            raise refusal.reworded(refusal.cause, self.line.place) from None

    def envelope(self, group: str, values: Values, system: str) -> BeamEnvelope:
        return _envelope(
            self, group, tuple((n, values[n]) for n in self.needs(group) if n in values), system
        )

    def pieces(self, groups: Iterable[str], values: Values) -> Iterator[tuple[str, Piece, Values]]:
        """Each load that the `values` have, with its own figures."""
        for group in groups:
            for piece in (piece for piece in self.line.loads[group] if piece.names[0] in values):
                figures = {name: values[name] for name in piece.names if name in values}
                yield from ((group, piece, own) for own in one_by_one(figures, piece.place))

    def sizes(self, group: str, piece: Piece, values: Values) -> list[LoadValue]:
        """Those of one piece, as loads by type."""
        own = (values[name] for name in piece.names[: piece.sizes])
        if self.by_value and group == ONE_LOADING:
            return [*map(as_load, own)]
        return [LoadValue(((Slot(group), size),)) for size in own]

    def slot(self, column: str) -> Slot:
        """Where the reaction to a column stands in a load."""
        assert self.table is not None
        of, name = type_of(column), column.name if isinstance(column, Alternative) else ""
        for effect in self.table.effects.values():
            if effect.reversed in self.line.loads and column in effect.loads:
                of, name = effect.of, "forward" if column == effect.of else "reverse"
        return Slot(LoadType(of, self.table.types), name)

    def rigidity(self, values: Values) -> float:
        return self.positive("E", values) * self.positive(self.stiffness[1], values)

    def positive(self, name: str, values: Values) -> float:
        if values[name] <= 0:
            raise Refusal(f"{name} must be more than zero", "", self.line.arguments[name].place)
        return float(values[name])

    def patterned(self, values: Values) -> list[str]:
        effects = self.table.effects.values() if self.table else ()
        stated = values.get("pattern", True)
        if stated is True:
            return [n for e in effects if e.patterned for n in e.loads]
        if stated is False or str(stated).strip().lower() in ("", "none"):
            return []
        names = [canonical(name) for name in re.split(r"[\s,]+", str(stated).strip())]
        transient = [n for e in effects if e.acts != ALWAYS for n in e.loads]
        for name in names:
            if name not in transient:
                mend = f"Those that may be absent are {listed(transient)}. For none, write false."
                place = self.line.arguments["pattern"].place
                raise Refusal(f"{name} is not a load that can be patterned", mend, place)
        return names


# Each result is a node of its own, and a search for a section changes only E and I.
@lru_cache(maxsize=256)
def _envelope(
    model: Model, group: str, pairs: tuple[tuple[str, Any], ...], system: str
) -> BeamEnvelope:
    line, values = model.line, dict(pairs)
    length = values["length"]
    if length <= 0:
        raise Refusal("the length must be more than zero", "", line.arguments["length"].place)
    along = line_of(values, system)
    supports = _supports(model, values, along)
    loads = _in_columns(model, group, values, along)
    shear = model.rigidity(values) / model.positive("GA", values) if "GA" in values else 0.0
    every = [load for each in loads.values() for load in each]
    hinges = [
        along.place("the hinge", x, line.place) for x in flattened([values.get("hinges", ())])
    ]
    places = (*dict.fromkeys(x for load in every for x in (load.start, load.end)),)
    beam = _beam(length, (*supports,), places, shear, (*hinges,), (*_steps(model, values, along),))
    _require_stable(beam, every, line, system)
    patterned = model.patterned(values)
    if not group and (factors := model.factors(loads, values)):
        return BeamEnvelope(beam, loads, factors.cases, patterned)
    cases = []
    for column, own in loads.items():
        varies = (type_of(column) in patterned and beam.spans[1:]) or any(x.apart for x in own)
        name, one = column if isinstance(column, Alternative) else "", {column: 1.0}
        cases.append(Case(name, *(({}, one) if varies else (one, {}))))
    return BeamEnvelope(beam, loads, cases, patterned)


def _in_columns(model: Model, group: str, values: Values, along: Line) -> dict[str, list[Load]]:
    every, table = group in ("", UNCOMBINED), model.table
    groups = [name for name in model.line.loads if every or name in (group, ONE_LOADING)]
    pieces = [*islice(model.pieces(groups, values), limits.SPAN_LOADS + 1)]
    require_few_pieces(len(pieces), model.line)
    sizes = [size for each in pieces for size in model.sizes(*each)]
    # A type that is named keeps its rows even where it is zero.
    named = [name for name in groups if not (model.by_value and name == ONE_LOADING)]
    alternatives_of(sizes)
    each = iter(
        map(_by_slot, sizes)
        if group == UNCOMBINED
        else in_columns(sizes, table.types if table else {}, named)
    )
    loads: dict[str, list[Load]] = {}
    for _, piece, figures in pieces:
        own, at = [*islice(each, piece.sizes)], placed(piece, figures, along)
        for column, end in dict.fromkeys((c, end) for size in own for c in size for end in size[c]):
            first, last = (own[i].get(column, {}).get(end, 0.0) for i in (0, -1))
            loads.setdefault(column, []).append(at._replace(first=first, last=last, apart=end))
    loads = {column: own for column, own in loads.items() if every or type_of(column) == group}
    loads |= {name: [] for name in named if name not in map(type_of, loads)}
    order = [*(table.loads if table and model.by_value else named), ONE_LOADING]
    if not every and not loads:
        return {group: []}
    if not any(loads.values()) and table and not group:
        loads[table.loads[0]] = [Load("point", 0.0, 0.0, 0.0, 0.0)]
    order += [name for name in map(type_of, loads) if name not in order]
    return dict(sorted(loads.items(), key=lambda pair: order.index(type_of(pair[0])))) or {"": []}


def _by_slot(load: LoadValue) -> Sizes:
    sizes: Sizes = {}
    for (of, name, end), size in load.parts:
        sizes.setdefault(Alternative(of, name) if name else of, {})[end] = size
    return sizes


def require_few_pieces(loads: int, line: BeamLine) -> None:
    if loads > limits.SPAN_LOADS or max(len(line.supports), len(line.steps) // 2) > limits.SUPPORTS:
        most = f"{limits.SUPPORTS} supports or {limits.SPAN_LOADS} loads"
        raise Refusal(f"the beam is past the limit of {most}", "", line.place)


def line_of(values: Values, system: str) -> Line:
    return Line("the beam", "the left end", values["length"], system)


def _supports(model: Model, values: Values, along: Line) -> list[Support]:
    found = []
    for piece in model.line.supports:
        x = along.place("the support", values[piece.names[0]], piece.place)
        k = sum(model.positive(name, values) / model.rigidity(values) for name in piece.names[1:])
        found.append((Support(x, piece.word == "fixed", k), piece.place))
    found.sort()
    for (left, _), (right, place) in pairwise(found):
        if right.x - left.x <= _LEAST_SPAN * along.length:
            raise Refusal("two supports are at the same place", "Move or remove one.", place)
    return [support for support, _ in found]


def _steps(model: Model, values: Values, along: Line) -> list[tuple[float, float]]:
    names, place = model.stiffness[1:], model.line.place
    places = [along.place("the step", values[name], place) for name in names[1::2]]
    if any(left >= right for left, right in pairwise(places)):
        raise Refusal("the places of steps must rise", "List them from the left end.", place)
    sizes = (model.positive(names[0], values) / model.positive(n, values) for n in names[2::2])
    return [*zip(places, sizes, strict=True)]


def _require_stable(beam: Beam, loads: Iterable[Load], line: BeamLine, system: str) -> None:
    """Nor may a hinge be where it is unclear which side of it is meant."""
    if len(beam.hinges) > limits.SUPPORTS:
        raise Refusal(f"the beam is past the limit of {limits.SUPPORTS} hinges", "", line.place)
    turning = [0.0, beam.length, *(s.x for s in beam.supports if s.fixed)]
    turning += [load.start for load in loads if load.form == "couple" and load.first]
    if not beam.hinged.isdisjoint(map(beam.station, turning)):
        cause = "a hinge is at an end, a fixed support or a couple"
        raise Refusal(cause, "Put it to one side, or remove it.", line.place)
    if loose := beam.loose_part():
        start, end = (with_unit(x, shown_in("x", system)) for x in loose)
        mend = f"The part from {start} to {end} can move. Add a support, or remove a hinge."
        mend = mend if beam.hinges else "It needs two supports, or a fixed one."
        raise Refusal("the beam is unstable", mend, line.place)


def placed(piece: Piece, figures: Values, along: Line) -> Load:
    return along.load(piece.word, [figures[n] for n in piece.names[piece.sizes :]], piece.place)
