"""Users' own networks: reading, pruning, shuffling and writing them. See docs/networks.md."""

from .cores import core_sizes, coreness, prune, removal_steps
from .degree_table import parse_degree_table, read_degree_table
from .network import Network, as_network
from .options import Limits
from .reading import read_network
from .report import LimitError, NetworkFileError, Report
from .rewiring import shuffled
from .samples import SAMPLES
from .writers import write_core, write_nodes

__all__ = [
    "SAMPLES",
    "LimitError",
    "Limits",
    "Network",
    "NetworkFileError",
    "Report",
    "as_network",
    "core_sizes",
    "coreness",
    "parse_degree_table",
    "prune",
    "read_degree_table",
    "read_network",
    "removal_steps",
    "shuffled",
    "write_core",
    "write_nodes",
]
