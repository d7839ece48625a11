"""A degree distribution in the form that the theory's kernels read."""

from typing import NamedTuple

import numpy as np
from numba import njit

from ..degrees import Degrees, Poisson
from ..thinning import Floats, sums_beyond, thin_poisson, thin_table


class Law(NamedTuple):
    """A table with its sums beyond each degree or, with both empty, a Poisson law."""

    table: Floats
    beyond: Floats
    poisson_mean: float


class Model(NamedTuple):
    """A network before dilution, and the share of its edges that is there at t = 0."""

    node: Law  # the degree of a random node
    edge: Law  # the number of other edges at the end of a random edge
    start: float
    mean: float  # after dilution

    @classmethod
    def of(cls, degrees: Degrees) -> "Model":
        if isinstance(degrees, Poisson) or degrees.mean == 0:
            law = Law(np.empty(0), np.empty(0), degrees.mean)
            return cls(law, law, 1.0, degrees.mean)
        table, start = degrees.source()
        excess = (np.arange(table.size) * table)[1:]
        excess /= excess.sum()
        node, edge = (Law(each, sums_beyond(each), 0.0) for each in (table, excess))
        return cls(node, edge, start, degrees.mean)


@njit(cache=True, nogil=True, error_model="numpy", inline="always")
def thin(
    law: Law, kept: float, lost: float, gone: float, need: int, out: Floats, scratch: Floats
) -> tuple[float, float]:
    """`thin_table` for either kind of law."""
    if law.table.size:
        return thin_table(law.table, law.beyond, kept, lost, gone, need, out, scratch)
    mean = law.poisson_mean
    return thin_poisson(mean * kept, mean * gone if gone >= 0 else gone, need, out, scratch)


@njit(cache=True, nogil=True, error_model="numpy")
def _reach(law: Law, kept: float, need: int, out: Floats, scratch: Floats) -> tuple[float, float]:
    return thin(law, kept, 1 - kept, -1.0, need, out, scratch)


def reach(law: Law, kept: float, need: int) -> tuple[float, float]:
    """The probabilities of keeping at least `need` edges, and exactly `need`."""
    out = np.empty(need + 1)
    at_least, _ = _reach(law, float(kept), need, out, np.empty(4 * out.size))
    return at_least, float(out[need])
