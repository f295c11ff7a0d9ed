"""The commands that make and open assemblies. Their buttons show only where they apply; the context menus have all."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QTimer

from app.catalog.list_card import ListCard
from app.catalog.second_size import SecondSizeDialog
from app.document import Document
from app.widgets import button
from rapcore.editing.assemblies import grouped, unused_name
from rapcore.model import CapacityVersion, Version
from rapcore.model.places import Place


class AssemblyCommands:
    """`go` shows the subsystem at a place."""

    def __init__(
        self,
        document: Document,
        subsystems: ListCard,
        versions: ListCard,
        kind: type[Version],
        go: Callable[[Place], object],
    ) -> None:
        self._document, self._subsystems, self._versions, self._kind, self._go = (
            document,
            subsystems,
            versions,
            kind,
            go,
        )
        self._group = subsystems.command("Group into a train", "group", "Ctrl+G", self._make_train)
        add = versions.command("Add assembly", "package-variant-plus", "Ctrl+Shift+G", self._add)
        self._open = versions.command("Open assembly", "folder-open-outline", "Alt+Right", self._look_inside)
        self._resize = versions.command("Make a second size…", "resize", "Ctrl+Shift+D", self._ask_size)
        self.buttons = {
            action: button(action.text(), action.trigger, icon, "quiet")
            for action, icon in ((self._open, "folder-open-outline"), (self._resize, "resize"))
        }
        self.group_button = button(self._group.text(), self._group.trigger, "group", "quiet")
        for tool in (subsystems.tools[self._group], *(versions.tools[action] for action in (add, *self.buttons))):
            tool.hide()
        for action in (self._group, add, self._open):
            action.setVisible("subsystems" in kind.model_fields)
        self._resize.setVisible(kind is CapacityVersion)
        for card in (subsystems, versions):
            card.sheet.selectionModel().selectionChanged.connect(self.refresh)
        versions.sheet.doubleClicked.connect(self._open_from_cell)

    def refresh(self) -> None:
        chosen, is_assembly = self._subsystems.sheet.selected_rows(), self._assembly() is not None
        self._group.setEnabled(bool(chosen))
        self.group_button.setVisible(len(chosen) > 1 and self._group.isVisible())
        for action, made in self.buttons.items():
            action.setEnabled(is_assembly)
            made.setVisible(is_assembly and action.isVisible())

    def _assembly(self) -> int | None:
        chosen = self._versions.sheet.selected_rows()
        return chosen[0] if len(chosen) == 1 and self._versions.cells.rows[chosen[0]].is_assembly else None

    def _make_train(self) -> None:
        place, chosen = self._subsystems.place, self._subsystems.sheet.selected_rows()
        self._document.edit(grouped(self._document.project, place, chosen), "group into a train")
        self._go((*place, chosen[0]))

    def _add(self) -> None:
        self._insert(len(self._versions.cells.rows), self._kind.model_validate({"name": "Train", "subsystems": ()}))

    def _insert(self, at: int, assembly: Any) -> None:
        cells = self._versions.cells
        cells.insert(at, [assembly.replace(name=unused_name(assembly.name, cells.rows))], "add assembly")
        self._versions.sheet.go_to(at)

    def _look_inside(self) -> None:
        if (number := self._assembly()) is not None:
            self._go((*self._versions.place, number, "subsystems", 0))

    def _open_from_cell(self) -> None:
        cell, cells = self._versions.sheet.currentIndex(), self._versions.cells
        if self._assembly() == cell.row() and cells.columns[cell.column()].locked(cells.rows[cell.row()]) is not None:
            QTimer.singleShot(0, self._versions, self._open.trigger)  # once the double click has opened its editor

    def _ask_size(self) -> None:
        if (number := self._assembly()) is not None:
            sheet = self._versions.sheet

            def add(second: CapacityVersion) -> None:
                sheet.attempt(lambda: self._insert(number + 1, second))

            SecondSizeDialog(sheet, self._versions.cells.rows[number], add).open()
