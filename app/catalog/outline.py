"""The plant and its assemblies as a tree, which shows the level that is being edited and leads to the others."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from app.terms import TERMS
from app.theme import theme
from app.widgets import Card, finish_typing
from rapcore.editing.lists import SUBSYSTEMS
from rapcore.model import Problem, System
from rapcore.model.places import Place, within
from rapcore.model.tree import versions_in, way

_MOST_ROWS = 7  # with more, it scrolls


class Outline(Card):
    """Hidden in a project without assemblies. `go` is given the place of a list of subsystems."""

    def __init__(self, go: Callable[[Place], object]) -> None:
        self.tree = QTreeWidget()
        super().__init__("Plant", self.tree, explanation=TERMS["Assembly"])
        self.tree.setAccessibleName("Plant")
        self.tree.setHeaderHidden(True)
        self.tree.setRootIsDecorated(False)
        self.tree.setItemsExpandable(False)
        self.tree.setIndentation(14)
        self.tree.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self._go, self._shown = go, dict[Place, str]()
        self._items: dict[Place, QTreeWidgetItem] = {}
        self.tree.currentItemChanged.connect(self._follow)

    def show_level(self, system: System, level: Place, problems: Sequence[Problem]) -> None:
        assemblies = (site for site in versions_in(system) if site.item.is_assembly)
        names = {SUBSYSTEMS: "Whole plant"} | {(*site.place, "subsystems"): way(site.path[-2:]) for site in assemblies}
        self.setVisible(len(names) > 1)
        self.tree.blockSignals(True)
        if names != self._shown:
            self._shown, self._items = names, {}
            self.tree.clear()
            for place, name in names.items():
                self._items[place] = QTreeWidgetItem(self._items.get(place[:-4], self.tree), [name])
            self.tree.expandAll()
            self.tree.setFixedHeight(min(len(names), _MOST_ROWS) * self.tree.sizeHintForRow(0) + 6)
        for place, item in self._items.items():
            faulty = place != SUBSYSTEMS and any(each.blocking and within(each.place, place) for each in problems)
            item.setData(0, Qt.ItemDataRole.ForegroundRole, QColor(theme.colors.bad) if faulty else None)
        self.tree.setCurrentItem(self._items[level])
        self.tree.blockSignals(False)

    def _follow(self, current: QTreeWidgetItem) -> None:
        place = next(place for place, item in self._items.items() if item is current)
        finish_typing()
        self._go(place)
