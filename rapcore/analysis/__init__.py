"""Why a design is as good as it is. The functions load the numerics when first called."""

from rapcore.analysis.explaining import explain, materials, outages, outages_of_each
from rapcore.analysis.figures import Cell, Figure, TextTable
from rapcore.analysis.headlines import (
    OUTAGE_HELP,
    SUPPLY_HELP,
    cost_figures,
    figure_changes,
    key_figures,
    leading_figures,
    outage_figures,
    supply_figures,
    trip_figures,
)
from rapcore.analysis.independence import independence_remark
from rapcore.analysis.over_time import failure_over_time
from rapcore.analysis.results import (
    Estimate,
    Explanation,
    FailureCurve,
    History,
    Interval,
    Material,
    Outages,
    Simulation,
    Step,
    SubsystemFigures,
    Supply,
)
from rapcore.analysis.simulation import simulate
from rapcore.analysis.spaces import evaluate_each
from rapcore.analysis.upgrades import today, today_and_after
from rapcore.analysis.wording import describe_causes, tables

__all__ = [
    "OUTAGE_HELP",
    "SUPPLY_HELP",
    "Cell",
    "Estimate",
    "Explanation",
    "FailureCurve",
    "Figure",
    "History",
    "Interval",
    "Material",
    "Outages",
    "Simulation",
    "Step",
    "SubsystemFigures",
    "Supply",
    "TextTable",
    "cost_figures",
    "describe_causes",
    "evaluate_each",
    "explain",
    "failure_over_time",
    "figure_changes",
    "independence_remark",
    "key_figures",
    "leading_figures",
    "materials",
    "outage_figures",
    "outages",
    "outages_of_each",
    "simulate",
    "supply_figures",
    "tables",
    "today",
    "today_and_after",
    "trip_figures",
]
