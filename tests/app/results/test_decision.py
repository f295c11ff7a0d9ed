"""Total cost, and what lies around an answer, on a plant whose every design is worked out here."""

import threading
from itertools import product

import pyqtgraph as pg
import pytest
from PySide6.QtWidgets import QApplication, QTableView

from app.results import around
from rapcore.model import Economics, Goal
from tests.app.driving import (
    activate,
    click,
    click_cell,
    click_tab,
    fill,
    find,
    press,
    shown,
    solve,
    type_text,
    wait_until,
)
from tests.app.results.steps import figures, idle, listed, select
from tests.rapcore.analysis.plants import repairable, repaired

pytestmark = pytest.mark.usefixtures("unasked_work")


def fans(**fields):
    part = repaired("Fans", (990, 10), (95, 5), max_units=4)
    good, cheap = part.versions
    versions = [good.replace(uses={"cost": 100.0}, yearly_cost=10.0), cheap.replace(uses={"cost": 70.0})]
    return repairable(part.replace(versions=versions), measures={"cost": "€"}, **fields)


def priced_fans(kind="lowest_total_cost", **goal):
    return fans(goal=Goal(kind=kind, **goal), economics=Economics(years=2, loss_cost=5))


def totals(failures=1):
    """By the counts of the two versions: the total over two years, at 5 for an hour down."""
    down = [mttr / (mtbf / failures + mttr) for mtbf, mttr in ((990, 10), (95, 5))]
    return {
        (v, w): 120 * v + 70 * w + 2 * 8760 * 5 * down[0] ** v * down[1] ** w
        for v, w in product(range(5), repeat=2)
        if 1 <= v + w <= 4
    }


def finished(window):
    view = window.pages.results
    wait_until(lambda: view.around.subject and not view.around.working)
    idle(view)
    return view


def solved(window, project):
    window.document.reset(project)
    solve(window)
    return finished(window)


def labels(plot):
    return {item.toPlainText(): item.pos().toTuple() for item in plot.plotItem.items if isinstance(item, pg.TextItem)}


def test_the_lowest_total_cost_shows_its_parts_and_its_minimum(window, export):
    window.document.reset(fans())
    press("Ctrl+2")
    click(window, "Lowest total cost")
    fill(window, "Years", "2")
    fill(window, "Loss cost", "5")
    solve(window)
    view = finished(window)
    assert min(totals().values()) == pytest.approx(220.95)
    assert (view.status.text(), figures(view)[:2]) == ("Proved optimal", ["221", "210"])
    assert [part.text() for part in view.explorer.cost_bar.parts.values()] == [
        "Purchase 210",
        "Running 0",
        "Losses 11",
    ]
    assert labels(view.designs.plot) == {"lowest total 221": pytest.approx((210, 220.95))}
    by_purchase = {100 * v + 70 * w: total for (v, w), total in totals().items()}
    rows = shown(view.designs.table)
    assert 0 < listed(view).index("Answer") < len(rows) - 1
    assert [float(row[2]) for row in rows] == pytest.approx([by_purchase[float(row[1])] for row in rows], rel=5e-3)
    assert float(export()["Total cost (€)"]) == pytest.approx(by_purchase[float(rows[0][1])])
    click(view, "Availability")
    assert list(labels(view.designs.plot)) == ["answer"]
    select(view, listed(view).index("10 € less"))
    assert (view.explorer.title.text(), figures(view)[0]) == ("10 € less", "249")
    click_tab(view, "Downtime")
    assert view.explorer.page.figures.texts()["Mean length of an outage"] == "5 h"  # two repairs of 10 h race


def test_the_best_design_without_a_version_is_priced_and_shown(window):
    view = solved(window, priced_fans())
    click_tab(view, "Alternatives")
    click(view, "Without this version")
    table = find(view, "Without this version", QTableView)
    extra = min(total for (_, w), total in totals().items() if not w) - min(totals().values())
    ((subsystem, version, price, units),) = shown(table)
    assert (subsystem, version, units) == ("Fans", "w", "Fans: 2 × v")
    assert f"{extra:.3g} €" in price
    click_cell(table, 0)
    click(view, "Show this design")
    idle(view)
    assert figures(view)[0] == "249"
    assert shown(find(view, "Units by subsystem"))[0][1] == "2 × v"


def test_wrong_data_name_the_winner_and_the_loss(window):
    view = solved(window, priced_fans())
    assert view.notices.verdict.message.text().startswith("If the data are wrong: ")
    click(view, "Details")
    table = find(view, "If the data are wrong", QTableView)
    for row, failures, units in zip(shown(table), (2, 0.5), ("2 × v", "2 × w"), strict=False):
        then = totals(failures)
        assert f"{then[0, 3] - min(then.values()):.3g} €" in row[2]
        assert row[3].startswith(f"Fans: {units} (")
    click_cell(table, 1)
    press("Return")
    idle(view)
    assert figures(view)[0] == "359"  # with the data as entered
    click_tab(view, "Alternatives")
    click(view, "Look around the selected design")
    finished(window)
    assert (
        "even with the data as entered, “Best if failures are half as frequent” costs 138 €"
        in view.notices.verdict.message.text()
    )


def test_a_priced_front_opens_on_its_lowest_total_and_says_when_a_lower_one_lies_off_it(window):
    """Three of w have the lowest total of all, but two of v are cheaper to buy and fail less."""
    view = solved(window, priced_fans("cost_front", limits={"cost": 400}))
    assert figures(view)[:2] == [f"{totals()[1, 1]:.3g}", "170"]
    assert list(labels(view.designs.plot)) == ["lowest total here 234"]
    assert f"costs {totals()[1, 1] - totals()[0, 3]:.3g} €" in view.notices.verdict.message.text()


def test_the_result_shows_first_and_the_looking_can_be_stopped(window, monkeypatch):
    look, begun = around.look_around, threading.Event()

    def look_until_stopped(project, design, result, cancel):
        begun.set()
        cancel.wait(120)
        return look(project, design, result, cancel)

    window.document.reset(priced_fans())
    with monkeypatch.context() as patch:
        patch.setattr(around, "look_around", look_until_stopped)
        solve(window)
        wait_until(begun.is_set)
    view = window.pages.results
    assert (listed(view), figures(view)[0]) == (["Answer"], "221")
    click(view, "Stop looking")
    finished(window)
    assert listed(view) == ["Answer"]
    click_tab(view, "Alternatives")
    click(view, "Look again")
    assert len(listed(finished(window))) > 2


def test_a_figure_that_rests_on_independence_offers_a_common_cause(window):
    view = solved(window, fans(goal=Goal(limits={"cost": 400})))
    assert figures(view)[1] == "99.9999990%"
    click(view, "Enter a common cause…")
    activate(QApplication.activeModalWidget())
    type_text("5%\n")
    activate(window)
    wait_until(lambda: window.live.current)
    finished(window)
    assert window.document.project.system.subsystems[0].common_cause.same == 0.05
    assert window.live.current.result.designs[0].failure.worst > 1e-6
    assert not view.explorer.remark.isVisible()


def test_a_doubt_about_the_data_stands_beside_the_result_and_leads_to_its_place(window):
    project = repairable(repaired("Fans", (5, 95), max_units=2), goal=Goal(limits={"cost": 2}))
    view = solved(window, project)
    assert window.document.problems[0].message in view.notices.doubts.message.text()
    click(view, "Show")
    assert window.pages.name == "catalog"
