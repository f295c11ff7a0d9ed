"""MOPSO (Coello and Lechuga), as the MOSSO paper applies it to tunable systems."""

from functools import partial
from typing import NamedTuple, cast

import numpy as np
from pydantic import Field

from rapcore.arrays import Floats
from rapcore.evaluation.tunable import TunableSpace
from rapcore.heuristics.chance import Words, between, uniform
from rapcore.heuristics.loop import Algorithm, run_steps
from rapcore.heuristics.population import Population, copy_member, new_population
from rapcore.heuristics.repository import Repository, designs_in, new_repository, offer, random_slot, thin_by_grid
from rapcore.heuristics.settings import chance, generation_count, population_size
from rapcore.heuristics.tally import Tally
from rapcore.heuristics.tuned import Tuner, dominates, draw_design, evaluate_penalised, tuner_of
from rapcore.jit import kernel_in_place
from rapcore.model.base import Frozen
from rapcore.solving.running import Outcome, Run


class Settings(Frozen):
    population: int = population_size(100, "Particles in the swarm, and the most points on the front.")
    generations: int = generation_count(1000)
    inertia: float = chance(0.5, "Inertia", "w: the share of its velocity that a particle keeps.")
    c1: float = Field(0.5, ge=0, le=4, title="Personal pull", description="c1: towards the particle's own best.")
    c2: float = Field(0.5, ge=0, le=4, title="Social pull", description="c2: towards a design of the repository.")
    max_velocity: float = Field(0.5, gt=0, le=10, title="Top speed", description="The longest step in n and in r.")
    mutation: float = chance(0.5, "Mutation rate", "The higher, the longer particles are disturbed; 0 for never.")
    divisions: int = Field(30, ge=1, le=1000, title="Grid divisions", description="Of each objective, for thinning.")


class Motion(NamedTuple):
    inertia: float
    c1: float
    c2: float
    max_velocity: float
    mutation: float
    divisions: int
    steps: int


class State(NamedTuple):
    tuner: Tuner
    swarm: Population  # the positions, then their personal bests, then one row with whole unit counts
    velocities: Floats
    repository: Repository
    motion: Motion


def search(run: Run, settings: Settings) -> Outcome:
    space, size = cast(TunableSpace, run.space), settings.population
    steps = size * (settings.generations + 1)
    motion = Motion(**settings.model_dump(exclude={"population", "generations"}), steps=steps)
    velocities = run.rng.uniform(-settings.max_velocity, settings.max_velocity, (size, space.width))
    swarm, repository = new_population(size, space.width, space.row_type), new_repository(size, space.width, 1)
    state = State(tuner_of(space, run.rng), swarm, velocities, repository, motion)
    return run_steps(run, Algorithm(_advance, state, size, settings.generations, partial(designs_in, repository)))


@kernel_in_place
def fly(tuner: Tuner, motion: Motion, position: Floats, velocity: Floats, personal: Floats, guide: Floats) -> None:
    """Equations 18 to 21."""
    for column in range(len(position)):
        speed = motion.inertia * velocity[column]
        speed += motion.c1 * uniform(tuner.rng_state) * (personal[column] - position[column])
        speed += motion.c2 * uniform(tuner.rng_state) * (guide[column] - position[column])
        velocity[column] = min(max(speed, -motion.max_velocity), motion.max_velocity)
        position[column] = min(max(position[column] + velocity[column], tuner.low[column]), tuner.high[column])


@kernel_in_place
def disturb(tuner: Tuner, position: Floats, strength: float) -> None:
    """With the chance `strength`, moves one variable by up to that share of its range."""
    if uniform(tuner.rng_state) < strength:
        column = between(tuner.rng_state, 0, len(position) - 1)
        reach = strength * (tuner.high[column] - tuner.low[column])
        low, high = max(position[column] - reach, tuner.low[column]), min(position[column] + reach, tuner.high[column])
        position[column] = min(low + uniform(tuner.rng_state) * (high - low), high)


@kernel_in_place
def _replaces_personal_best(rng_state: Words, figures: Floats, new: int, personal: int) -> bool:
    """Chance decides where neither dominates."""
    return dominates(figures, new, personal) or (not dominates(figures, personal, new) and uniform(rng_state) < 0.5)


@kernel_in_place
def _advance(state: State, tally: Tally, start: int, stop: int) -> None:
    tuner, swarm, repository, motion = state.tuner, state.swarm, state.repository, state.motion
    size, rows, new = swarm.size, swarm.rows, 2 * swarm.size
    for step in range(start, stop):
        member = step % size
        position, personal = rows[member], size + member
        if step < size:
            draw_design(tuner, position)
        else:
            guide = repository.rows[random_slot(tuner.rng_state, repository)]
            fly(tuner, motion, position, state.velocities[member], rows[personal], guide)
            disturb(tuner, position, (1 - step / motion.steps) ** (5 / motion.mutation))
        for column in range(len(position)):
            rows[new, column] = np.rint(position[column]) if 2 * column < len(position) else position[column]
        evaluate_penalised(tuner, tally, rows[new], swarm.figures[new])
        if step < size or _replaces_personal_best(tuner.rng_state, swarm.figures, new, personal):
            copy_member(swarm, new, personal)
            offer(repository, rows[new], swarm.figures[new])
            if repository.held[0] > repository.capacity:
                thin_by_grid(tuner.rng_state, repository, motion.divisions)
