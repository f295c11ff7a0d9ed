"""A protective function in low-demand mode: sensors, logic and final elements in series."""

from dataclasses import replace
from typing import Annotated, Literal

from pydantic import Field

from rapcore.model import limits
from rapcore.model.base import Count, Frozen, Number
from rapcore.model.components import MTTR, CommonCause, Subsystem, Version, at_least_one_required, below_one
from rapcore.model.fields import About, Sort, above_zero, described

MOST_CHANNELS = 5
BANDS = (1, 2, 3, 4)
_ROUNDING = 1e-12  # a PFD this near the edge of a band counts as outside it


def _rate(label: str, noun: str, explanation: str) -> About:
    explanation += " Per hour, unless a unit is typed, as in 500 FIT."
    return About(label, Sort.PER_HOUR, explanation, blank="0", noun=noun, behaviour=True)


class SafetyVersion(Version):
    undetected_rate: Annotated[
        Number, _rate("λDU", "undetected rate", "The rate of dangerous failures that stay hidden until a proof test.")
    ] = 0.0
    detected_rate: Annotated[
        Number, _rate("λDD", "detected rate", "The rate of dangerous failures that diagnostics find at once.")
    ] = 0.0
    safe_rate: Annotated[Number, _rate("λS", "safe rate", "The rate at which a channel trips without need.")] = 0.0
    mttr: Annotated[Number | None, replace(MTTR, help="Hours to restore a channel, however its fault was found.")] = (
        None
    )
    test_coverage: Annotated[
        Number,
        About(
            "Test coverage",
            Sort.SHARE,
            "The share of the hidden failures that a proof test finds. The rest stay until the overhaul.",
            blank="100%",
        ),
    ] = 1.0
    test_cost: Annotated[
        Number,
        About(
            "Test cost", Sort.MONEY, "Of one proof test of one channel. It counts only in the total cost.", blank="0"
        ),
    ] = 0.0


class SafetyCause(Frozen):
    same: Annotated[
        Number,
        replace(
            described(CommonCause, "same").about,
            help="The beta factor β, as for one of two: the share of a channel's failures that strike all channels.",
            fold="",
            offer="",
            summary=None,
        ),
    ] = 0.0
    detected: Annotated[
        Number | None,
        About(
            "βD",
            Sort.SHARE,
            "βD, the beta factor of the failures that diagnostics find.",
            blank="as β",
            noun="common cause of detected failures",
            check=below_one,
            heading="Common cause detected",
            usual="βD equal to β",
            fold="Common cause",
            offer="a separate βD",
            summary=lambda _value, text: f"βD {text}",
        ),
    ] = None
    by_voting: Annotated[
        bool,
        About(
            "By voting",
            Sort.CHOICE,
            "Raises β and βD by 1.5 for 2oo3, by 1.75 for 3oo4 and by 2 for 4oo5, since a cause then needs to strike "
            "only two of the channels. They are never lowered.",
            usual="β raised by the voting",
            fold="Common cause",
            summary=lambda _value, _text: "β as entered",
        ),
    ] = True


class SafetySubsystem(Subsystem):
    test_intervals: Annotated[
        tuple[Number, ...],
        Field(fail_fast=True, max_length=limits.MAX_TEST_INTERVALS),
        About(
            "Test intervals",
            Sort.SEVERAL_HOURS,
            "The times between proof tests that the optimizer may choose from, such as 6 months | 1 year | 2 years.",
            blank="such as 6 months | 1 year",
        ),
    ] = ()
    required: Annotated[
        Count | None,
        About(
            "Required channels",
            Sort.COUNT,
            "The k of a k-out-of-n voting: so many channels must call for a trip. Left empty, the optimizer chooses.",
            blank="chosen",
            check=at_least_one_required,
            heading="Required",
            usual="the voting is chosen",
        ),
    ] = None
    fault_tolerance: Annotated[
        Count,
        About(
            "Fault tolerance",
            Sort.COUNT,
            "So many channels must be able to fail dangerously without loss of the function: the least n − k.",
            blank="0",
            usual="no fault tolerance asked for",
        ),
    ] = 0
    common_cause: SafetyCause = SafetyCause()
    versions: Annotated[tuple[SafetyVersion, ...], Field(fail_fast=True, max_length=limits.MAX_VERSIONS)] = ()


class SafetySystem(Frozen):
    kind: Annotated[Literal["safety"], About(since=lambda _kind: 3)] = "safety"
    mission_time: Annotated[
        Number | None,
        About(
            "Time to overhaul",
            Sort.HOURS,
            "After this time every channel is as good as new, also in what its proof tests miss. It holds for all "
            "subsystems, and is needed where a test coverage is below 100%.",
            blank="such as 10 years",
            noun="time to the overhaul",
            check=above_zero,
            heading="Mission time",
        ),
    ] = None
    subsystems: Annotated[tuple[SafetySubsystem, ...], Field(fail_fast=True, max_length=limits.MAX_SUBSYSTEMS)] = ()


def time_hidden(version: SafetyVersion, interval: float, overhaul: float | None) -> float:
    """T′, the mean period after which a hidden failure is found."""
    return version.test_coverage * interval + (1 - version.test_coverage) * (overhaul or 0.0)


def target_of(band: int) -> float:
    """A design may lie on its target, but the edge of a band is outside it."""
    return float(f"0.{'9' * band}000001")


def tolerance_for(band: int) -> int:
    """The fault tolerance that IEC 61511 asks for in low-demand mode."""
    return max(band - 2, 0)


def band_of(pfd: float, tolerance: int) -> int:
    """0 is below SIL 1."""
    return sum(pfd * (1 + _ROUNDING) < 10.0**-band and tolerance >= tolerance_for(band) for band in BANDS)
