"""Kernels for steps that take about a microsecond."""

from typing import Any, cast

from rapcore.jit import Function, kernel


def kernel_in_place(function: Function) -> Function:
    """A kernel that only reads and writes arrays which its caller owns; it can neither make nor return one.

    That lets numba drop its reference counting, which would otherwise cost more than the step itself.
    """
    compiled = kernel(function)
    getattr(cast(Any, compiled), "targetoptions", {}).update(_nrt=False, forceinline=True, no_cfunc_wrapper=True)
    return compiled
