"""The Finite size page: how graphs of one size differ from each other, and from the theory."""

from dash import html
from dash.development.base_component import Component

from ..controls.fields import view_switch
from ..controls.panels import figure_card, figure_grid, summary_panel, workbench
from ..page import Page
from . import form
from .run_figures import SETTLED


def _heading(title: str, finding: str, *beside: Component) -> Component:
    """A frame fills the paragraph."""
    return html.Div([html.H2(title), html.P(id=finding), *beside], className="finding")


def _layout() -> list[Component]:
    survival = figure_grid(
        figure_card(
            "survival",
            "Does a core survive?",
            "Larger graphs come closer to the theory. Bars are 95% confidence intervals.",
        ),
        figure_card(
            "collapse",
            "The same, rescaled",
            "Stretched by √N, the curves fall together; small graphs lie a little to the left.",
        ),
        columns=2,
    )
    time = figure_grid(
        figure_card(
            "steps-distribution",
            "Steps of a run",
            "A larger [N] moves the hump to the right; rare runs take far longer.",
        ),
        figure_card(
            "steps-growth",
            "Growth with [N]",
            "A straight line here is a power law. Bars and ± are standard errors.",
        ),
        figure_card(
            "variance",
            "Variance of [S(t)]",
            "Runs start alike, to within 1/N, and drift apart as each meets its own fate.",
            log_x="t",
            log_y="var",
        ),
    )
    pair = figure_grid(
        figure_card(
            "own-size",
            "Size [S(t)], one edge apart",
            "The two runs go together, until one comes to rest and the other loses everything.",
            log_x="time",
        ),
        figure_card(
            "own-parents",
            "Nodes with k − 1 edges, [P(k − 1,t)|P(q,t)]",
            "A handful of [parents|parent] carry the pruning on; the dotted line is one node.",
            log_x="time",
            log_y="P",
        ),
        columns=2,
    )
    settled = view_switch(SETTLED, "Add the runs that keep a core")
    return workbench(
        form.controls(),
        summary_panel(),
        survival,
        _heading("At the threshold", "time-finding", html.Div(settled, id="settled-switch")),
        time,
        _heading("One graph’s own threshold", "graph-finding"),
        pair,
    )


PAGE = Page(
    "finite-size",
    "Finite size",
    "How much do finite graphs differ from each other and from the theory?",
    _layout,
    form.read,
)
