"""Gathers the figures that explain one design."""

from collections.abc import Iterable

from rapcore.analysis.independence import independence_remark
from rapcore.analysis.results import Explanation, Material, Outages
from rapcore.analysis.spaces import evaluated, recent_space
from rapcore.analysis.upgrades import today
from rapcore.model import Design, EvaluatedDesign, Project


def materials(project: Project, designs: Iterable[EvaluatedDesign]) -> list[list[Material]]:
    """What each design is made of."""
    from rapcore.analysis.kinds import KINDS

    return list(KINDS[project.system.kind].materials(recent_space(project), designs))


def outages_of_each(project: Project, designs: Iterable[EvaluatedDesign]) -> list[Outages]:
    """Empty unless the system is repairable."""
    from rapcore.analysis.kinds import KINDS

    outages_of = KINDS[project.system.kind].outages
    return list(outages_of(project.system, recent_space(project), designs)) if outages_of else []


def outages(project: Project, design: Design) -> Outages | None:
    """None unless the system is repairable. Raises InputError if the design does not fit the catalog."""
    return next(iter(outages_of_each(project, [evaluated(recent_space(project), design)])), None)


def explain(project: Project, design: Design) -> Explanation:
    """The design may break the project's limits. Raises InputError if it does not fit the catalog."""
    from rapcore.analysis.breaches import breaches
    from rapcore.analysis.importance import weak_spots
    from rapcore.analysis.kinds import KINDS
    from rapcore.analysis.steps import steps
    from rapcore.analysis.uncertainty import uncertainties

    space, analyses = recent_space(project), KINDS[project.system.kind]
    row = space.encode(design)
    scores = space.score(row[None])
    (figures,) = space.describe(row[None], scores)
    subsystems = weak_spots(space, row, figures, analyses.own_failures)
    weakest = max(subsystems, key=lambda part: part.share.worst)
    rules = analyses.rules(space, row)
    return Explanation(
        design=figures,
        subsystems=subsystems,
        weakest=weakest.name if weakest.share.worst else None,
        additions=steps(space, row, rules, +1),
        removals=steps(space, row, rules, -1),
        uncertainties=uncertainties(project, figures, analyses.extremes) if analyses.extremes else (),
        supply=analyses.supply(project.system, figures) if analyses.supply else None,
        breaches=tuple(breaches(space, scores, figures)),
        outages=next(iter(outages_of_each(project, [figures])), None),
        remark=independence_remark(project, figures),
        trips=tuple(analyses.trips(space, row[None])[0].tolist()) if analyses.trips else (),
        today=today(project),
    )
