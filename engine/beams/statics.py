"""A beam under one loading. Its curves are integrated along each piece, and matched at the joints.

Loads and deflection are positive downward, couples clockwise, reactions upward, moments sagging.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise, zip_longest
from typing import Any, NamedTuple

import numpy as np

from ..loads.pieces import Load
from ..loads.polynomials import SAME_PLACE, Polynomial, integral, value_at

_ROUNDING = 1e-14


class Support(NamedTuple):
    """`spring` is its stiffness over EI, or 0 if it is rigid."""

    x: float
    fixed: bool
    spring: float = 0.0


class Curves(NamedTuple):
    """Along one segment, from its left end. `slope` and `Delta` are times EI."""

    V: Polynomial
    M: Polynomial
    slope: Polynomial
    Delta: Polynomial


class State(NamedTuple):
    V: float = 0.0
    M: float = 0.0
    slope: float = 0.0
    Delta: float = 0.0


class Response(NamedTuple):
    """`couples` are those that the supports put on the beam."""

    segments: list[Curves]
    reactions: list[float]
    couples: list[float]


class Beam:
    """Cut into segments at its `stations`, and into `spans` at its supports. An overhang is one.

    `places` are those of its loads. `shear` is EI/GA, or 0 to leave out shear strain. EI is that
    at the left end, and each of the `steps` is a place, with that EI over the one beyond it.
    """

    def __init__(
        self,
        length: float,
        supports: Iterable[Support],
        places: Iterable[float],
        shear: float = 0.0,
        hinges: Sequence[float] = (),
        steps: Sequence[tuple[float, float]] = (),
    ) -> None:
        self.shear, self.hinges, self.steps = shear, hinges, steps
        self.length, self.supports, self.stations = length, sorted(supports), [0.0, length]
        for x in (*(s.x for s in self.supports), *places, *hinges, *(x for x, _ in steps)):
            if abs(self.stations[self.station(x)] - x) > SAME_PLACE * length:
                self.stations.insert(bisect_left(self.stations, x), x)
        last = len(self.stations) - 1
        self.held = [self.station(support.x) for support in self.supports]
        self.hinged = {*map(self.station, hinges)}
        self.spans = list(pairwise(sorted({0, *self.held, last})))
        self._joints = sorted({0, *self.held, *self.hinged, last})
        self.softness = [1.0] * last
        # From one size to the next, or one analysis to the next, most loads stay the same.
        self.response = lru_cache(maxsize=32)(self._response)
        for x, softness in steps:
            self.softness[self.station(x) :] = [softness] * (last - self.station(x))

    @property
    def is_plain(self) -> bool:
        """Whether its deflection is that of the handbooks."""
        return not (self.shear or self.hinges or self.steps or any(s.spring for s in self.supports))

    def loose_part(self) -> tuple[float, float] | None:
        """The first, between hinges, that is neither fixed nor held at two places."""
        held = {*self.held}
        fixed = [at for at, support in zip(self.held, self.supports, strict=True) if support.fixed]
        loose = [*pairwise(sorted({0, *self.hinged, len(self.stations) - 1}))]
        while firm := [p for p in loose if sum(p[0] <= x <= p[1] for x in (*held, *fixed)) > 1]:
            held.update(*firm)
            loose = [part for part in loose if part not in firm]
        return (self.stations[loose[0][0]], self.stations[loose[0][1]]) if loose else None

    def station(self, x: float) -> int:
        """The nearest."""
        after = min(max(1, bisect_left(self.stations, x)), len(self.stations) - 1)
        return after - (x - self.stations[after - 1] < self.stations[after] - x)

    def on_span(self, loads: Iterable[Load], span: int) -> Iterator[Load]:
        """A load that stands on a support goes with the span to its right."""
        first, last = self.spans[span]
        for load in loads:
            start, end = self.station(load.start), self.station(load.end)
            if load.form != "spread":
                if first <= start < last + (span == len(self.spans) - 1):
                    yield load
            elif max(start, first) < min(end, last):
                low, high = self.stations[max(start, first)], self.stations[min(end, last)]
                yield Load("spread", low, high, load.size_at(low), load.size_at(high))

    def _response(self, loads: Iterable[Load]) -> Response:
        loading, pieces = _Loading(self, loads), [*pairwise(self._joints)]
        ends = [State(), *(loading.along(*piece, State())[1] for piece in pieces)]
        known = [x for pair in zip(self._joints, ends, strict=True) for x in loading.past(*pair)]
        starts = (self._starts @ known).reshape(-1, 4)
        sizes = abs(starts) / (self.length / len(pieces)) ** np.arange(4)
        starts[sizes <= _ROUNDING * sizes.max()] = 0.0
        segments, before, jumps = list[Curves](), State(), {}
        states = [*(State(*start) for start in starts.tolist()), State()]
        for (at, to), start in zip([*pieces, (pieces[-1][1],) * 2], states, strict=True):
            unheld = loading.past(at, before)
            jumps[at] = start.V - unheld.V, start.M - unheld.M
            curves, before = loading.along(at, to, start)
            segments += curves
        couples = (jumps[at][1] * s.fixed for at, s in zip(self.held, self.supports, strict=True))
        return Response(segments, [jumps[at][0] for at in self.held], [*couples])

    @cached_property
    def _starts(self) -> Any:
        """The state where each piece starts, from what its loads alone bring to each joint."""
        count, supports = len(self._joints), dict(zip(self.held, self.supports, strict=True))
        # Each row is a sum, over the states to the left and right of a joint, that must be zero.
        rows, (V, M, slope, Delta) = np.zeros((2, 4 * count - 4, count, 4)), np.eye(4)
        left, right, row = rows[0], rows[1], 0
        for joint, at in enumerate(self._joints):
            support, inner = supports.get(at), 0 < joint < count - 1
            matched = [M] * (not (support and support.fixed)) + [Delta] * inner
            matched += [slope] * (inner and at not in self.hinged) + [V] * (not support)
            zero = [slope] * bool(support and support.fixed) + [M] * (at in self.hinged)
            zero += [Delta] * bool(support and not support.spring)
            sums = [(-each, each) for each in matched]
            sums += [(each * (joint == count - 1), each) for each in zero]
            if support and support.spring:
                force = support.spring * Delta
                sums.append((-V - force * (joint == count - 1), V - force))
            for pair in sums:
                left[row, joint], right[row, joint] = pair
                row += 1
        unloaded = _Loading(self, ())
        for joint, piece in enumerate(pairwise(self._joints)):
            carried = [unloaded.along(*piece, State(*unit))[1] for unit in np.eye(4).tolist()]
            right[:, joint] += left[:, joint + 1] @ np.array(carried).T
        return -np.linalg.solve(right[:, :-1].reshape(row, row), left.reshape(row, -1))


class _Loading:
    def __init__(self, beam: Beam, loads: Iterable[Load]) -> None:
        self.stations, self.shear, self.softness = beam.stations, beam.shear, beam.softness
        self.forces, self.couples = [0.0] * len(self.stations), [0.0] * len(self.stations)
        self.spread = [[0.0, 0.0] for _ in self.stations[1:]]
        for load in loads:
            start = beam.station(load.start)
            if load.form != "spread":
                (self.forces if load.form == "point" else self.couples)[start] += load.first
            for index in range(start, beam.station(load.end)):
                self.spread[index][0] += load.size_at(self.stations[index])
                self.spread[index][1] += load.slope

    def past(self, station: int, state: State) -> State:
        return State(state.V - self.forces[station], state.M + self.couples[station], *state[2:])

    def along(self, first: int, last: int, state: State) -> tuple[list[Curves], State]:
        """From just right of one station to just left of another."""
        segments = []
        for index in range(first, last):
            state = self.past(index, state) if index > first else state
            shear = integral(self.spread[index], state.V, -1)
            moment = integral(shear, state.M)
            slope = integral(moment, state.slope, -self.softness[index])
            turned = [a + self.shear * b for a, b in zip_longest(slope, shear, fillvalue=0.0)]
            segments.append(Curves(shear, moment, slope, integral(turned, state.Delta)))
            run = self.stations[index + 1] - self.stations[index]
            state = State(*(value_at(curve, run) for curve in segments[-1]))
        return segments, state
