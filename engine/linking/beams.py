"""A beam as something that is called: the arguments that it takes, and the results that it has."""

from collections.abc import Callable, Mapping
from functools import cached_property

from ..beams.model import MOST_LOADS, MOST_SUPPORTS, STIFFNESS, Model
from ..beams.results import Outcome, ValueAt, is_place, kind_of_measure, outcomes
from ..editions.combinations import Combining
from ..editions.model import Edition
from ..errors import Place, Refusal, listed
from ..formulas.expression import Body, Computed, Name, Parameter
from ..reading.beams import ONE_LOADING, BeamLine
from ..reading.statements import Function
from ..spelling import did_you_mean
from ..units.kinds import TRUTH, Kind, kind_of_unit
from ..units.registry import parse_unit

_OWN = {
    "length": ("Length", "ft"),
    "E": ("Modulus of elasticity", "ksi"),
    "I": ("Moment of inertia", "in^4"),
    "pattern": ("Loads that are patterned by span", ""),
    "held_down": ("Held down at the supports", ""),
}
_SIZES = {"w": ("Distributed load", "w"), "P": ("Point load", "V"), "M": ("Couple", "M")}


class BeamCallee:
    name, title = "statics.beam", "Beam"

    def __init__(self, line: BeamLine, edition_of: Callable[[str, Place], Edition]) -> None:
        self.line, self._functions = line, dict[str, Function]()
        self.model = _model(line, edition_of)
        _check_loads(self.model)
        types = tuple(line.loads) if self.model.table else ()
        self.outcomes: Mapping[str, Outcome] = outcomes(types, len(line.supports))

    @cached_property
    def inputs(self) -> list[str]:
        pieces = (*self.line.supports, *(p for each in self.line.loads.values() for p in each))
        own = [name for name in _OWN if self.model.table or name != "pattern"]
        return [*own, *self.model.settings, *(name for piece in pieces for name in piece.names)]

    @cached_property
    def names(self) -> dict[str, None]:
        return dict.fromkeys([*self.inputs, *self.outcomes])

    @property
    def listing(self) -> str:
        reactions = "Its reactions are R_max and R_min, or those of one load. "
        return reactions * bool(self.model.table) + "docs/beams.md lists its results."

    @property
    def headline(self) -> list[str]:
        """What is worked out whether or not the sheet uses it."""
        reactions = ["R_max", "R_min"] if self.model.table else ["R"]
        stiff = all(name in self.line.arguments for name in STIFFNESS)
        return [*reactions, "M_max", "M_min", "V", *["Delta"] * stiff]

    def takes(self, name: str) -> Kind | None:
        if name in self.outcomes:
            return self.outcomes[name].kind
        if name in _OWN:
            unit = _OWN[name][1]
            return kind_of_unit(parse_unit(unit)) if unit else None if name == "pattern" else TRUTH
        if self.model.table and name in self.model.settings:
            return self.model.table.members[name].kind
        if name not in self.names:
            return None
        return kind_of_measure("x" if is_place(name) else _SIZES[name.partition(".")[2][0]][1])

    def meaning(self, name: str) -> str:
        if name in self.outcomes or name in _OWN:
            return (self.outcomes.get(name) or _OWN[name])[0]
        if self.model.table and name in self.model.settings:
            return self.model.table.members[name].title
        group, _, figure = name.partition(".")
        if group == "supports":
            return "Place of a support"
        what = "Place of a load" if is_place(name) else _SIZES[figure[0]][0]
        return what + f", {group}" * (group != ONE_LOADING)

    def function(self, name: str) -> Function | None:
        outcome = self.outcomes.get(name)
        if outcome and not outcome.find and name not in self._functions:
            names, place = self.model.needs(outcome.group, outcome.stiff), self.line.place
            given = (Name(sign=each, place=place) for each in names)
            formula = Computed(Parameter(sign="x"), *given, sign=name, place=place)
            formula.worker = ValueAt(self.model, outcome, tuple(names))
            self._functions[name] = Function(name=name, body=Body(formula, sign="x"), place=place)
        return self._functions.get(name)


def _model(line: BeamLine, edition_of: Callable[[str, Place], Edition]) -> Model:
    if line.combinations is None:
        return Model(line)
    (alias, _, name), place = line.combinations.sign.partition("."), line.combinations.place
    edition = edition_of(alias, place)
    table = edition.provisions.get(name)
    if not isinstance(table, Combining):
        cause = f"{edition.name} has no table of combinations called {name}"
        mend = "Name a provision that has [PROVISION.combinations]."
        raise Refusal(cause, mend if table else did_you_mean(name, edition.provisions, mend), place)
    if table.departures:
        cause = f"{edition.name} changes {listed(table.departures)}, but not its table of factors"
        mend = f"A beam takes the table, so state the change under [{name}.combinations]."
        raise Refusal(cause, mend, place)
    return Model(line, edition, table)


def _check_loads(model: Model) -> None:
    line, types = model.line, model.table.loads if model.table else [ONE_LOADING]
    for name, pieces in line.loads.items():
        if name not in types:
            place = pieces[0].place if pieces else line.place
            if not model.table:
                mend = "Add combinations = CODE.PROVISION, or give one loading as loads = [...]."
                raise Refusal(f"{name} is a type of load, which needs combinations", mend, place)
            mend = did_you_mean(name, types, f"Give each under its type: {listed(types, 'or')}.")
            raise Refusal(f"the combinations have no load called {name}", mend, place)
    for name, argument in line.arguments.items():
        if name in types and name not in _OWN:
            if argument.overridden:
                mend = f"Set one of their figures, like {line.name}.{name}.w_1."
                raise Refusal(f"the loads {name} cannot be set as a whole", mend, argument.place)
            mend = f"Write them out in the call, like {name} = [uniform(w), point(P, x)]."
            raise Refusal(f"{name} = {argument.expression} is not a load", mend, argument.place)
    count = sum(map(len, line.loads.values()))
    if not count:
        raise Refusal("the beam has no load", f"Add {types[0]} = [uniform(w)].", line.place)
    if count > MOST_LOADS or len(line.supports) > MOST_SUPPORTS:
        cause = f"the beam is past the limit of {MOST_SUPPORTS} supports or {MOST_LOADS} loads"
        raise Refusal(cause, "", line.place)
