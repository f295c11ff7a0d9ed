"""Things that a user does on the Results page, and a small front to do them with."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import rapcore
from rapcore.charts.scales import nines
from rapcore.model import Goal, Result
from tests.app.driving import LEFT, activate, click, click_cell, click_tab, find, settle, shown, type_text, wait_until
from tests.rapcore.analysis.plants import design, pumps_and_valve

CTRL = Qt.KeyboardModifier.ControlModifier


def result_of(project, *designs, status="optimal", **fields):
    found = [rapcore.evaluate(project, each) for each in designs]
    return Result(status=status, solver="auto", seed=1, designs=found, **fields)


def front(**changes):
    """One, two and three pumps: they cost 7, 9 and 11, for availabilities of 0.64125, 0.89775 and 0.9426375."""
    project, _ = pumps_and_valve(goal=Goal(kind="cost_front", limits={"cost": 11}), **changes)
    return project, result_of(project, *(design(Pumps={"small": n}, Valve={"gate": 1}) for n in (1, 2, 3)))


def idle(view):
    settle()
    wait_until(lambda: not view.busy)


def select(view, row, modifier=Qt.KeyboardModifier.NoModifier):
    click_cell(view.designs.table, row, 0, modifier)
    idle(view)


def listed(view):
    return [row[0] for row in shown(view.designs.table)]


def figures(view):
    return list(view.explorer.figures.texts().values())


def type_counts(view, row, text, column=2):
    click_tab(view, "What if")
    click_cell(find(view, "Units to try"), row, column)
    type_text(text)
    idle(view)


def pin(view, name, button="Pin…"):
    click(view, button)
    activate(QApplication.activeModalWidget())
    type_text(f"{name}\n")
    if QApplication.activeModalWidget() is None:
        activate(view)
        idle(view)


def click_point(view, cost, failure, modifier=Qt.KeyboardModifier.NoModifier):
    plot = view.designs.plot
    plot.grab()  # the axes take their range when it is painted
    spot = plot.mapFromScene(plot.plotItem.vb.mapViewToScene(QPointF(cost, float(nines(failure)))))
    QTest.mouseMove(plot.viewport(), spot)
    QTest.mouseClick(plot.viewport(), LEFT, modifier, spot)
    idle(view)


def from_menu(button, text):
    menu = button.menu()
    menu.popup(button.mapToGlobal(button.rect().bottomLeft()))
    settle()
    (action,) = (action for action in menu.actions() if action.text().startswith(text))
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
    settle()


def plotted(plot):
    """The x values of each series in the legend."""
    return {label.text: list(sample.item.getData()[0]) for sample, label in plot.legend.items}
