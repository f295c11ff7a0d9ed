"""The one way in which kernels are compiled and cached.

Compiling takes seconds, holds the interpreter lock and cannot be stopped. So a kernel that is not in the cache is
ordered from a child process. Until it arrives, Python runs the kernel where the work is small, and otherwise waits.
"""

import os
import time
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast

from numba.core import config
from numba.core.dispatcher import OmittedArg
from numba.core.registry import CPUDispatcher
from numba.core.types import Omitted

from rapcore.jit.cache import KernelCache
from rapcore.jit.child import compiler
from rapcore.jit.delays import current_listener
from rapcore.jit.interpreter import Declined, interpret

if config.DISABLE_JIT:
    raise RuntimeError("rapcore needs numba's compiler. Unset NUMBA_DISABLE_JIT.")

Function = TypeVar("Function", bound=Callable[..., object])
_OPTIONS = {"nopython": True, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_POLL = 0.02  # seconds
_ALLOWANCE = 1.0  # seconds of processor time that Python may spend on one kernel, about what compiling it takes


def kernel(function: Function) -> Function:
    """Compiles on first use. A kernel releases the GIL, so the window stays alive while it runs."""
    return cast(Function, _Kernel(function, _OPTIONS))


def kernel_in_place(function: Function) -> Function:
    """For steps of about a microsecond, in which numba's reference counting would cost more than the step itself.

    Such a kernel, and every kernel that it calls, may only use arrays that its caller owns, and makes or returns none.
    """
    return cast(Function, _Kernel(function, _OPTIONS | {"_nrt": False, "forceinline": True}))


class _Kernel(CPUDispatcher):  # type: ignore[misc]
    def __init__(self, function: Callable[..., object], options: dict[str, Any]) -> None:
        super().__init__(function, targetoptions=dict(options))
        self._cache = KernelCache(self)
        self._allowance = _ALLOWANCE
        # What other kernels call. It lacks the entry from Python, whose code to unpack records is slow to compile.
        self._inner = CPUDispatcher(function, targetoptions=options | {"no_cpython_wrapper": True})
        self._inner._cache = KernelCache(self._inner)

    @property
    def _numba_type_(self) -> Any:
        return self._inner._numba_type_

    def _compile_for_args(self, *arguments: Any) -> Callable[..., Any]:
        """numba calls this where it has no machine code for such arguments, and then calls what it returns."""
        return self._call_uncompiled

    def _call_uncompiled(self, *arguments: Any) -> Any:
        values = [argument.value if isinstance(argument, OmittedArg) else argument for argument in arguments]
        listener, began = current_listener.get(), time.thread_time()
        with listener.delayed():
            signature = tuple(
                Omitted(a.value) if isinstance(a, OmittedArg) else self.typeof_pyval(a) for a in arguments
            )
            name = self._cache.file_name(signature)
            if os.environ.get("RAPSTUDIO_COMPILER") != "inline" and not self._cache.read(name):
                compiler.order(self, signature, name)
                try:
                    return interpret(self, values, partial(self._worth_going_on, began))
                except Declined:
                    pass
                finally:
                    self._allowance -= time.thread_time() - began
                while compiler.alive and not self._cache.read(name):
                    listener.compiling()
                    listener.check_stop()
                    time.sleep(_POLL)
                    compiler.order(self, signature, name)
            if not self._cache.read(name):
                listener.compiling()
            compiled = super()._compile_for_args(*arguments)
        return compiled(*arguments)

    def _worth_going_on(self, began: float) -> bool:
        spent = time.thread_time() - began
        if spent > _POLL:  # a short call is finished even after Stop, since it may be scoring the best design so far
            current_listener.get().check_stop()
        return spent < self._allowance
