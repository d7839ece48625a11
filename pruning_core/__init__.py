"""k-core pruning: exact equations, fast simulation, and your own networks. See docs/library.md."""

from .degrees import (
    Degrees,
    DilutedRegular,
    Empirical,
    Geometric,
    Poisson,
    PoissonMixture,
    PowerLaw,
)
from .networks import Network, prune, read_network
from .simulation.engines import simulate
from .simulation.ensemble import Ensemble, ensemble
from .storage import read_run, write_csv, write_json
from .theory import Solution, solve, threshold
from .trajectory import Progress, Trajectory
from .version import __version__

__all__ = [
    "Degrees",
    "DilutedRegular",
    "Empirical",
    "Ensemble",
    "Geometric",
    "Network",
    "Poisson",
    "PoissonMixture",
    "PowerLaw",
    "Progress",
    "Solution",
    "Trajectory",
    "__version__",
    "ensemble",
    "prune",
    "read_network",
    "read_run",
    "simulate",
    "solve",
    "threshold",
    "write_csv",
    "write_json",
]
