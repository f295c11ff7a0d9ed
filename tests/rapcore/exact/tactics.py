"""Small systems would be settled at once. Starved, the search splits, deepens and waits as it does on large ones."""

from dataclasses import replace

from rapcore.exact import tactics

STARVED_LISTING = {
    "small_enumeration": 0,
    "few": 0,
    "patience": 0,
    "many_units": 0,
    "seed_failure_of_many": 0.99,
    "worth_splitting": 0,
    "first_guess": False,
}
STARVED_SERIES = {"splits_per_listing": 2, "short_pass": 1, "box_allowance": 3e4, "box_width": 1, "width_per_corner": 0}
STARVED_NETWORK = {
    "pass_allowance": 1e5,
    "first_rounds": 0,
    "beam_width": 1,
    "first_cells": 1,
    "first_beliefs": 4,
    "fewest_points": 4,
    "tangent_rounds": 20,
}
STARVED_ASSEMBLIES = {"first_tolerance": 0.5, "front_allowance": 1e5, "largest_sum": 3, "first_deepening": 1}
STARVED = STARVED_LISTING | STARVED_SERIES | STARVED_NETWORK | STARVED_ASSEMBLIES


def use(monkeypatch, **changes):
    monkeypatch.setattr(tactics, "USUAL", replace(tactics.USUAL, **changes))
