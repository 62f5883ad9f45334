"""Polynomials as their coefficients, the constant first."""

import math
from collections.abc import Sequence
from itertools import pairwise

Polynomial = Sequence[float]
_MOST_STEPS = 80
# Places closer than this share of the length differ only by their units' conversions.
SAME_PLACE = 1e-9


def value_at(polynomial: Polynomial, x: float) -> float:
    value = 0.0
    for coefficient in reversed(polynomial):
        value = value * x + coefficient
    return value


def derivative(polynomial: Polynomial) -> list[float]:
    return [power * coefficient for power, coefficient in enumerate(polynomial)][1:]


def integral(polynomial: Polynomial, start: float, times: float = 1) -> list[float]:
    return [start] + [times * each / power for power, each in enumerate(polynomial, 1)]


def crossings(polynomial: Polynomial, low: float, high: float) -> list[float]:
    """Where it changes sign between the two, rising, to the precision of a float."""
    while polynomial and not polynomial[-1]:
        polynomial = polynomial[:-1]
    if len(polynomial) < 2:
        return []
    if len(polynomial) == 2:
        root = -polynomial[0] / polynomial[1]
        return [root] if low < root < high else []
    # Between its turning points it crosses once at most.
    turns = crossings(derivative(polynomial), low, high)
    points = [(x, value_at(polynomial, x)) for x in (low, *turns, high)]
    return [
        _root(polynomial, left, right, first < 0)
        for (left, first), (right, second) in pairwise(points)
        if first and second and (first < 0) != (second < 0)
    ]


def _root(curve: Polynomial, low: float, high: float, rises: bool) -> float:
    """Newton's method, with halving wherever it would leave the bracket."""
    x, close = (low + high) / 2, 4 * math.ulp(high)
    for _ in range(_MOST_STEPS):
        y = gradient = 0.0
        for coefficient in reversed(curve):
            y, gradient = y * x + coefficient, gradient * x + y
        low, high = (x, high) if (y < 0) == rises else (low, x)
        step = y / gradient if gradient else math.inf
        if abs(step) <= close or high - low <= close:
            break
        x = x - step if low < x - step < high else (low + high) / 2
    return x
