"""Charts, each described once. The window draws a description, and `as_svg` sets it for a report or a file."""

from rapcore.charts.description import Axis, Chart, Guide, Series
from rapcore.charts.svg import as_svg

__all__ = ["Axis", "Chart", "Guide", "Series", "as_svg"]
