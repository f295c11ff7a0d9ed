"""A subsystem's rules as a person meets them: which ones a configuration breaks, and which single units may change."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from rapcore.arrays import Flags
from rapcore.evaluation.catalog import CatalogSpace, Placed
from rapcore.evaluation.nested import NestedModel
from rapcore.evaluation.space import Rows
from rapcore.evaluation.subsystem import CountRules, Strategy
from rapcore.evaluation.tunable import TunableSpace
from rapcore.model import Version
from rapcore.model.limits import MAX_UNITS
from rapcore.model.tree import Path


class Fault(NamedTuple):
    rule: str
    excess: float  # by how much, so that a change can be told to make it better or worse
    words: str  # to follow the subsystem's name


class Move(NamedTuple):
    version: str | None
    configuration: Rows  # afterwards; it keeps the rules, or is no further from them than before
    code: int | None = None  # of the arrangement, if that changes


class Rules(Protocol):
    path: Path
    columns: list[int]  # of the configuration, in the design's row

    def faults(self, configuration: Rows) -> list[Fault]: ...

    def moves(self, configuration: Rows, units: int) -> list[Move]:
        """The ways to add a unit (+1) or to drop one (−1)."""


def _unit_faults(units: int, fewest: int, most: int) -> Iterator[Fault]:
    if units < fewest:
        held = f"{units or 'no'} {'unit' if units == 1 else 'units'}"
        yield Fault("fewest", fewest - units, f"has {held}, but needs {fewest}")
    if units > most:
        yield Fault("most", units - most, f"has {units} units, but may hold {most}")


def count_faults(rules: CountRules, versions: Sequence[Version], counts: Sequence[int]) -> Iterator[Fault]:
    yield from _unit_faults(sum(counts), rules.min_units, rules.max_units)
    for version, count in zip(versions, counts, strict=True):
        has, least, most = f"has {count} of “{version.name}”", version.fewest, version.most
        if count < least:
            words = f"{least} already owned" if least == version.installed else f"the minimum is {least}"
            yield Fault(f"least {version.name}", least - count, f"{has}, but {words}")
        if most is not None and count > most:
            yield Fault(f"most {version.name}", count - most, f"{has}, but the maximum is {most}")


def no_worse(after: list[Fault], before: list[Fault]) -> bool:
    excess = {fault.rule: fault.excess for fault in before}
    return all(fault.excess <= excess.get(fault.rule, 0) for fault in after)


class CatalogRules:
    """The subsystem model decides what is allowed. This only finds the words for why not."""

    def __init__(self, placed: Placed) -> None:
        self._model, self.path, self.columns = placed.model, placed.site.path, placed.columns
        self._versions, self._required = placed.site.item.versions, getattr(placed.site.item, "required", 1)

    def _allows(self, configurations: Rows) -> Flags:
        """The subsystems inside it answer for themselves."""
        model = self._model
        if isinstance(model, NestedModel):
            return model.allows_heads(configurations[:, : model.head]) & model.keeps_reserve(configurations)
        return model.allows(configurations)

    def faults(self, configuration: Rows) -> list[Fault]:
        if self._allows(configuration[None])[0]:
            return []
        return list(self._reasons(configuration)) or [Fault("other", 1, "holds units in a way that is not allowed")]

    def _reasons(self, configuration: Rows) -> Iterator[Fault]:
        model, (*counts, code) = self._model, configuration[: self._model.head].tolist()
        arrangement, units = model.arrangements[Strategy(min(code, Strategy.mixed))], sum(counts)
        yield from count_faults(model.rules, self._versions, counts)
        if (versions := sum(map(bool, counts))) > 1 and not arrangement.mixing:
            yield Fault("mixing", versions, "mixes versions, but mixing is off")
        if units > arrangement.most_units:
            yield Fault("strategy", 1, "is active, but only standby is allowed")
        if code >= max(units, Strategy.mixed):
            yield Fault("spare", 1, "is in mixed standby without a spare")
        if not model.keeps_reserve(configuration[None])[0]:
            spares = (model.outer_reserve if isinstance(model, NestedModel) else model.reserve).units
            largest = "its largest unit" if spares == 1 else f"its {spares} largest units"
            words = f"breaks the N+{spares} rule: without {largest}, it cannot meet the peak demand"
            yield Fault("reserve", MAX_UNITS + 1 - units, words)

    def moves(self, configuration: Rows, units: int) -> list[Move]:
        """A first copy of an assembly is no move, as nothing says what is inside it."""
        last = self._model.head - 1
        counts, code = configuration[:last], int(configuration[last])
        held, single = int(counts.sum()), np.array([not version.is_assembly for version in self._versions])
        codes = [Strategy.active.value] if self._model.optional and not held + units else self._codes(code, held, units)
        fixed = np.array([version.installed > 0 for version in self._versions])
        positions = np.repeat(np.flatnonzero((counts + units >= 0) & (single | ((counts > 0) & ~fixed))), len(codes))
        if not len(positions) or held + units > MAX_UNITS:
            return []
        moved = np.tile(configuration, (len(positions), 1))
        moved[np.arange(len(moved)), positions] += units
        moved[:, last] = np.resize(codes, len(moved))
        before = self.faults(configuration)
        return [
            Move(self._versions[position].name, after, None if after[last] == code else int(after[last]))
            for position, after, allowed in zip(positions, moved, self._allows(moved), strict=True)
            if allowed or (before and after[last] == code and no_worse(self.faults(after), before))
        ]

    def _codes(self, code: int, held: int, units: int) -> list[int]:
        """The arrangements in which the other units keep their roles, the present one first."""
        codes = [code]
        if code >= Strategy.mixed:  # the unit may be a running one or a spare, also the last of either
            codes += [code + units, *([Strategy.active] if code == held + units else [])]
        elif units > 0 and code == Strategy.active:  # it may be the first spare
            codes += [Strategy.cold if held == self._required else held] if held >= self._required else []
        elif units > 0 and held == self._required:
            codes.append(Strategy.active)
        return [code for code in codes if min(code, Strategy.mixed) in self._model.arrangements]


class TunedRules:
    def __init__(self, space: TunableSpace, index: int) -> None:
        self.path: Path = (space.names[index],)
        tuning, self.columns = space.tuning, space.columns(index)
        self._units = int(tuning.min_units[index]), int(tuning.max_units[index])
        self._reliabilities = float(tuning.low[index]), float(tuning.high[index])

    def faults(self, configuration: Rows) -> list[Fault]:
        faults, (low, high) = list(_unit_faults(int(configuration[0]), *self._units)), self._reliabilities
        if not low <= configuration[1] <= high:
            faults.append(Fault("reliability", 1, f"has a unit reliability outside {low!r} to {high!r}"))
        return faults

    def moves(self, configuration: Rows, units: int) -> list[Move]:
        after = configuration + np.array([units, 0])
        return [Move(None, after)] if no_worse(self.faults(after), self.faults(configuration)) else []


def catalog_rules(space: CatalogSpace, row: Rows) -> list[CatalogRules]:
    return [CatalogRules(each) for placed in space.placed(row) for each in placed]


def tuned_rules(space: TunableSpace, _row: Rows) -> list[TunedRules]:
    return [TunedRules(space, index) for index in range(len(space.names))]
