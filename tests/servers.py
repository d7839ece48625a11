"""Real servers for tests, each on a free loopback port and with a cache folder of its own."""

import os
import re
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

ROOT = Path(__file__).parents[1]


def wait_until(condition, what, seconds=60):
    """The first true value of `condition()`. The time only bounds a failure."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}"
        time.sleep(0.03)
    return value


@dataclass
class Program:
    process: subprocess.Popen
    folder: Path
    url: str = ""

    @property
    def cache(self):
        return self.folder / "cache"

    def log(self):
        return (self.folder / "log").read_text(errors="replace")

    def family(self):
        """The process and all its descendants."""
        with suppress(psutil.NoSuchProcess):
            parent = psutil.Process(self.process.pid)
            return [parent, *parent.children(recursive=True)]
        return []

    def wait_for_line(self, pattern):
        def found():
            assert self.process.poll() is None, f"{self.process.args} ended:\n{self.log()}"
            return re.search(pattern, self.log())

        return wait_until(found, f"{pattern!r} in the log", seconds=240)


@contextmanager
def program(command, env=None, *, cwd=ROOT, **options):
    """Run a command, and end it and its descendants afterwards. `options` are for Popen."""
    with tempfile.TemporaryDirectory(prefix="kcore-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        inherited = {
            key: value
            for key, value in os.environ.items()
            if not key.startswith("KCORE_") and key != "REDIS_URL"
        }
        own = {"KCORE_CACHE_DIR": str(folder / "cache"), "TMPDIR": name}
        with (folder / "log").open("wb") as log:
            process = subprocess.Popen(
                command,
                cwd=cwd,
                env=inherited | own | (env or {}),
                stdout=log,
                stderr=log,
                **options,
            )
        running = Program(process, folder)
        try:
            yield running
        finally:
            family = running.family()
            process.terminate()
            with suppress(subprocess.TimeoutExpired):
                process.wait(10)
            for member in family:
                with suppress(psutil.NoSuchProcess):
                    member.kill()
            process.wait()


@contextmanager
def serve(module="app", env=None, *, gunicorn=False):
    """Serve a module's app as `kcore-dashboard` does, or by gunicorn. Yields a Program."""
    if gunicorn:
        arguments = ["gunicorn", "--bind", "127.0.0.1:0", f"{module}:server"]
        ready = r"(?s)Listening at: (http://[\d.:]+).*dispatches the jobs"
    else:
        arguments, ready = [module, "--port", "0"], r"dashboard is at (\S+)/ "
    with program([sys.executable, "-m", *arguments], env) as server:
        server.url = server.wait_for_line(ready)[1]
        yield server


@contextmanager
def dashboard(env=None):
    """The product, with these environment variables. Yields its URL, with no slash at the end."""
    with serve(env=env) as server:
        yield server.url


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def redis_server(port):
    """Redis with nothing on disk. Yields a Program."""
    options = ["--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    with program(["redis-server", *options]) as server:
        server.wait_for_line("Ready to accept connections")
        server.url = f"redis://127.0.0.1:{port}/0"
        yield server


def celery_worker(module, env):
    """A worker with a cache folder of its own, as if on another machine."""
    return program([sys.executable, "-m", module, "--worker"], env)
