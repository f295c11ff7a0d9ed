"""r-nm-IEGA: IEGA with repair onto the budget boundary and the (−α, +β) mutation."""

from typing import cast

import numpy as np
from pydantic import Field

from rapcore.arrays import Ints
from rapcore.evaluation.catalog import CatalogSpace
from rapcore.heuristics.boundary import exchange_some, repair
from rapcore.heuristics.counts import Genes, conform, draw_counts, genes_of
from rapcore.heuristics.iega import mate
from rapcore.heuristics.loop import run_steps
from rapcore.heuristics.population import Population, keep_reliable_half, new_population
from rapcore.heuristics.scoring import Scorer, evaluate, scorer_of
from rapcore.heuristics.settings import Mutation, chance, generation_count, population_size, survival
from rapcore.heuristics.tally import Tally, new_tally
from rapcore.jit import kernel_in_place
from rapcore.model.base import Frozen
from rapcore.running import Outcome, Run

_MUTATION = Mutation("a subsystem trades some units for others", 0.5, 2.5)


class Settings(Frozen):
    population: int = population_size(20)
    generations: int = generation_count(500)
    crossover: float = chance(0.6, "Crossover chance", "p_c: the chance that two parents exchange a run of genes.")
    mutation: float | None = _MUTATION.field()
    in_pairs: bool = survival(False)
    repair_mutants: bool = Field(
        True,
        title="Repair after mutation",
        description="Keeps mutants on the budget boundary, as the paper intends. Its algorithm omits this step.",
    )


def search(run: Run, settings: Settings) -> Outcome:
    space = cast(CatalogSpace, run.space)
    population, order = new_population(settings.population, space.width), np.zeros(len(space.parts), np.int64)
    tools = genes_of(space, run.rng), scorer_of(space), population, order
    mutation = _MUTATION.chance_among(len(space.parts), settings.mutation)
    state = *tools, settings.crossover, mutation, settings.in_pairs, settings.repair_mutants
    return run_steps(run, _advance, state, new_tally(space), settings.population, settings.generations)


@kernel_in_place
def _advance(
    genes: Genes, scorer: Scorer, population: Population, order: Ints, crossover: float, mutation: float,
    in_pairs: bool, repair_mutants: bool, tally: Tally, start: int, stop: int,
) -> None:  # fmt: skip
    size, rows = population.size, population.rows
    for step in range(start, stop):
        at, to_repair = step if step < size else size + step % size, 0
        if at < size:
            draw_counts(genes, rows[at])
            to_repair = 1
        elif (at - size) % 2 == 0 and mate(genes, population, at, crossover):
            to_repair = 2
        for index in range(at, at + to_repair):
            conform(genes, rows[index])
            repair(genes, rows[index])
        if at >= size:
            exchange_some(genes, rows[at], mutation, order, False)
            if repair_mutants:
                repair(genes, rows[at])
        evaluate(scorer, tally, rows[at], population.figures[at])
        if at == 2 * size - 1:
            keep_reliable_half(genes.dice, population, in_pairs)
