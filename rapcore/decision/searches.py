"""Many searches within one allowance of time."""

from collections.abc import Callable
from math import inf
from typing import TypeVar

from rapcore.model import Project, Result
from rapcore.solving import Event, solve

Cancel = Event | Callable[[], bool] | None
Found = TypeVar("Found")
_SHARED_AMONG = 6  # a search may take this part of what is left, since most need far less than their share
_SHORTEST = 1.0  # seconds


class Searches:
    """`usual` is the time that the project itself took to solve."""

    def __init__(self, cancel: Cancel, seconds: float | None, usual: float = 0.0) -> None:
        self._cancel = cancel if cancel is None or callable(cancel) else cancel.is_set
        self._allowance, self._spent = inf if seconds is None else seconds, 0.0
        # A few searches that come to their end tell more than many that are cut short.
        self._shortest = max(_SHORTEST, min(3 * usual, self._allowance / 4))
        self.waiting = 1  # searches still to come, this one included

    @property
    def cancelled(self) -> bool:
        return self._cancel is not None and self._cancel()

    def over(self, share: float = 1.0) -> bool:
        """Whether to stop, for work that may take this share of the allowance."""
        return self._spent >= share * self._allowance or self.cancelled

    def timed(self, search: Callable[[float | None, Callable[[], bool] | None], tuple[Found, float]]) -> Found:
        """Gives half of what is left to a search that returns its finding and the seconds that it took."""
        limit = max((self._allowance - self._spent) / 2, self._shortest)
        found, seconds = search(None if limit == inf else limit, self._cancel)
        self._spent += seconds
        return found

    def solve(self, project: Project) -> Result:
        limit = max((self._allowance - self._spent) / min(self.waiting, _SHARED_AMONG), self._shortest)
        result = solve(project, time_limit=None if limit == inf else limit, cancel=self._cancel)
        self._spent += result.seconds  # which leave out compilation
        return result


def is_proved(result: Result) -> bool:
    return result.status in ("optimal", "infeasible")
