"""Edits that make assemblies: a train from some subsystems, and a second size of a train."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from rapcore.editing.lists import SUBSYSTEMS, Fillings, free_name, with_designs, with_subsystems
from rapcore.model import CapacityVersion, Filling, InputError, Project
from rapcore.model.decimals import typed
from rapcore.model.fields import Sort, set_fields
from rapcore.model.limits import MAX_NESTING
from rapcore.model.places import Place, value_at
from rapcore.model.systems import SUBSYSTEM_TYPES, VERSION_TYPES
from rapcore.model.tree import rebuilt, site_at

USUAL_EXPONENT = 0.6  # the estimators' six-tenths rule: price grows with size to this power
_DIGITS = 4  # of an estimate


def unused_name(name: str, rows: Sequence[Any]) -> str:
    return free_name(f"{name} ", rows, 2) if any(row.name == name for row in rows) else name


def grouped(project: Project, place: Place, chosen: Sequence[int]) -> Project:
    """The chosen subsystems of the list at `place` become the inside of a train, in a new subsystem.

    Each design that is kept gets one such train, and so keeps its figures.
    """
    rows = value_at(project, place)
    parts, names = [rows[number] for number in chosen], {rows[number].name for number in chosen}
    for path in (getattr(project.system, "paths", None) or ()) if place == SUBSYSTEMS else ():
        if names & set(path) and not names <= set(path):
            raise InputError("The subsystems of a train are in series, but these do not all lie on the same paths.")
    sites = [site for number in chosen if (site := site_at(project.system, (*place, number)))]
    if max(len(each.path) for site in sites for each in (site, *site.below())) > 2 * MAX_NESTING:
        raise InputError(f"Assemblies can be nested {MAX_NESTING} deep, and this would make one more.")
    kind = type(parts[0])
    inner = tuple(part.replace(optional=False) for part in parts)
    owned = any(version.installed for part in parts for version in part.versions)
    train = VERSION_TYPES[SUBSYSTEM_TYPES.index(kind)].model_validate(
        {"name": "Train", "subsystems": inner, "installed": int(owned)}
    )
    holder = kind(name=unused_name("Trains", rows), versions=[train], optional=any(part.optional for part in parts))

    def wrapped(fillings: Fillings) -> Iterator[Filling]:
        """Under the name of the first, which is then renamed."""
        fillings = list(fillings)
        yield from (filling for filling in fillings if filling.name not in names)
        if inside := tuple(filling for filling in fillings if filling.name in names):
            one = Filling(name=parts[0].name, units=1, counts={train.name: 1}, strategy=inside[0].strategy and "active")
            absent = holder.optional and not any(any((filling.counts or {}).values()) for filling in inside)
            yield one.replace(units=0, counts={}) if absent else one.replace(inside={train.name: inside})

    kept = tuple(number for number in range(len(rows)) if number not in chosen[1:])
    new_rows = tuple(holder if number == chosen[0] else rows[number] for number in kept)
    return with_subsystems(with_designs(project, wrapped, place), new_rows, kept, place)


def name_at_size(name: str, share: float) -> str:
    if sized := re.match(r"(\d+(?:\.\d+)?) ?%", name):
        return f"{float(sized[1]) * share:.4g}%{name[sized.end() :]}"
    return f"{100 * share:.4g}% {name[:1].lower() + name[1:] if name[1:].islower() else name}"


def resized(assembly: CapacityVersion, share: float, exponent: float = USUAL_EXPONENT) -> CapacityVersion:
    """Every capacity inside is multiplied by the share, and every price and other resource by share^exponent."""

    def size(capacity: float | None) -> float | None:
        return capacity and float(typed(capacity) * Decimal(repr(share)))

    def estimate(amount: float) -> float:
        return float(f"{amount * share**exponent:.{_DIGITS}g}")

    def changed(version: CapacityVersion) -> CapacityVersion:
        prices = (each for each in set_fields(version) if each.about.sort is Sort.MONEY)
        return version.replace(
            installed=0,
            capacity=size(version.capacity),
            states=[state.replace(performance=size(state.performance)) for state in version.states],
            uses={name: estimate(amount) for name, amount in version.uses.items()},
            **{each.place[0]: estimate(each.value(version)) for each in prices},
        )

    return changed(rebuilt(assembly, version=changed)).replace(name=name_at_size(assembly.name, share), min_count=0)
