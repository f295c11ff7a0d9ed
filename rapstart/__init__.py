"""The entries of the two programs. This loads nothing heavy, so that it is in charge from the first moment."""

import os
import signal
from importlib import import_module


def rap() -> None:
    _start("rapcore.cli")


def rapstudio() -> None:
    _start("app.main")


def _start(module: str) -> None:
    os.environ.pop("NUMBA_DISABLE_JIT", None)  # meant for other programs: our kernels need numba's arithmetic
    usual = signal.signal(signal.SIGINT, signal.SIG_DFL)  # there is nothing to save yet, and no traceback to show
    main = import_module(module).main
    signal.signal(signal.SIGINT, usual)
    main()
