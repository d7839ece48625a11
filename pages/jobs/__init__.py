"""Background jobs: a page asks for one in assets/jobs.js, and frames stream back to it."""

from .callback import install

__all__ = ["install"]
