"""The structure of a system that is a network: a series, a template, or links made by hand."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QListWidget, QPushButton

from app.diagram.link_view import LinkView
from app.document import Document
from app.widgets import Banner, Card, Choice, ElidedLabel, LiveView, button, column, form_layout, label, row, tooltip
from rapcore.diagram import TEMPLATES, block_diagram, link_diagram, linked, relinked, structure_of
from rapcore.model import InputError
from rapcore.model.systems import Link, NetworkSystem

_EXPLANATION = (
    "The system works while some path of working subsystems leads from the input to the output. "
    "A link works in the direction of its arrow; for both directions, make two links."
)
_HINT = "Drag from one block to another to link them. Click a link and press Delete to remove it."
_MOST_NAMED = 5


def _listed(names: Sequence[str]) -> str:
    words = [f"“{name}”" for name in names[:_MOST_NAMED]]
    if len(names) > _MOST_NAMED:
        words.append(f"{len(names) - _MOST_NAMED} more")
    return f"{', '.join(words[:-1])} and {words[-1]} are" if len(words) > 1 else f"{words[0]} is"


def _in_words(link: Link) -> str:
    return f"{'Input' if link[0] is None else link[0]}  →  {'Output' if link[1] is None else link[1]}"


class StructureEditor(LiveView):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._names: list[str] = []
        self._links: tuple[Link, ...] | None = None
        self.canvas, self.notice = LinkView(), Banner()
        self.canvas.link_drawn.connect(self._add)
        self.canvas.link_chosen.connect(self._choose)
        self.canvas.removal_requested.connect(self._remove)
        self._paths = label(role="muted")
        diagram = Card("Structure", self.canvas, self.notice, explanation=_EXPLANATION)
        self._in_place = False  # while links are made by hand, the blocks stay where they are
        self._tidy = button("Tidy up", self._lay_out_anew, "auto-fix", "quiet")
        diagram.body.addLayout(row(ElidedLabel(_HINT, "muted"), None, self._tidy, self._paths))
        document.was_reset.connect(self._let_go)
        self._starts = self._start_buttons()
        diagram.header.addLayout(row(label("Start from", "muted"), *self._starts.values(), spacing=6))
        page = row(diagram, self._links_card(), spacing=10)
        page.setStretch(0, 1)
        self.setLayout(page)

    def _start_buttons(self) -> dict[str, QPushButton]:
        starts: dict[str, tuple[str, str, Callable[[], Sequence[Link] | None]]] = {
            "series": ("Series", "Every subsystem has to work.", lambda: None),
            **{key: (t.title, t.description, partial(t.links, self._names)) for key, t in TEMPLATES.items()},
            "empty": ("No links", "Removes every link, so that you can draw your own.", tuple),
        }
        buttons = {}
        for key, (title, description, links) in starts.items():
            buttons[key] = button(title, partial(self._set, links, "change structure", by_hand=False))
            buttons[key].setCheckable(True)
            buttons[key].setToolTip(tooltip(description))
        return buttons

    def _links_card(self) -> Card:
        self._start, self._end = Choice("Link from", {}), Choice("Link to", {})
        self._adding = button("Add link", lambda: self._add((self._start.value(), self._end.value())), "plus")
        self._removing = button("Remove link", self._remove, "delete-outline")
        self.list = QListWidget()
        self.list.setWordWrap(True)  # cutting two long names short would take the arrow between them
        self.list.setAccessibleName("Links")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.list.currentRowChanged.connect(self._show_chosen)
        delete = QShortcut(QKeySequence.StandardKey.Delete, self.list, self._remove)
        delete.setContext(Qt.ShortcutContext.WidgetShortcut)
        form = form_layout()
        form.addRow("From", self._start)
        form.addRow("To", self._end)
        card = Card("Links", column(form, self._adding), self.list, self._removing)
        card.setFixedWidth(270)
        return card

    def refresh(self) -> None:
        system = self.document.project.system
        if not isinstance(system, NetworkSystem):
            return
        names, structure = [part.name for part in system.subsystems], structure_of(system)
        if names != self._names or not self._start.count():
            self._names[:] = names
            self._start.set_choices({None: "Input"} | {name: name for name in names})
            self._end.set_choices({name: name for name in names} | {None: "Output"})
        order: dict[str | None, int] = {name: position for position, name in enumerate(names)}
        self._links = structure.links and tuple(
            sorted(structure.links, key=lambda link: (order.get(link[0], -1), order.get(link[1], len(order))))
        )
        if self._in_place and self._links is not None and (kept := relinked(self.canvas.drawing, link_diagram(system))):
            self.canvas.show_in_place(kept)
        else:
            self._let_go()
            self.canvas.show_diagram(
                partial(block_diagram, system, None) if self._links is None else partial(link_diagram, system)
            )
        self._tidy.setEnabled(self._in_place)
        self.list.clear()
        self.list.addItems([_in_words(link) for link in self._links or ()])
        self._show_chosen(-1)
        self._adding.setEnabled(bool(names) and self._links is not None)
        count = 1 if system.paths is None else len(system.paths)
        self._paths.setText(f"{count:,} {'path' if count == 1 else 'paths'}" if names else "")
        for key, start in self._starts.items():
            start.setChecked(system.paths is None if key == "series" else self._follows(key))
        if not names:
            self.notice.show_message("Add subsystems under Components first. They then appear here.", "accent")
        elif structure.group is None:
            self.notice.show_message("No path leads from the input to the output yet.")
        elif structure.unused:
            self.notice.show_message(
                f"{_listed(structure.unused)} on no path that the system needs: not linked through, or bypassed by "
                "a shortcut. Units there cost without helping."
            )
        elif self._links is None:
            self.notice.show_message(
                "This structure was given as path sets for which no links were found, so a subsystem may appear more "
                "than once. It is evaluated exactly. To change it, start from one of the choices above.",
                "accent",
            )
        else:
            self.notice.show_message("")

    def _let_go(self) -> None:
        self._in_place = False

    def _lay_out_anew(self) -> None:
        self._let_go()
        self.refresh()

    def _follows(self, key: str) -> bool:
        if key not in TEMPLATES:
            return self._links == () and bool(self._names)
        template = TEMPLATES[key]
        return len(self._names) >= template.size and set(template.links(self._names)) == set(self._links or ())

    def _set(self, links: Callable[[], Sequence[Link] | None], step: str, by_hand: bool = True) -> None:
        project, refusal, self._in_place = self.document.project, "", by_hand
        try:
            if isinstance(project.system, NetworkSystem):
                self.document.edit(project.replace(system=linked(project.system, links())), step)
        except InputError as error:
            refusal = str(error)
        if refusal or self.document.project is project:
            self.refresh()  # puts a pressed button back
        if refusal:
            self.notice.show_message(refusal, "bad")

    def _add(self, link: Link) -> None:
        if (links := self._links) is not None:
            if link not in links:
                self._set(lambda: (*links, link), "add link")
            self._choose(link)

    def _remove(self) -> None:
        links, chosen = self._links, self.list.currentRow()
        if links and chosen >= 0:
            self._set(lambda: links[:chosen] + links[chosen + 1 :], "remove link")
            if self.list.hasFocus():
                self.list.setCurrentRow(min(chosen, self.list.count() - 1))

    def _choose(self, link: Link | None) -> None:
        self.list.setCurrentRow(self._links.index(link) if self._links and link in self._links else -1)

    def _show_chosen(self, chosen: int) -> None:
        link = self._links[chosen] if self._links and 0 <= chosen < len(self._links) else None
        self.canvas.mark_link(link)
        self._removing.setEnabled(link is not None)
