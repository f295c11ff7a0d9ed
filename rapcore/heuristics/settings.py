"""The settings that most algorithms have."""

from typing import Any, NamedTuple

from pydantic import Field


def population_size(default: int | None, description: str = "Designs in each generation.") -> Any:
    return Field(default, ge=2, le=2_000, title="Population", description=description)


def generation_count(
    default: int | None, description: str = "How many generations follow the first population."
) -> Any:
    return Field(default, ge=0, le=10_000_000, title="Generations", description=description)


def survival(in_pairs: bool) -> Any:
    description = "Parents and children compete in random pairs. Otherwise the best half of them survives."
    return Field(in_pairs, title="Survive in pairs", description=description)


class Mutation(NamedTuple):
    """The papers tune p_m for each system. Their value would tear a much larger design apart."""

    event: str
    published: float
    most_events: float  # expected in one design

    def field(self) -> Any:
        automatic = f"Automatic: {self.published}, or less where a design would get more than {self.most_events:g}."
        return chance(None, "Mutation chance", f"p_m: the chance that {self.event}. {automatic}")

    def chance_among(self, places: int, chosen: float | None) -> float:
        return min(self.published, self.most_events / max(places, 1)) if chosen is None else chosen


def chance(default: float | None, title: str, description: str) -> Any:
    return Field(default, ge=0, le=1, title=title, description=description)
