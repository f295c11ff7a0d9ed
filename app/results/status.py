"""How a run ended, in words."""

from decimal import ROUND_CEILING, Context

from app.document import Run
from app.widgets import Tone
from rapcore.model import Status
from rapcore.text import describe_bound, format_number

TONES: dict[Status, Tone] = {"optimal": "good", "feasible": "warning", "infeasible": "bad", "unknown": "warning"}


def run_title(run: Run) -> str:
    designs = run.result.designs
    found, goal = f"{len(designs):,} designs", run.project.goal
    if len(designs) == 1:
        found = f"{goal.resource} {format_number(goal.spent_on(designs[0]), 7)}"
    return f"Run {run.number}: {found if designs else 'no design'}, {run.result.solver}"


def certainty(run: Run) -> str:
    """What is proved, and how much a better design could still gain."""
    result, goal = run.result, run.project.goal
    if result.status == "optimal" and result.message:  # such as a front's resolution, or a tolerance
        return "The note below says what the proof covers."
    if result.status == "optimal":
        return "No other design beats any of these." if goal.is_front else "No other design does better."
    words = describe_bound(run.project, result)
    if not words or result.bound is None:
        return "There is no proof, so better designs may exist." if result.designs else ""
    if goal.is_front or not result.designs:
        return words
    best = result.designs[0]
    if result.bound.total_cost is not None and best.costs is not None:
        gap = gap_words(result.bound.total_cost, best.costs.total)
        return f"At most {gap} of the total cost could still be saved. {words}"
    if result.bound.cost is not None:
        gap = gap_words(result.bound.cost, goal.spent_on(best))
        return f"At most {gap} of the {goal.resource} could still be saved. {words}"
    gap = gap_words(result.bound.failure or 0.0, goal.failure_of(best))
    return f"At most {gap} of the failures could still be avoided. {words}"


def gap_words(bound: float, found: float) -> str:
    """Rounded up, so that it stays true."""
    percent = max(100 * (1 - bound / found), 0.0) if found else 0.0
    return f"{float(Context(2, ROUND_CEILING).create_decimal(f'{percent:.10g}')):g}%"
