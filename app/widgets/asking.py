"""Questions that must be answered before work can go on."""

import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from app.errors import message_box

Role = QMessageBox.ButtonRole


def ask(parent: QWidget, headline: str, text: str, answers: Mapping[str, Role]) -> str:
    """The answer chosen, or nothing for Cancel. The default is never one that destroys work."""
    box = message_box(parent, headline, text)
    buttons = {answer: box.addButton(answer, role) for answer, role in answers.items()}
    cancel = box.addButton(QMessageBox.StandardButton.Cancel)
    box.setDefaultButton(next((buttons[a] for a, role in answers.items() if role == Role.AcceptRole), cancel))
    box.exec()
    chosen = next((answer for answer, made in buttons.items() if made is box.clickedButton()), "")
    box.deleteLater()
    return chosen


def file_stem(title: str) -> str:
    """Without what some file system forbids. The end of a long title stays, since it says what the file holds."""
    return " ".join(re.sub(r'[\\/:*?"<>|\x00-\x1f]', " ", title).split())[-80:].strip(" .") or "Untitled"


def ask_where_to_save(
    parent: QWidget,
    title: str,
    start: Path,
    kinds: Sequence[str],
    files_of: Callable[[Path], list[Path]] = lambda path: [path],
) -> tuple[Path, str] | None:
    """The file and the chosen one of the `kinds`, which are filters such as “Picture (*.png)”.

    A suffix that the user typed goes before that of the kind. `files_of` gives all that will be written.
    """
    suffixes = {kind: _suffix_of(kind) for kind in kinds if _suffix_of(kind)}
    typed, kind = QFileDialog.getSaveFileName(parent, title, str(start), ";;".join(kinds))
    if not typed:
        return None
    path = Path(typed)
    if path.suffix.lower() not in suffixes.values():
        path = Path(typed + suffixes.get(kind, suffixes[kinds[0]]))
    # The dialog has asked only about the name that was typed.
    if unasked := [file.name for file in files_of(path) if file.exists() and file != Path(typed)]:
        headline, text = f"Replace {' and '.join(unasked)}?", "A file of this name is written too, and one exists."
        if not ask(parent, headline, text, {"Replace": Role.DestructiveRole}):
            return None
    return path.absolute(), kind


def _suffix_of(kind: str) -> str:
    return kind[kind.index("*") + 1 : -1]
