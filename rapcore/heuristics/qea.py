"""The quantum-inspired evolutionary algorithm of Li and Zio, for the cheapest design that reaches a target."""

from math import cos, pi, sin, sqrt
from typing import NamedTuple, cast

import numpy as np
from pydantic import Field

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.catalog import CatalogSpace
from rapcore.evaluation.resources import uses_of
from rapcore.evaluation.tolerances import SMALLEST
from rapcore.heuristics.chance import between, uniform
from rapcore.heuristics.counts import (
    Genes,
    bits_of,
    conform,
    conform_part,
    count_of,
    genes_of,
    pick_addable,
    pick_removable,
)
from rapcore.heuristics.loop import Algorithm, run_steps
from rapcore.heuristics.scoring import Scorer, evaluate, scorer_of
from rapcore.heuristics.settings import generation_count, population_size
from rapcore.heuristics.tally import COST, EXCESS, SUCCESS, VIOLATION, Tally, copy, new_figures
from rapcore.jit import kernel_in_place
from rapcore.model.base import Frozen
from rapcore.solving.running import Outcome, Run


def _period(default: int, title: str, what: str) -> int:
    description = f"Generations between {what}; 0 for never."
    return Field(default, ge=0, le=10_000_000, title=title, description=description)


class Settings(Frozen):
    population: int = population_size(5, "Q-bit individuals, each sampled once in a generation.")
    generations: int = generation_count(2000)
    angle: float = Field(0.03, gt=0, le=0.25, title="Rotation angle", description="Δθ, as a multiple of π.")
    penalty: float = Field(
        100.0,
        ge=0,
        le=1e18,
        title="Least penalty",
        description="d, in units of cost. It is raised where a design that misses the goal could still win.",
    )
    search_period: int = _period(10, "Local search period", "local searches")
    group_size: int = Field(2, ge=1, le=2000, title="Group size", description="Individuals in a local migration.")
    local_period: int = _period(1, "Local migration period", "copies of each group's best design to the group")
    global_period: int = _period(1000, "Global migration period", "copies of the best design to all")


class Swarm(NamedTuple):
    bits: Ints  # [versions]
    qubits: Floats  # [individuals, all bits, 2]: the amplitudes of 0 and of 1
    elites: Ints  # [individuals, row]
    fitness: Floats  # [individuals], of the elites
    sample: Ints
    figures: Floats
    nominal: Floats  # [versions]: the highest performance


class Gate(NamedTuple):
    """Of the rotation angle."""

    cosine: float
    sine: float


class Schedule(NamedTuple):
    search_period: int
    group_size: int
    local_period: int
    global_period: int


class State(NamedTuple):
    genes: Genes
    scorer: Scorer
    swarm: Swarm
    gate: Gate
    schedule: Schedule
    penalty: float


def new_swarm(space: CatalogSpace, genes: Genes, size: int) -> Swarm:
    bits, behaviour = bits_of(genes), space.behaviour
    return Swarm(
        bits=bits,
        qubits=np.full((size, bits.sum(), 2), sqrt(0.5)),
        elites=np.zeros((size, space.width), np.int64),
        fitness=np.full(size, np.inf),
        sample=np.zeros(space.width, np.int64),
        figures=new_figures(1)[0],
        nominal=behaviour.performance[behaviour.first_state[1:] - 1].astype(np.float64),
    )


def search(run: Run, settings: Settings) -> Outcome:
    space = cast(CatalogSpace, run.space)
    genes = genes_of(space, run.rng)
    fullest = float(uses_of(space.tariff, genes.high[None])[0, space.counted] / space.scale[space.counted])
    # The local search ranks versions by the first column.
    counted = genes.tariff._replace(amounts=np.roll(genes.tariff.amounts, -space.counted, axis=1))
    state = State(
        genes=genes._replace(tariff=counted),
        scorer=scorer_of(space),
        swarm=new_swarm(space, genes, settings.population),
        gate=Gate(cos(settings.angle * pi), sin(settings.angle * pi)),
        schedule=Schedule(**settings.model_dump(include=set(Schedule._fields))),
        penalty=max(settings.penalty, fullest / 2),  # a design that misses the goal pays twice this at least
    )
    return run_steps(run, Algorithm(_advance, state, settings.population, settings.generations))


@kernel_in_place
def gray(number: int) -> int:
    return number ^ (number >> 1)


@kernel_in_place
def observe(genes: Genes, bits: Ints, qubits: Floats, row: Ints) -> None:
    """Samples each Q-bit, the highest first, and reads the Gray code."""
    at = 0
    for version in range(len(bits)):
        number = 0
        for _ in range(bits[version]):
            number = 2 * number + ((number & 1) ^ (uniform(genes.rng_state) < qubits[at, 1] * qubits[at, 1]))
            at += 1
        row[version] = count_of(genes, version, number)
    conform(genes, row)


@kernel_in_place
def rotate(genes: Genes, bits: Ints, qubits: Floats, sample: Ints, elite: Ints, gate: Gate) -> None:
    """Turns each Q-bit in which the sample differs from the elite towards the elite's bit."""
    end = 0
    for version in range(len(bits)):
        end += bits[version]
        if sample[version] == elite[version]:
            continue
        wanted = gray(elite[version] - genes.low[version])
        differing = wanted ^ gray(sample[version] - genes.low[version])
        for bit in range(bits[version]):
            if differing >> bit & 1:
                at = end - 1 - bit
                zero, one = qubits[at, 0], qubits[at, 1]
                turn = gate.sine if (zero * one >= 0) == (wanted >> bit & 1 == 1) else -gate.sine
                qubits[at, 0], qubits[at, 1] = gate.cosine * zero - turn * one, turn * zero + gate.cosine * one


@kernel_in_place
def swap_for_cheaper(genes: Genes, row: Ints, part: int) -> None:
    """The first local search: one unit goes, and one of a cheaper version comes if there is such a version."""
    leaving, cheaper = pick_removable(genes, row, part), 0
    if leaving < 0:
        return
    row[leaving] -= 1
    for version in range(genes.first[part], genes.first[part + 1]):
        genes.pool[cheaper] = version
        cheaper += genes.tariff.amounts[version, 0] < genes.tariff.amounts[leaving, 0]
    if cheaper:
        coming = genes.pool[between(genes.rng_state, 0, cheaper - 1)]
        row[coming] = min(row[coming] + 1, genes.high[coming])


@kernel_in_place
def replace_version(genes: Genes, row: Ints, part: int, nominal: Floats) -> None:
    """The second local search: a version gives way to as much capacity of another, if that costs less."""
    leaving = pick_removable(genes, row, part)
    coming = pick_addable(genes, row, part, leaving)
    if leaving < 0 or coming < 0 or nominal[coming] == 0:
        return
    removed = row[leaving] - genes.low[leaving]
    added = int(removed * nominal[leaving] / nominal[coming] + uniform(genes.rng_state))  # a fraction rounds either way
    if added * genes.tariff.amounts[coming, 0] < removed * genes.tariff.amounts[leaving, 0]:
        row[leaving], row[coming] = genes.low[leaving], min(row[coming] + added, genes.high[coming])


@kernel_in_place
def migrate(elites: Ints, fitness: Floats, group_size: int) -> None:
    """Every elite of a group becomes the group's best."""
    for first in range(0, len(fitness), group_size):
        best, last = first, min(first + group_size, len(fitness))
        for member in range(first, last):
            best = member if fitness[member] < fitness[best] else best
        for member in range(first, last):
            copy(elites[best], elites[member])
            fitness[member] = fitness[best]


@kernel_in_place
def penalised_cost(figures: Floats, target: float, penalty: float) -> float:
    if figures[VIOLATION] == 0:
        return float(figures[COST])
    shortfall = max(target / max(figures[SUCCESS], sqrt(SMALLEST)), 1.0)
    return float(figures[COST] + penalty * (1 + shortfall + sqrt(figures[EXCESS])))


@kernel_in_place
def _due(generation: int, period: int) -> bool:
    return generation > 0 and period > 0 and generation % period == 0


@kernel_in_place
def _local_search(genes: Genes, swarm: Swarm, turn: int) -> None:
    """The two take turns, on a random subsystem of the sample."""
    part = between(genes.rng_state, 0, len(genes.mixing) - 1)
    if turn % 2:
        swap_for_cheaper(genes, swarm.sample, part)
    else:
        replace_version(genes, swarm.sample, part, swarm.nominal)
    conform_part(genes, swarm.sample, part)


@kernel_in_place
def _becomes_elite(state: State, tally: Tally, member: int) -> bool:
    """Evaluates the sample, which takes the elite's place if it is at least as good."""
    swarm = state.swarm
    evaluate(state.scorer, tally, swarm.sample, swarm.figures)
    fitness = penalised_cost(swarm.figures, tally.min_success, state.penalty)
    if fitness > swarm.fitness[member]:
        return False
    copy(swarm.sample, swarm.elites[member])
    swarm.fitness[member] = fitness
    return True


@kernel_in_place
def _advance(state: State, tally: Tally, start: int, stop: int) -> None:
    genes, swarm, schedule, size = state.genes, state.swarm, state.schedule, len(state.swarm.fitness)
    for step in range(start, stop):
        generation, member = step // size, step % size
        observe(genes, swarm.bits, swarm.qubits[member], swarm.sample)
        if not _becomes_elite(state, tally, member):
            rotate(genes, swarm.bits, swarm.qubits[member], swarm.sample, swarm.elites[member], state.gate)
        if _due(generation, schedule.search_period):
            _local_search(genes, swarm, generation // schedule.search_period)
            _becomes_elite(state, tally, member)
        if member == size - 1 and _due(generation, schedule.global_period):
            migrate(swarm.elites, swarm.fitness, size)
        elif member == size - 1 and _due(generation, schedule.local_period):
            migrate(swarm.elites, swarm.fitness, schedule.group_size)
