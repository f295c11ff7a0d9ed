"""Repeated runs that compare solvers, settings and limits, and random systems to try them on."""

from rapcore.studies.generator import generate

__all__ = ["generate"]
