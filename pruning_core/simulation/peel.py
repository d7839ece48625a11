"""k-core pruning of a graph, step by step, in time and memory linear in its size."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ..checks import core_order
from ..degrees import Degrees
from ..trajectory import Ints, Progress, Trajectory, Watcher, unwatched
from . import peel_kernels as kernels
from .adjacency import Adjacency
from .record import Record
from .shuffle import Indices
from .team import Team

_WIDE = 2**13  # a generation larger than this is shared among the threads
_BATCH_NODES = 2**16  # smaller generations are pruned in batches of about this many nodes,
_BATCH_CELLS = 2**16  # or of this many entries of the record
_PART = 2**18  # the most nodes in one task; a multiple of 8


def peel(
    adjacency: Adjacency,
    k: int,
    *,
    engine: str,
    degrees: Degrees | None = None,
    seed: int | None = None,
    watch: Watcher = unwatched,
) -> Trajectory:
    """Prune the graph to its k-core and record every step. The graph is left as it was."""
    k, nodes = core_order(k), adjacency.node_count
    if not nodes:
        raise ValueError("The graph has no node, so there is nothing to prune.")
    with Team(nodes + adjacency.edge_count) as team:
        pruning = Pruning(adjacency, k, team)
        record = Record(k, nodes, engine, pruning.counts.size, degrees, seed)
        so_far = partial(record.trajectory, finished=False)
        for batch in pruning.batches():
            record.extend(batch.counts, batch.stubs, batch.offspring)
            pruning.counts = pruning.counts[: record.width]
            watch(Progress("Pruning", float(pruning.counts[0] / nodes), so_far))
    record.extend(pruning.counts[None], np.array([pruning.stubs]), np.zeros((1, k), np.int64))
    return record.trajectory()


def removal_steps(adjacency: Adjacency, k: int) -> NDArray[np.int32]:
    """For each node, the first t at which its degree is below k; -1 for the nodes of the core."""
    steps = np.full(adjacency.node_count, -1, np.int32)
    with Team(adjacency.node_count + adjacency.edge_count) as team:
        pruning = Pruning(adjacency, core_order(k), team)
        pruning.counts = pruning.counts[: pruning.k + 1]
        t = 0
        for batch in pruning.batches():
            steps[batch.fallen] = np.repeat(np.arange(t, t + batch.sizes.size), batch.sizes)
            t += batch.sizes.size
    steps[pruning.generation] = t
    return steps


@dataclass(frozen=True)
class Batch:
    """Some steps: their generations one after another, the size of each, and a `Record`'s rows."""

    fallen: Indices
    sizes: Ints
    counts: Ints
    stubs: Ints
    offspring: Ints


class Pruning:
    """A graph between two steps.

    Attributes:
        generation: the nodes that have just fallen below k.
        counts: the number of nodes of each degree. It may be cut short at any degree above k.
        stubs: the sum of all degrees.
    """

    def __init__(self, adjacency: Adjacency, k: int, team: Team) -> None:
        nodes = adjacency.node_count
        self.k, self._team = k, team
        self._state = kernels.State(
            k,
            adjacency.offsets,
            adjacency.neighbours,
            standing=np.empty(-(-nodes // 8), np.uint8),
            degree=np.empty(nodes, np.uint8),
            hub_degree=np.empty(nodes, np.uint32),  # takes no memory until a hub is written
        )
        fallen, counts = zip(*team.map(self._survey, range(0, nodes + 1, _PART)), strict=True)
        self.generation = np.concatenate(fallen)
        self.stubs = 2 * adjacency.edge_count
        self._highest_degree = max(map(len, counts)) - 1
        self.counts = np.zeros(max(k, self._highest_degree) + 1, np.int64)
        for part in counts:
            self.counts[: part.size] += part

    def batches(self) -> Iterator[Batch]:
        """Prune until no parent is left."""
        while self.counts[1 : self.k].any():
            yield self._wide_step() if self.generation.size > _WIDE else self._narrow_steps()

    def degrees(self) -> Indices:
        """The degree of each node that has k edges or more, and some number below k elsewhere."""
        state = self._state
        return np.where(state.degree == kernels.HUB, state.hub_degree, state.degree)

    def _survey(self, first: int) -> tuple[Indices, Ints]:
        """Set up a part of the state. Returns its nodes below k, and its counts by degree."""
        state, part = self._state, slice(first, first + _PART)
        degree = np.diff(state.offsets[first : part.stop + 1])
        counts = np.bincount(degree)
        if counts.size > kernels.HUB:
            state.hub_degree[part] = degree
        state.degree[part] = np.minimum(degree, kernels.HUB)
        below = degree < self.k
        state.standing[first // 8 : part.stop // 8] = ~np.packbits(below, bitorder="little")
        return np.add(np.flatnonzero(below), first, dtype=np.uint32, casting="unsafe"), counts

    def _room_to_aim(self, nodes: int) -> tuple[Indices, Indices]:
        """The kernels' `ends` and `strikes` for a generation of up to this many nodes."""
        ends = kernels.SHORT_ROW * (nodes + 1) + self._highest_degree
        strikes = min(nodes * (self.k - 1), self.stubs // 2) + 1
        return np.empty(ends, np.uint32), np.empty(strikes, np.uint32)

    def _narrow_steps(self) -> Batch:
        ends, strikes = self._room_to_aim(_WIDE)
        queue = np.empty(_BATCH_NODES + strikes.size, np.uint32)
        queue[: self.generation.size] = self.generation
        rows = _BATCH_CELLS // self.counts.size + 1
        bounds = np.zeros(rows + 2, np.int64)
        bounds[1] = self.generation.size
        struck = np.zeros((rows, self.counts.size + 2), np.int64)
        at_least = np.zeros((rows, self.k), np.int64)
        steps = kernels.take_steps(
            self._state, queue, bounds, _WIDE, ends, strikes, struck, at_least
        )
        self.generation = queue[bounds[steps] : bounds[steps + 1]]
        sizes = np.diff(bounds[: steps + 1])
        return self._account(queue[: bounds[steps]], sizes, struck[:steps], at_least[:steps])

    def _wide_step(self) -> Batch:
        fallen, state, team = self.generation, self._state, self._team
        threads = min(team.threads, 2 * fallen.size // _WIDE)
        parts = np.array_split(fallen, threads * (fallen.size // (threads * _PART) + 1))
        struck = _separate_rows(len(parts), self.counts.size + 2)
        at_least = _separate_rows(len(parts), self.k)

        def aim(part: Indices) -> Indices:
            ends, strikes = self._room_to_aim(part.size)
            return strikes[: kernels.aim(state, part, ends, strikes)].copy()

        def strike(strikes: Indices, tally: Ints) -> Indices:
            children = np.empty(strikes.size, np.uint32)
            return children[: kernels.strike(state, strikes, tally, children)]

        strikes = list(team.map(aim, parts))
        self.generation = np.concatenate(list(team.map(strike, strikes, struck)))
        list(team.map(partial(kernels.count_children, state.standing), strikes, at_least))
        sizes = np.array([fallen.size])
        return self._account(fallen, sizes, struck.sum(axis=0)[None], at_least.sum(axis=0)[None])

    def _account(self, fallen: Indices, sizes: Ints, struck: Ints, at_least: Ints) -> Batch:
        """Work out the rows before each of these steps, and the counts after the last."""
        k = self.k
        counts = np.concatenate([self.counts[None], np.diff(struck[:, :-1])])
        nodes_below_k = counts[0, :k].sum() + np.cumsum(struck[:, k])
        # The parents of a step lose every edge, so only the degrees from k up carry over.
        counts[:, k:] = np.cumsum(counts[:, k:], axis=0)
        counts[1:, 0] = nodes_below_k - counts[1:, 1:k].sum(axis=1)
        parents = counts[:-1, 1:k]
        lost = (parents * np.arange(1, k)).sum(axis=1) + struck.sum(axis=1)
        stubs = self.stubs - np.cumsum(lost) + lost
        at_least[:, 0] = parents.sum(axis=1)
        self.counts, self.stubs = counts[-1], self.stubs - int(lost.sum())
        return Batch(fallen, sizes, counts[:-1], stubs, -np.diff(at_least, append=0))


def _separate_rows(rows: int, width: int) -> Ints:
    """Zeros, with a gap after each row so that no two threads write to one cache line."""
    return np.zeros((rows, width + 16), np.int64)[:, :width]
