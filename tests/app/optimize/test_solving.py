import pytest

import rapcore
from app import tasks
from app.optimize import session
from tests.app.driving import (
    Answers,
    choose,
    choose_qea,
    click,
    click_cell,
    fill,
    find,
    press,
    solve,
    type_text,
    wait_until,
)


def start_endless_solve(window):
    window.document.reset(rapcore.example("lev4"))
    choose_qea(window, generations=1000000)
    press("F5")
    wait_until(lambda: window.pages.optimize.monitor.figures[0].text() != "–" or not window.solving.running)
    assert window.solving.running, window.document.project.solver


def test_an_example_is_one_click_from_its_result(window):
    click(window, "Example lev4")
    wait_until(lambda: window.pages.name == "results")
    assert window.document.runs[0].result.designs[0].uses["cost"] == 8.18


def test_stop_keeps_the_best_so_far(window):
    start_endless_solve(window)
    assert window.pages.optimize.monitor.convergence.plotItem.listDataItems()
    click(window, "Stop")
    wait_until(lambda: not window.solving.running, 20)
    run = window.document.runs[0]
    assert (run.result.status, run.settings) == ("feasible", {"generations": 1000000})
    assert "Stopped on request" in run.result.message


def test_the_catalog_stays_usable_during_a_solve_whose_result_is_then_outdated(window):
    start_endless_solve(window)
    press("Ctrl+1")
    click_cell(find(window, "Versions"), 0, 3)
    type_text("0.9\n")
    press("Shift+F5")
    wait_until(lambda: not window.solving.running, 20)
    assert window.pages.name == "catalog"
    assert window.document.is_outdated(window.document.runs[0])
    press("Ctrl+Z")
    assert not window.document.is_outdated(window.document.runs[0])


@pytest.mark.parametrize(
    "leave", [lambda window: window.close(), lambda window: window.new_project("mission")], ids=["close", "new"]
)
def test_leaving_the_project_ends_its_solve(window, leave):
    start_endless_solve(window)
    with Answers("Don't save"):  # the choice of solver is a change to the project
        leave(window)
    wait_until(lambda: not tasks.any_running(), 20)
    assert window.document.runs == []


def test_solve_goes_to_what_is_missing(window):
    window.document.reset(rapcore.example("lev4"))
    window.document.set(("goal", "target"), None, "clear")
    press("F5")
    assert not window.solving.running
    assert find(window, "Target").hasFocus()
    assert "the target is missing" in window.statusBar().currentMessage()


def test_solve_takes_what_is_being_typed_and_never_ignores_it(window):
    window.document.reset(rapcore.example("lev4"))
    press("Ctrl+2")
    fill(window, "Limit on cost", "ten")
    press("F5")
    assert not window.solving.running
    assert "“ten” is not a number" in window.statusBar().currentMessage()
    press("Ctrl+A")
    type_text("7")
    result = solve(window).result
    assert result.status == "infeasible"
    assert "8.18" in result.message


def test_unreadable_text_does_not_outlive_its_project(window):
    window.document.reset(rapcore.example("standby14"))
    fill(window, "Required units", "two")
    press("Ctrl+2")
    fill(window, "Limit on cost", "ten")
    press("Ctrl+0")
    click(window, "Example lev4")
    wait_until(lambda: not window.solving.running)
    assert len(window.document.runs) == 1


def test_solve_does_not_pass_over_an_unreadable_cell(window):
    window.document.reset(rapcore.example("lev4"))
    click_cell(find(window, "Versions"), 0, 3)
    type_text("1x")
    press("F5")
    assert not window.solving.running
    assert "“1x” is not a number" in window.statusBar().currentMessage()


def test_an_unfit_solver_gives_its_reason(window):
    window.document.reset(rapcore.example("lev4"))
    press("Ctrl+2")
    card = window.pages.optimize.solver
    wait_until(lambda: card.solver.findText("mosso (not for this)") >= 0)
    choose(window, "Solver", "mosso (not for this)")
    assert card.refusal.text().startswith("mosso is for")
    press("F5")
    wait_until(lambda: not window.solving.running)
    assert window.pages.optimize.monitor.message.message.text() == card.refusal.text()


def test_a_failing_solver_is_reported_and_the_window_lives_on(window, monkeypatch, caplog):
    window.document.reset(rapcore.example("lev4"))
    with monkeypatch.context() as patch, Answers("OK") as boxes:
        patch.setattr(session, "solve", lambda *_, **__: 1 / 0)
        press("F5")
        wait_until(lambda: boxes.texts)
    assert "ZeroDivisionError" in boxes.texts[0]
    assert "Traceback" in caplog.text
    assert solve(window).result.status == "optimal"


@pytest.mark.parametrize(("name", "place"), [("Generations", "settings"), ("Seed", "seed")])
def test_a_refresh_keeps_what_is_selected_in_a_field(window, name, place):
    window.document.reset(rapcore.example("lev4"))
    choose_qea(window, generations=5000)
    fill(window, "Seed", 5000)
    find(window, name).setFocus()
    press("Ctrl+A")
    window.pages.optimize.solver.refresh()
    type_text("30\n")
    assert getattr(window.document.project.solver, place) in (30, {"generations": 30})
