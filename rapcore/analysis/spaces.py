"""The evaluator's view of a project, and of one design in it, for the analyses to ask."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeVar, cast
from weakref import WeakKeyDictionary

from rapcore.model import Design, EvaluatedDesign, Filling, InputError, Project
from rapcore.model.aspects import EXPLANATION, differences
from rapcore.model.systems import CatalogSubsystem, catalog_of, fewest_units
from rapcore.model.tree import has_overhauls, rebuilt

if TYPE_CHECKING:
    from rapcore.evaluation.catalog import CatalogSpace
    from rapcore.evaluation.space import Space

Part = TypeVar("Part", bound=CatalogSubsystem)
_recent: list[Space] = []
_unplanned: WeakKeyDictionary[Space, Space] = WeakKeyDictionary()


def recent_space(project: Project) -> Space:
    """Designs of a run and of the open project are looked at in turn, and a large catalog takes a while to read."""
    from rapcore.evaluation.spaces import space_of

    for space in tuple(_recent):
        if space.project.system is project.system and not differences(space.project, project) & EXPLANATION:
            return space
    space = space_of(project)
    _recent[:] = [space, *_recent[:1]]
    return space


def without_overhauls(space: Space) -> Space:
    """The same designs with no planned maintenance; the space itself if it has none."""
    from rapcore.evaluation.spaces import space_of_checked

    if not has_overhauls(system := space.project.system):
        return space
    if space not in _unplanned:
        system = rebuilt(system, version=lambda version: version.replace(planned_hours=0.0))
        _unplanned[space] = space_of_checked(space.project.replace(system=system))
    return _unplanned[space]


def evaluated(space: Space, design: Design) -> EvaluatedDesign:
    return space.describe(space.encode(design)[None])[0]


def evaluate_each(project: Project, designs: Iterable[Design]) -> list[EvaluatedDesign | InputError]:
    """Each design's figures, or why it does not fit the catalog. Raises InputError for an unfinished catalog."""
    space = recent_space(project)

    def attempt(design: Design) -> EvaluatedDesign | InputError:
        try:
            return evaluated(space, design)
        except InputError as error:
            return error

    return [attempt(design) for design in designs]


def as_built(project: Project, design: EvaluatedDesign) -> list[Any]:
    """The subsystems with only what the design uses and no rules to break, to be varied and evaluated quickly."""
    return [built(*pair) for pair in zip(catalog_of(project.system), design.subsystems, strict=False)]


def built(part: Part, filling: Filling) -> Part:
    def bare(version: Any) -> Any:
        inside = (filling.inside or {}).get(version.name)
        parts = {"subsystems": list(map(built, version.subsystems, inside))} if inside else {}
        return version.replace(uses={}, min_count=0, max_count=None, installed=0, **parts)

    used = [version for version in part.versions if version.name in (filling.counts or {})] or part.versions[:1]
    changes = {
        "versions": tuple(map(bare, used)),
        "max_units": max(filling.units or 0, fewest_units(part)),
        "optional": False,
        "mixing": True,
        "reserve_units": 0,
        "strategies": (filling.strategy,),
    }
    return cast(
        Part, part.replace(**{field: new for field, new in changes.items() if field in type(part).model_fields})
    )


def space_with(project: Project, subsystems: Iterable[Any], **changes: Any) -> CatalogSpace:
    """The space of the project's system with other subsystems, and without a goal."""
    from rapcore.evaluation.spaces import space_of

    system = project.system.model_copy(update={"subsystems": tuple(subsystems), **changes})
    return cast("CatalogSpace", space_of(Project(system=system)))
