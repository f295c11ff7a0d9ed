"""A Monte Carlo estimate beside the exact figure."""

from PySide6.QtWidgets import QProgressBar

from app.results.cell_table import CellTable
from app.results.panel import Insight, Panel
from app.tasks import Task
from app.terms import TERMS
from app.widgets import COUNT, Banner, Choice, Field, Tone, button, column, label, row
from rapcore import InputError
from rapcore.analysis import Cell, Estimate, Interval, Outages, Simulation, TextTable, simulate
from rapcore.model import Range
from rapcore.text import failure_word, format_failure, format_rounded, format_success, success_word

_METHOD = (
    "Each trial draws the state or the life of every unit at random from the catalog's data, and looks at whether "
    "the system does its job. It shares no formula with the exact figure, so the two check each other."
)
_HISTORY = (
    "The plant is played through many years: units fail, spares start or do not, repairs wait for a crew and common "
    "causes strike. A trial is the time in which one unit fails. No formula is shared with the exact figures."
)
_DEMANDS = (
    "Each trial is a demand at a random moment between the proof tests, with the faults that have come since. The "
    "standard's formulas round up, so the simulation may give a lower PFD, but not a higher one."
)
_TRIALS = {10**power: f"{10**power:,}" for power in range(4, 9)}
_FEW_FAILURES, _ENOUGH_FAILURES = 10, 100


def verdict(exact: Range, outages: Outages | None, simulation: Simulation, rounds_up: bool = False) -> tuple[str, Tone]:
    found, history = simulation.worst, simulation.history
    if rounds_up and exact.worst > found.high and found.failures >= _FEW_FAILURES:
        return (
            f"The formulas' PFD lies on the safe side, {exact.worst / found.failure - 1:.1%} above the simulated one.",
            "good",
        )
    checks: list[tuple[float, Estimate | Interval | None]] = [(exact.worst, found), (exact.best, simulation.best)]
    expected, event = exact.worst * found.trials, "failure"
    if outages is not None and history is not None:
        checks.append((outages.per_year, history.outages_a_year))
        expected, event = outages.per_year * history.years, "outage"
    if any(seen and not seen.low <= figure <= seen.high for figure, seen in checks):
        return (
            "An exact figure lies outside its 95% interval. That happens to each by chance in one run of twenty, "
            "so try another seed or more trials.",
            "warning",
        )
    if not exact.worst:
        return "The design cannot fail, and no trial did.", "good"
    if found.failures >= _FEW_FAILURES or not expected:
        return "The simulation agrees: each exact figure lies inside its 95% interval.", "good"
    seen = f"Only a few {event}s were" if found.failures else f"No {event} was"
    needed = _ENOUGH_FAILURES * found.trials / expected
    return (
        f"{seen} seen, so this shows only that the chance of failure is below {format_failure(found.high)}. That fits "
        f"the exact figure but is no close check, which would take about {needed:.0e} trials.",
        "neutral",
    )


class CheckPanel(Panel):
    def __init__(self) -> None:
        super().__init__()
        self._insight: Insight | None = None
        self._task: Task | None = None
        self._trials, self._seed = Choice("Trials", _TRIALS), Field("Seed", COUNT.blank_is(1), "1", TERMS["Seed"])
        self._trials.set_value(10**6)
        self._seed.set_value(1)
        self._seed.setFixedWidth(70)
        self._button = button("Simulate", self._start_or_stop)
        self._progress = QProgressBar(maximum=1000)
        self._progress.hide()
        self.table, self.verdict = CellTable("Exact and simulated figures", sortable=False), Banner()
        controls = row(label("Trials"), self._trials, label("Seed"), self._seed, self._button, self._progress, None)
        self._method = label(role="muted", wrap=True)
        self.setLayout(column(self._method, controls, self.verdict, self.table, spacing=10))

    def set_insight(self, insight: Insight) -> None:
        self.withdraw()
        super().set_insight(insight)

    def withdraw(self) -> None:
        super().withdraw()
        if self._task is not None:
            self._task.abandon()
            self._show_running(False)

    def present(self, insight: Insight) -> None:
        self._insight = insight
        self._method.setText(
            _HISTORY if insight.explanation.outages else _DEMANDS if insight.explanation.trips else _METHOD
        )
        self.verdict.show_message("")
        self._show(None)

    def _start_or_stop(self) -> None:
        if self._task is not None and self._task.running:
            self._task.cancel()
            return
        if self._insight is None:
            return
        try:
            candidate, trials, seed = self._insight.candidate, self._trials.value(), self._seed.value()
        except InputError as error:
            self.verdict.show_message(str(error), "bad")
            return

        def work(task: Task) -> Simulation:
            return simulate(candidate.project, candidate.design, trials, seed, task.report, task.cancelled.is_set)

        self.verdict.show_message("")
        self._task = Task(self, work, self._conclude, self._show)
        self._task.finished.connect(lambda: self._show_running(False))
        self._show_running(True)

    def _show_running(self, running: bool) -> None:
        self._button.setText("Stop" if running else "Simulate")
        self._trials.setEnabled(not running)
        self._progress.setVisible(running)
        self._progress.setValue(0)

    def _conclude(self, simulation: Simulation) -> None:
        self._show(simulation)
        if self._insight is not None:
            explanation = self._insight.explanation
            self.verdict.show_message(
                *verdict(explanation.design.failure, explanation.outages, simulation, bool(explanation.trips))
            )

    def _show(self, simulation: Simulation | None) -> None:
        if self._insight is None:
            return
        project, exact = self._insight.candidate.project, self._insight.explanation.design.failure
        cases = {"Worst case": "worst", "Best case": "best"} if exact.worst != exact.best else {"Value": "worst"}
        success, failure = success_word(project), failure_word(project)
        titles = [f"Exact {failure}", f"Simulated {failure}", "Its 95% confidence interval"]
        titles += [f"Exact {success}", f"Simulated {success}, 95% interval", "Failures seen"]
        columns = [_figures(getattr(exact, case), getattr(simulation, case, None)) for case in cases.values()]
        if (outages := self._insight.explanation.outages) is not None:
            titles[3:] = ["Exact outages a year", "Simulated outages a year, 95% interval", "Outages seen"]
            columns[0][3:] = _outage_figures(outages, simulation)
        rows = [
            [Cell(title), *(Cell(text, 0) for text in texts)] for title, *texts in zip(titles, *columns, strict=True)
        ]
        self.table.show_table(TextTable("", self._method.text(), ["Figure", *cases], rows))
        if simulation is not None:
            self._progress.setValue(round(1000 * simulation.worst.trials / self._trials.value()))


def _figures(exact: float, found: Estimate | None) -> list[str]:
    if found is None:
        return [format_failure(exact), "–", "–", format_success(exact), "–", "–"]
    return [
        format_failure(exact),
        format_failure(found.failure) if found.failures else "none seen",
        f"{format_failure(found.low)} – {format_failure(found.high)}",
        format_success(exact),
        f"{format_success(found.high)} – {format_success(found.low)}"
        if found.failures
        else f"at least {format_success(found.high)}",
        f"{found.failures:,} in {found.trials:,}",
    ]


def _outage_figures(exact: Outages, simulation: Simulation | None) -> list[str]:
    if simulation is None or (history := simulation.history) is None:
        return [format_rounded(exact.per_year), "–", "–"]
    rate, years = history.outages_a_year, history.years
    return [
        format_rounded(exact.per_year),
        f"{format_rounded(rate.low)} – {format_rounded(rate.high)}",
        f"{simulation.worst.failures:,} in {f'{years:,.0f}' if years >= 100 else format_rounded(years, 3)} years",
    ]
