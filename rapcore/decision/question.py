"""By what one design is judged against another."""

from math import inf, log, log1p

from rapcore.decision.fronts import prices_failure, sensible_design
from rapcore.model import EvaluatedDesign, Project, Result

_SAME = 1e-9  # relative; a smaller difference is not worth another design


def question_for(project: Project, design: EvaluatedDesign, result: Result | None) -> Project:
    """The project with a goal that has one answer. A front has none, so its design gets the goal that it stands for."""
    goal = project.goal
    if not goal.is_front:
        return project
    listed = result.designs if result else ()
    if prices_failure(project) and (design not in listed or design == listed[sensible_design(project, listed)]):
        return project.replace(goal=goal.replace(kind="lowest_total_cost"))
    limits = goal.limits | {project.goal.resource: project.goal.spent_on(design)}
    return project.replace(goal=goal.replace(kind="most_reliable", limits=limits, target=None))


def objective(question: Project, design: EvaluatedDesign) -> float:
    """What the goal minimises. For reliability it is −log success, which keeps its digits near both 0 and 1."""
    value, success = question.goal.objective_of(design), getattr(design.success, question.goal.basis)
    if question.goal.money:
        return value
    return -log1p(-value) if value < 0.5 else -log(success) if success else inf


def beats(question: Project, one: EvaluatedDesign, other: EvaluatedDesign, margin: float = _SAME) -> bool:
    return objective(question, one) < objective(question, other) * (1 - margin)
