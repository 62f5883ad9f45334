"""A beam's equations, set as lines."""

import math
from collections.abc import Iterable, Iterator, Sequence

from ....engine.beams.working import BeamWorking, Equation, Term
from ....engine.explaining.working import Worked
from ....engine.units.figures import FIGURES, digits
from ...document import Calculation, Line
from ...formulas.boxes import NEGATIVE, Box, Fenced, Figure, Operator, Row, Script, Word
from ...formulas.notation import Notation, operator, symbol
from ..chains import in_numbers
from ..register import Register
from ..words import joined, remark, sentence
from .symbols import FAMILIAR, Keys

_BESIDE, _TIMES = Operator("*", ""), Operator("*", "×")
_PLACE_FIGURES = 7
_BALANCES = {"forces": "Vertical forces", "moments": "Moments about the left end"}


def _sum(terms: Iterable[tuple[float, Box]]) -> Box:
    """Each box is the size of its term, and the number has its sign."""
    items: list[Box] = []
    for size, box in terms:
        sign = [operator("-" if size < 0 else "+")] if items else [NEGATIVE] * (size < 0)
        items += [*sign, box]
    return Row(items or [Figure("0")])


def _figure(value: float, figures: int, unit: str = "") -> Box:
    return _sum([(value, Figure(digits(abs(value), figures), unit))])


def _product(size: float, figures: int, factors: Sequence[Box]) -> Box:
    number = digits(abs(size), figures)
    return joined(_BESIDE, [Figure(number)] * (number != "1" or not factors) + [*factors])


def _polynomial(terms: Iterable[Term], figures: int, keys: Keys) -> Box:
    x = symbol("x", keys["x"])

    def factors(term: Term) -> list[Box]:
        unknown: list[Box] = [symbol(term.unknown, keys[term.unknown])] if term.unknown else []
        power = Figure(str(term.power))
        if term.place:
            run = Row([x, operator("-"), Figure(digits(term.place, _PLACE_FIGURES))])
            return [*unknown, Script(Fenced(run, "⟨⟩"), power)]
        return [*unknown, Script(x, power) if term.power > 1 else x][
            : len(unknown) + bool(term.power)
        ]

    return _sum((term.size, _product(term.size, figures, factors(term))) for term in terms)


def _of(name: str, keys: Keys, place: Box | None = None) -> Box:
    return Row([symbol(name, keys[f"{name}(x)"]), Fenced(place or symbol("x", keys["x"]))])


def _equation(equation: Equation, figures: int, keys: Keys) -> Box:
    unknowns = ((size, name) for name, size in equation.unknowns.items() if size)
    left = _sum((size, _product(size, figures, [symbol(n, keys[n])])) for size, n in unknowns)
    parts = [
        (each[0], joined(_TIMES, (Figure(digits(abs(x), figures)) for x in each)))
        for each in equation.products
    ]
    sides = [left, _sum(parts)]
    if sum(map(len, equation.products)) > 1:
        sides.append(_figure(sum(map(math.prod, equation.products)), figures))
    return joined(operator("=="), sides)


def _calculation(description: str, lines: list[Line], anchor: str = "") -> Calculation:
    return Calculation(anchor, description, "", lines)


def _by_handbook(working: BeamWorking, keys: Keys, body: Register) -> Iterator[Calculation]:
    for name, formula, numbers, result in working.familiar():
        lines = [
            Line(symbol(name, keys[name]), "=", Notation(keys=keys).of(formula)),
            Line(None, "=", in_numbers(Worked(formula, result, formula, numbers))),
            Line(None, "=", Notation().of(result), "result"),
        ]
        anchor = body.place_asides(keys[name])
        yield _calculation(FAMILIAR[name], lines if formula.args else lines[::2], anchor)


def _by_equations(
    working: BeamWorking, units: str, keys: Keys, body: Register
) -> Iterator[Calculation]:
    figures, force, length = working.figures, working.force.text, working.length.text
    for equation in working.equilibrium():
        line = Line(None, "", _equation(equation, figures, keys))
        yield _calculation(f"{_BALANCES[equation.about]}, {units}", [line])
    by_deflection = working.redundant and working.beam.is_plain
    if by_deflection:
        line = Line(_stiff(keys), "=", _polynomial(working.deflection(), figures, keys))
        moment = Line(_of("M", keys), "=", _polynomial(working.moment(), figures, keys))
        words = "The moment, and from it the deflection by integrating twice"
        yield _calculation(words, [moment, line], body.place_asides(keys["M(x)"], keys["Delta(x)"]))
        lines = []
        for x, equation in working.restraints():
            lead = _of(equation.about, keys, Figure(digits(x, _PLACE_FIGURES)))
            lead = Row([lead, operator("=="), Figure("0"), Word(":")])
            lines.append(Line(lead, "", _equation(equation, figures, keys)))
        yield _calculation("The supports do not move", lines)
    unit = {"R": force, "M": f"{force}*{length}"}
    found = {n: x for n, x in working.answers.items() if n[0] in unit or by_deflection}
    lines = [
        Line(symbol(name, keys[name]), "=", _figure(value, figures, unit.get(name[0], "")))
        for name, value in found.items()
    ]
    anchor = body.place_asides(*(keys[name] for name in found))
    fixed = any(support.fixed for support in working.beam.supports)
    words = "These give" if by_deflection or not working.redundant else _others(working)
    yield _calculation(words + ", with a support's couple clockwise" * fixed, lines, anchor)


def _others(working: BeamWorking) -> str:
    """The conditions that the computer met, where there are too many to print."""
    beam = working.beam
    conditions = ["no moment at each hinge"] * bool(beam.hinges)
    unknowns = len(beam.supports) + sum(support.fixed for support in beam.supports)
    conditions += ["the deflection at each support"] * (unknowns > 2 + len(beam.hinged))
    return f"With {' and '.join(conditions)}, these give"


def _stiff(keys: Keys) -> Box:
    return joined(_BESIDE, [*(symbol(n, keys.get(n, "")) for n in "EI"), _of("Delta", keys)])


def working_blocks(working: BeamWorking, keys: Keys, body: Register) -> Iterator[Calculation]:
    units = f"in {working.force.text} and {working.length.text}".replace("and in", "and inches")
    familiar, figures = [*_by_handbook(working, keys, body)], working.figures
    yield from familiar or _by_equations(working, units, keys, body)
    terms, peak = working.moment(solved=True), working.peak
    lines = [Line(_of("M", keys), "=", _polynomial(terms, figures, keys))]
    if any(term.place for term in terms):
        lines.append(remark("", sentence("an angle bracket is zero where it would be negative")))
    if not familiar:
        place = Figure(digits(peak.x / working.length.factor, figures + 1))
        unit = working.solved.unit("M")
        lines.append(
            Line(
                _of("M", keys, place),
                "=",
                _figure(peak.value / unit.factor, FIGURES, unit.text),
                "result",
            )
        )
        if working.peak_precedes_jump:
            lines.append(remark("", sentence("just left of the couple there")))
    yield _calculation(f"Moment, {units}", lines, body.place_asides(keys["M(x)"]))
    if working.solved.rigidity and working.shows_deflection and not familiar:
        line = Line(_stiff(keys), "=", _polynomial(working.deflection(solved=True), figures, keys))
        anchor = body.place_asides(keys["Delta(x)"])
        yield _calculation(f"Deflection, {units}, which is zero at the supports", [line], anchor)
