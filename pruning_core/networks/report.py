"""What was understood of a file, and the error for a file that was not."""

from dataclasses import dataclass, field

PREVIEW_ROWS = 8
_PREVIEW_COLUMNS = 40
_PREVIEW_CHARACTERS = 100


@dataclass
class Report:
    """How a file was read. Every field is plain data, so `dataclasses.asdict` gives JSON.

    Attributes:
        format: a key of `FORMATS`; None for a network that came from no file.
        packing: the wrappers that were taken off, outermost first, such as ["gzip", "tar"].
        members, member: the files of an archive, and the one that was read.
        sheets, sheet: the same for a workbook.
        delimiter: of a table; " " stands for any run of spaces and tabs.
        header: whether the table has a row of column names; None for other formats.
        columns: the two columns that hold an edge's ends, counted from 1.
        rows: the first rows of a table, or the first edges of any other format.
        self_loops: entries that join a node to itself.
        repeats: entries that give an edge again, in either direction.
        directions: entries that the file marks as directed.
        weights: entries that carry a weight.
        notes: one sentence for each guess that was made.
    """

    format: str | None = None
    packing: list[str] = field(default_factory=list)
    members: list[str] = field(default_factory=list)
    member: str | None = None
    sheets: list[str] = field(default_factory=list)
    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    header: bool | None = None
    column_names: list[str] = field(default_factory=list)
    columns: list[int] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    self_loops: int = 0
    repeats: int = 0
    directions: int = 0
    weights: int = 0
    notes: list[str] = field(default_factory=list)

    def preview(self, column_names: list[str], rows: list[list[str]]) -> None:
        """Keep as much of a table's corner as a page can show."""
        self.column_names, *self.rows = (
            [cell[:_PREVIEW_CHARACTERS] for cell in row[:_PREVIEW_COLUMNS]]
            for row in [column_names, *rows[:PREVIEW_ROWS]]
        )


class NetworkFileError(ValueError):
    """A file that is broken or ambiguous. The message has the line, the cause and the remedy.

    Attributes:
        line: counted from 1; None when the fault is in no one line.
        report: what was understood before the fault, with a table's first rows and column names.
    """

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(f"Line {line}: {message}" if line else message)
        self.line = line
        self.report = Report()


class LimitError(NetworkFileError):
    """A file beyond one of the `Limits`."""
