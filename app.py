"""The dashboard, wired together. `gunicorn app:server` and `python app.py` both serve it."""

from typing import TYPE_CHECKING

# Installed from a wheel, this file and `pages` are inside the package kcore_dashboard.
if __package__ and not TYPE_CHECKING:
    from .pages import jobs, registry, shell
    from .pages.server import launch, web
else:
    from pages import jobs, registry, shell
    from pages.server import launch, web

app = web.create_app()
shell.install(app, jobs.install(app, registry.resolve))
server = app.server


def main() -> None:
    launch.launch(app)


if __name__ == "__main__":
    main()
