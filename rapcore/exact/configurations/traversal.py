"""Runs an enumeration in slices of work, and a long one on every core."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from math import inf
from queue import Empty, SimpleQueue
from typing import NamedTuple, Protocol

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.subsystem import Arrangement
from rapcore.exact.configurations.store import OptionStore
from rapcore.exact.configurations.tree import DEPTH, EMITTED, EVALUATED, STEPS, Cutoffs, Stack, VersionTable, new_stack
from rapcore.exact.effort import CALL, SLICE
from rapcore.exact.threads import in_parallel
from rapcore.solving.running import Run

_LONGEST_ROUND = 5 * SLICE  # waking an idle core can take longer than one slice
SIDE_BY_SIDE = 4  # subtrees; it does not depend on the cores, so that runs repeat


class Tree(NamedTuple):
    versions: VersionTable
    root: Ints  # the counts that every node has at least
    cutoffs: Cutoffs
    first_place: int = 0  # in the order of versions, from which units may be added


class Method(Protocol):
    arrangement: Arrangement

    def advancer(self, tree: Tree, stack: Stack, store: OptionStore) -> Callable[[int], None]: ...


class _Traversal(NamedTuple):
    stack: Stack
    store: OptionStore
    advance: Callable[[int], None]


def _most_units(tree: Tree) -> int:
    installed, cap = int(tree.root.sum()), tree.cutoffs.cap
    most = min(tree.cutoffs.max_units, int(tree.versions.max_count.sum()) + installed)
    cheapest = tree.versions.surrogate.min() if cap < inf else 0.0
    return int(min(most, installed + cap / cheapest + 1)) if cheapest > 0 else most


def _subtrees(tree: Tree) -> Iterator[Tree]:
    """One for each count of the first version. The last takes all higher counts too."""
    versions, first = tree.versions, tree.versions.order[0]
    room = min(versions.max_count[first] - tree.root[first], tree.cutoffs.max_units - tree.root.sum())
    if versions.surrogate[first] > 0:
        room = min(room, max(tree.cutoffs.cap - tree.root @ versions.surrogate, 0.0) / versions.surrogate[first])
    for more in range(int(room), -1, -1):  # the first version is the best, so the options found early beat many
        root = tree.root.copy()
        root[first] += more
        yield tree._replace(root=root, first_place=int(more < int(room)))


def traverse(tree: Tree, store: OptionStore, method: Method, expected: float, allowance: float) -> Floats | None:
    """Returns the least uses of what was cut, as `Stack.cut`, or None after more steps than allowed.

    Subtrees that run side by side each fill a copy of the store, and those are merged in a fixed order.
    """
    effort, split = store.effort, expected > store.effort.tactics.worth_splitting and tree.cutoffs.mixing

    def started(subtree: Tree) -> _Traversal:
        stack = new_stack(subtree.versions, subtree.root, subtree.first_place, _most_units(subtree))
        own = store.copy() if split else store
        return _Traversal(stack, own, method.advancer(subtree, stack, own))

    waiting, end = map(started, _subtrees(tree) if split else [tree]), effort.spent + allowance
    running = list(islice(waiting, SIDE_BY_SIDE))
    cut = running[0].stack.cut
    while running and effort.spent <= end:
        for traversal in running:
            traversal.store.make_room()
        _advance_all(running, effort.run, min((end - effort.spent) / len(running), _LONGEST_ROUND))
        for stack, own, _ in running:
            _account(stack, own, method.arrangement)
            if split and (stack.state[DEPTH] < 0 or effort.spent > end):
                store.merge(own)
                cut = np.minimum(cut, stack.cut)
        running = [traversal for traversal in running if traversal.stack.state[DEPTH] >= 0]
        running += islice(waiting, SIDE_BY_SIDE - len(running))
    return None if running else cut


def _advance_all(running: list[_Traversal], run: Run, steps: float) -> None:
    """Each goes on for about that many steps, or until it needs the calling thread."""
    if len(running) == 1:
        running[0].advance(SLICE)
        return
    queue = SimpleQueue[_Traversal]()
    for traversal in running:
        queue.put(traversal)

    def work(share: slice) -> None:
        with suppress(Empty):
            while not (run.stop_reason if share.start else run.should_stop()):  # only the caller's thread may ask
                traversal = queue.get_nowait()
                state = traversal.stack.state
                traversal.advance(budget := int(state[STEPS]) + SLICE)
                if budget <= state[STEPS] < steps:
                    queue.put(traversal)

    in_parallel(work, len(running), len(running) * SLICE)


def _account(stack: Stack, store: OptionStore, arrangement: Arrangement) -> None:
    state = stack.state
    if state[EMITTED]:
        store.ask_model(arrangement.configurations(stack.emitted[: state[EMITTED]]))
    store.effort.evaluations += int(state[EVALUATED])
    store.effort.spend(int(state[STEPS]) + CALL / 2)
    state[EMITTED] = state[EVALUATED] = state[STEPS] = 0
