"""Lower bounds on a network's failure, by the resources that are left.

Suppose that each block could be chosen after seeing which of the earlier ones have failed. That can only help,
and its optimum is a simple recursion over the decision diagram:
    bound(node, left) = min over options of f · bound(failed, left − uses) + (1 − f) · bound(working, left − uses).
Uses above each block's least are rounded down to a grid, which again can only help.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.structure import PathSets, decision_diagram
from rapcore.jit import kernel

NOTHING_FITS = 4.0  # a "failure chance" above every ceiling


class Layer(NamedTuple):
    """For each node that can be reached before a block: its place in the next layer if the block fails or works."""

    failed: Ints
    working: Ints


def layers(paths: PathSets, order: Sequence[int]) -> list[Layer]:
    """One layer per block, starting from the root alone. After the last, place 0 is failure and 1 is success."""
    diagram = decision_diagram(paths, order)
    nodes, found = np.array([len(diagram) - 1]), []
    for block in order:
        tested = diagram[nodes, 0] == block
        failed, working = (np.where(tested, diagram[nodes, side], nodes) for side in (1, 2))
        nodes = np.union1d([0, 1], np.append(failed, working))
        found.append(Layer(nodes.searchsorted(failed), nodes.searchsorted(working)))
    return found


def last_table(cells: int, cases: int) -> Floats:
    return np.tile([1.0, 0.0], (cells, cases, 1))


@kernel
def earlier_table(later: Floats, layer: Layer, shape: Ints, shifts: Ints, failure: Floats) -> Floats:
    """bound[cell, case, node] before a block whose options move `shifts[option, resource]` cells down the grid."""
    cells, cases, nodes = len(later), later.shape[1], len(layer.failed)
    down, up = np.empty((cases * nodes, cells)), np.empty((cases * nodes, cells))
    for cell in range(cells):
        for case in range(cases):
            for node in range(nodes):
                down[case * nodes + node, cell] = later[cell, case, layer.failed[node]]
                up[case * nodes + node, cell] = later[cell, case, layer.working[node]]
    best, line = np.full((cases * nodes, cells), NOTHING_FITS), shape[-1]
    for option in range(len(shifts)):
        offset = 0
        for axis in range(len(shape)):
            offset = offset * shape[axis] + shifts[option, axis]
        for start in range(0, cells, line):  # the last resource runs along a line of cells
            rest, fits = start // line, shifts[option, -1] < line
            for axis in range(len(shape) - 2, -1, -1):
                fits &= rest % shape[axis] >= shifts[option, axis]
                rest //= shape[axis]
            for row in range(cases * nodes if fits else 0):
                chance, first = failure[option, row // nodes], start + shifts[option, -1]
                target = best[row, first : start + line]
                fails, works = down[row, first - offset :], up[row, first - offset :]
                for cell in range(len(target)):
                    target[cell] = min(target[cell], chance * fails[cell] + (1 - chance) * works[cell])
    table = np.empty((cells, cases, nodes))
    for cell in range(cells):
        for row in range(cases * nodes):
            table[cell, row // nodes, row % nodes] = best[row, cell]
    return table


@kernel
def least_on_grid(
    tables: Floats, failed: Ints, working: Ints, failure: Floats, ceiling: float, steps: int
) -> tuple[float, int]:
    """The least failure on a grid of one resource if all blocks are chosen beforehand, or `ceiling` if that is less.

    Block i fails with failure[i, cells spent]. tables[block, cell, node] are the bounds, which prune the search;
    they and the layers are padded to one width. Also returns the steps left; without any, the bound is 0.
    """
    blocks, cells, width = len(failure), tables.shape[1], tables.shape[2]
    down, up = np.zeros((blocks, width)), np.zeros((blocks, width))
    left, spent, block = np.full(blocks, cells - 1), np.zeros(blocks, np.int64), 0
    down[0, failed[0, 0]], up[0, working[0, 0]] = 1.0, 1.0
    while block >= 0 and steps > 0:
        if spent[block] > left[block]:
            block -= 1
            continue
        chance, rest, bound = failure[block, spent[block]], left[block] - spent[block], 0.0
        spent[block], steps = spent[block] + 1, steps - 2 * width
        for node in range(width):
            bound += (chance * down[block, node] + (1 - chance) * up[block, node]) * tables[block + 1, rest, node]
        if bound < ceiling and block >= blocks - 2:  # the last block takes what is left, so its table is exact
            ceiling = bound
        elif bound < ceiling:
            down[block + 1], up[block + 1] = 0.0, 0.0
            for node in range(width):
                mass = chance * down[block, node] + (1 - chance) * up[block, node]
                down[block + 1, failed[block + 1, node]] += mass
                up[block + 1, working[block + 1, node]] += mass
            block += 1
            left[block], spent[block] = rest, 0
    return ceiling if block < 0 else 0.0, steps
