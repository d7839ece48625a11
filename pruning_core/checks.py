"""Argument checks shared by the public functions. Each failure is a ValueError with the remedy."""

import math
from numbers import Integral, Real

MAX_K = 1000


def whole_number(name: str, value: object, lowest: int, highest: int) -> int:
    """Return `value` as an int. Floats such as 1e6 pass when they are whole."""
    whole = isinstance(value, Integral) or (isinstance(value, Real) and float(value).is_integer())
    if isinstance(value, bool) or not whole or not lowest <= int(value) <= highest:  # type: ignore[call-overload]
        raise ValueError(
            f"{name} must be a whole number from {lowest:,} to {highest:,}, not {value!r}."
        )
    return int(value)  # type: ignore[call-overload]


def real_number(name: str, value: object, lowest: float, highest: float) -> float:
    """Return `value` as a finite float within the bounds."""
    number = float(value) if isinstance(value, Real) and not isinstance(value, bool) else math.nan
    if not (math.isfinite(number) and lowest <= number <= highest):
        raise ValueError(f"{name} must be a number from {lowest:g} to {highest:g}, not {value!r}.")
    return number


def core_order(k: object) -> int:
    """Return k, the degree that a node needs in order to stay."""
    return whole_number("k", k, 2, MAX_K)
