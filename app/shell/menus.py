"""The menus and their shortcuts."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu

from app.document import Document
from app.folders import preferences
from app.optimize.live import LiveAnswer
from app.persistence.project_files import ProjectFiles
from app.persistence.recent import recent_files
from app.shell import help
from app.shell.header import STEPS
from app.theme import MODES, theme
from app.widgets import finish_typing, no_mnemonic
from rapcore.model.places import Place

Keys = QKeySequence.StandardKey
Command = Callable[[], object]


@dataclass(frozen=True)
class Commands:
    """What the menus and the pages can ask of the window."""

    show_page: Callable[[str], object]
    choose_new: Command
    import_new: Command
    import_tables: Command
    export_catalog: Command
    export_designs: Command
    write_report: Command
    next_problem: Command
    solve: Command
    reveal: Callable[[Place], object]
    turn_tab: Callable[[int], object]


class Menus:
    def __init__(
        self, window: QMainWindow, commands: Commands, document: Document, files: ProjectFiles, live: LiveAnswer
    ) -> None:
        self._commands, self._document, self._files, self._solving = commands, document, files, live.asked
        self._need_project: list[QAction] = []
        bar = window.menuBar()
        self._file_menu(bar.addMenu("&File"), window.close)
        self._edit_menu(bar.addMenu("&Edit"))
        self._view_menu(bar.addMenu("&View"))
        solve_menu = bar.addMenu("&Solve")
        self.solve = self._add(solve_menu, "&Solve", commands.solve, "F5", "Ctrl+Return")
        self.stop = self._add(solve_menu, "S&top", live.asked.stop, "Shift+F5")
        solve_menu.addSeparator()
        following = self._add(solve_menu, "&Answers as you type", lambda: live.set_enabled(not live.enabled))
        following.setCheckable(True)
        following.setChecked(live.enabled)
        live.changed.connect(lambda: following.setChecked(live.enabled))
        helping = bar.addMenu("&Help")
        self._add(helping, "&Terms", partial(help.show_terms, window), Keys.HelpContents)
        self._add(helping, "&Keyboard", partial(help.show_keys, window))
        self._add(helping, "&About RAP Studio", partial(help.show_about, window))

    def update(self, has_project: bool) -> None:
        for action in self._need_project:
            action.setEnabled(has_project)
        self.solve.setEnabled(has_project and not self._solving.running)
        self.stop.setEnabled(self._solving.running)
        project = self._document.project
        for action in self._need_designs:
            action.setEnabled(bool(self._document.runs or project.pinned or project.hand_made))

    def _file_menu(self, menu: QMenu, leave: Command) -> None:
        commands, files = self._commands, self._files
        self._add(menu, "&New…", commands.choose_new, Keys.New)
        self._add(menu, "&Open…", files.choose_and_open, Keys.Open)
        self._recent = menu.addMenu("Open &recent")
        self._recent.aboutToShow.connect(self._list_recent)
        menu.addSeparator()
        self._need_project.append(self._add(menu, "&Save", files.save, Keys.Save))
        self._need_project.append(self._add(menu, "Save &as…", files.save_as, "Ctrl+Shift+S"))
        menu.addSeparator()
        self._add(menu, "&Import a spreadsheet…", commands.import_tables, "Ctrl+I")
        self._need_project.append(self._add(menu, "Export the &catalog…", commands.export_catalog))
        self._need_designs = [
            self._add(menu, "&Export designs…", commands.export_designs, "Ctrl+E"),
            self._add(menu, "Write a re&port…", commands.write_report, "Ctrl+P"),
        ]
        menu.addSeparator()
        self._add(menu, "&Quit", leave, "Ctrl+Q")

    def _edit_menu(self, menu: QMenu) -> None:
        document, history = self._document, self._document.history
        undo = self._add(menu, "&Undo", partial(_after_typing, document.undo))
        redo = self._add(menu, "&Redo", partial(_after_typing, document.redo))
        undo.setShortcuts(Keys.Undo)
        redo.setShortcuts(
            list({*QKeySequence.keyBindings(Keys.Redo), QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")})
        )

        def name_steps() -> None:
            undo.setText(f"&Undo {history.undoText()}".strip())
            redo.setText(f"&Redo {history.redoText()}".strip())
            undo.setEnabled(history.canUndo())
            redo.setEnabled(history.canRedo())

        document.changed.connect(name_steps)
        name_steps()
        menu.addSeparator()
        self._add(menu, "Cu&t", partial(_tell_focused, "cut"), Keys.Cut)
        self._add(menu, "&Copy", partial(_tell_focused, "copy"), Keys.Copy)
        self._add(menu, "&Paste", partial(_tell_focused, "paste"), Keys.Paste)
        menu.addSeparator()
        self._need_project.append(
            self._add(menu, "Go to the next p&roblem", partial(_after_typing, self._commands.next_problem), "F8")
        )

    def _view_menu(self, menu: QMenu) -> None:
        self._add(menu, "St&art", partial(self._commands.show_page, "start"), "Ctrl+0")
        for number, (page, title) in enumerate((STEPS | {"studies": "Studies"}).items(), 1):
            show = partial(self._commands.show_page, page)
            self._need_project.append(self._add(menu, f"&{title}", show, f"Ctrl+{number}"))
        for title, step, keys in (("&Next tab", 1, Keys.NextChild), ("&Previous tab", -1, Keys.PreviousChild)):
            turn = partial(_after_typing, partial(self._commands.turn_tab, step))
            self._need_project.append(self._add(menu, title, turn, keys))
        menu.addSeparator()
        looks = QActionGroup(menu)
        for mode, title in zip(MODES, ("&Follow the system", "&Light", "&Dark"), strict=True):
            action = looks.addAction(self._add(menu, title, partial(_choose_theme, mode)))
            action.setCheckable(True)
            action.setChecked(mode == theme.mode)

    def _list_recent(self) -> None:
        self._recent.clear()
        for path in recent_files():
            self._add(self._recent, no_mnemonic(str(path)), partial(self._files.open, path))
        if self._recent.isEmpty():
            self._recent.addAction("None yet").setEnabled(False)

    @staticmethod
    def _add(menu: QMenu, text: str, command: Command, *keys: str | Keys) -> QAction:
        action = menu.addAction(text)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.triggered.connect(lambda: command())
        return action


def _after_typing(command: Command) -> None:
    """What is half typed becomes a step of its own first, so that it lands where it was typed."""
    finish_typing()
    command()


def _tell_focused(command: str) -> None:
    """Tables and text fields alike have cut, copy and paste."""
    if method := getattr(QApplication.focusWidget(), command, None):
        method()


def _choose_theme(mode: str) -> None:
    preferences().setValue("theme", mode)
    theme.apply(mode)
