"""Proves the safest design by a series of searches for the cheapest one that fails seldom enough in each case."""

from collections.abc import Callable
from functools import partial
from math import inf

import numpy as np

from rapcore.arrays import Floats
from rapcore.evaluation.catalog import CatalogSpace
from rapcore.evaluation.safety import SafetySpace
from rapcore.evaluation.space import Rows
from rapcore.evaluation.spaces import space_of_checked
from rapcore.evaluation.tolerances import AGREEMENT, SMALLEST
from rapcore.exact import catalog
from rapcore.exact.conditions import Demands, Scenario
from rapcore.exact.effort import Effort, Halt
from rapcore.exact.safest.cases import Contest, Standing
from rapcore.exact.safest.channels import list_channels
from rapcore.exact.search import Settings, guarded, new_effort
from rapcore.solving.compiling import watching
from rapcore.solving.running import Run
from rapcore.solving.verdicts import figures_agree


def search(contest: Contest, seconds: float | None, cancelled: Callable[[], bool] | None) -> tuple[bool, float]:
    """Improves the contest's design. Returns whether it is then proved the safest, and the seconds spent."""
    run, proved = Run(contest.spaces[0], time_limit=seconds, cancelled=cancelled), False
    effort = new_effort(run, Settings.model_validate({}))
    with watching(run, cancelled):
        try:
            if isinstance(run.space, SafetySpace) and contest.goal.minimises == "total_cost":
                list_channels(contest, effort)
            else:
                (_raise_the_outlay if contest.goal.money else _halve_the_regret)(contest, _Oracle(contest, effort))
            proved = True
        except Halt:
            pass
    return proved, run.seconds


class _Oracle:
    """Finds the cheapest design for a few of the cases, and takes in another whenever its design fails in one."""

    def __init__(self, contest: Contest, effort: Effort) -> None:
        self._contest, self._effort = contest, effort
        systems = [space.project.system for space in contest.spaces]
        self._twins = np.array([systems.index(system) for system in systems])  # other prices leave failure as it is
        self._active = [0]  # the first one's rules are kept
        self._unpriced: dict[int, CatalogSpace] = {}
        self._last: Standing | None = None

    @property
    def cases(self) -> tuple[int, ...]:
        return tuple(self._active)

    def cheapest(self, failures: Floats, outlay: float) -> Rows | None:
        """None if no design keeps within these. A design that is found may still exceed them in a case left out."""
        failures = np.array([failures[self._twins == twin].min() for twin in self._twins])
        if failures.min() < 0:
            return None
        self._choose_cases(failures)
        own, *others = map(self._space, self._active)
        further = [Scenario(space, space.case) for space in others]
        effort = Effort(self._effort.run, self._effort.memory, self._effort.most_designs)
        demands = Demands(further, failures[self._active].tolist(), outlay)
        outcome = guarded(partial(catalog.search, own, demands=demands), effort)
        row: Rows | None = outcome.rows[0].astype(np.int64) if len(outcome.rows) else None
        self._last = None if row is None else self._contest.enter(row)
        exceeds = self._last and (self._last.failures > failures * (1 + AGREEMENT))[self._active].any()
        if exceeds or not (outcome.proved and figures_agree(own, outcome)):
            raise Halt
        return row

    def _choose_cases(self, failures: Floats) -> None:
        if (last := self._last) is None:
            self._active = self._active if self._unpriced else [int(self._twins[self._tightest(failures)])]
        elif not all(last.keeps_rules):  # a reserve is strictest under the highest demand
            strict = int(self._twins[last.keeps_rules.index(False)])
            self._active = list(dict.fromkeys([strict, *self._active]))
        elif (excess := last.failures / np.maximum(failures, SMALLEST)).max() > 1:
            self._active = list(dict.fromkeys([*self._active, int(self._twins[excess.argmax()])]))

    def _tightest(self, failures: Floats) -> int:
        """A guess: the case in which the safest design so far comes nearest to its limit, or else the dearest."""
        contest = self._contest
        if contest.row is None:
            return int(contest.bests.argmax())
        return int((contest.enter(contest.row).failures / np.maximum(failures, SMALLEST)).argmax())

    def _space(self, case: int) -> CatalogSpace:
        if case not in self._unpriced:
            project = self._contest.spaces[case].project
            goal = project.goal if project.goal.money else project.goal.replace(kind="cheapest")
            economics = project.economics and project.economics.replace(loss_cost=0.0)
            space = space_of_checked(project.replace(goal=goal, economics=economics))
            assert isinstance(space, CatalogSpace)
            self._unpriced[case] = space
        return self._unpriced[case]

    def outlay(self, row: Rows) -> float:
        space = self._space(self._active[0])
        return float(space.objectives(space.score(row[None]))[0])


def _asked_once(asked: set[bytes], row: Rows, *question: float) -> None:
    """Rounding could bring the same answer to the same question for ever."""
    if (key := row.tobytes() + np.array(question).tobytes()) in asked:
        raise Halt
    asked.add(key)


def _raise_the_outlay(contest: Contest, oracle: _Oracle) -> None:
    """A safer design costs at least `least` to buy and run. That limits its failures, which raises `least` in turn."""
    least, asked = float(contest.bests.max()) if contest.goal.minimises == "cost" else 0.0, set[bytes]()
    while contest.bar >= 0 and least <= (most := contest.bar + float(contest.bests.min())):
        if (row := oracle.cheapest(contest.most_failures(contest.bar, least), most)) is None:
            return
        least = max(least, oracle.outlay(row))
        _asked_once(asked, row, least, contest.bar, *oracle.cases)


def _halve_the_regret(contest: Contest, oracle: _Oracle) -> None:
    """Asks in turn for any safer design, which ends the proof if there is none, and for a much safer one."""
    low, bold, asked = 0.0, False, set[bytes]()  # no design has a regret below `low`
    while (bar := contest.bar) >= low:
        wanted = (low + bar) / 2 if bold else bar
        if (row := oracle.cheapest(contest.most_failures(wanted), inf)) is not None:
            _asked_once(asked, row, wanted, *oracle.cases)
            bold ^= contest.bar < bar
        elif bold:
            low, bold = wanted, False
        else:
            return
