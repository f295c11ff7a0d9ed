"""The published heuristics: one file per algorithm, over shared operators and one run loop (`loop.py`)."""
