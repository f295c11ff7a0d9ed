"""Demands on a safety function at random moments between its proof tests. Like `sampling`, it shares no formula."""

import numpy as np

from rapcore.analysis.sampling import Fillings, Trials
from rapcore.arrays import Flags
from rapcore.model import Filling, SafetySubsystem, SafetySystem
from rapcore.model.base import given

_RAISED = {"2oo3": 1.5, "3oo4": 1.75, "4oo5": 2.0}


def trips_on_demand(system: SafetySystem, fillings: Fillings, trials: Trials) -> Flags:
    acting = [_acts(part, fillings[part.name], system.mission_time, trials) for part in system.subsystems]
    return np.asarray(np.all(acting, axis=0))


def _acts(part: SafetySubsystem, filling: Filling, overhaul: float | None, trials: Trials) -> Flags:
    """All channels are tested together. A fault that is found is mended an MTTR later."""
    units, required, interval = filling.units or 0, filling.required or 1, given(filling.test_interval)
    if not units:
        return np.zeros(trials.size, np.bool_)
    version = next(version for version in part.versions if version.name in (filling.counts or {}))
    cycle = max((overhaul or 0.0) // interval, 1) * interval
    since_overhaul = trials.rng.random(trials.size)
    since_test, repair = since_overhaul * cycle % interval, given(version.mttr)
    cause, raised = part.common_cause, _RAISED.get(f"{required}oo{units}", 1.0) ** part.common_cause.by_voting
    raised *= units > required  # where every channel is needed, all their failures count in full
    beta, beta_seen = (
        min(raised * each, 1.0) for each in (cause.same, cause.same if cause.detected is None else cause.detected)
    )
    faults = [  # (rate, the time in which one must have come to be there now, the share that strikes all channels)
        (version.undetected_rate * version.test_coverage, since_test + repair, beta),
        (version.undetected_rate * (1 - version.test_coverage), since_overhaul * (overhaul or 0.0) + repair, beta),
        (version.detected_rate, np.full(trials.size, repair), beta_seen),
    ]
    sound = np.ones((units, trials.size), np.bool_)
    for rate, window, shared in faults:
        sound &= trials.rng.standard_exponential(sound.shape) >= (1 - shared) * rate * window
        sound &= trials.rng.standard_exponential(trials.size) >= shared * rate * window
    return np.asarray(sound.sum(axis=0) >= required)
