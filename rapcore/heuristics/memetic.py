"""The memetic algorithm of Safari and Tavakkoli-Moghaddam: one version, a count and a strategy per subsystem.

A chromosome holds (cold standby, version, count) for each subsystem, and then the numbers of the weakest and the
strongest subsystem, which its evaluation writes.
"""

from typing import NamedTuple, cast

import numpy as np
from pydantic import Field

from rapcore.arrays import Flags, Floats, Ints
from rapcore.evaluation.catalog import CatalogSpace
from rapcore.heuristics.chance import between, uniform
from rapcore.heuristics.counts import Genes, genes_of
from rapcore.heuristics.loop import Algorithm, run_steps
from rapcore.heuristics.population import Population, copy_member, keep_first, new_population, sort_distinct
from rapcore.heuristics.scoring import Scorer, evaluate, scorer_of
from rapcore.heuristics.settings import chance, generation_count, population_size
from rapcore.heuristics.tally import COST, EXCESS, FAILURE, Tally, copy
from rapcore.jit import kernel_in_place
from rapcore.model import MissionSystem, Project
from rapcore.model.base import Frozen
from rapcore.model.checks import label
from rapcore.model.systems import fewest_units
from rapcore.solving.running import Outcome, Run

COLD, VERSION, COUNT = range(3)
WEAKEST, STRONGEST = -2, -1
UNIFORM, MODIFIED_UNIFORM, GENERAL, MAX_MIN = range(4)  # the ways in which a child is made


class Settings(Frozen):
    population: int = population_size(60, "Designs in each generation. The paper's 8 fall short of its results.")
    generations: int = generation_count(150, "How many generations follow the first population; the paper has 30.")
    crossover: float = chance(0.55, "Crossover chance", "The chance that a design is crossed with another.")
    mutation: float = chance(0.33, "Mutation chance", "The chance that the general mutation draws a gene anew.")
    threshold: float = Field(
        0.1,
        gt=0,
        le=10,
        title="Near-feasibility threshold",
        description="The excess, as a share of its limit, that counts as near at first. It shrinks to a tenth.",
    )


class Choices(NamedTuple):
    allows_active: Flags
    allows_cold: Flags
    seed: Ints  # the heuristic's chromosome
    row: Ints  # scratch: a chromosome as a design
    children: Ints  # [1]: how many this generation has so far
    least_failure: Floats  # [2]: of any design so far, and of any within the limits


class Constants(NamedTuple):
    crossover: float
    mutation: float
    threshold: float
    steps: int


class State(NamedTuple):
    genes: Genes
    scorer: Scorer
    choices: Choices
    population: Population
    constants: Constants


def refusal(project: Project) -> str | None:
    for index, part in enumerate(cast(MissionSystem, project.system).subsystems):
        installed = [version for version in part.versions if version.min_count > 0]
        counts = [version.max_count for version in installed or part.versions]
        too_few = counts and all(count is not None and count < fewest_units(part) for count in counts)
        if len(installed) > 1 or too_few:
            return f"memetic uses one version in each subsystem, but {label('subsystem', part.name, index)} needs more."
    return None


def choices_of(space: CatalogSpace, genes: Genes) -> Choices:
    """The seed has the fewest units of each subsystem's most reliable version."""
    rules, behaviour = space.rules, space.behaviour
    fails = behaviour.chance[:, space.case] * (behaviour.performance == 0)
    unit_failure = np.where(genes.high > 0, np.add.reduceat(fails, behaviour.first_state[:-1]), np.inf)
    seed = np.zeros(3 * len(space.parts) + 2, np.int64)
    for part, (first, last) in enumerate(zip(genes.first, genes.first[1:], strict=False)):
        version = first + unit_failure[first:last].argmin()
        fewest = max(genes.low[version], genes.min_units[part])
        seed[3 * part : 3 * part + 3] = not rules.allows_active[part], version, fewest
    row = np.zeros(space.width, np.int64)
    return Choices(rules.allows_active, rules.allows_cold, seed, row, np.zeros(1, np.int64), np.ones(2))


def search(run: Run, settings: Settings) -> Outcome:
    space, size = cast(CatalogSpace, run.space), settings.population
    genes = genes_of(space, run.rng, mixing=False)
    choices = choices_of(space, genes)
    population = new_population(size, len(choices.seed), children=4 * size + 1)  # one more for the local search
    constants = Constants(settings.crossover, settings.mutation, settings.threshold, size * (settings.generations + 1))
    could_mix = (space.rules.mixing & space.rules.allows_active & (np.diff(genes.first) > 1)).any()
    message = "memetic does not mix versions within a subsystem; a mixed design may be better." if could_mix else ""
    state = State(genes, scorer_of(space), choices, population, constants)
    return run_steps(run, Algorithm(_advance, state, size, settings.generations, message=message))


@kernel_in_place
def _count_range(genes: Genes, chromosome: Ints, part: int) -> tuple[int, int]:
    version = chromosome[3 * part + VERSION]
    return max(genes.low[version], genes.min_units[part]), genes.high[version]


@kernel_in_place
def general_mutation(genes: Genes, choices: Choices, chromosome: Ints, mutation: float) -> None:
    """Draws each gene anew with the chance `mutation`."""
    for part in range(len(genes.mixing)):
        at = 3 * part
        if uniform(genes.rng_state) < mutation and choices.allows_active[part] and choices.allows_cold[part]:
            chromosome[at + COLD] = between(genes.rng_state, 0, 1)
        drawing = uniform(genes.rng_state) < mutation
        while drawing:
            chromosome[at + VERSION] = between(genes.rng_state, genes.first[part], genes.first[part + 1] - 1)
            drawing = genes.high[chromosome[at + VERSION]] == 0
        fewest, most = _count_range(genes, chromosome, part)
        if uniform(genes.rng_state) < mutation:
            chromosome[at + COUNT] = between(genes.rng_state, fewest, most)
        chromosome[at + COUNT] = min(max(chromosome[at + COUNT], fewest), most)


@kernel_in_place
def max_min_mutation(genes: Genes, chromosome: Ints) -> None:
    """Draws the counts of the weakest and the strongest subsystem anew."""
    for part in (chromosome[WEAKEST], chromosome[STRONGEST]):
        fewest, most = _count_range(genes, chromosome, part)
        chromosome[3 * part + COUNT] = between(genes.rng_state, fewest, most)


@kernel_in_place
def cross(genes: Genes, chromosome: Ints, mate: Ints, modified: bool) -> None:
    """Takes each subsystem from the mate or not. `modified` always takes the weakest and never the strongest."""
    for part in range(len(genes.mixing)):
        taken = uniform(genes.rng_state) < 0.5
        if modified:
            taken = part == chromosome[WEAKEST] or (taken and part != chromosome[STRONGEST])
        for at in range(3 * part, 3 * part + 3):
            chromosome[at] = mate[at] if taken else chromosome[at]


@kernel_in_place
def neighbour(genes: Genes, chromosome: Ints, uses: Floats) -> bool:
    """The three local searches, for a design that has these uses. Returns whether the move is possible.

    Over a limit, the strongest subsystem loses a unit. Otherwise the weakest gains one, which comes from the
    strongest if nothing else leaves room for it.
    """
    weakest, strongest = chromosome[WEAKEST], chromosome[STRONGEST]
    over, room, one_more = False, True, genes.tariff.amounts[chromosome[3 * weakest + VERSION]]
    for resource in range(len(uses)):
        over |= uses[resource] > genes.limits[resource]
        room &= uses[resource] + one_more[resource] <= genes.limits[resource]
    if not over:
        chromosome[3 * weakest + COUNT] += 1
    if not room:
        chromosome[3 * strongest + COUNT] -= 1
    return bool(
        chromosome[3 * weakest + COUNT] <= _count_range(genes, chromosome, weakest)[1]
        and chromosome[3 * strongest + COUNT] >= _count_range(genes, chromosome, strongest)[0]
    )


@kernel_in_place
def penalised_failure(figures: Floats, least_failure: Floats, threshold: float) -> float:
    """Coit and Smith's dynamic penalty, on 1 − fitness."""
    return float(figures[FAILURE] + (least_failure[1] - least_failure[0]) * figures[EXCESS] / threshold**2)


@kernel_in_place
def _evaluate(scorer: Scorer, choices: Choices, tally: Tally, chromosome: Ints, figures: Floats) -> None:
    row, parts, failures = choices.row, len(choices.allows_cold), scorer.chances[:, scorer.case, 0, 0]
    for part in range(parts):
        row[chromosome[3 * part + VERSION]] = chromosome[3 * part + COUNT]
        row[len(row) - parts + part] = chromosome[3 * part + COLD]
    evaluate(scorer, tally, row, figures)
    weakest = strongest = 0
    for part in range(parts):
        row[chromosome[3 * part + VERSION]] = 0
        weakest = part if failures[part] > failures[weakest] else weakest
        strongest = part if failures[part] < failures[strongest] else strongest
    chromosome[WEAKEST], chromosome[STRONGEST] = weakest, strongest
    for kind in range(1 + (figures[EXCESS] == 0)):
        choices.least_failure[kind] = min(choices.least_failure[kind], figures[FAILURE])


@kernel_in_place
def _evaluate_and_improve(state: State, tally: Tally, at: int, threshold: float) -> None:
    population, choices = state.population, state.choices
    rows, figures, least, trial = population.rows, population.figures, choices.least_failure, len(population.rows) - 1
    for row in (at, trial):
        _evaluate(state.scorer, choices, tally, rows[row], figures[row])
        if row == at:
            copy(rows[at], rows[trial])
            if not neighbour(state.genes, rows[trial], tally.uses):
                return
    better = penalised_failure(figures[trial], least, threshold) < penalised_failure(figures[at], least, threshold)
    if better and figures[trial, EXCESS] <= figures[at, EXCESS]:
        copy_member(population, trial, at)


@kernel_in_place
def _survive(population: Population, count: int, least_failure: Floats, threshold: float) -> None:
    keys, figures = population.keys, population.figures
    for row in range(count):
        keys[row, 0] = penalised_failure(figures[row], least_failure, threshold)
        keys[row, 1], keys[row, 2] = figures[row, EXCESS], figures[row, COST]
    sort_distinct(population, count)
    keep_first(population)


@kernel_in_place
def _vary(state: State, chromosome: Ints, mate: Ints, way: int) -> None:
    if way == GENERAL:
        general_mutation(state.genes, state.choices, chromosome, state.constants.mutation)
    elif way == MAX_MIN:
        max_min_mutation(state.genes, chromosome)
    else:
        cross(state.genes, chromosome, mate, way == MODIFIED_UNIFORM)


@kernel_in_place
def _advance(state: State, tally: Tally, start: int, stop: int) -> None:
    genes, choices, constants = state.genes, state.choices, state.constants
    size, rows = state.population.size, state.population.rows
    for step in range(start, stop):
        member, threshold = step % size, constants.threshold / (1 + 9 * step / constants.steps)
        crossing = step >= size and uniform(genes.rng_state) < constants.crossover
        first_way = MAX_MIN if step < size else UNIFORM if crossing else GENERAL
        mate = rows[between(genes.rng_state, 0, size - 1)]
        for way in range(first_way, MAX_MIN + 1):
            at = member if step < size else size + choices.children[0]
            copy(choices.seed if step < size else rows[member], rows[at])
            if step < size:  # one design from the heuristic, and the others at random
                general_mutation(genes, choices, rows[at], 1.0 if step else 0.0)
            else:
                _vary(state, rows[at], mate, way)
                choices.children[0] += 1
            _evaluate_and_improve(state, tally, at, threshold)
        if member == size - 1:
            _survive(state.population, size + choices.children[0], choices.least_failure, threshold)
            choices.children[0] = 0
