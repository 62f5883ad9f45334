"""The greatest and least of a beam's responses, over combinations and patterns.

Each load, or its share on one span if it is patterned, is solved once. At any place a share that
may be absent acts only if it adds, so between the shares' roots an envelope is a polynomial too.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..errors import listed
from .factors import Case
from .polynomials import crossings, derivative, value_at
from .statics import SAME_PLACE, Beam, Load

# As a share of a curve's greatest size, what is left where terms cancel.
_NOISE = 1e-11


class Share(NamedTuple):
    load: str
    span: int | None
    loads: tuple[Load, ...]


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
    top = max(peak.sense * peak.value for peak in peaks)
    return next(peak for peak in peaks if peak.sense * peak.value >= top - _NOISE * abs(top))


class Envelope:
    """A `quantity` is V, M or Delta, the last times EI. A `sense` of 1 is greatest, -1 least."""

    def __init__(
        self,
        beam: Beam,
        loads: Mapping[str, Sequence[Load]],
        cases: Sequence[Case],
        patterned: Collection[str] = (),
    ) -> None:
        self.beam, self.loads, self.cases = beam, loads, cases
        self.shares: list[Share] = []
        for name, own in loads.items():
            spans = range(len(beam.spans)) if name in patterned and beam.spans[1:] else ()
            split = [Share(name, span, tuple(beam.on_span(own, span))) for span in spans]
            self.shares += [share for share in split if share.loads] or [Share(name, None, (*own,))]
        self._responses = [beam.response(share.loads) for share in self.shares]
        self._steady = np.array([[c.steady.get(s.load, 0.0) for s in self.shares] for c in cases])
        self._passing = np.array([[c.passing.get(s.load, 0.0) for s in self.shares] for c in cases])
        self._curves: dict[str, tuple[Any, Any]] = {}
        self._peaks: dict[tuple[str, int], list[list[Peak]]] = {}

    def _factors(self, effects: Any, sense: int) -> Any:
        """By case, place and share, from the effects by place and share."""
        passing = self._passing[:, None, :]
        return self._steady[:, None, :] + passing * (sense * passing * effects > 0)

    def _combined(self, effects: Any, sense: int, noise: float) -> Any:
        values = (self._factors(effects, sense) * effects).sum(axis=2)
        return np.where(abs(values) > noise, values, 0.0)

    def _of(self, quantity: str) -> tuple[Any, float]:
        """The coefficients by segment, share and power; and what counts as zero."""
        if quantity not in self._curves:
            rows = [[getattr(s, quantity) for s in r.segments] for r in self._responses]
            curves = np.array(rows).transpose(1, 0, 2)
            reach = _powers(np.diff(self.beam.stations), curves.shape[2])
            self._curves[quantity] = curves, _NOISE * (abs(curves) * reach[:, None, :]).max()
        return self._curves[quantity]

    def _effects(self, quantity: str, segments: Any, runs: Any) -> Any:
        curves, noise = self._of(quantity)
        effects = np.einsum("psk,pk->ps", curves[segments], _powers(runs, curves.shape[2]))
        return np.where(abs(effects) > noise, effects, 0.0)

    def _pieces(self, quantity: str) -> tuple[Any, Any, Any]:
        """The segment, start and end of each stretch in which no share changes sign."""
        passing, pieces = self._passing.any(axis=0), list[tuple[int, float, float]]()
        for index, curves in enumerate(self._of(quantity)[0][:, passing].tolist()):
            run = self.beam.stations[index + 1] - self.beam.stations[index]
            cuts = [0.0]
            for root in sorted(root for curve in curves for root in crossings(curve, 0, run)):
                cuts += [root] * (cuts[-1] + SAME_PLACE * run < root < run - SAME_PLACE * run)
            pieces += [(index, *ends) for ends in pairwise([*cuts, run])]
        segments, starts, ends = map(np.array, zip(*pieces, strict=True))
        return segments, starts, ends

    def peaks(self, quantity: str, sense: int) -> list[list[Peak]]:
        """By case and span."""
        if (quantity, sense) not in self._peaks:
            pieces = self._pieces(quantity)
            self._peaks |= {(quantity, s): self._searched(quantity, s, *pieces) for s in (1, -1)}
        return self._peaks[quantity, sense]

    def _searched(
        self, quantity: str, sense: int, segments: Any, starts: Any, ends: Any
    ) -> list[list[Peak]]:
        curves, noise = self._of(quantity)
        middles, size = self._effects(quantity, segments, (starts + ends) / 2), curves.shape[2]
        combined = sense * np.einsum(
            "cps,psk->cpk", self._factors(middles, sense), curves[segments]
        )
        runs = np.stack([starts, ends], axis=1)
        at_ends = np.einsum("cpk,pek->cpe", combined, _powers(runs, size))
        # Within a piece a curve rises above its ends by no more than its curvature allows.
        powers = np.arange(2, size)
        bends = np.maximum(-combined[..., 2:], 0) * powers * (powers - 1) * _powers(ends, size - 2)
        ceilings = at_ends.max(axis=2) + bends.sum(axis=2) * (ends - starts) ** 2 / 8
        found: list[list[Peak]] = [[] for _ in self.cases]
        for span in self.beam.spans:
            first, last = np.searchsorted(segments, span).tolist()
            for case, peaks in enumerate(found):
                values = at_ends[case, first:last].ravel()
                best = int((values >= values.max() - noise).argmax())
                top, piece = float(values[best]), first + best // 2
                run = float(runs[piece, best % 2])
                for other, ceiling in enumerate(ceilings[case, first:last].tolist(), first):
                    if ceiling > top + noise:
                        curve = combined[case, other].tolist()
                        for turn in crossings(derivative(curve), *runs[other].tolist()):
                            if (value := value_at(curve, turn)) > top + noise:
                                top, piece, run = value, other, turn
                x = self.beam.stations[segments[piece]] + run
                value = sense * top if abs(top) > noise else 0.0
                peaks.append(Peak(value, x, case, sense, middles[piece]))
        return found

    def peak(
        self, quantity: str, sense: int = 0, case: int | None = None, span: int | None = None
    ) -> Peak:
        """With no `sense`, the greatest in size."""
        cases = range(len(self.cases)) if case is None else [case]
        spans = range(len(self.beam.spans)) if span is None else [span]
        senses = [self.peaks(quantity, each) for each in ([sense] if sense else (1, -1))]
        return greatest(peaks[c][s] for c in cases for s in spans for peaks in senses)

    def at(self, quantity: str, x: float, sense: int = 0) -> float:
        """Where it jumps, both sides count."""
        stations, near = self.beam.stations, self.beam.station(x)
        on = abs(x - stations[near]) <= SAME_PLACE * self.beam.length
        sides = [near - 1, near] if on else [near - (x < stations[near])]
        sides = [side for side in sides if 0 <= side < len(stations) - 1]
        runs = np.array([(stations[near] if on else x) - stations[side] for side in sides])
        effects, noise = self._effects(quantity, sides, runs), self._of(quantity)[1]
        high = float(self._combined(effects, 1, noise).max())
        low = float(self._combined(effects, -1, noise).min())
        return high if sense > 0 or (not sense and high >= -low - noise) else low

    def outline(self, quantity: str, points: int) -> tuple[Any, Any, Any]:
        """For drawing: places, with the greatest and least there."""
        stations, noise = np.array(self.beam.stations), self._of(quantity)[1]
        counts = 3 + (points * np.diff(stations) / self.beam.length).astype(int)
        segments = np.repeat(np.arange(len(counts)), counts)
        runs = np.concatenate([*map(np.linspace, 0 * counts, np.diff(stations), counts)])
        effects = self._effects(quantity, segments, runs)
        high, low = (self._combined(effects, sense, noise) for sense in (1, -1))
        return stations[segments] + runs, high.max(axis=0), low.min(axis=0)

    @cached_property
    def _reactions(self) -> tuple[Any, float]:
        effects = np.array([response.reactions for response in self._responses]).T
        noise = max(_NOISE * abs(effects).max(), self._of("M")[1] / self.beam.length)
        return np.where(abs(effects) > noise, effects, 0.0), noise

    def reactions(self, sense: int) -> list[list[Peak]]:
        """By support and case."""
        effects, noise = self._reactions
        values = self._combined(effects, sense, noise).T.tolist()
        return [
            [Peak(value, support.x, case, sense, own) for case, value in enumerate(row)]
            for support, row, own in zip(self.beam.supports, values, effects, strict=True)
        ]

    def reaction_peaks(self, sense: int) -> list[Peak]:
        return [*map(greatest, self.reactions(sense))]

    def reactions_to(self, load: str) -> tuple[float, ...]:
        """With all of one load on, and no factor."""
        effects, noise = self._reactions
        sums = effects[:, [share.load == load for share in self.shares]].sum(axis=1)
        return tuple(each if abs(each) > noise else 0.0 for each in sums.tolist())

    def acting(self, peak: Peak) -> list[tuple[Share, float]]:
        factors = self._factors(peak.effects[None, :], peak.sense)[peak.case, 0].tolist()
        return [pair for pair in zip(self.shares, factors, strict=True) if pair[1]]

    @cached_property
    def idle(self) -> set[str]:
        """The types whose loads are all zero."""
        return {name for name, own in self.loads.items() if not any(x.first or x.last for x in own)}

    def cause(self, peak: Peak) -> str:
        """The combination, and where its passing loads are."""
        case, acting = self.cases[peak.case], self.acting(peak)
        words = [case.name_without(self.idle)] * bool(case.name)
        for load in (load for load in case.passing if load not in self.idle):
            spans = [share.span for share in self.shares if share.load == load]
            own = [(share, factor) for share, factor in acting if share.load == load]
            full = [share.span for share, factor in own if factor != case.steady.get(load)]
            if not full:
                words.append(f"{load} resisting" if own else f"{load} absent")
            elif full != spans:
                numbers = listed(str(span + 1) for span in full if span is not None)
                words.append(f"{load} on span{'s' * (len(full) > 1)} {numbers}")
        return ", ".join(words)


def _powers(runs: Any, count: int) -> Any:
    return runs[..., None] ** np.arange(count)
