"""r-nm-IEGA: IEGA with repair onto the budget boundary and the (−α, +β) mutation.

Where it departs from the paper's algorithm 3:

- Step 5 draws chromosomes with the chance p_m, and algorithm 2 then draws subsystems with it again. Here only
  the subsystems are drawn, as the paper's text describes the operator.
- Algorithm 2 draws both versions from all of a subsystem's; `boundary.exchange` draws among those that can change.
- Mutants are repaired, unless `repair_mutants` is off.
- Step 7's tournament gives way to the best half of section 4.3, unless `in_pairs` is on. Copies come last in both.
"""

from typing import NamedTuple, cast

from pydantic import Field

from rapcore.evaluation.catalog import CatalogSpace
from rapcore.heuristics.boundary import exchange_some, repair
from rapcore.heuristics.counts import conform, draw_counts, genes_of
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


class State(NamedTuple):
    genetic: Genetic
    in_pairs: bool
    repair_mutants: bool


def search(run: Run, settings: Settings) -> Outcome:
    space = cast(CatalogSpace, run.space)
    rates = Rates(settings.crossover, _MUTATION.chance_among(len(space.parts), settings.mutation))
    genetic = new_genetic(space, genes_of(space, run.rng), settings.population, rates)
    state = State(genetic, settings.in_pairs, settings.repair_mutants)
    return run_steps(run, Algorithm(_advance, state, settings.population, settings.generations))


@kernel_in_place
def _advance(state: State, tally: Tally, start: int, stop: int) -> None:
    genetic, genes, population = state.genetic, state.genetic.genes, state.genetic.population
    for step in range(start, stop):
        at, unrepaired = row_for(population, step), 0
        if at < population.size:
            draw_counts(genes, population.rows[at])
            unrepaired = 1
        elif starts_pair(population, at) and mate(genetic, at):
            unrepaired = 2
        for member in range(at, at + unrepaired):
            conform(genes, population.rows[member])
            repair(genes, population.rows[member])
        if at >= population.size:
            exchange_some(genes, population.rows[at], genetic.rates.mutation, genetic.order, False)
            if state.repair_mutants:
                repair(genes, population.rows[at])
        evaluate_member(genetic, tally, at)
        if at == 2 * population.size - 1:
            keep_reliable_half(genes.rng_state, population, state.in_pairs)
