"""What a beam gives: each result's name, meaning, kind and value."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from operator import methodcaller
from typing import Any, NamedTuple

from ..errors import Refusal
from ..formulas.arithmetic import Arithmetic
from ..formulas.builtins.choices import flattened
from ..formulas.load_values import LoadValue, each_number, load_of
from ..loads.columns import type_of
from ..loads.envelope import Peak
from ..loads.factors import require_ranked
from ..loads.loading import Loading
from ..loads.measures import kind_at, kind_of_measure, shown_in
from ..units.kinds import COMBINATION, LOAD, Kind, RowNames
from ..units.registry import Unit
from .envelope import BeamEnvelope
from .model import UNCOMBINED, Model, Values, line_of

_WORDS = {"M": "moment", "V": "shear", "Delta": "deflection"}
_SENSES = {"": (0, "Greatest absolute"), "_max": (1, "Greatest"), "_min": (-1, "Least")}


class Outcome(NamedTuple):
    """`rows` is what a list has an item for. A function has no `find`, but a `sense`."""

    title: str
    measure: str
    find: Callable[[BeamEnvelope], Any] | None
    rows: str = ""
    peak: Callable[[BeamEnvelope], Peak] | None = None
    stiff: bool = False
    sense: int = 0
    group: str = ""
    # M, V or Delta, for a peak or a value of one of them.
    quantity: str = ""
    # Of one reaction, from 0.
    support: int | None = None
    peaks: Callable[[BeamEnvelope], list[Peak]] | None = None

    @property
    def is_function(self) -> bool:
        return self.find is None

    @property
    def kind(self) -> Kind:
        kind = kind_of_measure(self.measure)._replace(many=bool(self.rows))
        return kind._replace(type=LOAD) if self.group == UNCOMBINED else kind


def row_names(table: str, rows: str, envelope: BeamEnvelope) -> RowNames:
    if rows == COMBINATION:
        return RowNames(table, rows, tuple(case.name for case in envelope.cases))
    count = len(envelope.beam.spans if rows == "Span" else envelope.beam.supports)
    return RowNames(table, rows, tuple(str(index + 1) for index in range(count)))


@lru_cache(maxsize=64)
def outcomes(types: tuple[str, ...], supports: int) -> dict[str, Outcome]:
    """With no `types`, those of a beam under one loading."""
    found = dict(own := [*_of_any_loading(supports)])
    found["spans"] = Outcome("Length of each span", "x", _lengths, "Span")
    found["overhangs"] = Outcome("Whether it overhangs", "truth", _overhangs, "Span")
    found["x_supports"] = Outcome("Place of each support", "x", _places, "Support")
    if not types:
        return found
    for load in types:
        found |= {
            f"{load}.{name}": each._replace(title=f"{each.title}, {load} alone", group=load)
            for name, each in own
        }
    for name in ("R", *(f"R_{index + 1}" for index in range(supports))):
        found[name] = found[name]._replace(group=UNCOMBINED)
    return found | dict(_of_combinations(types, supports))


def _of_any_loading(supports: int) -> Iterator[tuple[str, Outcome]]:
    for suffix, (sense, which) in _SENSES.items():
        title = f"{which} reaction" if sense else "Reaction"
        every = Outcome(f"{title}s", "V", partial(_reactions, sense), "Support", sense=sense)
        peaks = methodcaller("reaction_peaks", sense) if sense else None
        yield f"R{suffix}", every._replace(peaks=peaks)
        for index in range(supports):
            find = partial(_reaction, index, sense)
            one = Outcome(f"{title} at support {index + 1}", "V", find, sense=sense, support=index)
            yield f"R_{index + 1}{suffix}", one
        for quantity, word in _WORDS.items():
            name, peak = quantity + suffix, partial(_peak, quantity, sense)
            one = Outcome(f"{which} {word}", quantity, None, stiff=quantity == "Delta", sense=sense)
            one = one._replace(quantity=quantity)
            yield name, one._replace(find=partial(_size, quantity, sense), peak=peak)
            yield (
                f"{name}_at",
                one._replace(title=f"{which * abs(sense)} {word} at x".strip().capitalize()),
            )
            by_span = partial(_by_span, quantity, sense)
            yield (
                f"{name}_by_span",
                one._replace(
                    title=f"{one.title}, by span",
                    find=by_span,
                    rows="Span",
                    peaks=partial(_peaks, quantity, sense),
                ),
            )
            place = partial(_place, quantity, sense)
            yield f"x_{name}", Outcome(f"Place of the {one.title.lower()}", "x", place)


def _of_combinations(types: Sequence[str], supports: int) -> Iterator[tuple[str, Outcome]]:
    def listed(title: str, measure: str, find: Callable[[BeamEnvelope], Any]) -> Outcome:
        return Outcome(title, measure, find, COMBINATION, stiff=measure == "Delta")

    find: Callable[[BeamEnvelope], Any]
    yield "combinations", listed("Combinations", "text", lambda e: tuple(c.name for c in e.cases))
    yield "briefest", listed("Shortest-lasting load of each combination", "text", _briefest)
    for load in types:
        yield f"factor.{load}", listed(f"Factor on {load}", "number", partial(_factors, load))
    for suffix, (sense, which) in _SENSES.items():
        for quantity, word in _WORDS.items():
            title, find = f"{which} {word}", partial(_by_case, quantity, sense)
            each = listed(title, quantity, find)._replace(sense=sense, quantity=quantity)
            yield f"{quantity}{suffix}_by_combination", each
            title = f"What governs the {title.lower()}"
            find = partial(_cause, quantity, sense)
            yield f"governs.{quantity}{suffix}", Outcome(title, "text", find)
        if sense:
            title, find = f"What governs the {which.lower()} reactions", partial(_causes, sense)
            yield f"governs.R{suffix}", Outcome(title, "text", find, "Support")
        for index in range(supports if sense else 0):
            title, find = f"{which} reaction {index + 1}", partial(_reaction_by_case, index, sense)
            yield (
                f"R_{index + 1}{suffix}_by_combination",
                listed(title, "V", find)._replace(sense=sense, support=index),
            )


def _peak(quantity: str, sense: int, envelope: BeamEnvelope) -> Peak:
    return envelope.of(quantity).peak(sense)


def _size(quantity: str, sense: int, envelope: BeamEnvelope, **within: int) -> float:
    value = envelope.of(quantity).peak(sense, **within).value
    return value if sense else abs(value)


def _place(quantity: str, sense: int, envelope: BeamEnvelope) -> float:
    return envelope.of(quantity).peak(sense).x


def _cause(quantity: str, sense: int, envelope: BeamEnvelope) -> str:
    return envelope.cause(envelope.of(quantity).peak(sense))


def _by_span(quantity: str, sense: int, envelope: BeamEnvelope) -> tuple[float, ...]:
    return tuple(_size(quantity, sense, envelope, span=i) for i in range(len(envelope.beam.spans)))


def _peaks(quantity: str, sense: int, envelope: BeamEnvelope) -> list[Peak]:
    return [envelope.of(quantity).peak(sense, span=i) for i in range(len(envelope.beam.spans))]


def _by_case(quantity: str, sense: int, envelope: BeamEnvelope) -> tuple[float, ...]:
    return tuple(_size(quantity, sense, envelope, case=i) for i in range(len(envelope.cases)))


def _lengths(envelope: BeamEnvelope) -> tuple[float, ...]:
    stations = envelope.beam.stations
    return tuple(stations[last] - stations[first] for first, last in envelope.beam.spans)


def _overhangs(envelope: BeamEnvelope) -> tuple[bool, ...]:
    return tuple(not {*ends} <= {*envelope.beam.held} for ends in envelope.beam.spans)


def _places(envelope: BeamEnvelope) -> tuple[float, ...]:
    return tuple(support.x for support in envelope.beam.supports)


def _reactions(sense: int, envelope: BeamEnvelope) -> tuple[float, ...]:
    if not sense:
        column, *others = envelope.loads
        if others:
            mend = f"Take one from the reaction, like R_1.{type_of(column)}.NAME."
            raise Refusal(f"{type_of(column)} has alternatives, each with its own reactions", mend)
        return envelope.reactions_to(column)
    return tuple(peak.value for peak in envelope.reaction_peaks(sense))


def reactions_as_loads(model: Model, envelope: BeamEnvelope) -> tuple[LoadValue, ...]:
    columns = {model.slot(c): envelope.reactions_by_end(c) for c in envelope.loads if c}
    return tuple(
        load_of(
            (slot._replace(end=end), size)
            for slot, reactions in columns.items()
            for end, size in reactions[support].items()
        )
        for support in range(len(envelope.beam.supports))
    )


def _reaction(support: int, sense: int, envelope: BeamEnvelope) -> float:
    return _reactions(sense, envelope)[support]


def _causes(sense: int, envelope: BeamEnvelope) -> tuple[str, ...]:
    return tuple(map(envelope.cause, envelope.reaction_peaks(sense)))


def _reaction_by_case(support: int, sense: int, envelope: BeamEnvelope) -> tuple[float, ...]:
    return tuple(peak.value for peak in envelope.reactions(sense)[support])


def _factors(load: str, envelope: BeamEnvelope) -> tuple[float, ...]:
    return tuple(case.factor_on(load) for case in envelope.cases)


def _briefest(envelope: BeamEnvelope) -> tuple[str, ...]:
    return require_ranked(case.briefest for case in envelope.cases)


# Each of a beam's results asks for them.
@lru_cache(maxsize=8)
def _factors_by_type(model: Model, envelope: BeamEnvelope, every: bool) -> list[dict[str, float]]:
    types = {c: str(model.slot(c).type) for c in {c for case in envelope.cases for c in case.loads}}
    return [
        {types[c]: case.factor(c) for c in case.loads if every or c not in envelope.idle}
        for case in envelope.cases
    ]


def loading_of(model: Model, outcome: Outcome, values: Values, system: str) -> Loading | None:
    if model.named is None:
        return None
    reactions = [f"R_{index + 1}" for index in range(len(model.line.supports))]
    own = reactions if outcome.support is None else [reactions[outcome.support]]
    subjects = (
        [outcome.quantity] if outcome.quantity else [*own, "R"][:: 1 if own[1:] == [] else -1]
    )
    loading = Loading(*model.named, subjects=subjects, sense=outcome.sense or 1)
    if outcome.group == UNCOMBINED:
        return loading
    if outcome.group:
        loads = (s for each in model.pieces(model.line.loads, values) for s in model.sizes(*each))
        types = [model.slot(of).type for load in loads for of in load.types]
        alone = str(model.slot(outcome.group).type)
        return loading._replace(alone=alone, types=[*dict.fromkeys(map(str, types))])
    envelope, by_item = model.envelope("", values, system), outcome.rows == COMBINATION
    rows = _factors_by_type(model, envelope, by_item)
    if by_item:
        return loading._replace(rows=[(row, 1.0) for row in rows], by_item=True)
    if outcome.peak:
        sizes = _by_case(outcome.quantity, outcome.sense, envelope)
    elif outcome.support is not None:
        sizes = _reaction_by_case(outcome.support, outcome.sense, envelope)
    else:
        rows, sizes = [{of: size for row in rows for of, size in row.items()}], (1.0,)
    return loading._replace(rows=[*zip(rows, sizes, strict=True)])


@dataclass(frozen=True)
class ValueAt:
    """Works out M_at(x) and its kin, from x and then the arguments that `names` lists."""

    model: Model
    outcome: Outcome
    names: tuple[str, ...]
    whole: frozenset[int]

    def loading(self, given: Sequence[Any], system: str) -> Loading | None:
        values = dict(zip(self.names, given, strict=True))
        return loading_of(self.model, self.outcome, values, system)

    def kind(self, kinds: Sequence[Kind], system: str) -> Kind:
        return kind_at(kinds[0], self.outcome.measure, system)

    def value(self, given: Sequence[Any], arithmetic: Arithmetic, system: str) -> float:
        x, *rest = each_number(arithmetic.single, tuple(given))
        values, outcome = dict(zip(self.names, rest, strict=True)), self.outcome
        envelope = self.model.envelope(outcome.group, values, system)
        x = line_of(values, system).place("the place", x)
        value = envelope.of(outcome.measure).at(x, outcome.sense)
        return value / self.model.rigidity(values) if outcome.stiff else value

    def kinks(self, given: Sequence[Any]) -> Iterator[float]:
        pairs, figures = zip(self.names, given[1:], strict=True), self.model.line.figures
        places = {"hinges", *(name for name in figures if figures[name].measure == "x")}
        return iter(flattened([value for name, value in pairs if name in places]))

    def unit(self, system: str, near: Iterable[Unit]) -> Unit:
        return shown_in(self.outcome.measure, system, near)
