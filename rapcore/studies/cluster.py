"""The workers of a Dask scheduler as an executor whose failures are told in words."""

import logging
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, InvalidStateError
from contextlib import contextmanager, suppress
from typing import Any

from rapcore.model import InputError
from rapcore.version import exact_version

_CONNECT_WITHIN, _LOOK_EVERY = 10, 1.0  # seconds
_NO_WORKERS = "The scheduler at {} has no workers. Waiting for one; Ctrl+C keeps the finished runs."


@contextmanager
def cluster_executor(address: str, say: Callable[[str], object] = logging.warning) -> Iterator[Executor]:
    """`say` is told, on another thread, whenever the scheduler is left without workers."""
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError("A scheduler needs Dask. Install it with: pip install distributed") from error
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)  # it would add a traceback to our own words
    try:
        client = Client(address, timeout=_CONNECT_WITHIN, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}: {error}") from error
    cluster, ended = _Cluster(client, address), threading.Event()
    threading.Thread(target=cluster.watch, args=(ended, say), name="rapstudio cluster", daemon=True).start()
    try:
        yield cluster
    finally:
        ended.set()
        with suppress(OSError):  # a scheduler that is gone cannot be taken leave of
            client.close()


class _Cluster(Executor):
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._workers = client.get_executor(pure=False)

    def submit(self, work: Callable[..., Any], /, *arguments: Any, **named: Any) -> Future[Any]:
        try:
            sent = self._workers.submit(_on_our_version(), work, *arguments, **named)
        except Exception as error:
            raise self._lost() from error
        told: Future[Any] = Future()
        told.add_done_callback(lambda _: sent.cancel())
        sent.add_done_callback(lambda _: self._pass_on(sent, told))
        return told

    def watch(self, ended: threading.Event, say: Callable[[str], object]) -> None:
        had_workers = True
        while not ended.is_set():
            with suppress(Exception):  # the runs report a scheduler that is gone
                has_workers = bool(self._client.nthreads())
                if had_workers and not has_workers:
                    say(_NO_WORKERS.format(self._address))
                had_workers = has_workers
            ended.wait(_LOOK_EVERY)

    def _pass_on(self, sent: Future[Any], told: Future[Any]) -> None:
        with suppress(InvalidStateError):  # nobody waits for it any more
            if sent.cancelled() or sent.exception() is not None:
                told.set_exception(self._lost())
            elif isinstance(sent.result(), Exception):
                told.set_exception(InputError(f"A run failed on the cluster: {sent.result()}"))
            else:
                told.set_result(sent.result())

    def _lost(self) -> InputError:
        return InputError(f"The cluster at {self._address} stopped answering, or a worker lacks RAP Studio.")


def _on_our_version() -> Callable[..., Any]:
    """An inner function travels whole, so that it works on a worker whose version knows nothing of it.

    It returns its errors, so that whatever is raised is Dask's.
    """
    ours = exact_version()

    def checked(work: Callable[..., Any], *arguments: Any, **named: Any) -> Any:
        from rapcore import version

        theirs = version.exact_version() if hasattr(version, "exact_version") else version.__version__
        if theirs != ours:
            return RuntimeError(f"a worker has RAP Studio {theirs}, and this computer {ours}. Install the same on all.")
        try:
            return work(*arguments, **named)
        except Exception as error:
            return RuntimeError(f"{error}.")

    return checked
