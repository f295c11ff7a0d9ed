"""The settings that most algorithms have."""

from typing import Any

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


def chance(default: float | None, title: str, description: str) -> Any:
    return Field(default, ge=0, le=1, title=title, description=description)
