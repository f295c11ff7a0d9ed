import importlib

from rapcore.jit.cache import cache_folder


def test_compile_leaves_kernels_in_the_cache(rap, monkeypatch):
    monkeypatch.setattr(importlib.import_module("rapcore.cli.compile"), "EXAMPLES", {"lev4": None})
    done = rap("compile")
    assert done.status == 0 and "The solvers are compiled" in done.out
    assert any("enumerate_configurations" in file.name for file in cache_folder().rglob("*"))
