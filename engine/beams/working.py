"""One loading of a beam as a checker works it: equilibrium, and Macaulay's brackets."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..errors import Place
from ..formulas.environment import Environment
from ..formulas.expression import Expression
from ..formulas.literals import literal
from ..loads.measures import shown_in
from ..loads.pieces import Load
from ..loads.polynomials import value_at
from ..reading.parser import parse_expression
from ..units.figures import ALL_FIGURES, FIGURES, digits
from .solved import SolvedBeam

# By the ends (pinned, fixed or free) and the load: w all along, or P at midspan or at the tip.
_FAMILIAR = {
    ("pinned", "pinned", "w"): {"R": "w*L/2", "M": "w*L^2/8", "Delta": "5*w*L^4/(384*E*I)"},
    ("pinned", "pinned", "P"): {"R": "P/2", "M": "P*L/4", "Delta": "P*L^3/(48*E*I)"},
    ("fixed", "fixed", "w"): {"R": "w*L/2", "M": "-(w*L^2/12)", "Delta": "w*L^4/(384*E*I)"},
    ("fixed", "free", "w"): {"R": "w*L", "M": "-(w*L^2/2)", "Delta": "w*L^4/(8*E*I)"},
    ("fixed", "free", "P"): {"R": "P", "M": "-P*L", "Delta": "P*L^3/(3*E*I)"},
}
_MEASURES = {"R": "V", "P": "V", "L": "x"}
# How nearly the printed figures must give the printed peaks.
_AGREEMENT = 2e-4


class Term(NamedTuple):
    """size * <x - place>^power, or that times an `unknown`."""

    size: float
    place: float
    power: int
    unknown: str = ""

    def at(self, x: float) -> float:
        return self.size * (x - self.place) ** self.power if x >= self.place else 0.0

    def integrated(self, sign: int = 1) -> "Term":
        return self._replace(size=sign * self.size / (self.power + 1), power=self.power + 1)


class Equation(NamedTuple):
    """The unknowns, each with its coefficient, add up to the sum of some products."""

    about: str
    unknowns: dict[str, float]
    products: list[tuple[float, ...]]


class Acting(NamedTuple):
    name: str
    factor: float
    load: Load


class Familiar(NamedTuple):
    name: str
    formula: Expression
    numbers: dict[str, Expression]
    result: Expression


class BeamWorking:
    """The loading that gives the greatest moment. Terms are in the beam's `force` and `length`."""

    def __init__(self, solved: SolvedBeam) -> None:
        self.solved, envelope = solved, solved.envelope
        self.beam, self.peak = envelope.beam, envelope.of("M").peak()
        self.acting = [each for each in self._acting() if each.load.first or each.load.last]
        self.loads = [each.load.times(each.factor) for each in self.acting]
        self.response = self.beam.response((*self.loads,))
        self.force, self.length = solved.unit("V"), solved.unit("x")
        if solved.system == "si":
            self.length = shown_in("x", solved.system)
        force, length = self.force.factor, self.length.factor
        self._places = [support.x / length for support in self.beam.supports]
        self.answers: dict[str, float] = {}
        self._unknowns: list[Term] = []
        for index, (x, support) in enumerate(zip(self._places, self.beam.supports, strict=True)):
            self.answers[f"R_{index + 1}"] = self.response.reactions[index] / force
            self._unknowns.append(Term(1, x, 1, f"R_{index + 1}"))
            if support.fixed:
                self.answers[f"M_{index + 1}"] = self.response.couples[index] / force / length
                self._unknowns.append(Term(1, x, 0, f"M_{index + 1}"))
        self.redundant = len(self._unknowns) > 2
        start = self.response.segments[0]
        self.answers["C_0"] = start.Delta[0] / force / length**3
        self.answers["C_1"] = start.slope[0] / force / length**2
        top = max(map(abs, self.answers.values()))
        self.answers = {n: x if abs(x) > 1e-12 * top else 0.0 for n, x in self.answers.items()}
        self._known = _gathered(term for load in self.loads for term in _terms(self._plain(load)))
        self.figures = self._figures()

    def _acting(self) -> Iterator[Acting]:
        """A load that is on all its spans is not split among them."""
        envelope = self.solved.envelope
        acting = envelope.acting(self.peak)
        for name, loads in envelope.loads.items():
            own = [(share, factor) for share, factor in acting if share.load == name]
            whole = len(own) == sum(share.load == name for share in envelope.shares)
            if whole and len({factor for _, factor in own}) == 1:
                yield from (Acting(name, own[0][1], load) for load in loads)
            else:
                yield from (Acting(name, f, load) for share, f in own for load in share.loads)

    def _plain(self, load: Load) -> Load:
        length = self.length.factor
        unit = self.force.factor * length ** {"spread": -1, "point": 0, "couple": 1}[load.form]
        start, end = (self.beam.stations[self.beam.station(x)] / length for x in load[1:3])
        return load.times(1 / unit)._replace(start=start, end=end)

    def _on_beam(self, terms: Iterable[Term]) -> list[Term]:
        end = self.beam.length / self.length.factor
        return sorted((t for t in terms if t.size and t.place < end), key=lambda t: t[1:3])

    def moment(self, solved: bool = False) -> list[Term]:
        terms = [*self._unknowns, *self._known]
        return self._on_beam(self._put_in(terms) if solved else terms)

    def deflection(self, solved: bool = False) -> list[Term]:
        """Times EI."""
        terms = [Term(1, 0, 0, "C_0"), Term(1, 0, 1, "C_1")]
        terms += [term.integrated(-1).integrated() for term in self.moment()]
        return self._on_beam(self._put_in(terms)) if solved else terms

    def _put_in(self, terms: Iterable[Term]) -> list[Term]:
        return _gathered(t._replace(size=t.size * self.answers.get(t.unknown, 1)) for t in terms)

    def _figures(self) -> int:
        """Over many spans large terms cancel, so they need more."""
        length, stations = self.length.factor, self.beam.stations
        checks = []
        for quantity, power, terms in (
            ("M", 1, self.moment(True)),
            ("Delta", 3, self.deflection(True)),
        ):
            unit = self.force.factor * length**power
            points = [
                (
                    (start + end) / 2 / length,
                    value_at(getattr(c, quantity), (end - start) / 2) / unit,
                )
                for start, end, c in zip(
                    stations, stations[1:], self.response.segments, strict=False
                )
            ]
            checks.append((terms, points, _AGREEMENT * max(abs(y) for _, y in points)))
        for figures in range(FIGURES, ALL_FIGURES):
            for terms, points, slack in checks[: 1 + self.shows_deflection]:
                printed = [t._replace(size=float(digits(t.size, figures))) for t in terms]
                if any(abs(sum(t.at(x) for t in printed) - y) > slack > 0 for x, y in points):
                    break
            else:
                break
        return figures

    @property
    def shows_deflection(self) -> bool:
        return self.beam.is_plain and (self.redundant or self.solved.rigidity is not None)

    @property
    def peak_precedes_jump(self) -> bool:
        x = self.peak.x / self.length.factor
        beyond = sum(term.at(x * (1 + 1e-12)) for term in self.moment(solved=True))
        size = beyond * self.force.factor * self.length.factor
        return not math.isclose(size, self.peak.value, rel_tol=1e-6, abs_tol=1e-9)

    def equilibrium(self) -> list[Equation]:
        plain = [*map(self._plain, self.loads)]
        forces = [pair for load in plain for pair in _resultants(load) if pair[0]]
        couples: list[tuple[float, ...]] = [(c.first,) for c in plain if c.form == "couple"]
        upward = {term.unknown: 1.0 for term in self._unknowns if term.power}
        turning = {t.unknown: t.place if t.power else -1.0 for t in self._unknowns}
        return [
            Equation("forces", upward, [(force,) for force, _ in forces]),
            Equation("moments", turning, [*(pair for pair in forces if pair[1]), *couples]),
        ]

    def restraints(self) -> Iterator[tuple[float, Equation]]:
        """At each support's place, no deflection; and at a fixed one, no slope."""
        deflection = self.deflection()
        slope = [
            t._replace(size=t.size * t.power, power=t.power - 1) for t in deflection if t.power
        ]
        for x, support in zip(self._places, self.beam.supports, strict=True):
            for about, terms in (("Delta", deflection), ("theta", slope))[: 1 + support.fixed]:
                unknowns = {term.unknown: term.at(x) for term in terms if term.unknown}
                rest = -sum(term.at(x) for term in terms if not term.unknown)
                yield x, Equation(about, unknowns, [(rest,)])

    def familiar(self) -> list[Familiar]:
        """The formulas of the handbooks, where they apply."""
        beam, last, solved = self.beam, len(self.beam.stations) - 1, self.solved
        ends = sorted("fixed" if support.fixed else "pinned" for support in beam.supports)
        spot = beam.length / 2 if ends[1:] else beam.length - beam.supports[0].x
        forms = set()
        for load in self.loads:
            whole = (beam.station(load.start), beam.station(load.end)) == (0, last)
            here = load.form == "point" and math.isclose(load.start, spot)
            forms.add("w" if whole and load.first == load.last else "P" if here else "")
        if beam.spans[1:] or len(forms) != 1 or not beam.is_plain:
            return []
        (symbol,) = forms
        values = {symbol: sum(load.first for load in self.loads), "L": beam.length}
        numbers = {n: literal(v, solved.unit(_MEASURES.get(n, n)), 5) for n, v in values.items()}
        for name, own in zip("EI", solved.model.stiffness, strict=True) if solved.rigidity else ():
            step = solved.given[own]
            values[name], numbers[name] = step.value, literal(step.value, step.unit, 6)
        found = []
        for name, text in _FAMILIAR.get((ends[0], [*ends, "free"][1], symbol), {}).items():
            formula = parse_expression(Place(text=text))
            if all(each in values for each in formula.names):
                value = Environment(values).evaluate(formula)
                result = literal(value, solved.unit(_MEASURES.get(name, name)))
                found.append(Familiar(name, formula, numbers, result))
        return found


def _terms(load: Load) -> Sequence[Term]:
    if load.form != "spread":
        return [
            Term(-load.first, load.start, 1)
            if load.form == "point"
            else Term(load.first, load.start, 0)
        ]
    ends = ((-1, load.first, load.start), (1, load.last, load.end))
    return [
        term
        for sign, size, x in (ends if load.end > load.start else ())
        for term in (Term(sign * size / 2, x, 2), Term(sign * load.slope / 6, x, 3))
    ]


def _gathered(terms: Iterable[Term]) -> list[Term]:
    sizes: dict[tuple[float, int], list[float]] = defaultdict(list)
    for term in terms:
        sizes[term.place, term.power].append(term.size)
    kept = (pair for pair in sizes.items() if abs(sum(pair[1])) > 1e-12 * max(map(abs, pair[1])))
    return [Term(sum(each), *key) for key, each in kept]


def _resultants(load: Load) -> list[tuple[float, float]]:
    """Forces and their places. A sloping load is two triangles."""
    run = load.end - load.start
    if load.form != "spread":
        return [(load.first, load.start)] * (load.form == "point")
    if load.first == load.last:
        return [(load.first * run, load.start + run / 2)]
    return [(load.first * run / 2, load.start + run / 3), (load.last * run / 2, load.end - run / 3)]
