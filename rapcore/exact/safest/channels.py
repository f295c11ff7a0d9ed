"""The safest design of a safety function. Its trips make the running cost differ by case, but its options are few."""

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.hazards import hazard_of
from rapcore.evaluation.safety import SafetySpace
from rapcore.evaluation.tolerances import AGREEMENT
from rapcore.exact.effort import CALL, Effort
from rapcore.exact.safest.cases import Contest
from rapcore.model.safety import MOST_CHANNELS


def list_channels(contest: Contest, effort: Effort) -> None:
    """Builds designs subsystem by subsystem, and drops each partial one that cannot end up safer. Raises Halt."""
    spaces = [space for space in contest.spaces if isinstance(space, SafetySpace)]
    own, cases = spaces[0], len(spaces)
    failures = contest.most_failures(contest.bar)
    if contest.bar < 0 or failures.min() <= 0:
        return
    with np.errstate(divide="ignore"):
        hazards = -np.log1p(-failures)
    listed = [_configurations(own, part) for part in range(len(own.models))]
    # Up to its limit, failure lies above the chord in hazard, which makes the total a sum over the subsystems.
    options = [_figures(spaces, part, each, contest.prices * failures / hazards) for part, each in enumerate(listed)]
    room = np.concatenate([contest.bar + contest.bests, hazards, own.limits]) * (1 + AGREEMENT)
    labels, choices = np.zeros((1, options[0].shape[1])), np.zeros((1, 0), np.int64)
    for part, each in enumerate(options):
        rest = sum(later[:, : len(room)].min(axis=0) for later in options[part + 1 :])
        effort.require_memory(len(labels) * each.nbytes)
        sums = labels[:, None] + each
        earlier, added = np.nonzero((sums[..., : len(room)] + rest <= room).all(axis=2))
        labels, choices = sums[earlier, added], np.column_stack([choices[earlier], added])
        effort.spend(CALL + sums.size)
    totals = labels[:, len(room) :] - contest.prices * np.expm1(-labels[:, cases : 2 * cases])
    regrets = (totals - contest.bests).max(axis=1, initial=0.0)
    for index in np.argsort(regrets, kind="stable"):
        if regrets[index] > contest.bar:
            break
        contest.enter(own.rows_of([each[[choice]] for each, choice in zip(listed, choices[index], strict=True)])[0])
        effort.spend(CALL)


def _configurations(space: SafetySpace, part: int) -> Ints:
    one_each = np.eye(len(space.parts[part].versions), dtype=np.int64)
    every = space.votings[part].configurations(np.concatenate([n * one_each for n in range(1, MOST_CHANNELS + 1)]))
    return every[space.models[part].allows(every)]


def _figures(spaces: list[SafetySpace], part: int, configurations: Ints, slopes: Floats) -> Floats:
    """Columns: a bound on the total by case, the hazard by case, the uses, and the outlay by case."""
    uses = [space.models[part].uses(configurations) for space in spaces]
    outlays = np.column_stack(
        [own[:, 0] / space.scale[0] + space.annuity * own[:, -1] for space, own in zip(spaces, uses, strict=True)]
    )
    chances = np.stack([space.models[part].chances(configurations)[:, 0, 0] for space in spaces], axis=1)
    hazards = hazard_of(chances[..., 0], chances[..., 1])
    return np.column_stack([outlays + slopes * np.minimum(hazards, 1e3), hazards, uses[0][:, :-1], outlays])
