"""Safety functions: the PFD of IEC 61508-6, B.3.2.2 and B.3.2.5, written for any k of n, and the spurious trips.

The code of a configuration holds the place of its test interval and the k of its voting.
"""

from collections.abc import Callable, Sequence
from math import comb, factorial, prod
from typing import Any, NamedTuple

import numpy as np

from rapcore.arrays import Flags, Floats, Ints
from rapcore.evaluation.catalog import CatalogSpace
from rapcore.evaluation.fillings import configuration_of
from rapcore.evaluation.resources import Tariff
from rapcore.evaluation.space import Rows, Scores
from rapcore.evaluation.subsystem import Arrangement, CountRules, Strategy, SubsystemModel, count_rules
from rapcore.evaluation.tolerances import SMALLEST
from rapcore.model import EvaluatedDesign, Filling, InputError, Project, SafetySubsystem, SafetySystem, SafetyVersion
from rapcore.model.base import given
from rapcore.model.safety import MOST_CHANNELS, band_of, time_hidden
from rapcore.model.systems import HOURS_A_YEAR
from rapcore.model.tree import Site

_BY_VOTING = {(2, 3): 1.5, (3, 4): 1.75, (4, 5): 2.0}  # Table D.5, without the factors that would lower β


class Channels(NamedTuple):
    version: SafetyVersion
    units: int
    required: int
    interval: float


def code_of(interval: int, required: int) -> int:
    return interval * MOST_CHANNELS + required - 1


class Voting(Arrangement):
    strategy, one_version, most_units = Strategy.active, True, MOST_CHANNELS

    def __init__(self, part: SafetySubsystem, overhaul: float | None) -> None:
        self.part, self.overhaul = part, overhaul

    def channels(self, configuration: Sequence[int]) -> Channels:
        *counts, code = configuration
        interval, required = divmod(code, MOST_CHANNELS)
        version = self.part.versions[counts.index(max(counts))]
        return Channels(version, sum(counts), required + 1, self.part.test_intervals[interval])

    def each(self, figure: Callable[[Channels], float], configurations: Ints) -> Floats:
        return np.array([figure(self.channels(row)) for row in configurations.tolist()], np.float64)

    def configurations(self, counts: Ints) -> Ints:
        codes = np.arange(len(self.part.test_intervals) * MOST_CHANNELS)
        return np.column_stack([np.repeat(counts, len(codes), axis=0), np.tile(codes, len(counts))])

    def pfd(self, channels: Channels, shocks: bool = True) -> float:
        version, n, k, interval = channels
        if n < k:
            return 1.0
        hidden, seen, repair = version.undetected_rate, version.detected_rate, given(version.mttr)
        span, cause = time_hidden(version, interval, self.overhaul), self.part.common_cause
        down = [(hidden * (span / (i + 1) + repair) + seen * repair) / (hidden + seen) for i in range(1, n - k + 2)]
        if k == n:
            return min(n * (hidden + seen) * down[0], 1.0)
        factor = _BY_VOTING.get((k, n), 1.0) if cause.by_voting else 1.0
        beta, beta_seen = (
            min(factor * each, 1.0) for each in (cause.same, cause.same if cause.detected is None else cause.detected)
        )
        alone = (1 - beta) * hidden + (1 - beta_seen) * seen
        together = beta_seen * seen * repair + beta * hidden * (span / 2 + repair)
        pfd = factorial(n) // factorial(k - 1) * prod(alone * time for time in down) + together * shocks
        return min(max(pfd, SMALLEST * bool(down[0])), 1.0)

    def trips_a_year(self, channels: Channels) -> float:
        version, n, k, _ = channels
        rate = version.safe_rate
        if k == 1 or n < k:
            return HOURS_A_YEAR * n * rate * (n >= k)
        coinciding = k * comb(n, k) * rate * (rate * given(version.mttr)) ** (k - 1)
        return HOURS_A_YEAR * (coinciding + self.part.common_cause.same * rate)

    def chances(self, configurations: Ints, shocks: bool = True) -> Floats:
        pfd = self.each(lambda channels: self.pfd(channels, shocks), configurations)
        return np.repeat(np.column_stack([pfd, 1 - pfd])[:, None, None], 2, axis=1)


class SafetyModel(SubsystemModel):
    """It vouches for no shortcut. Its configurations are so few that all are listed."""

    def __init__(self, voting: Voting, tariff: Tariff, trip_cost: float) -> None:
        rules = count_rules(voting.part)
        rules = rules._replace(
            max_units=min(rules.max_units, MOST_CHANNELS), max_count=np.minimum(rules.max_count, MOST_CHANNELS)
        )
        super().__init__(rules, tariff, [voting], levels=1)
        self.voting, self._trip_cost = voting, trip_cost

    def allows(self, configurations: Ints) -> Flags:
        counts, required, part = configurations[:, :-1], configurations[:, -1] % MOST_CHANNELS + 1, self.voting.part
        voted = (counts.sum(axis=1) - required >= part.fault_tolerance) & (required == (part.required or required))
        return np.asarray(super().allows(np.pad(counts, ((0, 0), (0, 1)))) & voted)

    def uses(self, configurations: Ints) -> Floats:
        def yearly(channels: Channels) -> float:
            tests = channels.units * channels.version.test_cost * HOURS_A_YEAR / channels.interval
            return tests + self._trip_cost * self.voting.trips_a_year(channels)

        uses = super().uses(configurations)
        uses[:, -1] += self.voting.each(yearly, configurations)
        return uses


class SafetySpace(CatalogSpace):
    def __init__(self, project: Project, system: SafetySystem) -> None:
        self.system, self.votings = system, [Voting(part, system.mission_time) for part in system.subsystems]
        super().__init__(project)

    def _arrangements(self, index: int, rules: CountRules) -> list[Arrangement]:
        return [self.votings[index]]

    def _model(self, site: Site) -> SubsystemModel:
        economics = self.project.economics
        return SafetyModel(self.votings[site.number], self.tariff_of(site), economics.trip_cost if economics else 0.0)

    def _filling(self, part: int, values: Sequence[Any]) -> Filling:
        (version, units, required, interval), name = self.votings[part].channels(values), self.names[part]
        counts = {version.name: units} if units else {}
        return Filling(name=name, units=units, counts=counts, required=required, test_interval=interval)

    def _values(self, part: int, filling: Filling) -> Sequence[float]:
        spec, where = self.system.subsystems[part], f"Design, subsystem “{filling.name}”"
        if sum(map(bool, (filling.counts or {}).values())) > 1:
            raise InputError(f"{where}: its channels are of one version only.")
        *counts, _ = configuration_of(spec, self.models[part], filling)
        required = spec.required if filling.required is None else filling.required
        if sum(counts) > MOST_CHANNELS:
            raise InputError(f"{where}: {sum(counts)} channels are above the limit of {MOST_CHANNELS}.")
        if required is None or not 1 <= required <= MOST_CHANNELS:
            raise InputError(f"{where}: the channels required must be given, from 1 to {MOST_CHANNELS}.")
        if filling.test_interval not in spec.test_intervals:
            raise InputError(f"{where}: the test interval must be one of those that the subsystem offers.")
        return [*counts, code_of(spec.test_intervals.index(filling.test_interval), required)]

    def trips(self, rows: Rows) -> Floats:
        """[design, subsystem], a year."""
        own = (voting.each(voting.trips_a_year, rows[:, self.columns(i)]) for i, voting in enumerate(self.votings))
        return np.column_stack(list(own))

    def describe(self, rows: Rows, scores: Scores | None = None) -> tuple[EvaluatedDesign, ...]:
        def completed(design: EvaluatedDesign, trips: float) -> EvaluatedDesign:
            tolerance = min((filling.units or 0) - (filling.required or 0) for filling in design.subsystems)
            return design.model_copy(update={"trips_a_year": trips, "sil": band_of(design.failure.worst, tolerance)})

        return tuple(map(completed, super().describe(rows, scores), self.trips(rows).sum(axis=1).tolist()))
