"""Standard NSGA-II, as two papers use it for a baseline.

For capacity systems it is binary-coded (Sun, Li and Zio). For tunable ones it has the one-cut crossover, the
penalised objectives and the crowding distance of the MOSSO paper.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, cast

from rapcore.arrays import Ints
from rapcore.evaluation.catalog import CatalogSpace
from rapcore.evaluation.tunable import TunableSpace
from rapcore.heuristics.chance import Words, between, uniform
from rapcore.heuristics.counts import Genes, bits_of, conform, count_of, draw_counts, genes_of
from rapcore.heuristics.genetic import Genetic, Rates, evaluate_member, new_genetic
from rapcore.heuristics.loop import Algorithm, run_steps
from rapcore.heuristics.pareto import Fronts, new_fronts, select_pair, survive_by_fronts, survive_feasible_first
from rapcore.heuristics.population import (
    Population,
    ends_generation,
    feasible_parents,
    new_population,
    row_for,
    starts_pair,
)
from rapcore.heuristics.settings import Mutation, chance, generation_count, population_size
from rapcore.heuristics.tally import COST, FAILURE, OTHER_FAILURE, Tally, copy, swap
from rapcore.heuristics.tuned import Tuner, draw_design, draw_gene, evaluate_penalised, tuner_of
from rapcore.jit import kernel_in_place
from rapcore.model import GoalKind, Project, SystemKind
from rapcore.model.base import Frozen
from rapcore.solving.running import Outcome, Run

_MUTATION = Mutation("a bit flips, summed over a version's bits, in capacity systems", 0.2, 4)


class Settings(Frozen):
    population: int | None = population_size(
        None, "Designs in each generation. The papers have 20 for capacity systems and 100 for tunable ones."
    )
    generations: int | None = generation_count(
        None, "How many follow the first population. The papers have 5,000 for capacity systems, else 1,000."
    )
    crossover: float | None = chance(
        None,
        "Crossover chance",
        "p_c: 0.8 in the paper for capacity systems. For tunable ones it is the share of the children that come "
        "from crossover, 0.6; the others are mutants.",
    )
    mutation: float | None = _MUTATION.field()


class Binary(NamedTuple):
    genetic: Genetic
    fronts: Fronts
    bits: Ints  # of each version's gene
    against: int  # the column of the figures that is traded against failure


class Real(NamedTuple):
    tuner: Tuner
    population: Population
    fronts: Fronts
    crossed: int  # children that come from crossover; the others are mutants


def _binary(run: Run, settings: Settings) -> Algorithm:
    space, (size, generations, crossover) = cast(CatalogSpace, run.space), _or_else(settings, 20, 5000, 0.8)
    genes, against = genes_of(space, run.rng), COST if space.goal.against == "cost" else OTHER_FAILURE
    rates = Rates(crossover, _MUTATION.chance_among(len(space.versions), settings.mutation))
    genetic = new_genetic(space, genes, size, rates)
    state = Binary(genetic, new_fronts(genetic.population), bits_of(genes), against)
    return Algorithm(_advance_binary, state, size, generations, partial(feasible_parents, genetic.population))


def _real(run: Run, settings: Settings) -> Algorithm:
    space, (size, generations, crossover) = cast(TunableSpace, run.space), _or_else(settings, 100, 1000, 0.6)
    population = new_population(size, space.width, space.row_type)
    state = Real(tuner_of(space, run.rng), population, new_fronts(population), 2 * int(crossover * size / 2 + 0.5))
    return Algorithm(_advance_real, state, size, generations, partial(feasible_parents, population))


def _or_else(settings: Settings, population: int, generations: int, crossover: float) -> tuple[int, int, float]:
    given = settings.model_dump(exclude_none=True)
    return given.get("population", population), given.get("generations", generations), given.get("crossover", crossover)


class _Coding(NamedTuple):
    algorithm: Callable[[Run, Settings], Algorithm]
    refusals: dict[GoalKind, str]


_NO_INTERVALS = "For tunable systems, nsga2 finds the trade-off with cost only: their worst and best case are the same."
_CODINGS: dict[SystemKind, _Coding] = {
    "capacity": _Coding(_binary, {}),
    "tunable": _Coding(_real, {"interval_front": _NO_INTERVALS}),
}


def refusal(project: Project) -> str | None:
    return _CODINGS[project.system.kind].refusals.get(project.goal.kind)


def search(run: Run, settings: Settings) -> Outcome:
    return run_steps(run, _CODINGS[run.space.project.system.kind].algorithm(run, settings))


@kernel_in_place
def cut_bits(genes: Genes, bits: Ints, first: Ints, second: Ints) -> None:
    """One-point crossover of two bit strings. The cut may fall within a gene."""
    version = between(genes.rng_state, 0, len(bits) - 1)
    swap(first, second, version + 1, len(bits))
    one, other = first[version] - genes.low[version], second[version] - genes.low[version]
    exchanged = (one ^ other) & ((1 << between(genes.rng_state, 1, max(bits[version], 1))) - 1)
    first[version] = count_of(genes, version, one ^ exchanged)
    second[version] = count_of(genes, version, other ^ exchanged)


@kernel_in_place
def flip_bits(genes: Genes, bits: Ints, row: Ints, mutation: float) -> None:
    """The bits of a gene share p_m. As each bit's own, the paper's 0.2 would flip twelve in a design of lev4a."""
    for version in range(len(bits)):
        number = row[version] - genes.low[version]
        for bit in range(bits[version]):
            number ^= (uniform(genes.rng_state) * bits[version] < mutation) << bit
        row[version] = count_of(genes, version, number)


@kernel_in_place
def _advance_binary(state: Binary, tally: Tally, start: int, stop: int) -> None:
    genetic, genes, population = state.genetic, state.genetic.genes, state.genetic.population
    for step in range(start, stop):
        at, rows = row_for(population, step), population.rows
        if starts_pair(population, at):
            select_pair(genes.rng_state, population, at)
            if uniform(genes.rng_state) < genetic.rates.crossover:
                cut_bits(genes, state.bits, rows[at], rows[at + 1])
        if at < population.size:
            draw_counts(genes, rows[at])
        else:
            flip_bits(genes, state.bits, rows[at], genetic.rates.mutation)
            conform(genes, rows[at])
        evaluate_member(genetic, tally, at)
        if ends_generation(population, at):
            survive_feasible_first(population, state.fronts, at + 1, state.against)


@kernel_in_place
def _one_cut_crossover(rng_state: Words, population: Population, child: int) -> None:
    rows, width = population.rows, population.rows.shape[1]
    for twin in range(child, child + 2):
        copy(rows[between(rng_state, 0, population.size - 1)], rows[twin])
    swap(rows[child], rows[child + 1], between(rng_state, 1, width - 1), width)


@kernel_in_place
def _redraw_one_gene(tuner: Tuner, population: Population, child: int) -> None:
    rows = population.rows
    copy(rows[between(tuner.rng_state, 0, population.size - 1)], rows[child])
    draw_gene(tuner, rows[child], between(tuner.rng_state, 0, rows.shape[1] - 1))


@kernel_in_place
def _survive_penalised(population: Population, fronts: Fronts, count: int) -> None:
    keys, figures = population.keys, population.figures
    for row in range(count):
        keys[row, 0], keys[row, 1], keys[row, 2] = 0.0, figures[row, COST], figures[row, FAILURE]
    survive_by_fronts(population, fronts, count, True)


@kernel_in_place
def _advance_real(state: Real, tally: Tally, start: int, stop: int) -> None:
    tuner, population = state.tuner, state.population
    for step in range(start, stop):
        at = row_for(population, step)
        if at < population.size:
            draw_design(tuner, population.rows[at])
        elif at - population.size >= state.crossed:
            _redraw_one_gene(tuner, population, at)
        elif starts_pair(population, at):
            _one_cut_crossover(tuner.rng_state, population, at)
        evaluate_penalised(tuner, tally, population.rows[at], population.figures[at])
        if ends_generation(population, at):
            _survive_penalised(population, state.fronts, at + 1)
