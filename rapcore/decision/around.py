"""Around the answer: the searches in their order, delivered one by one."""

from collections import deque
from collections.abc import Iterator
from dataclasses import replace

from rapcore.decision.alternatives import purchases, without
from rapcore.decision.changes import changes
from rapcore.decision.findings import Around
from rapcore.decision.neighbours import neighbours
from rapcore.decision.question import question_for
from rapcore.decision.safest import safest
from rapcore.decision.scenarios import as_entered, if_changed
from rapcore.decision.searches import Cancel, Searches, is_proved
from rapcore.model import EvaluatedDesign, Project, Result
from rapcore.solving.solvers import PROVERS

SECONDS = 20.0


def look_around(
    project: Project,
    design: EvaluatedDesign,
    result: Result | None = None,
    cancel: Cancel = None,
    seconds: float | None = SECONDS,
) -> Iterator[Around]:
    """Yields what is known so far after each search; the last is `done`. Raises InputError for an unfinished goal.

    `result` is the run that the design came from, if any. The searches take about `seconds` at most, all together.
    """
    question = question_for(project, design, result)
    tried, bought = changes(question), purchases(project, design)
    searches = Searches(cancel, seconds, result.seconds if result and question is project else 0.0)

    def findings(around: Around) -> Iterator[Around]:
        yield (around := replace(around, neighbours=neighbours(project, question, design, searches)))
        answered = result if result and question is project and _is_final(result) else searches.solve(question)
        first = as_entered(question, design, answered)
        if first.verdict == "misses":  # then other data have nothing to overturn
            tried.clear()
        yield (around := replace(around, scenarios=(first,), scenarios_planned=1 + len(tried)))
        for change in tried:
            scenario = if_changed(question, design, change, searches)
            yield (around := replace(around, scenarios=(*around.scenarios, scenario)))
        if tried:
            yield (around := replace(around, safest=safest(question, design, tried, around.scenarios, searches)))
        for purchase in bought:
            alternative = without(question, purchase, searches)
            yield (around := replace(around, alternatives=(*around.alternatives, alternative)))

    latest = Around(project, design, question, 1 + len(tried), len(bought))
    steps = findings(latest)
    while latest.searches_left and not searches.over():
        yield latest
        searches.waiting = latest.searches_left
        found = next(steps)
        if not searches.cancelled:  # a search that was broken off shows nothing
            latest = found
    yield replace(latest, done=True)


def _is_final(result: Result) -> bool:
    """Whether another, shorter search would add nothing to it."""
    return is_proved(result) or result.solver in PROVERS


def around_the_answer(
    project: Project,
    design: EvaluatedDesign,
    result: Result | None = None,
    cancel: Cancel = None,
    seconds: float | None = SECONDS,
) -> Around:
    """The last of `look_around`."""
    return deque(look_around(project, design, result, cancel, seconds), maxlen=1)[0]
