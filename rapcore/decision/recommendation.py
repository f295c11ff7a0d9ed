"""The safest choice in one sentence: what the extra money insures against."""

from rapcore.decision.findings import Around, Safest
from rapcore.decision.phrases import listed, percent, spent, takes
from rapcore.evaluation.money import regret
from rapcore.model import EvaluatedDesign


def describe_safest(around: Around) -> str:
    """Empty until it is worked out."""
    if (safest := around.safest) is None:
        return ""
    if safest.design is None:
        if not safest.proved:
            return "No design was found that meets the goal in every case, but there may be one."
        return "No design meets the goal in every case" + (f": none does if {safest.change}." if safest.change else ".")
    title, doubt = ("safest choice", "") if safest.proved else ("safest choice found", " That is not proved.")
    if not is_another(around):
        return f"This design is also the {title}.{doubt}"
    return f"The {title} {_price(around, safest.design)}, and {_insurance(around, safest)}.{doubt}"


def is_another(around: Around) -> bool:
    """Whether there is a safest choice that is not the design itself."""
    return bool(around.safest and around.safest.design and around.safest.design.subsystems != around.design.subsystems)


def _price(around: Around, design: EvaluatedDesign) -> str:
    project = around.project
    extra = project.goal.spent_on(design) - project.goal.spent_on(around.design)
    if abs(extra) <= 1e-9 * project.goal.spent_on(design):
        return f"has the same {project.goal.resource}"
    return takes(project, spent(project, abs(extra)), "more" if extra > 0 else "less")


def _insurance(around: Around, safest: Safest) -> str:
    question, goal = around.question, around.question.goal
    if misses := [case.change for case in around.scenarios if case.verdict == "misses"]:
        return f"insures against missing the goal if {listed(misses, 'or')}"
    if goal.minimises == "cost":
        return "meets the goal in every case too"

    worst, change = max(
        (regret(goal, goal.objective_of(case.kept), goal.objective_of(case.winner)), case.change)
        for case in around.scenarios
        if case.kept and case.winner
    )
    before, after = (
        spent(question, each) if goal.money else percent(each) for each in (worst, safest.worst_regret or 0)
    )
    what = "its total is" if goal.money else "its failures are"
    risk = f"insures against the case that {change}" if change else "does better with the data as entered"
    return f"{risk}: at worst {what} {after} above the best, against {before}"
