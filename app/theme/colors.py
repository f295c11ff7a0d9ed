"""The colours, by what they mean."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Colors:
    window: str  # behind the cards
    surface: str  # cards, tables, plots
    subtle: str  # headers, hover
    border: str
    outline: str  # of things that take input
    text: str
    muted: str
    faint: str  # disabled
    accent: str
    accent_soft: str  # selection
    on_accent: str
    good: str
    good_soft: str
    warning: str
    warning_soft: str
    bad: str
    bad_soft: str
    series: tuple[str, ...]  # Okabe and Ito's set, which colour-blind readers can tell apart


LIGHT = Colors(
    window="#f2f4f7",
    surface="#ffffff",
    subtle="#f6f7f9",
    border="#e0e4ea",
    outline="#c3cad4",
    text="#1a2230",
    muted="#596577",
    faint="#848f9f",
    accent="#1763c6",
    accent_soft="#e0ecfc",
    on_accent="#ffffff",
    good="#11704a",
    good_soft="#dff4e9",
    warning="#875500",
    warning_soft="#fdf1d6",
    bad="#ba2a25",
    bad_soft="#fde8e6",
    series=("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#444444", "#a89c00"),
)
DARK = Colors(
    window="#14171c",
    surface="#1d2128",
    subtle="#252a33",
    border="#303641",
    outline="#485160",
    text="#e5e9f0",
    muted="#9ea9b9",
    faint="#748091",
    accent="#62a4fa",
    accent_soft="#223a5a",
    on_accent="#0b1626",
    good="#5fd39c",
    good_soft="#18372b",
    warning="#efbd5c",
    warning_soft="#3b3018",
    bad="#ff8c85",
    bad_soft="#452326",
    series=("#56b4e9", "#f0823c", "#2cc49b", "#cc79a7", "#e69f00", "#3d8fd1", "#cccccc", "#f0e442"),
)
