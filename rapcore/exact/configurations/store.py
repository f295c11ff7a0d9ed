"""Where the enumerations of one subsystem put what they find."""

from copy import copy

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.subsystem import Arrangement, Shortcuts
from rapcore.exact.conditions import Conditions
from rapcore.exact.configurations.nondominated import NondominatedSet, doubled, empty_set, insert_each
from rapcore.exact.effort import CALL, Effort
from rapcore.exact.sources import Interest

_NUMBERS_AT_ONCE = 2**19  # chances that the model is asked for in one call


def any_interest(resources: int, conditions: Conditions) -> Interest:
    cases, levels = len(conditions.scenarios), len(conditions.weights)
    return Interest(np.full(resources, np.inf), np.full(cases, np.inf), np.full((cases, levels), -1.0))


class OptionStore:
    def __init__(self, part: int, projection: Floats, conditions: Conditions, effort: Effort) -> None:
        """`projection` turns the model's uses into the search's resources."""
        self.part, self.projection, self.conditions, self.effort = part, projection, conditions, effort
        self.model = model = conditions.scenarios[0].space.models[part]
        self.options = empty_set(
            max(256 // len(conditions.weights), 16), projection.shape[1], model.width - 1, conditions
        )
        self.interest = any_interest(projection.shape[1], conditions)
        self.changed = True

    @property
    def slots(self) -> Ints:
        return self.options.order[: self.options.size[0]]

    def shortcuts(self, arrangement: Arrangement) -> Shortcuts:
        """A model vouches for its own figures, and so for no chances in further scenarios."""
        vouched = self.model.shortcuts(arrangement)
        if not self.conditions.further:
            return vouched
        return Shortcuts(
            use_follows_tariff=vouched.use_follows_tariff,
            rules_decide=vouched.rules_decide,
            never_empty=vouched.never_empty,
        )

    def make_room(self) -> None:
        self.changed = True
        if self.options.size[0] == len(self.options.order):
            self.effort.require_memory(2 * sum(table.nbytes for table in self.options))
            self.options = doubled(self.options)

    def drop_useless(self) -> None:
        slots, (outlay, hazard) = self.slots.copy(), self.options.keys[self.slots][:, [0, -1]].T
        useless = outlay > np.append(self.interest.outlays, -np.inf)[self.interest.hazards.searchsorted(hazard)]
        if useless.any():
            self.options.order[: len(slots)] = slots[np.argsort(useless, kind="stable")]
            self.options.size[0] -= useless.sum()
            self.changed = True

    def copy(self) -> "OptionStore":
        other = copy(self)
        other.options = NondominatedSet._make(table.copy() for table in self.options)
        return other

    def merge(self, other: "OptionStore") -> None:
        """Offers the options of a copy. Their chances are pooled already, where the search pools them."""
        options, slots = other.options, other.slots
        uses, configurations = options.keys[slots, : len(self.interest.room)], options.configurations[slots]
        self.options = self.options._replace(level_weights=options.weights)
        steps = self.offer(uses, options.chances[slots], configurations.astype(np.int64))
        self.options = self.options._replace(level_weights=options.level_weights)
        self.effort.spend(steps)

    def offer(self, uses: Floats, chances: Floats, configurations: Ints) -> int:
        done, steps, uses = 0, 0, np.ascontiguousarray(uses)
        while done < len(uses):
            self.make_room()
            more, taken = insert_each(self.options, uses[done:], chances[done:], configurations[done:], self.interest)
            done, steps = done + more, steps + taken
        return steps

    def model_chances(self, configurations: Ints) -> Floats:
        """[configuration, scenario, level, 2]"""
        return self.conditions.chances(lambda space: space.models[self.part].chances(configurations))

    def ask_model(self, configurations: Ints) -> None:
        """Offers those that the model allows, with its figures."""
        configurations = configurations[self.model.allows(configurations)]
        uses = self.model.uses(configurations) @ self.projection
        fitting = (uses <= self.interest.room).all(axis=1)
        configurations, uses = configurations[fitting], uses[fitting]
        work = self.model.steps(configurations)
        batch = int(max(min(_NUMBERS_AT_ONCE / self.model.levels, 2e7 / work), 1))
        for start in range(0, len(uses), batch):
            some = configurations[start : start + batch]
            steps = self.offer(uses[start : start + batch], self.model_chances(some), some)
            self.effort.evaluations += len(some)
            self.effort.spend(CALL + work * len(some) + steps)
