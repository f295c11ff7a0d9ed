"""The exact search beside its peers, at scale, and on unfriendly data. Every answer is checked in the same run."""

import multiprocessing
import resource
import statistics
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import pairwise
from pathlib import Path

from rapcore import example, load, solve
from rapcore.model import Goal
from tests.benchmarks.awkward import awkward_projects, beyond_proof
from tests.benchmarks.pymoo_peer import run_pymoo

DATA = Path(__file__).parents[1] / "data"
MEMORY_CAP = 1024  # MB, the default


def timed(work, repeats):
    """(median seconds, last answer). The call to `solve` is timed whole, with its checks and its result."""
    seconds = []
    for _ in range(repeats):
        began = time.perf_counter()
        answer = work()
        seconds.append(time.perf_counter() - began)
    return statistics.median(seconds), answer


def proved(project, success, repeats=9):
    solve(project)
    seconds, result = timed(lambda: solve(project), repeats)
    assert result.status == "optimal"
    assert abs(max(design.success.worst for design in result.designs) - success) < 1e-10
    return seconds, result


def repyability(project):
    from repyability import ComponentOption, NonRepairableRBD
    from surpyval import FixedEventProbability

    parts = project.system.subsystems
    names = [part.name for part in parts]
    placeholders = dict.fromkeys(names, FixedEventProbability.from_params(0.1))  # the options replace them
    diagram = NonRepairableRBD(list(pairwise(["in", *names, "out"])), placeholders)
    options = {p.name: [ComponentOption(v.name, v.life.reliability, v.uses) for v in p.versions] for p in parts}
    most = {part.name: part.max_units for part in parts}
    return lambda: diagram.allocate_redundancy(options, budget=project.goal.limits, max_units=most).reliability


def _solve_alone(project, time_limit):
    """In a process of its own, so that the peak memory is this solve's: (result, progress reports, MB)."""
    solve(example("lev4"))
    reports = []
    result = solve(project, time_limit=time_limit, on_progress=lambda p: reports.append((p.seconds, p.best)))
    return result, reports, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def alone(project, time_limit=None):
    with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as child:
        return child.submit(_solve_alone, project, time_limit).result()


def beside_peers():
    def row(work, ours, theirs, goal, remark=""):
        figure = f"{theirs / ours:,.0f}× ({ours * 1e3:.0f} ms against {theirs:.1f} s{remark})"
        return work, figure, f"{goal}×", theirs / ours >= goal

    fyffe = example("fyffe14").replace(goal=Goal(limits={"cost": 130, "weight": 191}))
    theirs, success = timed(repyability(fyffe), 3)
    yield row("fyffe14 at weight 191, proved, beside RePyability", proved(fyffe, success)[0], theirs, 100)

    small, large = load(DATA / "generated15.json"), load(DATA / "generated150.json")
    peer, (ours, _) = run_pymoo(small, 100_000), proved(small, 0.95213663221)
    remark = f"; pymoo ends at {peer.success:.3f}, the optimum is 0.952"
    yield row("generated15, most reliable, proved, beside pymoo", ours, peer.seconds, 100, remark)
    front, result = proved(small.replace(goal=small.goal.replace(kind="interval_front")), 0.95213663221)
    assert len(result.designs) == 38
    yield row("generated15, all 38 designs of the interval front, proved, beside pymoo", front, peer.seconds, 10)

    seconds, memory = proved(large, 0.99340686916, 5)[0], alone(large)[2]
    figure = f"{seconds / ours:.1f}× the time ({seconds * 1e3:.0f} ms), {memory:.0f} MB"
    yield "generated150, proved, beside generated15", figure, "30×, 1 GB", seconds <= 30 * ours and memory < 1000


def unfriendly():
    for project in awkward_projects():
        seconds, result = timed(lambda project=project: solve(project, time_limit=60), 1)
        failure = result.designs[0].failure.worst
        outcome = "proved" if result.status == "optimal" else f"not proved (bound {result.bound.failure:.3g})"
        yield project.name, f"{outcome} in {seconds:.2f} s, failure {failure:.3g}", "proved", result.status == "optimal"

    result, reports, memory = alone(beyond_proof(), 30)
    first, start = next(report for report in reports if report[1] is not None)
    figure = (
        f"first design after {first:.2f} s with failure {start:.3g}; after 30 s {result.designs[0].failure.worst:.3g}, "
        f"bound {result.bound.failure:.3g}; {memory:.0f} MB"
    )
    met = first <= 2 and result.designs[0].failure.worst < start and memory < MEMORY_CAP
    yield f"beyond proof: {beyond_proof().name}", figure, "a design in 2 s, improved, under the cap", met


def measure():
    return [*beside_peers(), *unfriendly()]
