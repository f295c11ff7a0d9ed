"""What a little more or less money buys."""

from math import exp, inf, log1p

from rapcore.decision.findings import Neighbours
from rapcore.decision.searches import Searches, is_proved
from rapcore.model import EvaluatedDesign, Goal, InputError, Project, Result
from rapcore.model.tree import rebuilt, versions_in
from rapcore.solving import evaluate

RESOLUTION = 0.05
_REACH = 10  # times the design's failure, either way
_SAMPLED = (0.75, 1.33, 0.4, 2.5, 0.15, 6)  # likewise
_ELASTICITY = 0.1  # a guess: 1% more money for 10% less failure
_MOST_FOR_A_FRONT = 20  # subsystems
_SHARE_OF_TIME = 1 / 3
_FEWEST_CHEAPER = 2
_NOTICEABLE = 1e-4  # the least share of the failure for which a dearer design is shown
_FINEST = 1e-14  # the least failure that a target or a ceiling can express


def neighbours(project: Project, question: Project, design: EvaluatedDesign, searches: Searches) -> Neighbours:
    project, question = _tested_alike(project, design), _tested_alike(question, design)
    try:
        if len(project.system.subsystems) > _MOST_FOR_A_FRONT:
            return _arranged(project, design, _samples(question, design, searches), sampled=True)
        found = _arranged(project, design, results := _front(project, design, searches))
        if found.proved or 0 < found.position < len(found.designs) - 1:
            return found
        # A front that is cut short has only its cheap end.
        return _arranged(project, design, [*results, *_samples(question, design, searches)], sampled=True)
    except InputError as error:  # such as a free version, which only its yearly cost keeps from being added for ever
        return Neighbours((design,), 0, False, note=f"No trade-off with the purchase cost can be drawn. {error}")


def _tested_alike(project: Project, design: EvaluatedDesign) -> Project:
    """Proof tests add nothing to the purchase cost, so every design on a front would take the shortest interval."""
    intervals = {filling.name: filling.test_interval for filling in design.subsystems if filling.test_interval}
    if not intervals:
        return project
    return project.replace(
        system=rebuilt(project.system, subsystem=lambda part: part.replace(test_intervals=[intervals[part.name]]))
    )


def _front(project: Project, design: EvaluatedDesign, searches: Searches) -> list[Result]:
    cost, failure = project.goal.spent_on(design), project.goal.failure_of(design)
    goal = _free_goal(project, cost).replace(
        kind="cost_front",
        target=_success(max(failure, _FINEST), _REACH),
        ceiling=_success(failure, 1 / _REACH) if failure / _REACH >= _FINEST and failure < 1 else None,
        resolution=RESOLUTION,
    )
    result = searches.solve(project.replace(goal=goal))
    cheaper = sum(project.goal.spent_on(other) < cost for other in result.designs)
    if cheaper >= _FEWEST_CHEAPER or not cost or not is_proved(result) or searches.over():
        return [result]
    # In a small system, one unit less can cost several nines.
    below = searches.solve(
        project.replace(goal=goal.replace(limits=goal.limits | {project.goal.resource: cost}, target=None))
    )
    nearest = [other for other in below.designs if project.goal.spent_on(other) < cost][-_FEWEST_CHEAPER:]
    return [result, below.replace(designs=nearest)]


def _samples(question: Project, design: EvaluatedDesign, searches: Searches) -> list[Result]:
    """Answers to the question asked a little more and less strictly. Each is far quicker to prove than a front."""
    free = question.replace(goal=_free_goal(question, question.goal.spent_on(design)).replace(target=None))
    results = (
        searches.solve(_shifted(free, design, factor)) for factor in _SAMPLED if not searches.over(_SHARE_OF_TIME)
    )
    return [result.replace(designs=[evaluate(question, found) for found in result.designs]) for result in results]


def _shifted(question: Project, design: EvaluatedDesign, factor: float) -> Project:
    """The question so changed that its answer fails roughly `factor` times as often as the design."""
    goal, economics = question.goal, question.economics
    if goal.minimises == "total_cost" and economics is not None:
        return question.replace(economics=economics.replace(loss_cost=economics.loss_cost / factor))
    if not goal.money:
        budget = float(f"{goal.spent_on(design) * factor**-_ELASTICITY:.6g}")
        return question.replace(goal=goal.replace(limits=goal.limits | {goal.resource: budget}))
    return question.replace(goal=goal.replace(target=_success(max(question.goal.failure_of(design), _FINEST), factor)))


def _arranged(project: Project, design: EvaluatedDesign, results: list[Result], sampled: bool = False) -> Neighbours:
    """The design among those found, less any that cost as much as one before them and fail as often."""
    cost, failure = project.goal.spent_on(design), project.goal.failure_of(design)
    found = (other for result in results for other in result.designs)
    cheaper, dearer, record = [], [], inf
    for other in sorted(found, key=lambda other: (project.goal.spent_on(other), project.goal.failure_of(other))):
        if (own := project.goal.failure_of(other)) < record:
            record = own
            if project.goal.spent_on(other) < cost:
                cheaper.append(other)
            elif own < failure * (1 - _NOTICEABLE):
                dearer.append(other)
    return Neighbours(
        (*cheaper, design, *dearer), len(cheaper), bool(results) and all(map(is_proved, results)), sampled
    )


def _success(failure: float, factor: float) -> float:
    """The success of a design that fails so many times as often, counted so that it stays between 0 and 1."""
    return exp(factor * log1p(-failure)) if failure < 1 else 0.0


def _free_goal(project: Project, cost: float) -> Goal:
    return project.goal.replace(limits=project.goal.limits | {project.goal.resource: _most_cost(project, cost)})


def _most_cost(project: Project, cost: float) -> float:
    """Half as much again, or room for two units of any one version. It ends a front that common causes flatten."""
    steps = (site.item.use_of(project.goal.resource, 2) for site in versions_in(project.system))
    return float(f"{cost + max(cost / 2, max(steps, default=0)):.12g}")
