"""The exact equations of pruning in an infinite uncorrelated network, and their consequences."""

from .solver import Solution, solve
from .transitions import threshold

__all__ = ["Solution", "solve", "threshold"]
