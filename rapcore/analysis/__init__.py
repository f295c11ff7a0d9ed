"""Why a design is as good as it is. The functions load the numerics when first called."""

from rapcore.analysis.explaining import evaluate_each, explain
from rapcore.analysis.figures import (
    Estimate,
    Explanation,
    FailureCurve,
    Simulation,
    Step,
    SubsystemFigures,
    Supply,
)
from rapcore.analysis.over_time import failure_over_time
from rapcore.analysis.simulation import simulate
from rapcore.analysis.wording import SUPPLY_HELP, Cell, TextTable, amount_cell, key_figures, supply_figures, tables

__all__ = [
    "SUPPLY_HELP",
    "Cell",
    "Estimate",
    "Explanation",
    "FailureCurve",
    "Simulation",
    "Step",
    "SubsystemFigures",
    "Supply",
    "TextTable",
    "amount_cell",
    "evaluate_each",
    "explain",
    "failure_over_time",
    "key_figures",
    "simulate",
    "supply_figures",
    "tables",
]
