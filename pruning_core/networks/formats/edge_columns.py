"""Decides which two columns of an edge list hold the nodes."""

from itertools import combinations

from ..headers import likely_ends, node_columns, plain
from ..report import NetworkFileError, counted, quoted
from ..rows import is_number
from ..table import Table

_SEARCHED = 12  # columns


def choose_columns(table: Table, notes: list[str]) -> tuple[int, int]:
    """The two columns, counted from 0."""
    if table.options.columns:
        first, second = (_column(given, table) for given in table.options.columns)
        if first == second:
            raise NetworkFileError("The two columns are the same. Choose two different ones.")
        return first, second
    names = table.names or []
    if ends := likely_ends(names):
        return ends
    line = table.head[0].line
    if [plain(name) for name in names[:2]] == ["id", "label"]:
        raise NetworkFileError(
            "With the columns Id and Label, this is a table of nodes. Give the table of edges."
        )
    candidates = node_columns(names) if names else range(table.width)
    filled = [column for column in candidates[:100] if table.column(column)]
    if len(filled) < 2:
        raise NetworkFileError(
            f"An edge needs two columns of nodes, and this row is {quoted(table.head[0].cells)}. "
            "Set the delimiter or the columns, or give a file in one of the known formats.",
            line,
        )
    first, second, *others = filled
    _refuse_if_others_fit(table, filled[:_SEARCHED], line)
    if others and (names or not all(map(is_number, table.column(others[0])))):
        notes.append(
            f"Columns {first + 1} and {second + 1} were taken for the nodes. "
            "If others hold them, choose the columns."
        )
    elif others and len(ids := table.column(first)) > 4 and _counts_up(ids):
        notes.append("The first column counts up. If it only numbers the rows, choose the columns.")
    return first, second


def _counts_up(ids: list[str]) -> bool:
    return any(ids == [str(base + i) for i in range(len(ids))] for base in (0, 1))


def _column(given: int | str, table: Table) -> int:
    names = table.names or []
    if isinstance(given, str):
        for spelling in (str.strip, plain):
            if spelling(given) in (spelled := list(map(spelling, names))) and spelling(given):
                return spelled.index(spelling(given))
    width = max(table.width, *(len(row.cells) for row in table.head))
    if str(given).isdecimal() and 1 <= int(given) <= width:
        return int(given) - 1
    known = f", or one of the names {', '.join(map(quoted, names[:20]))}" if names else ""
    raise NetworkFileError(
        f"There is no column {quoted(given)} among {counted(width, 'column')}. "
        f"Give a number counted from 1{known}."
    )


def _refuse_if_others_fit(table: Table, columns: list[int], line: int) -> None:
    """The two ends of edges share names. If two other columns do so instead, ask."""
    values = {column: set(table.column(column)) for column in columns}
    if not values[columns[0]].isdisjoint(values[columns[1]]):
        return
    for first, second in combinations(columns, 2):
        shared, either = values[first] & values[second], values[first] | values[second]
        enough = 5 if all(map(is_number, shared)) else 2
        if len(shared) >= max(enough, len(either) / 4):
            raise NetworkFileError(
                f"Columns {columns[0] + 1} and {columns[1] + 1} have no name in common, but "
                f"{first + 1} and {second + 1} have. Choose the two columns that hold the nodes; "
                "if names have spaces in them, put them in quotes.",
                line,
            )
