"""What the terms mean that are no field's. Each is shown where it appears, and Help lists them with the fields."""

from rapcore.model import DemandLevel, Economics, GammaLife, Goal, WeibullLife
from rapcore.model.components import INSIDE
from rapcore.model.fields import fields_of
from rapcore.model.systems import SUBSYSTEM_TYPES, SYSTEM_TYPES, VERSION_TYPES

_DESCRIBED = (*SYSTEM_TYPES, *SUBSYSTEM_TYPES, *VERSION_TYPES, DemandLevel, GammaLife, WeibullLife, Economics, Goal)
TERMS = {
    "Subsystem": "A stage of the system, such as the pumps. It holds units side by side, so that one can stand in "
    "for another. To weigh whole trains against each other, select their subsystems and group them.",
    "Version": "A type of component that can be bought for a subsystem. The optimizer decides how many units of "
    "each version to use.",
    "Assembly": INSIDE.help,
    "Band": "SIL s is a PFD, the chance of failing on demand, below 10^−s. Choosing a band sets the target just inside "
    "it, and the fault tolerance of every subsystem: 1 for SIL 3, and 2 for SIL 4. A band is no SIL claim, which also "
    "takes systematic capability and an assessment.",
    "Availability": "The share of time that a unit is up. For the system: the chance that it meets the demand.",
    "Interval": "Where a probability is not known exactly, type its lower and upper bound, as in 0.95 - 0.98. "
    "Results then give an exact worst case and best case.",
    "State": "One level at which a unit can work, such as full, half or down, with its probability. The "
    "probabilities of a version add up to 1.",
    "Resource": "Something that each unit uses and that can be limited: cost, weight, floor space, power.",
    "Life": "How a unit fails. Fixed: a given chance of surviving the mission. Exponential: a constant failure rate. "
    "Gamma (rate, shape) and Weibull (scale, shape): wear-out for a shape above 1.",
    "Active redundancy": "All units run, and age, from the start. No switch is needed.",
    "Cold standby": "Spare units wait switched off and do not age. A switch starts one when a running unit fails. "
    "All units are of one version.",
    "Mixed standby": "Two or more units run, and the rest wait cold until the last of those fails. The optimizer "
    "chooses how many run.",
    "Usual common causes": "For safety instrumented systems, β is usually taken as 2% to 5%, after the checklists "
    "of IEC 61508-6, Annex D. Field data in a SINTEF report of 2015 point higher, so try a larger value too. Source: "
    "functionalsafetyengineer.com/typical-common-cause",
    "Total cost": "The purchase, plus the yearly costs and the price of what is lost through failures, with each "
    "year discounted to today.",
    "Worst and best case": "With intervals, every probability at its least favourable bound, or at its most "
    "favourable one. The true figure lies between the two.",
    "Nines scale": "An axis on which each step adds a nine, so that 0.999 and 0.99999 are as easy to tell apart as "
    "0.9 and 0.999.",
    "Proved bound": "A figure that no design can beat. The gap is the share of the cost, or of the failure "
    "chance, that a better design could at most save. With no gap left, the design is proved optimal.",
    "Seed": "The start of the random numbers. The same seed repeats a run exactly.",
}


def glossary() -> dict[str, str]:
    fields = {each.about.label: each.about.help for model in _DESCRIBED for each in fields_of(model) if each.about.help}
    return dict(sorted((TERMS | fields).items()))
