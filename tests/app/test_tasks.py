import threading

import pytest
import shiboken6
from PySide6.QtCore import QObject

from app import tasks
from app.tasks import Task
from tests.app.driving import settle, wait_until


def test_reports_and_the_result_arrive_in_order_on_the_windows_thread():
    owner, heard = QObject(), []

    def work(task):
        for number in range(3):
            task.report([number])
        return "done"

    def hear(value):
        heard.append((value, threading.current_thread() is threading.main_thread()))

    task = Task(owner, work, hear, hear)
    wait_until(lambda: not task.running, 10)
    assert heard == [([0], True), ([1], True), ([2], True), ("done", True)]


@pytest.mark.parametrize(
    ("end", "delivered"),
    [
        (lambda task, _owner: task.cancel(), [True]),
        (lambda task, _owner: task.abandon(), []),
        (lambda _task, owner: shiboken6.delete(owner), []),
    ],
    ids=["cancelled", "abandoned", "owner gone"],
)
@pytest.mark.parametrize("under_way", [False, True], ids=["before its start", "under way"])
def test_only_a_task_that_is_still_wanted_delivers(end, delivered, under_way):
    owner, heard, begun = QObject(), [], threading.Event()
    task = Task(owner, lambda task: begun.set() or task.cancelled.wait(20), heard.append)
    if under_way:
        wait_until(begun.is_set, 10)
    end(task, owner)
    wait_until(lambda: not tasks.any_running(), 10)
    settle()
    assert heard == delivered
    assert begun.is_set() == (under_way or bool(delivered))
