"""Edits that reach beyond their own table: names are also used in paths, links, limits and kept designs."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import count
from typing import Any, NamedTuple, TypeVar

from rapcore.diagram.links import minimal
from rapcore.model import CommonCause, Design, Filling, InputError, Project
from rapcore.model.places import Place, value_at, with_value, with_values, within
from rapcore.model.problems import faults
from rapcore.model.systems import NetworkSystem
from rapcore.model.tree import rebuilt, site_at, subsystems_in, with_filling

Network = TypeVar("Network", bound=NetworkSystem)
Fillings = Iterable[Filling]
Rows = tuple[Any, ...]
Origins = tuple[int | None, ...]  # for each new row, the old row that it continues
SUBSYSTEMS = ("system", "subsystems")


def free_name(pattern: str, rows: Sequence[Any], first: int) -> str:
    """`pattern` followed by the first number that makes a new name."""
    taken = {row.name for row in rows}
    return next(name for number in count(first) if (name := f"{pattern}{number}") not in taken)


def with_subsystems(project: Project, rows: Rows, origins: Origins, place: Place = SUBSYSTEMS) -> Project:
    """`place` is that of the list: the system's, or an assembly's."""
    renamed, gone = _name_changes("subsystem", value_at(project, place), rows, origins)
    changed = with_value(project, place, rows)
    system = changed.system
    if isinstance(system, NetworkSystem) and system.paths is not None and place == SUBSYSTEMS and (renamed or gone):
        for name in gone:
            system = _without(system, name)
        changed = changed.replace(system=_renamed(system, renamed) if rows else system.replace(paths=None, links=None))
    order = {row.name: index for index, row in enumerate(rows)}

    def follow(fillings: Fillings) -> Fillings:
        kept = [f.replace(name=renamed[f.name]) if f.name in renamed else f for f in fillings if f.name not in gone]
        return sorted(kept, key=lambda filling: order.get(filling.name, len(order)))

    return with_designs(changed, follow, place)


def with_versions(project: Project, subsystem: Place, rows: Rows, origins: Origins) -> Project:
    """A pinned design that uses a deleted version keeps its name, and so is reported, not silently changed."""
    place = (*subsystem, "versions")
    renamed, gone = _name_changes("version", value_at(project, place), rows, origins)
    owner = value_at(project, subsystem).name

    def follow(filling: Filling) -> Filling:
        if filling.name != owner or filling.counts is None:
            return filling
        counts: Counter[str] = Counter()
        for name, units in filling.counts.items():
            if units or name not in gone:
                counts[renamed.get(name, name)] += units
        inside = filling.inside and {renamed.get(name, name): inner for name, inner in filling.inside.items()}
        return filling.replace(counts=dict(counts), inside=inside)

    changed = with_value(project, place, rows)
    return with_designs(changed, lambda fillings: map(follow, fillings), subsystem[:-1]) if renamed or gone else changed


def with_resources(project: Project, before: Rows, rows: Rows, origins: Origins) -> Project:
    """The rows have a `name` and a `measure`."""
    renamed, gone = _name_changes("resource", before, rows, origins)
    if "cost" in {*renamed, *gone} or rows[0].name != "cost":
        raise InputError("Cost is always the first resource.")
    if any(row.name.casefold() == "cost" for row in rows[1:]):
        raise InputError("There is already a resource named “cost”.")

    def follow(amounts: dict[str, float]) -> dict[str, float]:
        return {renamed.get(name, name): amount for name, amount in amounts.items() if name not in gone}

    if renamed or gone:
        project = project.replace(system=rebuilt(project.system, version=lambda v: v.replace(uses=follow(v.uses))))
    project = with_value(project, ("goal", "limits"), follow(project.goal.limits))
    counted = next(iter(follow({project.goal.resource: 0.0})), "cost")
    project = with_value(project, ("goal", "resource"), counted)
    return with_value(project, ("measures",), {row.name: row.measure for row in rows})


class Spread(NamedTuple):
    project: Project
    changed: int  # subsystems
    refusals: list[str]  # one reason for each subsystem that cannot take the cause


def with_common_cause(project: Project, cause: CommonCause, replaces: Callable[[CommonCause], bool]) -> Spread:
    """Enters it wherever it `replaces` what is there, unless that makes a combination that cannot be solved."""
    refusals: dict[Place, str] = {}
    causes = {
        site.place: site.item.common_cause
        for site in subsystems_in(project.system)
        if hasattr(site.item, "common_cause")
    }
    shares = {
        place: CommonCause(same=own.same, any=getattr(own, "any", cause.any * bool(own.same)))
        for place, own in causes.items()
    }
    places = [place for place, own in shares.items() if own != cause and replaces(own)]

    def entered() -> Project:
        taken = (place for place in places if place not in refusals)
        return with_values(
            project,
            {(*at, "common_cause", name): share for at in taken for name, share in cause if hasattr(causes[at], name)},
        )

    known = set(faults(project))
    for problem in faults(entered()):
        if problem.blocking and problem not in known:
            refusals.setdefault([place for place in places if within(problem.place, place)][-1], problem.message)
    return Spread(entered(), len(places) - len(refusals), list(refusals.values()))


def _name_changes(noun: str, before: Sequence[Any], rows: Rows, origins: Origins) -> tuple[dict[str, str], list[str]]:
    """The new name for each old one that changed, and the names that are gone."""
    uses, earlier_uses = Counter(row.name for row in rows), Counter(row.name for row in before)
    for name, times in uses.items():
        if not name.strip() and times > earlier_uses[name]:
            raise InputError(f"A {noun} needs a name. To remove the {noun}, delete its row.")
        if times > max(earlier_uses[name], 1):
            raise InputError(f"There is already a {noun} named “{name}”.")
    heirs: dict[str, str] = {}
    for row, origin in zip(rows, origins, strict=True):
        if origin is not None and heirs.get(old := before[origin].name) != old:  # of twins, the unchanged one counts
            heirs[old] = row.name
    return {old: new for old, new in heirs.items() if old != new}, [old for old in earlier_uses if old not in heirs]


def with_designs(project: Project, follow: Callable[[Fillings], Fillings], place: Place) -> Project:
    """In every design that is kept, changes the fillings of the list of subsystems at `place`."""
    assembly = site_at(project.system, place)

    def inside(filling: Filling) -> Filling:
        name, held = assembly.item.name if assembly else "", filling.inside or {}
        return filling.replace(inside=held | {name: [*follow(held[name])]}) if name in held else filling

    def followed(design: Design) -> Design:
        fillings = (
            with_filling(design.subsystems, assembly.path[:-1], inside) if assembly else follow(design.subsystems)
        )
        return design.replace(subsystems=[*fillings])

    pinned = [pin.replace(design=followed(pin.design)) for pin in project.pinned]
    return project.replace(pinned=pinned, hand_made=project.hand_made and followed(project.hand_made))


def _renamed(system: Network, names: dict[str, str]) -> Network:
    paths = [[names.get(name, name) for name in path] for path in system.paths or ()]
    links = system.links and [[end and names.get(end, end) for end in link] for link in system.links]
    return system.replace(paths=paths, links=links)


def _without(system: Network, name: str) -> Network:
    """The gap is closed, unless that would make a shortcut past other subsystems; then its branch goes."""
    paths = system.paths or ()
    closed = [tuple(step for step in path if step != name) for path in paths]
    closing = all(closed) and len(minimal(closed)) == len(minimal(paths))
    links = None if system.links is None else [link for link in system.links if name not in link]
    if closing and system.links and links is not None:
        before = [start for start, end in system.links if end == name]
        after = [end for start, end in system.links if start == name]
        links = list(dict.fromkeys([*links, *((start, end) for start in before for end in after if start != end)]))
    return system.replace(paths=closed if closing else [path for path in paths if name not in path], links=links)
