"""What a user can take from a page: files of the full data, and code that gives the same."""

import io
import re
import secrets
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TextIO

from flask import Response, send_file

from pruning_core.cost import Cost
from pruning_core.storage import write_csv, write_json
from pruning_core.trajectory import Progress, Trajectory, Watcher

from .jobs import files
from .jobs.contract import Frame, Report

if TYPE_CHECKING:
    from .page import Request


@dataclass(frozen=True)
class Download:
    """A text file, made in the background when it is asked for. `filename` is also its key."""

    label: str
    filename: str
    cost: Callable[[], Cost]
    write: Callable[[TextIO, Watcher], None]


@dataclass(frozen=True)
class Takeaway:
    python: str
    command: str
    downloads: list[Download]

    def describe(self) -> dict[str, Any]:
        listed = [{"label": each.label, "item": each.filename} for each in self.downloads]
        return {"python": self.python, "command": self.command, "downloads": listed}


def trajectory_downloads(
    name: str, cost: Callable[[], Cost], compute: Callable[[Watcher], Trajectory]
) -> list[Download]:
    """Every row of a run, in the two formats that `read_run` opens."""

    def offer(kind: str, write: Callable[[Trajectory, TextIO], None]) -> Download:
        filename = f"kcore-{name.lower().replace(' ', '-')}.{kind.lower()}"
        return Download(
            f"{name} as {kind}", filename, cost, lambda file, watch: write(compute(watch), file)
        )

    return [offer("CSV", write_csv), offer("JSON", write_json)]


@dataclass(frozen=True)
class DownloadJob:
    request: "Request"
    item: str
    # Files expire, so the result cache must never answer with an old one.
    nonce: str = field(default_factory=secrets.token_hex)

    def _download(self) -> Download:
        takeaway = self.request.takeaway()
        for download in takeaway.downloads if takeaway else []:
            if download.filename == self.item:
                return download
        raise ValueError("This page offers no such file. Reload it.")

    def cost(self) -> Cost:
        return self._download().cost()

    def run(self, report: Report) -> Frame:
        def watch(progress: Progress) -> None:
            report(progress.stage, progress.fraction)

        with (
            tempfile.TemporaryFile() as raw,
            io.TextIOWrapper(raw, encoding="utf-8", newline="") as text,
        ):
            self._download().write(text, watch)
            text.flush()
            return {"data": {"path": f"_download/{files.save(raw)}/{self.item}"}}


def serve_download(file_id: str, name: str) -> Response:
    try:
        path = files.path(file_id)
    except ValueError:
        return Response("This file has expired. Ask for it again.", 404, mimetype="text/plain")
    plain_name = re.sub(r"[^\w.-]", "_", name, flags=re.ASCII)
    return send_file(path, "application/octet-stream", True, plain_name)
