"""The one way in which kernels are compiled and cached."""

import hashlib
import os
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TypeVar, cast

import numba
import platformdirs

from rapcore.version import __version__

Function = TypeVar("Function", bound=Callable[..., object])
_PACKAGE = Path(__file__).parent
_configuring = threading.Lock()


@cache
def _cache_folder(source_folder: Path) -> Path:
    """Keyed by every source that a kernel can call, because numba notices changes in its own file only."""
    digest = hashlib.sha256(__version__.encode())
    for folder in sorted({_PACKAGE / "evaluation", source_folder}):
        for path in sorted(folder.glob("*.py")):
            if b"@kernel" in (source := path.read_bytes()):
                digest.update(source)
    root = os.environ.get("RAPSTUDIO_CACHE") or platformdirs.user_cache_dir("rapstudio", appauthor=False)
    return Path(root) / "kernels" / f"{source_folder.name}-{digest.hexdigest()[:16]}"


def kernel(function: Function) -> Function:
    """Compiles on first use. A kernel releases the GIL, so the window stays alive while it runs."""
    options = {"nogil": True, "error_model": "numpy"}
    with _configuring:
        previous = numba.config.CACHE_DIR
        numba.config.CACHE_DIR = str(_cache_folder(Path(function.__code__.co_filename).parent))
        try:
            return cast(Function, numba.njit(cache=True, **options)(function))
        except RuntimeError:  # no cache folder is writable
            return cast(Function, numba.njit(**options)(function))
        finally:
            numba.config.CACHE_DIR = previous


def kernel_in_place(function: Function) -> Function:
    """For steps of about a microsecond, in which numba's reference counting would cost more than the step itself.

    Such a kernel, and every kernel that it calls, may only use arrays that its caller owns, and makes or returns none.
    """
    compiled = kernel(function)
    getattr(compiled, "targetoptions", {}).update(_nrt=False, forceinline=True, no_cfunc_wrapper=True)
    return compiled
