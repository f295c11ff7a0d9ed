"""Standard NSGA-II, as two papers use it for a baseline.

For capacity systems it is binary-coded (Sun, Li and Zio). For tunable ones it has the one-cut crossover, the
penalised objectives and the crowding distance of the MOSSO paper.
"""

from typing import Any, cast

from rapcore.arrays import Ints
from rapcore.evaluation.catalog import CatalogSpace
from rapcore.evaluation.tunable import TunableSpace
from rapcore.heuristics.chance import between, uniform
from rapcore.heuristics.counts import Genes, bits_of, conform, count_of, draw_counts, genes_of
from rapcore.heuristics.loop import run_steps
from rapcore.heuristics.pareto import Fronts, crowded_tournament, new_fronts, survive_by_fronts, survive_feasible_first
from rapcore.heuristics.population import Population, feasible_parents, new_population
from rapcore.heuristics.scoring import Scorer, evaluate, scorer_of
from rapcore.heuristics.settings import Mutation, chance, generation_count, population_size
from rapcore.heuristics.tally import COST, FAILURE, OTHER_FAILURE, Tally, copy, new_tally, swap
from rapcore.heuristics.tuned import Tuner, draw_design, draw_gene, evaluate_penalised, tuner_of
from rapcore.jit import kernel_in_place
from rapcore.model import Project
from rapcore.model.base import Frozen
from rapcore.running import Outcome, Run

_MUTATION = Mutation("a bit flips, in capacity systems", 0.05, 4.5)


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


_BINARY = {"population": 20, "generations": 5000, "crossover": 0.8}
_TUNABLE = {"population": 100, "generations": 1000, "crossover": 0.6}


def refusal(project: Project) -> str | None:
    if project.system.kind == "tunable" and project.goal.kind == "interval_front":
        return "For tunable systems, nsga2 finds the trade-off with cost only: their worst and best case are the same."
    return None


def search(run: Run, settings: Settings) -> Outcome:
    space = run.space
    chosen = (_TUNABLE if isinstance(space, TunableSpace) else _BINARY) | settings.model_dump(exclude_none=True)
    size, generations = int(chosen["population"]), int(chosen["generations"])
    population = new_population(size, space.width, space.row_type)
    state: tuple[Any, ...] = population, new_fronts(population), chosen["crossover"]
    if isinstance(space, TunableSpace):
        state += (tuner_of(space, run.rng),)
    else:
        catalog = cast(CatalogSpace, space)
        genes, against = genes_of(catalog, run.rng), COST if space.goal.kind == "cost_front" else OTHER_FAILURE
        bits = bits_of(genes)
        state += (_MUTATION.chance_among(int(bits.sum()), settings.mutation), genes, bits, scorer_of(catalog), against)
    advance = _advance_tunable if isinstance(space, TunableSpace) else _advance_binary
    return run_steps(run, advance, state, new_tally(space), size, generations, lambda: feasible_parents(population))


@kernel_in_place
def cut_bits(genes: Genes, bits: Ints, first: Ints, second: Ints) -> None:
    """One-point crossover of two bit strings. The cut may fall within a gene."""
    version = between(genes.dice, 0, len(bits) - 1)
    swap(first, second, version + 1, len(bits))
    one, other = first[version] - genes.low[version], second[version] - genes.low[version]
    exchanged = (one ^ other) & ((1 << between(genes.dice, 1, max(bits[version], 1))) - 1)
    first[version] = count_of(genes, version, one ^ exchanged)
    second[version] = count_of(genes, version, other ^ exchanged)


@kernel_in_place
def flip_bits(genes: Genes, bits: Ints, row: Ints, mutation: float) -> None:
    for version in range(len(bits)):
        number = row[version] - genes.low[version]
        for bit in range(bits[version]):
            number ^= (uniform(genes.dice) < mutation) << bit
        row[version] = count_of(genes, version, number)


@kernel_in_place
def _advance_binary(
    population: Population, fronts: Fronts, crossover: float, mutation: float,
    genes: Genes, bits: Ints, scorer: Scorer, against: int, tally: Tally, start: int, stop: int,
) -> None:  # fmt: skip
    size, rows = population.size, population.rows
    for step in range(start, stop):
        at = step if step < size else size + step % size
        if at < size:
            draw_counts(genes, rows[at])
        else:
            if (at - size) % 2 == 0:
                copy(rows[crowded_tournament(genes.dice, size)], rows[at])
                copy(rows[crowded_tournament(genes.dice, size)], rows[at + 1])
                if uniform(genes.dice) < crossover:
                    cut_bits(genes, bits, rows[at], rows[at + 1])
            flip_bits(genes, bits, rows[at], mutation)
            conform(genes, rows[at])
        evaluate(scorer, tally, rows[at], population.figures[at])
        if (at + 1) % size == 0:
            survive_feasible_first(population, fronts, at + 1, FAILURE, against)


@kernel_in_place
def _advance_tunable(
    population: Population, fronts: Fronts, crossover: float, tuner: Tuner, tally: Tally, start: int, stop: int
) -> None:
    size, rows, figures, dice = population.size, population.rows, population.figures, tuner.dice
    width, crossed = rows.shape[1], 2 * int(crossover * size / 2 + 0.5)
    for step in range(start, stop):
        member = step % size
        at = member if step < size else size + member
        if at < size:
            draw_design(tuner, rows[at])
        elif member >= crossed:
            copy(rows[between(dice, 0, size - 1)], rows[at])
            draw_gene(tuner, rows[at], between(dice, 0, width - 1))
        elif member % 2 == 0:
            for twin in range(at, at + 2):
                copy(rows[between(dice, 0, size - 1)], rows[twin])
            swap(rows[at], rows[at + 1], between(dice, 1, width - 1), width)
        evaluate_penalised(tuner, tally, rows[at], figures[at])
        if member == size - 1:
            keys = population.keys
            for row in range(at + 1):
                keys[row, 0], keys[row, 1], keys[row, 2] = 0.0, figures[row, COST], figures[row, FAILURE]
            survive_by_fronts(population, fronts, at + 1, True)
