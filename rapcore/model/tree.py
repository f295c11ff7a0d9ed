"""The one walk over a system: its subsystems hold versions, and a version may hold subsystems in turn."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from rapcore.model.base import Frozen
from rapcore.model.checks import Spot, label
from rapcore.model.design import Design, Filling
from rapcore.model.places import Place
from rapcore.model.systems import hours_out

Path = tuple[str, ...]  # names from the top: a subsystem, one of its versions, and so on
Holder = TypeVar("Holder", bound=Frozen)
SYSTEM: Place = ("system",)


def way(path: Sequence[str]) -> str:
    """The way down to a place, as messages and tables give it."""
    return " › ".join(path)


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
        if self.holder and self.field == "subsystems":
            return Spot(self.place, f"subsystem “{way(self.path)}”")
        return holder.at(self.field, self.number, words=label(self.field[:-1], self.item.name, self.number))

    def children(self) -> list[Site]:
        """A subsystem's versions, or the subsystems inside a version."""
        field = "versions" if self.field == "subsystems" else "subsystems"
        return [Site(item, field, number, self) for number, item in enumerate(self.item.__dict__.get(field) or ())]

    def below(self) -> list[Site]:
        """All that it holds, at any depth."""
        return _descend(self.children())

    def holders(self) -> list[Site]:
        """From the nearest to the top."""
        return [self.holder, *self.holder.holders()] if self.holder else []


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
    _last_walks.append(_Walked(system, sites := _descend(top_level(system))))
    return sites


def _descend(start: list[Site]) -> list[Site]:
    sites, waiting = [], start[::-1]
    while waiting:
        sites.append(site := waiting.pop())
        waiting += site.children()[::-1]
    return sites


def subsystems_in(system: Any) -> list[Site]:
    return [site for site in walk(system) if site.field == "subsystems"]


def versions_in(system: Any) -> list[Site]:
    return [site for site in walk(system) if site.field == "versions"]


def has_assemblies(system: Any) -> bool:
    return any(site.item.is_assembly for site in versions_in(system))


def has_installed(system: Any) -> bool:
    return any(site.item.installed for site in versions_in(system))


def has_overhauls(system: Any) -> bool:
    return any(hours_out(site.item) for site in versions_in(system))


def any_common_cause(sites: Iterable[Site]) -> bool:
    return any(site.item.common_cause.same for site in sites if "common_cause" in site.item.__dict__)


def has_common_cause(system: Any) -> bool:
    return any_common_cause(subsystems_in(system))


def shares_a_shock(site: Site) -> bool:
    """Whether a subsystem is inside an assembly, with a common cause on it or below it. It then holds one version."""
    return site.holder is not None and any_common_cause([site, *site.below()])


def is_uncertain(version: Any) -> bool:
    """Whether one of its own probabilities is typed as an interval."""
    life, states = version.__dict__.get("life"), version.__dict__.get("states", ())
    chances = getattr(life, "reliability", 0), *(state.probability for state in states)
    return any(isinstance(chance, tuple) for chance in chances)


def has_intervals(system: Any) -> bool:
    return any(is_uncertain(site.item) for site in versions_in(system))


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


class Held(NamedTuple):
    """A subsystem in a design."""

    site: Site
    filling: Filling
    copies: int  # of the assemblies around it, multiplied down


class Units(NamedTuple):
    """A version in a design."""

    site: Site
    units: int  # in one copy of its subsystem
    copies: int


def fillings_in(system: Any, design: Design) -> Iterator[Held]:
    """Each subsystem that the design names, before those inside its assemblies in use."""
    return _held(top_level(system), design.subsystems, 1)


def _held(sites: list[Site], fillings: Sequence[Filling], copies: int) -> Iterator[Held]:
    named = {filling.name: filling for filling in fillings}
    for site in sites:
        if (filling := named.get(site.item.name)) is not None:
            yield Held(site, filling, copies)
            for version in site.children() if filling.inside else ():
                if count := (filling.counts or {}).get(name := version.item.name):
                    yield from _held(version.children(), (filling.inside or {}).get(name, ()), copies * count)


def units_in(system: Any, design: Design) -> Iterator[Units]:
    """Each version that the design uses, assemblies too."""
    for site, filling, copies in fillings_in(system, design):
        counts = filling.counts or {}
        yield from (
            Units(each, counts[each.item.name], copies) for each in site.children() if counts.get(each.item.name)
        )


def with_filling(fillings: Sequence[Filling], path: Path, change: Callable[[Filling], Filling]) -> tuple[Filling, ...]:
    """With the filling of the subsystem at `path` changed, if they have one."""

    def changed(filling: Filling) -> Filling:
        if len(path) == 1:
            return change(filling)
        if not filling.inside or path[1] not in filling.inside:
            return filling
        return filling.replace(
            inside=filling.inside | {path[1]: with_filling(filling.inside[path[1]], path[2:], change)}
        )

    return tuple(changed(filling) if filling.name == path[0] else filling for filling in fillings)
