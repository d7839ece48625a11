"""A link to a view of a page, as "Copy link" gives it, checked against that page."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from urllib.parse import parse_qsl, urlencode, urlsplit

from ..controls.form import Form
from ..jobs.contract import Query
from ..page import Page
from ..words import href


def _pages() -> dict[str, Page]:
    from ..registry import PAGES  # late, because the registry imports this package

    return PAGES


@dataclass(frozen=True)
class Link:
    page: str
    query: Query

    @classmethod
    def read(cls, text: str) -> "Link":
        """The host and any prefix are dropped, so a lesson works on every copy of the dashboard."""
        pages, parts = _pages(), urlsplit(text.strip())
        name = parts.path.rpartition("/")[2] or next(iter(pages))
        if name not in pages:
            raise ValueError(f"there is no page “{name:.40}”. Paste what “Copy link” gives.")
        query = dict(parse_qsl(parts.query))
        form = Form(query)
        pages[name].read(form)
        if form.errors:
            raise ValueError(" ".join(form.errors.values()))
        return cls(name, query)

    @property
    def path(self) -> str:
        return href("" if self.page == next(iter(_pages())) else self.page)

    def address(self, **more: str) -> str:
        return f"{self.path}?{urlencode(self.query | more, safe=',:')}"


@cache
def figure_names(page: str) -> tuple[str, ...]:
    def within(part: object) -> Iterator[str]:
        if isinstance(part, list | tuple):
            for child in part:
                yield from within(child)
        elif name := getattr(part, "data-figure", None):
            yield name
        elif children := getattr(part, "children", None):
            yield from within(children)

    return tuple(within(_pages()[page].layout()))
