"""Cytoscape's SIF: a node, a kind of interaction, and one or more other nodes."""

from ..headers import likely_ends
from ..labels import Collector
from ..report import NetworkFileError, quoted
from ..rows import is_number
from ..source import Entries, Format, Source

_INTERACTIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts with"}


def _recognise(source: Source) -> bool:
    if source.options.columns or source.options.header:
        return False
    rows = [list(filter(None, row.cells)) for row in source.table.head]
    links = [cells for cells in rows if len(cells) > 1]
    if not links or any(len(cells) == 2 for cells in links):
        return False
    kinds = {cells[1] for cells in links}
    if kinds <= _INTERACTIONS:
        return True
    firsts = {cells[0] for cells in rows}
    others = {cell for cells in links for cell in cells[2:]}
    return (
        len(kinds) <= len(links) / 2
        and not likely_ends(links[0])
        and not any(map(is_number, kinds))
        and kinds.isdisjoint(firsts | others)
        # Else it is more likely "person, group, rating" or "person, group, role".
        and not all(map(is_number, others))
        and (not firsts.isdisjoint(others) or len(others) > max(2 * len(kinds), len(links) / 2))
    )


def _read(source: Source) -> Entries:
    table = source.table
    source.show_table(None)
    if not _INTERACTIONS.issuperset(kinds := table.column(1)):
        source.report.notes.append(
            f"The second column, with {quoted(kinds[0])}, was read as the kind of interaction. "
            "If it holds nodes, choose the columns."
        )
    network = Collector(source)
    for row in table.rows():
        first, *rest = filter(None, row.cells)
        if len(rest) == 1:
            raise NetworkFileError(
                "A SIF line needs a node, an interaction and another node. Add what is missing.",
                row.line,
            )
        network.place(first)
        for other in rest[1:]:
            network.edge(first, other, row.line)
    return network.entries()


FORMAT = Format("Cytoscape SIF", _recognise, _read, tabular=True)
