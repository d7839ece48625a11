"""A run as JSON or CSV, with all that is needed to repeat it. docs/formats.md describes both."""

import csv
import dataclasses
import json
import math
import os
from pathlib import Path
from typing import Any, TextIO

import numpy as np

from .degrees import FAMILIES, Degrees
from .theory.solver import Solution
from .trajectory import SERIES, Trajectory
from .version import __version__

FORMAT = "kcore-trajectory"
FORMAT_VERSION = 1
_SCALAR_SERIES = ("size", "mean_degree", "mean_branching", "corona_branching")
_CSV_ROWS_AT_ONCE = 4096


def describe_degrees(degrees: Degrees) -> dict[str, Any]:
    """A distribution as plain data, which `restore_degrees` takes back."""
    name = next(name for name, family in FAMILIES.items() if type(degrees) is family)
    return {"family": name} | {f.name: getattr(degrees, f.name) for f in dataclasses.fields(degrees)}  # type: ignore[arg-type]


def restore_degrees(description: dict[str, Any]) -> Degrees:
    parameters = dict(description)
    return FAMILIES[parameters.pop("family")](**parameters)


def _facts(run: Trajectory) -> dict[str, Any]:
    facts = {"format": FORMAT, "format_version": FORMAT_VERSION, "version": __version__}
    for field in dataclasses.fields(run):
        value = getattr(run, field.name)
        if isinstance(value, Degrees):
            value = describe_degrees(value)
        elif isinstance(value, float) and not math.isfinite(value):  # JSON has no such numbers
            value = str(value)
        if field.name not in SERIES:
            facts[field.name] = value
    return facts | {"steps": run.steps}


def write_json(run: Trajectory, file: TextIO) -> None:
    """Undefined values, such as the branching of a step with no parent, become null."""
    file.write(json.dumps(_facts(run))[:-1])
    for name in (*SERIES, "mean_branching"):
        file.write(f',\n"{name}": ' + json.dumps(getattr(run, name).tolist()).replace("NaN", "null"))
    file.write("}\n")


def write_csv(run: Trajectory, file: TextIO) -> None:
    """One comment line of parameters, a header, and a row a step. Undefined cells are empty."""
    file.write(f"# {json.dumps(_facts(run))}\n")
    writer = csv.writer(file, lineterminator="\n")
    degrees = [f"degree_{q}" for q in range(run.degree_distribution.shape[1])]
    writer.writerow(["time", *_SCALAR_SERIES, *(f"branching_{n}" for n in range(run.k)), *degrees])
    columns = [getattr(run, name) for name in (*_SCALAR_SERIES, "branching", "degree_distribution")]
    for first in range(0, run.time.size, _CSV_ROWS_AT_ONCE):
        rows = slice(first, first + _CSV_ROWS_AT_ONCE)
        table = np.column_stack([column[rows] for column in columns]).tolist()
        writer.writerows(
            [t, *("" if math.isnan(value) else value for value in row)]
            for t, row in zip(run.time[rows].tolist(), table, strict=True)
        )


def _parse_csv(text: str) -> dict[str, Any]:
    comment, *lines = text.splitlines()
    header, *rows = filter(None, csv.reader(lines))
    table = np.array([[float(cell or "nan") for cell in row] for row in rows])
    stored = json.loads(comment[1:]) | dict(zip(header, table.T, strict=True))
    for name, prefix in ("branching", "branching_"), ("degree_distribution", "degree_"):
        stored[name] = table[:, [column.startswith(prefix) for column in header]]
    return stored


def _restore(stored: dict[str, Any]) -> Trajectory:
    kind = Solution if stored["engine"] == "theory" else Trajectory
    values = {field.name: stored[field.name] for field in dataclasses.fields(kind)}
    for name in SERIES:
        values[name] = np.array(values[name], dtype=np.int64 if name == "time" else np.float64)
        if len(values[name]) != len(values["time"]):
            raise ValueError(f"{name} has another number of rows than time")
    for name in ("core_fraction", "relaxation_time"):
        if isinstance(values.get(name), str):
            values[name] = float(values[name])
    if values["degrees"] is not None:
        values["degrees"] = restore_degrees(values["degrees"])
    run = kind(**values)
    if run.steps != stored["steps"]:
        raise ValueError(f"it ends at step {run.steps} of {stored['steps']}")
    return run


def read_run(path: str | os.PathLike[str]) -> Trajectory:
    """Read a run from the JSON or CSV that the dashboard and the `kcore` command write."""
    try:
        content = Path(path).read_bytes()
    except OSError as error:
        raise ValueError(f"Cannot open {path}: {error.strerror}.") from error
    try:
        # PowerShell saves a command's output as UTF-16; JSON's rule finds that, and any mark.
        text = content.decode(json.detect_encoding(content)).lstrip()
        stored = _parse_csv(text) if text.startswith("#") else json.loads(text)
        if stored["format"] != FORMAT:
            raise ValueError(f"its format is {stored['format']!r}")
        if stored["format_version"] <= FORMAT_VERSION:
            return _restore(stored)
    except (ValueError, KeyError, TypeError, IndexError) as error:
        cause = f"it has no {error}" if isinstance(error, KeyError) else error
        raise ValueError(
            f"{path} is not a whole run as this program writes it ({cause}). Use the file as it "
            "was downloaded, not one saved again by a spreadsheet."
        ) from error
    raise ValueError(
        f"{path} has format version {stored['format_version']}, and this release reads up to "
        f"{FORMAT_VERSION}. Upgrade to open it."
    )
