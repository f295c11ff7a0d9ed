"""Light and dark. What paints itself reads `theme.colors`, and paints again on `theme.changed`."""

from dataclasses import asdict, replace
from functools import cache
from pathlib import Path
from string import Template
from typing import Any, cast

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from app.theme.colors import DARK, LIGHT, Colors
from rapcore.examples import resource_folder

__all__ = ["DARK", "LIGHT", "MODES", "Colors", "icon", "series_color", "series_symbol", "theme"]

MODES = ("system", "light", "dark")
_SYMBOLS = ("o", "s", "t1", "d", "t", "p", "star", "h", "+")
_ROLES = {
    "window": ("Window",),
    "surface": ("Base", "Button", "ToolTipBase", "Light"),
    "subtle": ("AlternateBase", "Midlight"),
    "outline": ("Mid", "Dark"),
    "text": ("WindowText", "Text", "ButtonText", "ToolTipText"),
    "faint": ("PlaceholderText",),
    "accent": ("Highlight", "Link", "Accent"),
    "on_accent": ("HighlightedText",),
}


class Theme(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.colors, self.mode = LIGHT, ""
        self._inks: dict[str, QColor] = {}

    def apply(self, mode: str) -> None:
        """`mode` is one of MODES."""
        application = cast(QApplication, QApplication.instance())
        if not self.mode:
            application.setStyle("Fusion")
            application.styleHints().colorSchemeChanged.connect(self._follow_system)
        dark_desktop = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
        self.mode, self.colors = mode, DARK if mode == "dark" or (mode == "system" and dark_desktop) else LIGHT
        if mode == "system" and wants_contrast():
            application.setStyleSheet("")
            application.setPalette(QPalette())  # which brings back the desktop's own
            self.colors = _contrasting(application.palette())
        for name, ink in self._inks.items():
            ink.setRgba(QColor(getattr(self.colors, name)).rgba())
        application.setPalette(self._palette())
        application.setStyleSheet(self._style_sheet(application.font().pointSizeF()))
        self.changed.emit()

    def ink(self, name: str) -> QColor:
        """A colour object that changes with the theme."""
        return self._inks.setdefault(name, QColor(getattr(self.colors, name)))

    def _follow_system(self) -> None:
        self.apply(self.mode)

    def _palette(self) -> QPalette:
        palette = QPalette(QColor(self.colors.window))
        for name, roles in _ROLES.items():
            for role in roles:
                palette.setColor(QPalette.ColorRole[role], QColor(getattr(self.colors, name)))
        for role in _ROLES["text"]:
            palette.setColor(QPalette.ColorGroup.Disabled, QPalette.ColorRole[role], QColor(self.colors.faint))
        return palette

    def _style_sheet(self, size: float) -> str:
        folder = resource_folder() / "theme"
        return Template((folder / "style.qss").read_text(encoding="utf-8")).substitute(
            asdict(self.colors),
            icons=folder.as_posix(),
            small_size=size - 1,
            heading_size=size + 1,
            figure_size=size + 5,
            title_size=size + 10,
        )


theme = Theme()


def wants_contrast() -> bool:
    hints = QApplication.styleHints()  # Qt tells from version 6.10 on
    return hasattr(hints, "accessibility") and hints.accessibility().contrastPreference().name == "HighContrast"


def _contrasting(desktop: QPalette) -> Colors:
    """The colours that the user has chosen for High Contrast, with no greys or tints of ours."""
    ground, ink = desktop.window().color(), desktop.windowText().color().name()
    grounds = ("window", "surface", "subtle", "good_soft", "warning_soft", "bad_soft")
    own: dict[str, Any] = dict.fromkeys(grounds, ground.name()) | dict.fromkeys(
        ("border", "outline", "text", "muted"), ink
    )
    own |= {"accent": desktop.highlight().color().name(), "on_accent": desktop.highlightedText().color().name()}
    return replace(DARK if ground.lightness() < 128 else LIGHT, **own)


def icon(name: str, color: str = "muted") -> QIcon:
    """A Material Design icon, such as "plus", in one of the theme's colours. It follows a change of theme."""
    return cast(QIcon, _icon_font().icon(f"mdi6.{name}", color=theme.ink(color), color_disabled=theme.ink("faint")))


@cache
def _icon_font() -> Any:
    """One font, where `qtawesome.icon` would spend a tenth of the launch on loading twelve."""
    import qtawesome

    folder = Path(qtawesome.__file__).parent / "fonts"
    font, names = (next(folder.glob(f"materialdesignicons6-*.{ending}")).name for ending in ("ttf", "json"))
    return qtawesome.IconicFont(("mdi6", font, names, str(folder)))


def series_color(index: int) -> str:
    return theme.colors.series[index % len(theme.colors.series)]


def series_symbol(index: int) -> str:
    """A pyqtgraph symbol, so that colour is never the only difference between two series."""
    return _SYMBOLS[index % len(_SYMBOLS)]
