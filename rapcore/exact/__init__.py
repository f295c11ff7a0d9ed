"""The search that proves."""
