"""Picks the space for a system kind."""

from rapcore.evaluation.catalog import CatalogSpace
from rapcore.evaluation.space import Space
from rapcore.evaluation.tunable import TunableSpace
from rapcore.model import Project, TunableSystem
from rapcore.model.problems import refuse
from rapcore.model.system_problems import system_problems


def space_of(project: Project) -> Space:
    """Raises InputError for an unfinished system. The goal may still be unfinished."""
    system = project.system
    refuse(system_problems(system))
    return TunableSpace(project, system) if isinstance(system, TunableSystem) else CatalogSpace(project, system)
