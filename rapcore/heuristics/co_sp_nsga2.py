"""co-SP-NSGA-II (Sun, Li and Zio): NSGA-II with crossover of whole subsystems, repair and local search."""

from functools import partial
from typing import NamedTuple, cast

from rapcore.arrays import Ints
from rapcore.evaluation.catalog import CatalogSpace
from rapcore.heuristics.boundary import exchange_some, repair
from rapcore.heuristics.chance import between, shuffle, uniform
from rapcore.heuristics.counts import Genes, draw_counts, genes_of
from rapcore.heuristics.genetic import Genetic, Rates, evaluate_member, new_genetic
from rapcore.heuristics.loop import Algorithm, run_steps
from rapcore.heuristics.pareto import Fronts, new_fronts, select_pair, survive_feasible_first
from rapcore.heuristics.population import (
    ends_generation,
    feasible_parents,
    row_for,
    starts_pair,
)
from rapcore.heuristics.settings import Mutation, chance, generation_count, population_size
from rapcore.heuristics.tally import OTHER_FAILURE, Tally, swap
from rapcore.jit import kernel_in_place
from rapcore.model.base import Frozen
from rapcore.solving.running import Outcome, Run

_MUTATION = Mutation("a subsystem trades some units for others", 0.2, 1.5)


class Settings(Frozen):
    population: int = population_size(20, "Designs in each generation, and so the most points on the front.")
    generations: int = generation_count(2000)
    crossover: float = chance(0.6, "Crossover chance", "p_c: the chance that two parents exchange whole subsystems.")
    mutation: float | None = _MUTATION.field()


class State(NamedTuple):
    genetic: Genetic
    fronts: Fronts


def search(run: Run, settings: Settings) -> Outcome:
    space, size = cast(CatalogSpace, run.space), settings.population
    rates = Rates(settings.crossover, _MUTATION.chance_among(len(space.parts), settings.mutation))
    genetic = new_genetic(space, genes_of(space, run.rng), size, rates)
    state, front = State(genetic, new_fronts(genetic.population)), partial(feasible_parents, genetic.population)
    return run_steps(run, Algorithm(_advance, state, size, settings.generations, front))


@kernel_in_place
def swap_subsystems(genes: Genes, first: Ints, second: Ints, order: Ints) -> None:
    shuffle(genes.rng_state, order, len(order))
    for index in range(between(genes.rng_state, 1, len(order))):
        swap(first, second, genes.first[order[index]], genes.first[order[index] + 1])


@kernel_in_place
def _advance(state: State, tally: Tally, start: int, stop: int) -> None:
    genetic, genes, population = state.genetic, state.genetic.genes, state.genetic.population
    for step in range(start, stop):
        at, rows = row_for(population, step), population.rows
        if starts_pair(population, at):
            select_pair(genes.rng_state, population, at)
            if uniform(genes.rng_state) < genetic.rates.crossover:
                swap_subsystems(genes, rows[at], rows[at + 1], genetic.order)
                for twin in range(at, at + 2):
                    repair(genes, rows[twin])
        if at < population.size:
            draw_counts(genes, rows[at])
        else:
            exchange_some(genes, rows[at], genetic.rates.mutation, genetic.order, True)
        repair(genes, rows[at])
        evaluate_member(genetic, tally, at)
        if ends_generation(population, at):
            survive_feasible_first(population, state.fronts, at + 1, OTHER_FAILURE)
