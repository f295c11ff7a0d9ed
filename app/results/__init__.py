"""The third step: the designs that were found, and why they are as good as they are."""

from app.results.view import ResultsView

__all__ = ["ResultsView"]
