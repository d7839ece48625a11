"""A node and all its neighbours on each line.

Nothing tells such a file from an edge list with extra columns, so it is read only on request,
or when it opens with the three comments that NetworkX writes.
"""

import re
from dataclasses import replace

from ..labels import Collector
from ..source import Entries, Format, Source
from ..table import find_table

_NETWORKX = re.compile(rb"#.*\n# GMT .*\n#.*\n")


def _read(source: Source) -> Entries:
    # A lone name at the top is a node here, not a title.
    options = replace(source.options, skip_lines=source.options.skip_lines or 0)
    source.table = find_table(source.data, options, source.known_delimiter)
    source.show_table(None)
    network = Collector(source)
    for row in source.table.rows():
        first, *others = filter(None, row.cells)
        network.place(first := first.removesuffix(":"))
        for other in others:
            network.edge(first, other, row.line)
    return network.entries()


def _recognise(source: Source) -> bool:
    # NetworkX's multi-line lists have the same comments, and attributes in braces.
    return bool(_NETWORKX.match(source.data)) and "{" not in source.start


FORMAT = Format("Adjacency list", _recognise, _read, tabular=True)
