"""Turns the question of a study into checked cases, so that no run can be refused once the study has begun."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from math import prod
from typing import Any

from rapcore.model import Economics, Goal, InputError, Project, problems
from rapcore.model.problems import refuse
from rapcore.model.reading import validated
from rapcore.model.system_problems import system_problems
from rapcore.solving import checked_settings
from rapcore.solving.solvers import PROVERS, SOLVERS, Solver, solver_named
from rapcore.studies.sweeps import LIMIT, Sweep, goal_parts, sweep_of
from rapcore.text import describe_goal, format_number

_MOST_RUNS = 50_000


@dataclass(frozen=True, eq=False)
class Case:
    """One solver at one value of every sweep. Cases with the same goal share one `project` object."""

    solver: str
    values: tuple[Any, ...]
    project: Project
    settings: Mapping[str, Any]


@dataclass(frozen=True)
class Study:
    project: Project
    solvers: tuple[str, ...]
    sweeps: tuple[Sweep, ...]
    cases: tuple[Case, ...]  # by solver and then by sweep, the last of which changes fastest
    seeds: range
    time_limit: float | None  # of each run
    proof_effort: float

    @property
    def runs(self) -> int:
        return len(self.cases) * len(self.seeds)

    @property
    def has_heuristics(self) -> bool:
        return not set(self.solvers) <= set(PROVERS)

    def describe_goal(self) -> str:
        """Without the parts that are swept."""
        goal, swept = self.project.goal, {(sweep.kind, sweep.name) for sweep in self.sweeps}
        limits = {name: limit for name, limit in goal.limits.items() if ("limit", name) not in swept}
        target = None if ("target", "target") in swept else goal.target
        return describe_goal(self.project.replace(goal=goal.replace(limits=limits, target=target)))

    def label(self, case: Case) -> str:
        """What sets the case apart from the others."""
        values = [f"{sweep.name} {value_text(value)}" for sweep, value in zip(self.sweeps, case.values, strict=True)]
        return ", ".join([case.solver] * (len(self.solvers) > 1 or not values) + values)


def value_text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return format_number(value) if isinstance(value, float) else str(value)


def plan_study(
    project: Project,
    solvers: Sequence[str] = (),
    sweeps: Mapping[str, str | Sequence[Any]] | None = None,
    settings: Mapping[str, Any] | None = None,
    runs: int | None = None,
    seed: int = 1,
    time_limit: float | None = None,
    proof_effort: float = 10,
) -> Study:
    """Every solver runs `runs` times, from `seed` on, at every combination of the swept values.

    A key of `settings` is `NAME` for every solver that has it, or `SOLVER.NAME`. Without `solvers`, a sweep of the
    goal uses `auto`, and any other study the heuristics that fit. `proof_effort` is `auto`'s effort for the optimum
    that runs are measured against, or 0 for none. Raises InputError.
    """
    refuse(system_problems(project.system))
    project = unthinned(project)
    sweeps, settings = sweeps or {}, settings or {}
    chosen = [solver_named(name) for name in dict.fromkeys(solvers)] or _usual_solvers(project, list(sweeps))
    axes = tuple(sweep_of(project, chosen, subject, values) for subject, values in sweeps.items())
    if len({(axis.kind, axis.name) for axis in axes}) < len(axes):
        raise InputError("The same limit is swept twice.")
    if runs is None:
        runs = usual_runs([solver.name for solver in chosen])
    total = runs * len(chosen) * prod(len(axis.values) for axis in axes)
    if not 1 <= total <= _MOST_RUNS:
        raise InputError(f"The study has {total:,} runs in all, but must have between 1 and {_MOST_RUNS:,}.")
    for name, value in (("seed", seed), ("time limit", time_limit or 0), ("proof effort", proof_effort)):
        if not 0 <= value < float("inf"):
            raise InputError(f"The {name} is {value}, but must be 0 or more.")
    cases, names = _cases(project, chosen, axes, settings), tuple(solver.name for solver in chosen)
    return Study(project, names, axes, cases, range(seed, seed + runs), time_limit, proof_effort)


def unthinned(project: Project) -> Project:
    """A front is cut short and thinned for reading only. Scores against what is left would rank solvers wrongly."""
    return project.replace(goal=project.goal.replace(ceiling=None, resolution=None))


def usual_runs(solvers: Sequence[str]) -> int:
    return 1 if set(solvers) <= set(PROVERS) else 10


def _usual_solvers(project: Project, subjects: Sequence[str]) -> list[Solver]:
    swept = {subject for subject in subjects if subject.removeprefix(LIMIT) not in goal_parts(project)}
    fitting = [solver for solver in SOLVERS.values() if solver.name not in PROVERS and not solver.refusal(project)]
    if not fitting or (subjects and not swept):
        return [SOLVERS["auto"]]
    return [solver for solver in fitting if swept <= solver.settings.model_fields.keys()] or fitting


def _cases(
    project: Project, solvers: Sequence[Solver], sweeps: Sequence[Sweep], settings: Mapping[str, Any]
) -> tuple[Case, ...]:
    cases, projects = [], dict[str, Project]()
    for solver, fixed in zip(solvers, _settings_by_solver(solvers, settings), strict=True):
        for values in product(*(sweep.values for sweep in sweeps)):
            pairs = list(zip(sweeps, values, strict=True))
            own = {**fixed, **{sweep.name: value for sweep, value in pairs if sweep.kind == "setting"}}
            checked, key = checked_settings(solver, own), repr([v for sweep, v in pairs if sweep.kind != "setting"])
            if key not in projects:
                projects[key] = _varied(project, pairs)
                refuse(problems(projects[key]))
            if reason := solver.refusal(projects[key]):
                raise InputError(reason)
            read = tuple(getattr(checked, sweep.name) if sweep.kind == "setting" else value for sweep, value in pairs)
            cases.append(Case(solver.name, read, projects[key], own))
    return tuple(cases)


def _varied(project: Project, pairs: Sequence[tuple[Sweep, Any]]) -> Project:
    goal, economics = project.goal.model_dump(), project.economics.model_dump() if project.economics else {}
    places = {"target": goal, "limit": goal["limits"], "economics": economics, "setting": {}}
    for sweep, value in pairs:
        places[sweep.kind][sweep.name] = value
    return project.replace(goal=validated(Goal, goal), economics=validated(Economics, economics) if economics else None)


def _settings_by_solver(solvers: Sequence[Solver], settings: Mapping[str, Any]) -> list[dict[str, Any]]:
    found: list[dict[str, Any]] = [{} for _ in solvers]
    for key in sorted(settings, key=lambda key: "." in key):  # a solver's own value goes before a common one
        owner, _, name = key.rpartition(".")
        takers = [
            own
            for solver, own in zip(solvers, found, strict=True)
            if owner in ("", solver.name) and name in solver.settings.model_fields
        ]
        if not takers:
            raise InputError(f"None of {', '.join(solver.name for solver in solvers)} has a setting “{key}”.")
        for own in takers:
            own[name] = settings[key]
    return found
