"""Between a subsystem's filling, which names what it holds, and its configuration."""

from collections.abc import Sequence
from typing import Any

from rapcore.evaluation.subsystem import Strategy, SubsystemModel
from rapcore.model import Filling, InputError, MissionSubsystem
from rapcore.model.limits import MAX_UNITS
from rapcore.model.systems import VotingSubsystem
from rapcore.model.tree import Path, way


def filling_of(part: Any, model: SubsystemModel, values: Sequence[int]) -> Filling:
    *counts, code = values[: model.head]
    strategy, used = Strategy(min(code, Strategy.mixed)), [number for number, count in enumerate(counts) if count]
    inside = {
        version.name: tuple(
            filling_of(spec, inner, values[columns])
            for spec, (inner, columns) in zip(version.subsystems, model.inside(number), strict=True)
        )
        for number in used
        if (version := part.versions[number]).subsystems
    }
    return Filling(
        name=part.name,
        units=sum(counts),
        counts={part.versions[number].name: counts[number] for number in used},
        strategy=strategy.name if isinstance(part, VotingSubsystem) else None,  # type: ignore[arg-type]
        running=code if strategy == Strategy.mixed else None,
        inside=inside or None,
    )


def configuration_of(part: Any, model: SubsystemModel, filling: Filling, above: Path = ()) -> list[int]:
    """`above` is the path of its assembly."""
    counts, where = filling.counts, f"Design, subsystem “{way((*above, filling.name))}”"
    if counts is None:
        raise InputError(f"{where}: the counts are missing.")
    names = [version.name for version in part.versions]
    for name, count in counts.items():
        if name not in names:
            raise InputError(f"{where}: there is no version “{name}”.")
        if count < 0:
            raise InputError(f"{where}: the count of version “{name}” cannot be negative.")
        if (version := part.versions[names.index(name)]).is_assembly and count > version.installed > 0:
            raise InputError(
                f"{where}: only {version.installed} of “{name}” are owned; new copies are another version."
            )
    units = sum(counts.values())
    if units > MAX_UNITS:
        raise InputError(f"{where}: {units} units are above the limit of {MAX_UNITS}.")
    if filling.units not in (None, units):
        raise InputError(f"{where}: the counts add up to {units} units, not to {filling.units}.")
    for name in filling.inside or ():
        if counts.get(name) and not part.versions[names.index(name)].is_assembly:
            raise InputError(f"{where}: version “{name}” is no assembly, so it has no inside.")
    values = [*(counts.get(name, 0) for name in names), _code(model, filling, units, where)]
    values += [0] * (model.width - model.head)
    for number, version in enumerate(part.versions if model.width > model.head else ()):
        if version.subsystems and counts.get(version.name):
            path, given = (*above, part.name, version.name), (filling.inside or {}).get(version.name, ())
            fillings = in_order(given, [spec.name for spec in version.subsystems], path)
            for spec, (inner, columns), own in zip(version.subsystems, model.inside(number), fillings, strict=True):
                values[columns] = configuration_of(spec, inner, own, path)
                waits = isinstance(part, MissionSubsystem) and values[model.head - 1] != Strategy.active
                if waits and sum((own.counts or {}).values()) > spec.required:
                    raise InputError(
                        f"{where}: a copy that waits in standby cannot hold a spare, as “{own.name}” does."
                    )
    if shared := [name for name, count in counts.items() if count and model.shares_a_shock][1:]:
        raise InputError(f"{where}: with a common cause it holds one version, so it cannot hold “{shared[0]}” as well.")
    return values


def in_order(fillings: Sequence[Filling], names: Sequence[str], above: Path = ()) -> list[Filling]:
    """One for each of the subsystems' names."""
    named = {filling.name: filling for filling in fillings}
    if len(named) < len(fillings):
        raise InputError("The design names a subsystem twice.")
    for name in named.keys() - set(names):
        raise InputError(f"The design has a subsystem “{way((*above, name))}”, which the project lacks.")
    for name in names:
        if name not in named:
            raise InputError(f"The design lacks subsystem “{way((*above, name))}”.")
    return [named[name] for name in names]


def _code(model: SubsystemModel, filling: Filling, units: int, where: str) -> int:
    strategy = Strategy[filling.strategy or "active"]
    words = "limited crews serve" if strategy == Strategy.active else f"{strategy.name} standby uses"
    if strategy not in model.arrangements:
        raise InputError(f"{where}: the project does not allow {strategy.name} standby here.")
    if model.arrangements[strategy].one_version and sum(map(bool, (filling.counts or {}).values())) > 1:
        raise InputError(f"{where}: {words} one version only.")
    if strategy != Strategy.mixed:
        if filling.running is not None:
            raise InputError(f"{where}: only mixed standby has a number of running units.")
        return strategy.value
    if filling.running is None or not 2 <= filling.running < units:
        raise InputError(f"{where}: in mixed standby, at least 2 units are running and at least 1 more waits.")
    return filling.running
