"""The safest choice: the one design that does least badly in the worst of the wrong-data cases."""

from collections.abc import Sequence
from math import inf

from rapcore.decision.changes import Change, carried_over
from rapcore.decision.findings import Safest, Scenario
from rapcore.decision.searches import Searches
from rapcore.model import EvaluatedDesign, Project, TunableSystem


def safest(
    question: Project,
    design: EvaluatedDesign,
    tried: Sequence[Change],
    scenarios: Sequence[Scenario],
    searches: Searches,
) -> Safest:
    """`scenarios` are those of the data as entered, and of each change. `design` wins a tie."""
    from rapcore.evaluation.spaces import space_of
    from rapcore.exact.safest.cases import Case, Contest, standing_of
    from rapcore.exact.safest.search import search

    if hopeless := [case for case in scenarios if case.winner is None]:
        proved = next((case for case in hopeless if case.proved), None)
        return Safest(None, None, proved is not None, (proved or hopeless[0]).change)
    tunable, goal = isinstance(question.system, TunableSystem), question.goal
    projects, factors = [question, *(each.apply(question) for each in tried)], [1, *(c.failure_factor for c in tried)]
    if tunable:  # no change moves what a design uses, and checking again could only trip over rounding
        projects[1:] = [project.replace(goal=goal.replace(limits={})) for project in projects[1:]]
    bests = [goal.objective_of(case.winner) for case in scenarios if case.winner]
    cases = [Case(space_of(project), best) for project, best in zip(projects, bests, strict=True)]

    def regrets_of(other: EvaluatedDesign) -> list[float]:
        rows = [s.encode(carried_over(other, f, s.project.system)) for (s, _), f in zip(cases, factors, strict=True)]
        standing = standing_of(cases, rows)
        return standing.regrets.tolist() if standing.is_candidate else [inf]

    known = [design, *(case.winner_as_entered for case in scenarios if case.winner_as_entered)]
    regret, first = min((max(regrets_of(each)), place) for place, each in enumerate(known))
    chosen, space = known[first] if regret < inf else None, cases[0].space
    contest = Contest(cases, None if chosen is None else space.encode(chosen), regret)
    is_least = contest.bar < 0
    if not (is_least or tunable):
        is_least = searches.timed(lambda seconds, cancel: search(contest, seconds, cancel))
    if contest.regret < regret and contest.row is not None:
        chosen = space.describe(contest.row[None])[0]
    is_proved = is_least and all(case.proved for case in scenarios)
    if chosen is None:
        return Safest(None, None, is_proved)
    regrets = regrets_of(chosen)
    return Safest(chosen, max(regrets), is_proved, scenarios[regrets.index(max(regrets))].change)
