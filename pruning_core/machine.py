"""How many cores and how much memory this process may use. A container's limits count."""

import math
import os
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

import psutil

_MEMBERSHIP = Path("/proc/self/cgroup")
_CGROUPS = Path("/sys/fs/cgroup")

# The limit, the usage, and the prefix of the memory.stat entries that include nested groups.
_MEMORY_FILES = (
    ("memory.max", "memory.current", ""),
    ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_"),
)


def cores() -> int:
    """The number of threads worth running. The variable KCORE_THREADS overrides it."""
    if chosen := os.environ.get("KCORE_THREADS", "").strip():
        if not chosen.isdecimal() or int(chosen) < 1:
            raise ValueError(f"KCORE_THREADS must be a whole number from 1 up, not {chosen!r}.")
        return int(chosen)
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    limits = [allowed or 1]
    for group in _groups("cpu"):
        match _numbers(group / "cpu.max", group / "cpu.cfs_quota_us", group / "cpu.cfs_period_us"):
            case [quota, period] if quota and period:
                limits.append(math.ceil(quota / period))
    return min(limits)


def available_memory() -> int:
    """The bytes that can still be taken without swapping or being killed."""
    limits = [psutil.virtual_memory().available]
    for group in _groups("memory"):
        for limit_file, usage_file, prefix in _MEMORY_FILES:
            match _numbers(group / limit_file):
                case [limit] if limit < 2**62:  # version 1 writes "no limit" as a huge number
                    used = sum(_numbers(group / usage_file)) - _page_cache(group, prefix)
                    limits.append(limit - max(used, 0))
    return max(min(limits), 0)


def _page_cache(group: Path, prefix: str) -> int:
    """Cached file contents count as usage, but the kernel gives them back on demand."""
    words = _read(group / "memory.stat").split()
    entries = dict(zip(words[::2], words[1::2], strict=False))
    return sum(int(entries.get(prefix + name, 0)) for name in ("active_file", "inactive_file"))


def _groups(controller: str) -> Iterator[Path]:
    """This process's control group and all those above it, in cgroup version 1 or 2.

    A container may see its own group at the top, under another name than it is listed by. The
    folders that do not exist then set no limit.
    """
    for line in _read(_MEMBERSHIP).splitlines():
        _, controllers, name = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            top = _CGROUPS / controller if controllers else _CGROUPS
            group = PurePosixPath(name.lstrip("/"))
            yield from (top / level for level in (group, *group.parents))


def _numbers(*files: Path) -> list[int]:
    """The whole numbers in the files. "max" and "-1", which mean no limit, are left out."""
    return [int(word) for file in files for word in _read(file).split() if word.isdecimal()]


def _read(file: Path) -> str:
    try:
        return os.fsdecode(file.read_bytes())
    except OSError:
        return ""
