"""What the benchmarks share: clocks, peak memory, the peers, and the table of verdicts."""

import importlib
import multiprocessing
import sys
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil
from tabulate import tabulate

from pruning_core.machine import cores


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The best wall-clock time of a few runs. Compile the kernels before you call this."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def in_subprocess(work: Callable[..., Any], *arguments: object) -> tuple[Any, int]:
    """The result of a module-level function in a fresh process, and that process's peak bytes."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_with_peak_memory, work, *arguments).result()


def _with_peak_memory(work: Callable[..., Any], *arguments: object) -> tuple[Any, int]:
    return work(*arguments), peak_memory()


def peak_memory() -> int:
    """The most resident bytes that this process has had, interpreter and libraries included."""
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset
    if sys.platform == "linux":  # getrusage would report the parent's peak if that is higher
        return 1024 * int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    resource = importlib.import_module("resource")
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def networkit_seconds(nodes: int, mean: float, repeats: int = 1) -> float:
    """NetworKit's time, on every core, to generate G(N,p) and find the cores for all k."""
    import networkit

    networkit.setNumberOfThreads(cores())

    def work() -> object:
        graph = networkit.generators.ErdosRenyiGenerator(nodes, mean / (nodes - 1)).generate()
        return graph, networkit.centrality.CoreDecomposition(graph).run()

    return _seconds_without_clearing_up(work, repeats)


def igraph_seconds(nodes: int, mean: float, repeats: int = 1) -> float:
    """igraph's time to generate G(N,M) and find the cores for all k."""
    import igraph

    def work() -> object:
        graph = igraph.Graph.Erdos_Renyi(n=nodes, m=round(nodes * mean / 2))
        return graph, graph.coreness()

    return _seconds_without_clearing_up(work, repeats)


def _seconds_without_clearing_up(work: Callable[[], object], repeats: int) -> float:
    """A peer is not charged for freeing its graph."""

    def once() -> float:
        held: list[object] = []
        return seconds(lambda: held.append(work()), repeats=1)

    return min(once() for _ in range(repeats))


@dataclass(frozen=True)
class Row:
    """One measurement. It is a target if it has a bound."""

    name: str
    value: float
    unit: str
    at_least: float | None = None
    at_most: float | None = None

    @property
    def met(self) -> bool:
        high_enough = self.at_least is None or self.value >= self.at_least
        return high_enough and (self.at_most is None or self.value <= self.at_most)

    def cells(self) -> list[str]:
        bounds = {"at least": self.at_least, "at most": self.at_most}
        target = ", ".join(
            f"{word} {bound:g}" for word, bound in bounds.items() if bound is not None
        )
        verdict = ("met" if self.met else "MISSED") if target else ""
        value = f"{self.value:.3g}" if self.value < 100 else f"{self.value:,.0f}"
        return [self.name, f"{value} {self.unit}", target, verdict]


def report(title: str, rows: Iterable[Row], note: str = "") -> bool:
    """Print the table, and return whether every target was met."""
    rows = list(rows)
    table = tabulate([row.cells() for row in rows], ["", "measured", "target", "verdict"])
    print(f"\n{title} ({cores()} cores)\n\n{table}\n{note}", flush=True)
    return all(row.met for row in rows)
