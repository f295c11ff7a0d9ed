"""What the kinds of system are built of: versions, subsystems, and the fields that several kinds have."""

from typing import Annotated, Literal

from pydantic import Field

from rapcore.model.base import Amounts, Count, Frozen, Name, Number
from rapcore.model.checks import Problems, Spot
from rapcore.model.fields import About, Feature, Sort, above_zero, checked_elsewhere

HOURS_A_YEAR = 8760
Strategy = Literal["active", "cold", "mixed"]
STANDBY = "Standby"  # the fold of the fields that matter only where spares wait
_OTHER_COSTS = "Fixed and yearly cost"


class Version(Frozen):
    name: Name = ""
    uses: Amounts = Field(default_factory=dict)
    min_count: Annotated[
        Count,
        About(
            "Min count",
            Sort.COUNT,
            "Units of this version that every design must hold. They are paid for, unless they are already owned.",
            blank="0",
            noun="minimum count",
        ),
    ] = 0
    max_count: Annotated[
        Count | None,
        About(
            "Max count",
            Sort.COUNT,
            "The most units of this version that a design may hold.",
            blank="no limit",
            check=checked_elsewhere,
        ),
    ] = None
    fixed_cost: Annotated[
        Number,
        About(
            "Fixed cost",
            Sort.MONEY,
            "Paid once in a subsystem that uses the version, however many units it holds: spare parts, training. "
            "It counts in the cost.",
            blank="0",
            since=2,
            feature=Feature("fixed costs", figures_only=True),
            assumption="A fixed cost is paid once in each subsystem that uses the version.",
            fold=_OTHER_COSTS,
            offer="other costs",
            summary=lambda _value, _text: "fixed costs",
        ),
    ] = 0.0
    yearly_cost: Annotated[
        Number,
        About(
            "Yearly cost",
            Sort.MONEY,
            "Paid for each unit in each year: maintenance, energy. It counts only in the total cost.",
            blank="0",
            since=2,
            fold=_OTHER_COSTS,
            summary=lambda _value, _text: "yearly costs",
        ),
    ] = 0.0
    installed: Annotated[
        Count,
        About(
            "Already owned",
            Sort.COUNT,
            "Units that are there and paid for. Every design keeps them, and pays neither their cost nor the fixed "
            "cost, so that a budget is for new spending. Their other resources and yearly costs count.",
            blank="0",
            noun="number already owned",
            since=3,
            feature=Feature("units already owned"),
            assumption="Units already owned are kept and cost nothing. Their yearly costs and other resources count.",
            fold="Already owned",
            offer="units already owned",
            summary=lambda _value, _text: "units already owned",
        ),
    ] = 0

    @property
    def is_assembly(self) -> bool:
        return self.__dict__.get("subsystems") is not None

    @property
    def fewest(self) -> int:
        """Units in every design."""
        return max(self.min_count, self.installed)

    @property
    def not_bought(self) -> int:
        """A minimum count without a price is how formats 1 and 2 entered what is already there."""
        return self.installed if self.use_of("cost", 1) else self.fewest

    @property
    def most(self) -> int | None:
        """New copies of an installed assembly are another version."""
        return self.installed if self.installed and self.is_assembly else self.max_count

    @property
    def paid_once(self) -> float:
        return 0.0 if self.installed else self.fixed_cost

    def use_of(self, resource: str, count: int) -> float:
        """Of so many new units."""
        return count * self.uses.get(resource, 0) + self.paid_once * bool(count and resource == "cost")


class Subsystem(Frozen):
    name: Name = ""
    min_units: Annotated[
        Count,
        About(
            "Min units",
            Sort.COUNT,
            "The fewest units that the subsystem may hold.",
            noun="least number of units",
            usual="one unit or more",
        ),
    ] = 1
    max_units: Annotated[
        Count | None,
        About(
            "Max units",
            Sort.COUNT,
            "The most units that the subsystem may hold.",
            blank="no limit",
            check=checked_elsewhere,
            usual="no limit on the units",
        ),
    ] = None
    optional: Annotated[bool, About(since=3)] = False  # refused but in a network, whose kinds describe it


def below_one(spot: Spot, name: str, share: float, noun: str) -> Problems:
    if not 0 <= share < 1:
        yield spot.problem(name, f"the {noun} is {share:.15g}, but must be from 0 to below 1")


_COMMON_CAUSES = Feature("common causes", figures_only=True)


class CommonCause(Frozen):
    """The shares of a unit's failure rate that also take out its twins, and the other versions too."""

    same: Annotated[
        Number,
        About(
            "Common cause",
            Sort.SHARE,
            "The beta factor β: the share of a unit's failure rate that takes out all units of its version in the "
            "subsystem at once, such as a design flaw or a wrong setting.",
            blank="none",
            noun="common cause of like units",
            check=below_one,
            since=2,
            feature=_COMMON_CAUSES,
            usual="no common cause",
            fold="Common cause",
            offer="a common cause",
            summary=lambda _value, text: f"common cause {text}",
        ),
    ] = 0.0
    any: Annotated[
        Number,
        About(
            "Across versions",
            Sort.SHARE,
            "The share across versions, β′, is the part of β that takes out the other versions too, such as a flood. "
            "The smaller it is, the more a second make pays.",
            blank="none",
            noun="common cause of all units",
            check=below_one,
            since=2,
            feature=_COMMON_CAUSES,
            heading="Common cause across versions",
            usual="no common cause",
            fold="Common cause",
            summary=lambda _value, text: f"{text} across versions",
        ),
    ] = 0.0


def at_least_one_required(spot: Spot, name: str, required: int, _noun: str) -> Problems:
    if required < 1:
        yield spot.problem(name, f"{required} working units are required, but it must be at least 1")


Mixing = Annotated[
    bool,
    About(
        "Mixing",
        Sort.CHOICE,
        "With mixing, one subsystem may hold units of several versions. Without it, all its units are alike.",
        usual="mixing allowed",
    ),
]
Required = Annotated[
    Count,
    About(
        "Required units",
        Sort.COUNT,
        "The subsystem works while at least this many of its units work (k out of n).",
        check=at_least_one_required,
        heading="Required",
        usual="one unit required",
    ),
]
Strategies = Annotated[
    tuple[Strategy, ...],
    Field(fail_fast=True, max_length=3),
    About(
        "Spare units",
        Sort.CHOICE,
        since=lambda strategies: 2 if len(strategies) > 2 or "mixed" in strategies else 1,
        feature=Feature("mixed standby", when=lambda strategies: "mixed" in strategies),
        heading="Redundancy",
        usual="active redundancy",
    ),
]
Dormancy = Annotated[
    Number,
    About(
        "Dormancy",
        Sort.SHARE,
        "Makes standby warm: a waiting unit fails at this share of the rate of a running one. 0% is cold standby.",
        blank="0%: cold",
        since=2,
        feature=Feature("warm standby", figures_only=True),
        usual="no dormancy",
        fold=STANDBY,
        offer="warm standby",
    ),
]
MissionTime = Annotated[
    Number | None,
    About(
        "Mission time",
        Sort.HOURS,
        "How long the system has to work without repair, in hours. A unit can be typed, as in 5 years. Cycles or km "
        "serve as well, if all lives are given in them too.",
        needed=True,
        check=above_zero,
    ),
]
Optional = Annotated[
    bool,
    About(
        "Optional",
        Sort.CHOICE,
        "The optimizer decides whether to build this subsystem of a network, such as a tie or a bypass. Left out, it "
        "uses nothing and never works. A design must keep one path that can work.",
        since=3,
        feature=Feature("optional subsystems"),
        usual="always built",
        assumption="An optional subsystem may be left out. It then uses nothing and never works.",
        fold="Optional",
        summary=lambda _value, _text: "optional",
    ),
]


def _below_a_year(spot: Spot, name: str, hours: float, noun: str) -> Problems:
    if not 0 <= hours < HOURS_A_YEAR:
        yield spot.problem(
            name, f"the {noun} is {hours:.15g} h, but must be from 0 to below a year of {HOURS_A_YEAR:,} h"
        )


PlannedHours = Annotated[
    Number,
    About(
        "Planned hours",
        Sort.HOURS,
        "The time for which each unit is taken out in a year, as for an overhaul. The units of a subsystem go out one "
        "after another. Enter work on a whole train on the assembly, and not on each of its stages.",
        blank="0",
        noun="planned maintenance",
        check=_below_a_year,
        since=3,
        feature=Feature("planned maintenance"),
        assumption="Within a subsystem, units go out for planned maintenance one after another, and overlap only once "
        "the year is full. Different subsystems, and the insides of different copies, are scheduled with no regard to "
        "each other or to the demand: a well-aligned schedule does better, and a bad one far worse. A shutdown of the "
        "whole site is not modelled. Work on a whole train that is entered on each stage counts once for each.",
        fold="Planned maintenance",
        offer="overhauls",
        summary=lambda _value, _text: "planned maintenance",
    ),
]
INSIDE = About(
    "Assembly",
    help="A version that is built of subsystems in series: a train, a skid, a power path. The optimizer chooses the "
    "number of copies and what is inside them. All copies are alike.",
    since=3,
    feature=Feature("assemblies"),
    behaviour=True,
    assumption="The subsystems of an assembly are in series, and all its copies are alike inside. A common cause "
    "entered inside strikes every copy. Two assemblies count as two makes, even where they hold the same component, "
    "which is optimistic. A common cause, standby or crews on the subsystem that holds the copies treats one copy as "
    "a unit.",
)
MTBF = About(
    "MTBF",
    Sort.HOURS,
    "Mean time in operation between failures, in hours. A unit can be typed, as in 5 years. In a mission it is the "
    "mean life: 1 / rate, or shape / rate for a gamma life.",
    noun="MTBF",
    needed=True,
    check=above_zero,
    since=2,
    behaviour=True,
)
MTTR = About(
    "MTTR",
    Sort.HOURS,
    "Mean time from a failure until the unit works again, in hours, with any wait for parts. A unit can be typed, as "
    "in 3 days. The unit's availability is MTBF / (MTBF + MTTR).",
    noun="MTTR",
    needed=True,
    since=2,
    behaviour=True,
)
