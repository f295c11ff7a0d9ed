"""The `auto` solver: the exact search, with a limit on its effort."""

from math import inf

from pydantic import Field

from rapcore.exact import search as exact
from rapcore.solving.running import Outcome, Run


class Settings(exact.Settings):
    effort: float = Field(
        60,
        gt=0,
        allow_inf_nan=False,
        title="Effort",
        description="Billions of steps, each billion about a second, after which the best design so far is "
        "returned with its bound. A time limit takes its place.",
    )


def search(run: Run, settings: Settings) -> Outcome:
    return exact.search(run, settings, settings.effort * 1e9 if run.time_limit is None else inf)
