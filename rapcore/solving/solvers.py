"""The table of solvers.

A solver is a module with a pydantic class `Settings`, a function `search(run, settings) -> Outcome` and, if it
cannot honour every project of its kinds and goals, a function `refusal(project) -> str | None`.
Modules load on first use, because they import numba.
"""

from dataclasses import dataclass
from importlib import import_module
from types import ModuleType
from typing import Literal, cast, get_args

from pydantic import BaseModel

from rapcore.model import GoalKind, InputError, Project, SystemKind
from rapcore.model.goals import GOALS
from rapcore.solving.features import features_of

# The heuristics judge designs by the evaluator's figures, so they honour what changes those alone. A reserve and mixed
# standby would change what a chromosome may hold.
Honours = Literal["nothing", "figures", "everything"]


@dataclass(frozen=True)
class Solver:
    name: str
    summary: str
    module_name: str
    kinds: tuple[SystemKind, ...] = get_args(SystemKind)
    goals: tuple[GoalKind, ...] = get_args(GoalKind)
    honours: Honours = "nothing"  # of the features beyond the papers' models

    @property
    def module(self) -> ModuleType:
        return import_module(f"rapcore.{self.module_name}")

    @property
    def settings(self) -> type[BaseModel]:
        """The model from which `--set` and the settings form are made."""
        return cast(type[BaseModel], self.module.Settings)

    def refusal(self, project: Project) -> str | None:
        """Why this solver is not offered for the project, or None if it is."""
        if project.system.kind not in self.kinds:
            return f"{self.name} is for {' and '.join(self.kinds)} systems, not {project.system.kind} ones."
        if project.goal.kind not in self.goals:
            goals = " or ".join(f"“{GOALS[goal].name}”" for goal in self.goals)
            return f"{self.name} is for the goal {goals}, not “{project.goal.aim.name}”."
        asked = () if self.honours == "everything" else features_of(project)
        if declined := [each.words for each in asked if not (each.figures_only and self.honours == "figures")]:
            return f"{self.name} does not handle {' or '.join(declined)}."
        own_reasons = getattr(self.module, "refusal", None)
        return cast(str | None, own_reasons(project)) if own_reasons else None


SOLVERS = {
    solver.name: solver
    for solver in (
        Solver("auto", "Shows a good design at once, and proves it where it can.", "exact.auto", honours="everything"),
        Solver("exact", "Searches until the answer is proved.", "exact.search", honours="everything"),
        Solver(
            "r-nm-iega",
            "Genetic algorithm that repairs designs onto the budget and trades units within a subsystem.",
            "heuristics.r_nm_iega",
            ("capacity",),
            ("most_reliable",),
            honours="figures",
        ),
        Solver(
            "iega",
            "Plain elitist genetic algorithm with a penalty; the baseline for r-nm-iega.",
            "heuristics.iega",
            ("capacity",),
            ("most_reliable",),
            honours="figures",
        ),
        Solver(
            "qea",
            "Quantum-inspired evolutionary algorithm with two local searches.",
            "heuristics.qea",
            ("capacity",),
            ("cheapest",),
            honours="figures",
        ),
        Solver(
            "memetic",
            "Memetic algorithm that picks one version, a count and a strategy for each subsystem.",
            "heuristics.memetic",
            ("mission",),
            ("most_reliable",),
            honours="figures",
        ),
        Solver(
            "co-sp-nsga2",
            "NSGA-II with repair and local search, for the worst case against the best.",
            "heuristics.co_sp_nsga2",
            ("capacity",),
            ("interval_front",),
            honours="figures",
        ),
        Solver(
            "nsga2",
            "Standard NSGA-II; the baseline for co-sp-nsga2 and mosso.",
            "heuristics.nsga2",
            ("capacity", "tunable"),
            ("cost_front", "interval_front"),
            honours="figures",
        ),
        Solver(
            "mosso",
            "Multi-objective simplified swarm optimization, in eight variants.",
            "heuristics.mosso",
            ("tunable",),
            ("cost_front",),
            honours="figures",
        ),
        Solver(
            "mopso",
            "Multi-objective particle swarm; a baseline for mosso.",
            "heuristics.mopso",
            ("tunable",),
            ("cost_front",),
            honours="figures",
        ),
    )
}


def solver_named(name: str) -> Solver:
    if name not in SOLVERS:
        raise InputError(f"There is no solver “{name}”. The solvers are {', '.join(SOLVERS)}.")
    return SOLVERS[name]


PROVERS = ("auto", "exact")
