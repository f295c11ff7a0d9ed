"""How the search spends its effort. No value here can change a proved answer, only how soon it comes.

Tolerances, and the sizes that a kernel is compiled with, stand beside the formulas that they belong to.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Tactics:
    """Amounts of work are in steps, as in `Effort`."""

    # The parts that the search can do without.
    first_guess: bool = True
    local_search: bool = True
    incremental: bool = True  # a distribution is extended one unit at a time
    screening: bool = True  # that distribution screens configurations with common causes
    pruning: bool = True  # by the adaptive bound, where the demand takes many units
    budgets: bool = True  # by their sum of capacities, likewise
    tangent: bool = True  # in a series, finds designs and multipliers
    core: bool = True  # there too, under several limits
    gap_bound: bool = True
    beams: bool = True  # in a network
    annealing: bool = True
    raised_bound: bool = True
    belief_bound: bool = True
    tangent_bound: bool = True
    climbing: bool = True  # among a tunable network's counts

    # Listing options.
    few: float = 1500  # configurations, times demand levels: so few are listed at once, needed or not
    small_enumeration: float = 300_000  # less than this is not worth a second call
    worth_splitting: float = 1e7  # among the cores
    neighbourhood: float = 1e8  # for one look around a configuration
    many_units: int = 8  # that the demand takes, from which the adaptive bound pays
    most_pruned_levels: int = 64
    most_pruned_levels_with_shocks: int = 8  # the bound sees only the fatal ones, and so ends fewer branches
    gap_entries: int = 8_000_000  # of the table behind the bound that is shown; fewer make its grid too coarse
    seed_failure: float = 1e-9  # down to which the first options go
    seed_failure_of_many: float = 1e-30  # pruning needs rivals all the way
    patience: float = 3e7  # before a plateau is looked for
    explaining: float = 2e9  # for each search behind the message of an infeasible goal

    # Assemblies.
    first_tolerance: float = 1e-5  # a hazard inside that is at first not worth more units
    front_allowance: float = 1e8  # for the front of one subsystem inside
    largest_sum: float = 1.5e6  # pairs from which the sum of two fronts of cost and one hazard is picked
    first_deepening: float = 1e7

    # Series.
    box_allowance: float = 3e7  # for one enumeration or one pass; a box that needs more waits for the next round
    short_pass: float = 3e6  # to try before a box is split
    splits_per_listing: int = 32  # of boxes with relaxed options, before those are listed further
    box_width: int = 20  # of a beam
    width_per_corner: int = 16
    quick_passes: int = 3  # that improve on the incumbents, before a box is tackled in earnest
    boxes_at_once: int = 32  # it does not depend on the cores, so that runs repeat

    # Networks.
    first_rounds: int = 3  # of listing options before any search
    first_listing: float = 1e7  # for one subsystem in each of those
    pass_allowance: float = 1e8
    beam_width: int = 32
    widest_beam: int = 2**14
    growth: float = 4  # of the allowance, the beams and the bounds' grids, each time that a pass runs out of steps
    first_cells: int = 2**10  # of the adaptive bound's grid of resources
    most_cells: int = 2**16
    first_beliefs: int = 2**9  # cells in a layer's grid of beliefs
    fewest_points: float = 10.0  # on each axis of that grid; with fewer, the tangent does better
    tangent_rounds: int = 600

    # Tunable systems.
    steps_alone: float = 3e7  # small systems are proved by then, and need no climbing
    climbing_share: float = 5.0  # its work for each step of bounding, until it is stuck


USUAL = Tactics()
