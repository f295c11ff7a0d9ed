"""Repeats each paper's headline experiment and writes docs/reference/papers.md: `python -m docs.papers.make`.

Every figure and every count of what reproduces comes from this run. It takes about six minutes of one core.
"""

import sys
import textwrap
import time
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from statistics import fmean
from typing import Any

import numpy as np

from docs.papers import published
from rapcore import Project, example, solve
from rapcore.model import Economics, Goal
from rapcore.solving.solvers import SOLVERS
from rapcore.studies import generate, plan_study, run_study
from rapcore.studies.findings import Summary
from rapcore.studies.metrics import front_quality, undominated
from rapcore.text import format_success

PAGE = Path(__file__).parents[1] / "reference" / "papers.md"
MANY = 200  # seeds behind a share
BUDGETS = 25


def summaries(project: Project, solvers: Sequence[str], runs: int, **arguments: Any) -> Sequence[Summary]:
    return run_study(plan_study(project, solvers, runs=runs, **arguments)).summaries


def optimum(summary: Summary) -> float:
    if not summary.reference.proved or summary.reference.objective is None:
        raise RuntimeError(f"The optimum of {summary.case.project.name} was not proved.")
    return summary.reference.objective


def table(header: str, rows: Iterable[Sequence[object]]) -> str:
    lines = [header.split(" | "), ["---"] * (header.count(" | ") + 1), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def listed(items: Sequence[object]) -> str:
    return ", ".join(map(str, items)) or "none"


def proofs() -> str:
    rows, results = [], []
    for name, known in published.TUNABLE.items():
        project = example(name)
        (design,) = (result := solve(project)).designs
        units = ", ".join(str(part.units) for part in design.subsystems)
        reliabilities = ", ".join(f"{part.unit_reliability:.5f}" for part in design.subsystems)
        rows.append([name, known, f"{design.success.worst:.10f}", result.status, units, reliabilities])
        results += [timed(variant) for variant in at_other_budgets(project)]
    proved = sum(status in ("optimal", "infeasible") for status, _ in results)
    return f"""## The four tunable problems, proved

Heuristics compete on these four, and give no bound. `rap solve series` proves that no design fails less by more than
one part in a million ([method](exact-search.md#tunable-systems)), so the best known values cannot be improved by more.

{table("Problem | Best known | Ours | Status | Units | Unit reliabilities", rows)}

With {BUDGETS} budgets from a fifth of the usual one to 100 times it, as many targets from 0.7 to 1 − 1e-9, and as many
loss costs from 10 to 1e9, {proved} of the {len(results)} answers are proved. The slowest took
{max(seconds for _, seconds in results):.2f} s of one core, once compiled, on the [benchmarks'](benchmarks.md)
machine."""


def at_other_budgets(project: Project) -> Iterator[Project]:
    limits = dict(project.goal.limits)
    usual = limits.pop("cost")
    for share in np.linspace(0, 1, BUDGETS).tolist():
        yield project.replace(goal=Goal(limits=limits | {"cost": usual / 5 * 500**share}))
        yield project.replace(goal=Goal(kind="cheapest", limits=limits, target=1 - 0.3 * (1e-9 / 0.3) ** share))
        economics = Economics(loss_cost=10 * 1e8**share)
        yield project.replace(goal=Goal(kind="lowest_total_cost", limits=limits), economics=economics)


def timed(project: Project) -> tuple[str, float]:
    began = time.process_time()
    return solve(project).status, time.process_time() - began


def quantum_cases() -> list[Project]:
    return [example(name).replace(goal=Goal(kind="cheapest", target=target)) for name, target in published.QEA]


def migration_periods() -> tuple[dict[str, int], str]:
    """The pair with which most runs reach the optimum, on seeds that no other figure uses."""
    sweeps = {"local_period": [1, 50, 250], "global_period": [100, 1000, 0]}
    by_case = [summaries(project, ["qea"], 100, sweeps=sweeps, seed=1001) for project in quantum_cases()]
    shares = {
        cases[0].case.values: fmean(score.reached for case in cases for score in case.scores)
        for cases in zip(*by_case, strict=True)
    }
    chosen = dict(zip(sweeps, max(shares, key=shares.__getitem__), strict=True))
    if any(SOLVERS["qea"].settings.model_fields[name].default != value for name, value in chosen.items()):
        print(f"The page gives {chosen} as qea's defaults, so they must be changed to that.", file=sys.stderr)
    rows = [
        [local, *(f"{shares[local, whole]:.1%}" for whole in sweeps["global_period"])]
        for local in sweeps["local_period"]
    ]
    return chosen, table("Local period | Global period 100 | 1,000 | never", rows)


def quantum() -> str:
    (periods, choice), rows, misses, gaps, blocks = migration_periods(), [], [], [], []
    for project, ((name, target), printed) in zip(quantum_cases(), published.QEA.items(), strict=True):
        (summary,) = summaries(project, ["qea"], MANY, settings=periods)
        costs, reached = summary.found[:20], np.array([score.reached for score in summary.scores])
        blocks.append(reached.reshape(-1, 20).any(axis=1))
        ours = f"{min(costs)} / {fmean(costs):.3f} / {max(costs)}"
        shares = f"{reached.mean():.1%}", f"{blocks[-1].sum()} of {len(blocks[-1])}"
        rows.append([name, target, " / ".join(map(str, printed)), ours, optimum(summary), *shares])
        misses += [f"{name} at {target}"] * (min(costs) > printed[0])
        gaps.append(fmean(summary.found) / printed[1] - 1)
    return f"""## The six costs of QEA

Li and Zio, table 2: best / mean / worst cost of 20 runs. The last two columns are over {MANY} runs, in blocks of 20.

{table("System | Target | Paper | `qea` | Proved optimum | Runs that reach it | Blocks that reach it", rows)}

The paper reaches all six optima in its 20 runs. We do in {np.all(blocks, axis=0).sum()} of {len(blocks[0])} blocks;
seeds 1 to 20 miss {listed(misses)}. Our means of {MANY} runs lie between {min(gaps):+.1%} and {max(gaps):+.1%} of the
paper's.

The paper gives no migration periods. The defaults are the pair with the highest share of runs that reach the optimum,
over the six cases and the seeds 1,001 to 1,100. Each share is uncertain by about 1.5 points.

{choice}"""


def repairing() -> str:
    variants: dict[str, tuple[str, dict[str, bool]]] = {
        "`r-nm-iega`": ("r-nm-iega", {}),
        "`r-nm-iega`, plain": ("r-nm-iega", {"repair_mutants": False, "in_pairs": True}),
        "`iega`": ("iega", {}),
    }
    rows, misses = [], []
    for (name, budget), printed in published.IEGA.items():
        for title, (solver, settings) in variants.items():
            project = example(name).replace(goal=Goal(limits={"cost": budget}))
            (summary,) = summaries(project, [solver], MANY, settings=settings)
            matches = [round(1 - failure, 3) >= printed[solver] for failure in summary.found]
            figures = map(format_success, (min(summary.found[:10]), fmean(summary.found[:10]), optimum(summary)))
            rows.append([f"{name}, {budget}", title, printed[solver], *figures, f"{sum(matches) / MANY:.1%}"])
            misses += [f"{title} on {name}"] * (not any(matches[:10]))
    header = "System, budget | Algorithm | Paper | Best of 10 | Mean of 10 | Proved optimum | Runs that match the paper"
    return f"""## r-nm-IEGA against IEGA

The paper's table 5: the best availability of 10 runs of 20 × 500. The last column is over {MANY} runs, at the paper's
three decimals. “Plain” is closer to its algorithm 3, with no repair after mutation and with survival in pairs;
[two departures](solvers.md#r-nm-iega-and-iega) remain. Our defaults for survival and for IEGA's mutation were chosen
on these systems, so these rows are no independent test.

{table(header, rows)}

Not reproduced in 10 runs: {"; ".join(misses) or "none"}. The paper's third system is left out, as we lack the data."""


def memetic() -> str:
    sweep, small = {"weight": "159:191"}, {"population": 8, "generations": 30}
    as_printed = summaries(example("standby14"), ["memetic"], 4, sweeps=sweep, settings=small, proof_effort=0)
    by_default = summaries(example("standby14"), ["memetic"], 4, sweeps=sweep)
    rows, matched = [], [0, 0]
    for weight, (printed, *both) in enumerate(zip(published.MEMETIC, as_printed, by_default, strict=True), 159):
        failures = [min(summary.found) for summary in both]
        matched = [count + (round(1 - f, 4) >= printed) for count, f in zip(matched, failures, strict=True)]
        rows.append([weight, f"{printed:.4f}", *map(format_success, [*failures, optimum(both[1])])])
    optimal = sum(any(score.reached for score in summary.scores) for summary in by_default)
    return f"""## The 33 weight limits of the memetic algorithm

Safari and Tavakkoli-Moghaddam, table 3: the best reliability of 4 runs on standby14.

{table("Weight limit | Paper | `memetic`, 8 × 30 | `memetic`, default | Proved optimum", rows)}

With the paper's 8 designs and 30 generations, we match or beat its figure at {matched[0]} of the 33 limits. With the
larger default we do at {matched[1]}, and reach the optimum at {optimal}.
The paper gives 0.9863 as the optimum at weight 170,
but the design that it prints has the proved optimum's reliability. Its rows for 162 and 164 exceed their own limit."""


def interval_fronts() -> str:
    def figures(points: Any) -> str:
        return f"{format_success(points[:, 1].min())} / {format_success(points[:, 2].min())} / {len(points)}"

    generated = generate()
    systems = {name: example(name) for name in ("lev4a", "lev5a")}
    systems["slz-15"] = generated.replace(goal=generated.goal.replace(kind="interval_front"))
    rows = []
    for name, project in systems.items():
        for summary in summaries(project, ["co-sp-nsga2", "nsga2"], 5, proof_effort=60):
            solver, reference = summary.case.solver, summary.reference
            printed = "{:.4f} / {:.4f} / {}".format(*published.INTERVAL_FRONTS[name][solver])
            ours = figures(summary.front) if len(summary.front) else "no design"
            proved = figures(reference.points) + ("" if reference.proved else " (not proved)")
            whole = sum(score.reached for score in summary.scores)
            rows.append([name, f"`{solver}`", printed, ours, proved, f"{whole} of 5"])
    return f"""## The interval fronts

Sun, Li and Zio, table 2: highest worst case / highest best case / points. The paper pools five runs at each of 100 or
more settings; we pool five at the defaults.

{table("System | Algorithm | Paper | Ours | Proved front | Runs with the whole front", rows)}

Only lev4a can be compared figure by figure. Its proved front has the paper's nine points, but ends just below the
printed 0.9326. Three versions of lev5a are cut off in the paper, so its worst cases here rest on stand-ins. The data
of slz-15 are partly illegible: our rows are for `rap generate 15`, a different system from the same recipe.

The paper also pools five runs of `nsga2` at the setting that did best among its 200. Ours are means over ten such
pools.

{binary_nsga2()}"""


def binary_nsga2() -> str:
    rows, misses = [], []
    for name, (settings, printed) in published.BINARY_NSGA2.items():
        (summary,) = summaries(example(name), ["nsga2"], 50, settings=settings, proof_effort=0)
        failures = np.array([score.trial.points[:, 1:].min(axis=0, initial=1.0) for score in summary.scores])
        pools = 1 - failures.reshape(-1, 5, 2).min(axis=1)
        figures = ("{:.4f} / {:.4f}".format(*pair) for pair in (printed, pools.mean(axis=0), pools.max(axis=0)))
        rows.append([name, f"{settings['crossover']}, {settings['mutation']}", *figures])
        short = pools.max(axis=0).round(4) < printed
        misses += [f"{name}'s {case} case" for case, missed in zip(("worst", "best"), short, strict=True) if missed]
    header = "System | p_c, p_m | Paper | Ours | Our best"
    return f"{table(header, rows)}\n\nNot reproduced by any pool: {listed(misses)}."


def swarms() -> str:
    titles = [*(f"`mosso` {number:03b}" for number in range(8)), "`mopso`", "`nsga2`"]
    sections, leaders, mopso_runs = [], [], []
    for name, printed in published.SWARMS.items():
        project = example(name)
        project = project.replace(goal=project.goal.replace(kind="cost_front", target=0.75))
        cases = [*summaries(project, ["mosso"], 50, sweeps={"variant": "all"}, proof_effort=0)]
        cases += summaries(project, ["mopso", "nsga2"], 50, proof_effort=0)
        pooled = np.concatenate([case.front[:, :2] for case in cases])
        pooled = pooled[undominated(pooled)]
        result = solve(project.replace(goal=project.goal.replace(resolution=0.01)))
        known = np.concatenate([pooled, [(design.uses["cost"], design.failure.worst) for design in result.designs]])
        known, on_pooled = known[undominated(known)], set(map(tuple, pooled))
        rows, volumes = [], []
        for title, case, (points, shared, gd) in zip(titles, cases, printed, strict=True):
            fronts = [score.trial.points[:, :2] for score in case.scores if score.objective is not None]
            *distances, volume = np.mean([front_quality(front, known) for front in fronts], axis=0)
            ours = sum(map(len, fronts)), sum(tuple(point) in on_pooled for point in case.front[:, :2])
            counts = f"{points} / {ours[0]}", f"{shared} / {ours[1]}", f"{gd or '–'} / {distances[0]:.5f}"
            rest = f"{distances[1]:.4f}", f"{distances[2]:.4f}", f"{volume:.4f}", format_success(min(case.found))
            rows.append([title, *counts, *rest])
            volumes.append(volume)
        leaders.append(f"{titles[int(np.argmax(volumes))]} on {name}")
        mopso_runs.append(len(cases[8].found))
        header = "Algorithm | Points | On the joint front | GD | Spacing | IGD | Hypervolume | Highest reliability"
        sections.append(f"### {name}\n\n{table(header, rows)}")
    return f"""## Ten algorithms on the four tunable problems

The MOSSO paper, table 5: 50 runs of 100 × 1,000, above a reliability of 0.75. Where a cell has two figures, they are
paper / ours. Points are the feasible ones of all runs, and the joint front is that of all ten algorithms together.
Our [metrics](../studies.md#figures) are means over the runs, against the joint front merged with `auto`'s at a
resolution of 1%. The paper does not say how it scales GD, so only the order of the algorithms can be compared.

The paper ranks variant 001 first, by eye. Here the highest hypervolume is that of {listed(leaders)}. The
paper also finds NSGA-II's points bunched at one end of the front; ours are not, as its IGD shows. The paper's MOPSO
finds almost no feasible design on series and none on overspeed. That does not reproduce: ours, with the mutation of
the original MOPSO, finds some in {sum(mopso_runs)} of its 200 runs.

""" + "\n\n".join(sections)


def main() -> None:
    opening = """# The papers' results beside ours

`python -m docs.papers.make` repeats every experiment and writes this page. Runs use the default
[settings](solvers.md) and the seeds from 1 up, unless a table says otherwise. Our successes are rounded down, apart
from those beside the best known values. The papers are [listed with the solvers](solvers.md#sources)."""
    sections = [opening, proofs(), quantum(), repairing(), memetic(), interval_fronts(), swarms()]
    blocks = "\n\n".join(sections).split("\n\n")
    wrapped = (block if block[0] == "|" else textwrap.fill(block, 120, break_on_hyphens=False) for block in blocks)
    PAGE.write_text("\n\n".join(wrapped) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
