"""The start of both programs of the self-contained application. They differ only in name."""

import multiprocessing
import sys
from pathlib import Path

import any_processor  # noqa: F401

import rapstart

if __name__ == "__main__":
    multiprocessing.freeze_support()
    if sys.argv[1:2] == ["--compile-kernels"]:  # see rapcore.jit.child
        from rapcore.jit.child import serve

        serve(*sys.argv[2:])
    else:
        (rapstart.rap if Path(sys.executable).stem == "rap" else rapstart.rapstudio)()
