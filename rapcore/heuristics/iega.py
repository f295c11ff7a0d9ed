"""IEGA, the integer-coded elitist genetic algorithm that r-nm-IEGA is measured against."""

from typing import NamedTuple, cast

from rapcore.arrays import Ints
from rapcore.evaluation.catalog import CatalogSpace
from rapcore.heuristics.chance import uniform
from rapcore.heuristics.counts import Genes, conform, draw_counts, genes_of
from rapcore.heuristics.genetic import Genetic, Rates, evaluate_member, mate, new_genetic
from rapcore.heuristics.loop import Algorithm, run_steps
from rapcore.heuristics.population import (
    keep_reliable_half,
    row_for,
    starts_pair,
)
from rapcore.heuristics.settings import Mutation, chance, generation_count, population_size, survival
from rapcore.heuristics.tally import Tally
from rapcore.jit import kernel_in_place
from rapcore.model.base import Frozen
from rapcore.solving.running import Outcome, Run

_MUTATION = Mutation("a version's count is drawn anew", 0.2, 6)


class Settings(Frozen):
    population: int = population_size(20)
    generations: int = generation_count(500)
    crossover: float = chance(0.5, "Crossover chance", "p_c: the chance that two parents exchange a run of genes.")
    mutation: float | None = _MUTATION.field()
    in_pairs: bool = survival(True)


class State(NamedTuple):
    genetic: Genetic
    in_pairs: bool


def search(run: Run, settings: Settings) -> Outcome:
    space = cast(CatalogSpace, run.space)
    rates = Rates(settings.crossover, _MUTATION.chance_among(len(space.versions), settings.mutation))
    state = State(new_genetic(space, genes_of(space, run.rng), settings.population, rates), settings.in_pairs)
    return run_steps(run, Algorithm(_advance, state, settings.population, settings.generations))


@kernel_in_place
def mutate(genes: Genes, row: Ints, mutation: float) -> None:
    """A mutated count is drawn anew: its minimum half of the time, and each higher one half as often again.

    Good designs leave most versions out, so a uniform draw would nearly always break the budget.
    """
    for version in range(len(genes.low)):
        if uniform(genes.rng_state) < mutation:
            row[version] = genes.low[version]
            while row[version] < genes.high[version] and uniform(genes.rng_state) < 0.5:
                row[version] += 1


@kernel_in_place
def _advance(state: State, tally: Tally, start: int, stop: int) -> None:
    genetic, genes, population = state.genetic, state.genetic.genes, state.genetic.population
    for step in range(start, stop):
        at = row_for(population, step)
        if at < population.size:
            draw_counts(genes, population.rows[at])
        else:
            if starts_pair(population, at):
                mate(genetic, at)
            mutate(genes, population.rows[at], genetic.rates.mutation)
            conform(genes, population.rows[at])
        evaluate_member(genetic, tally, at)
        if at == 2 * population.size - 1:
            keep_reliable_half(genes.rng_state, population, state.in_pairs)
