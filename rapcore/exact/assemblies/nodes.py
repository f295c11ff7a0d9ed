"""The configurations of one subsystem, as nodes that can be bounded and split.

A node is a row of whole numbers: the counts, the arrangement's code, the first version of which further units may be
added, and a box of each front of each assembly. An *open* node stands for all configurations with at least one further
unit. A closed one has its counts, and it is a *leaf* once each of its boxes in use holds one entry.
"""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from rapcore.arrays import Flags, Floats, Ints
from rapcore.evaluation.nested import NestedModel
from rapcore.evaluation.subsystem import Arrangement, Strategy
from rapcore.exact.assemblies.fronts import Boxes, Front, ranks
from rapcore.exact.sources import Configurations
from rapcore.model.limits import MAX_UNITS

CLOSED = -1
_NO_LIMIT = 2 * MAX_UNITS


class View(NamedTuple):
    """A subsystem in each scenario. Its labels hold what a copy uses, the fixed cost, and each scenario's hazards."""

    models: Sequence[NestedModel]
    cases: Sequence[int]
    projection: Floats  # of the model's uses onto the search's resources

    @property
    def uses(self) -> int:
        return int(self.projection.shape[1]) + 1

    def inside(self, version: int) -> list["View"]:
        parts = zip(*(model.inside(version) for model in self.models), strict=True)
        return [self._replace(models=[model for model, _ in same]) for same in parts]

    def spans(self, version: int) -> list[slice]:
        """Each scenario's columns in the label of a version."""
        ends = np.cumsum([self.uses, *(1 + len(model.units[version].levels) for model in self.models)])
        return list(map(slice, ends[:-1], ends[1:]))

    @property
    def credit(self) -> Floats:
        """[resource]: what is not paid for the units that are owned."""
        return np.asarray(self.models[0].tariff.credits.sum() * self.projection[0])

    def least_copies(self) -> Floats:
        """[version, resource]: no copy uses less."""
        own = self.models[0].tariff.amounts @ self.projection
        for version, row in enumerate(own):
            row += sum(inner.least_uses() for inner in self.inside(version))
        return np.asarray(own)

    def least_uses(self) -> Floats:
        rules, copies = self.models[0].rules, self.least_copies()
        further = max(rules.min_units - int(rules.min_count.sum()), 0)
        return np.asarray(np.maximum(rules.min_count @ copies - self.credit, 0.0) + further * copies.min(axis=0))


class Factor(NamedTuple):
    """The front of some neighbouring subsystems of an assembly."""

    version: int
    columns: slice  # in the configuration of the assembly's holder
    front: Front
    boxes: Boxes


class Bounds(NamedTuple):
    """Of nodes. For a leaf without a relaxed entry, they are its own figures."""

    uses: Floats  # [node, resource]: of each copy of the subsystem, and last the fixed cost
    heads: Ints
    labels: list[Floats]  # [scenario][node, column], as the models take them
    endless: Flags  # [node, version]: where units may be added
    allowed: Flags


class Nodes:
    def __init__(self, view: View, factors: Sequence[Factor], unfit: Sequence[int]) -> None:
        """Of the `unfit` versions, no copy can be of use."""
        self.view, self.factors, self.model = view, factors, view.models[0]
        model, part = self.model, self.model.site.item
        self.versions = len(model.units)
        self._own_uses = np.column_stack([model.tariff.amounts @ view.projection, model.tariff.once])
        self._spans = {factor.version: view.spans(factor.version) for factor in factors}
        self._max_units = _NO_LIMIT if part.max_units is None else part.max_units
        self._max_count = np.array([_NO_LIMIT if v.most is None else v.most for v in part.versions])
        self._max_count[list(unfit)] = 0
        self._most = {code: self._most_counts(way) for code, way in model.arrangements.items()}

    def _most_counts(self, way: Arrangement) -> Ints:
        rules, most = self.model.rules, self._max_count
        if way.strategy != Strategy.cold or len(self.view.models) > 1:
            return most
        enough = np.maximum(
            np.maximum(way.saturating_counts(), rules.min_count), max(rules.min_units, way.fewest_units)
        )
        single = np.array([not unit.inside for unit in self.model.units])
        return np.where(single & (enough < MAX_UNITS), np.minimum(most, enough), most)

    def roots(self) -> Ints:
        """Nodes that stand for every configuration with a unit, once."""
        least, found = self.model.rules.min_count, [np.empty((0, self.versions + 2 + len(self.factors)), np.int64)]
        for way in self.model.arrangements.values() if (least <= self._max_count).all() else ():
            firsts = [0] if way.mixing else np.flatnonzero(least == least.sum())
            starts = np.zeros((len(firsts), found[0].shape[1]), np.int64)
            starts[:, : self.versions], starts[:, self.versions + 1] = least, firsts
            starts[:, self.versions] = way.strategy
            found.append(self._with_closed(starts, way))
        return np.concatenate(found)

    def _with_closed(self, opened: Ints, way: Arrangement) -> Ints:
        """The open nodes that can take a further unit, and their counts as closed nodes."""
        counts = opened[:, : self.versions]
        heads = way.configurations(counts[counts.sum(axis=1) >= max(way.fewest_units, 1)])
        heads = heads[self.model.allows_heads(heads)]
        closed = np.zeros((len(heads), opened.shape[1]), np.int64)
        closed[:, : self.versions + 1], closed[:, self.versions + 1] = heads, CLOSED
        return np.concatenate([closed, opened[self._addable(opened, way).any(axis=1)]])

    def _addable(self, opened: Ints, way: Arrangement) -> Flags:
        counts, first, versions = (
            opened[:, : self.versions],
            opened[:, self.versions + 1, None],
            np.arange(self.versions),
        )
        most = self._max_units if way.most_units == MAX_UNITS else min(self._max_units, way.most_units)
        later = versions >= first if way.mixing else versions == first
        return np.asarray(later & (counts < self._most[way.strategy]) & (counts.sum(axis=1, keepdims=True) < most))

    def is_open(self, nodes: Ints) -> Flags:
        return np.asarray(nodes[:, self.versions + 1] != CLOSED)

    def _sizes(self, nodes: Ints) -> Floats:
        """[node, factor]: negative where there is nothing to split. There is a spare last column."""
        sizes = np.full((len(nodes), len(self.factors) + 1), -1.0)
        for number, factor in enumerate(self.factors):
            own = factor.boxes.size[nodes[:, self.versions + 2 + number]]
            sizes[:, number] = np.where(nodes[:, factor.version] > 0, own, -1.0)
        return sizes

    def can_split(self, nodes: Ints) -> Flags:
        roomy = nodes[:, : self.versions].sum(axis=1) < MAX_UNITS
        return np.asarray(np.where(self.is_open(nodes), roomy, self._sizes(nodes).max(axis=1) >= 0))

    def is_real(self, nodes: Ints) -> Flags:
        """For nodes that cannot be split: whether they are configurations."""
        real: Flags = ~self.is_open(nodes)
        for number, factor in enumerate(self.factors):
            entries = factor.boxes.entry[nodes[:, self.versions + 2 + number]]
            real &= (nodes[:, factor.version] == 0) | ~factor.front.relaxed[entries]
        return real

    def split(self, nodes: Ints) -> Ints:
        opened, closed, found = nodes[self.is_open(nodes)], nodes[~self.is_open(nodes)], [nodes[:0]]
        for code, way in self.model.arrangements.items():
            if len(own := opened[opened[:, self.versions] == code]):
                parents, versions = np.nonzero(self._addable(own, way))
                children = own[parents]
                children[np.arange(len(children)), versions] += 1
                children[:, self.versions + 1] = versions
                found.append(self._with_closed(children, way))
        widest = self._sizes(closed).argmax(axis=1)
        for number in set(widest.tolist()):
            own, column, boxes = closed[widest == number], self.versions + 2 + number, self.factors[number].boxes
            parent, rank = ranks(boxes.children[own[:, column]])
            children = own[parent]
            children[:, column] = boxes.first_child[children[:, column]] + rank
            found.append(children)
        return np.concatenate(found)

    def bounds(self, nodes: Ints, of_entries: bool = False) -> Bounds:
        """With `of_entries`, the figures of the one configuration that `configurations` gives for each closed node."""
        counts, view, uses = nodes[:, : self.versions], self.view, self.view.uses
        units = np.repeat(self._own_uses[None], len(nodes), axis=0)
        labels = [np.tile(model.own_labels[case], (len(nodes), 1)) for model, case in zip(*view[:2], strict=True)]
        for number, (version, _, front, boxes) in enumerate(self.factors):
            box = nodes[:, self.versions + 2 + number]
            more = front.labels[boxes.entry[box]] if of_entries else boxes.least[box]
            units[:, version] += more[:, :uses]
            for model, own, span in zip(view.models, labels, self._spans[version], strict=True):
                own[:, model.span(version)] += more[:, span]
        used = np.einsum("nv,nvr->nr", counts.astype(np.float64), units)
        used[:, -1] = (units[:, :, -1] * (counts > 0)).sum(axis=1)
        used[:, :-1] = np.maximum(used[:, :-1] - view.credit, 0.0)
        endless, opened = np.zeros(counts.shape, np.bool_), self.is_open(nodes)
        for code, way in self.model.arrangements.items() if opened.any() else ():
            own_way = opened & (nodes[:, self.versions] == code)
            endless[own_way] = self._addable(nodes[own_way], way)
        if opened.any():
            further = np.maximum(self.model.rules.min_units - counts[opened].sum(axis=1, keepdims=True), 1)
            used[opened, :-1] += further * np.where(endless[opened, :, None], units[opened, :, :-1], inf).min(axis=1)
        heads, allowed = nodes[:, : self.versions + 1], np.ones(len(nodes), np.bool_)
        for model, own in zip(view.models, labels, strict=True):
            if model.outer_reserve.units:
                allowed &= opened | model.reserve_kept(heads, own)
        return Bounds(used, heads, labels, endless, allowed)

    def configurations(self, nodes: Ints) -> Configurations:
        found = np.zeros((len(nodes), self.model.width), np.int16)
        found[:, : self.versions + 1] = nodes[:, : self.versions + 1]
        for number, (version, columns, front, boxes) in enumerate(self.factors):
            own = front.configurations[boxes.entry[nodes[:, self.versions + 2 + number]]]
            found[:, columns] = own * (nodes[:, version, None] > 0)
        return found
