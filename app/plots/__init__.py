"""Charts in the window's theme."""

from app.plots.plot import Plot

__all__ = ["Plot"]
