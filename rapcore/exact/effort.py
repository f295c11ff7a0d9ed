"""The search's budget of work and memory."""

from collections.abc import Callable
from dataclasses import dataclass, field
from math import inf

from rapcore.evaluation.space import Scores
from rapcore.exact import tactics
from rapcore.exact.tactics import Tactics
from rapcore.solving.running import Outcome, Run

SLICE = 20_000_000  # steps that a kernel takes before it returns to Python
CALL = 100_000  # steps charged for one round of Python bookkeeping


class Halt(Exception):
    """Ends the search early. Its text, if any, goes into the result's message."""


@dataclass
class Effort:
    """Work is counted in steps of very roughly a nanosecond, not timed, so that every run takes the same path."""

    run: Run
    memory: int  # bytes
    most_designs: int
    limit: float = inf
    tactics: Tactics = field(default_factory=lambda: tactics.USUAL)
    spent: float = 0.0
    evaluations: int = 0  # configurations and complete designs whose figures were computed
    stage: str = ""  # what the user is told; nothing is reported without it
    standing: Callable[[], tuple[Scores | None, float | None]] = lambda: (None, None)  # best designs and bound
    salvage: Callable[[], Outcome] | None = None  # the best designs so far, for a search that ends in a fault

    def spend(self, steps: float) -> None:
        self.spent += steps
        if self.stage and self.run.wants_report():
            scores, bound = self.standing()
            self.run.report(self.stage, self.evaluations, scores, bound=bound)
        if self.run.should_stop():
            raise Halt
        if self.spent > self.limit:
            raise Halt("The proof needs more effort than allowed; raise the effort or use the exact solver.")

    def require_memory(self, size: float) -> None:
        """Each of the search's few large tables may take a quarter of the cap."""
        if size > self.memory / 4:
            raise Halt(f"The proof needs more than the memory cap of {self.memory // 2**20:,} MB.")

    def require_designs(self, count: int) -> None:
        if count > self.most_designs:
            raise Halt(
                f"The front has more than {self.most_designs:,} designs. "
                "Narrow it with a target or a limit, or allow more designs."
            )
