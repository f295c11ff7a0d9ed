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

Function = TypeVar("Function", bound=Callable[..., object])
_PACKAGE = Path(__file__).parent
_configuring = threading.Lock()


@cache
def _cache_folder(source_folder: Path) -> Path:
    """Keyed by every source that a kernel can call, because numba notices changes in its own file only."""
    digest = hashlib.sha256()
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
