"""Counts and users' text within a message."""


def quoted(text: object) -> str:
    """A user's text or a row's cells, short and on one line, for a message."""
    whole = " | ".join(map(str, text)) if isinstance(text, list) else str(text)
    return repr(whole if len(whole) <= 60 else whole[:57] + "...")


def counted(count: int, noun: str) -> str:
    """Such as "1 row" and "2,000 rows"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
