"""From an optimum to a decision: short fronts, and what lies around an answer. The numerics load when first needed."""

from rapcore.decision.around import around_the_answer, look_around
from rapcore.decision.findings import Alternative, Around, Neighbours, Safest, Scenario
from rapcore.decision.fronts import excerpt, sensible_design, useful_front, why_sensible
from rapcore.decision.outcome import describe_outcome
from rapcore.decision.recommendation import describe_safest
from rapcore.decision.wording import Section, sections

__all__ = [
    "Alternative",
    "Around",
    "Neighbours",
    "Safest",
    "Scenario",
    "Section",
    "around_the_answer",
    "describe_outcome",
    "describe_safest",
    "excerpt",
    "look_around",
    "sections",
    "sensible_design",
    "useful_front",
    "why_sensible",
]
