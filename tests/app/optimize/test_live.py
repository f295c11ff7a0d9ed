"""Answers as you type, and what is kept for the next opening."""

import threading

import pytest
from PySide6.QtWidgets import QApplication

import rapcore
from app.optimize import live, session
from rapcore.model import Goal, SolverChoice
from tests.app.driving import (
    choose_qea,
    click,
    click_cell,
    click_tab,
    fill,
    find,
    open_box,
    paste,
    press,
    settle,
    shown,
    solve,
    type_text,
    wait_until,
)
from tests.app.results.steps import idle, listed, type_counts
from tests.rapcore.analysis.plants import pumps_and_valve

pytestmark = pytest.mark.usefixtures("unasked_work")
COST = 3  # the column


def plant():
    """Two pumps at 2 and a valve at 5 are the cheapest."""
    return pumps_and_valve(goal=Goal(kind="cheapest", target=0.85))[0]


def line(window):
    answer = window.pages.catalog.answer
    status, figure = answer.status.text(), answer.text.text().split("  ·  ")[0]
    return status, figure.partition(" (")[0]  # without how it has moved


def price_pumps(window, text):
    click_cell(find(window, "Versions"), 0, COST)
    type_text(f"{text}\n")


def at_rest(window):
    wait_until(lambda: not window.live.working)
    return line(window)


@pytest.fixture
def solved(unasked_work, window):
    window.document.reset(plant())
    solve(window)
    press("Ctrl+1")
    assert line(window) == ("Proved optimal", "Cost 9")
    return window


@pytest.fixture
def gate(monkeypatch):
    """Holds every solve from now on, after its first report, until it is set or the solve is cancelled."""
    opened = threading.Event()

    def held(project, solver, seed, time_limit, report, cancel, settings):
        report(rapcore.Progress("Held", 0.0))
        while not opened.wait(0.005) and not cancel.is_set():
            pass
        return rapcore.solve(project, solver, seed, time_limit, report, cancel, settings)

    monkeypatch.setattr(session, "solve", held)
    return opened


def test_edits_are_answered_in_place_and_leave_one_run(solved):
    for price, total in ((3, 11), (4, 13), (1, 7)):
        price_pumps(solved, price)
        assert at_rest(solved) == ("Proved optimal", f"Cost {total}")
    assert (solved.pages.name, [run.automatic for run in solved.document.runs]) == ("catalog", [False, True])
    press("Ctrl+Z")
    assert at_rest(solved) == ("Proved optimal", "Cost 13")
    solve(solved)
    assert [(run.number, run.automatic) for run in solved.document.runs] == [(1, False), (2, False)]


def test_an_old_answer_never_shows_and_the_new_one_spares_the_typing(solved, gate):
    price_pumps(solved, 3)
    wait_until(lambda: solved.live.solving.running)
    price_pumps(solved, 4)
    assert line(solved) == ("Solving…", "")
    click(solved, "Show results")
    assert solved.pages.results.status.text() == "Outdated"
    press("Ctrl+1")
    click_cell(find(solved, "Versions"), 0, COST)
    type_text("1")
    editor = QApplication.focusWidget()
    gate.set()
    assert at_rest(solved) == ("Proved optimal", "Cost 13")
    assert QApplication.focusWidget() is editor
    type_text("0\n")
    assert at_rest(solved) == ("Proved optimal", "Cost 25")


def test_a_new_goal_is_answered_but_a_new_name_is_no_question(solved):
    click_tab(solved, "Project")
    fill(solved, "Project name", "Works")
    assert (at_rest(solved), len(solved.document.runs)) == (("Proved optimal", "Cost 9"), 1)
    press("Ctrl+2")
    fill(solved, "Target", "0.94")
    assert at_rest(solved) == ("Proved optimal", "Cost 11")
    wait_until(lambda: solved.pages.optimize.monitor.figures[0].text() == "11")
    fill(solved, "Target", "")
    assert at_rest(solved)[0] == "Not solved"
    assert solved.pages.optimize.monitor.badge.text() == "Outdated"


def test_it_can_be_turned_off_for_good(solved, open_window):
    click(solved, "As you type")
    price_pumps(solved, 3)
    assert (at_rest(solved)[0], len(solved.document.runs)) == ("Not solved", 1)
    press("Ctrl+Z")
    assert line(solved) == ("Proved optimal", "Cost 9")
    assert not open_window().live.enabled


def test_a_project_that_has_grown_slow_is_left_to_the_solve_button(solved, gate, monkeypatch):
    monkeypatch.setattr(live, "PATIENCE_SECONDS", 0)
    price_pumps(solved, 3)
    assert "takes too long" in at_rest(solved)[1]
    price_pumps(solved, 4)
    assert not solved.live.working
    assert len(solved.document.runs) == 1


def test_a_slow_or_unsolved_project_is_not_followed(window, monkeypatch):
    window.document.reset(plant())
    price_pumps(window, 3)
    assert not window.live.working
    assert not window.pages.catalog.answer.isVisible()
    for limit in ("QUICK_SECONDS", "PATIENCE_SECONDS"):
        monkeypatch.setattr(live, limit, 0)
    solve(window)
    press("Ctrl+1")
    price_pumps(window, 4)
    assert not window.live.working


def test_a_fault_in_an_unasked_solve_opens_no_message(solved, monkeypatch, caplog):
    monkeypatch.setattr(session, "solve", lambda *_: 1 / 0)
    price_pumps(solved, 3)
    assert "The solve failed" in at_rest(solved)[1]
    assert open_box() is None
    assert "ZeroDivisionError" in caplog.text


def test_solver_hand_made_design_and_answer_are_back_after_opening(window, open_window, tmp_path):
    rapcore.save(plant().replace(goal=plant().goal.replace(limits={"cost": 20})), path := tmp_path / "plant.json")
    window.files.open(path)
    choose_qea(window, generations=30)
    fill(window, "Seed", "7")
    press("Ctrl+3")
    at_rest(window)
    click(window, "Enter a design")
    paste("3\n2\n")
    press("Ctrl+S")
    assert rapcore.load(path).solver == SolverChoice(name="qea", seed=7, settings={"generations": 30})

    again = open_window()
    again.files.open(path)
    assert (at_rest(again), again.document.modified) == (("Best found", "Cost 9"), False)
    assert (again.live.current.result.solver, again.live.current.result.seed) == ("qea", 7)
    press("Ctrl+3")
    idle(again.pages.results)
    assert shown(again.pages.results.designs.table)[0][:2] == ["Made by hand", "16"]
    press("Ctrl+2")
    card = again.pages.optimize.solver
    wait_until(lambda: "qea" in card.forms)
    assert (card.solver.value(), card.forms["qea"].values()) == ("qea", {"generations": 30})


def test_a_what_if_can_be_undone_and_never_displaces_todays_plant(solved):
    view = solved.show_results()
    type_counts(view, 0, "5\n")
    assert solved.document.project.hand_made.subsystems[0].counts == {"small": 5}
    press("Ctrl+Z")
    assert "What if" not in listed(view)
    click(view, "Enter a design")
    paste("3\n2\n")
    idle(view)
    click_cell(view.designs.table, listed(view).index("Answer"))
    type_counts(view, 0, "4\n")
    assert solved.document.project.hand_made.subsystems[0].counts == {"small": 3}


@pytest.mark.parametrize(
    ("choice", "words"),
    [(SolverChoice(name="gone"), "gone"), (SolverChoice(name="qea", settings={"generations": [1]}), "generations")],
)
def test_a_solver_in_a_file_that_cannot_be_used_is_named(window, choice, words):
    window.files.begin(plant().replace(solver=choice))
    assert words in at_rest(window)[1]
    press("Ctrl+2")
    settle()
    wait_until(lambda: words in window.pages.optimize.solver.refusal.text())
