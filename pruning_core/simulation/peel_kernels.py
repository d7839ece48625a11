"""One step of the pruning in three passes, and a loop over many steps.

A generation is the nodes whose degree has just fallen below k; those that still have an edge are
the parents. Their edges to nodes of degree k or more are strikes. Only a strike changes
`degree`, so a node below k keeps the degree with which it fell.

Each pass may run on many parts of a generation at once, provided that the pass before has ended.
The inner loops avoid branches, which would be mispredicted half of the time.
"""

import numpy as np
from numba import njit

from ..trajectory import Ints
from .intrinsics import count_down, prefetch
from .shuffle import Indices

_AHEAD = 16  # how many entries before its use a value is asked for
_NODE = 2**31 - 1  # a strike is its target, with the top bit set on each parent's first


@njit(cache=True, nogil=True)
def survey(offsets: Indices, k: int, first: int, degree: Indices, fallen: Indices) -> int:
    """Fill in the degrees of the nodes from `first` on, and list those below k."""
    count = 0
    for i in range(degree.size):
        degree[i] = offsets[i + 1] - offsets[i]
        fallen[count] = first + i
        count += degree[i] < k
    return count


@njit(cache=True, nogil=True)
def aim(
    offsets: Indices,
    neighbours: Indices,
    degree: Indices,
    k: int,
    generation: Indices,
    strikes: Indices,
) -> int:
    """List the generation's strikes and return their number. `strikes` needs one spare entry."""
    count = 0
    last = generation.size - 1
    for i in range(generation.size):
        prefetch(offsets, generation[min(i + 2 * _AHEAD, last)])
        prefetch(neighbours, offsets[generation[min(i + _AHEAD, last)]])
        node = generation[i]
        first = count
        for position in range(offsets[node], offsets[node + 1]):
            target = neighbours[position]
            strikes[count] = target | (count == first) << 31
            count += degree[target] >= k
    return count


@njit(cache=True, nogil=True)
def strike(degree: Indices, k: int, strikes: Indices, struck: Ints, children: Indices) -> int:
    """Lower the targets' degrees, list those that fall below k, and return their number.

    struck[q] counts the strikes that met degree q; its last entry takes all the higher degrees.
    """
    count = 0
    for i in range(strikes.size):
        prefetch(degree, strikes[min(i + _AHEAD, strikes.size - 1)] & _NODE)
        target = strikes[i] & _NODE
        before = count_down(degree, target)
        struck[min(before, struck.size - 1)] += 1
        children[count] = target
        count += before == k
    return count


@njit(cache=True, nogil=True)
def count_children(degree: Indices, k: int, strikes: Indices, at_least: Ints) -> None:
    """Add to at_least[n], for n from 1, the number of parents with n children or more."""
    children = 0
    for i in range(strikes.size):
        is_child = degree[strikes[i] & _NODE] < k
        children = (0 if strikes[i] > _NODE else children) + is_child
        at_least[children] += is_child


@njit(cache=True, nogil=True)
def take_steps(
    offsets: Indices,
    neighbours: Indices,
    degree: Indices,
    k: int,
    queue: Indices,
    strikes: Indices,
    widest: int,
    bounds: Ints,
    struck: Ints,
    at_least: Ints,
) -> int:
    """Prune on one thread, with a row of `struck` and `at_least` a step. Returns the steps taken.

    Generation t is queue[bounds[t]:bounds[t + 1]], and the first is given. Stops at one that is
    empty or larger than `widest`, or when the rows or the queue could run out.
    """
    for t in range(len(struck)):
        head, tail = bounds[t], bounds[t + 1]
        if not 0 < tail - head <= widest or tail + strikes.size > queue.size:
            return t
        count = aim(offsets, neighbours, degree, k, queue[head:tail], strikes)
        bounds[t + 2] = tail + strike(degree, k, strikes[:count], struck[t], queue[tail:])
        count_children(degree, k, strikes[:count], at_least[t])
    return len(struck)
