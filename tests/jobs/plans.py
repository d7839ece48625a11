from pruning_core.degrees import Poisson
from pruning_core.simulation.plan import Plan, grid


def small_plan(seed):
    """Forty quick shares."""
    points = grid([3.3, 3.4], 10**4)
    return Plan(degrees=Poisson(3.3), k=3, points=points, runs=40, seed=seed, share_size=2)
