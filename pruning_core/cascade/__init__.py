"""Pruning node by node: who brings down whom, and where. See docs/cascade.md."""

from .clusters import corona_clusters
from .history import CORE, History
from .trees import Forest, crossing_share

__all__ = ["CORE", "Forest", "History", "corona_clusters", "crossing_share"]
