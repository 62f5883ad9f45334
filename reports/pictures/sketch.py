"""A call's sketches as one picture: side by side, each to a scale of its own."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import pairwise

from ...engine.editions.sketches import AREAS
from ...engine.explaining.book_order import ProvisionRun
from ...engine.explaining.sketches import Drawing, Point, Shape
from ...engine.explaining.solution import Solution
from ...engine.keeping import kept
from ..document import Asset, Picture
from .lettering import FONTS, HEIGHT, SIZE, Lettering
from .room import Rect, Room, encloses

# In points. The first three are for the shapes alone, without their dimensions.
_HEIGHT, _WIDTH, _NARROWEST = 104.0, 300.0, 60.0
_PAGE, _BETWEEN, _MARGIN = 460.0, 16.0, 2.0
_ARROW, _CLEAR = 20.0, 6.0
_INK, _BLUE, _RED = "#111111", "#17406B", "#8B0000"
_PENS = {
    "thin": f'stroke="{_INK}" stroke-width="0.5"',
    "heavy": f'stroke="{_INK}" stroke-width="1.4" stroke-linecap="square"',
    "dashed": f'stroke="{_BLUE}" stroke-width="0.6" stroke-dasharray="3 2"',
    "none": "",
    "faint": 'stroke="#888888" stroke-width="0.3"',
    "leader": 'stroke="#444444" stroke-width="0.35"',
    "load": f'stroke="{_RED}" stroke-width="1"',
}
_FILLS = {
    "none": 'fill="none"',
    "grey": 'fill="#EEEEEE"',
    "tint": 'fill="#6F9BD1" fill-opacity="0.3"',
    "hatch": 'fill="url(#hatch)"',
    "solid": f'fill="{_INK}"',
    "load": f'fill="{_RED}"',
}
_HATCH = (
    '<pattern id="hatch" width="4" height="4" patternUnits="userSpaceOnUse">'
    '<path d="M-1,1 1,-1M0,4 4,0M3,5 5,3" stroke="#777777" stroke-width="0.35"/></pattern>'
)
_PAPER = '<rect width="100%" height="100%" fill="white"/>'
_WAYS = {"left": (-1, 0), "right": (1, 0), "up": (0, -1), "down": (0, 1)}


class Sketches:
    """Those of one book, where a geometry is drawn only the first time."""

    def __init__(self, solution: Solution) -> None:
        self._solution = solution
        self._seen: dict[str, list[set[object]]] = {}

    def of(self, run: ProvisionRun) -> list[Picture]:
        if not run.provision.sketches:
            return []
        drawings = [*filter(self._is_new, self._solution.sketcher.drawings(run.key, run.steps))]
        if not drawings:
            return []
        titles = ". ".join(drawing.title for drawing in drawings)
        scale = "Each to its own scale." if drawings[1:] else "To scale."
        asset = kept((Drawing, run.key), drawings, partial(sketch_asset, drawings))
        return [Picture(asset, f"{titles}. {scale}")]

    def _is_new(self, drawing: Drawing) -> bool:
        geometry: set[object] = {
            (shape.element.name, *(f"{n:.6g}" for p in shape.points for n in (*p, shape.diameter)))
            for shape in drawing.shapes
        }
        seen = self._seen.setdefault(drawing.title, [])
        if any(geometry <= other for other in seen):
            return False
        seen.append(geometry)
        return True


def sketch_asset(drawings: Sequence[Drawing]) -> Asset:
    width = _WIDTH / len(drawings) ** 0.6
    while True:
        panels = [Panel(drawing, width) for drawing in drawings]
        bounds = [panel.room.bounds for panel in panels]
        across = sum(each.width + _BETWEEN for each in bounds) - _BETWEEN + 2 * _MARGIN
        width *= 0.8
        if across <= _PAGE or width < _NARROWEST:
            break
    down = max(each.height for each in bounds) + 2 * _MARGIN
    groups, left = [], _MARGIN
    for panel, each in zip(panels, bounds, strict=True):
        shift = f"{left - each.left:.2f} {down / 2 - each.centre[1]:.2f}"
        groups.append(f'<g transform="translate({shift})">{"".join(panel.parts)}</g>')
        left += each.width + _BETWEEN
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{across:.2f}pt" height="{down:.2f}pt"'
        f' viewBox="0 0 {across:.2f} {down:.2f}" font-family="{FONTS}" font-size="{SIZE:g}">'
        f"<defs>{_HATCH}</defs>{_PAPER}{''.join(groups)}</svg>"
    )
    return Asset(svg.encode(), "svg", across, down)


def _is_upright_push(shape: Shape) -> bool:
    element, lone = shape.element, len(shape.points) == 1
    return element.shape == "arrow" and lone and element.way in ("up", "down") and not element.pulls


class Panel:
    """One drawing. Dimensions stand in lanes around it, and labels go where there is room."""

    def __init__(self, drawing: Drawing, width: float = _WIDTH) -> None:
        self.room, self.parts = Room(), list[str]()
        self._letters: list[str] = []
        self._hatched: list[list[Point]] = []
        self._extent = extent = Rect.holding(
            (x + sign * shape.diameter / 2, y + sign * shape.diameter / 2)
            for shape in drawing.shapes
            for x, y in shape.points
            for sign in (-1, 1)
        )
        self.scale = 1 / max(extent.width / width, extent.height / _HEIGHT)
        dimensions = [shape for shape in drawing.shapes if shape.element.shape == "dimension"]
        targets = [(s, self._draw(s)) for s in drawing.shapes if s.element.shape != "dimension"]
        self.room.points += [point for shape in dimensions for point in self._points(shape)]
        body = self.room.bounds
        for side in ("below", "above", "left", "right"):
            self._dimensions([s for s in dimensions if s.element.way == side], side, body)
        # From the right, so that the labels of a row of arrows rise like stairs, and none crosses.
        targets.sort(key=lambda pair: (pair[0].element.shape in AREAS, -pair[1][0]))
        for shape, target in targets:
            self._label(shape, target)
        self.parts += self._letters

    def _points(self, shape: Shape) -> list[Point]:
        left, highest = self._extent.left, self._extent.bottom
        return [((x - left) * self.scale, (highest - y) * self.scale) for x, y in shape.points]

    def _path(self, points: Sequence[Point], pen: str, fill: str = "") -> None:
        """With a fill, even of none, it is closed."""
        where = " ".join(f"{x:.2f},{y:.2f}" for x, y in points)
        tag = "polygon" if fill else "polyline"
        self.parts.append(f'<{tag} points="{where}" {_FILLS[fill or "none"]} {_PENS[pen]}/>')
        self.room.points += points
        if pen != "none":
            self.room.lines += pairwise([*points, points[0]] if fill else points)

    def _circle(self, centre: Point, radius: float, pen: str, fill: str) -> None:
        where = f'cx="{centre[0]:.2f}" cy="{centre[1]:.2f}" r="{radius:.2f}"'
        self.parts.append(f"<circle {where} {_FILLS[fill]} {_PENS[pen]}/>")
        self.room.marks.append(Rect.around(centre, 2 * radius + 1, 2 * radius + 1))

    def _draw(self, shape: Shape) -> Point:
        """Returns the point that its label belongs to."""
        element, points = shape.element, self._points(shape)
        if element.shape == "arrow":
            return self._arrow(points, element.way, element.pulls)
        if element.shape == "mark":
            radius = max(1.3, shape.diameter * self.scale / 2)
            self._circle(points[0], radius, element.pen, element.fill)
        elif element.shape == "line":
            self._path(points, element.pen)
            return Rect.holding(points[:2]).centre
        elif element.shape in AREAS:
            self._path(points, element.pen, element.fill)
            self._hatched += [points] * (element.fill == "hatch")
            box = Rect.holding(points)
            shares = ((0.85, 0.15), (0.7, 0.8), (0.5, 0.5), (0.2, 0.8), (0.2, 0.2))
            tries = ((box.left + x * box.width, box.top + y * box.height) for x, y in shares)
            return next((point for point in tries if encloses(points, point)), points[0])
        self.room.points += points
        return points[0]

    def _arrow(self, points: list[Point], way: str, pulls: bool) -> Point:
        x, y = points[0]
        if len(points) == 1 and way not in _WAYS:
            self._circle((x, y), 3.5, "load", "none")
            if way == "out":
                self._circle((x, y), 1, "none", "load")
            for slope in (-2.4, 2.4) if way == "in" else ():
                self._path([(x - 2.4, y - slope), (x + 2.4, y + slope)], "load")
            return x, y
        if len(points) == 1:
            dx, dy = (_ARROW * each for each in _WAYS[way])
            points = [(x, y), (x + dx, y + dy)] if pulls else [(x - dx, y - dy), (x, y)]
        tail, (x, y) = points
        if length := math.dist(*points):
            dx, dy = ((x - tail[0]) / length, (y - tail[1]) / length)
            head = min(5.0, length)
            back, wing = (x - head * dx, y - head * dy), 0.36 * head
            wings = [(back[0] + s * dy, back[1] - s * dx) for s in (wing, -wing)]
            self._path([tail, back], "load")
            self._path([(x, y), *wings], "none", "load")
            self.room.marks.append(Rect.holding([(x, y), *wings]))
        self.room.points += points
        return (x, y) if pulls else tail

    def _write(
        self, lettering: Lettering, rect: Rect, colour: str = _INK, backed: bool = True
    ) -> None:
        self.room.labels.append(rect)
        where = f'x="{rect.left:.2f}" y="{rect.top + 0.5:.2f}" width="{rect.width:.2f}"'
        backing = f'<rect {where} height="{rect.height:.2f}" fill="white"/>'
        self._letters.append(backing * backed + lettering.svg(*rect.centre, colour))

    def _label(self, shape: Shape, target: Point) -> None:
        if shape.label is None:
            return
        lettering, element = Lettering(shape.label), shape.element
        size, rect = (lettering.width, HEIGHT), None
        if element.shape in AREAS:
            rect = self.room.within(self._points(shape), *size)
        elif element.shape == "label" and self.room.is_free(Rect.around(target, *size)):
            rect = Rect.around(target, *size)
        elif _is_upright_push(shape):
            rect = self.room.stacked(target, -_WAYS[element.way][1], *size)
            foot = target[0], rect.centre[1]
            self._path([target, foot, (rect.left, foot[1])], "leader")
        if rect is None:
            rect = self.room.near(target, *size)
            end = rect.nearest(target)
            if element.shape in AREAS or math.dist(target, end) > 8:
                self._path([target, end], "leader")
            if element.shape in AREAS:
                self._circle(target, 0.6, "none", "solid")
        colour = _RED if element.shape == "arrow" else _BLUE if element.shape in AREAS else _INK
        self._write(lettering, rect, colour, any(encloses(h, rect.centre) for h in self._hatched))

    def _dimensions(self, shapes: list[Shape], side: str, body: Rect) -> None:
        """The shortest go nearest. Their labels are level, so a lane at the side is wider."""
        upright, outward = side in ("left", "right"), 1 if side in ("right", "below") else -1

        def at(along: float, out: float) -> Point:
            return (out, along) if upright else (along, out)

        lanes: list[list[tuple[float, float]]] = [[] for _ in shapes]
        placed: list[list[tuple[list[Point], Lettering, float]]] = [[] for _ in shapes]
        ends = [(sorted(self._points(s), key=lambda p: p[upright]), s.label) for s in shapes]
        for points, label in sorted(ends, key=lambda e: e[0][1][upright] - e[0][0][upright]):
            assert label is not None
            lettering, (low, high) = Lettering(label), (point[upright] for point in points)
            half = (HEIGHT if upright else lettering.width) / 2
            middles = [(low + high) / 2]
            if high - low < 2 * half:
                # Too long for its dimension, a label overhangs toward the nearer end of the body.
                overhangs = [high - half, low + half]
                off = middles[0] - body.centre[upright]
                middles.insert(abs(off) < 1, overhangs[off > 0])
            number, middle = next(
                (number, middle)
                for number, lane in enumerate(lanes)
                for middle in middles
                if all(
                    max(high, middle + half) <= start + 1e-6
                    or end <= min(low, middle - half) + 1e-6
                    for start, end in lane
                )
            )
            lanes[number].append((min(low, middle - half), max(high, middle + half)))
            placed[number].append((points, lettering, middle))
        out = body[(not upright) + 2 * (outward > 0)] + outward * _CLEAR
        for lane in filter(None, placed):
            deepest = 0.0
            for points, lettering, middle in lane:
                self._path([at(point[upright], out) for point in points], "thin")
                for point in points:
                    x, y = at(point[upright], out)
                    self._path([point, at(point[upright], out + 2 * outward)], "faint")
                    self._path([(x - 1.5, y + 1.5), (x + 1.5, y - 1.5)], "thin")
                depth = lettering.width if upright else HEIGHT
                centre = at(middle, out + outward * (1.5 + depth / 2))
                self._write(lettering, rect := Rect.around(centre, lettering.width, HEIGHT))
                deepest = max(deepest, rect.width if upright else rect.height)
            out += outward * (deepest + 4)
