"""The ordinary problems and whole plants with other prices and failure data than those that the search was tuned on."""

import json
import random
import statistics

from rapcore import Project, solve
from tests.benchmarks.measuring import DATA, Row, duration, gap

SECONDS, SEEDS = 10, range(30, 50)  # the earlier ones were used in tuning
VARIED = ("cost", "yearly_cost", "fixed_cost", "loss_cost", "mtbf", "mttr", "rate")


def with_other_data(path, seed):
    """Each price and failure figure moves by a factor of up to 1.4. The goal stays."""
    rng = random.Random(seed)

    def varied(value, key=None):
        if isinstance(value, dict) and key != "goal":
            return {name: varied(each, name) for name, each in value.items()}
        if isinstance(value, list):
            return [varied(each) for each in value]
        return float(f"{value * 1.4 ** rng.uniform(-1, 1):.4g}") if key in VARIED else value

    return Project.model_validate(varied(json.loads(path.read_text("utf-8"))))


def measure():
    for work, folder in (("ordinary problems", "ordinary"), ("whole plants", "large-trains")):
        paths = sorted((DATA / folder).glob("*.json"))
        results = [solve(with_other_data(path, seed), time_limit=SECONDS) for path in paths for seed in SEEDS]
        seconds, proved = [result.seconds for result in results], sum(gap(result) == 1 for result in results)
        figure = (
            f"{proved} of {len(results)} proved optimal or infeasible; "
            f"median {duration(statistics.median(seconds))}, longest {duration(max(seconds))}"
        )
        yield Row(f"{work}, {len(SEEDS)} seeds each", figure, f"each proved in {SECONDS} s", proved == len(results))
