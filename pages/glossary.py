"""The symbols and terms that the pages link to. The Learn page lists them in this order."""

from typing import NamedTuple


class Term(NamedTuple):
    anchor: str
    name: str
    meaning: str


TERMS = {
    "k-core": Term(
        "k-core",
        "What is left when pruning stops",
        "The largest part of a network in which every node has at least k neighbours.",
    ),
    "k": Term("k", "The degree that a node needs", "A node with fewer edges than this is pruned."),
    "q": Term("degree", "Degree", "The number of edges that a node has."),
    "⟨q⟩": Term(
        "mean-degree",
        "Mean degree",
        "The average number of edges at a node before pruning starts.",
    ),
    "⟨q⟩_c": Term(
        "threshold",
        "Threshold",
        "The lowest mean degree at which an infinite random network has a k-core.",
    ),
    "N": Term("nodes", "Number of nodes", "The size of a simulated graph. The theory has N = ∞."),
    "t": Term(
        "step",
        "Step",
        "In one step, every node with fewer than k edges loses them all, at the same moment.",
    ),
    "S(t)": Term("size", "Size", "The fraction of all nodes that still have an edge at step t."),
    "P(q,t)": Term(
        "degree-distribution",
        "Degree distribution",
        "The fraction of all nodes that have q edges at step t.",
    ),
    "parent": Term(
        "parent",
        "A node being pruned",
        "A node with 1 to k − 1 edges. Its children are the neighbours that fall below k in the "
        "step that prunes it.",
    ),
    "P(n,t)": Term(
        "branching-distribution",
        "Branching distribution",
        "The fraction of the parents at step t that have n children.",
    ),
    "b_t": Term(
        "mean-branching",
        "Mean branching",
        "The average number of children of a parent. Below 1 the damage fades; above 1 it grows.",
    ),
    "crossing": Term(
        "crossing",
        "A child with several parents",
        "Two branches of damage meet at such a node. It counts as a child of each parent.",
    ),
    "corona": Term(
        "corona",
        "Nodes with exactly k edges",
        "One lost edge brings such a node down, so a connected cluster of them falls as a whole. "
        "A giant cluster exists when the corona branching, k(k − 1)P(k,t)/⟨q⟩_t, reaches 1.",
    ),
    "T": Term(
        "collapse-time",
        "Collapse time",
        "Below the threshold, the number of steps until nothing is left. For the equations, that "
        "is the first step with S(t) < 10⁻⁸.",
    ),
    "t_m": Term(
        "bottleneck",
        "Bottleneck",
        "The step at which pruning is slowest, where P(k − 1,t) is least: about T/2.",
    ),
    "τ": Term(
        "relaxation-time",
        "Relaxation time",
        "Above the threshold, the number of steps in which the pruning fades by a factor e.",
    ),
    "regions": Term(
        "regions",
        "Regions of the phase diagram",
        "In region I nothing is left. In II a network remains, with small corona clusters. In III "
        "it has a giant corona cluster, and is about to collapse.",
    ),
    "window": Term(
        "window",
        "Finite-size window",
        "Each finite graph has a threshold of its own, within about 1/√N of ⟨q⟩_c. That close to "
        "⟨q⟩_c, graphs with the same N and ⟨q⟩ meet different fates.",
    ),
    "engine": Term(
        "engine",
        "How a run is simulated",
        "The graph engine builds the graph and prunes it. The counts engine draws the same random "
        "process from the numbers of nodes of each degree, which is quick at any N.",
    ),
}
