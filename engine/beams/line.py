"""A call of statics.beam. Each figure of its supports and loads becomes an argument of its own."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from typing import Any, NamedTuple

from ..analyses import STEPS
from ..errors import Place, Refusal
from ..formulas.expression import Apply, Expression, Items, Name, Text
from ..formulas.names import typed_key
from ..loads.measures import kind_of_measure
from ..loads.pieces import EACH, LOADS, SIZES, TITLES, figures_of, items_in, without_each, word_of
from ..reading.statements import AnalysisLine, Define, Pieces
from ..solving.load_tables import combinations_in
from ..units.kinds import LOAD

ONE_LOADING = "loads"
SUPPORTS = {"pin(x)": "x_#", "roller(x)": "x_#", "fixed(x)": "x_#", "spring(x, k)": "x_# k_#"}
EXAMPLES = {"supports": "[pin(0), pin(20 ft)]", ONE_LOADING: "[uniform(load(D = 50 plf))]"}
_MEASURES = {**SIZES, "spring": ("x", "k")}
_TITLES = {
    ("supports", "x"): "Place of a support",
    ("supports", "k"): "Stiffness of a support",
    (STEPS, "x"): "Place of a change of section",
    (STEPS, "I"): "Moment of inertia",
}


class Piece(NamedTuple):
    """A support or a load, with the arguments that hold its figures.

    With `each`, they may be lists, and it stands for a load for each item.
    """

    word: str
    names: tuple[str, ...]
    place: Place
    each: bool = False

    @property
    def measures(self) -> dict[str, str]:
        return dict(zip_longest(self.names, _MEASURES.get(self.word, ()), fillvalue="x"))

    @property
    def sizes(self) -> int:
        """How many of its figures are sizes. The rest are places."""
        return len(SIZES.get(self.word, ()))


class Figure(NamedTuple):
    """`group` is "supports", "steps" or a type of load."""

    group: str
    measure: str
    each: bool = False

    @property
    def title(self) -> str:
        own = _TITLES.get((self.group, self.measure))
        return own or TITLES[self.measure] + f", {self.group}" * (self.group != ONE_LOADING)


@dataclass(frozen=True, eq=False, kw_only=True)
class BeamLine(AnalysisLine):
    """`loads` are by type. `combinations` names an edition's provision.

    `steps` are the arguments that hold each I, with the places between them.
    """

    steps: tuple[str, ...]
    supports: tuple[Piece, ...]
    loads: dict[str, tuple[Piece, ...]]
    combinations: Name | None

    @cached_property
    def figures(self) -> dict[str, Figure]:
        return {
            name: Figure(group, measure, piece.each)
            for group, pieces in {"supports": self.supports, **self.loads}.items()
            for piece in pieces
            for name, measure in piece.measures.items()
        } | {name: Figure(STEPS, "Ix"[index % 2]) for index, name in enumerate(self.steps)}

    def form(self, result: str) -> object:
        own = typed_key(result).within
        groups = [self.loads[own]] if own in self.loads else self.loads.values()
        pieces = [piece[:2] for group in (self.supports, *groups) for piece in group]
        return sorted(pieces), self.steps, str(self.combinations)


def read(given: list[Define], **common: Any) -> BeamLine:
    """A name may be given twice, as a load and as a value, since E is both."""
    arguments: dict[str, Define] = {}
    groups: dict[str, tuple[Piece, ...]] = {}
    for line in given:
        grouped = line.name in ("supports", ONE_LOADING) or _holds_loads(line)
        if line.name in (groups if grouped else arguments):
            raise Refusal(f"{line.name} is given twice", "Remove one.", line.place)
        if grouped:
            forms = SUPPORTS if line.name == "supports" else LOADS
            groups[line.name] = _pieces(line, forms, arguments)
        else:
            arguments[line.name] = line
    if "pattern" in arguments:
        arguments["pattern"] = _as_text(arguments["pattern"], groups)
    steps = _steps(arguments)
    combinations = combinations_in(arguments)
    for name, example in (("length", "20 ft"), ("supports", EXAMPLES["supports"])):
        if name not in (arguments if name == "length" else groups):
            raise Refusal(f"the beam needs {name}", f"Add {name} = {example}.", common["place"])
    return BeamLine(
        arguments=arguments,
        steps=steps,
        supports=groups.pop("supports"),
        loads=groups,
        combinations=combinations,
        **common,
    )


def pieces_in(line: Define, into: dict[str, Define]) -> Pieces:
    """For a member, whose loads are all by type."""
    calls, figures = [], {}
    if not items_in(line.expression):
        mend = f"Write it like {line.name} = {EXAMPLES[line.name]}."
        raise Refusal(f"the list of {line.name} is empty", mend, line.place)
    for piece in _pieces(line, SUPPORTS if line.name == "supports" else LOADS, into):
        if piece.each or piece.word == "spring":
            mend = "Write out each load." if piece.each else "Use statics.beam, with E and I."
            raise Refusal(
                f"a member takes no {EACH if piece.each else piece.word}", mend, piece.place
            )
        calls.append(
            Apply(*(Name(sign=n) for n in piece.names), sign=piece.word, place=piece.place)
        )
        for name, measure in piece.measures.items():
            kind = kind_of_measure(measure)
            title = Figure(line.name, measure).title
            figures[name] = title, kind if measure == "x" else kind._replace(type=LOAD)
    return Pieces(Items(*calls, place=line.place), figures)


def _holds_loads(line: Define) -> bool:
    items = [without_each(item)[0] for item in items_in(line.expression)]
    return line.name not in ("pattern", "hinges") and (
        not items or any(word_of(item) in SIZES for item in items)
    )


def _pieces(line: Define, forms: dict[str, str], into: dict[str, Define]) -> tuple[Piece, ...]:
    pieces, what = [], "support" if forms is SUPPORTS else "load"
    for number, (item, each) in enumerate(map(without_each, items_in(line.expression)), 1):
        if each and forms is SUPPORTS:
            raise Refusal("each is for loads", "Write out each support.", item.place)
        own = figures_of(item, len(item.args), forms, what)
        names = _as_arguments(line, (n.replace("#", str(number)) for n in own), item, into)
        pieces.append(Piece(word_of(item), names, item.place, each))
    return tuple(pieces)


def _as_arguments(
    line: Define, own: Iterable[str], item: Expression, into: dict[str, Define]
) -> tuple[str, ...]:
    names = tuple(f"{line.name}.{name}" for name in own)
    for name, figure in zip(names, item.args, strict=True):
        into[name] = Define(name=name, expression=figure, place=figure.place, case=line.case)
    return names


def _steps(arguments: dict[str, Define]) -> tuple[str, ...]:
    if "I" not in arguments or word_of(item := arguments["I"].expression) != STEPS:
        return ()
    if len(item.args) % 2 == 0:
        mend = "Put a place between each I and the next."
        raise Refusal("steps is written steps(I_1, x, I_2, ...)", mend, item.place)
    names = (f"{'Ix'[index % 2]}_{index // 2 + 1}" for index in range(len(item.args)))
    return _as_arguments(arguments.pop("I"), names, item, arguments)


def _as_text(line: Define, loads: Iterable[str]) -> Define:
    """A list of loads is one value, and its names are the beam's own, not the sheet's."""
    items = items_in(line.expression)
    names_loads = type(line.expression) is Items or line.expression.sign in (*loads, "none")
    if not names_loads or any(type(i) not in (Name, Text) for i in items):
        return line
    text = Text(sign=", ".join(item.sign for item in items) or "none", place=line.place)
    return Define(name=line.name, expression=text, place=line.place, case=line.case)
