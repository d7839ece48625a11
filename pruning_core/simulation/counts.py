"""The counts engine: pruning a random multigraph of any size, exactly, without building it."""

import math
from functools import partial

import numpy as np
from scipy.special import bdtrc

from ..cost import Cost
from ..degrees import Degrees
from ..trajectory import Floats, Progress, Trajectory, Watcher, unwatched
from .chain import Chain, advance
from .initial_counts import initial_counts
from .record import MAX_CELLS, Record

MAX_STUBS = 4 * 10**18  # leaves room in 64 bits for chance, and for the sum of two such numbers
_SHORT_RUN = 300  # steps
_BATCH_ROWS = 512
_BATCH_CELLS = 2**20


def _critical_steps(nodes: int) -> float:
    """The length of a run near the threshold, where runs are longest."""
    return 10 + 8 * nodes**0.25


def _expected_steps(table: Floats, kept: float, k: int, nodes: int) -> float:
    """Follow the equations for a while on a coarse table, to see if the run is a short one."""
    edges = np.unique(np.geomspace(1, table.size, 128).astype(np.int64))
    ends = np.add.reduceat(np.arange(table.size) * table, edges[:-1])
    degree = (edges[:-1] + edges[1:] - 1) // 2
    shares = ends[degree >= k] / ends.sum()
    others = degree[degree >= k] - 1
    alive = 1.0
    for step in range(1, _SHORT_RUN):
        alive, before = float(shares @ bdtrc(k - 2, others, min(kept * alive, 1.0))), alive
        if (before - alive) * nodes < 1:
            return step
    return _critical_steps(nodes)


def estimate(degrees: Degrees, k: int, nodes: int) -> Cost:
    """What `run` would take. Raises ValueError if the graph cannot exist or cannot be counted."""
    table, kept = degrees.source()
    degree = np.arange(table.size)
    stubs = nodes * float((degree * table).sum())
    if stubs > MAX_STUBS:
        raise ValueError(
            f"This graph has {stubs:.2g} edge ends, and at most {MAX_STUBS:.0e} can be counted. "
            "Lower the number of nodes or the mean degree."
        )
    if round(nodes * degrees.mean / 2) > nodes * (nodes - 1) // 2:
        raise ValueError(
            f"No graph of {nodes:,} nodes has a mean degree of {degrees.mean:g}. "
            "Raise the number of nodes or lower the mean degree."
        )
    classes = float(np.minimum(nodes * table, 1).sum()) + k
    early_groups = float(np.minimum(nodes * table, 1 + 4 * np.sqrt(degree)).sum())
    width = max(k, int(np.count_nonzero(nodes * np.cumsum(table[::-1]) > 0.1))) + 1
    steps, a_step = _critical_steps(nodes), 6e-7 * classes
    if stubs and steps * a_step > 0.05:  # otherwise a closer look costs more than it tells
        steps = min(steps, _expected_steps(table, kept, k, nodes))
    return Cost(
        seconds=3e-4 + 1e-7 * table.size + 1e-6 * early_groups + a_step * steps,
        memory=int(64 * table.size + 24 * (min(steps * width, MAX_CELLS) + steps * k)),
    )


def run(
    degrees: Degrees,
    k: int,
    nodes: int,
    seed: int,
    watch: Watcher = unwatched,
    *,
    hubs: bool = True,
) -> Trajectory:
    """One run, for arguments that `estimate` accepts.

    Without `hubs` the run is the same, but its `degree_distribution` stops at degree k.
    """
    rng = np.random.Generator(np.random.PCG64(seed))
    start = initial_counts(rng, degrees, nodes, watch)
    counts = np.zeros(max(start.size, k + 1), np.int64)
    counts[: start.size] = start
    chain = Chain.of(counts)
    record = Record(k, nodes, "counts", counts.size if hubs else k + 1, degrees, seed)
    so_far = partial(record.trajectory, finished=False)
    before = np.empty(record.width, np.int64)
    while True:
        capacity = min(_BATCH_ROWS, math.ceil(_BATCH_CELLS / record.width))
        count_rows = np.empty((capacity, record.width), np.int64)
        stub_rows = np.empty(capacity, np.int64)
        offspring_rows = np.zeros((capacity, k), np.int64)
        rows, finished = advance(
            rng, *chain, before[: record.width], count_rows, stub_rows, offspring_rows
        )
        if rows:
            record.extend(count_rows[:rows], stub_rows[:rows], offspring_rows[:rows])
        if finished:
            return record.trajectory()
        # Nobody knows how long a run will be: this only ever approaches 1.
        fraction = record.rows / (record.rows + _critical_steps(nodes) / 2)
        watch(Progress("Pruning", fraction, so_far if record.rows else None))
