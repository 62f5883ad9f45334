"""A call's sketches with its values put in. Lengths are in base units, and y runs up."""

import math
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import product
from typing import Any, NamedTuple

from .. import limits
from ..editions.lazy import Lazy
from ..editions.model import Member
from ..editions.sketch_names import MOST_ITEMS, SketchNames
from ..editions.sketches import AREAS, Element, Sketch
from ..errors import CalcError, Refusal
from ..formulas.builtins.choices import flattened
from ..formulas.builtins.declaration import Inapplicable
from ..formulas.environment import Environment
from ..formulas.itemwise import length_of, pick
from ..formulas.names import PLACEHOLDER, Key, typed_key
from ..keeping import is_keeping, kept
from ..linking.members import MemberCallee
from ..linking.nodes import Node, PartCall, ProvisionCall
from ..role import Role
from ..solving.outcomes import Result
from ..solving.solver import Solver
from ..units.kinds import UNKNOWN, Kind
from ..units.registry import NO_UNIT, Unit, parse_unit
from ..units.systems import in_system, usual_unit
from .step import Step, shown

Point = tuple[float, float]

_CANNOT_BE_DRAWN = (Refusal, Inapplicable, CalcError)
_LONGEST_CHAIN, _MOST_LABELS = 6, 24


class Label(NamedTuple):
    """Words, then `name = value`, any of which may be missing. A dimension stands `times` over."""

    text: str = ""
    name: str = ""
    value: float | None = None
    unit: Unit = NO_UNIT
    times: int = 1


class Shape(NamedTuple):
    """One item of an element. A box has its four corners."""

    element: Element
    points: tuple[Point, ...]
    diameter: float = 0.0
    label: Label | None = None


class Drawing(NamedTuple):
    title: str
    shapes: tuple[Shape, ...]


class Sketcher:
    """Solves what else a sketch needs on a copy, so that the calculation is none the wiser."""

    def __init__(
        self, solver: Solver, nodes: Mapping[Step, Node], worked: Mapping[str, Step]
    ) -> None:
        self._solver, self._nodes, self._worked = Solver(solver.graph), nodes, worked
        self._solver.outcomes.update(solver.outcomes)

    def drawings(self, key: str, steps: Iterable[Step]) -> list[Drawing]:
        """Those of the call of this key, which has these steps."""
        calls = (self._nodes[step.whole or step].call for step in steps)
        call = next((call for call in calls if call and call.key == key), None)
        return self.of_call(call) if call else []

    def of_call(self, call: ProvisionCall | PartCall) -> list[Drawing]:
        self._solver.deadline = time.monotonic() + limits.SOLVE_SECONDS
        values = _CallValues(self._solver, call, self._worked)
        pens = (_Pen(sketch, values) for sketch in values.sketches.values())
        basis = is_keeping() and values.basis()
        return kept((Sketcher, call.key), basis, lambda: [*filter(None, map(_Pen.drawing, pens))])


class _CallValues(Environment):
    def __init__(
        self, solver: Solver, call: ProvisionCall | PartCall, worked: Mapping[str, Step]
    ) -> None:
        super().__init__({}, call.statement.arguments)
        self.solver, self.call, self.worked, self.system = solver, call, worked, solver.system
        self.members: Mapping[str, Member]
        if isinstance(call, ProvisionCall):
            self.members, self.sketches = call.provision.members, call.provision.sketches
        else:
            assert isinstance(call.callee, MemberCallee)
            self.sketches, place = call.callee.declaration.sketches, call.statement.place
            declared = call.callee.members
            self.members = Lazy(
                (*call.callee.names, *declared),
                lambda name: declared.get(name) or Member(name, Role.STEP, "", place, ("", name)),
            )

    def basis(self) -> object:
        """All that its values, and the units that they are shown in, follow from."""
        given = self.call.statement.arguments
        results = {name: self._result(name) for name in given if name in self.members}
        values = {name: result and (result.value, result.kind) for name, result in results.items()}
        steps = {name: (self.step(name), self.inherited(name)) for name in self.members}
        units = {name: [step and step.unit for step in both] for name, both in steps.items()}
        return self.sketches, self.system, [*given], values, units

    def _result(self, name: str) -> Result | None:
        call, graph = self.call, self.solver.graph
        if isinstance(call, ProvisionCall):
            outcome = self.solver.solve(graph.member(call, name))
        else:
            outcome = self.solver.solve(graph.find(name, call.instance.scopes[""]))
        return outcome if isinstance(outcome, Result) else None

    def value(self, name: str) -> Any:
        if not (result := self._result(name)):
            raise Refusal(f"{name} has no value")
        if isinstance(result.value, Inapplicable):
            raise Inapplicable(result.value.reason)
        return result.value

    def kind(self, name: str) -> Kind:
        if declared := self.members[name].kind:
            return declared
        return result.kind if (result := self._result(name)) else UNKNOWN

    def step(self, name: str) -> Step | None:
        return self.worked.get(f"{self.call.key}.{name}")

    def inherited(self, name: str) -> Step | None:
        """The same step where the call is written, which a case need not have used."""
        home = self.call.scope.instance.scopes[self.call.statement.case]
        return self.worked.get(Key(name, typed_key(self.call.statement.name, home.key)))


class _Pen:
    def __init__(self, sketch: Sketch, call: _CallValues) -> None:
        self.sketch, self.call = sketch, call
        self.names = SketchNames(sketch, call.members, call)

    def drawing(self) -> Drawing | None:
        shapes: list[Shape] = []
        with suppress(*_CANNOT_BE_DRAWN):
            for element in self.sketch.elements if self._wanted(self.sketch) else ():
                with suppress(*_CANNOT_BE_DRAWN):
                    shapes += self._shapes(element)
        bodies = [s for s in shapes if s.element.shape in (*AREAS, "line", "mark")]
        points = {point for shape in bodies for point in shape.points}
        if len(points) < 2 and not any(shape.diameter for shape in bodies):
            return None
        return Drawing(self.sketch.title, tuple(shapes))

    def _wanted(self, part: Sketch | Element) -> Any:
        """Only what the book prints is shown, so that each figure can be followed."""
        if not all(self.call.step(name) or self.call.given(name) for name in part.needs):
            return False
        self.names.prove(part)
        return part.when is None or self.names.evaluate(part.when)

    def _shapes(self, element: Element) -> list[Shape]:
        if not (wanted := self._wanted(element)):
            return []
        xs, ys = ([*map(self.names.evaluate, axis)] for axis in (element.xs, element.ys))
        size = 0.0 if element.diameter is None else self.names.evaluate(element.diameter)
        said = [n for n in (element.show, *PLACEHOLDER.findall(element.text)) if n]
        others = [wanted, size, *map(self.names.value, said)]
        rows: Sequence[tuple[Sequence[float], Sequence[float]]]
        if element.grid:
            columns, lines = (_joined(_items(axis), element) for axis in (xs, ys))
            if len(columns) * len(lines) > MOST_ITEMS or length_of(others) is not None:
                return []
            rows = [*product(columns, lines)]
        else:
            count = len(xs)
            rows = [(row[:count], row[count : 2 * count]) for row in _items([*xs, *ys, *others])]
        shapes = []
        for index, (x, y) in enumerate(rows):
            if pick(wanted, index) and all(map(math.isfinite, (*x, *y, pick(size, index)))):
                if element.shape == "box":
                    x, y = [x[0], x[1], x[1], x[0]], [y[0], y[0], y[1], y[1]]
                points, label = tuple(zip(x, y, strict=True)), self._label(element, index)
                shapes.append(Shape(element, points, abs(pick(size, index)), label))
        if element.shape == "dimension":
            shapes = _chained([s for shape in shapes for s in self._measured(shape)])
            return shapes if len(shapes) <= _MOST_LABELS else []
        alike = len({shape.label for shape in shapes}) == 1
        if alike and (element.show or element.shape not in (*AREAS, "label")):
            shapes[1:] = [shape._replace(label=None) for shape in shapes[1:]]
        elif len(shapes) > _MOST_LABELS:
            shapes = [shape._replace(label=None) for shape in shapes]
        return shapes

    def _unit(self, name: str, value: Any) -> Unit:
        if not isinstance(value, float):
            return NO_UNIT
        if not self.names.owns(name):
            if step := self.call.step(name) or self.call.inherited(name):
                return step.unit
            if (unit := self.names.members[name].unit).text:
                return in_system(unit, self.call.system, value)
        dimension = self.names.kind(name).dimension
        return usual_unit(dimension, self.call.system, value) if dimension else NO_UNIT

    def _length_unit(self, element: Element, length: float) -> Unit:
        """That of the first length that the element, or else the sketch, is drawn from."""
        formulas = [*element.xs, *element.ys, *flattened([*self.sketch.lets.values()])]
        steps = (self.call.step(name) for formula in formulas for name in formula.names)
        usual = usual_unit(parse_unit("m").dimension, self.call.system, length)
        return next((s.unit for s in steps if s and s.unit.dimension == usual.dimension), usual)

    def _label(self, element: Element, index: int) -> Label | None:
        def words(name: str) -> str:
            value = pick(self.names.value(name), index)
            return shown(value, self._unit(name, value)).strip('"')

        text, name = PLACEHOLDER.sub(lambda match: words(match[1]), element.text), element.show
        value = pick(self.names.value(name), index) if name else None
        if isinstance(value, float) and math.isfinite(value):
            return Label(text, name, value, self._unit(name, value))
        text = f"{text} {words(name)}".strip() if isinstance(value, str) else text
        return Label(text) if text else None

    def _measured(self, shape: Shape) -> Iterator[Shape]:
        """A dimension states what is drawn, and bears a name only if that has the same value."""
        length, label = abs(_span(shape)), shape.label or Label()
        if label.value is None:
            label = label._replace(unit=self._length_unit(shape.element, length))
        elif not math.isclose(abs(label.value), length, rel_tol=1e-6):
            label = label._replace(name="")
        if length > 1e-9 * label.unit.factor:
            yield shape._replace(label=label._replace(value=length))


def _items(values: Sequence[Any]) -> list[list[Any]]:
    count = length_of(values)
    if (count or 0) > MOST_ITEMS:
        raise Refusal("there are too many items to draw")
    return [[pick(value, i) for value in values] for i in range(1 if count is None else count)]


def _joined(spans: list[list[float]], element: Element) -> list[list[float]]:
    """The boxes of a grid that meet are one."""
    if element.shape != "box":
        return spans
    joined: list[list[float]] = []
    for low, high in sorted(map(sorted, spans)):
        if joined and (low <= joined[-1][1] or math.isclose(low, joined[-1][1])):
            joined[-1][1] = max(joined[-1][1], high)
        else:
            joined.append([low, high])
    return joined


def _span(shape: Shape) -> float:
    axis = shape.element.way in ("left", "right")
    return shape.points[1][axis] - shape.points[0][axis]


def _chained(shapes: list[Shape]) -> list[Shape]:
    """Equal dimensions end to end read `4 @ 6 in`, and a long chain gives only its total."""
    runs: list[Shape] = []
    unbroken = True
    for shape in shapes:
        if runs and (last := runs[-1].label) and shape.label:
            start, end = runs[-1].points
            follows = math.dist(end, shape.points[0]) <= 1e-9 * abs(_span(shape))
            unbroken &= follows
            equal = math.isclose(last.value or 0, shape.label.value or 0)
            if follows and equal and last.text == shape.label.text:
                label = last._replace(times=last.times + 1)
                runs[-1] = shape._replace(points=(start, shape.points[1]), label=label)
                continue
        runs.append(shape)
    if len(runs) > _LONGEST_CHAIN and unbroken and runs[0].label:
        whole = runs[0]._replace(points=(runs[0].points[0], runs[-1].points[1]))
        return [whole._replace(label=Label(value=abs(_span(whole)), unit=runs[0].label.unit))]
    if len(runs) > 1:
        return [run._replace(label=run.label and run.label._replace(name="")) for run in runs]
    return runs
