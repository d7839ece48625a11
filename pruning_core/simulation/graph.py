"""The graph engine: build one random graph and prune it."""

from bisect import bisect_right

from ..cost import Cost
from ..degrees import Degrees, Poisson
from ..machine import available_memory
from ..trajectory import Trajectory, Watcher, unwatched
from .adjacency import MAX_EDGES, MAX_NODES, Adjacency, assemble
from .configuration import paired_stubs
from .erdos_renyi import edge_count, pair_count, shuffled_pairs
from .peel import peel
from .team import portion

_USE_COUNTS = "or use the counts engine, which needs no graph"


def estimate(degrees: Degrees, k: int, nodes: int) -> Cost:
    """What `run` would take. Raises ValueError if the graph cannot exist or cannot be held."""
    edges = edge_count(nodes, degrees.mean)
    if edges > pair_count(nodes):
        raise ValueError(
            f"A simple graph of {nodes:,} nodes has a mean degree of at most {nodes - 1:,}, "
            f"not {degrees.mean:g}. Lower the mean degree or add nodes."
        )
    memory, available = _peak_memory(degrees, nodes), available_memory()
    if memory > available or not _can_be_indexed(degrees, nodes):
        cause = (
            f"needs {memory / 1e9:,.2f} GB of memory, and {available / 1e9:,.2f} GB is available"
            if _can_be_indexed(degrees, nodes)
            else f"is beyond the graph engine's limit of {MAX_NODES:,} nodes or edges"
        )
        fitting = _most_nodes(degrees, available)
        remedy = f"Choose N = {fitting:,} or less" if fitting else "Free some memory"
        raise ValueError(f"A graph of {nodes:,} nodes {cause}. {remedy}, {_USE_COUNTS}.")
    return Cost(sum(_seconds(degrees, nodes)), memory)


def build(degrees: Degrees, nodes: int, seed: int, watch: Watcher = unwatched) -> Adjacency:
    """G(N,M) for Poisson degrees; for any others the configuration model, made simple."""
    estimate(degrees, 2, nodes)
    if isinstance(degrees, Poisson):
        return assemble(shuffled_pairs(nodes, edge_count(nodes, degrees.mean), seed), watch)
    return assemble(paired_stubs(degrees, nodes, seed), watch)


def run(degrees: Degrees, k: int, nodes: int, seed: int, watch: Watcher = unwatched) -> Trajectory:
    """Build the seed's graph and prune it."""
    building, pruning = _seconds(degrees, nodes)
    built = building / (building + pruning)
    adjacency = build(degrees, nodes, seed, portion(watch, 0, built))
    return peel(
        adjacency, k, engine="graph", degrees=degrees, seed=seed, watch=portion(watch, built, 1)
    )


def _seconds(degrees: Degrees, nodes: int) -> tuple[float, float]:
    """For building and for pruning."""
    ends = nodes * degrees.mean
    an_end = 6e-9 if isinstance(degrees, Poisson) else 40e-9
    return 1e-3 + 2e-9 * nodes + an_end * ends, 1e-3 + 10e-9 * nodes + 4e-9 * ends


def _peak_memory(degrees: Degrees, nodes: int) -> int:
    return int(16 * nodes + 6 * nodes * degrees.mean) + 2**25


def _can_be_indexed(degrees: Degrees, nodes: int) -> bool:
    return nodes <= MAX_NODES and edge_count(nodes, degrees.mean) <= MAX_EDGES


def _most_nodes(degrees: Degrees, available: int) -> int:
    """The largest N that fits, cut to two digits. Some memory is spared, since it fluctuates."""

    def too_large(nodes: int) -> bool:
        return _peak_memory(degrees, nodes) > 0.95 * available or not _can_be_indexed(
            degrees, nodes
        )

    most = bisect_right(range(1, MAX_NODES), False, key=too_large)
    return most - most % 10 ** max(len(str(most)) - 2, 0)
