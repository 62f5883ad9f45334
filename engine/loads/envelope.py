"""The greatest and least of any linear result, over combinations and patterns.

Each load, or its share on one span if it is patterned, is solved once. At any place a share that
may be absent acts only if it adds, so between the shares' roots an envelope is a polynomial too.
A `sense` of 1 is greatest, and -1 least.
"""

from collections.abc import Container, Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..errors import listed
from .factors import Case
from .polynomials import SAME_PLACE, crossings, derivative, value_at

# As a share of a curve's greatest size, what is left where terms cancel.
NOISE = 1e-11


class Share(NamedTuple):
    """An `end` of 1 or -1 marks that end of a patterned load from elsewhere, which acts apart."""

    load: str
    span: int | None
    loads: tuple[Any, ...]
    end: int = 0


class Peak(NamedTuple):
    """`effects` has what each share gives there, which decides those that act."""

    value: float
    x: float
    case: int
    sense: int
    effects: Any


def greatest(peaks: Iterable[Peak]) -> Peak:
    """The furthest in its own sense. Of equal ones, the first."""
    peaks = list(peaks)
    if not peaks[1:]:
        return peaks[0]
    top = max([peak.sense * peak.value for peak in peaks])
    least = top - NOISE * abs(top)
    return next(peak for peak in peaks if peak.sense * peak.value >= least)


class Envelope:
    """`effects` are by place and share. The `idle` types of load are all zero."""

    def __init__(
        self, shares: Sequence[Share], cases: Sequence[Case], idle: Container[str]
    ) -> None:
        self.shares, self.cases, self.idle = shares, cases, idle
        self.permanent = np.array([[c.permanent.get(s.load, 0.0) for s in shares] for c in cases])
        self.transient = np.array([[c.transient.get(s.load, 0.0) for s in shares] for c in cases])

    def factors(self, effects: Any, sense: int) -> Any:
        """By case, place and share."""
        transient = self.transient[:, None, :]
        return self.permanent[:, None, :] + transient * (sense * transient * effects > 0)

    def combined(self, effects: Any, sense: int, noise: float) -> Any:
        values = (self.factors(effects, sense) * effects).sum(axis=2)
        return np.where(abs(values) > noise, values, 0.0)

    def acting(self, peak: Peak) -> list[tuple[Share, float]]:
        factors = self.factors(peak.effects[None, :], peak.sense)[peak.case, 0].tolist()
        return [pair for pair in zip(self.shares, factors, strict=True) if pair[1]]

    def cause(self, peak: Peak) -> str:
        """The combination, and where its transient loads are."""
        case, acting = self.cases[peak.case], self.acting(peak)
        words = [case.name_without(self.idle)] if case.name else []
        for load in (load for load in case.transient if load not in self.idle):
            spans = [s.span for s in self.shares if s.load == load and not s.end]
            own = [(share, factor) for share, factor in acting if share.load == load]
            full = [share for share, factor in own if factor != case.permanent.get(load)]
            on = [share.span for share in full if not share.end]
            if not full:
                words.append(f"{load} resisting" if own else f"{load} absent")
            elif on and on != spans:
                numbers = listed(str(span + 1) for span in on if span is not None)
                words.append(f"{load} on span{'s' * (len(on) > 1)} {numbers}")
            if any(share.end < 0 for share in full):
                words.append(f"least {load}")
            elif full and spans and not on:
                words.append(f"only the patterned {load}")
        return ", ".join(words)


class Together(Envelope):
    """Each share is a whole loading, whose loads act together."""

    def __init__(self) -> None:
        super().__init__((), (), ())

    def combined(self, effects: Any, sense: int, noise: float) -> Any:
        return effects.T


class Diagram:
    """The envelope of a result along a line, which `stations` cut into segments.

    `curves` has coefficients by segment, share and power. `spans` are pairs of stations.
    """

    def __init__(
        self, envelope: Envelope, stations: Sequence[float], spans: Sequence[Any], curves: Any
    ) -> None:
        self.envelope, self.stations, self.spans = envelope, np.array(stations), spans
        self.curves, self.runs = curves, np.diff(stations)
        self._found: dict[int, list[list[Peak]]] = {}
        # What counts as zero.
        self.noise = NOISE * (abs(curves) * _powers(self.runs, curves.shape[2])[:, None, :]).max()

    def _effects(self, segments: Any, runs: Any) -> Any:
        powers = _powers(runs, self.curves.shape[2])
        effects = np.einsum("psk,pk->ps", self.curves[segments], powers)
        return np.where(abs(effects) > self.noise, effects, 0.0)

    @cached_property
    def _pieces(self) -> tuple[Any, Any, Any]:
        """The segment, start and end of each stretch in which no share changes sign."""
        transient, pieces = self.envelope.transient.any(axis=0), list[tuple[int, float, float]]()
        for index, curves in enumerate(self.curves[:, transient].tolist()):
            run = float(self.runs[index])
            cuts = [0.0]
            for root in sorted(root for curve in curves for root in crossings(curve, 0, run)):
                cuts += [root] * (cuts[-1] + SAME_PLACE * run < root < run - SAME_PLACE * run)
            pieces += [(index, *ends) for ends in pairwise([*cuts, run])]
        segments, starts, ends = map(np.array, zip(*pieces, strict=True))
        return segments, starts, ends

    def _peaks(self, sense: int) -> list[list[Peak]]:
        """By case and span."""
        if sense not in self._found:
            self._found[sense] = self._searched(sense, *self._pieces)
        return self._found[sense]

    def _searched(self, sense: int, segments: Any, starts: Any, ends: Any) -> list[list[Peak]]:
        curves, noise = self.curves, float(self.noise)
        middles, size = self._effects(segments, (starts + ends) / 2), curves.shape[2]
        combined = sense * np.einsum(
            "cps,psk->cpk", self.envelope.factors(middles, sense), curves[segments]
        )
        runs = np.stack([starts, ends], axis=1)
        at_ends = np.einsum("cpk,pek->cpe", combined, _powers(runs, size))
        # Within a piece a curve rises above its ends by no more than its curvature allows.
        powers = np.arange(2, size)
        bends = np.maximum(-combined[..., 2:], 0) * powers * (powers - 1) * _powers(ends, size - 2)
        ceilings = at_ends.max(axis=2) + bends.sum(axis=2) * (ends - starts) ** 2 / 8
        found: list[list[Peak]] = [[] for _ in self.envelope.cases]
        origins, stretches = self.stations[segments].tolist(), runs.tolist()
        for span in self.spans:
            first, last = np.searchsorted(segments, span).tolist()
            values = at_ends[:, first:last].reshape(len(found), -1)
            bests = (values >= values.max(axis=1)[:, None] - noise).argmax(axis=1).tolist()
            rows = zip(bests, values.tolist(), ceilings[:, first:last].tolist(), strict=True)
            for case, (best, own, highest) in enumerate(rows):
                top, piece = own[best], first + best // 2
                run = stretches[piece][best % 2]
                for other, ceiling in enumerate(highest, first):
                    if ceiling > top + noise:
                        curve = combined[case, other].tolist()
                        for turn, value in _turns(*stretches[other], *curve):
                            if value > top + noise:
                                top, piece, run = value, other, turn
                value = sense * top if abs(top) > noise else 0.0
                found[case].append(Peak(value, origins[piece] + run, case, sense, middles[piece]))
        return found

    def peak(self, sense: int = 0, case: int | None = None, span: int | None = None) -> Peak:
        """With no `sense`, the greatest in size."""
        cases = range(len(self.envelope.cases)) if case is None else [case]
        spans = range(len(self.spans)) if span is None else [span]
        senses = [self._peaks(each) for each in ([sense] if sense else (1, -1))]
        return greatest([peaks[c][s] for c in cases for s in spans for peaks in senses])

    def _bounds(self, segments: Any, runs: Any) -> tuple[Any, Any]:
        effects = self._effects(segments, runs)
        high, low = (self.envelope.combined(effects, sense, self.noise) for sense in (1, -1))
        return high.max(axis=0), low.min(axis=0)

    def at(self, x: float, sense: int = 0) -> float:
        """Where it jumps, both sides count."""
        stations, near = self.stations, int(abs(self.stations - x).argmin())
        on = abs(x - stations[near]) <= SAME_PLACE * stations[-1]
        sides = [near - 1, near] if on else [near - int(x < stations[near])]
        sides = [side for side in sides if 0 <= side < len(self.runs)]
        highs, lows = self._bounds(sides, (stations[near] if on else x) - stations[sides])
        high, low = float(highs.max()), float(lows.min())
        return high if sense > 0 or (not sense and high >= -low - self.noise) else low

    def outline(self, points: int) -> tuple[Any, Any, Any]:
        """For drawing: places, with the greatest and least there."""
        counts = 3 + (points * self.runs / self.stations[-1]).astype(int)
        segments = np.repeat(np.arange(len(counts)), counts)
        runs = np.concatenate([*map(np.linspace, 0 * counts, self.runs, counts)])
        return self.stations[segments] + runs, *self._bounds(segments, runs)


# Where its transient loads are absent, one combination is the same as another.
@lru_cache(maxsize=256)
def _turns(start: float, end: float, *curve: float) -> list[tuple[float, float]]:
    return [(x, value_at(curve, x)) for x in crossings(derivative(curve), start, end)]


def _powers(runs: Any, count: int) -> Any:
    return runs[..., None] ** np.arange(count)
