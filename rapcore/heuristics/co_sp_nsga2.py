"""co-SP-NSGA-II (Sun, Li and Zio): NSGA-II with crossover of whole subsystems, repair and local search."""

from typing import cast

import numpy as np

from rapcore.arrays import Ints
from rapcore.evaluation.catalog import CatalogSpace
from rapcore.heuristics.boundary import exchange_some, repair
from rapcore.heuristics.chance import between, shuffle, uniform
from rapcore.heuristics.counts import Genes, draw_counts, genes_of
from rapcore.heuristics.loop import run_steps
from rapcore.heuristics.pareto import Fronts, crowded_tournament, new_fronts, survive_feasible_first
from rapcore.heuristics.population import Population, feasible_parents, new_population
from rapcore.heuristics.scoring import Scorer, evaluate, scorer_of
from rapcore.heuristics.settings import Mutation, chance, generation_count, population_size
from rapcore.heuristics.tally import FAILURE, OTHER_FAILURE, Tally, copy, new_tally, swap
from rapcore.jit import kernel_in_place
from rapcore.model.base import Frozen
from rapcore.running import Outcome, Run

_MUTATION = Mutation("a subsystem trades some units for others", 0.2, 1.5)


class Settings(Frozen):
    population: int = population_size(20, "Designs in each generation, and so the most points on the front.")
    generations: int = generation_count(2000)
    crossover: float = chance(0.6, "Crossover chance", "p_c: the chance that two parents exchange whole subsystems.")
    mutation: float | None = _MUTATION.field()


def search(run: Run, settings: Settings) -> Outcome:
    space, size = cast(CatalogSpace, run.space), settings.population
    population, order = new_population(size, space.width), np.zeros(len(space.parts), np.int64)
    tools = genes_of(space, run.rng), scorer_of(space), population, new_fronts(population), order
    mutation = _MUTATION.chance_among(len(space.parts), settings.mutation)
    state = *tools, settings.crossover, mutation
    return run_steps(
        run, _advance, state, new_tally(space), size, settings.generations, lambda: feasible_parents(population)
    )


@kernel_in_place
def swap_subsystems(genes: Genes, first: Ints, second: Ints, order: Ints) -> None:
    shuffle(genes.dice, order, len(order))
    for index in range(between(genes.dice, 1, len(order))):
        swap(first, second, genes.first[order[index]], genes.first[order[index] + 1])


@kernel_in_place
def _advance(
    genes: Genes, scorer: Scorer, population: Population, fronts: Fronts, order: Ints,
    crossover: float, mutation: float, tally: Tally, start: int, stop: int,
) -> None:  # fmt: skip
    size, rows = population.size, population.rows
    for step in range(start, stop):
        at = step if step < size else size + step % size
        if at >= size and (at - size) % 2 == 0:
            for twin in range(at, at + 2):
                copy(rows[crowded_tournament(genes.dice, size)], rows[twin])
            if uniform(genes.dice) < crossover:
                swap_subsystems(genes, rows[at], rows[at + 1], order)
                for twin in range(at, at + 2):
                    repair(genes, rows[twin])
        if at < size:
            draw_counts(genes, rows[at])
        else:
            exchange_some(genes, rows[at], mutation, order, True)
        repair(genes, rows[at])
        evaluate(scorer, tally, rows[at], population.figures[at])
        if (at + 1) % size == 0:
            survive_feasible_first(population, fronts, at + 1, FAILURE, OTHER_FAILURE)
