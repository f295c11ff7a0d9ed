"""The goals: what each one makes small, against what, and the words for it."""

from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from rapcore.model.base import Amounts, Frozen, Name, Number
from rapcore.model.design import EvaluatedDesign
from rapcore.model.fields import About, Sort, checked_elsewhere

GoalKind = Literal["most_reliable", "cheapest", "cost_front", "interval_front", "lowest_total_cost"]
Objective = Literal["failure", "cost", "total_cost"]  # each is also a field of `Bound`
Rival = Literal["cost", "other_case"]


class Aim(NamedTuple):
    """Searches, studies and plots ask only for `minimises` and `against`. `goal_words` fills in the texts."""

    name: str
    phrase: str  # opens the description of a goal
    meaning: str
    minimises: Objective = "failure"
    against: Rival | None = None  # the other axis of a front
    needs_target: bool = False
    since: int = 1  # the format that holds it
    name_for_another: str = ""  # where another resource counts


GOALS: dict[GoalKind, Aim] = {  # in the order of the form
    "most_reliable": Aim(
        "Most reliable within the limits",
        "Highest {success}",
        "One design: the highest {success} that the budget and the other limits allow.",
    ),
    "cheapest": Aim(
        "Cheapest that reaches a target",
        "Lowest {resource}",
        "One design: the lowest {resource} at which the {success} reaches the target.",
        minimises="cost",
        needs_target=True,
        name_for_another="Least {resource} that reaches a target",
    ),
    "lowest_total_cost": Aim(
        "Lowest total cost",
        "Lowest total cost of purchase, running and {losses}",
        "One design: the lowest sum of purchase, running cost and the price of {losses}. It needs no target or limit.",
        minimises="total_cost",
        since=2,
    ),
    "cost_front": Aim(
        "Trade-off with cost",
        "Best {success} for each {resource}",
        "The best design for every budget, so that you see what each step in {success} costs.",
        against="cost",
        name_for_another="Trade-off with {resource}",
    ),
    "interval_front": Aim(
        "Worst case against best case",
        "Worst-case against best-case {success}",
        "The designs that best balance worst-case and best-case {success} within the limits.",
        against="other_case",
    ),
}


class Goal(Frozen):
    kind: Annotated[GoalKind, About(since=lambda kind: GOALS[kind].since)] = "most_reliable"
    limits: Amounts = Field(default_factory=dict)
    target: Annotated[
        Number | None,
        About(
            "Target",
            Sort.CHANCE,
            "The least availability or reliability that a design must reach.",
            blank="such as 0.99 or 99%",
            needed=lambda goal: goal.aim.needs_target,
        ),
    ] = None
    basis: Annotated[
        Literal["worst", "best"],
        About("Basis", Sort.CHOICE, choices={"worst": "the worst case", "best": "the best case"}),
    ] = "worst"
    # For a front against cost alone. Other goals keep them unused, so that a change of goal loses nothing.
    ceiling: Annotated[
        Number | None,
        About(
            "Ceiling",
            Sort.CHANCE,
            "The trade-off ends at the first design that reaches this figure. Leave it empty to go on as far as the "
            "limits allow.",
            blank="no end",
            check=checked_elsewhere,
            since=2,
        ),
    ] = None
    resolution: Annotated[
        Number | None,
        About(
            "Resolution",
            Sort.SHARE,
            "A design is left out of the trade-off if a listed one costs no more and fails at most this much more "
            "often. Leave it empty to list every design.",
            blank="list all",
            check=checked_elsewhere,
            since=2,
        ),
    ] = None

    resource: Annotated[
        Name,
        About(
            "What counts",
            help="The resource that is kept small, or traded off. With mass, the cheapest design is the lightest.",
            since=3,
        ),
    ] = "cost"

    @property
    def aim(self) -> Aim:
        return GOALS[self.kind]

    @property
    def minimises(self) -> Objective:
        return self.aim.minimises

    @property
    def against(self) -> Rival | None:
        return self.aim.against

    @property
    def is_front(self) -> bool:
        return self.against is not None

    @property
    def money(self) -> str:
        """The name of what it makes small, if that is spent. A failure chance has none, and is shown as a success."""
        return {"failure": "", "cost": self.resource, "total_cost": "total cost"}[self.minimises]

    @property
    def ends_at(self) -> float | None:
        """The ceiling, where it applies."""
        return self.ceiling if self.against == "cost" else None

    @property
    def thinned_by(self) -> float | None:
        """The resolution, where it applies."""
        return self.resolution if self.against == "cost" else None

    @property
    def restrains_cost(self) -> bool:
        """Whether a design can be too dear even without a limit."""
        return bool(self.money) or self.ends_at is not None

    def failure_of(self, design: EvaluatedDesign) -> float:
        return float(getattr(design.failure, self.basis))

    def spent_on(self, design: EvaluatedDesign) -> float:
        """Of the resource that counts."""
        return design.uses.get(self.resource, 0.0)

    def objective_of(self, design: EvaluatedDesign) -> float:
        if self.minimises == "failure":
            return self.failure_of(design)
        return design.costs.total if self.minimises == "total_cost" and design.costs else self.spent_on(design)
