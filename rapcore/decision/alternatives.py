"""Without this version: the best design that avoids one."""

from collections import defaultdict

from rapcore.decision.findings import Alternative
from rapcore.decision.searches import Searches, is_proved
from rapcore.model import EvaluatedDesign, Project, problems
from rapcore.model.places import with_value, within
from rapcore.model.tree import Path, Site, units_in, way


def purchases(project: Project, design: EvaluatedDesign) -> list[Site]:
    """The versions of which the design adds units to those installed, the largest sum first."""
    bought = {
        each.site.path: (each.site, (each.units - each.site.item.fewest) * each.copies)
        for each in units_in(project.system, design)
    }
    sums = defaultdict[Path, float](float)
    for path, (site, count) in bought.items():
        for end in range(2, len(path) + 1, 2):  # it counts for the assemblies around it too
            sums[path[:end]] += site.item.use_of(project.goal.resource, count)
    return [site for site, count in sorted(bought.values(), key=lambda pair: -sums[pair[0].path]) if count > 0]


def without(question: Project, purchase: Site, searches: Searches) -> Alternative:
    """Where a subsystem is left with nothing to hold, it is left out if optional, or else its assembly is."""
    subsystem, version, installed = way(purchase.path[:-1]), purchase.item.name, purchase.item.fewest
    for site in [purchase, *purchase.holders()][::2]:
        if site is not purchase and site.item.installed:
            return Alternative(subsystem, version, installed, None, True, irreplaceable=True)
        narrowed = with_value(question, (*site.place, "max_count"), installed if site is purchase else 0)
        if not any(problem.blocking and within(problem.place, site.place[:-2]) for problem in problems(narrowed)):
            break
    else:
        return Alternative(subsystem, version, installed, None, True, irreplaceable=True)
    result = searches.solve(narrowed)
    return Alternative(subsystem, version, installed, next(iter(result.designs), None), is_proved(result))
