"""The child process that compiles kernels into the cache.

It finishes its orders even if its parent has ended, so that a command which answered at once has no need to linger.
Orders pass through a file, which never blocks either side. The child ends when none has come for a while, and takes no
lock: two that meet at a kernel both compile it.
"""

import os
import pickle
import subprocess
import sys
import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from numba.core.serialize import dumps

from rapcore.jit.cache import cache_folder

_NICENESS = 19
_IDLE = 2.0  # seconds
_REMINDER = 5.0  # seconds after which an order is sent again, since the cache may have been emptied


class Order(NamedTuple):
    module: str
    kernel: str
    signature: bytes  # pickled, since loading it imports modules
    file_name: str


class Compiler:
    """The parent's side. The child ends at its first failure, and leaves it to the parent to compile and complain."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None
        self._due: dict[str, float] = {}
        self._orders = Path()

    @property
    def alive(self) -> bool:
        """Whether orders are being taken."""
        return self._process is not None and not self._process.poll()

    def order(self, kernel: Any, signature: tuple[Any, ...], file_name: str) -> None:
        with self._lock, suppress(OSError):
            if self._process is None or self._process.poll() == 0:
                self._process, self._orders = None, cache_folder() / f"{uuid.uuid4().hex}.orders"
                cache_folder().mkdir(parents=True, exist_ok=True)
                self._orders.touch()
                self._process, self._due = _start(self._orders), {}
            if self.alive and time.monotonic() >= self._due.get(file_name, 0):
                self._due[file_name] = time.monotonic() + _REMINDER
                with self._orders.open("ab") as file:
                    file.write(pickle.dumps(Order(kernel.__module__, kernel.__name__, dumps(signature), file_name)))


def _start(orders: Path) -> subprocess.Popen[bytes]:
    frozen = getattr(sys, "frozen", False)  # then packaging/frozen_main.py takes the flag
    arguments = (
        ["--compile-kernels"]
        if frozen
        else ["-P", "-c", f"import sys, {__name__} as child; child.serve(*sys.argv[1:])"]
    )
    # Apart from the terminal: Ctrl+C is not meant for it, and a pipe that it held open would keep a reader waiting.
    apart: dict[str, Any] = {"process_group": 0}
    if sys.platform == "win32":
        apart = {"creationflags": subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP}
    return subprocess.Popen(
        [sys.executable, *arguments, orders, str(os.getpid())],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        **apart,
    )


def serve(orders: str, parent: str) -> None:
    """The child's side."""
    try:
        for order in _received(Path(orders)):
            if hasattr(os, "setpriority") and os.getppid() != int(parent):  # nobody waits for the rest
                os.setpriority(os.PRIO_PROCESS, 0, _NICENESS)
            kernel = getattr(import_module(order.module), order.kernel)
            if not kernel._cache.read(order.file_name):
                signature = pickle.loads(order.signature)
                kernel.compile(signature)
                kernel._cache.save_overload(signature, kernel.overloads[signature])  # even if compiled earlier
            if not kernel._cache.read(order.file_name):
                sys.exit(1)
    finally:
        Path(orders).unlink(missing_ok=True)


def _received(orders: Path) -> Iterator[Order]:
    place, last = 0, time.monotonic()
    while time.monotonic() < last + _IDLE:
        try:
            with orders.open("rb") as file:
                file.seek(place)
                order, place = pickle.load(file), file.tell()
        except (EOFError, pickle.UnpicklingError):  # none yet, or half of one
            time.sleep(0.02)
            continue
        except FileNotFoundError:  # the cache was emptied
            return
        yield order
        last = time.monotonic()


compiler = Compiler()
