"""Arithmetic that refuses instead of giving NaN, and that is not fooled by float noise.

Every decision goes through `decide`, so sweeps run these same rules on arrays by replacing
only the primitives at the top of the class.
"""

import math
from collections.abc import Sequence
from typing import Any

from .. import limits
from ..errors import Refusal
from ..topics import Code

# Unit conversions leave noise near 1e-16, and subtraction magnifies it.
NOISE = 1e-10
CANCELLED = 1e-14


class Arithmetic:
    """On single floats."""

    def decide(self, condition: Any) -> bool:
        return bool(condition)

    def where(self, condition: Any, then: Any, otherwise: Any) -> Any:
        return then if condition else otherwise

    def single(self, value: Any) -> Any:
        """A value that must be the same in every row of a sweep."""
        return value

    def has_far(self, value: Any) -> bool:
        return bool(value == math.inf)

    def function(self, name: str, *values: Any) -> Any:
        try:
            return float(getattr(math, name)(*values))
        except OverflowError:
            return math.inf

    def lesser(self, left: Any, right: Any) -> Any:
        return min(left, right)

    def greater(self, left: Any, right: Any) -> Any:
        return max(left, right)

    def bracket(self, keys: Sequence[float], value: Any) -> Any:
        """How many of the rising `keys` are at or below `value`."""
        return sum(key <= value for key in keys)

    def pick(self, options: Sequence[float], index: Any) -> Any:
        return options[index]

    def close(self, left: Any, right: Any) -> Any:
        size = self.lesser(abs(left), abs(right))
        return (left == right) | (abs(left - right) <= NOISE * size)

    def compare(self, sign: str, left: Any, right: Any) -> Any:
        if isinstance(left, str):
            equal = left.casefold() == right.casefold()
        else:
            equal = self.close(left * 1.0, right * 1.0)
        if sign in ("==", "!="):
            return equal ^ (sign == "!=")
        beyond = left < right if sign[0] == "<" else left > right
        return beyond | equal if sign[-1] == "=" else beyond & (equal ^ True)

    def total(self, terms: Sequence[Any]) -> Any:
        result = terms[0] if terms else 0.0
        for term in terms[1:]:
            result = result + term
            # What is left of 0.1 + 0.2 - 0.3 is noise, not a value.
            result = self.where(abs(result) < CANCELLED * abs(term), 0.0, result)
        return result

    def finite(self, value: Any, may_be_far: bool = False) -> Any:
        if type(value) is float and abs(value) <= limits.MAGNITUDE:
            return value
        far = (value == math.inf) & may_be_far
        if self.decide((value != value) | ((abs(value) > limits.MAGNITUDE) & (far ^ True))):
            raise Refusal("the result is too large to work with", "Check the powers and units.")
        return value

    def power(self, base: Any, exponent: Any) -> Any:
        if self.decide(abs(exponent) > limits.EXPONENT):
            raise Refusal(f"the exponent is past the limit of {limits.EXPONENT:,}")
        if self.decide((base == 0) & (exponent < 0)):
            raise Refusal("zero to a negative power divides by zero", code=Code.NOT_REAL)
        whole = self.snapped(exponent)
        if self.decide((base < 0) & (whole != self.function("floor", whole))):
            raise Refusal(
                "a negative number has no real fractional power",
                "Check its sign.",
                code=Code.NOT_REAL,
            )
        try:
            return base**whole
        except OverflowError:
            return self.finite(math.inf)

    def snapped(self, value: Any) -> Any:
        """A whole number, if `value` is one but for noise."""
        whole = self.function("floor", value + 0.5)
        near = self.close(value, whole) & (abs(value - whole) < 1e-6)
        return self.where(near, whole, value)


FLOATS = Arithmetic()
