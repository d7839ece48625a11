"""k-core pruning: exact equations, fast simulation, and your own networks. See docs/library.md."""

from .degrees import DilutedRegular, Empirical, Geometric, Poisson, PoissonMixture, PowerLaw
from .storage import read_run
from .theory import Solution, solve, threshold
from .trajectory import Progress, Trajectory
from .version import __version__
