"""The peer of benchmarks/redraw.py: a Dash callback that only redraws five figures.

It serves two ready-made sets in turn, read from the JSON file named by FIGURES.
"""

import json
import os
from itertools import cycle
from pathlib import Path

import waitress
from dash import Dash, Input, Output, dcc, html


def main() -> None:
    sets = json.loads(Path(os.environ["FIGURES"]).read_text(encoding="utf-8"))
    turns = cycle([list(figures.values()) for figures in sets])
    app = Dash(__name__, update_title=None)
    slider = dcc.Slider(0, 6, 0.01, value=3, id="q", updatemode="drag", allow_direct_input=False)
    graphs = [dcc.Graph(id=name, style={"width": 330, "height": 200}) for name in sets[0]]
    app.layout = html.Div(
        [
            html.Div(slider, style={"width": 250}, **{"data-control": "q"}),
            html.Div(graphs, style={"display": "flex", "flexWrap": "wrap"}),
        ]
    )
    app.callback([Output(name, "figure") for name in sets[0]], Input("q", "value"))(
        lambda _: next(turns)
    )
    server = waitress.create_server(app.server, listen="127.0.0.1:0")
    print(f"The dashboard is at http://127.0.0.1:{server.effective_port}/ now", flush=True)
    server.run()


if __name__ == "__main__":
    main()
