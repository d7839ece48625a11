"""From a move of the slider to the redrawn theory, in Chromium, beside a bare Dash callback."""

import json
import sys
import tempfile
from pathlib import Path

import numpy as np
from playwright.sync_api import Page

from tests.browser import chromium, hold_slider, visit, watched_page
from tests.servers import dashboard, serve

from .measure import Row, report

FIGURES = ["size", "degree-distribution", "mean-branching", "branching-distribution"]
FIGURES += ["phase-diagram"]
MOVES = 40
SHARES = (0.53, 0.55)  # of the slider's length: just below the threshold, where runs are long

# From the pointer's move until all five figures are drawn again and the browser has painted.
_STOPWATCH = """(names) => {
  window.lap = new Promise((resolve) => {
    const drawn = names.map((name) => {
      const plot = document.querySelector(`#${name} .js-plotly-plot`);
      return new Promise((done) => plot.once("plotly_afterplot", done));
    });
    addEventListener("pointermove", async ({ timeStamp }) => {
      await Promise.all(drawn);
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
    }, { once: true, capture: true });
  });
}"""
_AS_DRAWN = """(names) => Object.fromEntries(names.map((name) => {
  const { data, layout } = document.querySelector(`#${name} .js-plotly-plot`);
  return [name, JSON.parse(JSON.stringify({ data, layout }))];
}))"""


def _drag(page: Page) -> tuple[list[float], list[dict]]:
    """The milliseconds of each move, and the figures after the last two."""
    track = page.locator("[data-control=q] .dash-slider-track").bounding_box()
    hold_slider(page, "q", 0.4)
    page.wait_for_timeout(1000)
    laps, figures = [], []
    for move in range(MOVES):
        page.evaluate(f"(names) => {{ ({_STOPWATCH})(names) }}", FIGURES)
        page.mouse.move(track["x"] + SHARES[move % 2] * track["width"], track["y"])
        laps.append(page.evaluate("lap"))
        page.wait_for_timeout(100)
        if move >= MOVES - 2:
            figures.append(page.evaluate(_AS_DRAWN, FIGURES))
    return laps, figures


def main() -> bool:
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        with dashboard() as url, watched_page(browser, url) as page:
            visit(page, "/")
            ours, figures = _drag(page)
        file = Path(folder, "figures.json")
        file.write_text(json.dumps(figures), encoding="utf-8")
        with (
            serve("benchmarks.bare_dash", {"FIGURES": str(file)}) as peer,
            watched_page(browser, peer.url) as page,
        ):
            page.goto("/")
            page.wait_for_selector("#phase-diagram .scatterlayer .trace")
            bare, _ = _drag(page)
    our_median, bare_median = float(np.median(ours)), float(np.median(bare))
    return report(
        "Slider to redrawn theory",
        [
            Row("Explore: solve, six figures and the summary", our_median, "ms"),
            Row("Bare Dash: five of the same figures, ready-made", bare_median, "ms"),
            Row("Time against bare Dash", our_median / bare_median, "times", at_most=2),
        ],
        f"Medians of {MOVES} moves of a held slider.",
    )


if __name__ == "__main__":
    sys.exit(not main())
