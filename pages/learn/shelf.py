"""The lessons on offer: our own, and those in a teacher's folder."""

from dataclasses import dataclass, field
from pathlib import Path

from ..server.settings import settings
from .lesson import Lesson, read_lesson

OWN_LESSONS = Path(__file__).with_name("lessons")


@dataclass
class Shelf:
    """`lessons` are in order, by name. `faults` say why a file, by name, is not among them."""

    lessons: dict[str, Lesson] = field(default_factory=dict)
    faults: dict[str, str] = field(default_factory=dict)


def read_shelf() -> Shelf:
    """Read afresh each time, so that an edited file needs no restart."""
    shelf = Shelf()
    for folder in filter(None, (OWN_LESSONS, settings().lessons_dir)):
        try:
            paths = sorted(folder.iterdir())
        except OSError as error:
            shelf.faults[""] = f"The folder in KCORE_LESSONS_DIR cannot be read: {error.strerror}."
            continue
        for path in paths:
            if path.suffix.lower() != ".toml" or path.name.startswith("."):
                continue
            try:
                shelf.lessons[path.stem] = read_lesson(path.read_bytes())
            except OSError as error:
                shelf.faults[path.stem] = f"{path.name} cannot be read: {error.strerror}."
            except ValueError as error:
                shelf.faults[path.stem] = f"{path.name} is left out. {error}"
    shelf.lessons = dict(sorted(shelf.lessons.items(), key=lambda item: item[1].position))
    return shelf
