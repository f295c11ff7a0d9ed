"""Turns a project into arrays, and designs into figures."""
