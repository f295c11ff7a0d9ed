"""Operators that keep a design on the boundary of the limits, where no further unit fits.

Success rises with every unit, so a best design lies there, or next to it where versions share a common cause.
The papers have one budget; here a unit fits if it fits every limit. All operators take a design that keeps the count
limits, and leave one that does.
"""

from rapcore.arrays import Ints
from rapcore.evaluation.resources import use_of
from rapcore.heuristics.chance import between, uniform
from rapcore.heuristics.counts import Genes, conform_part, pick_addable, pick_removable, room_for, units_in
from rapcore.jit import kernel_in_place
from rapcore.model.limits import MAX_UNITS


@kernel_in_place
def take_stock(genes: Genes, row: Ints) -> None:
    """Writes genes.slack and genes.units, which `add` then keeps up to date."""
    for resource in range(len(genes.limits)):
        genes.slack[resource] = genes.limits[resource] - use_of(genes.tariff, row, resource)
    for part in range(len(genes.units)):
        genes.units[part] = units_in(genes, row, part)


@kernel_in_place
def _extra_use(genes: Genes, version: int, held: int, count: int, resource: int) -> float:
    """What `use_of` changes by. The first unit of a version brings its fixed cost, and the last takes it along."""
    fixed = genes.tariff.once[version] if resource == 0 else 0.0
    return float(count * genes.tariff.amounts[version, resource] + fixed * (int(held + count > 0) - int(held > 0)))


@kernel_in_place
def add(genes: Genes, row: Ints, version: int, count: int) -> None:
    for resource in range(len(genes.slack)):
        genes.slack[resource] -= _extra_use(genes, version, row[version], count, resource)
    row[version] += count
    genes.units[genes.part_of[version]] += count


@kernel_in_place
def fits(genes: Genes, row: Ints, version: int) -> bool:
    for resource in range(len(genes.slack)):
        if _extra_use(genes, version, row[version], 1, resource) > genes.slack[resource]:
            return False
    return room_for(genes, row, version, genes.units[genes.part_of[version]]) > 0


@kernel_in_place
def _overspent(genes: Genes) -> bool:
    over = False
    for resource in range(len(genes.slack)):
        over |= genes.slack[resource] < 0
    return over


@kernel_in_place
def _shed(genes: Genes, row: Ints) -> None:
    pool, size = genes.pool, 0
    for version in range(len(genes.low)):
        for _ in range(row[version] - genes.low[version]):
            pool[size] = version
            size += 1
    while size and _overspent(genes):
        at, size = between(genes.rng_state, 0, size - 1), size - 1
        version, pool[at] = pool[at], pool[size]
        part, helps = genes.part_of[version], False
        for resource in range(len(genes.slack)):
            helps |= genes.slack[resource] < 0 and _extra_use(genes, version, 0, 1, resource) > 0
        if helps and genes.units[part] > genes.min_units[part]:
            add(genes, row, version, -1)


@kernel_in_place
def repair(genes: Genes, row: Ints) -> None:
    """Removes random units until the limits hold, then adds units of random versions until none fits."""
    take_stock(genes, row)
    if _overspent(genes):
        _shed(genes, row)
    pool, size = genes.pool, 0
    for version in range(len(genes.low)):
        pool[size] = version
        size += fits(genes, row, version)
    while size:
        at = between(genes.rng_state, 0, size - 1)
        if fits(genes, row, pool[at]):
            add(genes, row, pool[at], 1)
        else:  # and it never will again, for room only shrinks
            size -= 1
            pool[at] = pool[size]


@kernel_in_place
def _spend(genes: Genes, row: Ints, version: int, overshoot: bool) -> None:
    """+β: as many as the slack pays for; with `overshoot`, one more half of the time."""
    affordable = float(MAX_UNITS)
    for resource in range(len(genes.slack)):
        each = genes.tariff.amounts[version, resource]
        left = genes.slack[resource] - (_extra_use(genes, version, row[version], 1, resource) - each)
        if each > 0:
            affordable = min(affordable, left / each)
        elif left < min(genes.slack[resource], 0.0):  # the fixed cost alone is too much
            affordable = -1.0
    count = (int(affordable) if affordable >= 0 else -1) + (overshoot and uniform(genes.rng_state) < 0.5)
    part = genes.part_of[version]
    count = max(count, genes.min_units[part] - genes.units[part])
    add(genes, row, version, min(count, room_for(genes, row, version, genes.units[part])) if count > 0 else 0)


@kernel_in_place
def exchange(genes: Genes, row: Ints, part: int, overshoot: bool, refill: bool) -> None:
    """(−α, +β): removes some units of one version, and spends the slack on another. Needs `take_stock` first.

    The paper draws both versions from all of the subsystem's, so that α or β can have no value to take. Here the one
    that leaves is above its minimum, and the one that comes is below its maximum. With `refill`, further versions are
    drawn as long as any of the subsystem fits.
    """
    leaving = pick_removable(genes, row, part)
    if leaving >= 0:
        add(genes, row, leaving, -between(genes.rng_state, 1, row[leaving] - genes.low[leaving]))
    again = True
    while again:
        coming = pick_addable(genes, row, part, -1)
        if coming < 0:
            break
        if leaving >= 0 and coming != leaving and not genes.mixing[part]:
            add(genes, row, leaving, -row[leaving])
        _spend(genes, row, coming, overshoot)
        leaving, again = -1, False
        for version in range(genes.first[part], genes.first[part + 1] if refill else 0):
            again |= fits(genes, row, version)
    if genes.units[part] < genes.min_units[part]:
        conform_part(genes, row, part)
        take_stock(genes, row)


@kernel_in_place
def exchange_some(genes: Genes, row: Ints, chance: float, order: Ints, thorough: bool) -> None:
    """`exchange` in random order on subsystems drawn with `chance`; only the last one never overshoots.

    `thorough` is the form of co-SP-NSGA-II, which changes at least one subsystem and refills.
    """
    parts, chosen = len(genes.units), 0
    for part in range(parts):
        if uniform(genes.rng_state) < chance:
            at = between(genes.rng_state, 0, chosen)
            order[chosen] = order[at]
            order[at] = part
            chosen += 1
    if thorough and not chosen:
        order[0], chosen = between(genes.rng_state, 0, parts - 1), 1
    if chosen:
        take_stock(genes, row)
    for index in range(chosen):
        exchange(genes, row, order[index], index < chosen - 1, thorough)
