"""The configuration model: draw the degrees, shuffle the stubs, and join them two by two."""

import math
from bisect import bisect_left

import numpy as np
from scipy.special import betainc

from ..degrees import Degrees
from .adjacency import EdgeStream
from .shuffle import Indices, Shuffle


def paired_stubs(degrees: Degrees, nodes: int, seed: int) -> EdgeStream:
    """A random multigraph, its nodes numbered by rising degree. An odd stub out stays unpaired.

    The pairs come in random order, so to keep each edge with some probability is to keep a
    binomial number of the first ones. The stubs of the others are never made.
    """
    random = np.random.default_rng(seed)
    table, kept = degrees.source()
    drawn = random.multinomial(nodes, table)
    degree = np.flatnonzero(drawn)
    members = drawn[degree]
    node_ends, stub_ends = np.cumsum(members), np.cumsum(members * degree)
    stubs = int(stub_ends[-1])
    side = math.isqrt(stubs) + 1
    shuffle = Shuffle(side, side, random)

    def read(start: int, stop: int) -> tuple[Indices, Indices]:
        stub = _shuffled_below(stubs, shuffle, 2 * start, 2 * stop)
        group = np.searchsorted(stub_ends, stub, side="right")
        node = node_ends[group] + (stub - stub_ends[group]) // degree[group]
        return node[::2].astype(np.uint32), node[1::2].astype(np.uint32)

    count = _binomial_quantile(stubs // 2, kept, random.random())
    return EdgeStream(nodes, count, read, simple=False)


def _shuffled_below(limit: int, shuffle: Shuffle, start: int, stop: int) -> np.ndarray:
    """A stretch of a permutation of 0..limit-1: a cell that lands beyond is moved on again."""
    row, column = shuffle.stretch(start, stop)
    number = column.astype(np.int64) * shuffle.rows + row
    beyond = np.flatnonzero(number >= limit)
    while beyond.size:
        column, row = (part.astype(np.uint32) for part in np.divmod(number[beyond], shuffle.rows))
        shuffle.move(row, column)
        number[beyond] = column.astype(np.int64) * shuffle.rows + row
        beyond = beyond[number[beyond] >= limit]
    return number


def _binomial_quantile(trials: int, chance: float, level: float) -> int:
    """A binomial draw that grows with `chance`, so that a graph keeps its edges as <q> grows."""
    return bisect_left(
        range(trials), True, key=lambda n: betainc(n + 1, trials - n, chance) < level
    )
