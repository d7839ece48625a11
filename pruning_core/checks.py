"""Argument checks shared by the public functions. Each failure is a ValueError with the remedy."""

import sys
from numbers import Real
from typing import Any

import numpy as np

MAX_K = 1000


def plain(value: Any) -> Any:
    """A NumPy scalar or array as Python's own number or list; anything else as it is."""
    return value.tolist() if isinstance(value, np.generic | np.ndarray) else value


def listed(values: Any) -> list[Any]:
    """One value or several, as a list."""
    return list(values) if np.iterable(values) and not isinstance(values, str) else [values]


def _is_within(value: Any, lowest: float, highest: float) -> bool:
    number = isinstance(value, Real) and not isinstance(value, bool)
    return number and lowest <= value <= min(highest, sys.float_info.max)


def whole_number(name: str, value: Any, lowest: int, highest: int) -> int:
    """Return `value` as an int. Floats such as 1e6 pass when they are whole."""
    value = plain(value)
    if not (_is_within(value, lowest, highest) and value == int(value)):
        raise ValueError(
            f"{name} must be a whole number from {lowest:,} to {highest:,}, not {value!r}."
        )
    return int(value)


def real_number(name: str, value: Any, lowest: float, highest: float) -> float:
    """Return `value` as a finite float within the bounds."""
    value = plain(value)
    if not _is_within(value, lowest, highest):
        raise ValueError(f"{name} must be a number from {lowest:g} to {highest:g}, not {value!r}.")
    return float(value) + 0.0  # turns -0.0, which would seed other runs, into 0.0


def core_order(k: object) -> int:
    """Return k, the degree that a node needs in order to stay."""
    return whole_number("k", k, 2, MAX_K)
