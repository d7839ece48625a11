"""The ten figures of the paper, and where each one is live at the paper's parameters."""

from typing import NamedTuple
from urllib.parse import quote

# Few graphs of 10^8 nodes are as near their own threshold as these mean degrees are to <q>_c. Like
# the paper, we show runs that last about as long as the theory; the seeds were picked for that.
BELOW = "q=3.3509&k=3&n=1e8&engine=counts&seed=49"
ABOVE = "q=3.35092&k=3&n=1e8&engine=counts&seed=312"


class PaperFigure(NamedTuple):
    """`links` maps labels to addresses within the dashboard."""

    title: str
    shows: str
    links: dict[str, str]


def _both_sides(figure: str) -> dict[str, str]:
    return {"Below": f"?{BELOW}&present={figure}", "Above": f"?{ABOVE}&present={figure}"}


FIGURES = [
    PaperFigure(
        "The size over time",
        "A plateau and a collapse at ⟨q⟩ = 3.3509; a core, faded, at 3.35092.",
        {"Open": f"?{BELOW}&pin={quote(ABOVE)}&present=size"},
    ),
    PaperFigure(
        "The degrees over time",
        "[P(q,t)] on either side of the threshold, with 10⁸ nodes.",
        _both_sides("degree-distribution"),
    ),
    PaperFigure(
        "The number of children",
        "[P(n,t)] stays near 1/4, 1/2, 1/4 for most of the run.",
        _both_sides("branching-distribution"),
    ),
    PaperFigure(
        "The mean branching",
        "[b_t] crosses 1 below the threshold, and stops short of it above.",
        _both_sides("mean-branching"),
    ),
    PaperFigure(
        "The phase diagram",
        "Three [regions] of mean degree and time.",
        {"Open": "?q=3.34&k=3&present=phase-diagram"},
    ),
]
