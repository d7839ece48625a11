"""How each web process reaches the server's one dispatcher.

The first process that needs it takes a file lock and runs it; its siblings call it over a local
socket. The lock dies with its holder, so after a crash the next caller takes over.
"""

import contextlib
import logging
import os
import socket
import sys
import threading
import time
from collections.abc import Callable
from multiprocessing import AuthenticationError
from multiprocessing.connection import Client, Listener
from pathlib import Path
from typing import Any

import psutil
from filelock import FileLock, Timeout

from ..server.folder import private_folder, secret
from .dispatcher import Crew, Dispatcher

log = logging.getLogger("kcore.jobs")

_TAKEOVER_SECONDS = 3
_ANSWER_SECONDS = 10


class Link:
    def __init__(self, hire: Callable[[], Crew]) -> None:
        self._hire = hire
        self._dispatcher: Dispatcher | None = None
        self._election = threading.Lock()
        self._spare: list[Any] = []  # connections that no thread is using

    def run_alone(self) -> None:
        """For a server of one process, whose parent may have started other servers too."""
        self._dispatcher = Dispatcher(self._hire())

    def call(self, method: Callable[..., Any], *arguments: Any) -> Any:
        """Call a method of the dispatcher. Raises an OSError if there is none to be had."""
        deadline = time.monotonic() + _TAKEOVER_SECONDS
        while self._dispatcher is None:
            try:
                return self._call_sibling(method.__name__, arguments)
            except (OSError, EOFError, AuthenticationError) as error:
                if time.monotonic() > deadline:
                    raise ConnectionError("The dispatcher does not answer.") from error
                if not self._take_over():
                    time.sleep(0.02)
        return method(self._dispatcher, *arguments)

    def _call_sibling(self, name: str, arguments: tuple) -> Any:
        try:
            connection = self._spare.pop()
        except IndexError:
            connection = Client(_family_file("address").read_text(), authkey=secret())
        try:
            connection.send((name, arguments))
            if not connection.poll(_ANSWER_SECONDS):
                raise TimeoutError
            answer = connection.recv()
        except BaseException:
            connection.close()
            self._spare.clear()
            raise
        self._spare.append(connection)
        return answer

    def _take_over(self) -> bool:
        with self._election:
            if self._dispatcher is None:
                lock = FileLock(_family_file("lock"), thread_local=False)
                try:
                    lock.acquire(blocking=False)
                except Timeout:
                    return False
                listener = Listener(backlog=128, authkey=secret())
                _family_file("address").write_text(str(listener.address))
                self._lock, self._dispatcher = lock, Dispatcher(self._hire())
                threading.Thread(target=self._accept, args=(listener,), daemon=True).start()
                log.info("This process dispatches the jobs")
                _forget_dead_families()
            return True

    def _accept(self, listener: Listener) -> None:
        while threading.main_thread().is_alive():
            try:
                threading.Thread(
                    target=self._answer, args=(listener.accept(),), daemon=True
                ).start()
            except (OSError, EOFError, AuthenticationError):
                time.sleep(0.05)

    def _answer(self, connection: Any) -> None:
        with connection, contextlib.suppress(OSError, EOFError):
            while True:
                name, arguments = connection.recv()
                connection.send(getattr(self._dispatcher, name)(*arguments))


def _family_file(kind: str) -> Path:
    """The web processes of one server are children of one parent, except on Windows."""
    parent = os.getpid() if sys.platform == "win32" else os.getppid()
    return private_folder("servers") / f"{socket.gethostname()}@{parent}.{kind}"


def _forget_dead_families() -> None:
    for file in private_folder("servers").iterdir():
        host, _, parent = file.stem.rpartition("@")
        if host == socket.gethostname() and not psutil.pid_exists(int(parent)):
            file.unlink(missing_ok=True)
