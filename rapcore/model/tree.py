"""The one walk over a system: its subsystems hold versions, and a version may hold subsystems in turn."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from rapcore.model.base import Frozen
from rapcore.model.checks import Spot, label
from rapcore.model.design import Design, Filling
from rapcore.model.places import Place

Path = tuple[str, ...]  # names from the top: a subsystem, one of its versions, and so on
Holder = TypeVar("Holder", bound=Frozen)
SYSTEM: Place = ("system",)


class Site(NamedTuple):
    """A subsystem or a version, and where it stands. `place` is its address in the project, and `path` in a design."""

    item: Any
    field: str  # of its holder: "subsystems" or "versions"
    number: int
    holder: Site | None = None  # None at the top

    @property
    def place(self) -> Place:
        return (*(self.holder.place if self.holder else SYSTEM), self.field, self.number)

    @property
    def path(self) -> Path:
        return (*(self.holder.path if self.holder else ()), self.item.name)

    @property
    def spot(self) -> Spot:
        return self.spot_within(self.holder.spot if self.holder else Spot(SYSTEM))

    def spot_within(self, holder: Spot) -> Spot:
        return holder.at(self.field, self.number, words=label(self.field[:-1], self.item.name, self.number))

    def children(self) -> list[Site]:
        """A subsystem's versions, or the subsystems inside a version."""
        field = "versions" if self.field == "subsystems" else "subsystems"
        return [Site(item, field, number, self) for number, item in enumerate(self.item.__dict__.get(field, ()))]


def top_level(system: Any) -> list[Site]:
    return [Site(part, "subsystems", number) for number, part in enumerate(system.subsystems)]


class _Walked(NamedTuple):
    system: Any
    sites: list[Site]


_last_walks: deque[_Walked] = deque(maxlen=2)  # after one edit, a dozen checks and views walk the same frozen system


def walk(system: Any) -> Sequence[Site]:
    """Every subsystem and version, each before what it holds."""
    for walked in tuple(_last_walks):
        if walked.system is system:
            return walked.sites
    sites, waiting = [], top_level(system)[::-1]
    while waiting:
        sites.append(site := waiting.pop())
        waiting += site.children()[::-1]
    _last_walks.append(_Walked(system, sites))
    return sites


def subsystems_in(system: Any) -> list[Site]:
    return [site for site in walk(system) if site.field == "subsystems"]


def versions_in(system: Any) -> list[Site]:
    return [site for site in walk(system) if site.field == "versions"]


def has_common_cause(system: Any) -> bool:
    return any(site.item.common_cause.same for site in subsystems_in(system) if hasattr(site.item, "common_cause"))


def has_intervals(system: Any) -> bool:
    """Whether some probability is typed as an interval."""
    for site in versions_in(system):
        life, states = getattr(site.item, "life", None), getattr(site.item, "states", ())
        if any(
            isinstance(chance, tuple) for chance in (getattr(life, "reliability", 0), *(s.probability for s in states))
        ):
            return True
    return False


def site_at(system: Any, place: Place) -> Site | None:
    """The innermost subsystem or version that a place lies in."""
    found, choices = None, top_level(system)
    for field, number in zip(place[1::2], place[2::2], strict=False):
        if not (isinstance(number, int) and number < len(choices) and choices[number].field == field):
            break
        found = choices[number]
        choices = found.children()
    return found


def _unchanged(item: Any) -> Any:
    return item


def rebuilt(
    holder: Holder, subsystem: Callable[[Any], Any] = _unchanged, version: Callable[[Any], Any] = _unchanged
) -> Holder:
    """A copy in which every subsystem and version is what these functions make of it, the innermost first."""
    for field, change in (("subsystems", subsystem), ("versions", version)):
        if items := holder.__dict__.get(field):
            return holder.replace(**{field: [change(rebuilt(item, subsystem, version)) for item in items]})
    return holder


def fillings_in(system: Any, design: Design) -> Iterator[tuple[Site, Filling]]:
    """Each subsystem that the design names, with what it holds there."""
    fillings = {filling.name: filling for filling in design.subsystems}
    return ((site, fillings[site.item.name]) for site in top_level(system) if site.item.name in fillings)


def units_in(system: Any, design: Design) -> Iterator[tuple[Site, int]]:
    """Each version that the design uses, with its count."""
    for site, filling in fillings_in(system, design):
        counts = filling.counts or {}
        yield from ((each, counts[each.item.name]) for each in site.children() if counts.get(each.item.name))
