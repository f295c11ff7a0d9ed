"""The Studies page."""

from app.studies.view import StudiesView

__all__ = ["StudiesView"]
