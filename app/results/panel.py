"""What the tabs of the design explorer share."""

from dataclasses import dataclass

from PySide6.QtCore import Signal

from app.results.pictures import Picture
from app.results.shortlist import Candidate
from app.tasks import Task
from app.widgets import LazyView
from rapcore.analysis import Explanation, TextTable, explain, tables
from rapcore.diagram import structure_of
from rapcore.examples import is_from_a_paper


@dataclass(frozen=True, eq=False)
class Insight:
    candidate: Candidate
    explanation: Explanation
    tables: dict[str, TextTable]


def investigate(candidate: Candidate, _task: Task) -> Insight:
    explanation = explain(candidate.project, candidate.design)
    structure_of(candidate.project.system)  # it is remembered, and can be slow for a tangled network
    return Insight(
        candidate, explanation, tables(candidate.project, explanation, not is_from_a_paper(candidate.project))
    )


class Panel(LazyView):
    """Shows an insight. While the tab is hidden, that waits."""

    view_changed = Signal()  # `picture` may give something else now

    def __init__(self) -> None:
        super().__init__()
        self._unshown: Insight | None = None

    def present(self, insight: Insight) -> None:
        raise NotImplementedError

    def picture(self) -> tuple[str, Picture] | None:
        """What the tab shows now that can be saved as a picture, and its name."""
        return None

    def set_insight(self, insight: Insight) -> None:
        self._unshown = insight
        self.outdate()

    def withdraw(self) -> None:
        """The last insight no longer holds, and there is no new one yet."""
        self._unshown = None

    def refresh(self) -> None:
        insight, self._unshown = self._unshown, None
        if insight is not None:
            self.present(insight)
