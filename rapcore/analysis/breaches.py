"""Where a design that was entered by hand leaves the project's limits."""

from collections.abc import Iterator

from rapcore.analysis.kinds import KINDS
from rapcore.evaluation.space import Scores, Space
from rapcore.model import Design
from rapcore.model.tree import way
from rapcore.text import format_number, success_word


def breaches(space: Space, scores: Scores, design: Design) -> Iterator[str]:
    """`scores` are those of the one design."""
    goal = space.goal
    for resource, used, limit, scale in zip(space.resources, scores.uses[0], space.limits, space.scale, strict=True):
        if used > limit:
            amount, allowed = format_number(float(used / scale), 9), format_number(goal.limits[resource])
            yield f"The {resource} of {amount} is above the limit of {allowed}."
    if goal.target is not None and not space.reaches(scores, goal.target)[0]:
        yield f"The {success_word(space.project)} is below the target of {goal.target!r}."
    row = space.encode(design)
    for rules in KINDS[space.project.system.kind].rules(space, row):
        for fault in rules.faults(row[rules.columns]):
            yield f"Subsystem “{way(rules.path)}” {fault.words}."
    if space.must_work and not scores.success[0, space.case]:
        yield "No path from the input to the output can work."
