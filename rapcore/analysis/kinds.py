"""Which analyses each kind of system has. `Any` stands for a system or a space of that kind."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from rapcore.analysis.ageing import Ageing, ageing_of_lives, ageing_of_tuned_units
from rapcore.analysis.experiments import independent_trials, long_history
from rapcore.analysis.interruptions import interruptions
from rapcore.analysis.material_lists import catalog_materials, tuned_materials
from rapcore.analysis.proof_tests import trips_on_demand
from rapcore.analysis.results import Material, Outages, Simulation, Supply
from rapcore.analysis.rules import Rules, catalog_rules, tuned_rules
from rapcore.analysis.safety import channel_materials, independent_pfds, safety_rules
from rapcore.analysis.sampling import demand_is_met, mission_succeeds, tuned_mission_succeeds
from rapcore.analysis.supply import supply
from rapcore.analysis.uncertainty import Extremes, extreme_lives, extreme_tables
from rapcore.arrays import Floats
from rapcore.evaluation.own_failures import own_failures
from rapcore.evaluation.safety import SafetySpace
from rapcore.evaluation.space import Rows, Space
from rapcore.model import EvaluatedDesign, SystemKind


@dataclass(frozen=True)
class Analyses:
    experiment: Callable[[Any, EvaluatedDesign, int, int], Iterator[Simulation]]  # of so many trials, from a seed
    rules: Callable[[Any, Rows], Sequence[Rules]] = catalog_rules  # of each subsystem of a design
    materials: Callable[[Any, Iterable[EvaluatedDesign]], Iterator[list[Material]]] = catalog_materials
    own_failures: Callable[[Any, Rows], Floats] | None = own_failures  # for the kinds with common causes
    extremes: Extremes | None = None  # for the kinds with intervals
    supply: Callable[[Any, EvaluatedDesign], Supply | None] | None = None
    outages: Callable[[Any, Any, Iterable[EvaluatedDesign]], Iterator[Outages]] | None = None
    trips: Callable[[Any, Rows], Floats] | None = None
    ageing: Callable[[Any, Space, EvaluatedDesign, Sequence[int]], Ageing | None] | None = None


KINDS: dict[SystemKind, Analyses] = {
    "capacity": Analyses(partial(independent_trials, demand_is_met), extremes=extreme_tables, supply=supply),
    "mission": Analyses(partial(independent_trials, mission_succeeds), extremes=extreme_lives, ageing=ageing_of_lives),
    "repairable": Analyses(long_history, outages=interruptions),
    "safety": Analyses(
        partial(independent_trials, trips_on_demand),
        rules=safety_rules,
        materials=channel_materials,
        own_failures=independent_pfds,
        trips=SafetySpace.trips,
    ),
    "tunable": Analyses(
        partial(independent_trials, tuned_mission_succeeds),
        rules=tuned_rules,
        materials=tuned_materials,
        own_failures=None,
        ageing=ageing_of_tuned_units,
    ),
}
