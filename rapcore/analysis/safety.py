"""The analyses that differ for a safety function."""

from collections.abc import Iterable, Iterator

import numpy as np

from rapcore.analysis.results import Material
from rapcore.analysis.rules import Fault, Move, count_faults, no_worse
from rapcore.arrays import Floats
from rapcore.evaluation.convolution import FAILURE
from rapcore.evaluation.safety import SafetySpace
from rapcore.evaluation.space import Rows
from rapcore.model import EvaluatedDesign
from rapcore.model.safety import MOST_CHANNELS
from rapcore.model.tree import Path


class SafetyRules:
    def __init__(self, space: SafetySpace, index: int) -> None:
        self.path: Path = (space.names[index],)
        self.columns, self._voting, self._model = space.columns(index), space.votings[index], space.models[index]

    def faults(self, configuration: Rows) -> list[Fault]:
        part, (_, units, required, _) = self._voting.part, self._voting.channels(configuration.tolist())
        faults = list(count_faults(self._model.rules, part.versions, configuration[:-1].tolist()))
        if part.required not in (None, required):
            faults.append(Fault("voting", 1, f"requires {required} channels, but the catalog asks for {part.required}"))
        if (lacking := part.fault_tolerance - (units - required)) > 0:
            faults.append(
                Fault("tolerance", lacking, f"votes {required}oo{units}, but needs {units + lacking} channels for that")
            )
        return faults

    def moves(self, configuration: Rows, units: int) -> list[Move]:
        """A channel more or less, with as many required."""
        after = configuration + units * np.append(configuration[:-1] > 0, 0)
        version, held, _, _ = self._voting.channels(after.tolist())
        usable = 0 < held <= MOST_CHANNELS and no_worse(self.faults(after), self.faults(configuration))
        return [Move(version.name, after)] if usable else []


def safety_rules(space: SafetySpace, _row: Rows) -> list[SafetyRules]:
    return [SafetyRules(space, index) for index in range(len(space.names))]


def independent_pfds(space: SafetySpace, row: Rows) -> Floats:
    own = [model.chances(row[None, space.columns(index)], shocks=False) for index, model in enumerate(space.models)]
    return np.asarray(np.concatenate(own)[..., FAILURE])


def channel_materials(space: SafetySpace, designs: Iterable[EvaluatedDesign]) -> Iterator[list[Material]]:
    """A line's yearly cost includes its tests and its trips."""
    for design in designs:
        row, lines = space.encode(design), []
        for index, (voting, filling) in enumerate(zip(space.votings, design.subsystems, strict=True)):
            version, units, _, _ = voting.channels((configuration := row[space.columns(index)]).tolist())
            *used, yearly = space.models[index].uses(configuration[None])[0]
            uses = dict(zip(space.resources, (used / space.scale).tolist(), strict=True))
            lines += [Material(voting.part, filling, version, units, uses, float(yearly))] if units else []
        yield lines
