"""What a piece of work is expected to take."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Cost:
    """A rough forecast for a small machine: wall-clock seconds, and peak bytes of memory."""

    seconds: float
    memory: int = 0
