"""The words that differ between the kinds of system."""

from dataclasses import dataclass, replace

from rapcore.model import System, SystemKind


@dataclass(frozen=True)
class KindWords:
    name: str
    success: str
    failure: str
    loss_price: str  # what the project's `loss_cost` is the price of
    losses: str  # what the third part of the total cost pays for
    leads_with_downtime: bool = False  # whether its failure is usually told as so many hours a year
    failure_sign: str = ""  # what stands for its failure, if that is told in place of its success
    yearly: str = ""  # the title of its failure as hours a year, if it can be told so,
    yearly_verb: str = ""  # and what stands before those hours in a diagram


_BY_TIME = KindWords("capacity", "availability", "unavailability", "an hour down", "downtime")
_BY_VOLUME = KindWords(
    "capacity", "production availability", "production loss", "a unit of demand unserved for an hour", "lost output"
)
_MISSION = KindWords("mission", "reliability", "failure probability", "a failed mission", "failed missions")
_WORDS: dict[tuple[SystemKind, str | None], KindWords] = {
    ("capacity", "time"): replace(_BY_TIME, yearly="Short a year", yearly_verb="short"),
    ("capacity", "volume"): replace(_BY_VOLUME, yearly="Output lost a year", yearly_verb="loses"),
    ("mission", None): _MISSION,
    ("repairable", None): replace(
        _BY_TIME, name="repairable", leads_with_downtime=True, yearly="Downtime a year", yearly_verb="down"
    ),
    ("safety", None): KindWords(
        "safety",
        "safety availability",
        "failure on demand",
        "a year unprotected",
        "unprotected demands",
        failure_sign="PFD",
    ),
    ("tunable", None): replace(_MISSION, name="tunable"),
}


def kind_words(system: System) -> KindWords:
    return _WORDS[system.kind, getattr(system, "measure", None)]
