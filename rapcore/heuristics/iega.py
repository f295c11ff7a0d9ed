"""IEGA, the integer-coded elitist genetic algorithm that r-nm-IEGA is measured against."""

from typing import cast

from rapcore.arrays import Ints
from rapcore.evaluation.catalog import CatalogSpace
from rapcore.heuristics.chance import uniform
from rapcore.heuristics.counts import Genes, conform, draw_counts, genes_of
from rapcore.heuristics.loop import run_steps
from rapcore.heuristics.population import (
    Population,
    keep_reliable_half,
    new_population,
    tournament,
    two_point_crossover,
)
from rapcore.heuristics.scoring import Scorer, evaluate, scorer_of
from rapcore.heuristics.settings import Mutation, chance, generation_count, population_size, survival
from rapcore.heuristics.tally import Tally, copy, new_tally
from rapcore.jit import kernel_in_place
from rapcore.model.base import Frozen
from rapcore.running import Outcome, Run

_MUTATION = Mutation("a version's count is drawn anew", 0.2, 6)


class Settings(Frozen):
    population: int = population_size(20)
    generations: int = generation_count(500)
    crossover: float = chance(0.5, "Crossover chance", "p_c: the chance that two parents exchange a run of genes.")
    mutation: float | None = _MUTATION.field()
    in_pairs: bool = survival(True)


def search(run: Run, settings: Settings) -> Outcome:
    space = cast(CatalogSpace, run.space)
    population = new_population(settings.population, space.width)
    tools = genes_of(space, run.rng), scorer_of(space), population
    mutation = _MUTATION.chance_among(len(space.versions), settings.mutation)
    state = *tools, settings.crossover, mutation, settings.in_pairs
    return run_steps(run, _advance, state, new_tally(space), settings.population, settings.generations)


@kernel_in_place
def mate(genes: Genes, population: Population, child: int, crossover: float) -> bool:
    """Writes a child and the one after it from two tournament winners. Returns whether they were crossed."""
    for twin in range(child, child + 2):
        copy(population.rows[tournament(genes.dice, population)], population.rows[twin])
    if uniform(genes.dice) >= crossover:
        return False
    two_point_crossover(genes.dice, population.rows[child], population.rows[child + 1], len(genes.low))
    return True


@kernel_in_place
def mutate(genes: Genes, row: Ints, mutation: float) -> None:
    """A mutated count is drawn anew: its minimum half of the time, and each higher one half as often again.

    Good designs leave most versions out, so a uniform draw would nearly always break the budget.
    """
    for version in range(len(genes.low)):
        if uniform(genes.dice) < mutation:
            row[version] = genes.low[version]
            while row[version] < genes.high[version] and uniform(genes.dice) < 0.5:
                row[version] += 1


@kernel_in_place
def _advance(
    genes: Genes, scorer: Scorer, population: Population, crossover: float, mutation: float,
    in_pairs: bool, tally: Tally, start: int, stop: int,
) -> None:  # fmt: skip
    size, rows = population.size, population.rows
    for step in range(start, stop):
        at = step if step < size else size + step % size
        if at < size:
            draw_counts(genes, rows[at])
        else:
            if (at - size) % 2 == 0:
                mate(genes, population, at, crossover)
            mutate(genes, rows[at], mutation)
            conform(genes, rows[at])
        evaluate(scorer, tally, rows[at], population.figures[at])
        if at == 2 * size - 1:
            keep_reliable_half(genes.dice, population, in_pairs)
