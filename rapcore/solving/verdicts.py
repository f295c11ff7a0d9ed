"""Turns what a solver found into a result. Nothing is called proved unless the evaluator bears the search out."""

from collections.abc import Iterator, Sequence
from math import inf, nextafter

import numpy as np

from rapcore.arrays import Floats
from rapcore.evaluation.selection import answering, losses
from rapcore.evaluation.space import Rows, Scores, Space
from rapcore.evaluation.tolerances import AGREEMENT, INDISTINCT
from rapcore.model import Bound, Design, Project, Result, Status
from rapcore.model.decimals import typed
from rapcore.model.systems import HOURS_A_YEAR, hours_out
from rapcore.model.tree import any_common_cause, fillings_in, has_assemblies, has_overhauls, top_level, way
from rapcore.solving.running import Outcome, Run
from rapcore.text import format_number, success_word

_DISTINCT_LOSS = -np.log(INDISTINCT)


def result_of(run: Run, outcome: Outcome, solver: str, seed: int) -> Result:
    space, found = run.space, len(outcome.rows)
    rows = outcome.rows if outcome.probes is None else np.concatenate([outcome.rows, outcome.probes[0]])
    every = space.score(rows)
    scores, others = every.take(np.arange(found)), every.take(np.arange(found, len(rows)))
    chosen = answering(space, scores)
    if space.goal.against == "cost" and len(chosen) > 1:  # a design that never works is no trade-off
        chosen = chosen[scores.success[chosen, space.case] > 0]
    mismatch = _mismatch(space, outcome, scores, others) if outcome.proved or outcome.bound else ""
    doubt = mismatch and (
        f"The search and the evaluator disagree on {mismatch}, which is an internal fault. "
        "The figures shown are the evaluator's, and nothing is proved."
    )
    doubt = doubt or space.approximation or _too_unlikely(space, outcome, scores)
    proved = outcome.proved and not doubt
    status: Status = ("optimal" if proved else "feasible") if len(chosen) else ("infeasible" if proved else "unknown")
    designs = space.describe(outcome.rows[chosen], scores.take(chosen))
    remarks = [
        "" if outcome.proved else run.stop_reason,
        doubt,
        "No design that meets the goal was found, but there may be one." if status == "unknown" else "",
        "" if doubt and outcome.proved else outcome.message,
        *_remarks(space, scores.take(chosen), proved),
        *_two_makes(space.project, designs),
        *_overlaps(space.project, designs),
        *space.notes,
    ]
    bound = None if doubt else outcome.bound
    run.report("Done", outcome.evaluations, scores, 1.0, bound)
    return Result(
        status=status,
        message=" ".join(filter(None, remarks)),
        solver=solver,
        seed=seed,
        evaluations=outcome.evaluations,
        bound=None if proved else _bound(space, bound),
        designs=designs,
        history=outcome.history,
        seconds=run.seconds,
    )


def _mismatch(space: Space, outcome: Outcome, scores: Scores, probes: Scores) -> str:
    """On what the search's own figures differ from the evaluator's; empty if on nothing."""
    if outcome.scores is None:
        return "the figures, of which the search gave none" if len(outcome.rows) else ""
    if not space.meets_goal(scores).all() or (
        outcome.proved and not len(outcome.rows) and space.meets_goal(probes).any()
    ):
        return "whether a design meets the goal"
    seen = outcome.rows if len(outcome.rows) or outcome.probes is None else outcome.probes[0]
    variants = space.doubtful_rows(seen[0]) if outcome.proved and len(seen) else seen[:0]
    allowed = space.allows(np.concatenate([outcome.rows, variants]))
    if not allowed[: len(outcome.rows)].all() or _any_better(space, variants[allowed[len(outcome.rows) :]], scores):
        return "whether a design is allowed"
    if outcome.probes is not None and (found := _difference(space, outcome.probes[1], probes)):
        return found
    return _difference(space, outcome.scores, scores)


def figures_agree(space: Space, outcome: Outcome) -> bool:
    """The part of the guard that needs no goal."""
    claims = [(outcome.rows, outcome.scores), outcome.probes or (outcome.rows, None)]
    return not any(scores and _difference(space, scores, space.score(rows)) for rows, scores in claims)


def _any_better(space: Space, rows: Rows, answer: Scores) -> bool:
    """Whether one of these designs meets the goal and beats all of the answer, in cost or in the goal's objective."""
    if not len(rows):
        return False
    rivals = space.score(rows)
    measure = space.spent if space.goal.against == "cost" else space.objectives
    best = measure(answer).min(initial=inf)
    return bool((space.meets_goal(rivals) & (measure(rivals) < best * (1 - AGREEMENT) - INDISTINCT)).any())


def _difference(space: Space, claimed: Scores, true: Scores) -> str:
    def agree(first: Floats, second: Floats) -> bool:
        return bool((np.abs(first - second) <= AGREEMENT * second + INDISTINCT).all())

    if not agree(*(np.minimum(losses(scores)[:, space.judged_cases], _DISTINCT_LOSS) for scores in (claimed, true))):
        return f"a design's {success_word(space.project)}"
    by_total = space.goal.minimises == "total_cost"
    for resource, name in enumerate(space.resources):
        counts = space.limits[resource] < inf or (resource == space.counted and not by_total)
        if counts and not agree(claimed.uses[:, resource], true.uses[:, resource]):
            return f"a design's {name}"
    return "a design's total cost" if by_total and not agree(space.totals(claimed), space.totals(true)) else ""


def _too_unlikely(space: Space, outcome: Outcome, scores: Scores) -> str:
    least = scores.success[:, space.case].min(initial=1.0) if len(scores.success) else space.goal.target or 1.0
    if outcome.proved and least < space.least_provable_success:
        return f"A success below {space.least_provable_success:g} has too few digits here for a proof."
    return ""


def _remarks(space: Space, listed: Scores, proved: bool) -> list[str]:
    goal, remarks = space.goal, []
    if ((listed.failure > 0) & (listed.failure < INDISTINCT)).any():
        remarks.append(f"Failure chances below {INDISTINCT:g} are not told apart.")
    if goal.against != "cost" or not len(listed.failure):
        return remarks
    if ended := goal.ceiling is not None and space.reaches(listed, goal.ceiling)[-1]:
        remarks.append(f"The front ends at the first design that reaches {goal.ceiling!r}.")
    if goal.resolution:
        no_more = "costs no more" if goal.resource == "cost" else f"takes no more {goal.resource}"
        which = ("" if proved else "found and ") + ("left out before that" if ended else "left out")
        remarks.append(
            f"Each design {which} is matched by a listed "
            f"one that {no_more} and fails at most {format_number(100 * goal.resolution, 6)}% more often."
        )
    return remarks


def _two_makes(project: Project, designs: Sequence[Design]) -> Iterator[str]:
    for site in top_level(project.system) if has_assemblies(project.system) else ():
        exposed = {
            each.item.name for each in site.children() if each.item.is_assembly and any_common_cause(each.below())
        }
        if exposed and any(len(exposed & set(design.subsystems[site.number].inside or ())) > 1 for design in designs):
            yield (
                f"Subsystem “{site.item.name}” mixes assemblies, which count as two makes: a common cause inside one "
                "spares the other. If they hold the same components, give it a common cause across versions (“any”)."
            )


def _overlaps(project: Project, designs: Sequence[Design]) -> Iterator[str]:
    crowded = (
        way(site.path)
        for design in (designs if has_overhauls(project.system) else ())
        for site, filling, _ in fillings_in(project.system, design)
        if sum(typed(hours_out(v)) * (filling.counts or {}).get(v.name, 0) for v in site.item.versions) > HOURS_A_YEAR
    )
    for name in dict.fromkeys(crowded):
        yield f"The planned maintenance of “{name}” takes more than a year in all, so its outages overlap."


def _bound(space: Space, value: float | None) -> Bound | None:
    if not value or value == inf:  # such a bound says nothing
        return None
    if space.goal.money:
        return Bound(**{space.goal.minimises: value})
    return Bound(failure=value, success=min(1 - value, nextafter(1.0, 0.0)))
