"""Gathers the figures that explain one design."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from rapcore.analysis.breaches import breaches
from rapcore.analysis.figures import Explanation, SubsystemFigures, case_range
from rapcore.model import CapacitySystem, Design, EvaluatedDesign, InputError, Project

if TYPE_CHECKING:
    from rapcore.evaluation.space import Space

_recent: list[Space] = []


def recent_space(project: Project) -> Space:
    """Designs of a run and of the open project are looked at in turn, and a large catalog takes a while to read."""
    from rapcore.evaluation.spaces import space_of

    for space in tuple(_recent):
        known = space.project
        if known.system is project.system and (known.goal, known.measures) == (project.goal, project.measures):
            return space
    space = space_of(project)
    _recent[:] = [space, *_recent[:1]]
    return space


def evaluate_each(project: Project, designs: Iterable[Design]) -> list[EvaluatedDesign | InputError]:
    """Each design's figures, or why it does not fit the catalog. Raises InputError for an unfinished catalog."""
    space = recent_space(project)

    def attempt(design: Design) -> EvaluatedDesign | InputError:
        try:
            return space.describe(space.encode(design)[None])[0]
        except InputError as error:
            return error

    return [attempt(design) for design in designs]


def explain(project: Project, design: Design) -> Explanation:
    """The design may break the project's limits. Raises InputError if it does not fit the catalog."""
    from rapcore.analysis.importance import birnbaum, contributions, shares
    from rapcore.analysis.steps import steps
    from rapcore.analysis.supply import supply
    from rapcore.analysis.uncertainty import uncertainties

    space, system = recent_space(project), project.system
    row = space.encode(design)
    scores = space.score(row[None])
    (evaluated,) = space.describe(row[None], scores)
    uses, failures = space.subsystem_figures(row)
    slopes = birnbaum(space.diagram, failures)
    share = shares(contributions(space.diagram, failures) @ space.weights)
    columns = failures @ space.weights, share, slopes @ space.weights, (slopes * failures) @ space.weights
    subsystems = tuple(
        SubsystemFigures(
            filling.name,
            filling,
            dict(zip(space.resources, (uses[part] / space.scale).tolist(), strict=True)),
            *(case_range(column[part].clip(0, 1)) for column in columns),
        )
        for part, filling in enumerate(evaluated.subsystems)
    )
    return Explanation(
        design=evaluated,
        subsystems=subsystems,
        weakest=space.names[share[:, 0].argmax()] if share[:, 0].any() else None,
        additions=steps(space, row, +1),
        removals=steps(space, row, -1),
        uncertainties=uncertainties(space, row),
        supply=supply(system, evaluated, space.weights, failures) if isinstance(system, CapacitySystem) else None,
        breaches=tuple(breaches(space, scores, evaluated)),
    )
