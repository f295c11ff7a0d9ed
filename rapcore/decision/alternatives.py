"""Without this version: the best design that avoids one."""

from rapcore.decision.findings import Alternative
from rapcore.decision.searches import Searches, is_proved
from rapcore.model import EvaluatedDesign, Project, problems
from rapcore.model.places import with_value, within
from rapcore.model.tree import Site, units_in


def purchases(project: Project, design: EvaluatedDesign) -> list[Site]:
    """The versions of which the design adds units to those installed, the largest sum first."""
    bought = [(site, count - site.item.min_count) for site, count in units_in(project.system, design)]
    return [site for site, count in sorted(bought, key=lambda pair: -pair[0].item.price_of(pair[1])) if count > 0]


def without(question: Project, purchase: Site, searches: Searches) -> Alternative:
    (*_, subsystem, version), installed = purchase.path, purchase.item.min_count
    narrowed = with_value(question, (*purchase.place, "max_count"), installed)
    if any(problem.blocking and within(problem.place, purchase.place[:-2]) for problem in problems(narrowed)):
        return Alternative(subsystem, version, installed, None, True, irreplaceable=True)
    result = searches.solve(narrowed)
    return Alternative(subsystem, version, installed, next(iter(result.designs), None), is_proved(result))
