"""MOSSO, multi-objective simplified swarm optimization, in the eight variants of its paper."""

from functools import partial
from typing import Literal, NamedTuple, cast

from pydantic import Field

from rapcore.arrays import Floats
from rapcore.evaluation.tunable import TunableSpace
from rapcore.heuristics.chance import between, uniform
from rapcore.heuristics.loop import Algorithm, run_steps
from rapcore.heuristics.population import Population, copy_member, new_population
from rapcore.heuristics.repository import Repository, designs_in, new_repository, offer, random_slot, thin_by_crowding
from rapcore.heuristics.settings import chance, generation_count, population_size
from rapcore.heuristics.tally import COST, FAILURE, SUCCESS, VIOLATION, Tally, copy
from rapcore.heuristics.tuned import Tuner, dominates, draw_design, draw_gene, evaluate_penalised, tuner_of
from rapcore.jit import kernel_in_place
from rapcore.model.base import Frozen
from rapcore.solving.running import Outcome, Run


class Settings(Frozen):
    population: int = population_size(100, "Designs in the swarm, and the most points on the front.")
    generations: int = generation_count(1000)
    variant: Literal["000", "001", "010", "011", "100", "101", "110", "111"] = Field(
        "001",
        title="Variant",
        description="A 1 in turn: a design stays if it dominates its update; an update changes one subsystem only; "
        "there is no personal best.",
    )
    adaptive: bool = Field(
        False,
        title="Self-adaptive C_g",
        description="C_g grows to 0.8 as the repository fills. C_p keeps its relative place between C_g and C_w.",
    )
    c_g: float | None = chance(
        None, "C_g", "The chance of a value from the repository. The paper's is 0.5 with a personal best, else 0.7."
    )
    c_p: float = chance(0.75, "C_p", "From C_g up to this, a value comes from the personal best, if there is one.")
    c_w: float = chance(0.9, "C_w", "From there up to this, a value stays. Above it, it is drawn anew.")


class Rule(NamedTuple):
    fittest_survives: bool
    one_variable: bool
    adaptive: bool
    c_g: float
    c_p: float  # 0 without a personal best
    c_w: float


class State(NamedTuple):
    tuner: Tuner
    swarm: Population  # its designs, then their personal bests, then one row for the update
    repository: Repository
    rule: Rule


def search(run: Run, settings: Settings) -> Outcome:
    space, size = cast(TunableSpace, run.space), settings.population
    fittest_survives, one_variable, forgetful = (digit == "1" for digit in settings.variant)
    c_g = settings.c_g if settings.c_g is not None else 0.7 if forgetful else 0.5
    c_p = 0.0 if forgetful else settings.c_p
    rule = Rule(fittest_survives, one_variable, settings.adaptive, c_g, c_p, settings.c_w)
    repository = new_repository(size, space.width, size)
    state = State(tuner_of(space, run.rng), new_population(size, space.width, space.row_type), repository, rule)
    return run_steps(run, Algorithm(_advance, state, size, settings.generations, partial(designs_in, repository)))


@kernel_in_place
def _thresholds(rule: Rule, filled: float) -> tuple[float, float]:
    """(C_g, C_p). The self-adaptive C_g would pass the paper's fixed C_p, and so switch the personal best off."""
    if not rule.adaptive:
        return rule.c_g, rule.c_p
    c_g = 0.8 * filled ** (1 / 3)
    share = (rule.c_p - rule.c_g) / (rule.c_w - rule.c_g) if rule.c_g < min(rule.c_p, rule.c_w) else 0.0
    return c_g, c_g + share * (rule.c_w - c_g)


@kernel_in_place
def update(tuner: Tuner, rule: Rule, filled: float, guide: Floats, personal: Floats, row: Floats) -> None:
    """Equation 16. A variable is a subsystem's n + r, so the two always travel together."""
    parts, (c_g, c_p) = len(row) // 2, _thresholds(rule, filled)
    first = between(tuner.rng_state, 0, parts - 1) if rule.one_variable else 0
    for part in range(first, first + 1 if rule.one_variable else parts):
        drawn = uniform(tuner.rng_state)
        for column in (part, parts + part):
            if drawn < c_g:
                row[column] = guide[column]
            elif drawn < c_p:
                row[column] = personal[column]
            elif drawn >= rule.c_w:
                draw_gene(tuner, row, column)


@kernel_in_place
def _admissible(repository: Repository, figures: Floats) -> bool:
    """Equation 17. Its constants suit the paper's problems, so feasible designs and the best so far pass too."""
    count = repository.held[0]
    if figures[VIOLATION] == 0 or count == 0 or figures[FAILURE] < repository.failures[count - 1]:
        return True
    return bool(figures[SUCCESS] >= 0.1 and figures[COST] <= 100_000)


@kernel_in_place
def _advance(state: State, tally: Tally, start: int, stop: int) -> None:
    tuner, swarm, repository, rule = state.tuner, state.swarm, state.repository, state.rule
    size, rows, figures, new = swarm.size, swarm.rows, swarm.figures, 2 * swarm.size
    for step in range(start, stop):
        member = step % size
        personal = size + member
        if step < size:
            draw_design(tuner, rows[new])
        else:
            copy(rows[member], rows[new])
            guide = repository.rows[random_slot(tuner.rng_state, repository)]
            update(tuner, rule, min(repository.held[0] / repository.capacity, 1.0), guide, rows[personal], rows[new])
        evaluate_penalised(tuner, tally, rows[new], figures[new])
        if not (rule.fittest_survives and dominates(figures, member, new)):
            copy_member(swarm, new, member)
        beaten = dominates(figures, personal, new)
        if not beaten:
            copy_member(swarm, new, personal)
        if not (beaten and rule.c_p > 0) and _admissible(repository, figures[new]):
            offer(repository, rows[new], figures[new])
        if member == size - 1:
            thin_by_crowding(repository)
